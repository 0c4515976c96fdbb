"""What a network with no design is made of, and how well the theory of those subgraphs does."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from epimotif.compare import findings as numbers
from epimotif.compare import theory
from epimotif.compare.findings import FITS, Fit
from epimotif.generators import DESIGNED
from epimotif.report.tables import theory_table
from epimotif.sections.parts import Chapter, Finding, Page, Plot
from epimotif.study.roles import Case, Roles
from epimotif.study.spec import Study
from epimotif.study.theory_cases import EXTRACTED, extracted_cases


@dataclass(frozen=True)
class Loops:
    count: int
    lost: int


@dataclass(frozen=True)
class MadeOf:
    """Of the page's subject. `replicates` were taken together."""

    largest: int
    replicates: int
    triangles: Loops
    squares: Loops
    cautions: list[str]
    is_timed: bool


@dataclass(frozen=True)
class Judgement:
    """The theory against the main epidemic, whose mean curve has this `peak` and `size`."""

    fit: Fit
    peak: float
    size: float


@dataclass(frozen=True)
class Extraction(Chapter):
    """`table` has the theory of every network whose subgraphs were extracted."""

    made_of: MadeOf | None
    judgement: Judgement | None
    table: pd.DataFrame
    within = FITS


def plots(study: Study, roles: Roles) -> Iterator[Plot]:
    has_design = study.networks[roles.subject].kind in DESIGNED
    if (roles.subject, roles.main) in extracted_cases(study) and not has_design:
        yield Plot("subgraphs", "epimotif.plots.study_theory", "subgraphs")
        yield Plot("extracted", "epimotif.plots.study_theory", "extracted")


def findings(page: Page) -> Iterator[Finding]:
    rows = theory.numbers(page.results).query("design == 'extracted'")
    if rows.empty:
        return
    table = theory_table(rows, page.results, page.roles.unit)
    table["size, less simulation"] = [_error(page, row) for row in rows.itertuples()]
    made_of = judgement = None
    if page.main and "subgraphs" in page.about.plots:
        made_of, judgement = _made_of(page, page.main), _judgement(page, page.main)
    yield Extraction(made_of, judgement, table)


def _error(page: Page, row: Any) -> str:
    error = theory.error_of_extracted(page.results, Case(row.network, row.epidemic), row.tau)
    return f"{error.value:+z.3f} ± {error.error:.3f}".removesuffix(" ± nan") if error else ""


def _made_of(page: Page, case: Case) -> MadeOf | None:
    for row in page.results.compared(*case, "extraction").itertuples():
        return MadeOf(
            largest=row.largest,
            replicates=row.replicates,
            triangles=Loops(row.triangles, row.triangles_lost),
            squares=Loops(row.squares, row.squares_lost),
            cautions=row.cautions.splitlines(),
            is_timed=bool(page.results.measured(case.network, "origin")["timed"].any()),
        )
    return None


def _judgement(page: Page, case: Case) -> Judgement | None:
    for fit in numbers.ranked_models(page.results, case):
        if fit.model == EXTRACTED:
            peak, size = (page.results.estimate(*case, x).value for x in ("peak", "final_size"))
            return Judgement(fit, peak, size)
    return None
