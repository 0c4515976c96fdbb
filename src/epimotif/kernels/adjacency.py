"""Neighbour lists that compiled loops edit in place.

A graph is the tuple `(start, end, neighbours)`: node `a` has the neighbours
`neighbours[start[a]:end[a]]`, in any order. An index into `neighbours` is called a slot.
"""

import numpy as np

from epimotif.kernels.jit import inline, kernel

Adjacency = tuple[np.ndarray, np.ndarray, np.ndarray]
_SHORT = 32
_FEW_EDGES = 4000  # for fewer, as in a drawing, loading the compiler takes longer than sorting


def offsets(counts: np.ndarray) -> np.ndarray:
    """Where each of these consecutive blocks starts, and where the last one ends."""
    result = np.zeros(len(counts) + 1, np.int32)
    np.cumsum(counts, out=result[1:])
    return result


def empty_graph(capacity: np.ndarray) -> Adjacency:
    """A graph with no edges yet, and room for `capacity[a]` of them at node `a`."""
    bounds = offsets(capacity)
    return bounds[:-1], bounds[:-1].copy(), np.empty(bounds[-1], np.int32)


@inline
def slot_of(graph: Adjacency, a: int, b: int) -> int:
    """Where `b` stands in the list of `a`, or -1."""
    start, end, neighbours = graph
    for slot in range(start[a], end[a]):
        if neighbours[np.uint32(slot)] == b:
            return slot
    return -1


@inline
def linked(graph: Adjacency, a: int, b: int) -> bool:
    start, end, _ = graph
    # Reading a short list costs less than fetching the other node's degree from memory.
    if end[a] - start[a] > _SHORT and end[a] - start[a] > end[b] - start[b]:
        a, b = b, a
    return slot_of(graph, a, b) >= 0


@inline
def common_neighbours(graph: Adjacency, a: int, b: int) -> int:
    """The number of triangles that an edge between `a` and `b` is, or would be, part of."""
    start, end, neighbours = graph
    if end[a] - start[a] > end[b] - start[b]:
        a, b = b, a
    count = 0
    for slot in range(start[a], end[a]):
        count += linked(graph, b, neighbours[slot])
    return count


@inline
def add_edge(graph: Adjacency, a: int, b: int) -> None:
    _, end, neighbours = graph
    first, second = np.uint32(end[a]), np.uint32(end[b])
    neighbours[first], neighbours[second] = b, a
    end[a], end[b] = first + 1, second + 1


@inline
def remove_edge(graph: Adjacency, a: int, b: int) -> None:
    _, end, neighbours = graph
    neighbours[slot_of(graph, a, b)] = neighbours[end[a] - 1]
    neighbours[slot_of(graph, b, a)] = neighbours[end[b] - 1]
    end[a] -= 1
    end[b] -= 1


@inline
def can_swap(graph: Adjacency, a: int, b: int, c: int, d: int) -> bool:
    """Whether `swap_edges` would leave the graph simple."""
    return a != d and c != b and not linked(graph, a, d) and not linked(graph, c, b)


@inline
def swap_edges(graph: Adjacency, a: int, b: int, c: int, d: int) -> None:
    """Replace the edges a-b and c-d with a-d and c-b. Every other slot stays where it is."""
    neighbours = graph[2]
    neighbours[slot_of(graph, a, b)] = d
    neighbours[slot_of(graph, d, c)] = a
    neighbours[slot_of(graph, c, d)] = b
    neighbours[slot_of(graph, b, a)] = c


@inline
def triangles_gained(graph: Adjacency, a: int, b: int, c: int, d: int) -> int:
    """The triangles on the two edges that `swap_edges` would add, found without making it."""
    gained = common_neighbours(graph, a, d) + common_neighbours(graph, c, b)
    # These would have closed through one of the two edges that the swap removes.
    return gained - 2 * (linked(graph, b, d) + linked(graph, a, c))


@kernel
def add_edges(graph: Adjacency, edges: np.ndarray) -> None:
    for i in range(len(edges)):
        add_edge(graph, edges[i, 0], edges[i, 1])


@kernel
def sort_into(graph: Adjacency, target: Adjacency) -> None:
    """Copy to an empty graph with each list sorted, by transposing."""
    start, end, neighbours = graph
    _, cursor, result = target
    for a in range(len(start)):
        for slot in range(start[a], end[a]):
            b = np.uint32(neighbours[np.uint32(slot)])
            place = np.uint32(cursor[b])
            result[place] = a
            cursor[b] = place + 1


def sorted_rows(edges: np.ndarray, nodes: int) -> tuple[np.ndarray, np.ndarray]:
    """The bounds of the nodes' lists, and the lists. Edges in sorted order leave each sorted."""
    degrees = np.bincount(edges.ravel(), minlength=nodes)
    if len(edges) < _FEW_EDGES:
        order = np.argsort(edges.ravel(), kind="stable")
        return offsets(degrees), edges[:, ::-1].ravel()[order].astype(np.int32)
    add_edges(graph := empty_graph(degrees), edges)
    return offsets(degrees), graph[2]
