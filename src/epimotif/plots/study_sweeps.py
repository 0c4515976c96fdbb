"""The plots of a study's sweeps: a line for one swept number, and a heat map for two."""

import math
from collections.abc import Iterator

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from epimotif.compare.results import Results
from epimotif.compare.sweeps import Grid, grids
from epimotif.plots.study_outcomes import WIDTH
from epimotif.plots.style import BLUE, as_percent, note, panels, plain, wrapped
from epimotif.study.roles import Roles

_MOST_PANELS, _MOST_NUMBERED = 12, 10
_ACROSS, _UPRIGHT = 48, 34  # the letters that fit on a line along each side of a panel


def _across(text: str) -> str:
    return "\n".join(wrapped(plain(line), _ACROSS) for line in text.splitlines())


def _upright(text: str) -> str:
    return wrapped(plain(text), _UPRIGHT)


def _slices(grid: Grid) -> Iterator[tuple[Grid, str, pd.DataFrame]]:
    """With more than two axes, each value of the first ones has a panel of its own."""
    if not (outer := grid.axes[:-2]):
        yield grid, grid.title, grid.table
        return
    for values, rows in grid.table.groupby(outer):
        fixed = ", ".join(f"{name} = {x:g}" for name, x in zip(outer, values, strict=True))
        yield grid, f"{grid.title}\n{fixed}", rows


def _line(axes: Axes, grid: Grid, table: pd.DataFrame) -> None:
    table = table.sort_values(grid.axes)
    axes.errorbar(table[grid.axes[0]], table["value"], table["half"], fmt="o-", color=BLUE, ms=4)
    axes.set(xlabel=_across(grid.axes[0]), ylabel=_upright(f"{grid.quantity} (share of nodes)"))
    low, high = axes.get_ylim()  # the intervals of a few replicates can pass all bounds
    axes.set_ylim(max(low, 1.5 * min(table["value"].min(), 0) - 0.02), min(high, 1.02))
    axes.yaxis.set_major_formatter(as_percent())


def _heat_map(axes: Axes, grid: Grid, table: pd.DataFrame) -> None:
    rows, columns = grid.axes[-2:]
    cells = 100 * table.pivot(index=rows, columns=columns, values="value").iloc[::-1]
    sns.heatmap(
        cells.rename(index="{:g}".format, columns="{:g}".format),
        annot=max(cells.shape) <= _MOST_NUMBERED,
        fmt="z.0f",
        annot_kws={"size": 7.5, "in_layout": False},
        cmap="viridis",
        vmin=100 * min(grid.table["value"].min(), 0),
        vmax=100 * grid.table["value"].max(),
        cbar_kws={"label": _upright(f"{grid.quantity} (% of nodes)")},
        ax=axes,
    )
    axes.tick_params("y", rotation=0)
    axes.set(xlabel=_across(columns), ylabel=_upright(rows))


def swept(results: Results, roles: Roles) -> Figure:
    every = [part for grid in grids(results, roles) for part in _slices(grid)]
    if not every:
        return note("Every run was dropped.")
    shown = every[:_MOST_PANELS]
    columns = 1 if len(shown) < 3 else 2
    rows = math.ceil(len(shown) / columns)
    figure, cells = panels(rows, columns, WIDTH * columns, 3.4 * rows)
    for axes, (grid, title, table) in zip(cells, shown, strict=False):
        if len(grid.axes) == 1:
            _line(axes, grid, table)
        else:
            _heat_map(axes, grid, table)
        axes.set_title(_across(title))
    for axes in cells[len(shown) :]:
        axes.set_axis_off()
    if len(shown) < len(every):
        figure.suptitle(f"the first {len(shown)} of {len(every)} panels; the tables have all")
    return figure
