"""Random periods and counts, each a pure function of a key and a counter."""

import math

import numpy as np

from epimotif.kernels.jit import helper, inline
from epimotif.kernels.random import Key, bits, exponential, uniform
from epimotif.simulators.settings.periods import EXPONENTIAL, FIXED, GAMMA, LOGNORMAL, Law


@inline
def _normal(key: Key) -> float:
    """By rejection from the exponential, which needs no logarithm."""
    draws = 0
    while True:
        x = exponential(key, draws + 1)
        if 2 * exponential(key, draws + 2) > (x - 1) ** 2:
            return x * (1.0 - 2.0 * np.int64(key & np.uint64(1)))
        draws += 2


@helper
def standard_gamma(key: Key, shape: float) -> float:
    """Marsaglia and Tsang (2000). A shape below 1 is raised by 1, and the result scaled back."""
    d = shape - 1 / 3 + (shape < 1)
    c, draws = 1 / math.sqrt(9 * d), 0
    while True:
        x, u = _normal(bits(key, draws + 1)), uniform(key, draws + 2)
        v = (1 + c * x) ** 3
        if v > 0 and (u < 1 - 0.0331 * x**4 or math.log(u) < x * x / 2 + d * (1 - v + math.log(v))):
            return d * v * (math.exp(-exponential(key, 0) / shape) if shape < 1 else 1.0)
        draws += 2


@inline
def draw_period(law: Law, key: Key, counter: int) -> float:
    return law.scale if law.kind == FIXED else _random_period(law, key, counter)


@helper
def _random_period(law: Law, key: Key, counter: int) -> float:
    if law.kind == EXPONENTIAL:
        return exponential(key, counter) * law.scale
    if law.kind == GAMMA:
        return standard_gamma(bits(key, counter), law.shape) * law.scale
    if law.kind == LOGNORMAL:
        return math.exp(_normal(bits(key, counter)) * law.shape) * law.scale
    return exponential(key, counter) ** (1 / law.shape) * law.scale


@helper
def poisson_count(key: Key, mean: float) -> int:
    """The events of a unit-rate process within the time `mean`."""
    count = 0
    while mean > 200:
        # So many events fit in the time, but for a chance that no double can tell from 0.
        leap = int(mean - 10 * math.sqrt(mean))
        mean -= standard_gamma(bits(key, count), float(leap))
        count += leap
    while True:
        mean -= exponential(key, count)
        if mean <= 0:
            return count
        count += 1
