"""A number with its Monte Carlo uncertainty, carried through arithmetic as bootstrap draws."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epimotif.base.intervals import student

RESAMPLES = 400


def resampling_weights(units: int) -> np.ndarray:
    """How often each unit occurs in the sample itself (row 0) and in each bootstrap resample.

    Every sample of one size is resampled alike. That keeps the pairing between results that come
    from the same replicates, and does no harm to results that are independent.
    """
    draws = np.random.default_rng(units).multinomial(units, np.full(units, 1 / units), RESAMPLES)
    return np.vstack([np.ones(units), draws])


def standard_error(draws: np.ndarray, units: float) -> Any:
    """From the resamples along the first axis. One unit says nothing of the spread."""
    if units < 2:
        return np.full(draws.shape[1:], np.nan)[()]
    return (draws - draws[0]).std(axis=0, ddof=1) / math.sqrt(1 - 1 / units)


def margin(draws: np.ndarray, units: float, level: float) -> Any:
    """Half the width of a Student interval."""
    return student(units, level) * standard_error(draws, units)


@dataclass(frozen=True)
class Estimate:
    """`values[0]` is the estimate and the rest are its resamples, from `units` independent units.

    The draws of two estimates from one ensemble pair up, so their difference has the right error.
    """

    values: np.ndarray
    units: float

    @classmethod
    def exact(cls, value: float) -> "Estimate":
        return cls(np.full(RESAMPLES + 1, float(value)), math.inf)

    @classmethod
    def of_mean(cls, sample: ArrayLike) -> "Estimate":
        values = np.asarray(sample, float)
        return cls(resampling_weights(len(values)) @ values / len(values), len(values))

    @property
    def value(self) -> float:
        return float(self.values[0])

    @property
    def error(self) -> float:
        return float(standard_error(self.values[1:], self.units))

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        half = float(margin(self.values[1:], self.units, level))
        return self.value - half, self.value + half

    def __add__(self, other: "Estimate | float") -> "Estimate":
        return combine(operator.add, self, other)

    def __sub__(self, other: "Estimate | float") -> "Estimate":
        return combine(operator.sub, self, other)

    def __mul__(self, other: "Estimate | float") -> "Estimate":
        return combine(operator.mul, self, other)

    def __truediv__(self, other: "Estimate | float") -> "Estimate":
        return combine(operator.truediv, self, other)

    def __abs__(self) -> "Estimate":
        return combine(np.abs, self)


def combine(function: Callable[..., Any], *terms: Estimate | float) -> Estimate:
    """A function of estimates, applied to all their draws at once."""
    parts = [term if isinstance(term, Estimate) else Estimate.exact(term) for term in terms]
    with np.errstate(divide="ignore", invalid="ignore"):
        values = function(*(part.values for part in parts))
    return Estimate(values, min(part.units for part in parts))


def smallest(*terms: Estimate) -> Estimate:
    return combine(lambda *values: np.min(values, axis=0), *terms)


def largest(*terms: Estimate) -> Estimate:
    return combine(lambda *values: np.max(values, axis=0), *terms)


def average(*terms: Estimate) -> Estimate:
    return combine(lambda *values: np.mean(values, axis=0), *terms)


def slope(x: np.ndarray, y: list[Estimate]) -> Estimate:
    """The least-squares slope of the estimates `y` against exact `x`."""
    centred = x - np.mean(x)
    return combine(lambda *values: centred @ np.array(values) / (centred @ centred), *y)
