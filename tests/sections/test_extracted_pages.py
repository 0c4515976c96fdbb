"""What a study and its page say of the theory from extracted subgraphs."""

import html
import re

import pytest
from in_process import build
from workflow_runs import table

import epimotif as em

BASE = {"tau": 1, "initial_fraction": 0.05, "runs": 20, "t_max": 12, "points": 41}


def study(networks, **more):
    return {"name": "x", "networks": networks, "epidemics": {"base": BASE}} | more


def paragraph(folder, name):
    page = (folder / "results/studies/x/index.html").read_text()
    return html.unescape(re.sub("<[^>]*>", "", re.search(f'id="{name}">(.*?)</p>', page)[1]))


@pytest.fixture(scope="module")
def clustered(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clustered")
    networks = {
        "rewired": {"kind": "big_v", "from": "random", "clustering": 0.4},
        "random": {"kind": "regular", "nodes": 2000, "degree": 5, "replicates": 2},
    }
    build(folder, study=study(networks, models=["extracted"], largest=[2, 20]))
    return folder


def test_each_limit_is_a_model_and_the_highest_fits(clustered):
    errors = table(clustered, "x", "errors").query("network == 'rewired'").set_index("model")
    assert errors["max_error"]["extracted"] < 0.01 < 0.1 < errors["max_error"]["extracted_2"]


def test_the_page_judges_the_theory_of_its_own_network(tmp_path):
    network = {"kind": "motif_decomposition", "nodes": 1998, "degree": 5, "clustering": 0.4}
    build(tmp_path, study=study({"net": network | {"replicates": 2}}, models=["extracted"]))
    assert "Here the theory fits simulation" in paragraph(tmp_path, "extracted")
    assert "taking its first 2 replicates together" in paragraph(tmp_path, "subgraphs")


def test_a_known_design_is_kept_and_an_extracted_one_has_its_caution(clustered):
    theory = table(clustered, "x", "theory").set_index("network")
    assert theory["design"].to_dict() == {"random": "given", "rewired": "extracted"}
    assert theory["threshold"]["random"] == pytest.approx(1 / 3)
    assert "wrong for small, dense or spatial" in theory["note"]["rewired"]
    shapes = table(clustered, "x", "subgraphs").query("network == 'rewired'")
    assert shapes["edges"] @ shapes["copies"] == 2 * 5000


def test_in_space_the_page_says_that_it_fails_and_headlines_no_coverage(tmp_path):
    spatial = {"kind": "spatial", "nodes": 2000, "mean_degree": 5, "clustering": 0.3}
    build(tmp_path, study=study({"spatial": spatial}, models=["extracted"]))
    said = paragraph(tmp_path, "extracted")
    assert "does not fit, so go by the simulation" in said
    assert "squares lie between the subgraphs" in said
    assert "immune at random would" not in (tmp_path / "results/studies/x/index.html").read_text()


def test_a_network_too_dense_to_cut_costs_only_that_model(tmp_path):
    dense = {"kind": "poisson", "nodes": 3000, "mean_degree": 220}
    epidemics = {"base": BASE | {"tau": 0.004, "runs": 2}}
    build(
        tmp_path,
        "results/studies/x/errors.csv",
        study=study({"dense": dense}, models=["extracted", "ebcm"], epidemics=epidemics),
    )
    notes = table(tmp_path, "x", "errors").set_index("model")["note"].fillna("")
    assert notes["ebcm"] == ""
    assert "too dense" in notes["extracted"]


def test_a_bad_limit_is_refused_before_any_job(tmp_path):
    with pytest.raises(em.InputError, match="largest"):
        build(
            tmp_path, study=study({"a": {"kind": "regular", "nodes": 9, "degree": 2}}, largest=99)
        )
