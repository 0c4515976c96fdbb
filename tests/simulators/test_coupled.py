"""Coupled sweeps, against the master equation and against the ordinary kernel."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from conftest import assert_distribution
from in_process import build, plan_of
from scipy.linalg import expm
from workflow_runs import table

import epimotif as em
from epimotif.base.validation import parse
from epimotif.compare.estimate import average
from epimotif.simulators.coupled.running import run_coupled
from epimotif.simulators.running import run_epidemic
from epimotif.simulators.settings.epidemic import Epidemic

PLAIN = em.big_v(em.poisson(300, 5, rng=1), 0.3, rng=1)
WEIGHTS = np.random.default_rng(1).choice([0, 0.3, 1, 7], PLAIN.n_edges)
WEIGHTED = replace(PLAIN, weights=WEIGHTS, groups=dict(enumerate("abc" * 100)))
RATES = [0.4, 0, 0.1, 0.401, 1e-3, 50, 1.5]
SEIR = {"process": "seir", "latent_period": {"fixed": 1}}


@pytest.mark.parametrize(
    ("network", "settings"),
    [
        (PLAIN, {}),
        (PLAIN, {"gamma": 0, "initial_infected": 3}),
        (PLAIN, {"process": "sir_generations", "immune": {"fraction": 0.2}}),
        (WEIGHTED, {"process": "sir_steps", "step": 0.4, "initial_fraction": 0.02}),
        (WEIGHTED, {"gamma": 0, "susceptibility": {"groups": {"a": 0.2}}}),
        (WEIGHTED, SEIR | {"infectious_period": {"gamma": {"mean": 2, "shape": 3}}, "threads": 2}),
    ],
)
def test_sir_is_the_ordinary_kernel_run_by_run(network, settings):
    given = {"tau": RATES, "curves": False, "coupled": True, "paired": True}
    epidemic, runs = parse(Epidemic, given | settings), range(5, 45)
    for coupled in run_coupled(network, epidemic, runs, 1, by_node=True):
        plain = run_epidemic(network, epidemic, coupled.tau, runs, 1)
        for name in ("outcome", "infections", "group_squares", "run_groups"):
            assert np.array_equal(getattr(coupled, name), getattr(plain, name)), name


def law_of_prevalence(rates, gamma, time, immune):
    """From node 0, by the master equation. `rates[i, j]` is that from i into j."""
    nodes = len(rates)
    states = (np.arange(2**nodes)[:, None] >> np.arange(nodes)) & 1
    generator = np.zeros((len(states),) * 2)
    for state, infected in enumerate(states):
        for node in set(range(nodes)) - set(immune):
            generator[state, state ^ 1 << node] = (
                gamma if infected[node] else infected @ rates[:, node]
            )
    chances = expm((generator - np.diag(generator.sum(axis=1))) * time)[1]
    return np.bincount(states.sum(axis=1), chances)


@pytest.mark.parametrize("is_plain", [True, False])
def test_sis_has_the_law_of_the_master_equation_at_every_rate(is_plain):
    network, settings = em.Network.from_networkx(nx.house_graph()), {}
    factors = np.ones(5)
    if not is_plain:
        network, factors = replace(network, weights=[0.2, 1, 5, 0, 1, 2]), np.arange(1, 6) / 2
        settings = {"susceptibility": dict(enumerate(factors)), "immune": [4]}
    settings |= {"gamma": 0.7, "t_max": 2, "points": 3, "endemic_from": 2, "initial_infected": [0]}
    runs = em.sweep(
        network, "sis", tau=[1, 0, 0.3, 2.5], runs=6000, coupled=True, rng=1, **settings
    )
    for tau, rows in runs.groupby("tau"):
        rates = tau * network.to_scipy().toarray() * factors
        observed = np.bincount(np.rint(5 * rows.endemic_level).astype(int), minlength=6)
        assert_distribution(observed, law_of_prevalence(rates, 0.7, 2, settings.get("immune", [])))
    assert (np.diff(runs.pivot(index="run", columns="tau", values="endemic_level")) >= 0).all()


def test_sis_has_the_level_and_the_risks_of_separate_runs():
    given = {"process": "sis", "tau": [0.1, 0.5], "t_max": 3, "initial_infected": 5}
    epidemic = parse(Epidemic, given | {"curves": False, "coupled": True})
    for coupled in run_coupled(WEIGHTED, epidemic, range(400), 1, by_node=True):
        plain = run_epidemic(WEIGHTED, epidemic, coupled.tau, range(400), 2)
        error = np.hypot(coupled.outcome.std(), plain.outcome.std()) / 20
        assert coupled.outcome.mean() == pytest.approx(plain.outcome.mean(), abs=4 * error)
        ours, theirs = coupled.by_group(), plain.by_group()
        assert (
            abs(ours["size"] - theirs["size"]) < 4 * np.hypot(ours.size_se, theirs.size_se)
        ).all()


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"outbreak": 0.1}, "keeps no times"),
        ({"isolate": {"delay": 1}}, "cannot be given with isolate"),
        ({"process": "sis", "infectious_period": {"fixed": 1}}, "constant rate of recovery"),
        ({"process": "sirs", "immune_period": {"fixed": 1}}, "is only for SIR, SEIR, and SIS"),
    ],
)
def test_what_cannot_be_coupled_is_refused(settings, cause):
    with pytest.raises(em.InputError, match=f"coupled: .*{cause}"):
        em.sweep(PLAIN, tau=[1, 2], coupled=True, **settings)


def study_of(**epidemic):
    flu = {"r0": [1.2, 1.5, 2], "runs": 200, "curves": False, "coupled": True} | epidemic
    networks = {"town": {"kind": "regular", "nodes": 100, "degree": 5}}
    return {"name": "s", "networks": networks, "epidemics": {"flu": flu}, "models": []}


def test_a_study_needs_no_curves(tmp_path):
    with pytest.raises(em.InputError, match=r"flu\.coupled: needs curves: false"):
        plan_of(tmp_path, study_of(curves=True))


def test_a_study_pairs_its_scenarios_and_averages_over_rates_run_by_run(tmp_path):
    study = study_of(scenarios={"none": {"vaccinate": {"count": 0}}})
    build(tmp_path, "results/studies/s/nodes.csv", study=study, config=["batch_size=70"])
    assert (table(tmp_path, "s", "scenarios").averted == 0).all()
    results = em.open_results(tmp_path / "results/studies/s")
    runs = results.runs("town", "flu").pivot(index="run", columns="tau", values="final_size")
    risks = table(tmp_path, "s", "nodes").groupby("tau").risk.mean()
    assert risks.tolist() == pytest.approx(runs.mean().tolist())
    mean = average(*(results.estimate("town", "flu", "final_size", tau=tau) for tau in runs))
    assert mean.error == pytest.approx(runs.mean(axis=1).sem(), rel=0.12)
    assert mean.error > 1.2 * np.sqrt((runs.sem() ** 2).sum()) / 3  # as if they were independent
