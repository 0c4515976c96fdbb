"""What a model may know about a network."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import NotApplicableError
from epimotif.structure.class_counts import ClassCounts
from epimotif.structure.designs import Design, design_of, weights_in
from epimotif.structure.distributions import Distribution, distribution

if TYPE_CHECKING:
    from epimotif.measures.extraction.design import ExtractedDesign

LOOPS = ("square", "diamond", "complete")


@dataclass(frozen=True)
class Population:
    """What a model may know about a network. `solve` passes one to your own model.

    Parameters
    ----------
    degree_pmf
        An array whose entry k is the share of nodes of degree k.
    clustering
        The global clustering coefficient.
    motifs
        The numbers of induced squares, diamonds and complete graphs of four nodes, per node, under
        the keys `"square"`, `"diamond"` and `"complete"`. None where they were not measured.
    design
        The subgraphs or subnets that the network was built from, as a mapping. None if they are not
        known.
    counts
        The census by class of node. It is taken only for a model that needs it, and is otherwise
        None.
    weighted
        Whether any edge has a weight other than 1.
    timed
        Whether the network has timed contacts.
    nodes
        The size of the network. None if there is none, as for a design or a degree distribution.
    extracted
        The subgraphs that were extracted from the network. It is None unless the model is
        `extracted`, or was given the result of `extract_design`.
    """

    degree_pmf: np.ndarray
    clustering: float = 0.0
    motifs: Mapping[str, float] | None = None
    design: Mapping[str, Any] | None = None
    counts: ClassCounts | None = None
    weighted: bool = False
    timed: bool = False
    nodes: int | None = None
    extracted: "ExtractedDesign | None" = None

    @cached_property
    def degree(self) -> Distribution:
        """The degree distribution, with its `mean`, `variance` and `pgf`."""
        return distribution({"table": self.degree_pmf})

    @property
    def mean_degree(self) -> float:
        """The mean number of neighbours of a node."""
        return self.degree.mean

    def refuse_detail(self, *, reads_design: bool) -> None:
        """Refuse times and weights that a model cannot follow. No model follows times.

        Parameters
        ----------
        reads_design
            Whether the model reads the design. Only such a model follows weights, and only those
            that come from the design.

        Raises
        ------
        NotApplicableError
            If the population has timed contacts, or weights that the model cannot follow.
        """
        if self.timed:
            raise NotApplicableError(
                "it assumes that contacts last, so it cannot follow their times"
            )
        if self.weighted and not reads_design:
            raise NotApplicableError(
                "it gives every edge the same rate, and the network has weights"
            )
        if self.weighted and not (self.extracted or weights_in(self.design)):
            raise NotApplicableError(
                "the network has weights that come from no design; try extract_design, or the "
                "model extracted"
            )

    def parsed_design(self) -> Design:
        """The design that the network was built from, as a checked object.

        Returns
        -------
        HyperstubDesign or LocaleDesign
            The first for subgraphs, and the second for subnets.

        Raises
        ------
        NotApplicableError
            If there is no design, or the network has times or weights that come from none.
        """
        self.refuse_detail(reads_design=True)
        if self.design is None:
            raise NotApplicableError(
                "it needs the design that the network was built from, as a hyperstub network has; "
                "try extract_design, or the model extracted"
            )
        return design_of(self.design)
