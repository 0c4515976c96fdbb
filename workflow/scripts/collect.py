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
    write_csv(collect.structure(results), snakemake.output.structure)
    write_csv(collect.curves(results), snakemake.output.curves)
    write_csv(collect.outcomes(results), snakemake.output.outcomes)
    write_csv(collect.errors(results), snakemake.output.errors)
