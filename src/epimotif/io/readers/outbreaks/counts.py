"""Counts of cases over time, and the checks that they are of new cases."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from epimotif.base.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

MOST_DAYS = 2000
_SURELY_RISING = 7  # so many counts seldom fail to fall by chance
_CORRECTIONS = 0.02  # of a running total may be taken back


@dataclass(frozen=True)
class Cases:
    """The reported cases of an outbreak, from its first report on, as `read_cases` returns them.

    Parameters
    ----------
    counts
        The new cases of each day or week. One that is not known is NaN.
    step
        The days that each count covers.
    first_date
        The day on which the first count starts, as in `"2024-01-31"`; or None without dates.
    notes
        What was done in reading them.
    """

    counts: tuple[float, ...]
    step: int = 1
    first_date: str | None = None
    notes: tuple[str, ...] = ()

    @property
    def total(self) -> int:
        """The number of reported cases."""
        return int(np.nansum(self.counts))

    @property
    def days(self) -> int:
        """The number of days that they cover."""
        return self.step * len(self.counts)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each count: its last `day`, from 1; any `date` of that day; and `cases`."""
        import pandas as pd

        days = self.step * np.arange(1, len(self.counts) + 1)
        return pd.DataFrame({"day": days, **dates_of(self, days), "cases": self.counts})


def dates_of(cases: Cases, days: np.ndarray) -> dict[str, np.ndarray]:
    """A column for a table, if the cases have dates."""
    return {"date": np.datetime64(cases.first_date) + (days - 1)} if cases.first_date else {}


def looks_cumulative(counts: np.ndarray) -> bool:
    known = np.trim_zeros(counts[~np.isnan(counts)], "f")
    if len(known) < _SURELY_RISING or known[-1] <= known[0]:
        return False
    return bool(-np.diff(known).clip(max=0).sum() <= _CORRECTIONS * known[-1])


def check_fewer_than(nodes: int, cases: Cases) -> None:
    if cases.total <= nodes:
        return
    known = [x for x in cases.counts if not math.isnan(x)]
    if max(known) > nodes:
        cause = "the network should hold everyone who could be infected"
    elif known == sorted(known):
        cause = "they never fall, so they may be cumulative; then read them with counts=cumulative"
    else:
        cause = (
            "they may be prevalence, which counts each case on every day of its illness. A fit "
            "needs new cases, and a network of everyone who could be infected"
        )
    problem = f"there are {cases.total:,} cases, which is more than the {nodes:,} nodes"
    raise InputError(f"{problem}; {cause}", "cases")
