"""The papers' page, and the manual's gallery, from the recorded scorecard."""

import io
import re
from dataclasses import replace
from types import SimpleNamespace

import pandas as pd
import pytest
from PIL import Image
from workflow_runs import ROOT

from epimotif.report.gallery import gallery
from epimotif.report.papers import About, ItemShown, PaperShown, papers_page

ITEMS = {"fig4": ItemShown("<b>A</b> *curve*", "figure", False)}
PAPER = PaperShown("A title", (), ITEMS, ())


@pytest.fixture
def page(tmp_path):
    (tmp_path / "crosscheck").mkdir()
    (tmp_path / "crosscheck/errors.csv").write_text("network,epidemic,model,max_error\n")
    scorecard = pd.read_csv(ROOT / "docs/scorecard.csv", keep_default_na=False)
    scorecard = scorecard.query("paper == 'ritchie2016'").assign(verdict="inconclusive")
    recorded = (ROOT / "config/papers/recorded_conclusions.csv").read_text()

    def render(paper):
        about = About("quick", "results", {}, "{}", {"ritchie2016": paper}, recorded, "")
        return papers_page(about, scorecard, tmp_path)

    return render


def test_the_page_says_once_what_this_run_cannot_decide_and_folds_the_rest(page):
    text = page(PAPER)
    assert text.count("too few replicates to decide 3 of 3 conclusions") == 1
    assert "this run: undecided" not in text
    assert not re.search("<details[^>]* open", text)
    assert "<b>A</b>" not in text
    links = set(re.findall('href="#([^"]+)"', text)) - {"crosscheck"}
    assert "ritchie2016/fig4" in links
    assert links <= set(re.findall('id="([^"]+)"', text))


def test_changed_parameters_get_no_recorded_verdict(page):
    text = page(replace(PAPER, changed=("tau = 2",)))
    assert text.count(">withheld<") == 3
    assert "<b>recorded</b>" not in text


def test_the_gallery_has_small_copies_and_plain_captions(tmp_path):
    (tmp_path / "a").mkdir()
    Image.new("RGBA", (1400, 700), "white").save(tmp_path / "a/fig4.png")
    files = gallery({"a": SimpleNamespace(file=PAPER, items=ITEMS)}, tmp_path)
    copy = Image.open(io.BytesIO(files["gallery/a_fig4.png"]))
    assert (copy.size, copy.mode) == ((1000, 500), "P")
    assert copy.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
    assert r"**Figure 4.** \<b\>A\</b\> \*curve\*" in files["gallery.md"]
