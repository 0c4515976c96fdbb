"""Draw the plots of a user's study."""

from typing import TYPE_CHECKING

from epimotif.compare.results import Results
from epimotif.jobs.runner import running
from epimotif.plots import (
    study,
    study_groups,
    study_nodes,
    study_outcomes,
    study_scenarios,
    study_sweeps,
    study_theory,
    study_times,
)
from epimotif.plots.save import save

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

PLOTS = {
    "network": study_nodes.network,
    "ladder": study_outcomes.ladder,
    "prevalence": study_outcomes.prevalence,
    "scenarios": study_scenarios.scenarios,
    "group_contact": study_groups.contact,
    "group_risk": study_groups.risk,
    "activity": study_times.activity,
    "timing": study_times.timing,
    "sweep": study_outcomes.sweep,
    "swept": study_sweeps.swept,
    "theory": study_theory.against_tau,
    "sizes": study_outcomes.sizes,
    "risks": study_nodes.risks,
    "models": study_outcomes.models,
    "structure": study.structure,
    "curves": study.curves,
    "errors": study.errors,
}

with running(snakemake) as work:
    results, output = Results(work.task.view, snakemake.input), snakemake.output
    for name, png, pdf in zip(work.task.plots, output.png, output.pdf, strict=True):
        save(PLOTS[name](results, work.task.roles), "", png, pdf)
