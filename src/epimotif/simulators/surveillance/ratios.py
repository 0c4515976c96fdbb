"""Tables of ratios, which `Ensemble` and studies share. Errors come from independent units."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from epimotif.base.intervals import ratio_with_error

Row = dict[str, Any]
REALISED = ("t", "cases", "reproduction", "reproduction_se")
BY_TYPE = (
    *("type", "cases", "share_of_cases", "share_of_cases_se"),
    *("infections", "share_of_infections", "share_of_infections_se"),
)


def realised_rows(
    unit: np.ndarray, t: np.ndarray, cases: np.ndarray, offspring: np.ndarray
) -> list[Row]:
    """One for each time, from the columns of `Tree.by_time`."""
    order = np.argsort(t, kind="stable")
    times, firsts = np.unique(t[order], return_index=True)
    rows = []
    for time, own in zip(times, np.split(order, firsts[1:]), strict=False):
        mean, error = ratio_with_error(unit[own], offspring[own], cases[own])
        rows.append(dict(zip(REALISED, (time, cases[own].sum(), mean, error), strict=True)))
    return rows


def type_rows(
    names: Sequence[str], unit: np.ndarray, cases: np.ndarray, infections: np.ndarray
) -> list[Row]:
    """One for each type. `cases` and `infections` are by run and type."""
    rows = []
    for place, name in enumerate(names):
        row: Row = {"type": name}
        for noun, counts in (("cases", cases), ("infections", infections)):
            share, error = ratio_with_error(unit, counts[:, place], counts.sum(axis=1))
            row[noun] = counts[:, place].sum() / (len(counts) or np.nan)
            row |= {f"share_of_{noun}": share, f"share_of_{noun}_se": error}
        rows.append(row)
    return rows
