"""Intervals that hold for outcomes of epidemics, which are skewed and often have two humps.

Student's interval alone fails there: twenty runs may show no early extinction, or no major
outbreak, although one run in twenty has one.
"""

from typing import Any, NamedTuple

import numpy as np

# The quantiles of single runs between which nine in ten lie. Unlike an interval for a mean, this
# range does not narrow with more runs, and it is what one would plan for.
NINE_IN_TEN = (0.05, 0.95)


class Spread(NamedTuple):
    """The lowest and the highest share that any run gave."""

    lowest: Any
    highest: Any


def is_major(outcome: Any, nodes: int, recurrent: bool) -> Any:
    """Minor outbreaks stay small however large the network is, and major ones grow with it."""
    return outcome > (0 if recurrent else np.floor(np.sqrt(nodes)) / nodes) + 1e-12


def reach(mean: Any, seen: Spread, nodes: int, may_die_out: bool, any_major: bool) -> Any:
    """How far from the mean a kind of run that has not come up yet may lie.

    The factors are the smallest at which intervals held in simulations, from three runs up.
    """
    above, below, least = 2 * (seen.highest - mean), 2 * (mean - seen.lowest), 4
    if may_die_out:  # or take off late
        above, below, least = 1.5 * above if any_major else 1, 1, max(2 * np.sqrt(nodes), 4)
    within_range = np.maximum(np.minimum(above, 1 - mean), np.minimum(below, mean))
    return np.maximum(within_range, least / nodes)


def reach_of_pairs(differences: np.ndarray, far: float, nodes: int) -> float:
    """The same for the differences of paired runs, if `far` is the `reach` of the runs themselves.

    A pair that ties says nothing of how large a difference can be. So the more pairs tie, the less
    the others are trusted. Runs that die out unseen are allowed for in `simulators/unseen.py`.
    """
    beyond_those_seen = 1.5 * np.abs(differences - differences.mean()).max()
    # As if one more pair had tied, because a handful of differences may be alike by chance.
    tied = (np.sum(differences == 0) + 1) / (len(differences) + 1)
    return float(min(max(beyond_those_seen, tied * far, 4 / nodes), far))


def unseen_share(runs: int, level: float) -> float:
    """How common a kind of run may be, if none of so many runs was of that kind."""
    return 1 - ((1 - level) / 2) ** (1 / runs)


def student(units: float, level: float) -> float:
    """How many standard errors a two-sided interval needs, for the mean of so many units."""
    from scipy.special import stdtrit

    return stdtrit(min(units, 1e9) - 1, (1 + level) / 2)


def half_width(error: Any, units: float, far: Any, runs: int, level: float) -> Any:
    """Student's margin, and in quadrature the pull of runs as `far` off that are too rare to show.

    It is NaN for one unit or two runs, which say too little of the spread.
    """
    unseen = unseen_share(runs, level) if runs > 2 else np.nan
    return np.hypot(student(units, level) * error, unseen * far)


def chance_interval(count: int, runs: int, level: float) -> tuple[float, float]:
    """Clopper and Pearson's, which holds for any number of runs and any chance."""
    from scipy.special import betaincinv

    tail = (1 - level) / 2
    low = betaincinv(count, runs - count + 1, tail) if count else 0.0
    high = betaincinv(count + 1, runs - count, 1 - tail) if count < runs else 1.0
    return float(low), float(high)


def error_of_mean(total: Any, squares: Any, count: int) -> Any:
    """The standard error, from the sums of so many values and of their squares."""
    count_or_nan = count if count > 1 else np.nan
    return np.sqrt(
        np.maximum(squares - total**2 / count_or_nan, 0) / (count_or_nan - 1) / count_or_nan
    )


def ratio_with_error(unit: np.ndarray, above: np.ndarray, below: np.ndarray) -> tuple[float, float]:
    """The ratio of two sums, and its standard error. Entries of one `unit` are not independent."""
    if not (total := below.sum()):
        return np.nan, np.nan
    ratio = above.sum() / total
    off = np.bincount(np.unique(unit, return_inverse=True)[1], above - ratio * below)
    error = np.sqrt(off @ off * len(off) / (len(off) - 1)) / total if len(off) > 1 else np.nan
    return float(ratio), float(error)
