"""A figure as the contents of its files, with the line that states its sizes and replicates."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def as_files(figure: "Figure", name: str, footer: str = "") -> dict[str, bytes]:
    """By file name, its PNG and its PDF."""
    from matplotlib import rc_context

    engine = figure.get_layout_engine()
    # Without a layout engine to make room, or with a label in its place, it would cover something.
    if footer and figure.get_constrained_layout() and not figure.get_supxlabel():
        figure.supxlabel(footer, fontsize=7.5, color="#555555")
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
