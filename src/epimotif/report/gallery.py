"""The manual's gallery: a small copy of every paper's figures, with their captions."""

import io
import re
from collections.abc import Mapping
from pathlib import Path

from PIL import Image

from epimotif.base.errors import InputError
from epimotif.report.titles import title_of
from epimotif.study.spec import Study

_WIDTH = 1000  # pixels
_COLOURS = 256
_OPENING = """# Gallery

```sh
epimotif run --config scale=paper
```

This draws the figures below, at the published sizes and replicates. These are small copies, which
`make record` writes. The run also gives each as a PDF, and the numbers that it plots as a CSV file.
You can [set their width, font and formats](reproduction.md#figures).
"""


def _small_copy(path: Path) -> bytes:
    if not path.is_file():
        raise InputError(f"there is no {path}; make it with: epimotif run --config scale=paper")
    with Image.open(path) as original:
        picture = original.convert("RGB")
    picture.thumbnail((_WIDTH, picture.height), Image.Resampling.HAMMING)
    # The octree keeps the colours of thin lines, which the default method gives up to the greys.
    picture = picture.quantize(_COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    # It also takes the near-whites into the white, which would leave the paper grey.
    palette = picture.getpalette() or []
    colours = [palette[i : i + 3] for i in range(0, len(palette), 3)]
    max(colours, key=sum)[:] = [255, 255, 255]
    picture.putpalette([level for colour in colours for level in colour])
    buffer = io.BytesIO()
    picture.save(buffer, "png", optimize=True)
    return buffer.getvalue()


def _as_markdown(text: str) -> str:
    return re.sub(r"[\\`*\[\]<>|&~$]|(?<!\w)_|_(?!\w)", r"\\\g<0>", " ".join(text.split()))


def gallery(papers: Mapping[str, Study], results: Path) -> dict[str, str | bytes]:
    """Its files, by their paths in the manual's folder. `results` holds each paper's folder."""
    files: dict[str, str | bytes] = {}
    parts = [_OPENING, " · ".join(f"[{paper}](#{paper})" for paper in papers) + "\n"]
    for paper, study in papers.items():
        parts.append(f"## {paper}\n\n{_as_markdown(str(study.file.title))}.\n")
        for name, item in study.items.items():
            if item.kind == "table":
                continue
            path, title = f"gallery/{paper}_{name}.png", title_of(name)
            files[path] = _small_copy(results / paper / f"{name}.png")
            parts.append(f"![{title} of {paper}]({path})\n")
            parts.append(f"**{title}.** {_as_markdown(item.caption)}\n")
    return files | {"gallery.md": "\n".join(parts)}
