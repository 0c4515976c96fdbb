"""The branching process of subgraphs: whether it takes off, how fast, and how far it gets."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import LinearOperator, gmres

from epimotif.base.errors import NotApplicableError, SolverError
from epimotif.models.branching.membership import membership_of
from epimotif.models.branching.within import LEVELS, Links, outbreaks_in
from epimotif.models.disease import NaturalHistory
from epimotif.structure.designs import Design

MAX_NODES = 50  # of a subgraph; a larger one would get too few samples
SAMPLES = 2**15
_CRITICAL = 1 + 1e-9  # so that rounding lets no ring of nodes take off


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


class Arrivals(NamedTuple):
    """The routes into each pool. Each takes the `latent` period of its source, and then `wait`."""

    routes: Routes
    latent: np.ndarray
    wait: np.ndarray


def log_of(chances: np.ndarray | float) -> np.ndarray:
    return np.log(np.maximum(chances, 1e-300))


def _largest_fixed_point(step: Callable[[np.ndarray], np.ndarray], size: int) -> np.ndarray:
    """Of a map of chances that rises and is concave, so that Newton's method comes down to it."""
    chances = step(np.ones(size))
    for _ in range(100):
        mapped = step(chances)

        def slope(
            direction: np.ndarray, at: np.ndarray = chances, to: np.ndarray = mapped
        ) -> np.ndarray:
            nudge = 1e-7 / (np.abs(direction).max() or 1)
            return direction - (to - step(at - nudge * direction)) / nudge

        operator = LinearOperator((size, size), slope, dtype=float)
        change = gmres(operator, mapped - chances, rtol=1e-3, atol=1e-14, restart=40, maxiter=1)[0]
        chances = np.clip(chances + change, 0, 1)
        if np.abs(change).max() <= 1e-6 * chances.max() + 1e-12:
            return chances
    raise SolverError("the equation of the final size did not settle")


class Branching:
    """Its methods take checked arguments. `em.Theory` says what each of them gives."""

    def __init__(self, design: Design, disease: NaturalHistory, samples: int = SAMPLES) -> None:
        self.membership, self.immune = membership_of(design), disease.immune
        blocks = [x for x in self.membership.blocks if self.membership.means[x.pool_of].any()]
        if (largest := max((len(x.matrix) for x in blocks), default=0)) > MAX_NODES:
            raise NotApplicableError(f"a subgraph has {largest} nodes; the limit is {MAX_NODES}")
        self._blocks = [outbreaks_in(block, disease, samples) for block in blocks]
        self._pools = self.membership.pools

    def _eigenvalue(self, cases: np.ndarray) -> float:
        return float(np.abs(np.linalg.eigvals(cases @ self.membership.further)).max())

    def reproduction_number(self, tau: float, immune: float | None = None) -> float:
        cases = np.zeros((self._pools, self._pools))
        for block in self._blocks:
            in_pool = np.eye(self._pools)[block.pool_of]
            each = block.mean_cases(tau, self.immune if immune is None else immune)
            cases += (in_pool / in_pool.sum(axis=0).clip(1)).T @ each @ in_pool
        return self._eigenvalue(cases)

    def takes_off(self, tau: float, immune: float | None = None) -> bool:
        return self.reproduction_number(tau, immune) > _CRITICAL

    def threshold(self) -> float:
        if not self.takes_off(1e15):
            return math.inf
        if self.takes_off(1e-15):
            return 0.0
        power = brentq(lambda x: self.reproduction_number(10**x) - 1, -15, 15, xtol=1e-7)
        return 10**power

    def critical_coverage(self, tau: float) -> float:
        if not self.takes_off(tau, 0):
            return 0.0
        return brentq(lambda x: self.reproduction_number(tau, x) - 1, 0, 1, xtol=1e-6)

    def _by_pool(self, links: Links, pool_of: np.ndarray) -> Routes:
        return Routes.of(links, pool_of[links.node], pool_of[links.other], self._pools)

    def arrivals(self, tau: float) -> list[Arrivals]:
        """For each block that can transmit."""
        arrivals = []
        for block in self._blocks:
            if len((links := block.links(tau, self.immune, backward=True)).row):
                routes = self._by_pool(links, block.pool_of)
                target, sample = links.node[links.row], links.sample[links.row]
                wait = block.delays(tau, self.immune)[links.other, target, sample]
                arrivals.append(Arrivals(routes, block.latent[links.other, sample], wait))
        return arrivals

    def growth_rate(self, tau: float) -> float:
        return self.growth_along(self.arrivals(tau)) if self.takes_off(tau) else math.nan

    def growth_along(self, arrivals: list[Arrivals]) -> float:
        """The r at which routes, each discounted by exp(-r delay), just replace themselves."""
        parts = []
        for routes, latent, wait in arrivals:
            lengths = np.diff(routes.matrix.indptr)
            pair = np.repeat(routes.slot * self._pools, lengths) + routes.matrix.indices
            parts.append((pair, np.repeat(routes.weight, lengths), latent + wait))
        pair, weight, delay = map(np.concatenate, zip(*parts, strict=True))

        def excess(rate: float) -> float:
            cases = np.bincount(pair, weight * np.exp(-rate * delay), self._pools**2)
            return float(log_of(self._eigenvalue(cases.reshape(self._pools, -1))))

        if excess(0) <= 0:
            return 0.0
        high = 1 / float(np.average(delay, weights=weight))
        while excess(high) > 0:
            high *= 4
        return brentq(excess, 0, high, xtol=1e-300, rtol=1e-5)

    def seeded(self, seed: float) -> float:
        """The share of index cases among those who are not immune."""
        return min(seed / (1 - self.immune), 1) if self.immune < 1 else 0

    def final_size(self, tau: float, seed: float) -> float:
        """The unknowns are the chances that a subgraph of each pool infects a node."""
        if not (seed or self.takes_off(tau)):
            return 0.0
        spared, every = 1 - self.seeded(seed), []
        for block in self._blocks:
            links = block.links(tau, self.immune, backward=True)
            every.append(self._by_pool(links, block.pool_of))

        def step(infects: np.ndarray) -> np.ndarray:
            escapes = log_of(spared * self.membership.further_pgf(1 - infects[:, None])).ravel()
            return sum((x.any_of(escapes) for x in every), np.zeros(self._pools))

        theta = 1 - _largest_fixed_point(step, self._pools)
        return (1 - self.immune) * max(1 - spared * self.membership.pgf(theta[:, None]).item(), 0)

    def outbreak_probability(self, tau: float) -> float:
        """The unknowns are the chances that a subgraph starts a major outbreak.

        A case that is infectious for long is so in all its subgraphs, so they go by its level too.
        """
        if not self.takes_off(tau):
            return 0.0
        size, every = self._pools * LEVELS, []
        for block in self._blocks:
            links = block.links(tau, self.immune, backward=False)
            kind = block.pool_of[:, None] * LEVELS + block.level
            ends = kind[links.node, links.sample], kind[links.other, links.sample[links.row]]
            every.append(Routes.of(links, *ends, size))

        def step(starts: np.ndarray) -> np.ndarray:
            dies = log_of(self.membership.further_pgf(1 - starts.reshape(-1, LEVELS))).ravel()
            return LEVELS * sum((x.any_of(dies) for x in every), np.zeros(size))

        dies_out = 1 - _largest_fixed_point(step, size).reshape(-1, LEVELS)
        return max(1 - float(self.membership.pgf(dies_out).mean()), 0)
