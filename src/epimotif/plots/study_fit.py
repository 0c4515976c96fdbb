"""The plots of a study's fit: its forecast, and its estimates on each network."""

from matplotlib.figure import Figure

from epimotif.compare.results import Results
from epimotif.fitting.picture import draw_fit
from epimotif.plots.study_outcomes import WIDTH, legend_below
from epimotif.plots.style import BLUE, GREY, as_percent, panels, plain, wrapped
from epimotif.study.roles import Roles

_LABELS = {"r0": "R₀", "tau": "τ, a day", "final_size": "attack rate"}


def forecast(results: Results, roles: Roles) -> Figure:
    course = results.table("fit_course")
    figure, (new, total) = panels(2, 1, WIDTH, 4, sharex=True)
    draw_fit(new, total, course[course["network"] == roles.fitted[0]])
    legend_below(figure, new)
    return figure


def estimates(results: Results, roles: Roles) -> Figure:
    table = results.table("fit").set_index(["quantity", "network"]).sort_index()
    misfits = set(results.table("fit_notes").query("kind == 'misfit'")["network"])
    networks = list(roles.fitted)
    colours = [GREY if name in misfits else BLUE for name in networks]
    labels = [wrapped(plain(results.label(name)), 20) for name in networks]
    figure, row = panels(1, 3, 1.5 * WIDTH, 0.9 + 0.35 * len(networks), sharey=True)
    figure.set_layout_engine("constrained", wspace=0.08)
    for axes, (quantity, label) in zip(row, _LABELS.items(), strict=True):
        rows = table.loc[quantity].loc[networks]
        axes.hlines(range(len(rows)), rows["low"], rows["high"], colours)
        axes.scatter(rows["median"], range(len(rows)), s=16, c=colours)
        axes.set(xlabel=label, xlim=0)
    row[0].set_yticks(range(len(networks)), labels)
    row[0].set(ylabel="assumed network", ylim=(len(networks) - 0.5, -0.5))
    row[-1].xaxis.set_major_formatter(as_percent())
    return figure
