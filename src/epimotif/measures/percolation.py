"""Components, with all edges or with each kept at random (Newman and Ziff's single pass)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from epimotif.base.validation import Natural, Probabilities, Seed, checked
from epimotif.kernels.jit import inline, kernel
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True)
class Percolation:
    """Means over the repeats, for each probability `p[j]` of keeping an edge.

    `giant[j]` is the largest component's share of the nodes, and `components[j, s]` the number of
    components with s nodes.
    """

    p: np.ndarray
    giant: np.ndarray
    components: "csr_array"


@inline
def _root(parent: np.ndarray, node: int) -> int:
    """A root holds minus the size of its component."""
    while parent[node] >= 0:
        if parent[parent[node]] >= 0:
            parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@kernel
def _merge(edges: np.ndarray, parent: np.ndarray, count: np.ndarray, largest: int) -> int:
    """Add these edges, keeping `count[s]` at the number of components of s nodes.

    Returns the size of the largest.
    """
    for edge in range(len(edges)):
        a, b = _root(parent, edges[edge, 0]), _root(parent, edges[edge, 1])
        if a != b:
            if parent[a] > parent[b]:
                a, b = b, a
            count[-parent[a]] -= 1
            count[-parent[b]] -= 1
            parent[a] += parent[b]
            parent[b] = a
            count[-parent[a]] += 1
            largest = max(largest, -parent[a])
    return largest


def _tallies(nodes: int, batches: list[np.ndarray]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """After each batch of edges: the component sizes that occur, rising, and how often."""
    parent, count = np.full(nodes, -1, np.int32), np.zeros(nodes + 2, np.int32)
    count[1], largest = nodes, min(nodes, 1)
    for edges in batches:
        largest = _merge(edges, parent, count, largest)
        sizes = np.flatnonzero(count[: largest + 1] > 0)
        yield sizes, count[sizes]


def component_sizes(network: Network) -> np.ndarray:
    """The number of nodes in each component, largest first.

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.
    """
    return np.repeat(*next(_tallies(network.n_nodes, [network.edges])))[::-1]


@checked()
def percolation(
    network: Network, p: Probabilities, repeats: Natural = 1, *, rng: Seed = None
) -> Percolation:
    """The components left when each edge is kept with probability p, for several p at once.

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.
    p
        A list or an array of probabilities of keeping an edge, in any order. Give a single one as a
        list of one.
    repeats
        The number of random draws of the edges to average over. Each serves every probability.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Returns
    -------
    Percolation
        Its `p` holds the probabilities, sorted and without repeats. For `p[j]`, `giant[j]` is the
        mean share of the nodes in the largest component, and the sparse `components[j, s]` is the
        mean number of components with `s` nodes.

    Examples
    --------
    >>> import epimotif as em
    >>> network = em.regular(1000, 5, rng=1)
    >>> result = em.percolation(network, [1, 0.1, 0.6], repeats=5, rng=2)
    >>> result.p.tolist()
    [0.1, 0.6, 1.0]
    >>> result.giant.round(1).tolist()
    [0.0, 1.0, 1.0]
    """
    from scipy.sparse import csr_array

    rng = np.random.default_rng(rng)
    levels, edges = np.unique(p), network.edges
    giant, nothing = np.zeros(len(levels)), np.empty(0, np.int64)
    rows, columns, counts = [nothing], [nothing], [nothing]
    for _ in range(repeats):
        between = rng.multinomial(len(edges), np.diff(levels, prepend=0, append=1))
        shuffled = edges.take(rng.permutation(len(edges)), axis=0)
        batches = np.split(shuffled, np.cumsum(between[:-1]))[:-1]
        for level, (sizes, count) in enumerate(_tallies(network.n_nodes, batches)):
            giant[level] += sizes[-1] if len(sizes) else 0
            rows.append(np.full(len(sizes), level))
            columns.append(sizes)
            counts.append(count)
    places = np.concatenate(rows), np.concatenate(columns)
    components = csr_array((np.concatenate(counts), places), (len(levels), network.n_nodes + 1))
    return Percolation(levels, giant / repeats / max(network.n_nodes, 1), components / repeats)
