"""Sum up ensembles, and set each model beside them."""

from typing import TYPE_CHECKING

from epimotif.compare.comparison import Comparison
from epimotif.jobs.runner import running
from epimotif.store.hdf5 import located, read_tables, write_tables

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as work:
    for task, output in work.each(snakemake.output):
        epidemic = task.epidemic.settled(snakemake.input.calibrations)
        comparison = Comparison(
            epidemic, task.replicates, located(snakemake.input.ensembles, task.ensembles)
        )
        stored = read_tables(located(snakemake.input.solutions, task.solutions), "solutions")
        for name in stored.keys() & {"skipped", "theory", "theory_curve"}:
            comparison.add(name, stored[name])
        solved = stored.get("solutions", {})
        for row in range(len(solved.get("model", []))):
            comparison.add_model({name: column[row] for name, column in solved.items()})
        write_tables(output, "comparison", comparison.tables(), task, task.seed)
