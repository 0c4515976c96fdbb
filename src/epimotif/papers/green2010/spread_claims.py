"""The claims on paths, epidemics and percolation: Figs. 3 to 6."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from epimotif.compare.estimate import Estimate, combine, slope
from epimotif.compare.results import Results
from epimotif.compare.verdict import TWINS, Check, Evidence, Trial, claim
from epimotif.papers.green2010.series import (
    REWIRED_TWINS,
    TWIN_POISSONS,
    correlation_sums,
    giant_curves,
)

_PATHS = "At equal clustering, path lengths differ, and spatial epidemics rise most slowly."
_THRESHOLD = (
    "Clustering raises the percolation threshold, most of all in spatial networks, but lowers it "
    "in group-based ones."
)
# Each clustered network, and its unclustered counterpart
_CLUSTERED = {
    "fixed_clustered": "fixed",
    "iterative": "iterative_unclustered",
    "poisson_clustered_0.6": "poisson",
    "spatial": "spatial_mixing",
    "group": "group_none",
}
_RECLUSTERED = ("spatial_reclustered", "group_reclustered")
_DRAWN = (*_CLUSTERED, *_CLUSTERED.values(), *_RECLUSTERED)


def _exponential_misfit(chi: pd.Series) -> float:
    """How much worse an exponential fits χ than a power law, from ε = 2 until χ saturates."""
    rising = chi.iloc[2 : max(int((chi < 0.3 * chi.max()).sum()), 5)]
    distance, log_chi = rising.index.to_numpy(float), np.log(rising.to_numpy())
    exponential, power = (
        np.std(log_chi - np.polyval(np.polyfit(x, log_chi, 1), x))
        for x in (distance, np.log(distance))
    )
    return float(exponential - power)


def _mean_path(results: Results, network: str) -> Estimate:
    chi = correlation_sums(results, network)
    return Estimate.of_mean((1 - chi.div(chi.iloc[:, -1], axis=0)).sum(axis=1))


def _paths(results: Results) -> Iterator[Check]:
    def slower(network: str, other: str = "fixed_clustered") -> dict[str, Estimate]:
        paths, perimeters = (
            [measure(name) for name in (network, other)]
            for measure in (
                lambda name: _mean_path(results, name),
                lambda name: results.mean(name, "perimeter_ratio"),
            )
        )
        return {"mean path": paths[0] / paths[1], "χ(2)": perimeters[1] / perimeters[0]}

    yield claim(
        "fig3",
        "χ rises more slowly in iterative than in rewired networks: factor, in mean path and χ(2)",
        slower("iterative"),
        above=1,
        conclusion=_PATHS,
        control=Trial(TWINS, slower(*REWIRED_TWINS)),
    )

    @cache
    def misfit(network: str) -> Estimate:
        chi = correlation_sums(results, network)
        return Estimate.of_mean(chi.apply(_exponential_misfit, axis=1))

    lattice = pd.Series([2 * steps * (steps + 1) + 1 for steps in range(50)])
    name = "misfit of an exponential less that of a power law"
    yield claim(
        "fig3",
        f"spatial χ is a power law: {name}",
        misfit("spatial"),
        above=0,
        conclusion=_PATHS,
        control=Trial("for reclustered spatial networks", misfit("spatial_reclustered")),
    )
    yield claim(
        "fig3",
        f"every other χ is exponential: {name}",
        {network: misfit(network) for network in _DRAWN if network != "spatial"},
        below=0,
        conclusion=_PATHS,
        control=Trial("for a square lattice", _exponential_misfit(lattice)),
    )


def _epidemics(results: Results) -> Iterator[Check]:
    drawn, *others = results.epidemic("base")["tau"]

    def at_each_rate(test: Callable[[float], Evidence]) -> dict[str, Any]:
        """The paper does not give τ, so a claim is also put to other values."""
        readings = [Trial(f"at τ = {tau:g}", test(tau)) for tau in others]
        return {"ours": test(drawn), "readings": readings}

    def value(network: str, quantity: str, tau: float) -> Estimate:
        return results.estimate(network, "base", quantity, tau=tau)

    paths = np.log([_mean_path(results, network).value for network in _DRAWN])

    def follows_paths(tau: float, networks: Iterable[str] = _DRAWN) -> Estimate:
        return slope(paths, [value(network, "mean_time", tau) for network in networks])

    twins = [REWIRED_TWINS[i % 2] for i in range(len(paths))]

    yield claim(
        "fig4",
        "longer paths give slower epidemics: slope of mean time on log path length",
        **at_each_rate(follows_paths),
        above=0,
        conclusion=_PATHS,
        control=Trial("with the times of one generator for all", follows_paths(drawn, twins)),
    )

    def rise(network: str, tau: float) -> Estimate:
        return value(network, "peak", tau) / value(network, "peak_time", tau)

    def slowest(tau: float) -> dict[str, Estimate]:
        others = (name for name in (*_CLUSTERED, *_RECLUSTERED) if name != "spatial")
        return {name: rise("spatial", tau) / rise(name, tau) for name in others}

    def twin_gap(quantity: str) -> Trial:
        first, second = (value(network, quantity, drawn) for network in REWIRED_TWINS)
        return Trial(TWINS, first - second)

    yield claim(
        "fig4",
        "at equal clustering, spatial epidemics rise most slowly: ratio of peak per unit of time",
        **at_each_rate(slowest),
        below=1,
        conclusion=_PATHS,
        control=Trial(TWINS, rise(REWIRED_TWINS[0], drawn) / rise(REWIRED_TWINS[1], drawn)),
    )

    def lower(tau: float) -> dict[str, Estimate]:
        return {a: value(b, "peak", tau) - value(a, "peak", tau) for a, b in _CLUSTERED.items()}

    yield claim(
        "fig4",
        "clustered networks have lower peaks than unclustered ones: gap",
        **at_each_rate(lower),
        above=0,
        control=twin_gap("peak"),
    )

    def sooner(tau: float) -> Estimate:
        return value("group_none", "peak_time", tau) - value("group", "peak_time", tau)

    yield claim(
        "fig4",
        "clustered groups spread fast: they peak sooner, by",
        **at_each_rate(sooner),
        above=0,
        control=twin_gap("peak_time"),
    )


def _percolation(results: Results) -> Iterator[Check]:
    def fastest_growth(network: str) -> Estimate:
        curves = giant_curves(results, network)
        middles = (curves.columns[1:] + curves.columns[:-1]) / 2
        return Estimate.of_mean(middles[np.diff(curves).argmax(axis=1)])

    def first_sight(network: str) -> Estimate:
        curves = giant_curves(results, network)
        return Estimate.of_mean([np.interp(0.05, row, curves.columns) for row in curves.to_numpy()])

    def by_both(test: Callable[[Callable[[str], Estimate]], Evidence]) -> dict[str, Any]:
        """A finite network has no sharp threshold, and the paper does not say how it placed one."""
        reading = Trial("placed where the largest component reaches 5%", test(first_sight))
        return {"ours": test(fastest_growth), "readings": [reading]}

    def later(network: str, *others: str) -> Callable[[Callable[[str], Estimate]], Evidence]:
        if len(others) == 1:
            return lambda threshold: threshold(network) - threshold(others[0])
        return lambda threshold: {name: threshold(network) - threshold(name) for name in others}

    spatial = later("spatial", "spatial_reclustered", "spatial_none", "spatial_mixing")
    fixed, group = later("fixed_clustered", "fixed"), later("group", "group_none")
    control = Trial(TWINS, later(*TWIN_POISSONS)(fastest_growth))
    yield claim(
        "fig5",
        "the giant component emerges last in clustered spatial networks: gap in p",
        **by_both(spatial),
        above=0,
        conclusion=_THRESHOLD,
        control=control,
    )
    yield claim(
        "fig5",
        "clustering delays the giant component at fixed degree: gap in p",
        **by_both(fixed),
        above=0,
        conclusion=_THRESHOLD,
        control=control,
    )
    yield claim(
        "fig5",
        "clustering hastens the giant component in group-based networks: gap in p",
        **by_both(group),
        below=0,
        conclusion=_THRESHOLD,
        control=control,
    )

    def smaller(network: str, other: str) -> Estimate:
        size = "largest_component"
        return results.mean(network, size) / results.mean(other, size)

    yield claim(
        "fig5",
        "clustering keeps the giant component of group-based networks small: ratio of sizes",
        smaller("group", "group_none"),
        below=0.9,
        control=Trial(TWINS, smaller(*TWIN_POISSONS)),
    )
    for network, other, low, high in (
        ("spatial_none", "spatial", 0.2, 0.25),
        ("spatial", "spatial_none", 0.6, 0.65),
    ):
        yield claim(
            "fig6",
            f"percolation threshold, {network}: p of the largest component's fastest growth",
            **by_both(lambda threshold, network=network: threshold(network)),  # type: ignore[misc]
            above=low,
            below=high,
            control=Trial(f"for {other}", fastest_growth(other)),
        )

    def steepest(network: str) -> Estimate:
        curves = giant_curves(results, network)
        points = [Estimate.of_mean(curves[p]) for p in curves.columns]
        return combine(lambda *x: np.diff(x, axis=0).max(axis=0) / curves.columns[1], *points)

    yield claim(
        "fig6",
        "the transition is sharper without clustering: gap in steepest slope",
        steepest("spatial_none") - steepest("spatial"),
        above=0,
        control=Trial(TWINS, steepest(TWIN_POISSONS[0]) - steepest(TWIN_POISSONS[1])),
    )


def spread_checks(results: Results) -> Iterator[Check]:
    for part in (_paths, _epidemics, _percolation):
        yield from part(results)
