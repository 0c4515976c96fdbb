"""Drawing a case's type and its infectiousness. Every kernel that has them draws alike."""

import math
from typing import Any, NamedTuple

import numpy as np

from epimotif.kernels.jit import inline
from epimotif.kernels.random import Key, uniform
from epimotif.simulators.runs.streams import CASE_TYPE, INFECTIOUSNESS, stream
from epimotif.simulators.runs.variates import draw_period
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.periods import FIXED, Law, Period

_LAW = np.dtype([("kind", int), ("scale", float), ("shape", float)])
_KIND = np.dtype(
    [
        ("up_to", float),  # the chance of this type or an earlier one
        ("infectiousness", float),
        ("latent", _LAW),
        ("infectious", _LAW),
        ("immune", _LAW),
        ("detectable", np.bool_),
    ],
    align=True,
)
_NO_TIME, _FOR_EVER = Law(FIXED, 0.0), Law(FIXED, math.inf)


class Mix(NamedTuple):
    """A record for each type of case, and the law of a further factor on its infectiousness."""

    kinds: Any
    infectiousness: Law
    varies: bool


def mix_of(epidemic: Epidemic, unit: float = 1) -> Mix:
    """Periods are in this `unit` of time."""

    def law(period: Period | None, otherwise: Law) -> Law:
        return period.law._replace(scale=period.law.scale / unit) if period else otherwise

    given = epidemic.case_mix
    lasting = _FOR_EVER if "R" in epidemic.kind.stages else _NO_TIME
    chances = np.cumsum([kind.probability for kind in given.kinds])
    rows = [
        (
            up_to,
            kind.infectiousness,
            law(kind.latent, _NO_TIME),
            law(kind.infectious, _FOR_EVER),
            law(kind.immune, lasting),
            kind.detectable,
        )
        for kind, up_to in zip(given.kinds, chances / chances[-1], strict=True)
    ]
    factor = given.infectiousness.law if given.infectiousness else Law(FIXED, 1.0)
    return Mix(np.array(rows, _KIND).view(np.recarray), factor, given.varies)


@inline
def draw_type(mix: Mix, key: Key, node: int) -> int:
    """Its place among the `kinds`."""
    place = 0
    if len(mix.kinds) > 1:
        ticket = uniform(stream(key, CASE_TYPE), node)
        for earlier in range(len(mix.kinds) - 1):
            place += ticket > mix.kinds[earlier].up_to
    return place


@inline
def draw_infectiousness(mix: Mix, case_type: int, key: Key, node: int) -> float:
    if not mix.varies:
        return 1.0
    drawn = draw_period(mix.infectiousness, stream(key, INFECTIOUSNESS), node)
    return drawn * mix.kinds[case_type].infectiousness


@inline
def draw_length(law: Any, key: Key, counter: int) -> float:
    """Of one of the periods in a record of `kinds`."""
    return draw_period(Law(law.kind, law.scale, law.shape), key, counter)
