"""Generate or rewire batches of networks."""

from collections.abc import Iterator
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from epimotif.base.errors import InputError, under
from epimotif.generators import KINDS
from epimotif.jobs.runner import running
from epimotif.jobs.streams import stream
from epimotif.jobs.tasks import NetworkTask
from epimotif.store.hdf5 import located
from epimotif.store.networks import load_network, save_networks
from epimotif.store.user_code import UserFunction
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def source(task: NetworkTask, replicate: int) -> Network:
    """The network to rewire. In a bundle, it may be an earlier output."""
    wanted = replicate % task.source_replicates
    batch = task.sources[max(first for first in task.sources if first <= wanted)]
    (file,) = located([*snakemake.input.networks, *snakemake.output], [batch])
    return load_network(file, wanted)


def own_network(function: UserFunction, /, *arguments: Network, **settings: Any) -> Network:
    """From a user's generator."""
    with function.running(*["network"] * len(arguments), **settings) as generator:
        made = generator(*arguments, **settings)
    if hasattr(made, "is_multigraph"):
        weighted = any("weight" in data for *_, data in made.edges(data=True))
        keep = weighted and "repeat_every" not in made.graph
        made = Network.from_networkx(made, "weight" if keep else ...)
    if not isinstance(made, Network) or not made.n_nodes:
        what = "one with no nodes" if isinstance(made, Network) else type(made).__name__
        raise InputError(f"{function} should return a Network or a networkx graph, not {what}")
    return made


def networks(task: NetworkTask) -> Iterator[Network]:
    if task.function:
        generator = partial(own_network, task.function)
    else:
        generator = getattr(import_module(KINDS[task.kind]), task.kind)
    for replicate in task.replicates:
        arguments = [] if task.source is None else [source(task, replicate)]
        rng = stream(task.seed, "network", task.name, replicate)
        yield generator(*arguments, rng=rng, **task.settings)


with running(snakemake) as work:
    for task, output in work.each(snakemake.output):
        spec = {
            "name": task.name,
            "kind": task.kind,
            "from": task.source,
            "settings": task.settings,
        }
        first = task.replicates.start
        with under(f"networks.{task.name}"):
            save_networks(output, networks(task), first=first, spec=spec, seed=task.seed)
