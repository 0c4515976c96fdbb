"""The plot of incidence, above the realised reproduction number."""

from matplotlib.figure import Figure

from epimotif.compare.results import Results
from epimotif.jobs.watching import STEPS
from epimotif.plots.study_outcomes import WIDTH, legend_below
from epimotif.plots.style import BLACK, BLUE, GREY, RED, as_percent, note, panels
from epimotif.study.roles import Case, Roles

_FEWEST_CASES = 20  # in an interval of time, for a mean that is worth drawing


def incidence(results: Results, roles: Roles) -> Figure:
    case = Case(roles.subject, str(roles.main))
    curves, realised = (results.compared(*case, name) for name in ("curves", "realised"))
    if curves.empty or "simulation" not in set(curves["source"]):
        return note("Every run was dropped.")
    curves, epidemic = curves.query("source == 'simulation'"), results.disease(case.epidemic)
    figure, (new, each) = panels(2, 1, WIDTH, 4.4, sharex=True)
    middles = curves["t"] - epidemic.dt / 2
    new.plot(middles, curves["infections"], color=BLUE, label="by infection")
    if epidemic.kind.has_latent_period:
        new.plot(middles, curves["onsets"], "--", color=RED, label="by onset")
    new.set(ylabel=f"new cases a {roles.unit[:-1]}\n(share of nodes)", ylim=0)
    new.yaxis.set_major_formatter(as_percent())
    each.axhline(1, color=GREY, linewidth=0.8)
    if len(realised):
        rows = realised[realised["cases"] >= _FEWEST_CASES]
        t = rows["t"] + (epidemic.t_max - epidemic.t_min) / STEPS / 2
        mean, margin = rows["reproduction"], 2 * rows["reproduction_se"]
        each.plot(t, mean, color=BLACK)
        each.fill_between(t, mean - margin, mean + margin, color=BLACK, alpha=0.15, linewidth=0)
    each.set(xlabel=f"time ({roles.unit})", ylabel="realised\nreproduction number", ylim=0)
    each.set_xlim(epidemic.t_min, epidemic.t_max)
    legend_below(figure, new)
    return figure
