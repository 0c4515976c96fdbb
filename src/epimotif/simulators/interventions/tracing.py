"""Tracing: the contacts of a detected case go into quarantine."""

from typing import NamedTuple

import numpy as np

from epimotif.base.validation import NonNegative, Positive, Probability, Spec
from epimotif.kernels.jit import inline
from epimotif.kernels.random import Key, uniform
from epimotif.simulators.periods import AT_ONCE, Delay, Fixed, Law
from epimotif.simulators.variates import draw_period

_LOOKBACK = 7.0


class Tracing(Spec):
    """Each neighbour is traced with `probability`; on timed contacts, if met within `lookback`.

    After `delay` it neither infects nor is infected for `quarantine`, which starts again if it is
    traced again. Only cases that are detected from `start` on are traced.
    """

    probability: Probability = 1
    delay: Delay = AT_ONCE
    quarantine: Delay = Fixed.model_construct(fixed=14.0)
    lookback: Positive | None = None
    start: NonNegative = 0

    @property
    def acts(self) -> bool:
        return self.probability > 0 and self.quarantine.mean > 0

    def __str__(self) -> str:
        traced = f"{100 * self.probability:g}% of their contacts are traced"
        traced += f" from t = {self.start:g}" * bool(self.start)
        return f"{traced}, {self.delay.as_delay()}, into a quarantine of {self.quarantine.mean:g}"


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
    wait, delay = (
        (given.delay, AT_ONCE) if isinstance(given.delay, Fixed) else (AT_ONCE, given.delay)
    )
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
