"""Finding the rows of an edge list that are not whole contacts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import SAMPLE, Cells
from epimotif.io.readers.contacts import counted
from epimotif.io.readers.names import shape
from epimotif.io.readers.options import ReadOptions
from epimotif.io.readers.placeholders import MISSING, find_placeholders
from epimotif.io.readers.separators import ANY_SEPARATOR

_ROWS_FOR_A_PATTERN = 4  # in fewer, a word among numbers is not out of place


def _incomplete(cells: Cells, ends: np.ndarray, options: ReadOptions) -> np.ndarray:
    """Which rows lack an end."""
    broken = (ends == 0).any(axis=1)
    words = cells.is_word(ends).any(axis=1)
    worded = np.count_nonzero(words)
    if 0 < 2 * worded < len(ends) and not options.keep_placeholders:
        # Among numbered nodes, NA is a missing value, and one row of words a slip or a footer.
        broken |= cells.is_in(MISSING)[ends].any(axis=1)
        if worded == 1 and len(ends) >= _ROWS_FOR_A_PATTERN:
            broken |= words
    if cells.ends_abruptly and len(ends) > 1 and cells.codes[:-1].all():
        broken[-1] |= not cells.codes[-1].all()
    return broken


def _divided(cells: Cells, codes: np.ndarray) -> np.ndarray:
    """For each text, whether it is among these codes and holds a separator."""
    # A decimal comma makes `3,4` a number, though not a whole one.
    odd = np.flatnonzero(cells.used(codes) & (cells.numbers % 1 != 0))
    found = np.zeros(len(cells.texts), bool)
    if ANY_SEPARATOR.search("".join(cells.texts[odd].tolist())):
        found[odd] = [bool(ANY_SEPARATOR.search(text)) for text in cells.texts[odd]]
    return found


@dataclass(frozen=True)
class _Usual:
    """The length of the whole rows, their labels, and the shapes of those."""

    length: int
    labels: set[str]
    shapes: set[str]

    def fits_if_split(self, row: list[str], columns: Sequence[int], last: bool) -> bool:
        """Whether a short row is a contact, once it is split at every kind of separator."""
        line, first = " ".join(row).strip(), row[columns[0]]
        pieces, first_is_split = ANY_SEPARATOR.split(line), ANY_SEPARATOR.search(first)
        if len(pieces) <= max(self.length - 1, *columns) or (
            first_is_split and first in self.labels
        ):
            return False
        ends = [pieces[column] for column in columns]
        if self.labels.issuperset(ends):
            return True
        footer = last and line.replace(" ", "").isalpha() and self.labels.isdisjoint(ends)
        one_name = first_is_split and shape(first) in self.shapes
        return self.shapes.issuperset(map(shape, ends)) and not (footer or one_name)


def _refuse_other_separators(
    cells: Cells, columns: Sequence[int], rows: np.ndarray, options: ReadOptions
) -> None:
    """Stop at a row such as `3;4` among commas. It holds a contact, so it must not be skipped."""
    ends, front = cells.codes[:, columns], cells.codes[:, : max(columns) + 1]
    divided = _divided(cells, ends if ends.all() else front)
    if not divided.any():
        return
    lengths = cells.width - (cells.codes[:, ::-1] > 0).argmax(axis=1)  # blanks within count
    length = int(np.median(lengths))
    whole = (ends > 0).all(axis=1) & (lengths >= length)
    labels = set(cells.texts[cells.used(ends[whole])].tolist())
    usual = _Usual(length, labels, set(map(shape, cells.texts[ends[whole][:SAMPLE].ravel()])))
    suspect = rows & ~whole & (lengths < cells.width) & divided[front].any(axis=1)
    for row in np.flatnonzero(suspect)[:SAMPLE].tolist():
        if usual.fits_if_split(cells.row(row), columns, last=row == len(ends) - 1):
            raise InputError(
                f"{cells.name_row(row)} has another separator than the rest of the file; "
                "use one separator throughout"
            )
    if options.separator is None:
        _refuse_lists(cells.texts[divided & cells.used(ends[rows])][:SAMPLE], labels)


def _refuse_lists(texts: Iterable[str], known: set[str]) -> None:
    """Stop at a cell such as `2;3`, which is a list of other labels."""
    for text in texts:
        full_name = all(word.isalpha() for word in text.replace(", ", " ").split(" "))
        if not full_name and known.issuperset(ANY_SEPARATOR.split(text)):
            raise InputError(
                f"the cell {text[:60]!r} seems to hold several labels; write one contact in "
                "each row, or give the option separator if it is a single label"
            )


def _placeholders(cells: Cells, ends: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """For each end in these rows, whether it is a placeholder."""
    found = find_placeholders(cells, cells.used(ends if rows.all() else ends[rows]))
    if not found.any():
        return np.zeros((len(ends), 1), bool)
    marked = found[ends] & rows[:, None]
    # It is the partner who goes unrecorded, so a lone NA in front is somebody's initials.
    if np.count_nonzero(marked) == 1 and cells.texts[ends[:, 0][marked[:, 0]]].tolist() == ["NA"]:
        marked[:] = False
    return marked


def _ask_about_placeholders(cells: Cells, columns: Sequence[int], marked: np.ndarray) -> InputError:
    codes, conditions = cells.codes[:, columns], []
    for place in np.flatnonzero(marked.any(axis=0)).tolist():
        name, found = cells.handle(columns[place]), np.unique(codes[marked[:, place], place])
        numeric = not cells.is_word(codes[:, place]).any()
        if numeric and np.all(cells.numbers[found] < 0):
            conditions.append(f"{name} >= 0")
        else:
            conditions += [f"{name} != {label}" for label in cells.texts[found]]
    row, place = np.argwhere(marked)[0]
    return InputError(
        f"{cells.name_row(row)} has the label {cells.texts[codes[row, place]]!r}, which looks like "
        f"a placeholder; leave such rows out with the option where, as "
        f"{' and '.join(map(repr, conditions))}, or set keep_placeholders if it is a node"
    )


def whole_rows(
    cells: Cells, columns: Sequence[int], rows: np.ndarray, options: ReadOptions, notes: list[str]
) -> np.ndarray:
    """Which of these rows are whole contacts. Any other is an error, unless it may be skipped."""
    ends = cells.codes[:, columns]
    _refuse_other_separators(cells, columns, rows | (ends == 0).any(axis=1), options)
    broken = _incomplete(cells, ends, options) & rows
    if broken.any() and not options.skip_incomplete:
        row = int(broken.argmax())
        problem = f"{cells.name_row(row)} is not a whole contact"
        if row == len(ends) - 1:
            problem += "; the file may be truncated, or end in a footer"
        such_rows = counted(np.count_nonzero(broken), "such row")
        advice = f"the option skip_incomplete leaves out {such_rows}"
        if ends[row].all():
            advice += ", and keep_placeholders reads its labels as they are"
        raise InputError(f"{problem}; {advice}")
    if not options.keep_placeholders:
        marked = _placeholders(cells, ends, rows & ~broken)
        if marked.any() and not options.skip_incomplete:
            raise _ask_about_placeholders(cells, columns, marked)
        broken |= marked.any(axis=1)
    if broken.any():
        notes.append(f"skipped {counted(np.count_nonzero(broken), 'incomplete row')}")
    return rows & ~broken
