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

    The disease is SIR or SEIR, with any periods. The equations are exact, and are solved on a fixed
    sample of outbreaks in each subgraph, which makes a small error.

    Parameters
    ----------
    design
        `{"subgraphs": ...}` with any `mixture` and `households`, or `{"subnets": ...}`; a network
        that was made from one; or a degree distribution, such as `{"poisson": 5}`.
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
        Vaccination. It has no theory here, so anything but None raises `NotApplicableError`.

    Raises
    ------
    NotApplicableError
        For those settings, reinfection or targeted immunity; for a network that has timed contacts
        or no design; and for a subgraph of over 50 nodes.

    Examples
    --------
    >>> import epimotif as em
    >>> theory = em.Theory({"poisson": 6}, infectious_period={"fixed": 1})
    >>> round(theory.threshold(), 3)
    0.182
    >>> round(theory.reproduction_number(0.5), 2), round(theory.final_size(0.5), 2)
    (2.36, 0.87)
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
        is the leading eigenvalue of the matrix of those means. A major outbreak is possible where
        it is above 1.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        """
        return self._process.reproduction_number(_rate(tau))

    def growth_rate(self, tau: float) -> float:
        """The r at which the early epidemic grows as exp(r t); NaN below the threshold.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        """
        return self._process.growth_rate(_rate(tau))

    def outbreak_probability(self, tau: float) -> float:
        """The chance that one random index case, who is not immune, starts a major outbreak.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        """
        return self._process.outbreak_probability(_rate(tau))

    def final_size(self, tau: float, initial_fraction: float = 0) -> float:
        """The share of all nodes that a major outbreak infects, with its index cases.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        initial_fraction
            The share of all nodes that are index cases, drawn at random from those who are not
            immune, and so at most their share. With 0, the default, they are vanishingly few, and
            the size is 0 below the threshold.
        """
        seed = parse(Probability, initial_fraction, "initial_fraction")
        if seed > 1 - self._process.immune + 1e-12:
            raise InputError("is more than the share that is not immune", "initial_fraction")
        return self._process.final_size(_rate(tau), seed)

    def critical_coverage(self, tau: float) -> float:
        """The least share of all nodes that, immune at random in place of `immune`, makes R* 1.

        It is 0 if no major outbreak is possible even with nobody immune.

        Parameters
        ----------
        tau
            The rate of transmission along an edge, times its weight; 0 or more.
        """
        return self._process.critical_coverage(_rate(tau))


def _rate(tau: float) -> float:
    return parse(NonNegative, tau, "tau")
