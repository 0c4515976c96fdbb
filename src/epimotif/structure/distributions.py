"""Distributions of counts. One description gives samples, probabilities and the PGF."""

import math
from collections import Counter
from collections.abc import Mapping
from functools import cached_property, reduce
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, SerializeAsAny, field_validator, model_validator

from epimotif.base.errors import InputError
from epimotif.base.validation import (
    MAX_NODES,
    Natural,
    NonNegative,
    Number,
    Positive,
    Spec,
    Whole,
    lower_keys,
    parse,
    parsed_as,
    unknown,
)

TAIL_MASS = 1e-12
_SHORT = 2000  # probabilities, up to which plain sums are quick
Jet = tuple[float, float, float]  # a function's value, and its first and second derivatives


class Distribution(Spec):
    """The count `scale` * X. Each subclass describes one family of X."""

    scale: Natural = 1

    def _pgf(self, x: float) -> Jet:
        raise NotImplementedError

    def _sample(self, size: int, rng: np.random.Generator) -> np.ndarray:
        raise NotImplementedError

    def _pmf(self) -> np.ndarray:
        raise NotImplementedError

    def pgf(self, x: float) -> Jet:
        """The probability generating function and its first two derivatives."""
        c = self.scale
        if c == 1:
            return self._pgf(x)
        value, first, second = self._pgf(x**c)
        slope = c * x ** (c - 1)
        return value, first * slope, second * slope**2 + first * c * (c - 1) * x ** (c - 2)

    def sample(self, size: int, rng: np.random.Generator) -> np.ndarray:
        return self.scale * self._sample(size, rng)

    def pmf(self) -> np.ndarray:
        """Probabilities of 0, 1, 2 and so on, cut where less than `TAIL_MASS` lies beyond."""
        unscaled = self._pmf()
        result = np.zeros((len(unscaled) - 1) * self.scale + 1)
        result[:: self.scale] = unscaled
        return result / result.sum()

    @property
    def mean(self) -> float:
        return self.pgf(1.0)[1]

    @property
    def variance(self) -> float:
        return self.pgf(1.0)[2] + self.mean - self.mean**2


class Fixed(Distribution):
    fixed: Annotated[Whole, Field(le=MAX_NODES)]

    def _pgf(self, x: float) -> Jet:
        n = self.fixed
        return x**n, n * x ** max(n - 1, 0), n * (n - 1) * x ** max(n - 2, 0)

    def _sample(self, size: int, rng: np.random.Generator) -> np.ndarray:
        return np.full(size, self.fixed)

    def _pmf(self) -> np.ndarray:
        return np.append(np.zeros(self.fixed), 1.0)


def _truncated(family: str, *parameters: float) -> np.ndarray:
    from scipy import stats

    law = getattr(stats, family)(*parameters)
    return law.pmf(np.arange(max(law.isf(TAIL_MASS), 0) + 1))


class Poisson(Distribution):
    poisson: NonNegative

    def _pgf(self, x: float) -> Jet:
        value = math.exp(self.poisson * (x - 1))
        return value, self.poisson * value, self.poisson**2 * value

    def _sample(self, size: int, rng: np.random.Generator) -> np.ndarray:
        return rng.poisson(self.poisson, size)

    def _pmf(self) -> np.ndarray:
        return _truncated("poisson", self.poisson)


class MeanAndShape(Spec):
    mean: NonNegative
    r: Positive

    @property
    def p(self) -> float:
        return self.r / (self.r + self.mean)


class NegativeBinomial(Distribution):
    """Its variance is mean + mean^2 / r."""

    negative_binomial: MeanAndShape

    def _pgf(self, x: float) -> Jet:
        mean, r = self.negative_binomial.mean, self.negative_binomial.r
        base = 1 + mean / r * (1 - x)
        return base**-r, mean * base ** (-r - 1), mean**2 * (r + 1) / r * base ** (-r - 2)

    def _sample(self, size: int, rng: np.random.Generator) -> np.ndarray:
        return rng.negative_binomial(self.negative_binomial.r, self.negative_binomial.p, size)

    def _pmf(self) -> np.ndarray:
        return _truncated("nbinom", self.negative_binomial.r, self.negative_binomial.p)


def check_total(probabilities: list[float], key: str = "", advice: str = "") -> None:
    if not math.isclose(sum(probabilities), 1, abs_tol=1e-6):
        total = sum(probabilities)
        raise InputError(f"probabilities should add up to 1, not {total:.6g}{advice}", key)


def pmf_of_sum(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Of two independent counts. Two long tails are convolved by Fourier transform, for speed."""
    if min(len(first), len(second)) <= _SHORT:
        return np.convolve(first, second)
    from scipy.signal import fftconvolve

    return np.maximum(fftconvolve(first, second), 0)


def pmf_of_total(number: np.ndarray, each: np.ndarray) -> np.ndarray:
    """Of the total of a random `number` of independent counts, which `each` have the same pmf."""
    if np.count_nonzero(each) == 1:
        return np.bincount(each.argmax() * np.arange(len(number)), number)
    if len(number) > _SHORT:
        # The upper half of the numbers are those of a lower half, with `half` more counts each.
        half = len(number) // 2
        upper = pmf_of_sum(pmf_of_total(number[half:], each), _pmf_of_copies(each, half))
        return np.polynomial.polynomial.polyadd(pmf_of_total(number[:half], each), upper)
    total = number[-1:].copy()
    for chance in number[-2::-1]:  # Horner's rule
        total = np.convolve(total, each)
        total[0] += chance
    return total


def _pmf_of_copies(each: np.ndarray, copies: int) -> np.ndarray:
    if copies == 1:
        return each
    half = _pmf_of_copies(each, copies // 2)
    doubled = pmf_of_sum(half, half)
    return pmf_of_sum(doubled, each) if copies % 2 else doubled


class Tabulated(Distribution):
    """One that is given by its probabilities, up to a largest count."""

    @cached_property
    def _coefficients(self) -> list[np.ndarray]:
        """Of the PGF, and of its first two derivatives."""
        pmf = self._pmf()
        first = pmf[1:] * np.arange(1, len(pmf))
        return [pmf, first, first[1:] * np.arange(1, len(first))]

    def _pgf(self, x: float) -> Jet:
        powers = x ** np.arange(len(self._coefficients[0]))
        value, first, second = (float(c @ powers[: len(c)]) for c in self._coefficients)
        return value, first, second

    def _sample(self, size: int, rng: np.random.Generator) -> np.ndarray:
        return rng.choice(len(pmf := self._pmf()), size, p=pmf)


class Decay(Spec):
    exponent: Number
    min: Natural = 1
    max: Annotated[Natural, Field(le=10**6)]
    cutoff: Positive | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.max < self.min:
            raise InputError(f"should be at least min, which is {self.min}", "max")
        return self


class PowerLaw(Tabulated):
    """From `min` to `max`, in proportion to k^-exponent, times any exp(-k / cutoff)."""

    power_law: Decay

    def _pmf(self) -> np.ndarray:
        law = self.power_law
        k = np.arange(law.min, law.max + 1)
        logs = -law.exponent * np.log(k) - k / (law.cutoff or math.inf)
        weights = np.exp(logs - logs.max())
        return np.append(np.zeros(law.min), weights / weights.sum())


class Table(Tabulated):
    """A mapping from count to probability, or a list of the probabilities of 0, 1, 2 and so on."""

    table: dict[Annotated[Whole, Field(le=10**7)], NonNegative]

    @field_validator("table", mode="before")
    @classmethod
    def _from_list(cls, given: Any) -> Any:
        return dict(enumerate(given)) if isinstance(given, list | tuple | np.ndarray) else given

    @field_validator("table")
    @classmethod
    def _adds_up(cls, table: dict[int, float]) -> dict[int, float]:
        advice = "; for numbers of nodes, write counts in place of table"
        check_total(list(table.values()), advice=advice if sum(table.values()) >= 2 else "")
        return {count: chance for count, chance in table.items() if chance > 0}

    def _pmf(self) -> np.ndarray:
        weights = np.bincount(list(self.table), list(self.table.values()))
        return weights / weights.sum()


class Counts(Tabulated):
    """A mapping from each value to how many nodes have it, or a list of those for 0, 1, 2, ..."""

    counts: dict[Annotated[Whole, Field(le=10**7)], NonNegative]

    @field_validator("counts", mode="before")
    @classmethod
    def _as_mapping(cls, given: Any) -> Any:
        if isinstance(given, list | tuple | np.ndarray):
            return dict(enumerate(given))
        return dict(given.items()) if hasattr(given, "items") else given  # as a pandas Series has

    @field_validator("counts")
    @classmethod
    def _some_nodes(cls, counts: dict[int, float]) -> dict[int, float]:
        if not any(counts.values()):
            raise InputError("needs some nodes, as in {2: 30, 5: 70}")
        return {value: nodes for value, nodes in counts.items() if nodes}

    def _pmf(self) -> np.ndarray:
        nodes = np.bincount(list(self.counts), list(self.counts.values()))
        return nodes / nodes.sum()


def _product(f: Jet, g: Jet) -> Jet:
    return f[0] * g[0], f[1] * g[0] + f[0] * g[1], f[2] * g[0] + 2 * f[1] * g[1] + f[0] * g[2]


class Sum(Distribution):
    """The sum of independent counts."""

    sum: Annotated[list["Count"], Field(min_length=1)]

    def _pgf(self, x: float) -> Jet:
        return reduce(_product, (term.pgf(x) for term in self.sum))

    def _sample(self, size: int, rng: np.random.Generator) -> np.ndarray:
        return np.sum([term.sample(size, rng) for term in self.sum], axis=0)

    def _pmf(self) -> np.ndarray:
        return reduce(pmf_of_sum, (term.pmf() for term in self.sum))


_FAMILIES: dict[str, type[Distribution]] = {
    "fixed": Fixed,
    "poisson": Poisson,
    "negative_binomial": NegativeBinomial,
    "power_law": PowerLaw,
    "table": Table,
    "counts": Counts,
    "sum": Sum,
}


def distribution(given: Any) -> Distribution:
    """The distribution of a count, such as a degree, from its description.

    A description is a whole number, for a fixed count, or a mapping with one of these keys:

    - `fixed`: the count.
    - `poisson`: the mean.
    - `negative_binomial`: a mapping with the `mean` and the shape `r`. The variance is
      mean + mean² / r.
    - `power_law`: a mapping with `exponent` and `max`, and optionally `min` (1 by default) and
      `cutoff`. The chance of k is in proportion to k^-exponent, times any exp(-k / cutoff).
    - `table`: a mapping from count to probability, or a list of the probabilities of 0, 1, 2 and so
      on.
    - `counts`: as `table`, but with numbers of nodes in place of probabilities. A `Counter` may
      also be given by itself.
    - `sum`: a list of descriptions, whose independent counts are added.

    Parameters
    ----------
    given
        The description, such as `3` or `{"poisson": 2}`. A mapping may also have a `scale`, a whole
        number that multiplies the count, as in `{"poisson": 2, "scale": 2}`. A distribution is
        returned as it is.

    Returns
    -------
    Distribution
        It has a `mean` and a `variance`. `pmf()` gives the probabilities of 0, 1, 2 and so on,
        `sample(size, rng)` draws counts with a numpy `Generator`, and `pgf(x)` gives the
        probability generating function and its first two derivatives.

    Examples
    --------
    >>> import epimotif as em
    >>> doubled = em.distribution({"poisson": 2, "scale": 2})
    >>> doubled.mean, doubled.variance
    (4.0, 8.0)
    >>> em.distribution({"table": {1: 0.25, 3: 0.75}}).pmf().tolist()
    [0.0, 0.25, 0.0, 0.75]
    """
    if isinstance(given, Distribution):
        return given
    if isinstance(given, Counter):
        return parse(Counts, {"counts": given})
    if not isinstance(given, Mapping):
        return Fixed(fixed=parse(Annotated[Whole, Field(le=MAX_NODES)], given))
    for name, family in _FAMILIES.items():
        if name in lower_keys(given):
            return parse(family, given)
    if given and all(str(key).isdigit() for key in given):
        # It might as well hold each node's degree, so we do not guess.
        raise InputError(
            "a bare mapping does not say what its numbers are; write {counts: {2: 30, 5: 70}} "
            "for how many nodes have each value, or {table: {2: 0.3, 5: 0.7}} for probabilities"
        )
    raise InputError(unknown("distribution", next(iter(given), ""), _FAMILIES))


Count = Annotated[SerializeAsAny[Distribution], BeforeValidator(distribution)]
Degree = Annotated[Any, parsed_as(Count)]  # an argument that takes any description of a count
