"""From the number ever infected to E, I and R, for periods of any kind."""

from dataclasses import dataclass

import numpy as np

from epimotif.models.disease import NaturalHistory
from epimotif.models.system import Trajectory

_EVERY = slice(8, None, 16)  # of the quantiles: 1,024 are enough for a smooth curve


@dataclass(frozen=True)
class Staged(Trajectory):
    """Only the first column of `values` is used. Index cases skip the latent period."""

    disease: NaturalHistory

    def _delayed(self, times: np.ndarray, delays: np.ndarray) -> np.ndarray:
        """The share, index cases aside, whose infection was longer ago than a random delay."""
        infected = self.values[:, 0] - self.values[0, 0]
        each = (np.interp(times - delay, self.t, infected) for delay in delays[_EVERY])
        return sum(each, np.zeros(len(times))) / len(delays[_EVERY])

    def curves(self, times: np.ndarray) -> dict[str, np.ndarray]:
        disease, seed, times = self.disease, self.values[0, 0], np.maximum(times, 0)
        ever = np.interp(times, self.t, self.values[:, 0])
        infectious = seed + self._delayed(times, disease.latent)
        recovered = (
            seed * np.searchsorted(disease.infectious, times, "right") / len(disease.infectious)
        )
        recovered += self._delayed(times, disease.until_recovery)
        exposed = {"E": (ever - infectious).clip(0)} if disease.latent_period else {}
        immune = disease.immune + disease.protected * (1 - disease.immune - seed)
        return {
            "S": (1 - immune - ever).clip(0),
            **exposed,
            "I": (infectious - recovered).clip(0),
            "R": immune + recovered,
        }

    def running_totals(self, times: np.ndarray, returning: float) -> dict[str, np.ndarray]:
        times = np.maximum(times, 0)
        return {
            "infections": np.interp(times, self.t, self.values[:, 0]),
            "onsets": self.values[0, 0] + self._delayed(times, self.disease.latent),
        }

    def first_time_at(self, prevalence: float) -> float | None:
        curve = self.curves(self.t)["I"]
        if not (after := np.flatnonzero(curve >= prevalence)).size:
            return None
        span = slice(max(after[0] - 1, 0), after[0] + 1)
        return float(np.interp(prevalence, curve[span], self.t[span]))
