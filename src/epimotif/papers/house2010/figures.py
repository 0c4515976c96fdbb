"""Figs. 1 and 2."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpec

from epimotif.compare.results import Results
from epimotif.papers.house2010.networks import theories
from epimotif.plots.curves import label_prevalence, time_shown
from epimotif.plots.graphs import canvas, draw_edges, draw_nodes, draw_stubs, ring
from epimotif.plots.style import BLACK, BLUE, GREEN, ORANGE, RED, Drawing, legend_beside
from epimotif.structure.subnets import Subnet

_MAJOR = 0.25  # a final size
_OVERLAID = {-1: BLACK, 4: GREEN, 1: ORANGE}  # by place among the transmission rates


def _layout(width: float, columns: int) -> tuple[Figure, GridSpec]:
    """A row for small diagrams above a row for plots."""
    figure = Figure((width, 6.6), layout="constrained")
    return figure, figure.add_gridspec(2, columns, height_ratios=[1, 2.8])


def _draw_locale(axes: Axes, title: str, subnet: Subnet, origin: int) -> None:
    points = ring(subnet.subgraph)
    canvas(axes, title, 1.9)
    draw_edges(axes, points, subnet.subgraph.edges)
    draw_stubs(axes, points, subnet.stub_counts, 0.8 if len(points) > 1 else 1.4)
    draw_nodes(
        axes,
        points,
        colours=[RED if i == origin else "white" for i in range(len(points))],
        size=110,
    )


def _major_means(runs: pd.DataFrame) -> pd.Series:
    """The mean size of major outbreaks, at the rates where they stand clear of minor ones."""
    major = runs[(runs["final_size"] > _MAJOR) & (runs["tau"] >= runs["tau"].max() / 3)]
    infected = (major["final_size"] * major["runs"]).groupby(major["tau"]).sum()
    return infected / major.groupby("tau")["runs"].sum()


def _draw_outbreaks(
    axes: Axes, inset: Axes, runs: pd.DataFrame, regular: Callable[[float], float]
) -> pd.DataFrame:
    """Every outbreak, and the means of the major ones. Returns the rows drawn."""
    # One dot stands for all outbreaks of nearly one size, as dark as so many translucent dots.
    dots = runs.groupby(["tau", runs["final_size"].round(2)])["runs"].sum().reset_index()
    darkness = 0.4 * (1 - np.exp(-1500 * dots["runs"] / runs["runs"].sum()))
    axes.scatter(dots["tau"], dots["final_size"], 9, "black", alpha=0.03 + darkness, linewidths=0)
    axes.scatter([], [], 9, "grey", label="simulated outbreaks")
    means = _major_means(runs)
    style: dict[str, Any] = {
        "ls": "",
        "marker": "o",
        "ms": 3.5,
        "mfc": "white",
        "mec": BLACK,
        "zorder": 3,
    }
    axes.plot(means, label="mean of major outbreaks", **style)
    inset.plot(means - means.index.map(regular), **style)
    named = {"network": runs["network"].iloc[0], "source": "mean of major outbreaks"}
    return pd.concat(
        [runs.assign(source="simulation"), means.rename("final_size").reset_index().assign(**named)]
    )


def fig1(results: Results) -> Drawing:
    figure, cells = _layout(12.5, 2)
    diamond = Subnet(**results.settings(results.networks[0])["subnets"][0])
    epidemic = results.disease("outbreaks")
    degree, top, gamma = int(diamond.stub_counts[0]) + 3, max(epidemic.tau), epidemic.gamma
    names = {f"{degree}-regular": BLUE, "envelope": RED, "cliques of four": GREEN}
    lines = dict(zip(names, theories(degree), strict=True))
    without_loops = next(iter(lines.values()))
    regular = partial(without_loops.final_size, gamma=gamma)
    for i, (origin, *_) in enumerate(diamond.subgraph.orbits):
        title = f"({'ab'[i]}) entered at a node of inner degree {diamond.subgraph.degrees[origin]}"
        _draw_locale(figure.add_subplot(cells[0, i]), title, diamond, origin)
    plots, tables = [], []
    for i, network in enumerate(results.networks):
        axes = figure.add_subplot(cells[1, i], xlabel="transmission rate τ", ylabel="final size")
        axes.set(
            title=f"({'cd'[i]}) {results.label(network)}",
            xlim=(0, top * 3.05 / 3),
            ylim=(-0.02, 1.02),
        )
        inset = axes.inset_axes(
            (0.63, 0.25, 0.36, 0.36), xlim=(top * 1.2 / 3, top), ylim=(-0.08, 0.01)
        )
        inset.set_title(f"less the {degree}-regular line", fontsize=8)
        inset.tick_params(labelsize=7)
        runs = results.compared(network, "outbreaks", "outcomes").drop(columns="epidemic")
        tables.append(
            _draw_outbreaks(axes, inset, runs.rename(columns={"value": "final_size"}), regular)
        )
        plots.append((axes, inset))
    for (name, theory), colour in zip(lines.items(), names.values(), strict=True):
        threshold = min(theory.threshold(gamma), top)
        taus = np.append(0, threshold + (top - threshold) * np.linspace(0, 1, 50) ** 2)
        baseline = np.array([regular(tau) for tau in taus])
        sources = ["exact"]
        if theory is not without_loops:
            sources.append("Eq. 10 as printed")
        for source in sources:
            sizes = [theory.final_size(tau, gamma, as_printed=source != "exact") for tau in taus]
            dash = "-" if source == "exact" else "--"
            for axes, inset in plots:
                axes.plot(taus, sizes, dash, c=colour, label=f"{name}, {source}")
                inset.plot(taus, sizes - baseline, dash, c=colour, linewidth=1)
            tables.append(
                pd.DataFrame({"network": name, "tau": taus, "final_size": sizes, "source": source})
            )
    legend_beside(figure)
    return figure, pd.concat(tables)


def _draw_in_depth(axes: Any, results: Results, network: str, curves: pd.DataFrame) -> None:
    epidemic = results.epidemic("courses")
    taus = epidemic["tau"]
    for _, rows in curves.groupby("tau"):
        axes.plot(rows["t"], rows["tau"], rows["I"], c="#666666", linewidth=1, label="prevalence")
    times, heights = (
        [results.estimate(network, "courses", name, "locale", tau).value for tau in taus]
        for name in ("peak_time", "peak")
    )
    axes.plot(times, taus, 0, ".-", color=BLUE, label="peak time")
    axes.plot(np.zeros(len(taus)), taus, heights, ".-", color=RED, label="peak height")
    axes.set(xlabel="time", ylabel="transmission rate τ", zlabel="prevalence")
    axes.set(xlim=(0, epidemic["t_max"]), zlim=(0, 1))
    if results.changed:
        axes.locator_params(nbins=4)
    else:
        axes.set_yticks([5, 10, 15, 20])
    axes.view_init(22, -58)
    axes.set_box_aspect(None, zoom=0.88)


def fig2(results: Results) -> Drawing:
    figure, cells = _layout(13.5, 3)
    flat = figure.add_subplot(cells[:, 2], title="(e) both networks", ylim=(0, 1))
    taus = results.disease("courses").tau
    label_prevalence(flat, results, "courses")
    flat.yaxis.set(ticks_position="right", label_position="right")  # clear of (d)'s own axis
    flat.spines["right"].set_visible(True)
    tables = []
    for i, (network, dash) in enumerate(zip(results.networks, ("-", "--"), strict=True)):
        subnet = Subnet(**results.settings(network)["subnets"][0])
        title = f"({'ab'[i]}) {results.label(network)}"
        _draw_locale(figure.add_subplot(cells[0, i]), title, subnet, 0)
        curves = results.compared(network, "courses", "curves").query("source == 'locale'")
        deep = figure.add_subplot(cells[1, i], projection="3d", title=f"({'cd'[i]})")
        _draw_in_depth(deep, results, network, curves)
        for tau, colour in ((taus[place], x) for place, x in _OVERLAID.items()):
            rows = curves[curves["tau"] == tau]
            flat.plot(rows["t"], rows["I"], dash, c=colour, label=f"{network}, τ = {tau:.3g}")
            flat.plot(*rows.loc[rows["I"].idxmax(), ["t", "I"]], "o", c=colour, ms=4)
        tables.append(curves)
    flat.set_xlim(0, time_shown(results, 8, pd.concat(tables).query(f"tau == {taus[1]}")))
    flat.legend(loc="upper right")
    deep.legend(*(entries[-3:] for entries in deep.get_legend_handles_labels()), loc="upper right")
    return figure, pd.concat(tables)
