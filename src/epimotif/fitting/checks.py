"""How far a fit can be trusted: its calibration, and cautions in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from epimotif.fitting.posterior import Matcher, Neighbours
from epimotif.fitting.settings import WORDS, Range
from epimotif.fitting.simulations import Columns

ENDS = (0.025, 0.975)
_TRIALS = 400
_FEWEST_REPORTS = 5  # nobody fits an outbreak with fewer
_LOW_COVERAGE = 0.91  # over three standard errors below 95%
_RARE, _UNUSUAL = 0.005, 0.02  # shares of the outbreaks that are as far from their neighbours
_NEAR_AN_EDGE = 0.07  # of the interval; the edge then cuts off 4% or more of a normal posterior
_HARDLY_NARROWED = 0.75  # of the range
_TIED = 0.6  # a rank correlation


@dataclass(frozen=True)
class Calibration:
    """The same fit, made to outbreaks of the table that have enough reports.

    `table` has each quantity's `coverage` and mean `width`, and `distances` says how far each
    outbreak was from its neighbours.
    """

    table: pd.DataFrame
    distances: np.ndarray


def calibrate(matcher: Matcher) -> Calibration:
    reported = matcher.totals[:, -1]
    fewest = int(min(_FEWEST_REPORTS, matcher.cases.total, np.sort(reported)[-_TRIALS]))
    eligible = np.flatnonzero(reported >= fewest)
    rows = eligible[np.linspace(0, len(eligible) - 1, _TRIALS).astype(int)]
    intervals, distances = [], []
    for row, near in zip(rows, matcher.nearest_to_runs(rows), strict=True):
        draws = matcher.draws(near, reported[row])
        intervals.append(np.quantile(list(draws.values()), ENDS, axis=1))
        distances.append(near.distance)
    truth = pd.DataFrame(matcher.truth(rows))
    lows, highs = np.transpose(intervals, (1, 0, 2))
    covered = (lows <= truth) & (truth <= highs)
    columns = {"coverage": covered.mean(), "width": (highs - lows).mean(0), "outbreaks": _TRIALS}
    return Calibration(pd.DataFrame(columns), np.array(distances))


def misfit(matcher: Matcher, near: Neighbours, calibration: Calibration) -> str:
    """How the data are unlike anything that the model makes; or nothing."""
    if matcher.cases.total > (most := matcher.table.runs["cases"].max()):
        return f"they have more cases than the largest simulated outbreak, which has {most:,}"
    if np.mean(calibration.distances >= near.distance) < _RARE:
        return "they are further from the simulated outbreaks than nearly any is from the others"
    # Running totals hide counts that come in lumps, as when reports are saved up for a week.
    observed = np.sqrt(np.diff(matcher.observed, prepend=0))
    simulated = np.sqrt(np.diff(matcher.totals[near.rows], prepend=0))
    typical = simulated.mean(axis=0)
    if np.sum((observed - typical) ** 2) > np.sum((simulated - typical) ** 2, axis=1).max() + 1e-9:
        return "the counts jump about more than in any of the nearest simulated outbreaks"
    return ""


def _of_one_unknown(name: str, draws: np.ndarray, allowed: Range) -> Iterator[str]:
    low, high = np.quantile(draws, ENDS)
    its_range = f"its range, {allowed.low:g} to {allowed.high:g}"
    if high - low > _HARDLY_NARROWED * allowed.width:
        yield (
            f"the data say little about {WORDS[name]}: they have hardly narrowed {its_range}, so "
            "the estimate mostly reflects that range"
        )
        return
    margin = _NEAR_AN_EDGE * (high - low)
    edges = {
        "lower": low - allowed.low <= margin and allowed.low > 0,
        "upper": allowed.high - high <= margin and (name, allowed.high) != ("reporting", 1),
    }
    for edge, is_near in edges.items():
        if is_near:
            yield (
                f"{WORDS[name]} lies against the {edge} edge of {its_range}, so values beyond it "
                "may fit as well; widen the range"
            )


def _of_the_data(
    matcher: Matcher, near: Neighbours, calibration: Calibration, unlike: str
) -> Iterator[str]:
    if unlike:
        yield (
            f"the model cannot make data like these: {unlike}. Trust neither the estimates nor the "
            "forecast. Check the network, the periods and the reporting, and that no range is too "
            "narrow or far too wide"
        )
    elif near.are_to_one_side or np.mean(calibration.distances >= near.distance) < _UNUSUAL:
        yield (
            "few of the simulated outbreaks are like the data, so the intervals are rough; check "
            "the periods, narrow any range that is far too wide, or make more runs"
        )
    if matcher.cases.total == matcher.table.nodes:
        yield (
            "every node is a case; if the network leaves out those who escaped, R₀ and the attack "
            "rate are too high"
        )


def cautions(
    matcher: Matcher, near: Neighbours, draws: Columns, calibration: Calibration, unlike: str
) -> Iterator[str]:
    """`unlike` is what `misfit` found, and comes first."""
    yield from _of_the_data(matcher, near, calibration, unlike)
    ranges = matcher.table.ranges
    for name, allowed in ranges.items():
        yield from _of_one_unknown(name, draws[name], allowed)
    correlations = pd.DataFrame({name: draws[name] for name in ranges}).corr("spearman")
    for one, other in combinations(ranges, 2):
        if abs(correlation := correlations[one][other]) > _TIED:
            yield (
                f"{WORDS[one]} and {WORDS[other]} cannot be told apart: a change in one makes up "
                f"for a change in the other (their rank correlation is {correlation:.2f})"
            )
    for name, coverage in calibration.table["coverage"].items():
        if coverage < _LOW_COVERAGE and (name in ranges or name == "final_size"):
            yield (
                f"on simulated outbreaks, only {coverage:.0%} of the 95% intervals for "
                f"{WORDS[str(name)]} held the truth, so this one may be too narrow; make more runs"
            )
