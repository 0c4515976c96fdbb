"""Homogeneous mixing, with beta = tau <k> (bishop2018, Eq. 11)."""

import numpy as np

from epimotif.models.population import Population
from epimotif.models.system import System


def mass_action(population: Population, tau: float, gamma: float, seed: float) -> System:
    beta = tau * population.mean_degree

    def rates(y: np.ndarray) -> tuple[np.ndarray, float]:
        incidence = beta * y[0] * y[1]
        return np.array([-incidence, incidence - gamma * y[1]]), incidence

    return System(np.array([1 - seed, seed]), rates)
