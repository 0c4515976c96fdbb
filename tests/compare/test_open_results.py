"""Opening a folder of results, against plain h5py and against what the study gave."""

import json
import os
import shutil

import h5py
import numpy as np
import pytest
from in_process import build
from workflow_runs import ROOT

import epimotif as em

RESULTS = "results/studies/s"
TABLES = [f"{RESULTS}/outcomes.csv", f"{RESULTS}/nodes.csv"]
FLU = {"process": "seir", "r0": 1.5, "latent_period": {"gamma": {"mean": 1, "shape": 2}}}
FLU |= {"runs": 3, "t_max": 9, "points": 10, "events": True, "calibrate_on": "NA"}
FLU["scenarios"] = {"-1": {"immune": {"fraction": 0.5}}}
STUDY = {
    "name": "s",
    "networks": {
        "NA": {"kind": "poisson", "nodes": 60, "mean_degree": 5, "replicates": 3, "label": "=a"},
        "@007": {"kind": "file", "path": "n.csv"},
    },
    "epidemics": {"1e3": FLU},
    "models": [],
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("opened")
    (folder / "n.csv").write_text("from,to\n007,+a\n+a,b\nb,007\n")
    build(folder, *TABLES, study=STUDY, config=["batch_size=2"])
    return folder


@pytest.fixture
def folder(built, tmp_path):
    return shutil.copytree(built, tmp_path / "copy")


@pytest.fixture
def results(built, tmp_path):
    return em.open_results(shutil.copytree(built / RESULTS, tmp_path / "moved and renamed"))


def test_names_and_labels_come_back_as_they_were_given(results):
    assert (results.networks, results.epidemics) == (["NA", "@007"], ["1e3"])
    assert results.label("NA") == "=a"
    assert set(results.table("outcomes").network) == {"NA", "@007"}
    assert set(results.table("nodes.csv").node) == {"007", "+a", "b"}
    assert results.table("scenarios").scenario.tolist() == ["-1", "-1"]


def test_every_batch_is_read(results, built):
    assert len(list((built / RESULTS).glob("ensembles/NA+*/*/*.h5"))) == 2
    (last,) = (built / RESULTS).glob("networks/NA+*/2-2.h5")
    with h5py.File(last) as file:
        assert np.array_equal(results.network("NA", replicate=2).edges, file["2/edges"])
    runs, outcomes = results.runs("NA", "1e3"), results.table("outcomes").set_index("network")
    assert runs.replicate.tolist() == [0, 0, 0, 1, 1, 1, 2, 2, 2]
    assert runs.final_size.mean() == pytest.approx(outcomes.final_size["NA"])
    assert runs.peak.mean() == pytest.approx(outcomes.run_peak["NA"])


def test_single_runs_add_up_to_the_tables(results):
    curves = results.table("curves").query("network == 'NA'")
    means = results.run_curves("NA", "1e3").groupby("t")[list("SEIR")].mean()
    assert np.allclose(means, curves[list("SEIR")])
    cases = results.events("NA", "1e3").groupby(["replicate", "run"]).size()
    assert np.allclose(cases / 60, results.runs("NA", "1e3").final_size)
    scenario = results.table("scenarios").iloc[0]
    runs = results.scenario_runs("NA", "1e3")
    assert [runs.outcome.mean(), runs.peak.mean()] == pytest.approx(
        [scenario["size"], scenario.peak]
    )


def test_it_knows_the_settled_epidemic(results):
    disease = results.disease("1e3")
    assert disease.tau == pytest.approx([em.tau_for_r0(results.network("NA"), 1.5)])
    assert (disease.r0, disease.latent_period.mean, results.r0_network("1e3")) == ((1.5,), 1, "NA")
    assert results.scenarios("1e3")["-1"].immune.fraction == 0.5
    assert results.estimate("NA", "1e3", "final_size").error > 0


@pytest.mark.parametrize("keeps_dates", [True, False])
def test_superseded_batches_and_networks_are_left_out(folder, keeps_dates):
    study = STUDY | {"networks": {"NA": STUDY["networks"]["NA"] | {"nodes": 80}}}
    old = set((folder / RESULTS).rglob("*-*.h5"))
    build(folder, *TABLES, study=study)
    if not keeps_dates:
        for path in old:
            os.utime(path, (0, 4e9))
    results = em.open_results(folder / RESULTS)
    assert results.networks == ["NA"]
    assert results.runs("NA", "1e3").nodes.tolist() == [80] * 9
    assert [results.network("NA", i).n_nodes for i in range(3)] == [80] * 3
    assert results.structure("NA").nodes.tolist() == [80] * 3


def test_what_one_target_made_opens_without_any_table(tmp_path):
    build(tmp_path, "results/studies/tiny/ensembles/blocks/base/0-11.h5")
    results = em.open_results(tmp_path / "results/studies/tiny")
    assert (results.networks, len(results.runs("blocks", "base"))) == (["blocks"], 12)
    with pytest.raises(em.InputError, match="unknown table 'outcomes'"):
        results.table("outcomes")


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_the_results_of_earlier_releases_open(tmp_path, version):
    data = ROOT / f"tests/data/format{version}"
    with h5py.File(data / "ensemble.h5") as file:
        spec, sizes = json.loads(file.attrs["spec"]), file["runs/final_size"][()]
    network, epidemic, replicates = spec["network"], spec["name"], 2 if version == 1 else 1
    places = {
        "networks": f"networks/{network}/0-{replicates - 1}",
        "ensemble": f"ensembles/{network}/{epidemic}/0-{len(sizes) - 1}",
        "comparison": f"comparisons/{network}/{epidemic}",
    }
    for name, place in places.items():
        (tmp_path / place).parent.mkdir(parents=True)
        shutil.copy(data / f"{name}.h5", tmp_path / f"{place}.h5")
    results = em.open_results(tmp_path)
    runs = results.runs(network, epidemic)
    assert runs.final_size.tolist() == sizes.tolist()
    assert results.network(network, replicates - 1).n_nodes == runs.nodes[0]
    assert results.estimate(network, epidemic, "final_size").value == pytest.approx(sizes.mean())


def test_a_slip_is_named(results, built):
    with pytest.raises(em.StoreError, match="those in it are studies/s"):
        em.open_results(built / "results")
    with pytest.raises(em.StoreError, match="is not a folder"):
        em.open_results(built / "nowhere")
    with pytest.raises(em.InputError, match="has no replicate 3; its last is 2"):
        results.network("NA", 3)
    with pytest.raises(em.InputError, match="unknown epidemic 'flu'; allowed: 1e3"):
        results.runs("NA", "flu")
