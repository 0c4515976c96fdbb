"""Recognising and reading an adjacency matrix in a table, with or without labels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.contacts import Contacts
from epimotif.io.readers.margins import SMALLEST, matrix_values, refuse_spare_rows, trimmed
from epimotif.io.readers.names import LINK, UNNAMED, WEIGHT, named_ends, stem

_SURELY_A_MATRIX = 9  # no edge list has this many columns of numbers and as few rows
_MOST_TITLES = 10  # lines above the matrix
_SPARSE = 0.3  # a greater share of zeros is usual in a matrix, and unheard of among labels
_SAMPLE = 200  # rows in which to count those zeros


@dataclass(frozen=True)
class _Layout:
    """One way to see the grid: the codes of a square of values, and of any labels."""

    body: np.ndarray
    top: np.ndarray | None = None
    side: np.ndarray | None = None


def _looks_like_adjacency(values: np.ndarray) -> bool:
    """For small grids, which could also be a few rows of an edge list."""
    if len(values) >= _SURELY_A_MATRIX or np.isin(values, (0, 1)).all():
        return True
    one_sided = not np.tril(values, -1).any() or not np.triu(values, 1).any()
    symmetric = np.array_equal(values, values.T) and (
        not values.all() or np.ptp(values.diagonal()) == 0
    )
    return len(values) >= SMALLEST and bool(not values.diagonal().any() or symmetric or one_sided)


def _layouts(cells: Cells) -> Iterator[_Layout]:
    codes = cells.codes
    rows, width = codes.shape
    if rows == width:
        shifted = codes[0, -1] == 0  # R leaves out the corner cell
        if shifted or np.isnan(cells.numbers[codes[0, 0]]) or rows > _SURELY_A_MATRIX:
            yield _Layout(codes[1:, 1:], codes[0, :-1] if shifted else codes[0, 1:], codes[1:, 0])
        yield _Layout(codes)
    if rows == width + 1:
        yield _Layout(codes[1:], top=codes[0])
    if width == rows + 1:
        yield _Layout(codes[:, 1:], side=codes[:, 0])


def _matched(cells: Cells, layout: _Layout) -> _Layout | None:
    """With the columns in the order of the rows, if both have the same labels."""
    top, side = layout.top, layout.side
    if top is None or side is None:
        return None
    if set(top.tolist()) == set(side.tolist()):
        return _Layout(layout.body[:, np.argsort(top)[np.argsort(np.argsort(side))]], side, side)
    mostly = len(side) > SMALLEST and 2 * np.isin(top, side).sum() > len(side)
    if mostly and not np.isnan(matrix_values(cells, layout.body)).any():
        odd = cells.texts[side[~np.isin(side, top)][0]]
        raise InputError(f"the matrix has a row {odd!r}, and no column of that name")
    return None


def _read_layout(cells: Cells, layout: _Layout, required: bool) -> Contacts | None:
    size = len(layout.body)
    given = [labels for labels in (layout.side, layout.top) if labels is not None]
    if size < 2 or any(len(set(labels.tolist()) - {0}) != size for labels in given):
        return None
    matched = _matched(cells, layout)
    body = (matched or layout).body
    values = matrix_values(cells, body)
    if matched and size >= SMALLEST:
        if np.isnan(values).any():
            odd = cells.texts[body[np.isnan(values)][0]]
            raise InputError(f"the matrix holds {odd!r}, which is not a number")
        required = True
    elif not matched and len(given) == 2:
        # Only made-up names of columns, such as R's V1, may differ from those of the rows.
        if size < SMALLEST or not cells.is_word(given[1]).all():
            return None
        made_up = all(UNNAMED.fullmatch(stem(name)) for name in cells.texts[given[1]])
        if (
            not (required or made_up)
            and np.ptp(values.diagonal()) > 0
            and _looks_like_adjacency(values)
        ):
            raise InputError(
                "has other labels for its columns than for its rows, so it may be an "
                "incidence matrix; if they are the same nodes, set the option format to matrix"
            )
    elif len(given) == 1 and size < SMALLEST and not required:
        return None
    if np.isnan(values).any() or not (required or _looks_like_adjacency(values)):
        return None
    if size > SMALLEST and layout.body[:-1].all() and not layout.body[-1].all():
        raise InputError("the last row of the matrix is short, so the file may be truncated")
    if given and np.any(cells.numbers[given[0]] % 1 > 0) and len(given) == 1 and not required:
        return None  # fractions are values, not labels
    labels = cells.texts[given[0]].tolist() if given else [str(i) for i in range(size)]
    ends = np.argwhere(values)
    doubt = cells.unclear_number(body)
    return Contacts(labels, ends, values[ends[:, 0], ends[:, 1]], doubt=doubt)


def _heads_an_edge_list(cells: Cells) -> bool:
    """Whether the first row has names such as source or weight, which no row has as its label."""
    names = cells.row(0)
    if len(names) >= _SURELY_A_MATRIX or np.isin(cells.codes[0, 1:], cells.codes[1:, 0]).all():
        return False
    worded = any(names[a].isalpha() and len(names[a]) > 1 for a, _ in named_ends(names))
    valued = any(
        len(x) > 1 and (WEIGHT.fullmatch(stem(x)) or LINK.fullmatch(stem(x))) for x in names
    )
    return worded or (valued and bool(named_ends(names)))


def _is_mostly_zeros(cells: Cells) -> bool:
    """Whether the rows are full of zeros, even in the second column, where labels would be."""
    body = matrix_values(cells, cells.codes[-_SAMPLE:][1:, 1:])
    if body.shape[1] < SMALLEST or not body.size or np.isnan(body).any():
        return False
    no_labels = np.mean(body[:, 0] == 0) > _SPARSE or np.isin(body[:, 0], (0, 1)).all()
    return bool(no_labels and np.mean(body == 0) > _SPARSE and cells.codes[1:-1][:_SAMPLE].all())


def _below_titles(cells: Cells) -> Iterator[Cells]:
    """The grid from each row that could be the first of a matrix."""
    for titles, row in enumerate(cells.codes[:_MOST_TITLES]):
        if len(cells.codes) - titles <= cells.width + 1:
            yield cells.rows(slice(titles, None))
        if np.count_nonzero(row) > 1 and not np.isnan(cells.numbers[row]).all():
            return


def read_matrix(
    cells: Cells, skip: Sequence[str | int] | None, notes: list[str], *, required: bool
) -> Contacts | None:
    """The matrix in these cells; None if they hold something else and none is `required`."""
    for grid in _below_titles(cells):
        if not required and _heads_an_edge_list(grid):
            return None
        remarks: list[str] = []
        square = trimmed(grid, skip or (), remarks)
        if not square.width:
            continue
        for layout in _layouts(square):
            if contacts := _read_layout(grid, layout, required):
                notes += [f"read an adjacency matrix of {len(contacts.labels):,} nodes", *remarks]
                return contacts
    if len(cells.codes) < 2 * cells.width:
        refuse_spare_rows(cells)
    if required or (_is_mostly_zeros(cells) and not _heads_an_edge_list(cells)):
        rows, width = cells.codes.shape
        raise InputError(
            f"is not a square matrix of numbers ({rows} rows, {width} columns), so it may be "
            "truncated, or an incidence matrix; for an edge list, give the option columns"
        )
    return None
