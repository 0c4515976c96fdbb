"""The results of a study's sweeps, as grids, and where on each the difference is largest."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from epimotif.compare import findings, options
from epimotif.compare.findings import Interval
from epimotif.compare.results import Results
from epimotif.study.roles import Case, Roles
from epimotif.study.sweeps import swept_values


@dataclass(frozen=True)
class Grid:
    """`table` has a column for each of the `axes`, the `value` there, and `half` its interval."""

    title: str
    quantity: str
    axes: list[str]
    table: pd.DataFrame


@dataclass(frozen=True)
class Gap:
    """The rows of a grid that differ most, of those that differ only along one axis."""

    high: pd.Series
    low: pd.Series

    @property
    def size(self) -> Interval:
        half = math.hypot(self.high["half"], self.low["half"])
        return Interval(self.high["value"] - self.low["value"], half)


def _points(results: Results, case: Case) -> Iterator[tuple[str, dict[str, float], Interval]]:
    """The outcome at each rate, under the name "", and then what each scenario averts."""
    disease = results.disease(case.epidemic)
    for given, tau in zip(disease.r0 or disease.tau, disease.tau, strict=True):
        rate = {"R₀" if disease.r0 else "τ": given} if disease.rate_count > 1 else {}
        if mean := findings.mean(results, case, disease.outcome, tau):
            yield "", rate, mean
        for option in options.of(results, case, tau):
            yield option.name, rate, option.averted


def grids(results: Results, roles: Roles) -> list[Grid]:
    """One for each network, epidemic and scenario of the study in which more than τ is swept."""
    found: dict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
    for case in (Case(*pair) for pair in results.pairs if pair[1] not in roles.hidden):
        words = findings.quantities(results, case.epidemic)[results.disease(case.epidemic).outcome]
        for scenario, rate, point in _points(results, case):
            parts = results.swept(*case, scenario)
            if values := {key.replace("_", " "): x for key, x in swept_values(parts).items()}:
                network = parts[0].family if parts[0].values else results.label(case.network)
                title = f"“{parts[1].family}” on “{network}”"
                key = title, words
                if scenario:
                    key = f"“{parts[2].family}” in {title}", f"fall in the {words}"
                found[key].append(values | rate | {"value": point.value, "half": point.half})
    return [Grid(*key, list(rows[0])[:-2], pd.DataFrame(rows)) for key, rows in found.items()]


def across_networks(results: Results, epidemic: str) -> Grid:
    """A sweep over the rate of transmission, with the network as its other axis."""
    rows = [
        {"network": results.label(network), **rate, "value": point.value, "half": point.half}
        for network, name in results.pairs
        if name == epidemic
        for scenario, rate, point in _points(results, Case(network, name))
        if not scenario
    ]
    words = findings.quantities(results, epidemic)[results.disease(epidemic).outcome]
    return Grid(f"“{epidemic}”", words, list(rows[0])[:-2] if rows else [], pd.DataFrame(rows))


def largest_gap(grid: Grid, axis: str) -> Gap | None:
    others = [name for name in grid.axes if name != axis]
    lines = [rows for _, rows in grid.table.groupby(others)] if others else [grid.table]
    gaps = [
        Gap(x.loc[x["value"].idxmax()], x.loc[x["value"].idxmin()]) for x in lines if len(x) > 1
    ]
    return max(gaps, key=lambda gap: gap.size.value, default=None)
