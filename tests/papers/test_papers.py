"""Every paper's figures, tables, claims and controls, on networks a third of the quick size."""

import json
import re
import shutil
import subprocess
import zlib

import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread
from workflow_runs import ROOT, run, unhashed, watching

import epimotif as em
from epimotif.plan.studies import Studies
from epimotif.study.spec import BUNDLED, PAPERS

pytestmark = pytest.mark.slow
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("papers")
    run(folder, "--cores", "2", study=None, config=["nodes_factor=0.34"], env=watching(folder))
    return folder / "results/quick"


def test_every_item_is_made_and_is_on_the_page(results):
    page, studies = (results / "index.html").read_text(), Studies({}, ROOT)
    items = [f"{paper}/{name}" for paper in BUNDLED for name in studies.paper("quick", paper).items]
    assert len(items) == 39 + 6
    for item in items:
        assert f'id="{item}"' in page
        if "/fig" in item:
            assert 0.005 < (imread(results / f"{item}.png")[..., :3] < 0.9).mean() < 0.7
        else:
            assert len(pd.read_csv(results / f"{item}.csv")) > 1


def test_every_figure_fits_a_page_and_has_no_text_under_six_points(results):
    figures = sorted(results.glob("*/*.pdf"))
    assert len(figures) == 36
    for figure in figures:
        content = figure.read_bytes()
        points = float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", content)[1])
        assert points / 72 * 25.4 <= 180.01, figure
        streams = re.findall(rb"stream\n(x.*?)\nendstream", content, re.DOTALL)
        drawn = b"".join(zlib.decompressobj().decompress(x) for x in streams)
        assert min(map(float, re.findall(rb"/F\d+ ([\d.]+) Tf", drawn))) >= 6, figure


def test_all_code_that_a_job_loads_is_in_its_digest(results):
    missed = unhashed(results.parents[1])
    assert len(missed) == 11  # every script that the papers have
    assert not any(missed.values()), missed


def test_drawing_does_not_import_numba(results):
    records = map(json.loads, (results.parents[1] / "loaded.jsonl").read_text().splitlines())
    assert {x["numba"] for x in records if x["script"] == "draw"} == {False}


def test_every_worded_claim_has_a_control_that_is_not_its_mirror_image(results):
    scorecard, recorded = (pd.read_csv(x / "scorecard.csv") for x in (results, ROOT / "docs"))
    assert scorecard.quantity.tolist() == recorded.quantity.tolist()
    worded = scorecard[scorecard.published.str.contains("above|below")]
    assert set(worded.paper) == set(PAPERS)
    assert np.isfinite(worded[["ours", "control_value"]]).all(axis=None)
    assert worded.quantity[worded.control_verdict.isin(["close", "reproduced"])].tolist() == []
    mirrored = np.isclose(worded.control_value, -worded.ours, rtol=1e-6) & (worded.ours != 0)
    # In green2010's Table 2, a measure that cannot change has a margin of exactly +1% or -1%.
    is_fixed = (worded.paper == "green2010") & (worded["item"] == "table2") & (worded.ours == 0.01)
    assert worded.quantity[mirrored & ~is_fixed].tolist() == []


def test_what_needs_no_simulation_has_its_recorded_verdict(results):
    scorecard, recorded = (pd.read_csv(x / "scorecard.csv") for x in (results, ROOT / "docs"))
    exact = ~scorecard.note.fillna("").str.startswith("Not the published setting")
    assert exact.sum() > 50
    assert scorecard.verdict[exact].tolist() == recorded.verdict[exact].tolist()


def overflows(folder, document):
    (folder / "main.tex").write_text(document)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "main.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    return [line for line in done.stdout.splitlines() if line.startswith("Overfull")]


@needs_latex
def test_every_table_fits_an_articles_page(results, tmp_path):
    tables = sorted(results.glob("*/*.tex"))
    assert len(tables) == 9
    for table in tables:
        document = rf"\documentclass{{article}}\begin{{document}}\input{{{table}}}\end{{document}}"
        assert overflows(tmp_path, document) == [], table


@needs_latex
@pytest.mark.parametrize("shapes", [["line", "triangle"], ["diamond"], ["K5"]])
def test_the_generated_equations_fit_their_pages(tmp_path, shapes):
    design = {"subgraphs": [{"shape": shape, "count": {"poisson": 1}} for shape in shapes]}
    assert overflows(tmp_path, em.subgraph_equations(design)) == []
