"""Making the runs of an epidemic at one rate."""

from functools import reduce
from importlib import import_module

import numpy as np

from epimotif.base.errors import InputError, under
from epimotif.base.validation import Seed
from epimotif.simulators.choice import FIRST_PASSAGE, PAIRING, kernel_for
from epimotif.simulators.ensemble import Ensemble
from epimotif.simulators.runs.start import Start, starting_state
from epimotif.simulators.runs.tally import Simulator, Tally, logged_columns
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.limits import check_memory, check_work, work_of_a_run
from epimotif.simulators.settings.selection import NOBODY
from epimotif.simulators.settings.transmission import relative_rates
from epimotif.simulators.threads import in_threads, shares_of
from epimotif.structure.network import Network

MOST_GROUPS = 100  # whose cases are kept run by run, to compare scenarios by group


def check_size(network: Network, epidemic: Epidemic, tau: float, runs: int) -> float:
    """Refuse what is past a limit, and return the most events that the runs can take."""
    strength = float(len(network.indices))
    if epidemic.kind.is_recurrent and (network.weights is not None or epidemic.has_node_factors):
        strength = relative_rates(network, epidemic).sum()
    work = work_of_a_run(epidemic, tau, network.n_nodes, strength)
    check_work(work, runs)
    points = epidemic.points if epidemic.curves else 0
    check_memory(runs * (57 + 20 * points), "runs", "make fewer, or give curves=False")
    return work * runs


def _blank_rows(epidemic: Epidemic, runs: int, groups: int, kernel: str) -> dict[str, np.ndarray]:
    """The fields of a `Tally` that have a row for each run."""
    points = epidemic.points if epidemic.curves else 0
    exposed_points = points if epidemic.kind.has_latent_period else 0
    return {
        "susceptible": np.zeros((runs, points), np.int32),
        "exposed": np.zeros((runs, exposed_points), np.int32),
        "infected": np.zeros((runs, points), np.int32),
        "outcome": np.zeros(runs),
        "kept": np.ones(runs, np.bool_),
        "shift": np.zeros(runs),
        "peak": np.zeros(runs, np.int32),
        "peak_time": np.zeros(runs),
        "time_away": np.zeros(runs),
        "start_time": np.zeros(runs),
        "unfinished": np.zeros(runs, np.int32),
        "run_groups": np.zeros((runs, groups), np.int32),
        # In that kernel, nobody leaves S but by infection, and nobody returns.
        "so_far": np.zeros((runs, 0 if kernel == FIRST_PASSAGE else points), np.int64),
        "by_type": np.zeros((runs, len(epidemic.type_names), 2), np.int64),
    }


def _in_order(logs: list[np.ndarray], firsts: list[int]) -> np.ndarray:
    """The threads' events as one log: by run, time of infection and node."""
    for log, first in zip(logs, firsts, strict=True):
        log[:, 0] += first
    log = np.concatenate(logs)
    return log[np.lexsort([log[:, 1], log[:, 3], log[:, 0]])]


def _with_detection(log: np.ndarray, epidemic: Epidemic) -> np.ndarray:
    """A kernel is not told of an isolation that can detect nobody."""
    missing = logged_columns(epidemic) - log.shape[1]
    return np.pad(log, [(0, 0), (0, missing)], constant_values=np.nan) if missing else log


def _simulator(
    network: Network, epidemic: Epidemic, tau: float, start: Start
) -> tuple[Simulator, str]:
    """With the name of its kernel."""
    # Even an intervention that changes nothing must name nodes and groups that exist.
    with under("vaccinate"):
        for campaign in epidemic.vaccinate:
            campaign.choose(network)
    with under("distance.group"):
        for groups in filter(None, (phase.group for phase in epidemic.distance)):
            network.grouping.members(groups)
    epidemic = epidemic.in_effect(network.n_nodes)
    timed, weighted = network.timeline is not None, network.weights is not None
    kernel = kernel_for(epidemic, timed=timed, weighted=weighted)
    return import_module(kernel).prepare(network, epidemic, tau, start), kernel


def keys_of(runs: range, rng: Seed) -> np.ndarray:
    """The key of each run's random numbers."""
    return np.random.default_rng(rng).integers(2**64, size=runs.stop, dtype=np.uint64)[runs.start :]


def run_epidemic(
    network: Network, epidemic: Epidemic, tau: float, runs: range, rng: Seed
) -> Ensemble:
    """These runs of the epidemic. Run i is the same whichever others are asked for."""
    count, nodes = len(runs), network.n_nodes
    work = check_size(network, epidemic, tau, count)
    keys = keys_of(runs, rng)
    start = starting_state(network, epidemic)
    simulator, kernel = _simulator(network, epidemic, tau, start)
    grouping = None if network.groups is None else network.grouping
    groups = len(grouping.names) if grouping else 0
    by_run = groups if epidemic.paired and groups <= MOST_GROUPS else 0
    rows, parts = _blank_rows(epidemic, count, by_run, kernel), shares_of(count, epidemic.threads)
    shares = []
    for part in parts:
        tally = Tally(
            **{name: array[part] for name, array in rows.items()},
            infections=np.zeros(nodes, np.int32),
            group_of=grouping.codes if grouping else NOBODY,
            by_group=np.zeros((groups, 2)),
            done=np.zeros(1),
            stop=np.zeros(1, np.bool_),
        )
        shares.append((keys[part], tally))
    try:
        log = _in_order(in_threads(simulator, shares, work), [part.start for part in parts])
    except MemoryError:
        if not epidemic.events:
            raise
        raise InputError("do not fit in memory; make fewer or shorter runs", "events") from None
    return Ensemble(
        epidemic=epidemic,
        nodes=nodes,
        t=epidemic.times if epidemic.curves else np.empty(0),
        tau=tau,
        labels=network.names,
        infections=reduce(np.add, (tally.infections for _, tally in shares)),
        log=_with_detection(log, epidemic),
        pairing=(int(keys[0]), network.fingerprint) if kernel in PAIRING else None,
        index_cases=start.index_cases,
        grouping=grouping,
        group_squares=sum(tally.by_group[:, 1] for _, tally in shares),
        immune_at_start=start.immune.size,
        so_far=rows.pop("so_far"),
        type_counts=rows.pop("by_type"),
        highest=rows.pop("peak"),
        highest_at=rows.pop("peak_time"),
        **rows,
    )
