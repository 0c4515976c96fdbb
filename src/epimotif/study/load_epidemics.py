"""Checking the `epidemics` of a study, with their scenarios and models."""

from collections.abc import Iterator
from typing import Any, Literal

from epimotif.base.errors import InputError, under
from epimotif.base.validation import listed, lower_keys, parse, unknown
from epimotif.models import MODELS, model_names
from epimotif.models.names import ModelName
from epimotif.simulators.choice import coupled_kernel_for
from epimotif.simulators.settings.epidemic import INTERVENTIONS, OF_CASES, Epidemic, Runs
from epimotif.simulators.settings.limits import check_work, work_of_a_run
from epimotif.store.user_code import UserFunction
from epimotif.study.load_networks import NetworkLoader
from epimotif.study.spec import Entries, EpidemicEntry, NetworkEntry, StudyFile
from epimotif.study.sweeps import Swept, expanded

_SCENARIO_KEYS = (
    *INTERVENTIONS,
    *OF_CASES,
    "process",
    "gamma",
    "latent_period",
    "infectious_period",
    "immune_period",
    "immune",
    "susceptibility",
    "initial_infected",
    "initial_fraction",
    "start_time",
)
# Setting one of a pair in a scenario takes the other from its epidemic.
_ALTERNATIVES = [{"gamma", "infectious_period"}, {"initial_infected", "initial_fraction"}]
_ALTERNATIVES += [{"count", "fraction"}, {"start", "after_cases"}, {"end", "duration"}]


def _reference(given: Any, loader: NetworkLoader) -> str:
    """The network that an epidemic is calibrated on: the one named, or else the only file."""
    if given is not None:
        if str(given) not in loader.networks:
            raise InputError(unknown("network", given, loader.networks), "calibrate_on")
        return str(given)
    files = [name for name, entry in loader.networks.items() if entry.kind == "file"]
    if len(choice := files or list(loader.networks)) > 1:
        problem = "is required, to name the one network that settles r0 for all"
        raise InputError(f"{problem}; allowed: {', '.join(loader.networks)}", "calibrate_on")
    return choice[0]


def _pilots(reference: str, networks: list[str], loader: NetworkLoader) -> list[str]:
    """The network that was named, and timed files: times slow an epidemic more than rewiring."""
    entries = (loader.networks[name] for name in networks)
    timed = (entry.name for entry in entries if entry.is_timed and entry.is_observed)
    return list(dict.fromkeys([reference, *timed]))


def check_on_networks(
    epidemic: Epidemic, networks: list[NetworkEntry], loader: NetworkLoader
) -> None:
    """What can be told before the networks are made."""
    roots = [loader.root(network.name).kind for network in networks]
    if epidemic.timed_settings and not any(x.is_timed for x in networks) and "python" not in roots:
        raise InputError("needs timed contacts, and no network has any", epidemic.timed_settings[0])
    for network, root in zip(networks, roots, strict=True):
        epidemic.check_clock(network.is_timed)
        if epidemic.coupled:
            coupled_kernel_for(epidemic, timed=network.is_timed)
        source = loader.root(network.name)
        may_have_groups = source.has_groups or any(x.replicate is not None for x in source.files)
        if epidemic.groups_named and not may_have_groups and not loader.has_own_code(network.name):
            advice = "read it with the option groups" if root == "file" else "only a file has them"
            problem = f"names a group, but the network {network.name!r} has none; {advice}"
            raise InputError(problem, epidemic.groups_named[0])
        if root in ("file", "python"):
            continue
        epidemic.index_count(network.nodes)
        if any((x.count or 0) > network.nodes for x in epidemic.vaccinate):
            raise InputError(f"has more doses than the {network.nodes:,} nodes", "vaccinate")
        tau = max(epidemic.tau, default=0)
        check_work(work_of_a_run(epidemic, tau, network.nodes, 2 * network.edges), epidemic.runs)


def load_models(given: Any, loader: NetworkLoader) -> list[str | UserFunction]:
    models: dict[str, str | UserFunction] = {}
    for place, text in enumerate(model_names() if given is None else listed(given)):
        if ".py" not in str(text):
            models[text] = parse(ModelName, text, str(place))
            continue
        own = UserFunction.named(text, loader.folder)
        if own.name in (*MODELS, "simulation") or models.setdefault(own.name, own) != own:
            raise InputError(f"the name {own.name!r} is taken; rename the function")
    return list(models.values())


def _scenario(changes: dict[str, Any], settings: dict[str, Any], epidemic: Epidemic) -> Epidemic:
    for key in changes:
        if key in ("tau", "r0"):
            raise InputError("is that of the epidemic; to lower the rates, use distance", key)
        if key not in _SCENARIO_KEYS:
            raise InputError(unknown("key", key, _SCENARIO_KEYS), key)
    if epidemic.coupled and epidemic.kind.is_recurrent:
        raise InputError("cannot be paired with coupled runs of SIS; leave out coupled")
    replaced = {"coupled"}.union(*(pair for pair in _ALTERNATIVES if pair & changes.keys()))
    merged = {key: x for key, x in settings.items() if key not in replaced} | changes
    scenario = parse(Epidemic, {key: x for key, x in merged.items() if x is not None})
    if scenario.outcome != epidemic.outcome:
        raise InputError(f"should have the same outcome as {epidemic.process}", "process")
    return scenario


def _reset_keys(whose: str, changes: dict[str, Any], settings: dict[str, Any]) -> Iterator[str]:
    """A scenario replaces a whole setting, so the keys that it leaves out lose their values."""
    for name in (*INTERVENTIONS, "importation", "immune", "initial_infected"):
        old, new = ((listed(x.get(name)) or [None])[-1] for x in (settings, changes))
        if not (isinstance(old, dict) and isinstance(new, dict)):
            continue
        given = set(lower_keys(new))
        given = given.union(*(pair for pair in _ALTERNATIVES if pair & given))
        if lost := [f"{key} ({x})" for key, x in lower_keys(old).items() if key not in given]:
            yield (
                f"{whose} replaces the whole of {name}, so it resets {' and '.join(lost)} to the "
                "default. To keep a value, write it in the scenario too"
            )


def _too_late(whose: str, epidemic: Epidemic) -> Iterator[str]:
    """The endemic level is a mean over time, and misses what has not happened by then."""
    if epidemic.kind.is_recurrent and epidemic.last_change >= epidemic.endemic_start > 0:
        yield (
            f"{whose} has an intervention that starts or ends at t = {epidemic.last_change:g}, but "
            f"the endemic level is the mean from t = {epidemic.endemic_start:g} to "
            f"{epidemic.t_max:g}, so it misses all or part of the effect. Give a longer t_max, "
            "or auto"
        )


def count_ensembles(entry: dict[str, Any], loader: NetworkLoader) -> int:
    """One for an epidemic on each of its networks, and one more for each scenario there."""
    networks = loader.select(entry.get("networks"))
    with under("scenarios_on"):
        scenarios_on = loader.select(entry.get("scenarios_on") or networks)
    scenarios = 0
    for name, given in parse(Entries, entry.get("scenarios") or {}, "scenarios").items():
        with under(f"scenarios.{name}"):
            scenarios += len(list(expanded(name, lower_keys(given or {}))))
    return len(networks) + scenarios * len(scenarios_on)


def load_epidemic(
    entry: dict[str, Any], file: StudyFile, loader: NetworkLoader, swept: Swept, is_paper: bool
) -> EpidemicEntry:
    # A key that is null is as good as absent, except that null models are all models.
    entry = {key: value for key, value in entry.items() if value is not None or key == "models"}
    networks = loader.select(entry.pop("networks", None))
    with under("models"):
        models = load_models(entry.pop("models", file.models), loader)
    total_runs = parse(Runs | None, entry.pop("total_runs", None), "total_runs")
    if total_runs and "runs" in entry:
        raise InputError("cannot be given together with runs", "total_runs")
    # A paper's figures need no risks, which on its large networks would take time and disk.
    risks = parse(bool, entry.pop("risks", not is_paper), "risks")
    automatic = str(entry.get("t_max", "" if "endemic_from" in entry else "auto")).lower() == "auto"
    if automatic:
        entry.pop("t_max", None)
        if "endemic_from" in entry:
            raise InputError("needs a t_max that is a number", "endemic_from")
    named = entry.pop("calibrate_on", None)
    purpose = parse(
        Literal["timing", "models", "equal_r0"] | None, entry.pop("tests", None), "tests"
    )
    changes = parse(Entries, entry.pop("scenarios", {}), "scenarios")
    with under("scenarios_on"):
        scenarios_on = loader.select(entry.pop("scenarios_on", networks))
    with under("extracted_on"):
        extracted_on = loader.select(entry.pop("extracted_on", networks))
    epidemic = parse(Epidemic, entry)
    check_on_networks(epidemic, [loader.networks[name] for name in networks], loader)
    scenarios, sweeps, warnings = {}, dict[str, Swept](), list[str]()
    for family, given in changes.items():
        with under(f"scenarios.{family}"):
            for each, changed in expanded(family, lower_keys(given or {})):
                if each.name in scenarios:
                    raise InputError(f"the name {each.name!r} is also that of a value of a sweep")
                scenario = scenarios[each.name] = _scenario(changed, entry, epidemic)
                check_on_networks(scenario, [loader.networks[x] for x in scenarios_on], loader)
                if each.values:
                    sweeps[each.name] = each
                warnings += _reset_keys(
                    f"the scenario “{family}” of “{swept.family}”", changed, entry
                )
    if not automatic:
        warnings += _too_late(f"“{swept.family}”", epidemic)
        for name, scenario in scenarios.items():
            warnings += _too_late(f"the scenario “{name}” of “{swept.family}”", scenario)
    automatic &= epidemic.curves or epidemic.kind.is_recurrent  # or else it decides nothing
    reference = _reference(named, loader) if epidemic.r0 or named is not None else None
    pilots = []
    if automatic:
        pilots = networks if named is None else _pilots(str(reference), networks, loader)
    return EpidemicEntry(
        epidemic,
        networks,
        models,
        total_runs,
        risks,
        tuple(pilots),
        calibrate_on=reference if epidemic.r0 else next(iter(pilots), None),
        scenarios=scenarios,
        scenarios_on=tuple(x for x in scenarios_on if x in networks and scenarios),
        extracted_on=tuple(x for x in extracted_on if x in networks),
        tests=purpose,
        swept=swept if swept.values else None,
        swept_scenarios=sweeps,
        warnings=tuple(dict.fromkeys(warnings)),
    )
