"""Tables that could be misread: each gives the right network, or asks for the option that does."""

import io
import json
import re
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import pairs, read, weights

import epimotif as em
from epimotif.cli import main
from epimotif.io.readers.options import ReadOptions


def sets(text):
    """Edges written as "a-b b-c"."""
    return {frozenset(edge.split("-")) for edge in text.split()}


def named_pairs(network):
    return {frozenset(map(str, edge)) for edge in pairs(network)}


def households(within):
    """A log in which a person is a home and a number, and the numbers start again in each home."""
    rng = np.random.default_rng(1)
    sizes = {"B": 9, "E": 14, "F": 6, "H": 20}
    people = [(home, n + 1, rng.integers(5)) for home, size in sizes.items() for n in range(size)]
    log = []
    for a, b in rng.integers(len(people), size=(1500, 2)):
        (home, one, age), (other_home, other, other_age) = people[a], people[b]
        if a < b and (home == other_home) == within:
            log.append((home, one, other_home, other, age, other_age, 20 * rng.integers(1, 9)))
    return pd.DataFrame(log, columns=["h1", "m1", "h2", "m2", "age1", "age2", "duration"])


@pytest.mark.parametrize("within", [True, False])
@pytest.mark.parametrize(
    "names",
    [
        False,
        ["h1", "m1", "h2", "m2"],
        ["source_site", "source", "target_site", "target"],
        ["hhA", "idA", "hhB", "idB"],
        ["foyer", "personne", "autre foyer", "autre personne"],
    ],
)
@pytest.mark.parametrize("homes", [str, ord])
def test_ids_of_several_columns_are_never_taken_singly(within, names, homes):
    log = households(within).iloc[:, :4]
    log[["h1", "h2"]] = log[["h1", "h2"]].map(homes)
    text = log.to_csv(index=False, header=names)
    with pytest.raises(em.InputError, match=r"option columns.*\+"):
        read(text)
    right = {frozenset([f"{a}+{b}", f"{c}+{d}"]) for a, b, c, d in log.to_numpy()}
    assert pairs(read(text, columns=["1+2", "3+4"])) == right


def test_ids_of_several_columns_with_weights_and_a_node_list(tmp_path):
    log = households(True)
    (tmp_path / "people").write_text("age,home,member\n3,B,1\n4,B,2\n1,Z,1\n")
    options = {"columns": [["h1", "m1"], ["h2", "m2"]], "node_list": tmp_path / "people"}
    with pytest.raises(em.InputError, match="option columns"):
        read(log.to_csv(index=False))
    network = read(log.to_csv(index=False), weighted=True, **options)
    assert network.n_nodes == 49 + 1
    assert "Z+1" in network.labels
    assert network.weights.sum() == log.duration.sum()


def test_different_ids_are_never_joined_into_one():
    assert read("a+b,c,a,b+c\n", columns=["1+2", "3+4"], header=False).n_edges == 1


ORDINARY = {
    "classes": ("i,j,class_i,class_j\n1,2,A,A\n2,3,A,B\n1,3,A,B\n", "1-2 2-3 1-3"),
    "states": ("id1,id2,state1,state2\n1,2,S,S\n2,3,S,S\n1,3,I,I\n", "1-2 2-3 1-3"),
    "periods": ("i,j,t1,t2\n1,2,0,5\n2,3,5,5\n1,3,5,9\n", "1-2 2-3 1-3"),
    "at home or not": ("i,j,home\n1,2,1\n2,3,0\n1,3,1\n", "1-2 2-3 1-3"),
    "unique people": ("household,id1,id2\nA,1,2\nA,2,3\nB,4,5\n", "1-2 2-3 4-5"),
    "an attribute": ("i,j,same_class\n1,2,1\n1,3,0\n2,3,1\n", "1-2 1-3 2-3"),
    "a link": ("i,j,is_contact\n1,2,1\n1,3,0\n2,3,1\n", "1-2 2-3"),
    "a link in words": ("from,to,met\n1,2,TRUE\n1,3,FALSE\n2,3,TRUE\n3,4,NA\n", "1-2 2-3"),
    "a weight of 0 or 1": ("i,j,day,weight\n1,2,1,1.0\n1,3,1,0.0\n2,3,2,1.0\n", "1-2 2-3"),
    "a third of 0 or 1": ("1 2 1\n1 3 0\n2 3 1\n3 4 1\n2 4 0\n", "1-2 2-3 3-4"),
    "other weights": ("i,j,weight\n1,2,2\n1,3,0\n2,3,1\n", "1-2 1-3 2-3"),
    "a space among tabs": ("a\tb\nb\tc\nc a\nc\td\n", "a-b b-c c-a c-d"),
    "a space in the first row": ("1 2\n2\t3\n3\t1\n3\t4\n", "1-2 2-3 3-1 3-4"),
    "a tab among spaces": ("1 2\n2 3\n3\t1\n3 4\n", "1-2 2-3 3-1 3-4"),
    "a tab and a space": ("a\tb 5\nb\tc 2\nc\ta 7\n", "a-b b-c c-a"),
    "a space before a weight": ("a\tb\t5\nb\tc 2\nc\ta\t7\n", "a-b b-c c-a"),
    "a hash in a label": ("from,to\n#1,x\nx,y\n#2,y\n", "#1-x x-y #2-y"),
    "a per cent sign": ("%a b\nb c\nc %a\n", "%a-b b-c c-%a"),
    "a hashtag under a comment": ("#from,to\n#x,ann\nann,#y\nbob,ann\n", "#x-ann ann-#y bob-ann"),
    "comments of two words": ("#my network\n#made today\na b\nb c\n", "a-b b-c"),
    "comments with numbers": ("#nodes 3\n# 7 8\n1 2\n# 3 4\n2 3\n", "1-2 2-3"),
    "a comment of one word": ("# edges\n1 2\n2 3\n", "1-2 2-3"),
    "numbered comments": ("# 2019\n1 2\n1 3\n# 2020\n2 3\n", "1-2 1-3 2-3"),
    "a header like the labels": ("id1,id2\nP01,P02\nP02,P03\n", "P01-P02 P02-P03"),
    "dictionaries": ("1 2 {}\n2 3 {'day': 1, 'weight': np.float64(2.0)}\n", "1-2 2-3"),
    "a column of dictionaries": ("from,to,more\n1,2,{}\n2,3,{}\n", "1-2 2-3"),
    "a weight that counts the rows": ("7 8 3\n8 1 9\n8 2 9\n2 5 9\n", "7-8 8-1 8-2 2-5"),
    "initials": ("from,to\nZA,NA\nBW,NA\nBW,ZA\n", "ZA-NA BW-NA BW-ZA"),
    "KONECT": ("% sym positive\n% 3 3 3\n1 2 3 1\n2 3 1 2\n3 1 2 3\n", "1-2 2-3 1-3"),
    "SNAP": ("# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n", "0-1 1-2"),
    "Gephi": (
        "Source,Target,Type,Id,Label,timeset,Weight\n1,2,Undirected,0,,,1\n2,3,Undirected,1,,,1\n",
        "1-2 2-3",
    ),
    "sorted rows of R": ('"from" "to"\n"3" 5 6\n"1" 6 7\n"2" 7 8\n', "5-6 6-7 7-8"),
    "a weight without a name": ("from to\n1 2 0.5\n2 3 1.5\n", "1-2 2-3"),
    "as square as a matrix": ("source,target,weight\n0,1,1\n1,0,1\n1,2,0\n", "0-1"),
    "a matrix beside words": (",sex,a,b,c\na,F,0,2,0\nb,M,2,0,1\nc,F,0,1,0\n", "a-b b-c"),
    "a matrix with its labels last": ("c,b,a,id\n0,2,0,a\n1,0,2,b\n0,1,0,c\n", "a-b b-c"),
    "a matrix with totals": (
        ",a,b,c,Total\na,0,2,0,2\nb,2,0,1,3\nc,0,1,0,1\nTotal,2,3,1,6\n",
        "a-b b-c",
    ),
}


@pytest.mark.parametrize("case", ORDINARY)
def test_a_clear_table_needs_no_option(case):
    text, edges = ORDINARY[case]
    assert named_pairs(read(text)) == sets(edges)


SQUARE = "0,.5,.2,0,31\n.5,0,.4,0,25\n.2,.4,0,.1,47\n.3,0,.1,0,52\n"
UNCLEAR = {
    "numbers within homes": (
        "home,id1,id2\nA,1,2\nA,2,3\nB,1,2\n",
        {"columns": "home+id1 home+id2"},
        "A+1-A+2 A+2-A+3 B+1-B+2",
    ),
    "a third person": (
        "person1,person2,person3\n1,2,3\n2,4,5\n",
        {"format": "adjacency_list"},
        "1-2 1-3 2-4 2-5",
    ),
    "neighbours under a header": (
        "ego,alter\n1,2,3\n2,3\n3,4,1,2\n4,1\n",
        {"format": "adjacency_list"},
        "1-2 1-3 2-3 3-4 4-1",
    ),
    "negative codes": ("i,j\n0,1\n1,-1\n2,-2\n1,2\n3,0\n", {"where": "j >= 0"}, "0-1 1-2 3-0"),
    "nines": ("1 2\n2 999\n3 999\n3 4\n", {"where": "2 != 999"}, "1-2 3-4"),
    "unknown": ("from,to\nx,y\ny,unknown\nz,unknown\n", {"where": "to != unknown"}, "x-y"),
    "NA among names": ("from,to\nx,y\ny,NA\n", {"keep_placeholders": True}, "x-y y-NA"),
    "a spreadsheet's error": ("1,2\n#N/A,2\n2,3\n3,4\n", {"skip_incomplete": True}, "1-2 2-3 3-4"),
    "a row struck out": ("1 2\n#2 3\n3 4\n", {"comments": True}, "1-2 3-4"),
    "a marked label": ("from,to\n%a,b\nb,c\n", {"comments": False}, "%a-b b-c"),
    "two links": ("i,j,friend,met\n1,2,1,0\n2,3,0,1\n", {"where": "met == 1"}, "2-3"),
    "a matrix beside ages": (
        "id,a,b,c,age\na,0,1,0,31\nb,1,0,1,25\nc,0,1,0,47\n",
        {"skip_columns": "age"},
        "a-b b-c",
    ),
    "a bare matrix beside ages": (SQUARE, {"skip_columns": 5}, "0-1 0-2 0-3 1-2 2-3"),
    "a tree with periods": (
        "a b 0 20\na c 20 40\na d 40 60\nb e 0 60\nb f 20 60\na g 40 80\n",
        {"columns": "1 2"},
        "a-b a-c a-d b-e b-f a-g",
    ),
    "a first row struck out": ("#Al,Zed\nBob,Cy\n", {"comments": True}, "Bob-Cy"),
    "people by events": (",e1,e2,e3\nx,1,0,1\ny,0,0,1\nz,0,1,1\n", {"format": "matrix"}, "x-z y-z"),
    "a star in LGL": ("# a\nb 1\nc 2\n", {"format": "lgl"}, "a-b a-c"),
    "a name, a time and a count": ("a 100 1\nb 200 2\n", {"columns": "1 2"}, "a-100 b-200"),
}


@pytest.mark.parametrize("case", UNCLEAR)
def test_an_unclear_table_names_the_option_that_settles_it(case):
    text, options, edges = UNCLEAR[case]
    with pytest.raises(em.InputError, match=next(iter(options))):
        read(text)
    assert named_pairs(read(text, **options)) == sets(edges)


@pytest.mark.parametrize("skip", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "1,2\n2,3\n3;4\n4,5\n5,1\n",
        "1;2\n2,3\n3,4\n4,5\n5,1\n",
        "a b\nb c\nc,d\nd a\n",
        "from,to\nAnn,Bob\nEve Fay\nBob,Cy\n",
        "1 2\n2 3\n3,4\n4 5\n5 1\n",
        "from,to\nAnn,Bob\nBob Cy\nCy,Di\nDi,Ann\n",
        "1,2,7\n2;3,7\n3;4,7\n4,5,7\n5,1,7\n",
        'ego,alter\n1,"2,3"\n2,3\n3,1\n',
        "ego,alter\nAnn,Bob;Cy\nBob,Cy\nCy,Ann\n",
    ],
)
def test_a_contact_with_another_separator_is_never_skipped(text, skip):
    with pytest.raises(em.InputError, match="separator") as caught:
        read(text, skip_incomplete=skip)
    assert "skip_incomplete" not in str(caught.value)


def test_missing_ends_do_not_turn_a_weight_into_a_node():
    edges = em.poisson(60, 5, rng=1).edges
    lines = [f"{a},{b if row % 40 else ''},{row % 7 + 1}\n" for row, (a, b) in enumerate(edges, 1)]
    network = read("".join(lines), skip_incomplete=True)
    assert pairs(network) == {frozenset(x) for row, x in enumerate(edges.tolist(), 1) if row % 40}


LOG = """day,at,a,b,metres,place
2020-03-01,9:00,1,2,1.5,ward
2020-03-01,10:30,2,3,4,"day room"
2020-03-02,9:15,3,4,,ward
2020-03-10,14:00,4,1,2,hall
"""


@pytest.mark.parametrize(
    ("where", "edges"),
    [
        ("metres<=2", "1-2 4-1"),
        ("5 > 2", "2-3"),
        ("metres = 2.0", "4-1"),
        ("place == 'day room'", "2-3"),
        (["place != hall", "metres < 9"], "1-2 2-3"),
        ("day >= 2020-03-02", "3-4 4-1"),
        ("at < 10:00", "1-2 3-4"),
        ("a > b", "4-1"),
    ],
)
def test_where_chooses_rows(where, edges):
    network = read(LOG, where=where)
    assert named_pairs(network) == sets(edges)
    assert network.degrees.all()


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("__import__('os')", "should be a column"),
        ("metres < 2 and a > 1", "one by one"),
        ("meters < 2", "no column 'meters'"),
        ("place < 2", "cannot compare"),
        ("metres < near", "needs a number"),
        ("metres > 9", "no row where"),
    ],
)
def test_a_faulty_condition_is_explained(where, message):
    with pytest.raises(em.InputError, match=message):
        read(LOG, where=where)


def test_where_is_never_ignored():
    assert pairs(read("0 2 1\n2 0 5\n1 5 0\n", where="weight > 1")) == {
        frozenset([0, 1]),
        frozenset([1, 2]),
    }


def test_options_may_all_be_text():
    given = {"columns": ["3", "4"], "where": "5<=2", "weighted": "True", "weight": "5"}
    given |= {"header": "true", "min_contacts": "1", "min_weight": "0.5", "bipartite": "false"}
    assert read(LOG, **given).weights.tolist() == [1.5, 2]
    options = ReadOptions(path="x", **given)
    assert ReadOptions(**json.loads(options.model_dump_json())) == options


def test_the_flags_take_joined_columns_and_several_conditions(tmp_path, capsys):
    log = households(True)
    log.to_csv(tmp_path / "log.csv", index=False)
    flags = "--columns h1+m1 h2+m2 --where duration>=60 --where h1==B --weighted"
    main(["export", str(tmp_path / "log.csv"), str(tmp_path / "out.csv"), *flags.split()])
    assert "wrote" in capsys.readouterr().out
    total = log.query("duration >= 60 and h1 == 'B'").duration.sum()
    assert pd.read_csv(tmp_path / "out.csv").weight.sum() == total


def test_rows_of_zero_keep_their_nodes_and_leave_a_note():
    network = read("i,j,linked\n1,2,1\n2,3,0\n")
    assert (network.n_nodes, network.n_edges) == (3, 1)
    assert any("whether there is a contact" in note for note in network.notes)
    assert read("1 2 1\n2 3 0\n3 4 1\n1 4 0\n", weight="contacts").n_edges == 4


def test_half_a_melted_matrix_keeps_its_whole_weights():
    upper = pd.DataFrame(np.triu(np.arange(16).reshape(4, 4), 1))
    text = upper.stack().rename_axis(["from", "to"]).rename("value").to_csv()
    assert weights(read(text, weighted=True)) == weights(nx.from_pandas_adjacency(upper))


def test_an_unnamed_third_column_is_weights_or_times_or_a_question():
    def total(thirds, **options):
        lines = [f"{pair} {x}\n" for pair, x in zip(["a b", "b c", "a b"], thirds, strict=True)]
        return read("".join(lines), weighted=True, **options).weights.tolist()

    assert total([20, 40, 60]) == total([1.6e9, 1.5e9, 1.7e9]) == [2, 1]
    with pytest.raises(em.InputError, match=re.escape("option weight to 3")):
        total([5, 1, 2])
    assert total([5, 1, 2], weight=3) == [7, 1]
    assert total([5, 1, 2], weight="contacts") == [2, 1]
    konect = "% sym positive\n1 2 3 900\n2 3 1 901\n1 2 2 902\n"
    assert read(konect, weighted=True).weights.tolist() == [5, 1]


def test_a_matrix_above_a_spare_row_is_not_an_edge_list():
    with pytest.raises(em.InputError, match="row 'age' has no column"):
        read(",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\nage,30,40,50\n")


@pytest.mark.parametrize(("first", "second"), [("1,200", "950"), ("1.200", "0,5")])
def test_a_mark_that_may_group_thousands_is_not_taken_for_a_decimal_point(first, second):
    text = f"i;j;weight\n1;2;{first}\n2;3;{second}\n"
    assert read(text).n_edges == 2
    with pytest.raises(em.InputError, match="thousands"):
        read(text, weighted=True)
    assert read("i;j;weight\n1;2;1,200\n2;3;0,5\n", weighted=True).weights.tolist() == [1.2, 0.5]


@pytest.mark.parametrize("header", [None, True])
def test_a_header_may_be_longer_than_any_row_of_a_table_with_blanks(header):
    text = (
        "who,whom,minutes,place,remark,spare\n1,2,9,ward,,\n2,3,4,,odd,\n3,4,60,,,\n1,3,7,hall,,\n"
    )
    network = read(text, weighted=True, header=header)
    assert network.weights.tolist() == [9, 7, 4, 60]


@pytest.mark.parametrize("nodes", ["pen,size\nk1,4\nk2,6\nk3,5\n", "holding\nk1\nk2\nk3\n"])
def test_any_header_of_a_node_list_is_no_node(tmp_path, nodes):
    (tmp_path / "nodes.csv").write_text(nodes)
    assert read("from,to\nk1,k2\n", node_list=tmp_path / "nodes.csv").labels == ["k1", "k2", "k3"]


def test_blanks_and_spaces_between_the_ends_are_no_other_separator():
    text = (
        "id,age,how,by,day\n1,30,on a trip,,2\n2,,at a 1 day fair,1,4\n3,,,2,5\n4,41,at home,2,6\n"
    )
    network = read(text, columns=["id", "by"], skip_incomplete=True)
    assert network.edges.tolist() == [[0, 1], [1, 2], [1, 3]]


def test_a_row_without_its_mirror_image_is_remarked():
    network = read("from,to,weight\na,b,3\nb,a,3\nb,c,1\nc,b,1\nc,d,5\n", weighted=True)
    assert "added up both directions, as 1 row had no mirror image" in "; ".join(network.notes)


def test_a_list_of_members_leaves_out_macos_and_says_when_it_is_cut():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for day in range(13):
            archive.writestr(f"__MACOSX/._day{day}.csv", "x")
            archive.writestr(f"day{day}.csv", "1,2\n")
    with pytest.raises(em.InputError, match=r"files 'day0.csv', 'day1.*'day9.csv' and 3 more;"):
        read(buffer.getvalue())
