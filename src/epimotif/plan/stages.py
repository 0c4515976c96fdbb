"""The jobs that compute one study: their files, their tasks and their costs."""

import hashlib
import math
import re
from collections.abc import Iterable, Mapping
from functools import cache

from epimotif.base.sources import public_modules
from epimotif.compare.view import NetworkView, PlannedEpidemic, View
from epimotif.generators import KINDS
from epimotif.jobs import tasks
from epimotif.jobs.job import Job
from epimotif.models import MODELS, model_names
from epimotif.plan import costs
from epimotif.plan.catalogue import Catalogue
from epimotif.plan.costs import Cost
from epimotif.simulators.choice import possible_kernels
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.store.hdf5 import Stored
from epimotif.structure.classes import BY_DISTANCE
from epimotif.study.spec import Settings, Study
from epimotif.study.theory_cases import MOST_PLOTTED, theory_cases

_START = {"initial_infected", "initial_fraction"}


def slug(name: str) -> str:
    """A name as part of a path. Any but the plainest gets a hash, which keeps it distinct."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_.-]{0,59}", name):
        return name
    plain = re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")[:40]
    return f"{plain or 'x'}+{hashlib.sha256(name.encode()).hexdigest()[:8]}"


class Stages:
    """The methods named after stages each give one job, and the same one every time."""

    def __init__(self, study: Study, folder: str, settings: Settings, jobs: Catalogue) -> None:
        self.study, self.folder, self._settings, self._jobs = study, folder, settings, jobs
        self._batches = {
            name: costs.batches(
                entry.replicates,
                max(costs.generating(entry), costs.measuring(entry, study.measures[name])),
                settings.job_seconds,
                settings.batch_size,
            )
            for name, entry in study.networks.items()
        }
        self.network, self.measure = cache(self._network), cache(self._measure)
        self.simulate, self.solve = cache(self._simulate), cache(self._solve)
        self._with_theory = theory_cases(study)
        self.calibrate = cache(self._calibrate)
        self.count, self.compare = cache(self._count), cache(self._compare)

    def _path(self, stage: str, *names: str, batch: range | None = None) -> str:
        parts = [*map(slug, names), *([f"{batch.start}-{batch.stop - 1}"] if batch else [])]
        return f"{self.folder}/{stage}/{'/'.join(parts)}.h5"

    def _holding(self, network: str, wanted: range) -> list[range]:
        return [
            b for b in self._batches[network] if b.start < wanted.stop and wanted.start < b.stop
        ]

    def _networks(self, name: str, wanted: range) -> tuple[Stored, ...]:
        return tuple(self.network(name, batch).output for batch in self._holding(name, wanted))

    def _measures(self, name: str) -> tuple[Stored, ...]:
        return tuple(self.measure(name, batch).output for batch in self._batches[name])

    def _epidemic(self, network: str, name: str) -> Epidemic:
        """The epidemic, with the number of runs that it has on each replicate of this network."""
        entry, target = self.study.epidemics[name], self.study.networks[network]
        runs, factor = entry.epidemic.runs, self._settings.replicates_factor
        if entry.total_runs:
            runs = math.ceil(entry.total_runs * factor / target.replicates)
        elif target.is_observed:  # it has no replicates to multiply, so it gets more runs
            runs = max(round(runs * factor), 1)
        paired = {"paired": True} if network in entry.scenarios_on else {}
        return entry.epidemic.model_copy(update={"runs": runs, **paired})

    def _scenarios(self, network: str, name: str) -> Mapping[str, Epidemic]:
        entry = self.study.epidemics[name]
        return entry.scenarios if network in entry.scenarios_on else {}

    def _simulating(self, network: str, name: str) -> float:
        """Seconds for one run of the epidemic and of each of its scenarios."""
        epidemics = self._epidemic(network, name), *self._scenarios(network, name).values()
        return sum(costs.simulating(self.study.networks[network], x) for x in epidemics)

    def _simulators(self, networks: Iterable[str], *epidemics: Epidemic) -> list[str]:
        """The modules that may simulate these. A user's generator may give times."""
        entries = [self.study.networks[name] for name in networks]
        timed = any(x.is_timed or self.study.root(x.name).function for x in entries)
        return [name for x in epidemics for name in possible_kernels(x, may_be_timed=timed)]

    def _planned(self, name: str, epidemic: Epidemic) -> PlannedEpidemic:
        calibrated = self.study.epidemics[name].calibrate_on is not None
        return PlannedEpidemic(epidemic, self.calibrate(name).output if calibrated else None)

    def _run_batches(self, network: str, name: str) -> list[range]:
        entry, epidemic = self.study.networks[network], self._epidemic(network, name)
        size = self._settings.batch_size
        if size is not None and entry.replicates > 1:
            size *= epidemic.runs
        seconds = self._simulating(network, name) + costs.loading(entry) / epidemic.runs
        total = entry.replicates * epidemic.runs
        return costs.batches(total, seconds, self._settings.job_seconds, size)

    def _network(self, name: str, batch: range) -> Job:
        entry, seed = self.study.networks[name], self.study.seed
        path = self._path("networks", name, batch=batch)
        seconds = costs.generating(entry) * len(batch)
        cost = Cost(seconds, costs.holding(entry, len(batch)))
        if entry.kind == "file":
            files = entry.files[batch.start : batch.stop]
            reading = tasks.ReadTask(
                seed, name, batch.start, files, entry.node_list, entry.settings, entry.mean_weight
            )
            return self._jobs.add("read", reading, path, cost=cost, settings=entry.settings)
        used, sources = 0, {}
        if entry.source is not None:
            available = self.study.networks[entry.source].replicates
            used = min(available, batch.stop)
            held = self._holding(entry.source, batch if batch.stop <= available else range(used))
            sources = {b.start: self.network(entry.source, b).output for b in held}
        task = tasks.NetworkTask(
            seed,
            name,
            entry.kind,
            entry.settings,
            batch,
            entry.source,
            used,
            sources,
            entry.function,
        )
        uses = [*public_modules(), *KINDS.values()] if entry.function else [KINDS[entry.kind]]
        return self._jobs.add("network", task, path, cost=cost, uses=uses, settings=entry.settings)

    def _measure(self, name: str, batch: range) -> Job:
        entry, measures = self.study.networks[name], self.study.measures[name]
        task = tasks.MeasureTask(
            self.study.seed, name, batch, measures, self._networks(name, batch)
        )
        per_node = len(measures.keys() & {"betweenness", "local_clustering"}) * len(batch)
        cost = Cost(
            costs.measuring(entry, measures) * len(batch),
            costs.holding(entry) + 50 * entry.nodes * per_node,
        )
        path = self._path("measures", name, batch=batch)
        return self._jobs.add("measure", task, path, cost=cost, settings=measures)

    def _count(self, name: str) -> Job:
        entry, classes = self.study.networks[name], self.study.file.classes
        replicates = range(entry.replicates)
        networks = self._networks(name, replicates)
        starts = tuple(
            Epidemic(tau=(0,), **x.epidemic.model_dump(include=_START))
            for x in self.study.epidemics.values()
            if classes == BY_DISTANCE and name in x.networks
        )
        task = tasks.CountTask(self.study.seed, name, replicates, classes, starts, networks)
        passes = 2 + 100 * len(starts)  # index cases are drawn many times if they are few
        seconds = passes * costs.measuring(entry, {}) * entry.replicates
        cost = Cost(seconds, costs.holding(entry))
        return self._jobs.add(
            "count", task, self._path("counts", name), cost=cost, settings=classes
        )

    def _calibrate(self, name: str) -> Job:
        entry = self.study.epidemics[name]
        network = self.study.networks[str(entry.calibrate_on)]
        epidemic = entry.epidemic.model_copy(update={"runs": 1, "events": False})
        (first,) = self._networks(network.name, range(1))
        pilots = tuple(self._networks(x, range(1))[0] for x in entry.pilots)
        late = (x for x in entry.scenarios.values() if x.last_change and x.kind.is_recurrent)
        scenarios = tuple(x.model_copy(update={"runs": 1, "events": False}) for x in late)
        task = tasks.CalibrateTask(
            self.study.seed, network.name, name, epidemic, first, pilots, scenarios
        )
        seconds = 0.3 + 20 * costs.simulating(network, epidemic) * len(pilots)
        cost = Cost(seconds, costs.holding(network))
        path = self._path("calibrations", name)
        uses = self._simulators(entry.pilots, epidemic, *scenarios)
        return self._jobs.add("calibrate", task, path, cost=cost, uses=uses, settings=epidemic)

    def _simulate(self, network: str, name: str, runs: range) -> Job:
        entry, epidemic = self.study.networks[network], self._epidemic(network, name)
        replicates = range(runs.start // epidemic.runs, -(-runs.stop // epidemic.runs))
        networks = self._networks(network, replicates)
        planned, risks = self._planned(name, epidemic), self.study.epidemics[name].risks
        scenarios = self._scenarios(network, name)
        task = tasks.SimulateTask(
            self.study.seed, network, name, planned, risks, runs, networks, scenarios
        )
        cost = Cost(
            self._simulating(network, name) * len(runs) + costs.loading(entry) * len(replicates),
            costs.holding(entry)
            + costs.results(entry, epidemic, len(runs), len(replicates) * risks),
            epidemic.threads,
        )
        path = self._path("ensembles", network, name, batch=runs)
        uses = self._simulators([network], epidemic, *scenarios.values())
        settings = [epidemic, scenarios] if scenarios else epidemic
        return self._jobs.add("simulate", task, path, cost=cost, uses=uses, settings=settings)

    def _solve(self, network: str, name: str) -> Job:
        entry = self.study.epidemics[name]
        # No model depends on these, so changing them solves nothing again.
        epidemic = entry.epidemic.model_copy(update={"runs": 1, "outbreak": None, "events": False})
        models, measures = tuple(entry.models), self._measures(network)
        timed = self.study.networks[network].is_timed
        by_class = set(models) & set(model_names(by_class=True)) and not (
            epidemic.refinements or timed
        )
        counts = (self.count(network).output,) if by_class else ()
        planned = self._planned(name, epidemic)
        theory = (network, name) in self._with_theory
        curve = (network, name) in self._with_theory[:MOST_PLOTTED]
        task = tasks.SolveTask(
            self.study.seed, network, name, planned, models, measures, counts, theory, curve
        )
        solved = 0 if epidemic.refinements or timed else len(models)
        seconds = costs.solving(self.study.networks[network], solved, epidemic)
        cost = Cost(seconds + 0.5 * theory * epidemic.rate_count, 1e9 if theory else 3e8)
        path = self._path("solutions", network, name)
        uses = [MODELS[x].module for x in models if isinstance(x, str)]
        uses += public_modules() if len(uses) < len(models) else []
        uses += ["epimotif.theory.tables"] * theory
        return self._jobs.add(
            "solve", task, path, cost=cost, uses=uses, settings=[epidemic, models]
        )

    def _compare(self, network: str, name: str) -> Job:
        entry, epidemic = self.study.networks[network], self._epidemic(network, name)
        batches, total = self._run_batches(network, name), entry.replicates * epidemic.runs
        is_solved = self.study.epidemics[name].models or (network, name) in self._with_theory
        task = tasks.CompareTask(
            self.study.seed,
            network,
            name,
            entry.replicates,
            self._planned(name, epidemic),
            tuple(self.simulate(network, name, batch).output for batch in batches),
            (self.solve(network, name).output,) if is_solved else (),
        )
        # It holds one batch, a few numbers for every run, and curves for up to 1,000 units.
        held = (
            costs.run_bytes(epidemic) * (len(batches[0]) + 1000) + 60 * total * epidemic.rate_count
        )
        cost = Cost(0.03 + 2e-8 * costs.run_bytes(epidemic) * total, held)
        path = self._path("comparisons", network, name)
        return self._jobs.add("compare", task, path, cost=cost)

    def view(
        self,
        networks: Iterable[str] | None = None,
        epidemics: Iterable[str] | None = None,
        *,
        pictures: bool = False,
    ) -> View:
        """These results, or by default all. `pictures` adds the first network of each kind."""
        study, described = self.study, {}
        wanted = {
            name: study.epidemics[name]
            for name in (study.epidemics if epidemics is None else epidemics)
        }
        for name in study.networks if networks is None else networks:
            entry = study.networks[name]
            comparisons = {
                epidemic: self.compare(name, epidemic).output
                for epidemic in wanted
                if name in wanted[epidemic].networks
            }
            first = self._networks(name, range(1))[0] if pictures else None
            described[name] = NetworkView(
                entry.label,
                entry.kind,
                entry.is_observed,
                entry.source,
                entry.settings,
                self._measures(name),
                comparisons,
                first,
                None if study.items else entry.swept,  # a paper's tables have no columns for it
            )
        planned = {name: self._planned(name, x.epidemic) for name, x in wanted.items()}
        calibrated_on = {name: x.calibrate_on for name, x in wanted.items()}
        return View(
            described,
            planned,
            calibrated_on,
            scenarios={name: x.scenarios for name, x in wanted.items()},
            swept={name: x.swept for name, x in wanted.items()},
            swept_scenarios={name: x.swept_scenarios for name, x in wanted.items()},
        )
