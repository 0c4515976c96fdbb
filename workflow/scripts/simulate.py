"""Simulate batches of runs."""

from collections import defaultdict
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import under
from epimotif.jobs.runner import running
from epimotif.jobs.streams import stream
from epimotif.simulators.ensemble import Ensemble
from epimotif.simulators.running import run_epidemic
from epimotif.simulators.runs.tally import EVENT_COLUMNS
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.store.hdf5 import located, stack, write_tables
from epimotif.store.networks import load_networks
from epimotif.structure.grouping import Grouping

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def by_group(ensemble: Ensemble, grouping: Grouping) -> dict[str, dict[str, Any]]:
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
    every_run = {"outbreak": None, "align": None, "t_min": 0, "events": False, "paired": True}
    points = epidemic.points if epidemic.kind.is_recurrent else 2
    return scenario.model_copy(update=shared | every_run | {"curves": True, "points": points})


def tables_of(ensemble: Ensemble, runs: range, risks: bool) -> dict[str, dict[str, Any]]:
    epidemic = ensemble.epidemic
    tables: dict[str, dict[str, Any]] = {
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


with running(snakemake) as work:
    for task, output in work.each(snakemake.output):
        epidemic = task.epidemic.settled(snakemake.input.calibrations)
        epidemic = epidemic.model_copy(update={"threads": snakemake.threads})
        first, stop, each = task.runs.start, task.runs.stop, epidemic.runs
        files, parts = located(snakemake.input.networks, task.networks), defaultdict(list)
        for replicate, network in load_networks(files, range(first // each, -(-stop // each))):
            runs = range(max(first - replicate * each, 0), min(stop - replicate * each, each))
            for tau in epidemic.tau:
                key = {"replicate": replicate, "tau": tau}
                # Each scenario starts from the same stream, which pairs its runs.
                rng = partial(
                    stream, task.seed, "epidemic", task.network, task.name, tau, replicate
                )
                with under(f"epidemics.{task.name} on {task.network}"):
                    ensemble = run_epidemic(network, epidemic, tau, runs, rng())
                for name, table in tables_of(ensemble, runs, task.risks).items():
                    parts[name].append(key | table)
                for name, scenario in task.scenarios.items():
                    with under(f"epidemics.{task.name}.scenarios.{name} on {task.network}"):
                        made = run_epidemic(
                            network, as_scenario(scenario, epidemic), tau, runs, rng()
                        )
                    found = {
                        "outcome": made.outcome,
                        "peak": made.highest,
                        "time_away": made.time_away,
                    }
                    parts["scenarios"].append(
                        key | {"scenario": name, "run": np.array(runs)} | found
                    )
            if epidemic.r0 and replicate == runs.start == 0:
                own = list(map(Reproduction(network, epidemic), epidemic.tau))
                parts["reproduction"].append({"tau": epidemic.tau, "own_r0": own})
        if len({rows["infections"].size for rows in parts.get("risks", ())}) > 1:
            del parts["risks"]  # the replicates have different nodes
        tables = {name: stack(rows) for name, rows in parts.items()}
        tables["grid"] = {"t": epidemic.times if epidemic.curves else np.empty(0)}
        write_tables(output, "ensemble", tables, vars(task) | {"epidemic": epidemic}, task.seed)
