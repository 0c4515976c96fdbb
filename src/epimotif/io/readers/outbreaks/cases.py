"""Reading the cases of an outbreak: counts by day or week, or a line list with a row for each."""

import datetime
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import BeforeValidator

from epimotif.base.errors import InputError, naming, under
from epimotif.base.validation import Natural, Spec, is_collection, listed, parse
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.contacts import counted
from epimotif.io.readers.outbreaks.count_column import (
    COUNTS,
    CUMULATIVE,
    NEW,
    PREVALENCE,
    column_of_counts,
)
from epimotif.io.readers.outbreaks.counts import MOST_DAYS, Cases, looks_cumulative
from epimotif.io.readers.outbreaks.days import Days, find_days
from epimotif.io.readers.outbreaks.table import table_in, table_of, whole_numbers, words_of
from epimotif.io.readers.where import chosen_rows

_MONTH = 28
_EVEN = 6  # so many cases seldom come at exactly one a day


class CaseOptions(Spec):
    """Those of `read_cases`."""

    date: str | int | None = None
    count: str | int | None = None
    counts: Literal["new", "cumulative", "line_list"] | None = None
    step: Natural | None = None
    missing: Literal["zero", "unknown"] | None = None
    until: Any = None
    where: Annotated[tuple[str, ...], BeforeValidator(listed)] = ()
    date_order: Literal["day", "month", "year"] | None = None
    member: str | None = None
    encoding: str | None = None
    separator: str | None = None


def _frame_of(given: Any) -> pd.DataFrame:
    """A list or a Series holds counts, or else the dates of single cases."""
    if isinstance(given, pd.DataFrame):
        return given
    if isinstance(given, Mapping):
        is_table = any(map(is_collection, given.values()))
        return pd.DataFrame(given) if is_table else _frame_of(pd.Series(given))
    if not is_collection(given) or getattr(given, "ndim", 1) > 1:
        raise InputError("should be counts, a table or the path of a file")
    series = given if isinstance(given, pd.Series) else pd.Series(list(given))
    if series.empty or pd.to_numeric(series.map(str), errors="coerce").isna().all():
        return pd.DataFrame({"onset": series.to_numpy()})
    index, words = series.index, words_of(str(series.name))
    is_of_days = words & {"onset", "day", "week"} and not words & (NEW | COUNTS | {"per"})
    if is_of_days and index.name is None and pd.api.types.is_integer_dtype(index):
        return series.to_frame().reset_index(drop=True)
    if isinstance(index, pd.PeriodIndex):
        index = index.start_time
    unit = "week" if "week" in words_of(str(index.name)) else "day"
    name = "cases" if series.name is None else str(series.name)
    frame = pd.DataFrame({unit: index, "cases": series.to_numpy()})
    if words & (NEW | CUMULATIVE | PREVALENCE | {"total"}):
        frame = frame.rename(columns={"cases": name})
    return frame.drop(columns=unit) if index.equals(pd.RangeIndex(len(index))) else frame


def _step(days: Days, options: CaseOptions) -> int:
    gaps = np.diff(np.unique(days.days)).astype(int)
    if options.step and np.any(gaps % options.step):
        raise InputError(f"has rows that are not whole steps of {options.step} days apart")
    if options.step:
        return options.step
    if days.are_weeks or (len(gaps) > 1 and not np.any(gaps % 7)):
        return 7
    if len(gaps) > 1 and gaps.min() >= _MONTH:
        raise InputError("seems to go by month, and a fit needs counts by day or week")
    return 1


def _places(days: Days, step: int, options: CaseOptions) -> tuple[np.ndarray, int]:
    """The count that each row belongs to, and the number of counts."""
    first, last = days.days.min(), days.days.max()
    if options.until is not None:
        with under("until"):
            # A week that is not over by then is left out.
            last = days.last_day_of(options.until, options.date_order) - (step - 1)
            if not last >= first:
                raise InputError(f"is before the end of the first row, of {days.written(first)}")
    if last - first >= MOST_DAYS:
        span = f"from {days.written(first)} to {days.written(last)}"
        raise InputError(f"runs {span}, and the limit is {MOST_DAYS:,} days; is one a slip?")
    return ((days.days - first) // step).astype(int), int(last - first) // step + 1


def _of_line_list(days: Days, options: CaseOptions, notes: list[str]) -> tuple[np.ndarray, int]:
    step = _step(days, options)
    places, length = _places(days, step, options)
    if options.counts is None and len(places) >= _EVEN and np.all(np.bincount(places) == 1):
        raise InputError(
            "has one row for every day or week, but no counts; add them, or set the option counts "
            "to line_list if each row is one case"
        )
    notes.append(f"read a line list of {counted(len(places), 'case')}")
    if options.until is None:
        notes.append("took the list to end on the day of its last case (see the option until)")
    return np.bincount(places, minlength=length)[:length].astype(float), step


def _of_counts(
    days: Days, values: np.ndarray, options: CaseOptions, notes: list[str]
) -> tuple[np.ndarray, int]:
    step = _step(days, options)
    places, length = _places(days, step, options)
    rows = np.bincount(places, minlength=length)[:length]
    if rows.max() > 1:
        if options.count is None:
            raise InputError(
                f"has several rows for {days.written(days.days.min() + step * rows.argmax())}; to "
                "add them up, name the counts with the option count; or choose some with where"
            )
        notes.append("added up the rows of each day")
    counts = np.where(rows, np.bincount(places, values, length)[:length], np.nan)
    if (missing := np.isnan(counts)).any():
        first = days.written(days.days.min() + step * missing.argmax())
        which = f"{counted(missing.sum(), 'day' if step == 1 else 'week')}, from {first}"
        if options.missing is None:
            raise InputError(
                f"has no count for {which}; set the option missing to zero if there were no "
                "cases, or to unknown"
            )
        notes.append(f"took the missing counts of {which}, to be {options.missing}")
    return counts, step


def _may_be_cumulative(counts: np.ndarray, words: set[str]) -> bool:
    if words & CUMULATIVE:
        return True
    if words & NEW:
        return False
    known = counts[~np.isnan(counts)]
    if "total" in words and len(known) > 1 and known[-1] >= 0.9 * known.max():
        return True
    return looks_cumulative(counts)


def _as_new_cases(counts: np.ndarray, name: str, options: CaseOptions) -> np.ndarray:
    words = words_of(name)
    if options.counts is None and words & PREVALENCE and not words & NEW:
        raise InputError(
            f"its column {name!r} looks like prevalence, which counts each case on every day of "
            "its illness, and a fit needs new cases; if these are new, set the option counts to new"
        )
    if options.counts is None and _may_be_cumulative(counts, words):
        raise InputError(
            "its counts look cumulative; set the option counts to cumulative, or to new if each "
            "is of new cases only"
        )
    if options.counts != "cumulative":
        return np.nan_to_num(counts) if options.missing == "zero" else counts
    if options.missing == "zero":
        counts = pd.Series(counts).ffill().fillna(0).to_numpy()
    if np.any(np.diff(known := counts[~np.isnan(counts)]) < 0):
        fall = np.argmax(np.diff(known) < 0)
        raise InputError(
            f"its running total falls from {known[fall]:.0f} to {known[fall + 1]:.0f}, which would "
            "be a negative count; take that correction from the earlier rows"
        )
    return np.diff(counts, prepend=0)


def _dated(cells: Cells, days: Days, is_line_list: bool, notes: list[str]) -> np.ndarray:
    """Which rows have a day."""
    undated = np.isnan(days.days)
    if undated.all() or (undated.any() and not is_line_list):
        raise InputError(f"{cells.name_row(int(undated.argmax()))} has no date")
    if undated.any():
        notes.append(f"left out {counted(undated.sum(), 'case')} without a date, as if unreported")
    return ~undated


def _row_by_row(cells: Cells, count: int | None, options: CaseOptions) -> Days:
    """The days of a table that has none. Its other columns might hold them by another name."""
    others = [x for x in range(cells.width) if x != count and (cells.name(x) or not cells.names)]
    if others and options.step is None:
        raise InputError(
            f"has no dates, days or weeks that were found in {cells.describe(others)}; name the "
            "column with the option date, or give the days of each row with the option step"
        )
    return Days(1.0 + (options.step or 1) * np.arange(len(cells.codes)), [], are_dates=False)


def _cases_in(cells: Cells, options: CaseOptions, notes: list[str]) -> Cases:
    if len(cells.codes) == 1 and not cells.names and np.isfinite(cells.numbers[cells.codes]).all():
        cells = replace(cells, codes=cells.codes.T)  # counts side by side
    cells = replace(cells, codes=cells.codes[chosen_rows(cells, options.where, notes)])
    date, count = (
        None if given is None else cells.find(given, option)
        for option, given in (("date", options.date), ("count", options.count))
    )
    days = find_days(cells, date, count, options.date_order, notes)
    if options.counts == "line_list" and (days is None or count is not None):
        raise InputError("as a line list, needs a column of dates and none of counts")
    if count is None and options.counts != "line_list":
        count = column_of_counts(cells, days)
    if days is None:
        days = _row_by_row(cells, count, options)
    elif cells.name(days.columns[0]):
        notes.append(f"took the times from {cells.name(days.columns[0])!r}")
    days = days._replace(days=days.days[_dated(cells, days, count is None, notes)])
    if count is None:
        counts, step = _of_line_list(days, options, notes)
        repeats = len(cells.codes) - len(np.unique(cells.codes, axis=0))
        if repeats and any("id" in words_of(name) for name in cells.names):
            notes.append(f"took {counted(repeats, 'repeated row')} for further cases")
    else:
        counts, step = _of_counts(days, whole_numbers(cells, count), options, notes)
        counts = _as_new_cases(counts, cells.name(count), options)
        if cells.width > len(days.columns) + 1 or cells.name(count).lower() not in ("", "cases"):
            notes.append(f"took the counts from {cells.describe([count])}")
    if options.until is not None:
        last = days.written(days.days.min() + step * len(counts) - 1)
        notes.append(f"took the data to end on {last}")
    if not np.any(counts > 0):
        raise InputError("has no case")
    first = int(np.argmax(counts > 0))
    if step > 1 and days.are_dates and not days.are_weeks:
        notes.append(f"took each date for the first of its {step} days")
    first_date = days.written(days.days.min() + step * first) if days.are_dates else None
    return Cases(tuple(counts[first:].tolist()), step, first_date, tuple(notes))


def read_cases(
    source: Any,
    *,
    date: str | int | None = None,
    count: str | int | None = None,
    counts: str | None = None,
    step: int | None = None,
    missing: str | None = None,
    until: datetime.date | str | float | None = None,
    where: str | Sequence[str] = (),
    date_order: str | None = None,
    member: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> Cases:
    """Read the cases of an outbreak, for `fit_cases`. Where a table is unclear, it asks.

    Parameters
    ----------
    source
        The path of a text file or a workbook; a data frame; a list of daily counts; a Series of
        counts by date or day; or a list of the cases' dates. A table has counts by day or week, or
        is a line list, with a row for each case.
    date
        The column of the onsets, by name or by number from 1. It may hold dates, or the numbers
        of days; or of weeks, if its name says so. None finds it.
    count
        The column of the counts. If it is named, the rows of one day are added up. None finds it.
    counts
        `"new"`, `"cumulative"`, or `"line_list"` if each row is one case. With None, counts that
        look cumulative or like prevalence are refused.
    step
        The days that each count covers. None means 7 if the rows are weeks apart, and otherwise 1.
    missing
        Whether days without a count are `"zero"` or `"unknown"`. With None they are refused, except
        in a line list, where they are zero.
    until
        The last day that was watched, as a date or a number. Later cases are left out, and so is a
        week that is not over by then. None means that of the last row, so give it if a line list
        has had no case since.
    where
        Conditions that a row must meet, such as `"ward = B"`.
    date_order
        `"day"`, `"month"` or `"year"`, whichever comes first in dates that could be confused.
    member
        The sheet of a workbook, or the file of an archive. None means the only one.
    encoding
        That of a text file. None finds it.
    separator
        The mark between the cells of a text file. None finds it.

    Returns
    -------
    Cases
        The counts from the first report on, with `notes` on how they were read.

    Raises
    ------
    InputError
        If the table is unclear, or its counts cannot be those of new cases.

    Examples
    --------
    >>> import epimotif as em
    >>> em.read_cases(["2024-03-01", "2024-03-04", "2024-03-04"], until="2024-03-05").counts
    (1.0, 0.0, 0.0, 2.0, 0.0)
    >>> em.read_cases([0, 1, 4, 9], counts="cumulative", step=7).to_frame()["cases"].tolist()
    [1.0, 3.0, 5.0]
    """
    given = {name: x for name, x in locals().items() if name in CaseOptions.model_fields}
    options = parse(CaseOptions, given)
    if isinstance(source, Cases):
        if options != CaseOptions():
            raise InputError("have been read already, and take no options for reading", "cases")
        return source
    notes: list[str] = []
    if not isinstance(source, str | os.PathLike):
        with under("cases"):
            return _cases_in(table_of(_frame_of(source)), options, notes)
    with naming(os.fspath(source)):
        cells = table_in(Path(source).expanduser(), notes, member, encoding, separator)
        return _cases_in(cells, options, notes)
