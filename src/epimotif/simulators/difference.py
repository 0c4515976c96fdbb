"""The difference between two ensembles, with its interval."""

import math
from dataclasses import dataclass

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.intervals import Spread, half_width, is_major, reach, reach_of_pairs
from epimotif.base.validation import Share, parse, unknown
from epimotif.simulators.ensemble import Ensemble
from epimotif.simulators.unseen import course, weight_of_dying_out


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


def _most_time_away(runs: Ensemble) -> float:
    """As if every node were isolated and quarantined. It is 0 if no case can be detected."""
    epidemic = runs.epidemic.in_effect(runs.nodes)
    if not epidemic.isolate:
        return 0.0
    each = epidemic.time_infectious.mean
    if epidemic.kind.is_recurrent or math.isinf(each):
        each = epidemic.t_max
    if epidemic.trace:
        each += epidemic.trace.quarantine.mean
    return max(each * runs.nodes, runs.time_away.max())


def _reach(runs: Ensemble, shares: np.ndarray, may_die_out: bool) -> float:
    any_major = is_major(runs.outcome, runs.nodes, runs.epidemic.kind.is_recurrent).any()
    seen = Spread(shares.min(), shares.max())
    return reach(shares.mean(), seen, runs.nodes, may_die_out, any_major)


def _far_of_shares(sides: list[tuple[Ensemble, np.ndarray]], paired: bool) -> float:
    """How far off a kind of pair that has not come up may lie. Each side has a share for a run."""
    (a, first), (_, second) = sides
    of_runs = of_like_runs = weight = 0.0
    for runs, shares in sides:
        epidemic = runs.epidemic.of_every_run()
        of_runs = max(of_runs, _reach(runs, shares, epidemic.may_die_out(runs.index_cases)))
        of_like_runs = max(of_like_runs, _reach(runs, shares, may_die_out=False))
        is_timed = epidemic.start_time is not None or runs.start_time.any()
        size = runs.outcome.mean()
        weight = max(weight, weight_of_dying_out(epidemic, size, runs.nodes, len(shares), is_timed))
    if paired:
        of_like_runs = reach_of_pairs(first - second, of_runs, a.nodes)
    whole_outbreak = max(of_runs, first.mean(), second.mean())
    return max(of_like_runs, weight * whole_outbreak)


def _far(a: Ensemble, b: Ensemble, quantity: str, paired: bool) -> float:
    """The same in the units of the quantity. It is 0 only where no pair could ever differ."""
    first, second = _of_every_run(a, quantity), _of_every_run(b, quantity)
    is_same = course(a.epidemic, a.tau, a.nodes) == course(b.epidemic, b.tau, b.nodes)
    if paired and is_same and np.array_equal(first, second):
        return 0.0
    unit = max(_most_time_away(a), _most_time_away(b)) if quantity == "time_away" else 1.0
    if unit == 0:
        return 0.0
    return unit * _far_of_shares([(a, first / unit), (b, second / unit)], paired)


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

    The interval is Student's, widened for kinds of run that are too rare to have come up. So it
    has no width only if the settings are equal, and not if the runs merely happened to agree.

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
    if paired:
        variance = _variance_of_mean(first - second)
    far = _far(a, b, quantity, paired)
    value, runs = float(first.mean() - second.mean()), min(len(first), len(second))
    half = float(half_width(math.sqrt(variance), runs, far, runs, level))
    return Difference(
        quantity, value, value - half, value + half, math.sqrt(variance), level, paired
    )
