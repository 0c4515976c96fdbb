"""The disease that the page is about, and what in the study may not be what the user meant."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from epimotif.sections.parts import Assumption, Caution, Finding, Page
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.factors import ByGroup
from epimotif.simulators.settings.selection import Selection, count_named
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.study.roles import Case


@dataclass(frozen=True)
class Transmission:
    """`contact_rate` is the rate for the file's own weights, where those were scaled."""

    tau: float
    r0: float | None
    contact_rate: float | None
    is_timed: bool
    is_weighted: bool


@dataclass(frozen=True)
class Protection:
    """Who is immune or less susceptible from the start: by a rule, or named one by one."""

    immune: Selection | None
    named_immune: int
    susceptibility_by_group: dict[str, float]
    named_susceptibilities: int


@dataclass(frozen=True)
class Disease(Assumption):
    """`name` is None where the page has no other epidemic to tell it from."""

    name: str | None
    epidemic: Epidemic
    transmission: Transmission
    protection: Protection
    unit: str
    assumed: tuple[str, ...]


@dataclass(frozen=True)
class StudyWarning(Caution):
    text: str


def findings(page: Page) -> Iterator[Finding]:
    if page.main:
        name, epidemic = page.main.epidemic, page.results.disease(page.main.epidemic)
        is_one_of_several = len({x for _, x in page.results.pairs}) > 1
        yield Disease(
            name=name if is_one_of_several and name != "base" else None,
            epidemic=epidemic,
            transmission=_transmission(page, page.main),
            protection=_protection(epidemic),
            unit=page.roles.unit,
            assumed=page.about.assumed,
        )
    yield from map(StudyWarning, page.about.warnings)


def _transmission(page: Page, case: Case) -> Transmission:
    epidemic, network = page.results.disease(case.epidemic), page.results.network(case.network)
    tau = epidemic.tau[0]
    contact_rate = page.results.contact_rate(case.network, tau)
    return Transmission(
        tau=tau,
        r0=Reproduction(network, epidemic)(tau) if epidemic.gamma else None,
        contact_rate=None if math.isnan(contact_rate) else contact_rate,
        is_timed=network.timeline is not None,
        is_weighted=network.weights is not None,
    )


def _protection(epidemic: Epidemic) -> Protection:
    immune, named_immune = None, 0
    if isinstance(epidemic.immune, Selection):
        immune = epidemic.immune
    elif epidemic.immune:
        named_immune = count_named(epidemic.immune)
    by_group, named = {}, 0
    if isinstance(epidemic.susceptibility, ByGroup):
        by_group = dict(epidemic.susceptibility.groups)
    elif epidemic.susceptibility:
        named = len(epidemic.susceptibility)
    return Protection(immune, named_immune, by_group, named)
