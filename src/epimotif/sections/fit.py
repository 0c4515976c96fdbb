"""What the reported cases say, on each network that is assumed."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from epimotif.fitting.settings import WORDS
from epimotif.report.numbers import percent, two_digits
from epimotif.sections.parts import (
    Assumption,
    Caution,
    Chapter,
    Finding,
    Headline,
    Page,
    Panel,
    Plot,
)
from epimotif.study.roles import Roles
from epimotif.study.spec import Study

_HEADINGS = WORDS | {"tau": "τ, a day", "contact_rate": "τ for the file's own weights"}


class Posterior(NamedTuple):
    """The median, and the ends of the central 95%."""

    median: float
    low: float
    high: float


@dataclass(frozen=True)
class Data:
    """`network` is the label of the one that is assumed, where there are several."""

    cases: int
    days: int
    network: str | None


@dataclass(frozen=True)
class Estimated(Headline):
    data: Data
    r0: Posterior
    attack_rate: Posterior
    is_doubted: bool


@dataclass(frozen=True)
class Forecast(Headline):
    """Of the reports in so many further `days`."""

    days: int
    reports: Posterior


@dataclass(frozen=True)
class Misfit(Headline):
    data: Data


@dataclass(frozen=True)
class Doubt(Caution):
    text: str


@dataclass(frozen=True)
class NotTheEstimate(Caution):
    """The page's other findings are of an epidemic that was set beforehand."""

    tau: float
    r0: float | None
    estimate: float


@dataclass(frozen=True)
class Method(Assumption):
    reading: list[str]
    assumed: str


@dataclass(frozen=True)
class SideBySide(Chapter):
    """`doubts` are those of the other networks, by their labels."""

    estimates: pd.DataFrame
    calibration: pd.DataFrame
    doubts: list[tuple[str, str]]
    has_picture: bool


def plots(study: Study, roles: Roles) -> Iterator[Plot]:
    if roles.fitted:
        yield Plot("forecast", "epimotif.plots.study_fit", "forecast")
    if len(roles.fitted) > 1:
        yield Plot("estimates", "epimotif.plots.study_fit", "estimates")


class _Fit:
    """The stored fit on one network."""

    def __init__(self, network: str, page: Page, tables: dict[str, pd.DataFrame]) -> None:
        own = {name: table[table["network"] == network] for name, table in tables.items()}
        self.label = page.results.label(network)
        self.rows = own["fit"].set_index("quantity")
        self._notes = own["fit_notes"]
        seen, last = own["fit_course"].query("part == 'fit'"), own["fit_course"].iloc[-1]
        self.cases, self.days = int(seen["observed"].sum()), int(seen["day"].max())
        self.days_ahead = int(last["day"]) - self.days
        self.further = Posterior(*(last[["total", "total_low", "total_high"]] - self.cases))

    def posterior(self, quantity: str) -> Posterior:
        return Posterior(*self.rows.loc[quantity, ["median", "low", "high"]])

    def notes(self, *kinds: str) -> list[str]:
        return list(self._notes.loc[self._notes["kind"].isin(kinds), "text"])


def findings(page: Page) -> Iterator[Finding]:
    if not page.roles.fitted:
        return
    tables = {name: page.results.table(name) for name in ("fit", "fit_course", "fit_notes")}
    fit, *others = (_Fit(network, page, tables) for network in page.roles.fitted)
    data = Data(fit.cases, fit.days, fit.label if others else None)
    if fit.notes("misfit"):
        yield Misfit(data)
    else:
        is_doubted = bool(fit.notes("caution"))
        yield Estimated(data, fit.posterior("r0"), fit.posterior("final_size"), is_doubted)
        yield Forecast(fit.days_ahead, fit.further)
    yield from map(Doubt, fit.notes("misfit", "caution"))
    if page.main:
        epidemic = page.results.disease(page.main.epidemic)
        r0 = epidemic.r0[0] if epidemic.r0 else None
        yield NotTheEstimate(epidemic.tau[0], r0, fit.posterior("r0").median)
    yield Method(fit.notes("reading"), *fit.notes("assumed"))
    yield Panel("forecast")
    yield SideBySide(
        estimates=pd.DataFrame(map(_estimates, [fit, *others])),
        calibration=pd.DataFrame(map(_calibration, [fit, *others])),
        doubts=[(x.label, text) for x in others for text in x.notes("misfit", "caution")],
        has_picture=bool(others),
    )


def _heading(quantity: str) -> str:
    return _HEADINGS[quantity].removeprefix("the ")


def _estimates(fit: _Fit) -> dict[str, str]:
    row = {"network": fit.label}
    for quantity in fit.rows.index:
        written = percent if quantity in ("final_size", "reporting") else two_digits
        row[_heading(quantity)] = "{} ({} to {})".format(*map(written, fit.posterior(quantity)))
    row[f"reports in the next {fit.days_ahead} days"] = "{:,} ({:,} to {:,})".format(*fit.further)
    return row


def _calibration(fit: _Fit) -> dict[str, str]:
    coverage = fit.rows["coverage"].drop("contact_rate", errors="ignore")
    return {"network": fit.label} | {_heading(str(x)): percent(c) for x, c in coverage.items()}
