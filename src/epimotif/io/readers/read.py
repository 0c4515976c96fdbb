"""Reading a user's network, in whatever usual form it comes."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import numpy as np

from epimotif.base.errors import InputError, naming
from epimotif.base.validation import parse
from epimotif.io.readers.cells import Cells, cells_of_workbook
from epimotif.io.readers.contacts import Contacts, counted, to_network
from epimotif.io.readers.delimited import cells_of_text
from epimotif.io.readers.edgelist import read_edge_list
from epimotif.io.readers.formats import READERS, read_format, recognise, recognise_binary
from epimotif.io.readers.groups import groups_of_nodes
from epimotif.io.readers.header import split_header
from epimotif.io.readers.matrix import read_matrix
from epimotif.io.readers.neighbours import (
    NETWORKX_HEADER,
    attributes_as_columns,
    read_adjacency_list,
)
from epimotif.io.readers.node_list import read_node_list
from epimotif.io.readers.options import ReadOptions
from epimotif.io.readers.unpack import ZIP, decode, read_bytes, unpack
from epimotif.io.readers.verbatim import is_verbatim, read_verbatim
from epimotif.io.readers.where import filtered
from epimotif.structure.network import Network
from epimotif.structure.notes import UNUSED_TIMES

_KONECT = re.compile(r"% *(sym|asym|bip)\b(\s+unweighted)?")


def read_network(path: str | Path, **options: Any) -> Network:
    """The simple undirected graph in a file. `network.notes` says how it was read.

    The options are described in docs/networks.md. None is needed for an ordinary file, and an
    unclear file gives an error that names the option to set. With `weighted=True` the network
    keeps the file's weights, or else has the number of contacts of each pair. With `timed=True` it
    keeps their times, and with `groups` who belongs to which group.
    """
    given = parse(ReadOptions, {"path": path, **options})
    notes: list[str] = []
    with naming(given.path):
        data = unpack(read_bytes(given.path), given.member, notes)
    try:
        if network := _read(data, given, list(notes)):
            return network
    except InputError as error:
        if given.timed != "auto":
            raise
        notes.append(f"{UNUSED_TIMES}: {str(error).removeprefix(f'{given.path}: ')}")
    return cast(Network, _read(data, given.model_copy(update={"timed": False}), notes))


def _read(data: bytes, given: ReadOptions, notes: list[str]) -> Network | None:
    """None if `timed` is auto, and there are no times."""
    with naming(given.path):
        contacts = _read_contacts(data, given, notes)
    if given.timed == "auto" and not contacts.spells:
        return None
    if given.node_list:
        with naming(given.node_list):
            contacts = _with_node_list(contacts, given, is_verbatim(data), notes)
    with naming(given.path):
        if isinstance(given.groups, tuple) and not contacts.groups:
            raise InputError("holds no groups where the option groups points; see also node_list")
        return to_network(contacts, given, notes)


def _with_node_list(
    contacts: Contacts, options: ReadOptions, verbatim: bool, notes: list[str]
) -> Contacts:
    assert options.node_list
    known, name = set(contacts.labels), options.node_list.name
    listed = read_node_list(read_bytes(options.node_list), known, options, verbatim)
    extra = sorted(set(listed.labels) - known)
    notes.append(f"added {counted(len(extra), 'isolated node')} from {name}")
    groups = contacts.groups
    if options.groups and (not groups or (options.groups is True and extra)):
        groups = groups_of_nodes(listed.table, listed.labels, options, name, notes) or groups
    return replace(contacts, labels=[*contacts.labels, *extra], groups=groups)


def _read_contacts(data: bytes, options: ReadOptions, notes: list[str]) -> Contacts:
    if name := recognise_binary(data, options):
        return read_format(data, name, options, notes)
    if data.startswith(ZIP):
        return _read_table(cells_of_workbook(data, options.member, notes), options, notes)
    if is_verbatim(data):
        return _read_export(read_verbatim(data), options, notes)
    text = decode(data, options.encoding, notes)
    options = options.assuming(format=options.format or recognise(text, options))
    if options.format in READERS:
        return read_format(text, options.format, options, notes)
    return _read_delimited(text, options, notes)


def _read_delimited(text: str, options: ReadOptions, notes: list[str]) -> Contacts:
    """A table, with what the conventions of networkx, KONECT and NCOL say about it."""
    if header := NETWORKX_HEADER.match(text):  # all that follows it is nodes
        text = text[header.end() :]
        options = options.assuming(header=False, comments=False)
    text, names = attributes_as_columns(text, options) if "{" in text else (text, ())
    cells = cells_of_text(text, options.separator, options.comments, notes)
    if cells.width == len(names) and not options.header:
        return read_edge_list(replace(cells, names=names), options, notes)
    konect = _KONECT.match(text)
    if konect and konect[1] == "bip":  # KONECT numbers each side of such a network from 1
        options = options.model_copy(update={"bipartite": True})
    if (konect or options.format == "ncol") and not options.columns and cells.width > 1:
        # Both formats have the ends first, and then any weight.
        weighted = cells.width > 2 and not (konect and konect[2])
        options = options.assuming(columns=(1, 2), weight=3 if weighted else None)
        options = options.assuming(time=(4,) if konect and cells.width == 4 else None)
    if options.format == "ncol":
        options = options.assuming(header=False)
    return _read_table(cells, options, notes)


def _read_export(cells: Cells, options: ReadOptions, notes: list[str]) -> Contacts:
    if not len(cells.codes) and options.node_list:
        return Contacts([], np.empty((0, 2), np.int64), certain=True)
    options = options.assuming(columns=(1, 2), separator=",")
    return read_edge_list(cells, options.model_copy(update={"keep_placeholders": True}), notes)


def _read_table(cells: Cells, options: ReadOptions, notes: list[str]) -> Contacts:
    if not cells.codes.size:
        raise InputError("is empty")
    contacts = None
    must_be_matrix = options.format == "matrix" or bool(options.skip_columns)
    is_list = options.format or options.columns or options.bipartite or options.timed is True
    if options.format == "adjacency_list":
        contacts = read_adjacency_list(cells, options, notes)
    elif must_be_matrix or not is_list:
        contacts = read_matrix(cells, options.skip_columns, notes, required=must_be_matrix)
    if contacts is None:
        return read_edge_list(split_header(cells, options, notes), options, notes)
    return filtered(contacts, options, notes)
