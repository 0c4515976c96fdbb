"""The theory of any disease on any design, against exact results and against simulation."""

import math
from functools import cache

import networkx as nx
import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

import epimotif as em

HOMES = {"sizes": {1: 6, 2: 6, 4: 4, 6: 1}, "weights": 4}
TOWN = {"subgraphs": [{"shape": "line", "count": {"poisson": 6}}], "households": HOMES}
FLU = {
    "latent_period": {"gamma": {"mean": 2, "shape": 4}},
    "infectious_period": {"gamma": {"mean": 4, "shape": 4}},
}
CONTROLS = {"immune": {"fraction": 0.2}, "isolate": {"probability": 0.4, "delay": 1}}
LOOPS = {"subgraphs": [{"shape": x, "count": {"poisson": 1}} for x in ("triangle", "square")]}
UNEVEN = {
    "subgraphs": [
        {
            "shape": "diamond",
            "weights": [3, 1, 1, 1, 1],
            "orbits": [{"poisson": 0.5}, {"table": [0.5, 0.5]}],
        },
        {"shape": "line", "count": 1, "weights": 0.5},
    ]
}
SUBNETS = [
    {"shape": "diamond", "stubs": [1, 1, 2, 3], "weights": [2, 1, 1, 1, 1], "share": 3},
    {"shape": "node", "stubs": 4},
]


def six_numbers(theory, tau):
    at_tau = (
        theory.growth_rate,
        theory.outbreak_probability,
        theory.final_size,
        theory.critical_coverage,
    )
    return [theory.reproduction_number(tau), theory.threshold(), *(f(tau) for f in at_tau)]


@pytest.mark.parametrize(
    ("design", "disease", "tau", "expected"),
    [
        (TOWN, FLU, 0.05, [1.985, 0.0221, 0.165, 0.743, 0.802, 0.473]),
        (TOWN, FLU | CONTROLS, 0.08, [1.613, 0.0436, 0.128, 0.546, 0.532, 0.490]),
        (LOOPS, {}, 1, [2.664, 0.268, 2.69, 0.593, 0.722, 0.563]),
    ],
)
def test_the_values_of_a_separate_implementation(design, disease, tau, expected):
    assert six_numbers(em.Theory(design, **disease), tau) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("mean", [4, 400])
def test_poisson_lines_have_closed_forms_even_where_transmission_is_rare(mean):
    tau = 2 / (mean - 2)  # for R0 = 2
    size = 1 + special.lambertw(-2 * math.exp(-2)).real / 2

    def survives(p):
        return (
            integrate.quad(
                lambda x: math.exp(-x) * -math.expm1(mean * p * math.expm1(-tau * x)), 0, 50
            )[0]
            - p
        )

    expected = [
        2,
        1 / (mean - 1),
        tau * (mean - 1) - 1,
        optimize.brentq(survives, 0.1, 1),
        size,
        0.5,
    ]
    assert six_numbers(em.Theory({"poisson": mean}), tau) == pytest.approx(expected, rel=1e-3)


def test_subnets_agree_with_the_locale_theory_near_the_threshold_too():
    ours, exact = em.Theory({"subnets": SUBNETS}, gamma=2), em.LocaleTheory(SUBNETS)
    threshold = exact.threshold(2)
    assert ours.threshold() == pytest.approx(threshold, rel=0.002)
    for tau, seed in [(1.03 * threshold, 0), (2 * threshold, 0), (0.8 * threshold, 0.02)]:
        assert ours.final_size(tau, seed) == pytest.approx(
            exact.final_size(tau, 2, initial_fraction=seed), abs=0.003
        )


def reed_frost_mean(size, escape, outside):
    """The share of a clique that is infected, taking its cases one at a time."""

    @cache
    def spared(susceptible, waiting):
        if not (susceptible and waiting):
            return susceptible
        new = stats.binom.pmf(range(susceptible + 1), susceptible, 1 - escape)
        return sum(p * spared(susceptible - k, waiting - 1 + k) for k, p in enumerate(new))

    first = stats.binom.pmf(range(size + 1), size, outside)
    return 1 - sum(p * spared(size - k, k) for k, p in enumerate(first)) / size


@pytest.mark.parametrize(("size", "tau"), [(2, 0.3), (5, 0.15), (30, 0.02)])
def test_a_home_or_a_classroom_has_the_final_size_of_reed_and_frost(size, tau):
    theory = em.Theory({"households": {"sizes": {size: 1}}}, infectious_period={"fixed": 2})
    expected = reed_frost_mean(size, math.exp(-2 * tau), 0.1)
    assert theory.final_size(tau, 0.1) == pytest.approx(expected, abs=0.001)
    assert theory.threshold() == math.inf


def test_a_fixed_period_makes_the_chance_equal_the_size():
    theory = em.Theory(TOWN, infectious_period={"fixed": 4})
    assert theory.outbreak_probability(0.035) == pytest.approx(theory.final_size(0.035), abs=0.002)


@pytest.mark.parametrize(
    ("model", "design", "settings"),
    [
        ("ebcm", {"negative_binomial": {"mean": 5, "r": 1}}, {"tau": 5, "initial_fraction": 1e-6}),
        ("subgraph", LOOPS, {"tau": 0.29, "t_max": 200, "initial_fraction": 1e-3}),
        ("subgraph", UNEVEN, {"tau": 1.5, "align": 0.02, "initial_fraction": 1e-4}),
        ("locale", {"subnets": SUBNETS}, {"r0": 2, "gamma": 0.5}),
        ("ebcm", 3, {"tau": 1, "gamma": 0}),
        ("ebcm", 3, {"tau": 0}),
    ],
)
def test_markovian_sir_has_the_curves_of_the_exact_odes(model, design, settings):
    ours, exact = (em.solve(x, design, **settings) for x in ("renewal", model))
    assert list(ours) == ["t", "S", "I", "R"]
    assert (ours - exact).abs().max(axis=None) < 0.002


@pytest.mark.parametrize(
    ("design", "disease"),
    [
        (TOWN, FLU | CONTROLS | {"tau": 0.08}),
        (TOWN, {"tau": 0.024, "latent_period": {"fixed": 3}, "infectious_period": {"fixed": 4}}),
        (
            UNEVEN,
            {
                "tau": 1,
                "latent_period": {"weibull": {"mean": 3, "shape": 2}},
                "infectious_period": {"lognormal": {"mean": 2, "sd": 3}},
            },
        ),
    ],
)
def test_curves_match_simulation(design, disease):
    network = em.hyperstub(100_000, **design, rng=1)
    settings = disease | {"process": "seir", "initial_fraction": 0.02, "t_max": 150}
    runs = em.simulate(network, **settings, runs=20, rng=1).mean()
    curve = em.solve("renewal", network, **settings)
    # One network's own degrees move its epidemic by about this much.
    assert (curve - runs[list(curve)]).abs().max(axis=None) < 0.006


def test_the_chance_of_an_outbreak_matches_simulation():
    disease = {"infectious_period": {"lognormal": {"mean": 4, "sd": 5}}} | CONTROLS
    network = em.hyperstub(5000, **TOWN, rng=1)
    sizes = em.simulate(network, tau=0.12, **disease, runs=4000, curves=False, rng=1).final_size
    chance = em.Theory(network, **disease).outbreak_probability(0.12)
    assert chance == pytest.approx(np.mean(sizes > 0.1), abs=0.025)


def test_the_edges_of_the_theory():
    theory = em.Theory(LOOPS)
    assert six_numbers(theory, 1) == six_numbers(em.Theory(LOOPS), 1)
    assert six_numbers(theory, 0)[2:] == pytest.approx([math.nan, 0, 0, 0], nan_ok=True)
    assert em.Theory(2).threshold() == em.Theory(0).threshold() == math.inf
    assert em.Theory(3, gamma=0).threshold() == 0
    assert em.Theory(3, gamma=0).final_size(1) == pytest.approx(1)
    assert em.Theory(LOOPS, immune={"fraction": 1}).final_size(9) == 0
    assert em.Theory(LOOPS, isolate={}).threshold() == math.inf
    covered = em.Theory(LOOPS, immune={"fraction": theory.critical_coverage(1)})
    assert covered.reproduction_number(1) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    "disease",
    [
        {"process": "sis"},
        {"process": "sirs", "immune_period": {"fixed": 3}},
        {"isolate": {}, "trace": {}},
        {"immune": {"fraction": 0.2, "by": "degree"}},
        {"immune": [1, 2]},
        {"vaccinate": {"fraction": 0.1, "time": 2}},
    ],
    ids=str,
)
def test_what_it_cannot_describe_is_not_applicable(disease):
    with pytest.raises(em.NotApplicableError):
        em.Theory(LOOPS, **disease)
    with pytest.raises(em.NotApplicableError):
        em.solve("renewal", LOOPS, tau=1, **disease)


def test_a_network_that_has_left_its_design_is_not_applicable():
    town = em.hyperstub(500, **TOWN, rng=1)
    for network in em.shuffled_weights(town, rng=1), em.unclustered(town, rng=1):
        with pytest.raises(em.NotApplicableError):
            em.Theory(network)
    for source in town, TOWN:
        with pytest.raises(em.NotApplicableError, match="weights"):
            em.solve("ebcm", source, tau=1)


def test_r0_gives_a_design_the_rate_that_it_gives_a_large_network():
    period = FLU["infectious_period"]
    tau = em.tau_for_r0(em.hyperstub(100_000, **TOWN, rng=1), 2, infectious_period=period)
    by_r0, by_tau = (
        em.solve("renewal", TOWN, infectious_period=period, **x) for x in ({"r0": 2}, {"tau": tau})
    )
    assert (by_r0 - by_tau).abs().max(axis=None) < 0.005


def test_a_users_model_can_take_the_disease():
    def stages(population, tau, gamma, seed, disease):
        beta, onset = tau * population.mean_degree, 1 / disease.latent_period.mean

        def rates(y):
            incidence = beta * y[0] * y[2]
            return np.array(
                [-incidence, incidence - onset * y[1], onset * y[1] - gamma * y[2]]
            ), incidence

        return em.System(np.array([1 - seed, 0, seed]), rates, names=("s", "e", "i"))

    curve = em.solve(
        stages, 4, process="seir", tau=0.6, latent_period={"exponential": 2}, t_max=40, states=True
    )
    assert np.allclose(curve[["S", "E", "I"]], curve[["s", "e", "i"]], atol=0.001)


@pytest.mark.parametrize("nodes", [1700, 1003])
def test_every_node_has_one_home_and_edges_have_their_weights(nodes):
    classes = {"shape": "K5", "count": {"table": [0.7, 0.3]}, "weights": 0.5}
    mixture = [{"probability": 0.5, "subgraphs": x} for x in ([], [classes])]
    graph = em.hyperstub(nodes, **TOWN, mixture=mixture, rng=1).to_networkx()
    assert {w for *_, w in graph.edges(data="weight")} == {0.5, 1, 4}
    graph.remove_edges_from([(a, b) for a, b, w in graph.edges(data="weight") if w != 4])
    homes = [graph.subgraph(x) for x in nx.connected_components(graph)]
    assert all(nx.density(home) == 1 for home in homes if len(home) > 1)
    counts = np.bincount([len(home) for home in homes])
    assert counts == pytest.approx(nodes / 40 * np.array([0, 6, 6, 0, 4, 0, 1]), abs=2)


def test_weights_tell_subgraphs_and_positions_apart():
    lines = [{"shape": "line", "count": 1, "weights": x} for x in (1, 2, [2])]
    assert len(em.HyperstubDesign(subgraphs=lines).blocks) == 2
    assert em.Subgraph(((0, 1), (1, 2), (0, 2)), (5, 1, 1)).orbits == [(0, 1), (2,)]
    network = em.locales(40, [{"shape": "triangle", "stubs": 1, "weights": [5, 2, 3]}], rng=1)
    assert network.strengths[:3].tolist() == [9, 8, 6]
    with pytest.raises(em.InputError, match="weights: needs one number, or one for each of the 3"):
        em.hyperstub(9, [{"shape": "triangle", "count": 1, "weights": [1, 2]}])


@pytest.mark.parametrize(
    "settings",
    [
        {"tau": 0, "gamma": 0},
        {"tau": 0.05},
        {"initial_fraction": 1},
        {"initial_fraction": 1e-12},
        {"tau": 300},
    ],
    ids=str,
)
def test_hard_cases_have_the_curves_of_the_exact_odes(settings):
    design = {"subgraphs": [{"shape": "triangle", "count": {"table": [0.3, 0.2, 0.5]}}]}
    ours, exact = (em.solve(x, design, **{"tau": 1.5} | settings) for x in ("renewal", "subgraph"))
    assert (ours - exact).abs().max(axis=None) < 0.003
