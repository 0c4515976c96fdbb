"""The real workflow, end to end: its outputs, identical results, and its messages."""

import copy
import re
import shutil
from itertools import pairwise

import h5py
import networkx as nx
import pandas as pd
import pytest
from in_process import build
from workflow_runs import TINY, planned, run, tables, unhashed, watching

AWKWARD = '=<b>$x$ & "é"/../_{a}'
STUDY = copy.deepcopy(TINY)
STUDY["title"] = "<script>alert(1)</script>"
STUDY["networks"] |= {
    AWKWARD: {"kind": "file", "path": "club{1}.csv"},
    "null": {"kind": "unclustered", "from": AWKWARD, "replicates": 3, "label": "_null $"},
}
RESULTS = "results/studies/tiny"
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("work with space")
    nx.write_edgelist(nx.karate_club_graph(), folder / "club{1}.csv", delimiter=",", data=False)
    (folder / "random.py").write_text("raise SystemExit('the random.py of the user was imported')")
    output = run(folder, "--cores", "2", study=STUDY)
    assert f"Open {folder / RESULTS / 'index.html'}" in output
    return folder


def test_the_tables_hold_what_was_asked_for(finished):
    structure, curves, errors = (
        pd.read_csv(finished / RESULTS / f"{name}.csv", keep_default_na=False, na_values="")
        for name in ("structure", "curves", "errors")
    )
    assert structure.network.tolist() == ["blocks", f"'{AWKWARD}", "null"]
    assert structure.clustering[1] == pytest.approx(nx.transitivity(nx.karate_club_graph()))
    assert structure.requested_clustering[0] == pytest.approx(0.2)
    assert list(curves.columns[:7]) == ["network", "epidemic", "source", "t", "S", "I", "R"]
    assert (curves.S + curves.I + curves.R).tolist() == pytest.approx([1] * 4 * 31)
    blocks = errors[errors.network == "blocks"].set_index("model")
    assert 0 < blocks.max_error["subgraph"] < 0.05
    assert blocks.max_error_se["subgraph"] > 0
    assert blocks.note["locale"].startswith("does not apply")


def test_the_page_keeps_users_text_as_text(finished):
    page = (finished / RESULTS / "index.html").read_text()
    assert "<script>" not in page
    assert "=&lt;b&gt;$x$ &amp;" in page
    assert "read 78 contacts from columns 1, 2" in page


def test_plain_h5py_reads_every_stored_file(finished):
    kinds = set()
    for path in (finished / RESULTS).rglob("*.h5"):
        with h5py.File(path) as file:
            assert (file.attrs["format_version"], file.attrs["seed"]) == (5, 3)
            assert {"spec", "package_version"} <= set(file.attrs)
            kinds.add(file.attrs["kind"])
    assert kinds == {"networks", "measures", "ensemble", "solutions", "comparison"}
    with h5py.File(finished / RESULTS / "ensembles/blocks/base/0-11.h5") as file:
        prevalence = (file["runs/infected"][()] / 600).mean(axis=0)
        assert file["runs/infected"].compression == "gzip"
    curves = pd.read_csv(finished / RESULTS / "curves.csv")
    assert curves.I[:31].tolist() == pytest.approx(prevalence)


def test_bundles_batches_and_other_networks_change_no_number(finished, tmp_path):
    shutil.copy(finished / "club{1}.csv", tmp_path)
    study = STUDY | {
        "networks": {"first": {"kind": "poisson", "nodes": 50, "mean_degree": 3}}
        | STUDY["networks"]
    }
    build(tmp_path, f"{RESULTS}/curves.csv", study=study, config=["batch_size=1"])
    assert len(list(tmp_path.glob(f"{RESULTS}/ensembles/*/base/*.h5"))) == 6 + 2 + 6 + 3
    for name in tables(finished):
        before, after = (
            pd.read_csv(where / RESULTS / name, dtype=str) for where in (finished, tmp_path)
        )
        after = after[after.network != "first"].reset_index(drop=True)
        pd.testing.assert_frame_equal(before, after[before.columns])


def test_one_figure_builds_only_what_it_needs(tmp_path):
    jobs = planned(tmp_path, "results/quick/ritchie2016/fig6.pdf", study=None)
    assert jobs == dict.fromkeys(["network", "measure", "simulate", "solve", "compare"], 2) | {
        "figure": 1
    }


def test_short_jobs_run_in_few_processes_and_the_rules_stay_few(tmp_path):
    started = int(re.search(r"total +(\d+)", run(tmp_path, "--dry-run", study=None))[1])
    assert started <= 80
    assert len(re.findall(r"(?m)^\w+( \(|$)", run(tmp_path, "--list-rules", study=None))) <= 25


def test_the_rule_graph_shows_the_stages(tmp_path):
    graph = run(tmp_path, "--rulegraph", study=None)
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', graph))
    steps = {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", graph)}
    assert set(pairwise(["network", "simulate", "compare", "figure", "page"])) <= steps
    assert set(pairwise(["network", "measure", "solve", "compare"])) <= steps


def test_the_default_target_has_every_figure_and_table(tmp_path):
    jobs = planned(tmp_path, study=None)
    assert jobs["draw"] == 39 + 6


def test_all_code_that_a_studys_jobs_load_is_in_their_digests(tmp_path):
    """With times, groups, a calibration, scenarios and theory, which load further modules."""
    pairs = [(t % 7, (t + 1 + t // 7 % 5) % 7) for t in range(50)]
    rows = (f"{20 * t} {i} {j} r{i % 2} r{j % 2}\n" for t, (i, j) in enumerate(pairs))
    (tmp_path / "n.txt").write_text("".join(rows))
    ward = {"kind": "file", "path": "n.txt", "timed": True, "groups": True}
    flu = {
        "r0": 1.5,
        "runs": 4,
        "scenarios": {"doses": {"vaccinate": {"count": 1, "by": "degree"}}},
    }
    study = {"name": "s", "epidemics": {"flu": flu}, "models": ["renewal"]}
    study["networks"] = {"ward": ward, "town": {"kind": "regular", "nodes": 50, "degree": 3}}
    run(tmp_path, study=study, env=watching(tmp_path))
    missed = unhashed(tmp_path)
    assert {"read", "calibrate", "solve", "nodes", "study_plots", "study_page"} <= missed.keys()
    assert not any(missed.values()), missed


def test_snakemakes_own_report_is_built(finished):
    folder = finished
    run(folder, "--report", "report.html", study=STUDY)
    assert "curves.png" in (folder / "report.html").read_text()


def test_a_bad_study_stops_with_one_line(tmp_path):
    output = run(
        tmp_path, "--cores", "1", study=TINY | {"epidemics": {"base": {"tau": -1}}}, succeeds=False
    )
    assert [
        line for line in output.splitlines() if not line.startswith(("Config file", "Using"))
    ] == ["error: study.yaml: epidemics.base.tau: should be greater than or equal to 0 (got -1)"]


def test_a_failed_jobs_message_is_the_last_thing_shown(tmp_path):
    output = run(tmp_path, study=TINY | {"epidemics": {"base": {"r0": 50}}}, succeeds=False)
    assert output.splitlines()[-1].startswith("error: epidemics.base on blocks.r0: 50 cannot be")
    assert len(output.splitlines()) < 20
    (log,) = tmp_path.glob(".snakemake/log/*")
    assert str(log) in output
    assert "rule calibrate:" in log.read_text()


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["contacts.csv"], "epimotif run --config network=contacts.csv"),
        (["mine.yaml"], "epimotif run --config study=mine.yaml"),
        (["--config", "r0=3"], "--config network=FILE 'parameters={r0: 3}'"),
        (["--config", "weight=mins"], "--config network=FILE 'read={weight: mins}'"),
    ],
)
def test_a_natural_slip_is_pointed_to_the_right_form(tmp_path, arguments, advice):
    (tmp_path / "contacts.csv").write_text("a,b\n")
    assert advice in run(tmp_path, *arguments, study=None, succeeds=False).splitlines()[-1]
