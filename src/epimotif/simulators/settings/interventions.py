"""The settings of isolation, tracing, distancing and vaccination."""

from typing import Self

from pydantic import model_validator

from epimotif.base.errors import InputError
from epimotif.base.units import DAYS, length, moment
from epimotif.base.validation import Natural, NonNegative, Positive, Probability, Spec
from epimotif.simulators.settings.periods import AT_ONCE, Delay, Fixed, Period
from epimotif.simulators.settings.selection import GroupNames, Selection


class Intervention(Spec):
    @property
    def last_change(self) -> float:
        """The latest set time at which it starts or ends."""
        return 0

    def in_words(self, unit: str) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return self.in_words("")


class Isolation(Intervention):
    """A case is detected with `probability`, `delay` after it became infectious, if it still is."""

    probability: Probability = 1
    delay: Delay = AT_ONCE

    def acts(self, infectious: Period) -> bool:
        both_fixed = isinstance(self.delay, Fixed) and isinstance(infectious, Fixed)
        return self.probability > 0 and not (both_fixed and self.delay.mean >= infectious.mean)

    def in_words(self, unit: str) -> str:
        return f"{100 * self.probability:g}% of cases are isolated, {self.delay.as_delay(unit)}"


class Tracing(Intervention):
    """Each neighbour is traced with `probability`; on timed contacts, if met within `lookback`.

    After `delay` it neither infects nor is infected for `quarantine`, which starts again if it is
    traced again. Only cases that are detected from `start` on are traced.
    """

    probability: Probability = 1
    delay: Delay = AT_ONCE
    quarantine: Delay = Fixed.model_construct(fixed=14.0)
    lookback: Positive | None = None
    start: NonNegative = 0

    @property
    def last_change(self) -> float:
        return self.start

    @property
    def acts(self) -> bool:
        return self.probability > 0 and self.quarantine.mean > 0

    def in_words(self, unit: str) -> str:
        traced = f"{100 * self.probability:g}% of their contacts are traced"
        if self.start:
            traced += f" from {moment(self.start, unit)}"
        quarantine = length(self.quarantine.mean, unit)
        return f"{traced}, {self.delay.as_delay(unit)}, into a quarantine of {quarantine}"


class Distancing(Intervention):
    """Rates are multiplied by `factor`; with `group`, only on the edges that touch it.

    It starts at `start`, or once `after_cases` have been infected. It lasts until `end`, or for
    `duration`, or else for ever.
    """

    factor: Probability
    start: NonNegative | None = None
    after_cases: Natural | None = None
    end: NonNegative | None = None
    duration: Positive | None = None
    group: GroupNames | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.start is not None and self.after_cases:
            raise InputError("cannot be given together with start", "after_cases")
        if self.end is not None and self.duration:
            raise InputError("cannot be given together with end", "duration")
        if self.end is not None and self.end <= (self.start or 0):
            raise InputError(f"should come after the start, at {self.start or 0:g}", "end")
        return self

    @property
    def last_change(self) -> float:
        return self.end or (self.start or 0) + (self.duration or 0)

    def in_words(self, unit: str) -> str:
        whose = f" of {', '.join(self.group)}" if self.group else ""
        start = f"case {self.after_cases}" if self.after_cases else moment(self.start or 0, unit)
        end = ""
        if self.end:
            end = f" to {moment(self.end, unit)}"
        elif self.duration:
            end = f" for {length(self.duration, unit)}"
        return f"the rates{whose} are multiplied by {self.factor:g} from {start}{end}"


class Vaccination(Intervention, Selection):
    """The nodes are chosen whatever their state. A count or fraction passes over those that an
    earlier campaign chose, whereas a whole group or list gets a further dose.

    They get their doses at `time`; or from then on in their order, `per_day` in each unit of time.
    Each that is then susceptible becomes immune with the probability `efficacy`. A `leaky` vaccine
    instead multiplies the rate into each by 1 - `efficacy`, for good.
    """

    time: NonNegative = 0
    efficacy: Probability = 1
    per_day: Positive | None = None
    leaky: bool = False

    @property
    def last_change(self) -> float:
        return self.time + ((self.count or 0) / self.per_day if self.per_day else 0)

    def takes_doses(self, nodes: int) -> bool:
        doses = self.count if self.fraction is None else round(self.fraction * nodes)
        return doses != 0 and self.labels != []

    def in_words(self, unit: str) -> str:
        works = ", with a perfect vaccine"
        if self.efficacy < 1:
            kind = "leaky" if self.leaky else "all or nothing"
            works = f", with an efficacy of {100 * self.efficacy:g}% ({kind})"
        when = "on" if unit == DAYS else "at"
        if self.per_day:
            when = f"at {self.per_day:g} a {'day' if unit == DAYS else 'time unit'} from"
        return f"{Selection.__str__(self)} are vaccinated {when} {moment(self.time, unit)}{works}"
