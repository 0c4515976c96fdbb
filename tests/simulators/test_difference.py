"""The difference between two ensembles."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import epimotif as em

TOWN = em.regular(300, 6, rng=1)
FLU = {"r0": 1.5, "runs": 400}


def test_a_paired_difference_has_the_error_of_its_pairs():
    flu = FLU | {"r0": 3, "initial_infected": 30, "rng": 1}
    plain, fewer = (em.simulate(TOWN, **flu, vaccinate={"count": n}) for n in (0, 15))
    found, test = em.difference(plain, fewer), stats.ttest_rel(plain.final_size, fewer.final_size)
    assert found.paired
    assert found.value / found.error == pytest.approx(test.statistic)
    assert found.low <= test.confidence_interval().low < found.value < found.high

    other = em.simulate(TOWN, **flu | {"rng": 2}, vaccinate={"count": 15})
    unpaired = em.difference(plain, other)
    test = stats.ttest_ind(plain.final_size, other.final_size, equal_var=False)
    assert unpaired.value / unpaired.error == pytest.approx(test.statistic)
    assert unpaired.high - unpaired.low > found.high - found.low
    assert str(unpaired).endswith("unpaired)")


@pytest.mark.parametrize("selection", [{}, {"outbreak": 0.05}, {"align": 0.03}])
@pytest.mark.parametrize(
    "change",
    [
        {"initial_infected": [7]},
        {"initial_fraction": 1 / 300},
        {"infectious_period": {"gamma": {"mean": 1, "shape": 1}}},
        {"vaccinate": {"fraction": 0.3, "efficacy": 0}},
        {"distance": {"after_cases": 10**30, "factor": 0}},
    ],
    ids=str,
)
def test_what_changes_nothing_in_distribution_averts_nothing(selection, change):
    plain = em.simulate(TOWN, **FLU, **selection, rng=3)
    found = em.difference(plain, em.simulate(TOWN, **FLU, **change, rng=3), level=0.999)
    assert found.low <= 0 <= found.high
    assert found.high - found.low < 0.25  # selection would avert 0.4


def some_runs(runs, chosen):
    by_run = {name: getattr(runs, name)[chosen] for name in ("outcome", "highest", "time_away")}
    return replace(runs, **by_run)


LATE_TRACING = {"isolate": {"probability": 0.002}, "trace": {"start": 2}}
HARD_CASES = {
    "a rare trigger": ({"tau": 0.3}, {"distance": {"factor": 0.3, "after_cases": 50}}, None),
    "its peak": ({"tau": 0.3}, {"distance": {"factor": 0.3, "after_cases": 50}}, "peak"),
    "rare time away": ({"tau": 0.3}, LATE_TRACING, "time_away"),
    "ten cases": ({"tau": 0.7, "initial_infected": 10}, {"vaccinate": {"fraction": 0.02}}, None),
    "three cases": ({"tau": 0.7, "initial_infected": 3}, {"vaccinate": {"fraction": 0.05}}, None),
    "an early pause": (
        {"tau": 1, "initial_infected": 10},
        {"distance": {"factor": 0.2, "end": 1.5}},
        None,
    ),
    "all or nothing": ({"tau": 9, "initial_infected": 4}, {"isolate": {"probability": 0.4}}, None),
    "SIS": (
        {"process": "sis", "tau": 0.4, "initial_infected": 5, "t_max": 4, "paired": True},
        {"distance": {"factor": 0.8, "start": 3}},
        None,
    ),
}


@pytest.mark.parametrize(("epidemic", "change", "quantity"), HARD_CASES.values(), ids=HARD_CASES)
def test_intervals_cover_the_true_difference(epidemic, change, quantity):
    """Samples from many paired runs stand in for seeds, and the mean of them all for the truth."""
    village, rng, samples = em.regular(150, 6, rng=1), np.random.default_rng(1), 80
    shared = epidemic | {"runs": 1500, "points": 9, "rng": 1}
    a, b = em.simulate(village, **shared), em.simulate(village, **shared, **change)
    truth = em.difference(a, b, quantity).value
    assert truth != 0
    for runs in (3, 10, 100):
        misses = 0
        for chosen in rng.integers(1500, size=(samples, runs)):
            found = em.difference(some_runs(a, chosen), some_runs(b, chosen), quantity)
            misses += not found.low <= truth <= found.high
        assert misses <= stats.binom.ppf(0.999, samples, 0.05)


@pytest.mark.parametrize("quantity", [None, "peak", "time_away"])
def test_only_equal_settings_get_no_width(quantity):
    def width(**change):
        shared = {"tau": 0.05, "runs": 5, "rng": 1, "isolate": {"probability": 1e-6}}
        a, b = em.simulate(TOWN, **shared), em.simulate(TOWN, **shared | change)
        found = em.difference(a, b, quantity)
        assert found.value == 0
        return found.high - found.low

    assert width() == width(vaccinate={"count": 0}) == width(points=5, outbreak=0.5) == 0
    assert width(infectious_period={"exponential": 1}) == 0
    assert width(distance={"factor": 0.3, "after_cases": 50}) > 0
    assert width(trace={}) > 0
    assert width(tau=0.05 + 1e-9) > 0


def test_runs_that_hardly_ever_die_out_get_nearly_students_interval():
    shared = {"tau": 0.8, "initial_infected": 10, "runs": 100, "rng": 1}
    plain, fewer = (em.simulate(TOWN, **shared, vaccinate={"count": n}) for n in (0, 6))
    found = em.difference(plain, fewer)
    assert found.low > 0
    assert found.high - found.value < 2 * stats.t.ppf(0.975, 99) * found.error


def test_only_runs_that_shared_their_numbers_are_paired():
    def paired(first, second, network=TOWN):
        shared = {"tau": 0.5, "runs": 5, "rng": 1, "t_max": 3}
        a, b = em.simulate(TOWN, **shared | first), em.simulate(network, **shared | second)
        return em.difference(a, b).paired

    assert paired({}, {"isolate": {"probability": 0.5}})
    assert paired({"process": "sis", "paired": True}, {"process": "sis", "isolate": {}})
    assert not paired({"process": "sis"}, {"process": "sis", "isolate": {}})
    assert not paired({}, {"immune": {"fraction": 0.1}})
    assert not paired({}, {"runs": 6})
    assert not paired({}, {}, em.regular(300, 6, rng=2))


def test_what_cannot_be_compared_is_refused_by_name():
    runs = em.simulate(TOWN, tau=1, runs=3, rng=1)
    with pytest.raises(em.InputError, match="b: should be a result of simulate, not ndarray"):
        em.difference(runs, runs.final_size)
    with pytest.raises(em.InputError, match="did you mean 'peak'"):
        em.difference(runs, runs, "peaks")
    assert np.isnan(em.difference(*(em.simulate(TOWN, tau=1, rng=i) for i in (1, 2))).low)


def test_a_contact_that_starts_at_detection_is_not_traced():
    def away(start):
        spells = pd.DataFrame(
            {"source": ["a", "c"], "target": ["b", "d"], "start": [start, 0], "end": 3}
        )
        ward = em.Network.from_contacts(spells, repeat_every=100)
        measures = {"isolate": {"delay": 2}, "trace": {"quarantine": 10}, "start_time": 0}
        case = {"tau": 0, "infectious_period": {"fixed": 3}, "initial_infected": ["a"]}
        return em.simulate(ward, **case, **measures, rng=1).time_away[0]

    assert (away(1.9), away(2)) == (11, 1)
