"""What Snakemake reruns, why, and that nothing is deleted or passed off as current."""

import copy
import os
import random
import shutil
import time

import pandas as pd
import pytest
from in_process import build, unfinished
from workflow_runs import ROOT, TINY, dates, planned, run, tables

import epimotif as em
from epimotif.base import sources
from epimotif.cli import main

pytestmark = pytest.mark.slow
STUDY = copy.deepcopy(TINY)
STUDY["networks"] |= {
    "club": {"kind": "file", "path": "club.csv"},
    "null": {"kind": "unclustered", "from": "club", "replicates": 3},
}
FASTER = copy.deepcopy(STUDY)
FASTER["epidemics"]["base"]["tau"] = 2
RESULTS = "results/studies/tiny"
PAGE = {"study_plots": 1, "study_page": 1}
AFTER = {"collect": 1, "nodes": 1} | PAGE


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    em.write_network(em.poisson(40, 5, rng=1), folder / "club.csv")
    run(folder, study=STUDY)
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


@pytest.fixture(params=["with records", "without records"])
def any_copy(request, folder):
    if request.param == "without records":
        shutil.rmtree(folder / ".snakemake")
    return folder


def test_a_copy_that_keeps_its_dates_is_not_recomputed(any_copy):
    output = run(any_copy, study=STUDY)
    assert "Nothing to be done" in output
    assert f"Open {any_copy / RESULTS / 'index.html'}" in output


def test_a_copy_may_lose_its_dates_and_touch_passes_nothing_stale(folder):
    shutil.rmtree(folder / ".snakemake")
    shuffle = random.Random(1)
    for path in sorted(dates(folder)):
        os.utime(path, (0, time.time() - shuffle.uniform(0, 1e6)))
    files = set(dates(folder))
    assert planned(folder, study=STUDY) == {}
    run(folder, "--touch", study=FASTER)
    assert planned(folder, study=FASTER)["simulate"] == 3
    assert {path for path in dates(folder).keys() ^ files if path.suffix == ".h5"} == set()


def test_a_dry_run_changes_nothing_and_gives_its_reason(folder):
    before = dates(folder)
    output = run(folder, "--dry-run", study=FASTER)
    assert dates(folder) == before
    assert "Params have changed since last execution" in output
    assert '"tau": [2.0]' in output
    assert "Forced" not in output


def test_changing_a_rate_keeps_the_networks(any_copy):
    assert planned(any_copy, study=FASTER) == {"simulate": 3, "solve": 3, "compare": 3} | AFTER


def test_a_model_is_never_compared_with_the_runs_of_another_study(finished, folder):
    for name in (".snakemake", f"{RESULTS}/solutions"):
        shutil.rmtree(folder / name)
    assert "of which Snakemake has no record" in run(folder, f"{RESULTS}/errors.csv", study=FASTER)
    assert tables(folder)["curves.csv"] != tables(finished)["curves.csv"]
    assert pd.read_csv(folder / RESULTS / "errors.csv").max_error[0] < 0.05


@pytest.mark.parametrize("stranger", [f"{RESULTS}/solutions/club/base.h5", "format 1"])
def test_a_replaced_file_is_rebuilt_even_if_its_successors_are_right(folder, stranger):
    source = (
        ROOT / "tests/data/format1/solutions.h5" if stranger == "format 1" else folder / stranger
    )
    target = folder / RESULTS / "solutions/null/base.h5"
    date = target.stat().st_mtime_ns
    shutil.copy(source, target)
    os.utime(target, ns=(date, date))
    assert planned(folder, study=STUDY) == {"solve": 1}


def test_a_hand_edited_table_is_kept(folder):
    (folder / RESULTS / "nodes.csv").write_text("mine\n")
    run(folder, study=STUDY)
    assert (folder / RESULTS / "nodes.csv").read_text() == "mine\n"


def test_a_deleted_plot_is_drawn_again_though_the_page_is_there(folder):
    (folder / RESULTS / "prevalence.png").unlink()
    assert planned(folder, study=STUDY) == {"study_plots": 1}


def test_a_changed_file_is_read_again_even_if_it_looks_old(any_copy):
    with (any_copy / "club.csv").open("a") as file:
        file.write("0,99\n")
    os.utime(any_copy / "club.csv", (0, 0))
    assert planned(any_copy, study=STUDY)["read"] == 1


def test_flags_that_name_a_rule_reach_all_its_jobs(folder):
    assert planned(folder, "--forcerun", "compare", study=STUDY) == {"compare": 3} | AFTER
    assert planned(folder, "--omit-from", "compare", study=FASTER) == {"simulate": 3, "solve": 3}


def test_a_part_of_a_finished_run_is_not_made_again(folder):
    assert planned(folder, f"{RESULTS}/comparisons/null/base.h5", study=STUDY) == {}


def test_no_run_deletes_a_result_and_clean_removes_only_ours(finished, folder, monkeypatch, capsys):
    target, networks = f"{RESULTS}/curves.csv", folder / RESULTS / "networks/null"
    em.save_networks(networks / "10-12.h5", [em.regular(10, 2)])
    shutil.copy(networks / "0-2.h5", networks / "2024-05.h5")
    build(folder, target, study=STUDY, config=["replicates_factor=3"])
    larger = set(dates(folder))
    run(folder, target, study=STUDY)
    assert set(dates(folder)) == larger
    assert tables(folder) == tables(finished)  # so no superseded batch was read

    monkeypatch.chdir(folder)
    main(["clean", "--config", "study=study.yaml"])
    listed = capsys.readouterr().out.splitlines()[:-1]
    assert f"{RESULTS}/networks/null/0-8.h5" in listed
    assert set(dates(folder)) == larger
    main(["clean", "--remove", "--config", "study=study.yaml"])
    assert larger - set(dates(folder)) == {folder / path for path in listed}
    assert sorted(os.listdir(networks)) == ["0-2.h5", "10-12.h5", "2024-05.h5"]
    assert not unfinished(folder, target, study=STUDY)


@pytest.mark.parametrize(
    ("module", "expected"),
    [
        ("src/epimotif/plots/style.py", PAGE),
        ("src/epimotif/report/templates/base.html", {"study_page": 1}),
        ("src/epimotif/simulators/static/sir.py", {"simulate": 3, "compare": 3} | AFTER),
        ("workflow/scripts/solve.py", {"solve": 3, "compare": 3} | AFTER),
        ("src/epimotif/stages/solve.py", {"solve": 3, "compare": 3} | AFTER),
        ("src/epimotif/sections/outbreaks.html", {"study_page": 1}),
        ("src/epimotif/simulators/static/sis.py", {}),
        ("src/epimotif/simulators/interventions/tracing.py", {}),
        ("src/epimotif/plots/__init__.py", PAGE),
        ("src/epimotif/base/errors.py", None),
    ],
)
def test_changing_code_reruns_only_what_depends_on_it(folder, module, expected, monkeypatch):
    code = folder / "code"
    for name in ("src", "workflow", "profiles", "config"):  # with new dates, as in a fresh clone
        shutil.copytree(ROOT / name, code / name, copy_function=shutil.copy)
    shutil.copy(ROOT / "Snakefile", code)
    with (code / module).open("a") as file:
        file.write('"""Only words."""  # and a comment' if expected is None else "CHANGED = 1\n")
    monkeypatch.setattr(sources, "PACKAGE", code / "src/epimotif")
    assert unfinished(folder, study=STUDY, root=code) == (expected or {})
    if expected is None:  # nor does Snakemake mind the new dates
        env = os.environ | {"PYTHONPATH": str(code / "src")}
        assert not planned(folder, study=STUDY, env=env)
