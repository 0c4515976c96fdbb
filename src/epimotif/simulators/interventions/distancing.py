"""Distancing: for a time, the rates of transmission are lower."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import inline
from epimotif.simulators.settings.interventions import Distancing
from epimotif.structure.network import Network


class Phases(NamedTuple):
    """An entry for each spell of distancing. `applies[phase, group_of[node]]` says to whom.

    `begun` is when each has started in the current run, and is infinite until that is known.
    """

    factors: np.ndarray
    starts: np.ndarray
    after_cases: np.ndarray
    ends: np.ndarray
    durations: np.ndarray
    applies: np.ndarray
    group_of: np.ndarray
    begun: np.ndarray


def phases(given: Sequence[Distancing], network: Network) -> Phases:
    by_group = any(x.group for x in given)
    group_of = network.grouping.codes if by_group else np.zeros(network.n_nodes, np.int32)
    applies = np.zeros((len(given), group_of.max() + 1), np.bool_)
    for row, phase in zip(applies, given, strict=True):
        if phase.group:
            row[group_of[network.grouping.members(phase.group)]] = True
        else:
            row[:] = True
    return Phases(
        factors=np.array([x.factor for x in given], float),
        starts=np.array([math.inf if x.after_cases else x.start or 0 for x in given], float),
        after_cases=np.array([min(x.after_cases or 0, 2**62) for x in given], np.int64),
        ends=np.array([x.end or math.inf for x in given], float),
        durations=np.array([x.duration or math.inf for x in given], float),
        applies=applies,
        group_of=group_of,
        begun=np.empty(len(given)),
    )


@inline
def note_cases(rule: Phases, cases: int, now: float) -> None:
    """Start the phases that wait for this many cases. With 0, make ready for a new run."""
    for phase in range(len(rule.factors)):
        if cases == 0:
            rule.begun[phase] = rule.starts[phase]
        elif cases == rule.after_cases[phase]:
            rule.begun[phase] = now


@inline
def reduction(rule: Phases, a: int, b: int, now: float) -> tuple[float, float]:
    """The factor on an edge's rate, and the time until which that is sure to be 0."""
    factor, closed_until = 1.0, now
    for phase in range(len(rule.factors)):
        end = min(rule.ends[phase], rule.begun[phase] + rule.durations[phase])
        touches = rule.applies[phase, rule.group_of[a]] or rule.applies[phase, rule.group_of[b]]
        if touches and rule.begun[phase] <= now < end:
            factor *= rule.factors[phase]
            if rule.factors[phase] == 0:
                closed_until = max(closed_until, end)
    return factor, closed_until
