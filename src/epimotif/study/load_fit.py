"""Checking the `fit` of a study, and reading its cases."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from epimotif.base.errors import InputError, under
from epimotif.base.validation import is_collection, lower_keys, parse
from epimotif.fitting import costs
from epimotif.fitting.settings import days_ahead, fit_settings
from epimotif.io.readers.outbreaks.counts import Cases, check_fewer_than
from epimotif.store.user_file import UserFile
from epimotif.study.load_epidemics import check_on_networks
from epimotif.study.load_networks import NetworkLoader
from epimotif.study.spec import FitEntry, Settings, Text

STUDY_KEYS = ("cases", "networks", "forecast")
_FORECAST = 28
_MOST_CORE_HOURS = 1000


def _load_cases(given: Any, folder: Path) -> Cases:
    """From a list of daily counts, a path, or a `path` with the options of `read_cases`."""
    from epimotif.io.readers.outbreaks.cases import CaseOptions, read_cases  # loads the readers

    if not isinstance(given, Mapping) and is_collection(given):
        return read_cases(given)
    with under("cases"):
        options = lower_keys(given) if isinstance(given, Mapping) else {"path": given}
        if options.get("path") is None:
            raise InputError("needs the path of a file, or a list of daily counts")
        file = UserFile.beside(folder, Path(parse(Text, options.pop("path"), "path")))
        parse(CaseOptions, options)
        try:
            return read_cases(file.path, **options)
        except InputError as error:
            if "option" not in str(error):
                raise
            form = "cases: {path: FILE, option: value}"
            raise InputError(f"{error} (an option is written as in {form})") from None


def cases_of_config(settings: Settings) -> Cases | None:
    """Their path is as it was typed, and not relative to a study's file."""
    given = settings.cases
    if given is None:
        return None
    path = lower_keys(given).get("path") if isinstance(given, dict) else given
    if isinstance(path, str) and not Path(path).expanduser().is_file():
        raise InputError(f"no file {path}", "cases")
    return _load_cases(given, Path())


def load_fit(entry: dict[str, Any], loader: NetworkLoader, cases: Cases | None) -> FitEntry:
    """The `cases` of the config take the place of the study's own."""
    own_cases = entry.pop("cases", None)
    observed = cases or _load_cases(own_cases, loader.folder)
    networks = [loader.networks[name] for name in loader.select(entry.pop("networks", None))]
    if not networks:
        raise InputError("should name at least one", "networks")
    forecast = days_ahead(entry.pop("forecast", None) or _FORECAST, "forecast")
    settings = fit_settings(entry, STUDY_KEYS)
    check_on_networks(settings.epidemic, networks, loader)
    seconds = 0.0
    for network in networks:
        if loader.root(network.name).kind not in ("file", "python"):  # whose size is only a guess
            check_fewer_than(network.nodes, observed)
        seconds += costs.seconds_of_a_run(settings, network.nodes, network.edges, network.is_timed)
    advice = "make fewer runs, or fit on fewer or smaller networks"
    costs.check_time(seconds * settings.runs, _MOST_CORE_HOURS, advice)
    return FitEntry(settings, observed, tuple(x.name for x in networks), forecast)
