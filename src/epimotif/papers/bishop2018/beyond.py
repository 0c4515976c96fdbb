"""An addition to the paper: the four-node closure at its settings. No verdict rests on it."""

from epimotif.compare.collect import errors
from epimotif.compare.results import Results
from epimotif.papers.bishop2018.errors import FAMILIES, family_name
from epimotif.plots.curves import draw_curve, label_prevalence
from epimotif.plots.style import BLACK, BLUE, GREEN, ORANGE, Drawing, legend_beside, panels

_EPIDEMIC = "four_node"
_MODELS = {
    "clustered_effective_degree": (BLUE, "--", "clustered effective degree"),
    "clustered_pgf": (ORANGE, "-.", "clustered PGF, Eq. 24 corrected"),
    "motif_closure": (GREEN, "-", "four-node closure with classes"),
}


def fig8(results: Results) -> Drawing:
    figure, grid = panels(2, 3, 12, 5.6, sharex=True, sharey="row", height_ratios=[3, 2])
    columns = zip(results.networks, FAMILIES, grid[:3], grid[3:], strict=True)
    for network, family, above, below in columns:
        curves = results.compared(network, _EPIDEMIC, "curves")
        simulated = draw_curve(above, curves, color=BLACK, linewidth=2.4, label="simulation")
        below.axhline(0, color=BLACK, linewidth=0.8)
        for model, (colour, dash, label) in _MODELS.items():
            curve = draw_curve(above, curves, model, color=colour, linestyle=dash, label=label)
            below.plot(curve["t"], curve["I"] - simulated["I"].to_numpy(), dash, color=colour)
        error = results.estimate(network, _EPIDEMIC, "max_error", "motif_closure")
        label_prevalence(above, results, _EPIDEMIC)
        above.set_title(
            f"{family_name(results, family)}\nfour-node closure within {error.value:.3f}"
        )
        below.set(xlabel=above.get_xlabel(), ylabel="model less simulation")
        above.label_outer()
        below.label_outer()
    legend_beside(figure)
    return figure, errors(results)
