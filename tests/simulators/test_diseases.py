"""Weights, periods, immunity, risks and events, against master equations and EoN."""

import random

import EoN
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import assert_distribution
from oracles import compartment, plain_sis, staged_master_equation
from scipy import stats
from scipy.sparse.linalg import expm_multiply

import epimotif as em

EDGES = [("a", "b", 2), ("b", "c", 0.5), ("a", "c", 1), ("c", "d", 3), ("b", "d", 0), ("a", "e", 1)]
GRAPH = nx.Graph((a, b, {"weight": weight}) for a, b, weight in EDGES)
SMALL = em.Network.from_networkx(GRAPH, weight="weight")
RUNS = 30_000


def erlang(mean, shape):
    return {"gamma": {"mean": mean, "shape": shape}}


# The settings, the stages that they mean, and what follows those.
DISEASES = {
    "sir": ({"infectious_period": erlang(1, 3)}, [("I", 3)] * 3, "R"),
    "seir": ({"latent_period": erlang(0.5, 2), "gamma": 0.8}, [("E", 4)] * 2 + [("I", 0.8)], "R"),
    "sis": ({"infectious_period": erlang(1, 2)}, [("I", 2)] * 2, "S"),
    "sirs": ({"gamma": 1.5, "immune_period": erlang(1, 2)}, [("I", 1.5), ("R", 2), ("R", 2)], "S"),
}


@pytest.mark.parametrize("process", DISEASES)
def test_curves_sizes_risks_and_infectors_agree_with_the_master_equation(process):
    settings, stages, following = DISEASES[process]
    compartments = [name for name, _ in stages]
    immune = compartments.index("R") if process == "sirs" else "R"
    start = ((compartments.index("I"), -1), *[("S", None)] * 3, (immune, None))
    rates = 0.9 * nx.to_numpy_array(GRAPH) * [1, 1, 0.6, 1, 1]
    states, generator = staged_master_equation(rates, stages, following, start)
    given = {"initial_infected": ["a"], "immune": ["e"], "susceptibility": {"c": 0.6}} | settings
    runs = em.simulate(
        SMALL, process, tau=0.9, t_max=3, points=4, runs=RUNS, events=True, rng=1, **given
    )

    chances = expm_multiply(generator, np.eye(1, len(states))[0], 0, 3, 4)
    curves = {"S": runs.susceptible, "I": runs.infected, "E": runs.exposed}
    for name in {"S", *compartments} - {"R"}:
        counts = [sum(compartment(x, stages) == name for x, _ in state) for state in states]
        for now, observed in zip(chances, curves[name].T, strict=True):
            assert_distribution(np.bincount(observed, minlength=6), np.bincount(counts, now, 6))

    end = chances[-1] if following == "S" else expm_multiply(60 * generator, chances[-1])
    infectors = np.array([[5 if by is None else by % 7 for _, by in state] for state in states])
    if following == "R":
        sizes = np.bincount(np.rint(5 * runs.final_size).astype(int), minlength=6)
        assert_distribution(sizes, np.bincount((infectors != 5).sum(axis=1), end, 6))
    first = runs.events().drop_duplicates(["run", "node"])
    for node, label in enumerate(SMALL.names):
        by = first.infector[first.node == label]
        observed = [*((by == x).sum() for x in SMALL.names), RUNS - len(by), by.isna().sum()]
        assert_distribution(np.array(observed), np.bincount(infectors[:, node], end, 7))
        assert runs.risk[label] == len(by) / RUNS


PERIODS = [
    ({"fixed": 1.5}, stats.uniform(1.5, 1e-12)),
    ({"exponential": 2}, stats.expon(scale=2)),
    (erlang(2, 0.4), stats.gamma(0.4, scale=5)),
    (erlang(2, 2.5), stats.gamma(2.5, scale=0.8)),
    ({"lognormal": {"mean": 2, "sd": 2}}, stats.lognorm(np.log(2) ** 0.5, scale=2**0.5)),
    ({"weibull": {"mean": 2, "shape": 0.5}}, stats.weibull_min(0.5, scale=1)),
    ({"weibull": {"mean": 2, "shape": 2}}, stats.weibull_min(2, scale=4 / np.pi**0.5)),
]


@pytest.mark.parametrize(("period", "law"), PERIODS[1:])
def test_periods_have_their_laws(period, law):
    pair = em.Network.from_edges([[0, 1]])
    settings = {"latent_period": period, "infectious_period": period, "initial_infected": [0]}
    events = em.simulate(pair, "seir", tau=1, runs=RUNS, events=True, rng=1, **settings).events()
    assert stats.kstest(events.recovered - events.infectious, law.cdf).pvalue > 1e-4
    assert (
        stats.kstest((events.infectious - events.infected)[events.node == 1], law.cdf).pvalue > 1e-4
    )


@pytest.mark.parametrize(("period", "law"), [PERIODS[0], *PERIODS[4:6]])
@pytest.mark.parametrize("process", ["sir", "sis"])
def test_other_periods_agree_with_eon_and_a_plain_simulation(process, period, law):
    graph, times = nx.karate_club_graph(), [0.9, 1.8, 2.7, 3.6]
    lengths, rng = iter(law.rvs(10**5, random_state=1)), random.Random(1)

    def by_eon():
        t, _, infected, _ = EoN.fast_nonMarkov_SIR(
            graph,
            trans_time_fxn=lambda a, b: rng.expovariate(0.15 * graph[a][b]["weight"]),
            rec_time_fxn=lambda _: next(lengths),
            initial_infecteds=[0],
        )
        return infected[np.searchsorted(t, times) - 1]

    # EoN's fast_nonMarkov_SIS fails on every call, in the pinned version.
    theirs = [
        by_eon() if process == "sir" else plain_sis(graph, 0.15, lengths, times, rng)
        for _ in range(400)
    ]
    network = em.Network.from_networkx(graph, weight="weight")
    settings = {"infectious_period": period, "initial_infected": [0], "t_max": 3.6, "points": 5}
    ours = em.simulate(network, process, tau=0.15, runs=4000, rng=1, **settings).infected[:, 1:]
    assert stats.ttest_ind(ours, np.array(theirs)).pvalue.min() > 1e-3


@pytest.mark.parametrize(("period", "law"), PERIODS)
def test_r0_is_its_definition(period, law):
    tau = em.tau_for_r0(SMALL, 0.7, infectious_period=period, susceptibility={"c": 0.6})
    rates = tau * nx.to_numpy_array(GRAPH) * [1, 1, 0.6, 1, 1]
    lengths = law.ppf((np.arange(200_000) + 0.5) / 200_000)
    chance = np.array([[np.mean(1 - np.exp(-rate * lengths)) for rate in row] for row in rates])
    paths = (chance @ chance).sum() - np.trace(chance @ chance)
    assert paths / chance.sum() == pytest.approx(0.7, rel=1e-4)


def test_r0_without_weights_and_with_many():
    network = em.regular(2000, 5, rng=1)
    assert em.simulate(network, r0=2, gamma=3).tau == pytest.approx(3)  # T = 1/2
    assert em.sweep(network, r0=[1, 2]).tau.tolist() == pytest.approx([1 / 3, 1])
    with pytest.raises(em.InputError, match=r"the largest possible is 4$"):
        em.tau_for_r0(network, 4.5)
    weighted = em.Network.from_edges(network.edges, weights=np.geomspace(1e-3, 1e3, 5000))
    periods = [{"exponential": 2}, {"weibull": {"mean": 2, "shape": 1}}]
    exact, interpolated = (em.tau_for_r0(weighted, 2, infectious_period=x) for x in periods)
    assert interpolated == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("process", DISEASES)
def test_threads_change_no_number(process):
    settings = DISEASES[process][0] | {"tau": 1, "immune": {"fraction": 0.2}, "outbreak": 0.4}
    one, three = (
        em.simulate(SMALL, process, runs=50, events=True, threads=threads, rng=1, **settings)
        for threads in (1, 3)
    )
    assert 0 < one.dropped < 1
    assert one.events().run.nunique() == one.kept.sum()
    assert one.risk.sum() * one.kept.sum() == pytest.approx(
        len(one.events().groupby(["run", "node"]))
    )
    for result in (em.Ensemble.to_frame, em.Ensemble.events, lambda runs: runs.risk.to_frame()):
        pd.testing.assert_frame_equal(result(one), result(three))


@pytest.mark.parametrize("process", ["sir", "sir_steps", "sir_generations"])
def test_events_change_no_run_and_add_up_to_its_curve(process):
    network = em.poisson(300, 6, rng=1)
    settings = {"tau": 1, "align": 0.03, "t_min": -1, "t_max": 4, "runs": 6, "rng": 1}
    plain, runs = (em.simulate(network, process, events=x, **settings) for x in (False, True))
    assert np.array_equal(plain.infected, runs.infected)
    graph = network.to_networkx()
    for run, events in runs.events().groupby("run"):
        t = np.maximum(runs.t, events.infected.min())[:, None] + 1e-9
        now = (events.infectious.to_numpy() <= t) & (t < events.recovered.to_numpy())
        assert np.array_equal(now.sum(axis=1), runs.infected[run])
        caused = events.merge(events, left_on="infector", right_on="node", suffixes=("", "_by"))
        assert len(caused) == len(events) - 1
        assert all(map(graph.has_edge, caused.node, caused.infector))
        assert caused.infected.between(caused.infectious_by, caused.recovered_by + 1e-9).all()


@pytest.mark.parametrize("process", ["sir", "sis"])
@pytest.mark.parametrize(
    ("immune", "expected"),
    [
        ({"fraction": 0.4}, [0.6] * 5),
        ({"fraction": 0.4, "by": "degree"}, [1 / 3, 1 / 3, 1 / 3, 1, 1]),  # three nodes tie
        ({"fraction": 0.4, "by": "strength"}, [0, 1, 0, 1, 1]),
        ({"b"}, [1, 0, 1, 1, 1]),
    ],
)
def test_index_cases_are_drawn_from_those_who_are_not_immune(process, immune, expected):
    runs = em.simulate(SMALL, process, tau=0, immune=immune, runs=RUNS, rng=1)
    np.testing.assert_allclose(runs.risk, np.divide(expected, sum(expected)), atol=0.012)
    assert runs.mean().R[0] == pytest.approx(1 - sum(expected) / 5)


def test_named_index_cases_are_never_immunised():
    immune = {"fraction": 0.8, "by": "degree"}
    runs = em.simulate(SMALL, tau=9, immune=immune, initial_infected=["c"], runs=20, rng=1)
    assert set(runs.final_size) == {0.2}


def test_a_weight_of_two_doubles_the_rate():
    network = em.poisson(300, 4, rng=1)
    doubled = em.Network.from_edges(network.edges, 300, weights=np.full(network.n_edges, 2))
    a, b = em.simulate(network, tau=1, runs=9, rng=1), em.simulate(doubled, tau=0.5, runs=9, rng=1)
    assert np.array_equal(a.infected, b.infected)


@pytest.mark.parametrize("general", [{}, {"isolate": {"delay": 1e6}}])
@pytest.mark.parametrize("law", [{"exponential": 1}, {"gamma": {"mean": 1, "shape": 2}}])
def test_a_cases_two_periods_are_independent(law, general):
    periods = {"latent_period": law, "infectious_period": law}
    runs = em.simulate(
        em.regular(3000, 4, rng=1), "seir", tau=50, events=True, rng=1, **periods, **general
    )
    cases = runs.events()[1:]
    assert len(cases) > 2900
    assert abs((cases.infectious - cases.infected).corr(cases.recovered - cases.infectious)) < 0.07


@pytest.mark.parametrize(
    "settings", [{"process": "sir_generations"}, {"process": "sir_steps", "step": 1}]
)
def test_of_two_contacts_in_one_step_the_quicker_infects(settings):
    fork = em.Network.from_edges([(0, 2), (1, 2)], weights=[1, 3])
    runs = em.simulate(
        fork, tau=1e3, initial_infected=[0, 1], runs=2000, events=True, rng=1, **settings
    )
    assert (runs.events().query("node == 2").infector == 1).mean() == pytest.approx(0.75, abs=0.035)
