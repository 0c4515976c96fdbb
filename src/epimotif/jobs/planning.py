"""What a stage's `jobs` is given: the study, and the jobs that earlier stages have planned."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path

from epimotif.compare.view import NetworkView, PlannedEpidemic, View
from epimotif.jobs import costs
from epimotif.jobs.catalogue import Catalogue
from epimotif.jobs.job import Job
from epimotif.jobs.stage import Stage
from epimotif.models import model_names
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.store.hdf5 import Stored
from epimotif.store.names import batch_name, batch_of, slug
from epimotif.study.roles import Roles, find_roles
from epimotif.study.spec import Settings, Study
from epimotif.study.theory_cases import MOST_PLOTTED, extracted_cases, theory_cases


class FolderPlan:
    """The jobs whose results go into one folder."""

    def __init__(self, folder: str, settings: Settings, catalogue: Catalogue) -> None:
        self.folder = folder
        self.settings = settings
        self.jobs: list[Job] = []
        self._catalogue = catalogue
        self._altered: list[str] = []
        self._outputs: dict[tuple[str | range, ...], list[Stored]] = defaultdict(list)
        self._in_results: dict[str, dict[str, list[Stored]]] = {}
        self._tables_in_results: list[Stored] = []

    def add(self, stage: Stage) -> None:
        """Plan all the jobs of a stage. Each can look up those before it."""
        for new in stage.jobs(self):
            key = [batch_name(x) if isinstance(x, range) else slug(x) for x in new.key]
            files = new.files or ["/".join([stage.results, *key]) + ".h5"]
            paths = [f"{self.folder}/{name}" for name in files]
            job = self._catalogue.add(stage, new, paths, self._altered)
            self.jobs.append(job)
            for length in range(len(new.key) + 1):
                self._outputs[stage.results, *new.key[:length]] += job.outputs
            if stage.in_results and new.files:
                self._tables_in_results += job.outputs
            elif stage.in_results:
                names = "/".join(x for x in new.key if isinstance(x, str))
                by_names = self._in_results.setdefault(stage.results, {})
                by_names.setdefault(names, []).append(job.output)

    def outputs(self, results: str, *key: str | range) -> tuple[Stored, ...]:
        """The files of the jobs whose keys start so, as in `outputs("measures", network)`."""
        return tuple(self._outputs.get((results, *key), ()))

    def quoted(self, name: str) -> str:
        """The text of a file that comes with the workflow."""
        return (self._catalogue.root / name).read_text(encoding="utf-8")


class StudyPlan(FolderPlan):
    """That of a user's study or of a paper. `published` is the paper with its own parameters."""

    def __init__(
        self,
        study: Study,
        folder: str,
        settings: Settings,
        catalogue: Catalogue,
        published: Study | None = None,
    ) -> None:
        super().__init__(folder, settings, catalogue)
        self.study = study
        self.published = published
        if study.is_paper:  # whose user has never seen the keys that an error names
            self._altered = study.altered
        self.with_theory = theory_cases(study)
        self.with_extraction = set(extracted_cases(study))
        self.with_theory_curve = self.with_theory[:MOST_PLOTTED]

    @cached_property
    def roles(self) -> Roles:
        return find_roles(self.study)

    @property
    def cases(self) -> list[tuple[str, str]]:
        """Each network with each of its epidemics."""
        entries = self.study.epidemics.items()
        return [(network, name) for name, entry in entries for network in entry.networks]

    def batches(self, network: str) -> list[range]:
        """The replicates that are made together, and measured together."""
        entry = self.study.networks[network]
        seconds = max(costs.generating(entry), costs.measuring(entry, self.study.measures[network]))
        settings = self.settings
        return costs.batches(entry.replicates, seconds, settings.job_seconds, settings.batch_size)

    def networks(self, name: str, replicates: range) -> tuple[Stored, ...]:
        """The files that hold these replicates."""
        files = []
        for file in self.outputs("networks", name):
            held = batch_of(file)
            if held.start < replicates.stop and replicates.start < held.stop:
                files.append(file)
        return tuple(files)

    def epidemic(self, network: str, name: str) -> Epidemic:
        """The epidemic, with the number of runs that it has on each replicate of this network."""
        entry, target = self.study.epidemics[name], self.study.networks[network]
        runs, factor = entry.epidemic.runs, self.settings.replicates_factor
        if entry.total_runs:
            runs = math.ceil(entry.total_runs * factor / target.replicates)
        elif target.is_observed:  # it has no replicates to multiply, so it gets more runs
            runs = max(round(runs * factor), 1)
        paired = {"paired": True} if network in entry.scenarios_on else {}
        return entry.epidemic.model_copy(update={"runs": runs, **paired})

    def needs_counts(self, network: str, epidemic: str) -> bool:
        """Whether a model that needs the census by class of node is solved for these."""
        entry = self.study.epidemics[epidemic]
        if entry.epidemic.refinements or self.study.networks[network].is_timed:
            return False
        return any(model in entry.models for model in model_names(by_class=True))

    def calibrated(self, name: str, epidemic: Epidemic) -> PlannedEpidemic:
        """A form of the epidemic `name`, with the file that settles its τ and its end, if any."""
        calibrations = self.outputs("calibrations", name)
        return PlannedEpidemic(epidemic, calibrations[0] if calibrations else None)

    def view(
        self,
        networks: Iterable[str] | None = None,
        epidemics: Iterable[str] | None = None,
        *,
        pictures: bool = False,
        everything: bool = False,
    ) -> View:
        """What `Results` may read of these networks and epidemics, or by default of all.

        `pictures` adds the first replicate of each network. `everything` adds all replicates,
        every single run, and the CSV files that are planned so far.
        """
        study = self.study
        if networks is None:
            networks = study.networks
        if epidemics is None:
            epidemics = study.epidemics
        entries = {name: study.epidemics[name] for name in epidemics}
        files = self.outputs("shown") if everything else self._tables_in_results
        tables = {Path(x).stem: x for x in files if x.path.endswith(".csv")}
        return View(
            {x: self._network_view(x, list(entries), pictures, everything) for x in networks},
            {name: self.calibrated(name, x.epidemic) for name, x in entries.items()},
            calibrated_on={name: x.calibrate_on for name, x in entries.items()},
            scenarios={name: x.scenarios for name, x in entries.items()},
            swept={name: x.swept for name, x in entries.items()},
            swept_scenarios={name: x.swept_scenarios for name, x in entries.items()},
            tables=tables,
            stored=dict(self._in_results),
        )

    def _network_view(
        self, name: str, epidemics: list[str], pictures: bool, everything: bool
    ) -> NetworkView:
        entry = self.study.networks[name]
        own = [x for x in epidemics if name in self.study.epidemics[x].networks]
        batches: tuple[Stored, ...] = ()
        ensembles = {}
        if everything:
            batches = self.outputs("networks", name)
            ensembles = {x: self.outputs("ensembles", name, x) for x in own}
        elif pictures:
            batches = self.networks(name, range(1))
        return NetworkView(
            label=entry.label,
            kind=entry.kind,
            is_observed=entry.is_observed,
            source=entry.source,
            settings=entry.settings,
            measures=self.outputs("measures", name),
            comparisons={x: self.outputs("comparisons", name, x)[0] for x in own},
            batches=batches,
            ensembles=ensembles,
            replicates=entry.replicates,
            swept=None if self.study.is_paper else entry.swept,  # its tables have no such columns
        )


class PapersPlan(FolderPlan):
    """That of the scorecard and the page, which sum up all the `papers` at one scale."""

    def __init__(
        self, papers: Mapping[str, StudyPlan], folder: str, settings: Settings, catalogue: Catalogue
    ) -> None:
        super().__init__(folder, settings, catalogue)
        self.papers = papers

    def of_papers(self, results: str) -> tuple[Stored, ...]:
        """These files of every paper."""
        return tuple(file for paper in self.papers.values() for file in paper.outputs(results))
