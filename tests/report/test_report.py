"""Conclusions from scorecard rows, and what the page and the tables show."""

import shutil

import pandas as pd
import pytest
from workflow_runs import ROOT

from epimotif.compare.conclusions import conclusions
from epimotif.io.text import Typeset, to_latex, to_markdown
from epimotif.papers.table import beside
from epimotif.plan.planner import Plan
from epimotif.plan.studies import Studies
from epimotif.report.markdown import to_html
from epimotif.report.papers import models_that_fit


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ("result fig1 reproduced, result fig2 close", "holds"),
        ("result fig1 reproduced, check fig1 differs", "holds"),
        ("result fig1 reproduced, result fig1 differs, result fig1 inconclusive", "in_part"),
        ("result fig1 differs", "fails"),
        ("result fig1 reproduced, result fig1 inconclusive", "undecided"),
        ("result fig1 differs, result fig1 inconclusive", "undecided"),
        ("check fig1 reproduced", "undecided"),
        ("result fig1 differs, correction fig1 reproduced", "holds_corrected"),
        ("result fig1 differs, result fig2 differs, correction fig1 reproduced", "in_part"),
        ("result fig1 differs, correction fig1 differs", "fails"),
        ("result fig1 differs, correction fig1 inconclusive", "undecided"),
        ("result fig1 reproduced, correction fig1 differs", "holds_as_printed"),
        ("result fig1 close, correction fig1 differs, correction fig1 close", "holds_as_printed"),
        ("result fig1 reproduced, correction fig1 inconclusive", "undecided"),
        ("result fig1 inconclusive, correction fig1 differs", "undecided"),
        ("result fig1 reproduced, correction fig1 reproduced", "holds"),
    ],
)
def test_a_conclusion_follows_from_its_rows(rows, verdict):
    named = pd.DataFrame(map(str.split, rows.split(", ")), columns=["kind", "item", "verdict"])
    aside = pd.DataFrame([{"kind": "result", "item": "fig1", "verdict": "differs"}])
    scorecard = pd.concat([named.assign(conclusion="It is so."), aside])
    found = conclusions(scorecard.assign(paper="a", quantity="q"))
    assert found[["paper", "conclusion", "verdict"]].values.tolist() == [
        ["a", "It is so.", verdict]
    ]


def test_the_page_is_out_of_date_once_the_record_changes(tmp_path):
    for folder in ("config", "docs", "workflow"):
        shutil.copytree(ROOT / folder, tmp_path / folder)

    def digest():
        plan = Plan(Studies({}, tmp_path))
        return plan.jobs.makers[plan.page].digest

    before, record = digest(), tmp_path / "config/papers/recorded_conclusions.csv"
    assert digest() == before
    record.write_text(record.read_text() + "a,b,fails,c\n")
    assert digest() != before


def test_no_model_is_named_where_none_fits():
    errors = pd.DataFrame(
        [
            ("cliques", "base", "locale", 0.002),
            ("cliques", "base", "ebcm", 0.1),
            ("spatial", "base", "ebcm", 0.2),
            ("spatial", "base", "locale", None),
            ("spatial", "sis", "ebcm", 0.001),
        ],
        columns=["network", "epidemic", "model", "max_error"],
    )
    assert models_that_fit(errors).values.tolist() == [
        ["cliques", "locale (0.002)"],
        ["spatial", "none (the smallest error is 0.200)"],
    ]


def test_only_our_own_formulas_are_typeset():
    frame = pd.DataFrame({Typeset(r"Rate $\tau_i$ & more"): ["$x$ <script>", "[a](b) *c*"]})
    assert r"Rate $\tau_i$ \& more" in to_latex(frame)
    page = to_html(to_markdown(frame))
    assert page.count("<math") == 1
    assert "<msub>" in page
    assert "<td>$x$ &lt;script&gt;</td>" in page
    assert "<td>[a](b) *c*</td>" in page


def test_our_value_has_the_decimals_of_the_published_one():
    cells = [beside(0.6, "0.60"), beside(-1e-5, "0.000"), beside(-0.0123, "0.0", 1)]
    assert cells == ["0.60 (0.60)", "0.000 (0.000)", "−0.01 (0.0)"]
