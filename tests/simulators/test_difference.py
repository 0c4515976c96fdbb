"""The difference between two ensembles."""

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
