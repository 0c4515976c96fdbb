"""Figs. 4 to 11. Networks are named after their generator and clustering, as in `md_0.4`."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cbook import boxplot_stats
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from epimotif.compare.results import Results
from epimotif.plots.curves import component_distribution, draw_curve, label_prevalence, time_shown
from epimotif.plots.graphs import draw_networks
from epimotif.plots.printed import PAGE_WIDTH, legend_under, plain_log_ticks
from epimotif.plots.style import BLACK, BLUE, GREEN, GREY, ORANGE, Drawing, panels, ramp

_GENERATORS = {
    "ccm": {"color": BLUE, "linestyle": "-", "label": "CCM"},
    "big_v": {"color": ORANGE, "linestyle": "--", "label": "Big-V"},
    "md": {"color": GREEN, "linestyle": "-.", "label": "MD"},
}
_BAR_WIDTH = 0.28  # so that the three generators' bars fit side by side at each count


def _why_no_ccm(results: Results) -> str:
    """The words between "the CCM" and the highest level of clustering."""
    return "is left out at" if results.changed else "cannot reach"


def _levels(results: Results) -> list[float]:
    """The three of clustering."""
    return sorted({float(results.settings(name)["clustering"]) for name in results.networks})


def _at(results: Results, level: float) -> Iterator[tuple[int, str, dict[str, Any]]]:
    """The place, name and style of each generator's network at this clustering."""
    for i, (generator, style) in enumerate(_GENERATORS.items()):
        if f"{generator}_{level:g}" in results.networks:
            yield i, f"{generator}_{level:g}", style


def _legend_with_bands(figure: Figure) -> None:
    label = "95% interval of the mean"
    figure.axes[-1].fill_between([], [], color=GREY, alpha=0.4, linewidth=0, label=label)
    legend_under(figure, 4)


def _few_ticks(axes: Axes) -> None:
    """The panels are small, and ticks are the slowest part of them to draw."""
    axes.locator_params(nbins=5, steps=[1, 2, 5, 10])


def fig4(results: Results) -> Drawing:
    return draw_networks(results, 1, 3)


def _boxes(results: Results, measure: str, label: str, *, share_y: bool) -> Drawing:
    figure, grid = panels(1, 3, PAGE_WIDTH, 2.6, sharey=share_y)
    rows = []
    for axes, level in zip(grid, _levels(results), strict=True):
        for place, network, style in _at(results, level):
            (box,) = boxplot_stats(results.measured(network, measure)["value"].to_numpy())
            box["fliers"] = np.unique(box["fliers"].round(4))
            axes.bxp(
                [box],
                [place],
                0.55,
                patch_artist=True,
                manage_ticks=False,
                boxprops={"facecolor": style["color"], "linewidth": 0.7},
                whiskerprops={"linewidth": 0.7},
                capprops={"linewidth": 0.7},
                medianprops={"color": BLACK, "linewidth": 1.4},
                flierprops={"marker": "o", "ms": 2, "mfc": style["color"], "mew": 0},
            )
            names = {"whislo": "low", "q1": "q1", "med": "median", "q3": "q3", "whishi": "high"}
            rows.append({"network": network} | {new: box[old] for old, new in names.items()})
            rows[-1]["outliers"] = " ".join(map(str, box["fliers"]))
        axes.set_xticks(range(3), [style["label"] for style in _GENERATORS.values()])
        axes.set(title=f"φ = {level}", xlabel="generator", xlim=(-0.6, 2.6))
    centred = {"transform": grid[-1].get_xaxis_transform(), "ha": "center", "va": "center"}
    grid[-1].text(0, 0.5, f"the CCM {_why_no_ccm(results)} φ = {level}", rotation=90, **centred)
    grid[0].set_ylabel(label)
    return figure, pd.DataFrame(rows)


def fig5(results: Results) -> Drawing:
    return _boxes(results, "local_clustering", "local clustering", share_y=True)


def fig6(results: Results) -> Drawing:
    return _boxes(results, "betweenness", "betweenness centrality", share_y=False)


def fig7(results: Results) -> Drawing:
    figure, grid = panels(3, 3, PAGE_WIDTH, 5.8, sharex=True, sharey=True)
    tables = []
    for row, level in zip(grid.reshape(3, 3), _levels(results), strict=True):
        for place, network, style in _at(results, level):
            table = component_distribution(results, network).assign(
                p_r=lambda x: (1 - x["p"]).round(6)
            )
            tables.append(table[table["p_r"] >= 0.1])
            for colour, (p, rows) in zip(ramp(8), tables[-1].groupby("p_r"), strict=True):
                look = {"color": colour, "linewidth": 0.9, "label": f"pᵣ = {p:g}"}
                row[place].step(rows["size"], rows["cumulative"], where="post", **look)
            row[place].set_title(f"{style['label']}, φ = {level}")
        row[0].set_ylabel("cumulative fraction\nof components")
    centred = {"transform": grid[6].transAxes, "ha": "center", "va": "center"}
    grid[6].text(0.5, 0.5, f"the CCM\n{_why_no_ccm(results)}\nφ = {level}", **centred)
    # The panels share their axes, so what is set for one holds for all.
    grid[0].set(xscale="log", yticks=[0, 0.5, 1])
    grid[0].minorticks_off()
    plain_log_ticks(grid[0].xaxis)
    for axes in grid[6:]:
        axes.set_xlabel("component size")
    legend_under(figure, 8)
    return figure, pd.concat(tables)[["network", "p_r", "size", "cumulative", "cumulative_nodes"]]


def _draw_bars(axes: Axes, centres: pd.Series, heights: pd.Series, **style: Any) -> None:
    """As one collection, which is much quicker to draw than a patch for each bar."""
    half = _BAR_WIDTH / 2
    corners = [
        [(x - half, 0), (x - half, y), (x + half, y), (x + half, 0)]
        for x, y in zip(centres, heights, strict=True)
    ]
    axes.add_collection(PolyCollection(corners, linewidth=0, **style))


def fig8(results: Results) -> Drawing:
    motifs = {
        "square": "empty squares",
        "diamond": "squares with a diagonal",
        "complete": "complete squares",
    }
    figure, grid = panels(3, 3, PAGE_WIDTH, 5, sharex="col", sharey=True, width_ratios=[2, 4, 3])
    tables = []
    for row, level in zip(grid.reshape(3, 3), _levels(results), strict=True):
        for place, network, style in _at(results, level):
            nodes = results.measured(network, "motifs").groupby(["motif", "count"])["nodes"].sum()
            shares = (nodes / nodes.groupby("motif").transform("sum")).loc[list(motifs)]
            table = shares.rename("share").reset_index().assign(network=network)
            tables.append(table)
            for axes, motif in zip(row, motifs, strict=True):
                bars = table[table["motif"] == motif]
                centres = bars["count"] + (place - 1) * _BAR_WIDTH
                _draw_bars(axes, centres, bars["share"], color=style["color"], label=style["label"])
        for axes in row:
            axes.set_title(f"φ = {level}")
        row[0].set_ylabel("fraction of nodes")
    table = pd.concat(tables, ignore_index=True)
    grid[0].set(ylim=(0, 1.03), yticks=[0, 0.5, 1])
    for axes, (motif, name) in zip(grid[6:], motifs.items(), strict=True):
        most = table.loc[table["motif"] == motif, "count"].max()
        axes.set(xlabel=f"{name} at a node", xlim=(-0.6, most + 0.6))
        axes.locator_params("x", nbins=8, integer=True, min_n_ticks=1)
    legend_under(figure, 3)
    return figure, table[["network", "motif", "count", "share"]]


def fig9(results: Results) -> Drawing:
    figure, grid = panels(1, 2, PAGE_WIDTH, 2.8)
    tables = []
    for axes, epidemic in zip(grid, ("sir", "sis"), strict=True):
        for network, colour, dash in zip(
            results.networks, (BLUE, ORANGE), ("-", "--"), strict=True
        ):
            curves = results.compared(network, epidemic, "curves")
            tables.append(
                draw_curve(axes, curves, color=colour, ls=dash, label=results.label(network))
            )
        label_prevalence(axes, results, epidemic)
        end = time_shown(results, 9 if epidemic == "sir" else 5, pd.concat(tables[-2:]))
        axes.set(title=epidemic.upper(), xlim=(0, end))
        _few_ticks(axes)
    _legend_with_bands(figure)
    return figure, pd.concat(tables)


def fig10(results: Results) -> Drawing:
    # With other parameters, SIR and SIS each have a time axis of their own.
    share_x = "row" if results.changed else True
    figure, grid = panels(2, 3, PAGE_WIDTH, 4.3, sharex=share_x, sharey="row")
    tables = []
    for row, epidemic in zip(grid.reshape(2, 3), ("sir", "sis"), strict=True):
        for axes, level in zip(row, _levels(results), strict=True):
            for _, network, style in _at(results, level):
                tables.append(
                    draw_curve(axes, results.compared(network, epidemic, "curves"), **style)
                )
            label_prevalence(axes, results, epidemic)
            if not results.changed:
                axes.label_outer()
            axes.set_title(f"{epidemic.upper()}, φ = {level}")
            _few_ticks(axes)
        for axes in row[1:]:
            axes.set_ylabel("")
    _legend_with_bands(figure)
    return figure, pd.concat(tables)


def fig11(results: Results) -> Drawing:
    figure, grid = panels(2, 3, PAGE_WIDTH, 4.3, sharex=True, sharey=True)
    outcomes = {"sir_sweep": "final_size", "sis_sweep": "endemic_level"}
    tables = []
    for row, (epidemic, outcome) in zip(grid.reshape(2, 3), outcomes.items(), strict=True):
        taus = results.epidemic(epidemic)["tau"]
        for axes, level in zip(row, _levels(results), strict=True):
            for _, network, style in _at(results, level):
                found = [results.estimate(network, epidemic, outcome, tau=tau) for tau in taus]
                mean, low, high = np.array([(x.value, *x.interval()) for x in found]).T
                axes.plot(taus, mean, **style)
                axes.fill_between(taus, low, high, color=style["color"], alpha=0.2, linewidth=0)
                columns = {"network": network, "outcome": outcome, "tau": taus}
                tables.append(pd.DataFrame(columns | {"mean": mean, "low": low, "high": high}))
            axes.set(title=f"{epidemic[:3].upper()}, φ = {level}", ylim=(0, 1.02))
        row[0].set_ylabel(f"{outcome.replace('_', ' ')} (fraction of nodes)")
    for axes in grid[3:]:
        axes.set_xlabel("transmission rate τ")
    _few_ticks(grid[0])
    _legend_with_bands(figure)
    return figure, pd.concat(tables)
