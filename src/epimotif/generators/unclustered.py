"""Removing structure by random edge swaps, which keep every degree (green2010, section 2.1)."""

from typing import Any

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.validation import NonNegative, Seed, checked
from epimotif.generators.checks import rewired
from epimotif.generators.swap_chain import swap_at_random
from epimotif.kernels.random import new_key
from epimotif.structure.network import Network


def _check(settings: Any) -> None:
    if settings.by_rejection and not settings.preserve_mixing:
        raise InputError("is allowed only with preserve_mixing", "by_rejection")


@checked(_check)
def unclustered(
    network: Network,
    *,
    preserve_mixing: bool = False,
    by_rejection: bool = False,
    swaps_per_edge: NonNegative = 20,
    rng: Seed = None,
) -> Network:
    """A random simple graph with the same degrees, made by swapping the ends of edges.

    A swap that would repeat an edge counts as a step, so the chain tends to the uniform
    distribution.

    Parameters
    ----------
    network
        The network to start from, which is left as it is. The result keeps its labels and groups.
        Any weights are dealt out to the new edges at random, and any times are dropped.
    preserve_mixing
        Whether to keep the number of edges between each pair of degrees too.
    by_rejection
        Whether to keep the mixing as green2010 does: of any two edges, it swaps only those whose
        degrees match at both ends, and counts only those. Edges between rare degrees then hardly
        move. It is allowed only with `preserve_mixing`.
    swaps_per_edge
        The number of swaps that are tried, divided by the number of edges.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Examples
    --------
    >>> import epimotif as em
    >>> clustered = em.spatial(2000, 8, clustering=0.3, rng=1)
    >>> network = em.unclustered(clustered, rng=2)
    >>> em.global_clustering(network) < 0.02
    True
    >>> network.degrees.tolist() == clustered.degrees.tolist()
    True
    """
    rng = np.random.default_rng(rng)
    groups = None
    if preserve_mixing:
        # Swapping the far ends of edges that leave nodes of equal degree keeps the mixing.
        groups = network.degrees[network.owners]
        if by_rejection:
            pairs = groups * network.n_nodes + network.degrees[network.indices]
            groups = np.unique(pairs, return_inverse=True)[1]
    swaps = round(swaps_per_edge * network.n_edges)
    neighbours = swap_at_random(network, swaps, groups, by_rejection, new_key(rng))
    return rewired(network, (network.indptr[:-1], network.indptr[1:], neighbours), rng)
