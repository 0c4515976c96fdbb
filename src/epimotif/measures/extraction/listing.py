"""Listing triangles and empty squares, each as a row with the numbers of its edges."""

from typing import NamedTuple

import numpy as np

from epimotif.base.errors import NotApplicableError
from epimotif.kernels.jit import inline, kernel
from epimotif.measures.triangles import edge_triangles, ranks_below
from epimotif.structure.network import Network

_MOST_PATHS = 6 * 10**7  # of two edges, that the search would walk
_MOST_LOOPS = 10**7  # of one kind
# Two hubs with n neighbours in common lie on n² / 2 squares. To pair each of those neighbours with
# only a few others links them all just as well.
_PARTNERS = 4


class _Lists(NamedTuple):
    """A network's neighbour lists, with the number of the edge in each slot."""

    indptr: np.ndarray
    indices: np.ndarray
    edge: np.ndarray

    @classmethod
    def of(cls, network: Network) -> "_Lists":
        return cls(network.indptr, network.indices, network.slot_edges)


def _refuse_above(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise NotApplicableError(
            f"the network is too dense or too large to cut into subgraphs: it has {count:,} "
            f"{what}, and the limit is {limit:,}; simulate it instead"
        )


def check_density(network: Network) -> None:
    """Refuse, before any search, a network whose loops would take too long to list."""
    paths = int(network.degrees[network.edges].min(axis=1).sum())
    _refuse_above(paths, _MOST_PATHS, "paths of two edges to search")


def list_triangles(network: Network) -> np.ndarray:
    count = int(edge_triangles(network).sum()) // 6
    _refuse_above(count, _MOST_LOOPS, "triangles")
    loops = np.empty((count, 3), np.int32)
    _triangles(_Lists.of(network), loops)
    return loops


def list_squares(network: Network) -> np.ndarray:
    """All of them, except where two nodes have many neighbours in common."""
    lists, same = _Lists.of(network), np.arange(network.n_nodes, dtype=np.int32)
    count = _squares(lists, lists, same, _PARTNERS, np.empty((0, 4), np.int32))
    _refuse_above(count, _MOST_LOOPS, "squares")
    loops = np.empty((count, 4), np.int32)
    _squares(lists, lists, same, _PARTNERS, loops)
    return loops


def count_squares_within(cut: Network, whole: Network, node_of: np.ndarray) -> int:
    """The squares of `cut` that have no diagonal in `whole`, where its nodes are `node_of`."""
    no_list = np.empty((0, 4), np.int32)
    return _squares(_Lists.of(cut), _Lists.of(whole), node_of, cut.n_nodes, no_list)


@kernel
def _triangles(lists: _Lists, loops: np.ndarray) -> None:
    """Each is found from its node of highest rank, so a hub's list is read only once."""
    indptr, indices, edge = lists
    edge_to = np.full(len(indptr) - 1, -1, np.int32)
    found = 0
    for a in range(len(indptr) - 1):
        for slot in range(indptr[a], indptr[a + 1]):
            edge_to[indices[slot]] = edge[slot]
        for slot in range(indptr[a], indptr[a + 1]):
            b = indices[slot]
            if not ranks_below(indptr, b, a):
                continue
            for onward in range(indptr[b], indptr[b + 1]):
                c = indices[onward]
                if edge_to[c] >= 0 and ranks_below(indptr, c, b):
                    loops[found, 0] = edge[slot]
                    loops[found, 1] = edge[onward]
                    loops[found, 2] = edge_to[c]
                    found += 1
        for slot in range(indptr[a], indptr[a + 1]):
            edge_to[indices[slot]] = -1


@inline
def _are_linked(lists: _Lists, a: int, b: int) -> bool:
    """By bisection, since each list is sorted."""
    low, high = lists.indptr[a], lists.indptr[a + 1]
    while low < high:
        middle = (low + high) // 2
        if lists.indices[middle] == b:
            return True
        if lists.indices[middle] < b:
            low = middle + 1
        else:
            high = middle
    return False


@kernel
def _squares(
    lists: _Lists, whole: _Lists, node_of: np.ndarray, partners: int, loops: np.ndarray
) -> int:
    """Count them, and list as many as `loops` holds. Diagonals are looked for in `whole`.

    A square is two paths from its node of highest rank, a, to the same node c. The paths that end
    at c are chained: `latest[c]` is the slot of the last one's second edge, and `earlier` leads on.
    """
    indptr, indices, edge = lists
    seen_from = np.full(len(indptr) - 1, -1, np.int32)
    latest = np.empty(len(indptr) - 1, np.int32)
    earlier = np.empty(len(indices), np.int32)
    first_slot = np.empty(len(indices), np.int32)
    found = 0
    for a in range(len(indptr) - 1):
        for slot in range(indptr[a], indptr[a + 1]):
            b = indices[slot]
            if not ranks_below(indptr, b, a):
                continue
            for onward in range(indptr[b], indptr[b + 1]):
                c = indices[onward]
                if not ranks_below(indptr, c, a):
                    continue
                other = latest[c] if seen_from[c] == a else -1
                seen_from[c], latest[c] = a, onward
                earlier[onward], first_slot[onward] = other, slot
                if other < 0 or _are_linked(whole, node_of[c], node_of[a]):
                    continue
                tried = 0
                while other >= 0 and tried < partners:
                    if not _are_linked(whole, node_of[b], node_of[indices[first_slot[other]]]):
                        if found < len(loops):
                            loops[found, 0] = edge[slot]
                            loops[found, 1] = edge[onward]
                            loops[found, 2] = edge[other]
                            loops[found, 3] = edge[first_slot[other]]
                        found += 1
                    other = earlier[other]
                    tried += 1
    return found
