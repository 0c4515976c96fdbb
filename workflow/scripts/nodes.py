"""Write the results of a user's study by node, by group and by scenario."""

from typing import TYPE_CHECKING

from epimotif.compare import collect
from epimotif.compare.results import Results
from epimotif.io.text import write_csv
from epimotif.jobs.runner import running

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as work:
    results = Results(work.task, snakemake.input)
    write_csv(collect.nodes(results), snakemake.output.nodes)
    write_csv(collect.groups(results), snakemake.output.groups)
    write_csv(collect.transmissions(results), snakemake.output.transmissions)
    write_csv(collect.scenarios(results), snakemake.output.scenarios)
