"""The scenarios of an epidemic as options to choose from, ranked as far as their runs allow."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, NamedTuple

import pandas as pd

from epimotif.base.intervals import half_width
from epimotif.compare.estimate import Estimate
from epimotif.compare.findings import LEVEL, Interval
from epimotif.compare.results import Results
from epimotif.simulators.unseen import course, weight_of_dying_out
from epimotif.study.roles import Case


@dataclass(frozen=True, eq=False)
class Option:
    """`time_away` is for each node. `far` is how far off a fall too rare to be seen may lie.

    `far_if_tied` is the same where no pair of runs has shown a difference to go by. `course` has
    the settings that steer the runs.
    """

    name: str
    time_away: float
    fall: Estimate
    far: float
    runs: int
    far_if_tied: float = 0.0
    course: dict[str, Any] = field(default_factory=dict)

    @property
    def averted(self) -> Interval:
        return self._interval(self.fall, self.far)

    def _interval(self, fall: Estimate, far: float) -> Interval:
        return Interval(
            fall.value, float(half_width(fall.error, fall.units, far, self.runs, LEVEL))
        )

    def far_from(self, other: "Option") -> float:
        """How far off an unseen difference between the two may lie."""
        far = max(self.far, other.far)
        if (self.fall - other.fall).values.any():
            return far
        if self.course and self.course == other.course:
            return 0.0
        return max(far, self.far_if_tied, other.far_if_tied)

    def lead_over(self, other: "Option") -> Interval:
        """On the same runs, which tells more than whether their intervals overlap."""
        return self._interval(self.fall - other.fall, self.far_from(other))

    def beats(self, other: "Option") -> bool:
        lead = self.lead_over(other)
        return lead.excludes_zero and lead.value > 0


def rates(results: Results, case: Case) -> list[float]:
    return sorted(results.disease(case.epidemic).tau)


def is_timed(results: Results, network: str) -> bool:
    return bool(results.measured(network, "origin")["timed"].any())


def of(results: Results, case: Case, tau: float) -> list[Option]:
    """From most to least averted."""
    table = results.compared(*case, "scenarios")
    if table.empty:
        return []
    nodes = results.mean(case.network, "nodes").value
    whole_nodes, timed = round(nodes), is_timed(results, case.network)
    plain = results.disease(case.epidemic).of_every_run()
    found = []
    for row in table[table["tau"] == tau].to_dict("records"):
        name, runs = row["scenario"], row["runs"]
        scenario = results.scenarios(case.epidemic)[name].of_every_run()
        scenario = scenario.model_copy(update={"t_max": plain.t_max})
        fall = results.averted(*case, name, tau)
        plain_size = row["size"] + fall.value
        weight = max(
            weight_of_dying_out(plain, plain_size, whole_nodes, runs, timed),
            weight_of_dying_out(scenario, row["size"], whole_nodes, runs, timed),
        )
        whole_outbreak = max(row["far"], row["size"], plain_size)
        # Earlier releases stored only `far`, which is the wider of the two.
        far = max(row.get("far_paired", row["far"]), weight * whole_outbreak)
        own_course = course(scenario, tau, whole_nodes)
        if own_course == course(plain, tau, whole_nodes) and not fall.values.any():
            far = 0.0
        away = row["time_away"] / nodes
        found.append(Option(name, away, fall, far, runs, row["far"], own_course))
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
