"""Cases that differ, and what surveillance sees, in a study's tables and on its page."""

import pandas as pd
import pytest
from in_process import build
from workflow_runs import answer, printed_call, table

import epimotif as em

SILENT = {"silent": {"probability": 0.4, "infectiousness": 0.5, "detectable": False}}
BASE = {
    "process": "seir",
    "latent_period": {"fixed": 1},
    "r0": 2,
    "infectiousness": {"gamma": {"mean": 1, "shape": 0.5}},
    "case_types": SILENT,
    "importation": {"rate": 0.01, "end": 2},
    "initial_infected": 0,
    "runs": 30,
    "t_max": 30,
    "points": 31,
    "scenarios": {"alike": {"case_types": None}, "more": {"importation": {"rate": 0.1, "end": 2}}},
}
STUDY = {
    "name": "x",
    "networks": {"net": {"kind": "poisson", "nodes": 600, "mean_degree": 8}},
    "epidemics": {"base": BASE},
    "models": ["renewal", "ebcm"],
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    build(folder, study=STUDY)
    return folder


def test_the_tables_have_what_the_same_runs_give_in_python(folder, monkeypatch):
    monkeypatch.chdir(folder)
    names = {}
    exec(printed_call(folder, "x").replace("runs=", "events=True, runs="), names)
    runs, (summary,) = names["runs"], table(folder, "x", "surveillance").itertuples()
    assert summary.reproduction == pytest.approx(runs.offspring().mean)
    assert summary.dispersion == pytest.approx(runs.offspring().dispersion)
    intervals = runs.generation_intervals()["generation_interval"]
    assert summary.generation_interval == pytest.approx(intervals.mean())
    for name, column, own in [
        ("types", "share_of_infections_se", runs.by_type()),
        ("realised", "reproduction", runs.realised_reproduction(0.75)),
        ("offspring", "share", runs.offspring().distribution.to_frame()),
    ]:
        assert table(folder, "x", name)[column].tolist() == pytest.approx(own[column].tolist())
    curves = table(folder, "x", "curves").query("t > 0").set_index("source")["onsets"]
    assert curves["simulation"].tolist() == pytest.approx(runs.incidence()["onsets"].tolist())
    assert curves["renewal"].sum() == pytest.approx(curves["simulation"].sum(), abs=0.05)


def test_the_page_gives_the_settings_and_the_realised_number_beside_r0(folder):
    said = answer(folder, "x")
    assert "from importation alone" in said
    assert "40% of cases are “silent” (0.5 times as infectious, never detected)" in said
    assert "against an R₀ of 2." in said
    assert "“silent” cases are 4" in said


def test_they_can_be_scenarios_on_paired_runs(folder):
    scenarios = table(folder, "x", "scenarios")
    assert scenarios["paired"].all()
    assert (scenarios["averted"] < 0).all()


def test_the_tables_do_not_depend_on_the_batches(folder, tmp_path):
    build(tmp_path, "results/studies/x/types.csv", study=STUDY, config=["batch_size=7"])
    for name in ("types", "realised", "offspring", "surveillance"):
        pd.testing.assert_frame_equal(table(folder, "x", name), table(tmp_path, "x", name))


def test_an_importation_with_no_end_is_refused_before_any_job(tmp_path):
    endless = {"tau": 1, "importation": {"rate": 0.1}}
    with pytest.raises(em.InputError, match=r"epidemics\.base\.importation\.end"):
        build(tmp_path, study=STUDY | {"epidemics": {"base": endless}})
