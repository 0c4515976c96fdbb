"""What one column says about time, by its name and by how its cells are written."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers import dates
from epimotif.io.readers.cells import SAMPLE, Cells
from epimotif.io.readers.dates import DAY, MONTH, UNIX, WEEK, YEAR, Form
from epimotif.io.readers.names import read_time_name
from epimotif.io.readers.options import CLOCK, ReadOptions, amount
from epimotif.io.readers.placeholders import NOBODY

_UNKNOWN = ["", *NOBODY, "NaT", "Inf", "inf", "-Inf", "-inf", "9999-12-31"]
_UNKNOWN += ["99991231", "99991231000000", "99991231235959"]
# By unit: what a count runs up to, and its step. A moment has weeks or months, but not both.
_SPANS: dict[float | None, tuple[float, float]]
_SPANS = {YEAR: (math.inf, YEAR), MONTH: (YEAR, WEEK), WEEK: (YEAR, WEEK), DAY: (WEEK, DAY)}
_SPANS |= {3600: (DAY, 3600), 60: (3600, 60), 1: (60, 1)}


class Part(NamedTuple):
    """A column that may hold a moment, a part of one, or a duration.

    `role` is start, end or duration, if that is said. `unit` is in seconds, if it is known.
    `odd_unit` is a word in the column's name that may be a unit that we do not know.
    """

    column: int
    role: str
    form: Form
    unit: float | None
    is_familiar: bool  # as start_time is, and departure_date is not
    is_timely: bool  # as both are, and date_of_birth is not
    odd_unit: str = ""

    @property
    def top(self) -> float:
        """In seconds, what it counts up to: a day for an hour, and no end for a date."""
        if self.form == Form.COUNT:
            return _SPANS.get(self.unit, (DAY, 0))[0]
        return DAY if self.form.is_clock else math.inf

    @property
    def step(self) -> float:
        """In seconds, the least that it tells apart; 0 if there is no such limit."""
        if self.form == Form.COUNT:
            return _SPANS.get(self.unit, (DAY, 0))[1]
        if self.form == Form.UNIX:
            return 0
        return self.unit or 0

    @property
    def is_bare(self) -> bool:
        """Whether it holds numbers of no known unit."""
        return self.form in (Form.COUNT, Form.UNIX) and self.unit is None


@dataclass(frozen=True)
class TimeCells:
    """These rows of a table, seen as times."""

    cells: Cells
    rows: np.ndarray
    options: ReadOptions
    weeks_from_sunday: bool = False

    @cached_property
    def _is_unknown(self) -> np.ndarray:
        return self.cells.is_in(_UNKNOWN)

    def known(self, *columns: int) -> np.ndarray:
        """The codes of the distinct texts in these columns, without the missing ones."""
        used = self.cells.used(self.cells.codes[:, columns][self.rows])
        return np.flatnonzero(used & ~self._is_unknown)

    def option(self, name: str) -> Any:
        """A file may state an option in a column of that name, as those of `write_network` do."""
        if getattr(self.options, name) or not self.cells.has_name(name):
            return getattr(self.options, name)
        return self.cells.row(self.rows[0])[self.cells.find(name, name)] or None

    def describe(self, parts: list[Part]) -> str:
        return self.cells.describe([part.column for part in parts])

    def refuse(self, faulty: Any, problem: str) -> None:
        if np.any(faulty):
            raise InputError(f"{self.cells.name_row(self.rows[np.argmax(faulty)])} {problem}")

    def _form(self, column: int, words: set[str], unit: float | None) -> tuple[Form, float | None]:
        """How a column is written, and its unit or step. A stated unit rules out most guesses."""
        codes, stated = self.known(column), amount(self.option("time_unit"))
        texts, numbers = self.cells.texts[codes[:SAMPLE]], self.cells.numbers[codes]
        if 2 * np.count_nonzero(np.isnan(numbers)) >= len(numbers):
            is_named = unit in (DAY, MONTH) and not np.isnan(dates.by_name(texts)).all()
            form, step = dates.spelling(texts)
            return (Form.COUNT, unit) if is_named and form == Form.OTHER else (form, step)
        numbers = numbers[~np.isnan(numbers)]
        is_unix = words & {"unix", "posix", "epoch"} or (stated and 1e9 < numbers[0] < 1e10)
        if not is_unix and (step := dates.packed_step(numbers, self.options.date_order)):
            return Form.PACKED_DATE, step
        if numbers.min() >= UNIX:
            return Form.UNIX, unit or (1 if numbers.max() < 1000 * UNIX else None)
        if stated:
            in_days = stated.seconds() == DAY
        elif unit:
            in_days = unit == DAY
        else:
            in_days = "date" in words
        if (in_days or not (unit or stated)) and dates.are_serial(numbers, texts, in_days):
            return Form.SERIAL, None if np.any(numbers % 1) else DAY
        is_padded = "hhmm" in words or any(re.fullmatch(r"0\d{3}(\d\d)?", x) for x in texts)
        is_said = self.options.time_unit == CLOCK and not unit
        if is_said or (is_padded and not stated and dates.could_be_clocks(numbers)):
            return Form.PACKED_CLOCK, None
        return Form.COUNT, unit

    def part(self, column: int, given_role: str = "") -> Part:
        name = read_time_name(self.cells.name(column))
        role, (form, unit) = given_role or name.role, self._form(column, name.words, name.unit)
        if role == "duration" and form == Form.DATE:
            role = ""  # dt may stand for date and time
        elif role == "duration" and form not in (Form.CLOCK, Form.OTHER):
            form, unit = Form.COUNT, name.unit
        is_written_so = form not in (Form.COUNT, Form.UNIX, Form.OTHER)
        is_timely = (name.is_timely or is_written_so) and not name.is_personal
        if name.odd_unit and form in (Form.COUNT, Form.UNIX):
            unit = None
        is_familiar = bool(given_role) or name.is_familiar
        return Part(column, role, form, unit, is_familiar, is_timely, name.odd_unit)

    def zones(self, parts: list[Part]) -> np.ndarray:
        """For each row, the seconds by which a moment's zone is ahead of Greenwich, or else NaN."""
        for part in parts:
            if part.form not in (Form.DATE, Form.CLOCK):
                continue
            used, zones = self.known(part.column), np.full(len(self.cells.texts), np.nan)
            if not np.isnan(dates.zones_of(self.cells.texts[used[:SAMPLE]])).all():
                zones[used] = dates.zones_of(self.cells.texts[used])
                return zones[self.cells.codes[self.rows, part.column]]
        return np.full(len(self.rows), np.nan)

    def values(self, part: Part) -> np.ndarray:
        """In seconds, or as they stand if they have no unit. An open end is infinite."""
        cells, used, order = self.cells, self.known(part.column), self.options.date_order
        codes, values = cells.codes[self.rows, part.column], np.full(len(cells.texts), np.nan)
        texts, numbers = cells.texts[used], cells.numbers[used]
        if part.form in (Form.DATE, Form.CLOCK):
            values[used] = dates.seconds_of(texts, order)
            if part.role != "end":  # nothing starts in the year 9999
                values[values > 10 * dates.FAR_FUTURE] = np.nan
        elif part.form == Form.PACKED_DATE:
            values[used] = dates.packed_dates(numbers, order)
        elif part.form == Form.PACKED_CLOCK:
            values[used] = dates.packed_clocks(numbers)
        elif doubt := cells.unclear_number(codes):
            raise InputError(doubt)
        elif part.form == Form.SERIAL:
            values[used] = np.rint((numbers - dates.SERIAL_1970) * DAY)
        else:
            is_named = part.unit in (DAY, MONTH) and np.isnan(numbers).all()
            values[used] = (dates.by_name(texts) if is_named else numbers) * (part.unit or 1)
        if part.role:
            values[cells.is_in(["Inf", "inf"]) | (self._is_unknown & (part.role == "end"))] = np.inf
            values[cells.is_in(["-Inf", "-inf"])] = -np.inf
        advice = "mend it, leave it out with the option where, or see the options time and duration"
        problem = f"has no readable time in {self.describe([part])}; {advice}"
        self.refuse(np.isnan(values[codes]), problem)
        return values[codes]
