"""The figure of subgraph_size.yaml."""

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

import epimotif as em

HIGHEST = 20  # of the study's `largest`, whose model is called just "extracted"
PANELS = {
    "final_size_error": "error in the attack rate",
    "max_error": "largest error in prevalence",
}


def errors(results: em.Results) -> Figure:
    table = results.table("errors")
    limits = table["model"].str.removeprefix("extracted").str.removeprefix("_")
    table["largest"] = limits.replace("", str(HIGHEST)).astype(int)

    figure, grid = plt.subplots(1, 2, figsize=(7, 3.8), sharey=True, layout="constrained")
    for axes, (column, title) in zip(grid, PANELS.items(), strict=True):
        axes.axhline(0.005, color="grey", linewidth=0.8)
        networks = table.sort_values("largest").groupby("network")
        for (name, rows), marker in zip(networks, "os^DvPX", strict=False):
            size = rows[column].abs().clip(lower=0.001)
            axes.plot(rows["largest"], size, marker=marker, ms=4, label=results.label(name))
        axes.set(title=title, xlabel="most nodes in a subgraph", xscale="log", yscale="log")
        ticks = sorted(set(table["largest"]))
        axes.set_xticks(ticks, map(str, ticks))
        axes.minorticks_off()
    grid[0].set_yticks([0.001, 0.01, 0.1], ["0.001\nor less", "0.01", "0.1"])
    grid[0].set_ylabel("share of nodes")
    figure.legend(*grid[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure
