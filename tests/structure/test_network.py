"""The ways into and out of a Network, and its weights."""

import networkx as nx
import numpy as np
import pytest
from conftest import assert_simple
from scipy import sparse

import epimotif as em


def test_arrays_from_scipy_give_the_same_epidemic():
    network = em.poisson(500, 5, rng=1)
    shuffled = np.lexsort([np.random.default_rng(1).random(len(network.indices)), network.owners])
    again = em.Network(network.indptr.astype(np.int64), network.indices[shuffled].astype(np.int64))
    assert_simple(again)
    sizes = [em.simulate(x, tau=1, runs=20, rng=1).final_size for x in (network, again)]
    assert np.array_equal(*sizes)


@pytest.mark.parametrize(
    ("indptr", "indices", "message"),
    [
        ([0, 1, 1], [1], "both its ends"),
        ([0, 1, 2], [0, 1], "self-loop"),
        ([0, 2, 4], [1, 1, 0, 0], "repeated"),
        ([0, 1, 2], [2, 0], "from 0 to 1"),
        ([0, 1, 3], [1, 0], "should rise"),
        ([0, 1, 2], [1.0, 0.0], "whole numbers"),
    ],
)
def test_arrays_that_are_no_simple_graph_are_refused(indptr, indices, message):
    with pytest.raises(em.InputError, match=message):
        em.Network(np.array(indptr), np.array(indices))


def test_editing_the_matrix_leaves_the_network_alone():
    network = em.regular(20, 3, rng=1)
    edges, matrix = network.edges, network.to_scipy()
    matrix.data[:7] = 0
    matrix.eliminate_zeros()
    assert np.array_equal(network.edges, edges)


def test_weights_pass_through_networkx_scipy_and_the_store(tmp_path):
    graph = nx.les_miserables_graph()
    network = em.Network.from_networkx(graph, weight="weight")
    assert np.array_equal(network.to_scipy().toarray(), nx.to_numpy_array(graph))
    assert network.strengths.tolist() == [x for _, x in graph.degree(weight="weight")]
    assert nx.utils.graphs_equal(network.to_networkx(), graph)
    em.save_networks(tmp_path / "n.h5", [network])
    for again in [
        em.load_network(tmp_path / "n.h5"),
        em.Network.from_scipy(network.to_scipy()),
        em.Network.from_scipy(sparse.tril(network.to_scipy()).toarray()),
        em.Network.from_networkx(graph.to_directed(), weight="weight"),
    ]:
        assert np.array_equal(again.edges, network.edges)
        assert np.array_equal(again.weights, network.weights)


def test_weights_are_dropped_only_with_a_warning_or_on_request():
    graph = nx.karate_club_graph()
    with pytest.warns(UserWarning, match="weights are ignored"):
        assert em.Network.from_networkx(graph).weights is None
    assert em.Network.from_networkx(graph, weight=None).notes == ()
    assert em.Network.from_scipy(nx.to_scipy_sparse_array(graph), weighted=False).weights is None


def test_the_weights_of_a_repeated_edge_add_up():
    network = em.Network.from_edges([[2, 1], [0, 1], [1, 2], [1, 1]], weights=[1, 5, 2, 9])
    assert network.weights.tolist() == [5, 3]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: em.Network.from_edges([[0, 1], [1, 2]], weights=[1, -2]), "row 1 has weight -2"),
        (lambda: em.Network.from_edges([[0, 1], [1, 2]], weights=[1]), "each of the 2 edges"),
        (lambda: em.Network.from_networkx(nx.path_graph("ab"), "w"), r"\('a', 'b'\) has no weight"),
        (lambda: em.Network.from_scipy(np.array([[0, 1], [2, 0]])), "different weights"),
        (lambda: em.Network.from_scipy(np.ones((2, 3))), "square"),
    ],
)
def test_a_bad_weight_is_named(make, message):
    with pytest.raises(em.InputError, match=message):
        make()
