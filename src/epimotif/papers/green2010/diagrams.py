"""Fig. 1."""

from matplotlib.figure import Figure

from epimotif.plots.rewiring import CHAIN_POINTS, big_v_move, draw_move
from epimotif.plots.style import panels


def fig1() -> Figure:
    figure, (left, right) = panels(1, 2, 5.5, 2.8)
    before, after = big_v_move()
    draw_move(left, "before: cut u–v and x–y", CHAIN_POINTS, "uvwxy", before, after)
    draw_move(right, "after: join u–y and v–x", CHAIN_POINTS, "uvwxy", after, before)
    return figure
