"""Read and Keeling's spatial networks (green2010, section 2.1).

Nodes lie at unit density on a torus. Two at distance d are linked with probability
min(1, p0 exp(-d^2 / 2D^2)). Clustering is p0 / 3 up to p0 = 1, and tends to a hard disc's beyond.
"""

import math
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from epimotif.base.errors import InputError, TargetError
from epimotif.base.validation import Nodes, Positive, Probability, Seed, checked
from epimotif.generators.checks import check_mean_degree, requested
from epimotif.generators.poisson import poisson
from epimotif.kernels.adjacency import offsets
from epimotif.kernels.jit import kernel
from epimotif.kernels.random import Key, exponential, new_key, uniform
from epimotif.structure.network import Network

HARD_DISC = 1 - 3 * math.sqrt(3) / (4 * math.pi)
_HARD = 1e9  # ln p0 of a kernel that is a hard disc to nine digits
_NEGLIGIBLE = 25  # pairs less likely than exp(-25) times the likeliest are never linked


def _capped_clustering(log_p0: float) -> float:
    """Clustering for p0 > 1, as a mean over pairs of neighbours of the chance they are linked."""
    # Writing u for d^2 / 2D^2, a neighbour's u has density min(1, exp(log_p0 - u)).
    grid = (np.arange(120) + 0.5) / 120
    mass = grid * (1 + log_p0)
    u = np.where(mass < log_p0, mass, log_p0 - np.log(np.minimum(1 + log_p0 - mass, 1)))
    a, b, cosine = u[:, None, None], u[None, :, None], np.cos(np.pi * grid)
    between = a + b - 2 * np.sqrt(a * b) * cosine
    return float(np.exp(np.minimum(log_p0 - between, 0)).mean())


@cache
def _log_p0(clustering: float) -> float:
    from scipy.optimize import brentq

    if clustering <= 1 / 3:
        return math.log(3 * clustering)
    if clustering >= _capped_clustering(200):
        return _HARD
    if clustering <= _capped_clustering(0):
        return 0.0
    return brentq(lambda x: _capped_clustering(x) - clustering, 0, 200, xtol=1e-4)


def _kernel(mean_degree: float, clustering: float) -> tuple[float, float]:
    """ln p0 and 2D^2."""
    log_p0 = _log_p0(min(clustering, HARD_DISC))
    return log_p0, mean_degree / math.pi / (math.exp(log_p0) if log_p0 < 0 else 1 + log_p0)


def _check(settings: Any) -> None:
    check_mean_degree(settings)
    if settings.clustering > HARD_DISC + settings.tolerance:
        raise TargetError(settings.clustering, HARD_DISC, "a hard disc; tolerance accepts it")
    if settings.clustering > 0:
        log_p0, spread = _kernel(settings.mean_degree, settings.clustering)
        needed = math.ceil(9 * spread * (max(log_p0, 0) + 4))
        if settings.nodes < needed:
            raise InputError(f"should be at least {needed}, or links wrap round the torus", "nodes")


@checked(_check)
def spatial(
    nodes: Nodes,
    mean_degree: Positive,
    clustering: Probability,
    *,
    tolerance: Probability = 0,
    rng: Seed = None,
) -> Network:
    """A spatial network: nodes lie at random on a torus, and near ones are likelier to be linked.

    This is Read and Keeling's model (green2010, section 2.1).

    Parameters
    ----------
    nodes
        The number of nodes. There must be enough that links do not wrap round the torus, which
        takes more at a low clustering or a high mean degree.
    mean_degree
        The expected mean degree, above 0.
    clustering
        The expected global clustering, from 0 to the limit of 0.5865, at which all nodes within
        some distance are linked. 0 gives a `poisson` network.
    tolerance
        A `clustering` up to this much above the limit gets the limit.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    TargetError
        If `clustering` is more than `tolerance` above the limit.

    Examples
    --------
    >>> import epimotif as em
    >>> network = em.spatial(5000, 8, clustering=0.3, rng=1)
    >>> round(em.global_clustering(network), 1)
    0.3
    """
    rng = np.random.default_rng(rng)
    info = requested(mean_degree=mean_degree, clustering=clustering)
    if clustering == 0:  # the limit of an ever wider kernel
        return replace(poisson(nodes, mean_degree, rng=rng), info=info)
    log_p0, spread = _kernel(mean_degree, clustering)
    side = math.sqrt(nodes)
    cutoff = math.sqrt(spread * (max(log_p0, 0) + _NEGLIGIBLE))
    cells = max(int(side / max(cutoff / 4, 1.5)), 1)
    points = rng.random((nodes, 2)) * side
    cell = np.minimum(points * (cells / side), cells - 1).astype(np.int64) @ [cells, 1]
    # Numbering the nodes cell by cell makes the members of a cell a range.
    order = np.argsort(cell, kind="stable")
    bounds = offsets(np.bincount(cell, minlength=cells**2))

    reach = math.ceil(cutoff * cells / side)
    steps = np.unique(np.arange(-reach, reach + 1) % cells)
    gaps = np.maximum(np.minimum(steps, cells - steps) - 1, 0) * side / cells
    log_bound = np.minimum(log_p0 - (gaps[:, None] ** 2 + gaps**2) / spread, 0)
    edges = _link(
        points[order], cell[order], bounds, steps, log_bound, log_p0, spread, new_key(rng)
    )
    notes: tuple[str, ...] = ()
    if clustering > HARD_DISC:
        notes = (f"clustering {clustering:g} is beyond the limit; this is the hard disc's 0.5865",)
    return Network.from_edges(edges.reshape(-1, 2), nodes, info=info, notes=notes)


@kernel
def _link(
    points: np.ndarray,
    cell: np.ndarray,
    bounds: np.ndarray,
    steps: np.ndarray,
    log_bound: np.ndarray,
    log_p0: float,
    spread: float,
    key: Key,
) -> np.ndarray:
    """Thinning: skip through nearby cells at the highest chance that each allows, then test."""
    side, cells = math.sqrt(len(points)), round(math.sqrt(len(bounds) - 1))
    hazard = -np.log1p(-np.exp(log_bound))
    ends = [0 for _ in range(0)]
    draws = 0
    wait = exponential(key, draws)
    for a in range(len(points)):
        for i in range(len(steps)):
            row = (cell[a] // cells + steps[i]) % cells * cells
            for j in range(len(steps)):
                target = row + (cell[a] + steps[j]) % cells
                b, stop = max(bounds[target], a + 1), bounds[target + 1]
                while b < stop:
                    if wait >= hazard[i, j] * (stop - b):
                        wait -= hazard[i, j] * (stop - b)
                        break
                    b = min(b + int(wait / hazard[i, j]), stop - 1)
                    dx, dy = abs(points[a, 0] - points[b, 0]), abs(points[a, 1] - points[b, 1])
                    square = min(dx, side - dx) ** 2 + min(dy, side - dy) ** 2
                    if (
                        math.log(uniform(key, draws + 1)) + log_bound[i, j]
                        < log_p0 - square / spread
                    ):
                        ends.append(a)
                        ends.append(b)
                    draws += 2
                    wait = exponential(key, draws)
                    b += 1
    return np.array(ends)
