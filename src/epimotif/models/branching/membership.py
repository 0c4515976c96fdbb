"""A design of either kind as blocks, and the joint law of the numbers that a node belongs to."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import ArpackError, eigs

from epimotif.structure.hyperstubs import HyperstubDesign
from epimotif.structure.subgraphs import Subgraph
from epimotif.structure.subnets import LocaleDesign

CRITICAL = 1 + 1e-9  # so that rounding lets no ring of nodes take off
_FEW_POOLS = 100  # for more, finding every eigenvalue is slow
_FINE = 100  # counts up to this are all kept, and larger ones are 1% apart


class Block(NamedTuple):
    """A subgraph, as its matrix of weights, with the pool of each of its positions."""

    matrix: np.ndarray
    pool_of: np.ndarray


def by_pool(pool_of: np.ndarray, cases: np.ndarray, pools: int) -> np.ndarray:
    """The cases in a block, from a matrix by position to one by pool."""
    in_pool = np.eye(pools)[pool_of]
    return (in_pool / in_pool.sum(axis=0).clip(1)).T @ cases @ in_pool


class Membership(ABC):
    """How subgraphs join at their nodes. A pool holds places in subgraphs that count as alike.

    `means` holds a node's mean count in each pool. Entry (p, q) of `further` is the mean count in
    q, besides that one, of a node that is met in pool p. Arguments of the PGF have a row for each
    pool, and any number of columns.

    A *piece* is a set of pools that no node or subgraph joins to any other.
    """

    pools: int
    means: np.ndarray
    further: np.ndarray

    @property
    @abstractmethod
    def pieces(self) -> list[float]:
        """The share of the nodes in each piece that could have a major outbreak, largest first."""

    @abstractmethod
    def pgf(self, z: np.ndarray) -> np.ndarray:
        """Of a node's counts in the pools."""

    @abstractmethod
    def reached_by_piece(self, z: np.ndarray) -> np.ndarray:
        """1 less the PGF, split into a row for each piece."""

    @abstractmethod
    def further_pgf(self, z: np.ndarray) -> np.ndarray:
        """For a node that is met in each pool, the PGF of its other subgraphs."""

    def leading_eigenvalue(self, cases: np.ndarray) -> float:
        """R*, if a first case in each pool (row) leads to these cases in each pool of its block."""
        matrix = cases @ self.further
        if self.pools > _FEW_POOLS:
            with suppress(ArpackError):  # as where the matrix is 0
                start = np.ones(self.pools)
                return float(abs(eigs(matrix, 1, v0=start, tol=1e-12, maxiter=30)[0][0]))
        return float(np.abs(np.linalg.eigvals(matrix)).max())


class DrawnMembership(Membership):
    """A node draws one alternative, and then independently its count in each pool.

    `pmfs[i][p]` holds the probabilities of 0, 1, 2 and so on in pool p, for alternative i.
    """

    def __init__(
        self, blocks: list[Block], chances: Sequence[float], pmfs: list[list[np.ndarray]]
    ) -> None:
        self.blocks, self.pools = blocks, len(pmfs[0])
        self._chances = np.array(chances)
        counts = np.arange(max(len(pmf) for row in pmfs for pmf in row))
        # These arrays are indexed by pool, alternative and then any count.
        means = np.array([[x @ counts[: len(x)] for x in row] for row in pmfs]).T
        ordered_pairs = counts * (counts - 1.0)
        own_pairs = np.array([[x @ ordered_pairs[: len(x)] for x in row] for row in pmfs]).T
        self._counts = _kept_counts(counts[-1])
        self._pmfs = np.array([[_shared_out(x, self._counts) for x in row] for row in pmfs])
        self._pmfs = self._pmfs.transpose(1, 0, 2).copy()
        self._slopes = (self._pmfs * self._counts)[..., 1:]

        self.means = means @ self._chances
        pairs = (means * self._chances) @ means.T
        np.fill_diagonal(pairs, own_pairs @ self._chances)
        self._divisors = np.where(self.means > 0, self.means, 1)[:, None]
        self.further = pairs / self._divisors

        joined = pairs > 0
        for block in blocks:
            joined[np.ix_(block.pool_of, block.pool_of)] = True
        pieces, self._piece_of = connected_components(joined, directed=False)
        # Entry (i, a): the share of all nodes that are in piece i and of alternative a
        self._in_piece = (np.eye(pieces)[:, self._piece_of] @ means > 0) * self._chances

    @cached_property
    def pieces(self) -> list[float]:
        cases = np.zeros((self.pools, self.pools))
        for _, pool_of in self.blocks:
            cases += by_pool(pool_of, 1 - np.eye(len(pool_of)), self.pools)  # all are infected
        shares = []
        for piece, share in enumerate(self._in_piece.sum(axis=1)):
            if self.leading_eigenvalue(cases * (self._piece_of == piece)) > CRITICAL:
                shares.append(float(share))
        return sorted(shares, reverse=True)

    def pgf(self, z: np.ndarray) -> np.ndarray:
        return self._chances @ self._values_and_slopes(z)[0].prod(axis=0)

    def reached_by_piece(self, z: np.ndarray) -> np.ndarray:
        return self._in_piece @ (1 - self._values_and_slopes(z)[0].prod(axis=0))

    def further_pgf(self, z: np.ndarray) -> np.ndarray:
        values, slopes = self._values_and_slopes(z)
        # Each slope is multiplied by the values of the pools before it, and of those after it.
        slopes[1:] *= np.cumprod(values[:-1], axis=0)
        slopes[:-1] *= np.cumprod(values[:0:-1], axis=0)[::-1]
        return self._chances @ slopes / self._divisors + (self.means == 0)[:, None]

    def _values_and_slopes(self, z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of the PGF of each pool's count, in each alternative."""
        raised = z[:, None, :] ** (self._counts[1:, None] - 1)
        values = self._pmfs[..., :1] + z[:, None, :] * (self._pmfs[..., 1:] @ raised)
        return values, self._slopes @ raised


def _kept_counts(largest: int) -> np.ndarray:
    """A large power hardly differs from the next, so a long tail needs only a few of them."""
    counts = [0]
    while counts[-1] < largest:
        counts.append(min(counts[-1] + max(counts[-1] // _FINE, 1), largest))
    return np.array(counts)


def _shared_out(pmf: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """Each count's chance goes to the kept counts on either side, so that the mean is the same."""
    below, part = np.divmod(np.interp(np.arange(len(pmf)), kept, np.arange(len(kept))), 1)
    places = np.append(below, below + 1).astype(int)
    return np.bincount(places, np.append(pmf * (1 - part), pmf * part), len(kept) + 1)[:-1]


def _exactly(count: int) -> np.ndarray:
    return np.append(np.zeros(count), 1.0)


def _of_hyperstubs(design: HyperstubDesign) -> DrawnMembership:
    blocks = [Block(x.matrix, np.empty(x.size, int)) for x in design.blocks]
    for number, pool in enumerate(design.pools):
        blocks[pool.block].pool_of[list(pool.positions)] = number
    pmfs = [[count.pmf() for count in counts] for _, counts in design.alternatives]
    return DrawnMembership(blocks, [chance for chance, _ in design.alternatives], pmfs)


def _of_subnets(design: LocaleDesign) -> DrawnMembership:
    """Pool 0 is that of lines. Alike nodes of a subnet share a pool, and make one alternative."""
    blocks = [Block(Subgraph.named("line").matrix, np.zeros(2, int))]
    chances, stubs = list[float](), list[int]()
    for subnet, copies in zip(design.subnets, design.copies, strict=True):
        blocks.append(Block(subnet.matrix, np.empty(subnet.subgraph.size, int)))
        for alike in subnet.orbits:
            blocks[-1].pool_of[list(alike)] = len(chances) + 1
            chances.append(copies * len(alike))
            stubs.append(subnet.stub_counts[alike[0]])
    kinds = range(len(chances))
    pmfs = [[_exactly(stubs[i]), *(_exactly(int(i == j)) for j in kinds)] for i in kinds]
    return DrawnMembership([x for x in blocks if len(x.matrix) > 1], chances, pmfs)


def membership_of(design: HyperstubDesign | LocaleDesign) -> DrawnMembership:
    return _of_subnets(design) if isinstance(design, LocaleDesign) else _of_hyperstubs(design)
