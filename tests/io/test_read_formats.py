"""The graph formats, in the corners of their specifications."""

import io
import json
import pickle
import tarfile

import numpy as np
import pytest
import scipy.io
from reading import read, weights, written
from scipy import sparse

import epimotif as em

PATH = {frozenset("ab"): 2, frozenset("bc"): 5}
MATRIX = np.array([[0, 2, 0], [2, 0, 5], [0, 5, 0]])
NODES = '<node id="a"/><node id="b"/><node id="c"/>'
KEY = '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'
VERTICES = '*Vertices 3\n1 "a" 0.1 0.2\n2 b\n3 "c"\n'
LONG = "a comment\n" * 2000


def edge(ends, weight, more=""):
    data = f'<data key="w">{weight}</data>' if weight else ""
    return f'<edge source="{ends[0]}" target="{ends[1]}" {more}>{data}</edge>'


def graphml(body, keys=KEY):
    return f'<graphml>{keys}<graph id="g" edgedefault="undirected">{body}</graph></graphml>'


def gexf(edges, namespace="http://gexf.net/1.3", more=""):
    graph = f'<graph mode="dynamic">{more}<nodes>{NODES}</nodes><edges>{edges}</edges></graph>'
    return f'<gexf xmlns="{namespace}">{graph}</gexf>'


def gml(first="2", name="g"):
    nodes = " ".join(f'node [ id {i}e+05 label "{x}" ]' for i, x in enumerate("abc", 1))
    edges = f"edge [ source 100000 target 2e+05 weight {first} ]"
    return f'graph [ name "{name}" {nodes} {edges} edge [ source 200000 target 300000 weight 5 ] ]'


def tar(**files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:bz2") as archive:
        for name, text in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(text)
            archive.addfile(entry, io.BytesIO(text.encode()))
    return buffer.getvalue()


def saved(writer, *args, **kwargs):
    return written(lambda file: writer(file, *args, **kwargs))


EDGES = edge("ab", 2) + edge("bc", 5)
GEXF_EDGES = '<edge source="a" target="b" weight="2"/><edge source="b" target="c" weight="5"/>'
GEXF_SPACES = ["1.0", "1.1draft", "1.1", "1.2draft", "1.2", "1.3draft", "1.3"]
LINKS = [{"source": 0, "target": 1, "value": 2}, {"source": 1, "target": 2, "value": 5}]
FORMS = {
    "GraphML without a declaration": graphml(NODES + EDGES),
    "GraphML under a long comment": f'<?xml version="1.0"?><!--{LONG}-->' + graphml(NODES + EDGES),
    "GraphML with a default": graphml(
        NODES + edge("ab", 2) + edge("bc", None), KEY.replace("/>", "><default>5</default></key>")
    ),
    "GraphML with a key without a name": graphml(NODES + EDGES, '<key id="w"/>'),
    "GraphML with mixed directions": graphml(
        NODES + edge("ab", 2, 'directed="true"') + edge("ba", 2, 'directed="true"') + edge("bc", 5)
    ),
    "GraphML with a nested graph": graphml(
        f'<node id="home"><graph>{NODES}{edge("ab", 2)}</graph></node>{edge("bc", 5)}'
    ),
    **{
        f"GEXF {host} {version}": gexf(GEXF_EDGES, f"http://{host}/{version}")
        for version in GEXF_SPACES
        for host in ("gexf.net", "www.gexf.net")
    },
    "GEXF with mutual and directed edges": gexf(
        GEXF_EDGES.replace('"2"', '"2" type="mutual"').replace('"5"', '"5" type="directed"')
    ),
    "GEXF with weights for periods": gexf(
        '<edge source="a" target="b"><attvalues><attvalue for="0" value="0.5" start="1" end="2"/>'
        '<attvalue for="0" value="1.5" start="3"/></attvalues></edge><edge source="b" target="c"/>',
        more='<attributes class="edge" mode="dynamic"><attribute id="0" title="Weight">'
        "<default>5</default></attribute></attributes>",
    ),
    "GML with exponents": gml("2e+00"),
    "GML on one line after its creator": 'Creator "somebody" ' + gml(),
    "GML under long comments": LONG.replace("a c", "# c") + gml(),
    "Pajek": LONG.replace("a c", "% c") + VERTICES + "*Arcs\n1 2 2 c Blue\n*Edges\n2 3 5 [1-4]\n",
    "Pajek project": f"*Network g\n{VERTICES}*Edges\n1 2 2\n2 3 5\n"
    "*Vector v\n*Vertices 3\n1\n2\n1\n",
    "Pajek matrix": VERTICES + "*Matrix\n0 2 0\n2 0 5\n0 5 0\n",
    "Pajek in two modes": '*Vertices 3 1\n1 "b"\n2 "a"\n3 "c"\n*Matrix\n2 5\n',
    "LGL": "# a\nb 2\n# b\nc 5\n",
    "multiline adjacency list": "a 1\nb {'weight': 2}\nb 1\nc {'weight': np.float64(5.0)}\nc 0\n",
    "networkx edge list": "a b {'weight': 1}\nb c {'day': 3, 'weight': 5}\na b {'weight': 1}\n",
    "node-link by position": json.dumps({"nodes": [{"name": x} for x in "abc"], "links": LINKS}),
    "node-link of networkx 1": json.dumps({"nodes": [{"id": x} for x in "abc"], "links": LINKS}),
    "DL matrix": "dl n=3\nlabels:\na,b,c\ndata:\n0 2 0 2\n0 5 0 5 0\n",
    "DL of UCINET": 'DL\nN=3\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"a"\n"b"\n"c"\n'
    'COLUMN LABELS:\n"a"\n"b"\n"c"\nLEVEL LABELS:\n"Page 1"\nDATA:\n 0 2 0\n 2 0 5\n 0 5 0\n',
    "DL with embedded labels": "dl n 3 labels embedded data:\nc b a\na 0 2 0\nb 5 0 2\nc 0 5 0\n",
    "DL lower half": "dl n=3 format=lowerhalf diagonal=absent\nlabels:\na b c\ndata:\n2\n0 5\n",
    "DL upper half": "dl n=3\nlabels: a b c\nformat=uh\ndata:\n0 2 0\n0 5\n0\n",
    "DL edge list": "DL n=3, format=edgelist1\nlabels:\na, b, c\ndata:\n1 2 2\n2 3 5\n1 3 0\n",
    "DL with its size last": "dl\nlabels embedded\nformat=el1 n=3\ndata:\na b 2\nb c 5\n",
    "DL of Gephi": "dl\nformat = edgelist1\nn = 3\nlabels embedded:\ndata:\na b 2.0\nb c 5.0\n",
    "KONECT's archive": tar(**{"g/README.g": "?", "g/ent.g": "?", "g/out.g": "a b 2\nb c 5\n"}),
}
NUMBERED = {
    "npy": (saved(np.save, MATRIX), 0),
    "npz": (saved(np.savez, A=MATRIX, ages=np.arange(3)), 0),
    "sparse npz": (saved(sparse.save_npz, sparse.csr_array(MATRIX)), 0),
    "mat": (saved(scipy.io.savemat, {"A": sparse.csc_array(MATRIX), "n": 3, "x": MATRIX[:2]}), 1),
    "mat with a structure": (saved(scipy.io.savemat, {"Problem": {"A": MATRIX, "name": "g"}}), 1),
    "Matrix Market": (
        "%%MatrixMarket matrix coordinate integer symmetric\n% patterns\n3 3 2\n2 1 2\n3 2 5\n",
        1,
    ),
    "Matrix Market array": (saved(scipy.io.mmwrite, MATRIX), 1),
    "DL without labels": ("DL N = 3\nData:\n0 2 0\n2 0 5\n0 5 0\n", 1),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_weighted_path(form):
    network = read(FORMS[form], weighted=True)
    assert (network.labels, weights(network)) == (["a", "b", "c"], PATH)
    assert read(FORMS[form]).weights is None
    assert read(FORMS[form], min_weight=3).n_edges == 1
    column = {"GraphML with a key without a name": "w", "KONECT's archive": "3"}.get(form)
    column = column or ("value" if "node-link" in form else "weight")
    assert read(FORMS[form], where=f"{column} > 3").n_edges == 1


@pytest.mark.parametrize("form", NUMBERED)
def test_a_matrix_numbers_its_nodes_as_its_program_does(form):
    content, first = NUMBERED[form]
    network = read(content, weighted=True)
    assert network.labels == [first, first + 1, first + 2]
    assert np.array_equal(network.to_scipy().toarray(), MATRIX)


SEVERAL = {
    "GraphML": graphml(NODES + edge("ab", 1) + f'</graph><graph id="second">{NODES}{EDGES}'),
    "GML": gml(name="first").replace("target 2e+05", "target 1e+05") + "\n" + gml(name="second"),
    "Pajek": f"*Network first\n{VERTICES}*Edges\n1 3\n"
    f"*Network second\n{VERTICES}*Arcslist\n2 1 3\n",
    "DL": "dl n=3 nm=2 format=nodelist1\nmatrix labels:\nfirst,second\ndata:\n1 2\n!\n2 1 3\n",
    "DL matrices": "dl n=3 nm=2 format=lh\nmatrix labels:\nfirst second\n"
    "data:\n0 1 0 0 0 0\n0 1 0 0 1 0",
    "npz": saved(np.savez, first=MATRIX > 2, second=MATRIX),
    "mat": saved(scipy.io.savemat, {"first": MATRIX > 2, "second": MATRIX}),
}


@pytest.mark.parametrize("form", SEVERAL)
def test_one_of_several_networks_must_be_chosen(form):
    with pytest.raises(em.InputError, match=r"'second'.*option member"):
        read(SEVERAL[form])
    assert [read(SEVERAL[form], member=x).n_edges for x in (1, "2", "second")] == [1, 2, 2]


def test_each_spell_of_a_dynamic_edge_is_a_contact():
    spells = '<spells><spell start="1" end="2"/><spell start="7" end="9"/></spells>'
    text = gexf(f'<edge source="a" target="b">{spells}</edge><edge source="b" target="c"/>')
    assert read(text, weighted=True).weights.tolist() == [2, 1]
    assert read(text, where="start > 5", weighted=True).weights.tolist() == [1]


def test_the_two_modes_of_a_matrix_stay_apart():
    network = read("dl nr=2 nc=3\ndata:\n1 0 1\n1 1 0\n")
    same = read(saved(np.save, [[1, 0, 1], [1, 1, 0]]), bipartite=True)
    assert (network.n_nodes, network.n_edges) == (5, 4)
    assert np.array_equal(network.edges, same.edges)
    assert read("dl nr=2 nc=2 labels embedded data:\nx y\na 0 1\nb 1 0\n").n_nodes == 4


def test_a_relation_of_a_pajek_network_can_be_chosen():
    text = VERTICES + '*Arcs :1 "likes"\n1 2\n*Arcs :2 "avoids"\n2 3\n'
    assert any("2 relations" in note for note in read(text).notes)
    assert set(weights(read(text, where="relation == likes"))) == {frozenset("ab")}


def test_the_name_of_a_file_settles_a_format_that_has_no_mark(tmp_path):
    for name, text in [("g.ncol", "1 2 3\n2 3 1\n3 1 2\n4 3 2\n"), ("g.adjlist", "1 2 3\n3 2 4\n")]:
        (tmp_path / name).write_text(text)
        assert em.read_network(tmp_path / name).n_edges == 4


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (graphml(NODES + edge("ab", 2) + edge("bc", None)), "from 'b' to 'c'.*missing"),
        (gml("-2"), "from 'a' to 'b'.*negative"),
        (gml("NaN"), "from 'a' to 'b'.*missing"),
        (saved(np.save, -MATRIX), "from '0' to '1'.*negative"),
        (graphml(NODES + '<hyperedge><endpoint node="a"/></hyperedge>'), "hyperedges"),
        (gml().replace("target 300000", "target 7"), "'7', which is not among"),
        (VERTICES + "*Edges\n1 4\n", "beyond"),
        ("dl n=3\ndata:\n0 1 0\n1 0 1\n", "too few"),
        ("dl n=2\ndata:\n0 1 0\n1 0 1\n", "too many"),
        ("a 2\nb {}\n", "too few"),
        (saved(np.save, np.array([{}, {}])), "pickled"),
        (pickle.dumps(MATRIX), "binary"),
        (
            saved(np.savez, format="csr", shape=[2, 2], data=[1], indices=[9], indptr=[0, 1, 1]),
            "ind",
        ),
        ("/* a drawing */\ngraph {\n a -- b\n}\n", "not in a format"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_fault_is_named(content, message):
    with pytest.raises(em.InputError, match=message):
        read(content, weighted=True)
