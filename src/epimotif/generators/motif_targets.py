"""Targets for a network's structure, as sums of what the chain of swaps counts."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from epimotif.base.errors import TargetError
from epimotif.generators.motif_chain import Goal, Term
from epimotif.measures.census import census
from epimotif.measures.triangles import connected_triples, triangles
from epimotif.structure.network import Network

_PRODUCTS, _TRIANGLES, _PAWS, _CYCLES, _DIAMONDS, _COMPLETE = np.eye(6)
MOTIF_COLUMNS = {
    "squares": "square_count",
    "diamonds": "diamond_count",
    "complete": "complete_count",
    "paws": "paw_count",
    "stars": "star_count",
    "paths": "path_count",
}
# How many copies of a motif, induced or not, each induced motif contains
_CONTAINED = {
    "squares": (_CYCLES, {"squares": 1, "diamonds": 1, "complete": 3}),
    "diamonds": (_DIAMONDS, {"diamonds": 1, "complete": 6}),
    "paws": (_PAWS, {"paws": 1, "diamonds": 4, "complete": 12}),
}
_NEAR_ZERO = 1 / 6  # tolerance is relative to this, where r or a count for each node is less


class Measure(NamedTuple):
    """It is `(row @ counts + constant) / unit`. A miss of `least` is always allowed."""

    row: np.ndarray
    constant: float
    unit: float
    least: float

    def of(self, counts: np.ndarray) -> float:
        return (self.row @ counts + self.constant) / self.unit if self.unit else math.nan


def counts_of(network: Network) -> np.ndarray:
    """In the order of the chain's COUNTS."""
    induced, ends = census(network), network.degrees[network.edges]
    square, diamond, complete = (induced[name] for name in ("square", "diamond", "complete"))
    return np.array(
        [
            ends[:, 0] @ ends[:, 1],
            triangles(network).sum() // 3,
            induced["paw"] + 4 * diamond + 12 * complete,
            square + diamond + 3 * complete,
            diamond + 6 * complete,
            complete,
        ],
        np.int64,
    )


def _measures(network: Network, tolerance: float) -> dict[str, Measure]:
    """On any network of these degrees. Motifs are induced copies for each node."""
    k, nodes, edges = network.degrees.astype(float), network.n_nodes, network.n_edges
    diamonds = _DIAMONDS - 6 * _COMPLETE
    squares = _CYCLES - diamonds - 3 * _COMPLETE
    paws = _PAWS - 4 * diamonds - 12 * _COMPLETE
    stars = -paws - 2 * diamonds - 4 * _COMPLETE
    paths = _PRODUCTS - 3 * _TRIANGLES - 2 * paws - 4 * squares - 6 * diamonds - 12 * _COMPLETE
    at_ends = k[network.indices] if edges else np.zeros(1)
    few = max(1, tolerance * _NEAR_ZERO * nodes)
    triples = np.sum(k * (k - 1) * (k - 2)) / 6  # of edges at a node: the stars, induced or not
    spread = edges * at_ends.var()
    return {
        "assortativity": Measure(
            _PRODUCTS, -edges * at_ends.mean() ** 2, spread, tolerance * _NEAR_ZERO * spread
        ),
        "clustering": Measure(_TRIANGLES, 0, connected_triples(network) / 3, few),
        "squares": Measure(squares, 0, nodes, few),
        "diamonds": Measure(diamonds, 0, nodes, few),
        "complete": Measure(_COMPLETE, 0, nodes, few),
        "paws": Measure(paws, 0, nodes, few),
        "stars": Measure(stars, triples, nodes, max(few, tolerance * _NEAR_ZERO * triples)),
        "paths": Measure(paths, edges - k @ k, nodes, few),
    }


def targets_of(network: Network) -> dict[str, float]:
    """All its measures that are defined."""
    counts = counts_of(network)
    return {name: x.of(counts) for name, x in _measures(network, 0).items() if x.unit}


class Targets:
    """The measures that are `wanted` of a network of these degrees."""

    def __init__(self, network: Network, wanted: Mapping[str, float], tolerance: float) -> None:
        self._measures, self._tolerance = _measures(network, tolerance), tolerance
        for name, target in wanted.items():
            if target and not self._measures[name].unit:
                raise TargetError(target, 0, "these degrees leave it undefined", name)
        self.wanted = {name: x for name, x in wanted.items() if self._measures[name].unit}

    def count(self, name: str) -> float:
        """The number of motifs, or of triangles, that is wanted; 0 if that is free."""
        return self.wanted.get(name, 0) * self._measures[name].unit

    def _term(self, name: str) -> Term:
        row, constant, _, least = self._measures[name]
        count = self.count(name)
        return Term(row, count - constant, max(self._tolerance * abs(count), least))

    @cached_property
    def as_asked(self) -> Goal:
        return Goal.of(list(map(self._term, self.wanted)))

    @cached_property
    def as_steered(self) -> Goal:
        """By copies that need not be induced, so that a diamond is a step toward a clique."""
        terms = {x: self._term(x) for x in self.wanted if x not in ("paths", "stars")}
        for name, (row, parts) in _CONTAINED.items():
            total = sum(self.count(part) * times for part, times in parts.items())
            allowed = max(self._tolerance * total, self._measures[name].least)
            if parts.keys() <= self.wanted.keys():
                terms[name] = Term(row, total, allowed)
            elif total and name != "paws":
                terms[f"enough {name}"] = Term(row, total, allowed, at_least=True)
        return Goal.of(list(terms.values()))

    def missed(self, counts: np.ndarray) -> dict[str, float]:
        """What was reached of each that is beyond the tolerance, the worst first."""
        misses = dict(zip(self.wanted, np.abs(self.as_asked.misses(counts)), strict=True))
        beyond = sorted((x for x in misses if misses[x] > 1), key=lambda x: -misses[x])
        return {name: self._measures[name].of(counts) for name in beyond}
