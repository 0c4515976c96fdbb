"""A picture of the commonest subgraphs."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

MOST_DRAWN = 8
_COLUMNS = 4
SIZE = (4.6, 3.4)  # inches


def draw_subgraphs(figure: "Figure", table: "pd.DataFrame", examples: Sequence[np.ndarray]) -> None:
    """The first rows of a design's table, each by the edges of an example."""
    rows = max(math.ceil(len(examples) / _COLUMNS), 1)
    figure.set_figheight(0.4 + 1.5 * rows)
    grid: Any = figure.subplots(rows, min(max(len(examples), 1), _COLUMNS), squeeze=False).ravel()
    for axes in grid:
        axes.set_axis_off()
    for axes, edges, row in zip(grid, examples, table.itertuples(), strict=False):
        graph = nx.Graph(edges.tolist())
        look = {"node_size": 40 if row.nodes < 8 else 14, "node_color": "#0072B2", "width": 0.8}
        nx.draw_networkx(graph, nx.kamada_kawai_layout(graph), ax=axes, with_labels=False, **look)
        axes.set(xlim=(-1.25, 1.25), ylim=(-1.25, 1.25), aspect="equal")
        title = f"{row.subgraph}\n× {row.copies:,}\n{_percent(row.share_of_edges)} of edges"
        axes.set_title(title, fontsize=7.5)
    others = table["share_of_edges"][len(examples) :]
    if len(others):
        figure.supxlabel(f"Other shapes hold {_percent(others.sum())} of the edges.", fontsize=8)


def _percent(share: float) -> str:
    return f"{100 * share:.2g}%" if share < 0.995 else f"{100 * share:.4g}%"
