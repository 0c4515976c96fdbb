"""Refusing at once the work that could never finish, or never fit."""

import os
import resource

from epimotif.base.errors import InputError
from epimotif.simulators.settings.epidemic import Epidemic

# Contacts and recoveries, if every node were infected. These take hours, and weeks.
MOST_IN_A_RUN = 1e12
MOST_IN_ALL = 1e15


def check_memory(needed: float, key: str, advice: str) -> None:
    available = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    if (allowed := resource.getrlimit(resource.RLIMIT_AS)[0]) > 0:  # as `ulimit -v` sets it
        available = min(available, allowed)
    if needed > available:
        sizes = f"{needed / 1e9:,.1f} GB, and the limit here is {available / 1e9:.1f} GB"
        raise InputError(f"the results would take {sizes}; {advice}", key)


def work_of_a_run(epidemic: Epidemic, tau: float, nodes: float, strength: float) -> float:
    """The most events that a run can be expected to take. `strength` is summed over the nodes."""
    if not epidemic.kind.is_recurrent:
        return nodes + strength
    mix = epidemic.case_mix
    factor = max(kind.infectiousness for kind in mix.kinds)
    if mix.infectiousness:
        factor *= mix.infectiousness.mean
    recovery = max(1 / kind.infectious.mean for kind in mix.kinds)
    return epidemic.t_max * (tau * factor * strength + recovery * nodes)


def check_work(work: float, runs: int) -> None:
    if work > MOST_IN_A_RUN:
        problem = f"one run could take {work:.0e} events, and the limit is {MOST_IN_A_RUN:.0e}"
        raise InputError(f"{problem}; shorten it, or lower the rates", "t_max")
    if work * runs > MOST_IN_ALL:
        problem = f"could take {work * runs:.0e} events in all, and the limit is {MOST_IN_ALL:.0e}"
        raise InputError(problem, "runs")
