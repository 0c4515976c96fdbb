"""Networks, subgraphs, count distributions and state spaces."""

import networkx as nx
import numpy as np
import pytest
from conftest import assert_simple, exponentials
from oracles import master_equation
from scipy import stats

import epimotif as em
from epimotif.structure.statespace import StateSpace

COUNTS = [
    3,
    {"poisson": 2},
    {"poisson": "2/3", "scale": 3},
    {"negative_binomial": {"mean": 4, "r": 2.5}},
    {"table": {0: 0.2, 5: 0.8}},
    {"sum": [1, {"poisson": 1, "scale": 2}, {"table": [0.5, 0.5]}]},
]


def test_networkx_round_trip(graph):
    labelled = nx.relabel_nodes(graph, lambda node: f"node {node}")
    network = em.Network.from_networkx(labelled)
    assert_simple(network)
    assert nx.utils.edges_equal(network.to_networkx().edges, labelled.edges)
    assert list(network.to_networkx()) == list(labelled)


def test_repeats_direction_and_self_loops_are_dropped():
    network = em.Network.from_networkx(nx.MultiDiGraph([(2, 1), (1, 2), (1, 1), (1, 0), (2, 1)]))
    assert network.n_edges == 2
    assert_simple(network)


@pytest.mark.parametrize("edges", [[[0, 5]], [[-1, 0]], [[0.5, 1]], [0, 1, 2]])
def test_bad_edges_are_refused(edges):
    with pytest.raises(em.InputError, match="edges"):
        em.Network.from_edges(edges, 3)


@pytest.mark.parametrize("index", range(3, 209, 4))
def test_orbits_equal_those_of_the_listed_automorphisms(index):
    graph = nx.graph_atlas(index)
    if not nx.is_connected(graph):
        with pytest.raises(em.InputError, match="disconnected"):
            em.Subgraph((*graph.edges, (len(graph), len(graph) + 1)))
        return
    group = list(nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())
    expected = sorted({tuple(sorted({image[node] for image in group})) for node in graph})
    assert em.Subgraph(tuple(graph.edges)).orbits == expected


def test_lumping_a_clique_leaves_only_the_counts():
    merge, _ = StateSpace(em.Subgraph.named("K7").adjacency).lumping()
    assert merge.shape == (36, 3**7)


def test_the_state_space_has_the_master_equation():
    adjacency = em.Subgraph.named("diamond").adjacency
    states, generator = master_equation(adjacency, 0.7, 1.3)
    space = StateSpace(adjacency)
    assert [space.label(i) for i in range(space.size)] == states
    np.testing.assert_allclose(space.generator(0.7, 1.3).toarray(), generator)


@pytest.mark.parametrize("given", COUNTS)
def test_samples_probabilities_and_pgf_describe_one_distribution(given):
    count = em.distribution(given)
    series = np.polynomial.Polynomial(count.pmf())
    for x in (0.0, 0.4, 1.0):
        assert count.pgf(x) == pytest.approx([series.deriv(n)(x) for n in range(3)], abs=1e-7)
    seen = np.bincount(count.sample(40_000, np.random.default_rng(1)), minlength=len(count.pmf()))
    np.testing.assert_allclose(seen / 40_000, count.pmf(), atol=0.008)


def test_the_negative_binomial_has_the_stated_variance():
    assert em.distribution({"negative_binomial": {"mean": 4, "r": 5}}).variance == pytest.approx(
        7.2
    )


def test_the_joint_pgf_has_the_derivatives_of_its_values():
    design = em.HyperstubDesign(
        subgraphs=[{"shape": "line", "count": COUNTS[3]}],
        mixture=[
            {"probability": 0.3, "subgraphs": [{"shape": "line", "count": 2}]},
            {
                "probability": 0.7,
                "subgraphs": [{"shape": "diamond", "orbits": [1, {"poisson": 1}]}],
            },
        ],
    )
    z = np.array([0.3, 0.6, 0.9])
    _, gradient, hessian = design.pgf(z)
    for i, step in enumerate(1e-6 * np.eye(3)):
        above, below = design.pgf(z + step), design.pgf(z - step)
        assert (above[0] - below[0]) / 2e-6 == pytest.approx(gradient[i])
        np.testing.assert_allclose((above[1] - below[1]) / 2e-6, hessian[i], atol=1e-8)


def test_the_ziggurat_is_exponential_out_to_its_tail():
    draws = exponentials(np.uint64(7), 2_000_000)
    assert stats.kstest(draws, "expon").pvalue > 0.001
    assert stats.kstest(draws[draws > 6] - 6, "expon").pvalue > 0.001
    assert stats.binomtest(int(np.sum(draws > 7.7)), len(draws), np.exp(-7.7)).pvalue > 0.001
