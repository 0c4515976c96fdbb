"""Motif decomposition: rewire cliques down to a clustering (ritchie2014, section 2.1.2)."""

from typing import Any

import numpy as np

from epimotif.base.errors import InputError, TargetError
from epimotif.base.validation import Nodes, Probability, Seed, checked
from epimotif.generators.checks import check_degree, requested
from epimotif.kernels.adjacency import (
    Adjacency,
    can_swap,
    common_neighbours,
    swap_edges,
    triangles_gained,
)
from epimotif.kernels.jit import kernel
from epimotif.kernels.random import Key, below, new_key
from epimotif.structure.distributions import Degree
from epimotif.structure.network import Network


def _cliques(nodes: int, degree: Degree) -> np.ndarray:
    """The size of each clique: nodes of degree k start in cliques of k + 1."""
    pmf = degree.pmf()
    sizes = np.arange(1, len(pmf) + 1)
    return np.repeat(sizes, np.rint(nodes * pmf / sizes).astype(int))


def _check(settings: Any) -> None:
    check_degree(settings.nodes, settings.degree.mean, "degree")
    if np.count_nonzero(_cliques(settings.nodes, settings.degree) > 2) < 2:
        raise InputError("should give at least two cliques of three or more nodes", "nodes")


@checked(_check)
def motif_decomposition(
    nodes: Nodes,
    degree: Degree,
    clustering: Probability,
    *,
    tolerance: Probability = 0.005,
    rng: Seed = None,
) -> Network:
    """Swap edges out of disjoint cliques until clustering first falls to `clustering`.

    Parameters
    ----------
    nodes
        The number of nodes to aim for. Only whole cliques are used, so the size is near it.
    degree
        The distribution of the degrees, in any form that `distribution` accepts, such as `5`. Nodes
        of degree k start in cliques of k + 1.
    clustering
        The global clustering to come down to, from 0 to 1.
    tolerance
        How far above `clustering` the network may be when the cliques are used up.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    TargetError
        If the cliques are used up while clustering is more than `tolerance` too high.
    """
    sizes = _cliques(nodes, degree)
    firsts = np.cumsum(sizes) - sizes
    edges_by_size = []
    for size in np.unique(sizes):
        pairs = np.column_stack(np.triu_indices(size, 1))  # the edges of a clique that starts at 0
        edges_by_size.append((firsts[sizes == size, None, None] + pairs).reshape(-1, 2))
    edges = np.concatenate(edges_by_size).astype(np.int32)
    graph = Network.from_edges(edges, int(sizes.sum())).editable()
    triangles = int(np.sum(sizes * (sizes - 1) * (sizes - 2) // 6))
    key = new_key(np.random.default_rng(rng))
    reached = _decompose(graph, edges, triangles, clustering * triangles, key) / triangles
    if reached > clustering + tolerance:
        raise TargetError(clustering, reached, "no edge of a clique is left to rewire")
    info = requested(nodes=nodes, mean_degree=degree.mean, clustering=clustering)
    return Network.from_adjacency(graph, info=info)


@kernel
def _decompose(graph: Adjacency, edges: np.ndarray, triangles: int, target: float, key: Key) -> int:
    """The first `local` rows of `edges` are still inside their cliques; the rest are global."""
    local = len(edges)
    for attempt in range(100 * len(edges)):
        if triangles <= target or local == 0:
            break
        first_step = local == len(edges)
        i = below(key, 3 * attempt, local)
        if first_step:
            j = below(key, 3 * attempt + 1, local)
        else:
            j = local + below(key, 3 * attempt + 1, len(edges) - local)
        flip = below(key, 3 * attempt + 2, 2)
        a, b, c, d = edges[i, 0], edges[i, 1], edges[j, flip], edges[j, 1 - flip]
        if not can_swap(graph, a, b, c, d):
            continue
        lost = common_neighbours(graph, a, b) + common_neighbours(graph, c, d)
        triangles += triangles_gained(graph, a, b, c, d) - lost
        swap_edges(graph, a, b, c, d)
        edges[i, 1] = d
        edges[j, 0], edges[j, 1] = c, b
        for row in (max(i, j), min(i, j)):
            if row < local:
                local -= 1
                for side in range(2):
                    edges[row, side], edges[local, side] = edges[local, side], edges[row, side]
    return triangles
