"""Errors of models on networks, as a heat map."""

from typing import cast

import numpy as np
import pandas as pd
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from epimotif.plots.printed import SMALLEST_TEXT, plain_log_ticks
from epimotif.plots.style import plain, wrapped

_LEAST, _MOST = 1e-3, 0.3  # the sizes of error at the ends of the colour scale
_DARK = 0.018  # the cells of larger errors need white numbers
_COLOURS = "viridis_r"


def draw_colour_bar(figure: Figure, panels: list[Axes], shrink: float = 1) -> None:
    """One bar serves any number of heat maps, since all have the same scale."""
    scale = ScalarMappable(LogNorm(_LEAST, _MOST), _COLOURS)
    bar = figure.colorbar(scale, ax=panels, label="size of error", shrink=shrink, pad=0.02)
    bar.set_ticks([0.001, 0.003, 0.01, 0.03, 0.1, 0.3])
    plain_log_ticks(bar.ax.yaxis)
    bar.minorticks_off()
    bar.ax.spines[:].set_visible(False)


def draw_errors(axes: Axes, table: pd.DataFrame, title: str, *, colour_bar: bool = True) -> None:
    """Numbers keep their sign; colour shows their size. A missing value is left blank."""
    errors = table.to_numpy(float, na_value=np.nan)
    rows, columns = np.arange(len(table.index)), np.arange(len(table.columns))
    # Seaborn's heat map would draw the whole figure each time, only to measure its labels.
    axes.pcolormesh(
        np.abs(errors).clip(_LEAST, _MOST),
        cmap=_COLOURS,
        norm=LogNorm(_LEAST, _MOST),
        edgecolors="white",
        linewidth=0.8,
    )
    size = max(SMALLEST_TEXT, rcParams["font.size"] - 1.5)
    for row, column in np.argwhere(~np.isnan(errors)):
        error = errors[row, column]
        axes.text(
            column + 0.5,
            row + 0.5,
            f"{error:z.3f}",
            color="white" if abs(error) > _DARK else "black",
            size=size,
            ha="center",
            va="center_baseline",
            in_layout=False,
        )
    names = [plain(str(name)) for name in table.columns]
    axes.set_xticks(columns + 0.5, names, rotation=35, ha="right", rotation_mode="anchor")
    axes.set_yticks(rows + 0.5, [wrapped(plain(str(name)), 45, 2) for name in table.index])
    axes.set(title=title, xlabel=table.columns.name, ylabel=table.index.name, ylim=(len(rows), 0))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    if colour_bar:
        draw_colour_bar(cast(Figure, axes.figure), [axes])
