"""A figure as the contents of its files, with the line that states its sizes and replicates."""

import io
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from matplotlib.layout_engine import ConstrainedLayoutEngine

_FOOTER_POINTS = 6


def _add_footer(figure: "Figure", engine: "ConstrainedLayoutEngine", footer: str) -> None:
    """In a strip of its own, below any legend that is beneath the panels."""
    width, height = figure.get_size_inches() * 72  # in points
    letters = int(width / (0.56 * _FOOTER_POINTS))
    lines = [line for part in footer.splitlines() for line in textwrap.wrap(part, letters)]
    strip = (1.25 * _FOOTER_POINTS * len(lines) + 4) / height
    look: dict[str, Any] = {"ha": "center", "va": "bottom", "color": "#555555", "parse_math": False}
    figure.text(0.5, 2 / height, "\n".join(lines), fontsize=_FOOTER_POINTS, **look)
    engine.set(rect=(0, strip, 1, 1 - strip))
    for legend in figure.legends:
        legend.set_bbox_to_anchor((0, strip, 1, 1 - strip))


def as_files(figure: "Figure", name: str, footer: str = "") -> dict[str, bytes]:
    """By file name, its PNG and its PDF."""
    from matplotlib import rc_context
    from matplotlib.layout_engine import ConstrainedLayoutEngine

    engine = figure.get_layout_engine()
    if footer and isinstance(engine, ConstrainedLayoutEngine):  # or it would cover something
        _add_footer(figure, engine, footer)
    # Laid out once, for every format. With no engine at all, saving skips a trial drawing.
    if engine:
        engine.execute(figure)
    with rc_context({"figure.constrained_layout.use": False, "figure.autolayout": False}):
        figure.set_layout_engine(None)
    files = {}
    for kind in ("png", "pdf"):
        buffer = io.BytesIO()
        # Without a date, the same results give the same bytes.
        metadata = {"CreationDate": None} if kind == "pdf" else {}
        figure.savefig(buffer, format=kind, metadata=metadata)
        files[f"{name}.{kind}"] = buffer.getvalue()
    return files


@contextmanager
def drawing_in_our_style() -> Iterator[None]:
    """For a user's function. What it sets, or leaves open in pyplot, reaches no later figure."""
    import matplotlib.pyplot as plt

    from epimotif.plots import style  # noqa: F401  (importing it sets the theme)

    plt.switch_backend("agg")
    try:
        with plt.rc_context({"figure.constrained_layout.use": True}):
            yield
    finally:
        plt.close("all")
