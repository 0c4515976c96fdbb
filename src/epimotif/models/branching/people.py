"""Turning evenly spread numbers into the people of a sample of outbreaks."""

from typing import NamedTuple

import numpy as np

from epimotif.models.branching.spreading import Spreading, exposure_of, exposures, susceptibilities
from epimotif.models.disease import QUANTILES, Cases, NaturalHistory

_BLOCKS = 512  # of cases with much the same exposure


class People(NamedTuple):
    """What each would do as a case, and how susceptible it is.

    `exposure_place` and `susceptibility_place` say which of the values in its `Traits` stand for
    it.
    """

    spread: np.ndarray  # the time for which it could transmit
    infectiousness: np.ndarray
    latent: np.ndarray
    susceptibility: np.ndarray
    exposure_place: np.ndarray
    susceptibility_place: np.ndarray


class Traits(NamedTuple):
    """How people differ. `cases` holds some in rising order of exposure, each as likely."""

    exposure: Spreading
    susceptibility: Spreading
    cases: Cases
    latent_by_kind: np.ndarray

    @classmethod
    def of(cls, disease: NaturalHistory) -> "Traits":
        by_kind = disease.latent_by_kind
        if disease.mix.varies:
            cases = _representatives(disease.cases)
        else:
            alike = np.zeros(QUANTILES, int), np.ones(QUANTILES)
            cases = Cases(*alike, by_kind[0], disease.infectious, disease.spreading)
        return cls(exposures(disease), susceptibilities(disease), cases, by_kind)

    @property
    def has_vaccine(self) -> bool:
        return len(self.susceptibility.values) > 1

    def people(self, exposure: np.ndarray, latent: np.ndarray, vaccine: np.ndarray) -> People:
        """From three arrays of one shape, of numbers between 0 and 1."""
        case, dose = (exposure * QUANTILES).astype(int), self.susceptibility.place_of(vaccine)
        latents = self.latent_by_kind[self.cases.kind[case], (latent * QUANTILES).astype(int)]
        return People(
            spread=self.cases.spreading.astype(np.float32)[case],
            infectiousness=self.cases.infectiousness.astype(np.float32)[case],
            latent=latents.astype(np.float32),
            susceptibility=self.susceptibility.values.astype(np.float32)[dose],
            exposure_place=self.exposure.place_of(exposure),
            susceptibility_place=dose,
        )


def _representatives(cases: Cases) -> Cases:
    """At even steps through an order by exposure, and within each block by type and time."""
    exposure = exposure_of(cases.infectiousness, cases.spreading)
    block = np.argsort(np.argsort(exposure)) * _BLOCKS // len(exposure)
    step = len(exposure) // QUANTILES
    chosen = np.lexsort([cases.spreading, cases.kind, block])[step // 2 :: step]
    chosen = chosen[np.argsort(exposure[chosen], kind="stable")]
    return Cases(*(column[chosen] for column in cases))
