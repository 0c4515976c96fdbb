"""Both profiles against a real SLURM. `make test-cluster` starts one."""

import os
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from workflow_runs import ROOT, TINY, run, tables

import epimotif as em

pytestmark = pytest.mark.cluster
TARGET = ["results/studies/tiny/curves.csv"]
BRISK = ["--seconds-between-status-checks", "1", "--max-jobs-per-timespan", "100/1s"]
PROFILES = {
    # The test cluster keeps no accounts, so sacct would never answer.
    "slurm": ["--slurm-status-command", "squeue", "--slurm-init-seconds-before-status-checks", "1"],
    "cluster-generic": [],
}


def slurm(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


@pytest.mark.parametrize("profile", PROFILES)
def test_a_cluster_gives_the_results_of_a_local_run(tmp_path, profile):
    def jobs():
        return set(slurm("squeue", "-h", "--states=all", "--format=%i %T %C %m").splitlines())

    run(tmp_path / "local", *TARGET, "--cores", "2")
    earlier = jobs()
    options = ["--profile", profile, *BRISK, *PROFILES[profile]]
    run(tmp_path / "cluster", *TARGET, *options, config=["batch_size=1"])
    assert tables(tmp_path / "cluster") == tables(tmp_path / "local")
    # Two batches of three stages, then solve and compare; collect is local.
    submitted = [job.split()[1:] for job in jobs() - earlier]
    assert len(submitted) == 8
    assert {cpus for _, cpus, _ in submitted} == {"1"}
    *others, with_theory = sorted(int(memory[:-1]) for *_, memory in submitted)
    assert all(1200 <= memory <= 1600 for memory in others)
    assert with_theory == 2200


EDIT = """
import pathlib, sys
study = pathlib.Path("study.yaml")
if any(word.startswith("simulate:") for word in sys.orig_argv):
    study.write_text(study.read_text().replace("tau: 1", "tau: 9"))
"""


def test_a_study_edited_during_a_run_poisons_nothing(tmp_path):
    run(tmp_path / "local", *TARGET)
    (tmp_path / "sitecustomize.py").write_text(EDIT)
    env = os.environ | {"PYTHONPATH": f"{tmp_path}:{ROOT / 'src'}"}
    options = ["--profile", "cluster-generic", *BRISK, "--retries", "0"]
    output = run(tmp_path / "cluster", *TARGET, *options, succeeds=False, env=env)
    assert "may have been edited since this run began" in output
    run(tmp_path / "cluster", *TARGET)  # with the study as it was
    assert tables(tmp_path / "cluster") == tables(tmp_path / "local")


def test_a_users_generator_runs_there_and_again_once_it_is_edited(tmp_path):
    study = {"name": "s", "networks": {"n": {"kind": "python", "function": "own.py:ring"}}}
    target = "results/studies/s/networks/n/0-0.h5"
    for nodes in (5, 7):
        code = f"import networkx\ndef ring(rng):\n    return networkx.cycle_graph({nodes})\n"
        (tmp_path / "own.py").write_text(code)
        run(tmp_path, target, "--profile", "cluster-generic", *BRISK, study=study)
        assert em.load_network(tmp_path / target).n_nodes == nodes


def test_a_failure_costs_only_its_own_job(tmp_path):
    bad = {"kind": "big_v", "from": "blocks", "clustering": 0.95, "effort": 1}
    study = TINY | {"networks": TINY["networks"] | {"bad": bad}}
    targets = [f"results/studies/tiny/networks/{name}/0-1.h5" for name in ("blocks", "bad")]
    options = ["--profile", "cluster-generic", *BRISK, "--retries", "0"]
    run(tmp_path, *targets, *options, study=study, succeeds=False)
    assert [(tmp_path / target).exists() for target in targets] == [True, False]


# The test cluster keeps no accounts, so this answers for sacct, in sacct's words.
SACCT = """#!/bin/bash
[[ $* == *JobIdRaw,State* ]] || exit 0
squeue --noheader --states=all --format='%i|%T' | sed 's/CANCELLED/CANCELLED by 0/'
"""


@pytest.mark.parametrize("profile", PROFILES)
def test_a_cancelled_job_ends_the_run(tmp_path, profile):
    (tmp_path / "sacct").write_text(SACCT)
    (tmp_path / "sacct").chmod(0o755)
    env = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    options = [x.replace("squeue", "sacct") for x in PROFILES[profile]]
    slow = {"kind": "regular", "nodes": 10**6, "degree": 20}
    arguments = [
        "results/studies/tiny/networks/slow/0-0.h5",
        "--profile",
        profile,
        *BRISK,
        *options,
    ]
    settings = {"study": TINY | {"networks": {"slow": slow}}, "succeeds": False, "env": env}
    with ThreadPoolExecutor() as pool:
        ended = pool.submit(run, tmp_path, *arguments, "--retries", "0", **settings)
        while not ended.done() and not (job := slurm("squeue", "-h", "--format=%i")):
            time.sleep(0.2)
        slurm("scancel", job)
        assert "rule network" in ended.result()


@pytest.mark.parametrize(("script", "status"), [("true", "success"), ("exit 3", "failed")])
def test_the_status_command_follows_a_job_to_its_end(script, status):
    job = slurm("sbatch", "--parsable", "--output=/dev/null", "--wrap", f"sleep 2; {script}")
    seen = []
    while len(seen) < 60 and seen[-1:] in ([], ["running"]):
        seen.append(slurm(ROOT / "profiles/cluster-generic/status.sh", job))
        time.sleep(0.5)
    assert (seen[0], seen[-1]) == ("running", status)
