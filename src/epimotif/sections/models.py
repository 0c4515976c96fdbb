"""Which model to use."""

from collections.abc import Iterator
from dataclasses import dataclass

from epimotif.compare import findings as numbers
from epimotif.compare.findings import FITS, Fit
from epimotif.sections.parts import Chapter, Finding, Page, Plot
from epimotif.study.roles import Case, Roles
from epimotif.study.spec import Study

_WITHOUT_LOOPS = ("configuration", "degree_sequence", "poisson", "regular")


@dataclass(frozen=True)
class Closest:
    """A model's errors in the main epidemic, whose mean curve has this `peak`."""

    fit: Fit
    peak: float
    quantity: str


@dataclass(frozen=True)
class Trial:
    """An epidemic on which the models are tried. `name` is None if it exists only for that."""

    name: str | None
    index_cases: int
    tau: float
    fitting: frozenset[str]


@dataclass(frozen=True)
class Verdict(Chapter):
    """A model fits if it is `within` this share of the peak and of the size."""

    has_plot: bool
    within = FITS


@dataclass(frozen=True)
class NoneApplies(Verdict):
    reason: str


@dataclass(frozen=True)
class NoneHasWeights(Verdict):
    closest: Closest
    is_timed: bool
    has_extracted: bool


@dataclass(frozen=True)
class NoneFits(Verdict):
    closest: Closest


@dataclass(frozen=True)
class FitsOnlyHere(Verdict):
    closest: Closest
    missed: Trial


@dataclass(frozen=True)
class TooSmall(Verdict):
    """The `closest` model is exact for the design, and still `missed` in a trial."""

    closest: Closest
    missed: Trial
    fits_here: bool
    nodes: float


@dataclass(frozen=True)
class FitsUntried(Verdict):
    closest: Closest


@dataclass(frozen=True)
class FitsThroughout(Verdict):
    closest: Closest
    trials: list[Trial]


def plots(_study: Study, roles: Roles) -> Iterator[Plot]:
    if roles.main in roles.trials:
        yield Plot("models", "epimotif.plots.study_outcomes", "models")


def findings(page: Page) -> Iterator[Finding]:
    results, roles = page.results, page.roles
    if roles.main is None or not results.disease(roles.main).curves:
        return
    case, has_plot = Case(roles.modelled, roles.main), "models" in page.about.plots
    ranked = numbers.ranked_models(results, case)
    if not ranked:
        if len(skipped := results.compared(*case, "skipped")):
            yield NoneApplies(has_plot, skipped["note"][0].removeprefix("does not apply: "))
    elif roles.modelled != roles.subject:
        is_timed = results.network(roles.subject).timeline is not None
        has_extracted = not results.compared(roles.subject, roles.main, "extraction").empty
        yield NoneHasWeights(has_plot, _closest(page, case, ranked[0]), is_timed, has_extracted)
    else:
        yield _recommendation(page, case, ranked, has_plot)


def _closest(page: Page, case: Case, fit: Fit) -> Closest:
    outcome = page.results.disease(case.epidemic).outcome
    quantity = numbers.quantities(page.results, case.epidemic)[outcome]
    return Closest(fit, page.results.estimate(*case, "peak").value, quantity)


def _trial(page: Page, case: Case) -> Trial:
    results = page.results
    return Trial(
        name=None if case.epidemic in page.roles.hidden else case.epidemic,
        index_cases=results.compared(*case, "runs")["index_cases"][0],
        tau=results.disease(case.epidemic).tau[0],
        fitting=frozenset(x.model for x in numbers.ranked_models(results, case) if x.fits),
    )


def _exact_models(page: Page, case: Case) -> set[str]:
    """Those that would have no error on a very large network of this design."""
    if page.results.compared(*case, "theory").empty:
        return set()
    if page.results.kind(case.network) in _WITHOUT_LOOPS:
        return {"renewal", "subgraph", "ebcm", "effective_degree"}
    return {"renewal", "subgraph"}


def _recommendation(page: Page, main: Case, ranked: list[Fit], has_plot: bool) -> Verdict:
    """A model that fits once may miss at another seeding or rate, so it must fit in every trial."""
    trials = [_trial(page, Case(main.network, name)) for name in page.roles.trials]
    best = next((x for x in ranked if all(x.model in t.fitting for t in trials)), ranked[0])
    closest = _closest(page, main, best)
    exact = next((x for x in ranked if x.model in _exact_models(page, main)), None)
    if exact and not all(best.model in trial.fitting for trial in trials):
        missed = next(x for x in [_trial(page, main), *trials] if exact.model not in x.fitting)
        nodes = page.results.mean(main.network, "nodes").value
        return TooSmall(has_plot, _closest(page, main, exact), missed, exact.fits, nodes)
    if not best.fits:
        return NoneFits(has_plot, closest)
    for trial in trials:
        if best.model not in trial.fitting:
            return FitsOnlyHere(has_plot, closest, trial)
    if len({x.index_cases for x in trials}) < 2 or len({x.tau for x in trials}) < 2:
        return FitsUntried(has_plot, closest)
    return FitsThroughout(has_plot, closest, trials)
