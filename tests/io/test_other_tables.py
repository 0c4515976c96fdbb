"""Rosters, diaries, case counts and tables of all pairs; and node lists with rows to spare."""

from itertools import combinations

import pytest
from reading import pairs, read, weights

import epimotif as em
from epimotif.cli.commands import main
from epimotif.structure.notes import cautions
from epimotif.study.own_ladder import fullest_reading

HOMES = list(enumerate([1, 1, 2, 2, 2, 3, 4, 4, 4, 4], 1))
CLIQUES = {frozenset((a, b)) for (a, x), (b, y) in combinations(HOMES, 2) if x == y}
DIARY = list(zip([1, 1, 2, 2, 2, 3, 3, 4], range(1, 9), strict=True))
CURVES = list(zip([1, 6, 22, 51, 70, 48, 20, 8], [0, 0, 2, 8, 22, 41, 51, 30], strict=True))


def table(header, form, rows):
    return header + "\n" + "".join(form.format(*row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("person_id,household_id", "{0},{1}"),
        ("Class;Pupil", "{1};{0}"),
        ("hhid\tpid", "{1}\t{0}"),
        ("id,household", "{0},H{1}"),
        ("age,id,home,sex", "3{1},{0},{1},f"),
        ("persoon family", "{0} {1}"),
    ],
)
def test_a_roster_is_asked_about_and_read_as_cliques(header, form):
    content = table(header, form, HOMES)
    with pytest.raises(em.InputError, match="option membership"):
        read(content)
    network = read(content, membership=True)
    assert (network.labels, pairs(network)) == (list(range(1, 11)), CLIQUES)


def test_a_roster_without_names_goes_by_the_column_that_never_repeats():
    assert pairs(read(table("", "{1} {0}", HOMES), membership=True)) == CLIQUES


def test_people_may_belong_to_several_cliques_or_to_none():
    content = "name,club\nAnn,go\nBo,go\nBo,go\nAnn,tea\nBo,tea\nCy,tea\nDi,NA\nEd,NA\nFay,\n"
    network = read(content, membership=True, weighted=True)
    assert network.degrees.tolist() == [2, 2, 2, 0, 0, 0]
    assert weights(network)[frozenset(["Ann", "Bo"])] == 2
    network = read(content, membership=True, where="club == go")
    assert network.labels == ["Ann", "Bo"]


def test_people_who_are_numbered_within_their_homes():
    content = "home,person\nA,1\nA,2\nB,1\nB,2\nB,3\n"
    with pytest.raises(em.InputError, match=r"columns as home\+person home"):
        read(content, membership=True)
    assert read(content, membership=True, columns="home+person home").n_edges == 4


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("id,home,class\n1,1,1\n2,1,2\n", {}, "option columns, with the people first"),
        ("id,home\n1,1\n2,1\n3,-1\n4,-1\n5,2\n", {}, "placeholder"),
        (table("id,town", "{0},Ur", zip(range(7000))), {}, "24,496,500 edges.*'Ur', has 7,000"),
        ("id,home\n1,1\n2,1\n", {"bipartite": True}, "cannot be used with membership"),
        ("id,home\n1,1\n2,1\n", {"timed": True}, "cannot be used with membership"),
        ("*Vertices 2\n*Edges\n1 2\n", {}, "is not a table of people"),
    ],
    ids=range(6),
)
def test_an_unclear_or_impossible_roster_is_refused(content, options, message):
    with pytest.raises(em.InputError, match=message):
        read(content, membership=True, **options)


def test_a_roster_on_a_page_and_on_the_command_line(tmp_path, capsys):
    path = tmp_path / "roster.csv"
    path.write_text(table("id,home,role", "{},{},{}", [(*x, "ab"[x[0] % 2]) for x in HOMES]))
    reading = fullest_reading(path, {"membership": "true"})
    assert (reading.name, reading.fallbacks, pairs(reading.network)) == ("observed", [], CLIQUES)
    assert reading.network.grouping.names == ("a", "b")
    assert pairs(em.read_network(path, **reading.options)) == CLIQUES
    main(["export", str(path), str(tmp_path / "edges.csv"), "--membership"])
    assert pairs(em.read_network(tmp_path / "edges.csv")) == CLIQUES


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("part_id,cont_id", "{0},{1}"),
        ("Contact No;Respondent", "{1};{0}"),
        ("participant_id,contact_id", "{0},{1}"),
        ("informant,contact", "{0},{1}"),
        ("cnt_age,part_id,cont_id", "4{0},{0},{1}"),
    ],
)
def test_a_diary_that_numbers_both_sides_is_asked_about(header, form):
    content = table(header, form, DIARY)
    with pytest.raises(em.InputError, match="option bipartite"):
        read(content)
    assert sorted(read(content, bipartite=True).degrees) == [1] * 9 + [2, 2, 3]


def test_a_diary_that_numbers_the_contacts_of_each_respondent():
    content = "ego,alter\n1,1\n1,2\n2,1\n2,2\n2,3\n"
    with pytest.raises(em.InputError, match=r"bipartite, with columns as ego ego\+alter"):
        read(content)
    assert read(content, bipartite=True, columns="ego ego+alter").n_nodes == 7


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("date,ill,convalescent", "2021-03-0{0},{1},{2}"),
        ("Deaths;Week;New cases", "{2};{0};{1}"),
        ("day,cases", "{0},{1}"),
        ("When,Pupils,\ndate,ill,better", "2021-03-0{0},{1},{2}"),
        ("fecha,enfermos,curados", "0{0}/03/2021,{1},{2}"),
        ("date,region,cases,deaths", "2021-03-0{0},north,{1},{2}"),
    ],
)
def test_counts_over_time_are_no_contacts(header, form):
    with pytest.raises(em.InputError, match=r"counts over time.*no contacts"):
        read(table(header, form, [(day, *x) for day, x in enumerate(CURVES, 1)]))


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("case,contact", "{1},{2}"),
        ("participant,contact", "{1},{2}"),
        ("s,t", "{1},{2}"),
        ("farm,neighbour", "{1},{2}"),
        ("date,infector,infected", "2021-03-0{0},{1},{2}"),
        ("agent,other,household", "{1},{2},H"),
    ],
)
def test_a_tree_is_still_an_edge_list(header, form):
    rows = [(i, source, target + 1) for i, (source, target) in enumerate(DIARY, 1)]
    assert pairs(read(table(header, form, rows))) == {frozenset(row[1:]) for row in rows}


def test_a_table_of_all_pairs_gets_a_caution():
    rows = [(a, b, b - a) for a, b in combinations(range(1, 7), 2)]
    content = table("id1,id2,metres", "{},{},{}", rows)
    (caution,) = cautions(read(content).notes)
    assert caution.startswith("Every pair is listed")
    assert "option where, as by column 3 (metres)" in caution
    assert not cautions(read(content, where="metres < 3").notes)
    assert not cautions(read(content, weighted=True, weight="metres").notes)


@pytest.mark.parametrize("groups", [True, 2])
def test_a_label_with_two_groups_and_no_contact_is_left_out(tmp_path, groups):
    path = tmp_path / "roles"
    path.write_text("9 cook\n1 guest\n2 guest\n3 host\n9 host\n4 guest\n5 cook\n")
    network = read("1 2\n2 3\n3 4\n4 5\n", node_list=path, groups=groups)
    assert network.groups.tolist() == ["guest", "guest", "host", "guest", "cook"]
    assert any("several groups and no contact: '9'" in note for note in network.notes)
    with pytest.raises(em.InputError, match="'9' in two groups"):
        read("1 2\n2 9\n", node_list=path, groups=groups)


@pytest.mark.parametrize(
    "edges",
    [
        "a,b\nP,Q\nQ,R\n",
        "from,to,wave\nP,Q,1\nQ,R,1\nP,S,2\n",
        ",P,Q,R\nP,0,1,0\nQ,1,0,1\nR,0,1,0\n",
    ],
)
def test_a_condition_on_a_column_of_the_node_list(tmp_path, edges):
    path = tmp_path / "crew"
    path.write_text("wave;id;job\n1;P;x\n1;Q;y\n1;R;x\n2;P;y\n2;S;x\n")
    network = read(edges, node_list=path, groups="job", where="wave == 1")
    assert network.groups.to_dict() == {"P": "x", "Q": "y", "R": "x"}
    assert (network.n_edges, cautions(network.notes)) == (2, [])
    with pytest.raises(em.InputError, match="no column 'wafe' for the option where"):
        read(edges, node_list=path, where="wafe == 1")


def test_a_header_alone_is_no_contact():
    with pytest.raises(em.InputError, match="has a header and no contacts"):
        read("person_id,household_id\n")


def test_a_node_list_may_have_another_separator_in_a_cell(tmp_path):
    path = tmp_path / "people"
    path.write_text("id,job\n1,cook; porter\n2,nurse\n3,nurse\n")
    assert read("1 2\n2 3\n", node_list=path, groups="job").groups[1] == "cook; porter"


def test_a_condition_on_the_node_list_drops_no_contacts(tmp_path):
    path = tmp_path / "people"
    path.write_text("id,weight,sex\n1,60,f\n2,80,m\n3,70,f\n4,90,m\n")
    edges = "from,to,weight\n1,2,5\n2,3,9\n"
    network = read(edges, node_list=path, where="sex == f")
    assert network.labels == [1, 2, 3]
    assert "keeps 1 node of the other rows, such as '2'" in cautions(network.notes)[0]
    assert read(edges, node_list=path, where="weight < 7").labels == [1, 2, 3, 4]
