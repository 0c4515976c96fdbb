"""The sentences on a study's sweeps."""

from collections.abc import Iterator

import pandas as pd

from epimotif.compare import findings
from epimotif.compare.results import Results
from epimotif.compare.sweeps import Grid, across_networks, grids, largest_gap
from epimotif.report.numbers import percent, points
from epimotif.study.roles import Roles

_MOST_QUOTED = 6


def _ends(results: Results, name: str) -> Iterator[str]:
    """The outcome at the lowest and the highest rate."""
    epidemic = results.disease(name)
    rates = sorted(zip(epidemic.r0 or epidemic.tau, epidemic.tau, strict=True))
    ends, spans = (rates[0], rates[-1]), []
    for network in (x for x in results.networks if (x, name) in results.pairs):
        found = results.estimates(network, name)
        low, high = (found.get(("simulation", tau, epidemic.outcome)) for _, tau in ends)
        if low and high:
            label = results.label(network)
            spans.append(f"from {percent(low.value)} to {percent(high.value)} on “{label}”")
    if 0 < len(spans) <= _MOST_QUOTED:
        words = findings.quantities(results, name)[epidemic.outcome]
        rise = f"{findings.rate_name(results, name)} rises from {ends[0][0]:g} to {ends[1][0]:g}"
        yield f"In “{name}”, as {rise}, the {words} goes {', '.join(spans)}."


def _place(row: pd.Series, axis: str) -> str:
    return f"on “{row[axis]}”" if axis == "network" else f"at {axis} = {row[axis]:g}"


def _largest(grid: Grid, axis: str) -> Iterator[str]:
    if (gap := largest_gap(grid, axis)) is None:
        return
    opening = f"For {grid.title}, {'the network' if axis == 'network' else axis} makes"
    if not gap.size.excludes_zero:
        yield f"{opening} no detectable difference to the {grid.quantity}."
        return
    where = " and ".join(f"{x} = {gap.high[x]:g}" for x in grid.axes if x != axis)
    pair = " against ".join(f"{percent(x['value'])} {_place(x, axis)}" for x in (gap.high, gap.low))
    most = f"most difference at {where}" if where else "a difference"
    yield f"{opening} {most}: the {grid.quantity} is {pair}, a gap of {points(gap.size)}."


def sweeps(results: Results, roles: Roles) -> Iterator[str]:
    """Where each swept number, and the choice of network, makes most difference."""
    for grid in grids(results, roles):
        for axis in grid.axes:
            yield from _largest(grid, axis) if axis not in ("τ", "R₀") else ()
    for name in roles.sweeps:
        families = {results.swept(x)[0].family for x, epidemic in results.pairs if epidemic == name}
        is_ladder = roles.main and len(roles.rungs) > 1  # which has sentences enough
        if len(families) > 1 and not is_ladder and (grid := across_networks(results, name)).axes:
            yield from _largest(grid, "network")
        if not roles.main and not results.swept(roles.subject, name)[1].values:
            yield from _ends(results, name)
