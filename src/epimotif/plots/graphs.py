"""Pictures of graphs: small labelled ones for diagrams, and whole networks."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from numpy.typing import ArrayLike

from epimotif.compare.results import Results
from epimotif.plots.layout import by_component
from epimotif.plots.printed import PAGE_WIDTH
from epimotif.plots.style import BLACK, GREY, Drawing, panels
from epimotif.structure.subgraphs import Subgraph

Edges = Iterable[Sequence[int]]


def canvas(axes: Axes, title: str = "", reach: float | None = 1.6) -> None:
    axes.set_axis_off()
    axes.set(aspect="equal", title=title)
    if reach:
        axes.set(xlim=(-reach, reach), ylim=(-reach, reach))


def ring(subgraph: Subgraph) -> np.ndarray:
    """Positions on the unit circle, in an order that crosses as few edges as can be."""
    if subgraph.size == 1:
        return np.zeros((1, 2))
    order = np.arange(subgraph.size)
    if subgraph == Subgraph.named("diamond"):
        order = np.array([0, 2, 1, 3])
    first_angle = np.pi / 2
    if subgraph.size % 2 == 0:  # a side is then at the top, and not a corner
        first_angle += np.pi / subgraph.size
    angle = first_angle - 2 * np.pi * order / subgraph.size
    return np.column_stack([np.cos(angle), np.sin(angle)])


def draw_edges(axes: Axes, points: ArrayLike, edges: Edges, **style: Any) -> None:
    segments = [np.asarray(points)[list(edge)] for edge in edges]
    style.setdefault("color", BLACK)
    axes.add_collection(LineCollection(segments, zorder=1, **style))


def draw_nodes(
    axes: Axes,
    points: ArrayLike,
    labels: Iterable[str] = (),
    colours: Any = "white",
    size: float = 260,
) -> None:
    x, y = np.asarray(points).T
    axes.scatter(x, y, size, facecolors=colours, edgecolors=BLACK, zorder=2)
    for *place, label in zip(x, y, labels, strict=False):
        axes.text(place[0], place[1], label, ha="center", va="center", fontsize=8)


def draw_stubs(
    axes: Axes,
    points: np.ndarray,
    stubs: Iterable[int],
    length: float = 0.55,
    centre: ArrayLike = 0,
) -> None:
    """Dashed half-links that fan out from each node, given relative to `centre`, away from it."""
    for point, count in zip(points, stubs, strict=True):
        spread = 0.6 if np.any(point) else 2 * np.pi / max(count, 1)
        angle = np.arctan2(point[1], point[0]) + spread * (np.arange(count) - (count - 1) / 2)
        tips = point + length * np.column_stack([np.cos(angle), np.sin(angle)])
        draw_edges(
            axes,
            np.vstack([point, tips]) + centre,
            [(0, i + 1) for i in range(count)],
            linestyle=(0, (2, 1.2)),
        )


def draw_corners(
    axes: Axes,
    subgraphs: Sequence[Subgraph],
    directions: ArrayLike,
    colours: Sequence[str],
    size: float = 60,
) -> None:
    """Subgraphs that meet at the origin in their position 0, each pointing in its own direction."""
    for subgraph, direction, colour in zip(subgraphs, np.asarray(directions), colours, strict=True):
        corners = ring(subgraph) @ [1, 1j]
        corners = (corners - corners[0]) / -corners[0] * 0.62 * np.exp(1j * direction)
        points = np.column_stack([corners.real, corners.imag])
        draw_edges(axes, points, subgraph.edges, color=colour)
        draw_nodes(axes, points[1:], size=size)


def arrow(
    axes: Axes, start: ArrayLike, end: ArrayLike, label: str = "", gap: float = 12, **style: Any
) -> None:
    ends = np.array([start, end], float)
    style = {"arrowstyle": "-|>", "color": BLACK, "shrinkA": gap, "shrinkB": gap} | style
    axes.annotate("", tuple(ends[1]), tuple(ends[0]), arrowprops=style)
    if label:
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
        axes.text(*ends.mean(axis=0), label, ha="center", va="center", bbox=box)  # type: ignore[call-arg]


def draw_networks(results: Results, rows: int, columns: int) -> Drawing:
    """The first replicate of each network in view, with nodes coloured by local clustering."""
    side = (PAGE_WIDTH - 0.7) / columns  # of a panel, with room left for the colour bar
    figure, grid = panels(rows, columns, PAGE_WIDTH, rows * side + 0.35)
    tables = []
    for axes, name, letter in zip(grid, results.networks, "abcdefgh", strict=False):
        network = results.network(name)
        points, matrix = by_component(network.n_nodes, network.edges), network.to_scipy()
        # On so few nodes, this is quicker than loading the compiled measures.
        closed, triples = (matrix @ matrix * matrix).sum(1), network.degrees * (network.degrees - 1)
        local, clustering = closed / np.maximum(triples, 1), closed.sum() / max(triples.sum(), 1)
        draw_edges(axes, points, network.edges, color=GREY, linewidth=0.4)
        area = 0.9 * side**2
        dots = axes.scatter(*points.T, area, local, cmap="RdYlBu", vmin=0, vmax=1, ec=BLACK, lw=0.2)
        canvas(axes, f"({letter}) {results.label(name)}, C = {clustering:.2f}", None)
        axes.set_aspect("equal", adjustable="datalim")
        neighbours = [
            " ".join(map(str, x)) for x in np.split(network.indices, network.indptr[1:-1])
        ]
        nodes = {"network": name, "node": network.names, "x": points[:, 0], "y": points[:, 1]}
        tables.append(pd.DataFrame(nodes | {"local_clustering": local, "neighbours": neighbours}))
    figure.colorbar(dots, ax=grid, shrink=0.8 / rows, pad=0.02, label="local clustering")
    return figure, pd.concat(tables)
