"""A coupled run gives each node a level: the place of the lowest rate at which it is infected.

The rates are in rising order, and their number stands for never.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from epimotif.kernels.jit import inline

LEVEL = np.uint16
_CELLS = 4096


class Scale(NamedTuple):
    """The `rates`, and then infinity. `guide` has the lowest level in each of some equal cells."""

    rates: np.ndarray
    guide: np.ndarray
    cells_per_unit: float


def scale_of(rates: np.ndarray) -> Scale:
    width = (rates[-1] or 1) * (1 + 1e-9) / _CELLS
    # The edges are a little low, so that no rounding can put a value below those of its cell.
    guide = np.searchsorted(rates, np.arange(_CELLS + 1) * width * (1 - 1e-12), side="right")
    return Scale(np.append(rates, np.inf), guide.astype(LEVEL), 1 / width)


@inline
def level_of(scale: Scale, value: float) -> Any:
    """The place of the first rate above `value`. That is never, for infinity and for NaN."""
    cell = value * scale.cells_per_unit
    level = np.int64(scale.guide[np.uint32(cell if cell < _CELLS else _CELLS)])
    while scale.rates[np.uint32(level)] <= value < np.inf:
        level += 1
    return level


class Levels(NamedTuple):
    """Where a simulator writes. `outcome` has a row for each run, and a column for each rate.

    `of_nodes` has a row for each run too, with every node's level; or no columns, if nothing needs
    them. `done` counts the runs, and a simulator returns soon once `stop` is set.
    """

    outcome: np.ndarray
    of_nodes: np.ndarray
    done: np.ndarray
    stop: np.ndarray


# Makes one run for each key.
Simulator = Callable[[np.ndarray, Levels], None]
