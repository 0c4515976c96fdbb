"""Reading dates and times of day, as seconds."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from enum import StrEnum
from typing import Any

import numpy as np
import pandas as pd

from epimotif.base.errors import InputError

DAY = 86_400
WEEK, MONTH, YEAR = 7 * DAY, 31 * DAY, 372 * DAY  # room for 31 days, and for 12 such months
UNIX = 1e8  # as seconds since 1970, any day from 1973 on; no count is as great
FAR_FUTURE = 7.25e9  # about the year 2200; databases write such dates for "not yet"
SERIAL_1970 = 25_569  # as spreadsheets number the days
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d.*\d[zZ]?)?|\d{8}T\d+Z?")
_DATE_AND_CLOCK = re.compile(
    r"(?P<date>.*?)[\sT,]*"
    r"(?:(?<!\d)(?:(?P<days>\d+) days?,? )?"  # as Python and pandas write a long duration
    r"(?P<h>\d{1,3}):(?P<m>[0-5]\d)(?::(?P<s>[0-6]\d(?:[.,]\d+)?))?\s*(?P<half>[ap]m)?"
    r"\s*(?:Z|UTC|GMT)?\s*(?:(?P<sign>[+-])(?P<zone_h>\d\d):?(?P<zone_m>\d\d)?)?)?",
    re.IGNORECASE,
)
_ZONE = re.compile(
    r"(?:\d:\d\d|T\d{4})[\d:.,]*\s*(?:[ap]m)?\s*"
    r"(?P<zone>(?:Z|UTC|GMT)?\s*(?:(?P<sign>[+-])(?P<zone_h>\d\d):?(?P<zone_m>\d\d)?)?)$",
    re.IGNORECASE,
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+", re.IGNORECASE)
_ORDERS = {
    "day": ["%d %m %Y", "%d %m %y"],
    "month": ["%m %d %Y", "%m %d %y"],
    "year": ["%y %m %d"],
    "sure": ["%Y %m %d", "%Y %b %d", "%d %b %Y", "%b %d %Y", "%d %b %y", "%b %d %y"],
}
_PACKED_STEPS = {8: DAY, 10: 3600, 12: 60, 14: 1}  # by the number of digits
_NAMES = "mon tue wed thu fri sat sun", "jan feb mar apr may jun jul aug sep oct nov dec"
_NUMBER_OF = {name: i for names in _NAMES for i, name in enumerate(names.split(), 1)}


class Form(StrEnum):
    """How a column is written, in the words of a note."""

    DATE = "dates"
    CLOCK = "times of day"
    PACKED_DATE = "dates in digits"
    PACKED_CLOCK = "times of day in digits"
    SERIAL = "a spreadsheet's dates"
    UNIX = "Unix times"
    COUNT = "numbers"
    OTHER = "text"

    @property
    def is_clock(self) -> bool:
        return self in (Form.CLOCK, Form.PACKED_CLOCK)


def since_1970(given: Any, form: str | None = None) -> np.ndarray:
    """In seconds, of texts or of a table of years, months and days. NaN if there is no such day."""
    found = pd.DatetimeIndex(pd.to_datetime(given, format=form, utc=True, errors="coerce"))
    # Nanoseconds, in which pandas would subtract, reach only to the year 2262.
    moments = found.tz_convert(None).to_numpy("datetime64[us]")
    return (moments - np.datetime64(0, "us")) / np.timedelta64(1, "s")


def by_name(texts: np.ndarray) -> np.ndarray:
    """Monday and January are 1."""
    return np.array([_NUMBER_OF.get(text[:3].lower(), np.nan) for text in texts])


def by_calendar(counts: dict[float, np.ndarray], from_sunday: bool = False) -> np.ndarray:
    """Seconds since 1970, from years, months, weeks and days, by their units. All count from 1.

    Weeks are those of ISO, or else the epidemiological weeks that run `from_sunday`.
    """
    is_open = np.isinf(list(counts.values())).any(axis=0)
    ones = np.ones(np.shape(is_open))
    year, month, week, day = (
        np.where(is_open, 1, counts.get(unit, ones)) for unit in (YEAR, MONTH, WEEK, DAY)
    )
    if YEAR not in counts:  # a winter runs on into the next year, and 29 February needs a leap year
        has_leap_day = np.any((month == 2) & (day == 29))
        year = np.full(month.shape, 1972 if has_leap_day else 1973)
        is_winter = 12 in month and 1 in month and 6 not in month
        if is_winter:
            year[month > 6] -= 1
    of_month = day if MONTH in counts else ones
    full_year = np.where(year < 100, year + 2000, year)
    table = pd.DataFrame({"year": full_year, "month": month, "day": of_month})
    found = since_1970(table) + (week - 1) * WEEK + (day - of_month) * DAY
    if WEEK in counts:  # from the first day of the week that holds 4 January
        weekday = 4 if from_sunday else 3  # of 1 January 1970, counted from 0
        found += 3 * DAY - (since_1970(table) + (3 + weekday) * DAY) % WEEK
    return np.where(is_open, np.inf, found if YEAR in counts else found - np.fmin.reduce(found))


def folded_weeks(years: np.ndarray, weeks: np.ndarray, from_sunday: bool) -> np.ndarray:
    """Which of these weeks their own year lacks, so that they fall among those of another."""
    starts = by_calendar({YEAR: years, WEEK: weeks}, from_sunday)
    this_year, next_year = (
        by_calendar({YEAR: x, WEEK: np.ones(len(x))}, from_sunday) for x in (years, years + 1)
    )
    too_late = (starts >= next_year) & np.isin(years + 1, years)
    too_early = (starts < this_year) & np.isin(starts, starts[starts >= this_year])
    return too_late | too_early


def packed_dates(numbers: np.ndarray, order: str | None) -> np.ndarray:
    """Such as 20200131, with or without a time of day; or 310120, if `order` says so."""
    digits = (len(f"{np.nanmax(numbers):.0f}") + 1) // 2 * 2  # with any 0 that was in front
    texts = np.array([f"{x:0{digits}.0f}" for x in numbers], object)
    found = since_1970(texts, "%Y%m%d%H%M%S"[: digits - 2] if digits > 6 else "%y%m%d")
    if order in ("day", "month") and digits <= 8 and (digits == 6 or np.isnan(found).any()):
        with_century, without_century = _ORDERS[order]
        form = without_century if digits == 6 else with_century
        return since_1970(texts, form.replace(" ", ""))
    return found


def packed_step(numbers: np.ndarray, order: str | None) -> float | None:
    """The step of these numbers in seconds, if they spell dates."""
    digits = len(f"{numbers.max():.0f}")
    years = numbers / 10 ** (digits - 4)  # ten digits below 1950 are the Unix times of today
    is_recent = digits in _PACKED_STEPS and np.all((years >= 1950) & (years <= 2100))
    if np.any(numbers % 1) or not (is_recent or (order and 5 <= digits <= 8)):
        return None
    is_readable = np.isnan(packed_dates(numbers[:1000], order)).mean() < 0.25
    return _PACKED_STEPS.get(digits, DAY) if is_readable else None


def are_serial(numbers: np.ndarray, texts: np.ndarray, in_days: bool) -> bool:
    """Whether they are a spreadsheet's days from 1990 to 2050, with whole seconds as fractions."""
    decimals = max(len(re.sub(r"^\d*[.,]?", "", text)) for text in texts)
    off = np.abs(numbers * DAY - np.rint(numbers * DAY)).max()
    fits = numbers.min() > 32_874 and numbers.max() < 54_789 and off < DAY / 2 / 10**decimals + 1e-3
    return fits and (in_days or decimals > 3)


def packed_clocks(numbers: np.ndarray) -> np.ndarray:
    """The seconds since midnight of such as 930 or 93000."""
    numbers = numbers * (100 if np.nanmax(numbers) <= 2400 else 1)
    hours, minutes, seconds = numbers // 10_000, numbers // 100 % 100, numbers % 100
    fits = (numbers >= 0) & (numbers <= 240_000) & (minutes < 60) & (seconds < 60)
    return np.where(fits & (seconds % 1 == 0), 3600 * hours + 60 * minutes + seconds, np.nan)


def could_be_clocks(numbers: np.ndarray) -> bool:
    return np.nanmax(numbers) >= 100 and not np.isnan(packed_clocks(numbers)).any()


def _day(text: str, forms: list[str]) -> float:
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", _WEEKDAY.sub("", text).lower())
    parts = re.findall(r"\d+|[a-z]+", text)
    for form in forms:
        with suppress(ValueError):
            words = " ".join(part[:3] if part.isalpha() else part for part in parts)
            return datetime.strptime(words, form).replace(tzinfo=UTC).timestamp()
    return np.nan


def _days(texts: list[str], first: str | None) -> np.ndarray:
    """By the one order of day, month and year that fits most of them."""
    if first:
        orders = [first]
    elif "-" in texts[0]:
        orders = ["day", "month", "year"]
    else:
        orders = ["day", "month"]
    readings = [np.array([_day(x, _ORDERS["sure"] + _ORDERS[o]) for x in texts]) for o in orders]
    best, *others = sorted(readings, key=lambda days: np.isnan(days).sum())
    for other in others:
        fits_as_many = np.isnan(other).sum() == np.isnan(best).sum()
        if fits_as_many and np.nanmax(abs(other - best), initial=0):
            raise InputError(
                f"has dates such as {texts[np.nanargmax(abs(other - best))]!r}, in which the day "
                "and the month could be confused; set the option date_order to day, month or year, "
                "whichever comes first"
            )
    return best


def _zone(parts: re.Match[str]) -> int:
    """The seconds by which a clock is ahead of Greenwich."""
    zone = 3600 * int(parts["zone_h"] or 0) + 60 * int(parts["zone_m"] or 0)
    return -zone if parts["sign"] == "-" else zone


def zones_of(texts: np.ndarray) -> np.ndarray:
    """For each text, the seconds by which its zone is ahead of Greenwich; NaN if it states none."""
    matches = map(_ZONE.search, texts)
    return np.array([_zone(x) if x and x["zone"] else np.nan for x in matches], float)


def _clock(parts: re.Match[str]) -> float:
    hours = int(parts["h"] or 0)
    if parts["half"]:
        hours %= 12
        if parts["half"].lower() == "pm":
            hours += 12
    seconds = (
        3600 * hours + 60 * int(parts["m"] or 0) + float((parts["s"] or "0").replace(",", "."))
    )
    return DAY * int(parts["days"] or 0) + seconds - _zone(parts)


def _split(texts: np.ndarray) -> list[re.Match[str]]:
    matches = (_DATE_AND_CLOCK.fullmatch(" ".join(text.split())) for text in texts)
    return [match for match in matches if match]  # which is all, since the date can be any text


def seconds_of(texts: np.ndarray, date_order: str | None) -> np.ndarray:
    """Since 1970; or since midnight, if most are times of day alone. NaN if unreadable."""
    if _ISO.fullmatch(texts[0]) and not np.isnan(found := since_1970(texts, "ISO8601")).any():
        return found
    parts = _split(texts)
    clocks = np.array([_clock(x) for x in parts])
    codes, dates = pd.factorize(np.array([x["date"] for x in parts], object))
    undated = (dates == "")[codes]
    if undated.mean() > 0.5:
        return np.where(undated, clocks, np.nan)
    return _days(dates.tolist(), date_order)[codes] + clocks


def spelling(texts: np.ndarray) -> tuple[Form, float | None]:
    """Whether these are dates or times of day; and for dates without a time, their step."""
    forms, first = [form for each in _ORDERS.values() for form in each], _split(texts[:3])
    if any(_ISO.fullmatch(x.string) or not np.isnan(_day(x["date"], forms)) for x in first):
        has_clock = any(_clock(x) or x["date"][8:9] == "T" for x in _split(texts))
        return Form.DATE, None if has_clock else DAY
    return Form.CLOCK if any(x["h"] and not x["date"] for x in first) else Form.OTHER, None
