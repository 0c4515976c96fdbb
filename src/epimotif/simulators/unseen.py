"""What the settings of two epidemics say about the pairs of runs that have not come up.

The largest difference in a pair is a whole outbreak, where one run dies out at once and the other
takes off. An interval must allow for that, but only as far as it can happen: from one index case
it is common, and from ten it may be one run in a million.
"""

import math
from typing import Any

import numpy as np

from epimotif.base.intervals import unseen_share
from epimotif.simulators.settings.epidemic import Epidemic

# These choose what is recorded of a run, or are another way to write a rate or a period.
_NOT_OF_THE_COURSE = {
    *("runs", "paired", "curves", "events", "outbreak", "align", "t_min", "points"),
    *("r0", "gamma", "infectious_period", "initial_infected", "initial_fraction"),
}
_CHANCES = np.linspace(0, 1, 201)


def course(epidemic: Epidemic, tau: float, nodes: int) -> dict[str, Any]:
    """The settings that steer a run. Paired runs cannot differ where these are equal."""
    settings = epidemic.in_effect(nodes).model_dump(exclude=_NOT_OF_THE_COURSE)
    if not epidemic.kind.is_recurrent:  # such a run is followed to its end
        del settings["t_max"]
    return settings | {
        "tau": tau,
        "infectious_period": epidemic.time_infectious.model_dump(),
        "index_cases": epidemic.initial_fraction or epidemic.index_cases,
    }


def _chance_of_take_off(epidemic: Epidemic, size: float, nodes: int) -> float:
    """From one index case, in a well-mixed population whose outbreaks have this size.

    The size gives R, by 1 - size = exp(-R size). A case that is infectious for a time T starts an
    outbreak with the chance P = 1 - E[exp(-R P T / E[T])], where T counts times its infectiousness.
    To err on the low side, a case that is ever isolated counts as infecting nobody.
    """
    period = epidemic.time_infectious
    at_large = 1 - epidemic.isolate.probability if epidemic.isolate else 1
    if size <= 0 or at_large == 0 or nodes < 2 or math.isinf(period.mean):
        return 0.0
    size = min(size, 1 - 1 / nodes)
    reproduction = -math.log1p(-size) / size
    mix = epidemic.case_mix
    exposure = sum(x.probability * x.infectiousness * x.infectious.mean for x in mix.kinds)
    if mix.infectiousness:
        exposure *= mix.infectiousness.mean
    if not exposure:
        return 0.0
    rates = reproduction * _CHANCES / (at_large * exposure)
    is_reached = at_large * mix.transmissibility(rates) >= _CHANCES
    return float(_CHANCES[is_reached].max(initial=0))


def weight_of_dying_out(
    epidemic: Epidemic, size: float, nodes: int, runs: int, is_timed: bool
) -> float:
    """The share, from 0 to 1, of the kinds of run too rare to be seen that may die out at once.

    `size` is the mean outcome of the `runs`.
    """
    if epidemic.outbreak or epidemic.align:  # such runs have been dropped
        return 0.0
    epidemic, index_cases = epidemic.in_effect(nodes), epidemic.index_count(nodes)
    # Distancing that ends can stop some outbreaks, and leave no mark on the size of the others.
    if any(phase.end or phase.duration for phase in epidemic.distance):
        return 1.0
    # Chosen index cases may have few contacts, and on timed contacts all may start in a lull.
    is_chosen = not isinstance(epidemic.initial_infected, int | None)
    if (is_chosen or is_timed or epidemic.node_infectiousness) and epidemic.may_die_out(
        index_cases
    ):
        return 1.0
    all_die_out = (1 - _chance_of_take_off(epidemic, size, nodes)) ** index_cases
    return min(all_die_out / unseen_share(runs, 0.95), 1.0)
