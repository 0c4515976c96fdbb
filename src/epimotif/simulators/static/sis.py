"""Exact SIS epidemics with constant rates, at a cost in proportion to their events.

While few are infected, it is Gillespie's method over lists of the infected. While many are, it is
uniformised: every half-edge fires at rate tau and every node at rate gamma, whatever their states,
and a firing does nothing unless its source is infected. The number of firings between two times is
then Poisson, so no waiting time is drawn and nothing branches. The process has no memory, so it may
change method at any time.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import helper, kernel
from epimotif.kernels.random import Key, bits, exponential, uniform
from epimotif.simulators.runs.start import Start, draw_start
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
from epimotif.simulators.runs.variates import poisson_count
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.static.sis_lists import (
    EVER,
    NOW,
    Contagion,
    Events,
    Infected,
    clear_lists,
    gillespie,
    infect,
    note_infection,
    note_recovery,
    relist,
)
from epimotif.structure.network import Network

_BLOCK = 512
_BUSY = 0.07  # a firing costs about this share of a Gillespie event
_RECOUNT = 0.2  # and counting the infected costs about this many firings for each node
_LONGEST = 16  # firings for each node, after which the choice of method is made again
_RUNS_AT_ONCE = 64


class Room(NamedTuple):
    """Space to work in: all firings, a block of them, one curve, and what `draw_start` needs."""

    pairs: np.ndarray
    block: np.ndarray
    curve: np.ndarray
    chosen: np.ndarray
    taken: np.ndarray


class Spell(NamedTuple):
    """A stretch of firings in a run. Their times, if wanted, come from a stream of their own."""

    run: int
    start: float
    end: float
    key: Key


class Fired(NamedTuple):
    """The prevalence and the rate of events after a spell of firings, and its highest prevalence.

    Firings have no times, so `when` is the share of the spell at which that is expected to come.
    If events are recorded, `drawn` is the time that was drawn for it.
    """

    infected: int
    new: int  # infections
    rate: float
    highest: int
    when: float
    drawn: float


def prepare(network: Network, epidemic: Epidemic, tau: float, start: Start) -> Simulator:
    nodes, highest = network.n_nodes, int(network.degrees.max())
    ceilings = highest >> np.arange(max(highest.bit_length(), 1))
    ceilings = ceilings[ceilings >= network.degrees.min()]
    groups = np.searchsorted(-ceilings, -np.arange(highest + 1), side="right") - 1
    total = float(tau * len(network.indices) + epidemic.gamma * nodes)
    busy = _BUSY * (total + _RECOUNT * nodes / epidemic.dt)
    rates = float(tau), float(epidemic.gamma), total, busy
    small = np.minimum(network.degrees, 255, out=np.empty(nodes, np.uint8), casting="unsafe")
    contagion = Contagion(network.indptr, network.indices, *rates, groups, ceilings, small)
    window = window_of(epidemic, nodes)

    def attempt(
        keys: np.ndarray, tally: Tally, done: Progress, log: np.ndarray, _: int
    ) -> Progress:
        events = Events(log, np.array([done.rows]), np.empty(nodes, int)) if len(log) else None
        # Memory that is never touched costs nothing, so a small outbreak stays cheap.
        infected = Infected(
            np.zeros(nodes, np.uint8),
            np.empty((len(ceilings), nodes, 3), np.uint32),
            np.zeros(len(ceilings), np.int64),
            np.zeros(len(ceilings), np.int64),
            np.zeros(nodes + 2, np.int32),
        )
        room = Room(
            pairs=np.empty((len(network.indices) + nodes, 2), np.uint32),
            block=np.empty(_BLOCK, np.uint32),
            curve=np.empty(epidemic.points, np.int32),
            chosen=np.empty(2 * nodes, np.int32),
            taken=np.zeros(nodes, np.bool_),
        )
        room.pairs[-1] = nodes  # no such node: the list is yet to be filled
        for first in range(done.runs, len(keys), _RUNS_AT_ONCE):
            streams = map(np.random.default_rng, keys[first : first + _RUNS_AT_ONCE])
            firings = np.array(
                [x.poisson(total * epidemic.dt, epidemic.points - 1) for x in streams]
            )
            done = _runs(
                contagion, start, window, keys, first, firings, infected, room, tally, events
            )
            if done.is_log_full or tally.stop[0]:
                break
        np.subtract(nodes, tally.infected, out=tally.susceptible)
        return done

    return lambda keys, tally: with_enough_room(partial(attempt, keys, tally), epidemic, tally)


@helper
def _list_pairs(contagion: Contagion, pairs: np.ndarray) -> None:
    """A firing is a pair (source, target). A node's own firing has it as both."""
    for node in range(len(contagion.indptr) - 1):
        own = len(contagion.indices) + node
        pairs[own, 0] = pairs[own, 1] = node
        for slot in range(contagion.indptr[node], contagion.indptr[node + 1]):
            pairs[slot, 0], pairs[slot, 1] = node, contagion.indices[slot]


@helper
def _fire(
    contagion: Contagion,
    state: np.ndarray,
    pairs: np.ndarray,
    chosen: np.ndarray,
    key: Key,
    first: int,
    firings: int,
    count: int,
    events: Events | None,
    spell: Spell,
) -> Fired:
    """Make these firings of a run, from a prevalence of `count`."""
    now = drawn = spell.start
    highest, highest_at, new = count, 0, 0
    nodes, half_edges = len(state), len(contagion.indices)
    # One uniform number picks the firing: a half-edge below `share`, and a node above it.
    share = contagion.tau * half_edges / contagion.total
    per_edge, per_node = half_edges / (share + 1e-300), nodes / (1 - share + 1e-300)
    for done in range(first, first + firings, _BLOCK):
        size = min(_BLOCK, first + firings - done)
        # Drawing a block apart from applying it lets the compiler vectorise the draws.
        for i in range(size):
            u = uniform(key, done + i)
            own = half_edges + min((1 - u) * per_node, nodes - 0.5)
            chosen[i] = min(u * per_edge, half_edges - 0.5) if u < share else own
        for i in range(size):
            source, target = pairs[chosen[i], 0], pairs[chosen[i], 1]
            caught = (state[source] & NOW) * (NOW | EVER)
            before = state[target]
            state[target] = after = (before | caught) & (EVER | (source != target))
            count += int(after & NOW) - int(before & NOW)
            new += int(after & ~before & NOW)
            if events is not None:
                # Firings fall evenly over the spell, so the next is the first of those left.
                share_left = uniform(spell.key, done + i) ** (1 / (first + firings - done - i))
                now = spell.end - (spell.end - now) * share_left
                if after & NOW and not before & NOW:
                    note_infection(events, spell.run, target, source, now)
                elif before & NOW and not after & NOW:
                    note_recovery(events, target, now)
            if count > highest:
                highest, highest_at, drawn = count, done + i + 1 - first, now
    stubs = 0
    for node in range(nodes):
        now = state[node] & NOW
        stubs += now * (contagion.indptr[np.uint64(node + 1)] - contagion.indptr[node])
    rate = contagion.tau * stubs + contagion.gamma * count
    return Fired(count, new, rate, highest, highest_at / (firings + 1), drawn)


@helper
def _close_events(
    log: np.ndarray, highest: Spell, drawn: float, peak_time: float, end: float, gamma: float
) -> None:
    """Finish one run's rows. The spell that holds its peak is stretched to have it at its time."""
    start, stop = highest.start, highest.end
    for row in range(len(log)):
        if log[row, 5] == np.inf:  # it has no memory of how long it has been ill
            log[row, 5] = end + exponential(bits(highest.key, 2**60), row) / gamma
        for column in range(3, 6 if start < peak_time < stop else 3):
            time = log[row, column]
            if start < time < stop:
                edge = start if time < drawn else stop
                log[row, column] = peak_time + (time - drawn) * (edge - peak_time) / (edge - drawn)


@kernel
def _runs(
    contagion: Contagion,
    start: Start,
    window: Window,
    keys: np.ndarray,
    first: int,
    firings: np.ndarray,
    infected: Infected,
    room: Room,
    tally: Tally,
    events: Events | None,
) -> Progress:
    """A run for each row of `firings`, which has a Poisson count for each step of the grid."""
    state, times = infected.state, window.times
    nodes, pairs, chosen, curve = len(state), room.pairs, room.chosen, room.curve
    longest = _LONGEST * (nodes + _BLOCK) / contagion.total
    logged = 0 if events is None else events.rows[0]
    for run in range(first, first + len(firings)):
        timing = bits(bits(keys[run], 0), 2**60)
        highest, drawn = Spell(run, 0.0, 0.0, timing), 0.0
        count = curve[0] = draw_start(start, keys[run], room.taken, chosen)[0]
        for i in range(count):
            infect(contagion, infected, chosen[i])
            note_infection(events, run, chosen[i], -1, 0.0)
        tally.peak[run], tally.peak_time[run] = count, 0.0
        so_far = count
        if tally.so_far.shape[1]:
            tally.so_far[run, 0] = so_far
        firing, fired, spells, now = False, 0, 3, 0.0  # each spell has a stream of its own
        for point in range(1, len(times)):
            while now < times[point] and count:
                if tally.stop[0]:
                    return Progress(run, logged, False)
                key, spells = bits(keys[run], spells), spells + 1
                if not firing:
                    now, count, rate, new = gillespie(
                        contagion, infected, key, now, times[point], tally, run, events
                    )
                    firing, so_far = rate > contagion.busy, so_far + new
                    continue
                if pairs[-1, 0] == nodes:
                    _list_pairs(contagion, pairs)
                until, number = min(now + longest, times[point]), firings[run - first, point - 1]
                if now > times[point - 1] or until < times[point]:
                    number = poisson_count(key, contagion.total * (until - now))
                stream, spell = bits(keys[run], 0), Spell(run, now, until, timing)
                after = _fire(
                    contagion, state, pairs, room.block, stream, fired, number, count, events, spell
                )
                if after.highest > tally.peak[run]:
                    highest, drawn = spell, after.drawn
                note_prevalence(tally, run, after.highest, now + after.when * (until - now))
                now, fired, count = until, fired + number, after.infected
                so_far += after.new
                firing = 2 * after.rate > contagion.busy
                if not firing:
                    relist(contagion, infected)
            curve[point], tally.done[0] = count, run + point / len(times)
            if tally.so_far.shape[1]:
                tally.so_far[run, point] = so_far
        close_recurrent_run(tally, run, window, curve, nodes)
        if events is not None:
            if events.rows[0] > len(events.log):
                return Progress(run, logged, True)
            rows = events.log[logged : events.rows[0]]
            _close_events(rows, highest, drawn, tally.peak_time[run], times[-1], contagion.gamma)
            logged = events.rows[0] = events.rows[0] if tally.kept[run] else logged
        if firing:
            relist(contagion, infected)
        note_groups(tally, run, infected.reached[: infected.reached[-1]])
        for i in range(infected.reached[-1]):
            node = infected.reached[i]
            state[node] = 0
            tally.infections[node] += tally.kept[run]
        clear_lists(infected)
    return Progress(first + len(firings), logged, False)
