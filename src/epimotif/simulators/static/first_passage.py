"""The search behind SIR and SEIR, as first-passage percolation.

Each node has its periods, and each half-edge an exponential delay that transmits if it is shorter
than the infectious period. Infection times are then shortest paths from the index cases, with
exactly the law of the epidemic. The search expands a stride of time at once and corrects the few
nodes that it took too early, which spares it a heap. The stride changes no result, because every
random number is tied to its node or half-edge.
"""

from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import inline
from epimotif.kernels.machine import FITS_IN_CACHE, prefetch
from epimotif.kernels.random import Key, exponential
from epimotif.simulators.runs.mix import Mix, draw_infectiousness, draw_length, draw_type

CONTINUOUS, STEPS, GENERATIONS = range(3)
OVERFLOW = -1
_BARRIER = np.array([np.inf, 0.0])  # added to the delay of a contact that fails, or passes
_SPARSE = 16  # a stride that takes less than one in so many waiting offers is widened


class Spreading(NamedTuple):
    """The network, the mean delay along an edge, the mean period, and the search's stride."""

    indptr: np.ndarray
    indices: np.ndarray
    delay: float
    period: float
    clock: int
    stride: float


class Detail(NamedTuple):
    """What replaces those means, where it must. A search given None is compiled without it."""

    delays: np.ndarray
    mix: Mix


class Course(NamedTuple):
    """When each node is infected, becomes infectious and recovers; and who is reached, in order.

    `onset` is infinite for a node not yet reached, and minus that for one that is immune. Where
    cases have types, `types` has a row for each node: its own, and that of its infector.
    """

    onset: np.ndarray
    infectious: np.ndarray
    recovery: np.ndarray
    cases: np.ndarray
    seen: np.ndarray
    types: np.ndarray


class Offers(NamedTuple):
    """Infections that are on their way: to whom and when, and those of the current stride."""

    waiting: np.ndarray
    due: np.ndarray
    batch: np.ndarray
    batch_due: np.ndarray


class Case(NamedTuple):
    """When it becomes infectious, and for how long. Its waits are `slowness` times the usual."""

    start: float
    length: float
    slowness: float
    case_type: int


@inline
def draw_case(
    spreading: Spreading, detail: Detail | None, key: Key, node: int, onset: float
) -> Case:
    """An index case is infectious from the start."""
    counter, slowness, case_type = len(spreading.indices) + node, 1.0, 0
    if detail is None:
        length = exponential(key, counter) * spreading.period
    else:
        case_type = draw_type(detail.mix, key, node)
        kind = detail.mix.kinds[case_type]
        length = draw_length(kind.infectious, key, counter)
        if onset > 0:
            onset += draw_length(kind.latent, key, counter + len(spreading.indptr))
        if detail.mix.varies:
            slowness = 1 / draw_infectiousness(detail.mix, case_type, key, node)
    if spreading.clock == STEPS:
        # 2.1 is seven steps of 0.3, although the quotient is rounded to a little more.
        length = np.ceil(length * (1 - 1e-12))
    return Case(onset, length, slowness, case_type)


@inline
def contact(
    spreading: Spreading, detail: Detail | None, clock: int, key: Key, slot: int, case: Case
) -> tuple[float, float]:
    """The wait for a first contact along a half-edge; and as the clock has it, or infinite."""
    mean = spreading.delay if detail is None else detail.delays[np.uint32(slot)] * case.slowness
    wait = delay = exponential(key, slot) * mean
    passes = wait <= case.length
    if clock != CONTINUOUS:
        passes &= wait < np.inf
        delay = np.ceil(wait) if clock == STEPS else 1.0
    # Written without branches, because the processor could not predict them.
    return wait, delay + _BARRIER[np.uint8(passes)]


@inline
def _expand(
    spreading: Spreading,
    detail: Detail | None,
    clock: int,
    key: Key,
    course: Course,
    offers: Offers,
    node: int,
    queued: int,
) -> int:
    """Offer infection to each neighbour, and queue the offers that are the earliest yet."""
    onset = course.onset
    case = draw_case(spreading, detail, key, node, onset[node])
    now, first_offer = case.start, queued
    course.recovery[node] = now + (1.0 if clock == GENERATIONS else case.length)
    for slot in range(spreading.indptr[node], spreading.indptr[node + 1]):
        other = spreading.indices[np.uint32(slot)]
        offer, before = now + contact(spreading, detail, clock, key, slot, case)[1], onset[other]
        offers.waiting[np.uint64(queued)], offers.due[np.uint64(queued)] = other, offer
        onset[other] = offer if offer < before else before
        queued += offer < before
    if detail is not None:
        course.infectious[node] = now
        if len(course.types):  # the last offer that a node gets is its earliest
            course.types[node, 0] = case.case_type
            for i in range(first_offer, queued):
                course.types[offers.waiting[np.uint64(i)], 1] = case.case_type
    return queued


@inline
def _take(offers: Offers, queued: int, horizon: float) -> int:
    """Move the offers that are due by `horizon` to the batch, and return their number."""
    waiting, due, batch, batch_due = offers
    taken = left = 0
    for i in range(queued):
        node, time = waiting[i], due[i]
        batch[np.uint64(taken)], batch_due[np.uint64(taken)] = node, time
        waiting[np.uint64(left)], due[np.uint64(left)] = node, time
        taken += time <= horizon
        left += time > horizon
    return taken


@inline
def _drop_stale(offers: Offers, taken: int, onset: np.ndarray) -> int:
    """An offer is stale if an earlier one has reached its node since. Return how many are not."""
    batch, fresh = offers.batch, 0
    for i in range(taken):
        if len(onset) > FITS_IN_CACHE and i + 32 < taken:
            prefetch(onset, batch[i + 32])
        node = batch[i]
        batch[np.uint64(fresh)] = node
        fresh += onset[node] == offers.batch_due[i]
    return fresh


@inline
def _fetch_ahead(
    spreading: Spreading, detail: Detail | None, course: Course, batch: np.ndarray, i: int
) -> None:
    indptr, indices, soon = spreading.indptr, spreading.indices, batch[i + 8]
    prefetch(indptr, batch[i + 24])
    prefetch(indices, indptr[batch[i + 16]])
    prefetch(course.recovery, soon)
    if detail is not None:
        prefetch(detail.delays, indptr[batch[i + 16]])
        prefetch(course.infectious, soon)
    if len(indptr) > FITS_IN_CACHE:
        prefetch(course.onset, soon)
        prefetch(course.seen, soon)
        prefetch(indices, indptr[batch[i + 16] + 1] - 1)
        for slot in range(indptr[soon], indptr[soon + 1]):
            prefetch(course.onset, indices[slot])


@inline
def spread(
    spreading: Spreading,
    detail: Detail | None,
    key: Key,
    course: Course,
    offers: Offers,
    queued: int,
    stop: np.ndarray,
) -> int:
    """Follow the queued offers to the end. Return the number of cases, or OVERFLOW."""
    count, horizon, stride, clock = 0, 0.0, spreading.stride, spreading.clock
    while queued and not stop[0]:
        horizon += stride
        taken = _take(offers, queued, horizon)
        queued -= taken
        stride = 2 * stride if _SPARSE * taken < queued else max(stride / 2, spreading.stride)
        if taken == 0:
            horizon, stride = np.inf, spreading.stride
            for i in range(queued):
                horizon = min(horizon, offers.due[i])
        fresh = _drop_stale(offers, taken, course.onset)
        for i in range(fresh):
            if i + 24 < fresh:
                _fetch_ahead(spreading, detail, course, offers.batch, i)
            if queued + len(course.onset) >= len(offers.waiting):
                return OVERFLOW
            node = offers.batch[i]
            course.cases[np.uint64(count)] = node
            count += not course.seen[node]
            course.seen[node] = True
            if clock == CONTINUOUS:  # as a constant, it takes the other clocks out of the loop
                queued = _expand(spreading, detail, CONTINUOUS, key, course, offers, node, queued)
            else:
                queued = _expand(spreading, detail, clock, key, course, offers, node, queued)
    return count
