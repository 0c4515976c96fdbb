"""Write the page of a user's study."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from epimotif.compare.results import Results
from epimotif.compare.view import View
from epimotif.jobs.stage import Files, Inputs, NewJob, Stage
from epimotif.sections import plots_of
from epimotif.sections.page import study_page
from epimotif.sections.parts import About, OwnItem, Page
from epimotif.store.hdf5 import Stored
from epimotif.study.roles import Roles

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan


@dataclass(frozen=True)
class Task:
    view: View
    roles: Roles
    about: About
    shown: tuple[Stored, ...]


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    study, roles = plan.study, plan.roles
    subject = study.root(roles.subject)
    is_one_file = study.networks[roles.subject].is_observed and len(subject.files) == 1
    about = About(
        title=study.file.title or study.file.name,
        seed=study.seed,
        source=Path(subject.files[0].file.path).name if is_one_file else None,
        node_list=Path(subject.node_list.path).name if subject.node_list else None,
        assumed=tuple(study.file.assumed),
        cautions=tuple(study.file.cautions),
        warnings=tuple(study.warnings),
        settings=plan.settings.chosen,
        plots=tuple(plot.name for plot in plots_of(study, roles)),
        items=tuple(OwnItem(name, x.kind, x.caption) for name, x in study.items.items()),
    )
    task = Task(plan.view(pictures=True), roles, about, plan.outputs("shown"))
    yield NewJob(task, files=["index.html"])


def page_of(task: Task, inputs: Inputs) -> Page:
    """What each section is given."""
    folder = Path(inputs.locate(task.shown[:1])[0]).parent
    return Page(Results(task.view, inputs.paths), task.roles, task.about, folder)


def run(task: Task, inputs: Inputs) -> Files:
    return Files({"index.html": study_page(page_of(task, inputs))})


STAGE = Stage("study_page", jobs, run)
