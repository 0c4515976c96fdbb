"""Triangles and clustering. Every count comes from the triangles on each edge."""

from weakref import WeakKeyDictionary

import numpy as np

from epimotif.base.validation import require_network
from epimotif.kernels.jit import inline, kernel
from epimotif.kernels.machine import prefetch
from epimotif.structure.network import Network

# Several measures of one network start from these counts.
_COUNTED: WeakKeyDictionary[Network, np.ndarray] = WeakKeyDictionary()


@inline
def fetch_ahead(indptr: np.ndarray, indices: np.ndarray, slot: int) -> None:
    """For a loop over all slots: fetch the lists of the neighbours that it will soon reach."""
    if slot + 64 < len(indices):
        prefetch(indptr, indices[slot + 64])
        prefetch(indices, indptr[indices[slot + 32]])
        prefetch(indices, indptr[indices[slot + 32] + 1] - 1)


@inline
def ranks_below(indptr: np.ndarray, a: int, b: int) -> bool:
    """Nodes are ranked by degree, and then by number."""
    k_a, k_b = indptr[np.uint32(a + 1)] - indptr[a], indptr[np.uint32(b + 1)] - indptr[b]
    return 2 * k_a + (a > b) < 2 * k_b + (b > a)


@inline
def lower_neighbours(indptr: np.ndarray, indices: np.ndarray, a: int, slots: np.ndarray) -> int:
    """List the slots of the neighbours that rank below `a`, and return their number."""
    found = 0
    for slot in range(indptr[a], indptr[a + 1]):
        fetch_ahead(indptr, indices, slot)
        slots[np.uint32(found)] = slot
        found += ranks_below(indptr, np.uint32(indices[np.uint32(slot)]), a)
    return found


@kernel
def _count(indptr: np.ndarray, indices: np.ndarray, shared: np.ndarray, mark: np.ndarray) -> None:
    """The end of higher degree does the counting, so a hub's list is read only once."""
    lower = np.empty(len(mark), np.uint32)
    for a in range(len(indptr) - 1):
        for slot in range(indptr[a], indptr[a + 1]):
            mark[np.uint32(indices[slot])] = 1
        for i in range(lower_neighbours(indptr, indices, a, lower)):
            b = np.uint32(indices[lower[i]])
            count = back = 0
            for other in range(indptr[b], indptr[b + 1]):
                count += mark[np.uint32(indices[np.uint32(other)])]
                back += indices[np.uint32(other)] < a
            shared[lower[i]] = shared[indptr[b] + back] = count
        for slot in range(indptr[a], indptr[a + 1]):
            mark[np.uint32(indices[slot])] = 0


def edge_triangles(network: Network) -> np.ndarray:
    """The number of triangles on each edge, in the order of `network.indices`."""
    require_network(network)
    if network not in _COUNTED:
        shared = np.empty(len(network.indices), np.int32)
        _count(network.indptr, network.indices, shared, np.zeros(network.n_nodes, np.uint8))
        _COUNTED[network] = shared
    return _COUNTED[network].copy()


def triangles(network: Network) -> np.ndarray:
    """The number of triangles at each node.

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.
    """
    shared = edge_triangles(network)
    counts, linked = np.zeros(network.n_nodes, np.int64), network.degrees > 0
    # Each triangle has an edge opposite the node, so a sum is less than twice the edges, and fits.
    counts[linked] = np.add.reduceat(shared, network.indptr[:-1][linked], dtype=np.int32)
    return counts // 2


def connected_triples(network: Network) -> int:
    """The number of paths of two edges, open or closed."""
    return int(network.degrees @ (network.degrees - 1)) // 2


def global_clustering(network: Network) -> float:
    """The share of connected triples that are closed (ritchie2014, Eq. 9); 0 if there are none.

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.

    Examples
    --------
    A triangle with a tail has five connected triples, of which three are closed:

    >>> import epimotif as em
    >>> em.global_clustering(em.Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)]))
    0.6
    """
    return int(edge_triangles(network).sum()) / 2 / max(connected_triples(network), 1)


def local_clustering(network: Network) -> np.ndarray:
    """The share of pairs of each node's neighbours that are linked; 0 below degree 2.

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.
    """
    return 2 * triangles(network) / np.maximum(network.degrees * (network.degrees - 1), 1)
