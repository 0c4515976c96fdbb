"""The time for which a case can transmit, as a few values with weights.

Where periods have a long tail, the rarest cases start most outbreaks. Evenly spaced quantiles leave
them out. So this is Gauss's rule on spans of probability that shrink towards both ends.
"""

from typing import NamedTuple

import numpy as np

from epimotif.models.disease import NaturalHistory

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

    def place_of(self, chances: np.ndarray) -> np.ndarray:
        """Which of the times stands for each of these quantiles."""
        return np.searchsorted(np.cumsum(self.weights)[:-1], chances).astype(np.int32)

    @property
    def levels(self) -> np.ndarray:
        """A number for each time, which those of little weight share with their neighbours."""
        middles = np.cumsum(self.weights) - self.weights / 2
        return np.unique(np.minimum(middles * _LEVELS // 1, _LEVELS - 1), return_inverse=True)[1]


def _gauss_rule() -> tuple[np.ndarray, np.ndarray]:
    """Points between 0 and 1, and their weights."""
    low = 4.0 ** np.arange(-8, -2)
    high = 1 - 2.0 ** -np.arange(6, 37)
    ends = np.unique(np.concatenate([low, np.linspace(0, 1, 33), high]))
    points, weights = np.polynomial.legendre.leggauss(3)
    half = np.diff(ends)[:, None] / 2
    return (ends[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()
