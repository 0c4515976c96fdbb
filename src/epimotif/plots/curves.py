"""Prevalence over time, and distributions of component sizes."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from epimotif.compare.results import Results


def label_prevalence(axes: Axes, results: Results, epidemic: str) -> None:
    align = results.epidemic(epidemic)["align"]
    time = f"time since {100 * align:g}% prevalence" if align else "time"
    axes.set(xlabel=time, ylabel="prevalence (fraction infected)")


def draw_curve(
    axes: Axes, curves: pd.DataFrame, source: str = "simulation", **style: Any
) -> pd.DataFrame:
    """One source's prevalence, with its 95% band if it has one. Returns the rows drawn."""
    rows = curves[curves["source"] == source]
    (line,) = axes.plot(rows["t"], rows["I"], **style)
    if rows["I_low"].notna().any():
        band = rows["t"], rows["I_low"], rows["I_high"]
        axes.fill_between(*band, color=line.get_color(), alpha=0.2, linewidth=0)
    return rows


def markers(shape: str, every: float = 6) -> dict[str, Any]:
    """The style of a model drawn as points, `every` so many hundredths of the panel's diagonal.

    That distance is along the curve as it is drawn, so the points stay apart however many times
    were computed, and whichever of them are shown.
    """
    step = every / 100  # matplotlib takes floats for distances, and integers for counts of points
    first = 0.0 if shape == "o" else step / 2  # two models that agree must not hide each other
    return {"marker": shape, "markevery": (first, step), "linestyle": "", "fillstyle": "none"}


def component_distribution(results: Results, network: str) -> pd.DataFrame:
    """For each p and size, the share of components up to that size, and of the nodes in them."""
    table = results.measured(network, "components")
    counts = table.assign(
        cumulative=table["components"], cumulative_nodes=table["size"] * table["components"]
    )
    counts = counts.groupby(["p", "size"])[["cumulative", "cumulative_nodes"]].sum()
    shares = counts.groupby("p").cumsum() / counts.groupby("p").transform("sum")
    return shares.reset_index().assign(network=network)


def time_shown(results: Results, published: float, curves: pd.DataFrame) -> float:
    """The end of a time axis. With other parameters, it is where these curves come to rest."""
    if not results.changed:
        return published
    ends = []
    for _, rows in curves.groupby(["network", "source"]):
        moving = (rows["I"] - rows["I"].iloc[-1]).abs() > 0.02 * rows["I"].max()
        ends.append(max(rows["t"][moving], default=rows["t"].max()))
    return min(1.25 * max(ends), curves["t"].max())
