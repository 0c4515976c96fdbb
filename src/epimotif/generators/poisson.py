"""Erdős-Rényi networks."""

import numpy as np

from epimotif.base.validation import Nodes, NonNegative, Seed, checked
from epimotif.generators.checks import check_mean_degree, requested
from epimotif.structure.network import Network


@checked(check_mean_degree)
def poisson(nodes: Nodes, mean_degree: NonNegative, *, rng: Seed = None) -> Network:
    """An Erdős-Rényi network: every pair of nodes is linked independently, with one probability.

    Parameters
    ----------
    nodes
        The number of nodes.
    mean_degree
        The expected number of neighbours of a node, from 0 to `nodes` - 1. A pair is linked with
        the probability `mean_degree / (nodes - 1)`.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Examples
    --------
    >>> import epimotif as em
    >>> network = em.poisson(10_000, 5, rng=1)
    >>> network.n_nodes
    10000
    >>> round(2 * network.n_edges / network.n_nodes)
    5
    """
    rng = np.random.default_rng(rng)
    pairs = nodes * (nodes - 1) // 2
    count = rng.binomial(pairs, mean_degree / max(nodes - 1, 1))
    chosen = np.sort(rng.choice(pairs, count, replace=False, shuffle=False))
    # Pairs are numbered row by row through the upper triangle of the adjacency matrix.
    row_ends = np.cumsum(np.arange(nodes - 1, -1, -1))
    row = np.searchsorted(row_ends, chosen, side="right")
    return Network.from_edges(
        np.column_stack([row, nodes - (row_ends[row] - chosen)]),
        nodes,
        info=requested(mean_degree=mean_degree),
        design={"subgraphs": [{"shape": "line", "count": {"poisson": mean_degree}}]},
    )
