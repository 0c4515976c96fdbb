"""Incidence, offspring and generation intervals, against the events binned by hand."""

import numpy as np
import pytest
from scipy import stats

import epimotif as em
from epimotif.simulators.surveillance.offspring import offspring_of

NET = em.poisson(300, 6, rng=1)
LATENT = {"latent_period": {"exponential": 0.7}}
EPIDEMICS = {
    "sir": {"immune": {"fraction": 0.2}},
    "seir": LATENT | {"vaccinate": {"fraction": 0.3, "time": 1.2}},
    "sis": {},
    "sirs": {"immune_period": {"fixed": 1}},
    "seirs": LATENT | {"immune_period": {"fixed": 1}, "importation": {"rate": 0.02}},
}


def simulated(process, **more):
    settings = {"tau": 0.6, "initial_infected": 3, "runs": 5, "t_max": 16, "points": 33}
    return em.simulate(NET, process, **settings | EPIDEMICS[process] | more, events=True, rng=1)


def with_parents(events):
    """Each row with that of the infection that caused it, by a plain walk."""
    latest, parents, generations = {}, [], []
    for row in events.itertuples():
        parents.append(latest.get((row.run, row.infector), -1))
        generations.append(1 if parents[-1] < 0 else generations[parents[-1]] + 1)
        latest[row.run, row.node] = row.Index
    offspring = np.bincount([x for x in parents if x >= 0], minlength=len(events))
    return events.assign(parent=parents, generation=generations, offspring=offspring)


@pytest.mark.parametrize("process", EPIDEMICS)
def test_incidence_is_that_of_the_events(process):
    runs = simulated(process)
    events, table = runs.events().query("infected > 0"), runs.incidence(2)
    for name, column in (("infections", "infected"), ("onsets", "infectious")):
        counts = np.histogram(events[column], np.arange(0, 17, 2))[0]
        assert table[name].tolist() == pytest.approx(counts / 5 / 300 / 2)
    by_run = runs.incidence(2, by_run=True).groupby("t")["onsets"].mean()
    assert by_run.tolist() == pytest.approx(table["onsets"])


@pytest.mark.parametrize("process", EPIDEMICS)
def test_the_tree_is_that_of_a_plain_walk(process):
    runs = simulated(process)
    events = with_parents(runs.events())
    realised = runs.realised_reproduction(2).set_index("t")["reproduction"]
    by_hand = events.groupby(events["infected"] // 2 * 2)["offspring"].mean()
    assert realised.tolist()[:2] == pytest.approx(by_hand.tolist()[:2])
    early = events[events["infected"] < 6]
    third = early.query("generation == 3")["offspring"]
    if process in ("sir", "sis"):
        assert runs.offspring(3).mean == pytest.approx(third.mean())
    children = events[events["parent"].isin(early.index)]
    parents = events.loc[children["parent"]]
    intervals = children["infected"].to_numpy() - parents["infected"].to_numpy()
    if "e" in process:
        intervals = intervals[parents["infected"] > 0]
    ours = runs.generation_intervals().query("t < 6")["generation_interval"]
    assert ours.tolist() == pytest.approx(intervals)


def test_cases_that_t_max_cuts_short_do_not_lower_the_endemic_number():
    realised = simulated("sis", runs=20).realised_reproduction().query("t >= 6")
    assert realised["t"].max() == 10
    assert realised["reproduction"].tolist() == pytest.approx([1] * 5, abs=0.05)


def test_without_loops_the_second_generation_has_r0_and_with_them_less():
    random = em.regular(20_000, 5, rng=1)
    settings = {"r0": 2, "initial_infected": 20, "runs": 100, "events": True, "curves": False}
    settings["infectious_period"] = {"fixed": 1}
    settings["distance"] = {
        "start": 2,
        "factor": 0,
    }  # which saves time once that generation is over
    tree = em.simulate(random, **settings, rng=1).offspring()
    loops = em.simulate(em.big_v(random, clustering=0.4, rng=1), **settings, rng=1).offspring()
    assert tree.mean == pytest.approx(2, abs=3 * tree.mean_se + 0.02)
    assert loops.mean < 1.8


def test_the_dispersion_is_that_of_the_negative_binomial():
    draws = stats.nbinom(0.3, 0.3 / 2.3).rvs(20_000, random_state=1)
    fitted = offspring_of(np.arange(20_000), draws, np.ones(20_000))
    assert fitted.dispersion_low < 0.3 < fitted.dispersion_high < 0.32
    near = fitted.dispersion * np.array([0.99, 1, 1.01])
    assert (
        np.argmax([stats.nbinom(k, k / (k + fitted.mean)).logpmf(draws).sum() for k in near]) == 1
    )
    even = offspring_of(np.arange(3), np.array([1, 2, 3]), np.array([50, 100, 50]))
    assert even.dispersion == even.dispersion_high == np.inf


def test_what_was_not_recorded_is_asked_for():
    runs = em.simulate(NET, tau=1, t_max=30, rng=1)
    with pytest.raises(em.InputError, match="events=True"):
        runs.offspring()
    with pytest.raises(em.InputError, match="case_types"):
        runs.by_type()
    with pytest.raises(em.InputError, match="points=31"):
        runs.incidence(1)


def test_an_epidemic_that_never_spreads_gives_empty_tables():
    runs = em.simulate(NET, tau=0, runs=3, events=True, outbreak=0.5, rng=1)
    assert runs.incidence().empty
    assert runs.realised_reproduction().empty
    assert runs.generation_intervals().empty
    assert runs.offspring().cases == 0
