"""Solve the models for one epidemic on one kind of network."""

import json
import warnings
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import NotApplicableError, SolverError
from epimotif.jobs.runner import running
from epimotif.jobs.tasks import SolveTask
from epimotif.models.population import LOOPS, Population
from epimotif.models.solution import solve_model
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.store.hdf5 import located, read_tables, stack, write_tables
from epimotif.store.user_code import UserFunction
from epimotif.structure.class_counts import ClassCounts

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def class_counts(task: SolveTask, nodes: int) -> ClassCounts | None:
    stored = read_tables(located(snakemake.input.counts, task.counts), "counts")
    if by_distance := stored.get(f"from_{task.epidemic.given.index_count(nodes)}"):
        return ClassCounts.from_columns(by_distance, index_class=True)
    return ClassCounts.from_columns(stored["counts"]) if stored else None


def population_of(task: SolveTask) -> Population:
    """The structure measured over all replicates."""
    files = located(snakemake.input.measures, task.measures)
    tables = read_tables(files, "measures", "summary", "degrees", "origin")
    summary, degrees = tables["summary"], tables["degrees"]
    total = summary["nodes"].sum()
    return Population(
        np.bincount(degrees["degree"], degrees["nodes"]) / total,
        summary["clustering"].mean(),
        {motif: summary[f"{motif}_count"].sum() / total for motif in LOOPS},
        json.loads(tables["origin"]["design"][0]),
        class_counts(task, int(summary["nodes"][0])),
        weighted=bool(tables["origin"]["weighted"].any()),
        timed=bool(tables["origin"]["timed"].any()),
        nodes=int(summary["nodes"][0]),
    )


def solution_of(
    model: Any, population: Population, epidemic: Epidemic, tau: float, seed: float
) -> dict[str, Any]:
    if isinstance(model, UserFunction):
        wanted = {"disease": None} if model.takes("disease") else {}
        with model.running("population", "tau", "gamma", "seed", **wanted) as function:
            return solution_of(function, population, epidemic, tau, seed)
    solution = solve_model(
        model, population, epidemic, tau, seed, times=epidemic.times, to_the_end=True
    )
    outcome = solution.trajectory.final_size
    if epidemic.kind.is_recurrent:
        outcome = solution.trajectory.mean_prevalence(epidemic.endemic_start, epidemic.t_max)
    curves = {name: [row] for name, row in solution.columns.items()}
    return {"shift": solution.shift, epidemic.outcome: outcome} | curves


def theory_of(
    task: SolveTask, population: Population, epidemic: Epidemic, seed: float
) -> dict[str, Any]:
    """Nothing, where the network turns out to have no design that the theory describes."""
    tables, found = import_module("epimotif.theory.tables"), {}
    with suppress(NotApplicableError):
        found["theory"] = stack(tables.at_each_rate(population, epidemic))
        if task.theory_curve:
            found["theory_curve"] = stack([tables.against_tau(population, epidemic, seed)])
    return found


with running(snakemake) as work:
    for task, output in work.each(snakemake.output):
        epidemic = task.epidemic.settled(snakemake.input.calibrations)
        population = population_of(task)
        nodes = population.nodes or 1
        seed = min(epidemic.index_count(nodes) / nodes, 1)
        solved, skipped = [], []
        for model in task.models:
            for tau in epidemic.tau:
                row = {"model": getattr(model, "name", model), "tau": tau}
                try:
                    solved.append(row | solution_of(model, population, epidemic, tau, seed))
                except NotApplicableError as error:
                    skipped.append(row | {"note": f"does not apply: {error}"})
                except SolverError as error:
                    # The other models' results are worth keeping, so this is reported beside them.
                    warnings.warn(f"{task.network}: {error}", stacklevel=1)
                    skipped.append(row | {"note": f"error: {error}"})
        tables = {
            "solutions": stack(solved),
            "skipped": stack(skipped),
            "grid": {"t": epidemic.times},
        }
        tables |= theory_of(task, population, epidemic, seed) if task.theory else {}
        write_tables(output, "solutions", tables, vars(task) | {"epidemic": epidemic}, task.seed)
