"""Where to draw the nodes of a network."""

from typing import Any

import numpy as np

_STEPS = 400


def springs(nodes: int, edges: np.ndarray, gravity: float, pulls: Any = 1) -> np.ndarray:
    """Fruchterman and Reingold's layout: edges pull, by `pulls`, and all nodes push each other.

    `gravity` pulls everything to the centre, which holds separate components near. networkx has
    such a layout too, but it takes several times as long for a few hundred nodes.
    """
    points = np.random.default_rng(0).normal(size=(nodes, 2)).astype(np.float32)
    a, b = edges.T
    stiffness = pulls / np.sqrt(1 + len(edges) / nodes)
    push, work = np.empty((2, nodes, nodes), np.float32)
    for step in np.geomspace(0.7, 0.003, _STEPS) * np.sqrt(nodes):
        x, y = points.T.copy()
        # push = 1 / (distance² + 0.01), in place, since new arrays of this size are slow to make.
        np.square(np.subtract.outer(x, x, out=push), out=push)
        push += np.square(np.subtract.outer(y, y, out=work), out=work)
        push += 0.01
        np.divide(1, push, out=push)
        np.fill_diagonal(push, 0)
        force = points * (push.sum(axis=1)[:, None] - gravity) - push @ points
        dx, dy = x[b] - x[a], y[b] - y[a]
        for axis, gap in enumerate((dx, dy)):
            pull = stiffness * gap * np.hypot(dx, dy)
            force[:, axis] += np.bincount(a, pull, nodes) - np.bincount(b, pull, nodes)
        points += force * np.minimum(1, step / (np.hypot(*force.T) + 1e-9))[:, None]
    return points.astype(float)


def by_component(nodes: int, edges: np.ndarray) -> np.ndarray:
    """The largest component in a square, and the others in rows beneath it at a similar scale."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    matrix = coo_array((np.ones(len(edges)), tuple(edges.T)), (nodes, nodes))
    _, component = connected_components(matrix, directed=False)
    sizes, points = np.bincount(component), np.zeros((nodes, 2))
    x, y, height = -1.0, -1.08, 0.0
    shapes: dict[bytes, np.ndarray] = {}  # by their edges, since many small components are alike
    for rank, which in enumerate(np.argsort(-sizes, kind="stable")):
        members = np.flatnonzero(component == which)
        radius, centre = 1.0, (0.0, 0.0)
        if rank:
            radius = 0.6 * np.sqrt((len(members) - 1) / sizes.max())
            if x + 2 * radius > 1:
                x, y, height = -1.0, y - height - 0.05, 0.0
            centre = (x + radius, y - radius)
            x, height = x + 2 * radius + 0.05, max(height, 2 * radius)
        points[members] = centre
        if len(members) > 1:
            own = np.searchsorted(members, edges[component[edges[:, 0]] == which])
            if own.tobytes() not in shapes:
                shapes[own.tobytes()] = springs(len(members), own, gravity=0.02)
            shape = shapes[own.tobytes()]
            placed = shape - (shape.min(axis=0) + shape.max(axis=0)) / 2
            points[members] += radius * placed / np.abs(placed).max()
    return points
