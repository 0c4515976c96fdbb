"""Summing up an ensemble, and setting each model beside it.

Uncertainty comes from resampling whole networks, since runs on one network are not independent,
or from resampling runs if there is only one network.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from epimotif.base.intervals import NINE_IN_TEN, Spread, half_width, is_major, reach, reach_of_pairs
from epimotif.compare import breakdown, surveillance
from epimotif.compare.curves import curve_errors, features
from epimotif.compare.estimate import RESAMPLES, resampling_weights, standard_error
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.store.hdf5 import Stored, Table, read_tables, stack

_MOST_UNITS = 1000  # beyond this, units are pooled to bound the memory
MOST_IN_RANGE = 4000  # the range of the runs over time comes from so many, evenly spaced
_FINE = 1024  # sums of whole multiples of 1 / _FINE are exact too
_CURVES = ("susceptible", "infected", "exposed")
_BY_RUN = ("tau", "kept", "nodes", "index_cases", "peak", "peak_time", "unfinished")


@dataclass
class Curves:
    """Those of the kept runs at one tau: S, I and any E summed by unit, and the extremes of I.

    Sums of whole numbers are exact, so they do not depend on how runs were batched. `sampled` has
    the S and I of some single runs.
    """

    sums: np.ndarray
    lowest: Any = np.inf
    highest: Any = 0
    sampled: list[np.ndarray] = field(default_factory=list)

    def range_of_runs(self, nodes: int) -> dict[str, Any]:
        """The 5% and 95% quantiles of S and I at each time."""
        runs = np.concatenate(self.sampled)
        if not len(runs):
            runs = np.full((1, *runs.shape[1:]), np.nan)
        low, high = np.quantile(runs, NINE_IN_TEN, axis=0, method="inverted_cdf") / nodes
        return {"S_q05": low[0], "S_q95": high[0], "I_q05": low[1], "I_q95": high[1]}

    def add(self, units: np.ndarray, curves: np.ndarray) -> None:
        np.add.at(self.sums, units, curves.astype(float))
        if len(curves):
            self.lowest = np.minimum(self.lowest, curves[:, 1].min(axis=0))
            self.highest = np.maximum(self.highest, curves[:, 1].max(axis=0))


def _gather(
    epidemic: Epidemic, replicates: int, files: Sequence[Stored]
) -> tuple[Table, dict[float, Curves]]:
    """Every run without its curves, and the curves for each tau."""
    by = "replicate" if replicates > 1 else "run"
    units = min(replicates if replicates > 1 else epidemic.runs, _MOST_UNITS)
    stride = math.ceil(replicates * epidemic.runs / MOST_IN_RANGE)
    parts: list[Table] = []
    by_tau = {}
    for path in files:
        runs = read_tables([path], "ensemble", "runs")["runs"]
        curves = np.stack([runs[name] for name in _CURVES if name in runs], axis=1)
        nodes = (parts[0] if parts else runs)["nodes"][0]
        if np.any(runs["nodes"] != nodes):  # replicates of other sizes count as if of the first
            curves = np.rint(curves * (_FINE * nodes / runs["nodes"])[:, None, None]) / _FINE
        runs["unit"] = (runs[by] % units).astype(np.int16)
        is_sampled = (runs["replicate"] * epidemic.runs + runs["run"]) % stride == 0
        for tau in np.unique(runs["tau"]).tolist():
            rows = runs["kept"] & (runs["tau"] == tau)
            if tau not in by_tau:
                by_tau[tau] = Curves(np.zeros((units, *curves.shape[1:])))
            by_tau[tau].add(runs["unit"][rows], curves[rows])
            by_tau[tau].sampled.append(curves[rows & is_sampled, :2])
        parts.append({x: runs[x] for x in (*_BY_RUN, "unit", epidemic.outcome) if x in runs})
    return stack(parts), by_tau


def _between_networks(unit: np.ndarray, values: np.ndarray) -> float:
    """The standard deviation of single networks' own means, by analysis of variance."""
    _, group, sizes = np.unique(unit, return_inverse=True, return_counts=True)
    means = np.bincount(group, values) / sizes
    within = np.sum((values - means[group]) ** 2) / max(len(values) - len(sizes), 1)
    excess = means.var(ddof=1) - np.mean(within / sizes) if len(sizes) > 1 else 0
    return float(np.sqrt(max(excess, 0)))


def _resampling(unit: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The units that have runs, and weights that turn their sums into resampled means."""
    used, runs = np.unique(unit, return_counts=True)
    weights = resampling_weights(len(used))
    return used, weights / (weights @ runs)[:, None]


def _spread(values: np.ndarray) -> Spread:
    return Spread(values.min(), values.max())


def _far(epidemic: Epidemic, runs: Table, mean: Any, seen: Spread) -> Any:
    nodes = runs["nodes"][0]
    any_major = is_major(runs[epidemic.outcome], nodes, epidemic.kind.is_recurrent).any()
    return reach(mean, seen, nodes, epidemic.may_die_out(runs["index_cases"][0]), any_major)


class Simulated(NamedTuple):
    """An ensemble at one tau: how many units it has, and resamples of its outcome and of I."""

    units: int
    outcome: np.ndarray
    prevalence: np.ndarray


class Comparison:
    """The tables of one epidemic on one kind of network. `files` hold its runs."""

    def __init__(self, epidemic: Epidemic, replicates: int, files: Sequence[Stored]) -> None:
        self._epidemic, self._replicates = epidemic, replicates
        self._t = epidemic.times if epidemic.curves else np.empty(0)
        self._rows: defaultdict[str, list[Mapping[str, Any]]] = defaultdict(list)
        runs, curves = _gather(epidemic, replicates, files)
        self._incidence = surveillance.incidence(files, self._t)
        self._simulated = {tau: self._add_runs(tau, runs, curves[tau]) for tau in sorted(curves)}
        self._rows["reproduction"].extend(
            read_tables(files[:1], "ensemble", "reproduction").values()
        )
        if replicates == 1:
            self._rows["risks"].extend(breakdown.risks(files))
        kept = {tau: runs["kept"][runs["tau"] == tau].sum() for tau in curves}
        self._rows["groups"].extend(breakdown.groups(files, replicates))
        self._rows["scenario_groups"].extend(breakdown.scenario_groups(files, replicates))
        self._rows["transmissions"].extend(breakdown.transmissions(files, kept))
        for table, row in surveillance.rows(files, epidemic, replicates):
            self.add(table, row)
        for key, scenario in breakdown.scenario_runs(files):
            self._add_scenario(key["scenario"], key["tau"], scenario, runs)

    def add(self, table: str, rows: Mapping[str, Any]) -> None:
        self._rows[table].append(rows)

    def tables(self) -> dict[str, Table]:
        return {name: stack(rows) for name, rows in self._rows.items()}

    def _record(
        self,
        source: str,
        tau: float,
        units: float,
        values: Mapping[str, Any],
        table: str = "estimates",
    ) -> None:
        for quantity, draws in values.items():
            row = {"source": source, "tau": tau, "quantity": quantity, "units": float(units)}
            self.add(table, row | {"values": [np.broadcast_to(draws, RESAMPLES + 1)]})

    def _add_runs(self, tau: float, every: Table, curves: Curves) -> Simulated | None:
        epidemic, t, made = self._epidemic, self._t, every["tau"] == tau
        runs = {name: column[made & every["kept"]] for name, column in every.items()}
        unit, outcome, nodes = runs["unit"], runs[epidemic.outcome], every["nodes"][0]
        unfinished = np.sum(runs.get("unfinished", 0)) / (outcome @ runs["nodes"] or 1)
        row = {"tau": tau, "runs": made.sum(), "dropped": 1 - len(unit) / made.sum()}
        self.add("runs", row | {"index_cases": every["index_cases"][0], "unfinished": unfinished})
        if not len(unit):
            return None
        values, counts = np.unique(outcome, return_counts=True)
        self.add("outcomes", {"tau": tau, "value": values, "runs": counts})
        (used, weights), far = _resampling(unit), partial(_far, epidemic, runs)
        shares = {epidemic.outcome: outcome} | (
            {"run_peak": runs["peak"] / runs["nodes"]} if len(t) else {}
        )
        of_runs = shares | ({"run_peak_time": runs["peak_time"]} if len(t) else {})
        means = {name: weights @ np.bincount(unit, x)[used] for name, x in of_runs.items()}
        self._record("simulation", tau, len(used), means)
        for name, x in shares.items():
            row = {"tau": tau, "quantity": name}
            self.add("reach", row | {"far": far(x.mean(), _spread(x)), "runs": len(x)})
            if self._replicates > 1:
                self.add("between", row | {"sd": _between_networks(unit, x)})
        prevalence = weights @ curves.sums[used, 1] / nodes
        if len(t):
            s, i, *e = curves.sums.sum(axis=0) / (len(unit) * nodes)
            seen = Spread(curves.lowest / nodes, curves.highest / nodes)
            error, off = standard_error(prevalence[1:], len(used)), far(i, seen)
            half = half_width(error, len(used), off * epidemic.left_to_chance, len(unit), 0.95)
            means_by_time = {"t": t, "S": s, "I": i, "R": np.round(1 - s - i - sum(e), 14) + 0.0}
            means_by_time |= {"E": e[0]} if e else {}
            band = {"I_low": np.maximum(i - half, 0), "I_high": np.minimum(i + half, 1)}
            band |= curves.range_of_runs(nodes) | self._incidence.get(tau, {})
            self.add("curves", {"source": "simulation", "tau": tau, **means_by_time, **band})
            self._record("simulation", tau, len(used), features(t, prevalence))
        return Simulated(len(used), means[epidemic.outcome], prevalence)

    def _add_scenario(self, name: str, tau: float, runs: Table, every: Table) -> None:
        """Set each run beside the epidemic's own, even where `outbreak` drops that.

        To keep only the runs in which the epidemic took off would favour every scenario.
        """
        epidemic = self._epidemic.of_every_run()
        own = {key: column[every["tau"] == tau] for key, column in every.items()}
        used, weights = _resampling(own["unit"])
        falls = own[epidemic.outcome] - runs["outcome"]
        averted = weights @ np.bincount(own["unit"], falls)[used]
        self._record(name, tau, len(used), {"averted": averted}, "averted")
        far = max(
            _far(epidemic, own, x.mean(), _spread(x))
            for x in (own[epidemic.outcome], runs["outcome"])
        )
        row = {"scenario": name, "tau": tau, "runs": len(falls), "far": far}
        row["far_paired"] = reach_of_pairs(falls, far, own["nodes"][0])
        peak, away = np.mean(runs["peak"] / own["nodes"]), runs["time_away"].mean()
        self.add(
            "scenarios", row | {"size": runs["outcome"].mean(), "peak": peak, "time_away": away}
        )

    def add_model(self, solution: Mapping[str, Any]) -> None:
        """One row of a table of solutions."""
        t, name = self._t, self._epidemic.outcome
        model, tau, outcome, curve = (solution[x] for x in ("model", "tau", name, "I"))
        self._record(model, tau, np.inf, {name: outcome})
        if len(t):
            names = [*"SIRE", "infections", "onsets"]
            curves = {x: solution[x] for x in names if x in solution}
            curves |= {"I_low": np.nan, "I_high": np.nan}
            self.add("curves", {"source": model, "tau": tau, "t": t, **curves})
            self._record(model, tau, np.inf, features(t, curve[None, :]))
        if (runs := self._simulated[tau]) is None:
            return self.add(
                "skipped", {"model": model, "tau": tau, "note": "every run was dropped"}
            )
        errors = curve_errors(t, curve, runs.prevalence) if len(t) else {}
        self._record(model, tau, runs.units, errors | {f"{name}_error": outcome - runs.outcome})
