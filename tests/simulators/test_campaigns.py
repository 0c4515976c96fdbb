"""Whom a campaign of vaccination chooses, and when."""

import numpy as np
import pytest

import epimotif as em

TOWN = em.poisson(1000, 6, rng=1)
STILL = {"tau": 0, "gamma": 0, "initial_infected": [int(TOWN.degrees.argmin())], "rng": 1}


def immunised(network=TOWN, **settings):
    runs = em.simulate(network, t_max=10, points=11, runs=5, **STILL | settings)
    return np.unique(network.n_nodes - 1 - runs.susceptible, axis=0).tolist()


@pytest.mark.parametrize("by", ["degree", "strength"])
def test_a_later_campaign_passes_over_those_whom_an_earlier_one_chose(by):
    campaigns = [{"time": day, "count": 40, "by": by} for day in range(10, 0, -1)]
    assert immunised(vaccinate=campaigns) == [list(range(0, 401, 40))]


def test_campaigns_that_run_out_of_people_stop():
    assert immunised(vaccinate=[{"time": 1, "count": 600}] * 2)[0][-1] == 999


def test_doses_are_given_at_their_pace():
    campaign = {"time": 1.9, "count": 22, "by": "degree", "per_day": 4}
    assert immunised(vaccinate=campaign) == [[0, 0, 1, 5, 9, 13, 17, 21, 22, 22, 22]]


def test_named_nodes_are_vaccinated_in_the_order_given():
    star = em.Network.from_edges([(0, leaf) for leaf in (1, 2, 3)])
    campaign = {"labels": [3, 1, 2], "per_day": 2}
    risk = em.simulate(
        star, tau=1, gamma=0, initial_infected=[0], vaccinate=campaign, runs=20_000, rng=1
    ).risk
    assert risk[[3, 1, 2]].tolist() == pytest.approx(-np.expm1([0, -0.5, -1]), abs=0.01)


@pytest.mark.parametrize(("start", "away"), [(0.5, 10.5), (0.6, 0.5)])
def test_only_cases_detected_from_the_start_of_tracing_are_traced(start, away):
    runs = em.simulate(
        em.Network.from_edges([(0, 1)]),
        tau=0,
        infectious_period={"fixed": 1},
        initial_infected=[0],
        isolate={"delay": 0.5},
        trace={"quarantine": 10, "start": start},
    )
    assert runs.time_away == pytest.approx([away])


def test_a_whole_group_may_get_a_second_dose():
    dose = {"labels": [1], "efficacy": 0.5}
    pair = em.Network.from_edges([(0, 1)])
    runs = em.simulate(
        pair, tau=1, gamma=0, initial_infected=[0], vaccinate=[dose] * 2, runs=9999, rng=1
    )
    assert runs.risk[1] == pytest.approx(0.25, abs=0.02)
