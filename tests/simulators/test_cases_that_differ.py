"""Infectiousness, types of case, leaky vaccines and importation: their settings and their runs."""

import numpy as np
import pandas as pd
import pytest

import epimotif as em

NET = em.poisson(400, 6, rng=1)
SEIR = {"latent_period": {"exponential": 1}, "infectious_period": {"fixed": 2}, "tau": 0.4}
UNEVEN = {"gamma": {"mean": 1, "shape": 0.3}}
SILENT = {"silent": {"probability": 0.35, "infectiousness": 0.5, "detectable": False}}
RUNS = {"runs": 40, "initial_infected": 4, "events": True, "rng": 1}


@pytest.mark.parametrize(
    "idle",
    [
        {"infectiousness": {"fixed": 1}},
        {"case_types": {"twin": {"probability": 0.5}}},
        {"importation": {"rate": 0, "end": 5}},
        {"vaccinate": {"fraction": 0.5, "efficacy": 0.5, "leaky": True, "time": 1e6}},
    ],
    ids=lambda x: next(iter(x)),
)
def test_each_has_its_own_stream_so_one_that_does_nothing_changes_no_run(idle):
    plain, other = (em.simulate(NET, "seir", **SEIR, **RUNS, **x) for x in ({}, idle))
    assert np.array_equal(plain.log, other.log[:, :6])
    assert em.difference(plain, other).paired


def test_the_three_kernels_draw_the_same_cases():
    own = {"slow": {"probability": 0.3, "latent_period": {"fixed": 4}}}
    disease = SEIR | {"infectiousness": UNEVEN, "case_types": SILENT | own}
    searched = em.simulate(NET, "seir", **disease, **RUNS)
    stepped = em.simulate(NET, "seir", **disease, **RUNS, importation={"rate": 0, "end": 1})
    pd.testing.assert_frame_equal(searched.events(), stepped.events())
    assert np.array_equal(searched.type_counts, stepped.type_counts)
    settings = disease | RUNS | {"tau": [0.1, 0.4], "events": False}
    coupled = em.sweep(NET, "seir", **settings, coupled=True).query("tau == 0.4")
    assert coupled["final_size"].tolist() == searched.final_size.tolist()


def test_types_are_counted_as_the_events_show_them():
    runs = em.simulate(NET, "sis", tau=0.4, case_types=SILENT, t_max=4, **RUNS)
    events, table = runs.events(), runs.by_type()
    assert "detected" not in events
    assert table["cases"].to_dict() == (events["type"].value_counts() / 40).to_dict()
    assert table["share_of_cases"]["silent"] == pytest.approx(0.35, abs=0.02)
    assert 0.2 < table["share_of_infections"]["silent"] < 0.3


def test_a_silent_case_is_never_detected():
    runs = em.simulate(NET, "seir", **SEIR, **RUNS, case_types=SILENT, isolate={"delay": 1})
    events = runs.events()
    assert events["detected"].isna().equals(events["type"] == "silent")


def test_r0_takes_account_of_infectiousness_and_types():
    network, fixed = em.regular(100, 7, rng=1), {"infectious_period": {"fixed": 1}}
    uneven = 6 * (1 - (1 + 0.5 / 0.3) ** -0.3)
    assert em.tau_for_r0(network, uneven, **fixed, infectiousness=UNEVEN) == pytest.approx(0.5)
    typed = 6 * (1 - 0.65 * np.exp(-0.5) - 0.35 * np.exp(-0.25))
    assert em.simulate(network, r0=typed, **fixed, case_types=SILENT).tau == pytest.approx(0.5)
    doubled = em.tau_for_r0(network, 2, infectiousness=[2] * 100)
    assert doubled == pytest.approx(em.tau_for_r0(network, 2) / 2)


def test_imported_cases_come_at_their_rate_and_have_a_latent_period_and_no_infector():
    settings = SEIR | RUNS | {"tau": 0, "initial_infected": 0, "susceptibility": [2] * 400}
    runs = em.simulate(NET, "seir", **settings, importation={"rate": 0.05, "start": 1}, t_max=4)
    events = runs.events()
    assert runs.final_size.mean() == pytest.approx(1 - np.exp(-0.3), abs=0.012)
    assert events["infector"].isna().all()
    assert events["infected"].between(1, 4).all()
    assert (events["infectious"] > events["infected"]).all()


def test_runs_in_which_nothing_is_imported_have_no_cases():
    runs = em.simulate(
        NET, tau=1, initial_infected=0, importation={"rate": 1e-12, "end": 1}, runs=3
    )
    assert (runs.final_size.max(), runs.peak.max(), runs.mean()["S"].min()) == (0, 0, 1)


def test_a_perfect_leaky_vaccine_ends_even_an_endless_period():
    vaccine = {"fraction": 1, "efficacy": 1, "leaky": True}
    assert em.simulate(NET, tau=1, gamma=0, vaccinate=vaccine).final_size[0] == 1 / 400


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"case_types": {"a": {"probability": 0.6}, "b": {"probability": 0.6}}}, "add up to 1.2"),
        ({"case_types": {"a": {"probability": 1, "infectiousness": -1}}}, "a.infectiousness"),
        ({"case_types": {"a": {"probability": 1, "latent_period": {"fixed": 1}}}}, "sir has none"),
        ({"case_types": {"probability": 0.3}}, "by its name"),
        ({"case_types": {"ordinary": {"probability": 0.3}}}, "choose another"),
        ({"infectiousness": {3: -1}}, "infectiousness.3: should be greater than or equal to 0"),
        ({"infectiousness": {"gama": {"mean": 1, "shape": 1}}}, "gamma"),
        ({"importation": {"rate": 0.1}}, "importation.end: is required unless t_max"),
        ({"importation": {"rate": 0.1, "start": 9}, "t_max": 5}, "before t_max"),
        ({"importation": {"rate": -1, "end": 1}}, "importation.rate"),
        ({"initial_infected": 0}, "unless there is importation"),
        ({"process": "sir_steps", "infectiousness": UNEVEN}, "continuous time"),
    ],
)
def test_bad_settings_are_refused_by_name(settings, message):
    with pytest.raises(em.InputError, match=message):
        em.simulate(NET, tau=1, **settings)
