"""Write the results of a user's study by node, by group and by scenario."""

from typing import TYPE_CHECKING

from epimotif.compare import collect, options, plotted, theory
from epimotif.compare.results import Results
from epimotif.io.text import write_csv
from epimotif.jobs.runner import running

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as work:
    results, roles = Results(work.task.view, snakemake.input), work.task.roles
    by_case = {
        "nodes": collect.nodes(results, roles.subject),
        "groups": collect.groups(results),
        "transmissions": collect.transmissions(results),
        "scenarios": collect.scenarios(results),
        "scenario_groups": collect.scenario_groups(results),
        "differences": options.differences(results, roles.controlled),
        "theory": theory.numbers(results),
        "theory_curves": theory.against_tau(results),
    }
    for name, table in by_case.items():
        write_csv(collect.with_sweeps(results, table), getattr(snakemake.output, name))
    for make in (plotted.group_contact, plotted.sizes, plotted.activity):
        write_csv(make(results, roles), getattr(snakemake.output, make.__name__))
