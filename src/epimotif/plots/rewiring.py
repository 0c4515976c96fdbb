"""Rewiring moves for diagrams. The tests check that the generators make the same moves."""

import numpy as np
from matplotlib.axes import Axes

from epimotif.plots.graphs import canvas, draw_edges, draw_nodes
from epimotif.plots.style import BLACK, RED

EdgeSet = set[tuple[int, int]]
CHAIN_POINTS = np.array([[-1.2, 1], [-0.6, 0], [0, -1], [0.6, 0], [1.2, 1]])
# The edges of a chain of five nodes, before and after Big-V
BIG_V_MOVE = {(0, 1), (1, 2), (2, 3), (3, 4)}, {(0, 4), (1, 2), (1, 3), (2, 3)}


def draw_move(
    axes: Axes, title: str, points: np.ndarray, labels: str, edges: EdgeSet, kept: EdgeSet
) -> None:
    """`edges`, with those that the move changes in red."""
    canvas(axes, title)
    draw_edges(axes, points, edges & kept, color=BLACK)
    draw_edges(axes, points, edges - kept, color=RED, linewidth=2.5)
    draw_nodes(axes, points, labels)
