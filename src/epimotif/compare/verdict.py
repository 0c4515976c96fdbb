"""The one rule that decides whether a published result is reproduced."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from epimotif.compare.estimate import Estimate

LEVEL = 0.99
MIN_UNITS = 10
SLACK = 0.1
CLOSE = 0.01  # the share of the population within which two curves or sizes "agree"
VERDICTS = ("reproduced", "differs", "inconclusive")
RULE = (
    "A published number stands for every value that would print as it does, and a claim for the "
    f"range of values that would make it true. Ours has a {LEVEL:.0%} Monte Carlo interval. The "
    "verdict is differs if the interval misses that range. It is reproduced if the interval meets "
    f"the range and strays beyond it by no more than the slack: {SLACK:.0%} of a published number "
    "or one unit of its last digit, whichever is larger, and nothing for a claim. Otherwise, and "
    f"whenever there are fewer than {MIN_UNITS} independent replicates, it is inconclusive."
)


@dataclass(frozen=True)
class Check:
    """A published result, as the range from `low` to `high`, with our estimate of it.

    `cause` is shown if the verdict is `differs`, and `remark` always.
    """

    item: str
    quantity: str
    published: str
    ours: Estimate
    low: float
    high: float
    slack: float = 0.0
    cause: str = ""
    remark: str = ""

    @property
    def verdict(self) -> str:
        low, high = self.ours.interval(LEVEL)
        if self.ours.units < MIN_UNITS or math.isnan(low):
            return "inconclusive"
        if high < self.low or low > self.high:
            return "differs"
        within = self.low - self.slack <= low and high <= self.high + self.slack
        return "reproduced" if within else "inconclusive"

    def row(self) -> dict[str, Any]:
        low, high = self.ours.interval(LEVEL)
        reason = ""
        if self.verdict == "differs":
            # Two estimates with one error each differ by √2 times that error.
            wider = (math.sqrt(2) - 1) * (high - low) / 2
            by_chance = self.slack and low - wider <= self.high and self.low <= high + wider
            chance = "The gap is within sampling error, if the paper's is as large as ours."
            reason = self.cause or (chance if by_chance else "The cause is unknown.")
        elif self.ours.units < MIN_UNITS:
            reason = f"Too few replicates ({self.ours.units:.0f})."
        elif self.verdict == "inconclusive":
            reason = "The interval is too wide to decide."
        return {
            "item": self.item,
            "quantity": self.quantity,
            "published": self.published,
            "ours": self.ours.value,
            "low": low,
            "high": high,
            "verdict": self.verdict,
            "note": f"{reason} {self.remark}".strip(),
        }


def _estimate(ours: Estimate | float) -> Estimate:
    return ours if isinstance(ours, Estimate) else Estimate.exact(ours)


def number(item: str, quantity: str, printed: str, ours: Estimate | float, **notes: str) -> Check:
    """A published number, given as printed. A fraction such as 2/3 or 2/1 is taken as exact."""
    if "/" in printed:
        numerator, denominator = printed.split("/")
        value, unit = int(numerator) / int(denominator), 1e-9
    else:
        value, unit = float(printed), 10.0 ** int(Decimal(printed).as_tuple().exponent)
    low, high, slack = value - unit / 2, value + unit / 2, max(SLACK * abs(value), unit)
    return Check(
        item, quantity, printed.removesuffix("/1"), _estimate(ours), low, high, slack, **notes
    )


def claim(
    item: str,
    quantity: str,
    ours: Estimate | float,
    *,
    above: float = -math.inf,
    below: float = math.inf,
    cause: str = "",
    remark: str = "",
) -> Check:
    """A claim in words, as the statement that `ours` lies strictly between two bounds."""
    words = [f"{w} {x:g}" for w, x in (("above", above), ("below", below)) if math.isfinite(x)]
    low, high = math.nextafter(above, math.inf), math.nextafter(below, -math.inf)
    return Check(item, quantity, " and ".join(words), _estimate(ours), low, high, 0, cause, remark)
