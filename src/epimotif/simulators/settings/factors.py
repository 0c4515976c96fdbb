"""Factors on the rates into or out of each node: by label, by group, or one for every node."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.validation import NonNegative, Spec, is_collection, parse
from epimotif.simulators.settings.selection import warn_if_renumbered
from epimotif.structure.network import Network


class ByGroup(Spec):
    groups: dict[Any, NonNegative]


def factors(given: Any) -> Any:
    """By label, as a mapping or a Series; by group; or one for every node, in order."""
    if given is None or isinstance(given, ByGroup):
        return given
    if isinstance(given, Mapping) and hasattr(given.get("groups"), "items"):
        return parse(ByGroup, {**given, "groups": dict(given["groups"].items())})
    if is_collection(given) and not hasattr(given, "items"):
        return parse(list[NonNegative], list(given))
    pairs = list(given.items()) if hasattr(given, "items") else []
    if len(dict(pairs)) < len(pairs):
        raise InputError("gives one label twice")
    return parse(dict[Any, NonNegative], dict(pairs) if pairs else given)


def of_each_node(network: Network, given: Any) -> np.ndarray:
    """From what `factors` returns. A node that is not listed has 1."""
    each = np.ones(network.n_nodes)
    if not given:
        return each
    if isinstance(given, ByGroup):
        for group, factor in given.groups.items():
            each[network.grouping.members([group])] = factor
    elif isinstance(given, dict):
        each[network.find(given)] = list(given.values())
    elif len(given) == network.n_nodes:
        warn_if_renumbered(network)
        each[:] = given
    else:
        raise InputError(f"as a list it needs one number for each of the {network.n_nodes} nodes")
    return each
