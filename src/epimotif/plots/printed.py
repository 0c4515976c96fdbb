"""The look of the papers' figures, which are laid out for a printed page."""

import math
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from epimotif.plots import style  # noqa: F401  (importing it sets the theme)
from epimotif.plots.fonts import text_look
from epimotif.study.figures import FigureSettings

MILLIMETRE = 1 / 25.4  # in inches, as are all sizes of figures
PAGE_WIDTH = 180 * MILLIMETRE
SMALLEST_TEXT = 6  # points
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOOK: Any = {
    "font.size": 7,
    "axes.titlesize": 7.5,
    "axes.labelsize": 7,
    "xtick.labelsize": 6.5,
    "ytick.labelsize": 6.5,
    "legend.fontsize": 6.5,
    "legend.title_fontsize": 6.5,
    "figure.titlesize": 8,
    "figure.labelsize": 7,
    "axes.linewidth": 0.6,
    "lines.linewidth": 1.1,
    "lines.markersize": 4,
    "lines.markeredgewidth": 0.7,
    **{f"{axis}tick.major.size": 2.5 for axis in "xy"},
    **{f"{axis}tick.minor.size": 1.5 for axis in "xy"},
    **{f"{axis}tick.major.pad": 2 for axis in "xy"},
    **{f"{axis}tick.major.width": 0.6 for axis in "xy"},
    **{f"{axis}tick.minor.width": 0.4 for axis in "xy"},
    "figure.dpi": 200,
}


class _LegendUnder(Legend):
    """A legend cannot change its columns, so this one keeps what it takes to make it again."""

    def __init__(self, figure: Figure, entries: dict[str, Any], columns: int) -> None:
        place: Any = "outside lower center"
        options: dict[str, Any] = {"ncols": columns, "bbox_transform": figure.transFigure}
        super().__init__(figure, list(entries.values()), list(entries), loc=place, **options)
        self.entries = entries
        self.columns = columns


@contextmanager
def for_print(settings: FigureSettings | None = None) -> Iterator[None]:
    """A figure must be both made and saved within this, since ticks are made as it is saved."""
    with rc_context(_LOOK), rc_context(text_look(settings or FigureSettings())):
        yield


def legend_under(figure: Figure, columns: int, panels: Iterable[Axes] | None = None) -> None:
    """One legend beneath all panels, or for some of them. It takes none of their width."""
    entries: dict[str, Any] = {}
    for axes in figure.axes if panels is None else panels:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    figure.legends.append(_LegendUnder(figure, entries, columns))


def _height_of_legends(figure: Figure) -> float:
    """Of those beneath the panels, in inches."""
    legends = [legend for legend in figure.legends if isinstance(legend, _LegendUnder)]
    return max((legend.get_window_extent().height for legend in legends), default=0) / figure.dpi


def _narrow_legends(figure: Figure) -> None:
    """Give those beneath the panels fewer columns, until they fit."""
    for index, legend in enumerate(figure.legends):
        if not isinstance(legend, _LegendUnder):
            continue
        while legend.columns > 1 and legend.get_window_extent().width > figure.bbox.width:
            legend = _LegendUnder(figure, legend.entries, legend.columns - 1)
        figure.legends[index] = legend


def _thin_ticks(figure: Figure) -> None:
    """A number of ticks that suited the figure's own width gives way to as many as fit."""
    for axes in figure.axes:
        locator = axes.xaxis.get_major_locator()
        if isinstance(locator, MaxNLocator):
            locator.set_params(nbins="auto")


def _wrap(label: Text, room: float) -> None:
    """`room` is in pixels. Mathematics cannot be broken, and a label's own lines are kept."""
    text = label.get_text()
    if not text or "$" in text or "\n" in text:
        return
    length = max(label.get_window_extent().size)
    if length > room:
        letters = max(int(len(text) * room / length), len(text) // 2, 1)
        label.set_text(textwrap.fill(text, letters, break_long_words=False))


def wrap_labels(figure: Figure) -> None:
    """Break the titles and labels that are longer than their panels, as these are now laid out."""
    overhang = 12 * figure.dpi / 72  # a label may reach a little into the gaps between panels
    for axes in figure.axes:
        if axes.axison:
            _wrap(axes.title, axes.bbox.width + overhang)
            _wrap(axes.xaxis.label, axes.bbox.width + overhang)
            _wrap(axes.yaxis.label, axes.bbox.height + overhang)


def resize(figure: Figure, width: float, footer_before: float, footer_after: float) -> None:
    """The panels are rescaled. The legend and the footer get the height that they need.

    The footer's heights are those at the old width and at the new.
    """
    old_width, old_height = figure.get_size_inches()
    factor = width / old_width
    if factor < 1 and any(axes.axison for axes in figure.axes):
        factor = math.sqrt(factor)  # titles and labels do not shrink, so plots lose less height
    panels = (old_height - _height_of_legends(figure) - footer_before) * factor
    figure.set_figwidth(width)
    _narrow_legends(figure)
    if factor < 1:
        _thin_ticks(figure)
    figure.set_figheight(max(panels, 0) + _height_of_legends(figure) + footer_after)


def _power_of_ten(value: float, _place: int) -> str:
    if 1e-3 <= value <= 1e3:
        return f"{value:g}"
    return "10" + str(int(f"{value:e}".partition("e")[2])).translate(_RAISED)


def plain_log_ticks(*axes: Axis) -> None:
    """Matplotlib would set these as mathematics, which is slow and has exponents too small."""
    for axis in axes:
        axis.set_major_formatter(FuncFormatter(_power_of_ten))
        axis.set_minor_formatter(NullFormatter())
