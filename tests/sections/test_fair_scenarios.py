"""Scenarios and sweeps, in studies that could mislead."""

import numpy as np
import pandas as pd
import pytest
from in_process import build
from workflow_runs import answer, printed_call, run, table

import epimotif as em
from epimotif.plan.earlier_page import replacement_warning
from epimotif.study.spec import Settings

pytestmark = pytest.mark.slow
REGULAR = {"networks": ["regular"], "calibrate_on": "regular"}
STUDY = {
    "name": "s",
    "models": [],
    "networks": {
        "regular": {"kind": "regular", "nodes": 1000, "degree": 6},
        "poisson": {"kind": "poisson", "nodes": 1000, "mean_degree": 5},
    },
    "epidemics": {
        "weak": REGULAR | {"r0": 0.8, "initial_infected": 5, "runs": 100},
        "strong": REGULAR | {"r0": 4, "runs": 100},
        "selected": REGULAR
        | {"r0": 1.5, "runs": 2000, "outbreak": 0.05}
        | {
            "scenarios": {
                "named": {"initial_infected": [7]},
                "immune": {"immune": {"fraction": 0.01}},
            }
        },
        "rates": {
            "networks": ["poisson"],
            "tau": [0.3, 0.5, 0.8],
            "initial_infected": 10,
            "runs": 300,
        }
        | {
            "scenarios": {
                "vaccine": {"vaccinate": {"fraction": 0.2}},
                "isolation": {"isolate": {"probability": 0.5, "delay": 0.3}},
            }
        },
        "late": {
            "networks": ["regular"],
            "process": "sis",
            "tau": 1,
            "initial_infected": 20,
            "runs": 8,
        }
        | {"scenarios": {"distancing": {"distance": {"start": 14, "factor": 0.3}}}},
        "reset": {"networks": ["regular"], "tau": 0.6, "initial_infected": 10, "runs": 50}
        | {"isolate": {"probability": 0.3, "delay": 0.5}}
        | {"scenarios": {"faster": {"isolate": {"delay": 0.25}}}},
        "lasting": {"networks": ["regular"], "tau": 5, "gamma": 0, "t_max": 20, "runs": 5},
    },
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fair")
    build(folder, study=STUDY, render=True)
    return folder


def scenarios(folder, epidemic):
    return table(folder, "s", "scenarios").query(f"epidemic == '{epidemic}'").set_index("scenario")


def test_dropping_minor_outbreaks_gives_no_scenario_a_false_effect(folder):
    found = scenarios(folder, "selected")
    assert (
        abs(found.averted - pd.Series({"named": 0, "immune": 0.02})) < 3 * found.averted_se
    ).all()
    assert (found.averted_se < 0.02).all()
    assert not found.paired.any()


def test_a_sentence_names_the_epidemic_that_its_numbers_are_from(folder):
    assert answer(folder, "s").startswith("In “weak”, at R₀ = 0.8, from ")
    assert "In the other epidemic “strong”, one index case starts" in answer(folder, "s")


def test_scenarios_are_ranked_at_every_rate(folder):
    text = answer(folder, "s")
    assert "“isolation” averts more than “vaccine” at τ = 0.5, but less at τ = 0.8" in text
    leads = table(folder, "s", "differences").query("epidemic == 'rates'")
    assert leads.scenario.tolist() == ["isolation", "isolation", "vaccine"]
    averted = scenarios(folder, "rates").averted
    gaps = abs(averted["vaccine"].to_numpy() - averted["isolation"].to_numpy())
    assert leads.difference.tolist() == pytest.approx(gaps)
    assert leads.people.tolist() == pytest.approx(1000 * gaps)


def test_an_automatic_t_max_outlasts_a_late_intervention_until_it_has_settled(folder):
    network = em.load_network(folder / "results/studies/s/networks/regular/0-0.h5")
    settled = em.simulate(network, "sis", tau=0.3, initial_fraction=0.5, t_max=40, runs=10, rng=1)
    level = scenarios(folder, "late")["size"].item()
    assert level == pytest.approx(settled.endemic_level.mean(), abs=0.015)


def test_keys_that_a_scenario_resets_are_named_on_the_page(folder):
    assert "resets probability (0.3)" in answer(folder, "s")


def test_no_peak_is_above_one(folder):
    assert table(folder, "s", "outcomes").query("epidemic == 'lasting'").peak.item() == 1


def test_a_run_first_gives_its_warnings_and_says_that_it_would_replace_a_page(folder):
    printed = run(folder, "--dry-run", study=STUDY, config=["seed=5"])
    assert "resets probability (0.3)" in printed
    assert "results=ANOTHER_FOLDER" in printed
    assert replacement_warning(folder / "results/studies/s/index.html", Settings()) is None


def test_a_sweep_has_its_columns_its_heat_map_and_its_largest_gap(tmp_path):
    town = {"kind": "poisson", "nodes": 500, "mean_degree": [3, 6]}
    flu = {"tau": [0.05, 0.4, 20], "initial_infected": 10, "runs": 60, "curves": False}
    flu["scenarios"] = {"doses": {"vaccinate": {"fraction": [0.1, 0.4]}}}
    build(
        tmp_path,
        study={"name": "s", "networks": {"town": town}, "epidemics": {"flu": flu}, "models": []},
    )
    sizes = table(tmp_path, "s", "outcomes").set_index(["mean_degree", "tau"]).final_size
    quoted = (
        f"{sizes[6, 0.4]:.0%} at mean degree = 6 against {sizes[3, 0.4]:.1%} at mean degree = 3"
    )
    assert f"most difference at τ = 0.4: the size is {quoted}" in answer(tmp_path, "s")
    averted = (
        table(tmp_path, "s", "scenarios").set_index(["fraction", "mean_degree", "tau"]).averted
    )
    assert len(averted) == 12
    assert (averted[0.4] > averted[0.1]).all()
    assert (tmp_path / "results/studies/s/swept.png").exists()
    assert answer(tmp_path, "s").startswith("In the sweep “flu”")


def test_the_printed_call_repeats_the_epidemic_of_a_generated_network(folder, monkeypatch):
    monkeypatch.chdir(folder)
    exec(printed_call(folder, "s"), made := {})
    size = table(folder, "s", "outcomes").query("epidemic == 'weak'").final_size.item()
    assert made["runs"].final_size.mean() == pytest.approx(size)
    assert np.ptp(made["runs"].final_size) > 0
