"""The final sizes of SIR and SEIR at every rate, from one search.

A half-edge transmits once τ exceeds its exponential number, over its weight and its source's
infectious period. So a node is infected once τ exceeds the highest such value on its best path, and
those infected at one rate are infected at every higher one. The search takes the rates in rising
order, and goes on from where the last one stopped. Times do not bear on a final size, so it keeps
none. Its random numbers are those of `static/first_passage.py`, and so are its results.
"""

from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import inline, kernel
from epimotif.kernels.machine import prefetch
from epimotif.kernels.random import Key, bits, exponential
from epimotif.simulators.coupled.levels import LEVEL, Levels, Scale, Simulator, level_of, scale_of
from epimotif.simulators.runs.mix import Mix, draw_infectiousness, draw_length, draw_type, mix_of
from epimotif.simulators.runs.start import Start, draw_start
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.periods import EXPONENTIAL
from epimotif.simulators.settings.transmission import relative_rates
from epimotif.structure.network import Network


class Contacts(NamedTuple):
    """The network, and the mean infectious period."""

    indptr: np.ndarray
    indices: np.ndarray
    period: float


class Detail(NamedTuple):
    """For any but plain SIR: 1 over each half-edge's weight, the cases, and any `step` of time."""

    delays: np.ndarray
    mix: Mix
    step: float


class Search(NamedTuple):
    """Each node's `best` level so far, the `cases` in order, and those `waiting` for a rate."""

    best: np.ndarray
    cases: np.ndarray
    waiting: np.ndarray


def prepare(network: Network, epidemic: Epidemic, rates: np.ndarray, start: Start) -> Simulator:
    nodes, law, scale = network.n_nodes, epidemic.time_infectious.law, scale_of(rates)
    contacts = Contacts(network.indptr.view(np.uint32), network.indices.view(np.uint32), law.scale)
    step = float(epidemic.step) if epidemic.kind.clock == "steps" else 0.0
    detail = None
    is_alike = not (epidemic.has_node_factors or epidemic.case_mix.varies)
    if law.kind != EXPONENTIAL or step or network.weights is not None or not is_alike:
        with np.errstate(divide="ignore", over="ignore"):
            detail = Detail(1 / relative_rates(network, epidemic), mix_of(epidemic), step)

    def simulate(keys: np.ndarray, levels: Levels) -> None:
        best = np.full(nodes, len(rates), LEVEL)
        search = Search(best, np.empty(nodes + 1, np.uint32), np.empty(nodes + 1, np.uint32))
        chosen, taken = np.empty(2 * nodes, np.int32), np.zeros(nodes, np.bool_)
        _runs(contacts, detail, scale, start, keys, search, chosen, taken, levels)

    return simulate


@inline
def _period(contacts: Contacts, detail: Detail | None, key: Key, node: int) -> float:
    """A case's infectious period, times its infectiousness."""
    counter = len(contacts.indices) + node
    if detail is None:
        return exponential(key, counter) * contacts.period
    case_type = draw_type(detail.mix, key, node)
    length = draw_length(detail.mix.kinds[case_type].infectious, key, counter)
    if detail.step:
        return np.ceil(length / detail.step * (1 - 1e-12)) * detail.step
    factor = draw_infectiousness(detail.mix, case_type, key, node)
    return length * factor if factor else 0.0  # the period may be endless


@inline
def _admit(search: Search, level: int, count: int, waiting: int) -> tuple[int, int]:
    """Make cases of the waiting nodes of this level. Return the cases, and those that wait on."""
    left = 0
    for i in range(waiting):
        node = search.waiting[i]
        search.cases[np.uint64(count)] = search.waiting[np.uint64(left)] = node
        count += search.best[node] == level
        left += search.best[node] > level
    return count, left


@inline
def _spread(
    contacts: Contacts,
    detail: Detail | None,
    scale: Scale,
    key: Key,
    search: Search,
    level: int,
    expanded: int,
    count: int,
    waiting: int,
) -> tuple[int, int]:
    """Follow the cases from `expanded` on, at one rate. Return the cases, and the waiting nodes."""
    indptr, indices, best, cases = contacts.indptr, contacts.indices, search.best, search.cases
    never = len(scale.rates) - 1
    while expanded < count:
        if expanded + 16 < count:
            prefetch(indptr, cases[expanded + 16])
            prefetch(indices, indptr[cases[expanded + 8]])
        node = cases[np.uint64(expanded)]
        expanded += 1
        per_period = 1 / _period(contacts, detail, key, node)
        for slot in range(indptr[node], indptr[node + 1]):
            least_rate = exponential(key, slot) * per_period
            if detail is not None:
                least_rate *= detail.delays[np.uint32(slot)]
            other = indices[np.uint32(slot)]
            before = int(best[other])
            after = min(before, max(level_of(scale, least_rate), level))
            best[other] = after
            # Written without branches, because the processor could not predict them.
            cases[np.uint64(count)] = search.waiting[np.uint64(waiting)] = other
            count += (after == level) & (before > level)
            waiting += (before == never) & (after < never)
    return count, waiting


@kernel
def _runs(
    contacts: Contacts,
    detail: Detail | None,
    scale: Scale,
    start: Start,
    keys: np.ndarray,
    search: Search,
    chosen: np.ndarray,
    taken: np.ndarray,
    levels: Levels,
) -> None:
    best, cases, never = search.best, search.cases, len(scale.rates) - 1
    for run in range(len(keys)):
        key = bits(keys[run], 0)
        index_cases, listed = draw_start(start, keys[run], taken, chosen)
        for i in range(listed):  # at level 0 no offer can move them, so the immune never are cases
            best[chosen[i]], cases[i] = 0, chosen[i]
        expanded, count, waiting = 0, index_cases, 0
        for level in range(never):
            if levels.stop[0]:
                return
            count, waiting = _admit(search, level, count, waiting)
            count, waiting = _spread(
                contacts, detail, scale, key, search, level, expanded, count, waiting
            )
            expanded = count
            levels.outcome[run, level] = count / len(best)
        for i in range(index_cases, listed):
            best[chosen[i]] = never
        for node in range(levels.of_nodes.shape[1]):
            levels.of_nodes[run, node] = best[node]
        for i in range(count):
            best[cases[i]] = never
        levels.done[0] += 1
