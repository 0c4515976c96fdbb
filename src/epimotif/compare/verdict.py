"""The one rule that decides whether a published result is reproduced."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from epimotif.compare.estimate import Estimate

LEVEL = 0.99
MIN_UNITS = 10
SLACK = 0.1
CLOSE = 0.01  # the share of the population within which two curves or sizes "agree"
TWINS = "for two samples of one generator"  # the usual control of a claim that two things differ
VERDICTS = ("differs", "inconclusive", "close", "reproduced")
PASSES = ("close", "reproduced")
_OUTCOMES = {
    "reproduced": "holds",
    "close": "holds",
    "differs": "fails",
    "inconclusive": "is undecided",
}
RULE = (
    "A published number stands for every value that would print as it does, and a claim for the "
    f"range of values that would make it true. Ours has a {LEVEL:.0%} Monte Carlo interval. It is "
    "reproduced if the interval meets that range and strays beyond it by no more than the slack: "
    f"{SLACK:.0%} of a published number or one unit of its last digit, whichever is larger, and "
    "nothing for a claim or a fraction. If the interval misses the range, it differs; but a number "
    "is close if it misses by less than the slack, or by no more than a sample of the paper's size "
    "would. A claim about several cases must hold in each. It is inconclusive if the interval is "
    f"too wide, if there are fewer than {MIN_UNITS} independent replicates, if another reasonable "
    "statistic or assumed setting reverses it, or if its test also passes its control, a case in "
    "which the claim is false by construction, such as two samples of one generator."
)

# A result is the paper's own, a correction is our mended form of it, and a check reads back an
# input or repeats arithmetic.
Kind = Literal["result", "correction", "check"]
# One value, or one for each of the cases that a claim covers
Evidence = Estimate | float | Mapping[str, Estimate | float]


class Trial(NamedTuple):
    """The same test, put to something else. The name is a phrase such as "with ties accepted"."""

    name: str
    evidence: Evidence


class Finding(NamedTuple):
    """What a test finds. `ours` and its interval are those of the case that decides it."""

    verdict: str
    ours: Estimate
    low: float
    high: float
    case: str = ""
    tally: str = ""


@dataclass(frozen=True)
class Target:
    """The values that agree with the paper. `sample` counts the networks behind its number."""

    low: float
    high: float
    slack: float = 0.0
    sample: float = math.inf

    def miss(self, value: float) -> float:
        """How far a value lies outside the range; below 0 if it is inside."""
        return max(self.low - value, value - self.high)

    def _within_sampling(self, ours: Estimate) -> bool:
        if math.isinf(ours.units):
            return False
        widened = (ours.interval(LEVEL)[1] - ours.value) * math.sqrt(1 + ours.units / self.sample)
        return self.miss(ours.value) <= widened

    def _judge(self, given: Estimate | float, level: float, case: str = "") -> Finding:
        ours = given if isinstance(given, Estimate) else Estimate.exact(given)
        low, high = ours.interval(level)
        if ours.units < MIN_UNITS or math.isnan(low):
            verdict = "inconclusive"
        elif high < self.low or low > self.high:
            near = self.miss(ours.value) < self.slack or self._within_sampling(ours)
            verdict = "close" if self.slack and near else "differs"
        elif self.low - self.slack <= low and high <= self.high + self.slack:
            verdict = "reproduced"
        else:
            verdict = "inconclusive"
        return Finding(verdict, ours, low, high, case)

    def test(self, evidence: Evidence) -> Finding:
        """Of several cases, the worst decides. Their intervals widen so as to hold together."""
        if not isinstance(evidence, Mapping):
            return self._judge(evidence, LEVEL)
        level = 1 - (1 - LEVEL) / len(evidence)
        found = [self._judge(ours, level, case) for case, ours in evidence.items()]
        worst = min(found, key=lambda x: (VERDICTS.index(x.verdict), -self.miss(x.ours.value)))
        if len(found) == 1:
            return worst
        counts = Counter(_OUTCOMES[x.verdict] for x in found)
        parts = [
            f"{word} in {counts[word]}"
            for word in dict.fromkeys(_OUTCOMES.values())
            if counts[word]
        ]
        tally = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
        return worst._replace(tally=f"{tally} of {len(found)} cases")

    def describe(self, trial: Trial) -> str:
        found = self.test(trial.evidence)
        outcome = found.tally or f"gives {found.ours.value:.3g} ({found.verdict})"
        return f"{trial.name}, it {outcome}"


@dataclass(frozen=True)
class Check:
    """A row of the scorecard: a published result, and our evidence on it.

    conclusion: the main conclusion of the paper that this row counts towards, if any.
    control: a case in which a claim is false by construction, which its test must not pass.
    readings: the test under other reasonable statistics, or other values of an assumed setting.
    suspect: a change that may explain a miss. It is named as the cause only if it removes the miss.
    cause: the reason for a miss, where a derivation shows it.
    remark: is added to the note, whatever the verdict.
    """

    item: str
    quantity: str
    published: str
    evidence: Evidence
    target: Target
    kind: Kind = "result"
    conclusion: str = ""
    control: Trial | None = None
    readings: Sequence[Trial] = ()
    suspect: Trial | None = None
    cause: str = ""
    remark: str = ""

    @property
    def ours(self) -> Estimate:
        return self.target.test(self.evidence).ours

    @property
    def verdict(self) -> str:
        return self._decide()[0]

    def _readings_disagree(self, found: Finding) -> bool:
        """Whether one passes while another differs, or two miss on opposite sides."""
        findings = [found, *(self.target.test(reading.evidence) for reading in self.readings)]
        sides = {x.ours.value > self.target.high for x in findings if x.verdict == "differs"}
        return bool(sides) and (len(sides) == 2 or any(x.verdict in PASSES for x in findings))

    def _verdict_of(self, trial: Trial) -> str:
        return self.target.test(trial.evidence).verdict

    def _decide(self) -> tuple[str, str]:
        """The verdict and its reason."""
        found = self.target.test(self.evidence)
        if found.ours.units < MIN_UNITS:
            return "inconclusive", f"Too few replicates ({found.ours.units:.0f})."
        if self._readings_disagree(found):
            return (
                "inconclusive",
                f"Readings disagree; this one alone would give the verdict {found.verdict}.",
            )
        if found.verdict == "inconclusive":
            return found.verdict, "The interval is too wide to decide."
        if found.verdict != "reproduced":
            return found.verdict, self._why_it_misses(found)
        if self.control and self._verdict_of(self.control) in PASSES:
            return "inconclusive", "The test also passes its control."
        return found.verdict, ""

    def _why_it_misses(self, found: Finding) -> str:
        cause = self.cause or "Cause unknown."
        if self.suspect:
            explains = self._verdict_of(self.suspect) in set(PASSES) - {found.verdict}
            tried = self.target.describe(self.suspect)
            cause = f"Cause: {tried}." if explains else f"Cause unknown: {tried}."
        if found.verdict == "differs":
            return cause
        if self.target.miss(found.ours.value) < self.target.slack:
            return f"It misses by less than the slack. {cause}"
        return f"It is within the spread of a sample of size {self.target.sample:g}."

    def row(self) -> dict[str, Any]:
        found = self.target.test(self.evidence)
        verdict, reason = self._decide()
        notes = [reason]
        if found.ours.units >= MIN_UNITS:
            if found.tally:
                notes.append(f"It {found.tally}; the worst is shown ({found.case}).")
            others = map(self.target.describe, self.readings)
            notes += [f"{text[0].upper()}{text[1:]}." for text in others]
        control = self.target.test(self.control.evidence) if self.control else None
        return {
            "item": self.item,
            "quantity": self.quantity,
            "published": self.published,
            "ours": found.ours.value,
            "low": found.low,
            "high": found.high,
            "verdict": verdict,
            "note": " ".join(note for note in [*notes, self.remark] if note),
            "kind": self.kind,
            "conclusion": self.conclusion,
            "control": self.control.name if self.control else "",
            "control_value": control.ours.value if control else math.nan,
            "control_verdict": control.verdict if control else "",
        }


def number(
    item: str,
    quantity: str,
    printed: str,
    ours: Estimate | float,
    *,
    sample: float = math.inf,
    **more: Any,
) -> Check:
    """A published number, as printed, from `sample` networks. A fraction such as 2/1 is exact."""
    if "/" in printed:
        numerator, denominator = printed.split("/")
        value = int(numerator) / int(denominator)
        target = Target(value - 1e-9, value + 1e-9)
    else:
        value, unit = float(printed), 10.0 ** int(Decimal(printed).as_tuple().exponent)
        target = Target(value - unit / 2, value + unit / 2, max(SLACK * abs(value), unit), sample)
    return Check(item, quantity, printed.removesuffix("/1"), ours, target, **more)


def claim(
    item: str,
    quantity: str,
    ours: Evidence,
    *,
    above: float = -math.inf,
    below: float = math.inf,
    **more: Any,
) -> Check:
    """A claim in words, as the statement that `ours` lies strictly between two bounds."""
    words = [f"{w} {x:g}" for w, x in (("above", above), ("below", below)) if math.isfinite(x)]
    target = Target(math.nextafter(above, math.inf), math.nextafter(below, -math.inf))
    return Check(item, quantity, " and ".join(words), ours, target, **more)


def withheld_row(conclusion: str, why: str) -> dict[str, Any]:
    """In place of all the rows of a conclusion that this run cannot test."""
    row = claim("text", conclusion, math.nan, conclusion=conclusion).row()
    return row | {"published": "", "verdict": "inconclusive", "note": why}
