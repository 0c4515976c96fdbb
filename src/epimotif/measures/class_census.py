"""Counting the connected shapes of up to four nodes, by the class of each node.

Stars and paths follow by arithmetic from each node's neighbours in each class. Shapes with loops
are found by search.
"""

import numpy as np

from epimotif.kernels.jit import kernel
from epimotif.measures.loops import linked_tips, mark_neighbours, tips_on, two_steps
from epimotif.measures.triangles import fetch_ahead, ranks_below
from epimotif.structure.class_counts import SIZES, ClassCounts, images
from epimotif.structure.network import Network


def class_census(network: Network, classes: np.ndarray, n_classes: int) -> ClassCounts:
    """The counts, where node `a` has the class `classes[a]`, from 0 to `n_classes - 1`."""
    nodes, classes = network.n_nodes, classes.astype(np.uint8)
    graph = network.indptr, network.indices, classes
    found = {name: np.zeros((n_classes,) * size) for name, size in SIZES.items()}
    around = np.zeros((nodes, n_classes), np.int32)  # each node's neighbours in each class
    _trees(*graph, around, found["edge"], found["open"], found["star"], found["path"])
    loops = (found[name] for name in ("triangle", "paw", "diamond", "complete"))
    _on_triangles(*graph, around, *loops, np.zeros(nodes, np.int32))
    _squares(*graph, found["square"], np.zeros_like(around))

    # The kernels meet each copy this many times, each time in one of its orders.
    met = {"edge": 2, "open": 2, "star": 6, "triangle": 3, "diamond": 2}
    copies = {name: np.sum(images(name, found[name]), 0) / met.get(name, 1) for name in found}
    copies["node"] = np.bincount(classes, minlength=n_classes)
    # A walk of three edges whose two ends are the same node is a triangle, not a path.
    copies["path"] -= np.einsum("abc,ad->abcd", copies["triangle"], np.eye(n_classes))
    return ClassCounts.from_copies(copies)


@kernel
def _trees(
    indptr: np.ndarray,
    indices: np.ndarray,
    classes: np.ndarray,
    around: np.ndarray,
    edge: np.ndarray,
    open_: np.ndarray,
    star: np.ndarray,
    path: np.ndarray,
) -> None:
    """Fill `around`, and count from it. No neighbour may be chosen twice."""
    n_classes = len(edge)
    for a in range(len(classes)):
        own = classes[a]
        for slot in range(indptr[a], indptr[a + 1]):
            around[a, classes[indices[slot]]] += 1
        for x in range(n_classes):
            ones = float(around[a, x])
            if ones == 0:
                continue
            edge[own, x] += ones
            for y in range(n_classes):
                twos = ones * (around[a, y] - (y == x))
                open_[x, own, y] += twos
                for z in range(n_classes):
                    star[own, x, y, z] += twos * (around[a, z] - (z == x) - (z == y))
        for slot in range(indptr[a], indptr[a + 1]):
            b = indices[slot]
            if b > a:  # lists are sorted, and the later nodes have no `around` yet
                break
            for x in range(n_classes):
                before = float(around[a, x] - (x == classes[b]))
                for y in range(n_classes):
                    path[x, own, classes[b], y] += before * (around[b, y] - (y == own))


@kernel
def _on_triangles(
    indptr: np.ndarray,
    indices: np.ndarray,
    classes: np.ndarray,
    around: np.ndarray,
    triangle: np.ndarray,
    paw: np.ndarray,
    diamond: np.ndarray,
    complete: np.ndarray,
    mark: np.ndarray,
) -> None:
    """The shapes that stand on an edge a-b and its common neighbours c, the tips of triangles."""
    n_classes, tips = len(triangle), np.empty(len(mark), np.uint32)
    in_class, pairs = np.empty(n_classes), np.empty((len(indices) + 1, 2), np.uint32)
    for a in range(len(classes)):
        mark_neighbours(indptr, indices, a, mark, 1)
        for slot in range(indptr[a], indptr[a + 1]):
            fetch_ahead(indptr, indices, slot)
            b = indices[slot]
            if not ranks_below(indptr, b, a):
                continue
            found = tips_on(indptr, indices, b, mark, tips)
            if not found:
                continue
            first, second = classes[a], classes[b]
            in_class[:] = 0
            for c in tips[:found]:
                in_class[classes[c]] += 1
                for x in range(n_classes):
                    paw[first, second, classes[c], x] += around[c, x] - (x == first) - (x == second)
            for x in range(n_classes):
                if not in_class[x]:
                    continue
                triangle[first, second, x] += in_class[x]
                for y in range(n_classes):
                    diamond[first, second, x, y] += in_class[x] * (in_class[y] - (y == x))
            for i in range(linked_tips(indptr, indices, b, tips[:found], mark, pairs)):
                complete[first, second, classes[pairs[i, 0]], classes[pairs[i, 1]]] += 1
        mark_neighbours(indptr, indices, a, mark, 0)


@kernel
def _squares(
    indptr: np.ndarray,
    indices: np.ndarray,
    classes: np.ndarray,
    square: np.ndarray,
    ways: np.ndarray,
) -> None:
    """Four-cycles, chords or not. `ways[c, x]` counts the paths from a to c through class x."""
    lower, steps = np.empty(len(ways), np.uint32), np.empty((len(indices) + 1, 2), np.uint32)
    for a in range(len(classes)):
        found = two_steps(indptr, indices, a, lower, steps, ways)
        for i in range(found):
            b, c = steps[i, 0], steps[i, 1]
            if ranks_below(indptr, c, a):
                for x in range(len(square)):
                    if ways[c, x]:
                        square[classes[a], classes[b], classes[c], x] += ways[c, x]
                ways[c, classes[b]] += 1
        for i in range(found):
            ways[steps[i, 1], classes[steps[i, 0]]] = 0
