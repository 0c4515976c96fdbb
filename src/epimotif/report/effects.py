"""What matters: the sentences on a study's comparisons, with the largest effect first."""

import math
from collections.abc import Iterator
from operator import mul
from typing import NamedTuple

from epimotif.base.units import moment
from epimotif.compare import findings
from epimotif.compare.results import Results
from epimotif.report.numbers import in_a_list, points, signed_points, whole_points
from epimotif.study.roles import CENSUS, CLUSTERING, DEGREES, Contrast, Roles, keeps_mixing

_ADDED = {
    "mixing": "mixing by degree",
    "clustering": "clustering",
    "census": "four-node structure",
    "further structure": "all further structure",
    "unevenness": "the unevenness of the weights",
    "groups": "the share of weight within and between groups",
    "weights": "the placing of weights on particular pairs",
    "rhythm": "the rhythm of contacts that come and go",
    "order": "the order of contacts and their bursts",
}
_TOGETHER = {
    ("groups", "weights"): _ADDED["weights"],
    ("unevenness", "groups", "weights"): "the weighting of contacts",
    ("rhythm", "order"): "the timing of contacts",
    ("unevenness", "groups", "weights", "rhythm", "order"): "the weighting and timing of contacts",
}
_MEASURED_BY = {"mixing": "assortativity", "clustering": "clustering"}
_HELD = {"clustering": 0.01, "assortativity": 0.03}  # rungs that are this close count as alike
_UNCLUSTERED = 0.05  # the most clustering that still deserves the name


class Effect(NamedTuple):
    """`sizes` are the changes in the outcome and any peak, or 0; `changes` has words for those."""

    sizes: list[float]
    changes: list[str]
    unchanged: list[str]


def _mean(results: Results, network: str, measure: str) -> float:
    return float(results.structure(network)[measure].mean())


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _subject_of(results: Results, contrast: Contrast) -> str:
    before, after = contrast.before, contrast.after
    if contrast.adds:
        # Where no rung has the census, it is part of the further structure.
        adds = [
            x for x in contrast.adds if x != "census" or "further structure" not in contrast.adds
        ]
        each = " with ".join(_ADDED[name] for name in reversed(adds))
        return _TOGETHER.get(contrast.adds, each)
    if before.network != after.network:
        return f"“{results.label(after.network)}” in place of “{results.label(before.network)}”"
    return f"the epidemic “{after.epidemic}” in place of “{before.epidemic}”"


def _same_rate(results: Results, contrast: Contrast) -> bool:
    before, after = (results.disease(x.epidemic) for x in (contrast.before, contrast.after))
    return math.isclose(before.tau[0], after.tau[0], rel_tol=1e-6)


def _confounded(results: Results, contrast: Contrast, unit: str) -> str:
    """What else differs between two epidemics, though the user may not have chosen it."""
    names = contrast.before.epidemic, contrast.after.epidemic
    before, after = map(results.disease, names)
    text = ""
    if not _same_rate(results, contrast):
        text = f"“{names[1]}” has τ = {after.tau[0]:.3g} where “{names[0]}” has {before.tau[0]:.3g}"
        if after.r0 and after.r0 == before.r0:
            text += ", since each τ is set to give the same R₀. That undoes much of any other "
            text += "change; to compare at one τ, make it one of the scenarios"
        text += ". "
    if before.kind.is_recurrent and before.t_max != after.t_max:
        ends = " and to ".join(moment(x.t_max, unit) for x in (after, before))
        text += f"They are followed to {ends}. "
    return text


def _effect(results: Results, contrast: Contrast) -> Effect | None:
    """None if there are too few runs to tell."""
    changes: list[str] = []
    sizes, unchanged = [], []
    for quantity, words in findings.quantities(results, contrast.before.epidemic).items():
        change = findings.change(results, contrast, quantity)
        if change is None or math.isnan(change.half):
            return None
        sizes.append(change.value * change.excludes_zero)
        if change.excludes_zero:
            verb = "raises" if change.value > 0 else "lowers"
            verb = "" if changes and changes[0].startswith(verb) else f"{verb} "
            changes.append(f"{verb}the {words} by {points(change)}")
        else:
            unchanged.append(words)
    return Effect(sizes, changes, unchanged)


def _predicate(effect: Effect) -> str:
    none = f"no detectable change in {' or '.join(effect.unchanged)}"
    if not effect.changes:
        return f"makes {none}"
    return " and ".join(effect.changes) + f", with {none}" * bool(effect.unchanged)


def _too_alike(results: Results, contrast: Contrast) -> str | None:
    """For a rung that could not differ from the one below, in what it is meant to add."""
    if not all(name in _MEASURED_BY for name in contrast.adds):
        return None
    found = []
    for measure in map(_MEASURED_BY.__getitem__, contrast.adds):
        before, after = (_mean(results, case.network, measure) for case in contrast[:2])
        if abs(after - before) > _HELD[measure]:
            return None
        pair = f"{after:z.3f}, against {before:z.3f} without it".replace("-", "−")
        said = "undefined" if math.isnan(after) else pair
        found.append(said if contrast.adds == (measure,) else f"{measure} {said}")
    return "; ".join(found) or None


class Net(NamedTuple):
    """Two steps of the ladder taken as one, with the change in the outcome and its sentence."""

    contrast: Contrast
    size: float
    text: str


def _net(results: Results, found: dict[Contrast, Effect]) -> Net | None:
    """Big-V adds structure of its own. Where the observed network undoes that, give the sum.

    Its two steps are then taken out of `found`.
    """
    first = next((x for x in found if x.adds[-1:] == ("clustering",)), None)
    second = next((x for x in found if x.adds[:1] == ("census",)), None)
    if not first or not second or min(map(mul, found[first].sizes, found[second].sizes)) >= 0:
        return None
    both = Contrast(first.before, second.after, first.adds + second.adds)
    if (net := _effect(results, both)) is None:
        return None
    made, undone = (" and ".join(found.pop(step).changes) for step in (first, second))
    text = (
        f"{_capital(_subject_of(results, first))}, with {_subject_of(results, second)}, "
        f"{_predicate(net)}. "
        f"The clustering that Big-V makes {made}; but Big-V adds structure of its own, and the "
        f"observed {'census' if second.adds == ('census',) else 'network'} then {undone}."
    )
    return Net(both, net.sizes[0], text)


def effects(results: Results, roles: Roles) -> list[str]:
    found, untested, untold = {}, [], []
    for contrast in roles.contrasts:
        subject, effect = _subject_of(results, contrast), _effect(results, contrast)
        if effect is None:
            first = _confounded(results, contrast, roles.unit)
            untold.append(f"{first}{_capital(subject)}: too few runs were kept to tell.")
        elif not effect.changes and (why := _too_alike(results, contrast)):
            untested.append(f"{subject} ({why})")
        else:
            found[contrast] = effect
    ranked = [(net.size, net.text)] if (net := _net(results, found)) else []
    still = [x for x, effect in found.items() if x.adds and not effect.changes]
    for contrast, effect in found.items():
        if contrast not in still:
            text = f"{_capital(_subject_of(results, contrast))} {_predicate(effect)}."
            ranked.append((effect.sizes[0], _confounded(results, contrast, roles.unit) + text))
    sentences = [text for _, text in sorted(ranked, key=lambda x: -abs(x[0]))]
    if still:
        names = "; ".join(_subject_of(results, x) for x in still)
        each = f"Each of these {_predicate(found[still[0]])}: {names}."
        sentences.append(each if still[1:] else f"{_capital(names)} {_predicate(found[still[0]])}.")
    if untested:
        sentences.append(f"{_capital(in_a_list(untested))} could not be tested.")
    return sentences + untold


def around_the_census(results: Results, roles: Roles, quantity: str) -> list[findings.Interval]:
    """The change from the foot of the ladder to the look-alikes, and from them on; or neither."""
    steps = [x for x in roles.contrasts if x.adds]
    up = next((x for x in steps if x.adds[-1] == "census"), None)
    on = next((x for x in steps if x.adds == ("further structure",)), None)
    if not (up and on):
        return []
    changes = (
        findings.change(results, x, quantity) for x in (up._replace(before=steps[0].before), on)
    )
    found = [x for x in changes if x and not math.isnan(x.half)]
    return found if len(found) == 2 else []


def explained(results: Results, roles: Roles) -> Iterator[str]:
    for quantity, words in findings.quantities(results, roles.main).items() if roles.main else ():
        changes = around_the_census(results, roles, quantity)
        if any(x.excludes_zero for x in changes):
            within, beyond = map(signed_points, changes)
            yield (
                f"In all, structure of up to four nodes changes the {words} by {within} points, "
                f"and what lies beyond it by {beyond}."
            )


def largest(results: Results, roles: Roles) -> str | None:
    """In a few words, the one comparison that changes the outcome most."""
    effects = {x: effect for x in roles.contrasts if (effect := _effect(results, x))}
    if not effects:
        return None
    words = next(iter(findings.quantities(results, str(roles.main)).values()))
    net = _net(results, effects)  # Big-V's own structure is no finding about this network
    sizes = {x: effect.sizes[0] for x, effect in effects.items()}
    if net:
        sizes[net.contrast] = net.size
    top = max(sizes, key=lambda x: abs(sizes[x]))
    if not sizes[top]:
        return f"Nothing that was compared makes a detectable difference to the {words}."
    change = f"{'raises' if sizes[top] > 0 else 'lowers'} the {words} by {whole_points(sizes[top])}"
    other_rate = "" if _same_rate(results, top) else " at another τ"
    return f"What matters most: {_subject_of(results, top)}{other_rate} {change}."


def cautions(results: Results, roles: Roles) -> Iterator[str]:
    """Where a comparison changes more than it says, or a rung is not what its name says."""
    for case in roles.cases:
        note = findings.cut_off(results, case, roles.unit)
        if note and not results.disease(case.epidemic).kind.is_recurrent:
            yield (
                f"For “{case.epidemic}” on “{results.label(case.network)}”, {note}. Sizes and "
                "peaks still cover the whole epidemic, but the plots and the models' errors do not."
            )
    immune = results.disease(roles.main).immune if roles.main else None
    if getattr(immune, "by", "") == "strength" and len({x.network for x in roles.cases}) > 1:
        yield "Each network immunises its own nodes of highest strength, who need not be the same."
    observed = {measure: _mean(results, roles.subject, measure) for measure in _HELD}
    for name, rung in roles.rungs.items():
        own, label = {x: _mean(results, name, x) for x in _HELD}, results.label(name)
        gap = abs(own["clustering"] - observed["clustering"])
        if rung == DEGREES and own["clustering"] > _UNCLUSTERED and gap > _HELD["clustering"]:
            yield (
                "With these degrees, even random networks have clustering "
                f"{own['clustering']:.2f}, against {observed['clustering']:.2f} observed. The "
                "ladder can show only the effect of the difference."
            )
        if rung == CENSUS and (matched := _mean(results, name, "census_matched")) < 1:
            which = f" in {1 - matched:.0%} of its networks" * bool(matched)
            yield (
                f"The rung “{label}” could not be reached{which}, so the steps to it and from it "
                "mix two effects. The notes under Details say how close it came."
            )
        for measure in _HELD if rung == CLUSTERING else ():
            if abs(own[measure] - observed[measure]) > _HELD[measure]:
                hint = measure == "assortativity" and not keeps_mixing(results.settings(name))
                yield (
                    f"The rung “{label}” could not be reached: its {measure} is "
                    f"{own[measure]:.2f}, against {observed[measure]:.2f} observed, so the steps "
                    f"to it and from it mix two effects{' (see preserve_mixing)' * hint}."
                )
