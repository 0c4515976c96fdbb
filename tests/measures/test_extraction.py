"""Cutting a network into subgraphs, against networkx."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import epimotif as em
from epimotif.measures.extraction.shapes import NAMED, fingerprints

GRAPHS = {
    "clustered": lambda: nx.powerlaw_cluster_graph(120, 3, 0.7, seed=1),
    "dense": lambda: nx.gnp_random_graph(30, 0.5, seed=1),
    "lattice": lambda: nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 9)),
    "two hubs": lambda: nx.complete_bipartite_graph(2, 30),
}


def subgraphs_of(design):
    edges = design.network.edges
    parts = (edges[design.subgraph_of_edge == x] for x in np.unique(design.subgraph_of_edge))
    return [nx.Graph(part.tolist()) for part in parts]


def lost_loops(graph, design, length):
    owner = dict(zip(map(frozenset, design.network.edges), design.subgraph_of_edge, strict=True))
    loops = [x for x in nx.chordless_cycles(graph, length) if len(x) == length]
    owners = ({owner[frozenset(e)] for e in nx.utils.pairwise(x, cyclic=True)} for x in loops)
    return len(loops), sum(len(x) > 1 for x in owners)


@pytest.mark.parametrize("largest", [2, 3, 5, 20])
@pytest.mark.parametrize("name", GRAPHS)
def test_subgraphs_are_small_and_the_lost_loops_are_counted(name, largest):
    graph = GRAPHS[name]()
    design = em.extract_design(em.Network.from_edges(list(graph.edges)), largest)
    parts, table = subgraphs_of(design), design.table()
    assert all(len(x) <= largest and nx.is_biconnected(x) for x in parts)
    assert (design.triangles, design.triangles_lost) == lost_loops(graph, design, 3)
    assert (design.squares, design.squares_lost) == lost_loops(graph, design, 4)
    listed = table.loc[table.index.repeat(table["copies"]), ["nodes", "edges"]]
    assert sorted(listed.to_numpy().tolist()) == sorted([len(x), x.size()] for x in parts)
    assert table["share_of_edges"].sum() == pytest.approx(1)


def test_a_fingerprint_tells_each_named_shape_from_every_other_graph():
    def fingerprint(graph):
        network = em.Network.from_edges(list(graph.edges))
        return fingerprints(network, np.array([0, network.n_nodes]))[0]

    atlas = [x for x in nx.graph_atlas_g() if 1 < len(x) < 7 and nx.is_connected(x)]
    marks = list(map(fingerprint, atlas))
    for shape in map(nx.Graph, map(list, NAMED.values())):
        (alike,) = (x for x, mark in zip(atlas, marks, strict=True) if mark == fingerprint(shape))
        assert nx.is_isomorphic(alike, shape)


def test_a_hyperstub_network_is_made_of_its_own_subgraphs():
    shapes = ["line", "triangle", "square", "diamond", "K5"]
    design = [{"shape": x, "count": {"poisson": 0.3}} for x in shapes]
    extracted = em.extract_design(em.hyperstub(30_000, design, rng=1))
    table = extracted.table().set_index("subgraph")
    copies = table.loc[shapes, "copies"] * table.loc[shapes, "nodes"] / 30_000
    assert copies.tolist() == pytest.approx([0.3] * 5, rel=0.07)
    assert extracted.triangles_kept > 0.999
    assert table.attrs["triangles_kept"] == extracted.triangles_kept


def test_the_same_network_gives_the_same_design_and_the_same_numbers():
    first, second = (
        em.extract_design(em.big_v(em.poisson(2000, 5, rng=1), clustering=0.4, rng=1)) for _ in "12"
    )
    assert first.table().equals(second.table())
    assert em.Theory(first).final_size(1) == em.Theory(second).final_size(1)


def test_heavy_loops_are_kept_before_light_ones():
    pairs = list(combinations(range(12), 2))
    weights = [10 if a % 3 == b % 3 else 1 for a, b in pairs]
    design = em.extract_design(em.Network.from_edges(pairs, weights=weights), largest=4)
    homes = [set(range(first, 12, 3)) for first in range(3)]
    cliques = [set(x) for x in subgraphs_of(design) if x.size() == 6]
    assert all(home in cliques for home in homes)


def test_a_network_without_edges_has_an_empty_table_and_no_epidemic():
    design = em.extract_design(em.Network.from_edges([], 2000))
    assert design.table().empty
    assert (design.triangles_kept, em.Theory(design).final_size(1)) == (1, 0)
    assert em.solve("renewal", design, tau=1)["S"].iloc[-1] == pytest.approx(0.99)


def test_what_cannot_be_cut_is_refused_with_the_reason():
    with pytest.raises(em.NotApplicableError, match=r"too dense.*simulate it instead"):
        em.extract_design(em.Network.from_edges(np.column_stack(np.triu_indices(600, 1))))
    for largest in (1, 51, 2.5):
        with pytest.raises(em.InputError, match="largest"):
            em.extract_design(em.regular(10, 3, rng=1), largest)
    with pytest.raises(em.InputError, match="network"):
        em.extract_design({"poisson": 5})


def test_the_picture_names_the_commonest_shapes():
    design = em.extract_design(em.big_v(em.poisson(500, 5, rng=1), clustering=0.3, rng=1))
    titles = [axes.get_title().splitlines()[0] for axes in design.plot().axes]
    assert titles == design.table()["subgraph"][:8].tolist()
