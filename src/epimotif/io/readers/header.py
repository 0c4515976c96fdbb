"""Telling an edge list's title and header from its data."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import SAMPLE, Cells
from epimotif.io.readers.contacts import counted
from epimotif.io.readers.names import diary_columns, named_ends, roster_columns, shape
from epimotif.io.readers.options import ReadOptions, parse_condition
from epimotif.io.readers.separators import ANY_SEPARATOR, is_number

_MOST_TITLES = 20  # lines above the header
_LONGEST_INITIALS = 3  # a name of a column that is this short may just as well be a label
_FEW = 3  # among no more rows or nodes than this, any pattern may be chance


def _numbers_the_columns(names: list[str]) -> bool:
    """Whether a row is the header that pandas gives a frame without names."""
    numbered = names[1:] if names[0] == "" and len(names) > 2 else names
    return numbered == [str(i) for i in range(len(numbered))]


def _numbers_are_header(cells: Cells, row: int) -> bool | None:
    names, below = cells.row(row), cells.codes[row + 1 :]
    if not _numbers_the_columns(names):
        return False
    if names[0] == "":
        return True
    # As a contact, this row would be a pair with no other links.
    lonely = not np.isin(cells.codes[row, :2], below[:, :2]).any()
    return None if lonely and len(below) >= _FEW else False


def _is_other_table(names: Sequence[str]) -> bool:
    """Whether these are the familiar names of a roster or a diary."""
    return bool(roster_columns(names) or diary_columns(names))


def _is_header(cells: Cells, row: int) -> bool | None:
    """Whether this row names the columns below it; None if there is no telling."""
    codes, below = cells.codes[row], cells.codes[row + 1 :]
    names, words = cells.row(row), cells.is_word(codes)
    ends = named_ends(names)
    if not len(below):
        return bool(ends) or _is_other_table(names)
    if not words.any():
        return _numbers_are_header(cells, row)

    sample = below[:SAMPLE]
    all_words = words[codes > 0].all()
    over_numbers = (words & (np.mean(~np.isnan(cells.numbers[sample]), axis=0) > 0.5)).any()
    repeats = (below == codes).all(axis=1)  # joined files repeat their header
    recurs = np.isin(below[~repeats], codes[words]).any()
    if over_numbers and not recurs and (ends or all_words):
        return True
    if recurs or not all_words:
        return bool(ends and len(names[ends[0][0]]) > _LONGEST_INITIALS and over_numbers)

    # Words above words, which never come again: only their look is left to go by.
    like_labels = all(
        shape(name) in {shape(text) for text in cells.texts[sample[:, column]]}
        for column, name in enumerate(names)
        if name
    )
    if not like_labels:
        return True
    if not all(re.search(r"\d|^.$", name) for name in names if name):
        return True if ends or _is_other_table(names) else None
    # Serial labels share their letters: p1 above p3 is a contact, whereas id1 above p3 is not.
    letters = {re.sub(r"\d", "", text) for text in cells.texts[sample.ravel()]}
    own = re.sub(r"\d", "", names[ends[0][0]]) if ends else ""
    if ends and own.islower() and "".join(letters).isupper():  # a, b above A, B
        return True
    if not ends or own in letters or own == names[ends[0][0]]:
        return False
    return True if len(own) > 1 or own == "V" else None


def _gives_size(cells: Cells, row: int, widest: int) -> bool:
    """Whether a row that looks like an edge holds the numbers of nodes and of edges."""
    codes = cells.codes[row][cells.codes[row] > 0]
    numbers, below = cells.numbers[codes], cells.codes[row + 1 :]
    if numbers[-1] != len(below) or len(codes) > len(["rows", "columns", "entries"]):
        return False
    if len(codes) == widest == 3 and numbers[0] != numbers[1]:
        # It is a weighted edge, unless it has the last label of each side of a bipartite list.
        return np.array_equal(numbers[:2], cells.numbers[below[:, :2]].max(axis=0))
    labels = np.unique(below[:, :2])
    no_edge = codes[-1] not in labels or len(codes) != widest
    return bool(no_edge and numbers[0] >= len(labels) > _FEW)


def _count_titles(cells: Cells) -> int:
    """How many rows stand above the header, or above the data if there is none."""
    top = cells.codes[:_MOST_TITLES]
    words = cells.is_word(top)
    body = cells.codes[len(cells.codes) // 2 :][:SAMPLE]
    widths = np.count_nonzero(body, axis=1)
    numeric_body = not np.isnan(cells.numbers[body[:, 0]]).any()
    for row in range(len(top) - 1):
        filled, first = np.count_nonzero(top[row]), top[row, 0]
        stranger = not first or not np.any(cells.codes[row + 1 :] == first)
        if not words[row].any():
            lone_number = filled == 1 and first and stranger
            is_title = lone_number or _gives_size(cells, row, widths.max())
            return row + 1 if is_title else row
        if named_ends(cells.row(row)):
            return row
        header_follows = stranger and (
            (numeric_body and words[row + 1, 0])
            or (named_ends(cells.row(row + 1)) and _is_header(cells, row + 1))
        )
        # R's header is one cell short, as it leaves the column of row numbers unnamed. One above
        # blank cells is longer than any row, as is a title that spaces have split.
        longest = filled if cells.by_mark and words[row, :filled].all() else 0
        columns = np.count_nonzero(cells.codes[row + 1 :][:SAMPLE].any(axis=0))
        fits = min(widths.min(), widths.max() - 1) <= filled <= max(columns, longest)
        if filled > 1 and not header_follows and (fits or not stranger):
            return row
    return len(top) - 1 if len(cells.codes) <= _MOST_TITLES else 0


def _skip_titles(cells: Cells, notes: list[str]) -> Cells:
    titles = _count_titles(cells)
    if not titles:
        return cells
    rest = cells.rows(slice(titles, None))
    known = set(cells.texts[rest.used(rest.codes[1:SAMPLE])].tolist())
    for row in range(titles):
        pieces = ANY_SEPARATOR.split(" ".join(cells.row(row)).strip())
        like_data = all(piece in known or is_number(piece) for piece in pieces) or (
            pieces[0] in known or (pieces[-1] in known and not is_number(pieces[-1]))
        )
        is_size = pieces[-1] == str(len(rest.codes))
        if len(pieces) == rest.width > 1 and like_data and not is_size:
            raise InputError(
                f"the row {cells.quote(row)} looks like a contact with another separator than the "
                "rest; use one separator throughout, or start the row with '# ' if it is a title"
            )
    notes.append(f"skipped {counted(titles, 'line')} at the top, from {cells.quote(0)}")
    return rest


def _comment_is_header(cells: Cells, options: ReadOptions) -> bool:
    """A comment names the columns if it has familiar names, or those that the options use."""
    if len(cells.comment) != cells.width:
        return False
    asked = [parse_condition(text).column for text in options.where or ()]
    asked += re.findall(r"\w+", str([options.columns, options.weight]))
    used = {name for name in asked if not name.isdecimal()} & set(cells.comment)
    return bool(used or named_ends(cells.comment) or _is_other_table(cells.comment))


def split_header(cells: Cells, options: ReadOptions, notes: list[str]) -> Cells:
    """The rows of data, with the names of their columns if the file gives any."""
    cells = _skip_titles(cells, notes)
    header = _is_header(cells, 0) if options.header is None else options.header
    if header is None:
        raise InputError(
            f"its first row, {cells.quote(0)}, could be a header or a contact; "
            "set the option header to true or false"
        )
    names = cells.row(0)
    if not header:
        if _numbers_the_columns(names) and cells.codes[0, 0] not in cells.codes[1:, :2]:
            notes.append(f"took {cells.quote(0)} for a contact; set the option header if it is not")
        return replace(cells, names=cells.comment if _comment_is_header(cells, options) else ())
    # Joined files repeat their header, but a row of numbers below one of numbers is a contact.
    repeats = (cells.codes == cells.codes[0]).all(axis=1) & cells.is_word(cells.codes[0]).any()
    repeats[0] = True
    data = replace(cells, codes=cells.codes[~repeats])
    if names[-1] == "" and all(names[:-1]) and _has_row_names(data):
        names = ["", *names[:-1]]
    return replace(data, names=tuple(names))


def _has_row_names(data: Cells) -> bool:
    """R numbers its rows, out of order if they were sorted, and writes no name above them."""
    if not len(data.codes) or (data.width == 3 and np.any(data.values(2) % 1 > 0)):
        return False  # the name that is missing is that of the weights
    numbers = data.values(0)
    shuffled = np.array_equal(np.sort(numbers), np.arange(len(numbers)) + 1)
    numbered = shuffled or np.all(np.diff(numbers) > 0)
    return bool(numbered and 2 * np.count_nonzero(data.codes[:, -1]) > len(numbers))
