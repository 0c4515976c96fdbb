"""Big-V rewiring: raising clustering while every node keeps its degree."""

import math
import warnings
from collections.abc import Iterator
from typing import Literal

import numpy as np
from tqdm import tqdm

from epimotif.base.errors import InputError, TargetError
from epimotif.base.validation import Positive, Probabilities, Probability, Seed, checked
from epimotif.generators.big_v_chain import ACCEPTANCE, Chain
from epimotif.generators.checks import requested, rewired
from epimotif.generators.unclustered import unclustered
from epimotif.measures.triangles import connected_triples, global_clustering
from epimotif.structure.network import Network

Centre = Literal["triples", "uniform", "walk", "search"]
Acceptance = Literal["strict", "ties", "local", "spare_triangles"]
_UPDATES = 50  # returns to Python in each window, for the progress bar and for Ctrl-C
_ALREADY_THERE = 0.01  # how far above its target a network may start
_MIXING_BAND = (0.005, 0.025)  # how far assortativity may move, on a large network and a small


def _climb(chain: Chain, needed: int, budget: float) -> bool:
    """Propose until there are `needed` triangles, or until that is plainly out of reach."""
    window = 100_000 + 25 * len(chain.graph[2])
    # The bar appears only on a terminal, and only once the work has proved long.
    options = {"unit": " triangles", "delay": 5, "disable": None, "leave": False}
    with tqdm(desc="Big-V", total=needed, initial=chain.triangles, **options) as bar:
        while chain.triangles < needed:
            before = chain.triangles
            for _ in range(_UPDATES):
                if chain.triangles < needed:
                    chain.run(needed, window // _UPDATES)
                    bar.update(chain.triangles - bar.n)
            budget -= window
            # Progress only slows, so the last window's pace is the best that can be hoped for.
            if chain.triangles + (chain.triangles - before) * max(budget, 0) / window < needed:
                return False
            window += window // 4
    return True


def _levels(
    network: Network,
    chain: Chain,
    levels: list[float],
    effort: float,
    keep_closest: bool,
    rng: np.random.Generator,
) -> Iterator[Network]:
    triples = connected_triples(network)
    start = 3 * chain.triangles / max(triples, 1)
    for target in levels:
        needed = math.ceil(target * max(triples, 1) / 3 - 1e-9)
        budget = effort * max(network.n_edges, 1000)
        problem = ""
        if start > target + _ALREADY_THERE:
            problem = "the network starts above it, and Big-V only raises clustering"
        elif chain.triangles < needed and not (triples and _climb(chain, needed, budget)):
            problem = f"Big-V stalled after {chain.proposals:,} proposals"
        notes: tuple[str, ...] = ()
        if problem:
            error = TargetError(target, 3 * chain.triangles / max(triples, 1), problem)
            if not keep_closest:
                raise error
            notes = (str(error),)
            warnings.warn(str(error), stacklevel=2)
        info = requested(clustering=target) | {"proposals": chain.proposals}
        yield rewired(network, chain.graph, rng, info=info, notes=notes)


def _mixing_band(network: Network) -> float:
    """How far the sum of k_i k_j over edges may move while assortativity stays nearly as it is."""
    if network.n_edges == 0:
        return 0
    # One swap moves assortativity by about 2 / edges, so a small network needs the wider band.
    allowed = min(max(_MIXING_BAND[0], 8 / network.n_edges), _MIXING_BAND[1])
    return allowed * network.n_edges * float(network.degrees[network.indices].var())


@checked()
def big_v_series(
    network: Network,
    clustering: Probabilities,
    *,
    centre: Centre = "triples",
    accept: Acceptance = "local",
    effort: Positive = 20_000,
    keep_closest: bool = False,
    rng: Seed = None,
) -> Iterator[Network]:
    """The networks at which one run of `big_v` first reaches each of some rising levels.

    Parameters
    ----------
    network
        The network to start from, which is left as it is. The result keeps its labels and groups.
        Any weights are dealt out to the new edges at random, and any times are dropped.
    clustering
        A list of levels of global clustering, each from 0 to 1, in rising order.
    centre
        How a chain is drawn: `"triples"`, `"uniform"`, `"walk"` or `"search"`. See `big_v`.
    accept
        Which rewirings are kept: `"strict"`, `"ties"`, `"local"` or `"spare_triangles"`. See
        `big_v`.
    effort
        The most proposals for each edge, on the way to each level. See `big_v`.
    keep_closest
        If true, a target that cannot be reached gives a warning and the closest network. By default
        it raises a `TargetError`.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Yields
    ------
    Network
        One for each level. The rewiring for a level is done only when its network is asked for.

    Raises
    ------
    TargetError
        On coming to a level that cannot be reached, unless `keep_closest` is true.
    """
    if clustering != sorted(clustering):
        raise InputError("levels should be in rising order", "clustering")
    rng = np.random.default_rng(rng)
    chain = Chain(network, centre, ACCEPTANCE.index(accept), rng)
    return _levels(network, chain, clustering, effort, keep_closest, rng)


@checked()
def big_v(
    network: Network,
    clustering: Probability,
    *,
    centre: Centre = "triples",
    accept: Acceptance = "local",
    effort: Positive = 20_000,
    keep_closest: bool = False,
    rng: Seed = None,
) -> Network:
    """Raise the clustering of a network, while every node keeps its degree.

    It turns chains u-v-w-x-y into a triangle v-w-x and an edge u-y until `clustering` is reached.

    Parameters
    ----------
    network
        The network to start from, which is left as it is. The result keeps its labels and groups.
        Any weights are dealt out to the new edges at random, and any times are dropped.
    clustering
        The global clustering to reach, from 0 to 1.
    centre
        How a chain u-v-w-x-y is drawn. `"triples"` draws w with weight k(k-1), where k is its
        degree (bishop2018). `"uniform"` draws w uniformly. `"walk"` draws u uniformly and walks
        from there, giving up at a dead end. `"search"` draws u uniformly, and takes the first valid
        chain of a depth-first search in random order (green2010).
    accept
        Which rewirings are kept. `"strict"` needs more triangles in the network, and `"ties"` no
        fewer. `"local"` needs more at the five nodes of the chain (green2010). `"spare_triangles"`
        needs more, and never cuts an edge of a triangle (ritchie2014, Fig. 1).
    effort
        The most proposals for each edge. A network of fewer than 1,000 edges counts as having
        1,000. The rewiring stops sooner once the target is out of reach.
    keep_closest
        If true, a target that cannot be reached gives a warning and the closest network. By default
        it raises a `TargetError`.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    TargetError
        If the rewiring stalls, or the network starts more than 0.01 above the target, unless
        `keep_closest` is true.

    Examples
    --------
    >>> import epimotif as em
    >>> start = em.regular(500, 5, rng=1)
    >>> clustered = em.big_v(start, 0.2, rng=2)
    >>> round(em.global_clustering(clustered), 2)
    0.2
    >>> clustered.degrees.tolist() == start.degrees.tolist()
    True
    """
    rng = np.random.default_rng(rng)
    chain = Chain(network, centre, ACCEPTANCE.index(accept), rng)
    return next(_levels(network, chain, [clustering], effort, keep_closest, rng))


@checked()
def reclustered(
    network: Network,
    *,
    clustering: Probability | None = None,
    preserve_mixing: bool = False,
    centre: Centre = "triples",
    accept: Acceptance = "local",
    effort: Positive = 20_000,
    keep_closest: bool = False,
    rng: Seed = None,
) -> Network:
    """The same degrees and clustering, and no other structure: uncluster, then apply `big_v`.

    Parameters
    ----------
    network
        The network to start from, which is left as it is. The result keeps its labels and groups.
        Any weights are dealt out to the new edges at random, and any times are dropped.
    clustering
        The global clustering to return to, from 0 to 1. None means the network's own.
    preserve_mixing
        Whether to keep assortativity too, within 0.005 (up to 0.025 on a small network). Without
        it, closing triangles can raise assortativity a great deal.
    centre
        How a chain is drawn: `"triples"`, `"uniform"`, `"walk"` or `"search"`. See `big_v`.
    accept
        Which rewirings are kept: `"strict"`, `"ties"`, `"local"` or `"spare_triangles"`. See
        `big_v`.
    effort
        The most proposals for each edge. A network of fewer than 1,000 edges counts as having
        1,000. The rewiring stops sooner once the target is out of reach.
    keep_closest
        If true, a target that cannot be reached gives a warning and the closest network. By default
        it raises a `TargetError`.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    TargetError
        If the rewiring stalls, or the unclustered network is more than 0.01 above the target,
        unless `keep_closest` is true.
    """
    target = global_clustering(network) if clustering is None else clustering
    rng = np.random.default_rng(rng)
    start = unclustered(network, preserve_mixing=preserve_mixing, rng=rng)
    band = _mixing_band(network) if preserve_mixing else math.inf
    chain = Chain(start, centre, ACCEPTANCE.index(accept), rng, band)
    return next(_levels(start, chain, [target], effort, keep_closest, rng))
