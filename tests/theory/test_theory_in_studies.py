"""Theory and the renewal model, in a study."""

import pytest
from in_process import build
from workflow_runs import answer, model_advice, table

import epimotif as em

pytestmark = pytest.mark.slow
TOWN = {
    "subgraphs": [{"shape": "line", "count": {"poisson": 4}}],
    "households": {"sizes": {1: 1, 3: 2}, "weights": 3},
}
FLU = {"process": "seir", "latent_period": {"fixed": 2}, "infectious_period": {"fixed": 4}}


def test_a_study_has_theory_for_what_has_a_design_and_for_nothing_else(tmp_path):
    networks = {"town": {"kind": "hyperstub", "nodes": 5000, **TOWN}}
    networks["rewired"] = {"kind": "unclustered", "from": "town"}
    flu = FLU | {"tau": 0.1, "initial_fraction": 0.02, "runs": 30}
    single = FLU | {"tau": [0.02, 0.1], "runs": 200, "curves": False, "models": []}
    epidemics = {
        "flu": flu,
        "single": single,
        "targeted": flu | {"immune": {"count": 9, "by": "degree"}},
    }
    study = {
        "name": "s",
        "networks": networks,
        "epidemics": epidemics,
        "models": ["renewal", "ebcm"],
    }
    build(tmp_path, study=study)

    found, theory = table(tmp_path, "s", "theory"), em.Theory(TOWN, **FLU)
    assert set(found.network) == {"town"}
    assert found.epidemic.tolist() == ["flu", "single", "single"]
    for name in found.loc[:, "reproduction_number":"critical_coverage"]:
        assert found[name].tolist() == pytest.approx(
            list(map(getattr(theory, name), found.tau)), nan_ok=True
        )
    assert f"In theory, {theory.critical_coverage(0.1):.0%} immune" in answer(tmp_path, "s")

    errors = table(tmp_path, "s", "errors").set_index(["network", "epidemic", "model"])
    assert errors.max_error.dropna().to_dict() == {
        ("town", "flu", "renewal"): pytest.approx(0, abs=0.01)
    }
    assert "renewal fits" in model_advice(tmp_path, "s")
    assert table(tmp_path, "s", "curves").query("source == 'renewal'").E.max() > 0.05
    point = table(tmp_path, "s", "theory_curves").query("source == 'simulation'").iloc[-1]
    assert point.low < theory.outbreak_probability(0.1) < point.high
