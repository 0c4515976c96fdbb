"""Figs. 4 to 11. Networks are named after their generator and clustering, as in `md_0.4`."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.cbook import boxplot_stats
from matplotlib.figure import Figure

from epimotif.compare.results import Results
from epimotif.plots.curves import component_distribution, draw_curve, label_prevalence, time_shown
from epimotif.plots.graphs import draw_networks
from epimotif.plots.style import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    Drawing,
    legend_beside,
    panels,
    ramp,
)

_GENERATORS = {
    "ccm": {"color": BLUE, "linestyle": "-", "label": "CCM"},
    "big_v": {"color": ORANGE, "linestyle": "--", "label": "Big-V"},
    "md": {"color": GREEN, "linestyle": "-.", "label": "MD"},
}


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


def _explain_bands(figure: Figure) -> None:
    figure.axes[-1].fill_between(
        [], [], color=GREY, alpha=0.4, lw=0, label="95% interval\nof the mean"
    )


def fig4(results: Results) -> Drawing:
    return draw_networks(results, 1, 3)


def _boxes(results: Results, measure: str, label: str, *, share_y: bool) -> Drawing:
    figure, grid = panels(1, 3, 9, 3.6, sharey=share_y)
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
                boxprops={"facecolor": style["color"]},
                medianprops={"color": BLACK, "linewidth": 2},
                flierprops={"marker": ".", "markersize": 3, "markeredgecolor": style["color"]},
            )
            names = {"whislo": "low", "q1": "q1", "med": "median", "q3": "q3", "whishi": "high"}
            rows.append({"network": network} | {new: box[old] for old, new in names.items()})
            rows[-1]["outliers"] = " ".join(map(str, box["fliers"]))
        axes.set_xticks(range(3), [style["label"] for style in _GENERATORS.values()])
        axes.set(title=f"φ = {level}", xlabel="generator", xlim=(-0.6, 2.6))
    centred = {"transform": grid[-1].get_xaxis_transform(), "ha": "center", "va": "center"}
    grid[-1].text(0, 0.5, f"the CCM\n{_why_no_ccm(results)}\nφ = {level}", fontsize=8, **centred)
    grid[0].set_ylabel(label)
    return figure, pd.DataFrame(rows)


def fig5(results: Results) -> Drawing:
    return _boxes(results, "local_clustering", "local clustering", share_y=True)


def fig6(results: Results) -> Drawing:
    return _boxes(results, "betweenness", "betweenness centrality", share_y=False)


def fig7(results: Results) -> Drawing:
    figure, grid = panels(3, 3, 10, 7.5, sharex=True, sharey=True)
    tables = []
    for row, level in zip(grid.reshape(3, 3), _levels(results), strict=True):
        for place, network, style in _at(results, level):
            table = component_distribution(results, network).assign(
                p_r=lambda x: (1 - x["p"]).round(6)
            )
            tables.append(table[table["p_r"] >= 0.1])
            for colour, (p, rows) in zip(ramp(8), tables[-1].groupby("p_r"), strict=True):
                row[place].step(
                    rows["size"], rows["cumulative"], where="post", c=colour, label=f"$p_r$ = {p:g}"
                )
            row[place].set(title=f"{style['label']}, φ = {level}", xscale="log")
        row[0].set_ylabel("cumulative fraction\nof components")
    grid[6].text(
        0.5,
        0.5,
        f"the CCM {_why_no_ccm(results)} φ = {level}",
        ha="center",
        transform=grid[6].transAxes,
    )
    for axes in grid[6:]:
        axes.set_xlabel("component size")
    legend_beside(figure)
    return figure, pd.concat(tables)[["network", "p_r", "size", "cumulative", "cumulative_nodes"]]


def fig8(results: Results) -> Drawing:
    motifs = {
        "square": "empty squares",
        "diamond": "squares with a diagonal",
        "complete": "complete squares",
    }
    figure, grid = panels(3, 3, 10, 7, sharex="col", sharey=True, width_ratios=[2, 4, 3])
    palette, tables = {x["label"]: x["color"] for x in _GENERATORS.values()}, []
    for level in _levels(results):
        for _, network, style in _at(results, level):
            nodes = results.measured(network, "motifs").groupby(["motif", "count"])["nodes"].sum()
            shares = (nodes / nodes.groupby("motif").transform("sum")).loc[list(motifs)]
            names = {"network": network, "generator": style["label"], "level": level}
            tables.append(shares.rename("share").reset_index().assign(**names))
    table = pd.concat(tables, ignore_index=True)
    for axes, (level, motif) in zip(grid, product(_levels(results), motifs), strict=True):
        rows = table[(table["level"] == level) & (table["motif"] == motif)]
        look = {"hue": "generator", "hue_order": list(palette), "palette": palette, "saturation": 1}
        sns.barplot(rows, x="count", y="share", native_scale=True, errorbar=None, ax=axes, **look)
        axes.get_legend().remove()
        axes.set(title=f"φ = {level}", xlabel="", ylabel="fraction of nodes")
        axes.xaxis.get_major_locator().set_params(integer=True)
    for axes, name in zip(grid[6:], motifs.values(), strict=True):
        axes.set_xlabel(f"{name} at a node")
    legend_beside(figure)
    return figure, table[["network", "motif", "count", "share"]]


def fig9(results: Results) -> Drawing:
    figure, grid = panels(1, 2, 9.5, 3.5)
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
    _explain_bands(figure)
    legend_beside(figure)
    return figure, pd.concat(tables)


def fig10(results: Results) -> Drawing:
    # With other parameters, SIR and SIS each have a time axis of their own.
    figure, grid = panels(2, 3, 10.5, 5.6, sharex="row" if results.changed else True, sharey="row")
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
    _explain_bands(figure)
    legend_beside(figure)
    return figure, pd.concat(tables)


def fig11(results: Results) -> Drawing:
    figure, grid = panels(2, 3, 10.5, 5.6, sharex=True, sharey=True)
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
            axes.set(
                title=f"{epidemic[:3].upper()}, φ = {level}",
                xlabel="transmission rate τ",
                ylim=(0, 1.02),
            )
        row[0].set_ylabel(f"{outcome.replace('_', ' ')} (fraction of nodes)")
    _explain_bands(figure)
    legend_beside(figure)
    return figure, pd.concat(tables)
