"""Joining hyperstubs at random into copies of a subgraph, keeping the graph simple."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epimotif.kernels.adjacency import Adjacency, add_edge, empty_graph, linked, remove_edge
from epimotif.kernels.jit import inline, kernel
from epimotif.kernels.machine import FITS_IN_CACHE, prefetch
from epimotif.kernels.random import Key, below, bits, new_key, shuffle
from epimotif.structure.network import Network
from epimotif.structure.subgraphs import Subgraph

_TRIES_BEFORE_REOPENING = 30
_LOOKAHEAD = 8


class Wired(NamedTuple):
    """`members` has a row for each copy of the subgraph. Those `unplaced` found no place."""

    subgraph: Subgraph
    members: np.ndarray
    unplaced: int = 0


def make_divisible(counts: np.ndarray, widths: Sequence[int], rng: np.random.Generator) -> int:
    """Add or remove as few hyperstubs as will fill whole copies, and return how many that took.

    Row j of `counts` holds each node's hyperstubs for a pool that has `widths[j]` positions.
    """
    totals, per_copy = counts.sum(axis=1), np.array(widths)
    if np.array_equal(totals, totals[0] // per_copy[0] * per_copy):
        return 0
    options = np.unique([totals // per_copy, -(-totals // per_copy)])
    costs = np.abs(options[:, None] * per_copy - totals).sum(axis=1)
    best = options[costs == costs.min()]
    for row, change in zip(counts, rng.permutation(best)[0] * per_copy - totals, strict=True):
        if change > 0:
            # Only nodes that already have such a hyperstub get one more. Any other might be the
            # sole bridge between classes of nodes that a mixture keeps apart.
            holders = np.flatnonzero(row) if row.any() else np.arange(len(row))
            np.add.at(row, rng.choice(holders, change, replace=change > len(holders)), 1)
        elif change < 0:
            stubs = rng.choice(row.sum(), -change, replace=False)
            np.subtract.at(row, np.searchsorted(row.cumsum(), stubs, side="right"), 1)
    return int(costs.min())


def wire(
    graph: Adjacency,
    subgraph: Subgraph,
    pools: Sequence[tuple[int, ...]],
    counts: np.ndarray,
    rng: np.random.Generator,
) -> Wired:
    """Add copies of `subgraph` to `graph`.

    Row j of `counts` gives each node's hyperstubs for the positions `pools[j]`.
    """
    copies = int(counts[0].sum()) // len(pools[0])
    # Unsigned indices spare the loop numba's test for negative ones.
    members = np.empty((copies, subgraph.size), np.uint32)
    # A random member of a position's row of `peers` is a random position of the same pool.
    peers = np.full((subgraph.size, subgraph.size), -1, np.int32)
    for positions, row in zip(pools, counts, strict=True):
        stubs = np.empty(copies * len(positions) + 1, np.int32)
        _deal(row, stubs, new_key(rng))
        for i, position in enumerate(positions):
            members[:, position] = stubs[i * copies : (i + 1) * copies]
            peers[position, : len(positions)] = positions
    edges = np.array(subgraph.edges, np.uint32)
    sketches = np.zeros(counts.shape[1], np.uint64)
    placed = _place(graph, sketches, members, edges, peers, (peers >= 0).sum(axis=1), new_key(rng))
    return Wired(subgraph, members[:placed], copies - placed)


def with_weights(network: Network, parts: Sequence[Wired]) -> Network:
    """The network that these copies make up, with their weights if any has them."""
    if not (weighted := [x for x in parts if x.subgraph.weights]):
        return network
    place_value = np.array([network.n_nodes, 1])
    codes, weights = network.edges @ place_value, np.ones(network.n_edges)
    for subgraph, members, _ in weighted:
        own = np.sort(members[:, subgraph.edges], axis=2) @ place_value
        weights[np.searchsorted(codes, own)] = subgraph.weights
    return replace(network, weights=weights)


def pair_stubs(degrees: np.ndarray, rng: np.random.Generator) -> Network | None:
    """Join stubs in random pairs, and redraw those that clash; None if some find no place."""
    graph = empty_graph(degrees)
    unplaced = wire(graph, Subgraph.named("line"), [(0, 1)], degrees[None, :], rng).unplaced
    return None if unplaced else Network.from_adjacency(graph)


@kernel
def _deal(counts: np.ndarray, stubs: np.ndarray, key: Key) -> None:
    """List each node as often as its count says, in random order. `stubs` has one spare place."""
    stubs[:] = 0
    filled = 0
    # Marking where each node starts, then spreading the marks, needs no unpredictable branch.
    for node in range(len(counts)):
        stubs[np.uint64(filled)] = node
        filled += counts[node]
    latest = 0
    for i in range(filled):
        latest = max(latest, stubs[i])
        stubs[i] = latest
    shuffle(stubs[:filled], key)


@inline
def _bit(node: int) -> Key:
    return np.uint64(1) << np.uint64(node & 63)


@inline
def _collision(
    graph: Adjacency, sketches: np.ndarray, members: np.ndarray, copy: int, edges: np.ndarray
) -> int:
    """A position of this copy that repeats a node or an existing edge, or -1.

    A node's sketch has the bit of everyone it was ever linked to, which spares most searches.
    """
    for i in range(members.shape[1]):
        for j in range(i):
            if members[copy, i] == members[copy, j]:
                return i
    for e in range(len(edges)):
        a, b = members[copy, edges[e, 0]], members[copy, edges[e, 1]]
        if (sketches[a] & _bit(b) != 0) & (sketches[b] & _bit(a) != 0) and linked(graph, a, b):
            return int(edges[e, 0])
    return -1


@kernel
def _place(
    graph: Adjacency,
    sketches: np.ndarray,
    members: np.ndarray,
    edges: np.ndarray,
    peers: np.ndarray,
    pool_sizes: np.ndarray,
    key: Key,
) -> int:
    copies, size = members.shape
    start, end, neighbours = graph
    for node in range(len(start)):
        for slot in range(start[node], end[node]):
            sketches[node] |= _bit(neighbours[slot])
    budget = 100 * copies + 100_000
    placed = failures = draws = 0
    while placed < copies:
        if len(start) > FITS_IN_CACHE and placed + 2 * _LOOKAHEAD < copies:
            for i in range(size):
                prefetch(sketches, members[placed + 2 * _LOOKAHEAD, i])
                prefetch(end, members[placed + 2 * _LOOKAHEAD, i])
                prefetch(neighbours, end[members[placed + _LOOKAHEAD, i]])
        position = _collision(graph, sketches, members, placed, edges)
        if position < 0:
            for e in range(len(edges)):
                a, b = members[placed, edges[e, 0]], members[placed, edges[e, 1]]
                add_edge(graph, a, b)
                sketches[a] |= _bit(b)
                sketches[b] |= _bit(a)
            placed += 1
            failures = 0
            continue
        draws += 1
        step = bits(key, draws)
        if draws > budget:  # give this copy up
            copies -= 1
            for i in range(size):
                members[placed, i] = members[copies, i]
            continue
        failures += 1
        if failures > _TRIES_BEFORE_REOPENING and placed > 0:
            # What is left cannot be joined, so return a random earlier copy to the lists.
            earlier = below(step, 0, placed)
            for e in range(len(edges)):
                remove_edge(graph, members[earlier, edges[e, 0]], members[earlier, edges[e, 1]])
            placed -= 1
            for i in range(size):
                members[earlier, i], members[placed, i] = members[placed, i], members[earlier, i]
            failures = 0
        if failures % 2 == 0:  # the fault may lie with the other end of the edge
            position = below(step, 1, size)
        other = placed + below(step, 2, copies - placed)
        peer = peers[position, below(step, 3, pool_sizes[position])]
        node = members[placed, position]
        members[placed, position] = members[other, peer]
        members[other, peer] = node
    return placed


def warn_of_shortfall(unplaced: int) -> tuple[str, ...]:
    """Warn if some copies found no place, and return the warning for `Network.notes`."""
    if not unplaced:
        return ()
    note = f"{unplaced} subgraphs or edges were left out, because they would repeat an edge"
    warnings.warn(note, stacklevel=3)
    return (note,)
