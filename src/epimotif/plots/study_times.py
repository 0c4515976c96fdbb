"""The plots of a study's times: when contacts happen, and for which diseases that matters."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from epimotif.compare import findings, plotted
from epimotif.compare.results import Results
from epimotif.plots.study_outcomes import WIDTH, legend_below
from epimotif.plots.style import BLACK, BLUE, GREY, as_percent, note, panels
from epimotif.study.roles import WEIGHTED, Case, Roles


def activity(results: Results, roles: Roles) -> Figure:
    table = plotted.activity(results, roles)
    if table.empty:
        return note("The first network has no times.")
    bounds = np.append(0, table["to_day"])
    figure, (axes,) = panels(1, 1, WIDTH, 2.6)
    axes.stairs(table["pairs"], bounds, fill=True, color=BLUE)
    axes.set(xlabel="days from the first contact", ylabel="pairs in contact", xlim=bounds[[0, -1]])
    return figure


def timing(results: Results, roles: Roles) -> Figure:
    main, static = str(roles.main), roles.rung(WEIGHTED)
    found = sorted(
        (results.disease(name).time_infectious.mean, size.value, size.half)
        for name in (main, *roles.timing)
        if (size := findings.mean(results, Case(roles.subject, name), "final_size", level=0.95))
    )
    periods, sizes, halves = np.reshape(found, (-1, 3)).T
    figure, (axes,) = panels(1, 1, WIDTH, 3.3)
    axes.errorbar(periods, sizes, halves, fmt="o-", color=BLACK, ms=4, label="with the times")
    if static and (size := findings.mean(results, Case(static, main), "final_size", level=0.95)):
        axes.axhline(size.value, color=BLUE, linestyle="--", label="without them")
        axes.axhspan(size.value - size.half, size.value + size.half, color=BLUE, alpha=0.15, lw=0)
    own = results.disease(main).time_infectious.mean
    axes.axvline(own, color=GREY, linestyle=":", label="this disease")
    axes.set(xlabel="mean infectious period (days)", ylabel="size (share of nodes)")
    axes.set(xscale="log", ylim=0)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda days, _: f"{days:g}"))
    axes.yaxis.set_major_formatter(as_percent())
    legend_below(figure, axes)
    return figure
