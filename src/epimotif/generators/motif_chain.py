"""The inner loop of rewiring toward a census: try a swap, count its effect, keep or undo it.

An edge is taken out by pointing both its slots at a ghost node, which has no neighbours. So no list
is searched or moved. To test for a link, a hub has a row of bits for good, and another node
borrows one while it is needed.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from epimotif.kernels.adjacency import Adjacency
from epimotif.kernels.jit import helper, inline, kernel
from epimotif.kernels.machine import count_bits
from epimotif.kernels.random import Key, below, bits, exponential, new_key
from epimotif.structure.network import Network

# What is counted. Copies need not be induced, and `products` sums k_i k_j over the edges.
COUNTS = ("products", "triangles", "paws", "cycles", "diamonds", "complete")
_PRODUCTS, _TRIANGLES, _PAWS, _CYCLES, _DIAMONDS, _COMPLETE = range(6)
_HUB, _MOST_BITS = 24, 2**29
_BORROWED = 2  # rows
_UNFILTERED = 16  # one proposal in so many is always counted in full
_WALKS = np.array([2, 2, 2, 3, 0])  # two steps close a triangle and three a square; 0 is a jump


class Lists(NamedTuple):
    """`twin` is the slot of an edge's other half, and `row` a node's place in `rows`, or -1."""

    bounds: np.ndarray
    neighbours: np.ndarray
    twin: np.ndarray
    row: np.ndarray
    rows: np.ndarray
    tips: np.ndarray


class Term(NamedTuple):
    """`row @ counts` should be within `allowed` of the target, or with `at_least` above it."""

    row: np.ndarray
    target: float
    allowed: float
    at_least: bool = False


class Goal(NamedTuple):
    """Terms as the kernel reads them, scaled so that a miss of 1 is just allowed."""

    matrix: np.ndarray
    targets: np.ndarray
    at_least: np.ndarray

    @classmethod
    def of(cls, terms: list[Term]) -> "Goal":
        matrix = np.reshape([x.row / x.allowed for x in terms], (-1, len(COUNTS)))
        targets = np.array([x.target / x.allowed for x in terms], float)
        return cls(matrix, targets, np.array([x.at_least for x in terms], bool))

    def joined(self, other: "Goal") -> "Goal":
        return Goal(*map(np.concatenate, zip(self, other, strict=True)))

    def misses(self, counts: np.ndarray) -> np.ndarray:
        misses = (self.matrix * counts).sum(axis=1) - self.targets
        return np.where(self.at_least, np.minimum(misses, 0), misses)

    def worst(self, counts: np.ndarray) -> float:
        return float(np.abs(self.misses(counts)).max(initial=0))

    def distance(self, counts: np.ndarray) -> float:
        return math.hypot(*self.misses(counts))


class MotifChain:
    """A network in the course of being rewired, with its `counts`."""

    def __init__(self, network: Network, counts: np.ndarray, rng: np.random.Generator) -> None:
        self.counts, self.proposals, self._key = counts, 0, new_key(rng)
        self.edges, self._has_hubs = network.n_edges, network.degrees.max(initial=0) > _HUB
        degrees, words = network.degrees, network.n_nodes // 64 + 1
        room = _MOST_BITS // (64 * words)
        is_hub = degrees > max(min(_HUB, words), np.sort(degrees)[:-room].max(initial=0))
        row = np.append(np.where(is_hub, np.cumsum(is_hub) - 1 + _BORROWED, -1), -1)
        rows = np.zeros((is_hub.sum() + _BORROWED, words), np.uint64)
        near, far = (ends[is_hub[network.owners]] for ends in (network.owners, network.indices))
        np.bitwise_or.at(rows, (row[near], far >> 6), np.uint64(1) << (far & 63).astype(np.uint64))
        self._lists = Lists(
            bounds=np.append(network.indptr, network.indptr[-1]).astype(np.uint32),
            neighbours=network.indices.astype(np.uint32),
            twin=np.argsort(network.indices, kind="stable").astype(np.uint32),
            row=row.astype(np.int32),
            rows=rows,
            tips=np.empty(degrees.max(initial=0), np.uint32),
        )

    @property
    def graph(self) -> Adjacency:
        bounds, neighbours = (x.astype(np.int32) for x in self._lists[:2])
        return bounds[:-2], bounds[1:-1], neighbours

    def run(self, goal: Goal, proposals: int, heat: float = 0) -> None:
        """A swap is kept unless it adds to the sum of the squared misses.

        With `heat`, it may add about as much as so many copies of the most missed motif would.
        """
        # Hubs make a full count dear. While triangles lack most, theirs alone can rule out a swap.
        misses = goal.misses(self.counts)
        worst = np.abs(misses).argmax()
        is_triangles = np.flatnonzero(goal.matrix[worst]).tolist() == [_TRIANGLES]
        needs_triangles = bool(self._has_hubs and is_triangles and misses[worst] < -1)
        steps = self.proposals, self.proposals + proposals
        slack = heat * 2 * abs(misses[worst]) * np.abs(goal.matrix[worst]).max()
        _propose(self._lists, goal, self.counts, needs_triangles, slack, *steps, self._key)
        self.proposals += proposals


@inline
def _degree(lists: Lists, node: int) -> Any:
    return np.int64(lists.bounds[node + 1]) - np.int64(lists.bounds[node])


@inline
def _has(lists: Lists, row: int, node: int) -> Any:
    word = lists.rows[np.uint32(row), np.uint32(node) >> np.uint32(6)]
    return np.int64(word >> (np.uint64(node) & np.uint64(63))) & 1


@inline
def _flip(lists: Lists, row: int, node: int) -> None:
    bit = np.uint64(node < len(lists.row) - 1) << (np.uint64(node) & np.uint64(63))
    lists.rows[np.uint32(row), np.uint32(node) >> np.uint32(6)] ^= bit


@inline
def _row_of(lists: Lists, node: int, spare: int) -> Any:
    """Its own, or else the spare one, filled in. A second call empties that again."""
    if lists.row[node] >= 0:
        return np.int64(lists.row[node])
    for slot in range(lists.bounds[node], lists.bounds[node + 1]):
        _flip(lists, spare, lists.neighbours[slot])
    return spare


@inline
def _linked(lists: Lists, a: int, b: int) -> bool:
    if lists.row[a] >= 0:
        return _has(lists, lists.row[a], b) != 0
    found = False
    for slot in range(lists.bounds[a], lists.bounds[a + 1]):
        found |= lists.neighbours[slot] == b
    return found


@inline
def _triangles_on(lists: Lists, a: int, b: int) -> int:
    u, v = (a, b) if _degree(lists, a) <= _degree(lists, b) else (b, a)
    count = 0
    for slot in range(lists.bounds[u], lists.bounds[u + 1]):
        count += _linked(lists, v, lists.neighbours[slot])
    return count


@inline
def _gains_triangles(lists: Lists, a: int, b: int, c: int, d: int) -> bool:
    gained = _triangles_on(lists, a, d) + _triangles_on(lists, c, b)
    # These would have closed through one of the two edges that the swap removes.
    gained -= 2 * (_linked(lists, b, d) + _linked(lists, a, c))
    return gained > _triangles_on(lists, a, b) + _triangles_on(lists, c, d)


@inline
def _in_common(lists: Lists, node: int, other: int, row: int) -> int:
    """The neighbours of both, by the shortest of three ways. `row` is that of `other`."""
    own, count, words = lists.row[node], 0, lists.rows.shape[1]
    if own >= 0:
        if words <= min(_degree(lists, node), _degree(lists, other)):
            for word in range(words):
                count += count_bits(
                    lists.rows[np.uint32(own), word] & lists.rows[np.uint32(row), word]
                )
            return count
        if _degree(lists, other) < _degree(lists, node):
            node, row = other, own
    for slot in range(lists.bounds[node], lists.bounds[node + 1]):
        count += _has(lists, row, lists.neighbours[slot])
    return count


@inline
def _links_among(lists: Lists, tips: int, row_u: int, row_v: int) -> int:
    """The edges among the first `tips`, which are the nodes in both rows."""
    ends, rows = 0, lists.rows
    for i in range(tips):
        tip = lists.tips[i]
        if lists.row[tip] < 0:
            for slot in range(lists.bounds[tip], lists.bounds[tip + 1]):
                other = lists.neighbours[slot]
                ends += _has(lists, row_u, other) & _has(lists, row_v, other)
        elif rows.shape[1] <= tips:
            for word in range(rows.shape[1]):
                ends += count_bits(
                    rows[lists.row[tip], word] & rows[row_u, word] & rows[row_v, word]
                )
        else:
            for j in range(tips):
                ends += _has(lists, lists.row[tip], lists.tips[j])
    return ends // 2


@helper
def _count_on(lists: Lists, a: int, b: int, sign: int, counts: np.ndarray) -> None:
    """Add to the counts, or take off, the copies that the absent edge a-b would be part of."""
    u, v = (a, b) if _degree(lists, a) <= _degree(lists, b) else (b, a)
    k_u, k_v, row_v = _degree(lists, u), _degree(lists, v), _row_of(lists, v, 0)
    tips = cycles = diamonds = paws = 0
    for slot in range(lists.bounds[u], lists.bounds[u + 1]):
        x = np.int64(lists.neighbours[slot])
        ways = _in_common(lists, x, v, row_v)
        cycles += ways
        if _has(lists, row_v, x):
            lists.tips[tips] = x
            diamonds += ways + tips
            paws += k_u + k_v + _degree(lists, x) - 6
            tips += 1
    if tips:
        row_u = _row_of(lists, u, 1)
        for i in range(tips):
            diamonds += _in_common(lists, np.int64(lists.tips[i]), u, row_u)
        if tips > 1:
            counts[_COMPLETE] += sign * _links_among(lists, tips, row_u, row_v)
        _row_of(lists, u, 1)
    _row_of(lists, v, 0)
    counts[_PRODUCTS] += sign * k_u * k_v
    counts[_TRIANGLES] += sign * tips
    counts[_PAWS] += sign * paws
    counts[_CYCLES] += sign * cycles
    counts[_DIAMONDS] += sign * diamonds


@inline
def _set(lists: Lists, a: int, at_a: int, b: int, at_b: int, present: bool) -> None:
    """Put the edge a-b in these slots of theirs, or take it out."""
    ghost = len(lists.row) - 1
    lists.neighbours[at_a] = b if present else ghost
    lists.neighbours[at_b] = a if present else ghost
    if lists.row[a] >= 0:
        _flip(lists, lists.row[a], b)
    if lists.row[b] >= 0:
        _flip(lists, lists.row[b], a)


@inline
def _onward(lists: Lists, node: int, came_by: int, key: Key, counter: int) -> Any:
    """A random slot of the node, other than `came_by` if it has another."""
    first, last = np.int64(lists.bounds[node]), np.int64(lists.bounds[node + 1]) - 1
    slot = first + np.int64(below(key, counter, last - first))
    return last if slot == came_by else slot


@inline
def _error(goal: Goal, counts: np.ndarray) -> float:
    total = 0.0
    for i in range(len(goal.targets)):
        miss = -goal.targets[i]
        for j in range(len(counts)):
            miss += goal.matrix[i, j] * counts[j]
        total += 0.0 if goal.at_least[i] and miss > 0 else miss * miss
    return total


@kernel
def _propose(
    lists: Lists,
    goal: Goal,
    counts: np.ndarray,
    needs_triangles: bool,
    slack: float,
    first: int,
    stop: int,
    key: Key,
) -> None:
    """Link a to d, the end of a short walk or any node; so a-b and c-d become a-d and c-b."""
    neighbours, twin = lists.neighbours, lists.twin
    error, trial = _error(goal, counts), np.empty_like(counts)
    for proposal in range(first, stop):
        stream = bits(key, proposal)
        at_a = np.int64(below(stream, 0, len(neighbours)))
        at_b = np.int64(twin[at_a])
        a, b = np.int64(neighbours[at_b]), np.int64(neighbours[at_a])
        for_triangles = needs_triangles and proposal % _UNFILTERED != 0
        steps = 2 if for_triangles else _WALKS[below(stream, 1, len(_WALKS))]
        at_d = at_a if steps else np.int64(below(stream, 2, len(neighbours)))
        d = np.int64(neighbours[twin[at_d]])
        for step in range(steps):
            slot = _onward(lists, d, at_d, stream, 4 + step)
            at_d, d = np.int64(twin[slot]), np.int64(neighbours[slot])
        at_d = _onward(lists, d, at_d, stream, 3)
        at_c, c = np.int64(twin[at_d]), np.int64(neighbours[at_d])
        if a == d or c == b or _linked(lists, a, d) or _linked(lists, c, b):
            continue
        if for_triangles and not _gains_triangles(lists, a, b, c, d):
            continue
        for j in range(len(counts)):
            trial[j] = counts[j]
        _set(lists, a, at_a, b, at_b, False)
        _count_on(lists, a, b, -1, trial)
        _set(lists, c, at_c, d, at_d, False)
        _count_on(lists, c, d, -1, trial)
        _count_on(lists, a, d, 1, trial)
        _set(lists, a, at_a, d, at_d, True)
        _count_on(lists, c, b, 1, trial)
        new = _error(goal, trial)
        if new <= error or (slack and new <= error + slack * exponential(stream, 7)):
            _set(lists, c, at_c, b, at_b, True)
            twin[at_a], twin[at_d], twin[at_c], twin[at_b] = at_d, at_a, at_b, at_c
            error = new
            for j in range(len(counts)):
                counts[j] = trial[j]
        else:
            _set(lists, a, at_a, d, at_d, False)
            _set(lists, a, at_a, b, at_b, True)
            _set(lists, c, at_c, d, at_d, True)
