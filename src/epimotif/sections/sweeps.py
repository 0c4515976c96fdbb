"""Where each swept number, and the choice of network, makes most difference."""

from collections.abc import Iterator
from dataclasses import dataclass

from epimotif.compare import findings as numbers
from epimotif.compare.gaps import Gap
from epimotif.compare.results import Results
from epimotif.compare.sweeps import (
    Grid,
    across_networks,
    gaps_along,
    grids,
    largest_gap,
    needs_more_runs,
)
from epimotif.sections.parts import Effect, Finding, Headline, Page, Panel, Plot
from epimotif.study.roles import Case, Roles
from epimotif.study.spec import Study

_MOST_QUOTED = 6


@dataclass(frozen=True)
class SweptRange(Headline):
    sweep: str
    quantity: str
    lowest: float
    highest: float


@dataclass(frozen=True)
class LargestGap(Effect):
    """`gap` is None if no two values along the `axis` of the `grid` differ detectably.

    It then `needs_more_runs` if some seem to differ, or if there are too few runs for an interval.
    """

    grid: Grid
    axis: str
    gap: Gap | None
    needs_more_runs: bool


@dataclass(frozen=True)
class Span:
    network: str
    first: float
    last: float


@dataclass(frozen=True)
class Ends(Effect):
    """The outcome on each network at the `lowest` and the `highest` value of a `rate`."""

    epidemic: str
    quantity: str
    rate: str
    lowest: float
    highest: float
    spans: list[Span]


@dataclass(frozen=True)
class SweptPanel(Panel):
    has_scenarios: bool


def plots(study: Study, roles: Roles) -> Iterator[Plot]:
    if roles.sweeps:
        yield Plot("sweep", "epimotif.plots.study_outcomes", "sweep")
    for entry in study.epidemics.values():
        on_a_sweep = any(study.networks[name].swept for name in entry.networks)
        if entry.swept or entry.swept_scenarios or on_a_sweep:
            yield Plot("swept", "epimotif.plots.study_sweeps", "swept")
            return


def findings(page: Page) -> Iterator[Finding]:
    results, roles = page.results, page.roles
    yield from _ranges(results, roles)
    for grid in grids(results, roles):
        for axis in grid.axes:
            if axis not in ("τ", "R₀"):
                yield from _largest(grid, axis)
    is_ladder = roles.main and len(roles.rungs) > 1  # which has sentences enough
    for name in roles.sweeps:
        families = {results.swept(x)[0].family for x, epidemic in results.pairs if epidemic == name}
        if len(families) > 1 and not is_ladder and (grid := across_networks(results, name)).axes:
            yield from _largest(grid, "network")
        if not roles.main and not results.swept(roles.subject, name)[1].values:
            yield from _ends(results, name)
    if "sweep" in page.about.plots:
        yield Panel("sweep")
    if "swept" in page.about.plots:
        yield SweptPanel("swept", bool(roles.controlled))


def _ranges(results: Results, roles: Roles) -> Iterator[SweptRange]:
    """For each epidemic that is swept, or that runs on a sweep of networks."""
    values: dict[tuple[str, str], list[float]] = {}
    for case in (Case(*pair) for pair in results.pairs if pair[1] not in roles.hidden):
        disease, parts = results.disease(case.epidemic), results.swept(*case)
        if any(x.values for x in parts) or (disease.rate_count > 1 and not roles.main):
            quantity = numbers.quantities(results, case.epidemic)[disease.outcome]
            means = (numbers.simulated(results, case, disease.outcome, x) for x in disease.tau)
            values.setdefault((parts[1].family, quantity), []).extend(x.value for x in means if x)
    for (sweep, quantity), each in values.items():
        if each:
            yield SweptRange(sweep, quantity, min(each), max(each))


def _largest(grid: Grid, axis: str) -> Iterator[LargestGap]:
    if gaps := gaps_along(grid, axis):
        gap = largest_gap(gaps)
        yield LargestGap(grid, axis, gap, gap is None and needs_more_runs(gaps))


def _ends(results: Results, name: str) -> Iterator[Ends]:
    epidemic = results.disease(name)
    rates = sorted(zip(epidemic.r0 or epidemic.tau, epidemic.tau, strict=True))
    (lowest, lowest_tau), (highest, highest_tau) = rates[0], rates[-1]
    spans = []
    for case in (Case(*pair) for pair in results.pairs if pair[1] == name):
        first = numbers.simulated(results, case, epidemic.outcome, lowest_tau)
        last = numbers.simulated(results, case, epidemic.outcome, highest_tau)
        if first and last:
            spans.append(Span(results.label(case.network), first.value, last.value))
    if 0 < len(spans) <= _MOST_QUOTED:
        quantity = numbers.quantities(results, name)[epidemic.outcome]
        yield Ends(name, quantity, numbers.rate_name(results, name), lowest, highest, spans)
