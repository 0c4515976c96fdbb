"""What the theory needs from a sample of outbreaks within subgraphs."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from epimotif.models.branching.people import People, Traits
from epimotif.models.branching.spreading import exposure_of


class Links(NamedTuple):
    """A row for each `node` in each `sample` in which it has any link, with the row's `weight`.

    The row's links lie between two `bounds`. Each is with an `other` node, and belongs to a `row`.
    """

    node: np.ndarray
    sample: np.ndarray
    weight: np.ndarray
    bounds: np.ndarray
    other: np.ndarray
    row: np.ndarray


def chances_of(tau: float, exposure: np.ndarray) -> np.ndarray:
    """Of transmission. An exposure may be endless, and yet passes nothing on at a rate of 0."""
    return -np.expm1(-tau * exposure) if tau else np.zeros(exposure.shape)


def wait_given_transmission(
    draws: np.ndarray, chances: np.ndarray, tau: float, rates: np.ndarray
) -> np.ndarray:
    """From exponential `draws`, on edges of these `chances` that transmit at τ times `rates`."""
    uniform = -np.expm1(-draws.astype(float))
    return -np.log1p(-uniform * chances) / (tau * rates.astype(float))


class Sample(ABC):
    """Who would infect whom, and how soon, in `count` outbreaks. No other sample has its pools.

    Each outbreak has its `people`, whose arrays are by node and outbreak, every node's immunity,
    and every directed edge's waiting time. `share` is what one outbreak of a node counts for in its
    pool. Without `has_longer_routes`, every link is along one edge.
    """

    count: int
    pool_of: np.ndarray
    share: np.ndarray
    traits: Traits
    people: People
    edge_weights: np.ndarray  # of each kind of edge
    has_longer_routes: bool

    def edge_chances(self, tau: float, *, backward: bool) -> np.ndarray:
        """Of transmission along each kind of edge (row), with a column for each source's exposure.

        `backward`, the columns are for the target's susceptibility. The other is averaged over.
        """
        exposure, susceptibility = self.traits.exposure, self.traits.susceptibility
        doses = exposure_of(self.edge_weights[:, None], exposure.values)
        each = np.stack([chances_of(tau * x, doses) for x in susceptibility.values], axis=1)
        return each @ exposure.weights if backward else susceptibility.weights @ each

    def mean_chances(self, tau: float) -> np.ndarray:
        """Of transmission along each kind of edge."""
        return self.edge_chances(tau, backward=False) @ self.traits.exposure.weights

    @abstractmethod
    def direct_hits(self, chances: np.ndarray, leads_on: np.ndarray) -> np.ndarray:
        """For each pool (row), the chance that some edge transmits to a node that leads on.

        `chances` has the rows of `edge_chances`, and any columns. `leads_on` is by pool.
        """

    @abstractmethod
    def cases_by_pool(self, tau: float, immune: float, pools: int) -> np.ndarray:
        """For a first case in each pool (row), the mean cases in each pool within its subgraph."""

    @abstractmethod
    def links(self, tau: float, immune: float, *, backward: bool) -> Links:
        """With those whom each node would infect; or `backward`, with those who would infect it.

        Without `has_longer_routes`, every row has one link, and counts by its chance.
        """

    @abstractmethod
    def direct_links(self, tau: float, immune: float, *, backward: bool) -> Links:
        """Those of `links` that are along one edge."""

    @abstractmethod
    def waits(self, links: Links, tau: float, immune: float) -> np.ndarray:
        """For each backward link, the time from its source's becoming infectious to infection."""
