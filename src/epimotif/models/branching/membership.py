"""A design of either kind as blocks, and the joint law of the numbers that a node belongs to."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from epimotif.structure.hyperstubs import HyperstubDesign
from epimotif.structure.subgraphs import Subgraph
from epimotif.structure.subnets import LocaleDesign


class Block(NamedTuple):
    """A subgraph, as its matrix of weights, with the pool of each of its positions."""

    matrix: np.ndarray
    pool_of: np.ndarray


class Membership:
    """A node draws one alternative, and then independently its count in each pool.

    `pmfs[i][p]` holds the probabilities of 0, 1, 2 and so on in pool p, for alternative i.
    Arguments of the PGF have a row for each pool, and any number of columns.
    """

    def __init__(
        self, blocks: list[Block], chances: Sequence[float], pmfs: list[list[np.ndarray]]
    ) -> None:
        self.blocks, self.pools = blocks, len(pmfs[0])
        self._chances = np.array(chances)
        self._powers = np.arange(max(len(pmf) for row in pmfs for pmf in row))
        padded = [[np.pad(x, (0, len(self._powers) - len(x))) for x in row] for row in pmfs]
        self._pmfs = np.array(padded).transpose(1, 0, 2).copy()  # pool, alternative, count
        self._slopes = (self._pmfs * self._powers)[..., 1:]
        means = self._slopes.sum(axis=2)
        self.means = means @ self._chances
        pairs = (means * self._chances) @ means.T
        np.fill_diagonal(pairs, self._slopes @ (self._powers[1:] - 1) @ self._chances)
        self._divisors = np.where(self.means > 0, self.means, 1)[:, None]
        # Entry (p, q): the mean count in q, besides that one, of a node that is met in pool p
        self.further = pairs / self._divisors

    def pgf(self, z: np.ndarray) -> np.ndarray:
        return self._chances @ (self._pmfs @ self._raised(z)).prod(axis=0)

    def further_pgf(self, z: np.ndarray) -> np.ndarray:
        """For a node that is met in each pool, the PGF of its other subgraphs."""
        raised = self._raised(z)
        values, slopes = self._pmfs @ raised, self._slopes @ raised[:, :-1]
        # Each slope is multiplied by the values of the pools before it, and of those after it.
        slopes[1:] *= np.cumprod(values[:-1], axis=0)
        slopes[:-1] *= np.cumprod(values[:0:-1], axis=0)[::-1]
        return self._chances @ slopes / self._divisors + (self.means == 0)[:, None]

    def _raised(self, z: np.ndarray) -> np.ndarray:
        return z[:, None, :] ** self._powers[:, None]


def _exactly(count: int) -> np.ndarray:
    return np.append(np.zeros(count), 1.0)


def _of_hyperstubs(design: HyperstubDesign) -> Membership:
    blocks = [Block(x.matrix, np.empty(x.size, int)) for x in design.blocks]
    for number, pool in enumerate(design.pools):
        blocks[pool.block].pool_of[list(pool.positions)] = number
    pmfs = [[count.pmf() for count in counts] for _, counts in design.alternatives]
    return Membership(blocks, [chance for chance, _ in design.alternatives], pmfs)


def _of_subnets(design: LocaleDesign) -> Membership:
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
    return Membership([x for x in blocks if len(x.matrix) > 1], chances, pmfs)


def membership_of(design: HyperstubDesign | LocaleDesign) -> Membership:
    return _of_subnets(design) if isinstance(design, LocaleDesign) else _of_hyperstubs(design)
