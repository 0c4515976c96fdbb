"""A sample of outbreaks in one subgraph of a design. Each has as many as it needs.

Arrays of pairs are indexed by source, target and sample.
"""

import numpy as np

from epimotif.models.branching.membership import Block, by_pool
from epimotif.models.branching.people import Traits
from epimotif.models.branching.sample import Links, Sample, chances_of, wait_given_transmission
from epimotif.models.branching.spreading import exposure_of
from epimotif.models.disease import QUANTILES, sobol

_PAIRS = 2**25  # of nodes, over all the samples of one subgraph
_ALMOST_ONE = 1 - 1e-16


class Outbreaks(Sample):
    """The sample for one block."""

    def __init__(self, block: Block, traits: Traits, samples: int) -> None:
        self.pool_of, self.size, self.traits = block.pool_of, len(block.matrix), traits
        self.count = min(samples, 2 ** int(np.log2(_PAIRS / self.size**2)))
        self.sources, self.targets = np.nonzero(block.matrix)
        self.has_longer_routes = self.size > 2
        self._edges_of_node = np.eye(self.size)[:, self.sources]
        self.edge_weights = block.matrix[self.sources, self.targets].astype(np.float32)
        # Sobol's first dimensions are the most even, so they go to what matters most.
        for_vaccine = self.size if traits.has_vaccine else 0
        sizes = [self.size, len(self.sources), for_vaccine, self.size, self.size]
        points = np.split(sobol(sum(sizes), self.count), np.cumsum(sizes[:-1]))
        exposure, waits, vaccine, immunity, latent = points
        self._immunity = immunity.copy()  # a view would keep all the points
        people = traits.people(exposure, latent, vaccine if for_vaccine else exposure)
        self.people, self._draws = people, -np.log(waits)
        self._rates = people.infectiousness[self.sources] * people.susceptibility[self.targets]
        self._rates *= self.edge_weights[:, None]
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            self._waits = self._draws / self._rates  # at τ = 1
            self._slowest = self._waits / people.spread[self.sources]
        self.share = 1 / (np.bincount(self.pool_of)[self.pool_of] * self.count)

    def direct_hits(self, chances: np.ndarray, leads_on: np.ndarray) -> np.ndarray:
        by_edge = np.minimum(chances * leads_on[self.pool_of[self.targets], None], _ALMOST_ONE)
        by_node = -np.expm1(self._edges_of_node @ np.log1p(-by_edge))
        in_pool = np.eye(len(leads_on))[:, self.pool_of]
        return in_pool / in_pool.sum(axis=1, keepdims=True).clip(1) @ by_node

    def _direct(self, tau: float) -> np.ndarray:
        """Whether each node would infect each other along an edge. A byte has eight samples."""
        direct = np.zeros((self.size, self.size, self.count // 8), np.uint8)
        direct[self.sources, self.targets] = np.packbits(self._slowest < tau, axis=1)
        return direct

    def _reach(self, direct: np.ndarray, immune: float) -> np.ndarray:
        """By Warshall's method, through nodes that are not immune."""
        reach = direct.copy()
        for node, is_open in enumerate(np.packbits(self._immunity >= immune, axis=1)):
            reach |= (reach[:, node] & is_open)[:, None] & reach[node]
        reach[np.diag_indices(self.size)] = 0
        return reach

    def cases_by_pool(self, tau: float, immune: float, pools: int) -> np.ndarray:
        """Infection along an edge is exact. The sample says how often a longer route stands in."""
        exact = np.zeros((self.size, self.size))
        exact[self.sources, self.targets] = self.mean_chances(tau)
        direct = self._direct(tau)
        failed = np.bitwise_count(~direct).sum(axis=2)
        made_up = np.bitwise_count(self._reach(direct, immune) & ~direct).sum(axis=2)
        cases = (1 - immune) * (exact + (1 - exact) * made_up / failed.clip(1))
        return by_pool(self.pool_of, cases, pools)

    def links(self, tau: float, immune: float, *, backward: bool) -> Links:
        return self._listed(self._reach(self._direct(tau), immune), immune, backward)

    def direct_links(self, tau: float, immune: float, *, backward: bool) -> Links:
        return self._listed(self._direct(tau), immune, backward)

    def _listed(self, reach: np.ndarray, immune: float, backward: bool) -> Links:
        reach = reach.swapaxes(0, 1) if backward else reach
        linked = np.unpackbits(reach & np.packbits(self._immunity >= immune, axis=1), axis=2)
        counts = linked.sum(axis=1, dtype=np.uint8)
        node, sample = np.nonzero(counts)
        row, other = np.divmod(np.flatnonzero(linked[node, :, sample]).astype(np.int32), self.size)
        bounds = np.append(0, np.cumsum(counts[node, sample])).astype(np.int32)
        return Links(node, sample, self.share[node], bounds, other, row)

    def waits(self, links: Links, tau: float, immune: float) -> np.ndarray:
        target, sample = links.node[links.row], links.sample[links.row]
        return self._delays(tau, immune)[links.other, target, sample]

    def _delays(self, tau: float, immune: float) -> np.ndarray:
        """From the source's becoming infectious to the target's infection, by Floyd's method."""
        delays = np.full((self.size, self.size, self.count), np.inf, np.float32)
        fires = self._slowest < tau
        delays[self.sources, self.targets] = np.where(fires, self._waits / tau, np.inf)
        for node, latent in enumerate(
            np.where(self._immunity < immune, np.inf, self.people.latent)
        ):
            onward = delays[node] + latent
            for row in delays:
                np.minimum(row, row[node] + onward, out=row)
        return delays


class LineOutbreaks(Outbreaks):
    """Here every sample transmits, and counts by its chance of doing so.

    That keeps the error small even where transmission along a line is rare.
    """

    def __init__(self, block: Block, traits: Traits, samples: int) -> None:
        super().__init__(block, traits, min(samples, QUANTILES))

    def _chances(self, tau: float) -> np.ndarray:
        """For each source and sample."""
        return chances_of(tau, exposure_of(self._rates, self.people.spread.astype(float)))

    def links(self, tau: float, immune: float, *, backward: bool) -> Links:
        chances = (1 - immune) * self._chances(tau)
        if backward:
            chances = chances[::-1]
        node, sample = np.nonzero(chances)
        weight, rows = chances[node, sample] * self.share[node], np.arange(len(node) + 1)
        return Links(node, sample, weight, rows, 1 - node, rows[:-1])

    def waits(self, links: Links, tau: float, immune: float) -> np.ndarray:
        at = links.other, links.sample
        return wait_given_transmission(
            self._draws[at], self._chances(tau)[at], tau, self._rates[at]
        )


def outbreaks_in(block: Block, traits: Traits, samples: int) -> Outbreaks:
    if len(block.matrix) == 2:
        return LineOutbreaks(block, traits, samples)
    return Outbreaks(block, traits, samples)
