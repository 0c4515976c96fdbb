"""Writing a network for other programs."""

import io
import re
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from epimotif.base.atomic import write_atomically
from epimotif.base.errors import InputError
from epimotif.base.validation import require_network
from epimotif.io.readers import verbatim
from epimotif.structure.network import Network

_NOT_UNICODE = re.compile(r"[\ud800-\udfff]")
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _labels(network: Network, forbidden: re.Pattern[str], path: Path) -> list[str]:
    """The labels as text, if the file can hold them all and keep them apart."""
    labels = [str(name) for name in network.names]
    if len(set(labels)) < len(labels):
        ((label, _),) = Counter(labels).most_common(1)
        raise InputError(f"{path}: two nodes would both be written as {label!r}; rename one")
    return _writable(labels, forbidden, path)


def _writable(texts: list[str], forbidden: re.Pattern[str], path: Path) -> list[str]:
    if text := next(filter(forbidden.search, texts), ""):
        raise InputError(f"{path}: the label {text!r} has a character that this format cannot hold")
    return texts


def _groups(network: Network, forbidden: re.Pattern[str], path: Path) -> list[str]:
    groups = [] if network.groups is None else network.groups
    return _writable(["" if x is None else str(x) for x in groups], forbidden, path)


def _edge_columns(network: Network) -> tuple[np.ndarray, dict[str, list[Any]]]:
    """A row for each edge, or for each spell: its two nodes, and all else that it has."""
    edges, weights, columns = network.edges, network.weights, {}
    if timeline := network.timeline:
        edges, weights = edges[timeline.edges], (timeline.ends - timeline.starts) / timeline.length
        columns = {"start": timeline.starts.tolist(), "end": timeline.ends.tolist()}
        columns |= {"time_unit": ["d"] * len(edges)}
        columns |= {"repeat_every": [timeline.repeat_every] * len(edges)}
    if weights is None:
        return edges, columns
    # A reader may take a weight of 0 for no contact, so such edges are marked as `linked`.
    linked = {} if weights.all() else {"linked": [1] * len(edges)}
    return edges, {"weight": weights.tolist(), **linked, **columns}


def _write_graphml(network: Network, path: Path) -> list[Path]:
    import networkx as nx

    labels, (edges, columns) = _labels(network, _NOT_XML, path), _edge_columns(network)
    graph = nx.MultiGraph() if network.timeline else nx.Graph()
    graph.add_nodes_from(labels)
    for label, group in zip(labels, _groups(network, _NOT_XML, path), strict=False):
        if group:
            graph.nodes[label]["group"] = group
    for row, (a, b) in enumerate(edges.tolist()):
        key = {"key": row} if network.timeline else {}
        graph.add_edge(labels[a], labels[b], **key, **{name: x[row] for name, x in columns.items()})
    buffer = io.BytesIO()
    nx.write_graphml_xml(graph, buffer)
    write_atomically(path, buffer.getbuffer())
    return [path]


def _write_table(columns: dict[str, list[str]], plain: bool, path: Path) -> None:
    header = ",".join(columns) if plain else verbatim.header(list(columns))
    rows = map(",".join, zip(*columns.values(), strict=True))
    write_atomically(path, "\n".join([header, *rows, ""]).encode())


def _write_edge_list(network: Network, path: Path) -> list[Path]:
    labels = _labels(network, _NOT_UNICODE, path)
    linked = [label for label, degree in zip(labels, network.degrees, strict=True) if degree]
    plain = bool(linked) and verbatim.are_plain(labels) and verbatim.are_plain(linked)
    cells = labels if plain else [verbatim.quoted(label) for label in labels]
    groups = [x and verbatim.quoted(x) for x in _groups(network, _NOT_UNICODE, path)]
    edges, details = _edge_columns(network)
    sources, targets = np.array(cells, object)[edges].T.tolist()
    columns = {"source": sources, "target": targets}
    columns |= {name: list(map(str, values)) for name, values in details.items()}  # every digit
    if groups:
        source_groups, target_groups = np.array(groups, object)[edges].T.tolist()
        columns |= {"source_group": source_groups, "target_group": target_groups}
    _write_table(columns, plain, path)
    if network.degrees.all():
        return [path]
    nodes = path.with_suffix(".nodes.csv")
    node_columns = {"node": cells}
    if groups:
        node_columns["group"] = groups
    _write_table(node_columns, plain, nodes)
    return [path, nodes]


def write_network(network: Network, path: str | Path) -> list[Path]:
    """Write a `.csv` edge list or a `.graphml` file, and return the files.

    Either holds any weights, groups and times, with a row or an edge for each spell.
    An edge list cannot hold isolated nodes, so if there are any, all nodes go to `NAME.nodes.csv`,
    which `read_network` takes as its `node_list`.

    Parameters
    ----------
    network
        The network to write. Its labels are written as text, and any times in days.
    path
        The file to write, whose ending chooses the format: `.csv` or `.graphml`. A file that is
        already there is replaced.

    Returns
    -------
    list of Path
        The files that were written: `path`, and then the list of nodes if there is one.

    Raises
    ------
    InputError
        If `network` is not a `Network`, if `path` has another ending, if two nodes would be written
        with the same label, or if a label or a group has a character that the format cannot hold.
    StoreError
        If a file cannot be written.

    Examples
    --------
    >>> import epimotif as em
    >>> network = em.Network.from_edges([(0, 1), (1, 2), (0, 2)])
    >>> [file.name for file in em.write_network(network, "triangle.csv")]
    ['triangle.csv']
    >>> em.read_network("triangle.csv").n_edges
    3
    """
    require_network(network)
    path = Path(path)
    writers = {".csv": _write_edge_list, ".graphml": _write_graphml}
    if path.suffix.lower() not in writers:
        raise InputError(f"{path}: should end in .csv or .graphml")
    return writers[path.suffix.lower()](network, path)
