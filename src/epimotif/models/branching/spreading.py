"""What ties a node's subgraphs together, as a few values with weights.

A case's *exposure* is its time of being able to transmit, times its infectiousness. It bears on all
that the node passes on, as its susceptibility does on all that it catches.
"""

from typing import NamedTuple

import numpy as np

from epimotif.models.disease import NaturalHistory
from epimotif.simulators.settings.cases import Kind
from epimotif.simulators.settings.interventions import Isolation
from epimotif.simulators.settings.periods import Fixed

_BRIEF = 1e-3  # of the mean; exposures below this are merged, since such cases infect few
_LEVELS = 128  # at most; each holds enough of a subgraph's samples to give a mean


class Spreading(NamedTuple):
    """A mean over the rising `values`, by their `weights`, is an expectation."""

    values: np.ndarray
    weights: np.ndarray

    @classmethod
    def of(cls, values: np.ndarray, weights: np.ndarray) -> "Spreading":
        distinct, place = np.unique(values, return_inverse=True)
        return cls(distinct, np.bincount(place, weights))

    def merged(self, step: float) -> "Spreading":
        """Fewer values: two for all within a factor `step`, with the same first three moments."""
        finite = np.isfinite(self.values)
        mean = self.values[finite] @ self.weights[finite]
        if not mean:
            return self
        spans = np.floor(np.log(np.maximum(self.values / mean, _BRIEF)) / np.log(step))
        spans[self.values == 0] = -np.inf
        times, weights = [], []
        for span in np.unique(spans):
            for time, weight in _two_points(
                self.values[spans == span], self.weights[spans == span]
            ):
                times.append(time)
                weights.append(weight)
        return Spreading(np.array(times), np.array(weights))

    def place_of(self, chances: np.ndarray) -> np.ndarray:
        """Which of the values stands for each of these quantiles."""
        return np.searchsorted(np.cumsum(self.weights)[:-1], chances).astype(np.int32)

    @property
    def levels(self) -> np.ndarray:
        """A number for each value, which those of little weight share with their neighbours."""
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


def exposure_of(infectiousness: np.ndarray, times: np.ndarray) -> np.ndarray:
    """A case that is not infectious exposes nobody, even if its period never ends."""
    return infectiousness * np.where(infectiousness > 0, times, 0)


def _times_of(kind: Kind, isolate: Isolation | None) -> Spreading:
    """Whichever comes first ends the time: recovery, or the isolation of a detected case."""
    times, weights = kind.infectious.rule()
    if not (isolate and kind.detectable):
        return Spreading(times, weights)
    delays, chances = isolate.delay.rule()
    isolated_first = isolate.probability * np.outer(weights, chances) * (delays < times[:, None])
    recovered = np.maximum(weights - isolated_first.sum(axis=1), 0)
    return Spreading.of(np.append(times, delays), np.append(recovered, isolated_first.sum(axis=0)))


def exposures(disease: NaturalHistory) -> Spreading:
    mix = disease.mix
    if not mix.varies:
        return _times_of(mix.kinds[0], disease.isolate)
    factors, chances = (mix.infectiousness or Fixed(fixed=1)).rule()
    values, weights = [], []
    for kind in mix.kinds:
        times = _times_of(kind, disease.isolate)
        values.append(exposure_of(kind.infectiousness * factors[:, None], times.values).ravel())
        weights.append(kind.probability * np.outer(chances, times.weights).ravel())
    return Spreading.of(np.concatenate(values), np.concatenate(weights)).merged(step=1.5)


def susceptibilities(disease: NaturalHistory) -> Spreading:
    """A vaccine that is not leaky leaves some nodes with none, and the rest as they were."""
    leaky = [x for x in disease.vaccinated if x.leaky]
    values = np.array([0, *(1 - x.efficacy for x in leaky), 1], float)
    weights = np.array([disease.protected, *(x.share for x in leaky), 0])
    weights[-1] = 1 - weights.sum()
    return Spreading.of(values[weights > 1e-12], weights[weights > 1e-12])
