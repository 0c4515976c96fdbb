"""Counting subgraphs by their shape, with names for the common ones."""

from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from epimotif.measures.extraction.cut import Cut
from epimotif.measures.triangles import triangles
from epimotif.structure.network import Network
from epimotif.structure.subgraphs import CATALOGUE, Edges

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ["subgraph", "nodes", "edges", "copies", "share_of_edges"]
# Cliques have names too. Any other shape goes by its numbers of nodes and edges.
NAMED: dict[str, Edges] = {
    **{name: CATALOGUE[name] for name in ("line", "triangle", "square", "diamond")},
    "house": (*CATALOGUE["square"], (0, 4), (1, 4)),
    "fan": (*CATALOGUE["pentagon"], (0, 2), (0, 3)),
    "book": (*CATALOGUE["diamond"], (0, 4), (1, 4)),
    "wheel": (*CATALOGUE["square"], (0, 4), (1, 4), (2, 4), (3, 4)),
    "K4 with a roof": (*combinations(range(4), 2), (0, 4), (1, 4)),
    "K5 less an edge": tuple(combinations(range(5), 2))[1:],
    "K2,3": (*CATALOGUE["square"], (0, 4), (2, 4)),
    "domino": (*CATALOGUE["hexagon"], (0, 3)),
    "prism": (*CATALOGUE["hexagon"], (0, 2), (3, 5), (1, 4)),
}


def _scrambled(values: np.ndarray) -> np.ndarray:
    values = (values + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    return (values ^ (values >> np.uint64(29))) * np.uint64(0xBF58476D1CE4E5B9)


def fingerprints(graph: Network, bounds: np.ndarray) -> np.ndarray:
    """A number for each subgraph, from its nodes' degrees and triangles and their neighbours'.

    It tells each named shape from every other graph, as a test checks.
    """
    colours = _scrambled((100 * triangles(graph) + graph.degrees).astype(np.uint64))
    around = np.add.reduceat(_scrambled(colours)[graph.indices], graph.indptr[:-1])
    return np.add.reduceat(_scrambled(colours + around), bounds[:-1])


def _names_by_fingerprint() -> dict[int, str]:
    graphs = {name: Network.from_edges(edges) for name, edges in NAMED.items()}
    return {int(fingerprints(x, np.array([0, x.n_nodes]))[0]): name for name, x in graphs.items()}


def _other_name(nodes: int, edges: int) -> str:
    return f"K{nodes}" if 2 * edges == nodes * (nodes - 1) else f"{nodes} nodes, {edges} edges"


def shape_table(cut: Cut) -> "pd.DataFrame":
    """With `COLUMNS`, and the number of a subgraph that is an `example` of each row."""
    import pandas as pd

    if not cut.graph.n_edges:
        return pd.DataFrame(columns=[*COLUMNS, "example"])
    names = pd.Series(fingerprints(cut.graph, cut.bounds)).map(_names_by_fingerprint().get)
    each = pd.DataFrame(
        {"subgraph": names.fillna(""), "nodes": cut.sizes, "edges": cut.edge_counts}
    )
    rows = each.reset_index().groupby(["subgraph", "nodes", "edges"], as_index=False)
    table = rows.agg(copies=("index", "size"), example=("index", "first"))
    table["subgraph"] = [x.subgraph or _other_name(x.nodes, x.edges) for x in table.itertuples()]
    table["share_of_edges"] = table["copies"] * table["edges"] / cut.graph.n_edges
    table = table.sort_values(["share_of_edges", "copies"], ascending=False, ignore_index=True)
    return table[[*COLUMNS, "example"]]
