"""The edge-based compartmental model (bishop2018, Eq. 21): exact for configuration networks."""

import numpy as np

from epimotif.models.population import Population
from epimotif.models.system import TINY, System


def ebcm(population: Population, tau: float, gamma: float, seed: float) -> System:
    """Solved for θ and for the chance that an edge has an infected end and has not transmitted.

    Eq. 21 gives the second as a difference, which loses its digits when the seed is tiny.
    """
    pgf, mean = population.degree.pgf, population.mean_degree

    def rates(y: np.ndarray) -> tuple[np.ndarray, float]:
        theta, exposed = y
        _, first, second = pgf(theta)
        growth = tau * (1 - seed) * second / (mean + TINY) - tau - gamma
        return np.array([-tau, growth]) * exposed, tau * exposed * (1 - seed) * first

    return System(np.array([1.0, seed]), rates, names=("theta", "phi_I"))
