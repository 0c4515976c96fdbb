"""Finding when the cases of a table fell ill."""

import datetime
from typing import NamedTuple

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers import dates
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.outbreaks.table import ISO_WEEK, is_date, texts_of, words_of

_OF_ONSET = {"onset", "onsets", "symptom", "symptoms"}
_OF_DAYS = {"day", "days", "date", "t", "time"}
_OF_WEEKS = {"week", "weeks", "wk", "epiweek", "isoweek"}
_OF_OTHER_EVENTS = (
    "report",
    "notif",
    "confirm",
    "death",
    "admi",
    "hosp",
    "test",
    "sampl",
    "infect",
)
_SAMPLE = 30


class Days(NamedTuple):
    """The day of each row, or NaN. If they `are_dates`, they count from 1970."""

    days: np.ndarray
    columns: list[int]
    are_dates: bool
    are_weeks: bool = False

    def written(self, day: float) -> str:
        if self.are_dates:
            return str(np.datetime64(int(day), "D"))
        return f"week {day // 7:.0f}" if self.are_weeks else f"day {day:.0f}"

    def last_day_of(self, given: datetime.date | float | str, date_order: str | None) -> float:
        """Of a date, a week or a number that is written as the table's are."""
        text = str(given)
        if is_date(text) != self.are_dates:
            raise InputError("should be a date" if self.are_dates else "should be a number")
        if self.are_dates:
            day = float(_of_dates(np.array([text], object), date_order)[0])
            return day + 6 if ISO_WEEK.fullmatch(text) else day
        try:
            number = float(text) // 1
        except ValueError:
            raise InputError("should be a number") from None
        return 7 * number + 6 if self.are_weeks else number


def _holds_dates(cells: Cells, column: int) -> bool:
    texts = texts_of(cells, column)
    sample = texts[texts != ""][:_SAMPLE]
    return 2 * sum(map(is_date, sample)) > len(sample)


def _holds_numbers(cells: Cells, column: int) -> bool:
    return 2 * np.isfinite(cells.values(column)).sum() > np.sum(texts_of(cells, column) != "")


def numeric_columns(cells: Cells) -> list[int]:
    return [column for column in range(cells.width) if _holds_numbers(cells, column)]


def _one_of(cells: Cells, columns: list[int]) -> int:
    of_onset = [x for x in columns if words_of(cells.name(x)) & _OF_ONSET] or columns
    if len(of_onset) > 1:
        # The two ends of a week say the same.
        starts = [x for x in of_onset if words_of(cells.name(x)) & {"start", "from", "beginning"}]
        if len(starts) == 1 and len(of_onset) == 2 and "week" in words_of(cells.name(starts[0])):
            return starts[0]
        raise InputError(
            f"has times in {cells.describe(of_onset)}; name the one that gives the onset with the "
            "option date"
        )
    return of_onset[0]


def _column_of_time(cells: Cells, taken: int | None) -> int | None:
    if with_dates := [x for x in range(cells.width) if _holds_dates(cells, x)]:
        return _one_of(cells, with_dates)
    numeric = [x for x in numeric_columns(cells) if x != taken]
    for names in (_OF_DAYS, _OF_WEEKS, {"onset"}):
        # Such a name as cases_per_day is that of the counts.
        named = [x for x in numeric if words_of(cells.name(x)) & names]
        named = [x for x in named if not words_of(cells.name(x)) & {"per", "cases", "count"}]
        if named:
            return _one_of(cells, named)
    if cells.width == 2 and numeric[:1] == [0] and np.all(np.diff(cells.values(0)) > 0):
        return None if cells.name(0) else 0
    return None


def _of_dates(texts: np.ndarray, date_order: str | None) -> np.ndarray:
    """The day is that of the place, whatever its zone."""
    days = np.full(len(texts), np.nan)
    filled = texts != ""
    distinct, place = np.unique(texts[filled], return_inverse=True)
    if any(weeks := [ISO_WEEK.fullmatch(text) for text in distinct]):
        years, numbers = np.array([x.groups() if x else (np.nan, np.nan) for x in weeks], float).T
        seconds = dates.by_calendar({dates.YEAR: years, dates.WEEK: numbers})
    else:
        seconds = dates.seconds_of(distinct, date_order) + np.nan_to_num(dates.zones_of(distinct))
    days[filled] = (seconds // dates.DAY)[place]
    return days


def _named(cells: Cells, *names: str) -> int | None:
    numeric = numeric_columns(cells)
    return next((x for x in numeric if words_of(cells.name(x)) & set(names)), None)


def _of_weeks(cells: Cells, column: int) -> Days:
    weeks, year = cells.values(column), _named(cells, "year", "yr")
    if np.nanmin(weeks) > 100_000:  # as in 202014
        years, weeks, columns = weeks // 100, weeks % 100, [column]
    elif year is not None and year != column:
        years, columns = cells.values(year), [column, year]
    elif np.nanmax(weeks) >= 52 and 1 in weeks and 26 not in weeks:
        raise InputError("has weeks that run into a new year; add a column year, or give dates")
    else:
        return Days(7 * weeks, [column], are_dates=False, are_weeks=True)
    if dates.folded_weeks(years, weeks, from_sunday=False).any():
        seconds = dates.by_calendar({dates.YEAR: years, dates.WEEK: weeks}, from_sunday=True)
    else:
        seconds = dates.by_calendar({dates.YEAR: years, dates.WEEK: weeks})
    return Days(seconds // dates.DAY, columns, are_dates=True, are_weeks=True)


def _of_numbers(cells: Cells, column: int, date_order: str | None) -> Days:
    values, words = cells.values(column), words_of(cells.name(column))
    known = np.isfinite(values)
    if not known.any():
        return Days(values, [column], are_dates=False)
    if words & _OF_WEEKS and not words & {"day", "date"}:
        return _of_weeks(cells, column)
    if dates.packed_step(values[known], date_order):
        return Days(dates.packed_dates(values, date_order) // dates.DAY, [column], are_dates=True)
    if dates.are_serial(values[known], texts_of(cells, column)[known], in_days=True):
        return Days(values // 1 - dates.SERIAL_1970, [column], are_dates=True)
    month, year = _named(cells, "month"), _named(cells, "year", "yr")
    if month is None or month == column:
        return Days(values // 1, [column], are_dates=False)
    if year is None:
        raise InputError("has days and months without a year; add a column year, or give dates")
    parts: dict[float, np.ndarray] = {dates.DAY: values}
    parts |= {dates.YEAR: cells.values(year), dates.MONTH: cells.values(month)}
    return Days(dates.by_calendar(parts) // dates.DAY, [column, month, year], are_dates=True)


def find_days(
    cells: Cells, column: int | None, taken: int | None, date_order: str | None, notes: list[str]
) -> Days | None:
    """From that `column`, or else from the only one that fits. `taken` holds the counts."""
    if column is None:
        column = _column_of_time(cells, taken)
    if column is None:
        return None
    texts = texts_of(cells, column)
    if _holds_dates(cells, column):
        are_weeks = any(ISO_WEEK.fullmatch(x) for x in texts[:_SAMPLE])
        days = Days(_of_dates(texts, date_order), [column], True, are_weeks)
    else:
        days = _of_numbers(cells, column, date_order)
    words = words_of(cells.name(column))
    if days.are_dates and words & _OF_WEEKS and words & {"end", "ending", "ended"}:
        days = days._replace(days=days.days - 6, are_weeks=True)
    if (unread := np.isnan(days.days) & (texts != "")).any():
        row = int(unread.argmax())
        problem = f"has {texts[row]!r} in {cells.describe([column])}, which is not a date or a day"
        raise InputError(f"{cells.name_row(row)} {problem}")
    if any(word.startswith(_OF_OTHER_EVENTS) for word in words):
        notes.append(f"took {cells.name(column)!r} for the onset, and so ignored any delay")
    return days
