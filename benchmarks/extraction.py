"""The time and memory of extracting a design from 100,000 nodes, and of its theory."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import epimotif as em

NODES = 100_000
FLU = {
    "latent_period": {"gamma": {"mean": 2, "shape": 4}},
    "infectious_period": {"gamma": {"mean": 4, "shape": 4}},
}
AT_A_RATE = ("reproduction_number", "growth_rate", "outbreak_probability", "final_size")


def network_of(kind: str, nodes: int) -> em.Network:
    if kind == "hubs":
        degrees = {"power_law": {"exponent": 2.5, "min": 2, "max": nodes // 10}}
        return em.configuration(nodes, degrees, rng=1)
    network = em.big_v(em.poisson(nodes, 5, rng=1), clustering=0.3, rng=1)
    if kind == "Big-V":
        return network
    weights = np.random.default_rng(1).lognormal(size=network.n_edges)
    return em.Network.from_edges(network.edges, nodes, weights=weights)


def seconds_of(network: em.Network) -> np.ndarray:
    """Of the design with its table, the six numbers, and a curve."""
    tau = em.tau_for_r0(network, 2, infectious_period=FLU["infectious_period"])
    times = [time.perf_counter()]
    design = em.extract_design(network)
    design.table()
    times.append(time.perf_counter())
    theory = em.Theory(design, **FLU)
    theory.threshold()
    for name in (*AT_A_RATE, "critical_coverage"):
        getattr(theory, name)(tau)
    del theory
    times.append(time.perf_counter())
    em.solve("renewal", design, process="seir", tau=tau, t_max=150, **FLU)
    times.append(time.perf_counter())
    return np.diff(times)


def report(kind: str) -> str:
    seconds_of(network_of(kind, 3000))  # which compiles
    design, numbers, curve = seconds_of(network_of(kind, NODES))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    return (
        f"{kind}: extracting {design:.1f} s (allowed: 5), six numbers {numbers:.1f} s and a curve "
        f"{curve:.1f} s (allowed: 10 each), {megabytes:.0f} MB"
    )


if __name__ == "__main__":
    for kind in ("Big-V", "weighted Big-V", "hubs"):
        with ProcessPoolExecutor(1) as process:  # so that each has its own peak of memory
            print(process.submit(report, kind).result())
