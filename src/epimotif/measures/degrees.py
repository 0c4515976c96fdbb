"""The degree distribution, and mixing by degree."""

import math

import numpy as np

from epimotif.structure.network import Network


def degree_moments(network: Network) -> dict[str, float]:
    """The mean, the variance, and the ratio <k^2> / <k>."""
    degrees, nodes = network.degrees, max(network.n_nodes, 1)
    first, second = int(degrees.sum()), int(degrees @ degrees)
    return {
        "mean_degree": first / nodes,
        "degree_variance": (second * nodes - first**2) / nodes**2,
        "moment_ratio": second / max(first, 1),
    }


def neighbour_correlation(network: Network, values: np.ndarray) -> float:
    """The correlation of a nodal quantity across edges; NaN if it is the same at every end."""
    degrees, linked = network.degrees, values[network.degrees > 0]
    if len(linked) == 0 or linked.min() == linked.max():
        return math.nan
    # A node stands at as many ends as it has edges.
    centred = values - np.sum(degrees * values) / len(network.indices)
    across = np.repeat(centred, degrees) * centred.take(network.indices)
    return float(across.sum() / np.sum(degrees * centred**2))


def assortativity(network: Network) -> float:
    """The correlation r between the degrees of neighbours (green2010, section 2.2).

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.

    Returns
    -------
    float
        From -1 to 1. It is NaN if there are no edges, or all nodes with edges have one degree.
    """
    return neighbour_correlation(network, network.degrees)


def degree_mixing(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """The degrees above 0 that occur, and the number of half-edges between each pair of them."""
    occurs = np.bincount(network.degrees, minlength=1) > 0
    occurs[0] = False
    present = np.flatnonzero(occurs)
    group, size = (np.cumsum(occurs) - 1)[network.degrees], len(present)
    pairs = group[network.owners] * size + group[network.indices]
    return present, np.bincount(pairs, minlength=size**2).reshape(size, size)
