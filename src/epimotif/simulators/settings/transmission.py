"""The rate of transmission along each edge, and the τ that gives a reproduction number."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from epimotif.base.errors import InputError, under
from epimotif.base.validation import parse, require_network
from epimotif.simulators.settings.cases import CaseType, CaseTypes
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.factors import of_each_node
from epimotif.structure.network import Network

_STEP = 2.0  # R0 need not rise with τ on a weighted network, so the search starts low and climbs
_SATURATED = 1e12  # transmissions in a mean period, at which every edge passes infection on


def susceptibilities(network: Network, epidemic: Epidemic) -> np.ndarray:
    with under("susceptibility"):
        return of_each_node(network, epidemic.susceptibility)


def relative_rates(network: Network, epidemic: Epidemic) -> np.ndarray:
    """For each entry of `indices`, the edge's weight times the factors of the nodes at its ends."""
    rates = network.slot_weights
    if epidemic.susceptibility:
        rates = rates * susceptibilities(network, epidemic)[network.indices]
    if epidemic.node_infectiousness:
        with under("infectiousness"):
            rates = rates * of_each_node(network, epidemic.node_infectiousness)[network.owners]
    return rates


class Step(NamedTuple):
    r0: float
    tau: float


class Reproduction:
    """The mean number that a case of the second generation would infect, if there were no loops.

    With T_ij the chance that i infects j, that is Σ_j Σ_(i≠k) T_ij T_jk / Σ T_ij. It is a basic
    reproduction number, so it takes no account of immunity.
    """

    def __init__(self, network: Network, epidemic: Epidemic) -> None:
        rates = relative_rates(network, epidemic)
        self._owners = network.owners
        self._nodes = network.n_nodes
        self._prepare(epidemic, rates, network.degrees.max(initial=0))
        self._rate_of = np.searchsorted(self._rates, rates)
        self._reverse = np.argsort(network.indices, kind="stable")  # each slot's other direction

    def _prepare(self, epidemic: Epidemic, rates: np.ndarray, largest_degree: int) -> None:
        if not 0 < epidemic.gamma < math.inf:
            raise InputError("needs an infectious period that is neither endless nor 0", "r0")
        self._mix, self._gamma = epidemic.case_mix, epidemic.gamma
        self._rates, self._largest_degree = np.unique(rates), largest_degree

    def _chances(self, tau: float) -> np.ndarray:
        """Of transmission, at each of the distinct rates."""
        chances, positive = np.zeros(len(self._rates)), tau * self._rates > 0
        if positive.any():
            chances[positive] = self._mix.transmissibility(tau * self._rates[positive])
        return chances

    def __call__(self, tau: float) -> float:
        outward = self._chances(tau)[self._rate_of]
        if not outward.any():
            return 0.0
        onward = np.bincount(self._owners, outward, self._nodes)[self._owners] - outward
        return float(outward[self._reverse] @ onward / outward.sum())

    def _climb(self, target: float) -> Step:
        """The first step of τ at which R0 passes the target, or else the highest point."""
        from scipy.optimize import minimize_scalar

        rates = self._rates[self._rates > 0]
        if not len(rates):
            return Step(0.0, 0.0)
        # No node can infect more than all its neighbours, at the fastest edge's rate.
        tau = min(target, 1) * self._gamma / (rates[-1] * self._largest_degree)
        steps = [Step(0.0, 0.0)]
        while steps[-1].r0 <= target and tau * rates[0] < _SATURATED * self._gamma:
            steps.append(Step(self(tau), tau))
            if len(steps) > 2 and steps[-3].r0 < steps[-2].r0 > steps[-1].r0 * (1 + 1e-9):
                # The top of this hump lies between two steps, and may be high enough.
                bounds, near = (steps[-3].tau, tau), {"xatol": 1e-9 * tau}
                top = minimize_scalar(lambda x: -self(x), bounds=bounds, options=near)
                if -top.fun >= target:
                    return Step(-top.fun, top.x)
                steps[-2] = max(steps[-2], Step(-top.fun, top.x))
            tau *= _STEP
        return max(steps)

    def largest(self) -> float:
        return self._climb(math.inf).r0

    def reachable(self) -> float:
        """The highest R0 worth asking for. Nearer to the largest, τ grows without bound."""
        return 0.9 * self.largest()

    def tau(self, r0: float) -> float:
        from scipy.optimize import brentq

        if r0 == 0:
            return 0.0
        reached = self._climb(r0)
        if reached.r0 <= r0:
            near = f"{reached.r0:.4g}" == f"{r0:.4g}"
            raise InputError(
                f"{r0:g} cannot be reached on this network; the largest possible is "
                + (f"just below {r0:g}" if near else f"{reached.r0:.4g}"),
                "r0",
            )
        return brentq(lambda tau: self(tau) - r0, 0, reached.tau, xtol=1e-300, rtol=1e-13)


def _without_other_periods(case_types: Any) -> dict[str, CaseType]:
    """Only the infectious period bears on R0."""
    types = parse(CaseTypes, case_types, "case_types")
    dropped = {"latent_period": None, "immune_period": None}
    return {name: x.model_copy(update=dropped) for name, x in types.items()}


def tau_for_r0(
    network: Network,
    r0: float,
    *,
    gamma: float | None = None,
    infectious_period: Mapping[str, Any] | None = None,
    susceptibility: Mapping[Any, float] | None = None,
    infectiousness: Any = None,
    case_types: Mapping[str, Mapping[str, Any]] | None = None,
) -> float:
    """The τ at which a case of the second generation would infect `r0` others, but for loops.

    Without weights, R0 is `T <k(k-1)> / <k>`, where T is the chance of transmission along an edge.
    With weights or factors by node, each edge has its own T, and it is a mean over the kinds of
    case. It takes no account of immunity.

    Parameters
    ----------
    network
        The network. Timed contacts count by their weights, which are their shares of the time.
    r0
        The reproduction number to reach: one number, 0 or more.
    gamma
        The rate of recovery, above 0. None means 1, unless `infectious_period` is given.
    infectious_period
        A period such as `{"fixed": 5}`, in place of `gamma`, as in `simulate`. With None, it is
        exponential with mean 1 / gamma.
    susceptibility
        A factor on the rate into each node, by label or by group, as in `simulate`. None means 1
        for all.
    infectiousness
        A factor on the rate out of each case, as in `simulate`. None means 1 for all.
    case_types
        Types of case, as in `simulate`. None means that all are ordinary.

    Returns
    -------
    float
        The rate of transmission along an edge of weight 1, to give to `simulate` as `tau`.

    Raises
    ------
    InputError
        If no τ reaches `r0` on this network. The message gives the largest possible.

    Examples
    --------
    >>> import epimotif as em
    >>> net = em.regular(200, 4, rng=1)
    >>> round(em.tau_for_r0(net, 2), 6)  # here R0 = 3 τ / (τ + 1)
    2.0
    """
    require_network(network)
    disease = {
        "gamma": gamma,
        "infectious_period": infectious_period,
        "susceptibility": susceptibility,
        "infectiousness": infectiousness,
        "case_types": _without_other_periods(case_types),
    }
    settings = {name: value for name, value in disease.items() if value is not None}
    epidemic = parse(Epidemic, {"r0": r0} | settings)
    if len(epidemic.r0) > 1:
        raise InputError("should be one number", "r0")
    return Reproduction(network, epidemic).tau(epidemic.r0[0])


def resolved(network: Network, epidemic: Epidemic) -> Epidemic:
    """The epidemic with the `tau` that its `r0`, if it has one, implies on this network."""
    if epidemic.tau:
        return epidemic
    reproduction = Reproduction(network, epidemic)
    return epidemic.model_copy(update={"tau": tuple(map(reproduction.tau, epidemic.r0))})
