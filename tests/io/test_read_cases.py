"""Reading counts of cases and line lists."""

import numpy as np
import pandas as pd
import pytest

import epimotif as em


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "cases.csv").write_text(text.replace("|", "\n") + "\n")
        return em.read_cases(tmp_path / "cases.csv", **options)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "date,cases|2024-01-29,0|2024-01-30,2|2024-01-31,0|2024-02-01,1",
        "Ward B|Date;New;Cumulative;Deaths|30.01.2024;2;2;0|31.01.2024;0;2;0|01.02.2024;1;3;1",
        "date,n|2024-02-01,1|2024-01-31,0|2024-01-30,2|Total,3",
        "2024-01-30 2|2024-01-31 0|2024-02-01 1",
        "year,month,day,count|2024,1,30,2|2024,1,31,0|2024,2,1,1",
        ",date,case_count|0,20240130,2|1,20240131,0|2,20240201,1",
        "id,age,onset,died|1,30,2024-01-30,2024-02-03|2,5,2024-02-01,|3,6,2024-01-30,2024-02-02",
        "date of onset|Jan 30, 2024|Feb 1, 2024|Jan 30, 2024",
        "onset|2024-01-30 23:30|2024-01-30 00:10|2024-02-01 12:00",
    ],
)
def test_one_outbreak_as_people_write_it(read, text):
    cases = read(text)
    assert (cases.counts, cases.step, cases.first_date) == ((2, 0, 1), 1, "2024-01-30")


@pytest.mark.parametrize(
    "text", ["2|0|1", "2,0,1", "2||0||1", "day,cases|4,2|5,0|6,1", "4 2|5 0|6 1"]
)
def test_counts_without_dates(read, text):
    assert read(text).counts == (2, 0, 1)


@pytest.mark.parametrize(
    "given",
    [
        [0, 2, 0, 1],
        np.array([2.0, 0, 1]),
        pd.Series([2, 0, 1], pd.date_range("2024-01-30", periods=3)),
        pd.Series([1, 2, 0], [7, 5, 6]),
        pd.Series([5, 7, 5], name="onset_day"),
        pd.DataFrame({"date": pd.period_range("2024-01-30", periods=3), "cases": [2, 0, 1]}),
        pd.to_datetime(["2024-01-30", "2024-02-01", "2024-01-30"]),
    ],
)
def test_cases_from_python(given):
    assert em.read_cases(given).counts == (2, 0, 1)


@pytest.mark.parametrize(
    "text",
    [
        "date,cases|2024-12-23,2|2024-12-30,0|2025-01-06,1",
        "week ending,cases|2024-12-29,2|2025-01-05,0|2025-01-12,1",
        "week,cases|2024-W52,2|2025-W01,0|2025-W02,1",
        "year,week,cases|2024,52,2|2025,1,0|2025,2,1",
    ],
)
def test_counts_by_week(read, text):
    cases = read(text)
    assert (cases.counts, cases.step, cases.first_date) == ((2, 0, 1), 7, "2024-12-23")
    assert read(text, until="2025-01-11").counts == (2, 0)
    assert read(text, until="2025-W02").counts == (2, 0, 1)


@pytest.mark.parametrize("gap", ["", "2024-01-31,|", "2024-01-31,NA|"])
def test_missing_days_are_asked_about(read, gap):
    text = f"date,cases|2024-01-30,2|{gap}2024-02-01,1|2024-02-02,0"
    with pytest.raises(em.InputError, match="no count for 1 day, from 2024-01-31; set the option"):
        read(text)
    assert read(text, missing="zero").counts == (2, 0, 1, 0)
    assert np.isnan(read(text, missing="unknown").counts[1])


def test_a_line_list_ends_where_it_is_told_to_and_says_what_it_left_out(read):
    text = "id,onset,ward|1,2024-01-30,A|2,,A|3,2024-02-01,A|4,2024-02-01,B"
    cases = read(text, until="2024-02-03", where="ward = A")
    assert cases.counts == (1, 0, 1, 0, 0)
    assert "left out 1 case without a date" in " ".join(cases.notes)
    assert read(text, until="2024-01-31").counts == (1, 0)
    assert "end on the day of its last case" in " ".join(read(text).notes)


def test_running_totals_are_asked_about():
    totals = [1, 1, 3, 6, 10, 12, 12, 13]
    with pytest.raises(em.InputError, match="look cumulative"):
        em.read_cases(totals)
    assert em.read_cases(totals, counts="cumulative").counts == (1, 0, 2, 3, 4, 2, 0, 1)
    assert em.read_cases(totals, counts="new").total == sum(totals)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("day,in_bed|1,3|2,8|3,5", "looks like prevalence"),
        ("day,cumulative cases|1,3|2,8", "look cumulative"),
        ("day,total_cases|1,1|2,3|3,6", "look cumulative"),
        ("month,cases|1,1|2,5|3,2", "no dates, days or weeks"),
        ("day,deaths|1,1|2,5|3,2", "with the option count"),
        ("cases|1||2|5|3", "no count for 1 day, from day 2"),
        ("day,cases|1,3|2,-1", "'-1' in column 2 .cases., which is negative"),
        ("day,cases|1,3|2,1.5", "not a whole number"),
        ("day,cases|1,0|2,0", "has no case"),
        ("day,cases|1,3|1,2|2,1", "several rows for day 1"),
        ("day,a,b|1,3,1|2,1,0", "could be a line list, or have counts"),
        ("id,prodrome,rash|1,2024-01-30,2024-02-03|2,2024-01-31,2024-02-04", "the option date"),
        ("date,cases|01/02/2024,1|02/03/2024,1|03/04/2024,1", "date_order"),
        ("date,cases|2024-01-01,1|2024-02-01,4|2024-03-01,2", "by month"),
        ("onset|2024-01-30|2042-01-31", "is one a slip"),
        ("date,cases|" + "|".join(f"2024-01-1{x}," for x in range(7)), "but no counts"),
    ],
)
def test_what_is_wrong_or_unclear_is_named(read, text, message):
    with pytest.raises(em.InputError, match=message):
        read(text)
