"""The simulators beside plain compiled ones, beside EoN, and beside each other."""

import random
import sys
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import EoN
import numpy as np
import pandas as pd
from baselines import heap_sir, list_sis, timeline_sir
from timing import school, seconds, with_hubs

import epimotif as em
from epimotif.io.text import write_csv


class Case(NamedTuple):
    """The two functions each take a seed."""

    name: str
    peer: str
    ours: Callable[[int], object]
    theirs: Callable[[int], object]


def simulating(network: em.Network, process: str, **settings: Any) -> Callable[[int], object]:
    return lambda seed: em.simulate(network, process, rng=seed, **settings)


def sir() -> Iterator[Case]:
    for name, network in (("Poisson", em.poisson(10**5, 4, rng=1)), ("hubs", with_hubs(10**5))):
        yield Case(
            f"SIR, {name}",
            "compiled heap",
            simulating(network, "sir", tau=2, initial_infected=50),
            lambda seed, x=network: heap_sir(x.indptr, x.indices, 2.0, 1.0, 50, seed),
        )


def _sis(name: str, network: em.Network, tau: float, start: float, t_max: float) -> Case:
    """Ten runs, so that what is done once for a call does not decide."""
    cases, highest = round(start * network.n_nodes), network.degrees.max()
    arguments = network.indptr, network.indices, highest, tau, 1.0, cases, t_max
    ours = simulating(network, "sis", tau=tau, initial_infected=cases, t_max=t_max, runs=10)
    return Case(
        f"SIS, {name}",
        "compiled list",
        ours,
        lambda seed: [list_sis(*arguments, 10 * seed + i) for i in range(10)],
    )


def sis() -> Iterator[Case]:
    regular, poisson = em.regular(200_000, 5, rng=1), em.poisson(200_000, 5, rng=1)
    for level, t_max in ((0.001, 50.0), (0.01, 10.0), (0.05, 5.0), (0.2, 2.0), (0.8, 1.0)):
        tau = (4 * level + 5 * (1 - level)) / (20 * (1 - level))  # by the pair approximation
        yield _sis(f"regular, {level:.1%}", regular, tau, level, t_max)
    yield _sis("Poisson, 0.1%", poisson, 0.2, 0.001, 50.0)
    yield _sis("hubs", with_hubs(10**5), 0.05, 0.01, 5.0)


def seir() -> Iterator[Case]:
    plain = em.poisson(10**5, 4, rng=1)
    weights = np.random.default_rng(1).gamma(2, 0.5, plain.n_edges)
    weighted = em.Network.from_edges(plain.edges, plain.n_nodes, weights=weights)
    periods = {
        "latent_period": {"gamma": {"mean": 0.6, "shape": 4}},
        "infectious_period": {"gamma": {"mean": 1, "shape": 4}},
    }
    ours = simulating(weighted, "seir", tau=2, initial_infected=50, **periods)
    graph, seeds = weighted.to_networkx(), list(range(50))

    def course(node: int, neighbours: list[int]) -> tuple[dict[int, float], float]:
        latent, infectious = random.gammavariate(4, 0.15), random.gammavariate(4, 0.25)
        delays = {x: latent + random.expovariate(2 * graph[node][x]["weight"]) for x in neighbours}
        return delays, latent + infectious

    yield Case(
        "weighted SEIR", "our SIR", ours, simulating(plain, "sir", tau=2, initial_infected=50)
    )
    differing = {
        "infectiousness": {"gamma": {"mean": 1, "shape": 0.3}},
        "case_types": {"silent": {"probability": 0.35, "infectiousness": 0.5}},
    }
    # At these rates both infect as many, so that the work is the same.
    uneven = simulating(plain, "seir", tau=2, initial_infected=50, **periods, **differing)
    alike = simulating(plain, "seir", tau=0.55, initial_infected=50, **periods)
    assert abs(uneven(1).final_size[0] - alike(1).final_size[0]) < 0.05
    yield Case("SEIR, cases that differ", "cases alike", uneven, alike)
    yield Case(
        "weighted SEIR",
        "EoN fast_nonMarkov_SIR",
        ours,
        lambda _: EoN.fast_nonMarkov_SIR(
            graph, trans_and_rec_time_fxn=course, initial_infecteds=seeds
        ),
    )


def timed() -> Iterator[Case]:
    rows = school(200_000)
    days = {"start": rows.t / 86_400, "end": (rows.t + 20) / 86_400}
    network = em.Network.from_contacts({"source": rows.i, "target": rows.j, **days})
    times, tau = network.timeline, em.tau_for_r0(network, 2)
    durations = times.ends - times.starts
    exposures = pd.Series(durations).groupby(times.edges).cumsum().to_numpy()
    graph = network.indptr, network.indices, network.slot_edges
    arguments = *graph, times.bounds, times.ends, durations, exposures, times.length, tau, 2000
    ours = simulating(network, "sir", tau=tau, runs=2000, curves=False)
    assert abs(timeline_sir(*arguments, 1) - ours(1).final_size.mean()) < 0.04
    yield Case("timed SIR", "compiled timelines", ours, lambda x: timeline_sir(*arguments, x))
    slow = simulating(network, "sir", tau=tau / 1e6, gamma=1e-6, runs=2000, curves=False)
    yield Case("timed SIR, 10^6 cycles", "a few cycles", slow, ours)


def interventions() -> Iterator[Case]:
    """The plain runs are as many as make equally many infections."""
    network, runs = em.poisson(10**5, 6, rng=1), 20
    settings = {
        "latent_period": {"gamma": {"mean": 2, "shape": 4}},
        "infectious_period": {"gamma": {"mean": 4, "shape": 4}},
        "initial_infected": 100,
    }
    settings["tau"] = em.tau_for_r0(network, 3.5, infectious_period=settings["infectious_period"])
    control = {
        "isolate": {"probability": 0.7, "delay": 2},
        "trace": {"probability": 0.6, "delay": 0.5, "quarantine": 14},
    }
    ours, plain = (simulating(network, "seir", runs=runs, **settings, **x) for x in (control, {}))
    fewer = round(runs * ours(0).final_size.mean() / plain(0).final_size.mean())
    yield Case(
        "traced SEIR", "plain SEIR", ours, simulating(network, "seir", runs=fewer, **settings)
    )


def threads() -> Iterator[Case]:
    network, settings = em.poisson(10**5, 4, rng=1), {"tau": 2, "initial_infected": 50, "runs": 100}
    one, two = (simulating(network, "sir", threads=count, **settings) for count in (1, 2))
    yield Case("SIR, two threads", "one thread", two, one)


def eon() -> Iterator[Case]:
    large, small = em.poisson(10**5, 4, rng=1), em.regular(1998, 5, rng=1)
    large_graph, small_graph = large.to_networkx(), small.to_networkx()
    yield Case(
        "SIR, Poisson",
        "EoN fast_SIR",
        simulating(large, "sir", tau=2, initial_infected=50),
        lambda _: EoN.fast_SIR(large_graph, 2, 1, initial_infecteds=list(range(50))),
    )
    yield Case(
        "SIS, 1,998 nodes",
        "EoN fast_SIS",
        simulating(small, "sis", tau=1, initial_infected=20, t_max=10),
        lambda _: EoN.fast_SIS(small_graph, 1, 1, initial_infecteds=list(range(20)), tmax=10),
    )


def main() -> None:
    rows = []
    for group in (sir, sis, seir, timed, interventions, threads, eon):
        for case in group() if group.__name__ in (sys.argv[1:] or [group.__name__]) else ():
            ours, theirs = seconds(case.ours, case.theirs)
            rows.append((case.name, case.peer, ours, theirs, theirs / ours))
            print(f"{case.name:<22}{ours:9.5f} s {theirs / ours:7.2f}x  {case.peer}")
    columns = ["case", "peer", "ours_seconds", "peer_seconds", "ratio"]
    write_csv(pd.DataFrame(rows, columns=columns), "results/simulators.csv")


if __name__ == "__main__":
    main()
