"""Each hot loop beside its peer: on one thread, with the same input, after warm-up."""

import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
sys.path.append(str(Path(__file__).parents[1] / "tests"))

import EoN
import igraph
import networkx as nx
import numpy as np
import oracles
import pandas as pd
from scipy.stats import binom

import epimotif as em
from epimotif.generators.hyperstub import wire_hyperstubs
from epimotif.io.text import write_csv

# The peer's name, then our function and the peer's. Each takes a seed.
Case = tuple[str, Callable[[int], object], Callable[[int], object]]


def sir() -> Case:
    network = em.poisson(10**5, 4, rng=1)
    graph, seeds = network.to_networkx(), list(range(50))
    return (
        "EoN fast_SIR",
        lambda seed: em.simulate(network, "sir", tau=2, initial_infected=50, rng=seed),
        lambda _: EoN.fast_SIR(graph, 2, 1, initial_infecteds=seeds),
    )


def sis() -> Case:
    network = em.regular(1998, 5, rng=1)
    graph, seeds = network.to_networkx(), list(range(20))
    return (
        "EoN fast_SIS",
        lambda seed: em.simulate(network, "sis", tau=1, initial_infected=20, t_max=10, rng=seed),
        lambda _: EoN.fast_SIS(graph, 1, 1, initial_infecteds=seeds, tmax=10),
    )


def hyperstub() -> Case:
    design = em.HyperstubDesign(subgraphs=[{"shape": "triangle", "count": {"poisson": 2}}])
    counts = design.sample(15_000, np.random.default_rng(1))
    counts[0, 0] += -counts.sum() % 3
    sequence = [(0, count) for count in counts[0].tolist()]
    return (
        "networkx random_clustered_graph",
        lambda seed: wire_hyperstubs(design, counts, seed),
        lambda seed: nx.random_clustered_graph(sequence, seed=seed),
    )


def census() -> Case:
    network = em.big_v(em.poisson(10**5, 5, rng=1), 0.3, rng=1)
    graph = igraph.Graph(network.n_nodes, network.edges.tolist())
    theirs = [count for count in graph.motifs_randesu(4) if not np.isnan(count)]
    assert sorted(em.census(network).values()) == sorted(theirs)
    return (
        "igraph motifs_randesu",
        # A new object each time, so that no count of triangles is remembered.
        lambda _: em.census(em.Network(network.indptr, network.indices)),
        lambda _: graph.motifs_randesu(4),
    )


def big_v() -> Case:
    network = em.regular(10**4, 5, rng=1)
    graph = network.to_networkx()
    return (
        "plain Python (tests/oracles.py)",
        lambda seed: em.big_v(
            em.Network(network.indptr, network.indices), 0.4, accept="strict", rng=seed
        ),
        lambda seed: oracles.big_v(graph, 0.4, seed),
    )


def effective_degree() -> Case:
    pmf, start = em.distribution({"poisson": 4}).pmf(), 0.005
    s, i = np.indices((len(pmf), len(pmf)))
    stars = (1 - start) * np.pad(pmf, (0, len(pmf)))[s + i] * binom.pmf(i, s + i, start)

    def ours(_: int) -> pd.DataFrame:
        return em.solve("effective_degree", {"poisson": 4}, tau=2, initial_fraction=start, t_max=15)

    def theirs(_: int) -> tuple[np.ndarray, ...]:
        return EoN.SIR_effective_degree(stars.copy(), start, 0, 2, 1, tmax=15, tcount=201)

    assert np.abs(ours(0)["I"] - theirs(0)[2]).max() < 1e-5
    return "EoN SIR_effective_degree", ours, theirs


def seconds(function: Callable[[int], object]) -> float:
    """The best of at least three calls and three seconds, after one call to warm up."""
    function(0)
    times: list[float] = []
    while len(times) < 3 or sum(times) < 3:
        started = time.perf_counter()
        function(len(times) + 1)
        times.append(time.perf_counter() - started)
    return min(times)


def main() -> None:
    rows = []
    for case in (sir, sis, hyperstub, census, big_v, effective_degree):
        if sys.argv[1:] and case.__name__ not in sys.argv[1:]:
            continue
        peer, *functions = case()
        ours, theirs = map(seconds, functions)
        rows.append((case.__name__, peer, ours, theirs, theirs / ours))
        print(f"{case.__name__:<17}{ours:9.5f} s {theirs / ours:6.0f}x  {peer} ({theirs:.3f} s)")
    columns = ["case", "peer", "ours_seconds", "peer_seconds", "ratio"]
    write_csv(pd.DataFrame(rows, columns=columns), "results/benchmarks.csv")


if __name__ == "__main__":
    main()
