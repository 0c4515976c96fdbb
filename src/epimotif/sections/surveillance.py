"""What surveillance would see of the main epidemic: incidence, offspring and types of case."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from epimotif.sections.parts import Finding, Outbreak, Page, Panel, Plot
from epimotif.simulators.settings.cases import ORDINARY
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.study.roles import Case, Roles
from epimotif.study.spec import Study

_FEWEST_CASES = 100  # of the second generation; fewer say little of their mean, and less of k


@dataclass(frozen=True)
class Realised(Outbreak):
    """The mean offspring of the second generation, beside the `r0` that ignores loops.

    `dispersion` is None unless they surely vary more than Poisson's law.
    """

    mean: float
    error: float
    r0: float | None
    is_selected: bool
    dispersion: float | None
    generation_interval: float | None
    unit: str


@dataclass(frozen=True)
class TypeShare(Outbreak):
    name: str
    of_cases: float
    of_infections: float


def plots(study: Study, roles: Roles) -> Iterator[Plot]:
    if roles.main and study.epidemics[roles.main].epidemic.curves:
        yield Plot("incidence", "epimotif.plots.study_surveillance", "incidence")


def findings(page: Page) -> Iterator[Finding]:
    if page.main is None:
        return
    yield from _realised(page, page.main)
    for row in page.results.compared(*page.main, "types").itertuples():
        if row.type != ORDINARY and not math.isnan(row.share_of_infections):
            yield TypeShare(row.type, row.share_of_cases, row.share_of_infections)
    if "incidence" in page.about.plots:
        yield Panel("incidence")


def _realised(page: Page, case: Case) -> Iterator[Realised]:
    epidemic = page.results.disease(case.epidemic)
    for row in page.results.compared(*case, "surveillance").to_dict("records"):
        if row["cases"] < _FEWEST_CASES or math.isnan(row["reproduction_se"]):
            continue
        r0 = None
        if epidemic.gamma:
            r0 = Reproduction(page.results.network(case.network), epidemic)(row["tau"])
        yield Realised(
            mean=row["reproduction"],
            error=row["reproduction_se"],
            r0=r0,
            is_selected=bool(epidemic.outbreak or epidemic.align),
            dispersion=row["dispersion"] if math.isfinite(row["dispersion_high"]) else None,
            generation_interval=row.get("generation_interval"),
            unit=page.roles.unit,
        )
