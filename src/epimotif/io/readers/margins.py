"""What stands around an adjacency matrix in a table: labels, totals and attributes of the nodes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.contacts import counted

_MOST_SPARE = 10  # columns beside the matrix
SMALLEST = 3  # two rows of two numbers are more often two edges
_MARGINS = ["total", "totals", "sum", "all", "grand total"]
_NO_CONTACT = ["", "-", "na", "nan", "n/a", "false"]


def matrix_values(cells: Cells, codes: np.ndarray) -> np.ndarray:
    numbers = cells.numbers.copy()
    for code in np.unique(codes[np.isnan(numbers[codes])]):
        word = cells.texts[code].lower()
        if word in _NO_CONTACT:
            numbers[code] = 0
        elif word == "true":
            numbers[code] = 1
    return numbers[codes]


def _with_corner(cells: Cells) -> Cells:
    """R leaves out the corner cell, which shifts the first row to the left."""
    if cells.codes[0, -1] or not cells.codes[0, :-1].all():
        return cells
    return replace(cells, codes=np.vstack([np.roll(cells.codes[0], 1), cells.codes[1:]]))


def _without_margins(cells: Cells, notes: list[str]) -> Cells:
    """Without a last row and a last column of totals."""
    rows, width = cells.codes.shape
    corners = cells.texts[[cells.codes[-1, 0], _with_corner(cells).codes[0, -1]]]
    has_total_row, has_total_column = (text.lower() in _MARGINS for text in corners)
    if not (has_total_row or has_total_column):
        return cells
    kept_rows = rows - 1 if has_total_row else rows
    kept_columns = width - 1 if has_total_column else width
    if kept_rows != kept_columns or kept_rows <= SMALLEST:
        return cells
    codes = _with_corner(cells).codes
    values = matrix_values(cells, codes[1:, 1:])
    if has_total_row and not np.allclose(values[:-1].sum(axis=0)[:-1], values[-1, :-1]):
        return cells
    if has_total_column and not np.allclose(values[:, :-1].sum(axis=1)[:-1], values[:-1, -1]):
        return cells
    notes.append("left out the totals at the edge of the matrix")
    return replace(cells, codes=codes[:kept_rows, :kept_columns])


def _is_block(cells: Cells, codes: np.ndarray) -> bool:
    """Whether a square is symmetric or has an empty diagonal; the smallest needs both."""
    signs = [np.array_equal(codes, codes.T), not matrix_values(cells, codes.diagonal()).any()]
    if not (any(signs) if len(codes) > SMALLEST else all(signs)):
        return False
    values = matrix_values(cells, codes)
    return bool(values.any() and not np.isnan(values).any())


def _label_column(codes: np.ndarray) -> int | None:
    """The column that names every row with a label that also heads a column."""
    rows, width = codes.shape
    if not SMALLEST < rows <= width:
        return None
    for side in dict.fromkeys([*range(min(width, _MOST_SPARE)), width - 1]):
        heads = np.delete(codes[0], side)
        inside = heads[np.isin(heads, codes[1:, side]) & (heads > 0)]
        if len(set(inside)) == len(inside) == rows - 1:
            return side
    return None


def _beside_block(cells: Cells, codes: np.ndarray) -> list[int]:
    """Without labels to go by, the columns beside a square that looks like a matrix."""
    width = codes.shape[1]
    bodies = [codes]
    if cells.is_word(codes[0]).any():  # the first row may be a header
        bodies.append(codes[1:])
    for body in bodies:
        size = len(body)
        if not SMALLEST <= size < width:
            continue
        for start in range(min(width - size + 1, _MOST_SPARE)):
            if _is_block(cells, body[:, start : start + size]):
                is_labelled = start > 0 and len(set(body[:, 0])) == size
                first_spare = 1 if is_labelled else 0
                return [*range(first_spare, start), *range(start + size, width)]
    return []


def _named(cells: Cells) -> Cells:
    """With the first row as the names of the columns, unless it is like the next."""
    top, below = cells.is_word(cells.codes[:2])
    headed = np.any(top & ~below) or not cells.codes[0, [0, -1]].all()
    return replace(cells, names=tuple(_with_corner(cells).row(0)) if headed else ())


def _check_spare(named: Cells, spare: list[int]) -> None:
    """A spare column of words is an attribute. One of numbers may be a node whose row was lost."""
    if (
        not named.names
        or not np.isnan(matrix_values(named, named.codes[1:, spare])).any(axis=0).all()
    ):
        listing = " ".join(map(named.handle, spare[:_MOST_SPARE]))
        raise InputError(
            f"looks like a matrix with {counted(len(spare), 'column')} to spare, so it may be "
            f"truncated; for attributes of the nodes give the option skip_columns as {listing}, "
            "and for an edge list give the option columns"
        )


def trimmed(cells: Cells, skip: Sequence[str | int], notes: list[str]) -> Cells:
    """The grid without totals, attributes and the columns in `skip`, and with any labels first."""
    if min(cells.codes.shape) < SMALLEST:
        return cells
    cells = _without_margins(cells, notes)
    named = replace(_named(cells), codes=_with_corner(cells).codes)
    codes = named.codes
    titled = 2 * np.count_nonzero(codes[0]) <= named.width
    skipped = [] if titled else [named.find(column, "skip_columns") for column in skip]
    side = _label_column(codes)
    if side is None:
        spare = [] if skipped else _beside_block(cells, codes)
    else:
        outside = ~np.isin(codes[0], codes[1:, side])
        spare = [c for c in range(named.width) if outside[c] and c != side and c not in skipped]
    if spare:
        _check_spare(named, spare)
    if dropped := sorted({*spare, *skipped}):
        notes.append(f"left out {named.describe(dropped)} beside the matrix")
    elif not side:
        return cells
    kept = [c for c in range(named.width) if c not in dropped]
    return replace(cells, codes=codes[:, sorted(kept, key=lambda c: c != side)])


def refuse_spare_rows(cells: Cells) -> None:
    """Stop at numbers under and beside the same labels, if they did not make a matrix."""
    top, side = cells.codes[0, 1:], cells.codes[1:, 0]
    shared = np.isin(side, top[top > 0])
    headed = np.isnan(cells.numbers[cells.codes[0, 0]])
    if headed and np.count_nonzero(shared) >= SMALLEST and shared.mean() > 0.5:
        block = cells.codes[1:, 1:][shared][:, np.isin(top, side)]
        if block.all() and not np.isnan(matrix_values(cells, block)).any() and not shared.all():
            raise InputError(
                f"looks like a matrix, but the row {cells.texts[side[~shared][0]]!r} has no column "
                "of that name; remove the row, or for an edge list give the option columns"
            )
