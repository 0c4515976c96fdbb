"""The membership of an extracted design, whose subgraphs are too many to have a pool each.

Slots are pooled by their node's strength within the subgraph and outside it, and by whether they
are next to a hub. That keeps who is linked to whom, as far as it matters. The scales are
logarithmic, since quantiles would lose the hubs.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from epimotif.measures.extraction.cut import Cut
from epimotif.measures.extraction.design import ExtractedDesign
from epimotif.models.branching.membership import Membership

_STEP, _WIDEST_STEP = (
    1.3,
    10,
)  # from one pool's strengths to the next one's, unless that makes too many
_MOST_POOLS = 400
_AT_ONCE = 2**22  # numbers in an array with a row for each node


class Bulk(NamedTuple):
    """Many subgraphs, one after another. Subgraph i has the slots from `bounds[i]` up.

    Slot s has edges to the slots `targets[starts[s] : starts[s + 1]]`, with those `weights`.
    """

    bounds: np.ndarray
    starts: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    pool_of: np.ndarray

    @classmethod
    def of(cls, cut: Cut, pool_of: np.ndarray, first: int, last: int) -> "Bulk":
        """The subgraphs from `first` up to `last`, which is left out."""
        bounds = cut.bounds[first : last + 1]
        starts = cut.graph.indptr[bounds[0] : bounds[-1] + 1]
        edges = slice(starts[0], starts[-1])
        return cls(
            bounds - bounds[0],
            starts - starts[0],
            cut.graph.indices[edges] - bounds[0],
            cut.graph.slot_weights[edges],
            pool_of[bounds[0] : bounds[-1]],
        )


def _levels(strengths: np.ndarray, step: float) -> np.ndarray:
    """A strength of 0 has level 0. The weakest hundredth of the rest share level 1."""
    positive = strengths[strengths > 0]
    least = np.quantile(positive, 0.01) if len(positive) else 1
    levels = np.log(np.maximum(strengths / least, 1)) / np.log(step) + 1e-6
    return levels.astype(np.int64) + (strengths > 0)


def _beside_hubs(design: ExtractedDesign) -> np.ndarray:
    """A slot's highest neighbouring degree, in doublings of the median degree, up to three."""
    graph, degrees = design.cut.graph, design.network.degrees
    if not graph.n_edges:
        return np.empty(0, np.int64)
    highest = np.maximum.reduceat(degrees[design.cut.node_of][graph.indices], graph.indptr[:-1])
    return np.log2(highest / np.median(degrees[degrees > 0])).clip(0, 3).astype(np.int64)


def _pools_of_slots(design: ExtractedDesign) -> np.ndarray:
    cut, step = design.cut, _STEP
    is_line = np.repeat(cut.sizes == 2, cut.sizes)
    kinds = [design.component_of_node[cut.node_of], is_line, _beside_hubs(design)]
    within = cut.graph.strengths
    outside = np.bincount(cut.node_of, within)[cut.node_of] - within
    while True:
        keys = [*kinds, *(_levels(x, step) for x in (within, outside))]
        shape = [key.max(initial=0) + 1 for key in keys]
        pools, pool_of = np.unique(np.ravel_multi_index(keys, shape), return_inverse=True)
        if len(pools) <= _MOST_POOLS or step > _WIDEST_STEP:
            return pool_of.astype(np.int32)
        step **= 1.2


class NodeMembership(Membership):
    """The PGF is the mean, over the real nodes, of the product of their pools' variables.

    Its `bulks` are the lines, and all the other subgraphs. Its pieces are the large components.
    """

    def __init__(self, design: ExtractedDesign) -> None:
        cut, nodes, pool_of = design.cut, design.network.n_nodes, _pools_of_slots(design)
        self.pools = int(pool_of.max(initial=0)) + 1
        first_line, subgraphs = int(np.sum(cut.sizes > 2)), len(cut.sizes)
        spans = (0, first_line), (first_line, subgraphs)
        self.bulks = [Bulk.of(cut, pool_of, *span) for span in spans if span[0] < span[1]]

        # Nodes with the same counts in every pool share a row.
        counts = sparse.csr_array(
            (np.ones(len(pool_of)), (cut.node_of, pool_of)), (nodes, self.pools)
        )
        marks = np.random.default_rng(0).integers(2**62, size=self.pools)
        _, examples, alike = np.unique(
            counts.astype(np.int64) @ marks, return_index=True, return_counts=True
        )
        self._counts, self._shares = counts[examples], alike / nodes
        slots = (self._counts * alike[:, None]).T.tocsr()
        in_pool = slots.sum(axis=1)
        self.means = in_pool / nodes
        self._slots, self._in_pool = slots, in_pool.clip(1)[:, None]
        self.further = ((slots @ self._counts).toarray() - np.diag(in_pool)) / self._in_pool

        self._pieces, piece = design.pieces, design.component_of_node[examples]
        self._in_piece = np.eye(len(self._pieces))[:, piece] * self._shares

    @property
    def pieces(self) -> list[float]:
        return self._pieces

    def _of_nodes(self, z: np.ndarray) -> np.ndarray:
        products = self._counts @ np.log(z)
        return np.exp(products, out=products)

    def pgf(self, z: np.ndarray) -> np.ndarray:
        parts = np.array_split(
            _above_zero(z), 1 + len(self._shares) * z.shape[1] // _AT_ONCE, axis=1
        )
        return np.concatenate([self._shares @ self._of_nodes(part) for part in parts])

    def reached_by_piece(self, z: np.ndarray) -> np.ndarray:
        return self._in_piece @ (1 - self._of_nodes(_above_zero(z)))

    def further_pgf(self, z: np.ndarray) -> np.ndarray:
        z = _above_zero(z)
        return self._slots @ self._of_nodes(z) / (self._in_pool * z)


def _above_zero(z: np.ndarray) -> np.ndarray:
    """So that a node's product can be divided by one of its factors."""
    return np.maximum(z, 1e-12)
