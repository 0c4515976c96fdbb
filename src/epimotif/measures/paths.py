"""Shortest paths: their lengths, the correlation sum and betweenness."""

import numpy as np

from epimotif.base.validation import Natural, Seed, checked
from epimotif.kernels.jit import kernel
from epimotif.structure.network import Network


@kernel
def _count_by_distance(
    indptr: np.ndarray, indices: np.ndarray, sources: np.ndarray, counts: np.ndarray
) -> None:
    """Breadth-first search from each source, as deep as `counts` is long."""
    visitor = np.full(len(indptr) - 1, -1, np.int32)
    queue = np.empty(len(indptr), np.int32)
    for source in sources:
        visitor[source], queue[0] = source, source
        head, tail = 0, 1
        counts[0] += 1
        for distance in range(1, len(counts)):
            stop = tail
            for node in queue[head:stop]:
                for other in indices[indptr[node] : indptr[node + 1]]:
                    queue[tail] = other
                    tail += visitor[other] != source
                    visitor[other] = source
            if tail == stop:
                break
            counts[distance] += tail - stop
            head = stop


@checked()
def path_lengths(
    network: Network, sources: Natural | None = None, *, rng: Seed = None
) -> np.ndarray:
    """The mean number of nodes at distance 0, 1, 2, ... from a node.

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.
    sources
        The number of nodes, drawn at random, from which distances are measured. None, or a number
        that is at least that of the nodes, uses them all.
    rng
        A seed for drawing the sources: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call draws afresh.

    Returns
    -------
    numpy.ndarray
        The mean over the sources, for each distance in edges up to the greatest that was found.
        Nodes that a source cannot reach are not counted.
    """
    chosen = np.arange(network.n_nodes)
    if sources is not None and sources < network.n_nodes:
        chosen = np.random.default_rng(rng).choice(chosen, sources, replace=False)
    counts = np.zeros(network.n_nodes + 1, np.int64)
    _count_by_distance(network.indptr, network.indices, chosen, counts)
    return counts[counts > 0] / max(len(chosen), 1)


def correlation_sum(
    network: Network, sources: int | None = None, *, rng: Seed = None
) -> np.ndarray:
    """χ(0), χ(1), ...: the share of nodes within each distance (green2010, section 2.2).

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.
    sources
        The number of nodes, drawn at random, from which distances are measured. None, or a number
        that is at least that of the nodes, uses them all.
    rng
        A seed for drawing the sources: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call draws afresh.

    Returns
    -------
    numpy.ndarray
        The mean over the sources, for each distance in edges up to the greatest that was found. The
        source itself is counted. The last share is below 1 if the network is disconnected.
    """
    return np.cumsum(path_lengths(network, sources, rng=rng)) / max(network.n_nodes, 1)


@kernel
def _pairs_within_two_steps(indptr: np.ndarray, indices: np.ndarray, anchors: np.ndarray) -> int:
    """Count each pair at its higher node.

    A node's anchor is its neighbour of highest degree. Nodes are taken anchor by anchor, so that a
    hub's list is read once for all of them, not once for each.
    """
    beside, visitor = np.full(len(anchors), -1, np.int32), np.full(len(anchors), -1, np.int32)
    pairs = 0
    for anchor in range(len(anchors)):
        for slot in range(indptr[anchor], indptr[anchor + 1]):
            node = indices[slot]
            beside[node] = anchor
            if anchors[node] != anchor:
                continue
            pairs += slot - indptr[anchor]  # the anchor's lower neighbours
            for step in range(indptr[node], indptr[node + 1]):
                middle = indices[step]
                pairs += (middle < node) & (beside[middle] != anchor) & (visitor[middle] != node)
                visitor[middle] = node
                place = np.uint32(indptr[middle])
                # The sorted list holds the node itself, which ends the search.
                while middle != anchor and indices[place] < node:
                    other = np.uint32(indices[place])
                    pairs += (beside[other] != anchor) & (visitor[other] != node)
                    visitor[other] = node
                    place += np.uint32(1)
    return pairs


def perimeter_ratio(network: Network) -> float:
    """Nodes two steps from a node over nodes one step away: (χ(2) - χ(1)) / (χ(1) - χ(0))."""
    if network.n_edges == 0:
        return 0.0
    nodes, linked = network.n_nodes, network.degrees > 0
    ranks = network.degrees * nodes + np.arange(nodes)
    anchors = np.full(nodes, -1, np.int32)
    anchors[linked] = (
        np.maximum.reduceat(ranks[network.indices], network.indptr[:-1][linked]) % nodes
    )
    pairs = _pairs_within_two_steps(network.indptr, network.indices, anchors)
    return (pairs - network.n_edges) / network.n_edges


@kernel
def _add_dependencies(indptr: np.ndarray, indices: np.ndarray, totals: np.ndarray) -> None:
    """Brandes's method: count shortest paths outwards from each source, then share them back."""
    nodes = len(totals)
    distance, queue = np.full(nodes, nodes, np.int32), np.empty(nodes + 1, np.uint32)
    paths, onward = np.zeros(nodes), np.zeros(nodes)
    steps = np.empty((len(indices) // 2 + 1, 2), np.uint32)  # the edges that lead outwards
    for source in range(nodes):
        distance[source], queue[0], paths[source] = 0, source, 1
        head, tail, found = 0, 1, 0
        while head < tail:
            node = queue[head]
            further = distance[node] + 1
            head += 1
            # Writing first and counting afterwards needs no unpredictable branch.
            for slot in range(indptr[node], indptr[node + 1]):
                other = np.uint32(indices[np.uint32(slot)])
                queue[np.uint32(tail)] = steps[np.uint32(found), 1] = other
                steps[np.uint32(found), 0] = node
                tail += distance[other] > further
                found += distance[other] >= further
                distance[other] = min(distance[other], further)
        for i in range(found):
            paths[steps[i, 1]] += paths[steps[i, 0]]
        for i in range(found - 1, -1, -1):
            onward[steps[i, 0]] += 1 / paths[steps[i, 1]] + onward[steps[i, 1]]
        onward[source] = 0
        for i in range(tail):
            node = queue[i]
            totals[node] += paths[node] * onward[node]
            distance[node], paths[node], onward[node] = nodes, 0, 0


def betweenness(network: Network) -> np.ndarray:
    """For each node, the share of shortest paths between two others that pass through it.

    The share is averaged over all pairs of other nodes, and is 0 for a pair that no path joins.

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.
    """
    nodes, totals = network.n_nodes, np.zeros(network.n_nodes)
    _add_dependencies(network.indptr, network.indices, totals)
    return totals / max((nodes - 1) * (nodes - 2), 1)
