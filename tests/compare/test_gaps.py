"""The intervals of a study's scenarios, and the gaps that its sweeps report."""

import re

import numpy as np
import pandas as pd
import pytest
from in_process import build
from workflow_runs import answer, table

from epimotif.compare.estimate import Estimate
from epimotif.compare.findings import Interval
from epimotif.compare.gaps import Point
from epimotif.compare.sweeps import Grid, gaps_along, largest_gap, needs_more_runs

RARE = {"factor": 0.3, "after_cases": 250}
STUDY = {
    "name": "s",
    "models": [],
    "networks": {"town": {"kind": "poisson", "nodes": 500, "mean_degree": 5}},
    "epidemics": {
        "flu": {"tau": 0.8, "runs": 100, "curves": False}
        | {"gamma": [1, 1.15], "initial_infected": 12},
        "weak": {"tau": 0.05, "runs": 5, "curves": False}
        | {
            "scenarios": {
                "rare": {"distance": RARE},
                "twin": {"distance": RARE},
                "rarer": {"distance": RARE | {"after_cases": 300}},
                "nothing": {"vaccinate": {"count": 0}},
            }
        },
        "sure": {"tau": 0.8, "runs": 100, "curves": False, "initial_infected": 10}
        | {"scenarios": {"doses": {"vaccinate": {"fraction": [0.01, 0.03]}}}},
    },
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gaps")
    build(folder, study=STUDY)
    return folder


def test_only_scenarios_with_equal_settings_differ_by_exactly_nothing(folder):
    leads = table(folder, "s", "differences").query("epidemic == 'weak'")
    assert (leads.difference == 0).all()
    exact = leads[leads.low == leads.high]
    assert [{x.scenario, x.other} for x in exact.itertuples()] == [{"rare", "twin"}]


def test_a_small_effect_shows_where_runs_hardly_ever_die_out(folder):
    lead = table(folder, "s", "differences").query("epidemic == 'sure'").iloc[0]
    assert 0 < lead.low < lead.high < lead.difference + 3 * 2.6 * lead.difference_se
    assert "the share vaccinated makes a difference" in answer(folder, "s")
    assert "the recovery rate γ makes a difference" in answer(folder, "s")


def test_a_group_in_which_no_pair_happened_to_differ_keeps_an_interval(tmp_path):
    roles = ["nurse"] * 5 + ["patient"] * 35
    rows = [f"{i},{(i + 1) % 40},{roles[i]},{roles[(i + 1) % 40]}" for i in range(40)]
    (tmp_path / "ring.csv").write_text("\n".join(["source,target,role_a,role_b", *rows]))
    ring = {"kind": "file", "path": "ring.csv", "groups": ["role_a", "role_b"]}
    flu = {"tau": 0.1, "runs": 20, "curves": False}
    flu["scenarios"] = {"rare": {"distance": RARE | {"after_cases": 30}}}
    build(tmp_path, study=STUDY | {"networks": {"ring": ring}, "epidemics": {"flu": flu}})
    assert (table(tmp_path, "s", "scenario_groups").averted == 0).all()
    page = (tmp_path / "results/studies/s/index.html").read_text()
    upper_ends = re.findall(r"to\s\+?([\d.]+)\); 0.0 people", page)
    assert len(upper_ends) == 2
    assert all(float(x) > 0 for x in upper_ends)


def grid_of(samples):
    """From the runs at each pair of values of x and y."""
    points = []
    for (x, y), runs in samples.items():
        mean = Estimate.of_mean(runs)
        shown = Interval(mean.value, mean.interval(0.99)[1] - mean.value)
        points.append(Point({"x": x, "y": y}, shown, mean, 0, len(runs), (None, 0)))
    return Grid("", "size", ["x", "y"], pd.DataFrame(), points)


def test_a_clear_gap_is_reported_although_a_noisy_one_is_larger():
    noise = np.tile([-1.0, 1.0], 20)
    noisy = {(1, 1): 0.5 + 0.4 * noise, (2, 1): 0.4 + 0.4 * noise}
    clear = {(1, 2): 0.7 + 0.01 * noise, (2, 2): 0.65 + 0.01 * noise}
    gap = largest_gap(gaps_along(grid_of(noisy | clear), "x"))
    assert (gap.high.place, gap.value) == ({"x": 1, "y": 2}, pytest.approx(0.05))


def test_a_setting_with_no_effect_is_seldom_reported_on_a_large_grid():
    rng, alarms = np.random.default_rng(1), 0
    for _ in range(20):
        samples = {place: rng.normal(0.5, 0.1, 30) for place in np.ndindex(6, 8)}
        alarms += largest_gap(gaps_along(grid_of(samples), "x")) is not None
    assert alarms <= 2  # testing each of the 120 pairs by itself would give about 9


@pytest.mark.parametrize("second", [[0.5], [0.5, 0.51, 0.52]])
def test_too_few_runs_are_not_taken_for_no_difference(second):
    gaps = gaps_along(grid_of({(1, 1): [0.55, 0.56, 0.57], (2, 1): second}), "x")
    assert largest_gap(gaps) is None
    assert needs_more_runs(gaps)
