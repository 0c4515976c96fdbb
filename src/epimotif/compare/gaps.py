"""The points of a sweep, and the gap between two of them with its interval."""

import math
from dataclasses import dataclass
from typing import Any

from epimotif.base.intervals import Spread, half_width, reach, student
from epimotif.compare import findings
from epimotif.compare.estimate import Estimate
from epimotif.compare.findings import LEVEL, Interval
from epimotif.compare.options import Option, is_timed
from epimotif.compare.results import Results
from epimotif.simulators.unseen import weight_of_dying_out
from epimotif.study.roles import Case


@dataclass(frozen=True)
class Point:
    """A mean outcome, or what an `option` averts, at its `place` along each axis of a grid.

    `shown` is its own interval, and `far` is how far off an unseen run may lie. Points with the
    same `stream`, which is a case and its τ, have paired runs.
    """

    place: dict[str, Any]
    shown: Interval
    estimate: Estimate
    far: float
    runs: int
    stream: tuple[Case, float]
    option: Option | None = None


def point_of_scenario(option: Option, case: Case, tau: float, place: dict[str, Any]) -> Point:
    return Point(place, option.averted, option.fall, option.far, option.runs, (case, tau), option)


def point_of_outcome(
    results: Results, case: Case, tau: float, place: dict[str, Any]
) -> Point | None:
    """None if every run was dropped. Unseen runs are allowed for as in an unpaired `difference`."""
    epidemic = results.disease(case.epidemic)
    estimate = findings.simulated(results, case, epidemic.outcome, tau)
    shown = findings.mean(results, case, epidemic.outcome, tau)
    if estimate is None or shown is None:
        return None
    outcomes = results.compared(*case, "outcomes")
    outcomes = outcomes[outcomes["tau"] == tau]
    reaches = results.compared(*case, "reach")
    reaches = reaches[(reaches["tau"] == tau) & (reaches["quantity"] == epidemic.outcome)]
    size, runs = estimate.value, int(outcomes["runs"].sum())
    nodes = round(results.mean(case.network, "nodes").value)

    seen = Spread(outcomes["value"].min(), outcomes["value"].max())
    of_like_runs = reach(size, seen, nodes, may_die_out=False, any_major=True)
    weight = weight_of_dying_out(epidemic, size, nodes, runs, is_timed(results, case.network))
    whole_outbreak = max(reaches["far"].iloc[0], size)
    far = max(of_like_runs, weight * whole_outbreak)
    return Point(place, shown, estimate, far, runs, (case, tau))


@dataclass(frozen=True)
class Gap:
    """Between two points of a grid that differ along only one axis."""

    high: Point
    low: Point

    @property
    def value(self) -> float:
        return self.high.shown.value - self.low.shown.value

    @property
    def size(self) -> Interval:
        return self.at_level(LEVEL)

    def _error_and_far(self) -> tuple[float, float]:
        high, low = self.high, self.low
        if high.option and low.option and high.stream == low.stream:
            return (high.estimate - low.estimate).error, high.option.far_from(low.option)
        return math.hypot(high.estimate.error, low.estimate.error), max(high.far, low.far)

    def at_level(self, level: float) -> Interval:
        error, far = self._error_and_far()
        units = min(self.high.estimate.units, self.low.estimate.units)
        runs = min(self.high.runs, self.low.runs)
        return Interval(self.value, float(half_width(error, units, far, runs, level)))

    def is_suggestive(self, level: float) -> bool:
        """Whether it has no interval, or would be detectable if its error could be trusted."""
        if not self.size.is_known:
            return True
        error, _ = self._error_and_far()
        by_error_alone = Interval(self.value, student(math.inf, level) * error)
        by_eye = Interval(self.value, self.high.shown.half + self.low.shown.half)
        return by_error_alone.excludes_zero or by_eye.excludes_zero
