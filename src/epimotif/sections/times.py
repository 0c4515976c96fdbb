"""When contacts happen, and for which diseases that matters."""

from collections.abc import Iterator

from epimotif.sections.parts import Finding, Page, Panel, Plot
from epimotif.study.roles import Roles
from epimotif.study.spec import Study

_DRAWN_IN = "epimotif.plots.study_times"


def plots(study: Study, roles: Roles) -> Iterator[Plot]:
    if study.networks[roles.subject].is_timed:
        yield Plot("activity", _DRAWN_IN, "activity")
    if roles.timing and roles.main:
        yield Plot("timing", _DRAWN_IN, "timing")


def findings(page: Page) -> Iterator[Finding]:
    for plot in ("activity", "timing"):
        if plot in page.about.plots:
            yield Panel(plot)
