"""Rough costs of jobs, for dividing work into batches and for asking a scheduler for resources.

These are the estimates that several stages share. The constants were measured on one core of a
server; requests leave a wide margin over them.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from epimotif.base.validation import Probability, parse

if TYPE_CHECKING:
    from epimotif.simulators.settings.epidemic import Epidemic
    from epimotif.study.spec import NetworkEntry

MOST_BATCHES = 50  # for one stage of one network, unless batch_size asks for more
# On a cluster, two Snakemake processes of up to 300 MB stand above a job that may compile.
BASE_MEGABYTES = 1200

# Generators that go over every edge many times
_SWAPPING = (
    "regular",
    "degree_sequence",
    "unclustered",
    "reclustered",
    "iterative",
    "motif_decomposition",
)


@dataclass(frozen=True)
class Cost:
    seconds: float = 0
    bytes: float = 0
    threads: int = 1

    def mem_mb(self, attempt: int) -> int:
        return math.ceil((BASE_MEGABYTES + self.bytes / 1e6) * 2 ** (attempt - 1))

    def runtime(self, attempt: int) -> int:
        """In minutes. The first five are for starting up and compiling."""
        return math.ceil((5 + 5 * self.seconds / 60) * 2 ** (attempt - 1))


def hubs(entry: "NetworkEntry") -> float:
    """How many times as many paths of two edges there are as in the papers' networks."""
    return max(entry.neighbour_degree / 8, 1)


def generating(entry: "NetworkEntry") -> float:
    """Seconds for one replicate. Big-V slows about tenfold for each third of clustering."""
    per_edge = min(1.5e-6 * hubs(entry), 3e-6) if entry.kind in _SWAPPING else 0.5e-6
    if entry.kind in ("big_v", "reclustered"):
        level = parse(Probability, entry.settings.get("clustering", 0.6))
        per_edge += 0.3e-6 * 10 ** (3 * min(level, 0.6)) * hubs(entry)
    if entry.kind in ("with_motifs", "lookalike"):
        per_edge += 2e-5 * min(hubs(entry), 2)
    return 0.003 + per_edge * entry.edges


def measuring(entry: "NetworkEntry", measures: Mapping[str, Any]) -> float:
    """Seconds for one replicate."""
    per_edge = 0.3e-6 * (1 + len(measures)) + 2e-8 * (entry.edges / entry.nodes + hubs(entry))
    for name, options in measures.items():
        if name == "betweenness" or (name == "paths" and options.get("sources", 1) is None):
            per_edge += 1e-8 * entry.nodes
        per_edge += 3e-8 * float(options.get("repeats", 1))
    return 0.005 + per_edge * entry.edges


def loading(entry: "NetworkEntry") -> float:
    """Seconds to read one stored replicate."""
    return 2e-7 * entry.edges


def holding(entry: "NetworkEntry", stored: int = 0) -> float:
    """Bytes to work on one network while keeping so many in their `stored` form."""
    return 250 * (entry.edges + entry.nodes) + 8 * entry.edges * stored


def run_bytes(epidemic: "Epidemic") -> float:
    """Bytes for the results of one run at every tau."""
    return epidemic.rate_count * (150 + 30 * epidemic.points * epidemic.curves)


def batches(count: int, seconds_each: float, job_seconds: float, size: int | None) -> list[range]:
    """Consecutive ranges: of `size` if given, or else equal ones that each take `job_seconds`."""
    if size is None:
        jobs = min(math.ceil(count * seconds_each / job_seconds), MOST_BATCHES)
        size = math.ceil(count / jobs)
    return [range(first, min(first + size, count)) for first in range(0, count, size)]


def of_networks(entry: "NetworkEntry", batch: range) -> Cost:
    """Of making a batch of replicates."""
    return Cost(generating(entry) * len(batch), holding(entry, len(batch)))
