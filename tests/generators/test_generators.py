from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from conftest import assert_simple
from scipy import stats

import epimotif as em
from epimotif.generators.wiring import make_divisible

PAW = [[0, 1], [1, 2], [2, 0], [2, 3]]
MIXED_CLIQUES = {"table": {3: 0.5, 7: 0.5}}


@pytest.mark.parametrize(
    ("kind", "degree", "clustering"),
    [
        *[("spatial", 5, c) for c in (0, 0.1, 0.3, 0.4, 0.55)],
        *[("group_based", k, c) for k in (5, 10) for c in (0.05, 0.2, 0.6)],
        *[("iterative", k, c) for k in (5, 10) for c in (0, 0.2, 0.6)],
        *[("motif_decomposition", 5, c) for c in (0.1, 0.8, 1)],
        *[("clustered_configuration", 5, c) for c in (0, 0.2, 0.4)],
    ],
)
def test_generators_find_their_own_parameters(kind, degree, clustering):
    network = getattr(em, kind)(30_000, degree, clustering, rng=1)
    assert_simple(network)
    assert network.degrees.mean() == pytest.approx(degree, rel=0.015)
    assert em.global_clustering(network) == pytest.approx(clustering, abs=0.01)


@pytest.mark.parametrize(
    ("kind", "clustering", "reached"),
    [("spatial", 0.6, 0.5865), ("clustered_configuration", 0.8, 0.4), ("iterative", 1, 0.8)],
)
def test_an_unreachable_target_gives_the_value_reached(kind, clustering, reached):
    with pytest.raises(em.TargetError, match="closest is") as caught:
        getattr(em, kind)(2000, 5, clustering, rng=1)
    assert caught.value.reached == pytest.approx(reached, abs=0.15 if kind == "iterative" else 1e-4)


def test_the_hard_disc_is_taken_only_within_tolerance_and_is_reported():
    network = em.spatial(60_000, 5, 0.6, tolerance=0.02, rng=1)
    assert em.global_clustering(network) == pytest.approx(0.5865, abs=0.006)
    assert "0.5865" in network.notes[0]


def test_a_seed_fixes_the_network():
    first, again, other = (em.spatial(500, 4, 0.3, rng=seed).edges for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_poisson_links_every_pair_equally_often():
    rng = np.random.default_rng(1)
    seen = Counter(tuple(e) for _ in range(1000) for e in em.poisson(6, 2, rng=rng).edges.tolist())
    assert set(seen) == set(combinations(range(6), 2))
    assert all(abs(count - 400) < 60 for count in seen.values())


@pytest.mark.parametrize(("nodes", "degree"), [(1, 0), (2, 1), (6, 5), (7, 6), (101, 4), (100, 5)])
def test_regular_networks_are_regular(nodes, degree):
    network = em.regular(nodes, degree, rng=1)
    assert_simple(network)
    assert set(network.degrees) == {degree}


@pytest.mark.parametrize(
    "subgraphs",
    [
        [{"shape": "triangle", "count": {"poisson": 2}}],
        [{"shape": "diamond", "count": {"poisson": 1}}, {"shape": "line", "count": 1}],
        [{"edges": PAW, "orbits": [{"poisson": 1}, {"poisson": 0.5}, {"table": [0.5, 0.5]}]}],
    ],
)
def test_hyperstub_networks_have_the_requested_structure(subgraphs):
    network = em.hyperstub(50_000, subgraphs, rng=1)
    assert_simple(network)
    measured = em.measure(network)
    for name in ("mean_degree", "degree_variance", "clustering"):
        assert measured[name] == pytest.approx(network.info[f"requested_{name}"], rel=0.03)
    pmf = em.HyperstubDesign(subgraphs=subgraphs).degree_pmf()
    np.testing.assert_allclose(
        np.bincount(network.degrees, minlength=len(pmf)) / 50_000, pmf, atol=0.01
    )


def test_a_diamond_adds_thirteen_halves_to_the_variance():
    design = em.HyperstubDesign(subgraphs=[{"shape": "diamond", "count": {"poisson": 1}}])
    assert design.expected["degree_variance"] == pytest.approx(13 / 2)


@pytest.mark.parametrize("seed", range(20))
def test_collisions_are_reselected_even_in_a_crowded_network(seed):
    network = em.hyperstub(12, [{"shape": "diamond", "orbits": [1, 1]}], rng=seed)
    assert_simple(network)
    assert set(network.degrees) == {5}


def test_counts_that_cannot_be_joined_end_with_a_report():
    with pytest.warns(UserWarning, match="left out"):
        network = em.configuration(10, {"table": {0: 0.5, 9: 0.5}}, rng=1)
    assert_simple(network)
    assert network.info["unplaced_subgraphs"] > 0


@pytest.mark.parametrize("seed", range(10))
def test_divisibility_is_repaired_with_the_least_change(seed):
    rng, widths = np.random.default_rng(seed), np.array([2, 1, 3])
    before = rng.poisson(widths[:, None], (3, 30))
    after = before.copy()
    changed = make_divisible(after, widths.tolist(), rng)
    least = min(np.abs(before.sum(axis=1) - n * widths).sum() for n in range(100))
    assert changed == np.abs(after - before).sum() == least
    assert len(set(after.sum(axis=1) / widths)) == 1
    assert after.min() >= 0


def test_the_solver_gives_models_1_to_4():
    shapes = ["line", "triangle", "K4", "K5", "K6"]
    found = [
        {entry["shape"]: entry["count"]["poisson"] for entry in solution}
        for solution in em.subgraph_mixtures(shapes, mean_degree=4, variance=8, clustering=0.2)
    ]
    models = [
        {"triangle": 2},
        {"line": 2, "K4": 2 / 3},
        {"line": 8 / 3, "K5": 1 / 3},
        {"line": 3, "K6": 0.2},
    ]
    assert found == [pytest.approx(model) for model in models]
    with pytest.raises(em.InputError, match="no Poisson counts"):
        em.subgraph_mixtures(["line", "square"], 4, 8, 0.2)


def test_locales_have_the_degrees_and_clustering_of_their_design():
    subnets = [
        {"shape": "diamond", "stubs": [1, 1, 2, 2]},
        {"shape": "node", "stubs": 7, "share": 2},
    ]
    network, design = em.locales(6000, subnets, rng=1), em.LocaleDesign(subnets=subnets)
    assert_simple(network)
    np.testing.assert_allclose(np.bincount(network.degrees) / 6000, design.degree_pmf())
    assert em.global_clustering(network) == pytest.approx(design.expected["clustering"], abs=0.003)
    local = em.local_clustering(network)[:4000].reshape(-1, 4).mean(axis=0)
    np.testing.assert_allclose(local, design.subnets[0].local_clustering, atol=0.005)


def test_motif_decomposition_follows_its_equations():
    network = em.motif_decomposition(400_000, 3, 0.4, rng=1)
    counts = em.census(network)
    counts["triangle"] = (
        em.triangles(network).sum() / 3 - 4 * counts["complete"] - 2 * counts["diamond"]
    )
    expected = em.hypernode_densities(0.4)
    counts["K4"] = counts["complete"]
    for motif in ("triangle", "square", "diamond", "K4"):
        assert counts[motif] / 400_000 == pytest.approx(expected[motif], abs=0.002)
    assert np.dot(list(expected.values()), [1, 3, 4, 4, 4]) == pytest.approx(1)


def test_motif_decomposition_takes_cliques_of_mixed_sizes():
    network = em.motif_decomposition(1600, MIXED_CLIQUES, 0.3, rng=1)
    assert_simple(network)
    assert Counter(network.degrees.tolist()) == {3: 800, 7: 800}
    assert nx.transitivity(network.to_networkx()) == pytest.approx(0.3, abs=0.003)


def test_degree_sequences_are_sampled_uniformly():
    degrees = [3, 3, 2, 2, 1, 1]
    pairs = list(combinations(range(6), 2))
    every = [
        e
        for e in combinations(pairs, 6)
        if np.bincount(np.ravel(e), minlength=6).tolist() == degrees
    ]
    rng = np.random.default_rng(1)
    seen = Counter(
        tuple(map(tuple, em.degree_sequence(degrees, rng=rng).edges.tolist())) for _ in range(3000)
    )
    assert set(seen) == set(every)
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


def test_a_sequence_with_a_single_realisation_is_found():
    graph = nx.empty_graph(80)
    graph.add_edges_from((a, b) for a, b in combinations(range(80), 2) if a + b >= 80)
    degrees = [k for _, k in graph.degree]
    assert nx.utils.graphs_equal(em.degree_sequence(degrees, rng=1).to_networkx(), graph)


@pytest.mark.parametrize("degrees", [[1], [3, 3, 1, 1], [2, 2], [1, 1, 1]])
def test_sequences_that_are_not_graphical_are_refused(degrees):
    assert not em.is_graphical(degrees)
    with pytest.raises(em.InputError, match="no simple graph"):
        em.degree_sequence(degrees)


def test_the_clustered_configuration_model_at_0_2_is_two_separate_halves():
    sizes = em.component_sizes(em.clustered_configuration(1998, 5, 0.2, rng=1))
    assert sizes.tolist() == pytest.approx([999, 999], abs=70)


@pytest.mark.parametrize("nodes", [100, 400, 1998, 2002])
@pytest.mark.parametrize(
    ("degree", "clustering"), [(5, 0), (5, 0.2), (5, 0.399), (5, 0.4), (3, 0.2), (4, 0.3), (6, 0.4)]
)
def test_the_clustered_configuration_model_is_exactly_regular(nodes, degree, clustering):
    for seed in range(10):
        network = em.clustered_configuration(nodes, degree, clustering, rng=seed)
        assert_simple(network)
        assert set(network.degrees) == {degree}
        assert em.global_clustering(network) == pytest.approx(clustering, abs=1.2 / nodes**0.5)


def test_an_odd_number_of_stubs_puts_one_node_of_the_clustered_configuration_model_off_by_one():
    assert np.abs(em.clustered_configuration(401, 5, 0.2, rng=1).degrees - 5).sum() == 1


def test_is_graphical_agrees_with_networkx():
    rng = np.random.default_rng(1)
    for _ in range(2000):
        nodes = rng.integers(1, 9)
        degrees = rng.integers(0, nodes + 1, nodes).tolist()
        assert em.is_graphical(degrees) == nx.is_graphical(degrees), degrees


def test_a_large_regular_network_has_the_triangles_of_a_uniform_one():
    # Their number tends to a Poisson variate of mean (degree - 1)³ / 6 (Bollobás 1980).
    triangles = []
    for seed in range(20):
        network = em.regular(200_002, 4, rng=seed)
        assert (network.degrees == 4).all()
        triangles.append(em.triangles(network).sum() / 3)
    assert abs(np.mean(triangles) - 4.5) < 4 * np.sqrt(4.5 / 20)
