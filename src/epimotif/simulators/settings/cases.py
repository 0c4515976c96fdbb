"""The settings by which cases differ from one another, or come from outside the network."""

from collections.abc import Mapping
from numbers import Real
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, model_validator

from epimotif.base.errors import InputError
from epimotif.base.units import span
from epimotif.base.validation import NonNegative, Positive, Probability, Spec, lower_keys, parse
from epimotif.simulators.settings.factors import factors
from epimotif.simulators.settings.periods import (
    FAMILIES,
    Duration,
    Fixed,
    Period,
    interpolated,
    period,
)

ORDINARY = "ordinary"  # the type of a case that is of none of the `case_types`
PERIODS = ("latent_period", "infectious_period", "immune_period")
_MOST_TYPES = 100


def _infectiousness(given: Any) -> Any:
    """A distribution, in any family of period; or else factors by node."""
    if isinstance(given, Real | str):
        return Fixed(fixed=parse(NonNegative, given))
    if isinstance(given, Period):
        return given
    if isinstance(given, Mapping) and len(given) == 1:
        ((key, value),) = lower_keys(given).items()
        if key in FAMILIES or (key != "groups" and isinstance(value, Mapping)):
            return period(given)
    return factors(given)


Infectiousness = Annotated[Any, BeforeValidator(_infectiousness)]


class CaseType(Spec):
    """An infection is of this type with `probability`. A period that is None is the epidemic's."""

    probability: Probability
    infectiousness: NonNegative = 1
    detectable: bool = True
    latent_period: Duration | None = None
    infectious_period: Duration | None = None
    immune_period: Duration | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.infectious_period and self.infectious_period.mean == 0:
            raise InputError("should be above 0; or give infectiousness: 0", "infectious_period")
        return self

    def in_words(self, name: str, unit: str) -> str:
        traits = []
        if self.infectiousness != 1:
            traits.append(f"{self.infectiousness:g} times as infectious")
        if not self.detectable:
            traits.append("never detected")
        for key in PERIODS:
            if own := getattr(self, key):
                traits.append(f"{key.replace('_', ' ')} {own.in_words(unit)}")
        how = f" ({', '.join(traits)})" if traits else ""
        return f"{100 * self.probability:.3g}% of cases are “{name}”{how}"


def _case_types(given: Any) -> Any:
    if given is None:
        return {}
    if not isinstance(given, Mapping) or "probability" in given:
        raise InputError("should give each type by its name, as in {silent: {probability: 0.3}}")
    if ORDINARY in given:
        raise InputError("is the name of the cases that are of no type; choose another", ORDINARY)
    if len(given) > _MOST_TYPES:
        raise InputError(f"has {len(given):,} types, and the limit is {_MOST_TYPES}")
    types = {str(name): parse(CaseType, x, str(name)) for name, x in given.items()}
    if (total := sum(x.probability for x in types.values())) > 1 + 1e-9:
        raise InputError(f"the probabilities add up to {total:.6g}, which is more than 1")
    return types


CaseTypes = Annotated[dict[str, CaseType], BeforeValidator(_case_types)]


class Kind(NamedTuple):
    """A type of case, the ordinary one included, with all its periods filled in."""

    name: str
    probability: float
    infectiousness: float
    detectable: bool
    latent: Period | None
    infectious: Period
    immune: Period | None


class CaseMix(NamedTuple):
    """What is drawn for an infection: one of the `kinds`, and any factor of `infectiousness`."""

    kinds: tuple[Kind, ...]
    infectiousness: Period | None

    @classmethod
    def of(
        cls, ordinary: Kind, types: Mapping[str, CaseType], infectiousness: Period | None
    ) -> "CaseMix":
        """The ordinary kind comes first, and takes the probability that the others leave."""
        others = [
            Kind(
                name,
                x.probability,
                x.infectiousness,
                x.detectable,
                latent=x.latent_period or ordinary.latent,
                infectious=x.infectious_period or ordinary.infectious,
                immune=x.immune_period or ordinary.immune,
            )
            for name, x in types.items()
        ]
        left = max(1 - sum(x.probability for x in others), 0)
        return cls((ordinary._replace(probability=left), *others), infectiousness)

    @property
    def varies(self) -> bool:
        """Whether cases differ by more than the lengths of their periods."""
        return len(self.kinds) > 1 or self.infectiousness is not None

    def transmissibility(self, rates: np.ndarray) -> np.ndarray:
        """The chance that a case, drawn at random, transmits along an edge of each rate."""
        if not self.varies:
            return self.kinds[0].infectious.transmissibility(rates)
        return interpolated(self._transmissibility, rates)

    def _transmissibility(self, rates: np.ndarray) -> np.ndarray:
        drawn, weights = (self.infectiousness or Fixed(fixed=1)).rule()
        total = np.zeros(len(rates))
        for kind in self.kinds:
            each = np.outer(rates, kind.infectiousness * drawn)
            if (is_positive := each > 1e-100).any():
                each[is_positive] = kind.infectious.transmissibility(each[is_positive])
            total += kind.probability * (each @ weights)
        return total


class Importation(Spec):
    """From `start` to `end`, each susceptible node is infected from outside at this `rate`."""

    rate: NonNegative
    start: NonNegative = 0
    end: Positive | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.end is not None and self.end <= self.start:
            raise InputError(f"should come after the start, at {self.start:g}", "end")
        return self

    def hazard_by(self, times: np.ndarray | float) -> np.ndarray:
        """The rate, times the time for which it has acted."""
        return self.rate * (np.clip(times, self.start, self.end) - self.start)

    def in_words(self, unit: str) -> str:
        each = f" a {unit[:-1]}" if unit else ""
        when = span(self.start, self.end or 0, unit)
        rate = f"a rate of {self.rate:g}{each}"
        return f"each susceptible node is infected from outside at {rate}, {when}"

    def __str__(self) -> str:
        return self.in_words("")
