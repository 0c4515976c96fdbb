"""Figs. 3 to 6."""

from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.axes import Axes

from epimotif.compare.results import Results
from epimotif.plots.curves import draw_curve, label_prevalence, markers, time_shown
from epimotif.plots.printed import PAGE_WIDTH, legend_under
from epimotif.plots.style import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, Drawing, panels

_MODELS = {"subgraph": ("o", "subgraph model"), "motif_pairwise": ("s", "four-node pairwise model")}

# A network keeps its style in every figure. Colours repeat only with another dash.
_STYLES = {
    "null_1": (BLACK, "-"),
    "hexagons": (SKY, "--"),
    "pentagons": (GREEN, ":"),
    "squares": (ORANGE, "-."),
    "triangles": (BLUE, "-"),
    "k4": (ORANGE, "--"),
    "k5": (GREEN, "-."),
    "k6": (RED, "-"),
    "null_4": (RED, "--"),
    "line_and_squares": (SKY, "-"),
    "diamonds": (PURPLE, "--"),
}


def _enlarge_peak(axes: Axes, results: Results, table: pd.DataFrame, end: float) -> None:
    """`end` is that of the whole curves' time axis, and so gives the epidemic's time scale."""
    peaks = [results.estimate(network, "base", "peak").value for network in results.networks]
    times = [results.estimate(network, "base", "peak_time").value for network in results.networks]
    highest = table[["I", "I_high"]].max().max()  # of the curves, the markers and the bands
    axes.set(
        title="the peak, enlarged",
        xlim=(min(times) - 0.055 * end, max(times) + 0.065 * end),
        ylim=(0.88 * min(peaks), 1.01 * highest),
    )


def _prevalence(
    results: Results, marked: Mapping[str, Sequence[str]], *, zoom: bool = True
) -> Drawing:
    """Simulations as lines, and as markers the `marked` models of some networks."""
    if zoom:
        figure, grid = panels(1, 2, PAGE_WIDTH, 3.2, width_ratios=[3, 2])
    else:
        figure, grid = panels(1, 1, 0.7 * PAGE_WIDTH, 3.2)
    tables = []
    for network in results.networks:
        colour, dash = _STYLES[network]
        curves = results.compared(network, "base", "curves")
        models = marked.get(network, ())
        for axes in grid:
            draw_curve(axes, curves, color=colour, ls=dash, label=results.label(network))
            for model in models:
                draw_curve(axes, curves, model, color=colour, **markers(_MODELS[model][0]))
        tables.append(curves[curves["source"].isin(["simulation", "subgraph", *models])])
    table = pd.concat(tables)

    for axes in grid:
        label_prevalence(axes, results, "base")
        axes.locator_params(nbins=8, steps=[1, 2, 5, 10])
    end = time_shown(results, 11, table)
    grid[0].set(xlim=(max(table["t"].min(), -2 * end / 11), end))
    if zoom:
        _enlarge_peak(grid[1], results, table, end)

    # Each model has one entry in the legend, whatever the colours of its networks.
    for model in dict.fromkeys(model for models in marked.values() for model in models):
        shape, label = _MODELS[model]
        grid[0].plot([], shape, color=GREY, fillstyle="none", label=label)
    legend_under(figure, 3 if zoom else 2)
    return figure, table


def fig3(results: Results) -> Drawing:
    return _prevalence(results, dict.fromkeys(results.networks, tuple(_MODELS)), zoom=False)


def fig4(results: Results) -> Drawing:
    return _prevalence(results, {"null_1": ["subgraph"], "triangles": ["subgraph"]})


def fig5(results: Results) -> Drawing:
    return _prevalence(results, {"triangles": ["subgraph"], "k6": ["subgraph"]})


def fig6(results: Results) -> Drawing:
    return _prevalence(results, {"null_1": ["subgraph"], "null_4": ["subgraph"]})
