"""Finding which column of a table has its counts of cases, if any has."""

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.outbreaks.days import Days, numeric_columns
from epimotif.io.readers.outbreaks.table import words_of

NEW = {"new", "incidence", "incident", "onsets", "daily", "weekly"}
CUMULATIVE = {"cumulative", "cum", "cumul", "cumsum", "running"}
PREVALENCE = {"prevalence", "prevalent", "active", "current", "currently", "bed", "beds", "absent"}
PREVALENCE |= {"i", "ill", "sick", "infectious", "hospitalised", "hospitalized"}
COUNTS = {"cases", "count", "counts", "n", "freq", "frequency", "total", "confirmed", "reported"}
COUNTS |= {"reports", "infections", "infected"}
_NOT_CASES = {"deaths", "death", "died", "tests", "recovered", "contacts", "rate", "doses"}
_OF_A_PERSON = {
    "id",
    "no",
    "nr",
    "case",
    "age",
    "patient",
    "person",
    "index",
    "unnamed",
    "household",
}


def _could_be_counts(cells: Cells, column: int) -> bool:
    """Row numbers, and a person's number or age, are not."""
    words = words_of(cells.name(column))
    if cells.names and not cells.name(column):
        return False
    if "case" in words and words & {"count", "counts"}:
        return True
    return not words & _OF_A_PERSON


def _named_as_counts(cells: Cells, columns: list[int]) -> int | None:
    """New cases come first. Totals and prevalence are found only to be asked about."""
    words = {x: words_of(cells.name(x)) for x in columns}
    of_cases = [x for x in columns if not words[x] & _NOT_CASES]
    plain = [x for x in of_cases if not words[x] & (CUMULATIVE | PREVALENCE | {"total"})]
    for among, names in ((plain, NEW), (plain, COUNTS), (of_cases, COUNTS | CUMULATIVE)):
        if named := [x for x in among if words[x] & names]:
            return _only(cells, named)
    return next((x for x in of_cases if words[x] & PREVALENCE), None)


def column_of_counts(cells: Cells, days: Days | None) -> int | None:
    """None for a line list."""
    numeric = [x for x in numeric_columns(cells) if not (days and x in days.columns)]
    candidates = [x for x in numeric if _could_be_counts(cells, x)]
    if (named := _named_as_counts(cells, candidates)) is not None:
        return named
    if days is None:
        if not candidates:
            raise InputError("has no dates or counts; name a column with the option date or count")
        return _only(cells, candidates)
    if not candidates:
        return None
    # Counts have each day once, or once for each place. Cases fall unevenly.
    _, rows_on_a_day = np.unique(days.days[~np.isnan(days.days)], return_counts=True)
    has_one_other_column = cells.width == len(days.columns) + 1
    is_other_event = words_of(cells.name(candidates[0])) & _NOT_CASES
    if has_one_other_column and rows_on_a_day.max() == 1 and not is_other_event:
        return candidates[0]
    if not has_one_other_column and np.ptp(rows_on_a_day) > 0:
        return None
    raise InputError(
        f"could be a line list, or have counts in {cells.describe(candidates)}; name their column "
        "with the option count, or set the option counts to line_list"
    )


def _only(cells: Cells, columns: list[int]) -> int:
    if len(columns) > 1:
        raise InputError(
            f"could have its counts in {cells.describe(columns)}; name one with the option count"
        )
    return columns[0]
