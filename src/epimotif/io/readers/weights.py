"""Finding an edge list's column of weights, and the column that says whether a row is a contact."""

from collections.abc import Sequence

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.contacts import COUNT_CONTACTS, counted
from epimotif.io.readers.dates import UNIX
from epimotif.io.readers.names import LINK, UNNAMED, stem, weight_names
from epimotif.io.readers.options import ReadOptions, parse_condition
from epimotif.io.readers.placeholders import MISSING

_NO = ["0", "false", "False", "FALSE", "no", "No", "NO", "F", "N", "n"]
YES_OR_NO = [*_NO, "1", "true", "True", "TRUE", "yes", "Yes", "YES", "T", "Y", "y"]


def _is_flag(cells: Cells, column: int) -> bool:
    """Whether a column holds only 0 and 1, or yes and no, apart from missing values."""
    if cells.texts[cells.codes[0, column]] not in ["", *YES_OR_NO, *MISSING]:
        return False
    used = cells.used(cells.codes[:, column]) & ~cells.is_in(MISSING)
    return bool(used.any() and not np.any(used & ~cells.is_in(YES_OR_NO)))


def _unnamed_third(cells: Cells, others: Sequence[int]) -> int | None:
    """The column after the ends, if it is the only other, apart from any row numbers."""
    rest = [c for c in others if c or not cells.names or cells.name(0)]
    last = cells.width - 1
    return last if rest == [last] and UNNAMED.fullmatch(stem(cells.name(last))) else None


def _holds_weights(cells: Cells, ends: np.ndarray, column: int, options: ReadOptions) -> bool:
    """Whether an unnamed third column holds weights, and not times or kinds of contact."""
    values = cells.values(column)
    if 2 * np.count_nonzero(cells.is_word(cells.codes[:, column])) > len(values):
        return False
    if np.all(values >= UNIX):
        return False
    pairs = ends[:, 0].astype(np.int64) << 32 | ends[:, 1]
    if np.diff(np.sort(pairs)).all():
        return True  # times would repeat some pair
    if not options.needs_weights:
        return False
    order = np.argsort(pairs, kind="stable")
    repeat, steps = np.diff(pairs[order]) == 0, np.diff(values[order])
    in_order = np.all(np.diff(values) >= 0)
    by_pair = 2 * np.count_nonzero(repeat) > len(values) and np.all(steps[repeat] > 0)
    if in_order or by_pair or _is_flag(cells, column):
        return False
    raise InputError(
        f"column {column + 1} could hold weights or times; set the option weight to {column + 1} "
        f"to add them up, or to {COUNT_CONTACTS} to count the rows of each pair"
    )


def could_be_weights(cells: Cells, ends: np.ndarray, others: Sequence[int], column: int) -> bool:
    """Whether an unnamed column is not plainly times: those are dates, or repeat pairs."""
    values, pairs = cells.values(column), ends[:, 0].astype(np.int64) << 32 | ends[:, 1]
    if not UNNAMED.fullmatch(stem(cells.name(column))) or not np.all(values < UNIX):
        return False
    if column != _unnamed_third(cells, others):
        return bool(np.diff(np.sort(pairs)).all() and len(others) == 1)
    order = np.argsort(pairs, kind="stable")
    repeat = np.diff(pairs[order]) == 0
    in_order = np.all(np.diff(values) >= 0) or np.all(np.diff(values[order])[repeat] > 0)
    return not (repeat.any() and in_order) or _is_flag(cells, column)


def find_weights(
    cells: Cells, ends: np.ndarray, others: Sequence[int], options: ReadOptions
) -> int | None:
    if options.weight is not None:
        counting = options.weight == COUNT_CONTACTS and not cells.has_name(COUNT_CONTACTS)
        return None if counting else cells.find(options.weight, "weight")
    named = {cells.name(c): c for c in reversed(others)}
    for name in weight_names(cells.name(c) for c in others):
        # A duration such as "under 5 minutes" is a kind of contact; a weight should be a number.
        if stem(name) == "weight" or not np.isnan(cells.values(named[name])).all():
            return named[name]
    third = _unnamed_third(cells, others)
    return third if third and _holds_weights(cells, ends, third, options) else None


def find_flag(
    cells: Cells, others: Sequence[int], weights: int | None, options: ReadOptions
) -> int | None:
    """The column of 0 and 1 that says whether there is a contact, if there is one.

    It is named like a link or a weight, or is the unnamed third of three. An option that deals
    with the column already has the last word.
    """
    links = [c for c in others if LINK.fullmatch(stem(cells.name(c))) and _is_flag(cells, c)]
    asked = {cells.find(parse_condition(text).column, "where") for text in options.where or ()}
    if asked.intersection(links) or weights in links:
        links = [c for c in links if c == weights and c not in asked]
    if len(links) > 1 and cells.is_in(_NO)[cells.codes[:, links]].any():
        raise InputError(
            f"{cells.describe(links)} each say whether there is a contact; choose with the option "
            f"where, as in '{cells.handle(links[0])} == 1'"
        )
    if links:
        return None if links[0] == weights and options.min_weight is not None else links[0]
    column = weights or (_unnamed_third(cells, others) if options.weight is None else None)
    if column is None or column in asked or options.min_weight == 0 or not _is_flag(cells, column):
        return None
    zeros = cells.values(column) == 0
    return column if zeros.any() and not zeros.all() else None


def contact_rows(cells: Cells, flag: int, rows: np.ndarray, notes: list[str]) -> np.ndarray:
    """Those of the rows that the column `flag` does not deny."""
    denials = list(_NO)
    if LINK.fullmatch(stem(cells.name(flag))):
        # A missing weight is still a contact, whereas a missing link is none.
        denials += ["", *MISSING]
    denied = rows & cells.is_in(denials)[cells.codes[:, flag]]
    if denied.any():
        notes.append(
            f"took {cells.describe([flag])} to say whether there is a contact, and left out "
            f"{counted(np.count_nonzero(denied), 'row')} with 0"
        )
    return rows & ~denied
