"""Networks with a chosen census, look-alikes, and the power law."""

from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from conftest import assert_simple
from oracles import MOTIF_BY_DEGREES
from workflow_runs import ROOT

import epimotif as em
from epimotif.generators.motif_chain import Goal, MotifChain
from epimotif.generators.motif_targets import counts_of

ORIGINALS = {
    "ccm 0.2": lambda: em.clustered_configuration(1998, 5, 0.2, rng=1),
    "ccm 0.4": lambda: em.clustered_configuration(1998, 5, 0.4, rng=1),
    "big_v": lambda: em.big_v(em.regular(1998, 5, rng=1), 0.4, accept="strict", rng=1),
    "md": lambda: em.motif_decomposition(1998, 5, 0.4, rng=1),
    "hubs": lambda: em.Network.from_networkx(nx.powerlaw_cluster_graph(2000, 3, 0.8, seed=1)),
    "jams": lambda: em.read_network(ROOT / "config/examples/contacts.csv"),  # without annealing
    "dense": lambda: em.Network.from_networkx(nx.relaxed_caveman_graph(6, 20, 0.3, seed=1)),
}


def edges_of(network):
    return set(map(tuple, network.edges.tolist()))


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnp_random_graph(30, 0.5, seed=1),
        nx.gnp_random_graph(200, 0.2, seed=1),
        nx.powerlaw_cluster_graph(3000, 4, 0.9, seed=1),
        nx.disjoint_union(nx.star_graph(40), nx.empty_graph(23)),
    ],
    ids=str,
)
def test_the_chains_counts_stay_those_of_the_census(graph):
    network = em.Network.from_networkx(graph)
    chain = MotifChain(network, counts_of(network), np.random.default_rng(1))
    chain.run(Goal(np.eye(6)[5:], 1.2 * chain.counts[5:], np.zeros(1, bool)), 20_000)
    made = em.Network.from_adjacency(chain.graph)
    assert_simple(made)
    assert chain.counts.tolist() == counts_of(made).tolist()
    assert made.degrees.tolist() == network.degrees.tolist()


def test_a_lookalike_has_the_census_that_networkx_counts():
    def census(graph):
        fours = (graph.subgraph(nodes) for nodes in combinations(graph, 4))
        return Counter(MOTIF_BY_DEGREES.get(tuple(sorted(k for _, k in x.degree))) for x in fours)

    graph = nx.relaxed_caveman_graph(3, 7, 0.3, seed=1)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    made = em.lookalike(em.Network.from_networkx(graph), tolerance=0.1, rng=1).to_networkx()
    assert census(made) == pytest.approx(census(graph), rel=0.1, abs=2)
    assert nx.transitivity(made) == pytest.approx(nx.transitivity(graph), rel=0.1)


@pytest.mark.parametrize("name", ORIGINALS)
def test_a_lookalike_is_within_the_tolerance_and_is_no_copy(name):
    original = ORIGINALS[name]()
    made = em.lookalike(original, rng=1)
    wanted, found = em.measure(original), em.measure(made)
    assert made.degrees.tolist() == original.degrees.tolist()
    for key in (
        "triangles",
        "square_count",
        "diamond_count",
        "complete_count",
        "paw_count",
        "path_count",
    ):
        assert found[key] == pytest.approx(wanted[key], rel=0.03, abs=0.005 * made.n_nodes)
    assert found["assortativity"] == pytest.approx(
        wanted["assortativity"], rel=0.03, abs=0.005, nan_ok=True
    )
    shared, forced = (
        len(edges_of(x) & edges_of(original)) for x in (made, em.unclustered(original, rng=1))
    )
    assert shared < forced + 0.05 * made.n_edges


@pytest.mark.parametrize(
    "targets",
    [
        {"clustering": 0.15, "squares": 0.5, "diamonds": 0, "complete": 0},
        {"clustering": 0.15, "squares": 0, "diamonds": 0, "complete": 0.1},
        {"clustering": 0.3, "diamonds": 0},
        {"diamonds": 1, "assortativity": -0.2},
    ],
    ids=str,
)
def test_each_dial_turns(targets):
    network = em.poisson(2000, 5, rng=1)
    made = em.with_motifs(network, **targets, rng=1)
    found = em.measure(made)
    found |= {
        x: found[f"{x.removesuffix('s')}_count"] / 2000 for x in ("squares", "diamonds", "complete")
    }
    assert {x: found[x] for x in targets} == pytest.approx(targets, rel=0.03, abs=0.005)
    assert made.degrees.tolist() == network.degrees.tolist()
    assert edges_of(made) == edges_of(em.with_motifs(network, **targets, rng=1))


def test_copies_are_one_network_with_the_groups_and_weights():
    club = em.Network.from_networkx(nx.karate_club_graph(), "weight", groups="club")
    town = em.lookalike(club, copies=20, rng=1)
    assert town.degrees.tolist() == 20 * club.degrees.tolist()
    assert town.groups.tolist() == 20 * club.groups.tolist()
    assert sorted(town.weights) == sorted(20 * club.weights.tolist())
    assert em.census(town) == pytest.approx(
        {k: 20 * x for k, x in em.census(club).items()}, rel=0.03
    )
    assert np.mean(np.ptp(town.edges // 34, axis=1) > 0) > 0.8
    assert em.lookalike(club, rng=1).labels == club.labels


def test_a_hopeless_target_gives_up_early_and_says_what_it_reached():
    network = em.regular(1000, 4, rng=1)
    with pytest.raises(em.TargetError, match="complete: 5 cannot be reached") as error:
        em.with_motifs(network, complete=5, rng=1)
    with pytest.warns(UserWarning, match="cannot be reached"):
        closest = em.with_motifs(network, complete=5, keep_closest=True, rng=1)
    assert error.value.reached == em.census(closest)["complete"] / 1000 <= 1
    assert closest.info["proposals"] < 500 * network.n_edges
    with pytest.raises(em.InputError, match="at least one of clustering"):
        em.with_motifs(network)


def test_any_small_graph_has_a_lookalike_of_its_degrees(graph, recwarn):
    network = em.Network.from_networkx(graph)
    made = em.lookalike(network, keep_closest=True, rng=1)
    assert made.degrees.tolist() == network.degrees.tolist()
    assert len(recwarn) == len(made.notes)


def test_a_power_law_works_wherever_a_count_does():
    law = {"power_law": {"exponent": 2.5, "min": 2, "max": 60, "cutoff": 30}}
    weights = {k: k**-2.5 * np.exp(-k / 30) for k in range(2, 61)}
    table = {"table": {k: x / sum(weights.values()) for k, x in weights.items()}}
    assert em.distribution(law).pgf(0.7) == pytest.approx(em.distribution(table).pgf(0.7))
    network = em.configuration(50_000, law, rng=1)
    assert network.degrees.mean() == pytest.approx(em.distribution(table).mean, rel=0.01)
    assert np.allclose(
        em.solve("subgraph", network, tau=1), em.solve("ebcm", table, tau=1), atol=1e-6
    )
    with pytest.raises(em.InputError, match="max: should be at least min"):
        em.distribution({"power_law": {"exponent": 2, "min": 5, "max": 3}})
