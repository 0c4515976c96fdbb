"""Making the coupled runs of an epidemic, and an ensemble of them for each rate."""

from importlib import import_module
from typing import NamedTuple

import numpy as np

from epimotif.base.validation import Seed
from epimotif.simulators.choice import coupled_kernel_for
from epimotif.simulators.coupled.levels import LEVEL, Levels, Simulator
from epimotif.simulators.ensemble import Ensemble
from epimotif.simulators.running import MOST_GROUPS, check_size, keys_of
from epimotif.simulators.runs.start import starting_state
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.threads import in_threads, shares_of
from epimotif.structure.grouping import Grouping
from epimotif.structure.network import Network

_MOST_LEVELS = 2**22  # of nodes, that are held at once


class ByNode(NamedTuple):
    """Each has a row for each rate.

    `first_infections` counts the runs in which that is a node's level. By group, `squares` sums the
    squares of the runs' cases, and `run_groups` keeps each run's cases if they are to be paired.
    """

    first_infections: np.ndarray
    squares: np.ndarray
    run_groups: np.ndarray

    def add(self, run: int, levels: np.ndarray, grouping: Grouping | None) -> None:
        rates = len(self.first_infections)
        cases = np.flatnonzero(levels < rates)
        self.first_infections[levels[cases], cases] += 1
        if grouping:
            groups = len(grouping.names)
            cells = levels[cases].astype(int) * groups + grouping.codes[cases]
            by_group = (
                np.bincount(cells, minlength=rates * groups).reshape(rates, -1).cumsum(axis=0)
            )
            self.squares[:] += by_group**2
            if self.run_groups.size:
                self.run_groups[:, run] = by_group


def _simulate(
    simulator: Simulator, keys: np.ndarray, rates: int, nodes: int, threads: int, events: float
) -> Levels:
    """With the levels of so many `nodes`, which is all or none."""
    outcome, of_nodes = np.zeros((len(keys), rates)), np.empty((len(keys), nodes), LEVEL)
    shares = [
        (keys[part], Levels(outcome[part], of_nodes[part], np.zeros(1), np.zeros(1, np.bool_)))
        for part in shares_of(len(keys), threads)
    ]
    in_threads(simulator, shares, events)
    return shares[0][1]._replace(outcome=outcome, of_nodes=of_nodes)


def run_coupled(
    network: Network, epidemic: Epidemic, runs: range, rng: Seed, *, by_node: bool = False
) -> list[Ensemble]:
    """An ensemble for each of its τ, in their order. Only `by_node` do they have risks and groups.

    Run i is the same whichever others are asked for.
    """
    module = coupled_kernel_for(epidemic, timed=network.timeline is not None)
    count, rates = len(runs), np.unique(epidemic.tau)
    events = check_size(network, epidemic, rates[-1], count)
    keys, start = keys_of(runs, rng), starting_state(network, epidemic)
    simulator = import_module(module).prepare(network, epidemic, rates, start)

    nodes = network.n_nodes if by_node else 0
    grouping = network.grouping if by_node and network.groups is not None else None
    groups = len(grouping.names) if grouping else 0
    paired_groups = groups if epidemic.paired and groups <= MOST_GROUPS else 0
    sums = ByNode(
        first_infections=np.zeros((len(rates), nodes), np.int32),
        squares=np.zeros((len(rates), groups)),
        run_groups=np.zeros((len(rates), count, paired_groups), np.int32),
    )
    outcome = np.empty((len(rates), count))
    at_once = max(_MOST_LEVELS // nodes, epidemic.threads) if by_node else count
    for first in range(0, count, at_once):
        some = keys[first : first + at_once]
        levels = _simulate(simulator, some, len(rates), nodes, epidemic.threads, events)
        outcome[:, first : first + at_once] = levels.outcome.T
        if by_node:
            for run, of_nodes in enumerate(levels.of_nodes, first):
                sums.add(run, of_nodes, grouping)

    infections, no_curve = sums.first_infections.cumsum(axis=0), np.empty((count, 0), np.int32)
    return [
        Ensemble(
            epidemic=epidemic,
            nodes=network.n_nodes,
            t=np.empty(0),
            susceptible=no_curve,
            infected=no_curve,
            exposed=no_curve,
            outcome=outcome[level],
            kept=np.ones(count, np.bool_),
            shift=np.zeros(count),
            tau=tau,
            labels=network.names,
            infections=infections[level],
            log=np.empty((0, 6)),
            index_cases=start.index_cases,
            grouping=grouping,
            group_squares=sums.squares[level],
            run_groups=sums.run_groups[level],
        )
        for tau, level in zip(epidemic.tau, np.searchsorted(rates, epidemic.tau), strict=True)
    ]
