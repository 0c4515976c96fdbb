"""The mean-field SIR model with generations told apart (green2010, Appendix 2)."""

from typing import Annotated

import numpy as np
from pydantic import Field

from epimotif.base.validation import Natural, NonNegative, Positive, Share, checked
from epimotif.models.system import System, integrate


@checked()
def generation_totals(
    beta: NonNegative,
    gamma: Positive,
    initial_fraction: Share,
    generations: Annotated[Natural, Field(le=70)] = 50,
) -> np.ndarray:
    """The fraction ever infected in generation 0, 1, ...; the last entry holds all later ones.

    It solves the mean-field SIR model with generations told apart (green2010, Appendix 2).

    Parameters
    ----------
    beta
        The rate at which a case infects others while everyone is susceptible, so that R0 is beta /
        gamma.
    gamma
        The rate of recovery, above 0.
    initial_fraction
        The share that is infected at the start, which is generation 0.
    generations
        The number of the last generation, from 1 to 70. It includes all later ones.

    Returns
    -------
    numpy.ndarray
        `generations + 1` fractions of the whole population, which sum to the final size.
    """

    def rates(y: np.ndarray) -> tuple[np.ndarray, float]:
        infected = y[1 : generations + 2]
        caused = beta * y[0] * infected
        new = np.append(0, caused[:-1])
        new[-1] += caused[-1]
        return np.concatenate([[-caused.sum()], new - gamma * infected, new]), caused.sum()

    first = np.append(initial_fraction, np.zeros(generations))
    system = System(np.concatenate([[1 - initial_fraction], first, first]), rates)
    end = 1e7 / gamma  # on the threshold itself, a tiny seed lingers for a very long time
    trajectory = integrate("generations", system, gamma, initial_fraction, end, states=True)
    return trajectory.values[-1, -generations - 1 :]
