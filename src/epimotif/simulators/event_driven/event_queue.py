"""The events that are to come in a run of the event-driven kernel.

In a large epidemic only the next few are kept in order, in a heap that fits the processor's cache.
The rest wait in a plain list.
"""

from typing import Any, NamedTuple

import numpy as np

from epimotif.kernels.heap import Heap, drop_first, push
from epimotif.kernels.jit import helper, inline

# The kinds of event. The first three may infect. The last three only count a recurrent epidemic.
SEED, IMPORT, CONTACT, DETECT, TRACE, QUARANTINE, VACCINATE, DOSE, RISE, FALL, WANE = range(11)
_KIND_BITS, _NODE_BITS = 4, 28
_SHARE, _FEW = 1 / 20, 64  # of the list that is moved to the heap at once, and the least

COUNTS = np.dtype([("soon", int), ("later", int), ("until", float), ("step", float)], align=True)


class EventQueue(NamedTuple):
    """The events up to `counts[0].until` are in `soon`. That moves on by its `step`."""

    soon: Heap
    later: Heap
    counts: Any


def empty_queue(room: int) -> EventQueue:
    soon, later = (Heap(np.empty(room), np.empty(room, np.int64)) for _ in range(2))
    return EventQueue(soon, later, np.zeros(1, COUNTS).view(np.recarray))


@inline
def clear(queue: EventQueue, is_large: bool) -> None:
    counts = queue.counts[0]
    counts.soon, counts.later, counts.step = 0, 0, 0.0
    counts.until = 0.0 if is_large else np.inf


@inline
def schedule(queue: EventQueue, time: float, kind: int, node: int, slot: int) -> None:
    counts, event = queue.counts[0], (slot << _NODE_BITS | node) << _KIND_BITS | kind
    if time <= counts.until:
        push(queue.soon, counts.soon, time, event)
        counts.soon += 1
    else:
        queue.later.times[counts.later], queue.later.events[counts.later] = time, event
        counts.later += 1


@inline
def unpacked(event: int) -> tuple[int, int, int]:
    """Its kind, its node, and a number: a half-edge, a campaign, or which infection it is."""
    subject = event >> _KIND_BITS
    return event & (2**_KIND_BITS - 1), subject & (2**_NODE_BITS - 1), subject >> _NODE_BITS


@inline
def take(queue: EventQueue) -> tuple[int, int, int]:
    event = queue.soon.events[0]
    queue.counts[0].soon = drop_first(queue.soon, queue.counts[0].soon)
    return unpacked(event)


@helper
def bring_forward(queue: EventQueue) -> None:
    """Fill the empty heap from the list."""
    counts, (times, events) = queue.counts[0], queue.later
    waiting = counts.later
    while waiting and not counts.soon:
        until, left, earliest = counts.until + counts.step, 0, np.inf
        for i in range(waiting):
            time, event = times[i], events[i]
            if time <= until:
                push(queue.soon, i - left, time, event)
            else:
                times[np.uint64(left)], events[np.uint64(left)] = time, event
                left, earliest = left + 1, min(earliest, time)
        counts.soon, counts.later, counts.until = waiting - left, left, until
        counts.step *= 1.5 if counts.soon < _SHARE * waiting + _FEW else 0.7
        if not counts.soon:
            counts.step = max(counts.step, earliest - until)
