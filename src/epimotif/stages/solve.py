"""Solve the models and the theory for one epidemic on one kind of network."""

import json
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import NotApplicableError, SolverError
from epimotif.base.sources import public_modules
from epimotif.compare.view import PlannedEpidemic
from epimotif.jobs import costs
from epimotif.jobs.stage import Inputs, NewJob, Stage, Tables
from epimotif.models import MODELS
from epimotif.models.population import LOOPS, Population
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.store.hdf5 import Stored, read_tables, stack
from epimotif.store.user_code import UserFunction
from epimotif.structure.class_counts import ClassCounts

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan
    from epimotif.study.spec import NetworkEntry

TABLES = {
    "solutions": "model tau shift final_size endemic_level S E I R",
    "skipped": "model tau note",
    "grid": "t",
    "theory": "tau threshold reproduction_number growth_rate outbreak_probability final_size "
    "critical_coverage",
    "theory_curve": "tau outbreak_probability final_size",
}
_THEORY = "epimotif.theory.tables"  # imported only by the jobs that need it


@dataclass(frozen=True)
class Task:
    """With `theory`, it also gives that at each τ; and with `theory_curve`, over a range of τ."""

    seed: int
    network: str
    name: str
    epidemic: PlannedEpidemic
    models: tuple[str | UserFunction, ...]
    measures: tuple[Stored, ...]
    counts: tuple[Stored, ...]  # only if a model needs the census by class
    theory: bool
    theory_curve: bool


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    study = plan.study
    for network, name in plan.cases:
        entry, has_theory = study.epidemics[name], (network, name) in plan.with_theory
        if not (entry.models or has_theory):
            continue
        # No model depends on these, so changing them solves nothing again.
        epidemic = entry.epidemic.model_copy(update={"runs": 1, "outbreak": None, "events": False})
        task = Task(
            seed=study.seed,
            network=network,
            name=name,
            epidemic=plan.calibrated(name, epidemic),
            models=tuple(entry.models),
            measures=plan.outputs("measures", network),
            counts=plan.outputs("counts", network) if plan.needs_counts(network, name) else (),
            theory=has_theory,
            theory_curve=(network, name) in plan.with_theory_curve,
        )
        cost = _cost(task, study.networks[network])
        settings = [epidemic, task.models]
        yield NewJob(task, (network, name), cost=cost, uses=_modules(task), settings=settings)


def _cost(task: Task, network: "NetworkEntry") -> costs.Cost:
    epidemic, seconds = task.epidemic.given, 0.0
    if not (epidemic.refinements or network.is_timed):
        # Some models have an equation for each pair of degrees.
        seconds += min(0.05 * costs.hubs(network) ** 2, 10) * len(task.models)
    if task.theory:
        seconds += 0.5
    return costs.Cost(seconds * epidemic.rate_count, 1e9 if task.theory else 3e8)


def _modules(task: Task) -> list[str]:
    modules = [MODELS[x].module for x in task.models if isinstance(x, str)]
    if any(isinstance(x, UserFunction) for x in task.models):
        modules += public_modules()
    if task.theory:
        modules.append(_THEORY)
    return modules


def run(task: Task, inputs: Inputs) -> Tables:
    epidemic = task.epidemic.settled(inputs.paths)
    population = _population(task, inputs)
    nodes = population.nodes or 1
    seed = min(epidemic.index_count(nodes) / nodes, 1)
    solved, skipped = [], []
    for model in task.models:
        for tau in epidemic.tau:
            row = {"model": getattr(model, "name", model), "tau": tau}
            try:
                solved.append(row | _solution(model, population, epidemic, tau, seed))
            except NotApplicableError as error:
                skipped.append(row | {"note": f"does not apply: {error}"})
            except SolverError as error:
                # The other models' results are worth keeping, so this is reported beside them.
                warnings.warn(f"{task.network}: {error}", stacklevel=1)
                skipped.append(row | {"note": f"error: {error}"})
    tables = {"solutions": stack(solved), "skipped": stack(skipped), "grid": {"t": epidemic.times}}
    if task.theory:
        tables |= _theory(task, population, epidemic, seed)
    return Tables(tables, vars(task) | {"epidemic": epidemic}, task.seed)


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
        model, population, epidemic, tau, seed, times=epidemic.times, to_the_end=True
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
