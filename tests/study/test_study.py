"""Reading, checking and planning studies."""

import re
import tomllib
from pathlib import Path

import pytest
import yaml
from in_process import build, plan_of
from workflow_runs import ROOT

import epimotif as em
from epimotif.plan.planner import Plan
from epimotif.plan.studies import Studies
from epimotif.store.names import slug
from epimotif.study.load import load_study
from epimotif.study.own_network import study_name
from epimotif.study.spec import Settings
from epimotif.study.yaml_file import read_yaml

NETWORK = "networks: {a: {kind: regular, nodes: 100, degree: 4}}\n"


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8", **settings):
        (tmp_path / "study.yaml").write_bytes(text.encode(encoding))
        return load_study(tmp_path / "study.yaml", Settings(**settings), {})

    return load


def hyperstub(subgraph):
    return f"networks: {{a: {{kind: hyperstub, nodes: 20, subgraphs: [{subgraph}]}}}}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (NETWORK + "sed: 1", "sed: unknown key 'sed' (did you mean 'seed'?); allowed: name,"),
        (NETWORK + "name: ../up", "name: '../up' cannot name a folder"),
        (NETWORK + "name: ..", "cannot name a folder"),
        (NETWORK + NETWORK, "line 2 repeats the key 'networks'"),
        (NETWORK + "epidemics: {e: {tau: 1, gamma: -2}}", "epidemics.e.gamma: should be greater"),
        (NETWORK + "epidemics: {e: {gamma: 1}}", "epidemics.e.tau: is required"),
        (NETWORK + "epidemics: {e: {tau: 1, networks: b}}", "unknown network 'b'; allowed: a"),
        (NETWORK + "epidemics: {e: {tau: 1, initial_infected: 101}}", "at most 100"),
        (NETWORK + "models: [ebmc]", "models.0: unknown model 'ebmc' (did you mean 'ebcm'?)"),
        (NETWORK + "measures: {paths: {source: 3}}", "measures.paths.source: unknown key"),
        (
            "networks: {a: {kind: regular, nodes: 101, degree: 3}}",
            "networks.a.nodes: should be even",
        ),
        ("networks: {a: {kind: regula}}", "networks.a.kind: unknown kind 'regula'"),
        ("networks: {a: {kind: spatial, nodes: 900, mean_degree: 5, clustering: 0.7}}", "0.5865"),
        ("networks: {a: {kind: file, path: gone.csv}}", "networks.a.path: no file"),
        (
            "networks: {a: {kind: unclustered, from: b}, b: {kind: unclustered, from: a}}",
            "lead back",
        ),
        ("networks: {a: {kind: big_v, clustering: 0.2}}", "networks.a.from: should name"),
        (
            hyperstub("{edges: [[0, 1], [2, 3]], count: 1}"),
            "subgraphs.0.edges: the subgraph is disconnected",
        ),
        (hyperstub("{shape: K5, count: 5}"), "networks.a.subgraphs: asks for degree 20"),
        (hyperstub("{shape: line, count: 1.5}"), "subgraphs.0.count: should be a valid integer"),
        (hyperstub("{shape: line, count: {poisson: -1}}"), "subgraphs.0.count.poisson: should be"),
        (hyperstub("{shape: line, count: {table: [0.5, 0.6]}}"), "add up to 1"),
        (hyperstub("{shape: diamond, orbits: [1, 2]}"), "in proportion to the sizes of the orbits"),
        ("networks:\n\ta: 1", "line 2 is not valid YAML"),
        ("- a", "should be a YAML mapping"),
        ("", "is empty"),
    ],
)
def test_a_fault_gets_one_line_with_the_file_and_the_key(load, text, message):
    with pytest.raises(em.InputError, match=r"study\.yaml: .*" + re.escape(message)) as caught:
        load(text)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_studies_are_read_as_their_authors_meant_them(load, encoding):
    text = """Name: École 2
        networks: {no: {Kind: Poisson, nodes: 1e3, mean_degree: 8/3}}
        epidemics: {2020: {TAU: 1e-3, initial_infected: [007, no], networks: no}}"""
    study = load(re.sub(r"\n +", "\r\n", text), encoding)
    assert (study.file.name, study.networks["no"].nodes) == ("École 2", 1000)
    epidemic = study.epidemics["2020"].epidemic
    assert (epidemic.tau, epidemic.initial_infected) == ((0.001,), ["007", "no"])


def test_factors_multiply_replicates_and_nodes(load):
    text = NETWORK[:-2] + ", b: {kind: big_v, from: a, clustering: [0.1, 0.2]}}"
    networks = load(text, replicates_factor=7, nodes_factor=10).networks
    assert [(x.name, x.source, x.replicates, x.nodes) for x in networks.values()] == [
        ("a", None, 7, 1000),
        ("b_0.1", "a", 7, 1000),
        ("b_0.2", "b_0.1", 7, 1000),
    ]


def test_requests_grow_with_the_work_and_with_each_retry(tmp_path):
    study = yaml.safe_load(NETWORK)
    plans = (plan_of(tmp_path, study, [f"nodes_factor={factor}"]) for factor in (1, 10**5))
    small, large = (plan.jobs.all[0].cost for plan in plans)
    assert small.mem_mb(1) < large.mem_mb(1) < large.mem_mb(2)
    assert small.runtime(1) < large.runtime(1) < large.runtime(2)


def test_hubs_raise_the_cost_of_rewiring(tmp_path):
    def seconds(degree):
        networks = {
            "a": {"kind": "configuration", "nodes": 10_000, "degree": degree},
            "b": {"kind": "big_v", "from": "a", "clustering": 0.3},
        }
        jobs = plan_of(tmp_path, {"name": "s", "networks": networks}).jobs
        return jobs.makers["results/studies/s/networks/b/0-0.h5"].cost.seconds

    assert seconds({"negative_binomial": {"mean": 5, "r": 0.05}}) > 5 * seconds({"poisson": 5})


def test_awkward_names_get_distinct_plain_paths():
    names = ["a b", "a_b", "A_b", "../a", "..", "é", "è", "x" * 300]
    slugs = {slug(name).lower() for name in names}
    assert len(slugs) == len(names)
    assert all(re.fullmatch(r"\w[\w+]{0,60}", name, re.ASCII) for name in slugs)


@pytest.mark.parametrize("path", sorted((ROOT / "config/examples").glob("*.yaml")), ids=str)
def test_the_examples_are_valid(path):
    workflow = Plan(Studies({"study": str(path)}, ROOT))
    assert workflow.page == f"results/studies/{path.stem}/index.html"


def test_a_paper_takes_other_settings_from_the_config():
    config = {"parameters": {"green2010": {"mean_degree": "10", "clustering": "0.4"}}}
    study = Studies(config, ROOT).paper("paper", "green2010")
    assert study.networks["spatial"].edges == 50_000
    assert study.altered == ["mean_degree = 10", "clustering = 0.4"]
    with pytest.raises(em.InputError, match="config: scales: unknown key"):
        Studies({"scales": "paper"}, ROOT)


def test_the_config_file_states_the_defaults():
    assert yaml.safe_load((ROOT / "config/config.yaml").read_text()) == Settings().model_dump()


def test_the_lists_of_dependencies_are_in_step():
    from packaging.requirements import Requirement
    from packaging.utils import canonicalize_name

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = {x.replace("matplotlib", "matplotlib-base") for x in project["dependencies"]}
    from_pip = {x for x in wanted if x.startswith(("snakemake", "latex2mathml"))}
    for file, last in (
        ("environment.yml", "--editable ."),
        ("workflow/envs/epimotif.yaml", min(from_pip)),
    ):
        _python, *conda, _pip, pip = yaml.safe_load((ROOT / file).read_text())["dependencies"]
        assert (set(conda), pip["pip"]) == (wanted - from_pip, [last])
    lines = (ROOT / "constraints.txt").read_text().split()
    pins = {canonicalize_name(name): pin for name, pin in (line.split("==") for line in lines)}
    for needed in map(Requirement, project["dependencies"]):
        assert pins[canonicalize_name(needed.name)] in needed.specifier
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == em.__version__


def test_parameters_may_have_digits_and_capitals(load):
    text = """parameters: {N: 40, r0: 0.5}
networks: {a: {kind: regular, nodes: $N, degree: 4, label: $5}}
epidemics: {e: {tau: $r0}}"""
    study = load(text)
    assert (study.networks["a"].nodes, study.networks["a"].label) == (40, "$5")
    assert study.epidemics["e"].epidemic.tau == (0.5,)


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("school.2019.csv", "school_2019"),
        ("school.jan.CSV.gz", "school_jan"),
        ("tij.dat.zip", "tij"),
        ("out.dolphins", "out_dolphins"),
    ],
)
def test_only_a_files_format_is_dropped_from_its_studys_name(file, name):
    assert study_name(Path(file)) == name


def test_without_a_t_max_every_network_is_piloted(load):
    text = NETWORK[:-2] + ", b: {kind: unclustered, from: a}}\nepidemics: {e: {tau: 2%s}}"
    assert load(text % "").epidemics["e"].pilots == ("a", "b")
    assert load(text % ", calibrate_on: b").epidemics["e"].pilots == ("b",)
    assert load(text % ", t_max: 5").epidemics["e"].pilots == ()


def test_r0_needs_one_network_to_be_resolved_on(load):
    text = NETWORK[:-2] + ", b: {kind: unclustered, from: a}}\nepidemics: {e: {r0: 2%s}}"
    assert load(text % ", calibrate_on: b").epidemics["e"].calibrate_on == "b"
    with pytest.raises(em.InputError, match=r"e\.calibrate_on: is required.*allowed: a, b"):
        load(text % "")


@pytest.mark.parametrize(
    "line", ["seed:\xa01", "seed\xa0: 1", "\xa0\xa0seed: 1", "x: {a: 1,\xa0b: 2}"]
)
def test_a_no_break_space_beside_a_key_is_named(tmp_path, line):
    path = tmp_path / "study.yaml"
    path.write_text("name: a\xa0b  # c:\xa0d\ntitle: 'e:\xa0f'\n", encoding="utf-8")
    assert read_yaml(path) == {"name": "a\xa0b", "title": "e:\xa0f"}
    path.write_text(f"name: a\n{line}\n", encoding="utf-8")
    with pytest.raises(em.InputError, match="line 2 has a no-break space"):
        read_yaml(path)


def test_a_study_may_measure_fewer_networks_than_it_simulates_and_says_so(tmp_path):
    networks = {"town": {"kind": "poisson", "nodes": 50, "mean_degree": 3, "replicates": 5}}
    study = {"name": "s", "networks": networks, "measured": 3, "models": []}
    study["epidemics"] = {"base": {"tau": 1, "runs": 2, "curves": False}}
    build(tmp_path, "results/studies/s/structure.csv", study=study, config=["batch_size=2"])
    results = em.open_results(tmp_path / "results/studies/s")
    edges = [results.network("town", replicate).n_edges for replicate in range(5)]
    (row,) = results.table("structure").itertuples()
    assert (row.replicates, row.edges) == (5, pytest.approx(sum(edges[:3]) / 3))
    assert row.notes == "only the first 3 were measured"
    assert "5 networks of each kind (the first 3 measured); 2 runs on each" in results.provenance()
