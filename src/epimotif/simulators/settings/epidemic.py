"""The settings of an epidemic, shared by `simulate` and by study files."""

import math
import warnings
from collections.abc import Mapping
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, field_validator, model_validator

from epimotif.base.errors import InputError
from epimotif.base.units import moment
from epimotif.base.validation import (
    Natural,
    NonNegative,
    Number,
    Positive,
    Share,
    Spec,
    Whole,
    is_collection,
    listed,
    parse,
    unknown,
)
from epimotif.simulators.settings.cases import (
    ORDINARY,
    CaseMix,
    CaseTypes,
    Importation,
    Infectiousness,
    Kind,
)
from epimotif.simulators.settings.factors import ByGroup, factors
from epimotif.simulators.settings.interventions import (
    Distancing,
    Intervention,
    Isolation,
    Tracing,
    Vaccination,
)
from epimotif.simulators.settings.periods import Duration, Exponential, Period
from epimotif.simulators.settings.processes import PROCESSES, Process, processes_that
from epimotif.simulators.settings.selection import Mask, Selection, count_named, selected

INTERVENTIONS = ("isolate", "trace", "distance", "vaccinate")
OF_CASES = ("infectiousness", "case_types", "importation")
_MAX_POINTS = 100_000
_MOST_COUPLED = 2**16 - 1
_MAX_RUNS = 10**9
_FEW_CASES = 20  # from fewer, any run may die out at once
_UNFINISHED = 0.05  # of the cases may outlast the curves without remark


class Range(Spec):
    """From `start` in steps of `step`, up to and including `stop`."""

    start: NonNegative
    stop: NonNegative
    step: Positive


def _rates(given: Any) -> Any:
    if not isinstance(given, Mapping):
        return listed(given) if is_collection(given) else [parse(NonNegative, given)]
    span = parse(Range, given)
    count = math.floor((span.stop - span.start) / span.step + 1e-9) + 1
    if not 1 <= count <= _MAX_POINTS:
        raise InputError(f"should hold from 1 to {_MAX_POINTS:,} values, not {max(count, 0)}")
    return [round(span.start + i * span.step, 12) for i in range(count)]


def _index_cases(given: Any) -> Any:
    if isinstance(given, Mapping | Mask | Selection) or is_collection(given):
        named = selected(given) or []
        if isinstance(named, Selection):
            is_empty = named.count == 0 or named.fraction == 0
        else:
            is_empty = count_named(named) == 0
        if is_empty:
            raise InputError("names no node")
        return named
    if isinstance(given, float) and 0 < given < 1:
        raise InputError("should be a whole number, or labels; for a share, use initial_fraction")
    if isinstance(given, str):
        if not given.isdecimal():
            return [given]
        advice = f"for the node with that label, give [{given!r}]"
        warnings.warn(f"initial_infected: {given!r} is taken as a count; {advice}", stacklevel=2)
    return given if given is None else parse(Whole, given)


def _several(given: Any) -> list[Any]:
    if given is None:
        return []
    if isinstance(given, Spec):
        return [given]
    return listed(given)


Runs = Annotated[Natural, Field(le=_MAX_RUNS)]
Rates = Annotated[tuple[NonNegative, ...], Field(min_length=1), BeforeValidator(_rates)]


class Epidemic(Spec):
    """The settings of `simulate` and `sweep`. With `r0`, `tau` is empty until it is resolved."""

    process: str = "sir"
    tau: Rates = ()
    r0: Rates = ()
    gamma: NonNegative = 1
    latent_period: Duration | None = None
    infectious_period: Duration | None = None
    immune_period: Duration | None = None
    initial_infected: Annotated[Any, BeforeValidator(_index_cases)] = None
    initial_fraction: Share | None = None
    immune: Annotated[Any, BeforeValidator(selected)] = None
    susceptibility: Annotated[Any, BeforeValidator(factors)] = None
    infectiousness: Infectiousness = None
    case_types: CaseTypes = Field(default_factory=dict)
    importation: Importation | None = None
    isolate: Isolation | None = None
    trace: Tracing | None = None
    distance: Annotated[tuple[Distancing, ...], BeforeValidator(_several)] = ()
    vaccinate: Annotated[tuple[Vaccination, ...], BeforeValidator(_several)] = ()
    start_time: NonNegative | None = None
    paired: bool = False
    coupled: bool = False
    runs: Runs = 1
    t_min: Annotated[Number, Field(le=0)] = 0
    t_max: Positive = 20
    points: Annotated[Natural, Field(ge=2, le=_MAX_POINTS)] = 201
    curves: bool = True
    events: bool = False
    outbreak: Share | None = None
    align: Share | None = None
    step: Positive = 0.005
    endemic_from: NonNegative | None = None
    # It changes no number, so it is no part of what a result's digest covers.
    threads: Annotated[Natural, Field(le=1024, exclude=True)] = 1

    @field_validator("process")
    @classmethod
    def _known_process(cls, process: str) -> str:
        if process.lower() not in PROCESSES:
            raise InputError(unknown("process", process, PROCESSES))
        return process.lower()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.infectious_period:
            if "gamma" in self.model_fields_set:
                raise InputError("cannot be given together with infectious_period", "gamma")
            if self.infectious_period.mean == 0:
                raise InputError("should be above 0", "infectious_period")
            vars(self)["gamma"] = 1 / self.infectious_period.mean
        if self.importation and self.importation.end is None:
            vars(self)["importation"] = self._until_t_max(self.importation)
        faults = [*self._faults_of_disease(), *self._faults_of_cases(), *self._faults_of_runs()]
        if self.coupled:
            faults += [("coupled", *fault) for fault in self._faults_of_coupling()]
        for key, fault, problem in faults:
            if fault:
                raise InputError(problem, key)
        return self

    def _until_t_max(self, importation: Importation) -> Importation:
        if "t_max" not in self.model_fields_set:
            problem = "is required unless t_max is given, since in time everyone would be infected"
            raise InputError(problem, "importation.end")
        if importation.start >= self.t_max:
            raise InputError(f"should come before t_max, at {self.t_max:g}", "importation.start")
        return importation.model_copy(update={"end": self.t_max})

    def _faults_of_disease(self) -> list[tuple[str, object, str]]:
        latent, waning = self.kind.has_latent_period, self.kind.has_immune_period
        with_latency = processes_that(lambda kind: kind.has_latent_period)
        with_waning = processes_that(lambda kind: kind.has_immune_period)
        return [
            ("tau", not self.tau and not self.r0, "is required, or else r0"),
            ("r0", self.tau and self.r0, "cannot be given together with tau"),
            ("tau", len(set(self.tau)) < len(self.tau), "values should all differ"),
            ("r0", len(set(self.r0)) < len(self.r0), "values should all differ"),
            ("latent_period", latent and not self.latent_period, f"is required for {self.process}"),
            ("latent_period", self.latent_period and not latent, f"is only for {with_latency}"),
            ("immune_period", waning and not self.immune_period, f"is required for {self.process}"),
            ("immune_period", self.immune_period and not waning, f"is only for {with_waning}"),
            (
                "gamma",
                self.gamma == 0 and self.kind.clock == "generations",
                "should be above 0, because a generation lasts 1 / gamma",
            ),
            ("trace", self.trace and not self.isolate, "needs isolate, which detects the cases"),
            *[
                (name, not self.kind.is_continuous, "needs a process in continuous time")
                for name in self.interventions
            ],
        ]

    def _faults_of_cases(self) -> list[tuple[str, object, str]]:
        faults: list[tuple[str, object, str]] = [
            (
                "initial_infected",
                self.initial_infected == 0 and not self.importation,
                "should be at least 1, unless there is importation",
            )
        ]
        for name in OF_CASES:
            is_refused = getattr(self, name) and not self.kind.is_continuous
            faults.append((name, is_refused, "needs a process in continuous time"))
        for name, own in self.case_types.items():
            for key in ("latent_period", "immune_period"):
                is_extra = getattr(own, key) and not getattr(self, key)
                faults.append((f"case_types.{name}.{key}", is_extra, f"{self.process} has none"))
        return faults

    def _faults_of_runs(self) -> list[tuple[str, object, str]]:
        recurrent = self.kind.is_recurrent
        with_steps = processes_that(lambda kind: kind.clock == "steps")
        with_reinfection = processes_that(lambda kind: kind.is_recurrent)
        return [
            (
                "initial_fraction",
                self.initial_fraction and self.initial_infected is not None,
                "cannot be given together with initial_infected",
            ),
            ("t_min", self.t_min < 0 and not self.align, "can be below 0 only with align"),
            (
                "align",
                self.align and (recurrent or self.align < (self.initial_fraction or 0)),
                "is allowed only for SIR and SEIR, and not below initial_fraction",
            ),
            (
                "step",
                "step" in self.model_fields_set and self.kind.clock != "steps",
                f"is allowed only for the process {with_steps}",
            ),
            (
                "endemic_from",
                self.endemic_from is not None and (not recurrent or self.endemic_from > self.t_max),
                f"is allowed only for {with_reinfection}, and up to t_max",
            ),
        ]

    def _faults_of_coupling(self) -> list[tuple[object, str]]:
        """Coupling needs those who are infected at one τ to be infected at every higher one."""
        is_plain_sis = self.kind.stages == "SIS" and isinstance(self.time_infectious, Exponential)
        needs_times = [x for x in ("events", "outbreak", "align") if getattr(self, x)]
        return [
            (self.curves, "needs curves: false, since it gives only each run's outcome"),
            (needs_times, f"keeps no times, so it cannot be given with {' or '.join(needs_times)}"),
            (self.interventions, f"cannot be given with {' or '.join(self.interventions)}"),
            (self.importation, "cannot be given with importation"),
            (
                self.kind.is_recurrent and self.case_mix.varies,
                "allows case_types, or infectiousness that is drawn, only for SIR and SEIR",
            ),
            (
                self.kind.is_recurrent and not is_plain_sis,
                "is only for SIR, SEIR, and SIS with a constant rate of recovery",
            ),
            (self.rate_count > _MOST_COUPLED, f"allows up to {_MOST_COUPLED:,} rates"),
        ]

    @property
    def kind(self) -> Process:
        return PROCESSES[self.process]

    @property
    def outcome(self) -> str:
        return self.kind.outcome

    @property
    def time_infectious(self) -> Period:
        """The infectious period, however it was given. With `gamma` = 0 it never ends."""
        mean = 1 / self.gamma if self.gamma else math.inf
        return self.infectious_period or Exponential.model_construct(exponential=mean)

    @property
    def periods(self) -> dict[str, Period]:
        """Those that it has, in the order that a case goes through them."""
        periods = {
            "latent": self.latent_period,
            "infectious": self.time_infectious,
            "immune": self.immune_period,
        }
        return {name: period for name, period in periods.items() if period}

    @property
    def case_mix(self) -> CaseMix:
        ordinary = Kind(
            ORDINARY, 1, 1, True, self.latent_period, self.time_infectious, self.immune_period
        )
        drawn = self.infectiousness if isinstance(self.infectiousness, Period) else None
        return CaseMix.of(ordinary, self.case_types, drawn)

    @property
    def type_names(self) -> list[str]:
        """In the order in which results number them; empty if there are no `case_types`."""
        return [ORDINARY, *self.case_types] if self.case_types else []

    @property
    def node_infectiousness(self) -> Any:
        """`infectiousness`, if it belongs to the nodes and is not drawn for each infection."""
        return None if isinstance(self.infectiousness, Period) else self.infectiousness

    @property
    def has_node_factors(self) -> bool:
        return bool(self.susceptibility or self.node_infectiousness)

    def cases_in_words(self, unit: str) -> dict[str, str]:
        """A clause for each of the settings `OF_CASES` that it has."""
        words = {}
        if isinstance(self.infectiousness, Period):
            words["infectiousness"] = f"a case's infectiousness is {self.infectiousness}"
        elif isinstance(self.infectiousness, ByGroup):
            each = (f"{x:g} for {group}" for group, x in self.infectiousness.groups.items())
            words["infectiousness"] = f"infectiousness is {', '.join(each)}"
        elif self.infectiousness:
            words["infectiousness"] = (
                f"infectiousness is set for {len(self.infectiousness):,} nodes"
            )
        if self.case_types:
            each = (x.in_words(name, unit) for name, x in self.case_types.items())
            words["case_types"] = " and ".join(each)
        if self.importation:
            words["importation"] = self.importation.in_words(unit)
        return words

    @property
    def refinements(self) -> dict[str, Any]:
        """The settings by which it goes beyond equal nodes that recover at a constant rate."""
        names = [*INTERVENTIONS, "latent_period", "immune_period", "immune", "susceptibility"]
        names += OF_CASES
        if isinstance(self.initial_infected, Selection):
            names.append("initial_infected")
        if not isinstance(self.time_infectious, Exponential):
            names.append("infectious_period")
        return {name: getattr(self, name) for name in names if getattr(self, name)}

    @property
    def interventions(self) -> dict[str, list[Intervention]]:
        by_name = {name: _several(getattr(self, name)) for name in INTERVENTIONS}
        return {name: entries for name, entries in by_name.items() if entries}

    @property
    def last_change(self) -> float:
        """The latest set time at which an intervention starts or ends."""
        return max((x.last_change for each in self.interventions.values() for x in each), default=0)

    @property
    def groups_named(self) -> list[str]:
        """The settings that need the network to have groups."""
        selections = {"immune": [self.immune], "initial_infected": [self.initial_infected]}
        names = []
        for name, entries in (selections | self.interventions).items():
            if any(getattr(entry, "group", None) for entry in entries):
                names.append(name)
        for name in ("susceptibility", "infectiousness"):
            if isinstance(getattr(self, name), ByGroup):
                names.append(name)
        return names

    @property
    def index_cases(self) -> Any:
        """`initial_infected`, with its default."""
        return 1 if self.initial_infected is None else self.initial_infected

    def starts_like(self, other: Self) -> bool:
        """Whether the same random numbers give both the same index cases, at the same time."""
        names = ["initial_fraction", "start_time"]
        if not isinstance(self.initial_infected, list | Mask):
            names.append("immune")  # index cases are then drawn from those who are not
        same_cases = self.index_cases == other.index_cases
        return same_cases and all(getattr(self, x) == getattr(other, x) for x in names)

    def of_every_run(self) -> Self:
        """With no run dropped or shifted."""
        return self.model_copy(update={"outbreak": None, "align": None, "t_min": 0})

    def without_interventions(self) -> Self:
        return self.model_copy(update={x: Epidemic.model_fields[x].default for x in INTERVENTIONS})

    def in_effect(self, nodes: int) -> Self:
        """Without the interventions that can change nothing, which then cost nothing either."""
        last = self.t_max if self.kind.is_recurrent else math.inf
        isolates = self.isolate and any(
            kind.detectable and self.isolate.acts(kind.infectious) for kind in self.case_mix.kinds
        )
        traces = isolates and self.trace and self.trace.acts and self.trace.start <= last
        campaigns = [x for x in self.vaccinate if x.takes_doses(nodes) and x.time <= last]
        acting = {
            "isolate": self.isolate if isolates else None,
            "trace": self.trace if traces else None,
            "distance": tuple(x for x in self.distance if x.factor < 1 and (x.start or 0) <= last),
            # Even a dose that never works keeps its node out of later campaigns.
            "vaccinate": tuple(campaigns) if any(x.efficacy for x in campaigns) else (),
        }
        return self.model_copy(update=acting)

    @property
    def timed_settings(self) -> list[str]:
        """Those that it has, and that mean something only on timed contacts."""
        names = []
        if self.start_time is not None:
            names.append("start_time")
        if self.trace is not None and self.trace.lookback is not None:
            names.append("trace.lookback")
        return names

    def check_times(self, timed: bool) -> None:
        if not timed and self.timed_settings:
            first = self.timed_settings[0]
            raise InputError("needs timed contacts, and this network has none", first)

    def check_clock(self, timed: bool) -> None:
        if timed and not self.kind.is_continuous:
            raise InputError("has no continuous time, which timed contacts need", "process")

    @property
    def rate_count(self) -> int:
        """How many values of τ it has, or will have."""
        return len(self.tau or self.r0)

    @property
    def dt(self) -> float:
        return (self.t_max - self.t_min) / (self.points - 1)

    @property
    def times(self) -> np.ndarray:
        return np.round(np.linspace(self.t_min, self.t_max, self.points), 12) + 0.0

    @property
    def endemic_start(self) -> float:
        return self.t_max / 2 if self.endemic_from is None else self.endemic_from

    @property
    def left_to_chance(self) -> np.ndarray:
        """At which `times` runs can differ in prevalence."""
        return (self.times > 0) | bool(self.align)

    def may_die_out(self, index_cases: int) -> bool:
        """Whether a run that is kept may have ended at once."""
        return index_cases < _FEW_CASES and not (self.outbreak or self.align)

    def cut_off(self, unfinished: float, unit: str = "") -> str:
        """What to say of `t_max`, if this share of the cases is not over by then."""
        if self.kind.is_recurrent:
            return f"followed only up to {moment(self.t_max, unit)}"
        if unfinished <= _UNFINISHED or not self.gamma:
            return ""
        end = moment(self.t_max, unit)
        return f"the curves stop at {end}, before {unfinished:.0%} of the cases are over"

    def index_count(self, nodes: int) -> int:
        """The number of nodes infected at the start; for a share of a group, the most."""
        given, share = self.index_cases, self.initial_fraction
        if isinstance(given, Selection):
            share = None if given.count else given.fraction or 1
            given = given.count or 1
        if share:
            count = max(round(share * nodes), 1)
        else:
            count = given if isinstance(given, int) else count_named(given)
        if count > nodes:
            raise InputError(f"should be at most {nodes}, the number of nodes", "initial_infected")
        return count

    def thresholds(self, nodes: int) -> tuple[int, int]:
        """`outbreak` and `align` as numbers of infected nodes; 0 where not asked for."""
        outbreak, align = (math.ceil((x or 0) * nodes - 1e-9) for x in (self.outbreak, self.align))
        return outbreak, align
