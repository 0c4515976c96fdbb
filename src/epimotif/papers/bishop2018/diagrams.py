"""Figs. 1 to 3."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from epimotif.plots.graphs import arrow, canvas, draw_edges, draw_nodes, draw_stubs, ring
from epimotif.plots.printed import PAGE_WIDTH
from epimotif.plots.rewiring import BIG_V_MOVE, CHAIN_POINTS, draw_move
from epimotif.plots.style import BLUE, GREY, ORANGE, RED, SKY, panels
from epimotif.structure.subgraphs import Subgraph


def fig1() -> Figure:
    figure, grid = panels(2, 4, PAGE_WIDTH, 3.7)
    points, degrees = ring(Subgraph.named("square")), [3, 2, 2, 1]
    canvas(grid[0], "① nodes with stubs")
    draw_stubs(grid[0], points, degrees)
    draw_nodes(grid[0], points, "abcd")
    # This pairing of the stubs links a to itself, and b to c twice.
    draw_move(grid[1], "② a pairing with defects", points, "abcd", {(0, 3)}, {(0, 3)})
    grid[1].add_patch(Circle(tuple(points[0] * 1.3), 0.3, fill=False, color=RED, linewidth=2.5))
    for bend in (0.3, -0.3):
        arc = f"arc3,rad={bend}"
        arrow(
            grid[1],
            points[1],
            points[2],
            gap=9.5,
            color=RED,
            lw=2.5,
            arrowstyle="-",
            connectionstyle=arc,
        )
    simple = {(0, 1), (0, 2), (0, 3), (1, 2)}  # the only simple graph with these degrees
    draw_move(grid[2], "③ a simple graph", points, "abcd", simple, simple)
    grid[3].set_axis_off()

    pairs, swapped = {(0, 1), (2, 3)}, {(0, 3), (1, 2)}
    draw_move(grid[4], "④ two edges", points, "abdc", pairs, swapped)
    draw_move(grid[5], "⑤ swapped", points, "abdc", swapped, pairs)
    before, after = BIG_V_MOVE
    draw_move(grid[6], "⑥ a V", CHAIN_POINTS, "abcde", before, after)
    draw_move(grid[7], "⑦ after Big-V", CHAIN_POINTS, "abcde", after, before)
    return figure


def _index(base: str, step: int) -> str:
    return f"{base}{step:+d}".replace("-", "−") if step else base


def fig2() -> Figure:
    figure, (axes,) = panels(1, 1, 0.75 * PAGE_WIDTH, 3.7)
    canvas(axes, reach=None)
    axes.set(xlim=(-5.4, 5.4), ylim=(-4.1, 3.2))

    def box(place: np.ndarray, text: str, colour: str) -> None:
        frame = {"boxstyle": "round,pad=0.4", "facecolor": colour, "edgecolor": GREY}
        axes.text(place[0], place[1], text, ha="center", va="center", bbox=frame)

    centres = {"S": np.array([-1.4, 0]), "I": np.array([1.4, 0])}
    for (status, centre), side, rate, colour in zip(
        centres.items(), (-1, 1), "GH", (SKY, ORANGE), strict=True
    ):
        box(centre, f"{status}(s, i)", colour)
        # Each neighbouring star: its place, its changes in s and i, the rate, and the direction.
        for place, ds, di, label, inward in [
            ((0, 2.7), 1, -1, f"(s+1){rate}", True),
            ((0, -2.7), -1, 1, f"s{rate}", False),
            ((3.1 * side, 1.5), 0, 1, "γ(i+1)", True),
            ((3.1 * side, -1.5), 0, -1, "γi", False),
        ]:
            other = centre + place
            box(other, f"{status}({_index('s', ds)}, {_index('i', di)})", "white")
            start, end = (other, centre) if inward else (centre, other)
            arrow(axes, start, end, label, gap=22 if ds == 0 else 10)  # boxes are wider than high
    arrow(axes, centres["S"], centres["I"], "τi", gap=17, color=RED)
    box(np.array([3.4, -3.1]), "R", "white")
    arrow(axes, centres["I"], (3.4, -3.1), "γ", gap=12)
    g = "G = Σ τ j ℓ [S(j, ℓ)] / Σ j [S(j, ℓ)]"
    h = "H = Σ τ ℓ² [S(j, ℓ)] / Σ j [I(j, ℓ)]"
    axes.text(0, -3.9, f"{g}          {h}", ha="center")
    return figure


def fig3() -> Figure:
    figure, (axes,) = panels(1, 1, 0.6 * PAGE_WIDTH, 2.9)
    canvas(axes, reach=None)
    axes.set(xlim=(-1.5, 2.6), ylim=(-1.35, 1.35))
    star = Subgraph(((0, 1), (0, 2), (0, 3), (0, 4), (0, 5)))
    points = np.vstack([[0, 0], ring(Subgraph.named("pentagon")), [2.2, 0.3]])
    statuses = "SISSISI"
    axes.add_patch(Circle((0, 0), 1.27, fill=False, linestyle=":", edgecolor=GREY))
    draw_edges(axes, points, star.edges)
    neighbours = statuses[1:6]
    centre = f"S({neighbours.count('S')}, {neighbours.count('I')})"
    draw_nodes(axes, points[:1], [centre], SKY, 1000)
    colours = [SKY if status == "S" else ORANGE for status in statuses[1:]]
    draw_nodes(axes, points[1:], statuses[1:], colours, 300)
    arrow(axes, points[1], points[2], "①", color=RED, linewidth=2)
    arrow(axes, points[6], points[2], "②", color=BLUE, linewidth=2)
    return figure
