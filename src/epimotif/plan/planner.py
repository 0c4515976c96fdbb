"""The plan: every job that a run's studies have, made before Snakemake asks for any."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from epimotif.base.errors import InputError
from epimotif.jobs import views
from epimotif.jobs.job import Job
from epimotif.plan.bundles import Bundle, bundles_of
from epimotif.plan.catalogue import Catalogue
from epimotif.plan.earlier_page import chosen_settings
from epimotif.plan.stages import Stages, slug
from epimotif.plan.studies import Studies
from epimotif.store.hdf5 import Stored
from epimotif.study.roles import find_roles, plots_that_apply
from epimotif.study.spec import BUNDLED, PAPERS, SCALES, Item, Study

TABLES = ("structure", "curves", "outcomes", "errors")
BREAKDOWNS = (
    "nodes",
    "groups",
    "transmissions",
    "scenarios",
    "scenario_groups",
    "differences",
    "group_contact",
    "sizes",
    "activity",
    "theory",
    "theory_curves",
)  # of a user's study
FORMATS = {
    "figure": ("png", "pdf", "csv"),
    "diagram": ("png", "pdf"),
    "table": ("csv", "md", "tex"),
}
_QUOTED = ("config/papers/recorded_conclusions.csv", "docs/departures.md")  # by the page


def kind_of(name: str, item: Item) -> str:
    """A figure that needs no networks is a diagram."""
    return ("figure" if item.networks else "diagram") if name.startswith("fig") else "table"


def _outputs(jobs: Iterable[Job]) -> tuple[Stored, ...]:
    return tuple(file for job in jobs for file in job.outputs)


def _differs(study: Study, published: Study, item: Item) -> bool:
    """Whether the changed parameters reach the networks or the epidemics of an item."""

    def recipe(of: Study, name: str | None) -> object:
        entry = of.networks.get(name or "")
        return entry and (entry.settings, recipe(of, entry.source))

    return any(recipe(study, x) != recipe(published, x) for x in item.networks) or any(
        study.epidemics[x].epidemic != published.epidemics[x].epidemic for x in item.epidemics
    )


def _any_of(texts: Iterable[str]) -> str:
    return "|".join(map(re.escape, dict.fromkeys(texts))) or "(?!)"


class Plan:
    """`targets` lists the files behind `all`, and behind each paper's name.

    The papers are planned at both scales, since the path of a target may ask for either. Short jobs
    form `bundles` of up to `bundle_seconds`.
    """

    def __init__(self, studies: Studies, bundle_seconds: float = 0) -> None:
        self.settings, self._studies = studies.settings, studies
        self._bundle_seconds = 0 if self.settings.batch_size else bundle_seconds
        self.results = Path(self.settings.results).as_posix()
        self.jobs = Catalogue(studies.root)
        self.bundles: list[Bundle] = []
        self.folders: list[str] = []  # one for each study, under the results
        self.targets: dict[str, list[str]] = {}
        self.plots: list[str] = []  # those that a user's study has
        if studies.own:
            page = self._plan_study(studies.own)
        else:
            page = self._plan_papers(self.settings.scale)
            for other in set(SCALES) - {self.settings.scale}:
                with suppress(InputError):  # the config need not suit a scale that it does not name
                    self._plan_papers(other)
        self.page = page.output.path
        # With all that the page shows, so that a deleted figure or table is made again
        shown = (file.path for file in page.inputs if not file.path.endswith(".h5"))
        self.targets["all"] = [self.page, *shown]

    @property
    def folder_pattern(self) -> str:
        return _any_of(self.folders)

    @property
    def file_pattern(self) -> str:
        """The networks that are read from files."""
        return _any_of(slug(job.task.name) for job in self.jobs.costs if job.rule == "read")

    def item_pattern(self, kind: str) -> str:
        """The figures, diagrams or tables, each as `paper/name`."""
        paths = (Path(job.paths[0]) for job in self.jobs.costs if job.rule == kind)
        return _any_of(f"{path.parent.name}/{path.stem}" for path in paths)

    def _stages(self, study: Study, folder: str) -> tuple[Stages, Job]:
        """Those of one study, and the job that collects its tables."""
        self.folders.append(folder)
        stages = Stages(study, f"{self.results}/{folder}", self.settings, self.jobs)
        tables = (f"{stages.folder}/{name}.csv" for name in TABLES)
        return stages, self.jobs.add("collect", stages.view(), *tables)

    def _bundle(self, ends: list[Job], folder: str, name: str) -> None:
        jobs = self.jobs.leading_to(ends)
        self.bundles += bundles_of(self.jobs, jobs, folder, name, self._bundle_seconds)

    def _plan_study(self, study: Study) -> Job:
        """A user's study, up to its page."""
        stages, collect = self._stages(study, f"studies/{study.file.name}")
        folder, view, roles = stages.folder, stages.view(pictures=True), find_roles(study)
        self._bundle([collect], folder, "study")
        self.plots = [*plots_that_apply(study, roles), "structure", "curves", "errors"]
        pictures = (f"{folder}/{plot}.{kind}" for kind in ("png", "pdf") for plot in self.plots)
        plots = self.jobs.add(
            "study_plots", views.PlotsTask(view, roles, tuple(self.plots)), *pictures
        )
        nodes = self.jobs.add(
            "nodes",
            views.PlotsTask(view, roles, ()),
            *(f"{folder}/{name}.csv" for name in BREAKDOWNS),
        )
        subject = study.root(roles.subject)
        files = subject.files if study.networks[roles.subject].is_observed else ()
        task = views.StudyPageTask(
            view,
            roles,
            study.file.title or study.file.name,
            study.seed,
            Path(files[0].file.path).name if len(files) == 1 else None,
            tuple(study.file.assumed),
            tuple(study.file.cautions),
            tuple(study.warnings),
            Path(subject.node_list.path).name if subject.node_list else None,
            chosen_settings(self.settings),
            tuple(self.plots),
            _outputs([collect, plots, nodes]),
        )
        return self.jobs.add("study_page", task, f"{folder}/index.html")

    def _plan_paper(self, scale: str, paper: str) -> tuple[Stored, ...]:
        """Its figures and tables, which are returned, and its claims."""
        study, package = self._studies.paper(scale, paper), f"epimotif.papers.{paper}"
        stages, collect = self._stages(study, f"{scale}/{paper}")
        items, published = [], self._studies.paper(scale, paper, as_published=True)
        for name, item in study.items.items():
            kind = kind_of(name, item)
            view = stages.view(item.networks, item.epidemics, pictures=item.pictures)
            if study.changed and _differs(study, published, item):
                view = replace(view, changed=tuple(study.changed))
            task = views.ItemTask(kind, view, f"{package}.{kind}s", name)
            paths = (f"{stages.folder}/{name}.{ending}" for ending in FORMATS[kind])
            items.append(self.jobs.add(kind, task, *paths, uses=[task.module]))
        if paper in PAPERS:
            module, altered = f"{package}.claims", tuple(study.altered)
            view = replace(collect.task, changed=tuple(study.changed))
            claims = views.ClaimsTask(
                view,
                module,
                paper,
                scale,
                study.seed,
                altered,
                self._quoted(_QUOTED[0]) if study.changed else "",
            )
            self.jobs.add("claims", claims, f"{stages.folder}/claims.h5", uses=[module])
        self._bundle([collect, *items], stages.folder, f"{scale}_{paper}")
        return _outputs([*items, collect])

    def _plan_papers(self, scale: str) -> Job:
        """All of them at one scale, up to their page."""
        folder, papers, shown = f"{self.results}/{scale}", {}, list[Stored]()
        for paper in BUNDLED:
            study, files = self._studies.paper(scale, paper), self._plan_paper(scale, paper)
            self.targets.setdefault(paper, [file.path for file in files])
            shown += files
            items = {
                name: views.ItemEntry(item.caption, kind_of(name, item), item.extra)
                for name, item in study.items.items()
            }
            papers[paper] = views.PaperEntry(
                str(study.file.title), tuple(study.file.assumed), items, tuple(study.changed)
            )
        claims = _outputs(self.jobs.makers[f"{folder}/{paper}/claims.h5"] for paper in PAPERS)
        verdicts = (f"{folder}/{name}.csv" for name in ("scorecard", "conclusions"))
        shown += self.jobs.add("scorecard", views.ScorecardTask(claims), *verdicts).outputs
        config = self.settings.model_dump(exclude_defaults=True, exclude={"scale"})
        task = views.PageTask(
            scale,
            self.results,
            config,
            papers,
            claims,
            tuple(shown),
            chosen_settings(self.settings),
            *map(self._quoted, _QUOTED),
        )
        return self.jobs.add("page", task, f"{folder}/index.html")

    def _quoted(self, name: str) -> str:
        return (self._studies.root / name).read_text(encoding="utf-8")
