"""Wall time of whole studies on two cores, from an empty folder, once the kernels are compiled."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

SWEEP = """
networks:
  random: {kind: poisson, nodes: 1000, mean_degree: 5, replicates: 5}
  clustered: {kind: big_v, from: random, clustering: [0.1, 0.2, 0.3, 0.4, 0.5]}
epidemics:
  base: {networks: [clustered], tau: [0.2, 0.4, 0.6, 0.9, 1.5], initial_infected: 10, runs: 100}
models: []
"""


def seconds_for(study: str) -> float:
    command = [sys.executable, "-m", "epimotif", "run", "--cores", "2", "--config", "study=s.yaml"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "s.yaml").write_text(study)
        started = time.perf_counter()
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - started


if __name__ == "__main__":
    best = min(seconds_for(SWEEP) for _ in range(2))
    print(f"a sweep of 5 clusterings by 5 rates on 1,000 nodes: {best:.0f} s (allowed: 60 s)")
