"""The config's `figures`, and what a run says of its targets."""

import io
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from in_process import plan_of
from PIL import Image
from workflow_runs import ROOT

from epimotif.base.errors import InputError
from epimotif.jobs.stage import Inputs
from epimotif.plan.studies import Studies
from epimotif.plan.targets import jobs_of, where_results_are
from epimotif.plots.fonts import installed_font
from epimotif.plots.printed import for_print, legend_under
from epimotif.plots.save import as_files
from epimotif.plots.style import panels
from epimotif.stages import draw
from epimotif.study.figures import FigureSettings

CHOSEN = "figures={width: 190, font: dejavu serif, font_size: null, footer: false, formats: svg}"
DIAGRAM = "results/quick/ritchie2016/fig1"


@pytest.fixture(scope="module")
def plain():
    return plan_of(ROOT, study=None)


@pytest.fixture(scope="module")
def chosen():
    return plan_of(ROOT, study=None, config=[CHOSEN])


def test_only_pictures_and_the_page_are_made_again(plain, chosen):
    pairs = zip(plain.jobs.all, chosen.jobs.all, strict=True)
    assert {x.rule for x, y in pairs if x.digest != y.digest} == {"figure", "diagram", "page"}
    assert chosen.settings.chosen == plain.settings.chosen


@pytest.mark.filterwarnings("error")
def test_a_diagram_has_the_width_font_and_formats_and_the_same_bytes_each_time(chosen):
    task = chosen.jobs.makers[f"{DIAGRAM}.svg"].task
    files = draw.run(task, Inputs()).contents
    assert list(files) == ["fig1.png", "fig1.svg"]
    svg = ElementTree.fromstring(files["fig1.svg"])
    assert float(svg.get("width").removesuffix("pt")) == pytest.approx(190 / 25.4 * 72, abs=0.5)
    texts = svg.findall(".//{*}text")
    assert texts
    assert b"DejaVu Serif" in files["fig1.svg"]
    assert draw.run(task, Inputs()).contents == files


def drawn(**settings):
    settings = FigureSettings(formats=["png"], **settings)
    with for_print(settings):
        figure, (axes,) = panels(1, 1, 7, 3)
        for index in range(6):
            axes.plot([0, index], label=f"a long label, {index}")
        axes.set(xlabel="time", title="a title of some length, as they often are")
        legend_under(figure, 6)
        return figure, as_files(figure, "fig1", "60 networks", settings)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("settings", [{}, {"width": 85}, {"width": 85, "footer": False}])
def test_the_legend_fits_between_the_panel_and_the_footer(settings):
    figure, files = drawn(**settings)
    legend, label = figure.legends[0].get_window_extent(), figure.axes[0].xaxis.label
    assert label.get_fontsize() == 7
    assert 0 <= legend.x0 < legend.x1 <= Image.open(io.BytesIO(files["fig1.png"])).width
    assert legend.y1 <= label.get_window_extent().y0
    assert len(figure.texts) == settings.get("footer", True)
    assert all(text.get_window_extent().y1 <= legend.y0 for text in figure.texts)


def test_too_narrow_a_width_is_warned_of():
    with pytest.warns(UserWarning, match="fig1 is too narrow for its layout at 30 mm: "):
        figure, _ = drawn(width=30, font_size=12)
    assert figure.axes[0].xaxis.label.get_fontsize() == pytest.approx(12)


@pytest.mark.parametrize(
    ("figures", "message"),
    [
        ({"width": 3.3}, "figures.width: should be from 30 to 600 millimetres"),
        ({"width": "wide"}, "figures.width: should be a valid number"),
        ({"formats": ["jpg"]}, "figures.formats: unknown format 'jpg'; allowed: png, pdf, svg"),
        ({"footer": "perhaps"}, "figures.footer: should be a valid boolean"),
        ({"format": "svg"}, "did you mean 'formats'"),
    ],
)
def test_a_bad_value_is_refused(figures, message):
    with pytest.raises(InputError, match=message):
        Studies({"figures": figures}, ROOT)


def test_a_missing_font_is_refused():
    with pytest.raises(InputError, match=r"'DejaVu Serf' is not installed \(the nearest are Deja"):
        installed_font("DejaVu Serf")


def test_planning_does_not_import_matplotlib():
    code = "import sys, epimotif.plan.run, epimotif.stages.draw, epimotif.stages.page; "
    subprocess.run(
        [sys.executable, "-c", code + "sys.exit('matplotlib' in sys.modules)"], check=True
    )


def test_a_target_in_another_format_says_how_to_get_it(plain, chosen):
    with pytest.raises(InputError, match=r"add --config 'figures=\{formats: \[png, pdf, svg\]\}'"):
        jobs_of(plain, [f"{DIAGRAM}.svg"])
    assert [job.rule for job in jobs_of(chosen, [f"{DIAGRAM}.svg"])] == ["diagram"]


def test_each_target_says_where_its_results_are(plain, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert where_results_are(plain, []) == f"Open {tmp_path}/results/quick/index.html"
    assert where_results_are(plain, ["house2010", f"{DIAGRAM}.pdf"]).splitlines() == [
        f"The results are in {tmp_path}/results/quick/house2010",
        f"The result is {tmp_path}/{DIAGRAM}.pdf (beside it: fig1.png)",
    ]
