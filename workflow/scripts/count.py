"""Take the census by class of node, over all replicates of a network."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from epimotif.jobs.runner import running
from epimotif.jobs.tasks import CountTask
from epimotif.measures.pooled_counts import distance_counts, pooled_counts
from epimotif.store.hdf5 import located, write_tables
from epimotif.store.networks import load_networks
from epimotif.structure.classes import Groups
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def networks(task: CountTask) -> Iterator[Network]:
    files = located(snakemake.input.networks, task.networks)
    return (network for _, network in load_networks(files, task.replicates))


with running(snakemake) as work:
    for task, output in work.each(snakemake.output):
        if isinstance(task.classes, Groups):
            found = {"counts": pooled_counts(networks(task), task.classes)}
        else:
            nodes = next(networks(task)).n_nodes
            cases = sorted({start.index_count(nodes) for start in task.starts})
            found = {f"from_{n}": distance_counts(networks(task), n / nodes) for n in cases}
        tables = {name: counts.to_columns() for name, counts in found.items()}
        write_tables(output, "counts", tables, task, task.seed)
