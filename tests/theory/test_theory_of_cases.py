"""The theory of cases that differ, against exact values and simulation."""

import numpy as np
import pytest

import epimotif as em
from epimotif.models import model_names

UNEVEN = {"infectiousness": {"gamma": {"mean": 1, "shape": 0.3}}}
SILENT = {"silent": {"probability": 0.35, "infectiousness": 0.5, "detectable": False}}
VACCINE = {"fraction": 0.5, "efficacy": 0.6}
# R*, size and chance for Poisson degrees of mean 6, a fixed period of 1 and τ = 0.5
EXACT = {
    "infectiousness": (UNEVEN, [1.529, 0.6014, 0.2720]),
    "types": ({"case_types": SILENT, "isolate": {"delay": 0.6}}, [1.475, 0.5664, 0.5641]),
    "leaky": ({"vaccinate": VACCINE | {"leaky": True}}, [1.724, 0.6408]),
    "all or nothing": ({"vaccinate": VACCINE}, [1.653, 0.4683]),
    "importation": ({"importation": {"rate": 0.01, "start": 0, "end": 10}}, [2.361, 0.8891]),
}
TOWN = {
    "subgraphs": [{"shape": "line", "count": {"poisson": 6}}],
    "households": {"sizes": {1: 6, 2: 6, 4: 4, 6: 1}, "weights": 4},
}
LONG = {"probability": 0.2, "latent_period": {"fixed": 6}, "infectious_period": {"fixed": 7}}
EVERYTHING = UNEVEN | {
    "latent_period": {"gamma": {"mean": 2, "shape": 4}},
    "infectious_period": {"gamma": {"mean": 4, "shape": 4}},
    "case_types": SILENT | {"long": LONG},
    "isolate": {"probability": 0.6, "delay": {"exponential": 2}},
    "immune": {"fraction": 0.1},
    "vaccinate": [
        {"fraction": 0.4, "efficacy": 0.7, "leaky": True},
        {"fraction": 0.2, "efficacy": 0.5},
    ],
}


@pytest.mark.parametrize("name", EXACT)
def test_the_exact_values(name):
    settings, exact = EXACT[name]
    disease = settings | {"infectious_period": {"fixed": 1}}
    theory = em.Theory({"poisson": 6}, **disease)
    ours = [
        theory.reproduction_number(0.5),
        theory.final_size(0.5),
        theory.outbreak_probability(0.5),
    ]
    assert ours[: len(exact)] == pytest.approx(exact, rel=4e-4)
    curve = em.solve("renewal", {"poisson": 6}, tau=0.5, **disease, initial_fraction=1e-5, t_max=40)
    infected = curve["S"].iloc[0] - curve["S"].iloc[-1]
    assert infected == pytest.approx(exact[1], abs=5e-4)


@pytest.fixture(scope="module")
def town():
    return em.hyperstub(100_000, **TOWN, rng=1)


@pytest.mark.parametrize("is_imported", [False, True])
@pytest.mark.slow
def test_everything_at_once_follows_simulation_in_a_town(town, is_imported):
    disease, seed = EVERYTHING, 0.01
    if is_imported:
        disease, seed = disease | {"importation": {"rate": 0.003, "start": 10, "end": 25}}, 0
    settings = disease | {"process": "seir", "tau": 0.2, "t_max": 100, "points": 101}
    runs = em.simulate(town, **settings, initial_infected=round(seed * 100_000), runs=100, rng=1)
    for design in (TOWN, em.extract_design(town)):
        curve = em.solve("renewal", design, **settings, initial_fraction=seed, incidence=True)
        assert np.abs(curve - runs.mean())[list("SEIR")].to_numpy().max() < 0.004
        assert np.abs(curve["onsets"][1:].to_numpy() - runs.incidence()["onsets"]).max() < 5e-4
        size = em.Theory(design, **disease).final_size(0.2, seed)
        assert size == pytest.approx(runs.final_size.mean(), abs=0.004)


def test_the_chance_and_the_growth_follow_simulation_in_a_town():
    network, theory = em.hyperstub(4000, **TOWN, rng=1), em.Theory(TOWN, **EVERYTHING)
    runs = em.simulate(network, "seir", tau=0.3, **EVERYTHING, runs=3000, curves=False, rng=1)
    assert theory.outbreak_probability(0.3) == pytest.approx(
        np.mean(runs.final_size > 0.1), abs=0.03
    )
    early = em.solve(
        "renewal", TOWN, process="seir", tau=0.3, **EVERYTHING, initial_fraction=1e-9, t_max=50
    )
    slope = np.diff(np.log(early["I"].iloc[[160, 200]])).item() / 10
    assert theory.growth_rate(0.3) == pytest.approx(slope, rel=0.01)


def test_importation_alone_needs_no_transmission():
    imports = {"rate": 0.1, "start": 2}
    curve = em.solve("renewal", 3, tau=0, importation=imports, initial_fraction=0, t_max=10)
    assert curve["S"].tolist() == pytest.approx(np.exp(-0.1 * (curve["t"] - 2).clip(0)), abs=1e-5)


@pytest.mark.parametrize(("model", "process"), [("ebcm", "sir"), ("effective_degree", "sis")])
def test_other_models_give_incidence_too(model, process):
    network, settings = em.regular(20_000, 5, rng=1), {"process": process, "tau": 1, "t_max": 6}
    curve = em.solve(model, network, **settings, points=13, incidence=True)
    runs = em.simulate(network, **settings, points=13, initial_fraction=0.01, runs=10, rng=1)
    assert curve["infections"][1:].tolist() == pytest.approx(
        runs.incidence()["infections"], abs=0.02
    )


@pytest.mark.parametrize("name", EXACT)
def test_every_other_model_says_that_it_does_not_apply(name):
    def own(population, tau, gamma, seed, disease):
        raise AssertionError("it would ignore the setting")

    settings = {key: x for key, x in EXACT[name][0].items() if key != "isolate"}
    for model in [*model_names(whole_disease=False), own]:
        with pytest.raises(em.NotApplicableError, match=f"cannot follow {next(iter(settings))}"):
            em.solve(model, {"poisson": 6}, tau=1, **settings)


@pytest.mark.parametrize(
    "settings",
    [
        {"vaccinate": VACCINE | {"time": 3}},
        {"vaccinate": VACCINE | {"by": "degree"}},
        {"infectiousness": {0: 2}},
    ],
)
def test_what_depends_on_time_or_on_the_node_has_no_theory(settings):
    with pytest.raises(em.NotApplicableError):
        em.Theory({"poisson": 6}, **settings)
