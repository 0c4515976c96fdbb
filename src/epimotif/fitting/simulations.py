"""The table of simulated outbreaks that a fit chooses from. It does not depend on the data.

Runs are made in blocks that share their τ and their periods, so the ordinary simulators serve.
The blocks' values are spread evenly over the ranges, however few of them are taken.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from epimotif.base.errors import InputError
from epimotif.fitting.rates import Rates, ranges_on, rates_on
from epimotif.fitting.settings import PERIODS, FitSettings, Range
from epimotif.simulators.running import run_epidemic
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.structure.network import Network

BLOCK = 50
MOST_DAYS = 3000  # for which a run is followed
_FIRST_DAYS = 30  # times the mean course of a case; enough for nearly all runs
# A block is this far on from the last, round each range. Being irrational, they never repeat.
_STRIDES = {
    "rate": (math.sqrt(5) - 1) / 2,
    "latent_period": math.sqrt(2),
    "infectious_period": math.sqrt(3),
    "start": math.sqrt(7),
}
Columns = dict[str, np.ndarray]


@dataclass(frozen=True)
class Simulations:
    """`runs` has a row for each run with a report: the unknowns, its `cases`, and its `days`.

    Those are the days from its first report to its last. `reports` has their counts, for one run
    after another.
    """

    nodes: int
    ranges: Mapping[str, Range]
    rates: Rates
    runs: Columns
    reports: np.ndarray

    def __len__(self) -> int:
        return len(self.runs["days"])

    def running_totals(self, days: np.ndarray, rows: Any = slice(None)) -> np.ndarray:
        """The reports of these runs in so many `days`, which may have a row for each of them."""
        lengths = self.runs["days"]
        firsts = (np.cumsum(lengths) - lengths)[rows, None]
        so_far = np.append(0, np.cumsum(self.reports, dtype=np.int64))
        return so_far[firsts + np.clip(days, 0, lengths[rows, None])] - so_far[firsts]

    def as_tables(self) -> dict[str, dict[str, Any]]:
        lows, highs = np.transpose(list(self.ranges.values()))
        rates = self.rates
        return {
            "runs": self.runs,
            "reports": {"reports": self.reports},
            "ranges": {"unknown": list(self.ranges), "low": lows, "high": highs},
            "rates": {"mean": rates.means, "r0": rates.r0},
            "exposures": {"exposure": rates.exposures},
            "network": {"nodes": [self.nodes]},
        }

    @classmethod
    def from_tables(cls, batches: list[dict[str, Columns]]) -> Self:
        """All batches have the same ranges and rates."""
        first = batches[0]
        ends = zip(first["ranges"]["low"].tolist(), first["ranges"]["high"].tolist(), strict=True)
        return cls(
            nodes=int(first["network"]["nodes"][0]),
            ranges=dict(zip(first["ranges"]["unknown"], map(Range._make, ends), strict=True)),
            rates=Rates(
                first["rates"]["mean"], first["exposures"]["exposure"], first["rates"]["r0"]
            ),
            runs=_joined([batch["runs"] for batch in batches]),
            reports=np.concatenate([batch["reports"]["reports"] for batch in batches]),
        )


def _joined(parts: list[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def count_blocks(settings: FitSettings) -> int:
    return math.ceil(settings.runs / BLOCK)


def _daily_onsets(
    network: Network, epidemic: Epidemic, tau: float, hour: float, seed: list[int]
) -> tuple[np.ndarray, np.ndarray]:
    """For each run of a block, its onsets on each day and its cases in all.

    Runs start at the share `hour` of their first day.
    """
    course = sum(period.mean for period in epidemic.periods.values())
    days = min(math.ceil(_FIRST_DAYS * course), MOST_DAYS)
    while True:
        grid = {"t_min": -hour, "t_max": days - hour, "points": days + 1}
        runs = run_epidemic(
            network,
            epidemic.model_copy(update=grid),
            tau,
            range(BLOCK),
            np.random.default_rng(seed),
        )
        cases = np.rint(runs.final_size * runs.nodes).astype(np.int32)
        so_far = runs.running_totals()["onsets"]
        if days == MOST_DAYS or np.array_equal(so_far[:, -1], cases):
            return np.diff(so_far[:, 1:], prepend=0), cases
        days = min(4 * days, MOST_DAYS)  # the same runs, followed for longer


def _from_first_to_last(reports: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows without their zeros at either end, one after another; and their lengths."""
    so_far = np.cumsum(reports, axis=1)
    within = (so_far > 0) & (so_far - reports < so_far[:, -1:])
    return reports[within].astype(np.int32), within.sum(axis=1, dtype=np.int32)


class Simulator:
    """Makes blocks of the table. The network that it is given settles the ranges, and τ from R0."""

    def __init__(self, network: Network, settings: FitSettings, seed: list[int]) -> None:
        self._settings, self._seed, self._nodes = settings, seed, network.n_nodes
        self._ranges = ranges_on(network, settings)
        self._rates = rates_on(network, settings, self._ranges)
        starts = np.random.default_rng(seed).random(len(_STRIDES))
        self._first_shares = dict(zip(_STRIDES, starts, strict=True))

    def _share(self, name: str, block: int) -> float:
        return (self._first_shares[name] + block * _STRIDES[name]) % 1

    def _values(self, block: int) -> dict[str, float]:
        """Of the unknowns that a block shares."""
        values = {}
        for name, ends in self._ranges.items():
            if name != "reporting":
                share = self._share(name if name in PERIODS else "rate", block)
                values[name] = ends.low + ends.width * share
        return values

    def _started(self, network: Network, epidemic: Epidemic, block: int) -> tuple[Epidemic, float]:
        """With the time of day at which it starts. On timed contacts, days are the recording's."""
        share, timeline = self._share("start", block), network.timeline
        if timeline is None:
            return epidemic, share
        start = epidemic.start_time
        if start is None:
            start = share * timeline.length if timeline.repeats else 0.0
        return epidemic.model_copy(update={"start_time": start}), start % 1

    def _block(self, network: Network, block: int) -> tuple[Columns, np.ndarray]:
        if network.n_nodes != self._nodes:
            sizes = f"{self._nodes:,} and {network.n_nodes:,} nodes"
            raise InputError(f"its replicates have {sizes}, and a fit needs one population")
        values = self._values(block)
        epidemic = self._settings.with_means({x: values[x] for x in PERIODS if x in values})
        if "tau" in values:
            tau = values["tau"]
        else:
            tau = float(self._rates.tau_of(np.array(values["r0"]), epidemic.time_infectious.mean))
        epidemic, hour = self._started(network, epidemic, block)
        onsets, cases = _daily_onsets(network, epidemic, tau, hour, [*self._seed, block, 1])

        rng = np.random.default_rng([*self._seed, block, 2])
        columns = {name: np.full(BLOCK, value) for name, value in values.items()}
        reporting = np.full(BLOCK, self._settings.reporting)
        if "reporting" in self._ranges:
            columns["reporting"] = reporting = rng.uniform(*self._ranges["reporting"], BLOCK)
        reports, days = _from_first_to_last(rng.binomial(onsets, reporting[:, None]))
        columns |= {"cases": cases, "days": days}
        return {name: column[days > 0] for name, column in columns.items()}, reports

    def table(self, blocks: Iterable[tuple[Network, int]]) -> Simulations:
        """Each block is given by its number, with the network to run it on."""
        runs, reports = zip(*(self._block(*block) for block in blocks), strict=True)
        return Simulations(
            self._nodes, self._ranges, self._rates, _joined(list(runs)), np.concatenate(reports)
        )
