import json
import subprocess
import sys

import networkx as nx
import pytest

import epimotif as em
from epimotif.cli import main


def test_help_and_version_import_nothing_heavy():
    for flag in ("--help", "--version"):
        command = [sys.executable, "-X", "importtime", "-m", "epimotif", flag]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        assert "epimotif" in done.stdout
        assert "numpy" not in done.stderr


def test_measure_prints_json_with_what_was_read(tmp_path, capsys):
    (tmp_path / "n.txt").write_text("x a b 5\nx b c 5\nx c a 5\nx c d 1\n")
    options = ["--columns", "2", "3", "--weight", "4", "--min-weight", "2", "--header", "false"]
    main(["measure", str(tmp_path / "n.txt"), "--json", *options])
    found = json.loads(capsys.readouterr().out)
    assert [found[key] for key in ("nodes", "edges", "clustering", "assortativity")] == [
        4,
        3,
        1,
        None,
    ]
    assert "read 4 contacts from columns 2, 3" in found["notes"]


@pytest.mark.parametrize("name", ["missing.csv", "missing.h5", "."])
def test_a_bad_file_gets_one_line_and_a_failure(tmp_path, name):
    command = [sys.executable, "-m", "epimotif", "measure", name]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 1
    assert done.stderr.startswith(f"error: {name}: cannot be read")
    assert done.stderr.count("\n") == 1


def test_export_writes_a_stored_replicate(tmp_path):
    networks = [em.regular(20, 3, rng=seed) for seed in range(2)]
    em.save_networks(tmp_path / "n.h5", networks)
    main(["export", str(tmp_path / "n.h5"), str(tmp_path / "n.csv"), "--replicate", "1"])
    assert (em.read_network(tmp_path / "n.csv").edges == networks[1].edges).all()


def test_every_public_name_exists():
    assert all(callable(getattr(em, name)) for name in em.__all__)


@pytest.mark.parametrize(
    "call",
    [
        em.measure,
        em.global_clustering,
        em.unclustered,
        lambda graph: em.simulate(graph, tau=1),
        lambda graph: em.solve("ebcm", graph, tau=1),
    ],
)
def test_a_networkx_graph_is_pointed_to_the_way_in(call):
    with pytest.raises(em.InputError, match="from_networkx"):
        call(nx.path_graph(3))


def test_a_timed_network_can_leave_with_one_edge_for_each_pair(tmp_path):
    (tmp_path / "n.csv").write_text("i,j,start,end\na,b,0,1\na,b,2,4\nb,c,1,2\n")
    reading = {"timed": True, "time_unit": "days"}
    network = em.read_network(tmp_path / "n.csv", **reading)
    nx.write_graphml(network.to_networkx(), tmp_path / "n.graphml")
    back = em.Network.from_networkx(nx.read_graphml(tmp_path / "n.graphml"), timed=True)
    assert back.contacts.equals(network.contacts)
    paths = str(tmp_path / "n.csv"), str(tmp_path / "pairs.csv")
    main(["export", *paths, "--timed", "--time-unit", "days", "--static"])
    weights = em.read_network(paths[1], weighted=True).weights
    assert weights.tolist() == network.weights.tolist()
