"""The numbers that a study's page and its plots rest on."""

import math
from dataclasses import dataclass

import numpy as np

from epimotif.base.intervals import NINE_IN_TEN, half_width, is_major, student
from epimotif.compare.estimate import Estimate
from epimotif.compare.results import Results
from epimotif.study.roles import Case, Contrast

LEVEL = 0.99  # a ladder makes many comparisons, so at 95% it would often show a false change
FITS = 0.1  # a model fits if it is within this share of the peak, and of the outcome
ALIKE = {"clustering": 0.01, "assortativity": 0.03}  # rungs that are this close count as alike


@dataclass(frozen=True)
class Interval:
    """`half` is NaN where there is no interval."""

    value: float
    half: float

    @property
    def is_known(self) -> bool:
        return not math.isnan(self.half)

    @property
    def excludes_zero(self) -> bool:
        return abs(self.value) > self.half + 1e-12


def simulated(
    results: Results, case: Case, quantity: str, tau: float | None = None
) -> Estimate | None:
    """None if every run was dropped, or no curves were kept."""
    rate = results.disease(case.epidemic).tau[0] if tau is None else tau
    return results.estimates(*case).get(("simulation", rate, quantity))


def mean(
    results: Results, case: Case, quantity: str, tau: float | None = None, level: float = LEVEL
) -> Interval | None:
    """Of an outcome or a peak, over the runs."""
    if (found := simulated(results, case, quantity, tau)) is None:
        return None
    table = results.compared(*case, "reach")
    rows = table[(table["quantity"] == quantity) & ((table["tau"] == tau) | (tau is None))]
    far, runs = rows["far"].iloc[0], rows["runs"].iloc[0]
    return Interval(found.value, float(half_width(found.error, found.units, far, runs, level)))


def cut_off(results: Results, case: Case, unit: str) -> str:
    """What `t_max` cuts off, if anything."""
    unfinished = results.compared(*case, "runs")["unfinished"].max()
    return results.disease(case.epidemic).cut_off(unfinished, unit)


def all_dropped(results: Results) -> str:
    """A sentence on the cases that have no curve because no run was kept, if there are any."""
    cases = [
        case
        for case in (Case(*pair) for pair in results.pairs)
        if results.disease(case.epidemic).curves
        and results.compared(*case, "runs")["dropped"].min() == 1
    ]
    if not cases:
        return ""
    name = cases[0].epidemic
    epidemic = results.disease(name)
    networks = ", ".join(case.network for case in cases if case.epidemic == name)
    level, key = max((epidemic.align or 0, "align"), (epidemic.outbreak or 0, "outbreak"))
    return (
        f"no run of {name} on {networks} reached the prevalence of {100 * level:g}% that {key} "
        "asks for, so all were dropped as minor outbreaks"
    )


def quantities(results: Results, epidemic: str) -> dict[str, str]:
    """What sums up an epidemic, and its name in words."""
    disease = results.disease(epidemic)
    words = {disease.outcome: "endemic level" if disease.kind.is_recurrent else "size"}
    return words | ({"run_peak": "peak"} if disease.curves else {})


def rate_name(results: Results, epidemic: str) -> str:
    """What a sweep varies. An R0 holds on one network, and the others share only its τ."""
    network = results.r0_network(epidemic)
    if network is None:
        return "τ"
    return "R₀" if results.networks == [network] else f"R₀ on “{results.label(network)}”"


def between_networks(results: Results, case: Case, quantity: str) -> float:
    """How much the replicates of a network differ by chance, as a standard deviation."""
    table = results.compared(*case, "between")
    return float(table["sd"][table["quantity"] == quantity].sum()) if len(table) else 0.0


def change(results: Results, contrast: Contrast, quantity: str) -> Interval | None:
    """The later case less the earlier one.

    Each rung is built on one network, which would differ from the mean of the rung below even if
    it were a member of it. So on the ladder the interval includes the spread of those members.
    """
    before, after = (mean(results, case, quantity) for case in contrast[:2])
    if before is None or after is None:
        return None
    half = math.hypot(before.half, after.half)
    if contrast.adds and (spread := between_networks(results, contrast.before, quantity)):
        members = results.replicates(contrast.before.network)
        half = math.hypot(half, student(members, LEVEL) * spread)
    return Interval(after.value - before.value, half)


@dataclass(frozen=True)
class Outbreaks:
    """How many kept `runs` had each of the `outcomes`, and which of these are major."""

    outcomes: np.ndarray
    runs: np.ndarray
    is_major: np.ndarray

    @property
    def count(self) -> int:
        return int(self.runs[self.is_major].sum())

    @property
    def mean(self) -> float:
        return float(self.outcomes @ self.runs / self.runs.sum())

    @property
    def nine_in_ten(self) -> tuple[float, float]:
        """The range of single runs."""
        low, high = np.quantile(
            self.outcomes, NINE_IN_TEN, weights=self.runs, method="inverted_cdf"
        )
        return float(low), float(high)

    @property
    def mean_of_major(self) -> float:
        return self.outcomes[self.is_major] @ self.runs[self.is_major] / (self.count or math.nan)


def outbreaks(results: Results, case: Case) -> Outbreaks:
    table, nodes = results.compared(*case, "outcomes"), results.measured(case.network)["nodes"][0]
    outcomes, recurrent = (
        table["value"].to_numpy(),
        results.disease(case.epidemic).kind.is_recurrent,
    )
    return Outbreaks(outcomes, table["runs"].to_numpy(), is_major(outcomes, nodes, recurrent))


@dataclass(frozen=True)
class Fit:
    model: str
    largest_error: Estimate
    outcome_error: Estimate
    fits: bool


def ranked_models(results: Results, case: Case) -> list[Fit]:
    """First those that fit, and then by their error in prevalence."""
    outcome = results.disease(case.epidemic).outcome
    peak, size = (simulated(results, case, quantity) for quantity in ("peak", outcome))
    found, fits = results.estimates(*case), []
    for (model, tau, quantity), error in found.items():
        if quantity == "max_error" and peak and size:
            off = found[model, tau, f"{outcome}_error"]
            close = error.value <= FITS * peak.value and abs(off.value) <= FITS * size.value
            fits.append(Fit(model, error, off, close))
    return sorted(fits, key=lambda fit: (not fit.fits, fit.largest_error.value))
