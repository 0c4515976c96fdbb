"""The distribution of the number that a case infects, and its dispersion."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from epimotif.base.intervals import ratio_with_error

if TYPE_CHECKING:
    import pandas as pd

_LOGS = -12.0, 12.0  # of the dispersions that are tried; beyond the second, it is Poisson's law
_DROP = 1.92  # of the log likelihood, at the ends of a 95% interval


@dataclass(frozen=True)
class Offspring:
    """How many others some cases infected, as `Ensemble.offspring` returns it.

    Parameters
    ----------
    cases
        The number of cases that were counted, over all runs.
    mean
        The mean number that one of them infected: their realised reproduction number.
    mean_se
        Its standard error, from the differences between runs.
    dispersion
        The k of the negative binomial that fits best, whose variance is mean + mean² / k. Below 1,
        a few cases cause most infections. It is infinite if they vary no more than Poisson's law.
    dispersion_low
        The lower end of a 95% interval for it, which takes the cases to be independent.
    dispersion_high
        The upper end of that interval, which may be infinite.
    distribution
        The share of the cases that infected 0, 1, 2 and so on, as a Series.
    """

    cases: int
    mean: float
    mean_se: float
    dispersion: float
    dispersion_low: float
    dispersion_high: float
    distribution: "pd.Series"

    def __repr__(self) -> str:
        interval = f"{self.dispersion_low:.3g} to {self.dispersion_high:.3g}"
        return (
            f"Offspring({self.cases:,} cases, mean {self.mean:.3g} ± {self.mean_se:.2g}, "
            f"dispersion {self.dispersion:.3g}, 95% interval {interval})"
        )


def offspring_of(unit: np.ndarray, offspring: np.ndarray, cases: np.ndarray) -> Offspring:
    """So many `cases` had each number of `offspring`, in each of some independent units."""
    import pandas as pd

    counts = np.bincount(offspring, cases)
    shares = pd.Series(counts / (counts.sum() or np.nan), name="share").rename_axis("offspring")
    mean, error = ratio_with_error(unit, offspring * cases, cases)
    return Offspring(int(counts.sum()), mean, error, *_dispersion(counts), shares)


def _dispersion(counts: np.ndarray) -> tuple[float, float, float]:
    """By maximum likelihood, with its interval. Whatever it is, the best mean is the sample's."""
    from scipy.optimize import brentq, minimize_scalar

    numbers = np.arange(len(counts))
    if not numbers @ counts:
        return math.nan, math.nan, math.nan
    mean = numbers @ counts / counts.sum()
    with_more = counts.sum() - np.cumsum(counts)

    def log_likelihood(log_k: float) -> float:
        k = math.exp(log_k)
        return with_more @ np.log1p(numbers / k) - counts.sum() * (k + mean) * math.log1p(mean / k)

    best = _LOGS[1]
    if (numbers - mean) ** 2 @ counts > mean * counts.sum():
        best = minimize_scalar(lambda x: -log_likelihood(x), bounds=_LOGS).x
    level = log_likelihood(best) - _DROP
    ends = []
    for limit, beyond in zip(_LOGS, (0, math.inf), strict=True):
        if log_likelihood(limit) >= level:
            ends.append(beyond)
        else:
            ends.append(math.exp(brentq(lambda x: log_likelihood(x) - level, best, limit)))
    return math.inf if best == _LOGS[1] else math.exp(best), ends[0], ends[1]
