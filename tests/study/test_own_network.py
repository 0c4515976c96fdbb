"""From a file to a page, on networks whose answers are known."""

import re

import h5py
import numpy as np
import pandas as pd
import pytest
from in_process import build, unfinished
from workflow_runs import ROOT, answer, model_advice, table

import epimotif as em
from epimotif.compare.findings import Interval
from epimotif.plan.studies import Studies
from epimotif.report.numbers import points, share
from epimotif.study.roles import find_roles

BRIEF = "sweep_r0: [1, 2], sweep_runs: 20, runs: 1000, single_runs: 1000, models: [ebcm]"


@pytest.mark.slow
def test_a_configuration_network_shows_no_change_on_any_rung(tmp_path):
    network = em.configuration(1500, {"negative_binomial": {"mean": 6, "r": 4}}, rng=1)
    em.write_network(network, tmp_path / "plain.csv")
    build(tmp_path, study=None, config=["network=plain.csv", f"parameters={{{BRIEF}}}"])
    text, outcomes = answer(tmp_path, "plain"), table(tmp_path, "plain", "outcomes")
    assert (
        "no detectable change in size or peak: four-node structure; all further structure" in text
    )
    assert "Nothing that was compared makes a detectable difference" in text
    assert re.search(r"Mixing by degree \(.*\) and clustering \(.*\) could not be tested", text)
    assert "plain.csv is read as plain edges" in text
    assert "SIR with R₀ = 2" in text
    assert re.search("Here ebcm is .* does not fit from 3 index", model_advice(tmp_path, "plain"))
    base = outcomes.query("epidemic == 'base'")
    assert set(base.network) == {"unclustered", "mixing", "reclustered", "lookalike", "observed"}
    assert base.tau.unique().tolist() == pytest.approx([em.tau_for_r0(network, 2)])
    observed = table(tmp_path, "plain", "curves").query("network == 'observed'").I.to_numpy()
    assert (
        observed[-1] < observed.max() / 30 < observed[100]
    )  # the time axis just holds the epidemic


@pytest.mark.slow
def test_a_census_that_is_not_reached_is_a_caution_and_no_finding(tmp_path):
    alike = {"from": "space", "replicates": 4}
    networks = {
        "space": {"kind": "spatial", "nodes": 1500, "mean_degree": 6, "clustering": 0.55},
        "random": alike | {"kind": "unclustered"},
        "like": alike | {"kind": "lookalike", "effort": 0.1, "keep_closest": True},
    }
    epidemics = {"base": {"tau": 0.6, "initial_infected": 15, "runs": 50, "curves": False}}
    build(tmp_path, study={"name": "s", "networks": networks, "epidemics": epidemics, "models": []})
    text = answer(tmp_path, "s")
    assert "The rung “like” could not be reached, so" in text
    assert "In all, structure of up to four nodes changes" in text
    assert "Structure of up to four nodes" not in text


@pytest.mark.slow
def test_the_page_warns_where_hubs_carry_r0_and_little_spreads(tmp_path):
    leaves = np.arange(4, 3000)
    ring = np.column_stack([leaves, np.roll(leaves, 1)])
    spokes = np.column_stack([leaves % 4, leaves])[:800]
    em.write_network(em.Network.from_edges(np.vstack([ring, spokes])), tmp_path / "hubs.csv")
    brief = "{runs: 100, single_runs: 100, sweep_runs: 20, replicates: 2, models: []}"
    build(tmp_path, study=None, config=["network=hubs.csv", f"parameters={brief}"])
    assert "R₀ rests on a few hubs" in answer(tmp_path, "hubs")
    sweep = table(tmp_path, "hubs", "outcomes").query("epidemic == 'sweep'")
    assert sweep.final_size.max() > 0.2


@pytest.mark.slow
def test_a_spatial_network_shows_it_at_observed_and_weights_get_their_rung(tmp_path):
    spatial = em.spatial(800, 9, 0.5, rng=1)
    labels = [f"<b>$n{i}$" for i in range(800)]
    weights = np.random.default_rng(1).gamma(0.3, 10, spatial.n_edges) + 0.01
    contacts = pd.DataFrame(np.array(labels)[spatial.edges], columns=["a", "b"]).assign(
        mins=weights
    )
    contacts.to_csv(tmp_path / "space.csv", index=False)
    disease = "process: seir, r0: 3, latent_period: {fixed: 1}, immune: {fraction: 0.1}"
    config = ["network=space.csv", "read={weight: mins}", f"parameters={{{BRIEF}, {disease}}}"]
    build(tmp_path, study=None, config=config)
    text = answer(tmp_path, "space")
    assert "All further structure lowers the peak" in text
    assert "The unevenness of the weights lowers the size" in text
    assert re.search(r"up to four nodes changes the peak by −.* and what lies beyond it by −", text)
    page = (tmp_path / "results/studies/space/index.html").read_text()
    opening = page[page.index('class="findings"') : page.index('class="answer"')]
    assert 3 <= opening.count("<li>") <= 5
    assert 'src="ladder.png"' in opening
    assert "Immune from the start: 10% of the nodes (at random)" in text
    assert "assumes that a node is infectious as soon" in model_advice(tmp_path, "space")
    curves = table(tmp_path, "space", "curves").query("network == 'weighted'")
    assert curves.E.max() > 0
    assert curves.R.iloc[0] == pytest.approx(0.1, abs=0.001)
    stored = em.load_network(tmp_path / "results/studies/space/networks/weighted/0-0.h5")
    assert stored.weights.mean() == pytest.approx(1)
    nodes = table(tmp_path, "space", "nodes")
    assert list(nodes.columns) == [
        *("network", "epidemic", "tau", "node", "degree", "risk", "until", "group", "strength"),
        "vaccinated_vaccinating the best connected",
    ]
    risks = nodes.query("network == 'weighted' and epidemic == 'base'")
    size = table(tmp_path, "space", "outcomes").query(
        "network == 'weighted' and epidemic == 'base'"
    )
    assert risks.node.tolist() == stored.labels
    assert risks.risk.mean() == pytest.approx(size.final_size.item())


@pytest.mark.slow
def test_events_and_risks_are_stored_and_threads_change_nothing(tmp_path):
    network = {"kind": "regular", "nodes": 30, "degree": 3}
    epidemic = {"r0": 1.5, "runs": 9, "events": True, "threads": 2}
    study = {"name": "s", "networks": {"n": network}, "epidemics": {"e": epidemic}}
    target = "results/studies/s/ensembles/n/e/4-7.h5"
    build(tmp_path, target, study=study, config=["batch_size=4"])
    with h5py.File(tmp_path / target) as file:
        assert set(file["runs/tau"]) == {3}  # T = 3/4
        assert np.bincount(file["events/run"])[4:] / 30 == pytest.approx(
            file["runs/final_size"][()]
        )
        assert np.array_equal(
            np.bincount(file["events/node"], None, 30), file["risks/infections"][0]
        )
    epidemic["threads"] = 1
    assert not unfinished(tmp_path, target, study=study, config=["batch_size=4"])


def study_of(tmp_path, text, **config):
    (tmp_path / "n.csv").write_text(text)
    return Studies({"network": str(tmp_path / "n.csv"), **config}, ROOT).own


def test_a_sparse_file_gets_an_r0_that_it_can_reach(tmp_path):
    study = study_of(tmp_path, "from,to\n" + "".join(f"{i},{(i + 1) % 40}\n" for i in range(40)))
    assert study.epidemics["base"].epidemic.r0 == (0.9,)
    assert max(study.epidemics["sweep"].epidemic.r0) == pytest.approx(0.9)
    assert "allows no R₀ much above 0.9" in study.file.assumed[0]


def test_tau_and_gamma_work_as_before(tmp_path):
    parameters = {"tau": "0.4", "gamma": "0", "t_max": "15"}
    study = study_of(tmp_path, "from,to\na,b\nb,c\nb,c\nc,a\n", parameters=parameters)
    base = study.epidemics["base"]
    assert (base.epidemic.tau, base.epidemic.t_max, base.calibrate_on) == ((0.4,), 15, None)
    assert "weighted" in study.networks
    assert study.file.assumed == []


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"read": {"colums": [1, 2]}}, "config: read.colums: unknown key"),
        ({"parameters": {"infectious_period": "5"}}, "parameters.infectious_period: a bare 5"),
        ({"parameters": {"disease": "flu"}}, "allowed: influenza, covid, measles"),
        ({"parameters": {"r_0": 3}}, "did you mean 'r0'"),
        ({"parameters": {"r0": 3, "tau": 1}}, "cannot be given together"),
    ],
)
def test_a_bad_setting_is_named_before_any_job(tmp_path, config, message):
    with pytest.raises(em.InputError, match=message):
        study_of(tmp_path, "from,to\na,b\nb,c\n", **config)


PAIRS = [(t % 7, (t + 1 + t // 7 % 5) % 7) for t in range(200)]
TIMED = "".join(f"{20 * t} {i} {j} r{i % 2} r{j % 2}\n" for t, (i, j) in enumerate(PAIRS))


@pytest.mark.parametrize(
    ("text", "top", "caution"),
    [
        (TIMED, "timed", ""),
        (TIMED.replace("0 ", "1 ", 1), "weighted", "The times could not be used: .*time_unit"),
        (TIMED + "4000 0 5 r1 r1\n", "timed", "The groups could not be used: .*option groups"),
        ("a b 20\nb c 60\nc d 100\nd a 40\n", "weighted", ""),
        ("source,target,weight,year\na,b,2,2001\nb,c,3,2005\n", "weighted", "The times could not"),
        ("source,target,weight\na,b,2\nb,c,-3\n", "observed", "The weights could not be used"),
        ("0 1 1\n1 0 0\n1 0 0\n", "observed", ""),
    ],
    ids=range(7),
)
def test_the_fullest_safe_reading_is_taken(tmp_path, text, top, caution):
    study = study_of(tmp_path, text)
    assert find_roles(study).subject == top
    assert [x.name for x in study.networks.values() if x.kind == "file"] == [top]
    assert re.match(caution or "$", " ".join(study.file.cautions))
    assert ("grouped" in study.networks) == (
        text.startswith(TIMED[1:], 1) and "groups" not in caution
    )
    assert study.epidemics["base"].epidemic.process == ("seir" if top == "timed" else "sir")


@pytest.mark.parametrize(
    ("parameters", "periods"),
    [
        ({"r0": 1.2}, [2, 4]),
        ({"disease": "Measles"}, [8, 5]),
        ({"disease": "covid", "gamma": 0.5}, [3, 2]),
        ({"disease": "covid", "process": "sir"}, [5]),
        ({"tau": 1}, [1]),
    ],
)
def test_a_disease_sets_the_periods_that_are_not_given(tmp_path, parameters, periods):
    epidemic = study_of(tmp_path, TIMED, parameters=parameters).epidemics["base"].epidemic
    assert [period.mean for period in epidemic.periods.values()] == periods


def test_the_strongest_are_the_same_people_on_every_rung(tmp_path):
    text = "from,to,weight\nh,a,1\nh,b,1\nh,c,1\na,b,9\na,c,5\n"
    study = study_of(tmp_path, text, parameters={"immune": {"count": 1, "by": "strength"}})
    assert study.epidemics["base"].epidemic.immune == ["a"]


def test_numbers_have_the_digits_that_their_errors_allow():
    assert share(Interval(0.41234, 0.021)) == "41% (39 to 44)"
    assert share(Interval(0.01234, 0.0003)) == "1.23% (1.20 to 1.27)"
    assert points(Interval(-0.0312, 0.005)) == "3.1 points (2.6 to 3.7)"
