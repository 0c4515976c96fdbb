"""Solve the models and the theory for one epidemic on one kind of network."""

import json
import math
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import NotApplicableError, SolverError
from epimotif.base.sources import public_modules
from epimotif.compare.view import PASSED_ON, PlannedEpidemic
from epimotif.jobs import costs
from epimotif.jobs.stage import Inputs, NewJob, Stage, Tables
from epimotif.models import MODELS
from epimotif.models.population import LOOPS, Population
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.store.hdf5 import Stored, read_tables, stack
from epimotif.store.networks import load_networks
from epimotif.store.user_code import UserFunction
from epimotif.structure.class_counts import ClassCounts
from epimotif.study.theory_cases import EXTRACTED, extracted_name

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan
    from epimotif.study.spec import NetworkEntry

TABLES = {
    "solutions": "model tau shift final_size endemic_level S E I R infections onsets",
    "grid": "t",
    **PASSED_ON,
}
_ENOUGH_NODES = 50_000  # subgraphs are extracted from the first replicates that hold so many
_THEORY = "epimotif.theory.tables"  # imported only by the jobs that need it


@dataclass(frozen=True)
class Task:
    """With `theory`, it also gives that at each τ; and with `theory_curve`, over a range of τ.

    The model `extracted` cuts these `replicates` of the `networks` into subgraphs, once for each
    value of `largest`. With `extracted_theory`, they stand in for a design that the network lacks.
    """

    seed: int
    network: str
    name: str
    epidemic: PlannedEpidemic
    models: tuple[str | UserFunction, ...]
    measures: tuple[Stored, ...]
    counts: tuple[Stored, ...]  # only if a model needs the census by class
    theory: bool
    theory_curve: bool
    networks: tuple[Stored, ...] = ()
    replicates: range = range(0)
    largest: tuple[int, ...] = ()
    extracted_theory: bool = False


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    study = plan.study
    for network, name in plan.cases:
        entry, has_theory = study.epidemics[name], (network, name) in plan.with_theory
        models = [x for x in entry.models if x != EXTRACTED or network in entry.extracted_on]
        if not (models or has_theory):
            continue
        # No model depends on these, so changing them solves nothing again.
        epidemic = entry.epidemic.model_copy(update={"runs": 1, "outbreak": None, "events": False})
        task = Task(
            seed=study.seed,
            network=network,
            name=name,
            epidemic=plan.calibrated(name, epidemic),
            models=tuple(models),
            measures=plan.outputs("measures", network),
            counts=plan.outputs("counts", network) if plan.needs_counts(network, name) else (),
            theory=has_theory,
            theory_curve=(network, name) in plan.with_theory_curve,
        )
        if (network, name) in plan.with_extraction:
            task = _with_extraction(task, plan)
        cost = _cost(task, study.networks[network])
        settings = [epidemic, task.models, *task.largest]
        yield NewJob(task, (network, name), cost=cost, uses=_modules(task), settings=settings)


def _with_extraction(task: Task, plan: "StudyPlan") -> Task:
    study, network = plan.study, plan.study.networks[task.network]
    replicates = range(min(math.ceil(_ENOUGH_NODES / network.nodes), network.replicates))
    return replace(
        task,
        networks=plan.networks(task.network, replicates),
        replicates=replicates,
        largest=tuple(sorted(set(study.file.largest))),
        extracted_theory=not (study.is_paper or study.epidemics[task.name].tests),
    )


def _cost(task: Task, network: "NetworkEntry") -> costs.Cost:
    epidemic, seconds = task.epidemic.given, 0.0
    if not (epidemic.refinements or network.is_timed):
        # Some models have an equation for each pair of degrees.
        seconds += min(0.05 * costs.hubs(network) ** 2, 10) * len(task.models)
    if task.theory:
        seconds += 0.5
    edges = network.edges * len(task.replicates)
    seconds += (0.5 + 1e-5 * edges * costs.hubs(network)) * len(task.largest)
    memory = 1e9 if task.theory or task.largest else 3e8
    return costs.Cost(seconds * epidemic.rate_count, memory + 1000 * edges)


def _modules(task: Task) -> list[str]:
    modules = [MODELS[x].module for x in task.models if isinstance(x, str)]
    if any(isinstance(x, UserFunction) for x in task.models):
        modules += public_modules()
    if task.theory or task.largest:
        modules.append(_THEORY)
    return modules


def run(task: Task, inputs: Inputs) -> Tables:
    epidemic = task.epidemic.settled(inputs.paths)
    population = _population(task, inputs)
    nodes = population.nodes or 1
    seed = min(epidemic.index_count(nodes) / nodes, 1)
    solutions = _Solutions(task.network, epidemic, seed)
    tables: dict[str, Any] = {"grid": {"t": epidemic.times}}
    if task.theory:
        tables |= _theory(task, population, epidemic, seed)
    for model in task.models:
        if model == EXTRACTED and task.largest:
            tables |= _extracted(task, inputs, population, solutions, "theory" in tables)
        else:
            solutions.add(getattr(model, "name", model), model, population)
    tables |= {"solutions": stack(solutions.solved), "skipped": stack(solutions.skipped)}
    return Tables(tables, vars(task) | {"epidemic": epidemic}, task.seed)


class _Solutions:
    """A row for each model and τ: either its solution, or why there is none."""

    def __init__(self, network: str, epidemic: Epidemic, seed: float) -> None:
        self._network, self.epidemic, self._seed = network, epidemic, seed
        self.solved: list[dict[str, Any]] = []
        self.skipped: list[dict[str, Any]] = []

    def add(self, name: Any, model: str | UserFunction, population: Population) -> None:
        for tau in self.epidemic.tau:
            try:
                solution = _solution(model, population, self.epidemic, tau, self._seed)
            except (NotApplicableError, SolverError) as error:
                self.skip(name, tau, error)
            else:
                self.solved.append({"model": name, "tau": tau} | solution)

    def skip(self, name: str, tau: float, error: Exception) -> None:
        note = f"does not apply: {error}"
        if isinstance(error, SolverError):
            # The other models' results are worth keeping, so this is reported beside them.
            warnings.warn(f"{self._network}: {error}", stacklevel=1)
            note = f"error: {error}"
        self.skipped.append({"model": name, "tau": tau, "note": note})


def _extracted(
    task: Task, inputs: Inputs, population: Population, solutions: _Solutions, has_theory: bool
) -> dict[str, Any]:
    """Solve the model for each limit. The tables are those of the highest."""
    from epimotif.measures.extraction.design import extract_from_all

    networks = [x for _, x in load_networks(inputs.locate(task.networks), task.replicates)]
    theory, tables = import_module(_THEORY), {}
    for largest in task.largest:
        name = extracted_name(largest, task.largest)
        try:
            design = extract_from_all(networks, largest)
        except NotApplicableError as error:
            for tau in solutions.epidemic.tau:
                solutions.skip(name, tau, error)
            continue
        static = replace(population, extracted=design, timed=False)
        solutions.add(name, EXTRACTED, static)
        if name == EXTRACTED and task.extracted_theory:
            tables = theory.made_of(design)
            if not has_theory:
                tables["extracted_theory"] = stack(theory.at_each_rate(static, solutions.epidemic))
    return tables


def _population(task: Task, inputs: Inputs) -> Population:
    """The structure measured over all replicates."""
    tables = read_tables(inputs.locate(task.measures), "measures", "summary", "degrees", "origin")
    summary, degrees = tables["summary"], tables["degrees"]
    total = summary["nodes"].sum()
    return Population(
        np.bincount(degrees["degree"], degrees["nodes"]) / total,
        summary["clustering"].mean(),
        {motif: summary[f"{motif}_count"].sum() / total for motif in LOOPS},
        json.loads(tables["origin"]["design"][0]),
        _class_counts(task, inputs, int(summary["nodes"][0])),
        weighted=bool(tables["origin"]["weighted"].any()),
        timed=bool(tables["origin"]["timed"].any()),
        nodes=int(summary["nodes"][0]),
    )


def _class_counts(task: Task, inputs: Inputs, nodes: int) -> ClassCounts | None:
    stored = read_tables(inputs.locate(task.counts), "counts")
    if by_distance := stored.get(f"from_{task.epidemic.given.index_count(nodes)}"):
        return ClassCounts.from_columns(by_distance, index_class=True)
    return ClassCounts.from_columns(stored["counts"]) if stored else None


def _solution(
    model: Any, population: Population, epidemic: Epidemic, tau: float, seed: float
) -> dict[str, Any]:
    from epimotif.models.solution import solve_model  # its solvers would slow every planning

    if isinstance(model, UserFunction):
        wanted = {"disease": None} if model.takes("disease") else {}
        with model.running("population", "tau", "gamma", "seed", **wanted) as function:
            return _solution(function, population, epidemic, tau, seed)
    solution = solve_model(
        model,
        population,
        epidemic,
        tau,
        seed,
        times=epidemic.times,
        to_the_end=True,
        incidence=True,
    )
    outcome = solution.trajectory.final_size
    if epidemic.kind.is_recurrent:
        outcome = solution.trajectory.mean_prevalence(epidemic.endemic_start, epidemic.t_max)
    curves = {name: [row] for name, row in solution.columns.items()}
    return {"shift": solution.shift, epidemic.outcome: outcome} | curves


def _theory(task: Task, population: Population, epidemic: Epidemic, seed: float) -> dict[str, Any]:
    """Nothing, where the network turns out to have no design that the theory describes."""
    theory, tables = import_module(_THEORY), {}
    with suppress(NotApplicableError):
        tables["theory"] = stack(theory.at_each_rate(population, epidemic))
        if task.theory_curve:
            tables["theory_curve"] = stack([theory.against_tau(population, epidemic, seed)])
    return tables


STAGE = Stage(
    "solve", jobs, run, results="solutions", kind="solutions", tables=TABLES, is_bundled=True
)
