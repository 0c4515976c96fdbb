"""Exact epidemics of every process, on timed contacts and with interventions, one event at a time.

`state.py` holds its records, `event_queue.py` the events to come, and `events.py` what each does.
"""

from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import inline, kernel
from epimotif.kernels.machine import prefetch
from epimotif.kernels.random import Key, bits, exponential, uniform
from epimotif.simulators.event_driven.event_queue import (
    CONTACT,
    DETECT,
    DOSE,
    FALL,
    IMPORT,
    QUARANTINE,
    RISE,
    SEED,
    TRACE,
    VACCINATE,
    WANE,
    bring_forward,
    clear,
    schedule,
    take,
    unpacked,
)
from epimotif.simulators.event_driven.events import (
    attempt,
    detect,
    give_dose,
    immunise,
    infect,
    offer,
    quarantine,
    trace,
    vaccinate,
)
from epimotif.simulators.event_driven.importation import offer_import
from epimotif.simulators.event_driven.state import (
    Control,
    Disease,
    State,
    control_of,
    disease_of,
    fresh_state,
    further_key,
)
from epimotif.simulators.event_driven.timed import Recording, start_time_of
from epimotif.simulators.interventions.distancing import note_cases
from epimotif.simulators.runs.cases import (
    PEAK_BINS,
    Observation,
    condition,
    count_by_time,
    find_peak,
    tabulate,
)
from epimotif.simulators.runs.start import Start, draw_start
from epimotif.simulators.runs.streams import IMPORTATION, START_TIME, stream
from epimotif.simulators.runs.tally import (
    Progress,
    Simulator,
    Tally,
    Window,
    close_recurrent_run,
    note_groups,
    note_prevalence,
    window_of,
    with_enough_room,
)
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.structure.network import Network

_JUST_AFTER_0 = 1e-300
_SMALL = 10_000  # nodes, whose records all fit in the processor's cache


class Protocol(NamedTuple):
    """How runs start and are observed. A `start_time` of NaN is drawn for each."""

    start: Start
    start_time: float
    window: Window
    observation: Observation


def prepare(network: Network, epidemic: Epidemic, tau: float, start: Start) -> Simulator:
    nodes = network.n_nodes
    disease, times = disease_of(network, epidemic, tau)
    window = window_of(epidemic, nodes)
    protocol = Protocol(
        start,
        start_time_of(network, epidemic.start_time),
        window if disease.is_recurrent else window._replace(times=np.array([np.inf])),
        Observation(float(epidemic.t_min), float(epidemic.dt), *epidemic.thresholds(nodes)),
    )

    def simulate(keys: np.ndarray, tally: Tally) -> np.ndarray:
        control = control_of(network, epidemic)

        def go_on(done: Progress, log: np.ndarray, factor: int) -> Progress:
            state = fresh_state(nodes, factor * (4 * nodes + 16), log, tally.by_type)
            return _runs(disease, times, control, protocol, keys, done, state, tally)

        return with_enough_room(go_on, epidemic, tally)

    return simulate


@inline
def _begin(
    disease: Disease, times: Recording, control: Control, protocol: Protocol, state: State, key: Key
) -> None:
    run = state.run[0]
    run.key, run.start_time, run.time_away = bits(key, 0), protocol.start_time, 0.0
    clear(state.queue, len(state.people) > _SMALL)
    run.cases = run.reached = run.touched = run.protected = 0
    run.exposed = run.infected = run.immune = run.draws = 0
    if np.isnan(run.start_time):
        run.start_time = times.length * uniform(stream(run.key, START_TIME), 0)
    note_cases(control.distance, 0, 0.0)
    cases, listed = draw_start(protocol.start, key, state.taken, state.chosen)
    for node in state.chosen[:cases]:
        state.susceptible_from[node] = _JUST_AFTER_0  # so that no vaccine comes first
        schedule(state.queue, 0.0, SEED, node, 0)
    for node in state.chosen[cases:listed]:
        immunise(disease, state, node, 0.0)
    imports, draws = disease.importation, stream(run.key, IMPORTATION)
    for node in range(len(imports.delays)):
        offer_import(imports, state.queue, node, imports.start, exponential(draws, node))
    for case_type in range(state.by_type.shape[1]):  # a run that filled a buffer is made again
        state.by_type[run.number, case_type, 0] = state.by_type[run.number, case_type, 1] = 0
    control.vaccinate.chosen[:] = False
    if len(control.vaccinate.times):
        schedule(state.queue, control.vaccinate.times[0], VACCINATE, 0, 0)


@inline
def _next_time(disease: Disease, state: State) -> float:
    """Of the next event, or NaN. In a large network, it starts to fetch what is needed soon."""
    counts, soon = state.queue.counts[0], state.queue.soon
    if counts.later and not counts.soon:
        bring_forward(state.queue)
        for event in soon.events[: counts.soon]:
            _, node, slot = unpacked(event)
            prefetch(state.people, node)
            prefetch(disease.indices, slot)
    for event in soon.events[1 : min(counts.soon, 3) if counts.later else 0]:
        kind, node, slot = unpacked(event)
        node = disease.indices[slot] if kind == CONTACT else node
        prefetch(state.people, node)
        prefetch(disease.indices, disease.indptr[node])
        prefetch(disease.delays, disease.indptr[node])
    return soon.times[0] if counts.soon else np.nan


@inline
def _step(disease: Disease, times: Recording, control: Control, state: State, now: float) -> None:
    """Take the next event."""
    run, (kind, node, slot) = state.run[0], take(state.queue)
    if kind <= CONTACT:
        target, infector, infects, resume = node, -1, True, np.inf
        if kind == CONTACT:
            target, infector = np.int64(disease.indices[slot]), node
        if kind != SEED:
            infects, resume = attempt(disease, control, state, infector, target, now)
        if infects:
            infect(disease, times, control, state, target, infector, now, kind == SEED)
        resume = max(resume, state.susceptible_from[target])
        if kind == IMPORT:
            if resume < disease.importation.end:
                draw = exponential(further_key(run), 0)
                offer_import(disease.importation, state.queue, node, resume, draw)
        elif resume < np.inf and resume < state.people[node].contacts_until:
            offer(disease, times, state, node, slot, resume, exponential(further_key(run), 0))
    elif kind == DETECT:
        detect(disease, control, state, node, now)
    elif kind == TRACE:
        trace(disease, times, control, state, node, slot, now)
    elif kind == QUARANTINE:
        quarantine(disease, control, state, node, now)
    elif kind == VACCINATE:
        vaccinate(disease, control, state, slot, now)
    elif kind == DOSE:
        give_dose(disease, control, state, node, slot, now)
    else:
        run.exposed -= kind == RISE
        run.infected += (kind == RISE) - (kind == FALL)
        run.immune += (kind == FALL) - (kind == WANE)


@inline
def _close(
    observation: Observation,
    state: State,
    tally: Tally,
    room: np.ndarray,
    bins: np.ndarray,
    curve: np.ndarray,
) -> None:
    """Sum up a run of SIR or SEIR. The queue is empty, and serves as a scratch array."""
    run, course, nodes = state.run[0], state.course, len(state.people)
    number, count, more_room = run.number, run.reached, state.queue.soon.times
    kept, shift = True, 0.0
    if observation.outbreak or observation.align:
        kept, shift = condition(course, count, observation, room, more_room)
    tally.outcome[number], tally.kept[number], tally.shift[number] = count / nodes, kept, shift
    if tally.infected.shape[1]:
        peak, time = find_peak(course, count, bins, room, more_room)
        tally.peak[number], tally.peak_time[number] = peak, time - shift
        tabulate(course, count, nodes, observation, tally, number)
        if run.protected:
            curve[:] = 0
            count_by_time(state.protected, course.cases[: run.protected], observation, shift, curve)
            for point in range(len(curve)):
                tally.susceptible[number, point] -= curve[point]


@kernel
def _runs(
    disease: Disease,
    times: Recording,
    control: Control,
    protocol: Protocol,
    keys: np.ndarray,
    done: Progress,
    state: State,
    tally: Tally,
) -> Progress:
    """Make the runs that are not yet done, until a buffer is full."""
    run, queued, logged = state.run[0], state.queue.counts[0], done.rows
    nodes, grid = len(state.people), protocol.window.times
    room, bins = np.empty(2 * nodes + 2), np.empty((PEAK_BINS, 2), np.int32)
    curve = np.empty(max(len(grid), tally.infected.shape[1]), np.int32)
    most_queued = len(state.queue.soon.times) - nodes - 8  # an event adds at most one a node
    for number in range(done.runs, len(keys)):
        run.number, run.rows, tally.peak[number] = number, logged, 0
        _begin(disease, times, control, protocol, state, keys[number])
        for point in range(len(grid)):
            # The margin counts an event that falls on a grid time, as a fixed period's end may.
            while _next_time(disease, state) <= grid[point] * (1 + 1e-12):
                now = state.queue.soon.times[0]
                is_log_full = 0 < len(state.log) <= run.rows
                if is_log_full or queued.soon + queued.later > most_queued or tally.stop[0]:
                    return Progress(number, logged, is_log_full)
                _step(disease, times, control, state, now)
                note_prevalence(tally, number, run.infected, now)
            curve[point], tally.done[0] = run.infected, number + (point + 1) / len(grid)
            if disease.is_recurrent and tally.susceptible.shape[1]:
                tally.susceptible[number, point] = nodes - run.exposed - run.infected - run.immune
                tally.so_far[number, point] = run.cases
                if tally.exposed.shape[1]:
                    tally.exposed[number, point] = run.exposed
        if disease.is_recurrent:
            close_recurrent_run(tally, number, protocol.window, curve, nodes)
        else:
            _close(protocol.observation, state, tally, room, bins, curve)
        tally.time_away[number], tally.start_time[number] = run.time_away, run.start_time
        logged = run.rows if tally.kept[number] else logged
        note_groups(tally, number, state.reached[: run.reached])
        for node in state.reached[: run.reached]:
            tally.infections[node] += tally.kept[number]
        for node in state.touched[: run.touched]:
            state.people[node].is_touched, state.susceptible_from[node] = False, 0.0
    return Progress(len(keys), logged, False)
