"""The range of single runs over time."""

import numpy as np
import pytest

import epimotif as em

NETWORK = em.regular(100, 4, rng=1)


def test_the_quantiles_are_those_of_the_kept_runs_in_order():
    settings = {"tau": 2, "latent_period": {"fixed": 1}, "outbreak": 0.05, "points": 9}
    runs = em.simulate(NETWORK, "seir", runs=60, rng=1, **settings)
    single, quantiles = runs.to_frame().pivot(index="run", columns="t"), runs.quantiles([0, 0.5, 1])
    assert 0 < len(single) < 60
    for name in "SEIR":
        in_order = np.sort(single[name], axis=0)
        expected = in_order[[0, (len(single) - 1) // 2, -1]].ravel()
        assert quantiles[name].tolist() == pytest.approx(expected)


def test_no_kept_run_gives_no_rows_and_a_percentage_is_refused():
    runs = em.simulate(NETWORK, tau=0, outbreak=0.5, rng=1)
    assert runs.quantiles().empty
    with pytest.raises(em.InputError, match="levels"):
        runs.quantiles([5, 95])


def test_without_recovery_the_warning_still_says_where_the_curves_stop():
    runs = em.simulate(NETWORK, tau=0.1, gamma=0, t_max=1, runs=5, rng=1)
    with pytest.warns(UserWarning, match="^the curves stop at t = 1, and many runs peak later"):
        runs.mean()
