"""Exact SIR and SEIR epidemics, with any periods, weights and immunity."""

import math

import numpy as np

from epimotif.kernels.jit import kernel
from epimotif.kernels.random import bits
from epimotif.simulators.runs.cases import (
    PEAK_BINS,
    Observation,
    condition,
    count_types,
    find_peak,
    log_cases,
    tabulate,
)
from epimotif.simulators.runs.mix import mix_of
from epimotif.simulators.runs.start import Start, draw_start
from epimotif.simulators.runs.tally import (
    TIMES,
    Progress,
    Simulator,
    Tally,
    note_groups,
    with_enough_room,
)
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.periods import EXPONENTIAL
from epimotif.simulators.settings.transmission import relative_rates
from epimotif.simulators.static.first_passage import (
    CONTINUOUS,
    GENERATIONS,
    OVERFLOW,
    STEPS,
    Course,
    Detail,
    Offers,
    Spreading,
    spread,
)
from epimotif.structure.network import Network

_CLOCKS = {"continuous": CONTINUOUS, "steps": STEPS, "generations": GENERATIONS}


def _detail(network: Network, epidemic: Epidemic, tau: float, unit: float) -> Detail | None:
    is_plain = epidemic.time_infectious.law.kind == EXPONENTIAL and network.weights is None
    is_alike = not (epidemic.has_node_factors or epidemic.case_mix.varies)
    if is_plain and is_alike and not (epidemic.latent_period or epidemic.events):
        return None
    with np.errstate(divide="ignore", over="ignore"):
        delays = 1 / (tau * unit * relative_rates(network, epidemic))
    return Detail(delays, mix_of(epidemic, unit))


def _stride(network: Network, epidemic: Epidemic, tau: float) -> float:
    """A time in which few cases both are infected and pass infection on. Found by timing."""
    half_edges = len(network.indices) if network.weights is None else 2 * network.weights.sum()
    latent = epidemic.latent_period.mean if epidemic.latent_period else 0
    return 0.6 / (tau * half_edges / network.n_nodes + epidemic.gamma or 1) + 0.4 * latent


def prepare(network: Network, epidemic: Epidemic, tau: float, start: Start) -> Simulator:
    nodes, clock = network.n_nodes, _CLOCKS[epidemic.kind.clock]
    # The discrete clocks count whole steps, which floating point holds exactly.
    unit = {CONTINUOUS: 1.0, STEPS: epidemic.step, GENERATIONS: 1 / (epidemic.gamma or 1)}[clock]
    spreading = Spreading(
        network.indptr.view(np.uint32),
        network.indices.view(np.uint32),
        delay=1 / (tau * unit) if tau else math.inf,
        period=epidemic.time_infectious.law.scale / unit,
        clock=clock,
        stride=float(_stride(network, epidemic, tau)) if clock == CONTINUOUS else 0.5,
    )
    detail = _detail(network, epidemic, tau, unit)
    observation = Observation(
        epidemic.t_min / unit, epidemic.dt / unit, *epidemic.thresholds(nodes)
    )

    def simulate(keys: np.ndarray, tally: Tally) -> np.ndarray:
        def attempt(done: Progress, log: np.ndarray, factor: int) -> Progress:
            onset = np.full(nodes, np.inf)
            infectious = onset if detail is None else np.empty(nodes)
            cases, seen = np.empty(nodes + 1, np.uint32), np.zeros(nodes, np.bool_)
            types = np.empty((nodes if epidemic.case_types else 0, 2), np.uint8)
            course = Course(onset, infectious, np.empty(nodes), cases, seen, types)
            size = factor * (2 * nodes + 2)  # which a dense network can overflow
            offers = Offers(*(np.empty(size, kind) for kind in (np.uint32, float) * 2))
            return _runs(
                spreading, detail, start, observation, keys, done, course, offers, tally, log
            )

        log = with_enough_room(attempt, epidemic, tally)
        log[:, TIMES] *= unit
        tally.shift[:] *= unit
        tally.peak_time[:] *= unit
        return log

    return simulate


@kernel
def _runs(
    spreading: Spreading,
    detail: Detail | None,
    start: Start,
    observation: Observation,
    keys: np.ndarray,
    done: Progress,
    course: Course,
    offers: Offers,
    tally: Tally,
    log: np.ndarray,
) -> Progress:
    """Make the runs that are not yet done, until a buffer is full."""
    onset, cases, seen = course.onset, course.cases, course.seen
    nodes, logged = len(onset), done.rows
    chosen, bins = np.empty(2 * nodes, np.int32), np.empty((PEAK_BINS, 2), np.int32)
    for run in range(done.runs, len(keys)):
        if 0 < len(log) < logged + nodes:
            return Progress(run, logged, True)
        key = bits(keys[run], 0)
        index_cases, listed = draw_start(start, keys[run], seen, chosen)
        for i in range(listed):
            onset[chosen[i]] = 0.0 if i < index_cases else -np.inf
            offers.waiting[i], offers.due[i] = chosen[i], 0.0
        count = spread(spreading, detail, key, course, offers, index_cases, tally.stop)
        if count == OVERFLOW or tally.stop[0]:
            return Progress(run, logged, False)
        kept, shift = True, 0.0
        if observation.outbreak or observation.align:
            kept, shift = condition(course, count, observation, offers.due, offers.batch_due)
        tally.outcome[run], tally.kept[run], tally.shift[run] = count / nodes, kept, shift
        is_large = count > 1000 + nodes // 4
        if is_large and (len(log) or tally.infected.shape[1]):  # in order, they are read faster
            count = 0
            for node in range(nodes):
                cases[count] = node
                count += seen[node]
        if detail is not None:  # alone, the compiler can drop this branch
            if len(course.types):
                count_types(course, count, tally.by_type[run])
            if len(log) and kept:
                rows = log[logged : logged + count]
                log_cases(spreading, detail, key, course, rows, offers.waiting, offers.due)
                for i in range(count):
                    rows[i, 0] = run
                logged += count
        if tally.infected.shape[1]:
            peak, time = find_peak(course, count, bins, offers.due, offers.batch_due)
            tally.peak[run], tally.peak_time[run] = peak, time - shift
            tabulate(course, count, nodes - (listed - index_cases), observation, tally, run)
        note_groups(tally, run, cases[:count])
        infections = tally.infections
        if is_large:  # a loop over all nodes can be vectorised
            for node in range(nodes):
                infections[node] += kept & seen[node]
            for node in range(nodes):
                onset[node], seen[node] = np.inf, False
        else:
            for i in range(count):
                infections[cases[i]] += kept
                onset[cases[i]], seen[cases[i]] = np.inf, False
        for i in range(index_cases, listed):
            onset[chosen[i]] = np.inf
        tally.done[0] = run + 1
    return Progress(len(keys), logged, False)
