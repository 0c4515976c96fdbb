"""How long to watch an epidemic, judged from a few pilot runs."""

import copy
import math

import numpy as np

from epimotif.base.intervals import is_major
from epimotif.simulators.ensemble import Ensemble
from epimotif.simulators.running import run_epidemic
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.structure.network import Network

_PILOT_WORK = 10**6  # nodes and edges, summed over the pilot's runs
_MAJOR_RUNS, _MOST_RUNS = 3, 300
_OVER = 0.99  # an epidemic is over once this share of its cases has recovered
_MARGIN = 1.1  # for networks on which it is slower
_ROUND = np.array([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])


def _time_to_end(pilot: Ensemble) -> float:
    """Infinite if the pilot was too short to tell."""
    ongoing = pilot.infected + (pilot.exposed if pilot.exposed.size else 0)
    beyond = pilot.unfinished - ongoing[:, -1]  # infected after the last time
    left = pilot.susceptible - pilot.susceptible[:, -1:] + beyond[:, None]
    if pilot.epidemic.gamma:  # or else no one recovers
        left += ongoing
    is_over = left.mean(axis=0) <= (1 - _OVER) * pilot.final_size.mean() * pilot.nodes
    return min(pilot.t[is_over], default=math.inf)


def _time_to_settle(pilot: Ensemble, cycle: float) -> float:
    """Long enough for the second half, which gives the endemic level, to follow the rise."""
    prevalence = pilot.infected.mean(axis=0) / pilot.nodes
    rise = pilot.t[np.argmax(prevalence >= 0.9 * pilot.endemic_level.mean())]
    if not (last := pilot.epidemic.last_change):
        return max(4 * rise, 10 * cycle)
    # After the last intervention, prevalence must go nine tenths of the way to its new level.
    gaps = np.abs(prevalence - pilot.endemic_level.mean())[pilot.t >= last]
    move = pilot.t[np.argmax(gaps <= 0.1 * gaps[0])]
    return max(4 * rise, 2 * (last + max(2 * move, 5 * cycle)))


def _time_to_watch(
    network: Network, epidemic: Epidemic, tau: float, rng: np.random.Generator
) -> float:
    means = [period.mean for period in epidemic.periods.values() if period.mean < math.inf]
    cycle = sum(means) or 1 / (tau or 1)
    runs = min(max(_PILOT_WORK // (network.n_nodes + network.n_edges), 3), 100)
    plain = {"curves": True, "points": 1001}

    def took_off(pilot: Ensemble) -> int:
        return is_major(pilot.outcome, pilot.nodes, epidemic.kind.is_recurrent).sum()

    lead = 4 * epidemic.last_change if epidemic.kind.is_recurrent else 0
    for horizon in lead + 40 * cycle * 4.0 ** np.arange(5):
        longer = epidemic.of_every_run().model_copy(update=plain | {"t_max": horizon})
        pilot = run_epidemic(network, longer, tau, range(runs), copy.deepcopy(rng))
        while took_off(pilot) < _MAJOR_RUNS and runs < _MOST_RUNS:  # minor ones cost little
            runs *= 3
            pilot = run_epidemic(network, longer, tau, range(runs), copy.deepcopy(rng))
        if epidemic.kind.is_recurrent:
            return _time_to_settle(pilot, cycle)
        if (end := _time_to_end(pilot)) < math.inf:
            return _MARGIN * end or cycle
    return horizon


def _rounded_up(time: float) -> float:
    power = 10.0 ** math.floor(math.log10(time))
    return float(f"{power * _ROUND[np.searchsorted(_ROUND, time / power - 1e-9)]:.3g}")


def horizon(network: Network, epidemic: Epidemic, rng: np.random.Generator) -> float:
    """A round time that is long enough at every τ."""
    return _rounded_up(max(_time_to_watch(network, epidemic, tau, rng) for tau in epidemic.tau))
