"""Gillespie's method for SIS, over lists of the infected."""

from typing import Any, NamedTuple

import numpy as np

from epimotif.kernels.jit import helper, inline
from epimotif.kernels.machine import high_product, prefetch
from epimotif.kernels.random import Key, below, bits, exponential, uniform
from epimotif.simulators.runs.tally import Tally, note_case, note_prevalence

_NODE, _FIRST, _DEGREE = range(3)  # of a member
_MANY = 2000  # infected, from which it pays to fetch members ahead
NOW, EVER = 1, 2  # the bits of a node's state: infected now, and at any time so far


class Contagion(NamedTuple):
    """`total` is the rate if all were infected, and `busy` that above which firing is cheaper.

    Degrees fall into groups that span a factor of two; `ceilings` holds the highest of each.
    `small_degrees` are capped at a byte, so that they stay in the processor's cache.
    """

    indptr: np.ndarray
    indices: np.ndarray
    tau: float
    gamma: float
    total: float
    busy: float
    group_of_degree: np.ndarray
    ceilings: np.ndarray
    small_degrees: np.ndarray


class Infected(NamedTuple):
    """Each node's state, and for each group its infected nodes, their number and their degrees.

    A member is a node with its first slot and its degree, which spares looking those up.
    """

    state: np.ndarray
    members: np.ndarray
    counts: np.ndarray
    stubs: np.ndarray
    reached: np.ndarray  # those ever infected; its last entry counts them


class Events(NamedTuple):
    """The `log` of infections, with `rows[0]` of them so far, and each infected node's row."""

    log: np.ndarray
    rows: np.ndarray
    row_of: np.ndarray


@inline
def note_infection(events: Events | None, run: int, node: int, by: int, now: float) -> None:
    if events is not None:  # or else the compiler drops all of this
        note_case(events.log, events.rows[0], run, node, by, now, np.inf)
        events.row_of[node] = events.rows[0]
        events.rows[0] += 1


@inline
def note_recovery(events: Events | None, node: int, now: float) -> None:
    if events is not None:  # noqa: SIM102
        if events.row_of[node] < len(events.log):
            events.log[events.row_of[node], 5] = now


@inline
def _enlist(contagion: Contagion, infected: Infected, node: int) -> Any:
    """Add an infected node to its group's list, and return its degree."""
    first, degree = (
        contagion.indptr[np.uint32(node)],
        np.int64(contagion.small_degrees[np.uint32(node)]),
    )
    if degree == 255:
        degree = contagion.indptr[node + 1] - first
    group = np.uint64(contagion.group_of_degree[np.uint64(degree)])
    member = infected.members[group, np.uint64(infected.counts[group])]
    member[_NODE], member[_FIRST], member[_DEGREE] = node, first, degree
    infected.counts[group] += 1
    infected.stubs[group] += degree
    prefetch(contagion.indices, first)
    return degree


@inline
def infect(contagion: Contagion, infected: Infected, node: int) -> int:
    infected.reached[np.uint32(infected.reached[-1])] = node
    infected.reached[-1] += infected.state[np.uint32(node)] == 0
    infected.state[np.uint32(node)] = NOW | EVER
    return _enlist(contagion, infected, node)


@inline
def _locate(sizes: np.ndarray, ticket: int) -> tuple[Any, Any]:
    """The group that holds a place in all groups together, and the place within it."""
    group = before = running = 0
    for i in range(len(sizes) - 1):
        running += sizes[i]
        group += running <= ticket
        before += sizes[i] * (running <= ticket)
    return np.uint64(group), np.uint64(ticket - before)


@inline
def _contacted(contagion: Contagion, infected: Infected, stubs: int, key: Key) -> tuple[Any, Any]:
    """The two ends of a random one of the infected nodes' half-edges."""
    group = (
        _locate(infected.stubs, below(key, 0, stubs))[0]
        if len(infected.stubs) > 1
        else np.uint64(0)
    )
    draws = 0
    while True:  # a try succeeds at least half the time, even among hubs
        member = infected.members[group, np.uint64(below(key, draws + 1, infected.counts[group]))]
        step = below(key, draws + 2, contagion.ceilings[group])
        if step < member[_DEGREE]:
            return member[_NODE], np.uint32(contagion.indices[np.uint32(member[_FIRST] + step)])
        draws += 2


@inline
def _recover(infected: Infected, ticket: int) -> tuple[Any, Any]:
    """Take a node from the lists, and return it with its degree."""
    group, place = _locate(infected.counts, ticket)
    infected.counts[group] -= 1
    member, last = (
        infected.members[group, place],
        infected.members[group, np.uint64(infected.counts[group])],
    )
    node, degree = member[_NODE], np.int64(member[_DEGREE])
    infected.state[node] = EVER
    infected.stubs[group] -= degree
    member[_NODE], member[_FIRST], member[_DEGREE] = last[_NODE], last[_FIRST], last[_DEGREE]
    return node, degree


@inline
def _likely_source(infected: Infected, stubs: int, key: Key) -> tuple[Any, int]:
    """The group and the place of the first try of `_contacted`."""
    group = np.uint64(0)
    if len(infected.stubs) > 1:
        group = _locate(infected.stubs, below(key, 0, stubs))[0]
    return group, below(key, 1, infected.counts[group])


@inline
def _fetch_ahead(
    contagion: Contagion, infected: Infected, count: int, stubs: int, soon: Key, later: Key
) -> None:
    """The lists change little in an event or two, so their random numbers show what they need."""
    members, size = infected.members, infected.members.shape[1]
    group, place = _locate(infected.counts, high_product(soon, np.uint64(count)))
    prefetch(members, 3 * (np.int64(group) * size + np.int64(place)))
    group, source = _likely_source(infected, stubs, later)
    prefetch(members, 3 * (np.int64(group) * size + source))
    group, source = _likely_source(infected, stubs, soon)
    for near in (max(source - 1, 0), source, min(source + 1, size - 1)):
        prefetch(contagion.indices, members[group, np.uint64(near), _FIRST])


@helper
def gillespie(
    contagion: Contagion,
    infected: Infected,
    key: Key,
    now: float,
    until: float,
    tally: Tally,
    run: int,
    events: Events | None,
) -> tuple[float, int, float, int]:
    """Go on until that time, or until firing is cheaper.

    Return the time, the prevalence, the rate of events, and the number of new infections.
    """
    count = stubs = draws = new = 0
    for group in range(len(infected.counts)):
        count, stubs = count + infected.counts[group], stubs + infected.stubs[group]
    next_kind, next_key = uniform(key, 1), bits(key, 2)
    while True:
        rate = contagion.tau * stubs + contagion.gamma * count
        if rate > contagion.busy or tally.stop[0]:
            return now, count, rate, new
        now += exponential(key, draws) / rate
        if now >= until:
            return until, count, rate, new
        # Drawn an event ahead, so that a branch that was guessed wrongly is found out sooner.
        kind, event_key, draws = next_kind, next_key, draws + 3
        next_kind, next_key = uniform(key, draws + 1), bits(key, draws + 2)
        if count > _MANY:
            _fetch_ahead(contagion, infected, count, stubs, next_key, bits(key, draws + 5))
        if kind * rate < contagion.gamma * count:
            node, degree = _recover(infected, high_product(event_key, np.uint64(count)))
            count, stubs = count - 1, stubs - degree
            note_recovery(events, node, now)
        else:
            node, other = _contacted(contagion, infected, stubs, event_key)
            prefetch(contagion.indptr, other)
            if not infected.state[other] & NOW:
                count, stubs = count + 1, stubs + infect(contagion, infected, other)
                new += 1
                note_prevalence(tally, run, count, now)
                note_infection(events, run, other, node, now)


@inline
def clear_lists(infected: Infected) -> None:
    infected.reached[-1] = 0
    for group in range(len(infected.counts)):
        infected.counts[group] = infected.stubs[group] = 0


@helper
def relist(contagion: Contagion, infected: Infected) -> None:
    """Firing keeps no lists, so they are made again from the states."""
    clear_lists(infected)
    reached = 0
    for node in range(len(infected.state)):
        infected.reached[reached] = node
        reached += infected.state[node] != 0
        if infected.state[node] & NOW:
            _enlist(contagion, infected, node)
    infected.reached[-1] = reached
