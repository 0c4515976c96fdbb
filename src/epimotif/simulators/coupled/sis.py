"""The endemic levels of SIS with constant rates, at every rate of transmission at once.

It is uniformised, as in `static/sis.py`: every half-edge fires at the highest τ, and every node at
rate γ. Each firing along a half-edge draws the lowest τ at which it counts, uniformly, so that at
any τ the firings that count come at just that rate. Those who are infected at one τ are then
infected at every higher one, so a node's state is one number: the lowest τ at which it is infected.
"""

from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import helper, inline, kernel
from epimotif.kernels.random import Key, bits, uniform
from epimotif.simulators.coupled.levels import Levels, Scale, Simulator, level_of, scale_of
from epimotif.simulators.runs.start import Start, draw_start
from epimotif.simulators.runs.tally import window_of
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.transmission import relative_rates
from epimotif.structure.network import Network

# A state is a whole number: 0 for a τ of 0, _TOP for the highest, and all ones for none.
_TOP = 2**31
_HEALTHY = 2**32 - 1
_BLOCK = 512
_RUNS_AT_ONCE = 64


class Firings(NamedTuple):
    """`pairs` has the source and the target of each lane, and then each node as both.

    A lane is a half-edge, or part of a heavy one. All lanes fire equally often, and together they
    make this `share` of the firings.
    """

    pairs: np.ndarray
    lanes: int
    share: float


class Detail(NamedTuple):
    """What weights, immunity and risks need. A kernel given None is compiled without it.

    A lane's `stretch` is 1 over the part of it that its weight fills. No node's state goes below
    its `floor`, which keeps the immune healthy. `lowest` has the lowest that it has been.
    """

    stretch: np.ndarray
    floor: np.ndarray
    lowest: np.ndarray


class Room(NamedTuple):
    """Space to work in: the states, a block of firings, and what `draw_start` needs."""

    state: np.ndarray
    block: np.ndarray
    least: np.ndarray
    by_level: np.ndarray
    chosen: np.ndarray
    taken: np.ndarray


def _lanes(weights: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """The half-edge of each lane, its stretch, and the weight that a full lane carries.

    A full lane has the mean weight, so there are at most twice as many lanes as half-edges.
    """
    if not weights.any():
        return np.empty(0, int), np.empty(0), 0.0
    full = weights[weights > 0].mean()
    counts = np.ceil(weights / full * (1 - 1e-12)).astype(int)
    slots = np.repeat(np.arange(len(weights)), counts)
    return slots, (counts * full)[slots] / weights[slots], float(full)


def prepare(network: Network, epidemic: Epidemic, rates: np.ndarray, start: Start) -> Simulator:
    nodes, own = network.n_nodes, np.arange(network.n_nodes)
    slots, stretch, full = _lanes(relative_rates(network, epidemic))
    ends = np.append(network.owners[slots], own), np.append(network.indices[slots], own)
    along_lanes = rates[-1] * full * len(slots)
    total = along_lanes + epidemic.gamma * nodes
    firings = Firings(
        np.column_stack(ends).astype(np.uint32), len(slots), along_lanes / (total or 1)
    )
    # A state is infected at each τ whose number is not below it.
    scale = scale_of(np.rint(rates / (rates[-1] or 1) * _TOP) + 0.5)
    first_point = window_of(epidemic, nodes).endemic_point

    def simulate(keys: np.ndarray, levels: Levels) -> None:
        detail = None
        if start.immune.size or levels.of_nodes.size or np.any(stretch != 1):
            by_node = np.zeros(nodes, np.uint32), np.empty(nodes, np.uint32)
            detail = Detail(np.append(stretch, np.ones(nodes)), *by_node)
        room = Room(
            state=np.empty(nodes, np.uint32),
            block=np.empty(_BLOCK, np.uint32),
            least=np.empty(_BLOCK, np.uint32),
            by_level=np.empty(len(rates) + 1, np.int64),
            chosen=np.empty(2 * nodes, np.int32),
            taken=np.zeros(nodes, np.bool_),
        )
        for first in range(0, len(keys), _RUNS_AT_ONCE):
            streams = map(np.random.default_rng, keys[first : first + _RUNS_AT_ONCE])
            counts = np.array(
                [x.poisson(total * epidemic.dt, epidemic.points - 1) for x in streams]
            )
            _runs(firings, detail, scale, start, first_point, keys, first, counts, room, levels)
            if levels.stop[0]:
                return

    return simulate


@helper
def _fire(
    firings: Firings, detail: Detail | None, room: Room, key: Key, first: int, size: int
) -> None:
    """Make one block of a run's firings."""
    pairs, lanes, share = firings
    state, block, least = room.state, room.block, room.least
    per_lane, per_node = lanes / (share + 1e-300), len(state) / (1 - share + 1e-300)
    last_lane, last_node = lanes * (1 - 1e-15), len(state) - 0.5
    # One uniform number picks the firing, and what is left of it gives the least τ that counts.
    for i in range(size):
        u = uniform(key, first + i)
        own = lanes + min((1 - u) * per_node, last_node)
        place = min(u * per_lane, last_lane) if u < share else own
        block[i] = place
        least[i] = (place - np.floor(place)) * _TOP + 1
    for i in range(size):
        source, target, needed = pairs[block[i], 0], pairs[block[i], 1], least[i]
        if detail is not None:
            needed = np.uint32(min(needed * detail.stretch[block[i]], _HEALTHY))
        recovery = np.uint32(0) - np.uint32(source == target)  # all ones, or none
        after = np.uint32(min(state[target], max(state[source], needed)) | recovery)
        if detail is not None:
            after = max(after, detail.floor[target])
            detail.lowest[target] = min(detail.lowest[target], after)
        state[target] = after


@inline
def _begin(start: Start, detail: Detail | None, room: Room, key: Key) -> None:
    state, chosen = room.state, room.chosen
    index_cases, listed = draw_start(start, key, room.taken, chosen)
    for node in range(len(state)):
        state[node] = _HEALTHY
    for i in range(index_cases):
        state[chosen[i]] = 0
    if detail is not None:
        for node in range(len(state)):
            detail.floor[node], detail.lowest[node] = 0, state[node]
        for i in range(index_cases, listed):
            detail.floor[chosen[i]] = _HEALTHY


@inline
def _is_extinct(state: np.ndarray) -> bool:
    for lowest in state:  # noqa: SIM110  (numba has no generators)
        if lowest <= _TOP:
            return False
    return True


@kernel
def _runs(
    firings: Firings,
    detail: Detail | None,
    scale: Scale,
    start: Start,
    first_point: int,
    keys: np.ndarray,
    first: int,
    counts: np.ndarray,
    room: Room,
    levels: Levels,
) -> None:
    """A run for each row of `counts`, which has a Poisson count for each step of the grid."""
    state, by_level, points = room.state, room.by_level, counts.shape[1] + 1
    for run in range(first, first + len(counts)):
        _begin(start, detail, room, keys[run])
        key, fired = bits(keys[run], 0), 0
        by_level[:] = 0
        for point in range(points):
            if point >= first_point:
                for lowest in state:
                    by_level[np.uint32(level_of(scale, np.float64(lowest)))] += 1
            if point == points - 1 or _is_extinct(state):
                break
            end = fired + counts[run - first, point]
            while fired < end:
                if levels.stop[0]:
                    return
                size = min(_BLOCK, end - fired)
                _fire(firings, detail, room, key, fired, size)
                fired += size
        infected = 0
        for level in range(len(by_level) - 1):
            infected += by_level[level]
            levels.outcome[run, level] = infected / (points - first_point) / len(state)
        if detail is not None:
            for node in range(levels.of_nodes.shape[1]):
                levels.of_nodes[run, node] = level_of(scale, np.float64(detail.lowest[node]))
        levels.done[0] += 1
