"""Write the page that shows every paper's figures, tables and verdicts."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from epimotif.compare.conclusions import RECORDED
from epimotif.jobs.stage import Files, Inputs, NewJob, Stage
from epimotif.report.papers import About, ItemShown, PaperShown, papers_page
from epimotif.store.hdf5 import Stored, read_tables

if TYPE_CHECKING:
    from epimotif.jobs.planning import PapersPlan
    from epimotif.study.spec import Study


@dataclass(frozen=True)
class Task:
    about: About
    claims: tuple[Stored, ...]
    shown: tuple[Stored, ...]


def jobs(plan: "PapersPlan") -> Iterator[NewJob]:
    settings = plan.settings
    about = About(
        scale=settings.scale,
        results=Path(settings.results).as_posix(),
        config=settings.model_dump(exclude_defaults=True, exclude={"scale"}),
        settings=settings.chosen,
        papers={name: _shown(paper.study) for name, paper in plan.papers.items()},
        recorded=plan.quoted(RECORDED),
        departures=plan.quoted("docs/departures.md"),
        formats=tuple(settings.figures.formats),
    )
    shown = plan.of_papers("shown") + plan.outputs("shown")
    yield NewJob(Task(about, plan.of_papers("claims"), shown), files=["index.html"])


def _shown(paper: "Study") -> PaperShown:
    items = {name: ItemShown(x.caption, x.kind, x.extra) for name, x in paper.items.items()}
    return PaperShown(str(paper.file.title), tuple(paper.file.assumed), items, tuple(paper.changed))


def run(task: Task, inputs: Inputs) -> Files:
    claims = inputs.locate(task.claims)
    scorecard = pd.DataFrame(read_tables(claims, "claims")["scorecard"])
    folder = Path(claims[0]).parents[1]  # each paper's folder is beside the page
    return Files({"index.html": papers_page(task.about, scorecard, folder)})


STAGE = Stage("page", jobs, run)
