"""Figs. 3 to 6."""

from collections.abc import Mapping, Sequence

import pandas as pd

from epimotif.compare.results import Results
from epimotif.plots.curves import draw_curve, label_prevalence, markers, time_shown
from epimotif.plots.style import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, Drawing, panels

_MODELS = {"subgraph": ("o", "subgraph model"), "motif_pairwise": ("s", "four-node pairwise model")}

# A network keeps its style in every figure. Colours repeat only with another dash.
_STYLES = {
    "null_1": (BLACK, "-"),
    "hexagons": (SKY, "--"),
    "pentagons": (GREEN, "--"),
    "squares": (ORANGE, "--"),
    "triangles": (BLUE, "-"),
    "k4": (ORANGE, "-"),
    "k5": (GREEN, "-"),
    "k6": (RED, "-"),
    "null_4": (RED, "--"),
    "line_and_squares": (SKY, "-"),
    "diamonds": (PURPLE, "-"),
}


def _prevalence(
    results: Results, marked: Mapping[str, Sequence[str]], *, zoom: bool = True
) -> Drawing:
    """Simulations as lines, and as markers the `marked` models of some networks."""
    if zoom:
        figure, grid = panels(1, 2, 9, 3.9, width_ratios=[3, 2])
    else:
        figure, grid = panels(1, 1, 6.5, 3.9, width_ratios=[3])
    tables = []
    for network in results.networks:
        colour, dash = _STYLES[network]
        curves = results.compared(network, "base", "curves")
        for axes, every in zip(grid, (6, 2), strict=False):
            draw_curve(axes, curves, color=colour, ls=dash, label=results.label(network))
            for model in marked.get(network, ()):
                draw_curve(axes, curves, model, color=colour, **markers(_MODELS[model][0], every))
        tables.append(
            curves[curves["source"].isin(["simulation", "subgraph", *marked.get(network, ())])]
        )
    for model in dict.fromkeys(model for models in marked.values() for model in models):
        grid[0].plot([], color=GREY, label=_MODELS[model][1], **markers(_MODELS[model][0]))
    for axes in grid:
        label_prevalence(axes, results, "base")
    table = pd.concat(tables)
    end = time_shown(results, 11, table)
    grid[0].set(xlim=(max(table["t"].min(), -2 * end / 11), end))
    grid[0].legend(loc="upper right")
    if zoom:
        peaks = [results.estimate(network, "base", "peak").value for network in results.networks]
        times = [
            results.estimate(network, "base", "peak_time").value for network in results.networks
        ]
        early, late = (min(times), max(times)) if results.changed else (times[0], times[0])
        grid[1].set(
            xlim=(early - 0.6 * end / 11, late + 0.8 * end / 11),
            ylim=(min(peaks) - 0.03, max(peaks) + 0.008),
        )
        grid[1].set_title("the peak, enlarged, with 95% bands")
    return figure, table


def fig3(results: Results) -> Drawing:
    return _prevalence(results, dict.fromkeys(results.networks, tuple(_MODELS)), zoom=False)


def fig4(results: Results) -> Drawing:
    return _prevalence(results, {"null_1": ["subgraph"], "triangles": ["subgraph"]})


def fig5(results: Results) -> Drawing:
    return _prevalence(results, {"triangles": ["subgraph"], "k6": ["subgraph"]})


def fig6(results: Results) -> Drawing:
    return _prevalence(results, {"null_1": ["subgraph"], "null_4": ["subgraph"]})
