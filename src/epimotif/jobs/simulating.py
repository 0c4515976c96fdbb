"""What the stages that simulate need to know when they are planned."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from epimotif.simulators.choice import EVENT_DRIVEN, kernel_for, possible_kernels
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.limits import work_of_a_run

if TYPE_CHECKING:
    from epimotif.study.spec import NetworkEntry, Study


def seconds_of_a_run(entry: "NetworkEntry", epidemic: Epidemic) -> float:
    """At every τ together."""
    # Until it is calibrated, τ is taken to be what R0 would give among equal nodes.
    taus = epidemic.tau or [
        r0 * epidemic.gamma * entry.nodes / (entry.edges + 1) for r0 in epidemic.r0
    ]
    if epidemic.coupled:
        taus = [max(taus)]
    events = sum(work_of_a_run(epidemic, tau, entry.nodes, 2 * entry.edges) for tau in taus)
    detailed = bool(epidemic.refinements or epidemic.events or entry.settings.get("weighted"))
    if kernel_for(epidemic, timed=entry.is_timed, weighted=False) == EVENT_DRIVEN:
        return events * (2e-7 if epidemic.kind.is_recurrent else 1e-8) + 5e-7 * entry.nodes
    if epidemic.kind.is_recurrent:
        return events * (1e-7 if detailed else 3e-9)
    return 2e-6 * len(taus) + events * (3e-8 if detailed else 1.2e-8)


def kernels(study: "Study", networks: Iterable[str], *epidemics: Epidemic) -> frozenset[str]:
    """The modules that may simulate these. A user's generator may give times."""
    timed = any(study.networks[x].is_timed or study.root(x).function for x in networks)
    return frozenset(name for x in epidemics for name in possible_kernels(x, may_be_timed=timed))
