"""The look of the papers' figures, which are laid out for a printed page."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from epimotif.plots import style  # noqa: F401  (importing it sets the theme)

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


@contextmanager
def for_print() -> Iterator[None]:
    """A figure must be both made and saved within this, since ticks are made as it is saved."""
    with rc_context(_LOOK):
        yield


def legend_under(figure: Figure, columns: int, panels: Iterable[Axes] | None = None) -> None:
    """One legend beneath all panels, or for some of them. It takes none of their width."""
    entries: dict[str, Any] = {}
    for axes in figure.axes if panels is None else panels:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)


def _power_of_ten(value: float, _place: int) -> str:
    if 1e-3 <= value <= 1e3:
        return f"{value:g}"
    return "10" + str(int(f"{value:e}".partition("e")[2])).translate(_RAISED)


def plain_log_ticks(*axes: Axis) -> None:
    """Matplotlib would set these as mathematics, which is slow and has exponents too small."""
    for axis in axes:
        axis.set_major_formatter(FuncFormatter(_power_of_ten))
        axis.set_minor_formatter(NullFormatter())
