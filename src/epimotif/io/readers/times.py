"""Reading when each contact starts and ends, by the layout of the file."""

from dataclasses import replace
from typing import Any

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers import dates
from epimotif.io.readers.contacts import Spells, counted
from epimotif.io.readers.dates import DAY, MONTH, UNIX, WEEK, YEAR, Form
from epimotif.io.readers.options import amount
from epimotif.io.readers.time_columns import TimeLayout
from epimotif.io.readers.time_parts import Part, TimeCells
from epimotif.structure.notes import in_words

_LEAST_GRID = 10
_UNITS = "ms, s, min, h, d, or such as '5 min'"


def _grid(times: np.ndarray) -> float:
    """The longest step of which all differences are multiples, if there plainly is one; or 0."""
    gaps = np.diff(np.unique(times[np.isfinite(times)]))
    if not np.any(gaps % 1):
        return float(np.gcd.reduce(gaps.astype(np.int64)))
    for step in (*10.0 ** -np.arange(1, 4), gaps.min()):
        if np.abs(gaps / step - np.rint(gaps / step)).max() < 1e-3 and gaps.min() > step / 2:
            return float(step * np.gcd.reduce(np.rint(gaps / step).astype(np.int64)))
    return 0


def _with_unit(table: TimeCells, parts: list[Part], partners: list[Part]) -> tuple[list[Part], str]:
    """Settle the unit of a moment's last part, and say why. A start and its end share one."""
    *greater, last = parts
    stated = amount(table.option("time_unit"))
    if stated and last.form in (Form.COUNT, Form.UNIX) and (last.is_bare or not greater):
        return [*greater, last._replace(unit=stated.seconds())], ""
    if not last.is_bare:
        return parts, ""
    table.refuse(
        bool(last.odd_unit),
        f"has a time of unknown unit ({last.odd_unit!r}) in {table.describe([last])}; set the "
        f"option time_unit to {_UNITS}",
    )
    other = partners[-1] if partners else last
    if not other.is_bare and other.form not in (Form.DATE, Form.CLOCK, Form.OTHER):
        return [*greater, last._replace(form=other.form, unit=other.unit)], ""
    numbers = table.cells.numbers[table.known(*(x.column for x in (last, other) if x.is_bare))]
    could_be_clocks, grid = dates.could_be_clocks(numbers), _grid(numbers)
    by_day = could_be_clocks and np.nanmedian(numbers) >= (600 if max(numbers) <= 2400 else DAY)
    if greater and greater[-1].form == Form.SERIAL and np.nanmax(numbers) < 1:
        return [*greater, last._replace(unit=DAY)], ""  # a spreadsheet's times of day
    if by_day and greater:
        return [*greater, last._replace(form=Form.PACKED_CLOCK)], ""
    is_date = last.form == Form.UNIX or "date" in table.cells.name(last.column).lower()
    table.refuse(
        grid < _LEAST_GRID or is_date or by_day or (could_be_clocks and bool(greater)),
        f"has a time of unknown unit in {table.describe([last])}; set the option time_unit to "
        f"{_UNITS}, or to clock for such as 930. For dates such as 310120, set date_order",
    )
    return [*greater, last._replace(unit=1.0)], f", as they lie on a grid of {grid:g}"


def _needed(table: TimeCells, parts: list[Part]) -> list[Part]:
    """Without those that a later one holds already, as times do that run on from day to day."""
    kept = parts[:1]
    for part in parts[1:]:
        found = table.values(part)
        # A clock may show 25:30 for the small hours.
        highest = found[np.isfinite(found)].max(initial=0) / (2 if part.form.is_clock else 1)
        kept = [*(x for x in kept if (x.unit or 0) >= highest), part]
    return kept


def _of_dates(parts: list[Part]) -> list[Part]:
    return [x for x in parts if x.form == Form.COUNT and x.unit in (YEAR, MONTH, WEEK, DAY)]


def _counts(table: TimeCells, parts: list[Part]) -> dict[float, np.ndarray]:
    """A moment's years, months, weeks and days, by their units, as far as it has them."""
    counts = {x.unit: table.values(x) / x.unit for x in _of_dates(parts) if x.unit}
    for unit in (MONTH, WEEK):
        if np.min(counts.get(unit, 0)) > 190_000:  # with its year in front, as in 202401
            is_open = np.isinf(counts[unit])
            years, counts[unit] = np.divmod(np.where(is_open, 1, counts[unit]), 100)
            counts[YEAR] = np.where(is_open, np.inf, years)
    return counts


def _with_calendar(table: TimeCells, moments: list[list[Part]], notes: list[str]) -> TimeCells:
    """Settle whose weeks these are. ISO and epidemiology give a week 53 to different years."""
    columns = [x for parts in moments for x in _of_dates(parts) if x.unit == WEEK]
    counts = [_counts(table, parts) for parts in moments] if columns else []
    counts = [x for x in counts if x.keys() >= {YEAR, WEEK}]
    if not counts:
        return table
    years, weeks = (np.array([x[unit] for x in counts]) for unit in (YEAR, WEEK))
    known = np.isfinite(years + weeks)
    folded = np.zeros(known.shape, bool)
    is_said = any("mmwr" in table.cells.name(x.column).lower() for x in columns)
    if not is_said and not dates.folded_weeks(years[known], weeks[known], False).any():
        return table
    folded[known] = dates.folded_weeks(years[known], weeks[known], True)
    table.refuse(
        folded.any(axis=0),
        "has a week that its year lacks, in ISO's calendar or in that of epidemiological weeks; "
        "write dates instead, or leave it out with the option where",
    )
    notes.append("took the weeks for epidemiological (MMWR) weeks, which start on Sunday")
    return replace(table, weeks_from_sunday=True)


def _sum(table: TimeCells, parts: list[Part]) -> np.ndarray:
    """A moment in seconds. Months and years have no fixed length, and go by the calendar."""
    of_dates, counts = _of_dates(parts), _counts(table, parts)
    if not counts.keys() & {MONTH, YEAR}:
        return np.sum([table.values(x) for x in parts], axis=0)
    for part in of_dates:
        is_weekday = part.unit == DAY and table.cells.is_word(table.known(part.column)).all()
        if is_weekday and table.weeks_from_sunday:  # by name, Sunday is the seventh
            counts[DAY] = counts[DAY] % 7 + 1
    days = dates.by_calendar(counts, table.weeks_from_sunday)
    table.refuse(np.isnan(days), "has no such day; mend it, or see the option time")
    return days + sum(table.values(x) for x in parts if x not in of_dates)


def _whole_end(table: TimeCells, start: list[Part], end: list[Part]) -> list[Part]:
    """An end borrows the parts that it lacks."""
    return _needed(table, [*(x for x in start if x.step >= end[0].top), *end])


def _ends(
    table: TimeCells, start: list[Part], end: list[Part], starts: np.ndarray, zones: np.ndarray
) -> np.ndarray:
    """A time of day is the next such time. `zones` are those of the starts, or NaN."""
    parts = _whole_end(table, start, end)
    # If only one of a row's start and end states a zone, the other is on the same clock.
    end_zones = table.zones(end)
    shift = np.nan_to_num(np.where(np.isnan(zones), end_zones, -zones))
    shift[np.isfinite(zones) & np.isfinite(end_zones)] = 0
    is_of_a_day = end[0].top <= DAY and parts != end and parts[-len(end) - 1].step >= DAY
    if end[0].form.is_clock or is_of_a_day:
        midnights = starts - (starts + np.nan_to_num(zones)) % DAY
        clocks = _sum(table, end) + shift + np.nan_to_num(zones)  # on the clock of the start
        clocks[np.isfinite(end_zones)] %= DAY
        ends = midnights + clocks
        return np.where(ends < starts, ends + DAY, ends)
    if (start[0].top > YEAR) != (parts[0].top > YEAR) and len(start) == 1:
        where = table.describe([start[0], end[0]])
        raise InputError(f"has dates in one of {where}, and not in the other; see the option time")
    ends = _sum(table, parts) + shift
    if parts[0].top > YEAR:  # a date such as 9999-12-31 stands for no end
        ends[(ends > dates.FAR_FUTURE) & (ends > starts + 100 * YEAR)] = np.inf
    return ends


def _duration_unit(table: TimeCells, start: list[Part], column: Part | None) -> float | None:
    """Its own, or else that of the times, where they have just one and it is plainly meant."""
    own, shared, last = table.option("duration_unit"), table.option("time_unit"), start[-1]
    if stated := amount(own):
        return stated.seconds()
    if column and (column.unit or column.form != Form.COUNT):
        return column.unit or 1
    if column and column.odd_unit not in ("", last.odd_unit):
        return None
    if last.form == Form.COUNT and len(start) > 1 and last.step > 1:  # as a day and an hour are
        return None
    if stated := amount(shared):
        return stated.seconds()
    if last.form in (Form.COUNT, Form.UNIX):
        return last.unit if last.unit == 1 or not column else None
    if column:
        return None
    return DAY if last.step == DAY else 1


def _lengths(
    table: TimeCells, start: list[Part], column: Part | None, starts: np.ndarray
) -> tuple[Any, str]:
    """In seconds, and in words: by a column, by the option duration, or by the times' grid."""
    each = None if column else amount(table.options.duration)
    if not column and not each:
        step = _grid(starts)
        if not step and start[0].top > DAY and not np.any(starts % DAY):  # all on one date
            step = DAY
        if not step or start[-1].unit in (MONTH, YEAR):
            raise InputError("has times on no regular grid; give the option duration, of a row")
        return step, f"{in_words(step)}, the step of the times"
    unit = (each and each.unit) or _duration_unit(table, start, column) or 0
    where = table.describe([column]) if column else "the option duration"
    problem = f"has a duration of unknown unit in {where}; set the option duration_unit"
    table.refuse(not unit, f"{problem} to {_UNITS}")
    if each:
        return each.number * unit, in_words(each.number * unit)
    assert column
    column = column._replace(unit=unit)
    return table.values(column), f"for its duration, in {_described(table, column)}"


def _described(table: TimeCells, part: Part) -> str:
    named = {1.0: "seconds", MONTH: "months", YEAR: "years"}.get(part.unit or 0)
    unit = named or f"units of {in_words(part.unit or 1)}"
    return f"{table.describe([part])} as {unit if part.form == Form.COUNT else part.form}"


def read_spells(table: TimeCells, layout: TimeLayout, notes: list[str]) -> Spells:
    parts, why = _with_unit(table, layout.start, layout.end)
    start = _needed(table, parts)
    end = _with_unit(table, layout.end, parts)[0] if layout.end else []
    moments = [start, _whole_end(table, parts, end)] if end else [start]
    table = _with_calendar(table, moments, notes)
    starts, stated_zones = _sum(table, start), table.zones(start)
    zones = np.nan_to_num(stated_zones)
    if end:
        ends = _ends(table, parts, end, starts, stated_zones)
        how = f"until its end, in {table.describe(layout.end)}"
        midnights = (np.floor((starts + zones) / DAY) + 1) * DAY - zones
        late = np.isfinite(ends) & (ends > midnights)
        if late.any() and layout.end[0].top <= DAY:
            how += f", which is on the next day in {counted(late.sum(), 'row')}"
    else:
        lengths, how = _lengths(table, start, next(iter(layout.duration), None), starts)
        ends = starts + lengths
    table.refuse(ends < starts, "ends before it starts; see the options time and duration")
    read = " plus ".join(_described(table, x) for x in start)
    notes.append(f"read the times in {read}{why}; a row lasts {how}")
    if unended := np.count_nonzero(np.isinf(ends - starts)):
        notes.append(f"took {counted(unended, 'spell')} with no end to last as the recording does")
        known = np.concatenate([x[np.isfinite(x)] for x in (starts, ends)])
        starts, ends = (np.clip(x, known.min(), known.max()) for x in (starts, ends))
    if (instants := np.count_nonzero(starts == ends)) and instants < len(starts):
        notes.append(f"kept {counted(instants, 'row')} of no length, which cannot transmit")
    origin = starts.min()
    days = (starts - origin) / DAY, (ends - origin) / DAY
    is_dated = start[0].top > YEAR or origin >= UNIX
    return Spells(*days, table.option("repeat_every"), origin, is_dated, zones)


def lengths_of(table: TimeCells, interval: TimeLayout) -> np.ndarray:
    """Of intervals, to serve as weights: in the file's own unit, or in seconds between dates."""
    start, end = ([x[-1]._replace(unit=None)] for x in (interval.start, interval.end))
    starts = _sum(table, start)
    lengths = _ends(table, start, end, starts, table.zones(start)) - starts
    table.refuse(lengths < 0, "ends before it starts; mend it, or set the option weight")
    table.refuse(np.isinf(lengths), "has no end; set the option timed, or weight")
    return lengths
