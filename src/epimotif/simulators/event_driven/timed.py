"""Transmission along contacts that open and close.

An edge's exposure is the time for which it has been open. It transmits once its exposure, times its
rate, has grown by an exponential amount. That takes one search, however many cycles pass.
"""

from typing import NamedTuple

import numpy as np

from epimotif.base.errors import InputError
from epimotif.kernels.jit import inline, kernel
from epimotif.structure.network import Network
from epimotif.structure.timeline import Timeline

_MOST_BINS = 32
_TABLE_ENTRIES = 2**24
_MARGIN = 1e-6  # for the table's single precision
_FAR = 1e15  # cycles, in place of an endless period


class Recording(NamedTuple):
    """A `Timeline`, and for each of its spells the exposure of its edge when that `ends`.

    `hazards[b, slot]` is a half-edge's rate times its exposure over the first `b` bins of the
    cycle. It rules out most half-edges without a search. A static network has a `length` of 0.
    """

    edge_of: np.ndarray
    bounds: np.ndarray
    starts: np.ndarray
    ends: np.ndarray
    exposures: np.ndarray
    hazards: np.ndarray
    length: float
    repeats: bool


class Stretch(NamedTuple):
    """The bins that cover a stretch of time: from `first`, over whole `cycles`, up to `last`."""

    first: int
    last: int
    cycles: float


def recording(network: Network, rates: np.ndarray) -> Recording:
    """`rates` are those of the half-edges while they are open."""
    timeline = network.timeline
    edge_of = network.slot_edges if timeline else np.empty(0, np.int32)
    timeline = timeline or Timeline(np.zeros(1, np.int64), np.empty(0), np.empty(0), 0.0, False)
    bins = min(max(_TABLE_ENTRIES // (len(edge_of) + 1), 1), _MOST_BINS)
    times = Recording(
        edge_of,
        timeline.bounds,
        timeline.starts,
        timeline.ends,
        exposures=np.empty(len(timeline.ends)),
        hazards=np.zeros((bins + 1, len(edge_of)), np.float32),
        length=float(timeline.length),
        repeats=bool(timeline.repeats),
    )
    if network.timeline:
        _tabulate(times, rates)
    return times


def start_time_of(network: Network, given: float | None) -> float:
    """NaN if each run is to draw its own."""
    if network.timeline is None:
        return 0.0
    if given is None:
        return np.nan if network.timeline.repeats else 0.0
    if not network.timeline.repeats and given >= network.timeline.length:
        raise InputError(f"is after the last contact: {network.timeline}", "start_time")
    return float(given) % network.timeline.length


@kernel
def _tabulate(times: Recording, rates: np.ndarray) -> None:
    for edge in range(len(times.bounds) - 1):
        total = 0.0
        for spell in range(times.bounds[edge], times.bounds[edge + 1]):
            total += times.ends[spell] - times.starts[spell]
            times.exposures[spell] = total
    bins = len(times.hazards) - 1
    for slot, edge in enumerate(times.edge_of):
        spell, last = times.bounds[edge], times.bounds[edge + 1] - 1
        for row in range(1, bins + 1):
            phase = times.length * row / bins
            while spell < last and times.ends[spell] < phase:
                spell += 1
            times.hazards[row, slot] = min(rates[slot] * _exposure(times, spell, phase), 1e30)


@inline
def _search(values: np.ndarray, low: int, high: int, limit: float) -> int:
    """The first place from `low` to `high` whose value is above `limit`; or else `high`."""
    size = high - low
    while size:  # written without branches, because the processor could not predict them
        half = size // 2
        low += (size - half) * (values[np.uint64(low + half)] <= limit)
        size = half
    return low


@inline
def _exposure(times: Recording, spell: int, phase: float) -> float:
    """By a time of the cycle, given the first spell that is not over then, or else the last."""
    i = np.uint64(spell)
    return times.exposures[i] - (times.ends[i] - min(max(phase, times.starts[i]), times.ends[i]))


@inline
def _place(times: Recording, clock: float) -> tuple[float, float]:
    """The whole cycles that have passed by a time of the recording, and the rest."""
    cycles = np.floor(clock / times.length) if times.repeats else 0.0
    return cycles, min(max(clock - cycles * times.length, 0.0), times.length)


@inline
def stretch(times: Recording, start: float, end: float) -> Stretch:
    if not times.length:
        return Stretch(0, 0, 0.0)
    bins = len(times.hazards) - 1
    before, first = _place(times, start)
    after, last = _place(times, min(end, _FAR * times.length))
    scale = bins / times.length
    return Stretch(min(int(first * scale), bins), min(int(last * scale) + 1, bins), after - before)


@inline
def most_hazard(times: Recording, span: Stretch, slot: int) -> float:
    """No less than a half-edge's rate times its exposure within the stretch."""
    i, hazards = np.uint64(slot), times.hazards
    whole = (span.cycles * (1 + _MARGIN) + _MARGIN) * hazards[np.uint64(len(hazards) - 1), i]
    return whole + hazards[np.uint64(span.last), i] - hazards[np.uint64(span.first), i]


@inline
def after_exposure(times: Recording, slot: int, clock: float, needed: float) -> float:
    """When a half-edge will have been open for so long since `clock`; infinite if never."""
    edge = np.uint64(times.edge_of[np.uint64(slot)])
    first, last = times.bounds[edge], times.bounds[edge + np.uint64(1)] - 1
    cycles, phase = _place(times, clock)
    total = times.exposures[np.uint64(last)]
    wanted = needed + _exposure(times, _search(times.ends, first, last, phase), phase)
    if not wanted < total:
        if not (times.repeats and wanted < _FAR * total):
            return np.inf
        whole = np.floor(wanted / total)
        cycles, wanted = cycles + whole, wanted - whole * total
    spell = np.uint64(_search(times.exposures, first, last, wanted))
    phase = times.ends[spell] - max(times.exposures[spell] - wanted, 0.0)
    return cycles * times.length + max(phase, times.starts[spell])


@inline
def has_met(times: Recording, slot: int, clock: float, lookback: float) -> bool:
    """Whether a half-edge was open at any time within `lookback` before `clock`."""
    edge = times.edge_of[slot]
    first, end = times.bounds[edge], times.bounds[edge + 1]
    phase = _place(times, clock)[1] if times.repeats else clock
    # A contact that starts at this very moment has not happened yet, however the clock is rounded.
    begun = _search(times.starts, first, end, phase - 1e-12 * (1 + clock))
    if begun > first:
        return times.ends[begun - 1] >= phase - lookback
    return times.repeats and times.ends[end - 1] - times.length >= phase - lookback
