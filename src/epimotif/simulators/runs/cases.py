"""From the cases of one SIR or SEIR run to its curves, its conditions and its events."""

from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import helper
from epimotif.kernels.random import Key
from epimotif.simulators.runs.tally import DETECTED, TYPE, Tally
from epimotif.simulators.static.first_passage import (
    STEPS,
    Course,
    Detail,
    Spreading,
    contact,
    draw_case,
)

# Sums of fixed periods are rounded. An event that is due at a grid time must not slip past it.
_MARGIN = 1e-12
PEAK_BINS = 4096


class Observation(NamedTuple):
    """The grid of times, and the prevalences, in nodes, that a run must reach and is aligned at."""

    origin: float
    step: float
    outbreak: int
    align: int


@helper
def _sort(values: np.ndarray, size: int, room: np.ndarray) -> None:
    """Sort the first `size` by merging, which compiles far sooner than numpy's sort."""
    width = 1
    while width < size:
        for first in range(0, size, 2 * width):
            middle, end = min(first + width, size), min(first + 2 * width, size)
            left, right = first, middle
            for place in range(first, end):
                a, b = values[np.uint64(left)], values[np.uint64(right)]
                from_left = (left < middle) & ((right == end) | (a <= b))
                room[np.uint64(place)] = a if from_left else b
                left, right = left + from_left, right + 1 - from_left
        for place in range(size):
            values[place] = room[place]
        width *= 2


@helper
def condition(
    course: Course, count: int, observation: Observation, starts: np.ndarray, stops: np.ndarray
) -> tuple[bool, float]:
    """Whether prevalence reaches both thresholds, and when it first reaches that of `align`.

    `starts` and `stops` are scratch arrays, longer than twice the cases.
    """
    taken = max(observation.outbreak, observation.align)
    # Cases are nearly in order of onset, so the answer usually lies among the first few.
    while taken <= count:
        taken, known_until = min(2 * taken, count), np.inf
        for i in range(taken, count):
            known_until = min(known_until, course.infectious[course.cases[i]])
        for i in range(taken):
            node = course.cases[i]
            starts[i], stops[i] = course.infectious[node], course.recovery[node]
        _sort(starts, taken, starts[count:])
        _sort(stops, taken, stops[count:])
        recovered, shift = 0, -1.0 if observation.align else 0.0
        for i in range(taken):
            if starts[i] >= known_until:
                break
            while recovered < taken and stops[recovered] <= starts[i] * (1 + _MARGIN):
                recovered += 1
            if shift < 0 and i + 1 - recovered >= observation.align:
                shift = starts[i]
            if shift >= 0 and i + 1 - recovered >= observation.outbreak:
                return True, shift
        if taken == count:
            break
    return False, 0.0


@helper
def find_peak(
    course: Course, count: int, bins: np.ndarray, starts: np.ndarray, stops: np.ndarray
) -> tuple[int, float]:
    """The most cases that are infectious at once, and when that first happens.

    Counts in `bins` of time show where the peak can lie, and only the events there are sorted.
    """
    cases, last = course.cases[:count], 0.0
    for node in cases:
        last = max(last, course.infectious[node])
    size = min(count // 2 + 1, len(bins) - 1)
    scale = (size - 0.5) / last if last > 0 else 0.0
    for i in range(size + 1):
        bins[i, 0] = bins[i, 1] = 0
    for node in cases:
        bins[np.uint32(course.infectious[node] * scale), 0] += 1
        bins[np.uint32(np.fmin(course.recovery[node] * scale, size)), 1] += 1
    level = reached = 0
    for i in range(size):
        level += bins[i, 0] - bins[i, 1]
        reached = max(reached, level)
    level, first, before, end = 0, size, 0, 0
    for i in range(size):
        if level + bins[i, 0] >= reached:
            first, before, end = min(first, i), before if end else level, i + 1
        level += bins[i, 0] - bins[i, 1]
    rises = falls = 0
    for node in cases:
        start, stop = course.infectious[node], course.recovery[node]
        starts[np.uint64(rises)], stops[np.uint64(falls)] = start, stop
        rises += (first <= start * scale) & (start * scale < end)
        falls += (first <= stop * scale) & (stop * scale < end)
    _sort(starts, rises, starts[count:])
    _sort(stops, falls, stops[count:])
    peak, time, recovered = 0, 0.0, 0
    for i in range(rises):
        while recovered < falls and stops[recovered] <= starts[i] * (1 + _MARGIN):
            recovered += 1
        if before + i + 1 - recovered > peak:
            peak, time = before + i + 1 - recovered, starts[i]
    return peak, time


@helper
def count_by_time(
    times: np.ndarray, cases: np.ndarray, observation: Observation, shift: float, passed: np.ndarray
) -> None:
    """How many of these times have passed at each point. Before its start, a run stands still."""
    origin, per_time = observation.origin * (1 - _MARGIN) + shift, 1 / observation.step
    for node in cases:
        time = times[node] * (1 - _MARGIN)
        point = np.ceil((time - origin) * per_time) if time > 0 else 0.0
        if point < len(passed):
            passed[np.uint32(max(point, 0.0))] += 1
    total = 0
    for point in range(len(passed)):
        total += passed[point]
        passed[point] = total


@helper
def tabulate(
    course: Course, count: int, not_immune: int, observation: Observation, tally: Tally, run: int
) -> None:
    """Count a run's nodes by status at each time. The rows first hold running totals."""
    susceptible, exposed, infected = tally.susceptible[run], tally.exposed[run], tally.infected[run]
    cases, shift = course.cases[:count], tally.shift[run]
    count_by_time(course.onset, cases, observation, shift, susceptible)
    count_by_time(course.recovery, cases, observation, shift, infected)
    tally.unfinished[run] = count - infected[-1]
    for point in range(tally.so_far.shape[1]):
        tally.so_far[run, point] = susceptible[point]
    if len(exposed):
        count_by_time(course.infectious, cases, observation, shift, exposed)
    for point in range(len(infected)):
        ever = begun = susceptible[point]
        if len(exposed):
            begun = exposed[point]
            exposed[point] = ever - begun
        susceptible[point], infected[point] = not_immune - ever, begun - infected[point]


@helper
def count_types(course: Course, count: int, by_type: np.ndarray) -> None:
    """Fill in a run's cases of each type, and the infections that they cause."""
    for node in course.cases[:count]:
        by_type[course.types[node, 0], 0] += 1
        if course.onset[node] > 0:
            by_type[course.types[node, 1], 1] += 1


@helper
def log_cases(
    spreading: Spreading,
    detail: Detail,
    key: Key,
    course: Course,
    log: np.ndarray,
    rows: np.ndarray,
    waits: np.ndarray,
) -> None:
    """Fill in a row for each case but for its run, finding its infector by drawing again.

    `rows` and `waits` are scratch arrays. On a discrete clock, the quickest contact wins a tie.
    """
    for row in range(len(log)):
        node = course.cases[row]
        rows[node], waits[node] = row, np.inf
        log[row, 1], log[row, 2], log[row, 3] = node, -1, course.onset[node]
        log[row, 4], log[row, 5] = course.infectious[node], course.recovery[node]
        if len(course.types):
            log[row, DETECTED], log[row, TYPE] = np.nan, course.types[node, 0]
    for node in course.cases[: len(log)]:
        case = draw_case(spreading, detail, key, node, course.onset[node])
        now = case.start
        for slot in range(spreading.indptr[node], spreading.indptr[node + 1]):
            other = spreading.indices[slot]
            wait, delay = contact(spreading, detail, spreading.clock, key, slot, case)
            # Within a step, what counts is how early in that step the contact came.
            wait -= delay if spreading.clock == STEPS else 0.0
            if course.seen[other] and now + delay == course.onset[other] and wait < waits[other]:
                log[rows[other], 2], waits[other] = node, wait
