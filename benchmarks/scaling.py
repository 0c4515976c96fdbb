"""Time and memory at 10^5 and 10^6 nodes, or 10^6 and 10^7 timed rows. Each has its process."""

import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from timing import afresh, peak_kilobytes, school

import epimotif as em
from epimotif.io.text import write_csv

TRIANGLES = [{"shape": "triangle", "count": {"poisson": 2}}]
GENERATING = {
    "poisson": lambda nodes: em.poisson(nodes, 5, rng=1),
    "regular": lambda nodes: em.regular(nodes, 5, rng=1),
    "hyperstub": lambda nodes: em.hyperstub(nodes, TRIANGLES, rng=1),
}
USING = {
    "big_v": lambda network: em.big_v(network, 0.3, rng=1),
    "unclustered": lambda network: em.unclustered(network, rng=1),
    "census": em.census,
    "percolation": lambda network: em.percolation(network, np.linspace(0, 1, 51), rng=1),
    "sir": lambda network: em.simulate(network, tau=2, initial_infected=50, rng=1),
}
_PAIR = {"source": [0], "target": [1], "start": [0], "end": [1]}


def measure(step: str, nodes: int) -> tuple[float, float]:
    """The best of three times after a warm-up, and the peak memory of the process in MB."""
    if step in USING:
        network = GENERATING["poisson"](nodes)
        network = USING["big_v"](network) if step in ("census", "sir") else network
    times = []
    for _ in range(4):
        started = time.perf_counter()
        if step in USING:
            USING[step](afresh(network))
        else:
            GENERATING[step](nodes)
        times.append(time.perf_counter() - started)
    return min(times[1:]), peak_kilobytes() / 1024


def read_and_simulate(path: Path) -> tuple[float, float]:
    em.simulate(em.Network.from_contacts(_PAIR), tau=1)  # loads the kernels
    started = time.perf_counter()
    network = em.read_network(path, timed=True)
    em.simulate(network, r0=2, initial_infected=10, runs=10, curves=False, rng=1)
    return time.perf_counter() - started, peak_kilobytes() / 1024


def write_school(rows: int, path: Path) -> None:
    school(rows, nodes=rows // 1000).to_csv(path, index=False)


def main() -> None:
    rows = []
    pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1)
    with pool, TemporaryDirectory() as folder:
        files = [Path(folder, f"{size}.csv") for size in (10**6, 10**7)]
        for step in sys.argv[1:] or [*GENERATING, *USING, "timed"]:
            if step == "timed":
                list(pool.map(write_school, [10**6, 10**7], files))
                (small, _), (large, memory) = pool.map(read_and_simulate, files)
            else:
                (small, _), (large, memory) = pool.map(measure, [step] * 2, [10**5, 10**6])
            name = "timed (1e6 and 1e7 rows)" if step == "timed" else step
            rows.append((name, small, large, large / small, memory))
            print(f"{step:<12}{small:8.4f} s {large:7.3f} s {large / small:5.1f}x {memory:5.0f} MB")
    columns = ["step", "seconds_1e5", "seconds_1e6", "ratio", "megabytes_1e6"]
    write_csv(pd.DataFrame(rows, columns=columns), "results/scaling.csv")


if __name__ == "__main__":
    main()
