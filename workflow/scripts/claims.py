"""Test one paper's numbers and claims."""

import csv
import io
from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING, Any

from epimotif.compare.conclusions import WITHHELD
from epimotif.compare.results import Results
from epimotif.compare.verdict import withheld_row
from epimotif.jobs.runner import running
from epimotif.jobs.views import ClaimsTask
from epimotif.store.hdf5 import stack, write_tables

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def verdicts(task: ClaimsTask, results: Results) -> Iterator[dict[str, Any]]:
    for check in import_module(task.module).checks(results):
        row, simulated = check.row(), check.ours.units < float("inf")
        if simulated and task.altered:
            note = f"Not the published setting ({'; '.join(task.altered)})."
            row |= {"verdict": "inconclusive", "note": note}
        elif simulated and task.scale != "paper" and row["verdict"] == "differs":
            row["note"] += " At this scale the networks may also be smaller than published."
        yield row


def withheld(task: ClaimsTask, results: Results) -> Iterator[dict[str, Any]]:
    """With other parameters, only the checks that use no result still apply."""
    for check in import_module(task.module).fixed_checks(results):
        yield check.row() | {"conclusion": ""}
    why = f"Not the published setting ({'; '.join(task.altered)}), {WITHHELD}"
    for row in csv.DictReader(io.StringIO(task.recorded)):
        if row["paper"] == task.paper:
            yield withheld_row(row["conclusion"], why)


with running(snakemake) as work:
    ((task, output),) = work.each(snakemake.output)
    results = Results(task.view, snakemake.input)
    rows = [
        {"paper": task.paper, **x}
        for x in (withheld if results.changed else verdicts)(task, results)
    ]
    spec = {"paper": task.paper, "scale": task.scale, "altered": task.altered}
    write_tables(output, "claims", {"scorecard": stack(rows)}, spec, task.seed)
