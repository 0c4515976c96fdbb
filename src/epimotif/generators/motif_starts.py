"""The networks from which swaps set out toward a census."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from epimotif.generators.motif_targets import Targets
from epimotif.generators.unclustered import unclustered
from epimotif.generators.wiring import wire
from epimotif.kernels.adjacency import empty_graph
from epimotif.structure.network import Network, check_edge_count
from epimotif.structure.subgraphs import Subgraph

_SPARED = (0, 0.005, 0.02)  # of the cliques, if the lines that are left cannot all be joined


def _side_by_side(parts: Sequence[Network]) -> Network:
    nodes = parts[0].n_nodes
    edges = np.concatenate([part.edges + i * nodes for i, part in enumerate(parts)])
    return Network.from_edges(edges, nodes * len(parts))


def copied(network: Network, copies: int) -> Network:
    if copies == 1:
        return network
    check_edge_count(max(network.n_edges, network.n_nodes) * copies, "copies")
    weights = None if network.weights is None else np.tile(network.weights, copies)
    groups = None if network.groups is None else network.groups.tolist() * copies
    return replace(_side_by_side([network] * copies), weights=weights, groups=groups)


def crossed(parts: Sequence[Network], tolerance: float, rng: np.random.Generator) -> Network:
    """Joined by about as many random swaps as the tolerance leaves room for."""
    return unclustered(_side_by_side(parts), swaps_per_edge=tolerance / 10, rng=rng)


def _corners(free: np.ndarray, size: int, wanted: float, rng: np.random.Generator) -> np.ndarray:
    """Each node's places in up to so many cliques, drawn from those that its free stubs allow."""
    places = rng.permutation(np.repeat(np.arange(len(free)), free // (size - 1)))
    return np.bincount(
        places[: size * min(round(wanted), len(places) // size)], minlength=len(free)
    )


def planted(degrees: np.ndarray, targets: Targets, rng: np.random.Generator) -> Network | None:
    """With cliques that share no edge, if the census has more complete graphs than diamonds.

    Swaps build a complete graph only by way of a diamond, and so jam short of such a census.
    """
    complete, diamonds, triangles = map(targets.count, ("complete", "diamonds", "clustering"))
    if "diamonds" in targets.wanted and "complete" not in targets.wanted:
        # Triangles that find no room alone may lie in cliques, which hold twice as many.
        complete = (triangles - diamonds - 0.9 * np.sum(degrees // 2) / 3) / 2
    if complete <= diamonds or 4 * complete > np.sum(degrees // 3):
        return None
    for spared in _SPARED:
        graph = empty_graph(degrees)
        for size, wanted in (
            (4, complete),
            (3, max(triangles - 4 * complete, 0)),
            (2, degrees.sum()),
        ):
            free = degrees - (graph[1] - graph[0])
            corners = _corners(free, size, wanted * (1 - spared), rng)
            wire(graph, Subgraph.named(f"K{size}"), [tuple(range(size))], corners[None], rng)
        if np.array_equal(graph[1] - graph[0], degrees):
            return Network.from_adjacency(graph)
    return None
