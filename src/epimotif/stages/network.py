"""Generate or rewire a batch of networks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from epimotif.base.errors import InputError, under
from epimotif.base.sources import public_modules
from epimotif.generators import KINDS, READINGS
from epimotif.jobs import costs
from epimotif.jobs.network_batch import NetworkBatch
from epimotif.jobs.stage import Inputs, NewJob, Stage
from epimotif.jobs.streams import stream
from epimotif.store.hdf5 import Stored
from epimotif.store.names import batch_of
from epimotif.store.networks import load_network
from epimotif.store.user_code import UserFunction
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan
    from epimotif.study.spec import NetworkEntry, Study


@dataclass(frozen=True)
class Task:
    """A rewiring uses the first `source_replicates` networks of `source` in turn."""

    seed: int
    name: str
    kind: str
    settings: Mapping[str, Any]
    replicates: range
    source: str | None
    source_replicates: int
    sources: Mapping[int, Stored]  # by the first replicate of each
    function: UserFunction | None


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    study = plan.study
    # A source is planned before its rewirings.
    for entry in sorted(study.networks.values(), key=lambda x: len(_ancestry(study, x))):
        if entry.kind != "file":
            for batch in plan.batches(entry.name):
                yield _job(plan, entry, batch)


def _ancestry(study: "Study", entry: "NetworkEntry") -> list[str]:
    """Its kind, that of its source, and so on."""
    if entry.source is None:
        return [entry.kind]
    return [entry.kind, *_ancestry(study, study.networks[entry.source])]


def _job(plan: "StudyPlan", entry: "NetworkEntry", batch: range) -> NewJob:
    used, sources = 0, {}
    if entry.source is not None:
        available = plan.study.networks[entry.source].replicates
        used = min(available, batch.stop)
        files = plan.networks(entry.source, batch if batch.stop <= available else range(used))
        sources = {batch_of(file).start: file for file in files}
    task = Task(
        seed=plan.study.seed,
        name=entry.name,
        kind=entry.kind,
        settings=entry.settings,
        replicates=batch,
        source=entry.source,
        source_replicates=used,
        sources=sources,
        function=entry.function,
    )
    return NewJob(
        task,
        (entry.name, batch),
        cost=costs.of_networks(entry, batch),
        uses=[*public_modules(), *KINDS.values()] if entry.function else [KINDS[entry.kind]],
        settings=entry.settings,
        # A calibration may need a mere reading of a file, and should not wait for the rewirings.
        bundle_key=set(_ancestry(plan.study, entry)) <= {"file", *READINGS},
    )


def run(task: Task, inputs: Inputs) -> NetworkBatch:
    spec = {"name": task.name, "kind": task.kind, "from": task.source, "settings": task.settings}
    return NetworkBatch(_networks(task, inputs), task.replicates.start, spec, task.seed)


def _networks(task: Task, inputs: Inputs) -> Iterator[Network]:
    if task.function:
        generator = partial(_own_network, task.function)
    else:
        generator = getattr(import_module(KINDS[task.kind]), task.kind)
    with under(f"networks.{task.name}"):
        for replicate in task.replicates:
            arguments = [] if task.source is None else [_source(task, inputs, replicate)]
            rng = stream(task.seed, "network", task.name, replicate)
            yield generator(*arguments, rng=rng, **task.settings)


def _source(task: Task, inputs: Inputs, replicate: int) -> Network:
    """The network to rewire."""
    wanted = replicate % task.source_replicates
    batch = task.sources[max(first for first in task.sources if first <= wanted)]
    (file,) = inputs.locate([batch])
    return load_network(file, wanted)


def _own_network(function: UserFunction, /, *arguments: Network, **settings: Any) -> Network:
    """From a user's generator."""
    with function.running(*["network"] * len(arguments), **settings) as generator:
        network = generator(*arguments, **settings)
    if hasattr(network, "is_multigraph"):
        weighted = any("weight" in data for *_, data in network.edges(data=True))
        keep = weighted and "repeat_every" not in network.graph
        network = Network.from_networkx(network, "weight" if keep else ...)
    if not isinstance(network, Network) or not network.n_nodes:
        what = "one with no nodes" if isinstance(network, Network) else type(network).__name__
        raise InputError(f"{function} should return a Network or a networkx graph, not {what}")
    return network


STAGE = Stage("network", jobs, run, results="networks", kind="networks", is_bundled=True)
