"""How long a node stays latent, infectious or immune."""

import math
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import BeforeValidator, Field, SerializeAsAny

from epimotif.base.errors import InputError
from epimotif.base.units import length
from epimotif.base.validation import NonNegative, Number, Positive, Spec, lower_keys, parse, unknown

FIXED, EXPONENTIAL, GAMMA, LOGNORMAL, WEIBULL = range(5)


class Law(NamedTuple):
    """A period as the kernels see it: `scale` times a standard variate of this kind and shape."""

    kind: int
    scale: float
    shape: float = 0.0


def _gauss_rule() -> tuple[np.ndarray, np.ndarray]:
    """Points between 0 and 1 with their weights, on spans that shrink towards both ends."""
    low = 4.0 ** np.arange(-8, -2)
    high = 1 - 2.0 ** -np.arange(6, 37)
    ends = np.unique(np.concatenate([low, np.linspace(0, 1, 33), high]))
    points, weights = np.polynomial.legendre.leggauss(3)
    half = np.diff(ends)[:, None] / 2
    return (ends[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()


class Period(Spec):
    """Each subclass is one family, and has one field, named after it."""

    @property
    def mean(self) -> float:
        raise NotImplementedError

    @property
    def law(self) -> Law:
        raise NotImplementedError

    def transmissibility(self, rates: np.ndarray) -> np.ndarray:
        """The chance that something that happens at each rate does so within the period."""
        raise NotImplementedError

    def quantiles(self, chances: np.ndarray) -> np.ndarray:
        """The time by which the period is over, with each of these chances."""
        from scipy.special import gammaincinv, ndtri

        kind, scale, shape = self.law
        standard = {
            FIXED: lambda: np.ones(len(chances)),
            EXPONENTIAL: lambda: -np.log1p(-chances),
            GAMMA: lambda: gammaincinv(shape, chances),
            LOGNORMAL: lambda: np.exp(shape * ndtri(chances)),
            WEIBULL: lambda: (-np.log1p(-chances)) ** (1 / shape),
        }
        return scale * standard[kind]()

    def rule(self) -> tuple[np.ndarray, np.ndarray]:
        """Rising values, and weights by which a mean over them is an expectation.

        Where the tail is long, the rarest cases start most outbreaks. Evenly spaced quantiles would
        leave them out, and Gauss's rule does not.
        """
        chances, weights = _gauss_rule()
        values, place = np.unique(self.quantiles(chances), return_inverse=True)
        return values, np.bincount(place, weights)

    def scaled(self, factor: float) -> dict[str, Any]:
        """The description of a period that is so many times as long."""
        ((family, given),) = self.model_dump().items()
        if not isinstance(given, dict):
            return {family: factor * given}
        return {family: {key: x if key == "shape" else factor * x for key, x in given.items()}}

    def as_delay(self, unit: str) -> str:
        mean = "" if isinstance(self, Fixed) else " on average"
        return f"after a delay of {length(self.mean, unit)}{mean}" if self.mean else "at once"

    def in_words(self, unit: str) -> str:
        ((family, given),) = self.model_dump().items()
        if family == "fixed":
            return f"fixed at {length(given, unit)}"
        named = given.items() if isinstance(given, dict) else [("mean", given)]
        parts = []
        for key, value in named:
            its_unit = "" if key == "shape" else unit
            parts.append(f"{key} {length(value, its_unit)}")
        return f"{family} with {' and '.join(parts)}"

    def __str__(self) -> str:
        return self.in_words("")


class Fixed(Period):
    fixed: NonNegative

    @property
    def mean(self) -> float:
        return self.fixed

    @property
    def law(self) -> Law:
        return Law(FIXED, float(self.fixed))

    def transmissibility(self, rates: np.ndarray) -> np.ndarray:
        return -np.expm1(-rates * self.fixed)


class Exponential(Period):
    exponential: Positive

    @property
    def mean(self) -> float:
        return self.exponential

    @property
    def law(self) -> Law:
        return Law(EXPONENTIAL, float(self.exponential))

    def transmissibility(self, rates: np.ndarray) -> np.ndarray:
        return rates / (rates + 1 / self.exponential)


class MeanAndShape(Spec):
    mean: Positive
    shape: Annotated[Positive, Field(ge=0.05)]  # below this, most periods underflow to 0


class MeanAndSpread(Spec):
    mean: Positive
    sd: NonNegative


class Gamma(Period):
    gamma: MeanAndShape

    @property
    def mean(self) -> float:
        return self.gamma.mean

    @property
    def law(self) -> Law:
        return Law(GAMMA, self.gamma.mean / self.gamma.shape, float(self.gamma.shape))

    def transmissibility(self, rates: np.ndarray) -> np.ndarray:
        return -np.expm1(-self.gamma.shape * np.log1p(rates * self.law.scale))


def interpolated(chances: Callable[[np.ndarray], np.ndarray], rates: np.ndarray) -> np.ndarray:
    """Of many rates above 0, from a spline through some. The function is smooth, but slow."""
    from scipy.interpolate import CubicSpline

    if len(rates) <= 500:
        return chances(rates)
    knots = np.geomspace(rates.min() / 2, rates.max() * 2, 500)
    if not (known := chances(knots)).any():
        return np.zeros(len(rates))
    return np.exp(CubicSpline(np.log(knots), np.log(known.clip(1e-300)))(np.log(rates)))


def _by_quadrature(rates: np.ndarray, periods: np.ndarray, density: np.ndarray) -> np.ndarray:
    """For a smooth density on an even grid, where the trapezoid rule converges very fast."""
    return interpolated(lambda x: -np.expm1(-np.outer(x, periods)) @ density / density.sum(), rates)


class Lognormal(Period):
    lognormal: MeanAndSpread

    @property
    def mean(self) -> float:
        return self.lognormal.mean

    @property
    def law(self) -> Law:
        variance = math.log1p((self.lognormal.sd / self.mean) ** 2)  # of the logarithm
        return Law(LOGNORMAL, self.mean * math.exp(-variance / 2), math.sqrt(variance))

    def transmissibility(self, rates: np.ndarray) -> np.ndarray:
        _, median, sigma = self.law
        normal = np.linspace(-9, 9 + sigma, 300)
        return _by_quadrature(rates, median * np.exp(sigma * normal), np.exp(-(normal**2) / 2))


class Weibull(Period):
    weibull: MeanAndShape

    @property
    def mean(self) -> float:
        return self.weibull.mean

    @property
    def law(self) -> Law:
        shape = float(self.weibull.shape)
        return Law(WEIBULL, self.mean / math.gamma(1 + 1 / shape), shape)

    def transmissibility(self, rates: np.ndarray) -> np.ndarray:
        _, scale, shape = self.law
        logs = np.arange(-30, 5, min(shape, 1) / 5)  # of an exponential variate
        return _by_quadrature(rates, scale * np.exp(logs / shape), np.exp(logs - np.exp(logs)))


FAMILIES = {kind.__name__.lower(): kind for kind in (Fixed, Exponential, Gamma, Lognormal, Weibull)}


def _from_logarithm(meanlog: float, sdlog: float) -> dict[str, float]:
    mean = math.exp(meanlog + sdlog**2 / 2)
    return {"mean": mean, "sd": mean * math.sqrt(math.expm1(sdlog**2))}


# The forms that papers print, by their keys, and how each becomes the one that is kept
_FORMS: dict[str, dict[tuple[str, ...], Callable[..., Any]]] = {
    "exponential": {("mean",): lambda mean: mean, ("rate",): lambda rate: 1 / rate},
    "gamma": {
        ("mean", "shape"): lambda mean, shape: {"mean": mean, "shape": shape},
        ("shape", "scale"): lambda shape, scale: {"mean": shape * scale, "shape": shape},
        ("shape", "rate"): lambda shape, rate: {"mean": shape / rate, "shape": shape},
        ("mean", "sd"): lambda mean, sd: {"mean": mean, "shape": (mean / sd) ** 2},
    },
    "weibull": {
        ("mean", "shape"): lambda mean, shape: {"mean": mean, "shape": shape},
        ("shape", "scale"): lambda k, scale: {"mean": scale * math.gamma(1 + 1 / k), "shape": k},
    },
    "lognormal": {
        ("mean", "sd"): lambda mean, sd: {"mean": mean, "sd": sd},
        ("meanlog", "sdlog"): _from_logarithm,
    },
}
_KINDS = {"meanlog": Number, "sdlog": NonNegative, "sd": NonNegative}  # the rest are Positive


def _usual_form(family: str, given: Any) -> Any:
    if family == "fixed" or (family == "exponential" and not isinstance(given, Mapping)):
        return given
    values = lower_keys(given) if isinstance(given, Mapping) else {}
    for keys, convert in _FORMS[family].items():
        if set(keys) == set(values):
            numbers = [parse(_KINDS.get(x, Positive), values[x], f"{family}.{x}") for x in keys]
            try:
                return convert(*numbers)
            except ArithmeticError:
                raise InputError(f"{values} gives no finite mean and shape", family) from None
    forms = "; or ".join(" and ".join(keys) for keys in _FORMS[family])
    raise InputError(f"takes {forms} (got {given!r})", family)


def period(given: Any) -> Period:
    """A period from its description, such as `{"gamma": {"mean": 3, "shape": 4}}`."""
    if isinstance(given, Period):
        return given
    if not isinstance(given, Mapping):
        if isinstance(given, Real | str):
            what, mean = str(given), str(given)
        else:
            what, mean = type(given).__name__, "5"
        raise InputError(
            f"a bare {what} does not say how the "
            f"period varies; write {{fixed: {mean}}}, or {{exponential: {mean}}} for that mean "
            "(also: gamma, lognormal, weibull)"
        )
    given = lower_keys(given)
    for name, family in FAMILIES.items():
        if name in given:
            return parse(family, given | {name: _usual_form(name, given[name])})
    raise InputError(unknown("period", next(iter(given), ""), FAMILIES))


Duration = Annotated[SerializeAsAny[Period], BeforeValidator(period)]


def _delay(given: Any) -> Period:
    is_number = not isinstance(given, Mapping | Period)
    return Fixed(fixed=parse(NonNegative, given)) if is_number else period(given)


Delay = Annotated[SerializeAsAny[Period], BeforeValidator(_delay)]  # a number is a fixed one
AT_ONCE = Fixed.model_construct(fixed=0.0)
