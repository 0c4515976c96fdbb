"""The plan: every job that a run's studies have, made before Snakemake asks for any."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from epimotif import stages
from epimotif.base.errors import InputError
from epimotif.jobs.catalogue import Catalogue
from epimotif.jobs.job import Job
from epimotif.jobs.planning import FolderPlan, PapersPlan, StudyPlan
from epimotif.jobs.stage import Stage
from epimotif.plan.studies import Studies
from epimotif.store.names import slug
from epimotif.study.spec import BUNDLED, SCALES, Study


def _any_of(texts: Iterable[str]) -> str:
    return "|".join(map(re.escape, dict.fromkeys(texts))) or "(?!)"


def _for_readers(jobs: Iterable[Job]) -> list[str]:
    """Their tables, figures and pages. HDF5 files are made only as these need them."""
    return [path for job in jobs for path in job.paths if not path.endswith(".h5")]


class Plan:
    """`targets` lists the files behind `all`, and behind each paper's name.

    The papers are planned at both scales, since the path of a target may ask for either.
    """

    def __init__(self, studies: Studies) -> None:
        self.settings = studies.settings
        self.results = Path(self.settings.results).as_posix()
        self.jobs = Catalogue(studies.root)
        self.stages: dict[str, Stage] = {}
        self.folders: dict[str, StudyPlan] = {}  # by their paths under the results
        self.targets: dict[str, list[str]] = {}
        self._studies = studies
        if studies.own:
            jobs = self._plan_study(studies.own)
        else:
            jobs = self._plan_papers(self.settings.scale)
            for other in set(SCALES) - {self.settings.scale}:
                with suppress(InputError):  # the config need not suit a scale that it does not name
                    self._plan_papers(other)
        self.targets["all"] = _for_readers(jobs)
        self.page = next(path for path in self.targets["all"] if path.endswith("/index.html"))

    def _add(self, plan: FolderPlan, modules: Iterable[str]) -> None:
        for module in modules:
            stage = import_module(module).STAGE
            self.stages[stage.name] = stage
            plan.add(stage)

    def _plan_study(self, study: Study) -> list[Job]:
        folder = f"studies/{study.file.name}"
        plan = StudyPlan(study, f"{self.results}/{folder}", self.settings, self.jobs)
        self.folders[folder] = plan
        self._add(plan, stages.OF_A_USERS_STUDY)
        self._check_items(study, plan.jobs)
        return plan.jobs

    def _check_items(self, study: Study, jobs: list[Job]) -> None:
        """Some file systems do not tell capitals apart."""
        counts = Counter(Path(path).name.lower() for job in jobs for path in job.paths)
        for job in jobs:
            if job.script == "draw" and any(counts[Path(x).name.lower()] > 1 for x in job.paths):
                problem = "another of the study's files has that name; choose another"
                raise InputError(problem, f"{study.file.name}: items.{job.task.name}")

    def _plan_papers(self, scale: str) -> list[Job]:
        settings, papers = self.settings.model_copy(update={"scale": scale}), {}
        for name in BUNDLED:
            study = self._studies.paper(scale, name)
            published = self._studies.paper(scale, name, as_published=True)
            folder = f"{scale}/{name}"
            plan = StudyPlan(study, f"{self.results}/{folder}", settings, self.jobs, published)
            self.folders[folder] = papers[name] = plan
            self._add(plan, stages.OF_A_PAPER)
            self.targets.setdefault(name, _for_readers(plan.jobs))
        summary = PapersPlan(papers, f"{self.results}/{scale}", settings, self.jobs)
        self._add(summary, stages.OF_ALL_PAPERS)
        return [job for plan in (*papers.values(), summary) for job in plan.jobs]

    @property
    def names_of_results(self) -> list[str]:
        """What the rules call each other's files."""
        return list(dict.fromkeys(stage.results for stage in self.stages.values()))

    @property
    def plots(self) -> list[str]:
        """Those of a user's study."""
        jobs = (job for job in self.jobs.all if job.rule == "study_plots")
        return [plot.name for job in jobs for plot in job.task.plots]

    @property
    def folder_pattern(self) -> str:
        return _any_of(self.folders)

    @property
    def file_pattern(self) -> str:
        """The networks that are read from files."""
        return _any_of(slug(job.task.name) for job in self.jobs.all if job.rule == "read")

    def item_pattern(self, rule: str) -> str:
        """The papers' figures, diagrams or tables, each as `paper/name`."""
        paths = (Path(job.paths[0]) for job in self.jobs.all if job.rule == rule)
        return _any_of(f"{path.parent.name}/{path.stem}" for path in paths)

    def own_item_pattern(self, rule: str) -> str:
        """A user's own figures or tables."""
        return _any_of(job.task.name for job in self.jobs.all if job.rule == rule)
