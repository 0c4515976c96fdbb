"""A network taken apart, so that each of its subgraphs stands alone."""

from typing import NamedTuple

import numpy as np

from epimotif.kernels.adjacency import offsets
from epimotif.structure.network import Network


class Cut(NamedTuple):
    """A *slot* is a node's place in one subgraph, and the slots are the nodes of `graph`.

    Subgraph i has the slots from `bounds[i]` to `bounds[i + 1]`. Larger subgraphs come first, so
    the lines are last. `node_of` gives each slot's node in the network.
    """

    graph: Network
    bounds: np.ndarray
    node_of: np.ndarray

    @classmethod
    def of(cls, network: Network, subgraph_of_edge: np.ndarray) -> "Cut":
        _, subgraph, edges = np.unique(subgraph_of_edge, return_inverse=True, return_counts=True)
        place = np.argsort(np.argsort(-edges, kind="stable"))[subgraph]
        ends = place[:, None] * network.n_nodes + network.edges
        slots, slot_at_end = np.unique(ends, return_inverse=True)
        graph = Network.from_edges(slot_at_end.reshape(-1, 2), len(slots), weights=network.weights)
        subgraph_of_slot, node_of = np.divmod(slots, network.n_nodes)
        return cls(graph, offsets(np.bincount(subgraph_of_slot)), node_of.astype(np.int32))

    @property
    def sizes(self) -> np.ndarray:
        """The number of nodes of each subgraph."""
        return np.diff(self.bounds)

    @property
    def edge_counts(self) -> np.ndarray:
        return np.diff(self.graph.indptr[self.bounds]) // 2

    def edges_of(self, subgraph: int) -> np.ndarray:
        """With its nodes numbered from 0."""
        first, last = self.bounds[subgraph : subgraph + 2]
        starts = self.graph.indptr[first : last + 1]
        owners = np.repeat(np.arange(last - first), np.diff(starts))
        pairs = np.column_stack([owners, self.graph.indices[starts[0] : starts[-1]] - first])
        return pairs[pairs[:, 0] < pairs[:, 1]]
