"""The design of a hyperstub configuration network: which subgraphs, and how many at each node."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from epimotif.base.errors import InputError
from epimotif.base.validation import Natural, NonNegative, Positive, Probability, Spec, parse
from epimotif.structure.distributions import (
    Count,
    Distribution,
    Fixed,
    Sum,
    check_total,
    pmf_of_sum,
    pmf_of_total,
)
from epimotif.structure.subgraphs import Shaped, Subgraph


class Membership(Shaped):
    """A subgraph and the number that a node belongs to: in any position, or for each orbit."""

    count: Count | None = None
    orbits: tuple[Count, ...] | None = None

    @model_validator(mode="after")
    def _one_count(self) -> Self:
        if self.subgraph.size < 2:
            raise InputError("a subgraph needs at least one edge")
        if (self.count is None) == (self.orbits is None):
            raise InputError("needs exactly one of the keys count and orbits")
        if self.orbits is not None and len(self.orbits) != len(self.subgraph.orbits):
            raise InputError(f"needs one count for each of {self.subgraph.orbits}", "orbits")
        return self

    def counts(self) -> dict[tuple[int, ...], Distribution]:
        """Each set of positions with the count that they share."""
        if self.count is not None:
            return {tuple(range(self.subgraph.size)): self.count}
        return dict(zip(self.subgraph.orbits, self.orbits or (), strict=True))


class Alternative(Spec):
    """With this probability, a node gets these memberships."""

    probability: Probability
    subgraphs: tuple[Membership, ...]


_Size = Annotated[Natural, Field(le=99)]


def _refuse_open_sizes(by_size: Any) -> None:
    """A census ends with a class such as 6+, whose homes have no one size."""
    for size in by_size if isinstance(by_size, Mapping) else ():
        if match := re.fullmatch(r"(\d+) *(\+|plus|or more|and over)|(>=|≥) *(\d+)", str(size)):
            least = int(match[1] or match[4])
            raise InputError(
                f"{size!r} is not one size; write {least}, which slightly understates the spread, "
                f"or share those homes among {least}, {least + 1} and so on to match their mean "
                "size"
            )


class Households(Spec):
    """Every node lives in one clique. `sizes` holds the relative numbers of homes of each size.

    `weights` is one number for all homes, or a mapping with one for each size.
    """

    sizes: dict[_Size, NonNegative]
    weights: float | dict[int, float] = 1.0

    @field_validator("sizes", mode="before")
    @classmethod
    def _exact_sizes(cls, given: Any) -> Any:
        _refuse_open_sizes(given)
        return given

    @field_validator("weights", mode="before")
    @classmethod
    def _one_or_by_size(cls, given: Any) -> Any:
        _refuse_open_sizes(given)
        if isinstance(given, list | tuple):
            raise InputError("should be one number, or one for each size, as in {2: 4, 3: 2.5}")
        return parse(dict[_Size, Positive] if isinstance(given, Mapping) else Positive, given)

    @model_validator(mode="after")
    def _every_size_has_a_weight(self) -> Self:
        if isinstance(self.weights, dict):
            for size in self.sizes:
                if size > 1 and size not in self.weights:
                    raise InputError(f"has no weight for homes of size {size}", "weights")
        return self

    @field_validator("sizes")
    @classmethod
    def _some_homes(cls, sizes: dict[int, float]) -> dict[int, float]:
        if not any(sizes.values()):
            raise InputError("needs some homes, as in {1: 30, 2: 35, 4: 35}")
        return {size: homes for size, homes in sorted(sizes.items()) if homes}

    @cached_property
    def shares(self) -> dict[int, float]:
        """The share of the nodes in homes of each size, from 1."""
        people = {1: 0.0} | {size: size * homes for size, homes in self.sizes.items()}
        return {size: count / sum(people.values()) for size, count in people.items()}

    @property
    def mixture(self) -> list[Alternative]:
        def home(size: int) -> list[dict[str, Any]]:
            if size == 1:
                return []
            weight = self.weights[size] if isinstance(self.weights, dict) else self.weights
            return [{"shape": f"K{size}", "count": 1, "weights": weight}]

        homes = [{"probability": x, "subgraphs": home(size)} for size, x in self.shares.items()]
        return parse(list[Alternative], homes)

    def sample(self, nodes: int, rng: np.random.Generator) -> np.ndarray:
        """Each node's place in `mixture`. Homes are whole, so the few left over live alone."""
        people, owed = list[int](), 0.0
        for size, share in reversed(self.shares.items()):
            owed += share * nodes
            people.append(size * min(round(owed / size), (nodes - sum(people)) // size))
            owed -= people[-1]
        return rng.permutation(np.repeat(np.arange(len(people)), people[::-1]))


@dataclass(frozen=True)
class Pool:
    """Positions of `design.blocks[block]` that share one count evenly: one kind of hyperstub."""

    block: int
    positions: tuple[int, ...]


class HyperstubDesign(Spec):
    """Which subgraphs a network is made of, and how many of them each node belongs to.

    Every node gets `subgraphs`, one alternative of any `mixture`, and a home in `households`. The
    design needs at least one subgraph among them.

    Parameters
    ----------
    subgraphs
        The subgraphs that every node may belong to, as a list of mappings such as
        `{"shape": "triangle", "count": {"poisson": 1}}`. Each has a `shape` that `Subgraph.named`
        accepts, or else a list of `edges`. Its `count` is the number of copies that a node belongs
        to, in any form that `distribution` accepts. In place of that, `orbits` lists one count for
        each set of interchangeable positions. Optional `weights` multiply the rate of transmission:
        one number, or one for each edge.
    mixture
        Alternatives, of which each node draws one, as a list of mappings with a `probability` and a
        list of `subgraphs`. The probabilities must add up to 1. By default there are none.
    households
        Puts every node in one clique, as in `{"sizes": {1: 6, 2: 6, 4: 4}, "weights": 4}`. `sizes`
        holds the relative numbers of homes of each size, from 1 to 99. The optional `weights`
        multiplies the rate of transmission within a home. It is one number, or one for each size
        above 1, as in `{2: 4, 4: 2}`. None means no households.
    """

    subgraphs: tuple[Membership, ...] = ()
    mixture: tuple[Alternative, ...] = ()
    households: Households | None = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if not self.pools:
            raise InputError("needs at least one subgraph", "subgraphs")
        if self.mixture:
            check_total([alternative.probability for alternative in self.mixture], "mixture")
        for pool, mean in zip(self.pools, self.means, strict=True):
            if not math.isclose(mean / len(pool.positions), self.copies[pool.block], rel_tol=1e-6):
                raise InputError(
                    "mean counts should be in proportion to the sizes of the orbits "
                    f"{self.blocks[pool.block].orbits}, or the corners cannot all be joined",
                    "subgraphs.orbits" if self.subgraphs else "mixture.subgraphs.orbits",
                )
        return self

    @cached_property
    def _layout(self) -> tuple[list[Subgraph], list[Pool], list[tuple[float, list[Sum]]]]:
        # Entries with the same subgraph, counted in the same way, fill the same pools.
        blocks: dict[tuple[Subgraph, int], int] = {}
        rows = []
        nothing = [Alternative(probability=1, subgraphs=())]
        homes = self.households.mixture if self.households else nothing
        for alternative, home in product(self.mixture or nothing, homes):
            terms: dict[Pool, list[Distribution]] = {}
            for entry in (*self.subgraphs, *alternative.subgraphs, *home.subgraphs):
                counts = entry.counts()
                block = blocks.setdefault((entry.subgraph, len(counts)), len(blocks))
                for positions, count in counts.items():
                    terms.setdefault(Pool(block, positions), []).append(count)
            rows.append((alternative.probability * home.probability, terms))
        pools = list(dict.fromkeys(pool for _, terms in rows for pool in terms))
        total = sum(chance for chance, _ in rows)
        table = [
            (chance / total, [Sum(sum=terms.get(pool, [Fixed(fixed=0)])) for pool in pools])
            for chance, terms in rows
        ]
        return [subgraph for subgraph, _ in blocks], pools, table

    @property
    def blocks(self) -> list[Subgraph]:
        """The distinct subgraphs."""
        return self._layout[0]

    @property
    def pools(self) -> list[Pool]:
        """The kinds of hyperstub. Each is a set of positions in a block that share one count."""
        return self._layout[1]

    @property
    def alternatives(self) -> list[tuple[float, list[Sum]]]:
        """The chance of each combination of a mixture and a home, and its count for each pool."""
        return self._layout[2]

    def _choose(self, nodes: int, rng: np.random.Generator) -> np.ndarray:
        """An alternative for each node."""
        homes = len(self.households.shares) if self.households else 1
        chances = np.reshape([chance for chance, _ in self.alternatives], (-1, homes)).sum(axis=1)
        chosen = homes * rng.choice(len(chances), nodes, p=chances)
        if self.households:
            return chosen + self.households.sample(nodes, rng)
        return chosen

    def sample(self, nodes: int, rng: np.random.Generator) -> np.ndarray:
        """Draw the hyperstubs of every node.

        Parameters
        ----------
        nodes
            The number of nodes.
        rng
            The numpy `Generator` to draw from. A plain seed is not accepted.

        Returns
        -------
        numpy.ndarray
            The number of hyperstubs of each pool (rows) at each node (columns).
        """
        table = self.alternatives
        if len(table) == 1:
            return np.array([count.sample(nodes, rng) for count in table[0][1]])
        chosen = self._choose(nodes, rng)
        result = np.zeros((len(self.pools), nodes), np.int64)
        for i, (_, counts) in enumerate(table):
            members = np.flatnonzero(chosen == i)
            result[:, members] = [count.sample(len(members), rng) for count in counts]
        return result

    def pgf(self, z: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        """The joint probability generating function of a node's counts in all the pools.

        Parameters
        ----------
        z
            The point at which to evaluate it: an array with one number for each of `pools`.

        Returns
        -------
        tuple
            The value, the gradient and the Hessian matrix.
        """
        size = len(z)
        pool = np.arange(size)
        once = np.eye(size, dtype=int)
        # How many times each factor is differentiated, for each entry of the Hessian.
        twice = once[:, None] + once[None, :]
        value, gradient, hessian = 0.0, np.zeros(size), np.zeros((size, size))
        for chance, counts in self.alternatives:
            jets = np.array([count.pgf(x) for count, x in zip(counts, z.tolist(), strict=True)])
            value += chance * jets[:, 0].prod()
            gradient += chance * jets[pool, once].prod(axis=1)
            hessian += chance * jets[pool, twice].prod(axis=2)
        return value, gradient, hessian

    @cached_property
    def means(self) -> np.ndarray:
        """The mean count of each pool."""
        return self.pgf(np.ones(len(self.pools)))[1]

    @cached_property
    def copies(self) -> np.ndarray:
        """The number of copies of each subgraph, per node of the network."""
        corners = np.bincount([pool.block for pool in self.pools], self.means)
        return corners / [subgraph.size for subgraph in self.blocks]

    @cached_property
    def expected(self) -> dict[str, float]:
        """Mean and variance of the degree, triangles at a node and clustering, for large N."""
        degree, square, triangles = np.array(
            [corner_moments(self.blocks[pool.block], pool.positions) for pool in self.pools]
        ).T
        hessian = self.pgf(np.ones(len(self.pools)))[2]
        mean = degree @ self.means
        second = degree @ hessian @ degree + square @ self.means
        triples = second - mean
        return {
            "mean_degree": mean,
            "degree_variance": max(second - mean**2, 0.0),
            "triangles": triangles @ self.means,
            "clustering": 2 * (triangles @ self.means) / triples if triples > 0 else 0.0,
        }

    def degree_pmf(self) -> np.ndarray:
        """The probabilities of the degrees 0, 1, 2 and so on, for large N."""
        total: np.ndarray = np.zeros(1)
        add = np.polynomial.polynomial.polyadd
        for chance, counts in self.alternatives:
            pmf: np.ndarray = np.ones(1)
            for pool, count in zip(self.pools, counts, strict=True):
                corner = self.blocks[pool.block].degrees[list(pool.positions)]
                each = np.bincount(corner) / len(corner)
                pmf = pmf_of_sum(pmf, pmf_of_total(count.pmf(), each))
            total = add(total, chance * pmf)
        return total


def corner_moments(subgraph: Subgraph, positions: tuple[int, ...]) -> tuple[float, float, float]:
    """Mean degree, mean squared degree and mean number of triangles over some positions."""
    degrees = subgraph.degrees[list(positions)]
    return degrees.mean(), (degrees**2).mean(), subgraph.triangles[list(positions)].mean()
