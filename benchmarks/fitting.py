"""The time and memory of a fit, and how far off it is on a network that is too plain.

Give the path of a weighted network to time the fit on that, in place of a generated school.
"""

import resource
import runpy
import sys
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import epimotif as em

EXAMPLE = runpy.run_path(str(Path(__file__).parents[1] / "config/examples/outbreak.py"))
SETTINGS = EXAMPLE["DISEASE"] | {"r0": (0.5, 5), "reporting": 0.6, "rng": 1, "counts": "new"}
OUTBREAKS, SEEN, AHEAD = 100, 21, (14, 42)


def school() -> em.Network:
    """With as many nodes and edges as the SocioPatterns primary school."""
    if len(sys.argv) > 1:
        return em.read_network(sys.argv[1], weighted=True)
    edges = em.poisson(242, 69, rng=1).edges
    weights = np.random.default_rng(1).lognormal(sigma=1.5, size=len(edges))
    return em.Network.from_edges(edges, 242, weights=weights)


def speed() -> str:
    network = school()
    counts = EXAMPLE["reports"](network, np.random.default_rng(1))
    homes = {
        "size": [2, 2, 2, 5, 5, 5],
        "infected": [0, 1, 2, 0, 1, 5],
        "households": [9, 4, 3] * 2,
    }
    times = [time.perf_counter()]
    fit = em.fit_cases(network, counts[:SEEN], **SETTINGS)
    times.append(time.perf_counter())
    fit.refit(counts[: SEEN + 1], counts="new")
    times.append(time.perf_counter())
    em.fit_households(homes, infectious_period=SETTINGS["infectious_period"])
    times.append(time.perf_counter())
    first, again, households = np.diff(times)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    return (
        f"a fit {first:.1f} s (allowed: 15) in {megabytes:.0f} MB (500), "
        f"a refit {again:.2f} s (1), households {households:.2f} s (1)"
    )


def errors_on(assumed: em.Network, outbreaks: list[np.ndarray], tau: float) -> pd.DataFrame:
    """Each estimate over the truth, and whether its range holds the truth."""
    rows = []
    for counts in outbreaks:
        fit = em.fit_cases(assumed, counts[:SEEN], **SETTINGS)
        summary, forecast = fit.summary(), fit.forecast(max(AHEAD))
        further = forecast[["total", "total_low", "total_high"]] - fit.cases.total
        pairs = {"tau": (summary.loc["tau"], tau), "r0": (summary.loc["r0"], EXAMPLE["TRUE_R0"])}
        for days in AHEAD:
            pairs[f"next {days} days"] = further.iloc[days - 1], counts[SEEN : SEEN + days].sum()
        for name, ((median, low, high), truth) in pairs.items():
            rows.append((name, median / truth, low <= truth <= high, not fit.is_plausible))
    table = pd.DataFrame(rows, columns=["quantity", "ratio", "covered", "misfit"])
    return table.groupby("quantity").agg({"ratio": "median", "covered": "mean", "misfit": "mean"})


def wrong_networks() -> pd.DataFrame:
    village, rng = EXAMPLE["village"](1), np.random.default_rng(2)
    outbreaks = [EXAMPLE["reports"](village, rng) for _ in range(OUTBREAKS)]
    plain = em.Network.from_edges(village.edges, village.n_nodes)
    networks = {"true": village, "no weights": plain, "neither": em.unclustered(plain, rng=1)}
    tau = EXAMPLE["true_tau"](village)
    return pd.concat({name: errors_on(x, outbreaks, tau) for name, x in networks.items()})


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # the cautions of single fits
    print(speed(), flush=True)
    print(wrong_networks().round(2))
