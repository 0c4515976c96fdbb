"""Rough costs of jobs, for dividing work into batches and for asking a scheduler for resources.

The constants were measured on one core of a server; requests leave a wide margin over them.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from epimotif.base.validation import Probability, parse
from epimotif.simulators.choice import EVENT_DRIVEN, kernel_for
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.limits import work_of_a_run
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

    @classmethod
    def in_turn(cls, costs: Sequence["Cost"]) -> "Cost":
        """Of several jobs, done one after another."""
        seconds = sum(cost.seconds for cost in costs)
        return cls(seconds, max(x.bytes for x in costs), max(x.threads for x in costs))

    def mem_mb(self, attempt: int) -> int:
        return math.ceil((BASE_MEGABYTES + self.bytes / 1e6) * 2 ** (attempt - 1))

    def runtime(self, attempt: int) -> int:
        """In minutes. The first five are for starting up and compiling."""
        return math.ceil((5 + 5 * self.seconds / 60) * 2 ** (attempt - 1))


def _hubs(entry: NetworkEntry) -> float:
    """How many times as many paths of two edges there are as in the papers' networks."""
    return max(entry.neighbour_degree / 8, 1)


def generating(entry: NetworkEntry) -> float:
    """Seconds for one replicate. Big-V slows about tenfold for each third of clustering."""
    per_edge = min(1.5e-6 * _hubs(entry), 3e-6) if entry.kind in _SWAPPING else 0.5e-6
    if entry.kind in ("big_v", "reclustered"):
        level = entry.settings.get("clustering", 0.6)
        per_edge += 0.3e-6 * 10 ** (3 * min(parse(Probability, level), 0.6)) * _hubs(entry)
    if entry.kind in ("with_motifs", "lookalike"):
        per_edge += 2e-5 * min(_hubs(entry), 2)
    return 0.003 + per_edge * entry.edges


def measuring(entry: NetworkEntry, measures: Mapping[str, Any]) -> float:
    """Seconds for one replicate."""
    per_edge = 0.3e-6 * (1 + len(measures)) + 2e-8 * (entry.edges / entry.nodes + _hubs(entry))
    for name, options in measures.items():
        if name == "betweenness" or (name == "paths" and options.get("sources", 1) is None):
            per_edge += 1e-8 * entry.nodes
        per_edge += 3e-8 * float(options.get("repeats", 1))
    return 0.005 + per_edge * entry.edges


def simulating(entry: NetworkEntry, epidemic: Epidemic) -> float:
    """Seconds for one run at every tau."""
    # Until it is calibrated, τ is taken to be what R0 would give among equal nodes.
    taus = epidemic.tau or [
        r0 * epidemic.gamma * entry.nodes / (entry.edges + 1) for r0 in epidemic.r0
    ]
    events = sum(work_of_a_run(epidemic, tau, entry.nodes, 2 * entry.edges) for tau in taus)
    detailed = bool(epidemic.refinements or epidemic.events or entry.settings.get("weighted"))
    if kernel_for(epidemic, timed=entry.is_timed, weighted=False) == EVENT_DRIVEN:
        return events * (2e-7 if epidemic.kind.is_recurrent else 1e-8) + 5e-7 * entry.nodes
    if epidemic.kind.is_recurrent:
        return events * (1e-7 if detailed else 3e-9)
    return 2e-6 * len(taus) + events * (3e-8 if detailed else 1.2e-8)


def solving(entry: NetworkEntry, models: int, epidemic: Epidemic) -> float:
    """Seconds for every model at every tau. Some have an equation for each pair of degrees."""
    return min(0.05 * _hubs(entry) ** 2, 10) * models * epidemic.rate_count


def loading(entry: NetworkEntry) -> float:
    """Seconds to read one stored replicate."""
    return 2e-7 * entry.edges


def holding(entry: NetworkEntry, stored: int = 0) -> float:
    """Bytes to work on one network while keeping `stored` compressed ones."""
    return 250 * (entry.edges + entry.nodes) + 8 * entry.edges * stored


def run_bytes(epidemic: Epidemic) -> float:
    """Bytes for the results of one run at every tau."""
    return epidemic.rate_count * (150 + 30 * epidemic.points * epidemic.curves)


def results(entry: NetworkEntry, epidemic: Epidemic, runs: int, risks: int) -> float:
    """Bytes for so many runs, with their events, and for so many networks' risks."""
    infections = entry.nodes * (
        epidemic.t_max * epidemic.gamma if epidemic.kind.is_recurrent else 1
    )
    by_node = 150 * infections * runs * epidemic.events + 8 * entry.nodes * risks
    return run_bytes(epidemic) * runs + by_node * epidemic.rate_count


def batches(count: int, seconds_each: float, job_seconds: float, size: int | None) -> list[range]:
    """Consecutive ranges: of `size` if given, or else equal ones that each take `job_seconds`."""
    if size is None:
        jobs = min(math.ceil(count * seconds_each / job_seconds), MOST_BATCHES)
        size = math.ceil(count / jobs)
    return [range(first, min(first + size, count)) for first in range(0, count, size)]
