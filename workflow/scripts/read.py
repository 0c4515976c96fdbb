"""Read a user's network."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from epimotif.base.errors import InputError, under
from epimotif.io.readers.read import read_network
from epimotif.jobs.job import files_in
from epimotif.jobs.runner import running
from epimotif.jobs.tasks import ReadTask
from epimotif.store.networks import load_network, save_networks
from epimotif.store.user_file import UserFile
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def rescaled(network: Network, mean_weight: float) -> Network:
    if network.weights is None or not network.weights.any():
        raise InputError("needs weighted: true, and a weight above 0", "mean_weight")
    mean = network.weights.mean()
    note = f"scaled the weights from a mean of {mean:.4g} to {mean_weight:g}"
    factor, notes = mean_weight / mean, (*network.notes, note)
    info = {**network.info, "weight_factor": factor}
    return replace(network, weights=network.weights * factor, info=info, notes=notes)


def networks(task: ReadTask) -> Iterator[Network]:
    # The task names the files, since snakemake.input cannot hold a path with braces in it.
    listed = {"node_list": task.node_list.path} if task.node_list else {}
    for source in task.files:
        if source.replicate is None:
            network = read_network(source.file.path, **listed, **task.settings)
        else:
            network = load_network(source.file.path, source.replicate)
        yield network if task.mean_weight is None else rescaled(network, task.mean_weight)
    for file in set(files_in(task, UserFile)):
        file.check_unchanged()


with running(snakemake) as work:
    ((task, output),) = work.each(snakemake.output)
    settings = {"path": task.files[0].file.path, **task.settings}
    settings |= {"node_list": task.node_list.path} if task.node_list else {}
    spec = {"name": task.name, "kind": "file", "from": None, "settings": settings}
    with under(f"networks.{task.name}"):
        save_networks(output, networks(task), first=task.first, spec=spec, seed=task.seed)
