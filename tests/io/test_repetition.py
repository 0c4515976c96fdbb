"""The cautions on a padded cycle and on short stays."""

import numpy as np
import pandas as pd
import pytest
from reading import read

import epimotif as em
from epimotif.structure.notes import cautions


def contacts(starts, nodes=30, rng=1):
    """Between random nodes, some of which have far more than others."""
    rng = np.random.default_rng(rng)
    activity = rng.lognormal(size=nodes)
    source, target = rng.choice(nodes, (2, len(starts)), p=activity / activity.sum())
    return pd.DataFrame({"source": source, "target": target, "start": starts, "end": starts + 1e-3})


def cautions_of(frame, **options):
    """The same from a table and from a file."""
    found = cautions(em.Network.from_contacts(frame, **options).notes)
    text = frame.to_csv(index=False)
    assert cautions(read(text, timed=True, time_unit="d", **options).notes) == found
    return found


def opening_hours(days):
    return np.concatenate([day + np.linspace(0, 0.35, 60) for day in days])


def test_a_place_that_never_closes_is_told_of_its_padding():
    frame = contacts(np.linspace(0, 3.196, 600))
    (caution,) = cautions_of(frame)
    for words in ("adds 0.8 days", "20% rarer", "are smaller", "set repeat_every to 3.2."):
        assert words in caution
    for cycle in (3.2, 4, "never"):
        assert not cautions_of(frame, repeat_every=cycle)


def test_a_place_with_nights_is_advised_whole_days():
    (caution,) = cautions_of(contacts(opening_hours(range(9))))
    assert caution.endswith("set repeat_every to 9.")


@pytest.mark.parametrize("days", [[0], [0, 1], [0, 1, 2, 3, 4, 7, 8, 9, 10, 11]])
def test_a_night_or_a_weekend_is_no_padding(days):
    assert not cautions_of(contacts(opening_hours(days)))


def ward(patients, staff):
    """Staff are there throughout, and each patient for one of four days."""
    rng = np.random.default_rng(2)
    patient = np.repeat(np.arange(patients), 20)
    starts = patient % 4 + rng.uniform(0, 0.99, len(patient))
    visits = {"source": patient + staff, "target": rng.integers(0, staff, len(patient))}
    visits = pd.DataFrame(visits | {"start": starts, "end": starts + 1e-3})
    return pd.concat([visits, contacts(np.linspace(0, 3.999, 2000), staff)])


def test_short_stays_are_counted_in_their_group():
    groups = ["staff"] * 38 + ["<in> {bed}"] * 14
    network = em.Network.from_contacts(ward(12, 40), groups=groups)
    (caution,) = cautions(network.notes)
    assert ": 12 of 14 in the group '<in> {bed}' are seen for under 2 days" in caution
    assert cautions(em.Network.from_networkx(network.to_networkx()).notes) == [caution]
    assert not cautions_of(ward(12, 40))  # they are few among all


def test_short_stays_among_all_nodes():
    (caution,) = cautions_of(ward(20, 10))
    assert "20 of all 30 nodes" in caution
    assert not cautions_of(ward(20, 10), repeat_every="never")


@pytest.mark.parametrize("count", [15, 60, 200, 1000])
def test_randomly_timed_contacts_are_no_short_stays(count):
    for seed in range(20):
        starts = 4 * np.random.default_rng(seed + 100).random(count) ** (1 + seed % 3)
        frame = contacts(starts, nodes=80, rng=seed)
        groups = {node: node % 8 for node in {*frame.source, *frame.target}}
        assert not cautions(em.Network.from_contacts(frame, groups=groups, repeat_every=5).notes)
