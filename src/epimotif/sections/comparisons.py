"""What matters: each rung of the ladder, and each other network or epidemic, against the last."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from epimotif.compare import findings as numbers
from epimotif.compare.findings import ALIKE, Interval
from epimotif.compare.results import Results
from epimotif.sections.parts import (
    Effect,
    EffectsOpening,
    Finding,
    Headline,
    Page,
    Panel,
    Plot,
    Time,
)
from epimotif.study.roles import CENSUS, OBSERVED, Case, Contrast, Roles
from epimotif.study.spec import Study

_SAME_R0 = 0.05  # two that are within this share of each other count as equal
_MEASURED_BY = {"mixing": "assortativity", "clustering": "clustering"}


@dataclass(frozen=True)
class Cause:
    """What a step of the ladder `adds`; or else the network or the epidemic that is swapped."""

    adds: tuple[str, ...]
    before: str
    after: str
    is_network: bool


@dataclass(frozen=True)
class Change:
    quantity: str
    size: Interval

    @property
    def detected(self) -> float:
        """The change, or 0 if chance explains it."""
        return self.size.value if self.size.excludes_zero else 0.0


@dataclass(frozen=True)
class Confounds:
    """What else differs between two epidemics, though the user may not have chosen it.

    Each pair is that of the earlier case and that of the later. `r0s` are those that one τ gives
    on two networks, if they differ.
    """

    epidemics: tuple[str, str]
    taus: tuple[float, float] | None
    share_r0: bool
    ends: tuple[Time, Time] | None
    r0s: tuple[float, float] | None = None


@dataclass(frozen=True)
class Comparison(Effect):
    """The `changes` are in the outcome and in any peak. There are none if too few runs tell."""

    cause: Cause
    changes: tuple[Change, ...]
    confounds: Confounds

    @property
    def size(self) -> float:
        return self.changes[0].detected

    @property
    def is_detected(self) -> bool:
        return any(change.detected for change in self.changes)


@dataclass(frozen=True)
class Undone(Effect):
    """Big-V adds structure of its own, and the next rung undoes that. `net` takes both at once."""

    net: Comparison
    made: Comparison
    undone: Comparison

    @property
    def size(self) -> float:
        return self.net.size


@dataclass(frozen=True)
class NoChange(Effect):
    steps: list[Comparison]


@dataclass(frozen=True)
class Unmoved:
    """A measure that a rung was meant to change. It is None where it is undefined."""

    measure: str
    before: float
    after: float | None


@dataclass(frozen=True)
class Untested(Effect):
    """Rungs that could not differ from the one below, in what they are meant to add."""

    steps: list[tuple[Cause, list[Unmoved]]]


@dataclass(frozen=True)
class CensusSplit(Effect):
    """The change from the foot of the ladder to the look-alikes, and from them on."""

    quantity: str
    within: Interval
    beyond: Interval


@dataclass(frozen=True)
class AtEqualR0(Effect):
    """The ladder again, with τ set on each rung to give `r0`."""

    r0: float
    ranked: list[Comparison | Undone]
    still: NoChange | None

    @property
    def largest(self) -> Comparison | None:
        return _largest(self.ranked)


@dataclass(frozen=True)
class MattersMost(Headline):
    """`comparison` is None if nothing makes a detectable difference.

    It is `at_equal_tau` if the networks share a τ, which may give each another R0.
    """

    quantity: str
    comparison: Comparison | None
    at_equal_tau: bool
    at_equal_r0: AtEqualR0 | None


@dataclass(frozen=True)
class CensusHeadline(Headline):
    split: CensusSplit
    at_equal_tau: bool


@dataclass(frozen=True)
class LadderOpening(EffectsOpening):
    """`r0s` are the lowest and the highest that its one τ gives on the rungs, if they differ."""

    lowest_rung: str
    r0s: tuple[float, float] | None


@dataclass(frozen=True)
class LadderPanel(Panel):
    is_ladder: bool
    is_scaled: bool
    has_equal_r0: bool


def plots(_study: Study, roles: Roles) -> Iterator[Plot]:
    if roles.contrasts:
        yield Plot("ladder", "epimotif.plots.study_outcomes", "ladder")


def findings(page: Page) -> Iterator[Finding]:
    results, roles = page.results, page.roles
    if page.main is None or not roles.contrasts:
        return
    compared = {contrast: _compare(page, contrast) for contrast in roles.contrasts}
    untold = [x for x in compared.values() if not x.changes]
    untested = {}
    for contrast, comparison in compared.items():
        if comparison.changes and not comparison.is_detected:
            untested[contrast] = _unmoved(results, contrast)
    tested = {k: x for k, x in compared.items() if x.changes and not untested.get(k)}
    ranked, still = _ranked(page, tested)
    splits = list(_census_splits(page, page.main.epidemic))
    at_equal_r0 = _at_equal_r0(page, [x for x in tested if x.adds])

    if page.has_headlines and len(untold) < len(compared):
        yield from _headlines(page, page.main.epidemic, ranked, splits, at_equal_r0)
    steps = [contrast for contrast in roles.contrasts if contrast.adds]
    if steps:
        rungs = [Case(name, page.main.epidemic) for name in roles.rungs]
        r0s = _own_r0s(results, rungs)
        lowest_rung = results.label(steps[0].before.network)
        yield LadderOpening(lowest_rung, (min(r0s), max(r0s)) if r0s else None)
    yield from ranked
    if still:
        yield NoChange(still)
    if any(untested.values()):
        yield Untested([(compared[k].cause, x) for k, x in untested.items() if x])
    yield from untold
    yield from splits
    if at_equal_r0:
        yield at_equal_r0
    yield LadderPanel("ladder", bool(steps), page.is_scaled, bool(roles.equal_r0))


def _largest(ranked: list[Comparison | Undone]) -> Comparison | None:
    if not ranked or not ranked[0].size:
        return None
    # Big-V's own structure is no finding about this network.
    return ranked[0].net if isinstance(ranked[0], Undone) else ranked[0]


def _headlines(
    page: Page,
    epidemic: str,
    ranked: list[Comparison | Undone],
    splits: list[CensusSplit],
    at_equal_r0: AtEqualR0 | None,
) -> Iterator[Headline]:
    quantity = next(iter(numbers.quantities(page.results, epidemic).values()))
    largest = _largest(ranked)
    # Rungs without weights have the same degrees, and so the same R0 at the same τ.
    has_weights = max(page.roles.rungs.values(), default=0) > OBSERVED
    at_equal_tau = has_weights
    if largest and not largest.cause.adds:
        at_equal_tau = largest.cause.is_network
    yield MattersMost(quantity, largest, at_equal_tau, at_equal_r0)
    for split in splits:
        # Where the census was not reached the split is rough, as a caution says.
        matched = page.results.mean(str(page.roles.rung(CENSUS)), "census_matched")
        if split.quantity == quantity and matched.value == 1:
            yield CensusHeadline(split, has_weights)


def _at_equal_r0(page: Page, steps: list[Contrast]) -> AtEqualR0 | None:
    roles, compared = page.roles, {}
    if not roles.equal_r0:
        return None
    for before, after, adds in steps:
        step = Contrast(roles.at_equal_r0(before), roles.at_equal_r0(after), adds)
        compared[step] = _compare(page, step)
    ranked, still = _ranked(page, {k: x for k, x in compared.items() if x.changes})
    if not ranked and not still:
        return None
    r0 = page.results.disease(next(iter(roles.equal_r0.values()))).r0[0]
    return AtEqualR0(r0, ranked, NoChange(still) if still else None)


def _own_r0s(results: Results, cases: list[Case]) -> list[float]:
    """What the τ of an `r0` gives on each of these networks; nothing, if they hardly differ."""
    tables = [results.compared(*case, "reproduction") for case in cases]
    if any(table.empty for table in tables):
        return []
    r0s = [table["own_r0"][0] for table in tables]
    return [] if math.isclose(min(r0s), max(r0s), rel_tol=_SAME_R0) else r0s


def _ranked(
    page: Page, tested: dict[Contrast, Comparison]
) -> tuple[list[Comparison | Undone], list[Comparison]]:
    """With the largest effect first; and apart from these, the steps that change nothing."""
    ranked: list[Comparison | Undone] = []
    still, others = [], list(tested.values())
    if undone := _undone(page, tested):
        ranked.append(undone)
        others = [x for x in others if x is not undone.made and x is not undone.undone]
    for comparison in others:
        if comparison.cause.adds and not comparison.is_detected:
            still.append(comparison)
        else:
            ranked.append(comparison)
    return sorted(ranked, key=lambda x: -abs(x.size)), still


def _compare(page: Page, contrast: Contrast) -> Comparison:
    results, (before, after, adds) = page.results, contrast
    if before.network != after.network:
        labels = results.label(before.network), results.label(after.network)
        cause = Cause(adds, *labels, is_network=True)
    else:
        cause = Cause(adds, before.epidemic, after.epidemic, is_network=False)
    return Comparison(cause, _changes(results, contrast), _confounds(page, contrast))


def _changes(results: Results, contrast: Contrast) -> tuple[Change, ...]:
    changes = []
    for quantity, name in numbers.quantities(results, contrast.before.epidemic).items():
        size = numbers.change(results, contrast, quantity)
        if size is None or not size.is_known:
            return ()
        changes.append(Change(name, size))
    return tuple(changes)


def _confounds(page: Page, contrast: Contrast) -> Confounds:
    names = contrast.before.epidemic, contrast.after.epidemic
    before, after = map(page.results.disease, names)
    taus = ends = r0s = None
    if contrast.adds:  # the ladder says for all its steps what is held equal
        return Confounds(names, None, False, None)
    if names[0] == names[1] and (own := _own_r0s(page.results, [contrast.before, contrast.after])):
        r0s = own[0], own[1]
    if not math.isclose(before.tau[0], after.tau[0], rel_tol=1e-6):
        taus = before.tau[0], after.tau[0]
    if before.kind.is_recurrent and before.t_max != after.t_max:
        ends = Time(before.t_max, page.roles.unit), Time(after.t_max, page.roles.unit)
    return Confounds(names, taus, bool(after.r0) and after.r0 == before.r0, ends, r0s)


def _unmoved(results: Results, contrast: Contrast) -> list[Unmoved]:
    """The measures of all that a step adds, if none of them differs between its two rungs."""
    if not all(name in _MEASURED_BY for name in contrast.adds):
        return []
    unmoved = []
    for measure in (_MEASURED_BY[name] for name in contrast.adds):
        before, after = (results.structure(x.network)[measure].mean() for x in contrast[:2])
        if abs(after - before) > ALIKE[measure]:
            return []
        unmoved.append(Unmoved(measure, before, None if math.isnan(after) else after))
    return unmoved


def _undone(page: Page, tested: dict[Contrast, Comparison]) -> Undone | None:
    first = next((x for x in tested if x.adds[-1:] == ("clustering",)), None)
    second = next((x for x in tested if x.adds[:1] == ("census",)), None)
    if not first or not second:
        return None
    pairs = zip(tested[first].changes, tested[second].changes, strict=True)
    if not any(made.detected * then.detected < 0 for made, then in pairs):
        return None
    net = _compare(page, Contrast(first.before, second.after, first.adds + second.adds))
    return Undone(net, tested[first], tested[second]) if net.changes else None


def _census_splits(page: Page, epidemic: str) -> Iterator[CensusSplit]:
    """For each quantity on which either part has a detectable effect."""
    steps = [x for x in page.roles.contrasts if x.adds]
    up = next((x for x in steps if x.adds[-1] == "census"), None)
    on = next((x for x in steps if x.adds == ("further structure",)), None)
    if not up or not on:
        return
    for quantity, name in numbers.quantities(page.results, epidemic).items():
        within = numbers.change(page.results, up._replace(before=steps[0].before), quantity)
        beyond = numbers.change(page.results, on, quantity)
        if not (within and within.is_known and beyond and beyond.is_known):
            continue
        if within.excludes_zero or beyond.excludes_zero:
            yield CensusSplit(name, within, beyond)
