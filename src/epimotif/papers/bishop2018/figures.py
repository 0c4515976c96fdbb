"""Figs. 4 to 7, and Fig. 8, which is an addition to the paper."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from epimotif.compare import collect
from epimotif.compare.results import Results
from epimotif.papers.bishop2018.errors import (
    FAMILIES,
    NEW,
    PGF,
    PRINTED_PGF,
    clustering_of,
    exponent,
    family_name,
    growing_errors,
)
from epimotif.plots.curves import draw_curve, label_prevalence, time_shown
from epimotif.plots.printed import PAGE_WIDTH, legend_under, plain_log_ticks
from epimotif.plots.style import BLACK, BLUE, GREEN, ORANGE, PURPLE, RED, Drawing, panels

_MODELS: dict[str, dict[str, Any]] = {
    NEW: {"color": BLUE, "linestyle": "--", "label": "clustered effective degree"},
    PGF: {"color": ORANGE, "linestyle": "-.", "label": "clustered PGF, Eq. 24 corrected"},
    PRINTED_PGF: {"color": PURPLE, "linestyle": ":", "label": "clustered PGF, Eq. 24 as printed"},
}
_FOUR_NODE = {"color": GREEN, "linestyle": "-", "label": "four-node closure with classes"}
_SUMMARIES = {"max_error": "largest error", "shape_error": "after the best\nshift in time"}
_GUIDES = {1: (RED, "-", "O(φ)"), 2: (GREEN, "--", "O(φ²)"), 3: (BLUE, ":", "O(φ³)")}  # by power


def _few_ticks(grid: np.ndarray) -> None:
    """The panels are small, and ticks are the slowest part of them to draw."""
    for axes in grid:
        axes.locator_params(nbins=5, steps=[1, 2, 5, 10])


def _draw_summaries(above: Axes, below: Axes, results: Results, levels: list[float]) -> None:
    """Each model's error against clustering, before and after the best shift in time."""
    for axes, (quantity, label) in zip((above, below), _SUMMARIES.items(), strict=True):
        for model, style in _MODELS.items():
            errors = [results.estimate(name, "base", quantity, model) for name in results.networks]
            bars = [x.interval()[1] - x.value for x in errors]
            values = [x.value for x in errors]
            # With no label, since the model's curves have one in the legend already
            look: dict[str, Any] = style | {"label": None, "marker": ".", "elinewidth": 0.6}
            axes.errorbar(levels, values, bars, **look)
        axes.set(ylabel=label, ylim=0)
        # On the left, this scale would push the whole column away from the others.
        axes.yaxis.tick_right()
        axes.yaxis.set_label_position("right")
        axes.spines["left"].set_visible(False)
        axes.spines["right"].set_visible(True)
    above.set_title("all levels")
    above.tick_params(labelbottom=False)
    below.set_xlabel("clustering φ")


def _against_simulation(results: Results) -> Drawing:
    """Each level of clustering has a panel of prevalence above one of error."""
    figure, grid = panels(4, 4, PAGE_WIDTH, 6, height_ratios=[3, 2, 3, 2])
    rows = grid.reshape(4, 4)
    *pairs, summaries = zip(rows[0::2].ravel(), rows[1::2].ravel(), strict=True)
    levels = [clustering_of(results, network) for network in results.networks]
    every = pd.concat(results.compared(name, "base", "curves") for name in results.networks)
    end = time_shown(results, 8, every[every["source"] == "simulation"])
    top = 1.05 * every["I"].max()
    if not results.changed:
        top = max(top, 0.5)  # one scale for Figs. 4 to 6
    tables = []
    for (above, below), network, level in zip(pairs, results.networks, levels, strict=True):
        curves = results.compared(network, "base", "curves")
        simulated = draw_curve(above, curves, color=BLACK, label="simulation")
        tables.append(simulated)
        below.axhline(0, color=BLACK, linewidth=0.5)
        for model, style in _MODELS.items():
            curve = draw_curve(above, curves, model, **style)
            tables.append(curve.assign(error=curve["I"] - simulated["I"].to_numpy()))
            below.plot(curve["t"], tables[-1]["error"], **style)
        label_prevalence(below, results, "base")
        above.set(title=f"φ = {level:.3g}", xlim=(0, end), ylim=(0, top))
        above.tick_params(labelbottom=False)
    table = pd.concat(tables)

    reach = 1.05 * table["error"].abs().max()
    for above, below in pairs:
        below.set(xlim=(0, end), ylim=(-reach, reach))
        if above in rows[:, 0]:
            above.set_ylabel("prevalence")
            below.set_ylabel("model − simulation")
        else:
            below.set_ylabel("")
            above.tick_params(labelleft=False)
            below.tick_params(labelleft=False)
    _draw_summaries(summaries[0], summaries[1], results, levels)
    _few_ticks(grid)
    figure.suptitle(results.label(results.networks[0]))
    legend_under(figure, 2)
    return figure, table


fig4 = fig5 = fig6 = _against_simulation


def fig7(results: Results) -> Drawing:
    figure, grid = panels(2, 3, PAGE_WIDTH, 4.8, sharex=True, sharey=True)
    tables = []
    for row, epidemic in zip(grid.reshape(2, 3), ("base", "small_gamma"), strict=True):
        gamma = results.epidemic(epidemic)["gamma"]
        for axes, family in zip(row, FAMILIES, strict=True):
            errors = growing_errors(results, family, epidemic)
            phi, fit = np.array(list(errors)), exponent(errors)
            error, low, high = np.array([(x.value, *x.interval()) for x in errors.values()]).T
            for power, (colour, dash, label) in _GUIDES.items():
                axes.plot(phi, error[-1] * (phi / phi[-1]) ** power, dash, c=colour, label=label)
            look = {"color": BLACK, "markersize": 3, "elinewidth": 0.7}
            axes.errorbar(
                phi, error, high - error, fmt="o", label="error, with 95% interval", **look
            )
            least, most = fit.interval()
            fitted = f"exponent {fit.value:.2f} ({least:.2f} to {most:.2f})"
            axes.set(title=f"{family_name(results, family)}, γ = {gamma:g}\n{fitted}")
            points = {
                "network": family,
                "gamma": gamma,
                "clustering": phi,
                "error": error,
                "low": low,
                "high": high,
            }
            tables.append(
                pd.DataFrame(
                    points | {"exponent": fit.value, "exponent_low": least, "exponent_high": most}
                )
            )
        row[0].set_ylabel("largest error in prevalence")
    # The panels share their axes, so what is set for one holds for all.
    grid[0].set(xscale="log", yscale="log")
    ticks = phi[[0, 1, 3, 5]]
    grid[0].set_xticks(ticks, [f"{x:.2g}" for x in ticks])
    grid[0].minorticks_off()
    plain_log_ticks(grid[0].yaxis)
    for axes in grid[3:]:
        axes.set_xlabel("clustering φ")
    legend_under(figure, 4)
    return figure, pd.concat(tables)


def fig8(results: Results) -> Drawing:
    """The four-node closure at the paper's settings. No verdict rests on it."""
    figure, grid = panels(2, 3, PAGE_WIDTH, 4.2, sharex=True, sharey="row", height_ratios=[3, 2])
    models = {NEW: _MODELS[NEW], PGF: _MODELS[PGF], "motif_closure": _FOUR_NODE}
    columns = zip(results.networks, FAMILIES, grid[:3], grid[3:], strict=True)
    for network, family, above, below in columns:
        curves = results.compared(network, "four_node", "curves")
        simulated = draw_curve(above, curves, color=BLACK, linewidth=1.8, label="simulation")
        below.axhline(0, color=BLACK, linewidth=0.5)
        for model, style in models.items():
            curve = draw_curve(above, curves, model, **style)
            below.plot(curve["t"], curve["I"] - simulated["I"].to_numpy(), **style)
        error = results.estimate(network, "four_node", "max_error", "motif_closure")
        label_prevalence(above, results, "four_node")
        above.set_title(
            f"{family_name(results, family)}\nfour-node closure within {error.value:.3f}"
        )
        below.set(xlabel=above.get_xlabel(), ylabel="model − simulation")
        above.label_outer()
        below.label_outer()
    _few_ticks(grid)
    legend_under(figure, 2)
    return figure, collect.errors(results)
