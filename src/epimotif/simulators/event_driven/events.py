"""What each event of the event-driven kernel does.

A case's periods, and its first contact along each half-edge, take the same random numbers as in
`first_passage.py`. So a run with an intervention is the plain run, until the intervention acts.
A contact that is stopped is followed by a fresh one, which is exact as contacts have no memory.
"""

import math
from typing import Any

import numpy as np

from epimotif.kernels.jit import inline
from epimotif.kernels.machine import prefetch
from epimotif.kernels.random import exponential, uniform
from epimotif.simulators.event_driven.event_queue import (
    CONTACT,
    DETECT,
    DOSE,
    FALL,
    QUARANTINE,
    RISE,
    TRACE,
    VACCINATE,
    WANE,
    schedule,
)
from epimotif.simulators.event_driven.state import (
    Control,
    Disease,
    State,
    case_key,
    further_key,
    touch,
)
from epimotif.simulators.event_driven.timed import (
    Recording,
    after_exposure,
    has_met,
    most_hazard,
    stretch,
)
from epimotif.simulators.interventions.distancing import note_cases, reduction
from epimotif.simulators.interventions.isolation import time_to_detect
from epimotif.simulators.interventions.tracing import time_to_trace
from epimotif.simulators.interventions.vaccination import choose, works
from epimotif.simulators.runs.mix import draw_infectiousness, draw_length, draw_type
from epimotif.simulators.runs.streams import IMMUNITY, ISOLATION, TRACING, VACCINATION, stream
from epimotif.simulators.runs.tally import DETECTED, TYPE
from epimotif.simulators.runs.variates import draw_period
from epimotif.simulators.settings.periods import FIXED


@inline
def offer(
    disease: Disease,
    times: Recording,
    state: State,
    node: int,
    slot: int,
    since: float,
    draw: float,
) -> None:
    """Queue a case's next contact along a half-edge, given an exponential `draw`."""
    run = state.run[0]
    wait = draw * (disease.delays[np.uint64(slot)] * state.people[node].slowness)
    time = since + wait
    if times.length:
        clock = after_exposure(times, slot, run.start_time + since, wait)
        time = max(clock - run.start_time, since)
    if not (time <= state.people[node].contacts_until and time < np.inf):
        return
    other = disease.indices[np.uint64(slot)]
    person = touch(state.people, state.touched, run, other)
    if time < person.offered or not disease.first_wins:
        person.offered = time
        schedule(state.queue, time, CONTACT, node, slot)


@inline
def _make_contacts(
    disease: Disease, times: Recording, state: State, node: int, since: float
) -> None:
    run, person = state.run[0], state.people[node]
    key, until, start = case_key(run, person.infections), person.contacts_until, run.start_time
    span = stretch(times, start + since, start + until)
    slot, end = np.int64(disease.indptr[node]), np.int64(disease.indptr[node + 1])
    while slot < end:
        if times.length:
            # An exponential draw is no less than the uniform one that it is made from.
            slowness = person.slowness
            while slot < end and not uniform(key, slot) * slowness <= most_hazard(
                times, span, slot
            ):
                slot += 1
        if slot < end and state.susceptible_from[np.uint32(disease.indices[slot])] < until:
            draw = -math.log1p(-uniform(key, slot)) if times.length else exponential(key, slot)
            offer(disease, times, state, node, slot, since, draw)
        slot += 1


@inline
def infect(
    disease: Disease,
    times: Recording,
    control: Control,
    state: State,
    node: int,
    infector: int,
    now: float,
    is_index: bool,
) -> None:
    """Draw a case's whole course, and queue what it leads to. An index case has no latency."""
    run, course = state.run[0], state.course
    person = touch(state.people, state.touched, run, node)
    person.infections += 1
    key, counter, start = case_key(run, person.infections), len(disease.indices) + node, now
    case_type = draw_type(disease.mix, key, node)
    own = disease.mix.kinds[case_type]
    if not is_index:
        start += draw_length(own.latent, key, counter + len(disease.indptr))
    recovery, detected = start + draw_length(own.infectious, key, counter), np.inf
    if own.detectable:
        detected = start + time_to_detect(control.isolate, stream(key, ISOLATION), node)
    person.case_type = case_type
    person.slowness = 1 / draw_infectiousness(disease.mix, case_type, key, node)
    if state.by_type.shape[1]:
        state.by_type[run.number, case_type, 0] += 1
        if infector >= 0:
            state.by_type[run.number, state.people[infector].case_type, 1] += 1
    person.recovery = recovery
    person.contacts_until = min(recovery, detected)
    person.is_isolated = False
    if detected < recovery:
        schedule(state.queue, detected, DETECT, node, 0)
    waned = np.inf
    if disease.is_recurrent:
        waned = recovery + draw_length(own.immune, stream(key, IMMUNITY), node)
        for kind, time in ((RISE, start), (FALL, recovery), (WANE, waned)):
            if time <= 2 * disease.horizon:
                schedule(state.queue, time, kind, node, 0)
    state.susceptible_from[node] = waned
    if person.infections == 1:
        place, run.reached = run.reached, run.reached + 1
        state.reached[place], course.onset[place] = node, now
        course.infectious[place], course.recovery[place] = start, recovery
    run.cases, run.exposed = run.cases + 1, run.exposed + 1
    note_cases(control.distance, run.cases, now)
    if len(state.log):
        row, run.rows = state.log[run.rows], run.rows + 1
        row[0], row[1], row[2] = run.number, node, infector
        row[3], row[4], row[5] = now, start, recovery
        if len(row) > DETECTED:
            row[DETECTED] = detected if detected < recovery else np.nan
        if len(row) > TYPE:
            row[TYPE] = case_type
    _make_contacts(disease, times, state, node, start)


@inline
def attempt(
    disease: Disease, control: Control, state: State, node: int, other: int, now: float
) -> tuple[bool, float]:
    """Whether a contact infects; and the earliest time at which a later one could.

    A `node` of -1 is outside the network, where distancing does not reach.
    """
    if state.susceptible_from[other] > now or disease.first_wins:
        return state.susceptible_from[other] <= now, now
    target = touch(state.people, state.touched, state.run[0], other)
    if target.leak == 0:
        return False, np.inf
    quarantine = target.quarantined_until
    if node >= 0:
        quarantine = max(quarantine, state.people[node].quarantined_until)
    if quarantine > now:  # one of random length may be cut short, by starting again
        return False, quarantine if control.trace.quarantine.kind == FIXED else now
    factor, closed_until = 1.0, now
    if node >= 0:
        factor, closed_until = reduction(control.distance, node, other, now)
    factor *= target.leak
    return factor == 1 or uniform(further_key(state.run[0]), 0) < factor, closed_until


@inline
def _away_until(person: Any, now: float, horizon: float) -> float:
    """Time in both isolation and quarantine counts once."""
    isolated_until = person.recovery if person.is_isolated else now
    return min(max(now, isolated_until, person.quarantined_until), horizon)


@inline
def _keep_away(
    run: Any, person: Any, now: float, horizon: float, is_isolated: bool, quarantined_until: float
) -> None:
    before = _away_until(person, now, horizon)
    person.is_isolated, person.quarantined_until = is_isolated, quarantined_until
    after = _away_until(person, now, horizon)
    if after != before:  # both may be infinite
        run.time_away += after - before


@inline
def detect(disease: Disease, control: Control, state: State, node: int, now: float) -> None:
    person = state.people[node]
    _keep_away(state.run[0], person, now, disease.horizon, True, person.quarantined_until)
    if control.trace.probability and now >= control.trace.start:
        schedule(state.queue, now + control.trace.wait, TRACE, node, np.int64(person.infections))


@inline
def quarantine(disease: Disease, control: Control, state: State, node: int, now: float) -> None:
    run = state.run[0]
    person = touch(state.people, state.touched, run, node)
    end = now + draw_period(control.trace.quarantine, further_key(run), 0)
    _keep_away(run, person, now, disease.horizon, person.is_isolated, end)


@inline
def trace(
    disease: Disease,
    times: Recording,
    control: Control,
    state: State,
    node: int,
    infections: int,
    now: float,
) -> None:
    run, rule = state.run[0], control.trace
    key, detected = stream(case_key(run, infections), TRACING), run.start_time + now - rule.wait
    for slot in range(disease.indptr[node], disease.indptr[node + 1]):
        prefetch(state.people, disease.indices[slot])
    for slot in range(disease.indptr[node], disease.indptr[node + 1]):
        delay, other = time_to_trace(rule, key, slot), np.int64(disease.indices[slot])
        if delay == np.inf or (times.length and not has_met(times, slot, detected, rule.lookback)):
            continue
        if delay:
            schedule(state.queue, now + delay, QUARANTINE, other, 0)
        else:
            quarantine(disease, control, state, other, now)


@inline
def immunise(disease: Disease, state: State, node: int, now: float) -> None:
    """For a node that is immune from the start, or by a vaccine."""
    run = state.run[0]
    touch(state.people, state.touched, run, node)
    waned = state.susceptible_from[node] = now + draw_period(disease.vaccine, further_key(run), 0)
    run.immune += 1
    if waned < np.inf:
        schedule(state.queue, waned, WANE, node, 0)
    elif not disease.is_recurrent:
        state.protected[run.protected] = now
        run.protected += 1


@inline
def give_dose(
    disease: Disease, control: Control, state: State, node: int, which: int, now: float
) -> None:
    if control.vaccinate.is_leaky[which]:
        person = touch(state.people, state.touched, state.run[0], node)
        person.leak *= 1 - control.vaccinate.efficacies[which]
    elif state.susceptible_from[node] <= now:
        immunise(disease, state, node, now)


@inline
def vaccinate(disease: Disease, control: Control, state: State, which: int, now: float) -> None:
    """Start a campaign. Each queues the next, so that those of one time keep their order."""
    rule, key = control.vaccinate, stream(state.run[0].key, VACCINATION)
    for place in range(choose(rule, which, key, state.chosen)):
        node, wait = np.int64(state.chosen[place]), place * rule.gaps[which]
        if not works(rule, which, key, node):
            continue
        if wait:
            schedule(state.queue, now + wait, DOSE, node, which)
        else:
            give_dose(disease, control, state, node, which, now)
    if which + 1 < len(rule.times):
        schedule(state.queue, rule.times[which + 1], VACCINATE, 0, which + 1)
