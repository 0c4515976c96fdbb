"""Sweeps, parameters and warnings, as a study is read."""

import pytest
import yaml

import epimotif as em
from epimotif.study.load import load_study
from epimotif.study.spec import Settings
from epimotif.study.sweeps import Swept, expanded, swept_in_words

TOWN = {"kind": "poisson", "nodes": 100, "mean_degree": 4}


@pytest.fixture
def load(tmp_path):
    def load(networks=None, overrides=None, parameters=None, **epidemic):
        study = {"networks": networks or {"town": TOWN}, "parameters": parameters}
        study["epidemics"] = {"base": {"tau": 1} | epidemic}
        (tmp_path / "s.yaml").write_text(yaml.safe_dump(study, sort_keys=False))
        return load_study(tmp_path / "s.yaml", Settings(), overrides or {})

    return load


def test_a_list_makes_an_entry_for_each_value_and_rewirings_follow(load):
    networks = {"town": TOWN | {"mean_degree": [3, 5]}}
    networks["v"] = {"kind": "big_v", "from": "town", "clustering": [0.1, 0.2]}
    doses = {"doses": {"vaccinate": {"fraction": [0.1, 0.3], "efficacy": [0.5, 1]}}}
    study = load(networks, infectious_period={"fixed": [1, 2]}, scenarios=doses)
    assert " ".join(study.networks) == "town_3 town_5 v_3_0.1 v_3_0.2 v_5_0.1 v_5_0.2"
    assert study.networks["v_5_0.1"].source == "town_5"
    assert study.networks["v_5_0.2"].swept.values == {"mean_degree": 5, "clustering": 0.2}
    longer = study.epidemics["base_2"]
    assert longer.swept.values == {"infectious_period_fixed": 2}
    campaigns = [x.vaccinate[0] for x in longer.scenarios.values()]
    assert [(x.fraction, x.efficacy) for x in campaigns] == [
        (0.1, 0.5),
        (0.1, 1),
        (0.3, 0.5),
        (0.3, 1),
    ]


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"gamma": [1, 2]}, ["recovery rate γ"]),
        ({"isolate": {"probability": [0, 1]}}, ["chance that a case is detected"]),
        ({"trace": {"probability": [0, 1]}}, ["chance that a contact is traced"]),
        ({"isolate": {"delay": {"exponential": [1, 2]}}}, ["mean delay to isolation"]),
        (
            {"infectious_period": {"gamma": {"mean": [1, 2], "shape": [1, 2]}}},
            ["mean infectious period", "shape of the infectious period"],
        ),
        (
            {"vaccinate": [{"fraction": [0, 1]}, {"fraction": [0, 1]}]},
            ["share vaccinated (entry 1)", "share vaccinated (entry 2)"],
        ),
        ({"degree": {"poisson": [3, 4]}}, ["mean degree"]),
        ({"new_thing": {"speed": [1, 2]}}, ["setting “speed” of “new thing”"]),
    ],
)
def test_swept_settings_are_named_in_plain_words(entry, words):
    swept, _ = next(expanded("flu", entry))
    assert list(swept_in_words([Swept("town", {}), swept, Swept("", {})])) == words


def test_a_setting_that_is_swept_twice_has_two_names():
    swept, _ = next(expanded("flu", {"gamma": [1, 2]}))
    names = list(swept_in_words([Swept("town", {}), swept, swept]))
    assert names == ["recovery rate γ", "recovery rate γ in the scenario"]


def test_lists_that_had_a_meaning_keep_it(load):
    subnets = [{"shape": "triangle", "stubs": [1, 2, 3]}]
    networks = {
        "homes": {"kind": "locales", "nodes": 99, "subnets": subnets},
        "given": {"kind": "degree_sequence", "degrees": [2, 2, 2]},
        "drawn": {"kind": "configuration", "nodes": 99, "degree": {"table": [0.2, 0.8]}},
    }
    study = load(networks, tau=[1, 2], initial_infected=[0, 1], immune=[2])
    assert (list(study.networks), list(study.epidemics)) == (list(networks), ["base"])


@pytest.mark.parametrize(
    ("epidemic", "message"),
    [
        ({"gamma": [1, 1]}, "gamma: values should all differ"),
        ({"gamma": [1, -1]}, "epidemics.base.gamma"),
        ({"gamma": list(range(40)), "runs": list(range(1, 41))}, "1,600 combinations"),
        ({"vaccinate": {"group": "nurse"}}, "the network 'town' has none"),
        ({"scenarios": {"a": {"distance": {"factor": 0, "group": "x"}}}}, "scenarios.a.distance"),
    ],
)
def test_what_cannot_run_is_refused_before_any_job(load, epidemic, message):
    with pytest.raises(em.InputError, match=message):
        load(**epidemic)


def test_formulas_are_worked_out_and_never_run(load):
    given = {"parameters": {"rate": 2}, "overrides": {"rate": "3"}}
    study = load(**given, tau=["$rate", "$rate / 2", "${(rate + 1) * 2}"])
    assert study.epidemics["base"].epidemic.tau == (3, 1.5, 8)
    assert study.changed == ["rate = 3"]
    for formula in ("${rate / 0}", "${rate ** 99}", "${rate.real}", "${exit(rate)}"):
        with pytest.raises(em.InputError, match="tau"):
            load(**given, tau=formula)


def test_a_scenario_that_resets_a_key_is_warned_of(load):
    def warnings(**isolate):
        given = {"probability": 0.3, "delay": 0.5}
        return load(isolate=given, scenarios={"fast": {"isolate": isolate}}).warnings

    (warning,) = warnings(delay=0.25)
    assert (
        "“fast” of “base” replaces the whole of isolate, so it resets probability (0.3)" in warning
    )
    assert warnings(delay=0.25, probability=0.3) == []


@pytest.mark.parametrize(("t_max", "count"), [(10, 1), (20, 1), (40, 0), ("auto", 0)])
def test_a_t_max_that_misses_an_intervention_is_warned_of(load, t_max, count):
    late = {"late": {"distance": {"start": 14, "factor": 0.3}}}
    assert len(load(process="sis", t_max=t_max, scenarios=late).warnings) == count
