"""Simulate batches of runs."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import under
from epimotif.jobs.runner import running
from epimotif.jobs.streams import stream
from epimotif.jobs.tasks import SimulateTask
from epimotif.simulators.ensemble import Ensemble
from epimotif.simulators.running import run_epidemic
from epimotif.simulators.runs.tally import EVENT_COLUMNS
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.store.hdf5 import located, stack, write_tables
from epimotif.store.networks import load_networks
from epimotif.structure.grouping import Grouping
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

Tables = dict[str, dict[str, Any]]


def by_group(ensemble: Ensemble, grouping: Grouping) -> Tables:
    names, kept = np.array(list(map(str, grouping.names))), ensemble.kept.sum()
    sums = {"cases": ensemble.group_cases, "squares": ensemble.group_squares}
    tables = {"groups": {"group": names, "nodes": grouping.sizes, "kept": kept, **sums}}
    if ensemble.epidemic.events and len(ensemble.group_pairs):
        pairs, counts = np.unique(ensemble.group_pairs, axis=0, return_counts=True)
        infector, infected = names[pairs.T]
        tables["transmissions"] = {"infector": infector, "infected": infected, "infections": counts}
    return tables


def as_scenario(scenario: Epidemic, epidemic: Epidemic) -> Epidemic:
    """On its epidemic's settled time axis, with every run kept, and with no more than its peak."""
    shared = {"tau": epidemic.tau, "t_max": epidemic.t_max, "threads": epidemic.threads}
    points = epidemic.points if epidemic.kind.is_recurrent else 2
    recorded = {"events": False, "paired": True, "curves": True, "points": points}
    return scenario.of_every_run().model_copy(update=shared | recorded)


def tables_of(ensemble: Ensemble, runs: range, risks: bool) -> Tables:
    epidemic = ensemble.epidemic
    tables: Tables = {
        "runs": {
            "run": np.array(runs),
            "nodes": ensemble.nodes,
            "kept": ensemble.kept,
            "shift": ensemble.shift,
            epidemic.outcome: ensemble.outcome,
            "susceptible": ensemble.susceptible,
            "infected": ensemble.infected,
        }
    }
    tables["runs"]["index_cases"] = ensemble.index_cases
    if epidemic.curves:
        peaks = {"peak": ensemble.highest, "peak_time": ensemble.highest_at}
        tables["runs"] |= peaks | {"unfinished": ensemble.unfinished}
    if "E" in epidemic.kind.stages:
        tables["runs"]["exposed"] = ensemble.exposed
    if risks:
        infections = ensemble.infections.astype(np.min_scalar_type(epidemic.runs))
        tables["risks"] = {"kept": ensemble.kept.sum(), "infections": infections[None, :]}
    if epidemic.isolate:
        tables["runs"]["time_away"] = ensemble.time_away
    if ensemble.grouping:
        tables |= by_group(ensemble, ensemble.grouping)
    if epidemic.events:
        events = dict(zip(EVENT_COLUMNS, ensemble.log.T, strict=False))
        events["run"] = events["run"] + runs.start
        tables["events"] = events | {x: events[x].astype(int) for x in ("run", "node", "infector")}
    return tables


def scenario_tables(made: Ensemble, plain: Ensemble, runs: range) -> Tables:
    found = {"outcome": made.outcome, "peak": made.highest, "time_away": made.time_away}
    tables = {"scenarios": {"run": np.array(runs)} | found}
    if plain.grouping and plain.run_groups.size:
        falls = (plain.run_groups - made.run_groups).astype(float)
        tables["scenario_groups"] = {
            "group": np.array(list(map(str, plain.grouping.names))),
            "nodes": plain.grouping.sizes,
            "kept": len(runs),
            "cases": falls.sum(axis=0),
            "squares": (falls**2).sum(axis=0),
            "left": made.run_groups.sum(axis=0),
        }
    return tables


def at_one_rate(
    task: SimulateTask,
    epidemic: Epidemic,
    network: Network,
    replicate: int,
    tau: float,
    runs: range,
) -> Iterator[Tables]:
    """The epidemic, and then each scenario. They start from one stream, which pairs their runs."""
    rng = partial(stream, task.seed, "epidemic", task.network, task.name, tau, replicate)
    with under(f"epidemics.{task.name} on {task.network}"):
        plain = run_epidemic(network, epidemic, tau, runs, rng())
    yield tables_of(plain, runs, task.risks)
    for name, scenario in task.scenarios.items():
        with under(f"epidemics.{task.name}.scenarios.{name} on {task.network}"):
            made = run_epidemic(network, as_scenario(scenario, epidemic), tau, runs, rng())
        tables = scenario_tables(made, plain, runs)
        yield {table: {"scenario": name} | rows for table, rows in tables.items()}


def simulated(task: SimulateTask, epidemic: Epidemic) -> Iterator[Tables]:
    """The rows of every replicate and rate of a batch."""
    first, stop, each = task.runs.start, task.runs.stop, epidemic.runs
    files = located(snakemake.input.networks, task.networks)
    for replicate, network in load_networks(files, range(first // each, -(-stop // each))):
        runs = range(max(first - replicate * each, 0), min(stop - replicate * each, each))
        for tau in epidemic.tau:
            key = {"replicate": replicate, "tau": tau}
            for tables in at_one_rate(task, epidemic, network, replicate, tau, runs):
                yield {name: key | rows for name, rows in tables.items()}
        if epidemic.r0 and replicate == runs.start == 0:
            own = list(map(Reproduction(network, epidemic), epidemic.tau))
            yield {"reproduction": {"tau": epidemic.tau, "own_r0": own}}


def stacked(found: Iterator[Tables]) -> Tables:
    parts = defaultdict(list)
    for tables in found:
        for name, rows in tables.items():
            parts[name].append(rows)
    if len({rows["infections"].size for rows in parts.get("risks", ())}) > 1:
        del parts["risks"]  # the replicates have different nodes
    return {name: stack(rows) for name, rows in parts.items()}


with running(snakemake) as work:
    for task, output in work.each(snakemake.output):
        epidemic = task.epidemic.settled(snakemake.input.calibrations)
        epidemic = epidemic.model_copy(update={"threads": snakemake.threads})
        tables = stacked(simulated(task, epidemic))
        tables["grid"] = {"t": epidemic.times if epidemic.curves else np.empty(0)}
        write_tables(output, "ensemble", tables, vars(task) | {"epidemic": epidemic}, task.seed)
