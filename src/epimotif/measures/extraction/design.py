"""The design that is extracted from a network."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.notebook import summary_table
from epimotif.base.validation import checked
from epimotif.measures.census import census
from epimotif.measures.extraction.cut import Cut
from epimotif.measures.extraction.listing import count_squares_within
from epimotif.measures.extraction.merging import subgraph_of_edges
from epimotif.measures.extraction.shapes import COLUMNS, shape_table
from epimotif.measures.triangles import edge_triangles
from epimotif.structure.designs import LARGEST, Largest
from epimotif.structure.network import Network

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_SEPARATE = 0.05  # of the nodes; a component with fewer is counted with the largest one


@dataclass(frozen=True, eq=False, repr=False)
class ExtractedDesign:
    """The subgraphs of a network, as `extract_design` finds them. `Theory` and `solve` take it.

    Parameters
    ----------
    network
        The network, without any times. For several replicates, it holds them side by side.
    subgraph_of_edge
        For each row of the network's `edges`, a number that the edges of one subgraph share.
    component_of_node
        For each node, the rank by size of its component. Small ones count as the largest, 0.
    largest
        The most nodes that a subgraph was allowed.
    replicates
        The number of networks that `network` holds.
    was_timed
        Whether the network had timed contacts, which the design ignores.
    """

    network: Network
    subgraph_of_edge: np.ndarray
    component_of_node: np.ndarray
    largest: int
    replicates: int = 1
    was_timed: bool = False

    @cached_property
    def cut(self) -> Cut:
        """The network taken apart, as the theory reads it."""
        return Cut.of(self.network, self.subgraph_of_edge)

    @property
    def nodes(self) -> int:
        """The number of nodes of the network, or of one replicate."""
        return round(self.network.n_nodes / self.replicates)

    @property
    def pieces(self) -> list[float]:
        """The share of the nodes in each large component. The small ones count with the first."""
        return (np.bincount(self.component_of_node) / self.network.n_nodes).tolist()

    @cached_property
    def triangles(self) -> int:
        """The number of the network's triangles."""
        return int(edge_triangles(self.network).sum()) // 6

    @cached_property
    def triangles_lost(self) -> int:
        """The number of those that lie between subgraphs, and that the theory so ignores."""
        return self.triangles - int(edge_triangles(self.cut.graph).sum()) // 6

    @property
    def triangles_kept(self) -> float:
        """The share of the network's triangles that lie within one subgraph; 1 if it has none."""
        return 1 - self.triangles_lost / max(self.triangles, 1)

    @cached_property
    def squares(self) -> int:
        """The number of the network's squares, which are loops of four nodes with no diagonal."""
        return census(self.network)["square"]

    @cached_property
    def squares_lost(self) -> int:
        """The number of those that lie between subgraphs, and that the theory so ignores."""
        return self.squares - count_squares_within(self.cut.graph, self.network, self.cut.node_of)

    @property
    def squares_kept(self) -> float:
        """The share of the network's squares that lie within one subgraph; 1 if it has none."""
        return 1 - self.squares_lost / max(self.squares, 1)

    @cached_property
    def _shapes(self) -> "pd.DataFrame":
        return shape_table(self.cut)

    def table(self) -> "pd.DataFrame":
        """What the network is made of, from the shape that holds the most edges down.

        Returns
        -------
        pandas.DataFrame
            The columns `subgraph`, `nodes`, `edges`, `copies` and `share_of_edges`. Common shapes
            and cliques have names. Others share a row if they have as many nodes and edges.
            Weights are ignored. Its `attrs` hold the triangles and squares that were lost.
        """
        table = self._shapes[COLUMNS].copy()
        names = ("triangles_lost", "triangles_kept", "squares_lost", "squares_kept")
        table.attrs = {name: getattr(self, name) for name in names}
        return table

    def examples(self, rows: int) -> list[np.ndarray]:
        """The edges of one subgraph for each of the first rows of `table`.

        Parameters
        ----------
        rows
            How many rows to give, at most.
        """
        return [self.cut.edges_of(subgraph) for subgraph in self._shapes["example"][:rows]]

    def plot(self) -> "Figure":
        """Draw the eight shapes that hold the most edges, and return the matplotlib figure."""
        import matplotlib.pyplot as plt

        from epimotif.measures.extraction.picture import MOST_DRAWN, SIZE, draw_subgraphs

        figure = plt.figure(figsize=SIZE, layout="constrained")
        draw_subgraphs(figure, self._shapes, self.examples(MOST_DRAWN))
        return figure

    def _summary(self) -> dict[str, str]:
        return {
            "subgraphs": f"{len(self.cut.sizes):,}, of up to {self.cut.sizes.max(initial=0)} nodes",
            "triangles lost": f"{self.triangles_lost:,} of {self.triangles:,}",
            "squares lost": f"{self.squares_lost:,} of {self.squares:,}",
        }

    def __repr__(self) -> str:
        return f"ExtractedDesign({'; '.join(f'{k}: {x}' for k, x in self._summary().items())})"

    def _repr_html_(self) -> str:
        return summary_table("ExtractedDesign", self._summary())


def _component_ranks(network: Network, largest: int) -> np.ndarray:
    """An outbreak stays in its component, so the theory must keep the large ones apart."""
    from scipy.sparse.csgraph import connected_components

    component = connected_components(network.to_scipy(weighted=False), directed=False)[1]
    sizes = np.bincount(component)
    ranks = np.argsort(np.argsort(-sizes, kind="stable"))
    ranks[sizes <= max(_SEPARATE * network.n_nodes, largest)] = 0
    return ranks[component]


def _side_by_side(networks: Sequence[Network]) -> Network:
    if len(networks) == 1:
        return networks[0].static()
    starts = np.cumsum([0, *(x.n_nodes for x in networks)])
    edges = np.concatenate([x.edges + start for x, start in zip(networks, starts, strict=False)])
    weights = None
    if any(x.weights is not None for x in networks):
        weights = np.concatenate(
            [np.ones(x.n_edges) if x.weights is None else x.weights for x in networks]
        )
    return Network.from_edges(edges, int(starts[-1]), weights=weights)


def extract_from_all(networks: Sequence[Network], largest: int) -> ExtractedDesign:
    """One design for several replicates."""
    whole = _side_by_side(networks)
    if not whole.n_nodes:
        raise InputError("the network has no nodes")
    return ExtractedDesign(
        whole,
        subgraph_of_edges(whole, largest),
        np.concatenate([_component_ranks(x, largest) for x in networks]),
        largest,
        replicates=len(networks),
        was_timed=any(x.timeline for x in networks),
    )


@checked()
def extract_design(network: Network, largest: Largest = LARGEST) -> ExtractedDesign:
    """Cut a network into small subgraphs, which `Theory` and the model `renewal` can then solve.

    Every edge goes to one subgraph, and as many triangles and squares as can be lie within one. The
    theory ignores the other loops, so it is for large networks whose loops are local. It is too
    high for small, dense or spatial networks. The same network always gives the same design.

    Parameters
    ----------
    network
        The network, with any weights. Timed contacts count by their share of the time.
    largest
        The most nodes in a subgraph, from 2 to 50. With 2, every edge is a line.

    Returns
    -------
    ExtractedDesign
        The subgraphs, with a `table`, a `plot`, and the loops that were lost.

    Raises
    ------
    NotApplicableError
        If the network is so dense or so large that its loops cannot be listed.

    Examples
    --------
    >>> import epimotif as em
    >>> net = em.big_v(em.poisson(5000, 5, rng=1), clustering=0.3, rng=1)
    >>> design = em.extract_design(net)
    >>> design.table()["subgraph"][0], design.triangles_kept > 0.99
    ('line', True)
    >>> round(em.Theory(design).final_size(1), 2)
    0.86
    >>> em.Theory(design).final_size(0.5) < em.Theory(net.degrees).final_size(0.5)
    True
    """
    return extract_from_all([network], largest)
