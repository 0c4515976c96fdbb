"""The census by class against brute force, and the four-node closure against what is exact."""

from dataclasses import replace
from itertools import combinations, permutations, product

import in_process
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.linalg import expm

import epimotif as em
from epimotif.measures.class_census import class_census
from epimotif.measures.five_cycles import five_cycles_per_path
from epimotif.measures.pooled_counts import pooled_counts
from epimotif.models.closure_terms import Variables
from epimotif.models.motif_closure import closed_at_four
from epimotif.models.solve import describe
from epimotif.models.system import build, integrate
from epimotif.store.hdf5 import read_tables
from epimotif.structure.class_counts import SHAPES, SIZES, ClassCounts
from epimotif.structure.classes import Classes, Groups, even_cuts

BASE = {"tau": 1, "initial_fraction": 0.01, "t_max": 10, "points": 101}
SMALL = {
    "sparse": nx.gnp_random_graph(11, 0.3, seed=1),
    "dense": nx.gnp_random_graph(10, 0.7, seed=2),
    "wheel": nx.wheel_graph(8),
    "bipartite": nx.complete_bipartite_graph(3, 5),
    "empty": nx.empty_graph(4),
}


def copies(graph, name):
    """Every ordered, induced copy of a shape."""
    pairs = list(combinations(range(SIZES[name]), 2))
    for nodes in permutations(graph, SIZES[name]):
        if all(graph.has_edge(nodes[a], nodes[b]) == ((a, b) in SHAPES[name]) for a, b in pairs):
            yield nodes


def gap(a, b):
    return (a[["S", "I"]] - b[["S", "I"]]).abs().max().max()


@pytest.mark.parametrize("graph", SMALL.values(), ids=SMALL)
def test_counts_by_class_equal_brute_force(graph):
    classes = np.random.default_rng(1).integers(3, size=len(graph))
    counts = class_census(em.Network.from_networkx(graph), classes, 3)
    for name in SHAPES:
        expected = np.zeros((3,) * SIZES[name])
        for nodes in copies(graph, name):
            expected[tuple(classes[list(nodes)])] += 1
        np.testing.assert_array_equal(counts.shapes[name], expected, name)


@pytest.mark.parametrize("graph", SMALL.values(), ids=SMALL)
def test_sampled_five_cycles_match_brute_force(graph):
    common = [len(set(graph[a]) & set(graph[d])) for a, _, _, d in copies(graph, "path")]
    found = five_cycles_per_path(em.Network.from_networkx(graph))
    assert found == pytest.approx(np.mean(common or 0), rel=0.03)


def test_pooled_counts_add_up_to_the_census_and_survive_storage():
    networks = [em.Network.from_networkx(nx.powerlaw_cluster_graph(800, 3, 0.7, i)) for i in (1, 2)]
    pooled = pooled_counts(iter(networks), Groups(3, 2))
    counts = ClassCounts.from_columns(pooled.to_columns())
    assert (counts.classes, counts.five_cycles) == (6, pooled.five_cycles)
    first, second = (em.census(network, ordered=True) for network in networks)
    for name in first:
        assert counts.shapes[name].sum() == first[name] + second[name]
        np.testing.assert_array_equal(counts.shapes[name], pooled.shapes[name])


def test_later_replicates_get_the_classes_of_the_first():
    sparse, dense = em.poisson(50_000, 3, rng=1), em.regular(100, 20, rng=1)
    alone, both = (pooled_counts(x, Groups(2, 1)) for x in ([sparse], [sparse, dense]))
    assert list(both.shapes["node"] - alone.shapes["node"]) == [0, 100]


def test_classes_hold_equal_weights_and_keep_equal_values_together():
    degrees = np.repeat([1, 2, 3, 6], [60, 30, 20, 10])
    assert list(even_cuts(degrees, degrees, 2)) == [2]
    assert list(even_cuts(degrees, degrees, 9)) == [1, 2, 3]
    clustering = np.where(degrees > 2, np.arange(120), 0)
    classes = Classes.choose(degrees, clustering, Groups(2, 2))
    assert list(np.bincount(classes.of(degrees, clustering))) == [90, 15, 15]


@pytest.mark.parametrize(
    ("model", "classes", "problem"),
    [
        ("motif_closure", 0, "greater than or equal to 1"),
        ("motif_closure", [5, 5], "at most 24"),
        ("motif_closure", [1, 2, 3], "or two"),
        ("motif_closure", "degree", "or 'distance'"),
        ("ebcm", 4, "only for motif_closure"),
    ],
)
def test_bad_classes_are_refused(model, classes, problem):
    with pytest.raises(em.InputError, match=f"^classes: .*{problem}"):
        em.solve(model, 4, tau=1, classes=classes)


def test_one_class_on_a_regular_network_is_motif_pairwise(monkeypatch):
    network = em.big_v(em.regular(2000, 5, rng=1), 0.3, rng=1)
    closure = em.solve("motif_closure", network, classes=1, **BASE)
    assert gap(closure, em.solve("motif_pairwise", network, **BASE)) < 0.002
    # What is left comes from the cap on a probability, which motif_pairwise does without.
    monkeypatch.setattr("epimotif.models.motif_pairwise._GUARD", 1)
    assert gap(closure, em.solve("motif_pairwise", network, **BASE)) < 2e-5


def test_a_class_for_each_degree_is_ebcm_on_configuration_networks():
    degree = {"table": {0: 0.1, 1: 0.3, 3: 0.3, 4: 0.2, 12: 0.1}}
    for source, tolerance in ((degree, 2e-5), (em.configuration(100_000, degree, rng=1), 0.002)):
        closure = em.solve("motif_closure", source, classes=[8, 1], **BASE)
        assert gap(closure, em.solve("ebcm", source, **BASE)) < tolerance


@pytest.mark.parametrize("process", ["sir", "sis"])
def test_it_is_exact_where_no_component_has_four_nodes(process):
    graph = nx.disjoint_union(nx.path_graph(3), nx.complete_graph(3))
    states = list(product("SI" if process == "sis" else "SIR", repeat=6))
    number, generator = {x: i for i, x in enumerate(states)}, np.zeros((len(states),) * 2)
    for state, node in product(states, graph):
        pressure = 2 * sum(state[other] == "I" for other in graph[node])
        moves = {"S": ("I", pressure), "I": (process[-1].upper(), 1), "R": ("R", 0)}
        to, rate = moves[state[node]]
        generator[number[*state[:node], to, *state[node + 1 :]], number[state]] += rate
        generator[number[state], number[state]] -= rate
    start = [np.prod([{"S": 0.8, "I": 0.2, "R": 0}[x] for x in state]) for state in states]
    exact = np.array([state.count("I") / 6 for state in states]) @ expm(generator) @ start
    network, settings = em.Network.from_networkx(graph), {"initial_fraction": 0.2, "t_max": 1}
    curve = em.solve("motif_closure", network, process=process, tau=2, classes=6, **settings)
    assert curve.I.iloc[-1] == pytest.approx(exact, abs=1e-5)


def test_it_follows_simulation_where_degrees_vary():
    network = em.big_v(em.poisson(24_000, 5, rng=1), 0.3, rng=1)
    simulated = em.simulate(network, runs=60, rng=1, **BASE).mean().I
    errors = [
        (em.solve("motif_closure", network, classes=x, **BASE).I - simulated).abs().max()
        for x in (4, 1)
    ]
    assert errors[0] < errors[1] < 0.01
    level = em.simulate(network, "sis", runs=2, rng=1, **BASE).endemic_level.mean()
    curve = em.solve("motif_closure", network, process="sis", **BASE)
    assert curve.I[50:].mean() == pytest.approx(level, abs=0.005)


def test_classes_by_distance_bring_a_spatial_network_closer():
    network = em.spatial(12_000, 6, 0.2, rng=1)
    simulated = em.simulate(network, runs=30, rng=1, **BASE).mean().I
    default, by_distance = (
        (em.solve("motif_closure", network, classes=x, **BASE).I - simulated).abs().max()
        for x in (4, "distance")
    )
    assert by_distance < 0.7 * default


@pytest.mark.parametrize("seed", [0.3, 1 / 3, 1])
def test_classes_by_distance_are_exact_for_one_index_case_in_a_triangle(seed):
    settings = {"tau": 2, "gamma": 0, "t_max": 0.5, "classes": "distance", "initial_fraction": seed}
    curve = em.solve("motif_closure", em.regular(3, 2), **settings)
    rates = np.array([[-4, 0, 0], [4, -4, 0], [0, 4, 0]])  # from 1 infected node to 2, and to 3
    exact = np.array([1, 2, 3]) / 3 @ expm(rates * 0.5)[:, 0]
    # One index case in 10,000 is scattered over the classes.
    assert curve.I.iloc[-1] == pytest.approx(1 if seed == 1 else 3 * seed * exact, abs=1e-4)


def test_the_five_cycle_term_ties_the_outsider_to_the_far_end():
    """On a network of girth 5, it is written out for open triples that are all susceptible."""
    graph = nx.dodecahedral_graph()
    classes = np.random.default_rng(1).integers(2, size=20)
    counts = class_census(em.Network.from_networkx(graph), classes, 2)
    paths, triples = counts.shapes["path"], counts.shapes["open"]
    without, with_cycles = (
        closed_at_four(
            replace(counts, five_cycles=x * paths.sum()), 2, 1, 0.1, "sir", cap=9, tolerance=1e-6
        )
        for x in (0, 0.5)
    )
    y = without.start * np.random.default_rng(2).uniform(0.7, 1.3, len(without.start))
    number = Variables(counts, "sir").number
    node, edge, triple = (y[number[name]] for name in ("node", "edge", "open"))

    def from_outside(a, b, c):
        """The extra rate into the end a. A node's kind is 3 times its class, plus its status."""
        total = 0
        for d in range(2):
            ill = triple[3 * d + 1, 3 * a, 3 * b] / edge[3 * a, 3 * b]
            middles = triples[c, :, d] / triples[c, :, d].sum()
            ends = np.repeat(middles, 3) @ triple[3 * c, :, 3 * d + 1]
            tie = ends / node[3 * c] / node[3 * d + 1]
            total += 2 * paths[d, a, b, c] / triples[a, b, c] * ill * 0.5 * np.exp(-0.5) * (tie - 1)
        return total

    change = with_cycles.rates(y)[0] - without.rates(y)[0]
    for a, b, c in product(range(2), repeat=3):
        kinds = 3 * a, 3 * b, 3 * c
        expected = -triple[kinds] * (from_outside(a, b, c) + from_outside(c, b, a))
        assert change[number["open"][kinds]] == pytest.approx(expected, rel=1e-9)


def test_many_five_cycles_do_not_stall_an_epidemic():
    network = em.spatial(5000, 30, 0.4, rng=1)
    curve = em.solve("motif_closure", network, tau=0.15, initial_fraction=1e-4, t_max=100)
    assert curve.S.iloc[-1] < 0.05


HARD = {
    "star": nx.star_graph(500),
    "clique": nx.complete_graph(30),
    "no edges": nx.empty_graph(5),
    "isolated nodes": nx.disjoint_union(nx.wheel_graph(9), nx.empty_graph(9)),
    "dense": nx.gnp_random_graph(75, 0.5, seed=1),
}


@pytest.mark.parametrize(
    ("process", "tau", "gamma"), [("sir", 1, 0), ("sir", 1e6, 1), ("sir", 0.3, 1), ("sis", 0.3, 1)]
)
@pytest.mark.parametrize("graph", HARD.values(), ids=HARD)
def test_every_probability_stays_in_range_and_each_shape_keeps_its_sum(graph, process, tau, gamma):
    population = describe(em.Network.from_networkx(graph), Groups())
    system = build("motif_closure", population, tau, gamma, 0.05, process)
    end = integrate("hard", system, gamma, 0.05, 20, process=process).t[-1]
    states = integrate("hard", system, gamma, 0.05, end, states=True, process=process).values[:, 2:]
    assert -1e-5 < states.min() <= states.max() < 1 + 1e-5
    variables = Variables(population.counts, process)
    for name, number in variables.number.items():
        by_class = (population.counts.classes, variables.statuses) * SIZES[name]
        last = np.append(states[-1], 0)[number].reshape(by_class)
        sums = last.sum(axis=tuple(range(1, len(by_class), 2)))
        np.testing.assert_allclose(sums, population.counts.shapes[name] > 0, atol=1e-6)


def test_stiff_sis_is_solved_or_says_why_not():
    network = em.Network.from_networkx(HARD["dense"])
    curve = em.solve("motif_closure", network, process="sis", tau=50, classes=3)
    assert 1 - curve.I.iloc[-1] == pytest.approx(np.mean(1 / (50 * network.degrees)), rel=0.05)
    with pytest.raises(em.SolverError, match="too stiff"):
        em.solve("motif_closure", network, process="sis", tau=1e9, classes=3)


@pytest.mark.parametrize(("classes", "table"), [(1, "counts"), ("distance", "from_150")])
def test_a_study_pools_its_counts_and_compares_sis(tmp_path, classes, table):
    kind = {"kind": "clustered_configuration", "nodes": 3000, "degree": 5, "clustering": 0.2}
    sis = {"process": "sis", "tau": 1, "initial_fraction": 0.05, "runs": 3, "t_max": 10}
    study = {"name": "tiny", "networks": {"net": kind | {"replicates": 2}}, "classes": classes}
    study |= {"epidemics": {"sis": sis}, "models": ["motif_closure", "ebcm"]}
    in_process.build(tmp_path, study=study, config=["batch_size=1"])
    folder = tmp_path / "results/studies/tiny"
    stored = read_tables([folder / "counts/net.h5"], "counts")[table]
    nodes = ClassCounts.from_columns(stored).shapes["node"]
    assert list(nodes) == [6000] if classes == 1 else nodes[0] / nodes.sum() == 0.05
    errors = pd.read_csv(folder / "errors.csv").set_index("model")
    assert abs(errors.endemic_level_error["motif_closure"]) < 0.01
    assert "not sis" in errors.note["ebcm"]


def test_a_study_without_the_model_counts_nothing(tmp_path):
    assert in_process.unfinished(tmp_path).keys() & {"count", "solve"} == {"solve"}
