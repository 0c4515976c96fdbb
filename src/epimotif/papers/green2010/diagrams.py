"""Fig. 1."""

from matplotlib.figure import Figure

from epimotif.plots.rewiring import BIG_V_MOVE, CHAIN_POINTS, draw_move
from epimotif.plots.style import panels


def fig1() -> Figure:
    figure, (left, right) = panels(1, 2, 3.5, 2)
    before, after = BIG_V_MOVE
    draw_move(left, "before: cut u–v and x–y", CHAIN_POINTS, "uvwxy", before, after)
    draw_move(right, "after: join u–y and v–x", CHAIN_POINTS, "uvwxy", after, before)
    return figure
