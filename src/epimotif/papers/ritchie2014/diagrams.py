"""Figs. 1 to 3."""

import numpy as np
from matplotlib.figure import Figure

from epimotif.plots.graphs import (
    arrow,
    canvas,
    draw_corners,
    draw_edges,
    draw_nodes,
    draw_stubs,
    ring,
)
from epimotif.plots.rewiring import BIG_V_MOVE, CHAIN_POINTS, draw_move
from epimotif.plots.style import BLACK, BLUE, GREEN, ORANGE, RED, panels
from epimotif.structure.subgraphs import Subgraph
from epimotif.theory.decomposition import HYPERNODES, RATES


def fig1() -> Figure:
    figure, grid = panels(1, 4, 10, 2.9)
    before, after = BIG_V_MOVE
    steps = {"(a) find a chain": before, "(b) cut its ends": before & after, "(c) rewire": after}
    for axes, (title, edges) in zip(grid[[0, 1, 3]], steps.items(), strict=True):
        draw_move(axes, title, CHAIN_POINTS, "uvwxy", edges, before & after)
    # A sixth node puts the edge u-v in a triangle.
    points, blocked = np.vstack([CHAIN_POINTS, [-1.4, -0.3]]), before | {(0, 5), (1, 5)}
    title = "(b′) or refuse: u–v is in a triangle"
    draw_move(grid[2], title, points, "uvwxy", blocked, blocked - {(0, 1)})
    grid[2].plot(*points[:2].mean(axis=0), "x", color=BLACK, ms=13, mew=2.5)
    return figure


def fig2() -> Figure:
    figure, (axes,) = panels(1, 1, 9, 4.6)
    canvas(axes, reach=None)
    axes.set(xlim=(-2, 20), ylim=(-5.6, 5.6))
    centres = np.array([[18, 0], [12, -3.2], [12, 3.2], [6, 0], [0, 0]])
    for i, (shape, centre) in enumerate(zip(HYPERNODES, centres, strict=True)):
        subgraph = Subgraph.named(shape)
        points = ring(subgraph)
        draw_edges(axes, points + centre, subgraph.edges)
        draw_stubs(axes, points, 3 - subgraph.degrees, 0.8, centre)
        draw_nodes(axes, points + centre, size=70)
        axes.text(centre[0], centre[1] - 1.9, f"$Q_{i + 1}$", ha="center", va="center", fontsize=11)
    for after, before in np.argwhere(RATES > 0):
        rate = f"{RATES[after, before]}λ".replace("1λ", "λ")
        arrow(axes, centres[before], centres[after], rate, gap=46, color=BLUE)
    return figure


def fig3() -> Figure:
    allocations = [
        ["line"] * 5,
        ["triangle", "triangle", "line"],
        ["K4", "triangle"],
        ["square", "square", "line"],
    ]
    colours = {"line": BLACK, "triangle": BLUE, "K4": ORANGE, "square": GREEN}
    figure, grid = panels(1, 4, 9, 2.7)
    for i, (axes, shapes) in enumerate(zip(grid, allocations, strict=True)):
        parts = ", ".join(f"{shapes.count(shape)} × {shape}" for shape in dict.fromkeys(shapes))
        canvas(axes, f"$p_{i + 1}$\n{parts}", 1.45)
        widths = np.array([Subgraph.named(shape).size for shape in shapes])
        directions = 2 * np.pi * (np.cumsum(widths) - widths / 2) / widths.sum()
        draw_corners(
            axes, [Subgraph.named(s) for s in shapes], directions, [colours[s] for s in shapes]
        )
        draw_nodes(axes, [[0, 0]], colours=RED, size=130)
    return figure
