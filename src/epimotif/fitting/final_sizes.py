"""The exact distribution of the number infected in a household.

Each member is infected from outside with one chance, and each case infects each other member at
the rate τ while it is infectious. Ball's triangular equations give this distribution, but they
subtract, and lose their digits in large households. The order in which cases take their turns does
not change who is infected in the end, so we take them one at a time, and only ever add.
"""

import numpy as np
from scipy.special import comb

from epimotif.simulators.settings.periods import Period


class FinalSizes:
    """For households of up to `largest` members. Each table has a row for each size."""

    def __init__(self, period: Period, largest: int) -> None:
        self._periods, self._weights = period.rule()
        self._members = np.arange(largest + 1)
        self._ways = comb(self._members[:, None], self._members)
        self._lost = (self._members[:, None] - self._members).clip(0)

    def _escaping(self, risks: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """The chance that so many of so many escape, if all have one of these risks."""
        spared, hit = (x[:, None] ** self._members for x in (1 - risks, risks))
        return self._ways * ((weights * spared.T) @ hit)[self._members, self._lost]

    def within(self, tau: float) -> np.ndarray:
        """By size, by the number who escaped from outside, and by those who escape in the end."""
        one_turn = self._escaping(-np.expm1(-tau * self._periods), self._weights)
        # After a case's turn, what is left is a household of one fewer.
        outcomes = np.zeros((len(self._members),) * 3)
        for size in self._members:
            outcomes[size, :size] = one_turn[:size] @ outcomes[size - 1]
            outcomes[size, size, size] = 1
        return outcomes

    def chances(self, within: np.ndarray, community_risk: float) -> np.ndarray:
        """Of each number infected."""
        from_outside = self._escaping(np.array([community_risk]), np.ones(1))
        by_escaped = (from_outside[:, None, :] @ within)[:, 0]
        return np.tril(by_escaped[self._members[:, None], self._lost])
