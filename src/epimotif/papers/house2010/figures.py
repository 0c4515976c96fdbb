"""Figs. 1 and 2."""

from collections.abc import Callable
from functools import cache, partial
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
from epimotif.plots.printed import PAGE_WIDTH, legend_under
from epimotif.plots.style import BLACK, BLUE, GREEN, ORANGE, RED, Drawing
from epimotif.structure.subnets import Subnet

_MAJOR = 0.25  # a final size
_SHADE_STEP = 0.025  # of opacity
_OVERLAID = {-1: BLACK, 4: GREEN, 1: ORANGE}  # by place among the transmission rates


def _layout(heights: list[float]) -> tuple[Figure, GridSpec]:
    """Two columns, and rows of about these heights in inches. The first is for small diagrams."""
    figure = Figure((PAGE_WIDTH, sum(heights) + 1.4), layout="constrained")
    return figure, figure.add_gridspec(len(heights), 2, height_ratios=heights)


def _draw_locale(axes: Axes, title: str, subnet: Subnet, origin: int) -> None:
    points = ring(subnet.subgraph)
    canvas(axes, title, 1.9)
    draw_edges(axes, points, subnet.subgraph.edges)
    draw_stubs(axes, points, subnet.stub_counts, 0.8 if len(points) > 1 else 1.4)
    draw_nodes(
        axes,
        points,
        colours=[RED if i == origin else "white" for i in range(len(points))],
        size=45,
    )


def _major_means(runs: pd.DataFrame) -> pd.Series:
    """The mean size of major outbreaks, at the rates where they stand clear of minor ones."""
    major = runs[(runs["final_size"] > _MAJOR) & (runs["tau"] >= runs["tau"].max() / 3)]
    infected = (major["final_size"] * major["runs"]).groupby(major["tau"]).sum()
    return infected / major.groupby("tau")["runs"].sum()


def _draw_dots(axes: Axes, runs: pd.DataFrame) -> None:
    """One dot stands for all outbreaks of nearly one size, as dark as so many translucent dots."""
    dots = runs.groupby(["tau", runs["final_size"].round(2)])["runs"].sum().reset_index()
    darkness = 0.4 * (1 - np.exp(-1500 * dots["runs"] / runs["runs"].sum()))
    style: dict[str, Any] = {"ls": "", "marker": "o", "ms": 2.2, "mew": 0, "color": BLACK}
    # Dots of one shade are drawn together, which is far quicker than a shade for each.
    for shade, rows in dots.groupby(np.round(darkness / _SHADE_STEP)):
        axes.plot(rows["tau"], rows["final_size"], alpha=0.03 + _SHADE_STEP * shade, **style)
    axes.plot([], [], alpha=0.4, label="simulated outbreaks", **style)


def _draw_outbreaks(
    axes: Axes, below: Axes, runs: pd.DataFrame, regular: Callable[[float], float]
) -> pd.DataFrame:
    """Every outbreak, and the means of the major ones. Returns the rows drawn."""
    _draw_dots(axes, runs)
    means = _major_means(runs)
    gaps = means - means.index.map(regular)
    style: dict[str, Any] = {
        "ls": "",
        "marker": "o",
        "ms": 2.8,
        "mew": 0.6,
        "mfc": "white",
        "mec": BLACK,
        "zorder": 3,
    }
    axes.plot(means, label="mean of major outbreaks", **style)
    below.plot(gaps, **style)
    # Close enough to tell the lines apart, and wide enough for the circles of both panels
    low, high = below.get_ylim()
    below.set_ylim(min([low, *(gaps - 0.01)]), max([high, *(gaps + 0.01)]))
    named = {"network": runs["network"].iloc[0], "source": "mean of major outbreaks"}
    return pd.concat(
        [runs.assign(source="simulation"), means.rename("final_size").reset_index().assign(**named)]
    )


def fig1(results: Results) -> Drawing:
    figure, cells = _layout([0.9, 2.5, 1.3])
    diamond = Subnet(**results.settings(results.networks[0])["subnets"][0])
    epidemic = results.disease("outbreaks")
    degree, top, gamma = int(diamond.stub_counts[0]) + 3, max(epidemic.tau), epidemic.gamma
    names = {f"{degree}-regular": BLUE, "envelope": RED, "cliques of four": GREEN}
    lines = dict(zip(names, theories(degree), strict=True))
    without_loops = next(iter(lines.values()))
    regular = cache(partial(without_loops.final_size, gamma=gamma))
    for i, (origin, *_) in enumerate(diamond.subgraph.orbits):
        title = f"({'ab'[i]}) entered at a node of inner degree {diamond.subgraph.degrees[origin]}"
        _draw_locale(figure.add_subplot(cells[0, i]), title, diamond, origin)
    plots = [figure.add_subplot(cells[1, i], ylim=(-0.02, 1.02)) for i in range(2)]
    differences = [figure.add_subplot(cells[2, i], ylim=(-0.08, 0.01)) for i in range(2)]
    differences[1].sharey(differences[0])
    tables = []
    for i, network in enumerate(results.networks):
        axes, below = plots[i], differences[i]
        axes.set(title=f"({'cd'[i]}) {results.label(network)}", ylabel="final size")
        below.locator_params("y", nbins=4)
        below.set(xlabel="transmission rate τ", ylabel=f"less the {degree}-regular line")
        for panel in (axes, below):
            panel.set_xlim(0, top * 3.05 / 3)
            panel.label_outer()
        runs = results.compared(network, "outbreaks", "outcomes").drop(columns="epidemic")
        tables.append(
            _draw_outbreaks(axes, below, runs.rename(columns={"value": "final_size"}), regular)
        )
    for (name, theory), colour in zip(lines.items(), names.values(), strict=True):
        threshold = min(theory.threshold(gamma), top)
        taus = np.append(0, threshold + (top - threshold) * np.linspace(0, 1, 50) ** 2)
        baseline = np.array([regular(tau) for tau in taus])
        sources = ["exact"]
        if theory is not without_loops:
            sources.append("Eq. 10 as printed")
        for source in sources:
            if theory is without_loops:
                sizes = baseline.tolist()
            else:
                sizes = [theory.final_size(x, gamma, as_printed=source != "exact") for x in taus]
            dash = "-" if source == "exact" else "--"
            for axes, below in zip(plots, differences, strict=True):
                axes.plot(taus, sizes, dash, c=colour, label=f"{name}, {source}")
                # From the threshold only, since the difference is not worked out below it
                below.plot(taus[1:], (sizes - baseline)[1:], dash, c=colour)
            tables.append(
                pd.DataFrame({"network": name, "tau": taus, "final_size": sizes, "source": source})
            )
    legend_under(figure, 3)
    return figure, pd.concat(tables)


def _draw_in_depth(axes: Any, results: Results, network: str, curves: pd.DataFrame) -> None:
    epidemic = results.epidemic("courses")
    taus = epidemic["tau"]
    for _, rows in curves.groupby("tau"):
        axes.plot(rows["t"], rows["tau"], rows["I"], c="#666666", linewidth=0.7, label="prevalence")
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
    axes.set_zticks([0, 0.5, 1])
    axes.tick_params(pad=-2)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.labelpad = -5
    axes.view_init(22, -58)
    axes.set_box_aspect((5, 4, 3), zoom=0.86)  # the layout leaves no room for 3-D labels


def fig2(results: Results) -> Drawing:
    figure, cells = _layout([0.9, 2.8, 1.6])
    flat = figure.add_subplot(cells[2, :], title="(e) both networks", ylim=(0, 1))
    taus = results.disease("courses").tau
    label_prevalence(flat, results, "courses")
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
            flat.plot(*rows.loc[rows["I"].idxmax(), ["t", "I"]], "o", c=colour, ms=3)
        tables.append(curves)
    flat.set_xlim(0, time_shown(results, 8, pd.concat(tables).query(f"tau == {taus[1]}")))
    flat.legend(loc="upper right", handlelength=3)
    # Every grey curve has the same label, so the last three entries are all that differ.
    handles, labels = deep.get_legend_handles_labels()
    key = deep.legend(handles[-3:], labels[-3:], loc="upper right", bbox_to_anchor=(0, 1))
    key.set_in_layout(False)  # it stands in the gap between (c) and (d)
    return figure, pd.concat(tables)
