"""Exact results for SIR and SEIR with any periods, on any design."""

import warnings
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from epimotif.base.errors import InputError
from epimotif.base.validation import Natural, NonNegative, Probability, parse
from epimotif.models.branching.process import Branching
from epimotif.models.cautions import (
    cautions_on_extracted,
    departure_in_degrees,
    departure_in_weights,
    in_pieces,
)
from epimotif.models.disease import NaturalHistory
from epimotif.models.solve import describe, epidemic_of, reproduction_of
from epimotif.simulators.settings.transmission import Reproduction


class Theory:
    """What happens in a very large network of randomly placed subgraphs.

    The disease is SIR or SEIR, with any periods. The equations are exact, and are solved on a fixed
    sample of outbreaks in each subgraph, which makes a small error.

    It warns if a network is far from its design, since the results are those of the design. It also
    warns if the design is in `pieces` that never meet.

    Parameters
    ----------
    design
        `{"subgraphs": ...}` with any `mixture` and `households`, or `{"subnets": ...}`; a network
        that was made from one; the result of `extract_design`, for any other network; a degree
        distribution, such as `{"poisson": 5}` or `{"counts": {2: 30, 5: 70}}`; or a list of each
        node's degree.
    gamma
        The rate of recovery. None means 1, unless `infectious_period` is given.
    latent_period
        The period from infection until a case is infectious, such as `{"fixed": 2}`; see
        `simulate`. With None, a case is infectious at once.
    infectious_period
        The period for which a case is infectious, in place of `gamma`. With None, it is exponential
        with mean 1 / gamma.
    immune
        Those who are immune at the start, chosen at random: as `{"fraction": 0.2}`, or on a
        `Network` also as a `count`. None means nobody.
    isolate
        The isolation of cases, as `{"probability": 0.7, "delay": 1}`; see `simulate`. None means no
        isolation.
    process
        `"sir"` or `"seir"`. None means `"seir"` if there is a `latent_period`, and otherwise
        `"sir"`.
    immune_period
        Immunity that wanes. It has no theory here, so anything but None raises
        `NotApplicableError`.
    susceptibility
        Unequal susceptibility. It has no theory here, so anything but None raises
        `NotApplicableError`.
    trace
        Contact tracing. It has no theory here, so anything but None raises `NotApplicableError`.
    distance
        Distancing. It has no theory here, so anything but None raises `NotApplicableError`.
    vaccinate
        Vaccination at random and at time 0, as `{"fraction": 0.5, "efficacy": 0.6, "leaky": True}`;
        see `simulate`. None means no vaccination.
    infectiousness
        The law of a factor on the rate out of each case, such as
        `{"gamma": {"mean": 1, "shape": 0.3}}`. None means 1 for all.
    case_types
        The types of case, such as silent ones; see `simulate`. None means that all are ordinary.
    importation
        Infection from outside, as `{"rate": 0.01, "end": 10}`; see `simulate`. It bears only on
        `final_size`, which then counts the imported cases and all that they lead to.

    Raises
    ------
    NotApplicableError
        For those settings, reinfection, or anything that is set by node; for a network that has
        timed contacts or no design; and for a subgraph of over 50 nodes.

    Examples
    --------
    >>> import epimotif as em
    >>> theory = em.Theory({"poisson": 6}, infectious_period={"fixed": 1})
    >>> round(theory.threshold(), 3)
    0.182
    >>> round(theory.reproduction_number(0.5), 2), round(theory.final_size(0.5), 2)
    (2.36, 0.87)
    >>> round(theory.outbreak_probability(r0=1.5, initial_infected=3), 2)
    0.93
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
        vaccinate: Mapping[str, Any] | None = None,
        infectiousness: Any = None,
        case_types: Mapping[str, Mapping[str, Any]] | None = None,
        importation: Mapping[str, Any] | None = None,
    ) -> None:
        process = process or ("seir" if latent_period else "sir")
        epidemic = epidemic_of(locals() | {"tau": 0}, "renewal")
        population = describe(design)
        disease = NaturalHistory.of(epidemic, population.nodes)
        self._process = Branching(population.extracted or population.parsed_design(), disease)
        self._source, self._population, self._epidemic = design, population, epidemic
        self._departure = None
        if population.extracted:
            for caution in cautions_on_extracted(population.extracted):
                warnings.warn(caution, stacklevel=2)
        elif population.nodes:
            parsed = population.parsed_design()
            self._departure = departure_in_degrees(parsed, [population.degree_pmf])
        if self._departure:
            warnings.warn(self._departure.warning, stacklevel=2)
        if len(self.pieces) > 1:
            warnings.warn(
                f"{in_pieces(self.pieces)}. An outbreak stays in the piece of its index case, so "
                "final_size is a mean over the pieces. The threshold, R*, growth rate and critical "
                "coverage are each those of the worst piece",
                stacklevel=2,
            )

    @property
    def pieces(self) -> list[float]:
        """The share of the nodes in each piece of the design that could have a major outbreak.

        Most designs have one. There are more if the alternatives of a `mixture` have no subgraph in
        common, since their nodes then never meet. The largest comes first.
        """
        return list(self._process.membership.pieces)

    @cached_property
    def _reproduction(self) -> Reproduction:
        return reproduction_of(self._source, self._population, self._epidemic)

    def tau_for_r0(self, r0: float) -> float:
        """The τ that the other methods use when they are given `r0`.

        For a network it is that of the function `tau_for_r0`, as in `simulate`. For a design it is
        the limit of that on ever larger networks. It takes no account of immunity or isolation.

        Parameters
        ----------
        r0
            The reproduction number to reach; 0 or more.
        """
        return self._reproduction.tau(parse(NonNegative, r0, "r0"))

    def _rate(self, tau: float | None, r0: float | None) -> float:
        if (tau is None) == (r0 is None):
            raise InputError("needs exactly one of tau and r0")
        rate = parse(NonNegative, tau, "tau") if r0 is None else self.tau_for_r0(r0)
        if not self._departure:  # one warning is enough
            self._departure = departure_in_weights(
                self._source, self._population, self._epidemic, rate
            )
            if self._departure:
                warnings.warn(self._departure.warning, stacklevel=3)
        return rate

    def _index_cases(self, initial_infected: int) -> int:
        count, nodes = parse(Natural, initial_infected, "initial_infected"), self._population.nodes
        if nodes and count > nodes:
            raise InputError(f"is more than the network's {nodes:,} nodes", "initial_infected")
        return count

    def threshold(self) -> float:
        """The τ at which a major outbreak becomes possible; infinite if no rate is enough."""
        return self._process.threshold()

    def reproduction_number(self, tau: float | None = None, *, r0: float | None = None) -> float:
        """R*: how many further subgraphs the cases in one subgraph bring infection to.

        Its first case is left aside, and a line is a subgraph. With several kinds of subgraph, it
        is the leading eigenvalue of the matrix of those means. A major outbreak is possible where
        it is above 1. It is not the R* of household models, which counts households, though the two
        pass 1 at the same τ.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        r0
            The reproduction number, in place of `tau`, as in `simulate`.
        """
        return self._process.reproduction_number(self._rate(tau, r0))

    def growth_rate(self, tau: float | None = None, *, r0: float | None = None) -> float:
        """The r at which the early epidemic grows as exp(r t); NaN below the threshold.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        r0
            The reproduction number, in place of `tau`, as in `simulate`.
        """
        return self._process.growth_rate(self._rate(tau, r0))

    def outbreak_probability(
        self, tau: float | None = None, *, r0: float | None = None, initial_infected: int = 1
    ) -> float:
        """The chance that random index cases, who are not immune, start a major outbreak.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        r0
            The reproduction number, in place of `tau`, as in `simulate`.
        initial_infected
            The number of index cases.
        """
        index_cases = self._index_cases(initial_infected)
        return self._process.outbreak_probability(self._rate(tau, r0), index_cases)

    def final_size(
        self,
        tau: float | None = None,
        initial_fraction: float = 0,
        *,
        r0: float | None = None,
        initial_infected: int = 1,
    ) -> float:
        """The share of all nodes that a major outbreak infects, with its index cases.

        For a design in `pieces`, it is the mean over the major outbreaks of these index cases.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        r0
            The reproduction number, in place of `tau`, as in `simulate`.
        initial_fraction
            The share of all nodes that are index cases, drawn at random from those who are not
            immune, and so at most their share. With 0, the default, they are vanishingly few, and
            the size is 0 below the threshold. Any larger share has cases in every piece.
        initial_infected
            The number of those few index cases, in place of `initial_fraction`. It matters only for
            a design in pieces, where more cases reach more of them.
        """
        seed = parse(Probability, initial_fraction, "initial_fraction")
        if seed > 1 - self._process.immune + 1e-12:
            raise InputError("is more than the share that is not immune", "initial_fraction")
        index_cases = self._index_cases(initial_infected)
        if seed and index_cases > 1:
            raise InputError("give initial_fraction or initial_infected, not both")
        return self._process.final_size(self._rate(tau, r0), seed, None if seed else index_cases)

    def critical_coverage(self, tau: float | None = None, *, r0: float | None = None) -> float:
        """The least share of all nodes that, immune at random in place of `immune`, makes R* 1.

        It is 0 if no major outbreak is possible even with nobody immune.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        r0
            The reproduction number, in place of `tau`, as in `simulate`.
        """
        return self._process.critical_coverage(self._rate(tau, r0))
