"""The branching process of subgraphs: whether it takes off, how fast, and how far it gets."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.sparse.linalg import LinearOperator, gmres

from epimotif.base.errors import NotApplicableError, SolverError
from epimotif.measures.extraction.design import ExtractedDesign
from epimotif.models.branching.bulk import outbreaks_in_bulk
from epimotif.models.branching.membership import CRITICAL, Membership, membership_of
from epimotif.models.branching.people import Traits
from epimotif.models.branching.pooling import NodeMembership
from epimotif.models.branching.routes import Linking, Routes, log_of
from epimotif.models.branching.sample import Links, Sample
from epimotif.models.branching.within import outbreaks_in
from epimotif.models.disease import NaturalHistory
from epimotif.structure.designs import MOST_NODES, Design

SAMPLES = 2**15


class Arrivals(NamedTuple):
    """The routes into each state. Each takes the `latent` period of its source, and then `wait`."""

    routes: Routes
    latent: np.ndarray
    wait: np.ndarray


def at_least_one(chance: np.ndarray | float, tries: int) -> np.ndarray:
    """The chance that any of so many independent tries succeeds."""
    return -np.expm1(tries * log_of(1 - chance)) + 0.0  # which is never -0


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


def _sampled(
    design: Design | ExtractedDesign, traits: Traits, samples: int
) -> tuple[Membership, list[Sample]]:
    if isinstance(design, ExtractedDesign):
        of_nodes = NodeMembership(design)
        # Each exposure is a column for every real node, so they must be few.
        traits = traits._replace(exposure=traits.exposure.merged(step=3))
        return of_nodes, [outbreaks_in_bulk(bulk, traits) for bulk in of_nodes.bulks]
    membership = membership_of(design)
    blocks = [x for x in membership.blocks if membership.means[x.pool_of].any()]
    if (largest := max((len(x.matrix) for x in blocks), default=0)) > MOST_NODES:
        raise NotApplicableError(f"a subgraph has {largest} nodes; the limit is {MOST_NODES}")
    return membership, [outbreaks_in(block, traits, samples) for block in blocks]


class Branching:
    """Its methods take checked arguments. `em.Theory` says what each of them gives.

    Vaccines divide nodes into classes of `susceptibility`. A *state* is a pool with such a class.
    """

    def __init__(
        self, design: Design | ExtractedDesign, disease: NaturalHistory, samples: int = SAMPLES
    ) -> None:
        traits = Traits.of(disease)
        self.immune, self.importation = disease.immune, disease.importation
        self.susceptibility = traits.susceptibility
        self.membership, self._blocks = _sampled(design, traits, samples)
        self._pools, self._classes = self.membership.pools, len(traits.susceptibility.values)
        self.states = self._pools * self._classes

    def reproduction_number(self, tau: float, immune: float | None = None) -> float:
        immune = self.immune if immune is None else immune
        cases = np.zeros((self._pools, self._pools))
        for block in self._blocks:
            cases += block.cases_by_pool(tau, immune, self._pools)
        return self.membership.leading_eigenvalue(cases)

    def takes_off(self, tau: float, immune: float | None = None) -> bool:
        return self.reproduction_number(tau, immune) > CRITICAL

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

    def _routes_into(self, block: Sample, links: Links, tau: float) -> Routes:
        """From state to state, with weights that are given the state that a route leads into."""
        state = block.pool_of[:, None] * self._classes + block.people.susceptibility_place
        into, far_ends = (
            state[links.node, links.sample],
            state[links.other, links.sample[links.row]],
        )
        if block.has_longer_routes:
            sampled = np.bincount(state.ravel(), np.repeat(block.share, block.count))
            weight = links.weight / sampled[into]
        else:  # the chance along a line is known, although the sample lacks the rarest cases
            chances = (1 - self.immune) * block.edge_chances(tau, backward=True)
            exact = block.direct_hits(chances, np.ones(self._pools)).ravel()
            weight = links.weight * exact[into] / np.bincount(into, links.weight)[into]
        return Routes.of(links._replace(weight=weight), into, far_ends, self.states)

    def arrivals(self, tau: float) -> list[Arrivals]:
        """For each block that can transmit."""
        arrivals = []
        for block in self._blocks:
            if len((links := block.links(tau, self.immune, backward=True)).row):
                routes = self._routes_into(block, links, tau)
                latent = block.people.latent[links.other, links.sample[links.row]]
                arrivals.append(Arrivals(routes, latent, block.waits(links, tau, self.immune)))
        return arrivals

    def growth_rate(self, tau: float) -> float:
        if not self.takes_off(tau):
            return math.nan
        return self.growth_along(self.arrivals(tau), self.reproduction_number(tau))

    def growth_along(self, arrivals: list[Arrivals], reproduction: float | None = None) -> float:
        """The r at which routes, each discounted by exp(-r delay), just replace themselves.

        `reproduction` is R*, where that is known better than these routes can tell it.
        """
        if not arrivals:
            return 0.0
        parts = []
        for routes, latent, wait in arrivals:
            lengths = np.diff(routes.matrix.indptr)
            pool, its_class = np.divmod(routes.slot, self._classes)
            pair = np.repeat(pool * self._pools, lengths) + routes.matrix.indices // self._classes
            weight = routes.weight * self.susceptibility.weights[its_class]
            parts.append((pair, np.repeat(weight, lengths), latent + wait))
        pair, weight, delay = map(np.concatenate, zip(*parts, strict=True))

        def log_replacement(rate: float) -> float:
            cases = np.bincount(pair, weight * np.exp(-rate * delay), self._pools**2)
            return float(log_of(self.membership.leading_eigenvalue(cases.reshape(self._pools, -1))))

        error = log_replacement(0) - math.log(reproduction) if reproduction else 0

        def excess(rate: float) -> float:
            return log_replacement(rate) - error

        if excess(0) <= 0:
            return 0.0
        high = 1 / float(np.average(delay, weights=weight))
        while excess(high) > 0:
            high *= 4
        return brentq(excess, 0, high, xtol=1e-300, rtol=1e-5)

    def seeded(self, seed: float) -> float:
        """The share of index cases among those who are not immune."""
        return min(seed / (1 - self.immune), 1) if self.immune < 1 else 0

    def log_not_imported(self, times: np.ndarray) -> np.ndarray:
        """For each time (row) and class, the log of the chance of no infection from outside."""
        hazard = self.importation.hazard_by(times) if self.importation else np.zeros(len(times))
        return -np.outer(hazard, self.susceptibility.values)

    def final_size(self, tau: float, seed: float, index_cases: int | None = None) -> float:
        """The mean size of a major outbreak, from a share `seed` of the nodes.

        If their number is given as `index_cases`, they may miss some pieces. Otherwise they are in
        every piece.
        """
        imported = self.log_not_imported(np.array([math.inf]))[0]
        if not (seed or imported.any() or self.takes_off(tau)):
            return 0.0
        spared = (1 - self.seeded(seed)) * np.exp(imported)
        escapes = spared * self.membership.pgf(self._escapes(tau, spared))
        size = (1 - self.immune) * max(float((1 - escapes) @ self.susceptibility.weights), 0)
        if index_cases and not imported.any() and len(self.membership.pieces) > 1:
            return max(size - self._in_missed_pieces(tau, index_cases), 0)
        return size

    def _in_missed_pieces(self, tau: float, index_cases: int) -> float:
        """The mean size of the outbreaks that fail to start, given that one does start."""
        chances = self._outbreak_chances(tau)
        if not (anywhere := at_least_one(chances.sum(), index_cases)):
            return 0.0
        reached = self.membership.reached_by_piece(self._escapes(tau, 1))
        sizes = (1 - self.immune) * reached @ self.susceptibility.weights
        return float(sizes @ (1 - at_least_one(chances, index_cases) / anywhere))

    def outbreak_probability(self, tau: float, index_cases: int = 1) -> float:
        return float(at_least_one(self._outbreak_chances(tau).sum(), index_cases))

    def _outbreak_chances(self, tau: float) -> np.ndarray:
        """That one index case is in each piece, and starts a major outbreak there.

        A case has one exposure in all its subgraphs, so they go by that too.
        """
        if not self.takes_off(tau):
            return np.zeros(1)
        dies_out = 1 - self._linked(tau, 1, backward=False)
        weights = self._blocks[0].traits.exposure.weights
        return np.maximum(self.membership.reached_by_piece(dies_out) @ weights, 0)

    def _escapes(self, tau: float, spared: np.ndarray | float) -> np.ndarray:
        """The chance that a subgraph of each pool (row) does not infect a node of each class."""
        return 1 - self._linked(tau, spared, backward=True)

    def _linked(self, tau: float, spared: np.ndarray | float, *, backward: bool) -> np.ndarray:
        """The chances that a subgraph links a node to an endless chain, or to an index case."""
        shape = (
            self._pools,
            self._classes if backward else len(self._blocks[0].traits.exposure.values),
        )
        every = [Linking(x, self._pools, tau, self.immune, backward=backward) for x in self._blocks]

        def step(linked: np.ndarray) -> np.ndarray:
            misses = spared * self.membership.further_pgf(1 - linked.reshape(shape))
            return sum((linking(misses) for linking in every), np.zeros(shape)).ravel()

        return _largest_fixed_point(step, math.prod(shape)).reshape(shape)
