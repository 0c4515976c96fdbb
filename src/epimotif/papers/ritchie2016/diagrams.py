"""Figs. 1 and 2."""

import numpy as np
from matplotlib.figure import Figure

from epimotif.plots.graphs import arrow, canvas, draw_corners, draw_edges, draw_nodes, ring
from epimotif.plots.printed import PAGE_WIDTH
from epimotif.plots.style import BLUE, GREY, ORANGE, RED, SKY, panels
from epimotif.structure.subgraphs import Subgraph

SHAPES = ("line", "triangle", "K4", "square", "diamond")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def fig1() -> Figure:
    figure, grid = panels(1, len(SHAPES), PAGE_WIDTH, 1.7)
    first = 1
    for axes, name in zip(grid, SHAPES, strict=True):
        subgraph = Subgraph.named(name)
        points = ring(subgraph)
        # The paper gives the diamond's corners of degree 2 the first and the last number.
        ranks = (1, 2, 0, 3) if name == "diamond" else range(subgraph.size)
        labels = [f"x{first + rank}".translate(_LOWERED) for rank in ranks]
        colours = [SKY if node in subgraph.orbits[0] else ORANGE for node in range(subgraph.size)]
        canvas(axes, f"G({name})", 1.4)
        draw_edges(axes, points, subgraph.edges)
        draw_nodes(axes, points, labels, colours, 340)
        first += subgraph.size
    return figure


def fig2() -> Figure:
    figure, (axes,) = panels(1, 1, 0.75 * PAGE_WIDTH, 2.4)
    canvas(axes, reach=None)
    axes.set(xlim=(-3, 3), ylim=(-1.3, 1.3))
    sources = [Subgraph.named(name) for name in ("triangle", "line", "line")]
    draw_corners(axes, sources, np.pi * np.array([0.76, 1.08, 1.28]), [GREY] * 3, 60)
    draw_corners(axes, [Subgraph.named("triangle")] * 2, [0.62, -0.62], [BLUE] * 2, 60)
    draw_nodes(axes, [[0, 0]], colours=RED, size=140)
    arrow(axes, (-2.9, 0), (-1.45, 0), gap=0)
    arrow(axes, (1.45, 0), (2.9, 0), gap=0, color=BLUE)
    axes.text(-2.2, 0.15, "infection arrives through\neach position j at rate Tⱼ", ha="center")
    axes.text(2.2, 0.15, "and reaches Δⱼᵢ further\npositions i, here in triangles", ha="center")
    axes.text(2.2, -0.4, "(TΔ)ᵢ = Σⱼ Tⱼ Δⱼᵢ", ha="center", fontsize=10)
    return figure
