"""What the benchmarks share."""

import resource
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

import epimotif as em


def seconds(*functions: Callable[[int], object]) -> list[float]:
    """The best time of each, over at least three calls and a second, after one to warm up.

    Each takes a seed. They take turns, so that a busy spell of the machine slows them alike.
    """
    times: list[list[float]] = [[] for _ in functions]
    for function in functions:
        function(0)
    while waiting := [i for i, own in enumerate(times) if len(own) < 3 or sum(own) < 1]:
        for i in waiting:
            started = time.perf_counter()
            functions[i](len(times[i]) + 1)
            times[i].append(time.perf_counter() - started)
    return list(map(min, times))


@cache
def with_hubs(nodes: int) -> em.Network:
    """Mean degree about 5, with degrees from 2 that fall off as k^-2.5, up to nodes / 10."""
    rng = np.random.default_rng(1)
    quantiles = (rng.permutation(nodes) + 0.5) / nodes
    degrees = np.minimum(np.maximum(1.8 * quantiles ** (-1 / 1.5), 2), nodes / 10).astype(int)
    stubs = rng.permutation(np.repeat(np.arange(nodes), degrees))
    return em.Network.from_edges(stubs[: len(stubs) // 2 * 2].reshape(-1, 2), nodes)


def afresh(network: em.Network) -> em.Network:
    """A new object, so that no count of triangles is remembered."""
    return replace(network)


def school(rows: int, nodes: int = 300) -> pd.DataFrame:
    """Contacts of 20 s in five school days: most within classes of 25, and some pairs far more."""
    rng = np.random.default_rng(1)
    source = rng.integers(nodes, size=rows)
    classmate = source // 25 * 25 + (source + np.ceil(24 * rng.random(rows) ** 2).astype(int)) % 25
    acquaintance = (source + 25 + (40 * rng.random(rows) ** 2).astype(int)) % nodes
    step = rng.integers(5, size=rows) * 4320 + rng.integers(1440, size=rows)
    target = np.where(rng.random(rows) < 0.8, classmate, acquaintance)
    return pd.DataFrame({"t": 20 * np.sort(step), "i": source, "j": target})


def peak_kilobytes() -> float:
    """The most memory that this process has held. macOS counts it in bytes."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1024 if sys.platform == "darwin" else peak
