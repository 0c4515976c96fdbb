"""The forms in which a user may give the theory a rate, degrees and households."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest

import epimotif as em

DEGREES = [1, 3, 3, 5]
SIZES = {1: 2, 2: 3, 4: 1}


def test_r0_is_that_of_a_network_or_else_of_the_design():
    network = em.poisson(1000, 5, rng=1)
    theory, tau = em.Theory(network, gamma=0.5), em.tau_for_r0(network, 2, gamma=0.5)
    assert theory.tau_for_r0(2) == tau
    methods = "reproduction_number growth_rate outbreak_probability final_size critical_coverage"
    for name in methods.split():
        assert getattr(theory, name)(r0=2) == getattr(theory, name)(tau)
    assert em.Theory({"poisson": 5}).tau_for_r0(2) == pytest.approx(2 / 3)  # 5 τ / (τ + 1) = 2


@pytest.mark.parametrize(
    "degrees",
    [
        DEGREES,
        np.array(DEGREES, float),
        pd.Series(DEGREES),
        pd.Series(DEGREES).value_counts(),
        Counter(DEGREES),
        {"counts": {1: 10, 3: 20, 5: 10}},
        {"counts": np.bincount(DEGREES)},
    ],
)
def test_degrees_may_be_listed_or_counted(degrees):
    assert em.Theory(degrees).reproduction_number(1) == pytest.approx(0.5 * 32 / 12, rel=1e-6)


def test_homes_may_have_a_weight_for_each_size():
    homes = {"sizes": SIZES, "weights": {2: 5, 4: 2}}
    network = em.hyperstub(120, households=homes, rng=1)
    assert set(zip(network.degrees, network.strengths, strict=True)) == {(0, 0), (1, 5), (3, 6)}
    by_size = [
        em.Theory({"households": {"sizes": {size: 1}, "weights": x}}).final_size(0.2, 0.1)
        for size, x in homes["weights"].items()
    ]
    expected = np.array([2, 6, 4]) @ [0.1, *by_size] / 12
    assert em.Theory(network).final_size(0.2, 0.1) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"households": {"sizes": {1: 3, "6+": 1}}}, r"sizes: '6\+' is not one size; write 6"),
        ({"households": {"sizes": SIZES, "weights": {2: 5}}}, "no weight for homes of size 4"),
        ({"households": {"sizes": SIZES, "weights": {2: 5, 4: 0}}}, "weights.4: should be greater"),
        ({"households": {"sizes": SIZES, "weights": [5, 2]}}, "one for each size"),
        ({1: 10, 3: 20}, "write {counts"),
        ({"table": {1: 10, 3: 20}}, "write counts in place of table"),
        ({"counts": {3: 0}}, "needs some nodes"),
        ([0.2, 0.8], "give probabilities as"),
        ([3, -1], "degrees.1: should be greater"),
        ([], "at least one node"),
    ],
)
def test_unclear_designs_get_advice(design, message):
    with pytest.raises(em.InputError, match=message):
        em.Theory(design)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "exactly one of tau and r0"),
        ({"tau": 1, "r0": 2}, "exactly one of tau and r0"),
        ({"r0": 9}, "r0: 9 cannot be reached"),
        ({"tau": 1, "initial_infected": 0}, "initial_infected: should be greater"),
        ({"tau": 1, "initial_infected": 2, "initial_fraction": 0.1}, "not both"),
    ],
)
def test_unclear_arguments_are_refused(arguments, message):
    with pytest.raises(em.InputError, match=message):
        em.Theory(4).final_size(**arguments)
