"""What a batch of runs stores for surveillance: a few sums, where its events would be large."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.simulators.ensemble import Ensemble
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.surveillance.tree import Tree

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan
    from epimotif.study.spec import NetworkEntry

TABLES = {
    "incidence": "replicate tau nodes kept infections onsets",
    "types": "replicate tau run cases infections",
    "realised": "replicate tau run t cases offspring",
    "offspring": "replicate tau run offspring cases",
    "intervals": "replicate tau run infections total squares serial_total",
}
_MOST_CASES, _MOST_RUNS = 10**6, 2000  # that are watched, unless an epidemic has `events`
_MOST_IN_A_RUN = 5 * 10**6
STEPS = 40  # of time, for the realised reproduction number


def _most_cases(epidemic: Epidemic, nodes: int) -> float:
    if epidemic.kind.is_recurrent:
        return nodes * max(epidemic.t_max * epidemic.gamma, 1)
    return nodes


def runs_to_watch(plan: "StudyPlan", network: "NetworkEntry", name: str) -> int:
    """On each replicate: all that have events, and some of the epidemic that a page is about."""
    epidemic = plan.epidemic(network.name, name)
    if epidemic.events:
        return epidemic.runs
    if plan.study.is_paper or epidemic.coupled:
        return 0
    if (network.name, name) != (plan.roles.subject, plan.roles.main):
        return 0
    runs = min(_MOST_CASES / _most_cases(epidemic, network.nodes), _MOST_RUNS)
    return min(math.ceil(runs / network.replicates), epidemic.runs)


def is_too_long(epidemic: Epidemic, nodes: int) -> bool:
    """Whether the events of one run, which nobody asked for, might fill a job's memory."""
    return not epidemic.events and _most_cases(epidemic, nodes) > _MOST_IN_A_RUN


def totals(ensemble: Ensemble, runs: range) -> dict[str, dict[str, Any]]:
    """Those that need no events. `types` has a column for each type."""
    tables, kept = {}, ensemble.kept
    if ensemble.epidemic.curves:
        sums = {k: x.sum(0, np.int64)[None] for k, x in ensemble.running_totals().items()}
        tables["incidence"] = {"nodes": ensemble.nodes, "kept": kept.sum(), **sums}
    if ensemble.epidemic.case_types and ensemble.type_counts is not None:
        cases, infections = ensemble.type_counts[kept].transpose(2, 0, 1)
        tables["types"] = {"run": np.array(runs)[kept], "cases": cases, "infections": infections}
    return tables


def who_infected_whom(ensemble: Ensemble, runs: range) -> dict[str, dict[str, Any]]:
    """Each table has rows for each run, so that it does not depend on how runs are batched."""
    epidemic = ensemble.epidemic
    tree = Tree.of(ensemble.log, ensemble.nodes, epidemic)
    each = tree.intervals(epidemic.kind.has_latent_period)
    with_any, place = np.unique(each["run"], return_inverse=True)
    tables = {
        "realised": tree.by_time((epidemic.t_max - epidemic.t_min) / STEPS),
        "offspring": tree.by_offspring(generation=2),
        "intervals": {
            "run": with_any,
            "infections": np.bincount(place),
            "total": np.bincount(place, each["generation_interval"]),
            "squares": np.bincount(place, each["generation_interval"] ** 2),
            "serial_total": np.bincount(place, each["serial_interval"]),
        },
    }
    return {name: x | {"run": x["run"] + runs.start} for name, x in tables.items()}
