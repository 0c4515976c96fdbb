"""Writing a figure, with the line that states its network sizes and replicates."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

from epimotif.base.atomic import write_atomically

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def save(figure: "Figure", footer: str, *paths: str) -> None:
    if footer:
        figure.supxlabel(footer, fontsize=7.5, color="#555555")
    # Laid out once, for every format. With no engine at all, saving skips a trial drawing.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    for path in paths:
        buffer, kind = io.BytesIO(), Path(path).suffix[1:]
        # Without a date, the same results give the same bytes.
        figure.savefig(
            buffer, format=kind, metadata={"CreationDate": None} if kind == "pdf" else {}
        )
        write_atomically(path, buffer.getbuffer())
