"""Fitting the rates of infection within and outside households, by exact likelihood."""

import math
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq, minimize_scalar
from scipy.special import chdtrc, xlogy

from epimotif.base.errors import InputError
from epimotif.base.notebook import summary_table, summary_text
from epimotif.base.validation import listed, parse
from epimotif.fitting.final_sizes import FinalSizes
from epimotif.io.readers.outbreaks.households import read_households
from epimotif.simulators.settings.periods import Duration, Period

_DROP = 3.841459 / 2  # of the log likelihood, at the ends of a 95% interval
_EDGE = 1e-9  # how near to 0 and 1 the search goes
_FEWEST_EXPECTED = 5  # in a cell of the test of fit
_POOR_FIT = 0.05


def _highest(function: Callable[[float], float]) -> tuple[float, float]:
    """Where between 0 and 1 it is highest, and its value there."""
    found = minimize_scalar(
        lambda x: -function(x), bounds=(_EDGE, 1 - _EDGE), options={"xatol": 1e-8}
    )
    tried = {found.x: -found.fun} | {x: function(x) for x in (_EDGE, 1 - _EDGE)}
    best = max(tried, key=tried.__getitem__)
    return best, tried[best]


def _interval(profile: Callable[[float], float], best: float, highest: float) -> np.ndarray:
    """The estimate and both ends. Those at an edge of the search are 0 or 1."""

    def end(edge: float) -> float:
        if profile(edge) >= highest - _DROP:
            return edge
        return brentq(lambda x: profile(x) - highest + _DROP, best, edge, xtol=1e-9)

    values = np.array([best, end(_EDGE), end(1 - _EDGE)])
    return np.where(np.minimum(values, 1 - values) < 100 * _EDGE, values.round(), values)


class _Likelihood:
    """τ is searched for as its `share` of τ + 1 / the mean period, which lies from 0 to 1."""

    def __init__(self, counts: np.ndarray, period: Period, index_case: bool) -> None:
        self._counts, self._mean, self._index_case = counts, period.mean, index_case
        self._sizes = FinalSizes(period, len(counts) - 1)
        self._within = lru_cache(1)(lambda share: self._sizes.within(self.tau(share)))

    def tau(self, share: Any) -> Any:
        with np.errstate(divide="ignore"):
            return share / (1 - share) / self._mean

    def chances(self, share: float, risk: float) -> np.ndarray:
        chances = self._sizes.chances(self._within(share), risk)
        if self._index_case:
            chances[1:, 0] = 0
            chances /= chances.sum(axis=1, keepdims=True)
        return chances

    def log(self, share: float, risk: float) -> float:
        return float(xlogy(self._counts, self.chances(share, risk).clip(1e-300)).sum())

    def best_risk(self, share: float) -> tuple[float, float]:
        return _highest(lambda risk: self.log(share, risk))

    def best_share(self, risk: float) -> tuple[float, float]:
        return _highest(lambda share: self.log(share, risk))


def _pooled(observed: np.ndarray, expected: np.ndarray) -> np.ndarray:
    """Both for one size, with neighbouring cells joined until each expects enough."""
    cells = [np.zeros(2)]
    for cell in np.column_stack([observed, expected]):
        if cells[-1][1] >= _FEWEST_EXPECTED:
            cells.append(np.zeros(2))
        cells[-1] += cell
    if len(cells) > 1 and cells[-1][1] < _FEWEST_EXPECTED:
        last = cells.pop()
        cells[-1] += last
    return np.array(cells)


class HouseholdFit:
    """What a table of households says about transmission, as `fit_households` returns it.

    Parameters
    ----------
    counts
        The number of households, with a row for each size and a column for each number infected.
    period
        The infectious period.
    index_case
        Whether households were found through a case.

    Attributes
    ----------
    chi_square, degrees_of_freedom, p_value
        Pearson's test of fit. Within each size, cells are joined until they expect 5 households.
        The p-value is NaN if no degree of freedom is left.
    log_likelihood
        Its highest value, without the multinomial coefficients.
    cautions
        A sentence for each reason to doubt this fit. They are also given as warnings.
    note
        What the model takes as known.
    """

    def __init__(self, counts: np.ndarray, period: Period, index_case: bool) -> None:
        self._counts, self._period, self._index_case = counts, period, index_case
        likelihood = _Likelihood(counts, period, index_case)
        share, self.log_likelihood = _highest(lambda x: likelihood.best_risk(x)[1])
        risk = likelihood.best_risk(share)[0]
        shares = _interval(lambda x: likelihood.best_risk(x)[1], share, self.log_likelihood)
        self._taus = likelihood.tau(shares)
        self._risks = _interval(lambda x: likelihood.best_share(x)[1], risk, self.log_likelihood)
        self._expected = counts.sum(axis=1, keepdims=True) * likelihood.chances(share, risk)

        sizes = np.flatnonzero(counts.any(axis=1))
        observed, expected = np.vstack([_pooled(counts[x], self._expected[x]) for x in sizes]).T
        self.chi_square = float(np.sum((observed - expected) ** 2 / expected))
        self.degrees_of_freedom = max(len(observed) - len(sizes) - 2, 0)
        self.p_value = math.nan
        if self.degrees_of_freedom:
            self.p_value = float(chdtrc(self.degrees_of_freedom, self.chi_square))
        self.cautions = list(self._cautions())
        self.note = (
            f"The infectious period is taken as known ({period}), and τ depends on it far more "
            "than the two risks do. All members are taken to be susceptible and alike, every "
            "infection to be seen, and τ to be the same in households of every size."
        )

    def _cautions(self) -> Iterator[str]:
        counts, sizes = self._counts, np.flatnonzero(self._counts.any(axis=1))
        if not self._index_case and not counts[:, 0].any():
            yield "every household has a case; if they were found through one, give index_case=True"
        free_cells = np.sum(sizes - 1 if self._index_case else sizes)
        if free_cells < 2:
            yield "τ and the community risk cannot be told apart in households of these sizes"
        elif self._taus[1] == 0 and self._taus[2] == math.inf:
            yield "the table says nothing about τ"
        elif self._taus[0] in (0, math.inf) or self._risks[0] in (0, 1):
            yield "an estimate lies at the edge of what is possible, so its interval is only rough"
        if self.p_value < _POOR_FIT:
            yield (
                f"the model fits poorly (p = {self.p_value:.2g}), so its intervals are too sure; "
                "compare the counts with expected()"
            )
        elif not self.degrees_of_freedom:
            yield "there are too few households, or too few sizes, to test the fit"

    def summary(self) -> pd.DataFrame:
        """The estimates.

        Returns
        -------
        pandas.DataFrame
            The rows are `tau`, the rate between two members; `pair_risk`, the chance that a case
            would infect one other member; and `community_risk`, each person's chance of infection
            from outside during the study. The columns are the `estimate` of highest likelihood, and
            a 95% interval by profile likelihood from `low` to `high`.
        """
        pair_risks = np.sign(self._taus)  # which is right for 0 and for infinity
        between = (self._taus > 0) & (self._taus < math.inf)
        pair_risks[between] = self._period.transmissibility(self._taus[between])
        rows = {"tau": self._taus, "pair_risk": pair_risks, "community_risk": self._risks}
        table = pd.DataFrame(rows, ["estimate", "low", "high"]).T
        table.attrs |= {"note": self.note, "cautions": self.cautions}
        return table

    def expected(self) -> pd.DataFrame:
        """The table, beside what the fit expects.

        Returns
        -------
        pandas.DataFrame
            A row for each `size` that was seen and each number `infected` that it could have, with
            the `households` that were counted and those `expected`.
        """
        possible = np.tril(np.ones_like(self._counts)) * self._counts.any(axis=1, keepdims=True)
        if self._index_case:
            possible[:, 0] = 0
        cells = size, infected = np.nonzero(possible)
        counts = {"households": self._counts[cells], "expected": self._expected[cells]}
        return pd.DataFrame({"size": size, "infected": infected} | counts)

    def _lines(self) -> dict[str, str]:
        rows = self.summary().itertuples()
        lines = {str(x.Index): f"{x.estimate:.3g} ({x.low:.3g} to {x.high:.3g})" for x in rows}
        if self.degrees_of_freedom:
            lines["test of fit"] = (
                f"χ² = {self.chi_square:.3g} on {self.degrees_of_freedom} degrees of freedom, "
                f"p = {self.p_value:.2g}"
            )
        lines |= {f"caution {i}": text for i, text in enumerate(self.cautions, 1)}
        return lines | {"note": self.note}

    def _title(self) -> str:
        return f"A fit to {self._counts.sum():,} households"

    def __repr__(self) -> str:
        return summary_text(self._title(), self._lines())

    def _repr_html_(self) -> str:
        return summary_table(self._title(), self._lines())


def fit_households(
    table: Any,
    *,
    infectious_period: Mapping[str, Any] | None = None,
    index_case: bool = False,
    where: str | Sequence[str] = (),
) -> HouseholdFit:
    """Estimate the rate of transmission at home, and the risk from outside, from final sizes.

    The likelihood is exact. It does not depend on any latent period.

    Parameters
    ----------
    table
        A data frame or a file, with the columns `size`, `infected` and `households`. The size
        counts the members who were susceptible. Without `households`, each row is one household.
    infectious_period
        A period as in `simulate`, in the unit of time that τ is to have. None means exponential
        with a mean of 1.
    index_case
        Whether the study found its households through a case. The likelihood is then given that at
        least one member is infected, and `size` and `infected` both count that case.
    where
        Conditions that a row must meet, such as `"season = 1978"`.

    Returns
    -------
    HouseholdFit
        The estimates, the expected counts, a test of fit, and any cautions.

    Raises
    ------
    InputError
        If the table cannot be read, or holds a household that is impossible.

    Examples
    --------
    >>> import epimotif as em
    >>> table = {
    ...     "size": [2, 2, 2, 3, 3, 3, 3],
    ...     "infected": [0, 1, 2, 0, 1, 2, 3],
    ...     "households": [640, 160, 200, 512, 96, 120, 272],
    ... }
    >>> fit = em.fit_households(table, infectious_period={"fixed": 4})
    >>> fit.summary()["estimate"].round(2).to_dict()
    {'tau': 0.17, 'pair_risk': 0.5, 'community_risk': 0.2}
    """
    period = parse(Duration, infectious_period or {"exponential": 1}, "infectious_period")
    if not period.mean:
        raise InputError("should be above 0", "infectious_period")
    notes: list[str] = []
    counts = read_households(table, parse(list[str], listed(where), "where"), notes)
    if (index_case := parse(bool, index_case, "index_case")) and counts[:, 0].any():
        raise InputError("is true, but some households have nobody infected", "index_case")
    if len(counts) < 3:
        raise InputError("has only households of one, which say nothing about τ", "table")
    if not counts[2:, 1:].any():
        raise InputError("has no case who lives with others, so it says nothing about τ", "table")
    fit = HouseholdFit(counts, period, index_case)
    fit.cautions += notes
    for caution in fit.cautions:
        warnings.warn(caution, stacklevel=2)
    return fit
