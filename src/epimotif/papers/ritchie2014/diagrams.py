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
from epimotif.plots.printed import PAGE_WIDTH
from epimotif.plots.rewiring import BIG_V_MOVE, CHAIN_POINTS, draw_move
from epimotif.plots.style import BLACK, BLUE, GREEN, ORANGE, RED, panels
from epimotif.structure.subgraphs import Subgraph
from epimotif.theory.decomposition import HYPERNODES, RATES

_SUBSCRIPTS = "₁₂₃₄₅"


def fig1() -> Figure:
    figure, grid = panels(1, 4, PAGE_WIDTH, 2.05)
    before, after = BIG_V_MOVE
    steps = {"(a) find a chain": before, "(b) cut its ends": before & after, "(c) rewire": after}
    for axes, (title, edges) in zip(grid[[0, 1, 3]], steps.items(), strict=True):
        draw_move(axes, title, CHAIN_POINTS, "uvwxy", edges, before & after)
    # A sixth node puts the edge u-v in a triangle.
    points, blocked = np.vstack([CHAIN_POINTS, [-1.3, -0.3]]), before | {(0, 5), (1, 5)}
    title = "(b′) or refuse: u–v is in a triangle"
    draw_move(grid[2], title, points, "uvwxy", blocked, blocked - {(0, 1)})
    grid[2].plot(*points[:2].mean(axis=0), "x", color=BLACK, ms=9, mew=1.8)
    return figure


def fig2() -> Figure:
    figure, (axes,) = panels(1, 1, 0.85 * PAGE_WIDTH, 3.1)
    canvas(axes, reach=None)
    axes.set(xlim=(-2, 20), ylim=(-5.6, 5.6))
    centres = np.array([[18, 0], [12, -3.2], [12, 3.2], [6, 0], [0, 0]])
    for i, (shape, centre) in enumerate(zip(HYPERNODES, centres, strict=True)):
        subgraph = Subgraph.named(shape)
        points = ring(subgraph)
        draw_edges(axes, points + centre, subgraph.edges)
        draw_stubs(axes, points, 3 - subgraph.degrees, 0.8, centre)
        draw_nodes(axes, points + centre, size=32)
        name = f"Q{_SUBSCRIPTS[i]}"
        axes.text(centre[0], centre[1] - 1.9, name, ha="center", va="center", fontsize=9)
    for after, before in np.argwhere(RATES > 0):
        rate = f"{RATES[after, before]}λ".replace("1λ", "λ")
        arrow(axes, centres[before], centres[after], rate, gap=33, color=BLUE)
    return figure


def fig3() -> Figure:
    allocations = [
        ["line"] * 5,
        ["triangle", "triangle", "line"],
        ["K4", "triangle"],
        ["square", "square", "line"],
    ]
    colours = {"line": BLACK, "triangle": BLUE, "K4": ORANGE, "square": GREEN}
    figure, grid = panels(1, 4, PAGE_WIDTH, 2.25)
    for i, (axes, shapes) in enumerate(zip(grid, allocations, strict=True)):
        parts = ", ".join(f"{shapes.count(shape)} × {shape}" for shape in dict.fromkeys(shapes))
        canvas(axes, f"p{_SUBSCRIPTS[i]}\n{parts}", 1.45)
        widths = np.array([Subgraph.named(shape).size for shape in shapes])
        directions = 2 * np.pi * (np.cumsum(widths) - widths / 2) / widths.sum()
        subgraphs = [Subgraph.named(shape) for shape in shapes]
        draw_corners(axes, subgraphs, directions, [colours[shape] for shape in shapes], size=35)
        draw_nodes(axes, [[0, 0]], colours=RED, size=75)
    return figure
