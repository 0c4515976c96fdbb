"""The plots of a user's study that show everything: all measures, all curves and all errors."""

import math
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from epimotif.compare import collect
from epimotif.compare.results import Results
from epimotif.models import model_names
from epimotif.plots.curves import draw_curve, label_prevalence
from epimotif.plots.heatmap import draw_errors
from epimotif.plots.style import (
    BLACK,
    BLUE,
    COLOURS,
    legend_beside,
    line_style,
    note,
    panels,
    plain,
    wrapped,
)
from epimotif.study.roles import Roles

_STRUCTURE = (
    "clustering",
    "assortativity",
    "square_clustering",
    "square_ratio",
    "diamond_ratio",
    "complete_ratio",
)


def structure(results: Results, _roles: Roles) -> Figure:
    table = collect.structure(results)
    labels = [wrapped(plain(results.label(x)), 36, 2) for x in results.networks]
    figure, grid = panels(2, 3, 9, 2.2 + 0.6 * len(table), sharey=True)
    for axes, name in zip(grid, _STRUCTURE, strict=True):
        axes.barh(range(len(table)), table[name], xerr=table[f"{name}_se"].fillna(0), color=BLUE)
        axes.set_yticks(range(len(table)), labels)
        axes.set(xlabel=name.replace("_", " "), ylim=(len(table) - 0.4, -0.6))
    return figure


def _style(source: str, results: Results) -> dict[str, Any]:
    if source == "simulation":
        return {"color": BLACK, "linewidth": 2.4, "zorder": 1.5}
    sources = (key[0] for pair in results.pairs for key in results.estimates(*pair))
    turn, place = divmod(
        list(dict.fromkeys([*model_names(), "simulation", *sources])).index(source), 5
    )
    return {"color": COLOURS[place], "linestyle": (":", "--", "-")[turn % 3], "linewidth": 1.3}


def _draw(
    axes: Axes, results: Results, network: str, epidemic: str, *, models: bool, **style: Any
) -> None:
    """Prevalence over time, or for a sweep the outcome against tau."""
    settings, curves = results.epidemic(epidemic), results.compared(network, epidemic, "curves")
    outcome = results.disease(epidemic).outcome
    found = [
        (s, tau, x.value)
        for (s, tau, q), x in results.estimates(network, epidemic).items()
        if q == outcome
    ]
    over_time = settings["curves"] and len(settings["tau"]) == 1
    for source, rows in pd.DataFrame(found, columns=["source", "tau", "value"]).groupby(
        "source", sort=False
    ):
        if models or source == "simulation":
            look = _style(source, results) | {"label": plain(source)} if models else style
            if over_time:
                draw_curve(axes, curves, source, **look)
            else:
                axes.plot(rows["tau"], rows["value"], marker=".", **look)
    if over_time:
        label_prevalence(axes, results, epidemic)
    else:
        axes.set(xlabel="transmission rate τ", ylabel=outcome.replace("_", " "))


def _draw_all_networks(axes: Axes, results: Results, epidemic: str) -> None:
    for i, name in enumerate(results.networks):
        if (name, epidemic) in results.pairs:
            _draw(axes, results, name, epidemic, models=False, label="_", **line_style(i))
            axes.plot([], label=plain(results.label(name)), **line_style(i))


def curves(results: Results, roles: Roles) -> Figure:
    """For each epidemic, a panel of all networks, then one with the models for each network."""
    if all(name in roles.hidden for _, name in results.pairs):
        return note("This study has no epidemics.")
    layout: list[tuple[str | None, str]] = []
    for epidemic in dict.fromkeys(name for _, name in results.pairs if name not in roles.hidden):
        pairs = [pair for pair in results.pairs if pair[1] == epidemic]
        solved = [p for p in pairs if {key[0] for key in results.estimates(*p)} - {"simulation"}]
        layout += [(None, epidemic), *solved]
    runs = results.all_compared("runs")
    columns = min(len(layout), 2 if len(layout) < 5 else 3)
    rows = math.ceil(len(layout) / columns)
    figure, grid = panels(
        rows, columns, 3.8 * columns + 2.4, max(2.9 * rows + 0.3, 3.2 + 0.2 * len(results.networks))
    )
    for axes, (network, epidemic) in zip(grid, layout, strict=False):
        if network is not None:
            _draw(axes, results, network, epidemic, models=True)
        else:
            _draw_all_networks(axes, results, epidemic)
        own_runs = runs[
            (runs["epidemic"] == epidemic) & ((runs["network"] == network) | (network is None))
        ]
        if own_runs["dropped"].min() == 1:
            axes.text(0.5, 0.9, "every run was dropped", ha="center", transform=axes.transAxes)
        subject = "simulations" if network is None else results.label(network)
        axes.set_title(wrapped(plain(f"{epidemic}: {subject}"), 42))
    for axes in grid[len(layout) :]:
        axes.set_axis_off()
    for overview, height, title in ((True, "upper", "simulations"), (False, "lower", "models")):
        own = [axes for axes, (x, _) in zip(grid, layout, strict=False) if (x is None) == overview]
        legend_beside(figure, own, height, title)
    return figure


def errors(results: Results, _roles: Roles) -> Figure:
    table = collect.errors(results).query("note == ''")
    if table.empty:
        return note("No model was compared with simulation.")
    table = table.assign(case=table["network"].map(results.label) + ", " + table["epidemic"])
    titles = {"max_error": "largest error in prevalence", "final_size_error": "error in final size"}
    titles["endemic_level_error"] = "error in endemic level"
    titles = {name: title for name, title in titles.items() if table[name].notna().any()}
    figure, grid = panels(len(titles), 1, 9, len(titles) * (2.2 + 0.3 * table["case"].nunique()))
    for axes, (name, title) in zip(grid, titles.items(), strict=True):
        # For a sweep, the worst over tau.
        worst = table.pivot_table(name, "case", "model", lambda x: max(x, key=abs), sort=False)
        draw_errors(axes, worst.rename_axis(index="network, epidemic"), title)
    return figure
