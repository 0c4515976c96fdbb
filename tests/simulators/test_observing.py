"""No number depends on how we look, and every interval holds."""

from dataclasses import fields

import numpy as np
import pytest
from scipy import stats

import epimotif as em
from epimotif.base.intervals import Spread, chance_interval, half_width, is_major, reach
from epimotif.simulators.static import sis

TOWN = em.poisson(400, 6, rng=1)
SLOW = {"latent_period": {"gamma": {"mean": 9, "shape": 3}}, "infectious_period": {"fixed": 7}}
DISEASES = {
    "sir": {"tau": 0.5},
    "seir": {"tau": 0.08, **SLOW},
    "sir_steps": {"tau": 0.5, "step": 0.25},
    "sir_generations": {"tau": 0.5},
    "sis": {"tau": 0.4, "t_max": 8},
    "sirs": {"tau": 0.6, "immune_period": {"fixed": 2}, "t_max": 8},
}


@pytest.mark.parametrize("process", DISEASES)
@pytest.mark.parametrize("index_cases", [1, 30])
def test_a_peak_is_the_one_that_the_events_give(process, index_cases):
    settings = DISEASES[process] | {"initial_infected": index_cases, "points": 2}
    runs = em.simulate(TOWN, process, runs=25, events=True, rng=1, **settings)
    for run, events in runs.events().groupby("run"):
        t = np.sort(events.infectious)[:, None] + 1e-9
        now = ((events.infectious.to_numpy() <= t) & (t < events.recovered.to_numpy())).sum(axis=1)
        assert runs.peak[run] == now.max() / 400
        assert runs.peak_time[run] == pytest.approx(t[now.argmax(), 0], abs=1e-8)


@pytest.mark.parametrize("process", ["sir", "seir"])
def test_the_grid_changes_no_peak_and_no_condition(process):
    settings = DISEASES[process] | {"outbreak": 0.05, "align": 0.02, "runs": 50, "rng": 1}
    short, long = (
        em.simulate(TOWN, process, t_max=t_max, points=points, **settings)
        for t_max, points in ((0.5, 2), (5000, 999))
    )
    assert 0 < short.dropped < 1
    for name in ("peak", "peak_time", "kept", "shift"):
        assert np.array_equal(getattr(short, name), getattr(long, name))


@pytest.mark.parametrize("busy", [0, 0.3, 2])
def test_the_peak_of_sis_is_that_of_its_events_by_either_method(monkeypatch, busy):
    monkeypatch.setattr(sis, "_BUSY", busy)
    monkeypatch.setattr(sis, "_RECOUNT", 0)
    network = em.regular(30, 6, rng=1)
    settings = {"tau": 0.25, "initial_infected": 3, "t_max": 6, "runs": 3000}
    exact = em.simulate(network, "sis", events=True, rng=1, **settings)
    for points in (2, 50):
        runs = em.simulate(network, "sis", points=points, rng=2, **settings)
        assert stats.ttest_ind(runs.peak, exact.peak).pvalue > 1e-3
        assert stats.ttest_ind(runs.peak_time, exact.peak_time).pvalue > 1e-3
        kept = em.simulate(network, "sis", points=points, outbreak=0.3, rng=2, **settings).kept
        assert np.array_equal(kept, runs.peak >= 0.3)


def test_an_ensemble_can_still_be_made_from_the_released_fields():
    runs = em.simulate(TOWN, tau=1, initial_infected=9, runs=5, rng=1)
    made = em.Ensemble(*[getattr(runs, field.name) for field in fields(runs)[:13]])
    assert made.mean().I.equals(runs.mean().I)
    assert made.peak == pytest.approx(runs.peak, abs=0.02)


def test_what_t_max_cuts_off_is_said():
    settings = DISEASES["seir"] | {"initial_infected": 10, "runs": 20, "rng": 1}
    cut, whole = (em.simulate(TOWN, "seir", t_max=t_max, **settings) for t_max in (20, 400))
    with pytest.warns(UserWarning, match="the curves stop at t = 20.*peak later"):
        assert "t = 20" in cut.mean().attrs["note"]
    assert "t = 20" in repr(cut)
    assert (whole.note, whole.mean().attrs) == ("", {})
    recurrent = em.simulate(TOWN, "sirs", rng=1, **DISEASES["sirs"])
    assert "up to t = 8" in recurrent.risk.attrs["note"]
    assert "up to t = 8" in recurrent._repr_html_()


@pytest.mark.parametrize("process", ["sir", "sis"])
@pytest.mark.parametrize("general", [{}, {"isolate": {"delay": {"exponential": 1}}}])
def test_rounding_moves_no_event_past_its_grid_time(process, general):
    pair = em.Network.from_edges([[0, 1]])
    for steps in range(1, 40):
        settings = {
            "infectious_period": {"fixed": round(0.07 * steps, 2)},
            "t_max": 2.8,
            "points": 41,
        }
        assert em.simulate(pair, process, tau=0, **settings, **general).infected.sum() == steps


def test_an_event_that_is_due_at_a_grid_time_is_counted_there():
    chain = em.Network.from_edges([[0, 1]])
    for tenths in range(1, 40):
        settings = {"infectious_period": {"fixed": tenths / 10}, "t_max": 4, "points": 41}
        for process in ("sir", "sis"):
            assert em.simulate(chain, process, tau=0, **settings).infected.sum() == tenths
        steps = em.simulate(chain, "sir_steps", tau=0, step=0.1, events=True, **settings)
        assert steps.events().recovered[0] == pytest.approx(tenths / 10)


@pytest.mark.parametrize("process", ["sir", "sis"])
def test_the_briefest_index_case_is_infectious_at_the_start(process):
    brief = {"weibull": {"mean": 1, "shape": 0.06}}
    runs = em.simulate(TOWN, process, tau=0, infectious_period=brief, runs=500, rng=1)
    assert runs.infected[:, 0].all()


@pytest.mark.parametrize("runs", [1, 2, 5, 40, 1000])
def test_the_interval_of_a_chance_holds_at_every_chance(runs):
    low, high = np.array([chance_interval(k, runs, 0.99) for k in range(runs + 1)]).T
    for p in [1e-4, 0.003, 0.03, 0.2, 0.5, 0.9, 0.995]:
        assert stats.binom.pmf(np.arange(runs + 1), runs, p) @ ((low <= p) & (p <= high)) >= 0.99


# From dying out nearly always, through two humps, to infecting nearly everyone nearly always
REGIMES = [(0.05, 1), (0.22, 1), (0.5, 1), (0.5, 5), (8, 1), (0.15, 25), (0.5, 25), (30, 25)]


@pytest.mark.parametrize(("tau", "index_cases"), REGIMES)
def test_the_interval_of_a_mean_holds_from_three_runs_up(tau, index_cases):
    settings = {"tau": tau, "initial_infected": index_cases, "t_max": 4, "points": 3}
    many = em.simulate(em.poisson(150, 6, rng=1), runs=40_000, rng=1, **settings)
    for values in (many.final_size, many.peak, many.infected[:, 1] / 150):
        for runs in (3, 5, 20, 100):
            samples, sizes = (x[: 400 * runs].reshape(-1, runs) for x in (values, many.final_size))
            means, errors = samples.mean(axis=1), stats.sem(samples, axis=1)
            far = [
                reach(x.mean(), Spread(x.min(), x.max()), 150, index_cases < 20, major.any())
                for x, major in zip(samples, is_major(sizes, 150, False), strict=True)
            ]
            for level in (0.95, 0.99):
                missed = abs(means - values.mean()) > half_width(
                    errors, runs, np.array(far), runs, level
                )
                assert stats.binom.sf(missed.sum() - 1, len(missed), 1 - level) > 1e-3


def test_the_band_of_a_curve_holds_and_one_run_has_none():
    settings = {"tau": 0.4, "t_max": 16, "points": 9}
    truth = em.simulate(TOWN, runs=20_000, rng=0, **settings).mean().I
    bands = [em.simulate(TOWN, runs=10, rng=seed, **settings).mean() for seed in range(1, 201)]
    held = np.mean(
        [(x.I_low <= truth + 1e-12) & (truth - 1e-12 <= x.I_high) for x in bands], axis=0
    )
    assert held.min() > 0.93
    assert em.simulate(TOWN, rng=1, **settings).mean().I_high.isna().all()


@pytest.mark.parametrize("tau", [0.25, 1.5])  # which SIS simulates by its two methods
@pytest.mark.parametrize("process", ["sir", "sis", "sir_steps"])
def test_recording_events_changes_no_other_result(process, tau):
    network = em.poisson(300, 5, rng=1)
    settings = {"tau": tau, "runs": 70, "t_max": 6, "initial_infected": 3, "outbreak": 0.02}
    plain, full = (
        em.simulate(network, process, events=x, rng=1, **settings) for x in (False, True)
    )
    for name in ("outcome", "infected", "kept", "highest", "highest_at", "infections"):
        assert np.array_equal(getattr(plain, name), getattr(full, name)), name


@pytest.mark.parametrize("tau", [0.3, 1.5])
def test_the_events_of_sis_give_its_curves_and_its_periods(tau):
    network = em.poisson(300, 5, rng=1)
    runs = em.simulate(
        network, "sis", tau=tau, runs=30, t_max=6, points=7, initial_infected=9, events=True, rng=1
    )
    events = runs.events()
    for point, t in enumerate(runs.t):
        ill = events[(events.infected <= t) & (t < events.recovered)]
        assert np.array_equal(np.bincount(ill.run, minlength=30), runs.infected[:, point])
    assert stats.kstest(events.recovered - events.infected, "expon").pvalue > 1e-3
    passed = events.merge(events, left_on=["run", "infector"], right_on=["run", "node"])
    in_time = passed.query("infected_y <= infected_x < recovered_y")
    assert len(in_time) == events.infector.notna().sum()
    assert network.to_scipy()[in_time.node_x.to_numpy(int), in_time.node_y.to_numpy(int)].all()
