"""Reading, keeping and shuffling the times of contacts."""

from datetime import UTC, datetime, timedelta
from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import read, weights, written

import epimotif as em

rng = np.random.default_rng(1)
ROWS = [(20 * int(t), *rng.choice(12, 2, replace=False) + 101) for t in rng.integers(0, 9000, 200)]
ROWS += [(0, 101, 102), (20, 102, 101), (20, 101, 102)]
FRAME = pd.DataFrame(ROWS, columns=["t", "source", "target"])
EXPECTED = em.Network.from_contacts(FRAME.assign(start=FRAME.t / 86400, end=(FRAME.t + 20) / 86400))
ORIGIN = datetime(2020, 1, 30, 22, tzinfo=UTC)


def assert_same(network, expected=EXPECTED):
    one, other = (
        x.contacts.sort_values(["source", "target", "start"]) for x in (network, expected)
    )
    assert np.allclose(one.to_numpy(float), other.to_numpy(float), rtol=0, atol=1e-9)
    assert network.timeline.repeat_every == expected.timeline.repeat_every
    assert np.allclose(network.weights, expected.weights)


def text(header, row):
    return header + "\n" * bool(header) + "".join(row(*x) + "\n" for x in ROWS)


def at(seconds, form):
    return (ORIGIN + timedelta(seconds=seconds)).strftime(form)


def test_spells_are_merged_and_weights_are_shares_of_the_cycle():
    frame = {"source": list("abaac"), "target": list("babbc"), "start": [5, 6, 7, 8, 0]}
    network = em.Network.from_contacts(frame | {"end": [6.5, 7, 7.5, 8.5, 1]})
    assert network.contacts.to_numpy().tolist() == [["a", "b", 0, 2.5], ["a", "b", 3, 3.5]]
    assert network.weights.tolist() == network.static().weights.tolist() == [3 / 4]
    assert (network.n_nodes, network.static().contacts) == (3, None)


@pytest.mark.parametrize(("span", "cycle"), [(0.2, 1), (2, 2), (6.1, 7), (7.1, 14), (14, 14)])
def test_the_cycle_is_whole_days_or_weeks(span, cycle):
    frame = {"source": [1], "target": [2], "start": [0], "end": [span]}
    assert em.Network.from_contacts(frame).timeline.length == cycle
    with pytest.raises(em.InputError, match=r"repeat_every: .* give at least that, or never"):
        em.Network.from_contacts(frame, repeat_every=0.9 * span)


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_instants_are_read_in_any_order_of_columns(order):
    network = read(text("", lambda *row: " ".join(str(row[i]) for i in order)), timed=True)
    assert_same(network)
    notes = "; ".join(network.notes)
    assert "seconds, as they lie on a grid of 20" in notes
    assert "a row lasts 20 s" in notes
    assert "spans 2.0" in notes
    assert "repeats every 3 days" in notes


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("", lambda t, i, j: f"{i} {j} {t} {t + 20}", {}),
        ("", lambda t, i, j: f"{i} {j} {t + 1_600_000_001}", {}),
        ("", lambda t, i, j: f"{i} {j} {t // 20}", {"time_unit": "20 s"}),
        ("", lambda t, i, j: f"{i} {j} {t} 20", {"time": 3, "duration": "column 4"}),
        ("% sym positive", lambda t, i, j: f"{i} {j} 1 {t + 1_600_000_000}", {}),
        ("onset,terminus,tail,head", lambda t, i, j: f"{t},{t + 20},{i},{j}", {}),
        ("from,to,start,duration", lambda t, i, j: f"{i},{j},{t},20", {}),
        ("a,b,time,duration_min", lambda t, i, j: f"{i},{j},{t},{1 / 3}", {}),
        ("id1,id2,time_h", lambda t, i, j: f"{i},{j},{t / 3600}", {"duration": "20 s"}),
        (
            "i,j,t,rssi",
            lambda t, i, j: f"{i},{j},{1000 * t + 16 * 10**11},-{t % 70}",
            {"time_unit": "ms"},
        ),
        ("i,j,day,time", lambda t, i, j: f"{i},{j},{t // 86400},{t % 86400}", {}),
        ("i,j,day,time", lambda t, i, j: f"{i},{j},{t // 86400},{t}", {}),
        ("i,j,date,time", lambda t, i, j: f"{i},{j},{at(t, '%Y-%m-%d,%H:%M:%S')}", {}),
        ("", lambda t, i, j: f"{at(t, '%Y-%m-%d %H:%M:%S')} {i} {j}", {}),
        (
            "i;j;start;end",
            lambda t, i, j: f"{i};{j};{at(t, '%FT%TZ')};{at(t + 3620, '%FT%T+01:00')}",
            {},
        ),
        *[
            ("i;j;when", lambda t, i, j, form=form: f"{i};{j};{at(t, form)}", {})
            for form in (
                "%d/%m/%Y %T",
                "%m/%d/%y %I:%M:%S %p",
                "%d.%m.%Y %T",
                "%Y%m%d%H%M%S",
                "%a, %d %B %Y %T",
            )
        ],
    ],
)
def test_the_usual_spellings_give_one_network(header, row, options):
    assert_same(read(text(header, row), timed=True, **options))


@pytest.mark.parametrize(
    "dates", [("20200131", "20200202"), ("31/1/2020", "2/2/2020"), ("Jan 31 2020", "Feb 2 2020")]
)
def test_whole_days(dates):
    network = read(f"i,j,date\na,b,{dates[0]}\nb,c,{dates[1]}\n", timed=True, duration=1)
    assert network.contacts[["start", "end"]].to_numpy().tolist() == [[0, 1], [2, 3]]


def test_gexf_spells_are_read_and_open_ends_closed():
    graph = nx.Graph(mode="dynamic")
    graph.add_edge("a", "b", spells=[(1.0, 2.0), (4.0, 5.0)], weight=7)
    graph.add_edge("b", "c", start=3.0)
    network = read(written(nx.write_gexf, graph), timed=True, time_unit="d")
    assert network.contacts.to_numpy().tolist() == [
        ["a", "b", 0, 1],
        ["b", "c", 2, 4],
        ["a", "b", 3, 4],
    ]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("i,j,t\na,b,1\nb,c,2\n", {}, "row 1.*unknown unit.*time_unit"),
        ("i,j,t\na,b,1600000000000\nb,c,1600000020000\n", {}, "time_unit"),
        ("i,j,t\na,b,20\nb,c,soon\nc,d,60\n", {}, "row 2, 'b c soon'.*no readable time.*option"),
        ("i,j,t\na,b,2020-01-31\nb,c,2020-02-31\n", {}, "row 2.*no readable time"),
        ("i,j,start,end\na,b,0,20\nb,c,60,40\n", {}, "row 2.*ends before it starts.*time"),
        ("i,j,date\na,b,01/02/2020\nb,c,03/02/2020\n", {}, "could be confused.*date_order"),
        ("i,j,t\na,b,0.1234567\nb,c,0.3\nc,d,1.41421\n", {"time_unit": "d"}, "option duration"),
        ("i,j,t,duration\na,b,2020-01-31 10:00,5\n", {}, "duration of unknown unit"),
        ("i,j,time\na,b,20 s\nb,c,40 s\n", {}, "row 1.*no readable time in column 3"),
        ("i,j,t,duration\na,b,20,long\nb,c,40,brief\n", {}, "no readable time in column 4"),
        ("i,j\na,b\n", {}, "holds no times"),
        ("i,j,t\na,b,20\n", {"time_unit": "5"}, "time_unit: should be"),
        ("i,j,t\na,b,20\n", {"timed": False, "duration": 5}, "only with timed"),
    ],
)
def test_doubtful_times_are_errors(content, options, message):
    with pytest.raises(em.InputError, match=message):
        read(content, **{"timed": True} | options)


def test_intervals_weigh_by_their_lengths():
    content = "source,target,start,end\np,q,0,300\nq,r,0,10\nq,r,50,70\n"
    assert weights(read(content, weighted=True)) == {frozenset("pq"): 300, frozenset("qr"): 30}
    assert read(content, weighted=True, weight="contacts").weights.tolist() == [1, 2]
    assert read(content, timed=True, min_weight=100).contacts.target.tolist() == ["q"]


@pytest.mark.parametrize("cycle", [7, "never"])
def test_times_pass_through_files_and_networkx(tmp_path, cycle):
    network = em.Network.from_contacts(EXPECTED.contacts, repeat_every=cycle, groups=[1, 2] * 6)
    em.save_networks(tmp_path / "n.h5", [network])
    assert_same(em.load_network(tmp_path / "n.h5"), network)
    assert_same(em.Network.from_networkx(network.to_networkx()), network)
    for name in ("n.csv", "n.graphml"):
        (path,) = em.write_network(network, tmp_path / name)
        copy = em.read_network(path, timed=True, groups="group")
        assert_same(copy, network)
        assert copy.groups.equals(network.groups)
        assert np.allclose(em.read_network(path, weighted=True).weights, network.weights)
    assert "ignored times" in em.unclustered(network, rng=1).notes[-1]


def activity(network, times):
    table = network.contacts
    return [((table.start <= t) & (t < table.end)).sum() for t in times]


def test_shuffled_times_keep_each_total_and_the_rhythm():
    steps = [(t, *rng.choice(6, 2, replace=False)) for t in rng.integers(0, 40, 150) ** 2 // 40]
    network = read("t i j\n" + "".join(f"{20 * t} {i} {j}\n" for t, i, j in steps), timed=True)
    shuffled, middles = em.shuffled_times(network, rng=1), (np.arange(40) + 0.5) * 20 / 86400
    assert np.allclose(shuffled.timeline.shares, network.weights)
    assert activity(shuffled, middles) == activity(network, middles)
    assert not shuffled.contacts.equals(network.contacts)


def test_shuffled_intervals_keep_each_total_within_the_recording():
    starts = rng.uniform(0, 1, 60)
    frame = FRAME[:60].assign(
        source=FRAME.source % 3, target=3, start=starts, end=starts + rng.uniform(0, 0.1, 60)
    )
    network = em.Network.from_contacts(frame, repeat_every="never")
    shuffled = em.shuffled_times(network, rng=1)
    assert np.allclose(shuffled.timeline.shares, network.weights)
    assert shuffled.contacts.start.min() >= 0
    assert shuffled.contacts.end.max() <= network.timeline.length
    with pytest.raises(em.InputError, match="no times to shuffle"):
        em.shuffled_times(network.static())
