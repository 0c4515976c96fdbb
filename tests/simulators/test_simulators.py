"""The simulators against exact master equations and plain implementations."""

import inspect
import signal
import threading
from functools import partial

import networkx as nx
import numba
import numpy as np
import pandas as pd
import pytest
from conftest import assert_distribution, exponentials
from oracles import master_equation, synchronous_sir
from scipy import stats
from scipy.linalg import expm

import epimotif as em
from epimotif.kernels.random import bits
from epimotif.simulators.runs.variates import poisson_count
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.static import sis
from epimotif.structure.statespace import StateSpace

GRAPHS = {
    "house": nx.house_graph(),
    "star": nx.star_graph(4),
    "complete": nx.complete_graph(5),
    "disconnected": nx.Graph([(0, 1), (1, 2), (3, 4)]),
}
RUNS = 40_000
RELEASED = [
    [[3, 27, 51, 38], [3, 49, 51, 40], [3, 27, 51, 39]],
    [[40, 125, 130, 133], [40, 135, 139, 153], [40, 117, 142, 134]],
]


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize(("tau", "gamma"), [(0.7, 1.3), (4, 0.5), (1, 0)])
@pytest.mark.parametrize("index_cases", [[1], 2])
def test_sir_agrees_with_the_master_equation(name, tau, gamma, index_cases):
    network = em.Network.from_networkx(GRAPHS[name])
    space = StateSpace(network.to_scipy().toarray())
    start = (space.infected.sum(axis=1) == 2) & (space.susceptible.sum(axis=1) == 3)
    start = start / start.sum() if index_cases == 2 else space.seeded(np.arange(5) == 1)
    runs = em.simulate(
        network,
        tau=tau,
        gamma=gamma,
        initial_infected=index_cases,
        runs=RUNS,
        t_max=1,
        points=5,
        rng=1,
    )
    sizes = (~space.susceptible).sum(axis=1)[:, None] == np.arange(6)
    observed = np.bincount(np.rint(runs.final_size * 5).astype(int), minlength=6)
    assert_distribution(observed, start @ space.at_end(tau, gamma, sizes))
    for t, infected in zip(runs.t, runs.infected.T, strict=True):
        now = expm(t * space.generator(tau, gamma).toarray()) @ start
        chances = np.bincount(space.infected.sum(axis=1), now)
        assert_distribution(np.bincount(infected, minlength=6), chances)


@pytest.mark.parametrize("name", GRAPHS)
def test_sis_agrees_with_the_master_equation(name):
    network = em.Network.from_networkx(GRAPHS[name])
    states, generator = master_equation(network.to_scipy().toarray(), 1.7, 0.9, recovered="S")
    runs = em.simulate(
        network,
        "sis",
        tau=1.7,
        gamma=0.9,
        initial_infected=[1],
        runs=10_000,
        t_max=3,
        points=4,
        rng=1,
    )
    counts, prevalence = np.array([state.count("I") for state in states]), []
    for t, infected in zip(runs.t, runs.infected.T, strict=True):
        now = expm(t * generator)[:, states.index("SISSS")]
        assert_distribution(np.bincount(infected, minlength=6), np.bincount(counts, now))
        prevalence.append(now @ counts / 5)
    assert runs.endemic_level.mean() == pytest.approx(np.mean(prevalence[2:]), abs=0.015)


@pytest.mark.parametrize("mean_degree", [3, 150])
def test_sir_equals_dijkstra_on_the_same_random_numbers(mean_degree):
    network, tau = em.poisson(300, mean_degree, rng=1), 3
    settings = {"tau": tau, "initial_infected": [0, 1, 2], "t_max": 2, "points": 401, "rng": 5}
    key = np.random.default_rng(5).integers(2**64, dtype=np.uint64)
    draws = exponentials(key, len(network.indices) + 300)
    delays, periods = draws[:-300] / tau, draws[-300:]
    graph = nx.DiGraph()
    arcs = zip(network.owners, network.indices, delays, strict=True)
    graph.add_weighted_edges_from(arc for arc in arcs if arc[2] <= periods[arc[0]])
    graph.add_nodes_from([0, 1, 2])
    onsets = nx.multi_source_dijkstra_path_length(graph, {0, 1, 2})
    starts = np.array(list(onsets.values()))
    stops = starts + periods[list(onsets)]

    def prevalence(times):
        return ((starts <= times[:, None]) & (times[:, None] < stops)).sum(axis=1)

    runs = em.simulate(network, **settings)
    assert runs.final_size[0] == len(onsets) / 300 > 0.5
    assert np.array_equal(runs.infected[0], prevalence(runs.t))
    peak = prevalence(starts).max()
    assert (runs.peak[0], runs.peak_time[0]) == pytest.approx(
        (peak / 300, min(starts[prevalence(starts) == peak]))
    )
    assert em.simulate(network, outbreak=peak / 300, **settings).dropped == 0
    assert em.simulate(network, outbreak=(peak + 1) / 300.0001, **settings).dropped == 1
    aligned = em.simulate(network, align=0.1, **settings)
    assert aligned.shift[0] == pytest.approx(starts[prevalence(starts) >= 30].min())
    assert np.array_equal(aligned.infected[0], prevalence(aligned.t + aligned.shift[0] + 1e-12))


def test_small_steps_equal_a_plain_synchronous_simulation():
    graph, rng = nx.house_graph(), np.random.default_rng(1)
    plain = np.array([synchronous_sir(graph, 2, 1, 0.3, 6, rng) for _ in range(4000)])
    settings = {"tau": 2, "step": 0.3, "initial_infected": [0], "t_max": 1.8, "points": 7}
    runs = em.simulate(em.Network.from_networkx(graph), "sir_steps", runs=RUNS, rng=1, **settings)
    np.testing.assert_allclose(runs.infected.mean(axis=0), plain.mean(axis=0), atol=0.07)


def test_separate_generations_change_the_timing_and_not_the_size():
    network = em.Network.from_networkx(nx.path_graph(6))
    settings = {"tau": 3, "initial_infected": [0], "runs": RUNS, "t_max": 5, "points": 6, "rng": 1}
    runs = em.simulate(network, "sir_generations", **settings)
    np.testing.assert_allclose(runs.infected.mean(axis=0), 0.75 ** np.arange(6), atol=0.01)
    assert np.array_equal(runs.final_size, em.simulate(network, **settings).final_size)


def test_conditioning_drops_the_minor_outbreaks():
    runs = em.simulate(
        em.regular(3000, 4, rng=1), tau=1, runs=1500, outbreak=0.03, align=0.01, rng=1
    )
    # A case keeps each of its edges for an exponential time, which makes its offspring uniform.
    later = min(root.real for root in np.roots([1, 1, -3, 1]) if root.real > 0)
    assert runs.dropped == pytest.approx(np.mean(later ** np.arange(5)), abs=0.045)
    assert runs.final_size.min() > 0.3
    mean = runs.mean()
    assert mean.I[0] == pytest.approx(0.01)
    assert (mean.I_low <= mean.I).all()
    assert runs.to_frame().run.nunique() == runs.kept.sum()


def test_a_sweep_crosses_the_threshold():
    table = em.sweep(
        em.regular(2000, 5, rng=1), "sis", tau=[0.1, 2], initial_infected=50, runs=3, rng=1
    )
    low, high = table.groupby("tau").endemic_level.mean()
    assert low == 0
    assert high == pytest.approx(1 - 1 / (2 * 4 + 1 + 0.75), abs=0.01)  # the pair approximation


@pytest.mark.parametrize("process", ["sir", "sir_steps", "sis"])
def test_nothing_happens_without_rates(process):
    runs = em.simulate(em.poisson(50, 3, rng=1), process, tau=0, gamma=0, initial_infected=3)
    assert set(runs.infected[0]) == {3}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"tau": -1}, "tau: should be greater than or equal to 0"),
        ({"tau": 1, "gama": 1}, "did you mean 'gamma'"),
        ({"tau": 1, "initial_infected": 11}, "at most 10"),
        ({"tau": 1, "initial_infected": ["Ann"]}, "no node is labelled 'Ann'"),
        ({"tau": 1, "initial_infected": 0.1}, "use initial_fraction"),
        ({"tau": float("nan")}, "finite"),
        ({}, "tau: is required, or else r0"),
        ({"tau": 1, "r0": 2}, "r0: cannot be given together with tau"),
        ({"r0": 50}, "the largest possible is [0-9]"),
        ({"tau": 1, "infectious_period": 5}, "write {fixed: 5}, or {exponential: 5}"),
        ({"tau": 1, "infectious_period": {"gama": 1}}, "did you mean 'gamma'"),
        ({"tau": 1, "infectious_period": {"fixed": 1}, "gamma": 1}, "together with"),
        ({"tau": 1, "latent_period": {"fixed": 1}}, "only for seir"),
        ({"tau": 1, "process": "sirs"}, "immune_period: is required"),
        ({"tau": 1, "immune": 0.2}, "such as {fraction"),
        ({"tau": 1, "immune": {"fraction": 1}}, "leaves 0 nodes"),
        ({"tau": 1, "immune": [3], "initial_infected": [3]}, "3 is also an index case"),
        ({"tau": 1, "susceptibility": {"Ann": 1}}, "susceptibility: no node is labelled"),
        ({"tau": 1, "susceptibility": {3: -1}}, "susceptibility.3: should be greater"),
        ({"tau": 1, "runs": 10**11}, "runs: should be less than or equal to 1000000000"),
        ({"tau": 1, "runs": 10**9, "points": 10**4}, "runs: the results would take"),
        ({"tau": 1, "process": "sis", "t_max": 1e12}, "t_max: one run could take"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(em.InputError, match=message):
        em.simulate(em.poisson(10, 3, rng=1), **settings)


@pytest.mark.parametrize("busy", [0, 0.5, 2])
def test_sis_is_exact_by_either_method_and_when_it_changes_between_them(monkeypatch, busy):
    monkeypatch.setattr(sis, "_BUSY", busy)
    monkeypatch.setattr(sis, "_RECOUNT", 0)
    network = em.Network.from_networkx(nx.Graph([(0, 1), (0, 2), (0, 3), (0, 4), (0, 5), (1, 2)]))
    states, generator = master_equation(network.to_scipy().toarray(), 1.2, 1, recovered="S")
    settings = {"tau": 1.2, "initial_infected": [1], "t_max": 3, "points": 4}
    runs = em.simulate(network, "sis", runs=8000, rng=1, **settings)
    counts = [state.count("I") for state in states]
    for t, infected in zip(runs.t, runs.infected.T, strict=True):
        now = expm(t * generator)[:, states.index("SISSSS")]
        assert_distribution(np.bincount(infected, minlength=7), np.bincount(counts, now))
    by_events = em.simulate(network, "sis", runs=8000, events=True, rng=1, **settings)
    np.testing.assert_allclose(runs.risk, by_events.risk, atol=0.025)


@pytest.mark.parametrize("mean", [0.3, 150, 5000])
def test_poisson_counts(mean):
    drawn = numba.njit(lambda: np.array([poisson_count(bits(1, i), mean) for i in range(20_000)]))()
    edges = np.unique(stats.poisson.ppf(np.linspace(0.05, 0.95, 10), mean))
    observed = np.bincount(np.searchsorted(edges, drawn), minlength=len(edges) + 1)
    assert_distribution(observed, np.diff([0, *stats.poisson.cdf(edges, mean), 1]))


def test_seeds_give_the_runs_that_they_gave_in_the_first_release():
    network = em.poisson(200, 5, rng=1)
    settings = {"tau": 0.8, "runs": 3, "t_max": 3, "points": 4, "rng": 7}
    sir = em.simulate(network, "sir", initial_infected=3, **settings)
    sis = em.simulate(network, "sis", initial_infected=40, **settings)
    assert [sir.infected.tolist(), sis.infected.tolist()] == RELEASED


@pytest.mark.parametrize(
    "labels", [range(2, 4), iter([2, 3]), {2: 0, 3: 0}.keys(), pd.Index([2, 3])]
)
def test_index_cases_may_be_any_iterable(labels):
    runs = em.simulate(em.regular(10, 3, rng=1), tau=0, initial_infected=labels)
    assert runs.risk[runs.risk > 0].index.tolist() == [2, 3]


def test_the_mean_is_that_of_the_kept_runs():
    settings = {"tau": 1, "latent_period": {"fixed": 1}, "outbreak": 0.05, "runs": 40, "rng": 1}
    runs = em.simulate(em.poisson(200, 4, rng=1), "seir", **settings)
    by_time, mean = runs.to_frame().drop(columns="run").groupby("t"), runs.mean()
    assert 0 < runs.dropped < 1
    assert list(mean.columns) == ["t", "S", "E", "I", "R", "I_low", "I_high"]
    np.testing.assert_allclose(mean[list("SEIR")], by_time.mean(), atol=1e-12)
    margin = stats.t.ppf(0.975, runs.kept.sum() - 1) * by_time["I"].sem()
    assert np.all((mean.I_high - mean.I).to_numpy() >= margin.to_numpy() - 1e-9)
    assert (mean.I_high - mean.I).max() < 3 * margin.max()


def test_help_shows_every_setting():
    parameters = inspect.signature(em.simulate).parameters
    for name, field in Epidemic.model_fields.items():
        if name == "coupled":  # which is only for sweep
            continue
        assert parameters[name].default in (None, field.default)
        assert name in inspect.getdoc(em.simulate).splitlines()


@pytest.mark.parametrize("process", ["sir", "sis", "sirs"])
def test_ctrl_c_stops_a_long_call(process, request):
    network, before = em.regular(20_000, 6, rng=1), threading.active_count()
    settings = {"tau": 2, "initial_infected": 50, "curves": False, "threads": 2}
    settings |= {"immune_period": {"fixed": 1}} if process == "sirs" else {}
    em.simulate(network, process, t_max=0.1, **settings)
    # Under nohup, or in the background of a script, the signal is ignored from the start.
    request.addfinalizer(partial(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT)))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        em.simulate(
            network,
            process,
            t_max=10**5,
            points=2,
            runs=2000 + 10**6 * (process == "sir"),
            **settings,
        )
    for thread in threading.enumerate()[before:]:
        thread.join(30)
    assert threading.active_count() == before
