"""A fit in a study: its tables, its page, and what new counts make again."""

import re

import pandas as pd
import pytest
from in_process import build, plan_of, unfinished
from workflow_runs import ROOT, answer, planned, run, table, unhashed, watching

import epimotif as em

COUNTS = [1, 0, 1, 2, 1, 3, 2, 5, 4, 6, 5, 8, 6, 7]
FIT = {"cases": COUNTS, "infectious_period": {"fixed": 5}, "r0": [0.5, 5], "runs": 3000}
STUDY = {
    "name": "x",
    "networks": {
        "random": {"kind": "poisson", "nodes": 150, "mean_degree": 8, "replicates": 3},
        "clustered": {"kind": "big_v", "from": "random", "clustering": 0.3, "label": "<b> $5 $6"},
    },
    "fit": FIT,
}
OWN = [f"network={ROOT}/config/examples/durations.csv", "cases=counts.csv"]


def with_fit(**changes):
    return STUDY | {"fit": FIT | changes}


def write_counts(folder, counts=COUNTS):
    dates = pd.date_range("2024-03-01", periods=len(counts))
    pd.DataFrame({"date": dates, "cases": counts}).to_csv(folder / "counts.csv", index=False)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fit")
    build(folder, study=STUDY, render=True)
    return folder


def test_the_estimates_are_those_of_python_and_stand_side_by_side(folder):
    results = em.open_results(folder / "results/studies/x")
    rows = results.table("fit").query("quantity == 'r0'").set_index("network")
    own = em.fit_cases(results.network("random"), **FIT, rng=1).summary().loc["r0"]
    assert rows.loc["random", own.index].tolist() == pytest.approx(own.tolist(), abs=0.25)
    assert rows.at["clustered", "median"] > rows.at["random", "median"]
    assert len(results.stored("fit_runs", "runs", "clustered")) == 3000
    page = (folder / "results/studies/x/index.html").read_text()
    assert "<td>&lt;b&gt; $5 $6</td>" in page
    assert re.findall(r'img src="(\w+)', page)[:2] == ["forecast", "estimates"]


def test_the_page_opens_with_the_estimate_and_the_forecast_of_its_tables(folder):
    text = answer(folder, "x")
    r0 = table(folder, "x", "fit").iloc[0]
    last = table(folder, "x", "fit_course").query("network == 'random'").iloc[-1]
    assert text.startswith("Fitted to the 51 cases reported in 14 days with the network “random”")
    assert f"R₀ is {r0['median']:.1f} (95% range: {r0['low']:.1f} to {r0['high']:.1f})" in text
    assert f"next 28 days is {last['total'] - 51} more reports" in text
    assert "The method is approximate" in text


def test_batches_change_nothing(folder, tmp_path):
    plan = build(tmp_path, "results/studies/x/fit.csv", study=STUDY, config=["batch_size=1"])
    assert sum(job.rule == "fit_runs" for job in plan.jobs.all) == 6
    for name in ("fit", "fit_draws", "fit_course"):
        pd.testing.assert_frame_equal(table(tmp_path, "x", name), table(folder, "x", name))


def test_new_counts_need_no_new_simulation(folder):
    later = unfinished(folder, study=with_fit(cases=[*COUNTS, 9], forecast=7))
    assert later == {"fit": 1, "study_plots": 1, "study_page": 1}
    assert unfinished(folder, study=with_fit(reporting=0.5))["fit_runs"] == 2


def test_a_misfit_gets_no_number_in_its_headline(tmp_path):
    build(tmp_path, study=with_fit(cases=[1, 0, 0, 80, 0, 0, 0, 1], networks=["random"]))
    text = answer(tmp_path, "x")
    assert text.startswith("The model does not fit the 82 cases reported in 8 days, so")
    assert "R₀ is" not in text


def test_a_network_and_its_cases_are_all_that_a_user_gives(tmp_path):
    write_counts(tmp_path, [1, 0, 1, 0, 2, 1, 3, 2])
    sizes = "runs: 40, replicates: 2, single_runs: 40, sweep_r0: [], scenarios: {}, models: []"
    plan = build(
        tmp_path, study=None, config=[*OWN, f"parameters={{{sizes}, fit: {{runs: 2000}}}}"]
    )
    text = answer(tmp_path, "durations")
    for words in ("No disease was named", "every case to be reported", "They are for R₀ = 2,"):
        assert words in text
    rows = table(tmp_path, "durations", "fit").set_index(["network", "quantity"])["median"]
    assert list(rows.index.unique("network")) == ["weighted", "observed", "unclustered"]
    weights = em.read_network(OWN[0].split("=")[1], weighted=True).weights
    assert rows["weighted", "contact_rate"] * weights.mean() == pytest.approx(
        rows["weighted", "tau"]
    )
    assert plan.folders["studies/durations"].study.fit.settings.epidemic.index_cases == 1


def test_the_parameters_of_a_network_reach_its_fit(tmp_path):
    write_counts(tmp_path)
    given = "parameters={disease: covid, r0: [1, 3], reporting: [0.3, 0.9], initial_infected: 2}"
    (plan,) = plan_of(tmp_path, study=None, config=[*OWN, given]).folders.values()
    settings = plan.study.fit.settings
    assert settings.ranges == {"r0": (1, 3), "reporting": (0.3, 0.9)}
    assert (settings.epidemic.latent_period.mean, settings.epidemic.index_cases) == (3, 2)
    assert plan.study.file.cautions == []


@pytest.mark.parametrize(
    ("study", "config", "message"),
    [
        (with_fit(cases=[100, 60]), [], "fit.cases: there are 160 cases"),
        (with_fit(cases=None), [], "fit.cases: needs the path"),
        (with_fit(cases="none.csv"), [], "fit.cases: no file"),
        (with_fit(cases={"path": "counts.csv", "mising": "zero"}), [], "mising"),
        (with_fit(cases="counts.csv"), [], r"option missing.*cases: \{path: FILE"),
        (with_fit(networks=["other"]), [], "fit.networks"),
        (with_fit(forecast=5000), [], "fit.forecast"),
        (with_fit(r0=2), [], "fit.r0: should be a pair"),
        (STUDY, ["cases=none.csv"], "no file none.csv"),
        (with_fit(runs=10**7), ["nodes_factor=30000"], "would take about"),
        (STUDY | {"fit": None}, ["cases={path: counts.csv, missing: zero}"], "fit: is required"),
        (None, ["cases=counts.csv"], "needs a network"),
        (None, [OWN[0], "parameters={reporting: 0.5}"], "needs cases"),
        (None, [OWN[0], "cases=[1, 2]", "parameters={r0: [5, 200]}"], "cannot be reached"),
        (None, [OWN[0], "cases=[900, 800]"], "more than the"),
    ],
)
def test_bad_input_is_refused_before_any_job(tmp_path, study, config, message):
    write_counts(tmp_path, [1, None, 2])
    with pytest.raises(em.InputError, match=message):
        plan_of(tmp_path, study=study, config=config)


@pytest.mark.slow
def test_snakemake_fits_and_then_takes_tomorrows_counts(tmp_path):
    study = with_fit(cases="counts.csv", networks=["random"])
    write_counts(tmp_path)
    run(tmp_path, "--cores", "2", study=study, env=watching(tmp_path))
    assert not any(unhashed(tmp_path).values())
    assert "51 cases reported in 14 days" in answer(tmp_path, "x")
    write_counts(tmp_path, [*COUNTS, 9])
    assert planned(tmp_path, study=study) == {"fit": 1, "study_plots": 1, "study_page": 1}
