"""Summing up an ensemble by node, by group and by scenario."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from epimotif.base.intervals import error_of_mean
from epimotif.store.hdf5 import Stored, Table, read_tables

Rows = Iterator[dict[str, Any]]


def rows_by(table: Table, *keys: str) -> Iterator[tuple[dict[str, Any], Table]]:
    """The rows that share these keys, in the order in which they first come."""
    places: dict[tuple[Any, ...], list[int]] = {}
    if not table:
        return
    for row, key in enumerate(zip(*(table[x].tolist() for x in keys), strict=True)):
        places.setdefault(key, []).append(row)
    for key, rows in places.items():
        yield dict(zip(keys, key, strict=True)), {name: x[rows] for name, x in table.items()}


def stored_table(files: Sequence[Stored], name: str) -> Table:
    return read_tables(files, "ensemble", name).get(name, {})


def risks(files: Sequence[Stored]) -> Rows:
    """For a single network, the share of kept runs that infect each node."""
    for key, part in sorted(
        rows_by(stored_table(files, "risks"), "tau"), key=lambda x: x[0]["tau"]
    ):
        risk = part["infections"].sum(axis=0) / (part["kept"].sum() or np.nan)
        yield key | {"node": np.arange(len(risk)), "risk": risk}


def _share_of_group(part: Table, replicates: int) -> dict[str, Any]:
    """Its error is among networks, or else among runs."""
    runs, shares, nodes = part["kept"].sum(), part["cases"] / part["nodes"], part["nodes"][0]
    size = shares.sum() / (runs or np.nan)
    error = error_of_mean(part["cases"].sum(), part["squares"].sum(), runs) / nodes
    if replicates > 1:
        off = np.bincount(part["replicate"], shares - size * part["kept"])
        units = len(np.unique(part["replicate"][part["kept"] > 0]))
        error = np.sqrt(off @ off * units / (units - 1)) / runs if units > 1 else np.nan
    return {"nodes": nodes, "size": size, "size_se": error, "runs": runs}


def groups(files: Sequence[Stored], replicates: int) -> Rows:
    """The share of each group infected."""
    for key, part in rows_by(stored_table(files, "groups"), "tau", "group"):
        yield key | _share_of_group(part, replicates)


def scenario_groups(files: Sequence[Stored], replicates: int) -> Rows:
    """The share of each group infected under a scenario, and its paired fall."""
    for key, part in rows_by(stored_table(files, "scenario_groups"), "tau", "scenario", "group"):
        fall = _share_of_group(part, replicates)
        size = np.sum(part["left"] / part["nodes"]) / fall["runs"]
        averted = {"averted": fall.pop("size"), "averted_se": fall.pop("size_se")}
        yield key | fall | {"size": size} | averted


def transmissions(files: Sequence[Stored], kept: dict[float, int]) -> Rows:
    """Who infects whom: the mean number of infections in a run, between each two groups."""
    for key, part in rows_by(stored_table(files, "transmissions"), "tau", "infector", "infected"):
        yield key | {"infections": part["infections"].sum() / kept[key["tau"]]}


def scenario_runs(files: Sequence[Stored]) -> Iterator[tuple[dict[str, Any], Table]]:
    """Each scenario's runs at each τ, in the order of the epidemic's own."""
    return rows_by(stored_table(files, "scenarios"), "tau", "scenario")
