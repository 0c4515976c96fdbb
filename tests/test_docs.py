"""The manual's samples run, and what it points to exists."""

import re
import shutil

import pandas as pd
import pytest
from workflow_runs import ROOT

from epimotif.compare.conclusions import WORDS, conclusions
from epimotif.generators import KINDS
from epimotif.models import model_names
from epimotif.study.load import load_study
from epimotif.study.spec import PAPERS, Settings

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def samples(name, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / name).read_text(), re.DOTALL)


@pytest.mark.parametrize(
    "name",
    [
        "../README",
        "python",
        "architecture",
        "contacts",
        "interventions",
        "cases",
        "own_code",
        "theory",
        "extraction",
        "motifs",
        "fitting",
    ],
)
def test_the_python_samples_run(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    code, names = samples(f"docs/{name}.md", "python"), {}
    for sample in code:
        exec(sample, names)
    assert code
    if "ring" in names:
        assert set(names["ring"](9).degrees) == {2}


def test_the_tutorial_runs_and_finds_what_it_says(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "config/examples", tmp_path / "config/examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for sample in samples("docs/tutorial.md", "python"):
        exec(sample, names)
    sizes = [runs.final_size.mean() for runs in names["runs"].values()]
    said = re.findall(r"(\d+)%", (ROOT / "docs/tutorial.md").read_text().split(".png)")[-1])
    assert sizes == pytest.approx([int(x) / 100 for x in said], abs=0.02)
    assert (tmp_path / "tutorial.png").exists()


def test_the_sample_studies_are_valid(tmp_path):
    shutil.copy(ROOT / "config/examples/contacts.csv", tmp_path)
    for sample in samples("docs/studies.md", "yaml") + samples("docs/fitting.md", "yaml"):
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
    tests = "".join(path.read_text() for path in (ROOT / "tests").rglob("test_*.py"))
    assert all(f"def {name}(" in tests for name in re.findall(r"`(test_\w+)`", text))


def test_every_kind_and_model_is_described():
    for page, names in (("studies.md", KINDS), ("models.md", model_names())):
        text = (ROOT / "docs" / page).read_text()
        assert [name for name in names if f"| `{name}` |" not in text] == []


def test_the_readme_gives_the_recorded_conclusions_and_they_follow_from_the_kept_scorecard():
    recorded = pd.read_csv(ROOT / "config/papers/recorded_conclusions.csv")
    pd.testing.assert_frame_equal(recorded, conclusions(pd.read_csv(ROOT / "docs/scorecard.csv")))
    assert recorded.groupby("paper").size().reindex(PAPERS).between(2, 5).all()
    quoted = re.findall(r"(?m)^\| (\w+\d{4}) \| (.+) \| (.+) \|$", (ROOT / "README.md").read_text())
    assert quoted == [(x.paper, x.conclusion, WORDS[x.verdict]) for x in recorded.itertuples()]


def test_the_manual_explains_every_recorded_conclusion_that_does_not_simply_hold():
    recorded = pd.read_csv(ROOT / "config/papers/recorded_conclusions.csv").query(
        "verdict != 'holds'"
    )
    page = (ROOT / "docs/reproduction.md").read_text()
    quoted = re.findall(r"(?m)^\| (\w+\d{4}) \| (.+) \| (.+) \| .+ \|$", page)
    assert quoted == [(x.paper, x.conclusion, WORDS[x.verdict]) for x in recorded.itertuples()]


def test_no_recorded_claim_passes_its_control_and_every_miss_speaks_of_its_cause():
    scorecard = pd.read_csv(ROOT / "docs/scorecard.csv")
    assert scorecard.quantity[scorecard.control_verdict.isin(["close", "reproduced"])].empty
    assert scorecard.note[scorecard.verdict == "differs"].str.startswith("Cause").all()
