"""A study's page says what else a comparison changed, and what was cut off."""

import re

import pytest
from in_process import build
from workflow_runs import answer, table

import epimotif as em

pytestmark = pytest.mark.slow
TOWN = {"kind": "poisson", "nodes": 400, "mean_degree": 8}


def page(folder, networks, **epidemics):
    build(folder, study={"name": "s", "networks": networks, "epidemics": epidemics, "models": []})
    return answer(folder, "s")


def test_a_slow_disease_gets_time_enough_and_each_own_tau_is_said_first(tmp_path):
    slow = {"process": "seir", "r0": 2.5, "latent_period": {"fixed": 12}, "initial_infected": 8}
    slow |= {"infectious_period": {"fixed": 6}, "runs": 300}
    shorter = slow | {"infectious_period": {"fixed": 2}}
    text = page(tmp_path, {"town": TOWN}, slow=slow, shorter=shorter, cut=slow | {"t_max": 20})
    assert re.search(r"“shorter” has τ = 0.\d+ where “slow” has 0.\d+, since each τ is set", text)
    assert "For “cut” on “town”, the curves stop at t = 20" in text
    rows = table(tmp_path, "s", "outcomes").set_index("epidemic")
    assert rows.note.isna().to_dict() == {"cut": False, "shorter": True, "slow": True}
    network = em.load_network(tmp_path / "results/studies/s/networks/town/0-0.h5")
    truth = em.simulate(network, rng=1, **slow).peak.mean()
    assert rows.run_peak[["slow", "cut"]].tolist() == pytest.approx([truth] * 2, abs=0.01)


def test_one_run_gets_no_interval(tmp_path):
    text = page(tmp_path, {"town": TOWN}, base={"r0": 2})
    assert "too few runs for an interval" in text
    assert not re.search(r"\([\d.]+ to [\d.]+\)", text)


def test_a_recurrent_process_names_its_end_and_each_network_its_own_r0(tmp_path):
    em.write_network(em.regular(60, 4, rng=1), tmp_path / "n.csv")
    networks = {
        "sparse": {"kind": "file", "path": "n.csv"},
        "dense": {"kind": "regular", "nodes": 60, "degree": 7},
    }
    sirs = {"process": "sirs", "r0": 2, "immune_period": {"fixed": 1}, "runs": 50, "t_max": 12}
    text = page(tmp_path, networks, base=sirs)
    assert "from t = 6 to 12" in text
    assert "at its peak up to t = 12" in text
    assert set(table(tmp_path, "s", "nodes").until) == {12}
    rows = table(tmp_path, "s", "outcomes").set_index("network")
    assert rows.own_r0.to_dict() == pytest.approx({"sparse": 2, "dense": 4})
    assert set(rows.r0_on) == {"sparse"}
