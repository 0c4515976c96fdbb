"""Figs. 2 to 6."""

import re
from collections.abc import Iterable
from typing import Any

import pandas as pd
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from epimotif.compare.results import Results
from epimotif.papers.green2010.series import correlation_sums, giant_curves
from epimotif.plots.curves import component_distribution, draw_curve, label_prevalence, time_shown
from epimotif.plots.graphs import draw_networks
from epimotif.plots.printed import PAGE_WIDTH, SMALLEST_TEXT, legend_under, plain_log_ticks
from epimotif.plots.style import BLACK, BLUE, GREEN, ORANGE, RED, Drawing, panels, ramp

_FAMILIES = {
    "fixed": ("fixed degree", BLACK),
    "iterative": ("iterative", ORANGE),
    "poisson": ("Poisson", GREEN),
    "spatial": ("spatial", BLUE),
    "group": ("group-based", RED),
}
_CLUSTERED = re.compile(r"fixed_clustered|iterative|poisson_clustered_[\d.]+|spatial|group")

# These nearly coincide with another line in their panel.
_UNHIDDEN: dict[str, dict[str, Any]] = {
    "iterative": {"linewidth": 2},
    "group_reclustered": {"marker": "o", "ms": 2.8, "mfc": "white", "markevery": 0.07},
}


def _family(network: str) -> str:
    return network.split("_")[0]


def _style(results: Results, network: str) -> dict[str, Any]:
    """A colour for each family; solid if clustered, dashed if reclustered, dotted if neither."""
    if network == "spatial_mixing":
        dash = "-."
    elif _CLUSTERED.fullmatch(network):
        dash = "-"
    elif "reclustered" in network:
        dash = "--"
    else:
        dash = ":"
    style = {"color": _FAMILIES[_family(network)][1], "ls": dash, "label": results.label(network)}
    return style | _UNHIDDEN.get(network, {})


def _by_family(results: Results) -> tuple[Figure, list[tuple[Axes, list[str]]]]:
    """A panel for each family, since unclustered networks of equal degrees would hide each other.

    The first panel compares the clustered networks of all the families.
    """
    figure, grid = panels(2, 3, PAGE_WIDTH, 5.4, sharey=True)
    groups = {"all clustered networks": list(filter(_CLUSTERED.fullmatch, results.networks))} | {
        title: [name for name in results.networks if _family(name) == family]
        for family, (title, _) in _FAMILIES.items()
    }
    for axes, title, letter in zip(grid, groups, "abcdef", strict=True):
        axes.set_title(f"({letter}) {title}")
    return figure, list(zip(grid, groups.values(), strict=True))


def _inset(axes: Axes, bounds: tuple[float, float, float, float], title: str) -> Axes:
    inset = axes.inset_axes(bounds)
    inset.set_in_layout(False)  # it lies within its panel, and measuring it is slow
    inset.set_title(title, fontsize=SMALLEST_TEXT, pad=3)
    inset.tick_params(labelsize=SMALLEST_TEXT, length=2, pad=1)
    return inset


def _legend(figure: Figure, grid: Iterable[Axes]) -> None:
    with rc_context({"legend.handlelength": 3.2}):  # long enough to tell the dashes apart
        legend_under(figure, 3, grid)


def fig2(results: Results) -> Drawing:
    return draw_networks(results, 2, 2)


def fig3(results: Results) -> Drawing:
    figure, groups = _by_family(results)
    sums = {network: correlation_sums(results, network).mean() for network in results.networks}
    for axes, networks in groups:
        inset = _inset(axes, (0.64, 0.14, 0.33, 0.3), "semi-log")
        for network in networks:
            style = _style(results, network)
            axes.plot(sums[network].iloc[1:], **style)
            inset.plot(sums[network].loc[:20], **style)
        axes.set(xscale="log", yscale="log", xlim=(0.9, 300))
        axes.set(xlabel="path length ε", ylabel="correlation sum χ(ε)")
        axes.label_outer()
        inset.set_yscale("log")
        inset.set(xlim=(0, 20), ylim=(5e-5, 2), xticks=[0, 10, 20], yticks=[1e-4, 1e-2, 1])
        inset.set_xlabel("ε", fontsize=SMALLEST_TEXT, labelpad=0)
        inset.set_ylabel("χ", fontsize=SMALLEST_TEXT, labelpad=0, rotation=0, y=0.62)
        plain_log_ticks(axes.xaxis, axes.yaxis, inset.yaxis)
        axes.minorticks_off()  # there would be hundreds, which are slow to draw
        inset.minorticks_off()
    _legend(figure, [axes for axes, _ in groups[1:]])
    tables = [chi.rename("chi").reset_index().assign(network=name) for name, chi in sums.items()]
    return figure, pd.concat(tables)[["network", "distance", "chi"]]


def fig4(results: Results) -> Drawing:
    figure, groups = _by_family(results)
    epidemic = results.epidemic("base")
    curves = {
        network: results.compared(network, "base", "curves").query(f"tau == {epidemic['tau'][0]}")
        for network in results.networks
    }
    end = time_shown(results, 9, pd.concat(x for name, x in curves.items() if name != "spatial"))
    if results.changed:
        end = max(end, 1.2 * results.estimate("spatial", "base", "peak_time").value)
    for axes, networks in groups:
        for network in networks:
            draw_curve(axes, curves[network], **_style(results, network))
        label_prevalence(axes, results, "base")
        axes.set_xlim(0, end)
        if "spatial" in networks:
            inset = _inset(axes, (0.6, 0.6, 0.37, 0.3), "spatial, in full")
            draw_curve(inset, curves["spatial"], **_style(results, "spatial"))
            inset.set(xlim=(0, epidemic["t_max"]), ylim=0)
            inset.set_xlabel("time", fontsize=SMALLEST_TEXT, labelpad=1)
            inset.locator_params(nbins=3)
        axes.label_outer()
    _legend(figure, [axes for axes, _ in groups[1:]])
    return figure, pd.concat(curves.values())


def fig5(results: Results) -> Drawing:
    figure, grid = panels(1, 3, PAGE_WIDTH, 3.2, sharey=True)
    titles = {"spatial": "(a) spatial", "fixed": "(b) fixed degree", "group": "(c) group-based"}
    tables = []
    for axes, (family, title) in zip(grid, titles.items(), strict=True):
        for network in (name for name in results.networks if name.startswith(family)):
            giant = giant_curves(results, network).mean()
            axes.plot(giant, **_style(results, network))
            tables.append(giant.rename("giant").reset_index().assign(network=network))
        axes.set(title=title, xlabel="probability p of keeping an edge")
    grid[0].set_ylabel("largest component (fraction of nodes)")
    _legend(figure, grid)
    return figure, pd.concat(tables)[["network", "p", "giant"]]


def fig6(results: Results) -> Drawing:
    figure, grid = panels(2, 2, PAGE_WIDTH, 4.8, sharex=True, sharey="row")
    shares = {"cumulative": "components", "cumulative_nodes": "nodes"}
    colours = ramp(7)
    tables = []
    for column, network, letter in zip(grid.reshape(2, 2).T, results.networks, "ab", strict=True):
        table = component_distribution(results, network)
        tables.append(table[(table["p"] > 0.4) == (network == "spatial")])
        for axes, (share, counted) in zip(column, shares.items(), strict=True):
            for i, (p, rows) in enumerate(tables[-1].groupby("p")):
                style = {
                    "color": colours[i],
                    "ls": "-" if i < 4 or results.changed else "--",
                    "label": f"p = {p:g}",
                }
                axes.step(rows["size"], rows[share], where="post", **style)
            axes.set(
                xscale="log", xlabel="component size", ylabel=f"cumulative fraction of {counted}"
            )
            plain_log_ticks(axes.xaxis)
            axes.minorticks_off()
            axes.label_outer()
        column[0].set_title(f"({letter}) {results.label(network)}")
        key = None if results.changed else "solid: below the paper's threshold\ndashed: above it"
        column[0].legend(loc="lower right", ncols=2, title=key, alignment="left")
    return figure, pd.concat(tables)[["network", "p", "size", *shares]]
