"""The inner loop of random edge swaps: a-b and c-d become a-d and c-b.

On a large network the time goes in waiting for memory, and with hubs in searching their lists. So
each half-edge is one row that says where its other half is, and links between hubs are also kept in
a matrix. A half-edge's row is its slot in the network's neighbour lists.
"""

import numpy as np

from epimotif.kernels.adjacency import offsets
from epimotif.kernels.jit import inline, kernel
from epimotif.kernels.machine import prefetch
from epimotif.kernels.random import Key, below, bits
from epimotif.structure.network import Network

# The columns: the node at the far end, the other half's slot, and the bounds of the near end's list
_FAR, _TWIN, _FIRST, _STOP = range(4)
_SHORT = 16  # a list this long is searched as fast as the matrix is read
_MOST_HUBS = 4096
_AHEAD = 8  # swaps between one stage of fetching and the next
_CHUNK = 2**14  # swaps drawn at once


def swap_at_random(
    network: Network, swaps: int, groups: np.ndarray | None, any_two: bool, key: Key
) -> np.ndarray:
    """The neighbour lists after so many attempts, each on two half-edges of one group.

    The first is drawn uniformly. With `any_two` both are, given that they share a group.
    """
    halves = np.empty((len(network.indices), 4), np.int32)
    _describe(network.indptr, network.indices, network.indptr.copy(), halves)
    degrees = network.degrees
    longest = max(_SHORT, int(np.sort(degrees)[:-_MOST_HUBS].max(initial=0)))
    is_hub = degrees > longest
    hub = np.where(is_hub, np.cumsum(is_hub) - 1, -1).astype(np.int32)
    joined = np.zeros((is_hub.sum(),) * 2, np.uint8)
    if len(joined):
        ends = hub[network.edges]
        a, b = ends[ends.min(axis=1) >= 0].T
        joined[a, b] = joined[b, a] = 1

    groups = np.empty(0, np.int32) if groups is None else groups.astype(np.int32)
    members, sizes = np.argsort(groups, kind="stable").astype(np.int32), np.bincount(groups)
    bounds = offsets(sizes)
    largest = int(sizes.max(initial=0)) if any_two else 0  # with 0, no first draw is rejected
    for done in range(0, swaps, _CHUNK):
        slots = np.empty(2 * min(_CHUNK, swaps - done), np.int32)
        _draw(slots, 2 * done, len(halves), groups, members, bounds, largest, key)
        _swap(halves.ravel(), slots, longest, hub, joined)
    return halves[:, _FAR].copy()


@kernel
def _describe(
    indptr: np.ndarray, indices: np.ndarray, cursor: np.ndarray, halves: np.ndarray
) -> None:
    for node in range(len(indptr) - 1):
        for slot in range(indptr[node], indptr[node + 1]):
            far = indices[slot]
            halves[slot, _FAR], halves[slot, _TWIN] = far, cursor[far]  # lists are sorted
            halves[slot, _FIRST], halves[slot, _STOP] = indptr[node], indptr[node + 1]
            cursor[far] += 1


@kernel
def _draw(
    slots: np.ndarray,
    done: int,
    count: int,
    groups: np.ndarray,
    members: np.ndarray,
    bounds: np.ndarray,
    largest: int,
    key: Key,
) -> None:
    for i in range(len(slots)):
        slots[i] = below(key, done + i, count)
    if len(groups) == 0:
        return
    for i in range(0, len(slots), 2):
        stream = bits(key, done + i)
        while True:
            low, high = bounds[groups[slots[i]]], bounds[groups[slots[i]] + 1]
            # Two uniform draws meet in a group in proportion to the square of its size.
            if below(stream, 0, largest) < high - low:
                break
            slots[i], stream = below(stream, 1, count), bits(stream, 2)
        slots[i + 1] = members[low + below(key, done + i + 1, high - low)]


@inline
def _at(slot: int, column: int) -> np.uint64:
    """An unsigned index spares the loop numba's test for negative ones."""
    return np.uint64(4 * np.int64(slot) + column)


@inline
def _degree(halves: np.ndarray, slot: int) -> int:
    return halves[_at(slot, _STOP)] - halves[_at(slot, _FIRST)]


@inline
def _linked(halves: np.ndarray, at_a: int, a: int, at_b: int, b: int) -> bool:
    """Search the list of `a`, which has been fetched, unless that of `b` is much shorter."""
    from_a = _degree(halves, at_a) <= max(_degree(halves, at_b), _SHORT // 2)
    slot, node = at_a if from_a else at_b, b if from_a else a
    for other in range(halves[_at(slot, _FIRST)], halves[_at(slot, _STOP)]):
        if halves[_at(other, _FAR)] == node:
            return True
    return False


@kernel
def _swap(
    halves: np.ndarray, slots: np.ndarray, longest: int, hub: np.ndarray, joined: np.ndarray
) -> None:
    for i in range(0, len(slots), 2):
        if i + 4 * _AHEAD + 1 < len(slots):
            for j in range(i, i + 2):
                prefetch(halves, _at(slots[j + 4 * _AHEAD], _FAR))
                soon = slots[j + 2 * _AHEAD]
                prefetch(halves, _at(halves[_at(soon, _TWIN)], _FAR))
                prefetch(halves, _at(halves[_at(soon, _FIRST)], _FAR))
                prefetch(halves, _at(halves[_at(soon, _STOP)] - 1, _FAR))
        at_a, at_c = slots[i], slots[i + 1]
        at_b, at_d = halves[_at(at_a, _TWIN)], halves[_at(at_c, _TWIN)]
        a, b = halves[_at(at_b, _FAR)], halves[_at(at_a, _FAR)]
        c, d = halves[_at(at_d, _FAR)], halves[_at(at_c, _FAR)]
        k_a, k_b = _degree(halves, at_a), _degree(halves, at_b)
        k_c, k_d = _degree(halves, at_c), _degree(halves, at_d)
        clash = (a == d) | (c == b)
        if min(k_a, k_d) > longest:
            clash |= joined[hub[a], hub[d]] != 0
        else:
            clash |= _linked(halves, at_a, a, at_d, d)
        if min(k_c, k_b) > longest:
            clash |= joined[hub[c], hub[b]] != 0
        else:
            clash |= _linked(halves, at_c, c, at_b, b)
        if clash:
            continue
        halves[_at(at_a, _FAR)], halves[_at(at_a, _TWIN)] = d, at_d
        halves[_at(at_d, _FAR)], halves[_at(at_d, _TWIN)] = a, at_a
        halves[_at(at_c, _FAR)], halves[_at(at_c, _TWIN)] = b, at_b
        halves[_at(at_b, _FAR)], halves[_at(at_b, _TWIN)] = c, at_c
        if min(max(k_a, k_c), max(k_b, k_d)) > longest:
            for one, other, present in ((a, b, 0), (c, d, 0), (a, d, 1), (c, b, 1)):
                if min(hub[one], hub[other]) >= 0:
                    joined[hub[one], hub[other]] = joined[hub[other], hub[one]] = present
