"""The fit of `--config network=FILE cases=FILE`."""

from collections.abc import Iterator
from typing import Any

from epimotif.base.errors import InputError, under
from epimotif.base.validation import is_collection, listed, lower_keys, parse
from epimotif.fitting import costs
from epimotif.fitting.settings import fit_settings
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.study.load_fit import STUDY_KEYS
from epimotif.study.own_ladder import Reading

# The parameters that hold for the fit too, if the user gives them or names a disease
_SHARED = (
    "process gamma latent_period infectious_period immune susceptibility infectiousness "
    "case_types importation initial_infected initial_fraction"
)
_PLAINER_RUNGS = ("weighted", "observed", "unclustered")
_QUICK = 30  # seconds for the runs on one rung


def take_fit_parameters(given: dict[str, Any], has_cases: bool) -> dict[str, Any]:
    """Those that only the fit has, which are taken out of the `given` ones."""
    if not has_cases:
        for key in ("fit", "reporting"):
            if key in given:
                raise InputError(
                    "needs cases to fit, as in --config cases=FILE", f"parameters.{key}"
                )
        return {}
    own = {"reporting": given.pop("reporting", None)}
    for key in ("r0", "tau"):
        if is_collection(given.get(key)) and len(listed(given[key])) == 2:
            own[key] = given.pop(key)
    return own | lower_keys(parse(dict[str, Any], given.pop("fit", None) or {}, "parameters.fit"))


def not_chosen(given: dict[str, Any]) -> Iterator[str]:
    """Cautions on what the fit depends on, and the user has not said."""
    if not any(given.get(key) for key in ("disease", "gamma", "infectious_period")):
        yield (
            "No disease was named, so its periods are assumed, and the fitted R₀ depends strongly "
            "on them. Set the parameter disease, or latent_period and infectious_period."
        )
    if given.get("reporting") is None:
        yield (
            "The fit takes every case to be reported. If some are missed, set the parameter "
            "reporting to the share that is seen, or to its range."
        )


def own_fit(own: dict[str, Any], given: dict[str, Any], reading: Reading) -> dict[str, Any]:
    """The study's `fit`. On a small network, it is also made on some plainer rungs."""
    entry = {key: given[key] for key in _SHARED.split() if key in given} | own
    if "infectious_period" in own:
        entry.pop("gamma", None)
    network, rungs = reading.network, [reading.name]
    with under("parameters.fit"):
        settings = fit_settings({k: x for k, x in entry.items() if k not in STUDY_KEYS}, STUDY_KEYS)
        if "r0" in settings.ranges:  # which refuses one that the network cannot reach
            Reproduction(network, settings.epidemic).tau(settings.ranges["r0"].high)
    each = costs.seconds_of_a_run(settings, network.n_nodes, network.n_edges, timed=False)
    if each * settings.runs < _QUICK and not settings.epidemic.timed_settings:
        rungs += _PLAINER_RUNGS if network.weights is not None else _PLAINER_RUNGS[1:]
    return {"networks": rungs} | entry
