"""The settings of the bundled studies."""

import numpy as np
import pandas as pd
import pytest
from in_process import build, plan_of
from workflow_runs import ROOT, run

import epimotif as em
from epimotif.store.hdf5 import read_tables
from epimotif.study.load import load_study
from epimotif.study.spec import PAPERS, Settings


@pytest.mark.parametrize(
    ("overrides", "expected"), [({}, [0.6, 0.6, 0.61]), ({"clustering": 0.4}, [0.4, 0.4, 0.41])]
)
def test_one_parameter_moves_all_of_green2010_s_clustered_networks(overrides, expected):
    networks = load_study(
        ROOT / "config/papers/green2010.yaml", Settings(), overrides, is_paper=True
    ).networks
    names = ("fixed_clustered", "spatial_reclustered", "iterative")
    assert [networks[name].settings["clustering"] for name in names] == expected


def numbers_under(key, study):
    found = [x.settings.get(key) for x in study.networks.values()]
    found += [getattr(x.epidemic, key, None) for x in study.epidemics.values()]
    return [x for x in found if x is not None]


@pytest.mark.parametrize("paper", PAPERS)
@pytest.mark.parametrize("rate", ["tau", "gamma"])
def test_a_changed_rate_reaches_every_epidemic(paper, rate):
    path = ROOT / f"config/papers/{paper}.yaml"
    published = load_study(path, Settings(), {})
    doubled = load_study(path, Settings(), {rate: 2 * published.file.parameters[rate]})
    for before, after in zip(*(numbers_under(rate, x) for x in (published, doubled)), strict=True):
        assert after == pytest.approx(2 * np.array(before)) or before == 0.01  # its own parameter
    assert len(doubled.changed) == 1


def test_a_mistyped_target_is_answered_with_the_nearest(tmp_path):
    said = run(tmp_path, "results/ritchie2016/fig4.pdf", "--dry-run", study=None, succeeds=False)
    assert "the nearest targets are results/quick/ritchie2016/fig4.pdf" in said


@pytest.mark.slow
def test_a_paper_with_other_numbers_shows_its_peaks_and_withholds_its_verdicts(tmp_path):
    given = "parameters={ritchie2016: {tau: 0.2, gamma: 0.2, nodes: 1500, replicates: 12}}"
    folder = tmp_path / "results/quick/ritchie2016"
    targets = [f"results/quick/ritchie2016/{x}" for x in ("claims.h5", "curves.csv")]
    build(tmp_path, *targets, study=None, config=[given])
    curves = pd.read_csv(folder / "curves.csv").query("source == 'subgraph'").groupby("network")
    assert (curves.I.last() < 0.05 * curves.I.max()).all()
    rows = pd.DataFrame(read_tables([folder / "claims.h5"], "claims")["scorecard"])
    concluding = rows[rows.conclusion != ""]
    assert set(concluding.verdict) == {"inconclusive"}
    assert concluding.note.str.contains("tau = 0.2; gamma = 0.2").all()


def test_a_paper_whose_runs_never_take_off_says_so(tmp_path):
    given = "parameters={ritchie2016: {tau: 0.05, nodes: 1500, replicates: 3}}"
    build(tmp_path, "results/quick/ritchie2016/fig6.pdf", study=None, config=[given])
    (note,) = pd.read_csv(tmp_path / "results/quick/ritchie2016/fig6.csv").note
    assert "with tau = 0.05, no run of base on null_1, null_4 reached the prevalence of 1%" in note


def test_a_refusal_names_the_parameter_at_fault(tmp_path):
    given = "parameters={ritchie2016: {gamma: 2, mean_degree: -1}}"
    with pytest.raises(em.InputError, match=r"follows from setting mean_degree = -1 in parameters"):
        plan_of(tmp_path, study=None, config=[given])


def test_so_does_one_that_comes_only_in_a_job(tmp_path):
    given = "parameters={bishop2018: {clustering: 0.9, nodes: 60, replicates: 1}}"
    target = "results/quick/bishop2018/networks/poisson_v_0.9/0-0.h5"
    with pytest.raises(em.InputError, match=r"cannot be reached.*setting clustering = 0\.9"):
        build(tmp_path, target, study=None, config=[given])


@pytest.mark.parametrize("with_scenarios", [False, True])
def test_sweeps_that_multiply_beyond_reason_are_refused(tmp_path, with_scenarios):
    many = (np.arange(1, 301) / 301).tolist()
    epidemic = {"tau": 1, "gamma": many}
    if with_scenarios:
        epidemic = {"tau": 1, "scenarios": {"doses": {"vaccinate": {"fraction": many}}}}
    networks = {"town": {"kind": "poisson", "nodes": 50, "mean_degree": many}}
    with pytest.raises(em.InputError, match=r"make 90,\d00 combinations, and the limit is 50,000"):
        plan_of(tmp_path, {"name": "s", "networks": networks, "epidemics": {"flu": epidemic}})
