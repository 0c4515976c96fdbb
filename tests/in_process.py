"""Running a study's jobs in this process, for the tests that are not about Snakemake."""

import warnings
from collections import Counter
from contextlib import chdir
from unittest.mock import patch

import yaml
from snakemake.cli import parse_config
from workflow_runs import ROOT, TINY

from epimotif.jobs.runner import run_job
from epimotif.jobs.stage import Inputs
from epimotif.plan.planner import Plan
from epimotif.plan.progress import Progress
from epimotif.plan.studies import Studies
from epimotif.plan.targets import jobs_of
from epimotif.stages import study_plots


def plan_of(folder, study=TINY, config=(), root=ROOT):
    """`config` is as on the command line."""
    settings = parse_config(list(config))
    if study:
        folder.mkdir(exist_ok=True)
        (folder / "study.yaml").write_text(yaml.safe_dump(study, sort_keys=False))
        settings["study"] = "study.yaml"
    with chdir(folder):
        return Plan(Studies(settings, root))


def to_do(plan, targets):
    return Progress(plan.jobs, str).to_do(jobs_of(plan, list(targets)))


def unrendered(figure, name):
    assert figure.axes
    return {f"{name}.png": b"", f"{name}.pdf": b""}


def build(folder, *targets, render=False, **options):
    """Make these targets, or else all, and return the plan.

    The page's plots are always drawn, but turned into pictures only with `render`, as that is slow.
    """
    plan = plan_of(folder, **options)
    saving = patch.object(study_plots, "as_files", study_plots.as_files if render else unrendered)
    with chdir(folder), saving, warnings.catch_warnings(record=True):  # as a log would take them
        for job in to_do(plan, targets):
            run_job(plan.stages[job.script], job, Inputs(), job.outputs)
    return plan


def unfinished(folder, *targets, **options):
    """How many jobs of each rule are still to do."""
    plan = plan_of(folder, **options)
    with chdir(folder):
        return Counter(job.rule for job in to_do(plan, targets))
