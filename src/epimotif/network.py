"""The network: a simple undirected graph in compressed sparse row form."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from epimotif.errors import InputError
from epimotif.kernels.adjacency import Adjacency, add_edges, empty_graph, offsets, sort_into

if TYPE_CHECKING:
    import networkx as nx
    from scipy.sparse import csr_array

MAX_EDGES = 2**30 - 1  # both ends of every edge are indexed by 32-bit integers


def check_edge_count(edges: float, key: str = "") -> None:
    if edges > MAX_EDGES:
        raise InputError(f"gives {edges:.3g} edges; at most {MAX_EDGES:,} are allowed", key)


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes are 0 to n-1; node `a` has the sorted neighbours `indices[indptr[a]:indptr[a + 1]]`.

    `labels` are the nodes' own names, if they have any. `info` holds the numbers that a generator
    reports, `notes` its remarks or a file reader's, and `design` the subgraphs or subnets that the
    network was built from, which the exact models need.
    """

    indptr: np.ndarray
    indices: np.ndarray
    labels: Sequence[Hashable] | None = None
    info: Mapping[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    design: Mapping[str, Any] | None = None

    @classmethod
    def from_adjacency(cls, graph: Adjacency, **details: Any) -> "Network":
        """From the neighbour lists of a simple graph."""
        indptr = offsets(graph[1] - graph[0])
        indices = np.empty(indptr[-1], np.int32)
        sort_into(graph, (indptr[:-1], indptr[:-1].copy(), indices))
        return cls(indptr, indices, **details)

    @classmethod
    def from_edges(cls, edges: ArrayLike, nodes: int | None = None, **details: Any) -> "Network":
        """From pairs of node numbers. Repeated edges are merged and self-loops dropped."""
        pairs = np.asarray(edges)
        if pairs.size == 0:
            pairs = np.empty((0, 2), np.int32)
        if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
            raise InputError("should be pairs of whole numbers", "edges")
        highest = int(pairs.max()) if len(pairs) else -1
        nodes = highest + 1 if nodes is None else nodes
        if pairs.min(initial=0) < 0 or highest >= min(nodes, 2**31 - 1):
            raise InputError(f"node numbers should lie from 0 to {nodes - 1}", "edges")
        check_edge_count(len(pairs), "edges")
        pairs = _distinct(pairs)
        graph = empty_graph(np.bincount(pairs.ravel(), minlength=nodes))
        add_edges(graph, pairs)
        # Edges added in sorted order leave every list sorted.
        return cls(offsets(graph[1] - graph[0]), graph[2], **details)

    @classmethod
    def from_networkx(cls, graph: "nx.Graph") -> "Network":
        """From any networkx graph. Direction, weights, repeats and self-loops are dropped."""
        number = {label: i for i, label in enumerate(graph)}
        edges = [(number[a], number[b]) for a, b in graph.edges()]
        return cls.from_edges(edges, len(number), labels=list(number))

    def to_networkx(self) -> "nx.Graph":
        """A networkx graph whose nodes are the labels."""
        import networkx as nx

        names = self.names
        graph = nx.Graph()
        graph.add_nodes_from(names)
        graph.add_edges_from((names[a], names[b]) for a, b in self.edges.tolist())
        return graph

    def to_scipy(self) -> "csr_array":
        """The adjacency matrix."""
        from scipy.sparse import csr_array

        ones = np.ones(len(self.indices))
        return csr_array((ones, self.indices, self.indptr), shape=(self.n_nodes, self.n_nodes))

    def editable(self) -> Adjacency:
        """A copy of the neighbour lists, for rewiring."""
        return self.indptr[:-1], self.indptr[1:], self.indices.copy()

    @property
    def n_nodes(self) -> int:
        return len(self.indptr) - 1

    @property
    def n_edges(self) -> int:
        return len(self.indices) // 2

    @property
    def names(self) -> Sequence[Hashable]:
        """The labels, or the node numbers if there are none."""
        return range(self.n_nodes) if self.labels is None else self.labels

    @cached_property
    def degrees(self) -> np.ndarray:
        return np.diff(self.indptr).astype(np.int64)

    @property
    def owners(self) -> np.ndarray:
        """For each entry of `indices`, the node whose neighbour it is."""
        return np.repeat(np.arange(self.n_nodes, dtype=np.int32), self.degrees)

    @property
    def edges(self) -> np.ndarray:
        """Each edge once, as a sorted array of pairs with the lower node first."""
        owners = self.owners
        upward = np.flatnonzero(owners < self.indices)
        return np.column_stack([owners[upward], self.indices[upward]])

    def find(self, labels: Iterable[Hashable]) -> np.ndarray:
        """The numbers of the nodes with these labels. 7 and "7" name the same node."""
        number: dict[Hashable, int] = {str(name): i for i, name in enumerate(self.names)}
        number |= {name: i for i, name in enumerate(self.names)}
        found = []
        for label in labels:
            node = number.get(label, number.get(str(label)))
            if node is None:
                examples = ", ".join(repr(name) for name in self.names[:3])
                raise InputError(f"no node is labelled {label!r}; labels look like {examples}")
            found.append(node)
        return np.array(found, np.int32)

    def __repr__(self) -> str:
        return f"Network({self.n_nodes} nodes, {self.n_edges} edges)"


def _distinct(pairs: np.ndarray) -> np.ndarray:
    a, b = pairs[:, 0].astype(np.int64), pairs[:, 1].astype(np.int64)
    codes = (np.minimum(a, b) << 32 | np.maximum(a, b))[a != b]
    if np.any(codes[1:] <= codes[:-1]):
        codes.sort()
        codes = codes[np.append(True, codes[1:] != codes[:-1])]
    return np.column_stack([(codes >> 32).astype(np.int32), codes.astype(np.int32)])
