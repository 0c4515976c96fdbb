"""The plots of exact theory beside simulation, and of the subgraphs that were extracted."""

from matplotlib.figure import Figure

from epimotif.compare import theory
from epimotif.compare.results import Results
from epimotif.measures.extraction.picture import SIZE, draw_subgraphs
from epimotif.plots.study_outcomes import WIDTH, beside_simulation, case_name, legend_below
from epimotif.plots.style import GREY, as_percent, marker_style, note, panels
from epimotif.study.roles import Case, Roles
from epimotif.study.theory_cases import EXTRACTED


def against_tau(results: Results, _roles: Roles) -> Figure:
    table = theory.against_tau(results)
    if table.empty:
        return note("No network has a design that the theory describes.")
    by_case = {Case(*key): rows for key, rows in table.groupby(["network", "epidemic"], sort=False)}
    figure, (size, chance) = panels(2, 1, WIDTH, 4.8 + 0.15 * len(by_case), sharex=True)
    size.plot([], color=GREY, label="theory")
    size.plot([], "o", color=GREY, ms=4, label="simulation")
    for place, (case, rows) in enumerate(by_case.items()):
        exact, runs = (rows[rows["source"] == source] for source in ("theory", "simulation"))
        line = {"color": marker_style(place)["color"]}
        points = marker_style(place) | {"linestyle": "", "ms": 4}
        size.plot(exact["tau"], exact["final_size"], **line)
        size.plot(
            runs["tau"], runs["final_size"], **points, label=case_name(results, case, list(by_case))
        )
        chance.plot(exact["tau"], exact["outbreak_probability"], **line)
        share = runs["outbreak_probability"]
        chance.errorbar(runs["tau"], share, [share - runs["low"], runs["high"] - share], **points)
    size.set(ylabel="size of a major outbreak\n(share of nodes)")
    chance.set(
        xlabel="transmission rate τ",
        ylabel="chance of a major outbreak\nfrom one index case",
        xlim=0,
    )
    for axes in (size, chance):
        axes.set_ylim(-0.02, 1.02)
        axes.yaxis.set_major_formatter(as_percent())
    legend_below(figure, size)
    return figure


def subgraphs(results: Results, roles: Roles) -> Figure:
    case = Case(roles.subject, str(roles.main))
    table, examples = (results.compared(*case, name) for name in ("subgraphs", "examples"))
    if table.empty:
        return note("No subgraphs were extracted.")
    figure = Figure(SIZE, layout="constrained")
    edges = [rows[["node", "other"]].to_numpy() for _, rows in examples.groupby("row")]
    draw_subgraphs(figure, table, edges)
    return figure


def extracted(results: Results, roles: Roles) -> Figure:
    curves = results.compared(roles.subject, str(roles.main), "curves")
    if curves.empty or not {"simulation", EXTRACTED} <= set(curves["source"]):
        return note("There are no curves to compare.")
    return beside_simulation(results, roles, roles.subject, [EXTRACTED])
