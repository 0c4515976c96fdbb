"""Snakemake's own ways in: its Python API, modules, threads, conda and a debugger."""

import os
import re
import subprocess
import sys
import sysconfig

import h5py
import pytest
import yaml
from in_process import build
from workflow_runs import ROOT, TINY, run

ENSEMBLE = "results/studies/tiny/ensembles/blocks/base/0-11.h5"
NETWORKS = "results/studies/tiny/networks/blocks/0-1.h5"


def python(folder, *arguments, **options):
    (folder / "study.yaml").write_text(yaml.safe_dump(TINY))
    command = [sys.executable, *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def rates(path):
    with h5py.File(path) as file:
        return set(file["runs/tau"])


TWICE = f"""
import shutil
from pathlib import Path
from snakemake.api import SnakemakeApi
from snakemake.settings.types import ConfigSettings, DAGSettings, ResourceSettings

def run():
    with SnakemakeApi() as api:
        workflow = api.workflow(
            ResourceSettings(cores=1),
            ConfigSettings(config={{"study": "study.yaml"}}),
            snakefile=Path({str(ROOT / "Snakefile")!r}),
        )
        workflow.dag(DAGSettings(targets={{{ENSEMBLE!r}}})).execute_workflow()

run()
study = Path("study.yaml")
study.write_text(study.read_text().replace("tau: 1", "tau: 2"))
shutil.rmtree(".snakemake")
run()
"""


def test_a_second_run_in_one_process_sees_an_edit(tmp_path):
    python(tmp_path, "-c", TWICE)
    assert rates(tmp_path / ENSEMBLE) == {2}


MODULES = f"""
module papers:
    snakefile: {str(ROOT / "Snakefile")!r}
    config: {{}}
module mine:
    snakefile: {str(ROOT / "Snakefile")!r}
    config: {{"study": config["study"]}}
    prefix: "inner"
use rule * from papers as papers_*
use rule * from mine as mine_*
"""


def test_two_modules_find_their_config_and_check_their_results(tmp_path):
    (tmp_path / "Snakefile").write_text(MODULES)
    (tmp_path / "other.yaml").write_text(yaml.safe_dump(TINY).replace("tau: 1", "tau: 2"))
    table = "results/quick/ritchie2016/table1.csv"
    command = ["-m", "snakemake", "-c2", table, f"inner/{ENSEMBLE}"]
    python(tmp_path, *command, "--drop-metadata", "--config", "study=study.yaml")
    assert "theta_i" in (tmp_path / table).read_text()
    python(tmp_path, *command, "--config", "study=other.yaml")
    assert rates(tmp_path / "inner" / ENSEMBLE) == {2}


HOST = f"""
module papers:
    snakefile: {str(ROOT / "Snakefile")!r}
use rule * from papers as papers_*
use rule simulate from papers as papers_simulate with:
    resources:
        mem_mb=7777,
rule own:
    shell:
        "{sys.executable} scripts/own.py"
"""


def test_a_host_keeps_its_own_scripts_and_sets_the_resources_of_every_job(tmp_path):
    (tmp_path / "Snakefile").write_text(HOST)
    (tmp_path / "scripts").mkdir()
    (tmp_path / "scripts/own.py").write_text("import neighbour")
    (tmp_path / "scripts/neighbour.py").write_text("print('found next door')")
    assert "found next door" in python(tmp_path, "-m", "snakemake", "-c1", "own")
    output = python(tmp_path, "-m", "snakemake", "-n", "papers_ritchie2016")
    jobs = re.findall(r"(?s)rule papers_simulate\w*:.*?resources: ([^\n]*)", output)
    assert len(jobs) == 12
    assert all("mem_mb=7777" in resources for resources in jobs)


SPY = """
import os, sys, threading
start = threading.Thread.start
def noted(thread):
    if sys.argv[0].endswith(".simulate.py") and "(work)" in thread.name:
        open("threads", "a").write(os.environ["OPENBLAS_NUM_THREADS"])
    start(thread)
threading.Thread.start = noted
"""


@pytest.mark.parametrize("epidemics", [["base"], ["base", "otherwise_in_its_bundle"]])
def test_set_threads_reaches_a_job(tmp_path, epidemics):
    (tmp_path / "sitecustomize.py").write_text(SPY)
    study = TINY | {"epidemics": dict.fromkeys(epidemics, TINY["epidemics"]["base"])}
    env = os.environ | {"PYTHONPATH": f"{tmp_path}:{ROOT / 'src'}", "OPENBLAS_NUM_THREADS": "8"}
    build(tmp_path, NETWORKS, study=study)
    targets = [ENSEMBLE.replace("base", name) for name in epidemics]
    run(tmp_path, *targets, "--cores", "3", "--set-threads", "simulate=3", study=study, env=env)
    # There are two networks, and the page's own epidemic is made again to see who infected whom.
    assert (tmp_path / "threads").read_text() == "333" * 2 * (len(epidemics) + 1)


# Stands in for conda. Its environments borrow the dependencies, but lack epimotif itself.
CONDA = f"""#!/bin/bash
home=$(dirname "$(dirname "$0")")
case "$*" in
  --version) echo "conda 25.1.0" ;;
  info*) echo "{{\\"conda_prefix\\": \\"$home\\", \\"platform\\": \\"linux-64\\"}}" ;;
  config*) echo '{{"get": {{"channel_priority": "strict"}}}}' ;;
  "env create"*)
    while [[ $1 != --prefix ]]; do shift; done
    {sys.executable} -m venv --without-pip "$2"
    echo {sysconfig.get_path("purelib")} >"$(echo "$2"/lib/*/site-packages)/borrowed.pth" ;;
esac
"""


def test_the_conda_environment_runs_the_package(tmp_path):
    commands = tmp_path / "conda/bin"
    commands.mkdir(parents=True)
    (commands / "conda").write_text(CONDA)
    (commands / "conda").chmod(0o755)
    (commands / "activate").write_text(f'export PATH="$1/bin:$PATH"; echo >>{tmp_path}/activated')
    env = os.environ | {"PATH": f"{commands}:{os.environ['PATH']}"}
    run(tmp_path, NETWORKS, "--sdm", "conda", env=env)
    assert (tmp_path / NETWORKS).exists()
    assert len((tmp_path / "activated").read_text()) > 1  # to deploy, and for the job


def test_a_job_runs_in_a_debugger_as_the_manual_says(tmp_path):
    output = run(tmp_path, NETWORKS, "--skip-script-cleanup")
    (script,) = re.findall(r"Not cleaning up (.*)", output)
    steps = "import epimotif.stages.network as stage\ntbreak stage.run\nc\np task.kind\nq\n"
    shown = python(tmp_path, "-m", "pdb", script, input=steps)
    assert "'hyperstub'" in shown
