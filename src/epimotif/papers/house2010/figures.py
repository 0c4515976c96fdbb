"""Figs. 1 and 2."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpec

from epimotif.compare.results import Results
from epimotif.papers.house2010.networks import CLIQUES, ENVELOPE, REGULAR
from epimotif.plots.curves import label_prevalence
from epimotif.plots.graphs import canvas, draw_edges, draw_nodes, draw_stubs, ring
from epimotif.plots.style import BLACK, BLUE, GREEN, ORANGE, RED, Drawing, legend_beside
from epimotif.structure.subnets import Subnet

_THEORIES = {
    "4-regular": (REGULAR, BLUE),
    "envelope": (ENVELOPE, RED),
    "cliques of four": (CLIQUES, GREEN),
}
_MAJOR, _CLEAR_FROM = 0.25, 1  # a final size, and a transmission rate
_OVERLAID = {20: BLACK, 8: GREEN, 4: ORANGE}  # by transmission rate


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
    major = runs[(runs["final_size"] > _MAJOR) & (runs["tau"] >= _CLEAR_FROM)]
    infected = (major["final_size"] * major["runs"]).groupby(major["tau"]).sum()
    return infected / major.groupby("tau")["runs"].sum()


def _draw_outbreaks(axes: Axes, inset: Axes, runs: pd.DataFrame) -> pd.DataFrame:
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
    inset.plot(means - means.index.map(REGULAR.final_size), **style)
    named = {"network": runs["network"].iloc[0], "source": "mean of major outbreaks"}
    return pd.concat(
        [runs.assign(source="simulation"), means.rename("final_size").reset_index().assign(**named)]
    )


def fig1(results: Results) -> Drawing:
    figure, cells = _layout(12.5, 2)
    (diamond,) = ENVELOPE.design.subnets
    for i, (origin, *_) in enumerate(diamond.subgraph.orbits):
        title = f"({'ab'[i]}) entered at a node of inner degree {diamond.subgraph.degrees[origin]}"
        _draw_locale(figure.add_subplot(cells[0, i]), title, diamond, origin)
    plots, tables = [], []
    for i, network in enumerate(results.networks):
        axes = figure.add_subplot(cells[1, i], xlabel="transmission rate τ", ylabel="final size")
        axes.set(title=f"({'cd'[i]}) {results.label(network)}", xlim=(0, 3.05), ylim=(-0.02, 1.02))
        inset = axes.inset_axes((0.63, 0.25, 0.36, 0.36), xlim=(1.2, 3), ylim=(-0.08, 0.01))
        inset.set_title("less the 4-regular line", fontsize=8)
        inset.tick_params(labelsize=7)
        runs = results.compared(network, "outbreaks", "outcomes").drop(columns="epidemic")
        tables.append(_draw_outbreaks(axes, inset, runs.rename(columns={"value": "final_size"})))
        plots.append((axes, inset))
    for name, (theory, colour) in _THEORIES.items():
        threshold = theory.threshold()
        taus = np.append(0, threshold + (3 - threshold) * np.linspace(0, 1, 50) ** 2)
        regular = np.array([REGULAR.final_size(tau) for tau in taus])
        for source in ("exact", "Eq. 10 as printed")[: 1 if theory is REGULAR else 2]:
            sizes = [theory.final_size(tau, as_printed=source != "exact") for tau in taus]
            dash = "-" if source == "exact" else "--"
            for axes, inset in plots:
                axes.plot(taus, sizes, dash, c=colour, label=f"{name}, {source}")
                inset.plot(taus, sizes - regular, dash, c=colour, linewidth=1)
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
    axes.set(xlim=(0, epidemic["t_max"]), zlim=(0, 1), yticks=[5, 10, 15, 20])
    axes.view_init(22, -58)
    axes.set_box_aspect(None, zoom=0.88)


def fig2(results: Results) -> Drawing:
    figure, cells = _layout(13.5, 3)
    flat = figure.add_subplot(cells[:, 2], title="(e) both networks", xlim=(0, 8), ylim=(0, 1))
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
        for tau, colour in _OVERLAID.items():
            rows = curves[curves["tau"] == tau]
            flat.plot(rows["t"], rows["I"], dash, c=colour, label=f"{network}, τ = {tau}")
            flat.plot(*rows.loc[rows["I"].idxmax(), ["t", "I"]], "o", c=colour, ms=4)
        tables.append(curves)
    flat.legend(loc="upper right")
    deep.legend(*(entries[-3:] for entries in deep.get_legend_handles_labels()), loc="upper right")
    return figure, pd.concat(tables)
