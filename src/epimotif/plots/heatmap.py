"""Errors of models on networks, as a heat map."""

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from epimotif.plots.style import plain, wrapped


def draw_errors(axes: Axes, table: pd.DataFrame, title: str) -> None:
    """Numbers keep their sign; colour shows their size. A missing value is left blank."""
    sns.heatmap(
        table.astype(float).abs().clip(lower=1e-3),
        annot=table,
        fmt="z.3f",
        annot_kws={"size": 7.5, "in_layout": False},
        cmap="viridis_r",
        norm=LogNorm(1e-3, 0.3, clip=True),
        linewidths=1,
        cbar_kws={"label": "size of error"},
        xticklabels=[plain(str(name)) for name in table.columns],
        yticklabels=[wrapped(plain(str(name)), 45, 2) for name in table.index],
        ax=axes,
    )
    axes.tick_params("y", rotation=0)
    for label in axes.get_xticklabels():
        label.set(rotation=35, ha="right", rotation_mode="anchor")
    axes.set_title(title)
    axes.tick_params(length=0)
