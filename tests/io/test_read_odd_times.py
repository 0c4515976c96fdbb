"""Weeks, units, zones, far ends and long durations."""

from datetime import UTC, datetime

import numpy as np
import openpyxl
import pytest
from reading import read, written

import epimotif as em
from epimotif.structure.notes import cautions


def minutes(network):
    """Of each spell, in order of their starts."""
    return np.round((network.contacts.end - network.contacts.start) * 1440, 6).tolist()


def chain(header, cells):
    return f"i,j,{header}\n" + "".join(f"n{k},n{k + 1},{x}\n" for k, x in enumerate(cells))


@pytest.mark.parametrize(
    ("header", "weeks", "days"),
    [
        ("epiweek", [201452, 201453, 201501], [0, 7, 14]),  # ISO's 2014 has 52 weeks
        ("week,year", ["52,2025", "53,2025", "2,2026"], [0, 7, 21]),
        ("week", [201552, 201553, 201601], [0, 7, 14]),  # and its 2015 has 53
        ("week", [202552, 202601, 202602], [0, 7, 14]),
        ("mmwr_week", [202552, 202601, 202602], [0, 14, 21]),
        ("year,week,day", ["2025,53,Sun", "2025,53,Mon", "2026,1,Sun"], [0, 1, 7]),
    ],
)
def test_a_week_53_is_never_folded(header, weeks, days):
    assert read(chain(header, weeks), timed=True).contacts.start.tolist() == days


def test_a_start_and_its_end_have_one_calendar():
    content = chain("start_week,end_week", ["202552,202601", "202553,202601", "202601,"])
    assert minutes(read(content, timed=True)) == [14 * 1440, 7 * 1440, 0]


def test_a_week_that_no_calendar_has_is_refused():
    with pytest.raises(em.InputError, match=r"row 2.*a week that its year lacks"):
        read(chain("week", [202352, 202353, 202401]), timed=True)


@pytest.mark.parametrize(
    "name", ["duration_msec", "durationMSec", "Duration (millis)", "dur_milli_seconds", "MSECS"]
)
def test_milliseconds(name):
    content = chain(f"timestamp,{name}", ["1700000000,30000", "1700000600,60000"])
    assert minutes(read(content, timed=True)) == [0.5, 1]


@pytest.mark.parametrize(
    "name",
    ["duration_usec", "duration_µs", "duration (jiffies)", "duration_frames", "duration_20s"],
)
def test_an_unknown_unit_of_durations_is_asked_for(name):
    content = chain(f"timestamp,{name}", ["1700000000,3", "1700000600,6"])
    with pytest.raises(em.InputError, match=r"unknown unit.*duration_unit"):
        read(content, timed=True)
    assert minutes(read(content, timed=True, duration_unit="20 s")) == [1, 2]


@pytest.mark.parametrize("name", ["call_duration", "duration_of_talk", "SUM_seconds_duration"])
def test_other_words_are_no_units(name):
    content = chain(f"time_of_scan,{name}", ["1700000000,30", "1700000600,60"])
    assert minutes(read(content, timed=True)) == [0.5, 1]


def test_an_unknown_unit_of_times_is_asked_for():
    content = chain("time_ticks,duration_ticks", ["0,20", "40,20", "60,40"])
    with pytest.raises(em.InputError, match=r"unknown unit \('ticks'\).*time_unit"):
        read(content, timed=True)
    assert minutes(read(content, timed=True, time_unit="min")) == [20, 20, 40]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("start,end", "2023-06-09T21:00:00-07:00,21:45"),
        ("start,end", "2023-06-09 21:00+0930,9:45 pm"),
        ("start,end", "2023-06-09T21:00:00-07:00,21:45-07:00"),
        ("start,end", "2023-06-09T21:00:00-07:00,04:45Z"),
        ("start,end", "2023-06-09T21:00:00-07:00,2023-06-09 21:45"),
        ("start,end", "2023-06-09 21:00,2023-06-09T21:45+02:00"),
        ("date,start,end", "2023-06-09,21:00-07:00,21:45"),
    ],
)
def test_an_end_is_on_the_clock_of_its_start(header, cells):
    network = read(chain(header, [cells]), timed=True)
    assert minutes(network) == [45]
    assert "from Friday 2023-06-09, 21:00:00" in network.notes[-1]
    assert "covers Friday, and" in cautions(network.notes)[0]
    assert "next day" not in " ".join(network.notes)


@pytest.mark.parametrize(
    "cells",
    [
        ("2023-06-13 00:00", "2023-06-15 00:00", "9999-12-31 23:59:59.9999999"),
        ("2023-06-13T00:00Z", "2023-06-15T00:00Z", "2999-01-01T00:00Z"),
        ("13/06/2023", "15/06/2023", "31/12/9999"),
        ("20230613", "20230615", "99991231"),
    ],
)
def test_a_far_end_is_an_open_end(cells):
    start, end, far = cells
    network = read(chain("start,end", [f"{start},{far}", f"{start},{end}"]), timed=True)
    assert minutes(network) == [2880, 2880]


def test_a_far_start_is_refused():
    with pytest.raises(em.InputError, match=r"row 2.*no readable time"):
        read(chain("time", ["2023-06-13 09:00", "9999-12-31 00:00"]), timed=True)


def workbook(name, values, number_format):
    book = openpyxl.Workbook()
    book.active.append(["i", "j", "start", name])
    for k, value in enumerate(values):
        book.active.append([f"n{k}", f"n{k + 1}", f"2023-06-13 09:0{k}", value])
        book.active.cell(k + 2, 4).number_format = number_format
    return written(book.save)


def test_a_far_end_in_a_workbook():
    ends = [datetime(*x, tzinfo=UTC).replace(tzinfo=None) for x in [(9999, 12, 31), (2023, 6, 14)]]
    assert minutes(read(workbook("end", ends, "yyyy-mm-dd"), timed=True)) == [900, 899]


@pytest.mark.parametrize("number_format", ["[h]:mm", "h:mm", "[$-409]hh:mm:ss"])
def test_durations_of_a_day_or_more_in_a_workbook(number_format):
    content = workbook("duration", [1.25, 0.5, 1, 70], number_format)
    assert minutes(read(content, timed=True)) == [1800, 720, 1440, 100_800]
