"""A design of either kind, and the weights that it gives to edges."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from epimotif.base.validation import Natural, parse
from epimotif.structure.hyperstubs import HyperstubDesign
from epimotif.structure.subnets import LocaleDesign

Design = HyperstubDesign | LocaleDesign
MOST_NODES = 50  # of a subgraph that the theory can solve; a larger one would get too few samples
LARGEST = 20  # the most nodes in a subgraph that is extracted from a network, by default
Largest = Annotated[Natural, Field(ge=2, le=MOST_NODES)]
KEYS = {*HyperstubDesign.model_fields, *LocaleDesign.model_fields}


def design_of(given: Design | Mapping[str, Any]) -> Design:
    if isinstance(given, Design):
        return given
    return parse(LocaleDesign if "subnets" in given else HyperstubDesign, given)


def weights_in(given: Design | Mapping[str, Any] | None) -> set[float]:
    """Those other than 1."""
    blocks = design_of(given).blocks if given else []
    return {weight for block in blocks for weight in block.weights or ()} - {1}


def without_weights(given: Any) -> Any:
    """Of a design's description."""
    if isinstance(given, Mapping):
        return {key: without_weights(x) for key, x in given.items() if key != "weights"}
    return list(map(without_weights, given)) if isinstance(given, list | tuple) else given
