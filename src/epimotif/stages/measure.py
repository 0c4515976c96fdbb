"""Measure a batch of networks."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.jobs import costs
from epimotif.jobs.stage import MORE, Inputs, NewJob, Stage, Tables
from epimotif.jobs.streams import stream
from epimotif.measures import summary
from epimotif.measures.tables import MEASURES, Columns, tally
from epimotif.store.hdf5 import Stored, stack, to_json
from epimotif.store.networks import load_networks
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan

TABLES = {
    "summary": f"replicate {MORE}",  # each measure, and what the generator reported
    "degrees": "replicate degree nodes",
    "origin": "replicate design notes weighted timed groups",
    MORE: f"replicate {MORE}",  # one for each further measure of the study
}


@dataclass(frozen=True)
class Task:
    seed: int
    name: str
    replicates: range
    measures: Mapping[str, Mapping[str, Any]]
    networks: tuple[Stored, ...]


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    for name, entry in plan.study.networks.items():
        measures = plan.study.measures[name]
        by_node = len(measures.keys() & {"betweenness", "local_clustering"})
        most = plan.study.file.measured or entry.replicates
        batches = (range(x.start, min(x.stop, most)) for x in plan.batches(name))
        for batch in filter(len, batches):
            task = Task(plan.study.seed, name, batch, measures, plan.networks(name, batch))
            cost = costs.Cost(
                seconds=costs.measuring(entry, measures) * len(batch),
                bytes=costs.holding(entry) + 50 * entry.nodes * by_node * len(batch),
            )
            yield NewJob(task, (name, batch), cost=cost, settings=measures)


def run(task: Task, inputs: Inputs) -> Tables:
    parts = defaultdict(list)
    for replicate, network in load_networks(inputs.locate(task.networks), task.replicates):
        for name, table in _measured(task, replicate, network).items():
            parts[name].append({"replicate": replicate, **table})
    return Tables({name: stack(rows) for name, rows in parts.items()}, task, task.seed)


def _measured(task: Task, replicate: int, network: Network) -> dict[str, Columns]:
    tables: dict[str, Columns] = {
        "summary": summary.measure(network) | dict(network.info),
        "degrees": tally(network.degrees, "degree"),
        "origin": {
            "design": to_json(network.design),
            "notes": "; ".join(network.notes),
            "weighted": network.weights is not None and bool(np.any(network.weights != 1)),
            "timed": network.timeline is not None,
            "groups": 0 if network.groups is None else len(network.grouping.names),
        },
    }
    for name, options in task.measures.items():
        rng = stream(task.seed, "measure", task.name, name, replicate)
        tables[name] = MEASURES[name](network, rng=rng, **options)
    return tables


STAGE = Stage(
    "measure", jobs, run, results="measures", kind="measures", tables=TABLES, is_bundled=True
)
