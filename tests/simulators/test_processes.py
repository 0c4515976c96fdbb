"""A line in PROCESSES runs what its record says, whatever its name, or else it is refused."""

import numpy as np
import pandas as pd
import pytest

import epimotif as em
from epimotif.simulators.settings.processes import IMPLEMENTED, PROCESSES, Process

TOWN = em.poisson(200, 6, rng=1)
RUNS = {"tau": 0.8, "runs": 5, "initial_infected": 5, "t_max": 8, "events": True, "rng": 1}
LATENT, IMMUNE = 0.5, 1.5


def periods_of(kind):
    periods = {}
    if "E" in kind.stages:
        periods["latent_period"] = {"fixed": LATENT}
    if "RS" in kind.stages:
        periods["immune_period"] = {"fixed": IMMUNE}
    return periods


def assert_same_runs(first, second):
    for name in ("susceptible", "exposed", "infected", "outcome", "highest", "log"):
        np.testing.assert_array_equal(getattr(first, name), getattr(second, name), err_msg=name)


@pytest.mark.parametrize("stages", ["SIAR", "SI", "SEI", "SIER", "sir", ""])
def test_stages_that_no_kernel_implements_are_refused(stages):
    with pytest.raises(em.InputError, match=f"implements '{stages}'.*supported: SIR, SEIR, SIS"):
        Process(stages)


@pytest.mark.parametrize("clock", ["steps", "generations"])
@pytest.mark.parametrize("stages", ["SEIR", "SIS", "SEIS", "SIRS", "SEIRS"])
def test_only_sir_has_a_discrete_clock(stages, clock):
    with pytest.raises(em.InputError, match=f"'{stages}' on the clock '{clock}'; supported: SIR$"):
        Process(stages, clock)


def test_an_unknown_clock_is_refused():
    with pytest.raises(em.InputError, match="clock 'weeks'; allowed: continuous, steps, gen"):
        Process("SIR", "weeks")


@pytest.mark.parametrize("name", list(PROCESSES))
@pytest.mark.parametrize("further", [{}, {"paired": True}, {"immune": {"fraction": 0.1}}])
def test_a_second_name_gives_the_same_runs(name, further, monkeypatch):
    kind = PROCESSES[name]
    monkeypatch.setitem(PROCESSES, "other", kind)
    settings = RUNS | periods_of(kind) | further
    if kind.clock == "steps":
        settings["step"] = 0.25
    assert_same_runs(em.simulate(TOWN, "other", **settings), em.simulate(TOWN, name, **settings))


@pytest.mark.parametrize("stages", IMPLEMENTED["continuous"])
@pytest.mark.parametrize("further", [{}, {"susceptibility": {0: 2}}, {"isolate": {"delay": 1}}])
def test_every_case_passes_through_the_stages(stages, further, monkeypatch):
    kind = Process(stages)
    monkeypatch.setitem(PROCESSES, "other", kind)
    events = em.simulate(TOWN, "other", **RUNS, **periods_of(kind), **further).events()

    caught = events.dropna(subset="infector")
    assert len(caught) > 100
    np.testing.assert_allclose(caught.infectious - caught.infected, LATENT if "E" in stages else 0)

    until_reinfection = events.infected - events.groupby(["run", "node"]).recovered.shift()
    if stages.endswith("RS"):
        assert IMMUNE <= until_reinfection.min() < IMMUNE + 0.1
    elif stages.endswith("S"):
        assert 0 <= until_reinfection.min() < 0.1
    else:
        assert until_reinfection.isna().all()


def test_seis_is_seirs_without_time_in_r(monkeypatch):
    monkeypatch.setitem(PROCESSES, "seis", Process("SEIS"))
    settings = RUNS | {"latent_period": {"exponential": LATENT}}
    seis = em.simulate(TOWN, "seis", **settings)
    assert_same_runs(seis, em.simulate(TOWN, "seirs", immune_period={"fixed": 0}, **settings))
    assert not seis.mean()["R"].any()
    with pytest.raises(em.InputError, match="is only for seir, seirs and seis"):
        em.simulate(TOWN, "sis", **settings)


@pytest.mark.parametrize("model", ["pairwise", "renewal"])
def test_no_model_takes_seis_for_something_else(model, monkeypatch):
    monkeypatch.setitem(PROCESSES, "seis", Process("SEIS"))
    with pytest.raises(em.NotApplicableError, match="not seis"):
        em.solve(model, 4, process="seis", tau=1)


def test_the_settings_are_checked_by_the_clock(monkeypatch):
    monkeypatch.setitem(PROCESSES, "other", Process("SIR", "generations"))
    with pytest.raises(em.InputError, match="a generation lasts 1 / gamma"):
        em.simulate(TOWN, "other", tau=1, gamma=0)
    with pytest.raises(em.InputError, match="step: is allowed only for the process sir_steps"):
        em.simulate(TOWN, "other", tau=1, step=0.1)


@pytest.mark.parametrize("name", list(PROCESSES))
@pytest.mark.parametrize("model", ["pairwise", "effective_degree", "motif_closure", "renewal"])
def test_a_second_name_gives_the_same_solution_or_refusal(name, model, monkeypatch):
    monkeypatch.setitem(PROCESSES, "other", PROCESSES[name])
    settings = {"tau": 1, "t_max": 3, **periods_of(PROCESSES[name])}
    try:
        expected = em.solve(model, 4, process=name, **settings)
    except em.NotApplicableError:
        with pytest.raises(em.NotApplicableError):
            em.solve(model, 4, process="other", **settings)
    else:
        pd.testing.assert_frame_equal(em.solve(model, 4, process="other", **settings), expected)
