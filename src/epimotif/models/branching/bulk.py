"""A sample of outbreaks that all the subgraphs of an extracted design share.

Most large subgraphs occur once, so each gets only a few samples, and its pools gather those of
many. Within a pool the random numbers are stratified, which removes most of their noise.
"""

import numpy as np

from epimotif.models.branching import bulk_routes
from epimotif.models.branching.people import People, Traits
from epimotif.models.branching.pooling import Bulk
from epimotif.models.branching.sample import Links, Sample, chances_of, wait_given_transmission
from epimotif.models.branching.spreading import exposure_of

# The samples of a subgraph are as many as these totals over all subgraphs allow.
_SLOTS, _PAIRS = 2**19, 2**22
_ENOUGH_EACH, _ENOUGH_SLOTS = 64, 2**17
_OF_A_NODE = 4  # dimensions of its random numbers; then comes one for each of its edges
_PRIMES = [n for n in range(2, 300) if all(n % k for k in range(2, n))]
_STEPS = np.sqrt(_PRIMES) % 1
_WEIGHT_STEP = 0.01  # weights that are this close have one chance of transmission


def _sample_count(bulk: Bulk) -> int:
    sizes, slots = np.diff(bulk.bounds).astype(np.int64), len(bulk.pool_of)
    enough = _ENOUGH_SLOTS // slots
    if sizes.max() > 2:
        enough = max(enough, _ENOUGH_EACH)
    return max(min(enough, _SLOTS // slots, _PAIRS // int(sizes @ sizes)), 1)


class _Lattice:
    """Numbers between 0 and 1, by sample and slot, which are evenly spread within each pool.

    A pool numbers its slots' samples in a random order. In each dimension, sample i then gets the
    fractional part of i times an irrational step, from a random start.
    """

    def __init__(self, pool_of: np.ndarray, count: int) -> None:
        rng, sizes = np.random.default_rng(0), np.bincount(pool_of)
        order = np.argsort(pool_of.astype(np.int16), kind="stable")
        self._numbers = np.empty((count, len(pool_of)), np.int32)
        for members in np.split(order, np.cumsum(sizes)[:-1]):
            self._numbers[:, members] = rng.permutation(count * len(members)).reshape(count, -1)
        self._pool_of, self._starts = pool_of, rng.random((len(_STEPS), len(sizes)))

    def points(self, dimension: np.ndarray | int, slots: np.ndarray | slice) -> np.ndarray:
        points = self._numbers[:, slots] * _STEPS[dimension]
        points += self._starts[dimension, self._pool_of[slots]]
        points -= np.floor(points)
        return np.ascontiguousarray(points, np.float32).clip(2**-24, 1 - 2**-24)


class BulkOutbreaks(Sample):
    """Its nodes are the slots of all its subgraphs."""

    def __init__(self, bulk: Bulk, traits: Traits) -> None:
        self._bulk, self.pool_of, self.count = bulk, bulk.pool_of, _sample_count(bulk)
        self.traits, self.has_longer_routes = traits, True
        self._sources = np.repeat(np.arange(len(bulk.pool_of)), np.diff(bulk.starts))
        self._in_pool = np.bincount(bulk.pool_of)
        self.share = 1 / (self._in_pool[bulk.pool_of] * self.count)

        steps = np.rint(np.log(np.maximum(bulk.weights, 1e-300)) / _WEIGHT_STEP)
        _, self._kind_of_edge, alike = np.unique(steps, return_inverse=True, return_counts=True)
        self.edge_weights = np.bincount(self._kind_of_edge, bulk.weights) / alike

        lattice, every = _Lattice(bulk.pool_of, self.count), slice(None)
        exposure, latent, self._immunity, vaccine = (
            lattice.points(x, every) for x in range(_OF_A_NODE)
        )
        people = traits.people(exposure, latent, vaccine)  # by sample and slot, as the loops are
        self.people, self._spread = People(*(x.T for x in people)), people.spread
        self._rates = people.infectiousness[:, self._sources] * bulk.weights.astype(np.float32)
        self._rates *= people.susceptibility[:, bulk.targets]
        place_at_source = np.arange(len(bulk.targets)) - bulk.starts[self._sources]
        self._draws = -np.log(lattice.points(_OF_A_NODE + place_at_source, self._sources))
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            self._slowest = self._draws / (self._rates * people.spread[:, self._sources])

    def direct_hits(self, chances: np.ndarray, leads_on: np.ndarray) -> np.ndarray:
        totals = bulk_routes.direct_hits(self._bulk, self._kind_of_edge, chances, leads_on)
        totals[: len(self._in_pool)] /= self._in_pool.clip(1)[:, None]
        return totals

    def _sets(self, tau: float, immune: float, backward: bool) -> tuple[np.ndarray, np.ndarray]:
        fires, is_open = self._slowest < tau, self._immunity >= immune
        return bulk_routes.linked_sets(self._bulk, fires, is_open, backward)

    def cases_by_pool(self, tau: float, immune: float, pools: int) -> np.ndarray:
        """Those along an edge are exact. The sample adds those that only a longer route reaches."""
        chances = self.mean_chances(tau)[self._kind_of_edge]
        pair = self.pool_of[self._sources] * pools + self.pool_of[self._bulk.targets]
        cases = (1 - immune) * np.bincount(pair, chances, pools**2).reshape(pools, pools)
        if self.has_longer_routes:
            direct, reach = self._sets(tau, immune, backward=False)
            cases += bulk_routes.count_by_pool(self._bulk, reach & ~direct, pools) / self.count
        cases[: len(self._in_pool)] /= self._in_pool.clip(1)[:, None]
        return cases

    def links(self, tau: float, immune: float, *, backward: bool) -> Links:
        return self._listed(self._sets(tau, immune, backward)[1])

    def direct_links(self, tau: float, immune: float, *, backward: bool) -> Links:
        return self._listed(self._sets(tau, immune, backward)[0])

    def _listed(self, sets: np.ndarray) -> Links:
        sample, slot = np.nonzero(sets)
        sets, bounds = sets[sample, slot], self._bulk.bounds
        firsts, counts = np.repeat(bounds[:-1], np.diff(bounds))[slot], np.bitwise_count(sets)
        ends = np.append(0, np.cumsum(counts)).astype(np.int32)
        other = bulk_routes.members(firsts, sets, ends[-1])
        row = np.repeat(np.arange(len(slot), dtype=np.int32), counts)
        return Links(slot, sample, self.share[slot], ends, other, row)

    def waits(self, links: Links, tau: float, immune: float) -> np.ndarray:
        waits, fires = np.full(self._draws.shape, np.inf, np.float32), self._slowest < tau
        waits[fires] = self._draws[fires] / self._rates[fires] / tau
        latent = np.where(self._immunity < immune, np.float32(np.inf), self.people.latent.T)
        sources = self._sets(tau, immune, backward=True)[1]
        return bulk_routes.shortest_delays(self._bulk, waits, latent, sources, len(links.other))


class BulkLines(BulkOutbreaks):
    """Here every sample transmits, and counts by its chance of doing so.

    Each slot has one edge, and so the two have the same number.
    """

    def __init__(self, bulk: Bulk, traits: Traits) -> None:
        super().__init__(bulk, traits)
        self.has_longer_routes = False

    def _chances(self, tau: float) -> np.ndarray:
        """For each sample and source."""
        return chances_of(tau, exposure_of(self._rates, self._spread.astype(float)))

    def links(self, tau: float, immune: float, *, backward: bool) -> Links:
        chances, partner = (1 - immune) * self._chances(tau), self._bulk.targets
        if backward:
            chances = chances[:, partner]
        sample, slot = np.nonzero(chances)
        weight, rows = chances[sample, slot] * self.share[slot], np.arange(len(slot) + 1)
        return Links(slot, sample, weight, rows, partner[slot], rows[:-1])

    def waits(self, links: Links, tau: float, immune: float) -> np.ndarray:
        at = links.sample, links.other
        chances = self._chances(tau)[at]
        return wait_given_transmission(self._draws[at], chances, tau, self._rates[at])


def outbreaks_in_bulk(bulk: Bulk, traits: Traits) -> BulkOutbreaks:
    if bulk.bounds[1] == 2:
        return BulkLines(bulk, traits)
    return BulkOutbreaks(bulk, traits)
