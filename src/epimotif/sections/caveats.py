"""Where a comparison changes more than it says, or a rung is not what its name says."""

from collections.abc import Iterator
from dataclasses import dataclass

from epimotif.compare.findings import ALIKE, cut_off
from epimotif.sections.parts import Caution, Finding, Page
from epimotif.study.roles import CENSUS, CLUSTERING, DEGREES, keeps_mixing

_UNCLUSTERED = 0.05  # the most clustering that still deserves the name


@dataclass(frozen=True)
class CutOff(Caution):
    """`note` is the one that the tables carry."""

    epidemic: str
    network: str
    note: str


@dataclass(frozen=True)
class OtherPeopleImmune(Caution):
    pass


@dataclass(frozen=True)
class ClusteredAnyway(Caution):
    random: float
    observed: float


@dataclass(frozen=True)
class CensusMissed(Caution):
    """`matched` is the share of the rung's networks that reached the census."""

    rung: str
    matched: float


@dataclass(frozen=True)
class RungMissed(Caution):
    rung: str
    measure: str
    reached: float
    observed: float
    could_keep_mixing: bool


def findings(page: Page) -> Iterator[Finding]:
    results, roles = page.results, page.roles
    for case in roles.cases:
        note = cut_off(results, case, roles.unit)
        if note and not results.disease(case.epidemic).kind.is_recurrent:
            yield CutOff(case.epidemic, results.label(case.network), note)
    if roles.main and len({case.network for case in roles.cases}) > 1:
        immune = results.disease(roles.main).immune
        if getattr(immune, "by", "") == "strength":
            yield OtherPeopleImmune()
    for network, rung in roles.rungs.items():
        yield from _of_rung(page, network, rung)


def _of_rung(page: Page, network: str, rung: int) -> Iterator[Caution]:
    results, label = page.results, page.results.label(network)
    own, observed = (results.structure(x).mean() for x in (network, page.roles.subject))
    differing = [x for x, most in ALIKE.items() if abs(own[x] - observed[x]) > most]
    if rung == DEGREES and own["clustering"] > _UNCLUSTERED and "clustering" in differing:
        yield ClusteredAnyway(own["clustering"], observed["clustering"])
    if rung == CENSUS and own["census_matched"] < 1:
        yield CensusMissed(label, own["census_matched"])
    if rung == CLUSTERING:
        for measure in differing:
            could_keep = measure == "assortativity" and not keeps_mixing(results.settings(network))
            yield RungMissed(label, measure, own[measure], observed[measure], could_keep)
