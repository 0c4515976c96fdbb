"""A user's own figures and tables."""

import runpy
import shutil

import pytest
import yaml
from in_process import build, plan_of, unfinished
from matplotlib.image import imread
from workflow_runs import ROOT, TINY, run

import epimotif as em

RESULTS = "results/studies/tiny"
CODE = """import matplotlib.pyplot as plt
import seaborn as sns

def axes(results):
    return sns.histplot(results.runs("blocks", "base"), x="peak")

def by_replicate(results):
    runs = results.runs("blocks", "base").assign(name="<b>$x$ & _")
    return runs.groupby(["name", "replicate"]).agg({"final_size": ["mean", "max"]})

def nothing(results):
    plt.plot([1])

def broken(results):
    return results.runs("block", "base")
"""


def with_items(**items):
    return TINY | {"models": [], "items": items}


@pytest.fixture(scope="module")
def computed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("items")
    (folder / "mine.py").write_text(CODE)
    build(folder, study=with_items())
    return folder


@pytest.fixture
def folder(computed, tmp_path):
    return shutil.copytree(computed, tmp_path / "copy")


@pytest.mark.slow
def test_the_example_is_a_paper_of_two_files(tmp_path):
    shutil.copy(ROOT / "config/examples/small_paper.py", tmp_path)
    study = yaml.safe_load((ROOT / "config/examples/small_paper.yaml").read_text())
    config = ["parameters={nodes: 300, replicates: 2}"]
    before_items = [f"results/studies/small_paper/{x}" for x in ("curves.csv", "curves.png")]
    build(tmp_path, *before_items, study=study, config=config)
    run(tmp_path, study=study, config=config)
    results = tmp_path / "results/studies/small_paper"
    page = (results / "index.html").read_text()
    assert 'src="fig1.png"' in page
    assert study["items"]["table1"]["caption"] in page
    assert (imread(results / "fig1.png")[..., :3] < 0.9).mean() > 0.005
    opened = em.open_results(results)
    again = runpy.run_path(str(tmp_path / "small_paper.py"))["sizes"](opened)
    assert opened.table("table1").equals(again)


def test_items_add_to_a_study_and_take_nothing_from_it(folder):
    study = with_items(
        peaks={"function": "mine.py:axes", "kind": "figure", "caption": "<i>Peaks</i>"},
        table1={"function": "mine.py:by_replicate", "networks": ["blocks"]},
    )
    assert unfinished(folder, study=study) == {"study_figure": 1, "study_table": 1, "study_page": 1}
    build(folder, study=study)
    page = (folder / RESULTS / "index.html").read_text()
    assert "&lt;i&gt;Peaks" in page
    assert "<td>&lt;b&gt;$x$ &amp; _</td>" in page
    assert r"\$x\$ \& \_" in (folder / RESULTS / "table1.tex").read_text()
    table = em.open_results(folder / RESULTS).table("table1")
    assert list(table) == ["name", "replicate", "final_size mean", "final_size max"]
    (folder / "mine.py").write_text(CODE + "EDITED = 1\n")
    assert unfinished(folder, study=study) == {"study_figure": 1, "study_table": 1, "study_page": 1}


def test_the_figures_settings_redraw_an_item_and_nothing_else(folder):
    study = with_items(fig1={"function": "mine.py:axes"})
    build(folder, study=study)
    config = ["figures={width: 127, formats: [svg]}"]
    assert unfinished(folder, study=study, config=config) == {"study_figure": 1, "study_page": 1}
    build(folder, study=study, config=config)
    assert imread(folder / RESULTS / "fig1.png").shape[1] == pytest.approx(5 * 150, abs=1)
    page = (folder / RESULTS / "index.html").read_text()
    assert 'href="fig1.svg"' in page
    assert 'href="fig1.pdf"' not in page  # which is left from before


def test_an_item_without_a_function_is_warned_of(folder):
    study = with_items(fig1={"caption": "To do"})
    assert unfinished(folder, study=study) == {"study_page": 1}
    build(folder, study=study)
    assert "Nothing is drawn for “fig1”" in (folder / RESULTS / "index.html").read_text()


@pytest.mark.parametrize(
    ("name", "function", "message"),
    [
        ("fig1", "nothing", "items.fig1: mine.py:nothing should return a matplotlib Figure, not N"),
        ("peaks", "axes", "should return a pandas DataFrame, not Axes; or give the item kind: fig"),
        ("fig1", "broken", r"mine.py, line 15, in broken: unknown network 'block' \(did you mean"),
    ],
)
def test_a_fault_in_the_function_is_named(folder, name, function, message):
    with pytest.raises(em.InputError, match=message):
        build(folder, study=with_items(**{name: {"function": f"mine.py:{function}"}}))


@pytest.mark.parametrize(
    ("name", "item", "message"),
    [
        ("Outcomes", {}, "items.Outcomes: another of the study's files has that name"),
        ("prevalence", {"kind": "figure"}, "another of the study's files has that name"),
        ("../fig", {}, "cannot name a file"),
        ("fig1", {"epidemics": ["bass"]}, "items.fig1.epidemics: unknown epidemic 'bass'"),
        ("fig1", {"function": "mine.py:axis"}, "items.fig1.function: .*unknown function 'axis'"),
    ],
)
def test_a_bad_item_is_refused_before_any_job(folder, name, item, message):
    with pytest.raises(em.InputError, match=message):
        plan_of(folder, with_items(**{name: {"function": "mine.py:axes"} | item}))
