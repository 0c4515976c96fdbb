"""The four-node closure's variables and terms, laid out as arrays for one compiled loop.

A node's *kind* is its class and its status together. A variable is the probability that a shape
whose nodes have given classes is in a given state, so it is named by a shape and its nodes' kinds.
Mirror images share one variable, and classes that never form a shape have none.
"""

from itertools import combinations, product
from typing import NamedTuple

import numpy as np
from scipy import sparse

from epimotif.structure.class_counts import SHAPES, SIZES, ClassCounts, Edges, arranged, images
from epimotif.structure.statespace import INFECTED, RECOVERED, SUSCEPTIBLE

FOLLOWED = ("node", "edge", "open", "triangle")
UNLINKED = -1  # in place of a variable: the last entry of the ratios, which is always 1
_MOST_PARTS = 6  # a triple has three nodes and three pairs


class Moves(NamedTuple):
    """Changes of one node's status. Each takes probability from one variable to another."""

    source: np.ndarray
    target: np.ndarray
    gain: np.ndarray  # the source's mirror images, for each of the target's
    rate: np.ndarray  # of recovery, or of infection from within the shape
    share: np.ndarray  # of all nodes, if the move counts towards incidence


class Outside(NamedTuple):
    """For each move and each way to link an outside node, a term in the rate of infection."""

    move: np.ndarray
    rate: np.ndarray  # by the outside node's class: tau times the mean number of such nodes
    factors: np.ndarray  # the rows of `joint` that multiply to give its chance of being infected


def _within(edges: Edges, nodes: tuple[int, ...]) -> Edges:
    """The edges among some nodes, which are numbered afresh."""
    pairs = combinations(range(len(nodes)), 2)
    return frozenset((i, j) for i, j in pairs if (nodes[i], nodes[j]) in edges)


def _subsets(size: int, most: int) -> list[tuple[int, ...]]:
    return [nodes for n in range(1, most + 1) for nodes in combinations(range(size), n)]


def _padded(columns: list[np.ndarray], rows: int, blank: int) -> np.ndarray:
    table = np.full((rows, _MOST_PARTS), blank, np.int32)
    for i, column in enumerate(columns):
        table[:, i] = column
    return table


class Variables:
    """`number[shape][kinds]` is a variable's place in y; `kinds[shape]` has a row for each."""

    def __init__(self, counts: ClassCounts, process: str) -> None:
        self.counts = counts
        self.statuses = 2 if process == "sis" else 3
        self.after_recovery = SUSCEPTIBLE if process == "sis" else RECOVERED
        class_of_kind = np.repeat(np.arange(counts.classes), self.statuses)
        self.number: dict[str, np.ndarray] = {}
        self.kinds: dict[str, np.ndarray] = {}
        self.size = 0
        for name in FOLLOWED:
            exists = counts.shapes[name][np.ix_(*[class_of_kind] * SIZES[name])] > 0
            cell = np.arange(exists.size).reshape(exists.shape)
            first_image = np.min(images(name, cell), axis=0)
            kept = exists & (cell == first_image)
            places = np.full(exists.size, UNLINKED, np.int32)
            places[kept.ravel()] = self.size + np.arange(kept.sum())
            self.number[name], self.kinds[name] = places[first_image], np.argwhere(kept)
            self.size += len(self.kinds[name])
        numbers = np.concatenate([number.ravel() for number in self.number.values()])
        self.mirror_images = np.bincount(numbers[numbers != UNLINKED])

    def product_over_nodes(self, values: np.ndarray) -> np.ndarray:
        """For each variable, the product of `values[class, status]` over its nodes."""
        by_kind = values[:, : self.statuses].ravel()
        return np.concatenate([by_kind[kinds].prod(axis=1) for kinds in self.kinds.values()])

    def parts(self) -> np.ndarray:
        """For each variable, those of its own nodes and, in a triple, of its linked pairs."""
        tables = []
        for name, kinds in self.kinds.items():
            columns = []
            for nodes in _subsets(SIZES[name], SIZES[name] - 1):
                number = arranged(self.number, _within(SHAPES[name], nodes), len(nodes))
                if number is not None:
                    columns.append(number[tuple(kinds[:, nodes].T)])
            tables.append(_padded(columns, len(kinds), UNLINKED))
        return np.concatenate(tables)

    def two_apart(self) -> sparse.csr_array:
        """A matrix that gives, from y, the probabilities of the two ends of an open triple.

        Rows run over one end's kind and, within that, the class of the other, which is infected.
        """
        triples = self.counts.shapes["open"]
        middle = triples / np.maximum(triples.sum(axis=1, keepdims=True), 1e-300)
        number = self.number["open"][..., INFECTED :: self.statuses]
        end, centre, other = np.nonzero(number != UNLINKED)
        weights = middle[end // self.statuses, centre // self.statuses, other]
        entries = end * self.counts.classes + other, number[end, centre, other]
        return sparse.csr_array((weights, entries), (len(number) * self.counts.classes, self.size))


class Terms:
    """The equations at given rates.

    A row of `joint` stands for one or two nodes of given kinds and their links to an infected
    outside node. It holds the variable that they form with it, for each class of that node. The
    last rows, one for each kind, are left free for the correction for five-cycles.
    """

    def __init__(self, variables: Variables, tau: float, gamma: float) -> None:
        self._variables, self._tau = variables, tau
        self.joint, self._rows = self._joint()
        moves: list[Moves] = []
        outside: list[Outside] = []
        for name, kinds in variables.kinds.items():
            status = kinds % variables.statuses
            for node in range(SIZES[name]):
                neighbours = [a + b - node for a, b in SHAPES[name] if node in (a, b)]
                chosen = status[:, node] == SUSCEPTIBLE
                pressure = (status[chosen][:, neighbours] == INFECTED).sum(axis=1)
                first_move = sum(len(earlier.source) for earlier in moves)
                outside += self._outside(name, kinds[chosen], node, first_move)
                moves.append(self._moves(name, kinds[chosen], node, INFECTED, tau * pressure))
                ill = kinds[status[:, node] == INFECTED]
                rate = np.full(len(ill), gamma)
                moves.append(self._moves(name, ill, node, variables.after_recovery, rate))
        self.moves = Moves(*map(np.concatenate, zip(*moves, strict=True)))
        self.outside = Outside(*map(np.concatenate, zip(*outside, strict=True)))

    def _joint(self) -> tuple[np.ndarray, dict[Edges, np.ndarray]]:
        """The table, and its row numbers by edges and then by kinds. Row 0 is for no link."""
        variables, classes = self._variables, self._variables.counts.classes
        blocks, rows = [np.full((1, classes), UNLINKED, np.int32)], {}
        triangle = SHAPES["triangle"]
        for edges in [SHAPES["edge"], triangle, *(triangle - {edge} for edge in sorted(triangle))]:
            number = arranged(variables.number, edges, min(len(edges) + 1, 3))
            assert number is not None
            block = number[..., INFECTED :: variables.statuses]
            places = np.arange(block.size // classes).reshape(block.shape[:-1])
            rows[edges] = sum(map(len, blocks)) + places
            blocks.append(block.reshape(-1, classes))
        blocks.append(np.full((classes * variables.statuses, classes), UNLINKED, np.int32))
        return np.concatenate(blocks), rows

    def _moves(self, name: str, kinds: np.ndarray, node: int, to: int, rate: np.ndarray) -> Moves:
        variables, after = self._variables, kinds.copy()
        classes = kinds[:, node] // variables.statuses
        after[:, node] = classes * variables.statuses + to
        source, target = (variables.number[name][tuple(k.T)] for k in (kinds, after))
        gain = variables.mirror_images[source] / variables.mirror_images[target]
        nodes = variables.counts.shapes["node"]
        share = np.zeros(len(classes))
        if name == "node" and to == INFECTED:  # only these moves count towards incidence
            share = nodes[classes] / nodes.sum()
        return Moves(source, target, gain, rate.astype(float), share)

    def _outside(self, name: str, kinds: np.ndarray, node: int, first_move: int) -> list[Outside]:
        """The terms for each set of the shape's nodes, with `node`, that an outsider may join."""
        shapes, size = self._variables.counts.shapes, SIZES[name]
        classes, terms = tuple(kinds.T // self._variables.statuses), []
        for links in product((False, True), repeat=size):
            if not links[node]:
                continue
            edges = SHAPES[name] | {(i, size) for i in range(size) if links[i]}
            larger = arranged(shapes, edges, size + 1)
            assert larger is not None
            outsiders = larger[classes] / shapes[name][classes][:, None]
            used = np.flatnonzero(outsiders.any(axis=1))
            factors = []
            for nodes in _subsets(size, 2):
                rows = self._rows.get(_within(edges, (*nodes, size)))
                if rows is not None and rows.ndim == len(nodes):
                    factors.append(rows[tuple(kinds[used][:, nodes].T)])
            if name == "open" and sum(links) == 1 and node != 1:  # a path, with a far end
                first_free = len(self.joint) - len(self._variables.number["node"])
                factors.append(first_free + kinds[used, 2 - node])
            rate = self._tau * outsiders[used]
            table = _padded(factors, len(used), 0).astype(np.uint32)  # unsigned indexing is faster
            terms.append(Outside(first_move + used, rate, table))
        return terms
