"""A user's own generators, models and lists of files."""

import re
import runpy
import shutil

import numpy as np
import pytest
import yaml
from in_process import build, unfinished
from workflow_runs import ROOT, run, table

import epimotif as em
from epimotif.study.load import load_study
from epimotif.study.spec import Settings

GENERATOR = """import networkx as nx


def small_world(nodes, Shortcuts, rng):
    size = nodes + int(rng.integers(20))
    return nx.newman_watts_strogatz_graph(size, 4, Shortcuts, seed=int(rng.integers(99)))
"""
MINE = {"kind": "python", "function": "nets.py:small_world", "nodes": 200, "Shortcuts": 0.3}
STUDY = {
    "name": "s",
    "networks": {
        "mine": MINE | {"replicates": 3},
        "stored": {"kind": "file", "path": ["a.graphml", "two.h5"]},
    },
    "epidemics": {"e": {"tau": 1, "initial_fraction": 0.1, "runs": 20, "t_max": 8}},
    "models": ["pairwise", "my_models.py:shared_neighbours"],
    "measures": {},
}
NETWORKS = "results/studies/s/networks/mine/0-2.h5"
ERRORS = "results/studies/s/errors.csv"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "nets.py").write_text(GENERATOR)
    shutil.copy(ROOT / "config/examples/my_models.py", tmp_path)
    em.write_network(em.regular(100, 4, rng=1), tmp_path / "a.graphml")
    em.save_networks(tmp_path / "two.h5", [em.regular(nodes, 4, rng=1) for nodes in (200, 300)])
    return tmp_path


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.slow
def test_own_code_runs_and_an_edit_rebuilds_only_what_it_made(folder):
    build(folder, study=STUDY)
    structure = table(folder, "s", "structure").set_index("network")
    assert structure.replicates.tolist() == [3, 3]
    assert structure.nodes["stored"] == 200
    assert 0.2 < structure.clustering["mine"] < 0.5
    assert set(table(folder, "s", "errors").dropna(subset="max_error").model) == {
        "pairwise",
        "shared_neighbours",
    }
    curve = table(folder, "s", "curves").query("network == 'stored' and source == 'simulation'")
    assert curve.I.iloc[0] == pytest.approx(0.1, abs=1e-5)
    assert not unfinished(folder, ERRORS, study=STUDY)

    edit(folder / "my_models.py", "1e-12", "1e-13")
    assert unfinished(folder, ERRORS, study=STUDY) == {"solve": 2, "compare": 2, "collect": 1}
    edit(folder / "my_models.py", "1e-13", "1e-12")
    edit(folder / "nets.py", "size, 4", "size, 6")
    stages = ["network", "measure", "simulate", "solve", "compare", "collect"]
    assert unfinished(folder, ERRORS, study=STUDY) == dict.fromkeys(stages, 1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("nodes + int", "nodes / 0 + int", "nets.py, line 5, in small_world: ZeroDivisionError"),
        ("return nx.", "nx.", "should return a Network or a networkx graph, not NoneType"),
        (", rng):", "):", "nets.py:small_world should take rng, nodes, Shortcuts"),
    ],
)
def test_a_generators_fault_is_named(folder, old, new, message):
    edit(folder / "nets.py", old, new)
    with pytest.raises(em.InputError, match=re.escape(message)):
        build(folder, NETWORKS, study=STUDY)


@pytest.mark.slow
def test_the_command_shows_such_a_fault_without_a_traceback(folder):
    edit(folder / "nets.py", "nodes + int", "nodes / 0 + int")
    output = run(folder, NETWORKS, "--retries=0", study=STUDY, succeeds=False)
    assert "nets.py, line 5, in small_world: ZeroDivisionError" in output
    assert "Traceback" not in output


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"models": ["my_models.py:shared"]}, "unknown function 'shared'.*shared_neighbours"),
        ({"models": ["none.py:f"]}, "no file .*none.py"),
        ({"models": ["broken.py:f"]}, "broken.py, line 2: SyntaxError"),
        ({"models": ["named.py:ebcm"]}, "'ebcm' is taken"),
        ({"networks": {"n": MINE | {"function": "nets"}}}, "function: should be as in"),
        (
            {
                "networks": {
                    "n": {"kind": "shuffled_times", "from": "m"},
                    "m": {"kind": "file", "path": "a.graphml"},
                }
            },
            "no times to shuffle",
        ),
        (
            {"epidemics": {"e": {"tau": 1, "scenarios": {"x": {"r0": 2}}}}},
            "scenarios.x.r0: is that of",
        ),
        (
            {"epidemics": {"e": {"tau": 1, "scenarios": {"x": {"trace": {}}}}}},
            "x.trace: needs isolate",
        ),
    ],
)
def test_a_study_is_checked_without_running_its_code(folder, change, message):
    (folder / "broken.py").write_text("x = 1\ndef f(:\n")
    (folder / "named.py").write_text("raise SystemExit\ndef ebcm(): pass\n")
    (folder / "study.yaml").write_text(yaml.safe_dump(STUDY | change))
    with pytest.raises(em.InputError, match=message):
        load_study(folder / "study.yaml", Settings(), {})


def test_solve_takes_a_function():
    own = runpy.run_path(str(ROOT / "config/examples/my_models.py"))["shared_neighbours"]
    assert np.allclose(em.solve(own, 4, tau=1), em.solve("pairwise", 4, tau=1), atol=1e-6)
    with pytest.raises(em.NotApplicableError, match="describes SIR in continuous time, not sis"):
        em.solve(own, 4, tau=1, process="sis")
    with pytest.raises(em.InputError, match="<lambda> should return a System, not list"):
        em.solve(lambda *_: [], 4, tau=1)
    with pytest.raises(em.InputError, match="should return a pair: an array of length 2"):
        em.solve(lambda *_: em.System(np.ones(2), lambda y: -y), 4, tau=1)
