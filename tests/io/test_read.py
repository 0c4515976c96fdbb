"""One small network, saved in the ways that people save it."""

import gzip
import io
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from reading import pairs, read, weights, written

import epimotif as em
from epimotif.io import unpack

KARATE = nx.karate_club_graph()
EDGES = [(a + 1, b + 1) for a, b in KARATE.edges]
WEIGHTS = [w for _, _, w in KARATE.edges(data="weight")]
NAMES = [
    ("Zoë A", "José, jr"),
    ("José, jr", "Ann"),
    ("Ann", "Zoë A"),
    ("Ann", "=Bo"),
    ("NA", "Ann"),
]
NUMBERED = nx.relabel_nodes(KARATE, lambda node: node + 1)
MATRIX = nx.to_pandas_adjacency(NUMBERED, dtype=int)


def rows(template, top=""):
    lines = (
        template.format(a, b, w=w, t=20 * n, n=n)
        for n, ((a, b), w) in enumerate(zip(EDGES, WEIGHTS, strict=True))
    )
    return top + "\n".join(lines) + "\n"


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def matrix_market():
    buffer = io.BytesIO()
    scipy.io.mmwrite(buffer, nx.to_scipy_sparse_array(KARATE), symmetry="symmetric")
    return buffer.getvalue()


FORMS = {
    **{
        f"separator {mark!r}": rows(f"{{}}{mark}{{}}")
        for mark in [" ", "\t", ",", ";", "|", ", ", "   "]
    },
    "header": rows("{},{}", "Source,TARGET\n"),
    "unfamiliar header": rows("{},{}", "who,whom\n"),
    "header in a comment": rows("{t} {} {}", "# Karate\n# t i j\n"),
    "title": rows("{};{}\n;", "Contacts, by week;\n\nfrom;to\n"),
    "title over spaces": rows("{} {}", "A club that split in two\n"),
    "two-word title": rows("{} {}", "Karate club\nnode1 node2\n"),
    "comments": rows("{} {} # seen\n% note", "% sym unweighted\n"),
    "size line": rows("{} {}", "34 78\n"),
    "matrix size line": rows("{} {}", "34 34 78\n"),
    "weights": rows("{} {} {w}"),
    "decimal commas": rows("{};{};{w},5"),
    "spaces and decimal commas": rows("{} {} {w},5"),
    "t i j": rows("{t} {} {}"),
    "t i j out of order": "".join(reversed(rows("{t} {} {}").splitlines(keepends=True))),
    "i j t": rows("{} {} {t}"),
    "i j w t": rows("{} {} {w} 1{t}000"),
    "roles": rows("{t}\t{}\t{}\tMED\tMED"),
    "index column": rows("{n},{t},22,{},{}", ",contact_time,day,id1,id2\n"),
    "row names of R": rows('"{n}" {} {}', '"from" "to"\n'),
    "numpy's savetxt": rows("{:.18e} {:.18e}"),
    "float labels": rows("{}.0,{}"),
    "both directions": rows("{0} {1}\n{1} {0}\n{0} {0}"),
    "joined files": rows("{},{}", "i,j\n") * 2,
    "excel hint": rows("{};{}", "sep=;\n"),
    "networkx edge list": written(nx.write_edgelist, NUMBERED),
    "gzip": gzip.compress(rows("{} {}").encode()),
    "zip": zipped(**{"README.txt": "About", "data/k.dat": rows("{} {}"), "__MACOSX/x": "?"}),
    "xlsx": written(
        pd.DataFrame(EDGES, columns=["A", "B"]).to_excel, startrow=2, startcol=1, index=False
    ),
    "melted matrix": MATRIX.stack().rename_axis(["Var1", "Var2"]).rename("value").to_csv(),
    "labelled matrix": MATRIX.to_csv(),
    "shuffled matrix": MATRIX[MATRIX.columns[::-1]].to_csv(sep=";"),
    "matrix of R": MATRIX.to_csv(sep=" ", index_label=False),
    "matrix with a header": MATRIX.to_csv(index=False),
    "matrix with a title": "Karate club\n" + MATRIX.to_csv(),
    "matrix in xlsx": written(MATRIX.replace(0, np.nan).to_excel),
    "matrix market": matrix_market(),
    "graphml": written(nx.write_graphml, NUMBERED),
    "gml": written(nx.write_gml, NUMBERED),
    "gexf": written(nx.write_gexf, NUMBERED),
    "pajek": written(nx.write_pajek, nx.Graph(EDGES)),
    "pajek without vertices": rows("{} {}", "*Vertices 34\n*Arcs\n*Edgeslist\n"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_network(form):
    network = read(FORMS[form])
    assert network.labels == list(range(1, 35))
    assert pairs(network) == set(map(frozenset, EDGES))


def test_a_matrix_without_labels_numbers_its_nodes_from_zero():
    assert pairs(read(MATRIX.to_csv(header=False, index=False))) == set(
        map(frozenset, KARATE.edges)
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("header", [True, False])
def test_labels_survive_encodings_and_quoting(encoding, separator, header):
    frame = pd.DataFrame(NAMES, columns=["From", "To"])
    text = frame.to_csv(sep=separator, header=header, index=False, lineterminator="\r\n")
    assert pairs(read(text.encode(encoding))) == set(map(frozenset, NAMES))


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("1 2", {(1, 2)}),
        ("1 2\n2 3\n", {(1, 2), (2, 3)}),
        ("a b\nc d\n", {("a", "b"), ("c", "d")}),
        ("i,j\nj,k\n", {("i", "j"), ("j", "k")}),
        ("p1 p2\np3 p4\np4 p5\n", {("p1", "p2"), ("p3", "p4"), ("p4", "p5")}),
        ("007,7\n7,8\n", {("007", "7"), ("7", "8")}),
        ("#a,#b\n#b,c\n", {("#a", "#b"), ("#b", "c")}),
        ("20 1 2\n40 2 3\n60 1 3\n", {(1, 2), (2, 3), (1, 3)}),
        ("Ann Bob 3\nBob Cy 1\n", {("Ann", "Bob"), ("Bob", "Cy")}),
        ("0 1 0\n1 0 1\n0 1 0\n", {(0, 1), (1, 2)}),
    ],
)
def test_small_files_are_not_mistaken_for_something_else(text, edges):
    assert pairs(read(text)) == set(map(frozenset, edges))


def test_labels_that_look_alike_are_pointed_out():
    network = read("from,to\nAnn Li,Zoë\nAnn\xa0Li,zoë\n".encode() + "Zoë,Bo".encode("cp1252"))
    assert network.labels == ["Ann Li", "Bo", "Zoë", "zoë"]
    assert "kept labels that look alike apart, such as 'Zoë' and 'zoë'" in network.notes


@pytest.mark.parametrize("seed", range(30))
def test_weights_that_look_like_labels_are_never_taken_for_them(seed):
    rng = np.random.default_rng(seed)
    sides = [(1, 51), (51, 101)][:: 1 if seed % 2 else -1]
    ends = np.column_stack([rng.integers(*side, 150) for side in sides])
    with pytest.raises(em.InputError, match="option columns"):
        read("".join(f"{a} {b} {rng.integers(1, 31)}\n" for a, b in ends))
    edges = em.poisson(40, 5, rng=rng).edges.tolist()
    network = read("".join(f"{a} {b} {rng.integers(1, 31)}\n" for a, b in edges))
    assert pairs(network) == set(map(frozenset, edges))


def test_the_sides_of_a_bipartite_list_stay_apart():
    for text, options in [("% bip unweighted\n", {}), ("person venue\n", {"bipartite": True})]:
        network = read(text + "1 1\n1 2\n2 1\n3 2\n", **options)
        assert (network.n_nodes, network.n_edges, network.labels[0]) == (5, 4, "left 1")


def test_lists_of_neighbours_may_have_a_header():
    assert read("id,f1,f2\n1,2,3\n2,3,4\n3,4,1\n", format="adjacency_list").labels == [1, 2, 3, 4]


def test_the_notes_say_what_was_read():
    notes = "; ".join(read("t,i,j,weight\n1,1,2,5\n2,2,1,5\n3,3,3,1\n4,2,3,1\n").notes)
    for phrase in [
        "columns 2 (i), 3 (j)",
        "1 duplicate",
        "1 self-loop",
        "direction",
        "ignored weights",
        "1 (t)",
    ]:
        assert phrase in notes


@pytest.mark.parametrize(
    ("text", "option", "value", "count"),
    [
        ("1 2 3\n2 3 1\n3 1 2\n1 3 2\n", "columns", (2, 3), 3),
        ("m,f,acts\n1,11,2\n1,12,3\n2,11,1\n2,13,4\n3,12,1\n4,13,3\n", "columns", ("m", "f"), 6),
        ("x,y,from,to\n1,2,09:00,09:05\n2,3,09:10,09:30\n", "columns", ("x", "y"), 2),
        ("one,two,from,to\n1,2,100,105\n2,3,110,130\n1,3,140,150\n", "columns", (1, 2), 3),
        ("0,1\n10,11\n11,12\n12,10\n", "header", True, 3),
        ("1,2\n35,NA\n2,3\n3,1\n", "skip_incomplete", True, 3),
        ("Ann,Bob\nCy,Di\nDi,Ed\n", "header", False, 3),
        ("1 2 3 4\n2 3\n3 4 1\n4\n", "format", "adjacency_list", 5),
        (zipped(a="1 2\n", b="1 2\n2 3\n"), "member", "b", 2),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, option, value, count):
    with pytest.raises(em.InputError, match=f"option {option}"):
        read(text)
    assert read(text, **{option: value}).n_edges == count


@pytest.mark.parametrize(
    "form", ["weights", "labelled matrix", "matrix market", "gml", "networkx edge list"]
)
def test_a_threshold_on_weight_keeps_every_node(form):
    network = read(FORMS[form], min_weight=4)
    assert (network.n_nodes, network.n_edges) == (34, sum(w >= 4 for w in WEIGHTS))


@pytest.mark.parametrize(
    "form",
    ["weights", "labelled matrix", "melted matrix", "matrix market", "gml", "graphml", "gexf"],
)
def test_weights_are_kept_only_on_request(form):
    assert read(FORMS[form]).weights is None
    assert weights(read(FORMS[form], weighted=True)) == weights(NUMBERED)


def test_without_weights_contacts_are_counted():
    assert read("t i j\n1 a b\n2 b a\n3 b c\n", weighted="true").weights.tolist() == [2, 1]
    plain = read(FORMS["both directions"], weighted=True)
    assert set(plain.weights) == {1}
    assert "found no weights or repeated contacts, so every weight is 1" in plain.notes


@pytest.mark.parametrize(
    ("weight", "fault"), [("-2", "negative"), ("", "missing"), ("NA", "missing")]
)
def test_a_bad_weight_is_an_error_that_names_its_row(weight, fault):
    text = f"i,j,weight\n1,2,3\n2,3,{weight}\n3,4,2\n"
    assert read(text).n_edges == 3
    with pytest.raises(em.InputError, match=f"row 2, '2 3.*{fault}"):
        read(text, weighted=True)


@pytest.mark.parametrize("suffix", [".csv", ".graphml"])
def test_exports_keep_every_digit_of_a_weight(tmp_path, suffix):
    network = em.Network.from_edges([(0, 1), (1, 2), (2, 3), (0, 3)], weights=[1 / 3, 2, 1e-9, 7])
    (path,) = em.write_network(network, tmp_path / f"out{suffix}")
    assert weights(em.read_network(path, weighted=True)) == weights(network)


def test_a_threshold_on_the_number_of_contacts():
    assert pairs(read("t i j\n1 a b\n2 b a\n3 b c\n", min_contacts=2)) == {frozenset("ab")}


@pytest.mark.parametrize("nodes", ["id,age\n1,9\n2,9\n35,8\n", "35\n", "1 A\n35 B\n"])
def test_a_node_list_adds_isolated_nodes(tmp_path, nodes):
    (tmp_path / "nodes").write_text(nodes)
    assert read(rows("{} {}"), node_list=tmp_path / "nodes").labels == list(range(1, 36))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b" \n\n", "is empty"),
        (b"# only\n", "comments"),
        (b"source,target\n", "no contacts"),
        (bytes(range(256)) * 9, "binary"),
        (b'{"nodes": []}', "not in a format"),
        (b'1,2\n2,"3', "quote"),
        (b"NaN,2\n2,3\n3,4\n4,5\n", "row 1"),
        (b",2\n2,3\n3,4\n4,5\n", "row 1"),
        (b"source,weight\na,1\nb,2\n", "option columns"),
        (b"1,2\n2,NA\n3,4\n4,5\n", "row 2"),
        *[
            (FORMS[form][:-25], "truncated")
            for form in ("gzip", "zip", "xlsx", "graphml", "gml", "matrix market")
        ],
        (FORMS["t i j"][:-4], "truncated"),
        (FORMS["labelled matrix"][:-500], "truncated"),
        (FORMS["labelled matrix"][:-20], "truncated"),
        (
            b"%%MatrixMarket matrix coordinate pattern general\n999999999 999999999 1\n1 2\n",
            "limit",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_a_bad_file_gets_one_line_that_names_it(content, message):
    with pytest.raises(em.InputError, match=message) as caught:
        read(content)
    assert "contacts: " in str(caught.value)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: zipped(a=data)])
def test_the_size_limit_counts_unpacked_bytes(monkeypatch, pack):
    monkeypatch.setattr(unpack, "MAX_BYTES", 5000)
    with pytest.raises(em.InputError, match="limit"):
        read(pack(b"1 2\n" * 2000))


@pytest.mark.parametrize("suffix", [".csv", ".graphml"])
def test_exports_read_back_whole(tmp_path, suffix):
    graph = nx.Graph(NAMES)
    graph.add_node("lone <one>")
    path, *nodes = em.write_network(em.Network.from_networkx(graph), tmp_path / f"out{suffix}")
    back = em.read_network(path, node_list=nodes[0] if nodes else None).to_networkx()
    assert nx.utils.graphs_equal(back, graph)
    assert suffix != ".csv" or "'=Bo" in path.read_text()


@pytest.mark.parametrize(
    ("last", "edge"),
    [("9 11", (9, 11)), ("9 11 1 2", (9, 11)), ("9 x\n7 x", ("9", "x")), ("9 011", ("9", "011"))],
)
def test_the_end_of_a_long_file_may_differ_from_its_start(last, edge):
    network = read("".join(f"{i} {i + 1}\n" for i in range(1000)) + last, columns=(1, 2))
    assert frozenset(edge) in pairs(network)
    assert network.n_edges == 1001 + last.count("\n")
