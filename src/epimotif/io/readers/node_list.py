"""Reading a list of nodes, to add those that have no contacts, and to give their groups."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells, cells_of_workbook
from epimotif.io.readers.delimited import cells_of_text
from epimotif.io.readers.layout import join_id
from epimotif.io.readers.names import NODE, shape, stem
from epimotif.io.readers.options import ReadOptions
from epimotif.io.readers.separators import SPACE
from epimotif.io.readers.unpack import ZIP, decode, unpack
from epimotif.io.readers.verbatim import read_verbatim

_HEADER = re.compile(r"(node|vertex|person|individual)?s?[ _]?(id|label|name)?s?", re.IGNORECASE)
_ID_COLUMNS = 6  # at the front, among which to look for the parts of an id


class NodeList(NamedTuple):
    """`table` has a row for each label."""

    labels: list[str]
    table: Cells


def _grids(data: bytes, options: ReadOptions) -> list[Cells]:
    if data.startswith(ZIP):
        return [cells_of_workbook(data, None, [])]
    text = decode(data, options.encoding, [])
    # A space may be part of a label, so it separates columns only if that fits better.
    separator = next((mark for mark in "\t;," if mark in text), ",")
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
    if best[0] not in known and (names_a_column or _is_header(best, grid)):
        rows[0], grid = False, replace(grid, names=tuple(grid.row(0)))
    elif len(grid.comment) == grid.width:
        grid = replace(grid, names=grid.comment)
    return NodeList(np.array(best, object)[rows].tolist(), replace(grid, codes=grid.codes[rows]))
