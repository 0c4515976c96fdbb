"""Figs. 4 to 7."""

import numpy as np
import pandas as pd
from matplotlib.ticker import NullFormatter

from epimotif.compare.results import Results
from epimotif.papers.bishop2018.beyond import fig8 as fig8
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
from epimotif.plots.style import (
    BLACK,
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    RED,
    Drawing,
    legend_beside,
    panels,
)

_MODELS = {
    NEW: {"color": BLUE, "linestyle": "--", "label": "clustered effective degree"},
    PGF: {"color": ORANGE, "linestyle": "-.", "label": "clustered PGF, Eq. 24 corrected"},
    PRINTED_PGF: {"color": PURPLE, "linestyle": ":", "label": "clustered PGF, Eq. 24 as printed"},
}
_SUMMARIES = {"max_error": "largest error", "shape_error": "after the best shift in time"}


def _against_simulation(results: Results) -> Drawing:
    """Each level of clustering has a panel of prevalence above one of error."""
    figure, grid = panels(4, 4, 13.5, 9, height_ratios=[3, 2, 3, 2])
    rows = grid.reshape(4, 4)
    *pairs, summaries = zip(rows[0::2].ravel(), rows[1::2].ravel(), strict=True)
    levels = [clustering_of(results, network) for network in results.networks]
    every = pd.concat(results.compared(name, "base", "curves") for name in results.networks)
    end = time_shown(results, 8, every[every["source"] == "simulation"])
    top = 1.05 * every["I"].max() if results.changed else 0.5
    tables = []
    for (above, below), network, level in zip(pairs, results.networks, levels, strict=True):
        curves = results.compared(network, "base", "curves")
        simulated = draw_curve(above, curves, color=BLACK, label="simulation")
        tables.append(simulated)
        below.axhline(0, color=BLACK, linewidth=0.8)
        for model, style in _MODELS.items():
            curve = draw_curve(above, curves, model, **style)
            tables.append(curve.assign(error=curve["I"] - simulated["I"].to_numpy()))
            below.plot(curve["t"], tables[-1]["error"], **style)
        label_prevalence(above, results, "base")
        below.set(xlabel=above.get_xlabel(), ylabel="model − simulation", xlim=(0, end))
        above.set(title=f"φ = {level:.3g}", xlabel="", ylabel="prevalence", ylim=(0, top))
        above.sharex(below)
    reach = 1.05 * pd.concat(tables)["error"].abs().max()
    for _, below in pairs:
        below.set_ylim(-reach, reach)
    for axes, (quantity, title) in zip(summaries, _SUMMARIES.items(), strict=True):
        for model, style in _MODELS.items():
            errors = [results.estimate(name, "base", quantity, model) for name in results.networks]
            bars = [x.interval()[1] - x.value for x in errors]
            values = [x.value for x in errors]
            axes.errorbar(levels, values, bars, marker=".", **style | {"label": None})
        axes.set(title=title, xlabel="clustering φ", ylabel="error, with 95% interval", ylim=0)
    figure.suptitle(results.label(results.networks[0]))
    legend_beside(figure)
    return figure, pd.concat(tables)


fig4 = fig5 = fig6 = _against_simulation


def fig7(results: Results) -> Drawing:
    figure, grid = panels(2, 3, 11, 6.4, sharex=True, sharey=True)
    tables = []
    for row, epidemic in zip(grid.reshape(2, 3), ("base", "small_gamma"), strict=True):
        gamma = results.epidemic(epidemic)["gamma"]
        for axes, family in zip(row, FAMILIES, strict=True):
            errors = growing_errors(results, family, epidemic)
            phi, fit = np.array(list(errors)), exponent(errors)
            error, low, high = np.array([(x.value, *x.interval()) for x in errors.values()]).T
            for power, colour, dash, order in zip(
                (1, 2, 3), (RED, GREEN, BLUE), ("-", "--", ":"), ("φ", "φ²", "φ³"), strict=True
            ):
                axes.loglog(
                    phi, error[-1] * (phi / phi[-1]) ** power, dash, c=colour, label=f"O({order})"
                )
            axes.errorbar(
                phi,
                error,
                high - error,
                fmt="o",
                color=BLACK,
                ms=4,
                label="error, with 95% interval",
            )
            least, most = fit.interval()
            fitted = f"exponent {fit.value:.2f} ({least:.2f} to {most:.2f})"
            axes.set(title=f"{family_name(results, family)}, γ = {gamma:g}\n{fitted}")
            axes.set_xticks(ticks := phi[[0, 1, 3, 5]], [f"{x:.2g}" for x in ticks])
            axes.xaxis.set_minor_formatter(NullFormatter())
            axes.set_xlabel("clustering φ")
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
    legend_beside(figure)
    return figure, pd.concat(tables)
