"""Dividing a network's edges among subgraphs, so that few short loops lie between them.

Every edge starts as a subgraph. Those along a loop are merged, if that makes no more nodes than a
limit. The limit rises slowly, so that a small, tight group is whole before it joins another.

Infection seldom goes round a loop with a light edge, so a loop's weight is that of its lightest.
Loops are let in by tiers of weight, so that a home is whole before its light contacts join it.
"""

import math
from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import helper, inline, kernel
from epimotif.measures.extraction.listing import check_density, list_squares, list_triangles
from epimotif.structure.network import Network

_GROWTH = 1.3  # of the limit, at each step
_TIER, _MOST_TIERS = 4.0, 6  # the factor from one tier's weights to the next one's
_DONE = 2**30  # nodes, which no limit reaches


class _Subgraphs(NamedTuple):
    """Each edge leads by `parent` to the one that stands for its subgraph.

    A subgraph's nodes are a chain of ends of edges, one for each node: it starts at the root's
    `first`, and goes on by `next`. `seen` holds, for each node, the last `visit` that met it.
    """

    parent: np.ndarray
    first: np.ndarray
    next: np.ndarray
    node_at: np.ndarray
    seen: np.ndarray
    visit: np.ndarray

    @classmethod
    def of_single_edges(cls, network: Network) -> "_Subgraphs":
        edges = np.arange(network.n_edges, dtype=np.int32)
        following = np.full(2 * network.n_edges, -1, np.int32)
        following[::2] = 2 * edges + 1
        seen, visit = np.zeros(network.n_nodes, np.int64), np.zeros(1, np.int64)
        return cls(edges.copy(), 2 * edges, following, network.edges.ravel(), seen, visit)


def subgraph_of_edges(network: Network, largest: int) -> np.ndarray:
    """For each edge, a number that it shares with the other edges of its subgraph."""
    subgraphs = _Subgraphs.of_single_edges(network)
    if largest < 3 or not network.n_edges:
        return subgraphs.parent
    check_density(network)
    weights = np.ones(network.n_edges) if network.weights is None else network.weights
    kinds = _by_importance(weights, list_triangles(network), list_squares(network))
    lightest = [weights[loops].min(axis=1) for loops in kinds]
    needed = [np.zeros(len(loops), np.int32) for loops in kinds]
    for least in _tiers(np.concatenate(lightest)):
        for limit in _limits(largest):
            for loops, light, nodes in zip(kinds, lightest, needed, strict=True):
                _merge(subgraphs, loops, light >= least, nodes, limit)
    return _roots(subgraphs.parent)


def _tiers(weights: np.ndarray) -> list[float]:
    """Falling bounds on the weight of a loop, of which the last lets all in."""
    bounds = weights.max(initial=0) / _TIER ** np.arange(1, _MOST_TIERS)
    return [*bounds[bounds > weights.min(initial=np.inf)], 0]


def _limits(largest: int) -> list[int]:
    limits = [3]
    while limits[-1] < largest:
        limits.append(min(math.ceil(limits[-1] * _GROWTH), largest))
    return limits


def _by_importance(
    weights: np.ndarray, triangles: np.ndarray, squares: np.ndarray
) -> list[np.ndarray]:
    """First come the loops whose edges lie in the most triangles, each counted by its weight."""
    lightest = weights[triangles].min(axis=1)
    support = np.bincount(triangles.ravel(), np.repeat(lightest, 3), len(weights))
    ordered = []
    for loops in (triangles, squares):
        importance = weights[loops].min(axis=1) * (support + weights)[loops].sum(axis=1)
        ordered.append(loops[np.argsort(-importance, kind="stable")])
    return ordered


@inline
def _root(parent: np.ndarray, edge: int) -> int:
    while parent[edge] != edge:
        parent[edge] = parent[parent[edge]]
        edge = parent[edge]
    return edge


@kernel
def _roots(parent: np.ndarray) -> np.ndarray:
    for edge in range(len(parent)):
        parent[edge] = _root(parent, edge)
    return parent


@helper
def _nodes_together(subgraphs: _Subgraphs, roots: np.ndarray) -> int:
    subgraphs.visit[0] += 1
    count = 0
    for root in roots:
        end = subgraphs.first[root]
        while end >= 0:
            if subgraphs.seen[subgraphs.node_at[end]] != subgraphs.visit[0]:
                subgraphs.seen[subgraphs.node_at[end]] = subgraphs.visit[0]
                count += 1
            end = subgraphs.next[end]
    return count


@helper
def _join(subgraphs: _Subgraphs, roots: np.ndarray) -> None:
    subgraphs.visit[0] += 1
    chain = -1
    for root in roots:
        subgraphs.parent[root] = roots[0]
        end = subgraphs.first[root]
        while end >= 0:
            following = subgraphs.next[end]
            if subgraphs.seen[subgraphs.node_at[end]] != subgraphs.visit[0]:
                subgraphs.seen[subgraphs.node_at[end]] = subgraphs.visit[0]
                subgraphs.next[end] = chain
                chain = end
            end = following
    subgraphs.first[roots[0]] = chain


@kernel
def _merge(
    subgraphs: _Subgraphs, loops: np.ndarray, is_let_in: np.ndarray, needed: np.ndarray, limit: int
) -> None:
    """Subgraphs only grow, so a loop waits until the limit reaches the nodes that it `needed`."""
    roots = np.empty(loops.shape[1], np.int32)
    for loop in range(len(loops)):
        if needed[loop] > limit or not is_let_in[loop]:
            continue
        count = 0
        for edge in loops[loop]:
            root = _root(subgraphs.parent, edge)
            is_new = True
            for i in range(count):
                is_new &= roots[i] != root
            if is_new:
                roots[count] = root
                count += 1
        if count == 1:
            needed[loop] = _DONE
            continue
        needed[loop] = _nodes_together(subgraphs, roots[:count])
        if needed[loop] <= limit:
            _join(subgraphs, roots[:count])
