"""Exact theory, for the networks that have a design."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from epimotif.compare import theory
from epimotif.report.tables import header, with_labels
from epimotif.sections.parts import Chapter, Finding, Headline, Page, Plot
from epimotif.study.roles import Roles
from epimotif.study.spec import Study
from epimotif.study.theory_cases import theory_cases


@dataclass(frozen=True)
class CriticalCoverage(Headline):
    share: float


@dataclass(frozen=True)
class ExactTheory(Chapter):
    table: pd.DataFrame


def plots(study: Study, _roles: Roles) -> Iterator[Plot]:
    if theory_cases(study):
        yield Plot("theory", "epimotif.plots.study_theory", "against_tau")


def findings(page: Page) -> Iterator[Finding]:
    if page.main and page.has_headlines:
        main = page.results.compared(*page.main, "theory")
        if len(main) and main["reproduction_number"][0] > 1:
            yield CriticalCoverage(main["critical_coverage"][0])
    if len(table := theory.numbers(page.results)):
        yield ExactTheory(_shown(page, table))


def _shown(page: Page, table: pd.DataFrame) -> pd.DataFrame:
    headers = {
        "reproduction_number": "R*",
        "growth_rate": f"growth rate, a {page.roles.unit[:-1]}",
        "threshold": "threshold of τ",
    }
    for name in table.columns[3:]:
        table[name] = [f"{x:.3g}".replace("nan", "").replace("inf", "none") for x in table[name]]
    return with_labels(table, page.results).rename(columns=lambda x: headers.get(x) or header(x))
