"""Where the theory of a design does not describe the outbreak that a user has in mind."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from epimotif.measures.extraction.design import ExtractedDesign
from epimotif.models.population import Population
from epimotif.models.reproduction import DesignReproduction
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.structure.designs import Design

_FEW_NODES = 1000
_MANY_LOOPS = 0.1  # for each node; Big-V loses a tenth of that, and a spatial network five times it
_TOLERANCE = 0.1  # of the design's number plus 1; chance seldom moves 1,000 even degrees so far


class Departure(NamedTuple):
    """A number that sets the spread, on a network and in its design."""

    quantity: str
    own: float
    designed: float

    @property
    def matters(self) -> bool:
        return abs(self.own - self.designed) > _TOLERANCE * (self.designed + 1)

    @property
    def warning(self) -> str:
        return (
            f"the network is far from its design: {self.quantity} is {self.own:.3g} on the network "
            f"and {self.designed:.3g} in the design. This result is for the design; for the "
            "network itself, simulate, or give network.degrees in its place if it has no "
            "clustering or weights"
        )


def departure_in_degrees(design: Design, pmfs: Sequence[np.ndarray]) -> Departure | None:
    """Of the median network among those with these degree distributions, if it matters.

    R0 is in proportion to the mean excess degree. The rare hubs of a long tail can carry most of
    that in a design, and yet be missing from nearly every network.
    """
    means = np.array([pmf @ np.arange(len(pmf)) for pmf in pmfs])
    squares = np.array([pmf @ np.arange(len(pmf)) ** 2 for pmf in pmfs])
    mean, variance = design.expected["mean_degree"], design.expected["degree_variance"]
    own = float(np.median(list(map(_excess, means, squares))))
    departures = (
        Departure("the mean excess degree, which sets R0,", own, _excess(mean, variance + mean**2)),
        Departure("the mean degree", float(np.median(means)), mean),
    )
    return next((x for x in departures if x.matters), None)


def _excess(mean: float, mean_square: float) -> float:
    """The mean number of further neighbours of the node at the end of an edge."""
    return mean_square / mean - 1 if mean else 0.0


def departure_in_weights(
    source: Any, population: Population, epidemic: Epidemic, tau: float
) -> Departure | None:
    """Many light edges can hide the hubs of the heavy ones from the degrees, but not from R0."""
    has_r0 = 0 < epidemic.gamma < math.inf
    if not (population.weighted and hasattr(source, "n_nodes") and has_r0):
        return None
    own = Reproduction(source, epidemic)(tau)
    designed = DesignReproduction(population.parsed_design(), epidemic)(tau)
    departure = Departure(f"R0 at tau = {tau:.3g}", own, designed)
    return departure if departure.matters else None


def cautions_on_extracted(design: ExtractedDesign) -> list[str]:
    """Clauses on where its theory is known to fail, as far as the network itself shows that."""
    cautions = []
    if design.was_timed:
        cautions.append(
            "the theory describes the static network, in which each pair's weight is its share of "
            "the time in contact"
        )
    if design.nodes < _FEW_NODES:
        cautions.append(
            f"the network has only {design.nodes:,} nodes, so the theory is likely to be too high"
        )
    elif _loops_beyond_chance(design) > _MANY_LOOPS * design.network.n_nodes:
        cautions.append(
            f"{design.triangles_lost + design.squares_lost:,} triangles and squares lie between "
            "the subgraphs, as in spatial or dense networks, so the theory may be far too high"
        )
    return cautions


def _loops_beyond_chance(design: ExtractedDesign) -> float:
    """Of those that were lost. Hubs make many in a random network too, and those do no harm."""
    degrees = design.network.degrees.astype(float)
    excess = _excess(degrees.mean(), np.mean(degrees**2))
    by_chance = design.replicates * (excess**3 / 6 + excess**4 / 8)
    return design.triangles_lost + design.squares_lost - by_chance


def in_pieces(shares: Sequence[float]) -> str:
    """The start of a warning."""
    *most, last = (f"{100 * share:.3g}%" for share in shares)
    return (
        f"the design is in {len(shares)} pieces that never meet, with {', '.join(most)} and {last} "
        "of the nodes"
    )
