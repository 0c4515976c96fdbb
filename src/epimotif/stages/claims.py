"""Test one paper's numbers and claims."""

import csv
import io
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

from epimotif.base.errors import NoResultError
from epimotif.compare.conclusions import RECORDED, SCORECARD_COLUMNS, WITHHELD
from epimotif.compare.findings import all_dropped
from epimotif.compare.results import Results
from epimotif.compare.verdict import withheld_row
from epimotif.compare.view import View
from epimotif.jobs.stage import Inputs, NewJob, Stage, Tables
from epimotif.store.hdf5 import stack
from epimotif.study.spec import PAPERS

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan

TABLES = {"scorecard": SCORECARD_COLUMNS}


@dataclass(frozen=True)
class Task:
    """`recorded` is the text of a conclusions.csv, if its verdicts are to be withheld."""

    view: View
    module: str
    paper: str
    scale: str
    seed: int
    altered: tuple[str, ...]
    recorded: str


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    study = plan.study
    if study.file.name not in PAPERS:  # the crosscheck is ours, and claims nothing
        return
    task = Task(
        view=replace(plan.view(), changed=tuple(study.changed)),
        module=f"epimotif.papers.{study.file.name}.claims",
        paper=study.file.name,
        scale=plan.settings.scale,
        seed=study.seed,
        altered=tuple(study.altered),
        recorded=plan.quoted(RECORDED) if study.changed else "",
    )
    yield NewJob(task, files=["claims.h5"], uses=[task.module])


def run(task: Task, inputs: Inputs) -> Tables:
    results = Results(task.view, inputs.paths)
    rows = _withheld(task, results) if results.changed else _verdicts(task, results)
    scorecard = stack({"paper": task.paper, **row} for row in rows)
    spec = {"paper": task.paper, "scale": task.scale, "altered": task.altered}
    return Tables({"scorecard": scorecard}, spec, task.seed)


def _verdicts(task: Task, results: Results) -> Iterator[dict[str, Any]]:
    if cause := all_dropped(results):
        raise NoResultError(f"{task.paper} cannot be scored: {cause}")
    for check in import_module(task.module).checks(results):
        row, is_simulated = check.row(), check.ours.units < math.inf
        if is_simulated and task.altered:
            note = f"Not the published setting ({'; '.join(task.altered)})."
            row |= {"verdict": "inconclusive", "note": note}
        elif is_simulated and task.scale != "paper" and row["verdict"] == "differs":
            row["note"] += " At this scale the networks may also be smaller than published."
        yield row


def _withheld(task: Task, results: Results) -> Iterator[dict[str, Any]]:
    """With other parameters, only the checks that use no result still apply."""
    for check in import_module(task.module).fixed_checks(results):
        yield check.row() | {"conclusion": ""}
    why = f"Not the published setting ({'; '.join(task.altered)}), {WITHHELD}"
    for row in csv.DictReader(io.StringIO(task.recorded)):
        if row["paper"] == task.paper:
            yield withheld_row(row["conclusion"], why)


STAGE = Stage("claims", jobs, run, results="claims", kind="claims", tables=TABLES)
