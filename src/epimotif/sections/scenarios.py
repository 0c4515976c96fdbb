"""What would help: the scenarios, ranked as far as their runs allow."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from epimotif.compare import options
from epimotif.compare.options import Option
from epimotif.compare.targets import doses
from epimotif.report import scenario_tables
from epimotif.sections.parts import (
    Advice,
    Chapter,
    Finding,
    LastHeadline,
    Page,
    Panel,
    Plot,
    Time,
)
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.study.roles import Case, Roles
from epimotif.study.spec import Study

_MOST_SENTENCES = 8
_CHEAPER = 0.5  # a scenario with at most this share of the best one's time away is named beside it


@dataclass(frozen=True)
class Where:
    """A case is named only if there are several, or if it is not the page's main one."""

    epidemic: str
    network: str
    is_named: bool


@dataclass(frozen=True)
class Rate:
    tau: float
    r0: float | None


@dataclass(frozen=True)
class Cost:
    """What a scenario takes: `time_away` in isolation or quarantine for each node, and `doses`.

    Distancing has costs too, which nothing here counts.
    """

    time_away: Time
    doses: int
    has_perfect_vaccine: bool
    has_distancing: bool


@dataclass(frozen=True)
class Ranking(Advice):
    """Every scenario of a tier beats every one of the later tiers. The `idle` change nothing.

    `rate` is None if the epidemic has only one. With too few runs, there are no scenarios here.
    """

    where: Where
    rate: Rate | None
    tiers: list[list[Option]]
    idle: list[str]
    nodes: float
    is_recurrent: bool
    costs: dict[str, Cost]


@dataclass(frozen=True)
class Reversal(Advice):
    """`first` averts more than `second` at the rate `before`, and less at the rate `after`."""

    where: Where
    first: str
    second: str
    before: Rate
    after: Rate


@dataclass(frozen=True)
class MoreReversals(Advice):
    where: Where


@dataclass(frozen=True)
class SameOrder(Advice):
    where: Where


@dataclass(frozen=True)
class ManyRates(Advice):
    where: Where
    count: int


@dataclass(frozen=True)
class MoreCases(Advice):
    count: int


@dataclass(frozen=True)
class HelpsMost(LastHeadline):
    """The `best` are not told apart. There are none if no scenario helps detectably.

    `cheaper` is the best of those that keep people away for far less time.
    """

    where: Where
    best: list[Option]
    cheaper: Option | None
    costs: dict[str, Cost]


@dataclass(frozen=True)
class OrderChanges(LastHeadline):
    where: Where


@dataclass(frozen=True)
class Scenarios(Chapter):
    """The assumptions and the costs. `has_plot` is false if that opens the page instead."""

    drops_runs: bool
    has_plot: bool
    warnings: tuple[str, ...]
    until: Time | None
    table: pd.DataFrame
    by_group: pd.DataFrame
    has_differences: bool
    has_perfect_vaccine: bool
    vaccinated: list[scenario_tables.Vaccinated]


def plots(_study: Study, roles: Roles) -> Iterator[Plot]:
    if roles.controlled:
        yield Plot("scenarios", "epimotif.plots.study_scenarios", "scenarios")


def findings(page: Page) -> Iterator[Finding]:
    results, roles, cases = page.results, page.roles, page.roles.controlled
    if not cases:
        return
    yield from _headline(page, cases[0])
    for case in cases[:_MOST_SENTENCES]:
        yield from _advice(page, case)
    if len(cases) > _MOST_SENTENCES:
        yield MoreCases(len(cases) - _MOST_SENTENCES)
    if page.lead == "scenarios":
        yield Panel("scenarios")
    epidemics = [results.disease(case.epidemic) for case in cases]
    scenarios = [x for case in cases for x in results.scenarios(case.epidemic).values()]
    yield Scenarios(
        drops_runs=any(x.outbreak or x.align for x in epidemics),
        has_plot=page.lead != "scenarios",
        warnings=page.about.warnings,
        until=page.until,
        table=scenario_tables.averted(results, roles),
        by_group=scenario_tables.by_group(results, roles),
        has_differences=any(len(results.scenarios(case.epidemic)) > 1 for case in cases),
        has_perfect_vaccine=any(map(_has_perfect_vaccine, scenarios)),
        vaccinated=list(scenario_tables.vaccinated(results, roles)),
    )


def _where(page: Page, case: Case) -> Where:
    is_named = len(page.roles.controlled) > 1 or case != page.main
    return Where(case.epidemic, page.results.label(case.network), is_named)


def _rate(page: Page, case: Case, tau: float) -> Rate:
    epidemic = page.results.disease(case.epidemic)
    return Rate(tau, epidemic.r0[epidemic.tau.index(tau)] if epidemic.r0 else None)


def _headline(page: Page, case: Case) -> Iterator[LastHeadline]:
    taus = options.rates(page.results, case)
    if len(taus) > 1:
        if any(options.reversals(page.results, case)):
            yield OrderChanges(_where(page, case))
        return
    every = options.of(page.results, case, taus[0])
    helpful = [x for x in every if x.averted.excludes_zero and x.averted.value > 0]
    best = options.tiers(helpful)[0] if helpful else []
    cheaper = None
    if best and best[0].time_away:
        limit = _CHEAPER * best[0].time_away
        cheaper = next((x for x in helpful if x.time_away <= limit), None)
    yield HelpsMost(_where(page, case), best, cheaper, _costs(page, case, every))


def _has_perfect_vaccine(scenario: Epidemic) -> bool:
    return any(campaign.efficacy == 1 for campaign in scenario.vaccinate)


def _costs(page: Page, case: Case, every: list[Option]) -> dict[str, Cost]:
    network, costs = page.results.network(case.network), {}
    for option in every:
        scenario = page.results.scenarios(case.epidemic)[option.name]
        costs[option.name] = Cost(
            time_away=Time(option.time_away, page.roles.unit),
            doses=doses(scenario.vaccinate, network),
            has_perfect_vaccine=_has_perfect_vaccine(scenario),
            has_distancing=bool(scenario.distance),
        )
    return costs


def _advice(page: Page, case: Case) -> Iterator[Advice]:
    taus = options.rates(page.results, case)
    if len(taus) > 1:
        yield from _changes_of_order(page, case)
    if len(taus) > _MOST_SENTENCES:
        yield ManyRates(_where(page, case), len(taus))
        return
    for tau in taus:
        yield _ranking(page, case, tau)


def _changes_of_order(page: Page, case: Case) -> Iterator[Advice]:
    where, reversals = _where(page, case), list(options.reversals(page.results, case))
    for first, second, before, after in reversals[:_MOST_SENTENCES]:
        yield Reversal(where, first, second, _rate(page, case, before), _rate(page, case, after))
    if len(reversals) > _MOST_SENTENCES:
        yield MoreReversals(where)
    if not reversals and len(page.results.scenarios(case.epidemic)) > 1:
        yield SameOrder(where)


def _ranking(page: Page, case: Case, tau: float) -> Ranking:
    results, epidemic = page.results, page.results.disease(case.epidemic)
    every = options.of(results, case, tau)
    if not all(option.averted.is_known for option in every):
        every = []
    return Ranking(
        where=_where(page, case),
        rate=_rate(page, case, tau) if epidemic.rate_count > 1 else None,
        tiers=options.tiers([option for option in every if option.averted.excludes_zero]),
        idle=[option.name for option in every if not option.averted.excludes_zero],
        nodes=results.mean(case.network, "nodes").value,
        is_recurrent=epidemic.kind.is_recurrent,
        costs=_costs(page, case, every),
    )
