"""Who meets whom, and which groups are infected most."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from epimotif.sections.parts import Finding, Outbreak, Page, Panel, Plot, Time
from epimotif.study.roles import Case, Roles
from epimotif.study.spec import Study

_DRAWN_IN = "epimotif.plots.study_groups"
_ERRORS_APART = 3  # the two ends are chosen from all the groups, so they must differ by more


@dataclass(frozen=True)
class Risk:
    group: str
    share: float


@dataclass(frozen=True)
class RiskByGroup(Outbreak):
    lowest: Risk
    highest: Risk
    until: Time | None


def plots(study: Study, roles: Roles) -> Iterator[Plot]:
    if study.networks[roles.subject].has_groups:
        yield Plot("group_contact", _DRAWN_IN, "contact")
        if roles.main:
            yield Plot("group_risk", _DRAWN_IN, "risk")


def findings(page: Page) -> Iterator[Finding]:
    if page.main:
        yield from _risk_by_group(page, page.main)
    for plot in ("group_contact", "group_risk"):
        if plot in page.about.plots:
            yield Panel(plot)


def _risk_by_group(page: Page, case: Case) -> Iterator[RiskByGroup]:
    table = page.results.compared(*case, "groups")
    if len(table) < 2 or table["size"].isna().any():
        return
    low, high = table.loc[table["size"].idxmin()], table.loc[table["size"].idxmax()]
    if high["size"] - low["size"] > _ERRORS_APART * math.hypot(low["size_se"], high["size_se"]):
        lowest, highest = Risk(low["group"], low["size"]), Risk(high["group"], high["size"])
        yield RiskByGroup(lowest, highest, page.until)
