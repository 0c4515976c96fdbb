"""Reading a study file and checking all of it, before any job starts."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from epimotif.base.errors import InputError, caused_by, naming, under
from epimotif.base.validation import Number, check_settings, lower_keys, parse, unknown
from epimotif.measures.tables import MEASURES
from epimotif.study.load_epidemics import count_ensembles, load_epidemic, load_models
from epimotif.study.load_fit import cases_of_config, load_fit
from epimotif.study.load_items import load_items
from epimotif.study.load_networks import NetworkLoader
from epimotif.study.parameters import Resolver
from epimotif.study.spec import (
    EpidemicEntry,
    Settings,
    Study,
    StudyFile,
)
from epimotif.study.sweeps import expanded
from epimotif.study.yaml_file import read_yaml

# Changing these leaves a paper's results comparable with the published ones.
SIZES = ("nodes", "replicates")
_MOST_ENSEMBLES = 50_000  # each is several jobs and files, and planning more takes many minutes


def _like(declared: Any, given: Any) -> Any:
    """The command line gives numbers as text."""
    if isinstance(given, str) and type(declared) in (int, float):
        with suppress(InputError):
            number = parse(Number, given)
            return int(number) if number.is_integer() else number
    return given


def load_study(
    path: Path, settings: Settings, overrides: Mapping[str, Any], *, is_paper: bool = False
) -> Study:
    """The study in a file, with `overrides` in place of its parameters."""
    with naming(path):
        raw = lower_keys(read_yaml(path))

        def is_refused(parameters: Mapping[str, Any]) -> bool:
            try:
                check_study(raw, path, settings, parameters, is_paper)
            except InputError:
                return True
            return False

        try:
            return check_study(raw, path, settings, overrides, is_paper)
        except InputError as error:
            if error.key == "parameters" or not overrides or is_refused({}):
                raise
            # The error names a key deep in the file, which whoever set a parameter may not know.
            at_fault = [key for key, x in overrides.items() if is_refused({key: x})] or overrides
            raise caused_by((f"{key} = {overrides[key]}" for key in at_fault), error) from None


def check_study(
    raw: dict[str, Any],
    path: Path,
    settings: Settings,
    overrides: Mapping[str, Any],
    is_paper: bool = False,
) -> Study:
    declared = parse(dict[str, Any], raw.get("parameters") or {}, "parameters")
    for name in overrides:
        if name not in declared:
            problem = unknown("parameter", name, declared)
            if ":" in name:
                problem += " (a colon needs a space after it)"
            raise InputError(problem, "parameters")
    overrides = {key: _like(declared[key], x) for key, x in overrides.items()}
    given = {key: value for key, value in raw.items() if value is not None}
    given = {"name": path.stem, **given, "parameters": declared | dict(overrides)}
    altered = {
        key: x
        for key, x in overrides.items()
        if str(x) != str(declared[key]) and x != declared[key]
    }
    changed = {key: x for key, x in altered.items() if key not in SIZES}
    resolve = Resolver(settings.scale, given["parameters"], bool(changed))
    file: StudyFile = parse(StudyFile, resolve(given))

    loader = NetworkLoader(file.networks, path.parent, settings)
    epidemics: dict[str, EpidemicEntry] = {}
    ensembles = 0
    with under("models"):  # even if no epidemic uses them
        load_models(file.models, loader)
    for name, entry in file.epidemics.items():
        with under(f"epidemics.{name}"):
            entries = list(expanded(name, lower_keys(entry or {})))
            ensembles += len(entries) * count_ensembles(entries[0][1], loader)
            if ensembles > _MOST_ENSEMBLES:
                raise InputError(
                    f"with it, the sweeps of networks, epidemics and scenarios make {ensembles:,} "
                    f"combinations, and the limit is {_MOST_ENSEMBLES:,}; sweep fewer values, or "
                    "name its networks"
                )
            for swept, each in entries:
                if swept.name in epidemics or (swept.values and swept.name in file.epidemics):
                    raise InputError(f"its sweep makes the name {swept.name!r}, which is taken")
                epidemics[swept.name] = load_epidemic(each, file, loader, swept, is_paper)
    measures: dict[str, dict[str, Any]] = {name: {} for name in loader.networks}
    for name, entry in ({"reproduction": {}} if file.measures is None else file.measures).items():
        with under(f"measures.{name}"):
            if name not in MEASURES:
                raise InputError(unknown("measure", name, MEASURES))
            options = lower_keys(entry or {})
            for network in loader.select(options.pop("networks", None)):
                measures[network][name] = options
            check_settings(MEASURES[name], options)
    fit, cases = None, cases_of_config(settings)
    if file.fit is not None:
        with under("fit"):
            fit = load_fit(lower_keys(file.fit), loader, cases)
    elif cases:
        raise InputError("is required with --config cases, to say what the disease is", "fit")
    if settings.nodes_factor != 1:
        altered["nodes_factor"] = f"{settings.nodes_factor:g}"
    return Study(
        file,
        seed=file.seed if settings.seed is None else settings.seed,
        networks=loader.networks,
        epidemics=epidemics,
        measures=measures,
        items=load_items(file.items, loader, epidemics, is_paper),
        altered=[f"{key} = {x}" for key, x in altered.items()],
        changed=[f"{key} = {x}" for key, x in changed.items()],
        is_paper=is_paper,
        fit=fit,
    )
