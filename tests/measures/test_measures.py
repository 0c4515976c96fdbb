"""Every measure against networkx or brute force."""

from itertools import permutations, product

import networkx as nx
import numpy as np
import pytest
from oracles import census_by_brute_force

import epimotif as em
from epimotif.measures.census import MOTIFS
from epimotif.measures.paths import perimeter_ratio


def test_summary(graph):
    ours = em.measure(em.Network.from_networkx(graph))
    assert (ours["nodes"], ours["edges"]) == (len(graph), graph.number_of_edges())
    assert ours["clustering"] == pytest.approx(nx.transitivity(graph))
    assert ours["components"] == nx.number_connected_components(graph)
    degrees = [k for _, k in graph.degree]
    if degrees:
        assert ours["degree_variance"] == pytest.approx(np.var(degrees))
        assert ours["mean_local_clustering"] == pytest.approx(nx.average_clustering(graph))
    if len(set(degrees) - {0}) > 1:
        assert ours["assortativity"] == pytest.approx(nx.degree_assortativity_coefficient(graph))
    else:
        assert np.isnan(ours["assortativity"])


def test_measures_of_each_node(graph):
    network = em.Network.from_networkx(graph)
    for ours, theirs in [
        (em.triangles, nx.triangles),
        (em.local_clustering, nx.clustering),
        (em.betweenness, nx.betweenness_centrality),
    ]:
        expected = theirs(graph)
        np.testing.assert_allclose(ours(network), [expected[node] for node in graph], atol=1e-12)


def test_census_of_each_node(graph):
    ours, expected = em.node_census(em.Network.from_networkx(graph)), census_by_brute_force(graph)
    for motif in MOTIFS:
        assert ours[motif].tolist() == [expected[motif, node] for node in graph]


def test_ordered_counts_and_square_clustering_equal_sums_over_the_adjacency_matrix(graph):
    patterns = {
        "path": {(0, 1), (1, 2), (2, 3)},
        "star": {(0, 1), (0, 2), (0, 3)},
        "paw": {(0, 1), (0, 2), (1, 2), (2, 3)},
        "square": {(0, 1), (1, 2), (2, 3), (0, 3)},
        "diamond": {(0, 1), (0, 2), (0, 3), (1, 2), (1, 3)},
        "complete": {(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)},
    }
    found = [
        {(i, j) for i, j in patterns["complete"] if graph.has_edge(four[i], four[j])}
        for four in permutations(graph, 4)
    ]
    network = em.Network.from_networkx(graph)
    assert em.census(network, ordered=True) == {m: found.count(e) for m, e in patterns.items()}
    closed = [(0, 3) in edges for edges in found if patterns["path"] <= edges]
    assert em.measure(network)["square_clustering"] == pytest.approx(np.mean(closed or [0]))


def test_paths_components_and_eigenvalue(graph):
    network = em.Network.from_networkx(graph)
    lengths = [d for _, row in nx.all_pairs_shortest_path_length(graph) for d in row.values()]
    counts = np.bincount(np.array(lengths, int))
    np.testing.assert_allclose(em.correlation_sum(network) * len(graph) ** 2, counts.cumsum())
    sizes = sorted(map(len, nx.connected_components(graph)), reverse=True)
    assert em.component_sizes(network).tolist() == sizes
    spectrum = np.linalg.eigvalsh(nx.to_numpy_array(graph))
    assert em.lead_eigenvalue(network) == pytest.approx(spectrum.max(initial=0))
    perimeter = lengths.count(2) / max(lengths.count(1), 1)
    assert em.r0_estimates(network, tau=1, gamma=3)["perimeter_ratio"] == pytest.approx(
        perimeter / 4
    )


def test_the_sparse_eigenvalue_solver():
    network = em.spatial(600, 5, 0.5, rng=1)
    exact = np.linalg.eigvalsh(network.to_scipy().toarray())[-1]
    assert em.lead_eigenvalue(network) == pytest.approx(exact, rel=1e-6)


def test_generations_follow_the_degree_moments_and_then_the_lead_eigenvalue():
    network = em.spatial(3000, 5, 0.5, rng=1)
    sizes, estimates = em.generation_sizes(network, 0.5, 200), em.r0_estimates(network, tau=1)
    assert sizes[1] == pytest.approx(estimates["transmission_potential"])
    assert sizes[2] / sizes[1] == pytest.approx(estimates["moment_ratio"])
    assert sizes[-1] / sizes[-2] == pytest.approx(estimates["generation_ratio"])
    assert estimates["generation_ratio"] > estimates["moment_ratio"] + 0.2
    tau = em.tau_for_potential(network, 2)
    assert em.r0_estimates(network, tau)["transmission_potential"] == pytest.approx(2)


def test_percolation_equals_the_sum_over_every_subset_of_edges():
    graph = nx.disjoint_union(nx.diamond_graph(), nx.path_graph(3))
    levels = [0, 0.3, 0.7, 1]
    ours = em.percolation(em.Network.from_networkx(graph), levels, repeats=5000, rng=1)
    giant, components = np.zeros(4), np.zeros((4, 8))
    for kept in product([False, True], repeat=7):
        part = nx.empty_graph(7)
        part.add_edges_from(edge for edge, keep in zip(graph.edges, kept, strict=True) if keep)
        sizes = list(map(len, nx.connected_components(part)))
        chance = np.array([p ** sum(kept) * (1 - p) ** (7 - sum(kept)) for p in levels])
        giant += chance * max(sizes) / 7
        components += np.outer(chance, np.bincount(sizes, minlength=8))
    np.testing.assert_allclose(ours.giant, giant, atol=0.01)
    np.testing.assert_allclose(ours.components.toarray(), components, atol=0.07)


def test_perimeter_ratio_with_hubs_matches_a_search_from_every_node():
    network = em.Network.from_networkx(nx.powerlaw_cluster_graph(600, 2, 0.4, seed=1))
    _, one_step, two_steps, *_ = em.path_lengths(network)
    assert perimeter_ratio(network) == pytest.approx(two_steps / one_step)
