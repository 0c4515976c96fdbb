"""Timed contacts and interventions, against a plain walk, master equations and their limits."""

from collections import defaultdict
from dataclasses import replace
from functools import cache

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from walking import Walk

import epimotif as em

GAMMA = {"gamma": {"mean": 1.2, "shape": 3}}
DISEASES = {
    "sir": {"infectious_period": {"exponential": 1}},
    "seir": {"infectious_period": GAMMA, "latent_period": {"gamma": {"mean": 0.4, "shape": 2}}},
    "sis": {"infectious_period": GAMMA},
    "sirs": {"infectious_period": {"fixed": 0.9}, "immune_period": {"exponential": 0.7}},
    "seirs": {
        "infectious_period": GAMMA,
        "latent_period": {"exponential": 0.3},
        "immune_period": {"fixed": 0.6},
    },
}
ISOLATE = {"isolate": {"probability": 0.7, "delay": {"exponential": 0.4}}}
MEASURES = {
    "none": {"immune": [5], "susceptibility": {1: 0.3, 2: 2.0}},
    "isolate": ISOLATE,
    "trace": ISOLATE | {"trace": {"probability": 0.6, "delay": 0.2, "quarantine": 0.8}},
    "distance": {
        "distance": [
            {"start": 0.3, "end": 1.1, "factor": 0.0, "group": "a"},
            {"after_cases": 3, "duration": 1.0, "factor": 0.3},
        ]
    },
    "vaccinate": {"vaccinate": [{"time": t, "fraction": 0.5, "efficacy": 0.7} for t in (0.4, 1.3)]},
}
MEASURES["all"] = {key: x for each in MEASURES.values() for key, x in each.items()} | {
    "trace": {"probability": 0.8, "delay": {"exponential": 0.3}, "quarantine": {"exponential": 0.7}}
}
MEASURES["late and slow"] = ISOLATE | {
    "trace": {"probability": 0.9, "delay": 0.1, "quarantine": 2, "start": 0.6},
    "vaccinate": [
        {"time": 0.5, "fraction": 0.5, "efficacy": 0.9, "per_day": 2},
        {"time": 0.1, "fraction": 0.34, "efficacy": 0.8, "per_day": 1.5, "by": "degree"},
    ],
}
MEASURES["cases that differ"] = {
    "infectiousness": {"gamma": {"mean": 1.3, "shape": 0.5}},
    "case_types": {
        "silent": {"probability": 0.4, "infectiousness": 0.5, "detectable": False},
        "long": {"probability": 0.2, "infectious_period": {"fixed": 2}},
    },
}
MEASURES["from outside"] = {
    "importation": {"rate": 0.4, "start": 0.5, "end": 2},
    "infectiousness": {"groups": {"a": 0.3}},
    "susceptibility": {1: 0.3, 2: 2.0},
}
MEASURES["leaky"] = {
    "vaccinate": [
        {"time": 0.2, "fraction": 0.5, "efficacy": 0.7, "leaky": True, "per_day": 4},
        {"time": 0.6, "fraction": 0.34, "efficacy": 0.5},
    ]
}
EVERYTHING = MEASURES["all"] | MEASURES["from outside"] | MEASURES["cases that differ"]
EVERYTHING |= MEASURES["leaky"]
GROUPS = list("aabbbb")


def recorded(repeat_every=1.5, rows=24, nodes=6, seed=1):
    rng = np.random.default_rng(seed)
    ends = np.array([rng.choice(nodes, 2, replace=False) for _ in range(rows)])
    start = np.append(0, rng.uniform(0, 1.1, rows - 1))
    frame = {"source": ends[:, 0], "target": ends[:, 1], "start": start}
    frame["end"] = start + rng.uniform(0.02, 0.3, rows)
    return em.Network.from_contacts(frame, repeat_every=repeat_every, groups=GROUPS * (nodes // 6))


def assert_agree(ours, theirs):
    """Means of the columns, within their joint error."""
    error = np.sqrt(ours.var(0) / len(ours) + ours.var(0) / len(theirs))
    assert np.all(np.abs(ours.mean(0) - theirs.mean(0)) <= 4.2 * error + 4 / len(theirs))


def compare_with_the_walk(network, process, tau, settings, walks=500):
    until = 3 if process.endswith("s") else 14
    rng, settings = np.random.default_rng(2), DISEASES[process] | settings
    plain = [
        Walk(network, process, rng, tau=tau, until=until, index=[0], **settings)
        for _ in range(walks)
    ]
    grid = {"t_max": 3, "points": 7, "runs": 6000, "initial_infected": [0], "events": True}
    runs = em.simulate(network, process, tau=tau, rng=1, **grid, **settings)
    reached = np.zeros((6000, network.n_nodes))
    reached[tuple(runs.log[:, :2].astype(int).T)] = 1
    assert np.allclose(reached.mean(0), runs.risk)
    curves = np.stack([runs.susceptible, runs.infected], axis=2).reshape(6000, -1)
    ours = np.column_stack([reached, reached.sum(1), curves, runs.time_away])
    types = runs.type_counts.reshape(6000, -1)
    ours = np.column_stack([ours, types, *runs.running_totals().values()])
    theirs = [
        [
            *np.isin(range(network.n_nodes), walk.cases),
            len(set(walk.cases)),
            *np.ravel([walk.counts(t) for t in runs.t]),
            walk.time_away(),
            *(
                sum(case[side] == name for case in walk.infections)
                for name in runs.epidemic.type_names
                for side in (1, 2)
            ),
            *(sum(case[0] <= t for case in walk.infections) for t in runs.t),
            *(sum(onset <= t for onset in walk.onsets) for t in runs.t),
        ]
        for walk in plain
    ]
    assert_agree(ours, np.array(theirs, float))


@pytest.mark.parametrize("process", DISEASES)
@pytest.mark.parametrize("measure", ["none", "all"])
def test_timed_epidemics_agree_with_a_walk_through_the_contacts(process, measure):
    settings = MEASURES[measure]
    if measure == "all":
        settings = settings | {"trace": settings["trace"] | {"lookback": 0.4}}
    compare_with_the_walk(recorded(), process, 4, settings, walks=400)


def test_a_recording_that_does_not_repeat_starts_where_it_is_told():
    compare_with_the_walk(recorded("never"), "sir", 8, {"start_time": 0.3})
    compare_with_the_walk(recorded("never"), "sis", 8, {})


@pytest.mark.parametrize("process", ["seir", "sis"])
@pytest.mark.parametrize("measure", MEASURES)
def test_each_intervention_agrees_with_the_walk(process, measure):
    compare_with_the_walk(recorded().static(), process, 4, MEASURES[measure])


@pytest.mark.parametrize("process", ["sir", "sirs", "seirs"])
def test_all_interventions_together_agree_with_the_walk(process):
    network = replace(recorded().static(), weights=None)
    compare_with_the_walk(network, process, 0.8, MEASURES["all"])


@pytest.mark.parametrize("process", DISEASES)
@pytest.mark.parametrize("is_timed", [False, True])
def test_everything_at_once_agrees_with_the_walk(process, is_timed):
    own = {key: {"fixed": 1.1} for key in DISEASES[process] if key != "infectious_period"}
    types = EVERYTHING["case_types"] | {"slow": {"probability": 0.3, **own}}
    network = recorded() if is_timed else recorded().static()
    compare_with_the_walk(network, process, 5, EVERYTHING | {"case_types": types})


def test_isolation_and_tracing_agree_with_the_master_equation():
    """A node is S, I, D (to be detected), A (isolated) or R; with traces pending; in quarantine."""
    graph, tau, detect, arrive, release, found, traced = nx.path_graph(3), 2, 3, 2.5, 0.8, 0.7, 0.6

    def changed(state, node, health=None, pending=0, quarantined=None):
        old = state[node]
        new = health or old[0], old[1] + pending, old[2] if quarantined is None else quarantined
        return (*state[:node], new, *state[node + 1 :])

    def moves(state):
        for node, (health, pending, quarantined) in enumerate(state):
            yield arrive * pending, changed(state, node, pending=-1, quarantined=True)
            yield release * quarantined, changed(state, node, quarantined=False)
            yield health in "IDA", changed(state, node, "R")
            outcomes = [(detect * (health == "D"), changed(state, node, "A"))]
            for other in graph[node]:
                is_open = not (quarantined or state[other][2])
                if health in "ID" and state[other][0] == "S" and is_open:
                    yield tau * found, changed(state, other, "D")
                    yield tau * (1 - found), changed(state, other, "I")
                missed = [(rate * (1 - traced), x) for rate, x in outcomes]
                outcomes = missed + [
                    (r * traced, changed(x, other, pending=1)) for r, x in outcomes
                ]
            yield from outcomes

    @cache
    def expected(state):
        """The final size, and the time away that is still to come."""
        onward = [(rate, after) for rate, after in moves(state) if rate]
        if not onward:
            return np.array([sum(x[0] == "R" for x in state), 0])
        away = np.array([0, sum(x[0] == "A" or x[2] for x in state)])
        return (away + sum(r * expected(x) for r, x in onward)) / sum(r for r, _ in onward)

    start = (("S", 0, False),) * 3
    exact = found * expected(changed(start, 0, "D")) + (1 - found) * expected(
        changed(start, 0, "I")
    )
    runs = em.simulate(
        em.Network.from_networkx(graph),
        tau=tau,
        initial_infected=[0],
        isolate={"probability": found, "delay": {"exponential": 1 / detect}},
        trace={
            "probability": traced,
            "delay": {"exponential": 1 / arrive},
            "quarantine": {"exponential": 1 / release},
        },
        runs=200_000,
        curves=False,
        rng=1,
    )
    ours = np.column_stack([3 * runs.final_size, runs.time_away])
    assert np.all(np.abs(ours.mean(0) - exact) < 4 * ours.std(0) / np.sqrt(len(ours)))


def test_distancing_and_vaccination_have_their_exact_chances_on_one_edge():
    pair, settings = em.Network.from_edges([(0, 1)]), {"tau": 2, "initial_infected": [0]}

    def risk(**measures):
        return em.simulate(pair, runs=200_000, curves=False, rng=1, **settings, **measures).risk[1]

    before, after = 2 / 3 * -np.expm1(-3 * 0.2), np.exp(-3 * 0.2)
    assert risk(distance={"start": 0.2, "factor": 0.25}) == pytest.approx(
        before + after / 3, abs=4e-3
    )
    dose = {"time": 0.2, "labels": [0, 1], "efficacy": 0.6}
    assert risk(vaccinate=dose) == pytest.approx(before + after * 0.4 * 2 / 3, abs=4e-3)


@pytest.mark.parametrize("process", ["sir", "seir", "sis", "sirs"])
def test_pairs_that_are_always_in_contact_give_the_static_epidemic(process):
    static = em.regular(40, 3, rng=1)
    frame = pd.DataFrame(static.edges, columns=["source", "target"]).assign(start=0, end=0.37)
    timed = em.Network.from_contacts(frame, repeat_every=0.37)
    settings = DISEASES[process] | {"tau": 1.5, "runs": 3000, "t_max": 5, "points": 6}
    both = [em.simulate(x, process, rng=i, **settings) for i, x in enumerate([static, timed])]
    assert_agree(*(np.column_stack([x.outcome, x.infected, x.peak]) for x in both))


@pytest.mark.parametrize("process", DISEASES)
@pytest.mark.parametrize("cycle", [1.5, "never"])
def test_every_infection_goes_forward_along_an_open_contact(process, cycle):
    network = recorded(cycle, rows=80, nodes=18)
    runs = em.simulate(
        network, process, tau=9, runs=30, t_max=3, events=True, rng=1, **DISEASES[process]
    )
    events, infections, spells = runs.events(), defaultdict(list), defaultdict(list)
    for case in events.itertuples():
        infections[case.run, case.node].append(case)
    for spell in network.contacts.itertuples():
        spells[spell.source, spell.target].append(spell)
    assert len(events) > 150
    for case in events.dropna(subset="infector").itertuples():
        source = infections[case.run, case.infector]
        assert any(x.infectious <= case.infected <= x.recovered for x in source)
        clock = (runs.start_time[case.run] + case.infected) % (1.5 if cycle == 1.5 else np.inf)
        own = spells[tuple(sorted([case.node, case.infector]))]
        assert any(x.start - 1e-9 <= clock <= x.end + 1e-9 for x in own)


def test_a_slow_disease_sees_the_static_network_and_skips_its_cycles():
    network, slow = recorded(), {"r0": 1.5, "gamma": 1e-9, "runs": 20_000, "curves": False}
    timed, static = (em.simulate(x, rng=1, **slow) for x in (network, network.static()))
    assert timed.tau == static.tau
    assert_agree(timed.final_size[:, None], static.final_size[:, None])


def test_an_endless_infection_follows_only_paths_that_respect_time():
    frame = {"source": list("abx"), "target": list("bcb"), "start": [1, 2, 0], "end": [1.5, 3, 0.5]}
    network = em.Network.from_contacts(frame, repeat_every="never")
    risk = em.simulate(network, tau=1e9, gamma=0, initial_infected=["a"], rng=1).risk
    assert risk.to_dict() == {"a": 1, "b": 1, "c": 1, "x": 0}
    assert em.simulate(em.Network.from_contacts(frame), tau=1e-6, gamma=0, rng=1).final_size == 1


TOWN = replace(em.poisson(300, 5, rng=1), groups=GROUPS * 50)
SAME = ["outcome", "infected", "susceptible", "exposed", "highest", "highest_at", "kept", "shift"]


def assert_same(one, other, names=SAME):
    for name in names:
        assert np.allclose(getattr(one, name), getattr(other, name), rtol=1e-9), name


@pytest.mark.parametrize("process", DISEASES)
@pytest.mark.parametrize(
    "nothing",
    [
        {"distance": {"start": 1, "end": 3, "factor": 1}},
        {"isolate": {"probability": 0}, "trace": {"probability": 1}},
        {"vaccinate": [{"fraction": 0}, {"fraction": 0.5, "efficacy": 0}]},
        {"isolate": {"delay": 1e6}, "paired": True},
        {"distance": {"after_cases": 10**9, "factor": 0}, "paired": True},
    ],
)
def test_what_changes_nothing_gives_the_very_same_runs(process, nothing):
    settings = DISEASES[process] | {"tau": 0.7, "runs": 20, "t_max": 4, "outbreak": 0.02, "rng": 1}
    settings |= {} if process.endswith("s") else {"align": 0.01, "immune": {"fraction": 0.1}}
    plain = em.simulate(TOWN, process, paired=nothing.get("paired", False), **settings)
    assert_same(plain, em.simulate(TOWN, process, **settings, **nothing))


def test_a_large_network_takes_its_events_in_the_same_order():
    network = em.poisson(12_000, 5, rng=1)
    settings = DISEASES["seir"] | {"tau": 0.7, "initial_infected": 5, "runs": 3, "rng": 1}
    idle = {"distance": {"after_cases": 10**9, "factor": 0}}
    assert_same(*(em.simulate(network, "seir", **settings, **x) for x in ({}, idle)))


@pytest.mark.parametrize(("lookback", "traced"), [(0.05, 0), (0.2, 1), (1, 2), (1.5, 3)])
def test_tracing_looks_back_from_detection_and_into_the_cycle_before(lookback, traced):
    """The case is detected at 1.1, when its contacts lie 0.1, 0.9 and 1.3 back."""
    frame = {"source": [0] * 3, "target": [1, 2, 3], "start": [0.9, 0, 1.5], "end": [1, 0.2, 1.8]}
    runs = em.simulate(
        em.Network.from_contacts(frame, repeat_every=2),
        tau=0,
        infectious_period={"fixed": 1.5},
        initial_infected=[0],
        start_time=0,
        isolate={"delay": 1.1},
        trace={"delay": 0.5, "quarantine": 10, "lookback": lookback},
    )
    assert runs.time_away == pytest.approx([0.4 + 10 * traced])


@pytest.mark.parametrize(
    ("start", "period", "exposure"), [(0.2, 0.3, 0.3), (39.8, 0.6, 0.4), (0.9, 80, 2)]
)
def test_one_pair_transmits_by_its_exact_exposure(start, period, exposure):
    pair = em.Network.from_contacts(
        {"source": [0], "target": [1], "start": [0], "end": [1]}, repeat_every=40
    )
    settings = {"start_time": start, "infectious_period": {"fixed": period}, "curves": False}
    runs = em.simulate(pair, tau=1, initial_infected=[0], runs=100_000, rng=1, **settings)
    assert runs.risk[1] == pytest.approx(-np.expm1(-exposure), abs=0.005)


def test_a_quarantine_that_starts_again_forgets_the_first():
    runs = em.simulate(
        em.Network.from_edges([(0, 2), (1, 2)]),
        tau=0,
        infectious_period={"fixed": 1},
        initial_infected=[0, 1],
        isolate={},
        trace={"quarantine": {"exponential": 3}},
        runs=20_000,
        rng=1,
    )
    assert runs.time_away.mean() == pytest.approx(2 + 3, abs=0.08)


def test_certain_isolation_cuts_the_period_and_vaccination_at_0_is_immunity():
    settings = {"tau": 1, "runs": 50, "initial_infected": [0, 1], "rng": 1}
    isolated = em.simulate(TOWN, infectious_period={"fixed": 2}, isolate={"delay": 0.5}, **settings)
    assert_same(isolated, em.simulate(TOWN, infectious_period={"fixed": 0.5}, **settings), SAME[:1])
    assert np.allclose(isolated.time_away, 1.5 * 300 * isolated.final_size)
    vaccinated = em.simulate(TOWN, vaccinate={"labels": range(100)}, **settings)
    assert_same(vaccinated, em.simulate(TOWN, immune=range(2, 100), **settings))


def test_events_say_when_a_case_was_detected():
    settings = {"tau": 1, "runs": 30, "events": True, "rng": 1, "infectious_period": {"fixed": 1}}
    events = em.simulate(TOWN, isolate={"probability": 0.6, "delay": 0.7}, **settings).events()
    assert events.detected.notna().mean() == pytest.approx(0.6, abs=0.03)
    assert np.allclose((events.detected - events.infectious).dropna(), 0.7)
    assert em.simulate(TOWN, isolate={"probability": 0}, **settings).events().detected.isna().all()
    assert "detected" not in em.simulate(TOWN, **settings).events()


def test_threads_and_a_full_queue_change_no_number():
    dense = replace(em.poisson(60, 50, rng=1), groups=GROUPS * 10)
    settings = MEASURES["all"] | DISEASES["seirs"] | {"tau": 3, "runs": 9, "t_max": 5, "rng": 1}
    one, three = (em.simulate(dense, "seirs", threads=n, events=True, **settings) for n in (1, 3))
    assert_same(one, three, [*SAME, "time_away", "group_squares"])
    assert one.events().equals(three.events())


def test_pairing_narrows_the_interval_of_a_small_effect():
    network = em.poisson(1000, 6, rng=1)
    settings = DISEASES["seir"] | {"r0": 2, "initial_infected": 10, "runs": 500, "curves": False}
    plain = em.simulate(network, "seir", rng=1, **settings).final_size
    paired, apart = (
        em.simulate(network, "seir", vaccinate={"fraction": 0.05}, rng=rng, **settings).final_size
        for rng in (1, 2)
    )
    assert np.std(plain - paired) < 0.6 * np.std(plain - apart)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"trace": {"probability": 0.5}}, "trace: needs isolate"),
        ({"distance": {"start": 5, "end": 2, "factor": 0.5}}, "end: should come after the start"),
        ({"distance": {"start": 5, "after_cases": 2, "factor": 0.5}}, "together with start"),
        ({"distance": {"factor": 1, "group": "c"}}, "unknown group 'c'; allowed: a, b"),
        ({"vaccinate": {"count": 301}}, "count: is 301, but there are only 300"),
        ({"vaccinate": {"time": 1}}, "fraction: is required, or else count"),
        ({"isolate": {"delay": -1}}, "isolate.delay"),
        ({"isolate": {}, "process": "sir_steps"}, "continuous time"),
        ({"isolate": {}, "trace": {"lookback": 2}}, "lookback: needs timed contacts"),
        ({"start_time": 1}, "start_time: needs timed contacts"),
    ],
)
def test_settings_that_cannot_act_say_why(settings, message):
    with pytest.raises(em.InputError, match=message):
        em.simulate(TOWN, tau=1, **settings)


def test_models_say_that_they_do_not_apply():
    with pytest.raises(em.NotApplicableError, match="cannot follow their times"):
        em.solve("pairwise", recorded(), tau=1)
    with pytest.raises(em.NotApplicableError, match="no case is isolated"):
        em.solve("pairwise", TOWN, tau=1, isolate={"delay": 1})
