"""The chance that a subgraph links a node to something beyond it, such as a major outbreak.

Given a node's own exposure or susceptibility, its direct links are independent, and so are worked
out exactly. Only what the longer routes add comes from the sample. So a line has no error of
sampling, and any subgraph has little where transmission is rare.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from epimotif.models.branching.sample import Links, Sample


def log_of(chances: np.ndarray | float) -> np.ndarray:
    return np.log(np.maximum(chances, 1e-300))


class Routes(NamedTuple):
    """Rows of `matrix` count the routes that each `slot` has in one sample, by their far ends."""

    slot: np.ndarray
    weight: np.ndarray
    matrix: sparse.csr_array

    @classmethod
    def of(cls, links: Links, slot: np.ndarray, far_end: np.ndarray, size: int) -> "Routes":
        parts = np.ones(len(far_end)), far_end.astype(np.int32), links.bounds
        return cls(slot, links.weight, sparse.csr_array(parts, shape=(len(slot), size)))

    def any_of(self, log_misses: np.ndarray) -> np.ndarray:
        """For each slot, the chance that not all of its far ends miss."""
        hits = -np.expm1(self.matrix @ log_misses)
        return np.bincount(self.slot, self.weight * hits, self.matrix.shape[1])


class Linking:
    """For one sample at one τ. Its arrays of chances have a row for each pool.

    Forward, they have a column for each exposure of a case. That has no bearing on who infects a
    node, so `backward` they have a column for each susceptibility.
    """

    def __init__(
        self, block: Sample, pools: int, tau: float, immune: float, *, backward: bool
    ) -> None:
        self._block = block
        self._chances = (1 - immune) * block.edge_chances(tau, backward=backward)
        traits, people = block.traits, block.people
        if backward:
            self._weights, column = traits.susceptibility.weights, people.susceptibility_place
            self._levels = np.arange(len(self._weights))
        else:
            self._weights, column = traits.exposure.weights, people.exposure_place
            self._levels = traits.exposure.levels
        if not block.has_longer_routes:
            return

        size, first = pools * len(self._weights), block.pool_of[:, None] * len(self._weights)
        slot, far_end = first + self._levels[column], first + column

        def routes(links: Links) -> Routes:
            far_ends = far_end[links.other, links.sample[links.row]]
            return Routes.of(links, slot[links.node, links.sample], far_ends, size)

        self._all = routes(block.links(tau, immune, backward=backward))
        self._direct = routes(block.direct_links(tau, immune, backward=backward))
        self._sampled = np.bincount(slot.ravel(), np.repeat(block.share, block.count), size)

    def __call__(self, misses: np.ndarray) -> np.ndarray:
        """`misses` holds the chances that a node at the far end of a route leads no further."""
        direct = self._block.direct_hits(self._chances, (1 - misses) @ self._weights)
        if not self._block.has_longer_routes:
            return direct
        return direct + (1 - direct) * self._by_longer_routes(misses)

    def _by_longer_routes(self, misses: np.ndarray) -> np.ndarray:
        """The chance that one of them succeeds, where every direct link has failed."""
        logs = log_of(misses).ravel()
        direct = self._direct.any_of(logs)
        failed = self._sampled - direct + 1e-8  # never 0, nor all rounding error
        added = (self._all.any_of(logs) - direct) / failed
        return added.reshape(misses.shape)[:, self._levels]
