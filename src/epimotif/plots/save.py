"""A figure as the contents of its files, with the line that states its sizes and replicates."""

import io
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from epimotif.study.figures import FigureSettings

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from matplotlib.layout_engine import ConstrainedLayoutEngine

_FOOTER_POINTS = 6
# Without a date, and with fixed names for an SVG's parts, the same results give the same bytes.
_METADATA: dict[str, Any] = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}
_SVG: Any = {"svg.hashsalt": "epimotif", "svg.fonttype": "none"}  # "none" keeps text as text


def _footer_lines(footer: str, width: float) -> list[str]:
    """On a figure of this many inches."""
    letters = int(width * 72 / (0.56 * _FOOTER_POINTS))
    return [line for part in footer.splitlines() for line in textwrap.wrap(part, letters)]


def _footer_height(footer: str, width: float) -> float:
    """In inches."""
    if not footer:
        return 0
    return (1.25 * _FOOTER_POINTS * len(_footer_lines(footer, width)) + 4) / 72


def _add_footer(figure: "Figure", engine: "ConstrainedLayoutEngine", footer: str) -> None:
    """Lay the figure out above a strip for its footer, which is below any legend."""
    width, height = figure.get_size_inches()
    text = "\n".join(_footer_lines(footer, width))
    strip = _footer_height(footer, width) / height
    look: dict[str, Any] = {"ha": "center", "va": "bottom", "color": "#555555", "parse_math": False}
    figure.text(0.5, 2 / 72 / height, text, fontsize=_FOOTER_POINTS, **look)
    engine.set(rect=(0, strip, 1, 1 - strip))
    engine.execute(figure)
    for legend in figure.legends:  # only now, as the engine leaves no room for an anchored legend
        legend.set_bbox_to_anchor((0, strip, 1, 1 - strip))


def _lay_out(figure: "Figure", footer: str, settings: FigureSettings) -> None:
    """Once, for every format."""
    from matplotlib import rc_context
    from matplotlib.layout_engine import ConstrainedLayoutEngine

    from epimotif.plots.printed import MILLIMETRE, resize, wrap_labels

    engine = figure.get_layout_engine()
    # Any other engine would leave no room for a footer, which would then cover something.
    if not settings.footer or not isinstance(engine, ConstrainedLayoutEngine):
        footer = ""
    if settings.changes_layout:
        own = figure.get_figwidth()
        width = settings.width * MILLIMETRE if settings.width else own
        resize(figure, width, _footer_height(footer, own), _footer_height(footer, width))
    with warnings.catch_warnings():
        if settings.changes_layout:  # our own warning says what to do about it
            warnings.filterwarnings("ignore", "constrained_layout not applied")
            if engine:
                engine.execute(figure)  # a trial, which gives the sizes of the panels
                wrap_labels(figure)
        if footer and isinstance(engine, ConstrainedLayoutEngine):
            _add_footer(figure, engine, footer)
        elif engine:
            engine.execute(figure)
    # With no engine at all, saving skips a trial drawing.
    with rc_context({"figure.constrained_layout.use": False, "figure.autolayout": False}):
        figure.set_layout_engine(None)


def _saved(figure: "Figure", kind: str) -> bytes:
    from matplotlib import rc_context

    buffer = io.BytesIO()
    with rc_context(_SVG):
        figure.savefig(buffer, format=kind, metadata=_METADATA[kind])
    return buffer.getvalue()


def _warn_if_crowded(figure: "Figure", name: str) -> None:
    from epimotif.plots.crowding import crowding

    if sign := crowding(figure):
        warnings.warn(
            f"{name} is too narrow for its layout at {figure.get_figwidth() * 25.4:.0f} mm: "
            f"{sign}. In the config's figures, raise the width or lower the font_size",
            stacklevel=1,
        )


def as_files(
    figure: "Figure",
    name: str,
    footer: str = "",
    settings: FigureSettings | None = None,
    paper: str = "",
) -> dict[str, bytes]:
    """By file name, the figure in each format. Its font was settled when it was drawn.

    A warning names the `paper`, since several have a figure of one name.
    """
    settings = settings or FigureSettings()
    _lay_out(figure, footer, settings)
    files = {}
    for kind in settings.formats:
        files[f"{name}.{kind}"] = _saved(figure, kind)
        if kind == "png" and settings.changes_layout:  # other formats leave it in other units
            _warn_if_crowded(figure, f"{paper}/{name}" if paper else name)
    return files


@contextmanager
def drawing_in_our_style(settings: FigureSettings | None = None) -> Iterator[None]:
    """For a user's function. What it sets, or leaves open in pyplot, reaches no later figure."""
    import matplotlib.pyplot as plt

    from epimotif.plots import style  # noqa: F401  (importing it sets the theme)
    from epimotif.plots.fonts import text_look

    plt.switch_backend("agg")
    look: Any = {"figure.constrained_layout.use": True} | text_look(settings or FigureSettings())
    try:
        with plt.rc_context(look):
            yield
    finally:
        plt.close("all")
