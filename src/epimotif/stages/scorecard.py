"""Gather the verdicts, and judge each paper's conclusions by them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from epimotif.compare.conclusions import SCORECARD_COLUMNS, conclusions
from epimotif.jobs.stage import Files, Inputs, NewJob, Stage
from epimotif.store.hdf5 import Stored, read_tables

if TYPE_CHECKING:
    from epimotif.jobs.planning import PapersPlan

TABLES = {
    "scorecard": SCORECARD_COLUMNS,
    "conclusions": "paper conclusion verdict evidence",
}


@dataclass(frozen=True)
class Task:
    claims: tuple[Stored, ...]


def jobs(plan: "PapersPlan") -> Iterator[NewJob]:
    yield NewJob(Task(plan.of_papers("claims")), files=[f"{name}.csv" for name in TABLES])


def run(task: Task, inputs: Inputs) -> Files:
    scorecard = pd.DataFrame(read_tables(inputs.locate(task.claims), "claims")["scorecard"])
    return Files({"scorecard.csv": scorecard, "conclusions.csv": conclusions(scorecard)})


STAGE = Stage("scorecard", jobs, run, tables=TABLES)
