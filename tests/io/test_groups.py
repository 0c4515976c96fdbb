"""Groups: reading them, keeping them, selecting by them, and results by group."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import read, written

import epimotif as em

ROLES = {1: "nurse", 2: "nurse", 3: "patient", 4: "patient", 5: None, 6: "patient"}
ROWS = [(1, 2), (2, 3), (3, 4), (4, 1), (5, 1), (1, 3), (6, 2), (4, 6)]
TABLE = "".join(f"{a},{b},{ROLES[a] or ''},{ROLES[b] or ''}\n" for a, b in ROWS)
WARD = replace(em.poisson(90, 6, rng=1), groups=["doctor"] * 10 + ["nurse"] * 30 + ["patient"] * 50)


@pytest.mark.parametrize("groups", [[3, 4], ["role1", "role2"], "role", "3,4", True])
def test_groups_come_from_two_columns(groups):
    network = read("i,j,role1,role2\n" + TABLE, groups=groups)
    assert network.groups.to_dict() == ROLES
    assert "found 2 groups, and 1 node with none" in network.notes
    assert read("i,j,role1,role2\n" + TABLE).groups is None


@pytest.mark.parametrize(
    ("header", "groups"), [("sex,id,role\n", "role"), ("", 3), ("sex,id,role\n", True)]
)
def test_groups_come_from_a_node_list(tmp_path, header, groups):
    rows = (
        f"{'FM'[node % 2]},{node},{role or 'NA'}\n" for node, role in (ROLES | {7: "nurse"}).items()
    )
    (tmp_path / "people.csv").write_text(header + "".join(rows))
    network = read(TABLE, columns=[1, 2], node_list=tmp_path / "people.csv", groups=groups)
    assert network.groups.to_dict() == ROLES | {7: "nurse"}


@pytest.mark.parametrize("writer", [nx.write_graphml, nx.write_gml, nx.write_gexf])
def test_groups_come_from_an_attribute(writer):
    graph = nx.Graph(ROWS)
    nx.set_node_attributes(graph, {node: x for node, x in ROLES.items() if x}, "role")
    assert read(written(writer, graph), groups="role").groups.to_dict() == ROLES
    assert em.Network.from_networkx(graph, groups="role").groups.to_dict() == ROLES
    with pytest.raises(em.InputError, match=r"'rank'.*'role'"):
        read(written(writer, graph), groups="rank")


def test_a_node_with_two_groups_is_an_error():
    with pytest.raises(em.InputError, match=r"node '2' in two groups, .*'doctor'"):
        read(TABLE + "2,4,doctor,patient\n", groups=[3, 4])
    with pytest.raises(em.InputError, match="node 0 has two groups"):
        em.Network.from_edges([(0, 1)], groups=pd.Series(["a", "b", "c"], [0, 1, 0]))


@pytest.mark.parametrize("names", [["a", 'b, "c"', "=d"], [3, 10, 2]])
def test_groups_pass_through_files_networkx_and_rewirings(tmp_path, names):
    network = em.Network.from_edges(WARD.edges, 92, groups=[*names * 30, None, names[0]])
    em.save_networks(tmp_path / "n.h5", [network])
    edges, nodes = em.write_network(network, tmp_path / "n.csv")
    for copy in (
        em.load_network(tmp_path / "n.h5"),
        em.read_network(edges, node_list=nodes, groups="group"),
        em.read_network(*em.write_network(network, tmp_path / "n.graphml"), groups="group"),
        em.Network.from_networkx(network.to_networkx()),
        em.unclustered(network, rng=1),
        em.big_v(network, clustering=0.2, rng=1),
    ):
        assert copy.groups.to_dict() == network.groups.to_dict()


def test_weights_can_be_dealt_out_within_pairs_of_groups():
    weighted = replace(WARD, weights=np.arange(WARD.n_edges) + 1.0)
    kinds = pd.Series(map(frozenset, WARD.groups.to_numpy()[WARD.edges]))

    def by_kind(network):
        return pd.Series(network.weights).groupby(kinds.map(sorted).map(str)).agg(sorted).tolist()

    dealt = em.shuffled_weights(weighted, within_groups=True, rng=1)
    assert by_kind(dealt) == by_kind(weighted) != by_kind(em.shuffled_weights(weighted, rng=1))
    assert np.mean(dealt.weights == weighted.weights) < 0.1


@pytest.mark.parametrize("process", ["sir", "sis"])
def test_one_selection_serves_immunity_and_index_cases(process):
    runs = em.simulate(
        WARD,
        process,
        tau=1e3,
        t_max=0.05,
        runs=200,
        events=True,
        immune={"group": "nurse", "count": 10, "by": "degree"},
        initial_infected={"group": ["patient", "doctor"], "fraction": 0.05},
        rng=1,
    )
    index = runs.events().query("infector.isna()")
    assert set(index.groupby("run").size()) == {3}
    assert set(index.node) == set(range(10)) | set(range(40, 90))
    degrees, risk = WARD.degrees[10:40], runs.risk[10:40].to_numpy()
    tenth = np.sort(degrees)[-10]
    assert not risk[degrees > tenth].any()
    assert risk[degrees < tenth].all()
    assert set(runs.susceptible[:, 0]) == {90 - 13}


def test_an_index_case_is_never_immune_and_a_group_alone_means_all_of_it():
    settings = {"tau": 0, "runs": 300, "rng": 1}
    runs = em.simulate(
        WARD, immune={"fraction": 0.9}, initial_infected={"group": "doctor", "count": 4}, **settings
    )
    assert set(runs.susceptible[:, 0]) == {90 - 81 - 4}
    assert em.simulate(WARD, initial_infected={"group": "doctor"}, **settings).by_group()[
        "size"
    ].tolist() == [1, 0, 0]
    with pytest.raises(
        em.InputError, match=r"unknown group 'nurses' .*allowed: doctor, nurse, patient"
    ):
        em.simulate(WARD, immune={"group": "nurses"}, **settings)
    with pytest.raises(em.InputError, match="has no groups"):
        em.simulate(replace(WARD, groups=None), immune={"group": "nurse"}, **settings)


def test_susceptibility_by_group_is_that_of_its_members():
    forms = {"groups": {"patient": 0.3}}, dict.fromkeys(range(40, 90), 0.3)
    one, other = (em.simulate(WARD, r0=2, runs=50, susceptibility=x, rng=1) for x in forms)
    assert np.array_equal(one.final_size, other.final_size)


@pytest.mark.parametrize(
    "more", [{}, {"process": "sis"}, {"isolate": {"delay": 1}}, {"outbreak": 0.1}]
)
def test_results_by_group_are_those_of_the_events(more):
    network = replace(WARD, groups=WARD.groups[:-5])
    runs = em.simulate(network, tau=0.4, runs=60, t_max=4, events=True, threads=2, rng=1, **more)
    events, group = runs.events(), network.groups.fillna("(none)")
    cases = events.drop_duplicates(["run", "node"])
    shares = pd.crosstab(cases.run, cases.node.map(group)) / group.value_counts()
    table = runs.by_group()
    assert table.nodes.to_dict() == {"doctor": 10, "nurse": 30, "patient": 45, "(none)": 5}
    assert np.allclose(table["size"], shares.mean()[table.index])
    assert np.allclose(table.size_se, shares.sem()[table.index])
    passed = events.dropna(subset="infector")
    counted = pd.crosstab(passed.infector.map(group), passed.node.map(group)) / runs.kept.sum()
    assert np.allclose(runs.who_infects_whom().loc[counted.index, counted.columns], counted)


def test_the_fast_sis_counts_by_group_too():
    fast, slow = (
        em.simulate(WARD, "sis", tau=0.4, runs=3000, t_max=3, events=x, rng=1).by_group()
        for x in (False, True)
    )
    assert np.allclose(fast.iloc[:, 1:], slow.iloc[:, 1:], rtol=0.1)
