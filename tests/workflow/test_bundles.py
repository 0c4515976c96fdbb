"""Bundles only save time: they lose no work, repeat none, and hide from no flag."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from in_process import build, plan_of
from workflow_runs import ROOT, TINY, dates, planned, run

from epimotif.plan.engine import read_command

RESULTS = "results/studies/s"
SMALL = {"kind": "regular", "nodes": 40, "degree": 3}
BAD = {"kind": "big_v", "from": "b", "clustering": 0.95, "effort": 1}
UNEVEN = {"kind": "configuration", "nodes": 60, "degree": {"poisson": 5}}
STUDY = {"name": "s", "networks": {"a": SMALL, "b": UNEVEN}, "measures": {}}
TABLE = f"{RESULTS}/structure.csv"


def with_networks(**networks):
    return STUDY | {"networks": STUDY["networks"] | networks}


def stored(folder):
    return {path: date for path, date in dates(folder).items() if path.suffix == ".h5"}


def names(paths):
    return sorted("/".join(path.parts[-3:-1]) for path in paths)


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundled")
    run(folder, TABLE, study=STUDY)
    assert (folder / RESULTS / "logs/network_study_1.log").exists()
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


@pytest.mark.slow
def test_a_failure_keeps_what_was_there_and_what_its_bundle_had_finished(folder):
    before, study = stored(folder), with_networks(c=SMALL, bad=BAD)
    assert "networks.bad.clustering" in run(folder, TABLE, study=study, succeeds=False)
    after = stored(folder)
    assert before.items() < after.items()
    assert names(after.keys() - before.keys()) == ["networks/c"]
    assert not list(folder.rglob("*.finished"))
    assert planned(folder, TABLE, study=with_networks(c=SMALL)) == {"measure": 1, "collect": 1}


@pytest.mark.slow
def test_with_keep_going_all_is_made_that_does_not_need_the_failed_job(folder):
    before = stored(folder)
    run(folder, TABLE, "--keep-going", study=with_networks(bad=BAD, c=SMALL), succeeds=False)
    assert before.items() < stored(folder).items()
    assert names(stored(folder).keys() - before.keys()) == ["measures/c", "networks/c"]


INTERRUPTING = """import os, signal, time
def network(rng):
    os.killpg(0, signal.SIGINT)
    time.sleep(30)
"""
HEEDS_CTRL_C = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"


@pytest.mark.slow
def test_ctrl_c_keeps_what_a_bundle_had_finished(tmp_path):
    (tmp_path / "own.py").write_text(INTERRUPTING)
    (tmp_path / "sitecustomize.py").write_text(HEEDS_CTRL_C)  # nohup and & would have it ignored
    env = os.environ | {"PYTHONPATH": f"{tmp_path}:{ROOT / 'src'}"}
    study = with_networks(c={"kind": "python", "function": "own.py:network"})
    # The run has a process group of its own, so the signal reaches nothing else.
    run(tmp_path, TABLE, study=study, succeeds=False, env=env, start_new_session=True)
    assert planned(tmp_path, TABLE, study=STUDY) == {"measure": 2, "collect": 1}


@pytest.mark.slow
@pytest.mark.parametrize("flags", [[], ["--keep-going"], ["--workflow-profile", "none"]])
def test_a_new_network_needs_only_its_own_jobs(folder, flags):
    jobs = planned(folder, TABLE, *flags, study=with_networks(c=SMALL, d=SMALL))
    assert jobs == {"network": 2, "measure": 2, "collect": 1}


@pytest.mark.slow
def test_a_deleted_network_is_made_again_without_what_was_made_from_it(folder):
    (folder / RESULTS / "networks/a/0-0.h5").unlink()
    study = with_networks(c={"kind": "unclustered", "from": "a"})
    assert planned(folder, TABLE, study=study) == {"network": 2, "measure": 1, "collect": 1}


@pytest.mark.slow
def test_a_profile_sets_the_cores_and_forces_a_rule_for_an_absolute_path(folder):
    (folder / "mine").mkdir()
    (folder / "mine/config.yaml").write_text("forcerun: [measure]\ncores: 7\n")
    env = os.environ | {"SNAKEMAKE_PROFILE": str(folder / "mine")}
    output = run(folder, str(folder / TABLE), "--quiet", "reason", study=STUDY, env=env)
    assert len(re.findall(r"(?m)^(?:local)?rule measure:", output)) == 2
    assert "Provided cores: 7" in output


EMPTY_CONDA = """#!/bin/sh
case $1 in
  info) echo '{"conda_prefix": "/", "platform": "linux-64"}' ;;
  config) echo '{"get": {"channel_priority": "strict"}}' ;;
  --version) echo conda 99.0.0 ;;
esac
"""


@pytest.mark.slow
def test_a_workflow_can_be_archived(folder):
    """Snakemake archives conda's packages too, so here is a conda that has none."""
    (folder / "bin").mkdir()
    (folder / "bin/conda").write_text(EMPTY_CONDA)
    (folder / "bin/conda").chmod(0o755)
    env = os.environ | {"PATH": f"{folder / 'bin'}:{os.environ['PATH']}"}
    subprocess.run(["git", "init", "--quiet"], cwd=folder, check=True)
    run(folder, TABLE, "--archive", "all.tar.gz", study=STUDY, env=env)
    assert (folder / "all.tar.gz").exists()


@pytest.mark.slow
def test_thousands_of_targets_can_be_given(tmp_path):
    run(tmp_path, *[f"{RESULTS}/networks/{name}/0-0.h5" for name in "ab"] * 1800, study=STUDY)
    assert names(stored(tmp_path)) == ["networks/a", "networks/b"]


@pytest.mark.parametrize(
    ("flags", "profile", "expected"),
    [
        ("", "", True),
        ("--cores 2 --dry-run --rerun-incomplete --config a=1", "quiet: rules", True),
        ("--forcerun simulate", "", False),
        ("--groups simulate=g", "", False),
        ("--set-threads simulate=2", "", False),
        ("--archive a.tar", "", False),
        ("--rulegraph", "", False),
        ("--directory elsewhere", "", False),
        ("", "until: [simulate]", False),
        ("", "omit-from: [simulate]", False),
        ("", "keep-going: true", False),
        ("", "executor: slurm", False),
    ],
)
def test_only_a_plain_run_has_bundles(tmp_path, monkeypatch, flags, profile, expected):
    (tmp_path / "config.yaml").write_text(profile or "nocolor: true")
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr(sys, "argv", ["snakemake", *flags.split(), "--profile", str(tmp_path)])
    assert read_command().allows_bundles == expected


def test_a_program_that_uses_the_api_has_none(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["my_program.py"])
    assert not read_command().allows_bundles


def test_bundles_of_networks_cannot_wait_for_each_other(tmp_path):
    """A reading of a rewiring comes after it, and so may not share a bundle with its source."""
    (tmp_path / "n.csv").write_text("a,b,weight\n1,2,3\n2,3,1\n")
    networks = {
        "file": {"kind": "file", "path": "n.csv", "weighted": True},
        "plain": {"kind": "unweighted", "from": "file"},
        "null": {"kind": "unclustered", "from": "plain"},
        "shuffled": {"kind": "shuffled_weights", "from": "file"},
        "plain_again": {"kind": "unweighted", "from": "shuffled"},
    }
    jobs = plan_of(tmp_path, TINY | {"networks": networks}).jobs.all
    keys = {job.task.name: job.bundle_key for job in jobs if job.rule == "network"}
    assert keys["plain"] != keys["null"] == keys["shuffled"] == keys["plain_again"]


@pytest.mark.slow
def test_a_stale_result_behind_finished_ones_hides_no_other(tmp_path):
    """Snakemake does not look for reasons of its own in the jobs after one that will run."""
    build(tmp_path, TABLE, study=STUDY)
    shutil.copy(tmp_path / RESULTS / "networks/b/0-0.h5", tmp_path / RESULTS / "networks/a")
    study = STUDY | {"networks": {"a": SMALL | {"label": "other"}, "b": UNEVEN}}
    assert planned(tmp_path, TABLE, study=study) == {"network": 1, "collect": 1}
