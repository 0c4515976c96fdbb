"""Read a batch of a user's networks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from epimotif.base.errors import InputError, under
from epimotif.io.readers.read import read_network
from epimotif.jobs import costs
from epimotif.jobs.job import files_in
from epimotif.jobs.network_batch import NetworkBatch
from epimotif.jobs.stage import Inputs, NewJob, Stage
from epimotif.store.networks import load_network
from epimotif.store.user_file import NetworkFile, UserFile
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan


@dataclass(frozen=True)
class Task:
    """It names the files itself, since Snakemake's inputs cannot hold a path with braces."""

    seed: int
    name: str
    first: int  # the replicate that the first of `files` becomes
    files: tuple[NetworkFile, ...]
    node_list: UserFile | None
    settings: Mapping[str, Any]
    mean_weight: float | None

    @property
    def options(self) -> dict[str, Any]:
        """Those of `read_network`."""
        if self.node_list is None:
            return dict(self.settings)
        return {**self.settings, "node_list": self.node_list.path}


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    for name, entry in plan.study.networks.items():
        if entry.kind != "file":
            continue
        for batch in plan.batches(name):
            task = Task(
                seed=plan.study.seed,
                name=name,
                first=batch.start,
                files=entry.files[batch.start : batch.stop],
                node_list=entry.node_list,
                settings=entry.settings,
                mean_weight=entry.mean_weight,
            )
            cost = costs.of_networks(entry, batch)
            yield NewJob(task, (name, batch), cost=cost, settings=entry.settings)


def run(task: Task, _inputs: Inputs) -> NetworkBatch:
    settings = {"path": task.files[0].file.path, **task.options}
    spec = {"name": task.name, "kind": "file", "from": None, "settings": settings}
    return NetworkBatch(_networks(task), task.first, spec, task.seed)


def _networks(task: Task) -> Iterator[Network]:
    with under(f"networks.{task.name}"):
        for source in task.files:
            if source.replicate is None:
                network = read_network(source.file.path, **task.options)
            else:
                network = load_network(source.file.path, source.replicate)
            yield network if task.mean_weight is None else _rescaled(network, task.mean_weight)
        for file in set(files_in(task, UserFile)):
            file.check_unchanged()


def _rescaled(network: Network, mean_weight: float) -> Network:
    if network.weights is None or not network.weights.any():
        raise InputError("needs weighted: true, and a weight above 0", "mean_weight")
    mean = network.weights.mean()
    factor = mean_weight / mean
    note = f"scaled the weights from a mean of {mean:.4g} to {mean_weight:g}"
    return replace(
        network,
        weights=network.weights * factor,
        info={**network.info, "weight_factor": factor},
        notes=(*network.notes, note),
    )


STAGE = Stage("read", jobs, run, results="networks", kind="networks")
