"""Eames's iterative networks: add triples, and close triangles (green2010, section 2.1)."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from epimotif.base.errors import TargetError
from epimotif.base.validation import Natural, Nodes, Probability, Seed, checked
from epimotif.generators.checks import check_degree, requested
from epimotif.kernels.adjacency import Adjacency, add_edge, empty_graph, linked
from epimotif.kernels.jit import inline, kernel
from epimotif.kernels.random import Key, below, bits, new_key
from epimotif.measures.triangles import global_clustering
from epimotif.structure.network import Network

_COMPLETE = 0.9975  # the share of edges at which the paper calls a network finished
_BISECTIONS = 12
_ATTEMPTS = 200


@checked(lambda s: check_degree(s.nodes, s.degree, "degree"))
def iterative(
    nodes: Nodes,
    degree: Annotated[Natural, Field(ge=2)],
    clustering: Probability,
    *,
    tolerance: Probability = 0.005,
    batch: Natural = 1,
    rng: Seed = None,
) -> Network:
    """A nearly regular network, with triangles per triple calibrated to give `clustering`.

    Parameters
    ----------
    nodes
        The number of nodes.
    degree
        The most neighbours that a node may have, at least 2. Nearly every node has so many.
    clustering
        The global clustering to reach, from 0 to 1.
    tolerance
        How far the network's clustering may be from `clustering`, above or below.
    batch
        The number of triples that are added before the triangles that they are due (n₁ in
        green2010).
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    TargetError
        If no attempt gives a nearly regular network within `tolerance` of `clustering`.
    """
    rng = np.random.default_rng(rng)
    info = requested(mean_degree=degree, clustering=clustering)
    low, high = 0.0, 1.0  # bounds on the share of steps that close a triangle
    share = 0.5 if clustering else 0.0
    closest = math.inf
    for attempt in range(_ATTEMPTS):
        graph = empty_graph(np.full(nodes, degree))
        _grow(graph, degree, share / (1 - share), batch, new_key(rng))
        network = Network.from_adjacency(graph, info=info)
        reached = global_clustering(network)
        if network.n_edges >= math.floor(_COMPLETE * (nodes * degree // 2)):
            if abs(reached - clustering) <= tolerance:
                return network
            closest = min(closest, reached, key=lambda value: abs(value - clustering))
        if reached < clustering:
            low = share
        else:
            high = share
        if attempt % _BISECTIONS == _BISECTIONS - 1:
            if abs(reached - clustering) > tolerance + 3 / math.sqrt(nodes):
                break  # too far off for chance to explain
            # Chance can send a bisection astray on a small network, so widen it again.
            low, high = max(low - 0.05, 0), min(high + 0.05, 1)
        share = (low + high) / 2
    raise TargetError(clustering, reached if math.isinf(closest) else closest, "iterative growth")


@inline
def _draw_open(graph: Adjacency, degree: int, needed: int, candidates: np.ndarray, key: Key) -> int:
    """A random node with `needed` free stubs, or -1. The last entry counts the candidates."""
    start, end, _ = graph
    draws = 0
    while candidates[-1] > 0:
        i = below(key, draws, candidates[-1])
        node = candidates[i]
        if end[node] - start[node] + needed <= degree:
            return node
        candidates[-1] -= 1
        candidates[i] = candidates[candidates[-1]]
        draws += 1
    return -1


@inline
def _closable(graph: Adjacency, degree: int, v: int, w: int) -> bool:
    start, end, _ = graph
    return max(end[v] - start[v], end[w] - start[w]) < degree and not linked(graph, v, w)


@inline
def _join(graph: Adjacency, a: int, b: int, live: np.ndarray, is_live: np.ndarray) -> None:
    add_edge(graph, a, b)
    for node in (a, b):
        if not is_live[node]:
            is_live[node] = True
            live[live[-1]] = node
            live[-1] += 1


@inline
def _close_triangle(
    graph: Adjacency, degree: int, live: np.ndarray, is_live: np.ndarray, key: Key
) -> bool:
    """Link two random neighbours of a random node, retrying until that succeeds, if it can.

    `live` lists the nodes that may still have such a pair; its last entry counts them.
    """
    start, end, neighbours = graph
    draws = 0
    while live[-1] > 0:
        draws += 3
        i = below(key, draws, live[-1])
        u = live[i]
        k = end[u] - start[u]
        if k >= 2:
            first = below(key, draws + 1, k)
            second = (first + 1 + below(key, draws + 2, k - 1)) % k
            v, w = neighbours[start[u] + first], neighbours[start[u] + second]
            if _closable(graph, degree, v, w):
                _join(graph, np.int64(v), np.int64(w), live, is_live)
                return True
        possible = False
        for one in range(start[u], end[u]):
            for other in range(start[u], one):
                possible = possible or _closable(graph, degree, neighbours[one], neighbours[other])
        if not possible:
            is_live[u] = False
            live[-1] -= 1
            live[i] = live[live[-1]]
    return False


@kernel
def _grow(graph: Adjacency, degree: int, triangles_per_triple: float, batch: int, key: Key) -> None:
    nodes = len(graph[0])
    centres, ends = np.arange(nodes + 1), np.arange(nodes + 1)
    live, is_live = np.zeros(nodes + 1, np.int64), np.zeros(nodes, np.bool_)
    owed = 0.0
    draws = failures = steps = 0
    while failures < 200:
        draws += 4
        a = _draw_open(graph, degree, 2, centres, bits(key, draws))
        b = _draw_open(graph, degree, 1, ends, bits(key, draws + 1))
        c = _draw_open(graph, degree, 1, ends, bits(key, draws + 2))
        if b < 0:
            return
        if a >= 0 and failures < 100:
            if a in (b, c) or b == c or linked(graph, a, b) or linked(graph, a, c):
                failures += 1
                continue
            _join(graph, a, b, live, is_live)
            _join(graph, a, c, live, is_live)
            owed += triangles_per_triple
        elif b != c and not linked(graph, b, c):
            # No triple fits any more, so the last stubs are joined in pairs.
            _join(graph, b, c, live, is_live)
        else:
            failures += 1
            continue
        failures, steps = 0, steps + 1
        if steps % batch:
            continue
        while owed >= 1 and _close_triangle(graph, degree, live, is_live, bits(key, draws + 3)):
            owed -= 1
            draws += 4
