"""The study behind `--config network=FILE`, fitted to the network in that file."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from epimotif.base.errors import InputError, naming, under
from epimotif.base.validation import parse, unknown
from epimotif.io.readers.outbreaks.counts import check_fewer_than
from epimotif.measures.degrees import degree_moments
from epimotif.models import model_names
from epimotif.simulators.runs.start import starting_state
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.processes import PROCESSES
from epimotif.simulators.settings.selection import Selection
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.structure.network import Network
from epimotif.study.load import check_study
from epimotif.study.own_fit import not_chosen, own_fit, take_fit_parameters
from epimotif.study.own_ladder import Reading, fullest_reading, ladder
from epimotif.study.own_questions import equal_r0_tests, model_tests, scenarios, timing_tests
from epimotif.study.roles import has_hubs
from epimotif.study.spec import Settings, Study
from epimotif.study.yaml_file import read_yaml

# Only these are dropped from a file's name, so school.2019.csv and school.2020.csv stay distinct.
_ENDINGS = (
    "csv tsv txt dat tab edges edgelist adjlist ncol lgl mtx graphml gml gexf net paj dl json xml "
    "xlsx npz npy mat gz bz2 xz zip tar"
)
_WORK = 2e7  # nodes and edges, summed over the runs on one rung: about a second
_HUB = 80  # the degree beyond which the effective degree models take many seconds
_REWIRED = ("unclustered", "mixing", "reclustered", "lookalike")
_SHUFFLED = ("uneven", "grouped", "rhythm")
_SETS_THE_PACE = {"process", "tau", "gamma", "latent_period", "infectious_period", "immune_period"}


def study_name(file: Path) -> str:
    """The name of the results folder for a network file."""
    stem = re.sub(rf"(?i)(?<=.)(\.({'|'.join(_ENDINGS.split())}))+$", "", file.name)
    return re.sub(r"\W+", "_", stem)[:80]


def _fitted_sizes(network: Network, epidemic: Epidemic) -> dict[str, Any]:
    """Enough index cases for most outbreaks to take off, and as many runs as are soon made."""
    nodes, size = network.n_nodes, network.n_nodes + network.n_edges
    runs = _WORK / size / (20 if epidemic.kind.is_recurrent else 1)

    def within(count: float, least: int, most: int) -> int:
        return 20 * round(min(max(count, least), most) / 20)

    return {
        "initial_infected": max(min(max(round(nodes / 100), 5), nodes // 10), 1),
        "replicates": 20 if size < 10**5 else 10,
        "runs": within(runs, 40, 4000),
        "single_runs": within(4 * runs, 200, 4000),
        "sweep_runs": within(runs / 8, 20, 400),
        "models": [
            x for x in model_names() if "effective" not in x or network.degrees.max() <= _HUB
        ],
    }


def _highest_r0(network: Network, epidemic: Epidemic) -> float:
    return Reproduction(network, epidemic).reachable() if epidemic.gamma else 0


def _fitted_rates(network: Network, epidemic: Epidemic, raw: dict[str, Any]) -> dict[str, Any]:
    """Only values of R0 that the network allows."""
    parameters = raw["parameters"]
    highest = _highest_r0(network, epidemic)
    moments, sweep = degree_moments(network), parameters["sweep_r0"]
    if has_hubs(moments):
        # R0 then rests on a few nodes, and must go far higher for the rest to be reached.
        top = 2 * moments["moment_ratio"] / moments["mean_degree"]
        sweep = [float(f"{x:.2g}") for x in np.geomspace(sweep[0], top, len(sweep))]
    fitted: dict[str, Any] = {"sweep_r0": [x for x in sweep if x <= highest]}
    if highest < parameters["r0"]:
        fitted |= {"r0": float(f"{highest:.2g}")} if highest else {"r0": None, "tau": 1}
    if highest and len(fitted["sweep_r0"]) < 5:
        fitted["sweep_r0"] = [float(f"{x:.3g}") for x in highest * np.linspace(0.2, 1, 9)]
    return fitted


def _disease(given: dict[str, Any]) -> Epidemic:
    """The part of the parameters that R0 depends on, checked."""
    names = (given.keys() & Epidemic.model_fields) - {"r0", "tau"}
    if str(given.get("t_max")).lower() == "auto":
        names.remove("t_max")
    with under("parameters"):
        return parse(Epidemic, {"tau": 1} | {x: given[x] for x in names if given[x] is not None})


def _named_disease(given: dict[str, Any], in_days: bool, file: Path) -> tuple[dict[str, Any], str]:
    """The parameters that a disease sets, as far as they are not given; and a sentence on them."""
    chosen = {name for name, value in given.items() if value is not None}
    if given.get("disease"):
        name = str(given["disease"]).lower()
    elif not in_days:
        return {}, ""
    elif chosen & _SETS_THE_PACE:
        return {}, "Time is in days."
    else:
        name = "influenza"
    diseases = read_yaml(file)
    if name not in diseases:
        raise InputError(unknown("disease", name, diseases), "parameters.disease")
    preset = diseases[name] | {"disease": name}
    source = preset.pop("source")
    if "gamma" in chosen:
        del preset["infectious_period"]
    process = PROCESSES.get(str(given.get("process") or "seir").lower())
    if process and not process.has_latent_period:  # an unknown one is refused later
        del preset["latent_period"]
    is_altered = bool(chosen & (_SETS_THE_PACE - {"tau"}))
    periods = "Periods not given" if is_altered else "Periods"
    return preset, f"{periods} are those of {name}, in days ({source})."


def _same_people(network: Network, epidemic: Epidemic) -> dict[str, Any]:
    """Strengths differ from rung to rung, so the strongest are named once, from the weights."""
    named = {}
    for key in ("immune", "initial_infected"):
        given = getattr(epidemic, key)
        if isinstance(given, Selection) and given.by == "strength" and network.weights is not None:
            start = starting_state(network, epidemic)
            chosen = start.immune if key == "immune" else start.cases
            nodes = [*chosen.sure, *chosen.candidates[: chosen.lots]]
            named[key] = [network.names[node] for node in nodes]
    return named


def _shared_r0(network: Network, disease: Epidemic, rates: Epidemic) -> float | None:
    """That of the epidemic on a weighted network, if every rung below it can reach that too."""
    if not disease.gamma:
        return None
    scaled = _with_mean_weight_one(network)
    r0 = rates.r0[0] if rates.r0 else Reproduction(scaled, disease)(rates.tau[0])
    plain = Network(network.indptr, network.indices, network.labels, groups=network.groups)
    # However high τ is, an edge of weight 0 passes nothing on, wherever the shuffle puts it.
    highest = _highest_r0(plain, disease) * np.mean(scaled.slot_weights > 0)
    return float(f"{r0:.8g}") if 0 < r0 <= highest else None


def _with_mean_weight_one(network: Network) -> Network:
    if network.weights is None or not network.weights.any():
        return network
    return replace(network, weights=network.weights / network.weights.mean())


def _epidemics(
    raw: dict[str, Any], reading: Reading, disease: Epidemic, parameters: dict[str, Any]
) -> dict[str, Any]:
    """Those of the template, on the rungs that there are, and the tests that the page needs."""
    found = {k: x | {"calibrate_on": reading.static} for k, x in raw["epidemics"].items()}
    rungs, base = list(raw["networks"]), found["base"] | {"scenarios": None, "scenarios_on": None}
    base["extracted_on"] = None
    found["base"]["scenarios_on"] = [reading.name]
    found["base"]["extracted_on"] = [x for x in rungs if x not in (*_REWIRED, *_SHUFFLED)]
    found["one_case"]["networks"] = [x for x in rungs if x not in _REWIRED]
    found["sweep"]["networks"] = [x for x in rungs if x not in _SHUFFLED]
    if not parameters["sweep_r0"]:
        del found["sweep"]
    rates = parse(
        Epidemic, {key: parameters[key] for key in ("r0", "tau") if parameters[key] is not None}
    )
    if rates.rate_count > 1:
        return found
    if reading.name == "timed":
        found |= timing_tests(base, disease, next(iter(rates.tau), None))
    if reading.name != "observed" and (r0 := _shared_r0(reading.network, disease, rates)):
        found |= equal_r0_tests(base, disease, rungs, r0)
    if reading.name == "observed":
        found |= model_tests(
            base, disease, parameters, rates, _highest_r0(reading.network, disease)
        )
    return found


def own_network_study(template: Path, settings: Settings) -> Study:
    file = Path(str(settings.network)).expanduser().absolute()
    if not file.is_file():
        raise InputError(f"config: network: no file {settings.network}")
    given, raw = dict(settings.parameters), read_yaml(template)
    if str(given.get("initial_infected")).isdecimal():  # the command line gives it as text
        given["initial_infected"] = int(given["initial_infected"])
    reading = fullest_reading(file, settings.read)
    network = _with_mean_weight_one(reading.network)
    with naming("config"):
        diseases = template.with_name("diseases.yaml")
        has_cases = settings.cases is not None
        of_fit = take_fit_parameters(given, has_cases)
        preset, periods = _named_disease(given, has_cases or reading.name == "timed", diseases)
        cautions = list(reading.fallbacks)
        if has_cases:
            cautions += not_chosen(given | of_fit)
        given = preset | given
        disease = _disease(given)
        with under("parameters"):
            strongest = _same_people(network, disease)
    given |= strongest
    assumed = []
    if periods:
        assumed.append(periods)
    if strongest:
        assumed.append("The nodes of highest strength are the same on every rung.")
    fitted = _fitted_sizes(network, disease) | _fitted_rates(network, disease, raw)
    fitted["scenarios"] = scenarios(network, disease)
    if given.keys() & {"tau", "r0"}:
        fitted |= {"tau": None, "r0": None}
    elif "r0" in fitted:
        limit = f"This network allows no R₀ much above {fitted['r0'] or 0:g}"
        assumed.append(f"{limit}, so 2 is not used.")
    if "initial_fraction" in given:
        fitted["initial_infected"] = None
    overrides = {"name": study_name(file), "path": str(file)} | fitted | given
    raw |= {"networks": ladder(raw["networks"], reading), "assumed": assumed}
    raw["cautions"], raw["parameters"]["disease"] = cautions, None
    with naming("config"):
        with under("parameters"):
            raw["epidemics"] = _epidemics(raw, reading, disease, raw["parameters"] | overrides)
        if has_cases:
            raw["fit"] = own_fit(of_fit, given, reading)
        study = check_study(raw, template, settings, overrides)
        if study.fit:
            check_fewer_than(network.n_nodes, study.fit.cases)
    known: dict[str, Any] = {"nodes": network.n_nodes, "edges": network.n_edges}
    known["neighbour_degree"] = degree_moments(network)["moment_ratio"]
    networks = {name: replace(x, **known) for name, x in study.networks.items()}
    has_groups = network.groups is not None and len(network.grouping.names) > 1
    networks[reading.name] = replace(networks[reading.name], has_groups=has_groups)
    return replace(study, networks=networks)
