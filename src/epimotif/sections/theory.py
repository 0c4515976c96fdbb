"""Exact theory, for the networks that have a design."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from epimotif.compare import theory
from epimotif.report.tables import theory_table
from epimotif.sections.parts import Caution, Chapter, Finding, Headline, Page, Plot
from epimotif.structure.designs import Design, design_of
from epimotif.study.roles import Roles
from epimotif.study.spec import Study
from epimotif.study.theory_cases import theory_cases

if TYPE_CHECKING:
    from epimotif.models.cautions import Departure


@dataclass(frozen=True)
class CriticalCoverage(Headline):
    share: float


@dataclass(frozen=True)
class FarFromDesign(Caution):
    """Of the first such network. `others` counts the rest."""

    network: str
    departure: "Departure"
    others: int


@dataclass(frozen=True)
class InPieces(Caution):
    """Of the first such network. `others` counts the rest."""

    network: str
    shares: list[float]
    others: int


@dataclass(frozen=True)
class ExactTheory(Chapter):
    table: pd.DataFrame
    has_pieces: bool


def plots(study: Study, _roles: Roles) -> Iterator[Plot]:
    if theory_cases(study):
        yield Plot("theory", "epimotif.plots.study_theory", "against_tau")


def findings(page: Page) -> Iterator[Finding]:
    table = theory.numbers(page.results).query("design == 'given'")
    if table.empty:
        return
    # These load solvers, which would slow every planning.
    from epimotif.models.branching.membership import membership_of
    from epimotif.models.cautions import departure_in_degrees

    departures, pieces = {}, {}
    for network in table["network"].unique():
        design = _design(page, network)
        if departure := departure_in_degrees(design, _degree_pmfs(page, network)):
            departures[network] = departure
        if len(shares := membership_of(design).pieces) > 1:
            pieces[network] = shares
    if departures:
        first = next(iter(departures))
        yield FarFromDesign(page.results.label(first), departures[first], len(departures) - 1)
    if pieces:
        first = next(iter(pieces))
        yield InPieces(page.results.label(first), pieces[first], len(pieces) - 1)

    # The coverage is the design's, and so is no headline for a network that is far from it.
    if page.main and page.has_headlines and page.main.network not in departures:
        main = page.results.compared(*page.main, "theory")
        if len(main) and main["reproduction_number"][0] > 1:
            yield CriticalCoverage(main["critical_coverage"][0])
    yield ExactTheory(theory_table(table, page.results, page.roles.unit), has_pieces=bool(pieces))


def _design(page: Page, network: str) -> Design:
    return design_of(json.loads(page.results.measured(network, "origin")["design"][0]))


def _degree_pmfs(page: Page, network: str) -> list[np.ndarray]:
    """One for each replicate."""
    replicates = page.results.measured(network, "degrees").groupby("replicate")
    return [np.bincount(x["degree"], x["nodes"]) / x["nodes"].sum() for _, x in replicates]
