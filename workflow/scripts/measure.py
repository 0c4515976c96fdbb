"""Measure batches of networks."""

from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from epimotif.jobs.runner import running
from epimotif.jobs.streams import stream
from epimotif.jobs.tasks import MeasureTask
from epimotif.measures import summary
from epimotif.measures.tables import MEASURES, Columns, tally
from epimotif.store.hdf5 import located, stack, to_json, write_tables
from epimotif.store.networks import load_networks
from epimotif.structure.network import Network

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def measured(task: MeasureTask, replicate: int, network: Network) -> dict[str, Columns]:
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


with running(snakemake) as work:
    for task, output in work.each(snakemake.output):
        files, parts = located(snakemake.input.networks, task.networks), defaultdict(list)
        for replicate, network in load_networks(files, task.replicates):
            for name, table in measured(task, replicate, network).items():
                parts[name].append({"replicate": replicate, **table})
        tables = {name: stack(rows) for name, rows in parts.items()}
        write_tables(output, "measures", tables, task, task.seed)
