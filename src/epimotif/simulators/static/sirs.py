"""Exact SIS and SIRS epidemics on a static network, with any periods, weights and immunity.

A node that is not susceptible has one entry in a heap: its next contact, or else the end of its
stage. An infectious node makes contacts at a constant rate, and each goes to one neighbour.
"""

from typing import NamedTuple

import numpy as np

from epimotif.kernels.heap import Heap, drop_first, push, replace_first
from epimotif.kernels.jit import helper, inline, kernel
from epimotif.kernels.random import Key, bits, exponential, uniform
from epimotif.simulators.runs.start import Start, draw_start
from epimotif.simulators.runs.tally import (
    Progress,
    Simulator,
    Tally,
    Window,
    close_recurrent_run,
    note_case,
    note_groups,
    note_prevalence,
    window_of,
    with_enough_room,
)
from epimotif.simulators.runs.variates import draw_period
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.periods import FIXED, Law
from epimotif.simulators.settings.transmission import relative_rates
from epimotif.structure.network import Network

_SUSCEPTIBLE, _INFECTED, _IMMUNE = range(3)


class Rates(NamedTuple):
    """`running` sums a node's rates to its neighbours, up to each of its slots."""

    indptr: np.ndarray
    indices: np.ndarray
    running: np.ndarray
    infectious: Law
    immune: Law
    has_immune_stage: bool


class Nodes(NamedTuple):
    """Each node's status and when its infection ends; who has been reached, and a list of them."""

    status: np.ndarray
    recovery: np.ndarray
    seen: np.ndarray
    reached: np.ndarray


def prepare(network: Network, epidemic: Epidemic, tau: float, start: Start) -> Simulator:
    running = tau * relative_rates(network, epidemic)
    _accumulate(network.indptr, running)
    waning = epidemic.immune_period
    rates = Rates(
        network.indptr,
        network.indices,
        running,
        epidemic.time_infectious.law,
        waning.law if waning else Law(FIXED, np.inf),
        has_immune_stage=waning is not None,
    )
    size = network.n_nodes
    window = window_of(epidemic, size)

    def simulate(keys: np.ndarray, tally: Tally) -> np.ndarray:
        def attempt(done: Progress, log: np.ndarray, _factor: int) -> Progress:
            flags = np.zeros(size, np.uint8), np.empty(size), np.zeros(size, np.bool_)
            nodes = Nodes(*flags, np.empty(size + 1, np.int32))
            heap = Heap(np.empty(size + 1), np.empty(size + 1, np.int32))
            return _runs(rates, start, window, keys, done, nodes, heap, tally, log)

        return with_enough_room(attempt, epidemic, tally)

    return simulate


@kernel
def _accumulate(indptr: np.ndarray, rates: np.ndarray) -> None:
    for node in range(len(indptr) - 1):
        for slot in range(indptr[node] + 1, indptr[node + 1]):
            rates[slot] += rates[slot - 1]


@inline
def _next_event(rates: Rates, nodes: Nodes, node: int, now: float, key: Key) -> float:
    """An infectious node's next contact, or its recovery if that comes first."""
    first, end = rates.indptr[node], rates.indptr[node + 1]
    if first == end:
        return nodes.recovery[node]
    return min(now + exponential(key, 0) / rates.running[end - 1], nodes.recovery[node])


@inline
def _contacted(rates: Rates, node: int, key: Key) -> int:
    low, high = rates.indptr[node], rates.indptr[node + 1] - 1
    ticket = uniform(key, 1) * rates.running[high]
    while low < high:
        middle = low + (high - low) // 2
        low, high = (middle + 1, high) if rates.running[middle] < ticket else (low, middle)
    return rates.indices[low]


@helper
def _infect(
    rates: Rates, nodes: Nodes, heap: Heap, size: int, node: int, now: float, key: Key
) -> None:
    nodes.status[node], nodes.seen[node] = _INFECTED, True
    nodes.recovery[node] = now + draw_period(rates.infectious, key, 1)
    push(heap, size, _next_event(rates, nodes, node, now, key), node)


@kernel
def _runs(
    rates: Rates,
    start: Start,
    window: Window,
    keys: np.ndarray,
    done: Progress,
    nodes: Nodes,
    heap: Heap,
    tally: Tally,
    log: np.ndarray,
) -> Progress:
    """Make the runs that are not yet done, until a buffer is full."""
    logged = done.rows
    chosen, curve = np.empty(2 * len(nodes.seen), np.int32), np.empty(len(window.times), np.int32)
    for run in range(done.runs, len(keys)):
        # The heap holds everyone who is not susceptible; the immune of SIS wait there for ever.
        infected, size = draw_start(start, keys[run], nodes.seen, chosen)
        reached = infected
        stream, draws, row = bits(keys[run], 0), size, logged + infected
        for i in range(size):
            node = np.int64(chosen[i])
            if i < infected:
                _infect(rates, nodes, heap, i, node, 0.0, bits(stream, i))
                note_case(log, logged + i, run, node, -1, 0.0, nodes.recovery[node])
                nodes.reached[i] = node
            else:
                nodes.status[node] = _IMMUNE
                push(heap, i, draw_period(rates.immune, stream, i), node)
        tally.peak[run], tally.peak_time[run] = infected, 0.0
        for point in range(len(curve)):
            # The margin counts an event that falls on a grid time, as a fixed period's end may.
            until = window.times[point] * (1 + 1e-12)
            while size and heap.times[0] <= until:
                if tally.stop[0] or 0 < len(log) < row:
                    return Progress(run, logged, True)
                now, node, key = heap.times[0], np.int64(heap.events[0]), bits(stream, draws)
                draws += 1
                was_infected = nodes.status[node] == _INFECTED
                if was_infected and now < nodes.recovery[node]:
                    replace_first(heap, size, _next_event(rates, nodes, node, now, key), node)
                    other = np.int64(_contacted(rates, node, key))
                    if nodes.status[other] == _SUSCEPTIBLE:
                        nodes.reached[reached] = other
                        reached += not nodes.seen[other]
                        _infect(rates, nodes, heap, size, other, now, bits(key, 2))
                        note_case(log, row, run, other, node, now, nodes.recovery[other])
                        size, infected, row = size + 1, infected + 1, row + 1
                        note_prevalence(tally, run, infected, now)
                    continue
                infected -= was_infected
                if was_infected and rates.has_immune_stage:
                    nodes.status[node] = _IMMUNE
                    replace_first(heap, size, now + draw_period(rates.immune, key, 0), node)
                else:
                    nodes.status[node] = _SUSCEPTIBLE
                    size = drop_first(heap, size)
            curve[point], tally.done[0] = infected, run + point / len(curve)
            if tally.susceptible.shape[1]:
                tally.susceptible[run, point] = len(nodes.seen) - size
                tally.so_far[run, point] = row - logged
        if 0 < len(log) < row:
            return Progress(run, logged, True)
        close_recurrent_run(tally, run, window, curve, len(nodes.seen))
        logged = row if len(log) and tally.kept[run] else logged
        for node in heap.events[:size]:
            nodes.status[node] = _SUSCEPTIBLE
        note_groups(tally, run, nodes.reached[:reached])
        for node in nodes.reached[:reached]:
            nodes.seen[node] = False
            tally.infections[node] += tally.kept[run]
    return Progress(len(keys), logged, False)
