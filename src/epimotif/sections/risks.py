"""Where the risk lies, and which nodes bear most."""

from collections.abc import Iterator
from dataclasses import dataclass

from epimotif.compare import collect
from epimotif.sections.parts import Finding, Page, Panel, Plot, Time
from epimotif.study.roles import Roles
from epimotif.study.spec import Study

_DRAWN_IN = "epimotif.plots.study_nodes"
_MOST_NAMED = 5


@dataclass(frozen=True)
class NetworkPanel(Panel):
    until: Time | None


@dataclass(frozen=True)
class RisksPanel(Panel):
    """`highest` has the nodes most at risk, each with its risk."""

    highest: list[tuple[object, float]]


def plots(study: Study, roles: Roles) -> Iterator[Plot]:
    is_one_network = study.networks[roles.subject].replicates == 1
    if roles.main and study.epidemics[roles.main].risks and is_one_network:
        yield Plot("network", _DRAWN_IN, "network")
        yield Plot("risks", _DRAWN_IN, "risks")


def findings(page: Page) -> Iterator[Finding]:
    if page.main is None or "risks" not in page.about.plots:
        return
    yield NetworkPanel("network", page.until)
    table = collect.risks(page.results, *page.main).dropna(subset="risk")
    top = table.sort_values("risk")[::-1][:_MOST_NAMED]
    yield RisksPanel("risks", list(zip(top["node"], top["risk"], strict=True)))
