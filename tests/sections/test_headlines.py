"""Each headline says what it depends on: the start, what is held equal, and the cost."""

import re

import numpy as np
import pandas as pd
import pytest
from in_process import build, plan_of
from workflow_runs import answer, model_advice, table

import epimotif as em
from epimotif.plots.style import plain, wrapped
from epimotif.simulators.settings.transmission import Reproduction

BRIEF = "runs: 400, single_runs: 400, sweep_r0: [], replicates: 4, models: []"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A few nodes have all the heavy edges, so that their placing raises R0 at any τ."""
    folder = tmp_path_factory.mktemp("headlines")
    edges = em.poisson(120, 10, rng=1).edges
    contacts = pd.DataFrame(edges, columns=["i", "j"])
    contacts["weight"] = np.where(edges.max(axis=1) < 50, 20, 1)
    contacts.to_csv(folder / "n.csv", index=False)
    build(folder, study=None, config=["network=n.csv", f"parameters={{{BRIEF}}}"])
    return folder


@pytest.fixture(scope="module")
def results(folder):
    return em.open_results(folder / "results/studies/n")


def test_the_first_headline_gives_the_start_and_the_range_in_people(folder, results):
    people = np.sort(np.rint(120 * results.runs("weighted", "base").final_size))
    from_one = results.runs("weighted", "one_case").final_size.mean()
    text = answer(folder, "n")
    assert text.startswith("At R₀ = 2, from 5 index cases at once, an epidemic infects")
    assert f"Nine in ten infect {people[19]:.0f} to {people[379]:.0f} people" in text
    assert f"on average ({120 * from_one:.0f} people). What matters" in text


def test_the_curves_have_the_range_of_the_runs_and_their_r0(folder, results):
    runs = results.run_curves("weighted", "base").pivot(index="run", columns="t")
    curves = table(folder, "n", "curves").query("network == 'weighted' and epidemic == 'base'")
    for name in "SI":
        in_order = np.sort(runs[name], axis=0)
        assert curves[f"{name}_q05"].tolist() == pytest.approx(in_order[19])
        assert curves[f"{name}_q95"].tolist() == pytest.approx(in_order[379])
    assert set(curves.r0) == {2}


def test_the_ladder_is_run_both_ways(folder, results):
    for rung in ("observed", "uneven"):
        epidemic = results.disease(f"equal R0 on {rung}")
        replicates = range(len(results.structure(rung)))
        own = [Reproduction(results.network(rung, x), epidemic)(*epidemic.tau) for x in replicates]
        assert np.mean(own) == pytest.approx(2, abs=0.005)
    text = answer(folder, "n")
    assert "What matters most at equal τ:" in text
    assert "At equal R₀: the placing of weights on particular pairs lowers the size" in text


def test_a_given_tau_has_the_ladder_at_its_own_r0(folder):
    config = ["network=n.csv", f"parameters={{{BRIEF}, tau: 0.2}}"]
    (plan,) = plan_of(folder, study=None, config=config).folders.values()
    network = em.read_network(folder / "n.csv", weighted=True)
    (r0,) = plan.study.epidemics["equal R0 on uneven"].epidemic.r0
    assert em.tau_for_r0(network, r0) * network.weights.mean() == pytest.approx(0.2)


def test_a_benefit_comes_with_its_cost(folder):
    text, scenarios = answer(folder, "n"), table(folder, "n", "scenarios").set_index("scenario")
    away = scenarios.time_away / 120
    said = re.search(r"away for each person are (.*?)\. The vaccine is taken to be perfect", text)[
        1
    ]
    for name in ("isolation", "isolation with tracing"):
        (number,) = re.findall(rf"([\d.]+) with “{name}”", said)
        assert float(number) == pytest.approx(away[name], rel=0.05)
    assert re.search(r"What helps most: [^.]* points, (the first )?for [\d.]+ ", text)


def test_the_page_lists_only_targeted_doses_and_links_to_the_differences(folder):
    page = (folder / "results/studies/n/index.html").read_text()
    assert re.findall("Whom to vaccinate in “(.*?)”", page) == ["vaccinating the best connected"]
    assert "averts more than" not in page
    assert 'href="differences.csv"' in page


def test_the_miss_of_an_exact_model_is_put_down_to_the_size_of_the_network(tmp_path):
    epidemic = {"tau": 0.3, "initial_infected": 2, "runs": 300, "t_max": 15}
    study = {"name": "s", "epidemics": {"base": epidemic}, "models": ["ebcm", "mass_action"]}
    study["networks"] = {"town": {"kind": "poisson", "nodes": 100, "mean_degree": 5}}
    build(tmp_path, study=study)
    advice = model_advice(tmp_path, "s")
    assert advice.startswith("ebcm is exact for a very large network of this design.")
    assert "The cause is the network's size, and not the model: among 100 nodes" in advice


def test_a_long_label_wraps_and_stays_plain():
    assert wrapped(plain("one two three $4"), 9) == "one two\nthree \\$4"
    assert wrapped("word " * 30, 10).split("\n") == ["word word", "word word", "word word…"]
