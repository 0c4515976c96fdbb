"""Estimates of the basic reproduction number from structure (green2010, section 2.4)."""

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.validation import Natural, NonNegative, Probability, checked
from epimotif.measures.degrees import degree_mixing, degree_moments
from epimotif.measures.paths import perimeter_ratio
from epimotif.structure.network import Network

_TOLERANCE = 1e-6  # of the residual; the eigenvalue is then right to about its square
_STEPS_BETWEEN_TESTS = 8


def lead_eigenvalue(network: Network) -> float:
    """The largest eigenvalue of the adjacency matrix.

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.
    """
    if network.n_edges == 0 or np.ptp(network.degrees) == 0:
        return float(network.degrees.max(initial=0))
    if network.n_nodes <= 200:
        return float(np.linalg.eigvalsh(network.to_scipy(weighted=False).toarray())[-1])
    return _lanczos(network)


def _lanczos(network: Network) -> float:
    """Without keeping its vectors orthogonal, which takes most of the time of scipy's `eigsh`.

    Only the smaller eigenvalues would need that.
    """
    from scipy.linalg import eigh_tridiagonal

    matrix = network.to_scipy(weighted=False).astype(float)
    # A fixed start makes the last digits repeatable; being positive, it meets every component.
    vector = 1 + np.random.default_rng(0).random(network.n_nodes)
    vector /= np.linalg.norm(vector)
    before, diagonal, beside = np.zeros_like(vector), [], [0.0]
    while True:
        following = matrix @ vector - beside[-1] * before
        diagonal.append(following @ vector)
        following -= diagonal[-1] * vector
        length, last = float(np.linalg.norm(following)), len(diagonal) - 1
        if last % _STEPS_BETWEEN_TESTS == 0 or length < _TOLERANCE:
            values, vectors = eigh_tridiagonal(
                diagonal, beside[1:], select="i", select_range=(last, last)
            )
            if length * abs(vectors[-1, 0]) < _TOLERANCE * max(values[0], 1):
                return float(values[0])
        before, vector = vector, following / length
        beside.append(length)


def _next_generation(network: Network) -> tuple[np.ndarray, np.ndarray]:
    """The matrix j p(i|j), and the share of nodes with each of its degrees."""
    degrees, mixing = degree_mixing(network)
    nodes = mixing.sum(axis=0) / degrees
    return mixing / nodes, nodes / network.n_nodes


def generation_ratio(network: Network) -> float:
    """The limit of I(g+1) / I(g) per unit of transmissibility: the lead eigenvalue of j p(i|j)."""
    matrix, nodes = _next_generation(network)
    # Rescaled so, it is symmetric and has the same eigenvalues, which are then quicker to find.
    scale = np.sqrt(nodes)
    return float(np.linalg.eigvalsh(matrix * scale / scale[:, None]).max(initial=0))


@checked()
def generation_sizes(
    network: Network, transmissibility: Probability, generations: Natural
) -> np.ndarray:
    """I(0), I(1), ... from one random index case, ignoring loops (green2010, Appendix 1).

    Every neighbour of a case counts as susceptible, even the one that infected it.

    Parameters
    ----------
    network
        The network, of which only the degrees and the mixing between them are used.
    transmissibility
        The probability that a case infects a given neighbour, from 0 to 1.
    generations
        The number of generations after the index case, at least 1.

    Returns
    -------
    numpy.ndarray
        The expected number of cases in each generation. It has `generations` + 1 entries, and the
        first is 1.
    """
    matrix, infected = _next_generation(network)
    sizes = [1.0]
    for _ in range(generations):
        infected = transmissibility * matrix @ infected
        sizes.append(infected.sum())
    return np.array(sizes)


def reproduction_ratios(network: Network) -> dict[str, float]:
    """The columns of green2010's Table 1 that `measure` lacks. Each is an R0 per unit of T."""
    return {
        "eigenvalue": lead_eigenvalue(network),
        "perimeter_ratio": perimeter_ratio(network),
        "generation_ratio": generation_ratio(network),
    }


@checked()
def r0_estimates(network: Network, tau: NonNegative, gamma: NonNegative = 1) -> dict[str, float]:
    """Every estimate of R₀ in green2010, section 2.4.

    They use the transmissibility T = tau / (tau + gamma).

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.
    tau
        The rate of transmission along an edge, per unit of time.
    gamma
        The rate of recovery, per unit of time.

    Returns
    -------
    dict
        Each estimate is T times a number from the network. For `transmission_potential` that is the
        mean degree ⟨k⟩, for `moment_ratio` ⟨k²⟩/⟨k⟩, and for `excess_degree` one less. For
        `eigenvalue` it is `lead_eigenvalue`. For `perimeter_ratio` it is the nodes two steps from a
        node over those one step away. For `generation_ratio` it is the limit of I(g+1) / I(g) in
        `generation_sizes`, at a transmissibility of 1.
    """
    moments = degree_moments(network)
    per_unit = {
        "transmission_potential": moments["mean_degree"],
        "moment_ratio": moments["moment_ratio"],
        "excess_degree": max(moments["moment_ratio"] - 1, 0),
    }
    chance = tau / (tau + gamma) if tau else 0.0
    return {name: chance * x for name, x in (per_unit | reproduction_ratios(network)).items()}


@checked()
def tau_for_potential(network: Network, potential: NonNegative, gamma: NonNegative = 1) -> float:
    """The rate at which a random index case would infect `potential` of its neighbours.

    Parameters
    ----------
    network
        The network, of which only the mean degree is used.
    potential
        The expected number of neighbours infected, from 0 to below the mean degree.
    gamma
        The rate of recovery, per unit of time.

    Returns
    -------
    float
        The rate of transmission `tau` along an edge, in the same unit of time as `gamma`.

    Raises
    ------
    InputError
        If `potential` is not below the mean degree.
    """
    mean = degree_moments(network)["mean_degree"]
    if potential >= mean:
        raise InputError(f"should be below the mean degree, {mean:.4g}", "potential")
    return gamma * potential / (mean - potential)
