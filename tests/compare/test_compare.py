"""Error measures, their uncertainty, and the rule behind the verdicts."""

import numpy as np
import pytest

import epimotif as em
from epimotif.compare.curves import curve_errors, features
from epimotif.compare.estimate import Estimate, slope
from epimotif.compare.verdict import CLOSE, Trial, claim, number


def around(mean, spread, count, seed=1):
    rng = np.random.default_rng(seed)
    sample = rng.normal(size=count)
    return Estimate.of_mean(mean + spread * (sample - sample.mean()))


def test_features_and_errors_of_known_curves():
    t = np.linspace(0, 10, 201)
    bump = np.exp(-((t - 4.013) ** 2))
    found = {name: x[0] for name, x in features(t, bump[None, :]).items()}
    assert found == pytest.approx(
        {
            "peak": 1,
            "peak_time": 4.013,
            "rise_time": 4.013 - np.log(2) ** 0.5,
            "mean_time": 4.013,
            "duration": 0.5**0.5,
        },
        abs=1e-3,
    )
    errors = {name: x[0] for name, x in curve_errors(t, 0.9 * bump, bump[None, :]).items()}
    expected = {"max_error": 0.1, "rising_error": 0.1, "integrated_error": 0.1 * np.pi**0.5}
    expected["shape_error"] = 0.1
    assert errors == pytest.approx(expected | {"peak_error": -0.1, "peak_time_error": 0}, abs=1e-4)


def test_the_error_of_shape_forgives_a_delay_and_nothing_else():
    t = np.linspace(0, 10, 401)
    bump = np.exp(-((t - 4) ** 2))[None, :]
    late = curve_errors(t, np.exp(-((t - 4.73) ** 2)), bump)
    assert late["max_error"][0] > 0.5
    assert late["shape_error"][0] < 0.001
    wide = np.exp(-((t - 4.73) ** 2) / 4)
    centred = np.abs(np.exp(-((t - 4) ** 2) / 4) - bump).max()
    assert curve_errors(t, wide, bump)["shape_error"][0] == pytest.approx(centred, abs=0.001)


def test_intervals_cover_the_truth_as_often_as_they_say():
    rng = np.random.default_rng(1)
    pairs = [
        (Estimate.of_mean(rng.normal(3, 1, 10)), Estimate.of_mean(rng.normal(1, 0.1, 10)))
        for _ in range(600)
    ]
    covered = [low < 2 < high for a, b in pairs for low, high in [(a - b).interval()]]
    assert np.mean(covered) == pytest.approx(0.95, abs=0.025)


def test_a_slope_carries_the_errors_of_its_points():
    fit = slope(np.array([0, 2]), [around(1, 1, 100, 1), around(5, 1, 100, 2)])
    assert fit.value == pytest.approx(2)
    assert fit.error == pytest.approx(2**0.5 / 10 / 2, rel=0.2)


@pytest.mark.parametrize(
    ("printed", "ours", "verdict"),
    [
        ("0.60", around(0.603, 0.001, 20), "reproduced"),
        ("0.600", around(0.603, 0.001, 20), "close"),
        ("0.600", around(0.67, 0.001, 20), "differs"),
        ("0.60", around(0.6, 0.5, 20), "inconclusive"),
        ("0.60", around(0.6, 0.001, 9), "inconclusive"),
        ("0.60", around(0.9, 0.001, 9), "inconclusive"),
        ("2/3", 2 / 3, "reproduced"),
        ("2/3", 0.667, "differs"),
        ("0.60", float("nan"), "inconclusive"),
    ],
)
def test_the_rule_for_numbers(printed, ours, verdict):
    assert number("table1", "x", printed, ours).verdict == verdict


@pytest.mark.parametrize(
    ("mean", "verdict"), [(1, "reproduced"), (-1, "differs"), (0.01, "inconclusive")]
)
def test_the_rule_for_claims(mean, verdict):
    row = claim("fig1", "x", around(mean, 1, 50), above=0).row()
    assert row["verdict"] == verdict
    assert (row["note"] == "Cause unknown.") == (verdict == "differs")


def test_a_number_is_close_within_the_spread_of_the_paper_s_own_sample():
    ours = around(1.0, 0.1, 100)
    verdicts = [number("table1", "x", "0.80", ours, sample=n).verdict for n in (1, 100)]
    assert verdicts == ["close", "differs"]


def test_a_claim_about_several_cases_must_hold_in_each():
    high, low, flat = around(1, 1, 50), around(-1, 1, 50), around(0, 1, 50)
    assert claim("fig1", "x", {"a": high, "b": high}, above=0).verdict == "reproduced"
    assert claim("fig1", "x", {"a": high, "b": flat}, above=0).verdict == "inconclusive"
    row = claim("fig1", "x", {"a": high, "b": low, "c": flat}, above=0).row()
    assert (row["verdict"], row["ours"]) == ("differs", pytest.approx(-1))
    assert "holds in 1, fails in 1 and is undecided in 1 of 3 cases" in row["note"]


def test_many_cases_do_not_make_a_true_claim_differ_by_chance():
    rng = np.random.default_rng(1)
    claims = [
        claim("fig1", "x", {i: Estimate.of_mean(rng.normal(size=20)) for i in range(40)}, above=0)
        for _ in range(40)
    ]
    assert sum(x.verdict == "differs" for x in claims) <= 1


@pytest.mark.parametrize("ours", [1, -1])
def test_a_verdict_that_another_reading_reverses_is_inconclusive(ours):
    row = claim("fig1", "x", ours, above=0, readings=[Trial("with more seeds", -ours)]).row()
    assert row["verdict"] == "inconclusive"
    assert "With more seeds, it gives" in row["note"]


@pytest.mark.parametrize(("other", "verdict"), [(0, "inconclusive"), (4, "differs")])
def test_readings_that_miss_on_opposite_sides_decide_nothing(other, verdict):
    assert claim("fig1", "x", 3, above=1, below=2, readings=[Trial("y", other)]).verdict == verdict


@pytest.mark.parametrize(("control", "verdict"), [(-1, "reproduced"), (1, "inconclusive")])
def test_a_test_that_passes_its_control_reproduces_nothing(control, verdict):
    assert claim("fig1", "x", 1, above=0, control=Trial("for y", control)).verdict == verdict


@pytest.mark.parametrize(("changed", "start"), [(1, "Cause: with y"), (-1, "Cause unknown")])
def test_a_cause_is_given_only_if_changing_it_removes_the_miss(changed, start):
    row = claim("fig1", "x", -1, above=0, suspect=Trial("with y", changed)).row()
    assert row["note"].startswith(start)


def test_a_wrong_model_turns_the_verdict():
    network = em.hyperstub(60_000, [{"shape": "triangle", "count": 2}], rng=1)
    settings = {"tau": 1.5, "initial_fraction": 0.01, "t_max": 40}
    size = Estimate.of_mean(em.simulate(network, runs=20, rng=1, **settings).final_size)
    verdicts = [
        claim(
            "fig",
            "fits",
            abs(size - (1 - em.solve(model, network, **settings).S.iloc[-1])),
            below=CLOSE,
        ).verdict
        for model in ("subgraph", "ebcm")
    ]
    assert verdicts == ["reproduced", "differs"]


def test_results_from_the_same_replicates_stay_paired():
    assert (around(5, 1, 30) - around(2, 1, 30)).error == pytest.approx(0, abs=1e-12)
