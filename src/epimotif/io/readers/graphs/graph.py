"""The nodes and edges that a file declares, with their attributes as text."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import cells_of_records, clean_label, to_number
from epimotif.io.readers.contacts import COUNT_CONTACTS, Contacts, counted
from epimotif.io.readers.groups import groups_of_nodes
from epimotif.io.readers.names import weight_names
from epimotif.io.readers.options import ReadOptions
from epimotif.io.readers.time_columns import find_times
from epimotif.io.readers.time_parts import TimeCells
from epimotif.io.readers.times import read_spells
from epimotif.io.readers.where import chosen_rows, own_conditions

Attributes = dict[str, str]


class Edge(NamedTuple):
    source: str
    target: str
    attributes: Attributes
    undirected: bool


@dataclass
class Graph:
    """`groups` are the nodes that hold others. A format may give `weight` a default."""

    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    groups: set[str] = field(default_factory=set)
    default_weight: str = ""
    may_be_empty: bool = False

    def ends(self) -> dict[str, None]:
        """The nodes that have edges, in order."""
        return dict.fromkeys(end for edge in self.edges for end in (edge.source, edge.target))

    def require_declared_ends(self) -> None:
        for end in self.ends():
            if end not in self.nodes:
                raise InputError(f"has an edge to {end[:60]!r}, which is not among its nodes")


def _labels(nodes: dict[str, Attributes], notes: list[str]) -> list[str]:
    for key in ("label", "name"):
        given = [attributes.get(key, "") for attributes in nodes.values()]
        # Tidying would make one label of 1 and 1.0, which the file says are two nodes.
        for labels in ([clean_label(text) for text in given], given):
            if all(labels) and len(set(labels)) == len(nodes):
                notes.append(f"named the nodes by their {key}")
                return labels
    return list(nodes)


def _weight_key(graph: Graph, keys: list[str], options: ReadOptions) -> str | None:
    if options.weight is None:
        for key in sorted(weight_names(keys), key=lambda key: key not in ("weight", "value")):
            values = (to_number(edge.attributes.get(key, "")) for edge in graph.edges)
            if key == "weight" or not all(map(np.isnan, values)):
                return key
        return None
    asked = str(options.weight)
    for key in sorted(keys, key=lambda key: key != asked):
        if key.lower() == asked.lower():
            return key
    if asked != COUNT_CONTACTS and options.needs_weights:
        allowed = ", ".join(map(repr, [*keys[:20], COUNT_CONTACTS]))
        raise InputError(
            f"has no edge attribute {asked!r} for the option weight; allowed: {allowed}"
        )
    return None


def contacts_of_graph(graph: Graph, options: ReadOptions, notes: list[str]) -> Contacts:
    ends = graph.ends()
    folders = graph.groups - ends.keys()
    if folders:
        notes.append(f"left out {counted(len(folders), 'node')} that only grouped others")
    nodes = {node: found for node, found in graph.nodes.items() if node not in folders}
    nodes |= {end: {} for end in ends if end not in nodes}
    labels, number = _labels(nodes, notes), {node: i for i, node in enumerate(nodes)}
    pairs = [(number[edge.source], number[edge.target]) for edge in graph.edges]

    keys = list(dict.fromkeys(key for edge in graph.edges for key in edge.attributes))
    key, weights = _weight_key(graph, keys, options), None
    if key is not None:
        notes.append(f"found weights in the attribute {key!r}")
        default = graph.default_weight if key == "weight" else ""
        if not default and not options.weighted:
            default = "1"  # a threshold takes an edge without a weight as a single contact
        weights = np.array([to_number(edge.attributes.get(key, default)) for edge in graph.edges])
    elif keys and options.weighted and not options.timed:
        notes.append(f"took none of the attributes {', '.join(map(repr, keys[:9]))} for weights")
    contacts = Contacts(
        labels,
        np.array(pairs, np.int64).reshape(-1, 2),
        weights,
        undirected=np.array([edge.undirected for edge in graph.edges], bool),
        certain="linked" in keys if pairs else graph.may_be_empty,
    )
    if options.groups and not options.node_list and any(nodes.values()):
        table = cells_of_records(list(nodes.values()))
        groups, _ = groups_of_nodes(table, labels, options, "the nodes' attributes", notes)
        contacts = replace(contacts, groups=groups)
    if not pairs:
        return replace(contacts, conditions=options.where or ())
    if not (options.where or options.timed):
        return contacts
    records = [
        {"source": labels[a], "target": labels[b], "weight": graph.default_weight} | edge.attributes
        for (a, b), edge in zip(pairs, graph.edges, strict=True)
    ]
    cells = cells_of_records(records)
    conditions = own_conditions(cells, options)
    rows = chosen_rows(cells, conditions, notes)
    contacts = replace(contacts.only(rows), conditions=conditions)
    if not options.timed:
        return contacts
    timed = TimeCells(cells, np.flatnonzero(rows), options)
    times = find_times(timed, list(map(timed.part, range(3, cells.width))), np.array(pairs))
    return replace(contacts, spells=read_spells(timed, times, notes) if times else None)
