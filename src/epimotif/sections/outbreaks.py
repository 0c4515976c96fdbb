"""How large the main epidemic grows, and how often one case starts it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from epimotif.compare import findings as numbers
from epimotif.compare.findings import Interval
from epimotif.sections.parts import Caution, Finding, Headline, Outbreak, Page, Panel, Plot, Time
from epimotif.simulators.settings.selection import Mask, Selection
from epimotif.study.roles import Case, Roles, has_hubs, is_same_disease
from epimotif.study.spec import Study

_DRAWN_IN = "epimotif.plots.study_outcomes"
_FEWEST_FOR_A_RANGE = 20  # with fewer runs, one in twenty would lie beyond the last of them


@dataclass(frozen=True)
class Start:
    """`rule` chooses the index cases, unless they are named or random."""

    cases: int
    rule: Selection | None
    are_named: bool
    has_importation: bool


@dataclass(frozen=True)
class Window:
    """The time over which an endemic level is the mean."""

    start: float
    end: Time


@dataclass(frozen=True)
class MeanOutbreak(Outbreak):
    """`outcome` is None if every run was dropped. `dropped` is the share of runs that were.

    `nine_in_ten` is the range of single runs, if there are enough of them to tell.
    """

    start: Start
    outcome: Interval | None
    peak: Interval | None
    nodes: float
    endemic: Window | None
    dropped: float
    nine_in_ten: tuple[float, float] | None


@dataclass(frozen=True)
class MeanSize(Headline):
    """It opens the page, so it says which epidemic the findings are of."""

    epidemic: str
    r0: float | None
    tau: float
    drops_minor_outbreaks: bool
    mean: MeanOutbreak


@dataclass(frozen=True)
class FromOneCase(Outbreak):
    """Of `runs`, `majors` infect more than `threshold` of the `nodes`, or last until `lasting`.

    `other_epidemic` names it, if it is not of the disease that the page has just described.
    """

    other_epidemic: str | None
    runs: int
    majors: int
    threshold: int
    mean_of_major: float
    lasting: Time | None
    mean_of_all: float
    nodes: float


@dataclass(frozen=True)
class ChanceOfOutbreak(Headline):
    """It `gives_mean` unless the first headline is of these same runs."""

    one_case: FromOneCase
    gives_mean: bool


@dataclass(frozen=True)
class HubsCarryR0(Caution):
    """Hubs make R0 promise an epidemic that does not come."""

    neighbour_degree: float


@dataclass(frozen=True)
class SizesPanel(Panel):
    epidemic: str


def plots(study: Study, roles: Roles) -> Iterator[Plot]:
    if roles.main and study.epidemics[roles.main].epidemic.curves:
        yield Plot("prevalence", _DRAWN_IN, "prevalence")
    if roles.single:
        yield Plot("sizes", _DRAWN_IN, "sizes")


def findings(page: Page) -> Iterator[Finding]:
    if page.main is None:
        return
    mean, one_case = _mean_outbreak(page, page.main), _from_one_case(page, page.main)
    if page.has_headlines:
        yield _mean_size(page, page.main, mean)
        if one_case and one_case.other_epidemic is None:
            yield ChanceOfOutbreak(one_case, page.roles.single != page.main.epidemic)
    if one_case:
        yield one_case
    yield mean
    yield from _stunted(page, page.main, mean)
    if "prevalence" in page.about.plots:
        yield Panel("prevalence")
    if page.roles.single:
        yield SizesPanel("sizes", page.roles.single)


def _mean_outbreak(page: Page, case: Case) -> MeanOutbreak:
    results = page.results
    epidemic, runs = results.disease(case.epidemic), results.compared(*case, "runs")
    cases = epidemic.initial_infected
    start = Start(
        cases=runs["index_cases"][0],
        rule=cases if isinstance(cases, Selection) else None,
        are_named=isinstance(cases, list | Mask),
        has_importation=epidemic.importation is not None,
    )
    nine_in_ten = None
    if round(runs["runs"][0] * (1 - runs["dropped"][0])) >= _FEWEST_FOR_A_RANGE:
        nine_in_ten = numbers.outbreaks(results, case).nine_in_ten
    return MeanOutbreak(
        start=start,
        outcome=numbers.mean(results, case, epidemic.outcome),
        peak=numbers.mean(results, case, "run_peak"),
        nodes=results.mean(case.network, "nodes").value,
        endemic=Window(epidemic.endemic_start, page.until) if page.until else None,
        dropped=runs["dropped"][0],
        nine_in_ten=nine_in_ten,
    )


def _mean_size(page: Page, case: Case, mean: MeanOutbreak) -> MeanSize:
    epidemic = page.results.disease(case.epidemic)
    return MeanSize(
        epidemic=case.epidemic,
        r0=epidemic.r0[0] if epidemic.r0 else None,
        tau=epidemic.tau[0],
        drops_minor_outbreaks=bool(epidemic.outbreak or epidemic.align),
        mean=mean,
    )


def _from_one_case(page: Page, main: Case) -> FromOneCase | None:
    """None without such an epidemic, or if it has only one run."""
    results, name = page.results, page.roles.single
    if name is None:
        return None
    outbreaks = numbers.outbreaks(results, Case(main.network, name))
    epidemic = results.disease(name)
    if outbreaks.runs.sum() == 1:
        return None
    is_same = is_same_disease(epidemic, results.disease(main.epidemic))
    lasting = Time(epidemic.endemic_start, page.roles.unit)
    return FromOneCase(
        other_epidemic=None if is_same else name,
        runs=int(outbreaks.runs.sum()),
        majors=outbreaks.count,
        threshold=math.isqrt(results.measured(main.network)["nodes"][0]),
        mean_of_major=outbreaks.mean_of_major,
        lasting=lasting if epidemic.kind.is_recurrent else None,
        mean_of_all=outbreaks.mean,
        nodes=results.mean(main.network, "nodes").value,
    )


def _stunted(page: Page, case: Case, mean: MeanOutbreak) -> Iterator[HubsCarryR0]:
    epidemic = page.results.disease(case.epidemic)
    structure = page.results.structure(case.network).mean()
    if mean.outcome is None or epidemic.immune or min(epidemic.r0, default=0) <= 1:
        return
    hardly_spreads = mean.outcome.value < min(3 * mean.start.cases / mean.nodes, 0.1)
    if hardly_spreads and has_hubs(structure):
        yield HubsCarryR0(structure["moment_ratio"])
