"""Tracing: the contacts of a detected case go into quarantine."""

from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import inline
from epimotif.kernels.random import Key, uniform
from epimotif.simulators.runs.variates import draw_period
from epimotif.simulators.settings.interventions import Tracing
from epimotif.simulators.settings.periods import AT_ONCE, Fixed, Law, Period

_LOOKBACK = 7.0


class Following(NamedTuple):
    """A fixed delay is a `wait`, which all of a case's contacts share, so it takes one event."""

    probability: float
    wait: float
    delay: Law
    quarantine: Law
    lookback: float
    start: float


def following(given: Tracing | None) -> Following:
    given = given or Tracing(probability=0)
    wait: Period = AT_ONCE
    delay: Period = AT_ONCE
    if isinstance(given.delay, Fixed):
        wait = given.delay
    else:
        delay = given.delay
    return Following(
        probability=float(given.probability),
        wait=float(wait.mean),
        delay=delay.law,
        quarantine=given.quarantine.law,
        lookback=float(given.lookback or _LOOKBACK),
        start=float(given.start),
    )


@inline
def time_to_trace(rule: Following, key: Key, slot: int) -> float:
    """From the end of the wait to a neighbour's quarantine; infinite if that is never traced."""
    if uniform(key, 2 * slot) > rule.probability:
        return np.inf
    return draw_period(rule.delay, key, 2 * slot + 1)
