"""Numbers with no more digits than their errors allow."""

import math

from epimotif.base.intervals import chance_interval
from epimotif.compare.estimate import Estimate
from epimotif.compare.findings import LEVEL, Interval


def decimals(error: float, exact: int = 1) -> int:
    """As far as the error's first digit. A number without an error gets `exact` places."""
    return max(-math.floor(math.log10(error)), 0) if error > 1e-9 else exact


def rounded(value: float, error: float, exact: int = 1) -> str:
    return "" if math.isnan(value) else f"{value:z,.{decimals(error, exact)}f}".replace("-", "−")


def two_digits(value: float) -> str:
    """As in `0.031`, `8.8` and `130`, and never with an exponent."""
    return rounded(value, abs(value) / 10, 0)


def percent(share: float) -> str:
    """To two digits, for a share whose error is not shown."""
    return f"{rounded(100 * share, min(abs(10 * share), 1), 0)}%"


def _with_ends(value: float, low: float, high: float) -> str:
    """The ends are rounded outwards, so that the interval as written still holds."""
    half = 50 * (high - low)
    unit = 10.0 ** -decimals(half)
    ends = math.floor(100 * low / unit + 1e-9) * unit, math.ceil(100 * high / unit - 1e-9) * unit
    return f"{rounded(100 * value, half)}% ({' to '.join(rounded(x, half) for x in ends)})"


def share(interval: Interval) -> str:
    """As in `41% (38 to 44)`."""
    value, half = interval.value, interval.half
    if not half > 1e-11:
        return percent(value)
    return _with_ends(value, max(value - half, 0), min(value + half, 1))


def chance(count: int, runs: int) -> str:
    return _with_ends(count / runs, *chance_interval(count, runs, LEVEL))


def _so_many_points(size: str) -> str:
    return "1 point" if size == "1" else f"{size} points"


def points(interval: Interval) -> str:
    """The size of a change, in percentage points, as in `3.1 points (2.6 to 3.6)`."""
    value = abs(interval.value)
    middle, ends = _with_ends(value, value - interval.half, value + interval.half).split("%")
    return _so_many_points(middle) + ends


def at_most(error: Estimate) -> str:
    """The size of an error, in percentage points. One that would round to 0 gets its last place."""
    half = 100 * (error.interval(LEVEL)[1] - error.value)
    return rounded(max(100 * abs(error.value), 10.0 ** -decimals(half)), half)


def signed_points(interval: Interval) -> str:
    """As in `−3.1 (−3.6 to −2.6)`."""
    value, half = interval.value, interval.half
    return (
        _with_ends(value, value - half, value + half) if half > 1e-11 else percent(value)
    ).replace("%", "")


def whole_points(change: float) -> str:
    """The size of a change, without its interval."""
    return _so_many_points(percent(abs(change)).removesuffix("%"))


def people(share: Interval, nodes: float) -> str:
    """So many of the nodes, to no more digits than the share's interval allows."""
    error = max(share.half * nodes, 0.1) if share.half > 0 else 1
    return rounded(share.value * nodes, error, 0)
