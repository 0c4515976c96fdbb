"""The plots of a study's single nodes: where the risk lies, and who bears most."""

from collections import deque
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from epimotif.base.units import moment
from epimotif.compare import collect
from epimotif.compare.results import Results
from epimotif.plots.layout import springs
from epimotif.plots.study_outcomes import WIDTH, legend_below
from epimotif.plots.style import BLACK, BLUE, GREY, as_percent, marker_style, note, panels, short
from epimotif.structure.grouping import Grouping
from epimotif.structure.network import Network
from epimotif.study.roles import Roles

_MOST_DRAWN = 1000
_SAMPLED = 500
_BRANCHES = 6  # neighbours followed from each node of a sample, so that no hub fills it alone
_MOST_LINES = 20_000
_HEAVIEST = 4  # edges for each node are drawn, where weights differ
_MOST_GROUPS = 14


def _risks(results: Results, roles: Roles) -> pd.DataFrame:
    return collect.risks(results, roles.subject, str(roles.main)).dropna(subset="risk")


def risk_label(results: Results, roles: Roles) -> str:
    disease = results.disease(str(roles.main))
    if disease.kind.is_recurrent:
        return f"risk of infection by {moment(disease.t_max, roles.unit)}"
    return "risk of infection"


def _sample(graph: Network, risk: np.ndarray) -> np.ndarray:
    """Neighbourhoods around nodes that are drawn in proportion to their risk."""
    rng = np.random.default_rng(0)
    chosen: set[int] = set()
    for start in rng.choice(len(risk), _SAMPLED, p=risk / risk.sum()).tolist():
        waiting = deque([start])
        while waiting and len(chosen) < _SAMPLED:
            if (node := waiting.popleft()) not in chosen:
                chosen.add(node)
                neighbours = graph.indices[graph.indptr[node] : graph.indptr[node + 1]]
                waiting.extend(rng.permutation(neighbours)[:_BRANCHES].tolist())
    return np.array(sorted(chosen))


def _draw_edges(axes: Axes, lines: np.ndarray, weights: np.ndarray, nodes: int) -> None:
    if np.ptp(weights if len(weights) else [0]) > 0:
        heaviest = np.argsort(weights)[-_HEAVIEST * nodes :]
        lines, weights = lines[heaviest], weights[heaviest]
    step = len(lines) // _MOST_LINES + 1
    lines = lines[::step]
    widths = 0.5 * np.sqrt(weights[::step] / (np.sum(weights) or 1) * len(weights))
    faint = min(0.7, 15 / np.sqrt(len(lines) + 1))
    axes.add_collection(
        LineCollection(list(lines), colors=GREY, linewidths=widths, alpha=faint, zorder=1)
    )


def _shown_groups(graph: Network) -> Grouping | None:
    """Unless they are too many to tell apart."""
    if graph.groups is None or len(graph.grouping.names) > _MOST_GROUPS:
        return None
    return graph.grouping


def network(results: Results, roles: Roles) -> Figure:
    """Colour shows the risk. With groups it shows those, and the area of a marker the risk."""
    risk, graph = _risks(results, roles)["risk"].to_numpy(), results.network(roles.subject)
    if not len(risk):
        return note("Every run was dropped.")
    shown = np.arange(graph.n_nodes) if graph.n_nodes <= _MOST_DRAWN else _sample(graph, risk)
    within = np.isin(graph.edges, shown).all(axis=1)
    edges, risk = np.searchsorted(shown, graph.edges[within]), risk[shown]
    weights = (np.ones(graph.n_edges) if graph.weights is None else graph.weights)[within]
    points = springs(
        len(shown), edges, gravity=0.3, pulls=weights / (weights.sum() or 1) * len(edges)
    )
    figure, (axes,) = panels(1, 1, WIDTH, 4.6)
    _draw_edges(axes, points[edges], weights, len(shown))
    axes.set_axis_off()
    axes.set_aspect("equal", adjustable="datalim")
    title = []
    if len(shown) < graph.n_nodes:
        title.append(f"a sample of {len(shown)} of the {graph.n_nodes:,} nodes")
    size, label = min(60, 4000 / len(shown) + 6), risk_label(results, roles)
    if groups := _shown_groups(graph):
        areas = 1.6 * size * risk / risk.max() + 1
        _by_group(axes, groups, groups.codes[shown], points, areas)
        legend_below(figure, axes, columns=6)
        title.append(f"area shows the {label}, up to {risk.max():.0%}")
    else:
        order = np.argsort(risk)
        dots = axes.scatter(*points[order].T, size, risk[order], cmap="viridis", ec=BLACK, lw=0.25)
        bar: dict[str, Any] = {"location": "bottom", "shrink": 0.8, "aspect": 30}
        figure.colorbar(dots, label=label, format=as_percent(), **bar)
    axes.set_title("\n".join(title))
    return figure


def _by_group(
    axes: Axes, groups: Grouping, codes: np.ndarray, points: np.ndarray, areas: Any
) -> None:
    for code, name in enumerate(groups.names):
        own = codes == code
        axes.scatter(
            points[own, 0],
            points[own, 1],
            np.broadcast_to(areas, len(own))[own],
            lw=0,
            alpha=0.85,
            **marker_style(code),
        )
        axes.plot([], [], linestyle="", ms=5, label=short(name), **marker_style(code))


def risks(results: Results, roles: Roles) -> Figure:
    table, graph = _risks(results, roles), results.network(roles.subject)
    if table.empty:
        return note("Every run was dropped.")
    contact, label = graph.strengths, "degree"
    if graph.weights is not None:
        contact, label = contact / (contact.mean() or 1), "total weight of contacts (mean 1)"
    points = np.column_stack([contact, table["risk"]])
    # Of points that would be drawn on top of each other, one is enough.
    rough = np.round(np.column_stack([np.log1p(contact), table["risk"]]), 3)
    shown = np.unique(rough, axis=0, return_index=True)[1]
    figure, (axes,) = panels(1, 1, WIDTH, 3.4)
    if groups := _shown_groups(graph):
        _by_group(axes, groups, groups.codes[shown], points[shown], 12)
        legend_below(figure, axes, columns=6)
    else:
        axes.scatter(points[shown, 0], points[shown, 1], 9, BLUE, alpha=0.6, linewidths=0)
    axes.set_rasterization_zorder(2 if len(shown) > _MOST_DRAWN else None)
    axes.set(xlabel=label, ylabel=risk_label(results, roles), ylim=0)
    if graph.weights is None:
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True))
    if contact.max() > 20 * contact.mean():
        axes.set_xscale("symlog", linthresh=1, linscale=0.3)
    axes.yaxis.set_major_formatter(as_percent())
    return figure
