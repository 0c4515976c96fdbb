"""Reading a user's network, in whatever usual form it comes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Any, Literal, cast

import numpy as np

from epimotif.base.errors import InputError, naming
from epimotif.base.validation import P, T, lower_keys, parse, unknown
from epimotif.io.readers.cells import Cells, cells_of_workbook
from epimotif.io.readers.contacts import Contacts, counted, to_network
from epimotif.io.readers.delimited import cells_of_text
from epimotif.io.readers.edgelist import read_edge_list
from epimotif.io.readers.formats import READERS, read_format, recognise, recognise_binary
from epimotif.io.readers.groups import groups_of_nodes
from epimotif.io.readers.header import split_header
from epimotif.io.readers.matrix import read_matrix
from epimotif.io.readers.membership import read_membership
from epimotif.io.readers.neighbours import (
    NETWORKX_HEADER,
    attributes_as_columns,
    read_adjacency_list,
)
from epimotif.io.readers.node_list import chosen_nodes, read_node_list
from epimotif.io.readers.options import Format, ReadOptions
from epimotif.io.readers.unpack import ZIP, decode, read_bytes, unpack
from epimotif.io.readers.verbatim import is_verbatim, read_verbatim
from epimotif.io.readers.where import filtered
from epimotif.structure.network import Network
from epimotif.structure.notes import UNUSED_TIMES

_KONECT = re.compile(r"% *(sym|asym|bip)\b(\s+unweighted)?")


def _checking_option_names(function: Callable[P, T]) -> Callable[P, T]:
    """Accept an option's name in any letter case, and give a hint for one that is mistyped.

    Without this, Python itself would refuse either, with a TypeError.
    """

    @wraps(function)
    def call(path: str | Path, **options: Any) -> Any:
        arguments = lower_keys({"path": path, **options})
        for name in arguments:
            if name not in ReadOptions.model_fields:
                raise InputError(unknown("key", name, ReadOptions.model_fields), name)
        return cast(Callable[..., T], function)(**arguments)

    return cast(Callable[P, T], call)


@_checking_option_names
def read_network(
    path: str | Path,
    *,
    columns: str | Sequence[str | int | Sequence[str | int]] | None = None,
    where: str | Sequence[str] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    comments: bool | None = None,
    format: Format | None = None,
    weighted: bool = False,
    weight: str | int | None = None,
    timed: bool | Literal["auto"] = False,
    time: str | int | Sequence[str | int] | None = None,
    time_unit: str | None = None,
    duration_unit: str | None = None,
    duration: str | float | None = None,
    date_order: Literal["day", "month", "year"] | None = None,
    repeat_every: float | Literal["never"] | None = None,
    groups: bool | str | int | Sequence[str | int] | None = None,
    min_weight: float | None = None,
    min_contacts: int = 1,
    bipartite: bool = False,
    membership: bool = False,
    skip_incomplete: bool = False,
    keep_placeholders: bool = False,
    skip_columns: str | int | Sequence[str | int] | None = None,
    node_list: str | Path | None = None,
    member: str | int | None = None,
    encoding: str | None = None,
) -> Network:
    """Read the simple undirected graph in a file. `network.notes` says how it was read.

    No option is needed for an ordinary file, and an unclear file gives an error that names the
    option to set. Repeated contacts are merged, self-loops dropped, and direction ignored. A column
    is given by its name, or by its number counted from 1. As in a study file, an option's name may
    be in capitals, and a number or a flag may be text. There is more on the options in
    docs/networks.md, and on times and groups in docs/contacts.md.

    Parameters
    ----------
    path
        The file: an edge list, an adjacency matrix, an xlsx workbook, or any form that is listed
        under `format`. It may be packed with gzip, bzip2, xz, zip or tar.
    columns
        The two columns that hold the ends of each contact, as in `[2, 3]`. An id of several
        columns is `"home+person"` or `["home", "person"]`, and gives labels such as `A+1`. None
        finds them by their names, or else by their contents.
    where
        One condition or a list of them, all of which a row must meet, as in `"distance <= 2"`. A
        condition is a column, one of `<`, `<=`, `>`, `>=`, `==` and `!=`, and a number, a word, a
        date, a time or another column. One on a column of `node_list` chooses the rows of that
        list. None keeps every row.
    header
        Whether the first row names the columns. None decides by the look of that row.
    separator
        What separates the cells of a row: one character, or `"tab"`, `"space"`, `"comma"` or
        `"semicolon"`. None finds it from the first lines.
    comments
        Whether lines such as `#3 4` are comments, and not contacts. None decides by the rows
        around them. A line such as `# 3 4` is always a comment.
    format
        One of `edge_list`, `adjacency_list`, `multiline_adjacency_list`, `matrix`, `ncol`, `lgl`,
        `graphml`, `gexf`, `gml`, `pajek`, `dl`, `node_link`, `matrix_market`, `numpy` and `matlab`.
        None goes by the file's contents, and only where those declare nothing, by its ending.
    weighted
        Whether to keep weights, which multiply the rate of transmission. A pair then has the total
        of the file's weights, or else of the time between a start and an end, or else its number
        of contacts. By default any weights are ignored.
    weight
        The column or attribute that holds the weights; or `"contacts"`, to pass over any weights
        and count the contacts. None takes a matrix's entries, a column or attribute with a name
        such as `weight` or `duration`, or an unnamed third column of three.
    timed
        Whether to keep the times of the contacts, as days from the first. Each pair's weight is
        then its share of the time in contact. `"auto"` keeps them only where that is safe, and
        notes why not if they cannot be read. By default they are ignored, and the options from
        `time` to `repeat_every` are not allowed.
    time
        The column of the times, or a list of two, for the start and the end. `"date+clock"` joins
        the parts of one moment. None finds them by their names, or else by their contents.
    time_unit
        The unit of times that are plain numbers: `"ms"`, `"s"`, `"min"`, `"h"`, `"d"`, or such as
        `"5 min"`; or `"clock"`, if 930 means 9:30. None takes the unit that the column's name
        states, or else seconds, if the times lie on a grid of 10 or more.
    duration_unit
        The unit of the durations, written as for `time_unit`, but not `"clock"`. None takes the
        unit in their column's name; or else that of the times, if they are in seconds or
        `time_unit` gives it.
    duration
        How long every row lasts, as in `"20 s"`; or the column that says so, by name or as
        `"column 4"`. A bare number is a length, in `duration_unit` or else in the unit of the
        times; beside dates, that is days if they have no time of day, and otherwise seconds. None
        takes a column of ends or of durations, or else the step of the times' grid.
    date_order
        Which of `"day"`, `"month"` and `"year"` comes first in a date such as `01/02/03` or
        `010203`. None takes the only order that fits.
    repeat_every
        The number of days after which the recording repeats, which is at least its span; or
        `"never"`. None takes the span, rounded up to whole days, and beyond 7 to whole weeks.
    groups
        Where to find who belongs to which group: the two columns that give each end's group, as
        `[4, 5]`, or as `"role"` for `role1` and `role2`; a column of `node_list`; or an attribute
        of a graph format's nodes. True looks for the likeliest of those. None keeps no groups.
    min_weight
        Keep only the pairs whose weights add up to at least this, in the file's own unit. Nodes
        that lose all their edges stay, isolated. None sets no such threshold.
    min_contacts
        Keep only the pairs that are listed at least this often. If every contact is listed in both
        directions, each counts once. Nodes that lose all their edges stay, isolated. The default
        of 1 keeps every pair.
    bipartite
        Whether the two columns of ends, or the rows and columns of a Matrix Market, numpy or MATLAB
        matrix, are separate sides whose labels may coincide. The labels then become `left 1`,
        `right 1` and so on. By default they are one set of nodes, unless the file says otherwise.
    membership
        Whether each row is a person and a home or class, and not a contact. All who share one are
        then joined in a clique, and only the people are nodes. `columns` gives the person first.
        By default such a file is an error, if its header shows what it is.
    skip_incomplete
        Whether to leave out the rows that lack an end, or have a placeholder for one. By default
        such a row is an error.
    keep_placeholders
        Whether labels such as `-1`, `NA` and `unknown` are nodes. By default they are taken for
        placeholders, which stand for nobody.
    skip_columns
        One column or a list of them, which stand beside an adjacency matrix and are to be left
        out. None leaves out only totals, and named columns of words.
    node_list
        A second file, of labels, which adds the nodes that have no contacts, or gives the nodes'
        groups. With None, the nodes are those in `path`.
    member
        The name of the file in an archive, or of the sheet in a workbook; or one of several
        networks or matrices in a file, by name or by number from 1. None takes the only one that
        could be meant.
    encoding
        The encoding of the text, such as `"cp1250"`. None reads UTF-8, UTF-16 or Windows-1252.

    Returns
    -------
    Network
        Its nodes keep their labels, as integers if all are, and are sorted by label.

    Raises
    ------
    InputError
        If an option is unknown or has a value that is not allowed, or if the file is missing,
        damaged or unclear.

    Examples
    --------
    >>> import epimotif as em
    >>> from pathlib import Path
    >>> _ = Path("visits.csv").write_text("source,target\\nAnn,Bo\\nAnn,Bo\\nBo,Cy\\n")
    >>> network = em.read_network("visits.csv", weighted=True)
    >>> network.n_nodes, network.n_edges
    (3, 2)
    >>> network.weights.tolist()
    [2.0, 1.0]
    """
    given = parse(ReadOptions, dict(locals()))  # so far, the only locals are the arguments
    if given.membership:  # a roster has no times to look for
        given = given.model_copy(update={"timed": False})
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
    labels, table = chosen_nodes(listed, contacts, options, notes)
    extra, groups = set(labels) - known, contacts.groups
    on_groups: list[str] = []
    if options.groups and (not groups or (options.groups is True and extra)):
        found, unclear = groups_of_nodes(table, labels, options, name, on_groups, optional=extra)
        groups, extra = found or groups, extra - unclear
        if unclear:
            on_groups.append(
                f"left out {counted(len(unclear), 'label')} of {name} with several groups and no "
                f"contact: {', '.join(map(repr, sorted(unclear)[:5]))}"
            )
    notes += [f"added {counted(len(extra), 'isolated node')} from {name}", *on_groups]
    return replace(contacts, labels=[*contacts.labels, *sorted(extra)], groups=groups)


def _read_contacts(data: bytes, options: ReadOptions, notes: list[str]) -> Contacts:
    if options.membership:
        return _read_roster(data, options, notes)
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


def _read_roster(data: bytes, options: ReadOptions, notes: list[str]) -> Contacts:
    refusal = InputError("is not a table of people and their homes or classes, as membership needs")
    if recognise_binary(data, options):
        raise refusal
    if data.startswith(ZIP):
        cells = cells_of_workbook(data, options.member, notes)
    else:
        text = decode(data, options.encoding, notes)
        if (options.format or recognise(text, options)) not in (None, "edge_list"):
            raise refusal
        cells = cells_of_text(text, options.separator, options.comments, notes)
    if not cells.codes.size:
        raise InputError("is empty")
    return read_membership(split_header(cells, options, notes), options, notes)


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
