"""Take the census by class of node, over all replicates of a network, for `motif_closure`."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from epimotif.jobs import costs
from epimotif.jobs.stage import MORE, Inputs, NewJob, Stage, Tables
from epimotif.measures.pooled_counts import distance_counts, pooled_counts
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.store.hdf5 import Stored
from epimotif.store.networks import load_networks
from epimotif.structure.classes import BY_DISTANCE, ClassRule, Groups
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan

TABLES = {
    "counts": "shape count",
    MORE: "shape count",  # by distance, from_<index cases>
}
_START = {"initial_infected", "initial_fraction"}


@dataclass(frozen=True)
class Task:
    """Classes by distance are counted for each of the ways in which an epidemic `starts`."""

    seed: int
    name: str
    replicates: range
    classes: ClassRule
    starts: tuple[Epidemic, ...]
    networks: tuple[Stored, ...]


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    study, classes = plan.study, plan.study.file.classes
    for name in dict.fromkeys(x[0] for x in plan.cases if plan.needs_counts(*x)):
        entry = study.networks[name]
        starts = tuple(
            Epidemic(tau=(0,), **x.epidemic.model_dump(include=_START))
            for x in study.epidemics.values()
            if classes == BY_DISTANCE and name in x.networks and not x.epidemic.importation
        )
        networks = plan.outputs("networks", name)
        task = Task(study.seed, name, range(entry.replicates), classes, starts, networks)
        passes = 2 + 100 * len(starts)  # index cases are drawn many times if they are few
        seconds = passes * costs.measuring(entry, {}) * entry.replicates
        cost = costs.Cost(seconds, costs.holding(entry))
        yield NewJob(task, (name,), cost=cost, settings=classes)


def run(task: Task, inputs: Inputs) -> Tables:
    if isinstance(task.classes, Groups):
        counts = {"counts": pooled_counts(_networks(task, inputs), task.classes)}
    else:
        nodes = next(_networks(task, inputs)).n_nodes
        cases = sorted({start.index_count(nodes) for start in task.starts})
        counts = {f"from_{n}": distance_counts(_networks(task, inputs), n / nodes) for n in cases}
    return Tables({name: x.to_columns() for name, x in counts.items()}, task, task.seed)


def _networks(task: Task, inputs: Inputs) -> Iterator[Network]:
    for _, network in load_networks(inputs.locate(task.networks), task.replicates):
        yield network


STAGE = Stage("count", jobs, run, results="counts", kind="counts", tables=TABLES, is_bundled=True)
