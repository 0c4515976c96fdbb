"""Test one paper's numbers and claims."""

from importlib import import_module
from typing import TYPE_CHECKING

from epimotif.compare.results import Results
from epimotif.jobs.runner import running
from epimotif.store.hdf5 import stack, write_tables

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as work:
    ((task, output),) = work.each(snakemake.output)
    rows = []
    for check in import_module(task.module).checks(Results(task.view, snakemake.input)):
        row = {"paper": task.paper, **check.row()}
        simulated = check.ours.units < float("inf")
        if simulated and task.altered:
            note = f"Not the published setting ({'; '.join(task.altered)})."
            row |= {"verdict": "inconclusive", "note": note}
        elif simulated and task.scale != "paper" and row["verdict"] == "differs":
            row["note"] += " At this scale the networks may also be smaller than published."
        rows.append(row)
    spec = {"paper": task.paper, "scale": task.scale, "altered": task.altered}
    write_tables(output, "claims", {"scorecard": stack(rows)}, spec, task.seed)
