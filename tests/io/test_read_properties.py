"""What we and other programs write reads back the same, and damage never gives a traceback."""

import json
import random
import tempfile
from contextlib import suppress
from itertools import combinations
from pathlib import Path

import igraph
import networkx as nx
import pandas as pd
import pytest
import test_read_formats
import test_read_tables
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from reading import read, weights

import epimotif as em

AWKWARD = ["#1", "%a", "//", "1", "1.0", "01", "1e+05", "-1", "999", "NA", "unknown", "", " a", "a"]
AWKWARD += ["'", "=x", "'=x", '"', "a,b", "a\tb", "a\r\nb", "e\u0301", "é", "source", "target"]
AWKWARD += ["node", "{}", "# a", "sep=;", "graph [", "*Vertices 3", "0", "2", "3", "dl", "Total"]
LABELS = st.one_of(
    st.lists(labels, min_size=1, max_size=7, unique=True)
    for labels in (
        st.sampled_from(AWKWARD),
        st.text(max_size=4),
        st.text("abAN .-1", min_size=1, max_size=3),
        st.integers(-2, 9).map(str),
    )
)
WEIGHTS = st.sampled_from([st.sampled_from([0.0, 1.0]), st.floats(0, 1e300), st.none()])


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, database=None, deadline=None)


@st.composite
def graphs(draw, labels, weight):
    graph = nx.empty_graph(draw(labels))
    values = draw(weight)
    for pair in combinations(list(graph), 2):
        if draw(st.booleans()):
            graph.add_edge(*pair, weight=draw(values))
    return graph


@pytest.mark.parametrize("suffix", [".csv", ".graphml"])
@seeded(150)
@given(graphs(LABELS, WEIGHTS))
def test_whatever_is_written_reads_back_the_same(suffix, graph):
    weighted = any(x is not None for *_, x in graph.edges(data="weight"))
    network = em.Network.from_networkx(graph, weight="weight" if weighted else None)
    with tempfile.TemporaryDirectory() as folder:
        try:
            path, *nodes = em.write_network(network, Path(folder, "out" + suffix))
        except em.InputError:
            assert suffix == ".graphml"
            assert not "".join(graph).isprintable()
            return
        back = em.read_network(path, weighted=weighted, node_list=nodes[0] if nodes else None)
    assert set(map(str, back.labels)) == set(graph)
    assert weights(back) == weights(graph)


def test_other_programs_read_our_awkward_labels_too(tmp_path):
    graph = nx.Graph([("#1", "1.0"), ("1", "a,b")])
    (path,) = em.write_network(em.Network.from_networkx(graph), tmp_path / "out.csv")
    assert nx.utils.graphs_equal(nx.from_pandas_edgelist(pd.read_csv(path, dtype=str)), graph)


def test_labels_that_would_merge_are_refused(tmp_path):
    with pytest.raises(em.InputError, match="both be written as '1'"):
        em.write_network(em.Network.from_edges([(0, 1)], labels=[1, "1"]), tmp_path / "out.csv")


def by_igraph(form):
    def write(graph, path):
        copy = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
        copy.vs["name"] = list(map(str, copy.vs["name"]))
        copy.write(str(path), format=form)

    return write


WRITERS = {
    "networkx GraphML": nx.write_graphml,
    "networkx GEXF": nx.write_gexf,
    "networkx GML": nx.write_gml,
    "networkx Pajek": nx.write_pajek,
    "networkx edge list": nx.write_edgelist,
    "networkx adjacency list": nx.write_adjlist,
    "networkx multiline": nx.write_multiline_adjlist,
    "networkx JSON": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
    "pandas edge list": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
    "pandas matrix": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
    **{f"igraph.{form}": by_igraph(form) for form in ("graphml", "gml", "pajek", "lgl", "ncol")},
}
ORDINARY = st.one_of(
    st.lists(labels, min_size=3, max_size=8, unique=True)
    for labels in (st.integers(0, 30), st.text("abcXY_", min_size=1, max_size=4))
)
POSITIVE = st.sampled_from([st.integers(1, 9), st.sampled_from([0.25, 2e5, 1e-7])])


@pytest.mark.parametrize("writer", WRITERS)
@seeded(15)
@given(graphs(ORDINARY, POSITIVE))
def test_what_other_programs_write_is_read(writer, graph):
    assume(graph.number_of_edges())
    with tempfile.TemporaryDirectory() as folder:
        WRITERS[writer](graph, Path(folder, writer))
        network = em.read_network(Path(folder, writer), weighted=True)
    right = weights(graph)
    assert weights(network) == (dict.fromkeys(right, 1) if "adjacency" in writer else right)
    if "edge list" not in writer and "ncol" not in writer:
        assert set(map(str, network.labels)) == set(map(str, graph))


def damaged(text, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(text) + 1)
        insert = rng.choice(["", text[rng.randrange(len(text) + 1) :][:9], *'\n\t ,;"#%*[]{}<0-.:'])
        text = text[:start] + insert + text[start + rng.choice([0, 1, 1, 5, 10**6]) :]
    return text


SAMPLES = [
    *(x for x in test_read_formats.FORMS.values() if isinstance(x, str) and len(x) < 1000),
    *(case[0] for case in (test_read_tables.ORDINARY | test_read_tables.UNCLEAR).values()),
    '"source",target,weight\n"#1","a",2.0\n"a","1",0.5\n',
]
OPTIONS = [{}, {}, {"weighted": True}, {"skip_incomplete": True}, {"where": "2 != 1"}]
OPTIONS += [{"format": "matrix"}, {"format": "adjacency_list"}, {"bipartite": True}]


def test_a_damaged_file_gives_a_network_or_an_input_error():
    rng, networks = random.Random(1), []
    for _ in range(1000):
        with suppress(em.InputError):
            networks.append(read(damaged(rng.choice(SAMPLES), rng), **rng.choice(OPTIONS)))
    assert 100 < len(networks) < 900
