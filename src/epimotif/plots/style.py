"""The look of every figure."""

import textwrap
from collections.abc import Iterable
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

# Okabe and Ito's colours, which stay distinct under every common colour blindness
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, BLACK, GREY = "#CC79A7", "#56B4E9", "#000000", "#999999"
COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, BLACK)
DASHES = ("-", "--", ":", "-.")

Drawing = tuple[Figure, pd.DataFrame]  # a figure and the data that it plots

sns.set_theme(
    context={},
    style="ticks",
    palette=COLOURS,
    font="DejaVu Sans",  # which comes with matplotlib, so figures are the same on every machine
    rc={
        "font.size": 9,
        "axes.titlesize": 9.5,
        "axes.titley": 1.0,  # finding each title's place would take a tenth of the time
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
        "legend.fontsize": 8,
        "lines.linewidth": 1.4,
        "patch.force_edgecolor": False,
        "figure.dpi": 150,
        "pdf.fonttype": 42,
    },
)


def panels(
    rows: int, columns: int, width: float, height: float, **options: Any
) -> tuple[Figure, Any]:
    """A figure of this size in inches, and its axes as a flat array."""
    figure = Figure((width, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options).ravel()


def ramp(count: int) -> np.ndarray:
    """Colours for ordered things, from dark to light."""
    return mpl.colormaps["viridis"](np.linspace(0, 0.9, count))


def line_style(index: int) -> dict[str, Any]:
    """A style for each of up to 28 lines."""
    turn, place = divmod(index, len(COLOURS))
    return {"color": COLOURS[place], "linestyle": DASHES[turn % len(DASHES)]}


def marker_style(index: int) -> dict[str, Any]:
    """A style for each of up to 56 kinds of point. Neighbours differ in both colour and shape."""
    return {"color": COLOURS[index % len(COLOURS)], "marker": "os^DvPX<"[index % 8]}


def plain(text: str) -> str:
    """A user's text, kept from being set as mathematics or left out of a legend."""
    if text.startswith("_"):
        text = "\u200b" + text  # a space of no width
    return text.replace("$", r"\$")


def short(name: object, most: int = 16) -> str:
    """A user's label, cut to fit beside an axis."""
    return plain(text if len(text := str(name)) <= most else f"{text[: most - 1]}…")


def wrapped(label: str, width: int = 24, most_lines: int = 3) -> str:
    """A label that is already `plain`, on lines of at most so many letters."""
    if len(label) <= width:
        return label
    # A break must not part a dollar sign from the backslash that keeps it plain.
    lines = textwrap.wrap(label.replace(r"\$", "$"), width, max_lines=most_lines, placeholder="…")
    return "\n".join(lines).replace("$", r"\$")


def legend_beside(
    figure: Figure, panels: Iterable[Axes] | None = None, height: str = "center", title: str = ""
) -> None:
    """One legend for all panels, or for some, outside them, where it can hide no data."""
    if panels is None:
        panels = figure.axes
    entries: dict[str, Any] = {}
    for axes in panels:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    place: Any = f"outside right {height}"
    if entries:
        labels = list(map(wrapped, entries))
        figure.legend(list(entries.values()), labels, loc=place, title=title or None)


def note(text: str) -> Figure:
    """In place of a plot that has nothing to show."""
    lines = textwrap.wrap(text, 70)
    figure, (axes,) = panels(1, 1, 5, 0.6 + 0.2 * len(lines))
    axes.text(0.5, 0.5, plain("\n".join(lines)), ha="center", va="center")
    axes.set_axis_off()
    return figure


def as_percent() -> FuncFormatter:
    return FuncFormatter(lambda share, _: f"{round(100 * share, 6):zg}%")
