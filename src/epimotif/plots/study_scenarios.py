"""The plot of a study's scenarios: what each averts, against what it costs."""

from typing import Any

from matplotlib.figure import Figure

from epimotif.compare import options
from epimotif.compare.results import Results
from epimotif.plots.study_outcomes import WIDTH, case_name, legend_below
from epimotif.plots.style import BLACK, GREY, as_percent, marker_style, note, panels, plain, wrapped
from epimotif.study.roles import Case, Roles

_MOST_PANELS = 8


def _against_the_rate(results: Results, cases: list[Case]) -> Figure:
    """A panel for each case, with a line for each scenario."""
    names = list(dict.fromkeys(x for case in cases for x in results.scenarios(case.epidemic)))
    shown = cases[:_MOST_PANELS]
    figure, grid = panels(len(shown), 1, WIDTH, 2.7 * len(shown) + 0.4 + 0.1 * len(names))
    for axes, case in zip(grid, shown, strict=True):
        taus = options.rates(results, case)
        found = [{x.name: x.averted for x in options.of(results, case, tau)} for tau in taus]
        for name in results.scenarios(case.epidemic):
            values, halves = zip(*((x[name].value, x[name].half) for x in found), strict=True)
            axes.errorbar(taus, values, halves, mfc="none", **marker_style(names.index(name)))
        axes.axhline(0, color=GREY, linewidth=0.6)
        axes.set(xlabel="transmission rate τ", ylabel=_averted(results, case))
        if len(cases) > 1:
            axes.set_title(wrapped(case_name(results, case, cases), 50))
        axes.yaxis.set_major_formatter(as_percent())
    for place, name in enumerate(names):
        axes.plot([], [], mfc="none", label=plain(name), **marker_style(place))
    legend_below(figure, axes, columns=2)
    return figure


def _averted(results: Results, case: Case) -> str:
    recurrent = results.disease(case.epidemic).kind.is_recurrent
    return f"{'fall in endemic level' if recurrent else 'infections averted'}\n(share of nodes)"


def scenarios(results: Results, roles: Roles) -> Figure:
    """A marker for each scenario. If several cases have them, each case has a colour."""
    cases = list(roles.controlled)
    if any(results.disease(case.epidemic).rate_count > 1 for case in cases):
        return _against_the_rate(results, cases)
    found = {case: options.of(results, case, *options.rates(results, case)) for case in cases}
    names = list(dict.fromkeys(option.name for each in found.values() for option in each))
    if not names:
        return note("Every run was dropped.")
    entries = len(names)
    if len(cases) > 1:
        entries += len(cases)
    figure, (axes,) = panels(1, 1, WIDTH, 3.1 + 0.1 * entries)
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.update_datalim([(0, 0)])
    for place, case in enumerate(cases):
        for option in found[case]:
            look: dict[str, Any] = marker_style(names.index(option.name))
            if len(cases) > 1:
                look["color"] = marker_style(place)["color"]
            averted = option.averted
            axes.errorbar(option.time_away, averted.value, averted.half, mfc="none", ms=7, **look)
        if len(cases) > 1:
            axes.plot(
                [], [], color=marker_style(place)["color"], label=case_name(results, case, cases)
            )
    for place, name in enumerate(names):
        look = marker_style(place)
        if len(cases) > 1:
            look["color"] = BLACK
        axes.plot([], [], linestyle="", mfc="none", label=plain(name), **look)
    axes.set_xlabel(f"{roles.unit} in isolation or quarantine, for each node")
    axes.set_ylabel(_averted(results, cases[0]))
    if not any(option.time_away for each in found.values() for option in each):
        axes.set_xticks([0])
    axes.yaxis.set_major_formatter(as_percent())
    legend_below(figure, axes, columns=2)
    return figure
