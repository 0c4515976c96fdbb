"""The result of a fit to cases."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from epimotif.base.errors import InputError
from epimotif.base.notebook import summary_table, summary_text
from epimotif.fitting import checks
from epimotif.fitting.assumptions import assumptions
from epimotif.fitting.picture import draw_fit
from epimotif.fitting.posterior import Matcher
from epimotif.fitting.settings import FitSettings, days_ahead
from epimotif.fitting.simulations import Simulations
from epimotif.io.readers.contacts import counted
from epimotif.io.readers.outbreaks.cases import read_cases
from epimotif.io.readers.outbreaks.counts import Cases, check_fewer_than, dates_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _with_range(name: str, draws: np.ndarray) -> dict[str, np.ndarray]:
    """Counts stay whole numbers."""
    low, high = checks.ENDS
    return {
        name: np.quantile(draws, 0.5, axis=0, method="nearest").astype(int),
        f"{name}_low": np.quantile(draws, low, axis=0, method="lower").astype(int),
        f"{name}_high": np.quantile(draws, high, axis=0, method="higher").astype(int),
    }


class CaseFit:
    """What the cases of an outbreak say about it, as `fit_cases` returns it.

    Parameters
    ----------
    table
        The simulated outbreaks, which `fit_cases` makes.
    settings
        Those that they were made with.
    cases
        The data.
    reading
        The options that they were read with.

    Attributes
    ----------
    cases
        The data, as they were read.
    draws
        A sample of the posterior, with a column for each row of `summary`.
    calibration
        The same fit, made to 400 simulated outbreaks. For each row of `summary`, it has the share
        of the intervals that held the truth, as `coverage`, and their mean `width`.
    is_plausible
        Whether the model can make data like these. If not, the first of the cautions says how.
    cautions
        A sentence for each reason to doubt this fit. They are also given as warnings.
    note
        What the method is, and what it takes as known.
    """

    def __init__(
        self,
        table: Simulations,
        settings: FitSettings,
        cases: Cases,
        reading: Mapping[str, Any] | None = None,
    ) -> None:
        check_fewer_than(table.nodes, cases)
        self._settings, self.cases, self._reading = settings, cases, dict(reading or {})
        self._matcher = Matcher(table, cases, settings.epidemic.time_infectious.mean)
        self._near = self._matcher.nearest_to_data()
        calibration = checks.calibrate(self._matcher)
        unlike = checks.misfit(self._matcher, self._near, calibration)
        self.is_plausible = not unlike
        if unlike:
            self._near = replace(self._near, gaps=None)  # a regression does not reach so far
        draws = self._matcher.draws(self._near, cases.total)
        self.draws = pd.DataFrame(draws)
        self.calibration = calibration.table
        self.cautions = list(checks.cautions(self._matcher, self._near, draws, calibration, unlike))
        self.note = assumptions(settings)

    def summary(self) -> pd.DataFrame:
        """The estimates.

        Returns
        -------
        pandas.DataFrame
            Rows for `r0`, `tau`, any other unknown, and `final_size`. That is the share of the
            nodes that will have been infected in the end, whether reported or not. The columns are
            the posterior's `median`, and its central 95% from `low` to `high`.
        """
        table = self.draws.quantile([0.5, *checks.ENDS]).T.set_axis(
            ["median", "low", "high"], axis=1
        )
        table.attrs |= {"note": self.note, "cautions": self.cautions}
        return table

    def forecast(self, days: int = 28) -> pd.DataFrame:
        """The cases that will be reported, if nothing changes but what the fit was told of.

        Parameters
        ----------
        days
            How many days to look ahead, from the end of the data.

        Returns
        -------
        pandas.DataFrame
            A row for each further `day`, which counts from the first report, with its `date` if
            the data have dates. `cases` is the median of that day's reports, and `total` that of
            all reports so far, without any counts that are unknown. Each has its 95% range, as in
            `cases_low` and `cases_high`.
        """
        days = days_ahead(days, "days")
        further = self._matcher.further_reports(self._near, days)
        day = self.cases.days + np.arange(1, days + 1)
        new, total = np.diff(further, prepend=0), self.cases.total + further
        columns = {"day": day, **dates_of(self.cases, day)}
        return pd.DataFrame(columns | _with_range("cases", new) | _with_range("total", total))

    def course(self, days: int = 28) -> pd.DataFrame:
        """What `plot` shows.

        Parameters
        ----------
        days
            How many days to forecast.

        Returns
        -------
        pandas.DataFrame
            The rows of `forecast`, whose `part` is `"forecast"`. Before them is a row of the part
            `"fit"` for each `observed` count, with the counts of the nearest simulated outbreaks.
        """
        counts = self._matcher.counts_of(self._near)
        totals = np.cumsum(counts * ~np.isnan(self.cases.counts), axis=1)
        seen = self.cases.to_frame().rename(columns={"cases": "observed"})
        seen = seen.assign(**_with_range("cases", counts), **_with_range("total", totals))
        parts = [seen.assign(part="fit"), self.forecast(days).assign(part="forecast")]
        return pd.concat(parts, ignore_index=True)

    def plot(self, days: int = 28) -> "Figure":
        """Draw the data, the nearest simulated outbreaks and the forecast, with their 95% ranges.

        Parameters
        ----------
        days
            How many days to forecast.

        Returns
        -------
        matplotlib.figure.Figure
            A new figure, with the daily cases above their running total.
        """
        import matplotlib.pyplot as plt

        course = self.course(days)
        figure, (new, total) = plt.subplots(2, figsize=(7, 5.5), sharex=True, layout="constrained")
        draw_fit(new, total, course)
        title = f"R₀ {self._in_words('r0')}; bands hold 95%"
        new.set_title(f"{title}\nThis fit has cautions" if self.cautions else title)
        figure.legend(*new.get_legend_handles_labels(), loc="outside lower center", ncols=3)
        return figure

    def refit(self, cases: Any, **options: Any) -> "CaseFit":
        """Fit other counts, such as tomorrow's, with no new simulation.

        Parameters
        ----------
        cases
            All of the counts, in any form that `fit_cases` takes.
        **options
            Those of `read_cases`. Any that the first fit was given still hold, except `until`.
        """
        reading = self._options_for(cases) | options
        observed = read_cases(cases, **reading)
        if observed.step != self.cases.step and "step" not in options and observed is not cases:
            problem = f"the first counts were by {counted(self.cases.step, 'day')}"
            raise InputError(f"is required, since {problem}, and these seem not to be", "step")
        return warned(CaseFit(self._matcher.table, self._settings, observed, reading))

    def _options_for(self, cases: Any) -> dict[str, Any]:
        """Those of the first reading that still apply."""
        if isinstance(cases, Cases):
            return {}
        if isinstance(cases, str | os.PathLike | pd.DataFrame):
            return {key: x for key, x in self._reading.items() if key != "until"}
        return {key: x for key, x in self._reading.items() if key in ("counts", "step", "missing")}

    def _in_words(self, name: str) -> str:
        median, low, high = self.summary().loc[name]
        return f"{median:.3g} ({low:.3g} to {high:.3g})"

    def _lines(self) -> dict[str, str]:
        lines = {name: self._in_words(name) for name in self.draws}
        coverage = self.calibration["coverage"]["r0"]
        lines["calibration"] = f"{coverage:.0%} of such intervals held R₀ in simulated outbreaks"
        if self.cases.notes:
            lines["reading"] = "; ".join(self.cases.notes)
        lines |= {f"caution {i}": text for i, text in enumerate(self.cautions, 1)}
        return lines | {"note": self.note}

    def _title(self) -> str:
        return f"A fit to {counted(self.cases.total, 'case')} in {counted(self.cases.days, 'day')}"

    def __repr__(self) -> str:
        return summary_text(self._title(), self._lines())

    def _repr_html_(self) -> str:
        return summary_table(self._title(), self._lines())


def warned(fit: CaseFit) -> CaseFit:
    for caution in fit.cautions:
        warnings.warn(caution, stacklevel=3)
    return fit
