"""What each network and epidemic of a user's study is for, as far as its settings show."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple

from epimotif.base.units import DAYS, PLAIN
from epimotif.base.validation import MAX_NODES, parse
from epimotif.io.readers.options import TIME_OPTIONS
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.study.spec import NetworkEntry, Study
from epimotif.study.theory_cases import extracted_cases, theory_cases

# What each rung of a ladder adds to the one below it.
RUNGS = (
    *("degrees", "mixing", "clustering", "census", "further structure"),
    *("unevenness", "groups", "weights", "rhythm", "order"),
)
DEGREES, MIXING, CLUSTERING, CENSUS, OBSERVED, UNEVEN, GROUPED, WEIGHTED, RHYTHM, TIMED = range(10)
_DETAIL = {"weighted", "weight", "timed", "groups", *TIME_OPTIONS}  # these leave the edges alone
_HUBS = 3  # a network has hubs if a node's neighbours have so many times its degree, on average


class Case(NamedTuple):
    network: str
    epidemic: str


class Contrast(NamedTuple):
    """`adds` names what a step of the ladder adds. It is empty for any other pair of cases."""

    before: Case
    after: Case
    adds: tuple[str, ...] = ()


@dataclass(frozen=True)
class Roles:
    """The page is about the network `subject`, and first about its epidemic `main`.

    `single` starts from one index case, and `sweeps` have several rates. `rungs` gives the place
    on the ladder of each network that has one. `trials` are the epidemics that models must fit,
    `timing` those with shorter and longer periods, and `controlled` the cases with scenarios.
    `equal_r0` gives, for each rung on which `main` has another R0, an epidemic that has the same.
    `fitted` are the networks on which cases are fitted, with the page's own first.
    """

    subject: str
    main: str | None
    single: str | None
    sweeps: tuple[str, ...]
    rungs: dict[str, int] = field(default_factory=dict)
    contrasts: tuple[Contrast, ...] = ()
    trials: tuple[str, ...] = ()
    timing: tuple[str, ...] = ()
    controlled: tuple[Case, ...] = ()
    hidden: tuple[str, ...] = ()  # the epidemics that only test something
    in_days: bool = False
    equal_r0: dict[str, str] = field(default_factory=dict)
    fitted: tuple[str, ...] = ()

    @property
    def unit(self) -> str:
        """That of time."""
        return DAYS if self.in_days else PLAIN

    def rung(self, place: int) -> str | None:
        return next((name for name, x in self.rungs.items() if x == place), None)

    def at_equal_r0(self, case: Case) -> Case:
        return Case(case.network, self.equal_r0.get(case.network, case.epidemic))

    @property
    def modelled(self) -> str:
        """The network that models are set beside: the subject without weights or times."""
        return self.rung(OBSERVED) or self.subject

    @property
    def cases(self) -> list[Case]:
        """Those of the contrasts, in order; or else the main one alone."""
        paired = [case for contrast in self.contrasts for case in contrast[:2]]
        return list(dict.fromkeys(paired)) or ([Case(self.subject, self.main)] if self.main else [])


def has_hubs(moments: Mapping[str, float]) -> bool:
    return moments["moment_ratio"] > _HUBS * moments["mean_degree"]


def keeps_mixing(settings: Mapping[str, Any]) -> bool:
    return parse(bool, settings.get("preserve_mixing", False))


def _fullness(study: Study, entry: NetworkEntry) -> int:
    """The rung of a file's network, by how much it keeps."""
    if entry.is_timed:
        return TIMED
    if entry.kind == "static" and entry.source:
        return min(_fullness(study, study.networks[entry.source]), WEIGHTED)
    is_weighted = entry.kind == "file" and parse(bool, entry.settings.get("weighted", False))
    return WEIGHTED if is_weighted else OBSERVED


def _readings(study: Study, subject: NetworkEntry) -> dict[str, int]:
    """The networks that have the subject's edges, each with its rung."""

    def edges(entry: NetworkEntry) -> object:
        root = study.root(entry.name)
        return root.files, {key: x for key, x in root.settings.items() if key not in _DETAIL}

    if not subject.is_observed:
        return {subject.name: OBSERVED}
    alike = (x for x in study.networks.values() if x.is_observed and edges(x) == edges(subject))
    found = {entry.name: _fullness(study, entry) for entry in (subject, *alike)}
    if OBSERVED not in found.values():  # rewirings of weights keep them, dealt out anew
        kinds = ("unclustered", "reclustered", "lookalike")
        sources = [x.source for x in study.networks.values() if x.kind in kinds]
        found |= {name: OBSERVED for name in found if name in sources and found[name] == WEIGHTED}
    return found


def _rung(entry: NetworkEntry, readings: Mapping[str, int]) -> int | None:
    step = entry.kind, readings.get(entry.source or "")
    if step == ("unclustered", OBSERVED):
        return MIXING if keeps_mixing(entry.settings) else DEGREES
    if step == ("reclustered", OBSERVED):
        return None if "clustering" in entry.settings else CLUSTERING
    if step == ("lookalike", OBSERVED):
        return CENSUS if str(entry.settings.get("copies", 1)) == "1" else None
    if step in (("shuffled_weights", WEIGHTED), ("shuffled_weights", TIMED)):
        return GROUPED if parse(bool, entry.settings.get("within_groups", False)) else UNEVEN
    return RHYTHM if step == ("shuffled_times", TIMED) else readings.get(entry.name)


def _has_one_index_case(epidemic: Epidemic) -> bool:
    if epidemic.initial_fraction or epidemic.importation:
        return False
    return epidemic.index_count(MAX_NODES) == 1


def is_same_disease(one: Epidemic, other: Epidemic) -> bool:
    """Whether they differ only in their index cases, and in how they are run and recorded."""
    names = ["process", "gamma", "immune", "susceptibility", "periods", "interventions"]
    names += ["infectiousness", "case_types"]
    names += ["r0", "start_time"] if one.r0 else ["r0", "tau", "start_time"]
    return all(getattr(one, name) == getattr(other, name) for name in names)


def _subject(study: Study) -> NetworkEntry:
    """The first file that has an epidemic, read most fully; or else the first network with one."""
    used = {name for entry in study.epidemics.values() for name in entry.networks}
    if study.fit and not used:
        used = set(study.fit.networks)
    first = min(study.networks.values(), key=lambda x: (x.name not in used, not x.is_observed))
    readings = {name: x for name, x in _readings(study, first).items() if name in used}
    return study.networks[max(readings, key=readings.__getitem__, default=first.name)]


def _is_series(study: Study, name: str) -> bool:
    entry = study.networks[name]
    return entry.kind == "big_v" and list(entry.swept.values if entry.swept else ()) == [
        "clustering"
    ]


def _contrasts(study: Study, roles: Roles, main: str, rivals: list[str]) -> Roles:
    readings, networks = (
        _readings(study, study.networks[roles.subject]),
        study.epidemics[main].networks,
    )
    places: dict[int | None, str] = {readings[roles.subject]: roles.subject}
    for name in networks:
        places.setdefault(_rung(study.networks[name], readings), name)
    rungs = {places[place]: place for place in range(len(RUNGS)) if place in places}
    contrasts = [
        Contrast(Case(low, main), Case(high, main), RUNGS[rungs[low] + 1 : rungs[high] + 1])
        for low, high in pairwise(rungs)
    ]
    # A sweep has a summary of its own, in place of a sentence for each of its values.
    unswept = (x for x in networks if not study.networks[x].swept or _is_series(study, x))
    others = [Case(name, main) for name in unswept if name not in rungs]
    others += [Case(roles.subject, name) for name in rivals if not study.epidemics[name].swept]
    contrasts += [Contrast(Case(roles.subject, main), case) for case in others]
    return replace(roles, rungs=rungs, contrasts=tuple(contrasts))


def _is_comparable(one: Epidemic, other: Epidemic) -> bool:
    alike = (one.outcome, one.curves) == (other.outcome, other.curves)
    return alike and _has_one_index_case(one) == _has_one_index_case(other)


def find_roles(study: Study) -> Roles:
    subject, entries = _subject(study), study.epidemics
    own = {k: x.epidemic for k, x in entries.items() if subject.name in x.networks and not x.tests}
    at_one_rate = [name for name, epidemic in own.items() if epidemic.rate_count == 1]
    main = min(at_one_rate, key=lambda name: not own[name].curves, default=None)
    # Dropping minor outbreaks would hide how often they happen.
    singles = [x for x in at_one_rate if _has_one_index_case(own[x])]
    singles.sort(key=lambda x: not is_same_disease(own[x], own[main or x]))
    fitted = study.fit.networks if study.fit else ()
    roles = Roles(
        subject.name,
        main,
        single=next((x for x in singles if not (own[x].outbreak or own[x].align)), None),
        sweeps=tuple(name for name, x in entries.items() if x.epidemic.rate_count > 1),
        timing=tuple(
            k for k, x in entries.items() if x.tests == "timing" and subject.name in x.networks
        ),
        controlled=tuple(
            Case(x, name) for name, entry in entries.items() for x in entry.scenarios_on
        ),
        hidden=tuple(name for name, x in entries.items() if x.tests),
        in_days=subject.is_timed or bool(fitted or study.file.parameters.get("disease")),
        fitted=tuple(sorted(fitted, key=lambda name: name != subject.name)),
    )
    if main is None:
        return roles
    rivals = [x for x in at_one_rate if x != main and _is_comparable(own[x], own[main])]
    roles = _contrasts(study, roles, main, rivals)
    exact = {*theory_cases(study), *extracted_cases(study)}
    trials = (
        name
        for name, x in entries.items()
        if roles.modelled in x.networks and x.models and x.epidemic.curves
        if x.epidemic.rate_count == 1
        and (not x.epidemic.refinements or (roles.modelled, name) in exact)
        if x.epidemic.kind == own[main].kind
    )
    equal_r0 = {
        network: name
        for name, entry in entries.items()
        for network in entry.networks
        if entry.tests == "equal_r0" and network in roles.rungs
    }
    return replace(roles, trials=tuple(trials), equal_r0=equal_r0)
