"""The plots that answer a study's questions. Each is narrow enough to be read on a phone."""

from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import MaxNLocator

from epimotif.compare import findings
from epimotif.compare.results import Results
from epimotif.plots.curves import draw_curve, label_prevalence
from epimotif.plots.style import (
    BLACK,
    BLUE,
    GREY,
    RED,
    as_percent,
    line_style,
    note,
    panels,
    plain,
    wrapped,
)
from epimotif.study.roles import DEGREES, OBSERVED, TIMED, WEIGHTED, Case, Roles

WIDTH = 4.6
_MOST_LINES, _LANDMARKS = 5, (DEGREES, OBSERVED, WEIGHTED, TIMED)
_DASHES = ("--", "-.", ":")


def case_name(results: Results, case: Case, cases: list[Case]) -> str:
    """As much of the network's and the epidemic's name as tells the cases apart."""
    networks_differ, epidemics_differ = (len(set(names)) > 1 for names in zip(*cases, strict=True))
    parts = []
    if networks_differ or not epidemics_differ:
        parts.append(results.label(case.network))
    if epidemics_differ:
        parts.append(case.epidemic)
    return plain(", ".join(parts))


def _style(results: Results, case: Case, cases: list[Case], roles: Roles) -> dict[str, Any]:
    """The subject is solid and black, beneath the others, so that lines that coincide all show."""
    label = case_name(results, case, cases)
    if case == next((x for x in cases if x.network == roles.subject), None):
        return {"color": BLACK, "linewidth": 2.6, "zorder": 1.9, "label": label}
    place = cases.index(case)
    return line_style(place) | {"linestyle": _DASHES[place % len(_DASHES)], "label": label}


def legend_below(figure: Figure | SubFigure, axes: Axes, columns: int = 3) -> None:
    handles, labels = axes.get_legend_handles_labels()
    columns = min(columns, max(66 // (max(map(len, labels), default=0) + 6), 1))
    if labels:
        figure.legend(
            handles, [wrapped(x, 60) for x in labels], loc="outside lower center", ncols=columns
        )


def _draw_at_equal_r0(axes: Axes, results: Results, roles: Roles, quantity: str) -> None:
    look: dict[str, Any] = {"fmt": "s", "color": RED, "mfc": "white", "ms": 4, "zorder": 1.9}
    for place, case in enumerate(roles.cases):
        if not roles.equal_r0 or case.network not in roles.rungs or case.epidemic != roles.main:
            continue
        if mean := findings.mean(results, roles.at_equal_r0(case), quantity):
            # A little lower, since the two coincide on the top rungs.
            axes.errorbar(mean.value, place + 0.25, xerr=mean.half, label="at equal R₀", **look)


def ladder(results: Results, roles: Roles) -> Figure:
    cases, quantities = roles.cases, findings.quantities(results, str(roles.main))
    names = [wrapped(case_name(results, case, cases)) for case in cases]
    row = 0.36 if max(name.count("\n") for name in names) < 2 else 0.5
    figure, grid = panels(1, len(quantities), WIDTH, 1.5 + row * len(cases), sharey=True)
    for axes, (quantity, words) in zip(grid, quantities.items(), strict=True):
        axes.use_sticky_edges = False
        for place, case in enumerate(cases):
            if (mean := findings.mean(results, case, quantity)) is None:
                continue
            spread = findings.between_networks(results, case, quantity)
            if spread:
                band = {"color": "#cccccc", "height": 0.45, "label": "single networks (95%)"}
                axes.barh(place, 4 * spread, left=mean.value - 2 * spread, **band)
            colour = BLACK if case == (roles.subject, roles.main) else BLUE
            axes.errorbar(mean.value, place, xerr=mean.half, fmt="o", color=colour, ms=4, capsize=3)
        _draw_at_equal_r0(axes, results, roles, quantity)
        axes.set_yticks(range(len(cases)), names)
        axes.set(xlabel=f"{words}\n(share of nodes)", ylim=(len(cases) - 0.5, -0.5))
        axes.xaxis.set(
            major_formatter=as_percent(), major_locator=MaxNLocator(4, steps=[1, 2, 5, 10])
        )
        axes.grid(axis="x", color="#eeeeee")
        axes.set_axisbelow(True)
    label = "at equal τ, with 99% interval" if roles.equal_r0 else "mean, with 99% interval"
    grid[0].errorbar([], [], xerr=[], fmt="o", color=BLUE, ms=4, label=label)
    entries = {
        name: x for axes in grid for x, name in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=2)
    return figure


def _landmarks(cases: list[Case], roles: Roles) -> list[Case]:
    """Of a long ladder, only its foot and the file's own networks, so that the lines stay few."""
    between = {name for name, rung in roles.rungs.items() if rung not in _LANDMARKS}
    return [case for case in cases if len(cases) <= _MOST_LINES or case.network not in between]


def _over_time(axes: Axes, results: Results, roles: Roles) -> None:
    label_prevalence(axes, results, str(roles.main))
    axes.set_xlabel(axes.get_xlabel() + f" ({roles.unit})")
    axes.set(ylabel="share of nodes infectious", ylim=0)
    axes.yaxis.set_major_formatter(as_percent())


def prevalence(results: Results, roles: Roles) -> Figure:
    cases = _landmarks(roles.cases, roles)
    figure, (axes,) = panels(1, 1, WIDTH, 3.2 + 0.07 * len(cases))
    for case in cases:
        if len(curves := results.compared(*case, "curves")):
            style = _style(results, case, cases, roles)
            rows = draw_curve(axes, curves, **style)
            if case == (roles.subject, roles.main) and len(rows):
                band = rows["t"], rows["I_q05"], rows["I_q95"]
                axes.fill_between(*band, color="#e8e8e8", zorder=0, label="nine runs in ten")
    _over_time(axes, results, roles)
    legend_below(figure, axes)
    return figure


def sweep(results: Results, roles: Roles) -> Figure:
    """A panel for each kind of sweep: of the size or the endemic level, against R0 or τ."""
    order = [*roles.rungs, *results.networks]
    kinds: dict[tuple[str, str], list[Case]] = {}
    for network, epidemic in sorted(results.pairs, key=lambda pair: order.index(pair[0])):
        if epidemic in roles.sweeps:
            disease = results.disease(epidemic)
            kinds.setdefault((disease.outcome, findings.rate_name(results, epidemic)), []).append(
                Case(network, epidemic)
            )
    figure = Figure((WIDTH, 3.4 * len(kinds)), layout="constrained")
    parts = figure.subfigures(len(kinds), squeeze=False).ravel()
    for part, ((outcome, rate), every) in zip(parts, kinds.items(), strict=True):
        axes, cases = part.subplots(), _landmarks(every, roles)
        for case in cases:
            disease = results.disease(case.epidemic)
            points = sorted(
                (x, mean.value, max(mean.value - mean.half, 0), min(mean.value + mean.half, 1))
                for x, tau in zip(disease.r0 or disease.tau, disease.tau, strict=True)
                if (mean := findings.mean(results, case, outcome, tau, level=0.95))
            )
            rates, means, low, high = np.reshape(points, (-1, 4)).T
            style = _style(results, case, cases, roles)
            axes.plot(rates, means, **style)
            axes.fill_between(rates, low, high, color=style["color"], alpha=0.15, linewidth=0)
        words = findings.quantities(results, cases[0].epidemic)[outcome]
        axes.set(
            xlabel="transmission rate τ" if rate == "τ" else wrapped(plain(rate), 55),
            ylabel=f"{words} (share of nodes)",
            ylim=0,
        )
        axes.yaxis.set_major_formatter(as_percent())
        legend_below(part, axes)
    return figure


def sizes(results: Results, roles: Roles) -> Figure:
    case = Case(roles.subject, str(roles.single))
    found, nodes = findings.outbreaks(results, case), results.measured(case.network)["nodes"][0]
    # Each bar holds equally many possible sizes, or some would be taller for that reason alone.
    width = max(np.ceil(found.outcomes.max() * nodes / 40), 1) / nodes
    edges = np.arange(-0.5 / nodes, found.outcomes.max() + width, width)
    figure, (axes,) = panels(1, 1, WIDTH, 3.3)
    sns.histplot(
        x=found.outcomes,
        weights=found.runs / found.runs.sum(),
        hue=np.where(found.is_major, "major outbreak", "dies out"),
        hue_order=["dies out", "major outbreak"],
        palette=[GREY, RED],
        bins=edges.tolist(),
        multiple="stack",
        alpha=1,
        linewidth=0,
        ax=axes,
    )
    sns.move_legend(axes, "upper center", bbox_to_anchor=(0.5, -0.2), ncols=2)
    words = findings.quantities(results, case.epidemic)[results.disease(case.epidemic).outcome]
    axes.set(xlabel=f"{words} (share of nodes)", ylabel="share of runs")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(as_percent())
    return figure


def models(results: Results, roles: Roles) -> Figure:
    best = findings.ranked_models(results, Case(roles.modelled, str(roles.main)))[:3]
    if not best:
        return note("No model was compared with simulation.")
    return beside_simulation(results, roles, roles.modelled, [fit.model for fit in best])


def beside_simulation(results: Results, roles: Roles, network: str, names: list[str]) -> Figure:
    """The prevalence in up to three models, for the main epidemic."""
    curves = results.compared(network, str(roles.main), "curves")
    figure, (axes,) = panels(1, 1, WIDTH, 3.5)
    draw_curve(axes, curves, color=BLACK, linewidth=2.6, label="simulation")
    if network != roles.subject:
        axes.set_title(wrapped(plain(f"on “{results.label(network)}”"), 50))
    for place, model in enumerate(names):
        style = line_style(place) | {"linestyle": _DASHES[place]}
        draw_curve(axes, curves, model, label=plain(model), **style)
    _over_time(axes, results, roles)
    legend_below(figure, axes, columns=2)
    return figure
