"""Settle what an epidemic leaves to a network: τ from R0, and how long to watch.

This is done once, so that all the networks of a study share the answer.
"""

from typing import TYPE_CHECKING

import numpy as np

from epimotif.base.errors import under
from epimotif.jobs.runner import running
from epimotif.jobs.streams import stream
from epimotif.simulators.horizon import horizon
from epimotif.simulators.settings.transmission import resolved
from epimotif.store.hdf5 import located, write_tables
from epimotif.store.networks import load_network

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as work:
    for task, output in work.each(snakemake.output):
        network = load_network(located(snakemake.input.networks, [task.first])[0])
        with under(f"epidemics.{task.name} on {task.network}"):
            taus, t_max = resolved(network, task.epidemic).tau, task.epidemic.t_max
            if task.epidemic.r0:
                # τ names a random stream, so it must not hang on the last digits of a search.
                taus = tuple(float(f"{tau:.8g}") for tau in taus)
            if pilots := located(snakemake.input.networks, task.pilots):
                tried = [
                    x.model_copy(update={"tau": taus}) for x in (task.epidemic, *task.scenarios)
                ]
                rng = stream(task.seed, "pilot")
                t_max = max(
                    horizon(each, x, rng) for each in map(load_network, pilots) for x in tried
                )
        table = {"tau": np.array(taus), "t_max": np.full(len(taus), float(t_max))}
        write_tables(output, "calibration", {"calibration": table}, task, task.seed)
