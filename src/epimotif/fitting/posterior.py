"""Approximate Bayesian computation: the posterior is the simulated outbreaks nearest to the data.

Outbreaks are compared by their running totals on a square-root scale, on which counts of any size
vary about equally. The nearest still differ from the data. So each is moved by what that difference
explains in a linear regression (Beaumont, Zhang and Balding 2002). Exact matches are not moved,
and where there are enough of them the posterior is exact.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from epimotif.base.errors import InputError
from epimotif.fitting.simulations import Columns, Simulations
from epimotif.io.readers.outbreaks.counts import Cases

NEAREST = 300
_MOST_TIED = 4000
_MOST_TIMES, _REGRESSED_TIMES = 60, 6
_OUTSIDE = 25  # a squared Mahalanobis distance, which about one outbreak in a hundred exceeds
_AT_ONCE = 50  # outbreaks whose distances are held together


def _spread_over(count: int, most: int) -> np.ndarray:
    """Even steps through so many places, which end on the last."""
    return np.unique(np.ceil(np.arange(1, most + 1) * count / most)).astype(int) - 1


def _features(totals: np.ndarray) -> np.ndarray:
    """What the regression uses: some totals, and the mean and spread of the reports' times."""
    times = np.arange(totals.shape[1])
    shares = np.diff(totals, prepend=0) / totals[:, -1:]
    mean = shares @ times
    spread = np.sqrt((shares @ times**2 - mean**2).clip(0))
    some = totals[:, _spread_over(len(times), _REGRESSED_TIMES)]
    return np.column_stack([np.sqrt(some), mean, spread])


@dataclass(frozen=True)
class Neighbours:
    """The `rows` of the table that are nearest to an outbreak, and their mean `distance` from it.

    `gaps` has their features, less the outbreak's. With None, they are taken as they are.
    """

    rows: np.ndarray
    distance: float
    gaps: np.ndarray | None

    @cached_property
    def are_to_one_side(self) -> bool:
        """Whether the outbreak lies outside their cloud, so the regression must extrapolate."""
        if self.gaps is None or self.distance == 0:
            return False
        centre = self.gaps.mean(axis=0)
        return bool(centre @ np.linalg.pinv(np.cov(self.gaps.T), 1e-10) @ centre > _OUTSIDE)

    def moved(self, values: np.ndarray) -> np.ndarray:
        """Each column of their values, as it would be if they matched the outbreak."""
        if self.gaps is None or self.distance == 0:
            return values
        centred = self.gaps - self.gaps.mean(axis=0)
        slopes, _, rank, _ = np.linalg.lstsq(centred, values - values.mean(axis=0), rcond=1e-6)
        moved = values - self.gaps @ slopes
        # The slopes were fitted to these very runs, which leaves them too close together.
        widening = math.sqrt((len(values) + rank) / (len(values) - rank - 1))
        moved = moved.mean(axis=0) + widening * (moved - moved.mean(axis=0))
        if self.are_to_one_side:  # neither way can be trusted, so the interval spans both
            moved[::2] = values[::2]
        return moved


class Matcher:
    """Sees the table's outbreaks as the data were seen: for as long, and by the same steps."""

    def __init__(self, table: Simulations, cases: Cases, mean_period: float) -> None:
        if len(table) < 2 * NEAREST:
            problem = f"only {len(table):,} have any report, and a fit needs {2 * NEAREST}"
            raise InputError(f"{problem}; make more, or raise reporting", "runs")
        self.table, self.cases, self._mean_period = table, cases, mean_period
        # With weekly counts, the first report may have come on any day of its week.
        self._lateness = np.arange(len(table))[:, None] % cases.step
        known = np.flatnonzero(~np.isnan(cases.counts))
        self._ends = known[_spread_over(len(known), _MOST_TIMES)] + 1
        self.observed = np.nancumsum(cases.counts)[self._ends - 1]
        self.totals = self._running_totals()
        self._roots, self._features = np.sqrt(self.totals), _features(self.totals)
        self._squares = self.totals.sum(axis=1)

    def _running_totals(self) -> np.ndarray:
        """Of each run, without the counts that the data lack."""
        unknown = np.flatnonzero(np.isnan(self.cases.counts))
        edges = np.unique([0, *self._ends, *unknown, *(unknown + 1)])
        counts = np.diff(self.table.running_totals(edges * self.cases.step - self._lateness))
        counts[:, np.isin(edges[:-1], unknown)] = 0
        return np.cumsum(counts, axis=1)[:, np.isin(edges[1:], self._ends)].astype(float)

    def _nearest(self, totals: np.ndarray, own_rows: np.ndarray | None) -> Iterator[Neighbours]:
        squared = np.sqrt(totals) @ self._roots.T
        squared *= -2
        squared += self._squares
        if own_rows is not None:
            squared[np.arange(len(own_rows)), own_rows] = np.inf
        for distances, own, features in zip(squared, totals, _features(totals), strict=True):
            rounding = 1e-9 * own.sum()
            limit = np.partition(distances, NEAREST)[:NEAREST].max()
            rows = np.flatnonzero(distances <= limit + rounding)  # ties are all as good
            rows = rows[_spread_over(len(rows), min(len(rows), _MOST_TIED))]
            gaps = distances[rows] + own.sum()
            distance = np.sqrt(np.where(gaps > rounding, gaps, 0)).mean()
            yield Neighbours(rows, float(distance), self._features[rows] - features)

    def nearest_to_data(self) -> Neighbours:
        return next(self._nearest(self.observed[None], None))

    def nearest_to_runs(self, rows: np.ndarray) -> Iterator[Neighbours]:
        """Of each of the table's own outbreaks, among the others."""
        for part in np.array_split(rows, math.ceil(len(rows) / _AT_ONCE)):
            yield from self._nearest(self.totals[part], part)

    def _with_both_rates(self, unknowns: Columns) -> Columns:
        mean = unknowns.get("infectious_period", self._mean_period)
        if "r0" in unknowns:
            r0, tau = unknowns["r0"], self.table.rates.tau_of(unknowns["r0"], mean)
        else:
            r0, tau = self.table.rates.r0_of(unknowns["tau"], mean), unknowns["tau"]
        return {"r0": r0, "tau": tau} | unknowns

    def truth(self, rows: np.ndarray) -> Columns:
        """What these runs were made with, and their attack rates."""
        runs = self.table.runs
        unknowns = self._with_both_rates({name: runs[name][rows] for name in self.table.ranges})
        return unknowns | {"final_size": runs["cases"][rows] / self.table.nodes}

    def draws(self, near: Neighbours, reported: float) -> Columns:
        """The posterior of an outbreak with these neighbours, and so many reports."""
        table = self.table
        names = list(table.ranges)
        lows, highs = np.transpose(list(table.ranges.values()))
        columns = [table.runs[name][near.rows] for name in names]
        values = np.column_stack([*columns, np.sqrt(table.runs["cases"][near.rows])])
        moved = near.moved(values)
        if "tau" in names:  # whose range may span several powers of ten
            rate = names.index("tau")
            moved[:, rate] = np.exp(near.moved(np.log(values[:, rate])))
        # Were most to be piled on an edge, the interval would look far too sure.
        is_outside = np.mean((moved[:, :-1] < lows) | (moved[:, :-1] > highs), axis=0) > 0.5
        unknowns = np.where(is_outside, values[:, :-1], moved[:, :-1].clip(lows, highs))
        cases = np.rint(moved[:, -1].clip(0) ** 2).clip(reported, table.nodes)
        rates = self._with_both_rates(dict(zip(names, unknowns.T, strict=True)))
        return rates | {"final_size": cases / table.nodes}

    def further_reports(self, near: Neighbours, days: int) -> np.ndarray:
        """For each draw, the running total of the reports on so many days after the data."""
        ends = self.cases.days + np.arange(days + 1) - self._lateness[near.rows]
        totals = self.table.running_totals(ends, near.rows)
        moved = near.moved(np.sqrt(totals[:, 1:] - totals[:, :1]))
        further = np.maximum.accumulate(np.rint(moved.clip(0) ** 2), axis=1)
        return further.clip(max=self.table.nodes - self.cases.total)

    def counts_of(self, near: Neighbours) -> np.ndarray:
        """For each draw, its own counts beside those of the data."""
        edges = self.cases.step * np.arange(len(self.cases.counts) + 1)
        return np.diff(self.table.running_totals(edges - self._lateness[near.rows], near.rows))
