"""Exact results for SIR and SEIR with any periods, on any design."""

from collections.abc import Mapping
from typing import Any

from epimotif.base.errors import InputError
from epimotif.base.validation import NonNegative, Probability, parse
from epimotif.models.branching.process import Branching
from epimotif.models.disease import NaturalHistory
from epimotif.models.solve import describe, epidemic_of


class Theory:
    """What happens in a very large network of randomly placed subgraphs.

    design: `{"subgraphs": ...}` with any `mixture` and `households`, or `{"subnets": ...}`; a
        network that was made from one; or a degree distribution.
    gamma, latent_period, infectious_period, isolate: as in `simulate`.
    immune: as `{"fraction": 0.2}`, chosen at random.

    The other settings of a disease, such as `trace`, raise NotApplicableError.
    """

    def __init__(
        self,
        design: Any,
        *,
        gamma: float | None = None,
        latent_period: Mapping[str, Any] | None = None,
        infectious_period: Mapping[str, Any] | None = None,
        immune: Mapping[str, Any] | None = None,
        isolate: Mapping[str, Any] | None = None,
        process: str | None = None,
        immune_period: Any = None,
        susceptibility: Any = None,
        trace: Any = None,
        distance: Any = None,
        vaccinate: Any = None,
    ) -> None:
        process = process or ("seir" if latent_period else "sir")
        epidemic = epidemic_of(locals() | {"tau": 0}, "renewal")
        population = describe(design)
        disease = NaturalHistory.of(epidemic, population.nodes)
        self._process = Branching(population.parsed_design(), disease)

    def threshold(self) -> float:
        """The τ at which a major outbreak becomes possible; infinite if no rate is enough."""
        return self._process.threshold()

    def reproduction_number(self, tau: float) -> float:
        """R*: how many further subgraphs the cases in one subgraph bring infection to.

        Its first case is left aside, and a line is a subgraph. With several kinds of subgraph, it
        is the leading eigenvalue of the matrix of those means.
        """
        return self._process.reproduction_number(_rate(tau))

    def growth_rate(self, tau: float) -> float:
        """The r at which the early epidemic grows as exp(r t); NaN below the threshold."""
        return self._process.growth_rate(_rate(tau))

    def outbreak_probability(self, tau: float) -> float:
        """The chance that one random index case, who is not immune, starts a major outbreak."""
        return self._process.outbreak_probability(_rate(tau))

    def final_size(self, tau: float, initial_fraction: float = 0) -> float:
        """The share of all nodes that a major outbreak infects, with its index cases."""
        seed = parse(Probability, initial_fraction, "initial_fraction")
        if seed > 1 - self._process.immune + 1e-12:
            raise InputError("is more than the share that is not immune", "initial_fraction")
        return self._process.final_size(_rate(tau), seed)

    def critical_coverage(self, tau: float) -> float:
        """The least share of all nodes that, immune at random in place of `immune`, makes R* 1."""
        return self._process.critical_coverage(_rate(tau))


def _rate(tau: float) -> float:
    return parse(NonNegative, tau, "tau")
