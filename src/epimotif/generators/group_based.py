"""Newman's group-based networks (green2010, section 2.1)."""

import math
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from epimotif.base.errors import InputError, TargetError
from epimotif.base.validation import Natural, Nodes, Positive, Probability, Seed, Share, checked
from epimotif.generators.checks import check_mean_degree, requested
from epimotif.structure.network import Network

_USUAL_SIZE = 10


def _clustering(mean_degree: float, size: int, p: float) -> float:
    """green2010's C = p / (1 + µ (ν - 1) / (ν - 2)), with µ = <k> / (p (ν - 1))."""
    return p / (1 + mean_degree / (p * (size - 2)))


def _parameters(
    nodes: int,
    mean_degree: float,
    clustering: float | None,
    group_size: int | None,
    link_probability: float | None,
    tolerance: float,
) -> tuple[int, float]:
    """The group size, and the probability that two members of a group are linked."""
    size = group_size or _USUAL_SIZE
    if link_probability is not None and clustering is None:
        p = link_probability
    elif clustering is not None and link_probability is None:
        if group_size is None and clustering < 1:
            size = max(size, math.ceil(2 + mean_degree * clustering / (1 - clustering)))
        highest = _clustering(mean_degree, size, 1)
        if clustering > highest + tolerance + 1e-12:
            raise TargetError(clustering, highest, f"complete groups of {size} nodes")
        root = math.sqrt(clustering**2 + 4 * clustering * mean_degree / (size - 2))
        p = 1 if highest - clustering <= tolerance else (clustering + root) / 2
    else:
        raise InputError("needs exactly one of the keys clustering and link_probability")
    # Groups that overlap in pairs of nodes would cost edges, and so miss both targets.
    needed = math.ceil(max(size, 10 * (mean_degree + size * p)))
    if nodes < needed:
        raise InputError(f"should be at least {needed}, for groups of {size}", "nodes")
    return size, p


def _check(settings: Any) -> None:
    check_mean_degree(settings)
    _parameters(**dict(settings))


@checked(_check)
def group_based(
    nodes: Nodes,
    mean_degree: Positive,
    clustering: Annotated[Probability, Field(ge=0.001)] | None = None,
    *,
    group_size: Annotated[Natural, Field(ge=3)] | None = None,
    link_probability: Annotated[Share, Field(ge=0.001)] | None = None,
    tolerance: Probability = 0,
    rng: Seed = None,
) -> Network:
    """Random groups of nodes, with each pair in a group linked at random.

    Give exactly one of `clustering` and `link_probability`.

    Parameters
    ----------
    nodes
        The number of nodes. So that groups seldom share a pair of nodes, it must be at least
        `10 * (mean_degree + group_size * link_probability)`, and at least `group_size`.
    mean_degree
        The expected mean degree, above 0. It sets the number of groups.
    clustering
        The expected global clustering, from 0.001 to 1. With None it follows from
        `link_probability`.
    group_size
        The number of nodes in each group, at least 3. None means 10, or as many more as
        `clustering` needs.
    link_probability
        The probability that two members of a group are linked, from 0.001 to 1. With None it
        follows from `clustering`.
    tolerance
        If the clustering of complete groups is within this distance of `clustering`, above or
        below, then complete groups are used.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    TargetError
        If even complete groups fall short of `clustering` by more than `tolerance`.
    """
    rng = np.random.default_rng(rng)
    size, p = _parameters(nodes, mean_degree, clustering, group_size, link_probability, tolerance)
    groups = round(nodes * mean_degree / (p * size * (size - 1)))
    members = np.empty((groups, size), np.int32)
    for i in range(size):
        # Floyd's method draws a group without replacement.
        last = nodes - size + i
        drawn = rng.integers(last + 1, size=groups)
        members[:, i] = np.where((members[:, :i] == drawn[:, None]).any(axis=1), last, drawn)
    pairs = np.column_stack(np.triu_indices(size, 1))
    total = groups * len(pairs)
    chosen = rng.choice(total, rng.binomial(total, p), replace=False, shuffle=False)
    group, pair = np.divmod(chosen, len(pairs))
    target = _clustering(mean_degree, size, p) if clustering is None else clustering
    info = requested(mean_degree=mean_degree, clustering=target)
    info |= {"group_size": size, "link_probability": p}
    return Network.from_edges(members[group[:, None], pairs[pair]], nodes, info=info)
