"""The parts of a network, from a networkx graph or from a table of timed contacts."""

import json
import warnings
from types import EllipsisType
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import InputError
from epimotif.structure.arrays import checked_weights, is_mirrored
from epimotif.structure.notes import WEIGHTS_DROPPED, of_timeline
from epimotif.structure.timeline import Timeline

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

CONTACT_COLUMNS = ("source", "target", "start", "end")


class EdgeWithSpells(dict[str, Any]):
    """An edge's attributes. GraphML holds no lists, so `items`, which it reads, gives text."""

    def items(self) -> Any:
        attributes = self.copy()
        if isinstance(self.get("spells"), list):
            attributes["spells"] = json.dumps(self["spells"])
        return attributes.items()


def weighted_parts(
    graph: "nx.Graph", edges: np.ndarray, weight: str | EllipsisType | None
) -> dict[str, Any]:
    weights = None
    notes = []
    if graph.is_directed():
        notes.append("ignored direction")
    if isinstance(weight, str):
        rows = list(graph.edges(data=weight))
        weights = checked_weights([x for *_, x in rows], len(rows), lambda i: rows[i][:2])
        if graph.is_directed() and is_mirrored(edges, weights):
            weights = weights / 2
    elif weight is ... and any(x != 1 for *_, x in graph.edges(data="weight", default=1)):
        advice = 'give weight="weight" to keep them, or weight=None to drop them'
        warnings.warn(f"the graph's weights are ignored; {advice}", stacklevel=3)
        notes.append("ignored weights")
    return {"edges": edges, "weights": weights, "notes": tuple(notes)}


def groups_of_graph(graph: "nx.Graph", attribute: str) -> list[Any]:
    groups = [group for _, group in graph.nodes(data=attribute)]
    if all(group is None for group in groups):
        keys = dict.fromkeys(repr(key) for _, data in graph.nodes(data=True) for key in data)
        allowed = ", ".join(keys) or "none"
        raise InputError(f"no node has the attribute {attribute!r}; allowed: {allowed}", "groups")
    return groups


def _spells_of_graph(graph: "nx.Graph", edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A row for each spell: its two nodes, and its start and end."""
    spells = []
    for a, b, data in graph.edges(data=True):
        if not data.get("spells") and not {"start", "end"} <= data.keys():
            raise InputError(f"the edge {(a, b)} has neither spells nor a start and end", "timed")
        edge_spells = data.get("spells") or [(data["start"], data["end"])]
        if isinstance(edge_spells, str):  # as GraphML holds them
            edge_spells = json.loads(edge_spells)
        spells.append(edge_spells)
    times = np.array([spell for each in spells for spell in each], float).reshape(-1, 2)
    return np.repeat(edges, list(map(len, spells)), axis=0), times


def parts_of_frame(frame: Any, repeat_every: Any) -> dict[str, Any]:
    """From a row for each spell. The labels are sorted."""
    import pandas as pd

    frame = pd.DataFrame(frame)
    if missing := [name for name in CONTACT_COLUMNS if name not in frame]:
        needed = ", ".join(CONTACT_COLUMNS)
        raise InputError(f"has no column {missing[0]!r}; it needs {needed}", "contacts")
    nodes, labels = pd.factorize(pd.concat([frame["source"], frame["target"]]), sort=True)
    if np.any(nodes < 0):
        row = frame.index[nodes.argmin() % len(frame)]
        raise InputError(f"row {row} lacks its source or target", "contacts")
    times = np.column_stack([_days(frame[name], frame["start"]) for name in ("start", "end")])
    origin = None
    if frame["start"].dtype.kind == "M" and repeat_every is None and len(frame):
        origin = frame["start"].min().replace(tzinfo=None).timestamp()
    parts = timed_parts(nodes.reshape(2, -1).T, times, repeat_every, origin)
    if any("weight" in str(name).lower() and (frame[name] != 1).any() for name in frame):
        parts["notes"] += _dropping_weights("the table")
    return parts | {"nodes": len(labels), "labels": labels.tolist()}


def _dropping_weights(source: str) -> tuple[str]:
    warnings.warn(f"{source}: {WEIGHTS_DROPPED}", stacklevel=4)
    return (WEIGHTS_DROPPED,)


def timed_parts_of_graph(graph: "nx.Graph", edges: np.ndarray, cycle: Any) -> dict[str, Any]:
    """The weights of a graph from `to_networkx` are its times in contact, so none is lost."""
    is_ours = "repeat_every" in graph.graph
    cycle = graph.graph.get("repeat_every") if cycle is None else cycle
    parts = timed_parts(*_spells_of_graph(graph, edges), cycle)
    if not is_ours and any(x != 1 for *_, x in graph.edges(data="weight", default=1)):
        parts["notes"] += _dropping_weights("the graph")
    return parts


def _days(column: "pd.Series", starts: "pd.Series") -> np.ndarray:
    import pandas as pd

    if column.dtype.kind in "mM":  # dates or spans of time
        column = (column - starts.min()) / pd.Timedelta(days=1)
    return pd.to_numeric(column, errors="coerce").to_numpy(float, na_value=np.nan)


def timed_parts(
    pairs: np.ndarray, times: np.ndarray, repeat_every: Any, origin: float | None = None
) -> dict[str, Any]:
    for faulty, fault in (
        (~np.isfinite(times).all(axis=1), "has a start or end that is no number of days"),
        (times[:, 1] < times[:, 0], "ends before it starts"),
    ):
        if faulty.any():
            raise InputError(f"row {faulty.argmax()} {fault}", "contacts")
    real = pairs[:, 0] != pairs[:, 1]
    if not real.any():
        raise InputError("holds no contact between different nodes", "contacts")
    pairs, times = np.sort(pairs[real]).astype(np.int64), times[real]
    codes, edge_of = np.unique(pairs[:, 0] << 32 | pairs[:, 1], return_inverse=True)
    timeline = Timeline.of(edge_of, times[:, 0], times[:, 1], repeat_every)
    edges = np.column_stack([codes >> 32, codes & 0xFFFFFFFF])
    return {"edges": edges, "timeline": timeline, "notes": tuple(of_timeline(timeline, origin))}
