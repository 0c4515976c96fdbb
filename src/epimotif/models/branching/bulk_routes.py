"""Compiled loops over a sample of outbreaks in many subgraphs.

Arrays have a row for each sample, and a column for each slot or directed edge. A set of a
subgraph's nodes is a whole number, with a bit for each.
"""

import numpy as np

from epimotif.kernels.jit import inline, kernel
from epimotif.kernels.machine import count_bits
from epimotif.models.branching.pooling import Bulk

_ONE = np.uint64(1)


@inline
def _lowest(nodes: np.uint64) -> int:
    return count_bits((nodes - _ONE) & ~nodes)


@kernel
def linked_sets(
    bulk: Bulk, fires: np.ndarray, is_open: np.ndarray, backward: bool
) -> tuple[np.ndarray, np.ndarray]:
    """For each slot, the open nodes that it would infect along an edge, and by any route.

    `backward`, they are those that would infect it. Routes are closed by Warshall's method.
    """
    bounds, starts, targets = bulk.bounds, bulk.starts, bulk.targets
    direct = np.zeros(is_open.shape, np.uint64)
    reach = np.empty(is_open.shape, np.uint64)
    for sample in range(len(is_open)):
        own, every = direct[sample], reach[sample]
        for subgraph in range(len(bounds) - 1):
            first, last = bounds[subgraph], bounds[subgraph + 1]
            for source in range(first, last):
                for edge in range(starts[source], starts[source + 1]):
                    near, far = (targets[edge], source) if backward else (source, targets[edge])
                    links = fires[sample, edge] & is_open[sample, far]
                    own[near] |= np.uint64(links) << np.uint64(far - first)
            for slot in range(first, last):
                every[slot] = own[slot]
            for via in range(first, last):
                onward = every[via]
                for slot in range(first, last):
                    every[slot] |= onward * (every[slot] >> np.uint64(via - first) & _ONE)
            for slot in range(first, last):
                every[slot] &= ~(_ONE << np.uint64(slot - first))
    return direct, reach


@kernel
def count_by_pool(bulk: Bulk, sets: np.ndarray, pools: int) -> np.ndarray:
    """Entry (p, q): the nodes of pool q in the sets of the slots of pool p."""
    counts = np.zeros((pools, pools))
    for sample in range(len(sets)):
        for subgraph in range(len(bulk.bounds) - 1):
            first = bulk.bounds[subgraph]
            for slot in range(first, bulk.bounds[subgraph + 1]):
                nodes = sets[sample, slot]
                while nodes:
                    counts[bulk.pool_of[slot], bulk.pool_of[first + _lowest(nodes)]] += 1
                    nodes &= nodes - _ONE
    return counts


@kernel
def members(firsts: np.ndarray, sets: np.ndarray, count: int) -> np.ndarray:
    """The `count` slots in all these sets, in order. Each set's subgraph starts at its `firsts`."""
    slots, found = np.empty(count, np.int32), 0
    for row in range(len(sets)):
        nodes = sets[row]
        while nodes:
            slots[found] = firsts[row] + _lowest(nodes)
            found += 1
            nodes &= nodes - _ONE
    return slots


@kernel
def shortest_delays(
    bulk: Bulk, waits: np.ndarray, latent: np.ndarray, sources: np.ndarray, count: int
) -> np.ndarray:
    """From each of a slot's `sources` becoming infectious to its infection, by Floyd's method.

    `waits` is infinite on an edge that does not fire, and so is `latent` at an immune node.
    """
    bounds, starts, targets = bulk.bounds, bulk.starts, bulk.targets
    table, delays, found = np.empty((64, 64), np.float32), np.empty(count, np.float32), 0
    for sample in range(len(sources)):
        for subgraph in range(len(bounds) - 1):
            first, size = bounds[subgraph], bounds[subgraph + 1] - bounds[subgraph]
            for a in range(size):
                for b in range(size):
                    table[a, b] = np.inf
                for edge in range(starts[first + a], starts[first + a + 1]):
                    table[a, targets[edge] - first] = waits[sample, edge]
            for via in range(size):
                for a in range(size):
                    ready = table[a, via] + latent[sample, first + via]
                    if ready < np.inf:
                        for b in range(size):
                            table[a, b] = min(table[a, b], ready + table[via, b])
            for b in range(size):
                nodes = sources[sample, first + b]
                while nodes:
                    delays[found] = table[_lowest(nodes), b]
                    found += 1
                    nodes &= nodes - _ONE
    return delays


@kernel
def direct_hits(
    bulk: Bulk, kind_of_edge: np.ndarray, chances: np.ndarray, leads_on: np.ndarray
) -> np.ndarray:
    """Summed over each pool's slots: the chance that an edge transmits to a node that leads on."""
    totals, hits = np.zeros((len(leads_on), chances.shape[1])), np.empty(chances.shape[1])
    for slot in range(len(bulk.pool_of)):
        for column in range(len(hits)):
            hits[column] = 0
        for edge in range(bulk.starts[slot], bulk.starts[slot + 1]):
            onward, kind = leads_on[bulk.pool_of[bulk.targets[edge]]], kind_of_edge[edge]
            for column in range(len(hits)):
                hits[column] += (1 - hits[column]) * chances[kind, column] * onward
        for column in range(len(hits)):
            totals[bulk.pool_of[slot], column] += hits[column]
    return totals
