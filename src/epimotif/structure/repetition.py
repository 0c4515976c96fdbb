"""Cautions on what repeating a recording assumes: that it pauses, and that nobody leaves."""

import math

import numpy as np

from epimotif.structure.grouping import NO_GROUP, Grouping
from epimotif.structure.notes import PADDED_CYCLE, SHORT_STAYS
from epimotif.structure.timeline import Timeline

_MATERIAL = 0.05  # of the cycle; a pause may outlast the recording's own by this much
_SLOTS = 64  # equal parts of the recording, so that a node's slots fit the bits of one integer
_LARGE_SHARE = 1 / 3  # of the nodes, beyond those that chance would show for as short a time
_FEWEST_STAYS = 3
_FALSE_ALARMS = 1e-3  # at most this share of randomly timed recordings get a caution
_MOST_NAMED = 3  # groups


def _longest_gap(timeline: Timeline) -> float:
    """The longest time within the recording in which no pair is in contact."""
    # Nothing is open between the kth end and the start after the kth, if they come in that order.
    gaps = np.sort(timeline.starts)[1:] - np.sort(timeline.ends)[:-1]
    return float(gaps.max(initial=0))


def _days(days: float) -> str:
    number = f"{round(days, 2):g}" if days >= 1 else f"{days:.2g}"
    return "1 day" if number == "1" else f"{number} days"


def padded_cycle(timeline: Timeline) -> list[str]:
    """A note, if rounding the cycle up added a pause unlike any night or weekend that it has."""
    span, cycle = float(timeline.ends.max()), timeline.length
    added = cycle - span
    if span < 1 or added <= _MATERIAL * cycle:
        return []
    gap = _longest_gap(timeline)
    if added <= gap + _MATERIAL * cycle:
        return []
    shorter: float = math.ceil(span - 1e-9)  # whole days keep the rhythm of day and night
    if shorter == cycle or shorter - span > gap + _MATERIAL * shorter:
        shorter = math.ceil(100 * span - 1e-9) / 100
    return [
        f"{PADDED_CYCLE}: the recording spans {_days(span)} and repeats every {cycle:g}, which "
        f"adds {_days(added)} without contacts, longer than any pause within it. Contacts are thus "
        f"{added / cycle:.0%} rarer, and outbreaks at the same contact rate are smaller. If the "
        f"place does not close for that long, set repeat_every to {shorter:g}"
    ]


def _chance_of_short(activity: np.ndarray) -> np.ndarray:
    """For each number of contacts, the chance that all fall within half of the recording.

    They are taken to fall at random into the slots, which have these shares of all contacts.
    """
    before = np.append(0, np.cumsum(activity))
    stop = np.minimum(np.arange(_SLOTS) + _SLOTS // 2 + 1, _SLOTS)
    from_here, after_here = before[stop] - before[:-1], before[stop] - before[1:]
    contacts = np.arange(_SLOTS + 1)[:, None]
    # The sum is over the slot of the first contact.
    return np.sum(from_here**contacts - after_here**contacts, axis=1)


def _short_stays(
    timeline: Timeline, edges: np.ndarray, nodes: int
) -> tuple[np.ndarray, np.ndarray]:
    """For each node, whether it is seen for under half of the recording, and the chance of that."""
    span, firsts, lasts = timeline.ends.max(), timeline.bounds[:-1], timeline.bounds[1:] - 1
    slots = np.minimum(timeline.starts * (_SLOTS / span), _SLOTS - 1).astype(np.uint8)
    slots_of_edge = np.bitwise_or.reduceat(np.uint64(1) << slots.astype(np.uint64), firsts)
    arrives, leaves = np.full(nodes, np.inf), np.zeros(nodes)
    slots_of_node = np.zeros(nodes, np.uint64)
    for node in edges.T:
        np.minimum.at(arrives, node, timeline.starts[firsts])
        np.maximum.at(leaves, node, timeline.ends[lasts])
        np.bitwise_or.at(slots_of_node, node, slots_of_edge)
    # Contacts come in bursts, so those of one slot count as one.
    occasions = np.unpackbits(slots_of_node.view(np.uint8)).reshape(nodes, _SLOTS).sum(axis=1)
    chance = _chance_of_short(np.bincount(slots, minlength=_SLOTS) / len(slots))
    return (occasions > 0) & (leaves - arrives < span / 2), chance[occasions]


def _is_beyond_chance(short: float, expected: float, size: int, tests: int) -> bool:
    """Whether so many short stays are both a large share, and too many to be luck."""
    if short < _FEWEST_STAYS or short - expected < _LARGE_SHARE * size:
        return False
    # By Chernoff's bound, luck gives as many with a probability below exp(-surprise).
    surprise = short * math.log(short / max(expected, 1e-12))
    if short < size:
        surprise += (size - short) * math.log((size - short) / (size - expected))
    return surprise > math.log(tests / _FALSE_ALARMS)


def short_stays(
    timeline: Timeline, edges: np.ndarray, nodes: int, grouping: Grouping | None
) -> list[str]:
    """A note, if many nodes, or many of a group, seem to come and go during the recording."""
    is_short, chance = _short_stays(timeline, edges, nodes)
    tests, counts = 1, []
    if grouping and len(grouping.names) > 1:
        tests += len(grouping.names)
        short, expected = (np.bincount(grouping.codes, x) for x in (is_short, chance))
        sizes = grouping.sizes
        for code in np.argsort(-short, kind="stable"):
            name = grouping.names[code]
            if name != NO_GROUP and _is_beyond_chance(
                short[code], expected[code], sizes[code], tests
            ):
                counts.append(f"{short[code]:,.0f} of {sizes[code]:,} in the group {str(name)!r}")
    if len(counts) > _MOST_NAMED:
        counts[_MOST_NAMED:] = ["many in other groups"]
    if _is_beyond_chance(is_short.sum(), chance.sum(), nodes, tests):
        counts.append(f"{is_short.sum():,} of all {nodes:,} nodes")
    if not counts:
        return []
    return [
        f"{SHORT_STAYS}: {' and '.join(counts)} are seen for under "
        f"{_days(timeline.ends.max() / 2)}, which is half of the recording. It repeats with the "
        "same people, so they stay for ever, and nobody new takes their place"
    ]
