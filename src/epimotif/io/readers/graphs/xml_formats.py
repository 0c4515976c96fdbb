"""GraphML and GEXF.

networkx's readers refuse mixed directions and most of GEXF's namespaces, and pass over defaults,
nested graphs and all graphs but the first. Here namespaces are ignored, so every version reads.
"""

import re
from xml.etree.ElementTree import Element, fromstring

from epimotif.base.errors import InputError
from epimotif.io.readers.contacts import Contacts
from epimotif.io.readers.graphs.graph import Attributes, Edge, Graph, contacts_of_graph
from epimotif.io.readers.names import weight_names
from epimotif.io.readers.options import ReadOptions
from epimotif.io.readers.unpack import choose_network


def _parse(text: str) -> Element:
    # The text is already decoded, so its declaration no longer holds.
    root = fromstring(re.sub(r"\A\s*<\?xml\s[^>]*>", "", text).strip())
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _chosen_graph(root: Element, options: ReadOptions, notes: list[str]) -> Element:
    graphs = root.findall("graph")
    if not graphs:
        raise InputError("holds no graph")
    names = [graph.get("id") or graph.get("name", "") for graph in graphs]
    return graphs[choose_network(names, options.member, "graphs", notes)]


def _required(element: Element, name: str) -> str:
    if name not in element.attrib:
        raise InputError(f"has an element <{element.tag}> without its {name}")
    return element.attrib[name]


class _Keys:
    """The names and defaults that a file declares for the attributes of its nodes or edges."""

    def __init__(self, declarations: list[Element], title: str) -> None:
        self.names = {
            key.get("id", ""): key.get(title) or key.get("id", "") for key in declarations
        }
        self.defaults = {
            self.name(key.get("id", "")): default.strip()
            for key in declarations
            if (default := key.findtext("default", "")).strip()
        }

    def name(self, key: str) -> str:
        name = self.names.get(key, key)
        return "weight" if name == "Weight" else name  # Gephi has both


def _graphml_data(element: Element, keys: _Keys) -> Attributes:
    found = dict(keys.defaults)
    for data in element.findall("data"):
        if len(data) == 0 and data.text:
            found[keys.name(data.get("key", ""))] = data.text
        elif drawn := data.findtext(".//NodeLabel"):  # yEd keeps labels in its drawing
            found["label"] = drawn
    return found


def read_graphml(text: str, options: ReadOptions, notes: list[str]) -> Contacts:
    root = _parse(text)
    top = _chosen_graph(root, options, notes)
    for tag, what in (("hyperedge", "hyperedges"), ("locator", "parts kept in other files")):
        if top.find(f".//{tag}") is not None:
            raise InputError(f"has {what}, which cannot be read")
    node_keys, edge_keys = (
        _Keys([x for x in root.findall("key") if x.get("for", "all") in (kind, "all")], "attr.name")
        for kind in ("node", "edge")
    )
    graph = Graph(may_be_empty=True)
    for level in top.iter("graph"):
        for node in level.findall("node"):
            graph.nodes[_required(node, "id")] = _graphml_data(node, node_keys)
            if node.find("graph/node") is not None:
                graph.groups.add(node.attrib["id"])
        default = "true" if level.get("edgedefault") == "directed" else "false"
        for edge in level.findall("edge"):
            ends = _required(edge, "source"), _required(edge, "target")
            undirected = edge.get("directed", default) in ("false", "0")
            graph.edges.append(Edge(*ends, _graphml_data(edge, edge_keys), undirected))
    return contacts_of_graph(graph, options, notes)


def _gexf_values(element: Element, keys: _Keys) -> dict[str, list[str]]:
    """In a dynamic graph, an attribute has a value for each period."""
    found: dict[str, list[str]] = {}
    for value in element.findall("attvalues/attvalue"):
        name = keys.name(value.get("for") or value.get("id", ""))
        found.setdefault(name, []).append(value.get("value", ""))
    return found


def _gexf_contacts(edge: Element, keys: _Keys, weight: str | None) -> list[Attributes]:
    """The attributes of each contact of an edge: one for each weight, or else for each spell."""
    values = _gexf_values(edge, keys)
    own = {name: x for name, x in edge.items() if name not in ("id", "source", "target")}
    fixed = keys.defaults | own | {name: each[-1] for name, each in values.items()}
    if weight:
        return [fixed | {weight: x} for x in values.get(weight, [])] or [fixed]
    spells = edge.findall("spells/spell") + edge.findall("slices/slice")
    stamps = [{"timestamp": x.get("value", "")} for x in edge.findall("timestamps/timestamp")]
    return [fixed | x for x in [*(spell.attrib for spell in spells), *stamps]] or [fixed]


def _open_spells(graph: Graph) -> None:
    """A spell without a start has been open all along, as one without an end stays open."""
    spells = [edge.attributes for edge in graph.edges]
    for spell in spells:
        spell.update({x: spell.pop(f"{x}open") for x in ("start", "end") if f"{x}open" in spell})
    if not any(spell.keys() & {"start", "end"} for spell in spells):
        return
    for spell in spells:
        spell.update({"start": "-Inf", "end": "Inf"} | spell)


def _gexf_weight(top: Element, keys: _Keys, options: ReadOptions) -> str | None:
    names = [keys.name(key) for key in keys.names]
    if top.find(".//edge[@weight]") is not None:
        names.append("weight")
    if options.weight is not None:
        return next((name for name in names if name.lower() == str(options.weight).lower()), None)
    return next(iter(weight_names(names)), None)


def read_gexf(text: str, options: ReadOptions, notes: list[str]) -> Contacts:
    top = _chosen_graph(_parse(text), options, notes)
    node_keys, edge_keys = (
        _Keys(top.findall(f"attributes[@class='{kind}']/attribute"), "title")
        for kind in ("node", "edge")
    )
    graph = Graph(default_weight="1")
    for node in top.iter("node"):
        values = {name: each[-1] for name, each in _gexf_values(node, node_keys).items()}
        graph.nodes[_required(node, "id")] = values | node.attrib
        if node.find("nodes/node") is not None:
            graph.groups.add(node.attrib["id"])
    graph.groups |= {node["pid"] for node in graph.nodes.values() if node.get("pid") in graph.nodes}
    weight = None if options.timed else _gexf_weight(top, edge_keys, options)
    for edge in top.iter("edge"):
        ends = _required(edge, "source"), _required(edge, "target")
        undirected = edge.get("type", top.get("defaultedgetype")) != "directed"  # or mutual
        graph.edges += [Edge(*ends, x, undirected) for x in _gexf_contacts(edge, edge_keys, weight)]
    if options.timed:
        _open_spells(graph)
    elif top.get("mode") == "dynamic":
        notes.append("joined all periods of a dynamic graph")
    return contacts_of_graph(graph, options, notes)
