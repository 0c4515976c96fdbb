"""Pajek's .net files, and the networks in its .paj projects.

networkx's reader needs every vertex listed, merges equal labels, and misreads lists of neighbours.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.contacts import Contacts, check_node_count
from epimotif.io.readers.graphs.graph import Edge, Graph, contacts_of_graph
from epimotif.io.readers.options import ReadOptions
from epimotif.io.readers.separators import is_number
from epimotif.io.readers.unpack import choose_network

_NOT_NETWORKS = ("partition", "vector", "permutation", "cluster", "hierarchy", "description")
_VERTEX = re.compile(r'(\d+)(?:\s+(?:"(.*?)"(?=\s|$)|(\S+)))?')


class _Section(NamedTuple):
    """A line such as `*Arcs :1 "likes"`, and the rows below it."""

    keyword: str
    title: str
    rows: list[str]


def _networks(text: str) -> list[list[_Section]]:
    """The sections of each network. A partition or a vector has a *Vertices of its own."""
    parts = re.split(r"^[ \t]*\*([A-Za-z]+)(.*)$", text, flags=re.MULTILINE)
    networks: list[list[_Section]] = []
    inside = True
    for keyword, title, body in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        rows = [row for line in body.split("\n") if (row := line.strip()) and row[0] not in "%#"]
        section = _Section(keyword.lower(), title.strip(), rows)
        inside = section.keyword == "network" or (inside and section.keyword not in _NOT_NETWORKS)
        if not inside:
            continue
        opened = [earlier.keyword for earlier in networks[-1]] if networks else None
        again = section.keyword == "vertices" and "vertices" in (opened or ())
        if opened is None or again or section.keyword == "network":
            networks.append([])
        networks[-1].append(section)
    return networks


def _vertex(word: str) -> str:
    return word.lstrip("0") or word


def _matrix_rows(section: _Section, size: int, first_mode: int) -> Iterator[list[str]]:
    """A two-mode matrix has a row for each vertex of one mode, and a column for the other's."""
    values = np.array(" ".join(section.rows).split(), float)
    two_mode = first_mode and len(values) != size * size
    rows, columns = (first_mode, size - first_mode) if two_mode else (size, size)
    if len(values) != rows * columns:
        raise ValueError(f"its matrix should have {rows} rows of {columns} numbers")
    values = values.reshape(rows, columns)
    for row, column in np.argwhere(values).tolist():
        yield [str(row + 1), str(column + 1 + size - columns), str(values[row, column])]


def _edges(section: _Section, size: int, first_mode: int) -> Iterator[Edge]:
    relation = re.match(r':\s*(\d+)\s*"?([^"]*)', section.title)
    shared = {"relation": relation[2].strip() or relation[1]} if relation else {}
    undirected = section.keyword.startswith("edges")
    if section.keyword == "matrix":
        rows = _matrix_rows(section, size, first_mode)
    else:
        rows = (row.split() for row in section.rows)
    for words in rows:
        own = {"relation": words.pop(0)[:-1]} if words[0].endswith(":") else dict(shared)
        if section.keyword.endswith("list"):
            source, *others = (_vertex(word.lstrip("-")) for word in words)
            yield from (Edge(source, other, own, undirected) for other in others)
            continue
        if len(words) < 2:
            raise InputError("has an edge with one end, so it may be truncated")
        if len(words) > 2 and (is_number(words[2]) or words[2] == "NA"):
            own["weight"] = words[2]
        yield Edge(_vertex(words[0]), _vertex(words[1]), own, undirected)


def read_pajek(text: str, options: ReadOptions, notes: list[str]) -> Contacts:
    networks = _networks(text) or [[]]
    names = [x[0].title.strip('"') if x and x[0].keyword == "network" else "" for x in networks]
    sections = networks[choose_network(names, options.member, "networks", notes)]
    vertices = next((section for section in sections if section.keyword == "vertices"), None)
    sizes = re.match(r"(\d+)(?:\s+(\d+))?", vertices.title) if vertices else None
    if not vertices or not sizes:
        raise ValueError("*Vertices should give the number of vertices")
    size, first_mode = int(sizes[1]), int(sizes[2] or 0)
    check_node_count(size)
    if first_mode:
        notes.append("kept the nodes of both modes")

    graph = Graph({str(number + 1): {} for number in range(size)}, default_weight="1")
    for row in vertices.rows:
        match = _VERTEX.match(row)
        if match and _vertex(match[1]) in graph.nodes:
            graph.nodes[_vertex(match[1])]["label"] = match[2] or match[3] or ""
    for section in sections:
        if section.keyword in ("edges", "arcs", "edgeslist", "arcslist", "matrix"):
            graph.edges += _edges(section, size, first_mode)
        elif section.keyword not in ("network", "vertices") and section.rows:
            raise InputError(f"has a section *{section.keyword}, which cannot be read")
    if not graph.ends().keys() <= graph.nodes.keys():
        raise InputError(f"has edges to vertices beyond the {size} that it declares")
    relations = list(dict.fromkeys(edge.attributes.get("relation") for edge in graph.edges))
    if len(relations) > 1 and not options.where:
        example = next(filter(None, relations), "")
        notes.append(
            f"joined {len(relations)} relations (see where, as in 'relation == {example}')"
        )
    return contacts_of_graph(graph, options, notes)
