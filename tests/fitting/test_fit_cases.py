"""Fitting counts of cases: against exact posteriors, fresh outbreaks, and data that cannot fit."""

import warnings

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import epimotif as em
from epimotif.fitting import simulations
from epimotif.fitting.rates import rates_on
from epimotif.fitting.settings import fit_settings

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NET = em.poisson(150, 8, rng=1)
FLU = {
    "process": "seir",
    "latent_period": {"gamma": {"mean": 2, "shape": 4}},
    "infectious_period": {"gamma": {"mean": 4, "shape": 4}},
}
USUAL = FLU | {"r0": (0.5, 5), "reporting": 0.6, "runs": 10_000, "rng": 1}


def outbreak(rng, network=NET, reporting=0.6, **settings):
    """The daily reports from the first on, and the attack rate. It is binned from the events."""
    run = em.simulate(network, **(FLU | settings), events=True, t_max=500, rng=rng)
    days = (run.events()["infectious"] + rng.random()).astype(int)
    reports = np.trim_zeros(rng.binomial(np.bincount(days), reporting), "f")
    return np.append(reports, np.zeros(100, int)), run.final_size[0]


def major(seed, **settings):
    rng = np.random.default_rng(seed)
    while (found := outbreak(rng, **settings))[1] < 0.3:
        pass
    return found[0]


COUNTS = major(1, r0=2.5)


@pytest.fixture(scope="module")
def fit():
    return em.fit_cases(NET, COUNTS[:21], **USUAL)


def said(fit):
    return " ".join(fit.cautions)


def second_case(tau, day):
    """The chance that the other of a pair falls ill on that day, where day 0 is that of the first.

    With γ = 1, the delay has the density τ exp(-(τ + 1) t), and the first falls ill at any hour.
    """
    rate, hour = tau[:, None] + 1, (np.arange(200) + 0.5) / 200
    before, after = np.exp(-rate * (day - hour).clip(0)), np.exp(-rate * (day + 1 - hour))
    return tau / (tau + 1) * (before - after).mean(axis=1)


@pytest.mark.parametrize("counts", [[2], [1, 1], [1, 0, 1], [1, 0, 0]])
def test_a_pair_has_its_exact_posterior(counts):
    tau = np.linspace(0.1, 3, 1001)
    if sum(counts) == 2:
        likelihood = second_case(tau, len(counts) - 1)
    else:
        likelihood = 1 - sum(second_case(tau, day) for day in range(len(counts)))
    pair = em.Network.from_edges([[0, 1]])
    draws = em.fit_cases(pair, counts, tau=(0.1, 3), runs=30_000, rng=1).draws["tau"]
    exact = np.cumsum(likelihood) / likelihood.sum()
    assert np.abs(np.mean(draws.to_numpy()[:, None] <= tau, axis=0) - exact).max() < 0.05


def test_a_triangle_with_missed_cases_has_its_exact_posterior():
    """A fast disease is over within a day, so the reports say only how many were seen."""
    tau = np.linspace(0, 3000, 1001)
    escape = np.exp(-tau / 1000)
    sizes = [escape**2, 2 * (1 - escape) * escape**2]
    sizes.append(1 - sum(sizes))
    two_seen = 0.25 * sizes[1] + 0.375 * sizes[2]
    triangle = em.Network.from_edges([[0, 1], [1, 2], [0, 2]])
    settings = {"infectious_period": {"fixed": 0.001}, "reporting": 0.5, "runs": 20_000}
    draws = em.fit_cases(triangle, [2, 0], tau=(0, 3000), **settings, rng=1).draws
    assert draws["tau"].mean() == pytest.approx(np.average(tau, weights=two_seen), rel=0.03)
    all_infected = np.sum(0.375 * sizes[2]) / two_seen.sum()
    assert np.mean(draws["final_size"] == 1) == pytest.approx(all_infected, abs=0.02)


@pytest.mark.parametrize("step", [1, 7])
@pytest.mark.slow
def test_intervals_cover_the_truth_of_fresh_outbreaks(fit, step, monkeypatch):
    monkeypatch.setattr("epimotif.fitting.checks._TRIALS", 10)  # which is tested below
    rng, covered = np.random.default_rng(3), []
    while len(covered) < 200:
        counts, size = outbreak(rng, r0=(r0 := rng.uniform(0.5, 5)))
        counts = np.append(np.zeros(rng.integers(step), int), counts)
        if counts[:21].sum() >= 5:
            again = fit.refit(counts[:21].reshape(-1, step).sum(axis=1), step=step, counts="new")
            ranges = again.summary().loc[["r0", "final_size"], ["low", "high"]].to_numpy().tolist()
            ranges.append(again.forecast(14)[["total_low", "total_high"]].iloc[-1].tolist())
            truths = r0, size, counts[:35].sum()
            covered.append([a <= x <= b for x, (a, b) in zip(truths, ranges, strict=True)])
    assert np.mean(covered, axis=0) == pytest.approx([0.955] * 3, abs=0.035)


def test_its_own_calibration_is_reported_and_narrows_with_the_data(fit):
    assert fit.calibration["coverage"].between(0.92, 0.99).all()
    widths = [fit.refit(COUNTS[:days]).calibration.at["r0", "width"] for days in (10, 21, 60)]
    assert 4 > widths[0] > widths[1] > widths[2] > 1
    assert "such intervals held R₀" in repr(fit)


def test_poor_calibration_is_a_caution(fit, monkeypatch):
    monkeypatch.setattr("epimotif.fitting.checks.ENDS", (0.25, 0.75))
    assert "held the truth, so this one may be too narrow" in said(fit.refit(COUNTS[:21]))


def test_the_summary_and_the_forecast_have_their_form(fit):
    summary, forecast = fit.summary(), fit.forecast(28)
    assert list(summary.index) == list(fit.draws) == ["r0", "tau", "final_size"]
    assert (summary["low"] < summary["median"]).all()
    assert (summary["median"] < summary["high"]).all()
    assert forecast["day"].tolist() == list(range(22, 50))
    assert forecast["total_low"].is_monotonic_increasing
    assert COUNTS[:21].sum() <= forecast["total_low"].min() < forecast["total_high"].max() <= 150
    tau = em.tau_for_r0(NET, fit.draws["r0"][0], infectious_period=FLU["infectious_period"])
    assert fit.draws["tau"][0] == pytest.approx(tau, rel=1e-3)


def test_dates_go_on_into_the_forecast_and_the_picture(fit):
    dated = fit.refit(pd.Series(COUNTS[:21], pd.date_range("2024-02-20", periods=21)))
    assert dated.forecast(2)["date"].tolist() == list(pd.to_datetime(["2024-03-12", "2024-03-13"]))
    new, total = dated.plot().axes
    assert new.lines[-1].get_ydata()[:21].tolist() == COUNTS[:21].tolist()
    assert total.get_xlabel() == "day (day 1 is 2024-02-20)"
    plt.close("all")


def test_the_same_call_with_new_counts_simulates_nothing(monkeypatch):
    first = em.fit_cases(NET, COUNTS[:21], **USUAL)
    monkeypatch.setattr(simulations, "run_epidemic", None)
    later = em.fit_cases(NET, COUNTS[:22], **USUAL)
    pd.testing.assert_frame_equal(later.draws, first.refit(COUNTS[:22]).draws)


def test_threads_change_nothing(fit):
    pd.testing.assert_frame_equal(
        em.fit_cases(NET, COUNTS[:21], **USUAL, threads=2).draws, fit.draws
    )


def test_a_count_that_is_not_known_is_not_taken_for_zero(fit):
    counts = COUNTS[:21].astype(float)
    counts[12:] = np.nan
    unknown, zero = (fit.refit(counts, missing=x).summary()["median"] for x in ("unknown", "zero"))
    early = fit.refit(COUNTS[:12]).summary()["median"]
    assert unknown["final_size"] == early["final_size"]
    assert zero["final_size"] < 0.3 < unknown["final_size"]


def test_a_good_fit_has_no_caution_and_says_what_it_assumes(fit):
    with warnings.catch_warnings(action="error"):
        whole = fit.refit(COUNTS[:60])
    assert whole.is_plausible
    for words in ("approximate", "the network", "the latent period", "60% of the cases"):
        assert words in whole.note


@pytest.mark.parametrize(
    "counts",
    [
        [1, 0, 0, 70, 0, 0, 1],
        [1, 2, 5, 9, 5, 2, 1, *[0] * 25, 1, 3, 8, 15, 9, 3, 1],
        [1, *[0] * 6, 9, *[0] * 6, 30, *[0] * 6, 25],
        [5, 4] * 14,
    ],
)
def test_data_that_the_model_cannot_make(fit, counts):
    with pytest.warns(UserWarning, match="the model cannot make data like these"):
        assert not fit.refit(counts).is_plausible


@pytest.mark.parametrize(("r0", "edge"), [((0.5, 2), "upper"), ((3, 5), "lower")])
def test_an_estimate_against_the_edge_of_its_range(r0, edge):
    fit = em.fit_cases(NET, COUNTS[:60], **USUAL | {"r0": r0})
    assert f"R₀ lies against the {edge} edge" in said(fit)
    assert fit.draws["r0"].between(*r0).all()


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_where_few_runs_are_like_the_data_it_says_so_and_is_not_sure(seed):
    network, counts = em.poisson(300, 10, rng=1), [1, 0, 1, 2, 1, 3, 2, 5, 4, 6, 5, 8, 6, 9, 7]
    too_fast = em.fit_cases(network, counts, runs=5000, rng=seed)
    assert np.ptp(too_fast.summary().loc["final_size"]) > 0.05  # the regression alone gives 0.02
    too_wide = em.fit_cases(network, counts, **FLU, tau=(0, 5), runs=5000, rng=seed)
    assert too_wide.draws["r0"].min() > 0
    for fit in (too_fast, too_wide):
        assert "far too wide" in said(fit)


def test_more_cases_than_could_be_infected():
    fit = em.fit_cases(NET, COUNTS[:21], **USUAL, immune={"fraction": 0.9})
    assert "more cases than the largest simulated outbreak" in fit.cautions[0]


def test_a_network_of_cases_only(fit):
    assert "every node is a case" in said(fit.refit([1, 4, 20, 50, 50, 25]))


def test_weekly_counts_are_drawn_by_the_day_and_stay_weekly_in_a_refit():
    weeks = COUNTS[:28].reshape(4, 7).sum(axis=1)
    fit = em.fit_cases(NET, weeks[:3], step=7, **USUAL)
    assert fit.plot().axes[0].lines[-1].get_ydata()[:3] == pytest.approx(weeks[:3] / 7)
    plt.close("all")
    assert fit.refit(weeks).cases.days == 28
    with pytest.raises(em.InputError, match="step: is required"):
        em.fit_cases(NET, em.read_cases(weeks, step=7), **USUAL).refit(weeks)


def test_data_that_say_little(fit):
    assert "little about R₀: they have hardly narrowed its range" in said(fit.refit([1, 0, 1]))


def test_further_unknowns_are_estimated_and_may_be_tied():
    period = {"gamma": {"mean": (2, 8), "shape": 4}}
    unknowns = {"reporting": (0.2, 1), "infectious_period": period, "runs": 20_000}
    fit = em.fit_cases(NET, COUNTS[:60], **USUAL | unknowns)
    summary = fit.summary()
    for name, truth in {"r0": 2.5, "reporting": 0.6, "infectious_period": 4}.items():
        assert summary.at[name, "low"] < truth < summary.at[name, "high"]
    assert "R₀ and the mean infectious period cannot be told apart" in said(fit)
    assert "the form of the infectious period, but not its mean" in fit.note
    assert "% of the cases" not in fit.note


def test_an_intervention_is_allowed_for():
    isolate = {"isolate": {"probability": 0.6, "delay": 1}}
    counts = major(2, r0=4, **isolate)[:60]
    told, untold = (em.fit_cases(NET, counts, **USUAL | x).summary() for x in (isolate, {}))
    assert untold.at["r0", "high"] < 4
    assert told.at["r0", "low"] < 4 < told.at["r0", "high"]


@pytest.mark.slow
def test_on_timed_contacts_the_rate_is_that_during_a_contact(tmp_path):
    rows = [f"{a},{b},{a % 24 * 3600},{(a % 24 + 1) * 3600}" for a, b in NET.edges]
    (tmp_path / "x.csv").write_text("\n".join(["i,j,start,end", *rows]))
    timed = em.read_network(tmp_path / "x.csv", timed=True)
    settings = USUAL | {"r0": None, "tau": (0.5, 6)}
    outbreaks = (major(seed, network=timed, tau=2.4)[:60] for seed in range(12))
    taus = pd.DataFrame(em.fit_cases(timed, x, **settings).summary().loc["tau"] for x in outbreaks)
    assert taus["median"].median() == pytest.approx(2.4, rel=0.15)
    assert np.sum((taus["low"] < 2.4) & (taus["high"] > 2.4)) >= 10


@pytest.mark.parametrize("mean", [1.0, 2.7, 9.0])
def test_r0_follows_a_period_that_changes_its_form_with_its_mean(mean):
    given = {"r0": (0.5, 5), "infectious_period": {"lognormal": {"mean": (1, 9), "sd": 2}}}
    settings = fit_settings(given)
    period = {"lognormal": {"mean": mean, "sd": 2}}
    tau = rates_on(NET, settings, settings.ranges).tau_of(np.array(3.0), mean)
    assert tau == pytest.approx(em.tau_for_r0(NET, 3, infectious_period=period), rel=0.01)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"r0": 2}, "r0: should be a pair"),
        ({"r0": (3, 1)}, "from a lower value to a higher"),
        ({"r0": (1, 50)}, "r0"),
        ({"tau": (0, 1)}, "together with r0"),
        ({"reporting": (0.5, 2)}, "reporting"),
        ({"reporting": 1e-4}, "have any report"),
        ({"process": "sis", "latent_period": None}, "should be sir or seir"),
        ({"infectious_period": None, "gamma": (1, 2)}, "range of the mean period"),
        ({"latent_period": {"gamma": {"mean": 2, "shape": (1, 4)}}}, "only its mean"),
        ({"t_max": 10}, "no setting of a fit"),
        ({"importation": {"rate": 0.1}}, "importation.end: is required"),
        ({"start_time": 1}, "needs timed contacts"),
        ({"reportng": 0.5}, "did you mean 'reporting'"),
        ({"infectious_period": (2, 6)}, "needs its form too"),
        ({"runs": 100}, "at least 2,000"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(em.InputError, match=message):
        em.fit_cases(NET, COUNTS[:21], **USUAL | settings)


def test_more_cases_than_nodes_are_refused():
    with pytest.raises(em.InputError, match=r"200 cases, which is more than the 150 nodes.*preval"):
        em.fit_cases(NET, [10, 60, 90, 40], **USUAL)


def test_a_fit_that_could_not_finish_is_refused_with_its_time():
    with pytest.raises(em.InputError, match=r"would take about \d+ hours"):
        em.fit_cases(em.poisson(100_000, 5, rng=1), [1, 2], runs=10**6)


def test_an_interrupt_stops_a_fit_between_blocks_and_keeps_nothing(monkeypatch):
    calls = []

    def interrupted(*arguments):
        calls.append(arguments)
        raise KeyboardInterrupt

    monkeypatch.setattr(simulations, "run_epidemic", interrupted)
    for _ in range(2):
        with pytest.raises(KeyboardInterrupt):
            em.fit_cases(NET, COUNTS[:21], **USUAL | {"rng": 9})
    assert [len(call[3]) for call in calls] == [simulations.BLOCK] * 2
