"""Small connected graphs, the building blocks of networks, and their symmetries."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator

from epimotif.base.errors import InputError, under
from epimotif.base.validation import Positive, Spec, Whole, listed, unknown

MAX_SIZE = 100
Edges = tuple[tuple[int, int], ...]


def _cycle(size: int) -> Edges:
    return tuple((i, (i + 1) % size) for i in range(size))


CATALOGUE: dict[str, Edges] = {
    "node": (),
    "line": ((0, 1),),
    "triangle": _cycle(3),
    "square": _cycle(4),
    "pentagon": _cycle(5),
    "hexagon": _cycle(6),
    "diamond": ((0, 1), (0, 2), (0, 3), (1, 2), (1, 3)),
}


@dataclass(frozen=True)
class Subgraph:
    """A connected simple graph on the positions 0 to `size` - 1.

    Parameters
    ----------
    edges
        A tuple of pairs of positions, from 0 to at most 99. No edges means a single node.
    weights
        A tuple with one number for each edge, which multiplies the rate of transmission along it.
        None means that all are 1, and weights that are all 1 are kept as None.
    """

    edges: Edges
    weights: tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        if self.size > MAX_SIZE:
            raise InputError(f"a subgraph may have at most {MAX_SIZE} nodes, numbered from 0")
        if any(a == b for a, b in self.edges) or self.adjacency.sum() != 2 * len(self.edges):
            raise InputError("a subgraph may have no self-loops and no repeated edges")
        if self.weights is not None and len(self.weights) != len(self.edges):
            raise InputError(
                f"needs one number, or one for each of the {len(self.edges)} edges", "weights"
            )
        if set(self.weights or ()) <= {1}:
            vars(self)["weights"] = None
        reach = np.linalg.matrix_power(self.adjacency + np.eye(self.size), self.size)[0]
        if not reach.all():
            raise InputError(
                f"the subgraph is disconnected: node {reach.argmin()} cannot be reached from "
                "node 0; only connected graphs with nodes numbered from 0 are allowed"
            )

    @classmethod
    def named(cls, name: str) -> "Subgraph":
        """A shape of the catalogue, a cycle such as C7, or a clique such as K5.

        Parameters
        ----------
        name
            `"node"`, `"line"`, `"triangle"`, `"square"`, `"pentagon"`, `"hexagon"` or `"diamond"`;
            a cycle from `"C3"` to `"C99"`; or a clique from `"K1"` to `"K99"`. Letter case does not
            matter.
        """
        if name.lower() in CATALOGUE:
            return cls(CATALOGUE[name.lower()])
        match = re.fullmatch(r"([CK])(\d\d?)", name.upper())
        if not match or int(match[2]) < (3 if match[1] == "C" else 1):
            raise InputError(unknown("shape", name, [*CATALOGUE, "C3 to C99", "K1 to K99"]))
        size = int(match[2])
        return cls(_cycle(size) if match[1] == "C" else tuple(combinations(range(size), 2)))

    @cached_property
    def size(self) -> int:
        """The number of positions."""
        return max((max(edge) for edge in self.edges), default=0) + 1

    @cached_property
    def adjacency(self) -> np.ndarray:
        """The adjacency matrix, of zeros and ones."""
        matrix = np.zeros((self.size, self.size), np.int64)
        for a, b in self.edges:
            matrix[a, b] = matrix[b, a] = 1
        return matrix

    @cached_property
    def matrix(self) -> np.ndarray:
        """The adjacency matrix, with weights."""
        matrix = self.adjacency.astype(float)
        for (a, b), weight in zip(self.edges, self.weights or (), strict=False):
            matrix[a, b] = matrix[b, a] = weight
        return matrix

    @property
    def degrees(self) -> np.ndarray:
        """The number of neighbours of each position."""
        return self.adjacency.sum(axis=1)

    @property
    def triangles(self) -> np.ndarray:
        """The number of triangles at each position."""
        return (self.adjacency @ self.adjacency * self.adjacency).sum(axis=1) // 2

    @cached_property
    def orbits(self) -> list[tuple[int, ...]]:
        """The sets of interchangeable positions, in order of their lowest position."""
        return orbits_of(self.matrix)


def orbits_of(
    matrix: np.ndarray, colours: Sequence[Hashable] | None = None
) -> list[tuple[int, ...]]:
    label = classes(len(matrix), symmetries(matrix, colours))
    return sorted(tuple(np.flatnonzero(label == i).tolist()) for i in np.unique(label))


def symmetries(matrix: np.ndarray, colours: Sequence[Hashable] | None = None) -> list[np.ndarray]:
    """Permutations that generate the automorphism group of a weighted graph with coloured nodes.

    For each i < j it looks for one that fixes the nodes below i and sends i to j. That takes
    n^2 searches, where listing the group of a clique would take n!.
    """
    import networkx as nx

    size = len(matrix)
    graph = nx.from_numpy_array(matrix)
    distance = nx.floyd_warshall_numpy(graph, weight=None)

    def marked(pinned: Sequence[int]) -> "nx.Graph":
        copy = graph.copy()
        for node in range(size):
            # Distances to the pinned nodes both pin them and prune the search.
            copy.nodes[node]["mark"] = (colours[node] if colours else 0, *distance[node, pinned])
        return copy

    def same(a: Mapping[str, object], b: Mapping[str, object]) -> bool:
        return a == b

    generators: list[np.ndarray] = []
    for i in reversed(range(size)):
        for j in range(i + 1, size):
            known = classes(size, generators)
            if known[i] == known[j] or np.any(distance[i, :i] != distance[j, :i]):
                continue
            search = nx.isomorphism.GraphMatcher(
                marked([*range(i), i]), marked([*range(i), j]), same, same
            )
            if search.is_isomorphic():
                generators.append(np.array([search.mapping[node] for node in range(size)]))
    return generators


def classes(size: int, permutations: Sequence[np.ndarray]) -> np.ndarray:
    """For each of `size` items, the lowest item that these permutations can carry it to."""
    lowest = np.arange(size)
    while True:
        before = lowest
        for permutation in permutations:
            lowest = np.minimum(lowest, lowest[permutation])
        if np.array_equal(before, lowest):
            return lowest


class Shaped(Spec):
    """Settings that name a subgraph, by `shape` or by `edges`.

    `weights` multiply the rate of transmission: one number, or one for each edge.
    """

    shape: str | None = None
    edges: tuple[tuple[Whole, Whole], ...] | None = None
    weights: Annotated[tuple[Positive, ...], BeforeValidator(listed)] | None = None

    @cached_property
    def subgraph(self) -> Subgraph:
        if (self.shape is None) == (self.edges is None):
            raise InputError("needs exactly one of the keys shape and edges")
        with under("shape" if self.shape else "edges"):
            plain = Subgraph.named(self.shape) if self.shape else Subgraph(self.edges or ())
        if self.weights is None:
            return plain
        weights = self.weights
        if len(weights) == 1:  # it stands for every edge
            weights = weights * len(plain.edges)
        return Subgraph(plain.edges, weights)
