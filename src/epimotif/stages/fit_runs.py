"""Simulate a batch of the outbreaks that a fit chooses from. They do not depend on the cases."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from epimotif.base.errors import under
from epimotif.fitting.costs import BYTES_OF_A_RUN, seconds_of_a_run
from epimotif.fitting.settings import FitSettings
from epimotif.fitting.simulations import BLOCK, Simulator, count_blocks
from epimotif.jobs import costs
from epimotif.jobs.simulating import kernels
from epimotif.jobs.stage import Inputs, NewJob, Stage, Tables
from epimotif.jobs.streams import stream_seed
from epimotif.store.hdf5 import Stored
from epimotif.store.networks import load_network, load_networks
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan
    from epimotif.study.spec import NetworkEntry

TABLES = {
    "runs": "r0 tau latent_period infectious_period reporting cases days",
    "reports": "reports",
    "ranges": "unknown low high",
    "rates": "mean r0",
    "exposures": "exposure",
    "network": "nodes",
}


@dataclass(frozen=True)
class Task:
    """The runs are shared among the `replicates` in turn. The `first` gives τ from R0 for all."""

    seed: int
    name: str
    settings: FitSettings
    replicates: int
    runs: range
    first: Stored
    networks: tuple[Stored, ...]


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    if fit := plan.study.fit:
        for name in fit.networks:
            yield from _batches(plan, plan.study.networks[name], fit.settings)


def _replicate_of(block: int, settings: FitSettings, replicates: int) -> int:
    return block * replicates // count_blocks(settings)


def _replicates_of(blocks: range, settings: FitSettings, replicates: int) -> range:
    first, last = (_replicate_of(x, settings, replicates) for x in (blocks[0], blocks[-1]))
    return range(first, last + 1)


def _batches(plan: "StudyPlan", network: "NetworkEntry", settings: FitSettings) -> Iterator[NewJob]:
    count, size = count_blocks(settings), plan.settings.batch_size
    if size is not None:  # which counts replicates, or else runs
        blocks_of_one = count / network.replicates if network.replicates > 1 else 1 / BLOCK
        size = math.ceil(size * blocks_of_one)
    seconds = BLOCK * seconds_of_a_run(settings, network.nodes, network.edges, network.is_timed)
    for blocks in costs.batches(count, seconds, plan.settings.job_seconds, size):
        runs = range(BLOCK * blocks.start, BLOCK * blocks.stop)
        replicates = _replicates_of(blocks, settings, network.replicates)
        task = Task(
            seed=plan.study.seed,
            name=network.name,
            settings=settings,
            replicates=network.replicates,
            runs=runs,
            first=plan.outputs("networks", network.name)[0],
            networks=plan.networks(network.name, replicates),
        )
        cost = costs.Cost(
            seconds=seconds * len(blocks) + costs.loading(network) * len(replicates),
            bytes=2 * costs.holding(network) + BYTES_OF_A_RUN * len(runs),
            threads=settings.epidemic.threads,
        )
        uses = kernels(plan.study, [network.name], settings.epidemic)
        yield NewJob(task, (network.name, runs), cost=cost, uses=uses, settings=settings)


def _blocks(task: Task, inputs: Inputs) -> Iterator[tuple[Network, int]]:
    blocks = range(task.runs.start // BLOCK, task.runs.stop // BLOCK)
    replicates = _replicates_of(blocks, task.settings, task.replicates)
    for replicate, network in load_networks(inputs.locate(task.networks), replicates):
        for block in blocks:
            if _replicate_of(block, task.settings, task.replicates) == replicate:
                yield network, block


def run(task: Task, inputs: Inputs) -> Tables:
    epidemic = task.settings.epidemic.model_copy(update={"threads": inputs.threads})
    first = load_network(inputs.locate([task.first])[0])
    with under(f"fit on {task.name}"):
        seed = stream_seed(task.seed, "fit", task.name)
        simulator = Simulator(first, replace(task.settings, epidemic=epidemic), seed)
        table = simulator.table(_blocks(task, inputs))
    return Tables(table.as_tables(), task, task.seed)


STAGE = Stage("fit_runs", jobs, run, results="fit_runs", kind="fit_runs", tables=TABLES)
