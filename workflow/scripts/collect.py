"""Write the tables that every study has."""

from typing import TYPE_CHECKING

from epimotif.compare import collect
from epimotif.compare.results import Results
from epimotif.io.text import write_csv
from epimotif.jobs.runner import running

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as work:
    results = Results(work.task, snakemake.input)
    tables = {
        "structure": collect.structure(results),
        "curves": collect.curves(results),
        "outcomes": collect.with_contact_rate(results, collect.outcomes(results)),
        "errors": collect.errors(results),
    }
    for name, table in tables.items():
        write_csv(collect.with_sweeps(results, table), getattr(snakemake.output, name))
