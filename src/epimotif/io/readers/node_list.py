"""Reading a list of nodes, to add those that have no contacts, and to give their groups."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells, cells_of_workbook
from epimotif.io.readers.contacts import Contacts, counted
from epimotif.io.readers.delimited import cells_of_text
from epimotif.io.readers.layout import join_id
from epimotif.io.readers.names import NODE, shape, stem
from epimotif.io.readers.options import ReadOptions, parse_condition
from epimotif.io.readers.separators import SPACE
from epimotif.io.readers.unpack import ZIP, decode, unpack
from epimotif.io.readers.verbatim import read_verbatim
from epimotif.io.readers.where import chosen_rows
from epimotif.structure.notes import BEYOND_NODE_LIST

_HEADER = re.compile(r"(node|vertex|person|individual)?s?[ _]?(id|label|name)?s?", re.IGNORECASE)
_ID_COLUMNS = 6  # at the front, among which to look for the parts of an id


class NodeList(NamedTuple):
    """`table` has a row for each label."""

    labels: list[str]
    table: Cells

    def only(self, rows: np.ndarray) -> "NodeList":
        labels = np.array(self.labels, object)[rows].tolist()
        return NodeList(labels, replace(self.table, codes=self.table.codes[rows]))


def _grids(data: bytes, options: ReadOptions) -> list[Cells]:
    if data.startswith(ZIP):
        return [cells_of_workbook(data, None, [])]
    text = decode(data, options.encoding, [])
    # A space may be part of a label, so it separates columns only if that fits better.
    marks = [mark for mark in "\t;," if mark in text] or [","]
    # A separator is in most lines, and another mark may be within a few cells.
    separator = next((mark for mark in marks if 2 * text.count(mark) >= text.count("\n")), marks[0])
    return [cells_of_text(text, mark, options.comments, []) for mark in (separator, SPACE)]


def _candidates(grid: Cells, parts: int) -> Iterator[list[str]]:
    """Each column, and for ids of several columns each way to join that many."""
    texts = grid.texts[grid.codes]
    yield from texts.T.tolist()
    if parts <= 1:
        return
    for columns in permutations(range(min(grid.width, _ID_COLUMNS)), parts):
        yield [join_id(row) if all(row) else "" for row in texts[:, columns].tolist()]


def _is_header(column: list[str], grid: Cells) -> bool:
    """Whether the top of the column of labels is like a name, or unlike the rest of its grid."""
    top, *rest = (label.split("+")[-1] for label in column)
    above_numbers = grid.is_word(grid.codes[0]) & ~grid.is_word(grid.codes[1:]).any(axis=0)
    unlike = shape(top) not in map(shape, rest) or any(above_numbers & grid.codes[1:].any(axis=0))
    return bool(_HEADER.fullmatch(top) or NODE.fullmatch(stem(top)) or (rest and unlike))


def read_node_list(data: bytes, known: set[str], options: ReadOptions, verbatim: bool) -> NodeList:
    """The column of a node list that has most labels in common with the network."""
    data = unpack(data, None, [])
    if verbatim and re.match(rb'"node"(,group)?\r?\n', data):
        cells = read_verbatim(data)
        return NodeList(cells.texts[cells.codes[:, 0]].tolist(), cells)
    end = options.columns[0] if options.columns else ""
    parts = len(end) if isinstance(end, tuple) else str(end).count("+") + 1
    if options.comments is None and any(label.startswith(("#", "%")) for label in known):
        options = options.assuming(comments=False)
    options = options.assuming(comments=True)
    columns = [(x, grid) for grid in _grids(data, options) for x in _candidates(grid, parts)]
    if not columns:
        raise InputError("is empty")
    best, grid = max(columns, key=lambda found: len(known.intersection(found[0])))
    rows = np.array(best, object) != ""
    names_a_column = isinstance(options.groups, tuple) and not str(options.groups[0]).isdecimal()
    top = replace(grid, names=tuple(grid.row(0)))
    if any(top.has_name(parse_condition(text).column) for text in options.where or ()):
        names_a_column = True
    if best[0] not in known and (names_a_column or _is_header(best, grid)):
        rows[0], grid = False, top
    elif len(grid.comment) == grid.width:
        grid = replace(grid, names=grid.comment)
    return NodeList(best, grid).only(rows)


def _means_the_same(listed: NodeList, condition: str, known: set[str]) -> bool:
    """Whether a column that both files have is one thing in both, as a wave is and a weight is not.

    It is if the list has several rows for a node, or if the condition keeps all who have contacts.
    """
    if not listed.table.has_name(parse_condition(condition).column):
        return False
    try:
        kept = listed.only(chosen_rows(listed.table, [condition], []))
    except InputError:
        return False
    repeats = len(set(listed.labels)) < len(listed.labels)
    return repeats or known.intersection(listed.labels) <= set(kept.labels)


def chosen_nodes(
    listed: NodeList, contacts: Contacts, options: ReadOptions, notes: list[str]
) -> NodeList:
    """The rows that meet those conditions of the option where that are about the node list."""
    if not options.where:
        return listed
    known, conditions = set(contacts.labels), []
    for text in options.where:
        if text not in contacts.conditions:
            column = parse_condition(text).column
            if not listed.table.has_name(column):
                problem = f"has no column {column!r} for the option where"
                raise InputError(f"{problem}, and nor has {options.path.name}")
            conditions.append(text)
        elif _means_the_same(listed, text, known):
            conditions.append(text)
    remarks: list[str] = []
    kept = listed.only(chosen_rows(listed.table, conditions, remarks))
    notes += [f"of the node list, {remark}" for remark in remarks]
    if staying := known.intersection(listed.labels).difference(kept.labels):
        notes.append(
            f"{BEYOND_NODE_LIST}, so the network keeps {counted(len(staying), 'node')} of the "
            f"other rows, such as {min(staying)!r}"
        )
    return kept
