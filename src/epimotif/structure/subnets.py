"""The design of a network of stubby subnets (house2010, section 2.1).

Every node belongs to exactly one small subnet. Its remaining links are stubs, joined at random.
"""

from functools import cached_property
from typing import Annotated, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from epimotif.base.errors import InputError
from epimotif.base.validation import Positive, Spec, Whole, listed
from epimotif.structure.subgraphs import Shaped, Subgraph, orbits_of


class Subnet(Shaped):
    """`stubs` is one number for all nodes, or one for each; `share` is relative, in copies."""

    stubs: Annotated[tuple[Annotated[Whole, Field(le=10**6)], ...], BeforeValidator(listed)]
    share: Positive = 1

    @model_validator(mode="after")
    def _lengths_match(self) -> Self:
        size = self.subgraph.size
        if len(self.stubs) not in (1, size):
            raise InputError(f"needs one number, or one for each of the {size} nodes", "stubs")
        return self

    @property
    def stub_counts(self) -> np.ndarray:
        return np.broadcast_to(self.stubs, self.subgraph.size)

    @property
    def matrix(self) -> np.ndarray:
        return self.subgraph.matrix

    @property
    def orbits(self) -> list[tuple[int, ...]]:
        """The sets of nodes that are alike, in their stubs too."""
        return orbits_of(self.matrix, self.stub_counts.tolist())

    @property
    def degrees(self) -> np.ndarray:
        return self.subgraph.degrees + self.stub_counts

    @property
    def local_clustering(self) -> np.ndarray:
        """Eq. 5."""
        return 2 * self.subgraph.triangles / np.maximum(self.degrees * (self.degrees - 1), 1)


class LocaleDesign(Spec):
    """A mixture of subnets. A locale is a subnet with one of its nodes, listed subnet by subnet.

    Parameters
    ----------
    subnets
        A list of mappings such as `{"shape": "triangle", "stubs": 2}`. Each has a `shape` that
        `Subgraph.named` accepts, or else a list of `edges`. `stubs` is the number of links that a
        node has to the rest of the network: one number for all its nodes, or one for each. `share`
        is the relative number of copies, and is 1 by default. Optional `weights` multiply the rate
        of transmission within the subnet: one number, or one for each edge.
    """

    subnets: Annotated[tuple[Subnet, ...], Field(min_length=1)]

    @cached_property
    def copies(self) -> np.ndarray:
        """The number of copies of each subnet, per node of the network."""
        shares = np.array([subnet.share for subnet in self.subnets])
        return shares / (shares @ self.sizes)

    @property
    def blocks(self) -> list[Subgraph]:
        """The subgraph of each subnet."""
        return [subnet.subgraph for subnet in self.subnets]

    @property
    def sizes(self) -> np.ndarray:
        """The number of nodes in each subnet."""
        return np.array([subnet.subgraph.size for subnet in self.subnets])

    @property
    def node_shares(self) -> np.ndarray:
        """The fraction of the network's nodes in each locale."""
        return np.repeat(self.copies, self.sizes)

    @property
    def stubs(self) -> np.ndarray:
        """For each locale, the number of its node's stubs."""
        return np.concatenate([subnet.stub_counts for subnet in self.subnets])

    @property
    def degrees(self) -> np.ndarray:
        """For each locale, its node's degree: the links within the subnet, and the stubs."""
        return np.concatenate([subnet.degrees for subnet in self.subnets])

    def degree_pmf(self) -> np.ndarray:
        """The probabilities of the degrees 0, 1, 2 and so on."""
        return np.bincount(self.degrees, self.node_shares)

    @cached_property
    def expected(self) -> dict[str, float]:
        """Mean and variance of the degree, and global clustering, for large N."""
        shares, degrees = self.node_shares, self.degrees
        triangles = np.concatenate([subnet.subgraph.triangles for subnet in self.subnets])
        mean, triples = shares @ degrees, shares @ (degrees * (degrees - 1))
        return {
            "mean_degree": mean,
            "degree_variance": shares @ (degrees - mean) ** 2,
            "clustering": 2 * (shares @ triangles) / triples if triples > 0 else 0.0,
        }

    @property
    def has_giant_component(self) -> bool:
        """Whether the stubs join the subnets into a giant component (house2010, Eq. 6)."""
        total = np.array([subnet.stub_counts.sum() for subnet in self.subnets])
        return bool(self.copies @ (total * (total - 2)) > 0)
