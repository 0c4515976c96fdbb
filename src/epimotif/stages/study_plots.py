"""Draw the plots that the sections of a study's page ask for."""

from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from epimotif.compare.results import Results
from epimotif.compare.view import View
from epimotif.jobs.stage import Files, Inputs, NewJob, Stage
from epimotif.plots.save import as_files
from epimotif.sections import plots_of
from epimotif.sections.parts import Plot
from epimotif.study.roles import Roles

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan


@dataclass(frozen=True)
class Task:
    view: View
    roles: Roles
    plots: tuple[Plot, ...]


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    plots = plots_of(plan.study, plan.roles)
    yield NewJob(
        Task(plan.view(pictures=True), plan.roles, plots),
        files=[f"{plot.name}.{ending}" for ending in ("png", "pdf") for plot in plots],
    )


def run(task: Task, inputs: Inputs) -> Files:
    results = Results(task.view, inputs.paths)
    files: dict[str, bytes] = {}
    for plot in task.plots:
        draw = getattr(import_module(plot.module), plot.function)
        files |= as_files(draw(results, task.roles), plot.name)
    return Files(files)


STAGE = Stage("study_plots", jobs, run)
