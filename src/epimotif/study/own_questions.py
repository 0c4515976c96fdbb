"""What the page of a user's network asks besides its ladder: what helps, and what to trust."""

from typing import Any

import numpy as np

from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.structure.grouping import NO_GROUP
from epimotif.structure.network import Network
from epimotif.study.theory_cases import is_described

_VACCINATED = 0.1
_MOST_GROUPS = 3
_PERIOD_FACTORS = (1 / 64, 1 / 16, 1 / 4, 4, 16)
_RATE_FACTORS = {"lower": 0.75, "higher": 1.5}
_SEED_FACTOR = 5


def _busiest_groups(network: Network, doses: int) -> list[str]:
    """Those that can take all the doses, by the mean contact of their members."""
    if network.groups is None or len(network.grouping.names) < 2:
        return []
    groups = network.grouping
    contact = np.bincount(groups.codes, network.strengths) / groups.sizes
    names = [groups.names[i] for i in np.argsort(-contact) if groups.sizes[i] >= doses]
    return [str(name) for name in names if name != NO_GROUP][:_MOST_GROUPS]


def scenarios(network: Network, disease: Epidemic) -> dict[str, Any]:
    """Delays are in proportion to the periods: for influenza, a day and half a day."""
    if not disease.kind.is_continuous:
        return {}
    doses = {"count": max(round(_VACCINATED * network.n_nodes), 1)}
    by = "degree" if network.weights is None else "strength"
    found: dict[str, Any] = {
        "vaccinating at random": {"vaccinate": doses},
        "vaccinating the best connected": {"vaccinate": doses | {"by": by}},
    }
    for group in _busiest_groups(network, doses["count"]):
        found[f"vaccinating in {group}"] = {"vaccinate": doses | {"group": group}}
    if disease.gamma:
        infectious = disease.time_infectious.mean
        course = infectious + (disease.latent_period.mean if disease.latent_period else 0)
        found["isolation"] = {"isolate": {"probability": 0.7, "delay": infectious / 4}}
        trace = {"probability": 0.6, "delay": infectious / 8, "quarantine": 2 * course}
        found["isolation with tracing"] = found["isolation"] | {"trace": trace}
    return found


def timing_tests(base: dict[str, Any], disease: Epidemic, tau: Any) -> dict[str, Any]:
    """The epidemic, faster and slower. Without times, each would have the same size."""
    has_other_times = disease.importation or any(
        x.latent_period or x.infectious_period for x in disease.case_types.values()
    )
    if disease.kind.is_recurrent or not disease.gamma or has_other_times:
        return {}
    shared = {"networks": ["timed"], "curves": False, "risks": False, "models": []}
    tests = {}
    for factor in _PERIOD_FACTORS:
        periods = {f"{name}_period": x.scaled(factor) for name, x in disease.periods.items()}
        scaled = periods | {"gamma": None, "tau": tau and tau / factor, "tests": "timing"}
        tests[f"periods x {factor:.3g}"] = base | shared | scaled
    return tests


def equal_r0_tests(
    base: dict[str, Any], disease: Epidemic, rungs: list[str], r0: float
) -> dict[str, Any]:
    """The epidemic on each rung below the observed weights, at the τ that gives it their R0.

    Without weights R0 depends only on the degrees, so those rungs share one τ; unless nodes differ
    in susceptibility or infectiousness.
    """
    shuffled = [x for x in rungs if x in ("uneven", "grouped")]
    plain = [x for x in rungs if x not in (*shuffled, "weighted", "rhythm", "timed")]
    sharing = {name: [name] for name in (*plain, *shuffled)}
    if not disease.has_node_factors:
        sharing = {"observed": plain} | {name: [name] for name in shuffled}
    shared: dict[str, Any] = {"r0": r0, "tau": None, "tests": "equal_r0"}
    shared |= {"risks": False, "models": []}
    return {
        f"equal R0 on {name}": base | shared | {"networks": networks, "calibrate_on": name}
        for name, networks in sharing.items()
    }


def model_tests(
    base: dict[str, Any],
    disease: Epidemic,
    parameters: dict[str, Any],
    rates: Epidemic,
    highest_r0: float,
) -> dict[str, Any]:
    """The epidemic at another seeding, and at a lower and a higher rate."""
    if (disease.refinements and not is_described(disease)) or parameters["models"] == []:
        return {}
    changes: dict[str, dict[str, Any]] = {}
    if disease.initial_fraction:
        changes["other seeding"] = {"initial_fraction": disease.initial_fraction / _SEED_FACTOR}
    elif isinstance(cases := parameters["initial_infected"], int):
        fewer = (cases + _SEED_FACTOR - 1) // _SEED_FACTOR  # rounded up
        changes["other seeding"] = {"initial_infected": 2 if cases == 1 else fewer}
    key = "tau" if rates.tau else "r0"
    (given,) = rates.tau or rates.r0
    for name, factor in _RATE_FACTORS.items():
        rate = float(f"{factor * given:.3g}")
        if key == "tau" or rate <= highest_r0:
            changes[f"{name} rate"] = {key: rate}
    shared = {"networks": ["observed"], "risks": False, "tests": "models"}
    return {name: base | shared | changed for name, changed in changes.items()}
