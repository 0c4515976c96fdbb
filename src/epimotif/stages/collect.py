"""Write the tables that every study has."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from epimotif.compare import collect
from epimotif.compare.results import Results
from epimotif.compare.view import View
from epimotif.jobs.stage import MORE, Files, Inputs, NewJob, Stage

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan

# The further columns are the measures, each estimate's standard error, and what was swept.
TABLES = {
    "structure": f"network replicates {MORE} notes",
    "curves": f"network epidemic source t S I R tau I_low I_high E S_q05 S_q95 I_q05 I_q95 "
    f"infections onsets r0 {MORE}",
    "outcomes": "network epidemic tau source peak peak_time final_size endemic_level runs dropped "
    f"note r0 run_peak run_peak_time r0_on own_r0 contact_rate {MORE}",
    "errors": "network epidemic tau model max_error integrated_error peak_error peak_time_error "
    f"final_size_error shape_error endemic_level_error note {MORE}",
    "labels": "network label",
}


@dataclass(frozen=True)
class Task:
    view: View


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    yield NewJob(Task(plan.view()), files=[f"{name}.csv" for name in TABLES])


def run(task: Task, inputs: Inputs) -> Files:
    results = Results(task.view, inputs.paths)
    tables = {
        "structure.csv": collect.structure(results),
        "curves.csv": collect.curves(results),
        "outcomes.csv": collect.with_contact_rate(results, collect.outcomes(results)),
        "errors.csv": collect.errors(results),
    }
    tables = {name: collect.with_sweeps(results, table) for name, table in tables.items()}
    labels = {"network": results.networks, "label": list(map(results.label, results.networks))}
    return Files(tables | {"labels.csv": pd.DataFrame(labels)})


STAGE = Stage("collect", jobs, run, tables=TABLES)
