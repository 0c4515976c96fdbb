"""The settings of isolation, tracing, distancing and vaccination."""

from typing import Self

from pydantic import model_validator

from epimotif.base.errors import InputError
from epimotif.base.validation import Natural, NonNegative, Positive, Probability, Spec
from epimotif.simulators.settings.periods import AT_ONCE, Delay, Fixed, Period
from epimotif.simulators.settings.selection import GroupNames, Selection


class Isolation(Spec):
    """A case is detected with `probability`, `delay` after it became infectious, if it still is."""

    probability: Probability = 1
    delay: Delay = AT_ONCE

    def acts(self, infectious: Period) -> bool:
        both_fixed = isinstance(self.delay, Fixed) and isinstance(infectious, Fixed)
        return self.probability > 0 and not (both_fixed and self.delay.mean >= infectious.mean)

    def __str__(self) -> str:
        return f"{100 * self.probability:g}% of cases are isolated, {self.delay.as_delay()}"


class Tracing(Spec):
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
    def acts(self) -> bool:
        return self.probability > 0 and self.quarantine.mean > 0

    def __str__(self) -> str:
        traced = f"{100 * self.probability:g}% of their contacts are traced"
        traced += f" from t = {self.start:g}" * bool(self.start)
        return f"{traced}, {self.delay.as_delay()}, into a quarantine of {self.quarantine.mean:g}"


class Distancing(Spec):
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

    def __str__(self) -> str:
        whose = f" of {', '.join(self.group)}" if self.group else ""
        start = f"case {self.after_cases}" if self.after_cases else f"t = {self.start or 0:g}"
        end = (
            f" to {self.end:g}" if self.end else f" for {self.duration:g}" if self.duration else ""
        )
        return f"the rates{whose} are multiplied by {self.factor:g} from {start}{end}"


class Vaccination(Selection):
    """The nodes are chosen whatever their state. A count or fraction passes over those that an
    earlier campaign chose, whereas a whole group or list gets a further dose.

    They get their doses at `time`; or from then on in their order, `per_day` in each unit of time.
    Each that is then susceptible becomes immune with the probability `efficacy`.
    """

    time: NonNegative = 0
    efficacy: Probability = 1
    per_day: Positive | None = None

    def takes_doses(self, nodes: int) -> bool:
        doses = self.count if self.fraction is None else round(self.fraction * nodes)
        return doses != 0 and self.labels != []

    def __str__(self) -> str:
        works = f", with an efficacy of {100 * self.efficacy:g}%" * (self.efficacy < 1)
        when = f"at {self.per_day:g} a day from" if self.per_day else "at"
        return f"{super().__str__()} are vaccinated {when} t = {self.time:g}{works}"
