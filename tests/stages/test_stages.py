"""A stage runs by itself, stores what it declares, and takes one line to add."""

import os
import re
import shutil
from contextlib import chdir
from importlib import import_module

import pytest
from in_process import build, plan_of
from workflow_runs import ROOT, answer, run

import epimotif as em
from epimotif import stages
from epimotif.base.sources import Sources
from epimotif.jobs.stage import MORE, Inputs, Tables
from epimotif.stages import simulate

MODULES = sorted({*stages.OF_A_USERS_STUDY, *stages.OF_A_PAPER, *stages.OF_ALL_PAPERS})
STAGES = [import_module(module).STAGE for module in MODULES]
ENSEMBLE = "results/studies/tiny/ensembles/blocks/base/0-11.h5"


def test_a_run_returns_its_tables_and_writes_nothing(tmp_path):
    plan = build(tmp_path, "results/studies/tiny/networks/blocks/0-1.h5")
    with chdir(tmp_path):
        runs = simulate.run(plan.jobs.makers[ENSEMBLE].task, Inputs()).tables["runs"]
    assert runs["replicate"].tolist() == [0] * 6 + [1] * 6
    assert not (tmp_path / ENSEMBLE).exists()


@pytest.mark.parametrize("tables", [{"other": {}}, {"grid": {"t": [0], "other": [0]}}])
def test_what_is_not_declared_is_not_stored(tmp_path, tables):
    with pytest.raises(TypeError, match=r"simulate does not declare .*other"):
        Tables(tables, None, 1).save(simulate.STAGE, [tmp_path / "a.h5"])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("stage", STAGES, ids=lambda stage: stage.name)
def test_it_has_a_short_script_and_the_manual_names_its_tables(stage):
    script = (ROOT / f"workflow/scripts/{stage.name}.py").read_text()
    assert f"from epimotif.stages.{stage.name} import STAGE" in script
    assert len(script.splitlines()) <= 25
    manual = (ROOT / "docs/formats.md").read_text()
    assert [x for x in stage.tables if x != MORE and not re.search(f"`{x}[`.]", manual)] == []


def test_an_edit_to_one_stage_leaves_the_code_of_the_others_alone(tmp_path):
    for job in plan_of(tmp_path).jobs.all:
        reached = Sources().reached_from(*job.modules)
        assert reached & set(MODULES) == {f"epimotif.stages.{job.script}"}


@pytest.mark.slow
def test_the_manuals_new_stage_and_section_need_only_their_files_and_lines(tmp_path):
    """Each sample under those two headings starts with a comment that names its file."""
    code = tmp_path / "code"
    for name in ("src", "workflow", "profiles", "config"):
        shutil.copytree(ROOT / name, code / name)
    shutil.copy(ROOT / "Snakefile", code)
    manual = (ROOT / "docs/architecture.md").read_text()
    samples = re.findall(r"(?s)```\w+\n(\{?# ((?:src|workflow)/\S+).*?)```", manual)
    for text, path in samples:
        with (code / path).open("a") as file:
            file.write(f"\n\n{text}")
    assert len(samples) == 5
    for registry, before, added in [
        ("stages", "epimotif.stages.nodes", "epimotif.stages.hubs"),
        ("sections", "epimotif.sections.details", "epimotif.sections.hubs"),
    ]:
        path = code / f"src/epimotif/{registry}/__init__.py"
        path.write_text(path.read_text().replace(f'"{before}",', f'"{added}", "{before}",'))
    study = {"name": "s", "networks": {"star": {"kind": "degree_sequence"}}}
    study["networks"]["star"]["degrees"] = [20] + [1] * 20
    run(tmp_path, study=study, env=os.environ | {"PYTHONPATH": str(code / "src")})
    assert "One node has 20 contacts, which is 10 times the mean" in answer(tmp_path, "s")
    hubs = em.open_results(tmp_path / "results/studies/s").stored("hubs", "hubs", "star")
    assert hubs.degree.tolist() == [20]
