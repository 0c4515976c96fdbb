"""What a model may know about a network."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from epimotif.base.errors import NotApplicableError
from epimotif.structure.class_counts import ClassCounts
from epimotif.structure.designs import Design, design_of, weights_in
from epimotif.structure.distributions import Distribution, distribution

LOOPS = ("square", "diamond", "complete")


@dataclass(frozen=True)
class Population:
    """`degree_pmf[k]` is the share of nodes of degree k, and `clustering` the global coefficient.

    `motifs` holds induced squares, diamonds and complete graphs per node, where measured.
    `counts` is the census by class of node, which is taken only for a model that needs it.
    `nodes` is the size of the network, if there is one.
    """

    degree_pmf: np.ndarray
    clustering: float = 0.0
    motifs: Mapping[str, float] | None = None
    design: Mapping[str, Any] | None = None
    counts: ClassCounts | None = None
    weighted: bool = False
    timed: bool = False
    nodes: int | None = None

    @cached_property
    def degree(self) -> Distribution:
        return distribution({"table": self.degree_pmf})

    @property
    def mean_degree(self) -> float:
        return self.degree.mean

    def refuse_detail(self, *, reads_design: bool) -> None:
        """No model follows times, and only one that `reads_design` follows a design's weights."""
        if self.timed:
            raise NotApplicableError(
                "it assumes that contacts last, so it cannot follow their times"
            )
        if self.weighted and not reads_design:
            raise NotApplicableError(
                "it gives every edge the same rate, and the network has weights"
            )
        if self.weighted and not weights_in(self.design):
            raise NotApplicableError("the network has weights that come from no design")

    def parsed_design(self) -> Design:
        self.refuse_detail(reads_design=True)
        if self.design is None:
            raise NotApplicableError(
                "it needs the design that the network was built from, as a hyperstub network has"
            )
        return design_of(self.design)
