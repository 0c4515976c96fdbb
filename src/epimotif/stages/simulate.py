"""Simulate a batch of runs of one epidemic, and of its scenarios."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import under
from epimotif.compare.view import PlannedEpidemic
from epimotif.jobs import costs, watching
from epimotif.jobs.simulating import kernels, seconds_of_a_run
from epimotif.jobs.stage import Inputs, NewJob, Stage, Tables
from epimotif.jobs.streams import stream
from epimotif.simulators.coupled.running import run_coupled
from epimotif.simulators.ensemble import Ensemble
from epimotif.simulators.running import run_epidemic
from epimotif.simulators.runs.tally import event_columns
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.store.hdf5 import Stored, stack
from epimotif.store.networks import load_networks
from epimotif.structure.grouping import Grouping
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan
    from epimotif.study.spec import NetworkEntry

TABLES = {
    "runs": "replicate tau run nodes kept shift final_size endemic_level susceptible infected "
    "index_cases peak peak_time unfinished exposed time_away",
    "risks": "replicate tau kept infections",
    "groups": "replicate tau group nodes kept cases squares",
    "transmissions": "replicate tau infector infected infections",
    "events": "replicate tau run node infector infected infectious recovered detected type",
    "scenarios": "replicate tau scenario run outcome peak time_away",
    "scenario_groups": "replicate tau scenario group nodes kept cases squares left",
    "reproduction": "tau own_r0",
    "grid": "t",
    **watching.TABLES,
}
Rows = dict[str, dict[str, Any]]  # some rows of each of these tables


@dataclass(frozen=True)
class Task:
    """`runs` are numbered through the replicates, so a batch can be part of one replicate.

    In the first `watched` runs on each replicate, it also sums up who infected whom.
    """

    seed: int
    network: str
    name: str
    epidemic: PlannedEpidemic
    risks: bool
    runs: range
    networks: tuple[Stored, ...]
    scenarios: Mapping[str, Epidemic]
    watched: int = 0


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    for network, name in plan.cases:
        yield from _batches(plan, plan.study.networks[network], name)


def _batches(plan: "StudyPlan", network: "NetworkEntry", name: str) -> Iterator[NewJob]:
    entry, epidemic = plan.study.epidemics[name], plan.epidemic(network.name, name)
    scenarios = entry.scenarios if network.name in entry.scenarios_on else {}
    seconds = sum(seconds_of_a_run(network, x) for x in (epidemic, *scenarios.values()))
    uses = kernels(plan.study, [network.name], epidemic, *scenarios.values())
    size = plan.settings.batch_size
    if size is not None and network.replicates > 1:
        size *= epidemic.runs
    total = network.replicates * epidemic.runs
    with_loading = seconds + costs.loading(network) / epidemic.runs
    for runs in costs.batches(total, with_loading, plan.settings.job_seconds, size):
        replicates = _replicates(runs, epidemic.runs)
        task = Task(
            seed=plan.study.seed,
            network=network.name,
            name=name,
            epidemic=plan.calibrated(name, epidemic),
            risks=entry.risks,
            runs=runs,
            networks=plan.networks(network.name, replicates),
            scenarios=scenarios,
            watched=watching.runs_to_watch(plan, network, name),
        )
        cost = costs.Cost(
            seconds=seconds * len(runs) + costs.loading(network) * len(replicates),
            bytes=costs.holding(network) + _bytes_of_results(task, network, len(replicates)),
            threads=epidemic.threads,
        )
        yield NewJob(
            task,
            (network.name, name, runs),
            cost=cost,
            uses=uses,
            settings=[epidemic, scenarios] if scenarios else epidemic,
            bundle_key=uses,  # so that two kernels compile side by side
        )


def _replicates(runs: range, on_each: int) -> range:
    """Those that these runs are on."""
    return range(runs.start // on_each, math.ceil(runs.stop / on_each))


def _bytes_of_results(task: Task, network: "NetworkEntry", replicates: int) -> float:
    epidemic, by_node = task.epidemic.given, 0.0
    if epidemic.events:
        infections_of_a_node = epidemic.t_max * epidemic.gamma if epidemic.kind.is_recurrent else 1
        by_node += 150 * network.nodes * infections_of_a_node * len(task.runs)
    if task.risks:
        by_node += 8 * network.nodes * replicates
    return costs.run_bytes(epidemic) * len(task.runs) + by_node * epidemic.rate_count


def run(task: Task, inputs: Inputs) -> Tables:
    epidemic = task.epidemic.settled(inputs.paths).model_copy(update={"threads": inputs.threads})
    tables = _stacked(_simulated(task, epidemic, inputs))
    tables["grid"] = {"t": epidemic.times if epidemic.curves else np.empty(0)}
    return Tables(tables, vars(task) | {"epidemic": epidemic}, task.seed)


def _by_group(ensemble: Ensemble, grouping: Grouping) -> Rows:
    names, kept = np.array(list(map(str, grouping.names))), ensemble.kept.sum()
    sums = {"cases": ensemble.group_cases, "squares": ensemble.group_squares}
    tables = {"groups": {"group": names, "nodes": grouping.sizes, "kept": kept, **sums}}
    if ensemble.epidemic.events and len(ensemble.group_pairs):
        pairs, counts = np.unique(ensemble.group_pairs, axis=0, return_counts=True)
        infector, infected = names[pairs.T]
        tables["transmissions"] = {"infector": infector, "infected": infected, "infections": counts}
    return tables


def _as_scenario(scenario: Epidemic, epidemic: Epidemic) -> Epidemic:
    """On its epidemic's settled time axis, with every run kept, and with no more than its peak."""
    shared = {"tau": epidemic.tau, "t_max": epidemic.t_max, "threads": epidemic.threads}
    points = epidemic.points if epidemic.kind.is_recurrent else 2
    recorded = {"events": False, "paired": True, "curves": True, "points": points}
    return scenario.of_every_run().model_copy(update=shared | recorded)


def _tables_of(ensemble: Ensemble, runs: range, risks: bool) -> Rows:
    epidemic = ensemble.epidemic
    tables: Rows = {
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
        tables |= _by_group(ensemble, ensemble.grouping)
    if epidemic.events:
        events = event_columns(epidemic, ensemble.log)
        tables["events"] = events | {"run": events["run"] + runs.start}
    return tables | watching.totals(ensemble, runs)


def _scenario_tables(scenario: Ensemble, plain: Ensemble, runs: range) -> Rows:
    tables = {
        "scenarios": {
            "run": np.array(runs),
            "outcome": scenario.outcome,
            "peak": scenario.highest,
            "time_away": scenario.time_away,
        }
    }
    if plain.grouping and plain.run_groups.size:
        falls = (plain.run_groups - scenario.run_groups).astype(float)
        tables["scenario_groups"] = {
            "group": np.array(list(map(str, plain.grouping.names))),
            "nodes": plain.grouping.sizes,
            "kept": len(runs),
            "cases": falls.sum(axis=0),
            "squares": (falls**2).sum(axis=0),
            "left": scenario.run_groups.sum(axis=0),
        }
    return tables


def _stream(task: Task, epidemic: Epidemic, replicate: int, tau: float) -> np.random.Generator:
    """Coupled runs have one for all rates."""
    rate = "coupled" if epidemic.coupled else tau
    return stream(task.seed, "epidemic", task.network, task.name, rate, replicate)


def _at_each_rate(
    task: Task, epidemic: Epidemic, network: Network, replicate: int, runs: range
) -> Iterator[Ensemble]:
    with under(f"epidemics.{task.name} on {task.network}"):
        if epidemic.coupled:
            rng = _stream(task, epidemic, replicate, 0)
            by_node = task.risks or network.groups is not None
            yield from run_coupled(network, epidemic, runs, rng, by_node=by_node)
            return
        for tau in epidemic.tau:
            yield run_epidemic(
                network, epidemic, tau, runs, _stream(task, epidemic, replicate, tau)
            )


def _scenarios(
    task: Task, plain: Ensemble, network: Network, replicate: int, runs: range
) -> Iterator[Rows]:
    """Each starts from the stream of its epidemic, which pairs their runs."""
    for name, scenario in task.scenarios.items():
        rng = _stream(task, plain.epidemic, replicate, plain.tau)
        with under(f"epidemics.{task.name}.scenarios.{name} on {task.network}"):
            settled = _as_scenario(scenario, plain.epidemic)
            ensemble = run_epidemic(network, settled, plain.tau, runs, rng)
        tables = _scenario_tables(ensemble, plain, runs)
        yield {table: {"scenario": name} | rows for table, rows in tables.items()}


def _watched(task: Task, plain: Ensemble, network: Network, replicate: int, runs: range) -> Rows:
    """To record events changes no run, so those that have none are made again with them."""
    epidemic, runs = plain.epidemic, range(runs.start, min(runs.stop, task.watched))
    if not runs or watching.is_too_long(epidemic, network.n_nodes):
        return {}
    if not epidemic.events:
        rng = _stream(task, epidemic, replicate, plain.tau)
        recorded = epidemic.model_copy(update={"events": True, "curves": False})
        plain = run_epidemic(network, recorded, plain.tau, runs, rng)
    return watching.who_infected_whom(plain, runs)


def _simulated(task: Task, epidemic: Epidemic, inputs: Inputs) -> Iterator[Rows]:
    """The rows of every replicate and rate of a batch."""
    files = inputs.locate(task.networks)
    for replicate, network in load_networks(files, _replicates(task.runs, epidemic.runs)):
        before = replicate * epidemic.runs
        runs = range(max(task.runs.start - before, 0), min(task.runs.stop - before, epidemic.runs))
        for plain in _at_each_rate(task, epidemic, network, replicate, runs):
            key = {"replicate": replicate, "tau": plain.tau}
            of_scenarios = _scenarios(task, plain, network, replicate, runs)
            watched = _watched(task, plain, network, replicate, runs)
            for tables in [_tables_of(plain, runs, task.risks), watched, *of_scenarios]:
                yield {name: key | rows for name, rows in tables.items()}
        if epidemic.r0 and replicate == runs.start == 0:
            own = list(map(Reproduction(network, epidemic), epidemic.tau))
            yield {"reproduction": {"tau": epidemic.tau, "own_r0": own}}


def _stacked(batch: Iterator[Rows]) -> Rows:
    parts = defaultdict(list)
    for tables in batch:
        for name, rows in tables.items():
            parts[name].append(rows)
    if len({rows["infections"].size for rows in parts.get("risks", ())}) > 1:
        del parts["risks"]  # the replicates have different nodes
    return {name: stack(rows) for name, rows in parts.items()}


STAGE = Stage(
    "simulate", jobs, run, results="ensembles", kind="ensemble", tables=TABLES, is_bundled=True
)
