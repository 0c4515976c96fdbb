"""The figure and the table of small_paper.yaml. To try one by itself: peaks(em.open_results(…))."""

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure

import epimotif as em


def peaks(results: em.Results) -> Figure:
    tables = []
    for name in results.networks:
        clustering = results.structure(name)["clustering"]
        runs = results.runs(name, "base")
        tables.append(runs.assign(network=name, clustering=runs["replicate"].map(clustering)))
    runs = pd.concat(tables)
    means = runs.groupby("network")[["clustering", "peak"]].mean().sort_values("clustering")

    figure, axes = plt.subplots(figsize=(5, 3.4))
    axes.plot(runs["clustering"], runs["peak"], ".", alpha=0.2, label="single runs")
    axes.plot(means["clustering"], means["peak"], "o-", color="black", label="mean")
    axes.set(xlabel="clustering", ylabel="peak (share of nodes)")
    axes.legend(loc="lower left")
    return figure


def sizes(results: em.Results) -> pd.DataFrame:
    outcomes = results.table("outcomes")
    outcomes["network"] = outcomes["network"].map(results.label)
    return outcomes[["network", "final_size", "final_size_se", "run_peak", "run_peak_se"]]
