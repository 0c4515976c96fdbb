from itertools import product

import networkx as nx
import numpy as np
import oracles
import pytest
from conftest import assert_simple
from scipy import stats

import epimotif as em
from epimotif.generators.big_v_chain import ACCEPTANCE, Chain
from epimotif.measures.degrees import degree_mixing
from epimotif.plots.rewiring import BIG_V_MOVE

RULES = list(product(["triples", "uniform", "walk", "search"], ACCEPTANCE))


@pytest.mark.filterwarnings("ignore:clustering")
def test_rewiring_keeps_every_degree_and_a_simple_graph(graph):
    network = em.Network.from_networkx(graph)
    for rewired in [
        em.unclustered(network, rng=1),
        em.unclustered(network, preserve_mixing=True, rng=1),
        em.reclustered(network, keep_closest=True, rng=1),
        em.big_v(network, 0.9, effort=10, keep_closest=True, rng=1),
    ]:
        assert_simple(rewired)
        assert np.array_equal(rewired.degrees, network.degrees)
        assert rewired.labels == network.labels


@pytest.mark.parametrize(("centre", "accept"), RULES)
def test_every_rule_stops_just_past_its_target(centre, accept):
    network = em.configuration(600, {"negative_binomial": {"mean": 5, "r": 3}}, rng=1)
    rewired = em.big_v(network, 0.15, centre=centre, accept=accept, rng=1)
    assert_simple(rewired)
    assert np.array_equal(rewired.degrees, network.degrees)
    assert 0.15 <= nx.transitivity(rewired.to_networkx()) < 0.152


@pytest.mark.parametrize(
    ("oracle", "rules"),
    [(oracles.big_v, {"accept": "strict"}), (oracles.big_v_by_search, {"centre": "search"})],
)
def test_big_v_matches_the_plain_version_in_effort_and_in_what_it_builds(oracle, rules):
    network = em.poisson(300, 5, rng=1)
    plain = [oracle(network.to_networkx(), 0.35, seed) for seed in range(25)]
    fast = [em.big_v(network, 0.35, **rules, rng=seed) for seed in range(100)]
    pairs = [([n for _, n in plain], [x.info["proposals"] for x in fast])]
    measured = (
        [em.measure(em.Network.from_networkx(g)) for g, _ in plain],
        list(map(em.measure, fast)),
    )
    for name in ("diamond_count", "complete_count", "mean_local_clustering"):
        pairs.append([[row[name] for row in rows] for rows in measured])
    for a, b in pairs:
        assert stats.ttest_ind(a, b).pvalue > 0.001


def test_a_search_spreads_triangles_as_green2010_reports_and_a_walk_does_not():
    network = em.regular(10_000, 5, rng=1)
    search, walk = (
        em.measure(em.big_v(network, 0.6, centre=centre, rng=1)) for centre in ("search", "walk")
    )
    assert 4 * search["triangle_variance"] == pytest.approx(25.3, abs=1.2)
    assert search["triangle_correlation"] == pytest.approx(0.6, abs=0.04)
    assert 4 * walk["triangle_variance"] < 21


def test_the_bound_on_gains_never_hides_a_move():
    chain = Chain(em.poisson(400, 7, rng=1), "uniform", 0, np.random.default_rng(1))
    chain.run(10**9, 20_000_000)
    graph = em.Network.from_adjacency(chain.graph).to_networkx()
    assert chain.triangles == sum(nx.triangles(graph).values()) // 3
    near = [set(graph[node]) for node in graph]
    chains = [
        (u, v, w, x, y)
        for w in graph
        for v, x in nx.non_edges(graph.subgraph(graph[w]))
        for u in graph[v]
        for y in graph[x]
    ]
    assert len(chains) > 10_000
    for u, v, w, x, y in chains:
        change = oracles.big_v_change(near, u, v, w, x, y)
        if change is not None:
            assert change <= 0
            oracles.rewire(near, [(u, y), (v, x)], [(u, v), (x, y)])


def test_a_series_is_one_run():
    network = em.regular(500, 4, rng=1)
    series = list(em.big_v_series(network, [0.1, 0.2, 0.3], rng=2))
    assert [em.global_clustering(x) for x in series] == pytest.approx([0.1, 0.2, 0.3], abs=0.003)
    assert np.array_equal(series[-1].edges, em.big_v(network, 0.3, rng=2).edges)


def test_sparing_triangles_stalls_far_below_the_published_level():
    with pytest.raises(em.TargetError, match="stalled") as caught:
        em.big_v(em.regular(1998, 5, rng=1), 0.8, accept="spare_triangles", rng=1)
    assert caught.value.reached == pytest.approx(0.39, abs=0.03)


def test_a_target_below_the_start_is_not_passed_off_as_reached():
    network = em.motif_decomposition(300, 5, 0.6, rng=1)
    with pytest.raises(em.TargetError, match="only raises"):
        em.big_v(network, 0.2)
    with pytest.warns(UserWarning, match="cannot be reached"):
        assert "only raises" in em.big_v(network, 0.2, keep_closest=True).notes[0]


def test_unclustering_can_keep_the_mixing_and_reclustering_the_clustering():
    network = em.spatial(5000, 5, 0.5, rng=1)
    kept, lost = (
        em.unclustered(network, preserve_mixing=True, rng=1),
        em.unclustered(network, rng=1),
    )
    assert np.array_equal(degree_mixing(kept)[1], degree_mixing(network)[1])
    assert em.global_clustering(kept) < 0.01
    assert abs(em.assortativity(lost)) < 0.03
    again = em.reclustered(network, rng=1)
    assert em.global_clustering(again) == pytest.approx(em.global_clustering(network), abs=1e-3)
    assert em.assortativity(again) < em.assortativity(network) - 0.3
    aimed = em.reclustered(network, clustering=0.2, rng=1)
    assert em.global_clustering(aimed) == pytest.approx(0.2, abs=1e-3)


def test_keeping_the_mixing_by_rejection_leaves_the_densest_spots_in_place():
    network = em.spatial(10_000, 5, 0.58, rng=1)
    thorough, rejecting = (
        em.unclustered(network, preserve_mixing=True, by_rejection=flag, rng=1)
        for flag in (False, True)
    )
    assert np.array_equal(degree_mixing(rejecting)[1], degree_mixing(network)[1])
    assert em.global_clustering(thorough) < em.global_clustering(rejecting) < 0.01
    assert em.lead_eigenvalue(rejecting) > em.lead_eigenvalue(thorough) + 0.5


def test_the_paths_for_networks_beyond_the_cache_are_right_too():
    network = em.big_v(em.poisson(250_000, 3, rng=1), 0.05, rng=1)
    assert em.global_clustering(network) == pytest.approx(0.05, abs=1e-5)
    runs = em.simulate(
        network, tau=50, gamma=0, initial_infected=[int(network.degrees.argmax())], rng=1
    )
    assert runs.infected[0, -1] == em.component_sizes(network)[0] > 200_000


@pytest.mark.parametrize(
    "rewire", [em.unclustered, em.reclustered, lambda x, rng: em.big_v(x, 0.52, rng=rng)]
)
def test_a_rewiring_deals_the_weights_out_and_says_so(rewire):
    network = em.Network.from_networkx(nx.les_miserables_graph(), weight="weight")
    dealt = rewire(network, rng=1)
    assert sorted(dealt.weights) == sorted(network.weights)
    assert abs(np.corrcoef(dealt.weights, network.weights)[0, 1]) < 0.2
    assert dealt.notes == ("weights were dealt out to the edges at random",)


@pytest.mark.parametrize(
    "graph",
    [
        nx.les_miserables_graph(),
        nx.random_partition_graph([15, 20, 25, 30] * 2, 0.6, 0.04, seed=1),
        nx.random_geometric_graph(800, 0.05, seed=1),
        nx.powerlaw_cluster_graph(1000, 3, 0.7, seed=1),
    ],
)
def test_reclustering_can_hold_the_mixing_too(graph):
    network = em.Network.from_networkx(graph, weight=None)
    null = em.reclustered(network, preserve_mixing=True, rng=1)
    assert np.array_equal(null.degrees, network.degrees)
    assert len(set(map(tuple, null.edges)) - set(map(tuple, network.edges))) > network.n_edges / 3
    for measure, within in ((nx.transitivity, 0.01), (nx.degree_assortativity_coefficient, 0.03)):
        assert measure(null.to_networkx()) == pytest.approx(measure(graph), abs=within)


@pytest.mark.parametrize("preserve_mixing", [False, True])
def test_swaps_among_hubs_keep_the_graph_simple(preserve_mixing):
    network = em.Network.from_networkx(nx.barabasi_albert_graph(300, 8, seed=1))
    mixed = em.unclustered(network, preserve_mixing=preserve_mixing, rng=1)
    # Merging repeated edges and dropping loops would lower some degree.
    assert (em.Network.from_edges(mixed.edges).degrees == network.degrees).all()
    assert not np.array_equal(mixed.edges, network.edges)


def test_the_diagrams_show_the_move_that_big_v_makes():
    before, after = BIG_V_MOVE
    rewired = em.big_v(em.Network.from_edges(sorted(before)), 1, rng=0)
    assert set(map(tuple, rewired.edges.tolist())) == after
