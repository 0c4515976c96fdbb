"""Fitting households: against Ball's equations in exact arithmetic, and against simulation."""

from fractions import Fraction
from math import comb

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import assert_distribution
from scipy import optimize, stats

import epimotif as em
from epimotif.fitting.final_sizes import FinalSizes
from epimotif.simulators.settings.periods import period

GAMMA = {"gamma": {"mean": 4, "shape": 2}}


def ball(size, tau, risk):
    """The chance of each number infected, for the period GAMMA."""
    tau, escape, chances = Fraction(tau), 1 - Fraction(risk), []
    for cases in range(size + 1):
        spared = (1 + 2 * tau * (size - cases)) ** -2
        earlier = sum(comb(size - j, cases - j) * p / spared**j for j, p in enumerate(chances))
        chances.append((comb(size, cases) * escape ** (size - cases) - earlier) * spared**cases)
    return np.array(chances, float)


def sampled(rng, homes, tau=0.05, risk=0.15, sizes=(1, 2, 3, 4, 5)):
    rows = [
        (size, infected, count)
        for size in sizes
        for infected, count in enumerate(rng.multinomial(homes, ball(size, tau, risk)))
    ]
    return pd.DataFrame(rows, columns=["size", "infected", "households"])


def log_likelihood(table, tau, risk):
    return sum(
        n * np.log(ball(size, tau, risk)[cases]) for size, cases, n in table.to_numpy().tolist()
    )


TABLE = sampled(np.random.default_rng(1), 100)


@pytest.mark.parametrize("size", [1, 2, 5, 60])
def test_the_chances_are_those_of_balls_equations_even_in_a_large_household(size):
    sizes = FinalSizes(period(GAMMA), size)
    ours = sizes.chances(sizes.within(1 / 64), 0.125)[size]
    assert ours == pytest.approx(ball(size, 1 / 64, 0.125), rel=1e-5, abs=1e-12)


@pytest.mark.parametrize("given", [{"fixed": 3}, {"lognormal": {"mean": 3, "sd": 4}}])
def test_the_chances_are_those_of_simulation_with_importation(given):
    home, sizes = em.Network.from_networkx(nx.complete_graph(4)), FinalSizes(period(given), 4)
    importation = {"rate": -np.log(1 - 0.2) / 50, "end": 50}
    settings = {"infectious_period": given, "importation": importation, "initial_infected": 0}
    runs = em.simulate(home, tau=0.1, **settings, runs=20_000, t_max=1000, rng=1)
    observed = np.bincount(np.rint(4 * runs.final_size).astype(int))
    assert_distribution(observed, sizes.chances(sizes.within(0.1), 0.2)[4])


def test_the_estimate_is_the_highest_likelihood_and_its_interval_the_profile():
    fit = em.fit_households(TABLE, infectious_period=GAMMA)
    summary = fit.summary()
    best = optimize.minimize(
        lambda x: -log_likelihood(TABLE, *x), [0.05, 0.15], method="Nelder-Mead", tol=1e-7
    )
    assert summary.loc[["tau", "community_risk"], "estimate"].tolist() == pytest.approx(
        best.x, 1e-3
    )
    for tau in summary.loc["tau", ["low", "high"]]:
        profile = optimize.minimize_scalar(
            lambda risk, tau=tau: -log_likelihood(TABLE, tau, risk), bounds=(0.01, 0.9)
        )
        assert profile.fun - best.fun == pytest.approx(stats.chi2.ppf(0.95, 1) / 2, abs=1e-3)
    assert summary.loc["pair_risk"].tolist() == pytest.approx(
        1 - (1 + 2 * summary.loc["tau"]) ** -2
    )
    expected = fit.expected().query("size == 3")
    assert expected["expected"].tolist() == pytest.approx(100 * ball(3, *best.x), rel=1e-3)
    assert fit.cautions == []


def test_households_found_through_a_case():
    table = sampled(np.random.default_rng(2), 10**6).query("infected > 0")
    fit = em.fit_households(table, infectious_period=GAMMA, index_case=True)
    assert fit.summary()["estimate"].iloc[[0, 2]].tolist() == pytest.approx([0.05, 0.15], rel=0.03)
    assert fit.expected()["expected"].sum() == pytest.approx(table["households"].sum())
    with pytest.warns(UserWarning, match=".") as caught:
        em.fit_households(table, infectious_period=GAMMA)
    assert "give index_case=True" in str(caught[0].message)
    assert "fits poorly" in str(caught[-1].message)


@pytest.mark.filterwarnings("ignore:the model fits poorly")
@pytest.mark.slow
def test_the_test_of_fit_has_its_level():
    rng = np.random.default_rng(3)
    tables = (sampled(rng, 200, sizes=(2, 3, 4)) for _ in range(40))
    levels = [em.fit_households(table, infectious_period=GAMMA).p_value for table in tables]
    assert stats.kstest(levels, "uniform").pvalue > 0.01


@pytest.mark.parametrize(
    ("counts", "index_case", "caution"),
    [
        ({(2, 1): 30, (2, 2): 10}, True, "cannot be told apart"),
        ({(3, 0): 50, (3, 1): 20}, False, "edge of what is possible"),
        ({(3, 0): 50, (3, 3): 20}, False, "edge of what is possible"),
        ({(2, 0): 50, (2, 1): 20, (2, 2): 9}, False, "to test the fit"),
    ],
)
def test_a_table_that_says_too_little(counts, index_case, caution):
    table = pd.Series(counts, name="households").rename_axis(["size", "infected"]).reset_index()
    with pytest.warns(UserWarning, match=".") as caught:
        em.fit_households(table, index_case=index_case)
    assert any(caution in str(x.message) for x in caught)


def test_a_file_of_small_numbers_and_a_row_for_each_household_give_the_same(tmp_path):
    TABLE.to_csv(tmp_path / "homes.csv", index=False)
    each = TABLE.loc[TABLE.index.repeat(TABLE["households"]), ["size", "infected"]]
    summary = em.fit_households(tmp_path / "homes.csv").summary()
    two = pd.concat([TABLE.assign(year=1), TABLE.head(9).assign(year=2)])
    pd.testing.assert_frame_equal(em.fit_households(two, where="year = 1").summary(), summary)
    with pytest.warns(UserWarning, match="each row was taken for one household"):
        pd.testing.assert_frame_equal(em.fit_households(each).summary(), summary)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"size": [2], "infected": [3], "households": [1]}, "more infected than members"),
        ({"size": [2], "infected": [1], "households": [-1]}, "is negative"),
        ({"size": [1, 1], "infected": [0, 1], "households": [9, 1]}, "only households of one"),
        ({"size": [2, 2], "infected": [0, 1]}, "no column households"),
        ({"size": [3], "infected": [0], "households": [50]}, "says nothing about τ"),
        ({"a": [2]}, "no column size"),
        (5, "should have the columns"),
    ],
)
def test_bad_tables_are_named(table, message):
    with pytest.raises(em.InputError, match=message):
        em.fit_households(table)
