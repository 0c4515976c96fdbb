"""The plot of a study's scenarios: what each averts, against what it costs."""

from typing import Any

from matplotlib.figure import Figure

from epimotif.compare import options
from epimotif.compare.results import Results
from epimotif.plots.study_outcomes import WIDTH, case_name, legend_below
from epimotif.plots.style import BLACK, GREY, as_percent, marker_style, note, panels, plain
from epimotif.study.roles import Roles


def scenarios(results: Results, roles: Roles) -> Figure:
    """A marker for each scenario. If several cases have them, each case has a colour."""
    cases = list(roles.controlled)
    found = {case: options.of(results, case) for case in cases}
    names = list(dict.fromkeys(option.name for each in found.values() for option in each))
    if not names:
        return note("Every run was dropped.")
    entries = len(names) + len(cases) * (len(cases) > 1)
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
        look = marker_style(place) | ({"color": BLACK} if len(cases) > 1 else {})
        axes.plot([], [], linestyle="", mfc="none", label=plain(name), **look)
    recurrent = results.disease(cases[0].epidemic).kind.is_recurrent
    axes.set_xlabel(
        f"{'days' if roles.in_days else 'time'} in isolation or quarantine, for each node"
    )
    axes.set_ylabel(
        f"{'fall in endemic level' if recurrent else 'infections averted'}\n(share of nodes)"
    )
    if not any(option.time_away for each in found.values() for option in each):
        axes.set_xticks([0])
    axes.yaxis.set_major_formatter(as_percent())
    legend_below(figure, axes, columns=2)
    return figure
