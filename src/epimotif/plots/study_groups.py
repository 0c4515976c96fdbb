"""The plots of a study's groups: who meets whom, and who is infected."""

import numpy as np
import seaborn as sns
from matplotlib.figure import Figure

from epimotif.base.intervals import half_width
from epimotif.compare import plotted
from epimotif.compare.results import Results
from epimotif.plots.study_nodes import risk_label
from epimotif.plots.study_outcomes import WIDTH
from epimotif.plots.style import BLUE, as_percent, note, panels, short
from epimotif.study.roles import Roles

_MOST_SHOWN, _MOST_NUMBERED = 24, 12


def contact(results: Results, roles: Roles) -> Figure:
    graph = results.network(roles.subject)
    if graph.groups is None:
        return note("No groups were found.")
    groups = graph.grouping
    shown = np.sort(np.argsort(-groups.sizes, kind="stable")[:_MOST_SHOWN])
    order, names = [str(groups.names[i]) for i in shown], [short(groups.names[i]) for i in shown]
    table = plotted.group_contact(results, roles).query("group in @order and other in @order")
    table = table.pivot(index="group", columns="other", values="share")
    table = table.reindex(index=order, columns=order)
    figure, (axes,) = panels(1, 1, WIDTH, 3.9)
    sns.heatmap(
        100 * table.fillna(0),
        annot=len(shown) <= _MOST_NUMBERED,
        fmt=".0f",
        annot_kws={"size": 7.5, "in_layout": False},
        cmap="Blues",
        vmin=0,
        linewidths=0.5,
        xticklabels=names,
        yticklabels=names,
        cbar_kws={"label": "% of the row's contact"},
        ax=axes,
    )
    axes.tick_params("y", rotation=0)
    is_crowded = len(names) * max(map(len, names)) > 34
    axes.tick_params("x", rotation=90 if is_crowded else 0)
    axes.tick_params(length=0)
    axes.set(xlabel="with the group", ylabel="contact of the group")
    if len(shown) < len(groups.names):
        axes.set_title(f"the {len(shown)} largest of {len(groups.names):,} groups")
    return figure


def risk(results: Results, roles: Roles) -> Figure:
    table = results.compared(roles.subject, str(roles.main), "groups")
    if table.empty or table["size"].isna().all():
        return note("No group has results.")
    top = table.nlargest(_MOST_SHOWN, "nodes").sort_values("size", ascending=False)
    replicates, runs = results.replicates(roles.subject), top["runs"].max()
    half = half_width(
        top["size_se"], replicates if replicates > 1 else runs, top["size"], runs, 0.95
    )
    figure, (axes,) = panels(1, 1, WIDTH, 1.3 + 0.22 * len(top))
    axes.errorbar(top["size"], range(len(top)), xerr=half, fmt="o", color=BLUE, ms=4, capsize=3)
    names = [f"{short(x)} ({n:,})" for x, n in zip(top["group"], top["nodes"], strict=True)]
    axes.set_yticks(range(len(top)), names)
    axes.set(xlabel=risk_label(results, roles), ylabel="group (nodes)", xlim=0)
    axes.set_ylim(len(top) - 0.5, -0.5)
    axes.xaxis.set_major_formatter(as_percent())
    axes.grid(axis="x", color="#eeeeee")
    if len(top) < len(table):
        axes.set_title(f"the {len(top)} largest of {len(table):,} groups")
    return figure
