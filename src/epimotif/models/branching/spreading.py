"""The time for which a case can transmit, as a few values with weights.

Where periods have a long tail, the rarest cases start most outbreaks. Evenly spaced quantiles leave
them out. So this is Gauss's rule on spans of probability that shrink towards both ends.
"""

from typing import NamedTuple

import numpy as np

from epimotif.models.disease import NaturalHistory

_BRIEF = 1e-3  # of the mean; times below this are merged, since such cases infect few
_LEVELS = 128  # at most; each holds enough of a subgraph's samples to give a mean


class Spreading(NamedTuple):
    """A mean over the rising `times`, by their `weights`, is an expectation."""

    times: np.ndarray
    weights: np.ndarray

    @classmethod
    def of(cls, disease: NaturalHistory) -> "Spreading":
        chances, weights = _gauss_rule()
        times = disease.infectious_period.quantiles(chances)
        if disease.isolate:
            # Whichever comes first ends the time: recovery, or the isolation of a detected case.
            delays, detected = disease.isolate.delay.quantiles(chances), disease.isolate.probability
            isolated_first = detected * np.outer(weights, weights) * (delays < times[:, None])
            recovered = np.maximum(weights - isolated_first.sum(axis=1), 0)
            times = np.append(times, delays)
            weights = np.append(recovered, isolated_first.sum(axis=0))
        distinct, place = np.unique(times, return_inverse=True)
        return cls(distinct, np.bincount(place, weights))

    def merged(self, step: float) -> "Spreading":
        """Fewer times: two for all within a factor `step`, with the same first three moments."""
        finite = np.isfinite(self.times)
        mean = self.times[finite] @ self.weights[finite]
        if not mean:
            return self
        spans = np.floor(np.log(np.maximum(self.times / mean, _BRIEF)) / np.log(step))
        spans[self.times == 0] = -np.inf
        times, weights = [], []
        for span in np.unique(spans):
            for time, weight in _two_points(self.times[spans == span], self.weights[spans == span]):
                times.append(time)
                weights.append(weight)
        return Spreading(np.array(times), np.array(weights))

    def place_of(self, chances: np.ndarray) -> np.ndarray:
        """Which of the times stands for each of these quantiles."""
        return np.searchsorted(np.cumsum(self.weights)[:-1], chances).astype(np.int32)

    @property
    def levels(self) -> np.ndarray:
        """A number for each time, which those of little weight share with their neighbours."""
        middles = np.cumsum(self.weights) - self.weights / 2
        return np.unique(np.minimum(middles * _LEVELS // 1, _LEVELS - 1), return_inverse=True)[1]


def _two_points(times: np.ndarray, weights: np.ndarray) -> list[tuple[float, float]]:
    """Gauss's rule for this distribution, as times with their weights."""
    total = weights.sum()
    if np.count_nonzero(weights) <= 2:
        return [(time, weight) for time, weight in zip(times, weights, strict=True) if weight]
    mean = times @ weights / total
    sd = np.sqrt((times - mean) ** 2 @ weights / total)
    if sd <= 1e-9 * mean:
        return [(mean, total)]
    half_skew = ((times - mean) / sd) ** 3 @ weights / total / 2
    low, high = half_skew - np.hypot(1, half_skew), half_skew + np.hypot(1, half_skew)
    return [
        (max(mean + sd * low, 0), total * high / (high - low)),
        (mean + sd * high, -total * low / (high - low)),
    ]


def _gauss_rule() -> tuple[np.ndarray, np.ndarray]:
    """Points between 0 and 1, and their weights."""
    low = 4.0 ** np.arange(-8, -2)
    high = 1 - 2.0 ** -np.arange(6, 37)
    ends = np.unique(np.concatenate([low, np.linspace(0, 1, 33), high]))
    points, weights = np.polynomial.legendre.leggauss(3)
    half = np.diff(ends)[:, None] / 2
    return (ends[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()
