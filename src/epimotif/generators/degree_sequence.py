"""Simple graphs with exactly a given degree sequence."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.validation import Nodes, Seed, Whole, checked, parsed_as
from epimotif.generators.checks import check_degree, requested
from epimotif.generators.unclustered import unclustered
from epimotif.generators.wiring import pair_stubs
from epimotif.structure.distributions import Degree
from epimotif.structure.network import Network

_DRAWS = 200


def is_graphical(degrees: Sequence[int] | np.ndarray) -> bool:
    """Whether some simple graph has these degrees (the Erdős-Gallai test).

    Parameters
    ----------
    degrees
        A list or an array of whole numbers, one for each node, in any order.
    """
    rising = np.sort(np.asarray(degrees, np.int64))
    nodes, total = len(rising), int(rising.sum())
    if total % 2 or rising.min(initial=0) < 0:
        return False
    # The k largest degrees must fit among themselves and the rest, each of whom takes at most k.
    k = np.arange(1, min(nodes, int(rising.max(initial=0)) + 1) + 1)
    lowest = np.append(0, np.cumsum(rising))
    small = np.minimum(np.searchsorted(rising, k), nodes - k)
    room = k * (k - 1) + lowest[small] + k * (nodes - k - small)
    return bool(np.all(total - lowest[nodes - k] <= room))


def _check(settings: Any) -> None:
    if settings.degrees is None:
        is_valid = settings.nodes is not None and settings.degree is not None
    else:
        is_valid = settings.nodes is None and settings.degree is None
    if not is_valid:
        raise InputError("needs either degrees (a list), or nodes and degree (a distribution)")
    if settings.degrees is None:
        check_degree(settings.nodes, settings.degree.mean, "degree")
    elif not settings.degrees or not is_graphical(settings.degrees):
        raise InputError("no simple graph has these degrees (Erdős-Gallai test)", "degrees")


def _draw(nodes: int, degree: Degree, rng: np.random.Generator) -> np.ndarray:
    for _ in range(_DRAWS):
        degrees = degree.sample(nodes, rng)
        if is_graphical(degrees):
            return degrees
    raise InputError(f"none of {_DRAWS} sequences drawn belongs to a simple graph", "degree")


@checked(_check)
def degree_sequence(
    degrees: Annotated[Any, parsed_as(list[Whole] | None)] = None,
    *,
    nodes: Nodes | None = None,
    degree: Degree | None = None,
    rng: Seed = None,
) -> Network:
    """A random simple graph with exactly `degrees`, or with a graphical draw from `degree`.

    One such graph is built, and then mixed by edge swaps, whose limit is uniform over all of them.

    Parameters
    ----------
    degrees
        A list with the degree of each node. With None, give `nodes` and `degree` in its place.
    nodes
        The number of degrees to draw. It must be None if `degrees` is given.
    degree
        The distribution to draw them from, in any form that `distribution` accepts. The whole
        sequence is drawn again until some simple graph has it. It must be None if `degrees` is
        given.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    InputError
        If no simple graph has `degrees`, or any of 200 sequences drawn from `degree`.
    """
    rng = np.random.default_rng(rng)
    if nodes is not None and degree is not None:
        sequence = _draw(nodes, degree, rng)
    else:
        sequence = np.array(degrees, np.int64)
    start = pair_stubs(sequence, rng)
    if start is None:
        import networkx as nx

        # Havel and Hakimi's construction is slow and far from random, but it cannot fail.
        # It numbers the nodes in its own way, so they are matched up by degree.
        built = Network.from_networkx(nx.havel_hakimi_graph(sequence.tolist()))
        number = np.empty(len(sequence), np.int64)
        number[np.argsort(built.degrees, kind="stable")] = np.argsort(sequence, kind="stable")
        start = Network.from_edges(number[built.edges], len(sequence))
    table = {"table": (np.bincount(sequence) / len(sequence)).tolist()}
    count = table if degree is None else degree.model_dump(exclude_defaults=True)
    return replace(
        unclustered(start, rng=rng),
        info=requested(mean_degree=sequence.mean() if degree is None else degree.mean),
        design={"subgraphs": [{"shape": "line", "count": count}]},
    )
