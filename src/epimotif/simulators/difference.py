"""The difference between two ensembles, with its interval."""

import math
from dataclasses import dataclass

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.intervals import Spread, half_width, is_major, reach
from epimotif.base.validation import Share, parse, unknown
from epimotif.simulators.ensemble import Ensemble


@dataclass(frozen=True)
class Difference:
    """The mean of a quantity in one ensemble less that in another, as `difference` returns it.

    Parameters
    ----------
    quantity
        What was compared: `"final_size"`, `"endemic_level"`, `"peak"` or `"time_away"`.
    value
        The mean in the first ensemble less that in the second.
    low
        The lower end of the interval. It is NaN if either ensemble has fewer than three runs.
    high
        The upper end of the interval, which is NaN where `low` is.
    error
        The standard error of `value`.
    level
        The confidence level of the interval, such as 0.95.
    paired
        Whether the runs shared their random numbers, and so were compared one by one.
    """

    quantity: str
    value: float
    low: float
    high: float
    error: float
    level: float
    paired: bool

    def __str__(self) -> str:
        interval = f"{100 * self.level:g}% interval {self.low:.4g} to {self.high:.4g}"
        how = "paired" if self.paired else "unpaired"
        return f"{self.quantity} differs by {self.value:.4g} ({interval}; {how})"


def _of_every_run(runs: Ensemble, quantity: str) -> np.ndarray:
    names = [runs.epidemic.outcome, "peak", "time_away"]
    if quantity not in names:
        raise InputError(unknown("quantity", quantity, names), "quantity")
    if quantity == "peak" and not runs.epidemic.curves:
        raise InputError("was false, so no peaks were kept", "curves")
    if quantity == "peak":
        return runs.highest / runs.nodes
    return runs.time_away if quantity == "time_away" else runs.outcome


def _far(runs: Ensemble, values: np.ndarray) -> float:
    """How far off a kind of run that has not come up may lie."""
    any_major = is_major(runs.outcome, runs.nodes, runs.epidemic.kind.is_recurrent).any()
    may_die_out = runs.epidemic.of_every_run().may_die_out(runs.index_cases)
    return reach(
        values.mean(), Spread(values.min(), values.max()), runs.nodes, may_die_out, any_major
    )


def _variance_of_mean(values: np.ndarray) -> float:
    return values.var(ddof=1) / len(values) if len(values) > 1 else math.nan


def difference(
    a: Ensemble, b: Ensemble, quantity: str | None = None, *, level: float = 0.95
) -> Difference:
    """By how much the mean of `a` exceeds that of `b`. Both are results of `simulate`.

    They are paired if they have the same network, `rng`, number of runs, index cases and
    `start_time`. Plain SIS and SIRS on a static network must also have been simulated with
    `paired=True`. Otherwise they get the wider interval of independent runs. Every run counts, even
    one that `outbreak` or `align` drops, because to prevent an outbreak is an effect too.

    Parameters
    ----------
    a
        The ensemble whose mean is taken first.
    b
        The ensemble whose mean is subtracted.
    quantity
        `"peak"`, as a share of the nodes, which needs runs with curves; `"time_away"`, the time
        that nodes spent isolated or in quarantine; or the outcome of both ensembles, `"final_size"`
        or `"endemic_level"`. None means that outcome.
    level
        The confidence level of the interval, as a share.

    Returns
    -------
    Difference
        The `value`, its interval from `low` to `high`, and whether the runs were `paired`.

    Examples
    --------
    >>> import epimotif as em
    >>> net = em.regular(200, 4, rng=1)
    >>> settings = {"tau": 2, "initial_infected": 10, "runs": 50, "rng": 1}
    >>> plain = em.simulate(net, **settings)
    >>> isolated = em.simulate(net, **settings, isolate={"delay": 0.1})
    >>> averted = em.difference(plain, isolated)
    >>> averted.quantity, averted.paired, averted.low > 0
    ('final_size', True, True)
    """
    for name, ensemble in (("a", a), ("b", b)):
        if not isinstance(ensemble, Ensemble):
            raise InputError(f"should be a result of simulate, not {type(ensemble).__name__}", name)
    quantity, level = quantity or a.epidemic.outcome, parse(Share, level, "level")
    first, second = _of_every_run(a, quantity), _of_every_run(b, quantity)
    same_numbers = a.pairing is not None and a.pairing == b.pairing and len(first) == len(second)
    paired = same_numbers and a.epidemic.starts_like(b.epidemic)
    variance = _variance_of_mean(first) + _variance_of_mean(second)
    far = 0 if quantity == "time_away" else max(_far(a, first), _far(b, second))
    if paired:
        variance = _variance_of_mean(first - second)
        if np.array_equal(first, second):
            far = 0
    value, runs = float(first.mean() - second.mean()), min(len(first), len(second))
    half = float(half_width(math.sqrt(variance), runs, far, runs, level))
    return Difference(
        quantity, value, value - half, value + half, math.sqrt(variance), level, paired
    )
