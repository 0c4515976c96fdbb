"""The manual's samples run, and what it points to exists."""

import re
import shutil

import pandas as pd
import pytest
from workflow_runs import ROOT

from epimotif.generators import KINDS
from epimotif.models import MODELS
from epimotif.study.load import load_study
from epimotif.study.spec import Settings

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def samples(name, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / name).read_text(), re.DOTALL)


@pytest.mark.parametrize("name", ["README.md", "docs/python.md", "docs/architecture.md"])
def test_the_python_samples_run(name):
    code, names = samples(name, "python"), {}
    for sample in code:
        exec(sample, names)
    assert code
    if "ring" in names:
        assert set(names["ring"](9).degrees) == {2}


def test_the_sample_studies_are_valid(tmp_path):
    shutil.copy(ROOT / "config/examples/contacts.csv", tmp_path)
    for sample in samples("docs/studies.md", "yaml"):
        (tmp_path / "study.yaml").write_text(sample)
        assert len(load_study(tmp_path / "study.yaml", Settings(), {}).networks) > 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_named_tests_exist(page):
    text = page.read_text()
    for path, anchor in re.findall(r"\]\(([\w./]*)#?([\w-]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in target.read_text().lower()
    tests = "".join(path.read_text() for path in (ROOT / "tests").glob("test_*.py"))
    assert all(f"def {name}(" in tests for name in re.findall(r"`(test_\w+)`", text))


def test_every_kind_and_model_is_described():
    for page, names in (("studies.md", KINDS), ("models.md", MODELS)):
        text = (ROOT / "docs" / page).read_text()
        assert [name for name in names if f"| `{name}` |" not in text] == []


def test_the_quoted_totals_are_those_of_the_kept_scorecard():
    scorecard = pd.read_csv(ROOT / "docs/scorecard.csv")
    totals = pd.crosstab(scorecard.paper, scorecard.verdict, margins=True, margins_name="all")
    page = (ROOT / "docs/reproduction.md").read_text()
    for paper, row in totals.iterrows():
        cells = f"{row.reproduced} . {row.differs} . {row.inconclusive}"
        assert re.search(f"^. {paper} .* {cells} .$", page, re.MULTILINE)
    assert f"{totals.reproduced['all']} of {len(scorecard)}" in (ROOT / "README.md").read_text()
    assert scorecard.note[scorecard.verdict == "differs"].notna().all()
