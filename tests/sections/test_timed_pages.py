"""Times, groups and scenarios, on files whose answers are known."""

import re

import numpy as np
import pandas as pd
import pytest
from in_process import build
from workflow_runs import answer, printed_call, table

import epimotif as em

pytestmark = pytest.mark.slow


BRIEF = "{sweep_r0: [], runs: 2000, single_runs: 200, replicates: 10}"
CONFIG = ["network=n.csv", f"parameters={BRIEF}"]


def write(folder, contacts, groups):
    contacts = contacts.assign(role1=groups[contacts.i], role2=groups[contacts.j])
    contacts.to_csv(folder / "n.csv", index=False)


def test_random_times_and_groups_show_no_effect_of_either(tmp_path, monkeypatch):
    rng, edges = np.random.default_rng(1), em.poisson(150, 10, rng=1).edges
    pairs = np.repeat(edges, rng.geometric(0.15, len(edges)), axis=0)
    contacts = pd.DataFrame(pairs, columns=["i", "j"]).assign(
        t=20 * rng.integers(8640, size=len(pairs))
    )
    write(tmp_path, contacts, rng.choice(["<a>", "$b$", "c"], 150))
    build(tmp_path, study=None, config=CONFIG, render=True)
    text = answer(tmp_path, "n")
    assert text.startswith("At R₀ = 2, from 5 index cases at once, an epidemic infects")
    assert "The first contact is of" in text
    assert "Network. n.csv is read with its times. It holds 150 nodes in 3 groups" in text
    assert "ignores loops and timing" in text
    assert "those of influenza" in text
    assert re.search(
        "one thing, at equal τ.*?: The unevenness of the weights lowers the size", text
    )
    still = re.search("makes no detectable change in size or peak: (.*?)\\.", text)[1]
    assert "between groups" in still
    assert "the order of contacts" in still
    assert re.search("most to least: “isolation with tracing”.*best connected.*at random", text)
    sizes = table(tmp_path, "n", "outcomes").query("epidemic == 'base' and source == 'simulation'")
    sizes = sizes.set_index("network")
    assert len(sizes) == 10
    assert sizes.own_r0["weighted"] == pytest.approx(2) == sizes.own_r0["timed"]
    groups = table(tmp_path, "n", "groups").query("epidemic == 'base' and network == 'timed'")
    assert groups["size"] @ groups.nodes / 150 == pytest.approx(sizes.final_size["timed"])

    monkeypatch.chdir(tmp_path)
    exec(printed_call(tmp_path, "n"), made := {})
    assert made["runs"].final_size.mean() == pytest.approx(sizes.final_size["timed"])
    assert made["runs"].tau == pytest.approx(sizes.contact_rate["timed"])
    assert f"contact rate of {made['runs'].tau:.3g} a day" in text
    assert_breakdowns(tmp_path, made["net"])


def assert_breakdowns(folder, network):
    """The tables behind the pictures and the advice, against the network."""
    spared = table(folder, "n", "scenario_groups").groupby("scenario").people_averted.sum()
    overall = table(folder, "n", "scenarios").set_index("scenario").people_averted
    assert spared.to_dict() == pytest.approx(overall.to_dict())
    nodes = table(folder, "n", "nodes").query("epidemic == 'base' and network == 'timed'")
    chance = nodes["vaccinated_vaccinating the best connected"]
    assert nodes.strength[chance > 0].min() >= nodes.strength[chance < 1].max()
    assert nodes.group.tolist() == network.groups.tolist()
    activity = table(folder, "n", "activity")
    in_contact = (network.contacts.end - network.contacts.start).sum()
    assert activity.pairs @ (activity.to_day - activity.from_day) == pytest.approx(in_contact)
    assert np.allclose(table(folder, "n", "group_contact").groupby("group").share.sum(), 1)
    assert table(folder, "n", "sizes").runs.sum() == 200


def test_close_groups_and_contacts_that_come_once_show_their_effects(tmp_path):
    rng, edges = np.random.default_rng(1), em.poisson(120, 40, rng=1).edges
    groups = np.arange(120) // 10
    steps = np.where(groups[edges[:, 0]] == groups[edges[:, 1]], 30, 1)
    start = rng.integers(28 * 4320 - 40, size=len(edges))
    contacts = pd.DataFrame(edges, columns=["i", "j"]).assign(
        start=20 * start, end=20 * (start + steps)
    )
    write(tmp_path, contacts, groups)
    build(tmp_path, study=None, config=CONFIG)
    text = answer(tmp_path, "n")
    assert "The share of weight within and between groups lowers the peak" in text
    assert "The order of contacts and their bursts lowers the size" in text


def test_what_could_change_the_answer_stands_at_the_top_of_any_page(tmp_path):
    rows = "1,2,2024-03-04,3,Nurse,ill\n2,3,2024-03-08,1,ill,nurse\n1,3,2024-03-05,1,Nurse,nurse\n"
    (tmp_path / "n.csv").write_text("i,j,date,weight,role1,role2\n" + rows)
    ward = {"kind": "file", "path": "n.csv", "timed": True, "groups": "role"}
    build(tmp_path, study={"name": "s", "networks": {"ward": ward}})
    text = answer(tmp_path, "s")
    assert "The weekends are left out: the recording covers Monday to Friday" in text
    assert "Ignored weights, since time in contact" in text
    assert "Kept groups that look alike apart, such as 'Nurse' and 'nurse'" in text


def test_scenarios_are_paired_and_batches_change_nothing(tmp_path):
    ward = em.Network.from_edges(em.poisson(200, 6, rng=1).edges, groups=["a", "b"] * 100)
    em.save_networks(tmp_path / "ward.h5", [ward])
    scenarios = {
        "same": {},
        "idle": {"distance": {"after_cases": 10**6, "factor": 0}},
        "shorter": {"infectious_period": {"fixed": 0.3}},
        "isolation": {"isolate": {"delay": 0.2}},
    }
    shared = {"r0": 2, "initial_infected": 5, "runs": 60, "t_max": 9, "scenarios": scenarios}
    epidemics = {
        "once": shared | {"events": True, "outbreak": 0.05},
        "again": shared | {"process": "sis"},
    }
    study = {"name": "s", "networks": {"ward": {"kind": "file", "path": "ward.h5"}}, "models": []}
    study["epidemics"] = epidemics
    build(tmp_path, study=study)
    found = table(tmp_path, "s", "scenarios")
    columns = "network epidemic scenario tau size averted averted_se peak time_away people_averted"
    assert " ".join(found).startswith(columns)
    nothing = found.scenario.isin(["same", "idle"])
    assert not found[nothing][["averted", "averted_se", "time_away"]].any(axis=None)
    assert (found.averted[~nothing] > 0.2).all()
    assert (found.time_away > 0).tolist() == (found.scenario == "isolation").tolist()
    outcomes = table(tmp_path, "s", "outcomes").set_index("epidemic")
    once = found.query("epidemic == 'once'")
    assert np.allclose(once["size"] + once.averted, once["size"].iloc[0])
    assert once["size"].iloc[0] < outcomes.final_size["once"]  # which leaves out minor outbreaks
    assert set(once.tau) == {outcomes.tau["once"]}
    assert "No detectable change comes from “same” and “idle”" in answer(tmp_path, "s")
    passed = table(tmp_path, "s", "transmissions").infections.sum()
    assert passed == pytest.approx(200 * outcomes.final_size["once"] - 5)

    def breakdowns():
        return [table(tmp_path, "s", name) for name in ("scenarios", "groups")]

    whole, target = breakdowns(), "results/studies/s/scenarios.csv"
    build(tmp_path, target, study=study, config=["batch_size=45"])
    assert all(x.equals(y) for x, y in zip(whole, breakdowns(), strict=True))
