"""Fit a study's cases on each of its networks, from the stored outbreaks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from epimotif.base.errors import under
from epimotif.compare.results import Results
from epimotif.compare.view import View
from epimotif.fitting.case_fit import CaseFit
from epimotif.fitting.costs import BYTES_OF_A_RUN
from epimotif.fitting.simulations import Simulations
from epimotif.jobs.costs import Cost
from epimotif.jobs.stage import Files, Inputs, NewJob, Stage
from epimotif.store.hdf5 import Stored, read_tables
from epimotif.study.spec import FitEntry

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan

TABLES = {
    "fit": "network quantity median low high range_low range_high coverage width",
    "fit_draws": "network r0 tau latent_period infectious_period reporting final_size contact_rate",
    "fit_course": "network part day date observed cases cases_low cases_high total total_low "
    "total_high",
    "fit_notes": "network kind text",
}


@dataclass(frozen=True)
class Task:
    """`outbreaks` has the batches of each network."""

    fit: FitEntry
    outbreaks: dict[str, tuple[Stored, ...]]
    view: View


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    if fit := plan.study.fit:
        outbreaks = {name: plan.outputs("fit_runs", name) for name in fit.networks}
        runs = fit.settings.runs
        yield NewJob(
            Task(fit, outbreaks, plan.view(fit.networks, epidemics=())),
            files=[f"{name}.csv" for name in TABLES],
            cost=Cost(seconds=3e-5 * runs * len(outbreaks), bytes=BYTES_OF_A_RUN * runs),
        )


def _estimates(fit: CaseFit, table: Simulations, weight_factor: float) -> pd.DataFrame:
    ranges = pd.DataFrame(table.ranges, ["range_low", "range_high"]).T
    rows = fit.summary().join([ranges, fit.calibration[["coverage", "width"]]])
    if not pd.isna(weight_factor):
        rows.loc["contact_rate"] = weight_factor * rows.loc["tau"]
        rows.loc["contact_rate", "coverage"] = rows.loc["tau", "coverage"]
    return rows.rename_axis("quantity").reset_index()


def _notes(fit: CaseFit) -> pd.DataFrame:
    kinds = ["caution"] * len(fit.cautions)
    if not fit.is_plausible:
        kinds[0] = "misfit"
    rows = [*zip(kinds, fit.cautions, strict=True), ("assumed", fit.note)]
    rows += [("reading", note) for note in fit.cases.notes]
    return pd.DataFrame(rows, columns=["kind", "text"])


def _tables_on(network: str, task: Task, inputs: Inputs) -> dict[str, pd.DataFrame]:
    batches = [read_tables([x], "fit_runs") for x in inputs.locate(task.outbreaks[network])]
    table = Simulations.from_tables(batches)
    with under(f"fit on {network}"):
        fit = CaseFit(table, task.fit.settings, task.fit.cases)
    weight_factor = Results(task.view, inputs.paths).contact_rate(network, 1)
    draws = fit.draws
    if not pd.isna(weight_factor):
        draws = draws.assign(contact_rate=weight_factor * draws["tau"])
    return {
        "fit": _estimates(fit, table, weight_factor),
        "fit_draws": draws,
        "fit_course": fit.course(task.fit.forecast),
        "fit_notes": _notes(fit),
    }


def run(task: Task, inputs: Inputs) -> Files:
    parts = defaultdict(list)
    for network in task.outbreaks:
        for name, rows in _tables_on(network, task, inputs).items():
            parts[name].append(rows.assign(network=network))
    files = {}
    for name, columns in TABLES.items():
        table = pd.concat(parts[name], ignore_index=True)
        files[f"{name}.csv"] = table[sorted(table, key=columns.split().index)]
    return Files(files)


STAGE = Stage("fit", jobs, run, tables=TABLES, in_results=True)
