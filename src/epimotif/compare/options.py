"""The scenarios of an epidemic as options to choose from, ranked as far as their runs allow."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import pandas as pd

from epimotif.base.intervals import half_width
from epimotif.compare.estimate import Estimate
from epimotif.compare.findings import LEVEL, Interval
from epimotif.compare.results import Results
from epimotif.study.roles import Case


@dataclass(frozen=True, eq=False)
class Option:
    """`time_away` is for each node. `far` is how far off a run too rare to be seen may lie."""

    name: str
    time_away: float
    fall: Estimate
    far: float
    runs: int

    @property
    def averted(self) -> Interval:
        return self._interval(self.fall, self.far)

    def _interval(self, fall: Estimate, far: float) -> Interval:
        return Interval(
            fall.value, float(half_width(fall.error, fall.units, far, self.runs, LEVEL))
        )

    def lead_over(self, other: "Option") -> Interval:
        """On the same runs, which tells more than whether their intervals overlap."""
        gap = self.fall - other.fall
        return self._interval(gap, max(self.far, other.far) * gap.values.any())

    def beats(self, other: "Option") -> bool:
        lead = self.lead_over(other)
        return lead.excludes_zero and lead.value > 0


def rates(results: Results, case: Case) -> list[float]:
    return sorted(results.disease(case.epidemic).tau)


def of(results: Results, case: Case, tau: float) -> list[Option]:
    """From most to least averted."""
    nodes = results.mean(case.network, "nodes").value
    found = [
        Option(
            x["scenario"],
            x["time_away"] / nodes,
            results.averted(*case, x["scenario"], tau),
            x["far"],
            x["runs"],
        )
        for x in results.compared(*case, "scenarios").to_dict("records")
        if x["tau"] == tau
    ]
    return sorted(found, key=lambda option: -option.fall.value)


def differences(results: Results, cases: Iterable[Case]) -> pd.DataFrame:
    """How much more each scenario averts than each that averts less, with its interval."""
    rows = []
    for case in cases:
        nodes, scenarios = (
            results.mean(case.network, "nodes").value,
            results.scenarios(case.epidemic),
        )
        for tau in rates(results, case):
            for better, worse in combinations(of(results, case, tau), 2):
                lead, error = better.lead_over(worse), (better.fall - worse.fall).error
                interval = lead.value, error, lead.value - lead.half, lead.value + lead.half
                paired = scenarios[better.name].starts_like(scenarios[worse.name])
                rows.append(
                    (*case, tau, better.name, worse.name, *interval, lead.value * nodes, paired)
                )
    columns = "network epidemic tau scenario other difference difference_se low high people paired"
    return pd.DataFrame(rows, columns=columns.split())


class Reversal(NamedTuple):
    """`first` beats `second` at the rate `before`, and loses to it at the higher rate `after`."""

    first: str
    second: str
    before: float
    after: float


def reversals(results: Results, case: Case) -> Iterator[Reversal]:
    """Where the order of two scenarios changes, beyond what chance explains."""
    last_win: dict[tuple[str, str], float] = {}
    for tau in rates(results, case):
        for better, worse in combinations(of(results, case, tau), 2):
            if better.beats(worse):
                if (before := last_win.pop((worse.name, better.name), None)) is not None:
                    yield Reversal(worse.name, better.name, before, tau)
                last_win[better.name, worse.name] = tau


def tiers(options: list[Option]) -> list[list[Option]]:
    """Every option of a tier beats every one of the tiers after it."""
    found: list[list[Option]] = []
    for place, option in enumerate(options):
        if all(x.beats(y) for x in options[:place] for y in options[place:]):
            found.append([])
        found[-1].append(option)
    return found
