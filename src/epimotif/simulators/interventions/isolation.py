"""Isolation: a case that is detected makes no contact until it recovers."""

from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import inline
from epimotif.kernels.random import Key, uniform
from epimotif.simulators.runs.variates import draw_period
from epimotif.simulators.settings.interventions import Isolation
from epimotif.simulators.settings.periods import Law


class Detecting(NamedTuple):
    probability: float
    delay: Law


def detecting(given: Isolation | None) -> Detecting:
    given = given or Isolation(probability=0)
    return Detecting(float(given.probability), given.delay.law)


@inline
def time_to_detect(rule: Detecting, key: Key, node: int) -> float:
    """From becoming infectious. It is infinite for a case that would never be detected."""
    if rule.probability == 0 or uniform(key, 2 * node) > rule.probability:
        return np.inf
    return draw_period(rule.delay, key, 2 * node + 1)
