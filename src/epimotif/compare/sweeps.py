"""The results of a study's sweeps, as grids, and where on each the difference is largest."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import pandas as pd

from epimotif.compare import findings, options
from epimotif.compare.findings import LEVEL
from epimotif.compare.gaps import Gap, Point, point_of_outcome, point_of_scenario
from epimotif.compare.results import Results
from epimotif.study.roles import Case, Roles
from epimotif.study.sweeps import swept_in_words


@dataclass(frozen=True)
class Grid:
    """`table` has a column for each of the `axes`, the `value` there, and `half` its interval.

    `points` has one for each row of the table.
    """

    title: str
    quantity: str
    axes: list[str]
    table: pd.DataFrame
    points: list[Point]


def _grid(title: str, quantity: str, points: list[Point]) -> Grid:
    rows = [x.place | {"value": x.shown.value, "half": x.shown.half} for x in points]
    axes = list(points[0].place) if points else []
    return Grid(title, quantity, axes, pd.DataFrame(rows), points)


def _rates(results: Results, epidemic: str) -> Iterator[tuple[float, dict[str, Any]]]:
    """Each τ, and its place along the axis of rates if there is one."""
    disease = results.disease(epidemic)
    for given, tau in zip(disease.r0 or disease.tau, disease.tau, strict=True):
        yield tau, {"R₀" if disease.r0 else "τ": given} if disease.rate_count > 1 else {}


def grids(results: Results, roles: Roles) -> list[Grid]:
    """One for each network, epidemic and scenario of the study in which more than τ is swept."""
    found: dict[tuple[str, str], list[Point]] = defaultdict(list)
    for case in (Case(*pair) for pair in results.pairs if pair[1] not in roles.hidden):
        words = findings.quantities(results, case.epidemic)[results.disease(case.epidemic).outcome]
        parts = results.swept(*case)
        network = parts[0].family if parts[0].values else results.label(case.network)
        title, place = f"“{parts[1].family}” on “{network}”", swept_in_words(parts)
        for tau, rate in _rates(results, case.epidemic):
            if place and (point := point_of_outcome(results, case, tau, place | rate)):
                found[title, words].append(point)
            for option in options.of(results, case, tau):
                own_parts = results.swept(*case, option.name)
                if own_place := swept_in_words(own_parts):
                    key = f"“{own_parts[2].family}” in {title}", f"fall in the {words}"
                    found[key].append(point_of_scenario(option, case, tau, own_place | rate))
    return [_grid(*key, points) for key, points in found.items()]


def across_networks(results: Results, epidemic: str) -> Grid:
    """A sweep over the rate of transmission, with the network as its other axis."""
    points = []
    for case in (Case(*pair) for pair in results.pairs if pair[1] == epidemic):
        for tau, rate in _rates(results, epidemic):
            place = {"network": results.label(case.network)} | rate
            if point := point_of_outcome(results, case, tau, place):
                points.append(point)
    words = findings.quantities(results, epidemic)[results.disease(epidemic).outcome]
    return _grid(f"“{epidemic}”", words, points)


def gaps_along(grid: Grid, axis: str) -> list[Gap]:
    """Between every two points that differ only along this axis, with the largest first."""
    lines = defaultdict(list)
    for point in sorted(grid.points, key=lambda x: -x.shown.value):
        elsewhere = tuple(x for name, x in point.place.items() if name != axis)
        lines[elsewhere].append(point)
    gaps = [Gap(high, low) for line in lines.values() for high, low in combinations(line, 2)]
    return sorted(gaps, key=lambda gap: -gap.value)


def _shared_level(gaps: list[Gap]) -> float:
    """Bonferroni's: at this level, all the gaps together raise a false alarm as rarely as one."""
    return 1 - (1 - LEVEL) / len(gaps)


def largest_gap(gaps: list[Gap]) -> Gap | None:
    """The largest that chance does not explain. A larger one may be between noisier points."""
    return next((gap for gap in gaps if gap.at_level(_shared_level(gaps)).excludes_zero), None)


def needs_more_runs(gaps: list[Gap]) -> bool:
    """Whether it would mislead to say that there is no difference, although none is certain."""
    return any(gap.is_suggestive(_shared_level(gaps)) for gap in gaps)
