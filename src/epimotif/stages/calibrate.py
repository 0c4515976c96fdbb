"""Settle what an epidemic leaves to a network: τ from R0, and how long to watch.

This is done once, so that all the networks of a study share the answer.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from epimotif.base.errors import under
from epimotif.jobs import costs
from epimotif.jobs.simulating import kernels, seconds_of_a_run
from epimotif.jobs.stage import Inputs, NewJob, Stage, Tables
from epimotif.jobs.streams import stream
from epimotif.simulators.horizon import horizon
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.transmission import resolved
from epimotif.store.hdf5 import Stored
from epimotif.store.networks import load_network, load_networks

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan

TABLES = {"calibration": "tau t_max"}
_ONE_RUN = {"runs": 1, "events": False}  # neither bears on the answer
_ENOUGH_EDGES = 10**5  # with so many, replicates hardly differ in R0


@dataclass(frozen=True)
class Task:
    """τ is the mean over the `replicates` in the `batches`. `t_max` is the slowest of `pilots`'.

    Where nodes can be infected again, the `scenarios` must settle by then as well.
    """

    seed: int
    network: str
    name: str
    epidemic: Epidemic
    replicates: range
    batches: tuple[Stored, ...]
    pilots: tuple[Stored, ...]
    scenarios: tuple[Epidemic, ...]


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    for name, entry in plan.study.epidemics.items():
        if entry.calibrate_on is None:
            continue
        network = plan.study.networks[entry.calibrate_on]
        epidemic = entry.epidemic.model_copy(update=_ONE_RUN)
        late = (x for x in entry.scenarios.values() if x.last_change and x.kind.is_recurrent)
        replicates = range(1)
        if entry.tests == "equal_r0":  # or the chance of one shuffle would pass for its effect
            replicates = range(
                min(math.ceil(_ENOUGH_EDGES / (network.edges + 1)), network.replicates)
            )
        task = Task(
            seed=plan.study.seed,
            network=network.name,
            name=name,
            epidemic=epidemic,
            replicates=replicates,
            batches=plan.networks(network.name, replicates),
            pilots=tuple(plan.outputs("networks", x)[0] for x in entry.pilots),
            scenarios=tuple(x.model_copy(update=_ONE_RUN) for x in late),
        )
        seconds = 0.3 + 20 * seconds_of_a_run(network, epidemic) * len(task.pilots)
        yield NewJob(
            task,
            (name,),
            cost=costs.Cost(seconds, costs.holding(network)),
            uses=kernels(plan.study, entry.pilots, epidemic, *task.scenarios),
            settings=epidemic,
        )


def run(task: Task, inputs: Inputs) -> Tables:
    networks = load_networks(inputs.locate(task.batches), task.replicates)
    with under(f"epidemics.{task.name} on {task.network}"):
        each = [resolved(network, task.epidemic).tau for _, network in networks]
        taus = tuple(np.mean(each, axis=0).tolist())
        if task.epidemic.r0:
            # τ names a random stream, so it must not hang on the last digits of a search.
            taus = tuple(float(f"{tau:.8g}") for tau in taus)
        t_max = _long_enough(task, taus, inputs) if task.pilots else task.epidemic.t_max
    table = {"tau": np.array(taus), "t_max": np.full(len(taus), float(t_max))}
    return Tables({"calibration": table}, task, task.seed)


def _long_enough(task: Task, taus: tuple[float, ...], inputs: Inputs) -> float:
    epidemics = [x.model_copy(update={"tau": taus}) for x in (task.epidemic, *task.scenarios)]
    rng = stream(task.seed, "pilot")
    pilots = map(load_network, inputs.locate(task.pilots))
    return max(horizon(network, epidemic, rng) for network in pilots for epidemic in epidemics)


STAGE = Stage(
    "calibrate",
    jobs,
    run,
    results="calibrations",
    kind="calibration",
    tables=TABLES,
    is_bundled=True,
)
