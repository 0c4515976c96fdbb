"""Every model against every generator."""

from epimotif.compare.collect import errors
from epimotif.compare.results import Results
from epimotif.models import model_names
from epimotif.plots.heatmap import draw_colour_bar, draw_errors
from epimotif.plots.printed import PAGE_WIDTH, legend_under
from epimotif.plots.style import BLACK, Drawing, line_style, panels

_TITLES = {
    "max_error": "largest error in prevalence",
    "peak_error": "error in peak height (model less simulation)",
    "final_size_error": "error in final size (model less simulation)",
    "endemic_level_error": "error in endemic level (model less simulation)",
}


def _heat_maps(results: Results, quantities: list[str], width: float) -> Drawing:
    table = errors(results)
    models = [name for name in model_names() if name in set(table["model"])]
    figure, grid = panels(len(quantities), 1, width, 1.2 + 1.9 * len(quantities), sharex=True)
    for axes, name, letter in zip(grid, quantities, "abc", strict=False):
        cells = table.pivot(index="network", columns="model", values=name)
        cells = cells.loc[results.networks, models].rename(index=results.label)
        draw_errors(axes, cells, f"({letter}) {_TITLES[name]}", colour_bar=False)
        axes.label_outer()
    draw_colour_bar(figure, list(grid), shrink=1 / len(grid))
    return figure, table


def fig1(results: Results) -> Drawing:
    return _heat_maps(results, ["max_error", "peak_error", "final_size_error"], PAGE_WIDTH)


def fig2(results: Results) -> Drawing:
    return _heat_maps(results, ["endemic_level_error", "max_error"], 0.75 * PAGE_WIDTH)


def fig3(results: Results) -> Drawing:
    table = errors(results)
    level = {name: results.settings(name).get("clustering", 0) for name in results.networks}
    table.insert(1, "clustering", table["network"].map(level))
    figure, grid = panels(1, 2, PAGE_WIDTH, 3.2)
    for axes, name, letter in zip(grid, ("max_error", "final_size_error"), "ab", strict=True):
        axes.axhline(0, color=BLACK, linewidth=0.6)
        for i, (model, rows) in enumerate(table.groupby("model", sort=False)):
            style = line_style(i) | {"marker": "os^vDP"[i], "markersize": 3, "label": model}
            axes.errorbar(rows["clustering"], rows[name], rows[f"{name}_se"], **style)
        axes.set(xlabel="clustering φ", ylabel=_TITLES[name])
        axes.set_title(f"({letter})", loc="left")
    legend_under(figure, 3)
    return figure, table
