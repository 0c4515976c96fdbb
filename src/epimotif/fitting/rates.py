"""From τ to R0 and back on one network, for very many values at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from epimotif.base.errors import InputError
from epimotif.fitting.settings import FitSettings, Range
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.structure.network import Network

_USUAL_R0 = Range(0.5, 6.0)
_POINTS, _MEANS = 200, 7
_LOWEST = 1e-4  # of the highest τ; below it, R0 is in proportion to τ


@dataclass(frozen=True)
class Rates:
    """R0 at each `exposure`, which is τ times the mean infectious period, for each of some `means`.

    The rows of `r0` are the same unless the period changes its form with its mean.
    """

    means: np.ndarray
    exposures: np.ndarray
    r0: np.ndarray

    def _between_means(self, by_mean: list[np.ndarray], mean: np.ndarray) -> np.ndarray:
        logs = np.log(self.means)
        weights = (np.interp(np.log(mean), logs, row) for row in np.eye(len(logs)))
        return np.sum([w * x for w, x in zip(weights, by_mean, strict=True)], axis=0)

    def r0_of(self, tau: np.ndarray, mean: Any) -> np.ndarray:
        return self._between_means(
            [np.interp(tau * mean, self.exposures, x) for x in self.r0], mean
        )

    def tau_of(self, r0: np.ndarray, mean: Any) -> np.ndarray:
        """With weights, R0 may fall again as τ rises. This is the first τ that reaches it."""
        rising = np.maximum.accumulate(self.r0, axis=1)
        return self._between_means([np.interp(r0, x, self.exposures) for x in rising], mean) / mean


def ranges_on(network: Network, settings: FitSettings) -> dict[str, Range]:
    """Those of the unknowns, with the rate first."""
    if "r0" in settings.ranges or "tau" in settings.ranges:
        return dict(settings.ranges)
    highest = Reproduction(network, settings.epidemic).reachable()
    if not highest:
        raise InputError("cannot be estimated, since no chain of infection is possible here", "r0")
    high = float(f"{min(highest, _USUAL_R0.high):.2g}")
    return {"r0": Range(min(_USUAL_R0.low, high / 4), high), **settings.ranges}


def rates_on(network: Network, settings: FitSettings, ranges: dict[str, Range]) -> Rates:
    means, epidemics = np.array([settings.epidemic.time_infectious.mean]), [settings.epidemic]
    if "infectious_period" in ranges:
        means = np.geomspace(*ranges["infectious_period"], _MEANS)
        epidemics = [settings.with_means({"infectious_period": mean}) for mean in means]
    each = [Reproduction(network, epidemic) for epidemic in epidemics]
    if "tau" in ranges:
        highest = ranges["tau"].high * means[-1]
    else:
        highest = max(x.tau(ranges["r0"].high) * mean for x, mean in zip(each, means, strict=True))
    # Even steps serve the top of the range, and steps in proportion serve the rest.
    shares = np.union1d(np.linspace(0, 1, _POINTS // 4), np.geomspace(_LOWEST, 1, _POINTS))
    exposures = highest * shares
    r0 = [[x(tau) for tau in exposures / mean] for x, mean in zip(each, means, strict=True)]
    return Rates(means, exposures, np.array(r0))
