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
from epimotif.simulators.runs.variates import draw_period
from epimotif.simulators.settings.periods import Law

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
    latent: Law
    infectious: Law


class Course(NamedTuple):
    """When each node is infected, becomes infectious and recovers; and who is reached, in order.

    `onset` is infinite for a node not yet reached, and minus that for one that is immune.
    """

    onset: np.ndarray
    infectious: np.ndarray
    recovery: np.ndarray
    cases: np.ndarray
    seen: np.ndarray


class Offers(NamedTuple):
    """Infections that are on their way: to whom and when, and those of the current stride."""

    waiting: np.ndarray
    due: np.ndarray
    batch: np.ndarray
    batch_due: np.ndarray


@inline
def periods(
    spreading: Spreading, detail: Detail | None, key: Key, node: int, onset: float
) -> tuple[float, float]:
    """When a case becomes infectious, and for how long. An index case is so from the start."""
    counter = len(spreading.indices) + node
    if detail is None:
        length = exponential(key, counter) * spreading.period
    else:
        length = draw_period(detail.infectious, key, counter)
        if onset > 0:
            onset += draw_period(detail.latent, key, counter + len(spreading.indptr))
    # 2.1 is seven steps of 0.3, although the quotient is rounded to a little more.
    return onset, np.ceil(length * (1 - 1e-12)) if spreading.clock == STEPS else length


@inline
def contact(
    spreading: Spreading, detail: Detail | None, clock: int, key: Key, slot: int, length: float
) -> tuple[float, float]:
    """The wait for a first contact along a half-edge; and as the clock has it, or infinite."""
    mean = spreading.delay if detail is None else detail.delays[np.uint32(slot)]
    wait = delay = exponential(key, slot) * mean
    passes = wait <= length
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
    now, length = periods(spreading, detail, key, node, onset[node])
    if detail is not None:
        course.infectious[node] = now
    course.recovery[node] = now + (1.0 if clock == GENERATIONS else length)
    for slot in range(spreading.indptr[node], spreading.indptr[node + 1]):
        other = spreading.indices[np.uint32(slot)]
        offer, before = now + contact(spreading, detail, clock, key, slot, length)[1], onset[other]
        offers.waiting[np.uint64(queued)], offers.due[np.uint64(queued)] = other, offer
        onset[other] = offer if offer < before else before
        queued += offer < before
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
