"""Null models that keep a network's edges, and deal out its times or its weights at random."""

from dataclasses import replace

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.validation import Seed, checked
from epimotif.kernels.jit import inline, kernel
from epimotif.kernels.random import Key, below, new_key
from epimotif.structure.network import Network
from epimotif.structure.timeline import Timeline, merged

_MOST_PIECES = 3 * 10**7
_TRIES = 200  # for a time that a pair does not have yet


def _pieces(timeline: Timeline) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The edge, start and duration of each contact: each step of the grid, or else each spell."""
    durations = timeline.ends - timeline.starts
    step = durations[durations > 0].min()
    steps = np.column_stack([timeline.starts, durations]) / step
    first, counts = np.rint(steps).T
    if counts.sum() > _MOST_PIECES or np.abs(steps - np.rint(steps)).max() > 1e-3:
        return timeline.edges, timeline.starts, durations
    step = durations.sum() / counts.sum()  # which has less of a rounding error
    repeats = np.maximum(counts, 1).astype(int)
    within = np.arange(repeats.sum()) - np.repeat(np.cumsum(repeats) - repeats, repeats)
    starts = (np.repeat(first, repeats) + within) * step
    return np.repeat(timeline.edges, repeats), starts, np.repeat(step * (counts > 0), repeats)


@inline
def _has(edges: np.ndarray, moments: np.ndarray, place: int, moment: int) -> bool:
    """Whether the edge at this place has that moment. An edge's places are side by side."""
    while place and edges[place - 1] == edges[place]:
        place -= 1
    for other in range(place, len(edges)):
        if edges[other] != edges[place] or moments[other] == moment:
            return edges[other] == edges[place]
    return False


@kernel
def _deal(edges: np.ndarray, moments: np.ndarray, key: Key) -> None:
    """Shuffle `moments`, so that no edge gets one twice if that can be helped."""
    holder, draws = np.full(len(moments), -1), 0
    for i in range(len(edges)):
        other = i
        for _ in range(_TRIES):
            other, draws = i + below(key, draws, len(edges) - i), draws + 1
            if holder[moments[other]] != edges[i]:
                break
        moments[i], moments[other] = moments[other], moments[i]
        # The last edges may be left with only moments that they have, and trade with earlier ones.
        if holder[moments[i]] == edges[i]:
            for _ in range(_TRIES):
                other, draws = below(key, draws, i), draws + 1
                is_new = holder[moments[other]] != edges[i]
                if is_new and not _has(edges, moments, other, moments[i]):
                    moments[i], moments[other] = moments[other], moments[i]
                    break
        holder[moments[i]] = edges[i]


@kernel
def _move_apart(edges: np.ndarray, starts: np.ndarray, durations: np.ndarray, last: float) -> None:
    """An edge's contacts, in order, are delayed until none overlap, and then kept before `last`."""
    for i in range(1, len(edges)):
        if edges[i] == edges[i - 1]:
            starts[i] = max(starts[i], starts[i - 1] + durations[i - 1])
    for i in range(len(edges) - 1, -1, -1):
        limit = starts[i + 1] if i + 1 < len(edges) and edges[i + 1] == edges[i] else last
        starts[i] = max(min(starts[i], limit - durations[i]), 0.0)


@checked()
def shuffled_times(network: Network, *, rng: Seed = None) -> Network:
    """The times dealt out among all contacts: each pair keeps its total, and the day its rhythm.

    What goes is the order of contacts, and their tendency to come in bursts.

    Parameters
    ----------
    network
        A timed network, which is left as it is.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    InputError
        If the network has no times.
    """
    if (timeline := network.timeline) is None:
        raise InputError("has no times to shuffle; read it with timed", "network")
    edges, starts, durations = _pieces(timeline)
    # The busiest pairs go first, while there are enough different times left for them.
    order = np.argsort(-np.bincount(edges)[edges], kind="stable")
    edges, durations = edges[order], durations[order]
    times, moments = np.unique(starts, return_inverse=True)
    _deal(edges, moments, new_key(np.random.default_rng(rng)))
    order = np.argsort(edges << 32 | moments)
    edges, starts, durations = edges[order], times[moments[order]], durations[order]
    last = timeline.ends.max()
    _move_apart(edges, starts, durations, last)
    spells = merged(edges, starts, np.minimum(starts + durations, last), 8 * np.spacing(last))
    shuffled = Timeline(*spells, timeline.length, timeline.repeats)
    return replace(network, timeline=shuffled, notes=("times were dealt out at random",))


@checked()
def shuffled_weights(network: Network, *, within_groups: bool = False, rng: Seed = None) -> Network:
    """The same edges, with the weights dealt out among them at random.

    Parameters
    ----------
    network
        A weighted network, which is left as it is. The result has no times and no `design`.
    within_groups
        If true, weights are dealt out only among edges that join the same two groups. By default
        they are dealt out among all edges.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    InputError
        If the network has no weights, or if `within_groups` is true and it has no groups.
    """
    if network.weights is None:
        raise InputError("has no weights to shuffle; read it with weighted", "network")
    kinds = np.zeros(network.n_edges, np.int64)
    if within_groups:
        groups = np.sort(network.grouping.codes[network.edges]).astype(np.int64)
        kinds = groups[:, 0] << 32 | groups[:, 1]
    order = np.random.default_rng(rng).permutation(network.n_edges)
    weights = np.empty(network.n_edges)
    dealt = order[np.argsort(kinds[order], kind="stable")]
    weights[np.argsort(kinds, kind="stable")] = network.weights[dealt]
    note = "weights were dealt out at random"
    if within_groups:
        note += ", within each pair of groups"
    notes = [note]
    if network.timeline is not None:
        notes.append("ignored times")
    return replace(network, weights=weights, timeline=None, design=None, notes=tuple(notes))
