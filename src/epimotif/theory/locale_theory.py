"""Invasion and final size on networks of stubby subnets (house2010, sections 2.2, 4.1 and 4.3)."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import block_diag
from scipy.optimize import brentq

from epimotif.base.errors import InputError
from epimotif.base.validation import NonNegative, Probability, parse
from epimotif.models.locale import check_size
from epimotif.structure.statespace import StateSpace
from epimotif.structure.subnets import LocaleDesign


class LocaleTheory:
    """Exact results for a mixture of subnets in a large network, for SIR with constant rates.

    Every node belongs to one subnet, and its other links are stubs that are joined at random. A
    *locale* is a subnet with one of its nodes. Matrices list the locales subnet by subnet, and node
    by node. The equations are those of house2010.

    Parameters
    ----------
    subnets
        A list of subnets, such as `{"shape": "triangle", "stubs": 2}`. Each has a `shape` or
        `edges`; its `stubs`, as one number for all its nodes or one for each; any `weights` of its
        edges; and a `share`, which is its relative number of copies, 1 by default.

    Attributes
    ----------
    design
        The subnets, as a checked `LocaleDesign`.

    Raises
    ------
    NotApplicableError
        If the subnets have more than 200,000 states in all. One of n nodes has 3 to the power n.

    Examples
    --------
    >>> import epimotif as em
    >>> theory = em.LocaleTheory([{"shape": "triangle", "stubs": 2}])
    >>> theory.reach(tau=1).round(3).tolist()[0]
    [1.0, 0.583, 0.583]
    >>> round(theory.reproduction_number(tau=1), 3)
    1.667
    """

    def __init__(self, subnets: Any) -> None:
        self.design: LocaleDesign = parse(LocaleDesign, {"subnets": subnets})
        check_size(sum(3 ** int(size) for size in self.design.sizes))
        self._spaces = [StateSpace(subnet.matrix) for subnet in self.design.subnets]
        weights = self.design.node_shares * self.design.stubs
        self._arrivals = weights / (weights.sum() or 1)  # where a random stub leads

    def _ever_infected(self, tau: float, gamma: float) -> list[np.ndarray]:
        """For each subnet, the chance that each node (column) is infected, from each state."""
        tau, gamma = parse(NonNegative, tau, "tau"), parse(NonNegative, gamma, "gamma")
        return [space.at_end(tau, gamma, ~space.susceptible) for space in self._spaces]

    def reach(self, tau: float, gamma: float = 1) -> np.ndarray:
        """P(j|o), with a row for each locale o and a column for each locale j (Eq. 23).

        That is the chance that infection which enters a subnet at o reaches j within it. It is 0
        between different subnets.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        gamma
            The rate of recovery; 0 or more.
        """
        blocks = []
        for space, chances in zip(self._spaces, self._ever_infected(tau, gamma), strict=True):
            blocks.append(chances[3 ** np.arange(space.nodes)[::-1]])  # states with one infected
        return block_diag(*blocks)

    def next_generation_matrix(
        self, tau: float, gamma: float = 1, correlation: ArrayLike | None = None
    ) -> np.ndarray:
        """Eq. 7, or Eq. 39 if `correlation` scales the chance that two locales are linked.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        gamma
            The rate of recovery; 0 or more.
        correlation
            A square matrix with a row and a column for each locale, and no negative entry, which
            scales the chance that two locales are linked (Eq. 39). With None, stubs are joined at
            random.

        Returns
        -------
        numpy.ndarray
            For an outbreak that enters a subnet at one locale (column), the mean number of further
            subnets that it enters at each locale (row).
        """
        stubs = self.design.stubs
        size = len(stubs)
        mixing = np.ones((size, size)) if correlation is None else np.asarray(correlation, float)
        if mixing.shape != (size, size) or not np.all(mixing >= 0):
            raise InputError(f"should be a {size} by {size} matrix, not negative", "correlation")
        # A locale without stubs is never entered, so it has none to discount.
        onward = self.reach(tau, gamma) * stubs - np.diag(stubs > 0)
        return _transmissibility(tau, gamma) * self._arrivals[:, None] * (mixing @ onward.T)

    def reproduction_number(
        self, tau: float, gamma: float = 1, correlation: ArrayLike | None = None
    ) -> float:
        """R_L (Eq. 9), the leading eigenvalue of `next_generation_matrix`.

        It counts a subnet and its stubs as one step, so it differs from the R* of `Theory`, though
        the threshold is the same.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        gamma
            The rate of recovery; 0 or more.
        correlation
            A square matrix with a row and a column for each locale, and no negative entry, which
            scales the chance that two locales are linked (Eq. 39). With None, stubs are joined at
            random.
        """
        matrix = self.next_generation_matrix(tau, gamma, correlation)
        return float(np.abs(np.linalg.eigvals(matrix)).max())

    def threshold(self, gamma: float = 1, correlation: ArrayLike | None = None) -> float:
        """The tau at which R_L = 1; infinite if no rate is enough.

        Parameters
        ----------
        gamma
            The rate of recovery; 0 or more.
        correlation
            A square matrix with a row and a column for each locale, and no negative entry, which
            scales the chance that two locales are linked (Eq. 39). With None, stubs are joined at
            random.
        """
        gamma = parse(NonNegative, gamma, "gamma")

        def excess(ratio: float) -> float:
            return self.reproduction_number(ratio, 1, correlation) - 1

        return gamma * brentq(excess, 0, 1e9, maxiter=500) if excess(1e9) > 0 else math.inf

    def final_size(
        self, tau: float, gamma: float = 1, *, initial_fraction: float = 0, as_printed: bool = False
    ) -> float:
        """The fraction infected by a major outbreak, with its index cases.

        Exactly, a node escapes with the chance that it does when each node of its subnet is
        infected from outside independently.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        gamma
            The rate of recovery; 0 or more.
        initial_fraction
            The share of all nodes that are index cases, drawn at random. With 0, the default, they
            are vanishingly few, and the size is 0 below the threshold.
        as_printed
            Whether to use Eq. 10 as printed. It goes on to treat the routes from those nodes as
            independent too, which overstates the size.
        """
        stubs, seed = self.design.stubs, parse(Probability, initial_fraction, "initial_fraction")
        ever, reach = self._ever_infected(tau, gamma), self.reach(tau, gamma)
        cuts = np.cumsum(self.design.sizes)[:-1]

        def infected(per_link: float, stubs: np.ndarray) -> np.ndarray:
            outside = 1 - (1 - seed) * (1 - per_link) ** stubs
            if as_printed:
                return 1 - (1 - reach * outside[:, None]).prod(axis=0)
            parts = zip(self._spaces, ever, np.split(outside, cuts), strict=True)
            return np.concatenate([space.seeded(own) @ chances for space, chances, own in parts])

        def surplus(per_link: float) -> float:
            """A link's chance of bringing infection, as implied by `per_link`, less `per_link`."""
            far_end = sum(
                self._arrivals[o] * infected(per_link, stubs - (np.arange(len(stubs)) == o))[o]
                for o in np.flatnonzero(stubs)
            )
            return _transmissibility(tau, gamma) * far_end - per_link

        # Without seeds, 0 is always a root; the search starts just above it.
        low = 0 if seed else 1e-7
        if surplus(low) <= 0:
            per_link = 0.0
        elif surplus(1) >= 0:
            per_link = 1.0
        else:
            per_link = brentq(surplus, low, 1, xtol=1e-13)
        return float(self.design.node_shares @ infected(per_link, stubs))


def _transmissibility(tau: float, gamma: float) -> float:
    return tau / (tau + gamma) if tau else 0.0
