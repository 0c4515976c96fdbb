"""Times and groups as their author meant them, whatever the names and the order of the columns."""

# ruff: noqa: E501  (a case reads best on one line)

import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading import read

import epimotif as em

MINUTE, HOUR, DAY = 60, 3600, 86_400
PAIRS = ["A,B", "A,C", "B,C", "C,D", "A,D"]


def table(header, rows):
    """The rows are set apart by bars, and each gets a pair of its own."""
    lines = (f"{pair},{row}\n" for pair, row in zip(PAIRS, rows.split("|"), strict=False))
    return f"source,target,{header}\n" + "".join(lines)


def spells(network):
    """The start and the length of each row of `table`, in seconds."""
    found = network.contacts.set_index(network.contacts.source + "," + network.contacts.target)
    found = found.loc[PAIRS[: len(found)]]
    return np.round(found.start * DAY, 3).tolist(), np.round(
        (found.end - found.start) * DAY, 3
    ).tolist()


def said(network):
    return "; ".join(network.notes)


@pytest.mark.parametrize(
    ("header", "rows", "options", "unit", "starts"),
    [
        ("year,month,day", "2023,12,30|2024,1,2|2024,1,30|2024,2,2", {}, DAY, [0, 3, 31, 34]),
        ("Day,Month,Year,week", "28,Feb,24,9|1,March,24,9", {}, DAY, [0, 2]),
        ("year,month,day", "2021,12,31|2023,12,31", {}, DAY, [0, 730]),
        ("month,day", "12,30|1,2|3,1", {}, DAY, [0, 3, 61]),
        ("year,day", "2023,365|2024,2", {}, DAY, [0, 2]),
        ("year,week", "2020,52|2020,53|2021,1|2022,1", {}, 7 * DAY, [0, 1, 2, 54]),
        ("year,month", "2023,12|2024,1|2024,3", {"duration": "7 d"}, DAY, [0, 31, 91]),
        ("week", "3|4|7", {}, 7 * DAY, [0, 1, 4]),
        ("epiweek", "202351|202352|202401", {}, 7 * DAY, [0, 1, 2]),
        ("month", "202312|202401|202403", {"duration": "7 d"}, DAY, [0, 31, 91]),
        ("date,weekend", "2024-03-08,0|2024-03-09,1", {}, DAY, [0, 1]),
        ("time,school_day", "09:00,1|09:30,0", {}, MINUTE, [0, 30]),
        ("date,time", "45355,0.375|45355,0.4375|45356,0.5", {}, MINUTE, [0, 90, 1620]),
        ("week,day", "1,6|2,1", {}, DAY, [0, 2]),
        ("week,day", "1,6|2,9", {}, DAY, [0, 3]),
        ("day,hour", "1,9|1,10|2,9", {}, HOUR, [0, 1, 24]),
        ("day,hour", "1,9|2,33", {}, HOUR, [0, 24]),
        ("day,hour,minute", "1,9,5|1,10,0|2,9,5", {}, MINUTE, [0, 55, 1440]),
        ("day,time", "Monday,09:00|Wednesday,10:00", {}, HOUR, [0, 49]),
        ("date,hour", "2024-03-04,9|2024-03-05,10", {}, HOUR, [0, 25]),
        ("date,time", "2024-03-04 00:00:00,09:00|2024-03-05 00:00:00,10:00", {}, HOUR, [0, 25]),
        ("date,time", "2024-03-04,0900|2024-03-04,0930|2024-03-05,1430", {}, MINUTE, [0, 30, 1770]),
        ("date,time", "20240304,900|20240304,930|20240304,1000", {}, MINUTE, [0, 30, 60]),
        ("day,clock", "1,095950|1,100010", {}, 1, [0, 20]),
        ("time", "0950|1010", {}, MINUTE, [0, 20]),
        ("time", "950|1010", {"time_unit": "clock"}, MINUTE, [0, 20]),
        ("time", "950|1010", {"time_unit": "s"}, 1, [0, 60]),
        ("time", "2024030409|2024030410|2024030623", {}, HOUR, [0, 1, 62]),
        ("unix_time", "2024030409|2024030410", {}, 1, [0, 1]),
        ("date", "28022024|01032024", {"date_order": "day"}, DAY, [0, 2]),
        ("date", "240228|240301", {"date_order": "year"}, DAY, [0, 2]),
        ("departure_date,animals", "20190208,12|20190301,4|20190402,7", {}, DAY, [0, 21, 53]),
        ("shipped", "2019-02-08|2019-03-01", {}, DAY, [0, 21]),
        ("visitDate,visitTime", "2019-02-08,930|2019-02-09,1030", {}, HOUR, [0, 25]),
        ("date,report_date,dob", "2019-02-08,2019-03-01,1970-01-05|2019-02-09,2019-03-09,1980-01-01", {}, DAY, [0, 1]),
        ("date_posix", "1600000000|1600000020", {}, 1, [0, 20]),
        ("datetime", "45355.375|45355.395833|45356.416667", {}, MINUTE, [0, 30, 1500]),
        ("time", "45355.375|45355.39583333|45356.41666667", {}, MINUTE, [0, 30, 1500]),
        ("time", "45355.375|45355.39583|45356.41667", {"time_unit": "d"}, MINUTE, [0, 30, 1500]),
        ("date,time", "45355,09:00|45356,10:00", {}, HOUR, [0, 25]),
        ("timestamp,datetime", "1709539200,2024-03-04 09:00|1709541000,2024-03-04 09:30", {}, MINUTE, [0, 30]),
        ("t,DateTime", "140,2010-12-06 13:02:20|160,2010-12-06 13:02:40", {}, 1, [0, 20]),
        ("time_utc,time_local", "2024-03-04 08:00,2024-03-04 09:00|2024-03-04 09:00,2024-03-04 10:00", {}, HOUR, [0, 1]),
        ("time_s,time_min", "0,0|120,2", {}, MINUTE, [0, 2]),
        ("x,y", "2024-03-04,09:00|2024-03-05,10:00", {"time": "x+y"}, HOUR, [0, 25]),
        ("x,y", "2024-03-04,09:00|2024-03-05,10:00", {"time": ["x", "y"]}, HOUR, [0, 25]),
    ],
)  # fmt: skip
def test_a_moment_is_the_sum_of_its_parts(header, rows, options, unit, starts):
    for timed in (True, "auto"):
        network = read(table(header, rows), timed=timed, **options)
        assert spells(network)[0] == [unit * x for x in starts]


@pytest.mark.parametrize(
    ("header", "rows", "options", "lengths"),
    [
        ("duration,day,hour", "20,1,9|40,1,10", {"duration_unit": "s"}, [20, 40]),
        ("duration_s,day,hour", "20,1,9|40,1,10", {}, [20, 40]),
        ("day,hour", "1,9|1,10", {"duration": 20, "duration_unit": "min"}, [1200, 1200]),
        ("day,minutes", "1,30|2,90", {}, [1800, 5400]),
        ("day,minutes", "1,30|2,90", {"time": "day", "duration": "minutes", "time_unit": "d"}, [1800, 5400]),
        ("date_posix,length", "2009-07-06 00:00:30,30|2009-07-06 00:02:00,90", {"duration_unit": "s"}, [30, 90]),
        ("date_posix,length", "1246838430,30|1246838520,90", {}, [30, 90]),
        ("date,duration", "2024-03-04,00:05:00|2024-03-05,01:00:00", {}, [300, 3600]),
        ("date,duration", "2024-03-04,5|2024-03-05,60", {"time_unit": "min"}, [300, 3600]),
        ("date,start,end", "2024-03-04,21:00,21:30|2024-03-04,23:30,00:15", {}, [1800, 2700]),
        ("date,start,end", "2024-03-04,2100,2130|2024-03-04,2330,0015", {}, [1800, 2700]),
        ("date,start,end", "2024-03-04,2100,2130|2024-03-04,2330,15", {}, [1800, 2700]),
        ("start,end", "2024-03-04 21:00,21:30|2024-03-04 23:30,00:15", {}, [1800, 2700]),
        ("day,start,end", "1,3000,3080|1,86380,80", {}, [80, 100]),
        ("day,start_hour,end_hour", "1,9,10|1,23,1", {}, [HOUR, 2 * HOUR]),
        ("start_date,start_time,end_date,end_time", "2024-03-04,21:00,2024-03-06,21:00|2024-03-04,23:30,2024-03-05,00:15", {}, [2 * DAY, 2700]),
        ("start,end", "2024-01-01,2024-01-11|2024-01-05,NA|2024-01-08,2024-01-21|2024-01-15,", {}, [10 * DAY, 16 * DAY, 13 * DAY, 6 * DAY]),
        ("onset,terminus", "-Inf,3|1,Inf|2,5", {"time_unit": "h"}, [2 * HOUR, 4 * HOUR, 3 * HOUR]),
        ("start,end", "45355.375,45355.39583|45355.5,", {}, [1800, 0]),
    ],
)  # fmt: skip
def test_a_duration_has_its_own_unit_and_an_end_may_be_open(header, rows, options, lengths):
    assert spells(read(table(header, rows), timed=True, **options))[1] == lengths


@pytest.mark.parametrize(
    ("header", "rows", "options", "asks"),
    [
        ("duration,day,hour", "20,1,9|40,1,10", {}, "duration_unit"),
        ("duration,day,hour", "20,1,9|40,1,10", {"time_unit": "h"}, "duration_unit"),
        ("day,duration", "1,20|2,40", {}, "duration_unit"),
        ("date_posix,length", "2009-07-06 00:00:30,30|2009-07-06 00:02:00,90", {}, "duration_unit"),
        ("time", "900|930|1000", {}, "time_unit to .* clock"),
        ("date", "240220|240310", {}, "date_order"),
        ("year,month", "2023,12|2024,1", {}, "option duration"),
        ("year,month,day", "2023,2,28|2023,2,30", {}, "row 2.*no such day"),
        ("departure_date,arrival_date", "20190208,20190209|20190301,20190304", {}, "option time"),
        ("admission_date,discharge_date", "20190208,20190209|20190301,", {}, "which of"),
    ],
)
def test_what_nothing_states_is_asked_and_auto_says_so(header, rows, options, asks):
    with pytest.raises(em.InputError, match=asks):
        read(table(header, rows), timed=True, **options)
    network = read(table(header, rows), timed="auto", **options)
    assert network.timeline is None
    assert network.notes[0].startswith("the times could not be used")


def test_unused_times_get_a_note_with_the_option():
    content = table("date,report_date,animals", "20190208,20190301,3|20190209,20190309,5")
    assert "column 3 (date) looks like a time, which the option timed" in said(read(content))
    notes = said(read(content, timed=True))
    assert "column 4 (report_date) looks like a time, which the option time " in notes
    assert "column 1 looks like a time" in said(read("20 a b\n20 a c\n60 b c\n"))
    assert "(animals) looks like" not in notes


def test_the_notes_show_the_first_contact_and_open_ends():
    rows = "2024-03-04,0930,1015,nurse,patient|2024-03-04,0900,,nurse,patient"
    notes = said(read(table("date,start,end,role1,role2", rows), timed=True, groups="role"))
    assert "of A (nurse) with B (patient), from Monday 2024-03-04, 09:30:00, for 45 min" in notes
    assert "1 spell with no end" in notes
    assert "next day" not in notes
    swapped = table("date,start,end", "2024-03-04,09:00,10:00|2024-03-04,10:30,10:15")
    assert "on the next day in 1 row" in said(read(swapped, timed=True))


@pytest.mark.parametrize(
    ("first", "last", "options", "warns"),
    [(4, 8, {}, True), (4, 8, {"repeat_every": 7}, False), (7, 11, {}, False), (4, 13, {}, False)],
)
def test_a_recording_of_weekdays_says_that_it_has_no_weekends(first, last, options, warns):
    moments = pd.to_datetime([f"2024-03-{first:02} 09:00", f"2024-03-{last:02} 16:00"])
    frame = {
        "source": [1, 2],
        "target": [2, 3],
        "start": moments,
        "end": moments + pd.Timedelta("20s"),
    }
    for network in (
        read(
            table("t", "|".join(str(int(x.timestamp())) for x in moments)),
            timed=True,
            duration=20,
            **options,
        ),
        em.Network.from_contacts(frame, **options),
    ):
        assert ("covers Monday to Friday" in said(network)) == warns
        assert ("weekends are left out" in said(network)) == warns


def test_weights_that_times_replace_are_remarked():
    assert "ignored weights, since" in said(read(table("t,weight", "0,2|20,5"), timed=True))
    repeated = table("start,end,duration", "09:00,10:00,60|11:00,11:30,30")
    assert "ignored weights" not in said(read(repeated, timed=True))
    frame = {"source": [1, 2], "target": [2, 3], "start": [0, 1], "end": [1, 2], "weight": [2, 5]}
    graph = nx.from_pandas_edgelist(pd.DataFrame(frame), edge_attr=True)
    with pytest.warns(UserWarning, match="ignored weights"):
        network = em.Network.from_contacts(frame)
    assert "ignored weights" in said(network)
    with pytest.warns(UserWarning, match="ignored weights"):
        em.Network.from_networkx(graph, timed=True)
    with warnings.catch_warnings(action="error"):
        em.Network.from_networkx(network.to_networkx())


NURSES, PATIENTS = ["Ann", "Di", "Flo"], ["Bo", "Cy", "Eve", "Gus"]
ROLES = dict.fromkeys(NURSES, "nurse") | dict.fromkeys(PATIENTS, "patient")
VISITS = [(a, b) for a in NURSES for b in PATIENTS]


def ward(header, visits=VISITS, crossed=False):
    step = -1 if crossed else 1
    rows = (",".join([a, b, *[ROLES[a], ROLES[b]][::step]]) + "\n" for a, b in visits)
    return header + "\n" * bool(header) + "".join(rows)


@pytest.mark.parametrize("groups", [True, [3, 4], [4, 3], "role"])
@pytest.mark.parametrize(
    ("header", "crossed"),
    [
        ("tail,head,tail_role,head_role", False),
        ("to,from,role_to,role_from", False),
        ("recipient,sender,sender_role,recipient_role", True),
        ("to,from,source_role,target_role", True),
        ("id2,id1,role1,role2", True),
        ("j,i,role2,role1", False),
    ],
)
def test_names_tie_each_group_to_its_end(header, crossed, groups):
    network = read(ward(header, crossed=crossed), groups=groups)
    assert network.groups.to_dict() == ROLES
    assert "go by their order" not in said(network)


@pytest.mark.parametrize("crossed", [False, True])
def test_without_names_the_pairing_that_gives_one_group_each_is_taken(crossed):
    visits = [*VISITS, ("Ann", "Di"), ("Bo", "Flo")]
    network = read(ward("to,from,x,y", visits, crossed), groups=[3, 4])
    assert network.groups.to_dict() == ROLES
    assert "go by their order" not in said(network)


@pytest.mark.parametrize(
    ("header", "crossed"),
    [("to,from,role1,role2", False), ("source,target,role2,role1", True), ("tail,head,p,q", False)],
)
def test_if_nothing_decides_the_order_does_and_a_note_says_so(header, crossed):
    network = read(ward(header, crossed=crossed), groups=True)
    assert network.groups.to_dict() == ROLES
    assert "go by their order" in said(network)


def test_ids_of_several_columns_keep_each_part_with_its_end():
    rows = "".join(f"{a},{b},{y},{x}\n" for x in "HK" for y in "HK" for a, b in ((1, 2), (2, 3)))
    content = "id2,id1,home1,home2\n" + rows
    with pytest.raises(em.InputError, match=r"columns as id1\+home1 id2\+home2"):
        read(content)
    network = read(content, columns=["home1+id1", "id2+home2"])
    assert network.labels == ["H+1", "H+2", "H+3", "K+1", "K+2", "K+3"]


def test_groups_that_differ_only_in_case_are_remarked():
    content = "i,j,role1,role2\nAnn,Bo,Nurse,patient\nCy,Bo,nurse,patient\nCy,Di,nurse,Patient\n"
    assert "'Nurse' and 'nurse', or 'Patient' and 'patient'" in said(read(content, groups="role"))
    clash = content + "Ann,Di,nurse,Patient\n"
    assert "the groups could not be used" in said(read(clash, groups=True))


@st.composite
def named_tables(draw):
    rng = np.random.default_rng(draw(st.integers(0, 99)))
    first, second = draw(st.sampled_from([("source", "target"), ("tail", "head"), ("to", "from")]))
    a, b = rng.integers(8, size=(2, 60))
    b = b + 8 if draw(st.booleans()) else (a + 1 + b % 7) % 8
    start = pd.Timestamp("2024-02-27") + pd.to_timedelta(10 * rng.integers(900, size=60), "min")
    minutes = rng.integers(1, 200, 60)
    end, form = start + pd.to_timedelta(minutes, "min"), start.strftime
    moments = [
        {"year": start.year, "month": start.month, "day": start.day, "time": form("%H%M")},
        {"date": form("%F"), "hour": start.hour, "minute": start.minute},
        {"timestamp": [int(x.timestamp()) for x in start], "datetime": form("%F %T")},
        {"visit_date": form("%Y%m%d"), "start": form("%H:%M")},
    ]
    lengths = [{"minutes": minutes}, {"end": end.strftime("%H:%M")}, {"end": end.strftime("%F %R")}]
    columns = {first: a + 100, second: b + 100}
    for name, node in ((first, a), (second, b)):
        columns |= {f"{name}_role": np.array(list("xyz"))[node // 6], f"sex_{name}": node % 2}
    frame = pd.DataFrame(columns | draw(st.sampled_from(moments)) | draw(st.sampled_from(lengths)))
    groups = {node + 100: "xyz"[node // 6] for node in {*a, *b}}
    contacts = {"source": a + 100, "target": b + 100, "start": start, "end": end}
    return frame[draw(st.permutations(list(frame)))], em.Network.from_contacts(
        contacts, groups=groups
    )


@settings(max_examples=120, derandomize=True, deadline=None)
@given(named_tables())
def test_the_order_of_named_columns_changes_nothing(case):
    frame, expected = case
    network = read(frame.to_csv(index=False), timed=True, groups=True)
    assert np.array_equal(network.edges, expected.edges)
    assert network.groups.to_dict() == expected.groups.to_dict()
    assert np.allclose(network.timeline.starts, expected.timeline.starts)
    assert np.allclose(network.timeline.ends, expected.timeline.ends)
