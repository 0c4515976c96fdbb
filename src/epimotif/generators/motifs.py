"""Networks with a chosen four-node census, and look-alikes of a given network."""

import math
import warnings
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

import numpy as np
from pydantic import Field
from tqdm import tqdm

from epimotif.base.errors import InputError, TargetError
from epimotif.base.validation import (
    Natural,
    NonNegative,
    Number,
    Positive,
    Probability,
    Seed,
    Share,
    checked,
)
from epimotif.generators.checks import requested, rewired
from epimotif.generators.motif_chain import Goal, MotifChain
from epimotif.generators.motif_starts import copied, crossed, planted
from epimotif.generators.motif_targets import MOTIF_COLUMNS, Targets, counts_of, targets_of
from epimotif.generators.unclustered import unclustered
from epimotif.structure.network import Network

_AIM, _NEAR = 0.1, 3  # misses, in tolerances
_FEW_EDGES = 5000  # a smaller network gets the effort of one this large
_WINDOW = 10  # proposals for each edge, over which progress is judged
_MOST_AT_ONCE = 20_000  # proposals between returns to Python, for the bar and for Ctrl-C
_FINISH = 50_000  # proposals
_RESTARTS = 8
_COOLING, _TEMPERATURES = 1_500_000, 1000  # the most proposals, and the steps that they take


def _descend(
    chain: MotifChain, goal: Goal, until: Goal, aim: float, budget: float, bar: tqdm
) -> None:
    """Follow `goal`, until `until` is missed by no more than `aim`, or that is out of reach."""
    window = _WINDOW * max(chain.edges, _FEW_EDGES)
    batch = min(chain.edges // 4 + 100, _MOST_AT_ONCE)
    enough = math.inf  # once within the tolerance, it spends only a little more on its aim
    while True:
        before = goal.distance(chain.counts)
        for _ in range(window // batch):
            if (worst := until.worst(chain.counts)) <= 1:
                enough = min(enough, 1.1 * chain.proposals + _FINISH)
            if worst <= aim or (worst <= 1 and chain.proposals >= enough):
                return
            chain.run(goal, batch)
            bar.set_postfix_str(f"{worst:.1f} tolerances off", refresh=False)
            bar.update(batch)
        # Progress only slows, so the last window's pace is the best that can be hoped for.
        left, after = (budget - chain.proposals) / window, goal.distance(chain.counts)
        if (before - after) * left <= after / 2:
            return


def _anneal(chain: MotifChain, goal: Goal, proposals: float) -> None:
    """Greedy swaps can jam. These also take steps back, ever more seldom."""
    for heat in np.linspace(1, 0, _TEMPERATURES):
        chain.run(goal, int(proposals / _TEMPERATURES), heat)


def _closest(
    starts: Iterator[Network], targets: Targets, effort: float, rng: np.random.Generator
) -> MotifChain:
    """Each start is tried in turn, until one leads within the tolerance."""
    asked, steered = targets.as_asked, targets.as_steered
    best = None
    stages = [
        (steered, steered, _NEAR),
        (steered.joined(asked), asked, _AIM),
        (asked, asked, 1),
    ]
    # The bar appears only on a terminal, and only once the work has proved long.
    with tqdm(
        desc="rewiring", unit=" swaps", unit_scale=True, delay=3, disable=None, leave=False
    ) as bar:
        for start in starts:
            chain = MotifChain(start, counts_of(start), rng)
            budget = effort * max(chain.edges, _FEW_EDGES)
            if best and asked.worst(best.counts) <= _NEAR and 1 < chain.edges < _FEW_EDGES:
                _anneal(chain, steered, min(0.75 * budget, _COOLING))
            if start.n_edges > 1:  # a swap takes two edges
                for goal, until, aim in stages:
                    _descend(chain, goal, until, aim, budget, bar)
            best = min(best or chain, chain, key=lambda x: asked.worst(x.counts))
            if asked.worst(best.counts) <= 1:
                break
    assert best is not None
    return best


def _starts(network: Network, targets: Targets, rng: np.random.Generator) -> Iterator[Network]:
    """Random networks of these degrees. On a small one, swaps may get stuck by bad luck."""
    cliques = planted(network.degrees, targets, rng)
    if cliques is not None:
        yield cliques
    for _ in range(1 + min(_FEW_EDGES // (network.n_edges + 1) // 2, _RESTARTS)):
        yield unclustered(network, swaps_per_edge=10, rng=rng)


def _finished(
    network: Network,
    chain: MotifChain,
    targets: Targets,
    keep_closest: bool,
    rng: np.random.Generator,
) -> Network:
    notes: tuple[str, ...] = ()
    if missed := targets.missed(chain.counts):
        (name, reached), *others = missed.items()
        also = "".join(
            f"; {x} reached {value:.4g} for {targets.wanted[x]:.4g}" for x, value in others
        )
        error = TargetError(targets.wanted[name], reached, f"the swaps stalled{also}", name)
        if not keep_closest:
            raise error
        notes = (str(error),)
        warnings.warn(str(error), stacklevel=4)
    asked = {}
    for name, target in targets.wanted.items():
        if name in MOTIF_COLUMNS:  # asked for per node, and reported as a count
            asked[MOTIF_COLUMNS[name]] = target * network.n_nodes
        else:
            asked[name] = target
    info = requested(**asked) | {"proposals": chain.proposals, "census_matched": float(not missed)}
    return rewired(network, chain.graph, rng, notes, info=info)


def _wanted(settings: Mapping[str, Any]) -> dict[str, float]:
    names = ("clustering", "assortativity", "squares", "diamonds", "complete")
    wanted = {name: settings[name] for name in names if settings[name] is not None}
    if not wanted:
        raise InputError(f"needs at least one of {', '.join(names)}")
    return wanted


@checked(lambda settings: _wanted(dict(settings)))
def with_motifs(
    network: Network,
    *,
    clustering: Probability | None = None,
    squares: NonNegative | None = None,
    diamonds: NonNegative | None = None,
    complete: NonNegative | None = None,
    assortativity: Annotated[Number, Field(ge=-1, le=1)] | None = None,
    tolerance: Share = 0.03,
    effort: Positive = 1000,
    keep_closest: bool = False,
    rng: Seed = None,
) -> Network:
    """A random network with the same degrees, and these measures.

    Give at least one of the five measures. One that is None is free.

    Parameters
    ----------
    network
        The network whose degrees are kept. It is left as it is, and the result keeps its labels and
        groups. Any weights are dealt out to the new edges at random, and any times are dropped.
    clustering
        The global clustering, from 0 to 1.
    squares
        The number of induced squares, divided by the number of nodes.
    diamonds
        The number of induced diamonds (squares with one diagonal), divided by the number of nodes.
    complete
        The number of complete graphs of four nodes, divided by the number of nodes.
    assortativity
        The correlation between the degrees of neighbours, from -1 to 1.
    tolerance
        The miss that is allowed, as a share of each target, above 0 and at most 1. A target near 0
        has an allowance: assortativity, and the triangles or motifs per node, may always miss by a
        sixth of `tolerance`, and a count by one copy.
    effort
        The most proposals for each edge, from each random start. A network of fewer than 5,000
        edges counts as having 5,000. The rewiring stops sooner once a target is out of reach.
    keep_closest
        If true, a target that cannot be reached gives a warning and the closest network. By default
        it raises a `TargetError`.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    TargetError
        If the swaps stall short of a target, unless `keep_closest` is true. Also if the degrees
        leave a target undefined, as a regular network leaves its assortativity.

    Examples
    --------
    >>> import epimotif as em
    >>> start = em.regular(500, 4, rng=1)
    >>> network = em.with_motifs(start, clustering=0, squares=0.4, rng=2)
    >>> 194 <= em.census(network)["square"] <= 206  # 0.4 * 500, within 3%
    True
    """
    targets = Targets(network, _wanted(locals()), tolerance)
    rng = np.random.default_rng(rng)
    chain = _closest(_starts(network, targets, rng), targets, effort, rng)
    return _finished(network, chain, targets, keep_closest, rng)


@checked()
def lookalike(
    network: Network,
    *,
    copies: Natural = 1,
    tolerance: Share = 0.03,
    effort: Positive = 1000,
    keep_closest: bool = False,
    rng: Seed = None,
) -> Network:
    """A random network with the same degrees, assortativity, clustering and four-node census.

    It is made as in `with_motifs`. It is not drawn uniformly, and is no guarantee of privacy.

    Parameters
    ----------
    network
        The network to imitate, which is left as it is. The result keeps its groups, and with one
        copy its labels. Any weights are dealt out to the new edges at random, and any times are
        dropped.
    copies
        The result has so many times the nodes, and of every count. With more than one copy the
        nodes are numbered, and node `i` has the degree and the group of node `i % network.n_nodes`.
    tolerance
        The miss that is allowed, as a share of each measure, above 0 and at most 1. A measure near
        0 has an allowance, as in `with_motifs`.
    effort
        The most proposals for each edge, from each random start. A network of fewer than 5,000
        edges counts as having 5,000. The rewiring stops sooner once a target is out of reach.
    keep_closest
        If true, a target that cannot be reached gives a warning and the closest network. By default
        it raises a `TargetError`.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    TargetError
        If the swaps stall short of a measure, unless `keep_closest` is true.

    Examples
    --------
    >>> import epimotif as em
    >>> original = em.big_v(em.regular(300, 4, rng=1), 0.2, rng=2)
    >>> larger = em.lookalike(original, copies=2, rng=3)
    >>> larger
    Network(600 nodes, 1200 edges)
    >>> abs(em.global_clustering(larger) - 0.2) < 0.01
    True
    """
    rng = np.random.default_rng(rng)
    large = copied(network, copies)
    targets = Targets(large, targets_of(network), tolerance)

    def starts() -> Iterator[Network]:
        yield from _starts(large, targets, rng)
        if copies > 1:  # a dense network's census may need dense parts, which swaps do not find
            own = Targets(network, targets.wanted, tolerance)
            parts = (_closest(_starts(network, own, rng), own, effort, rng) for _ in range(copies))
            yield crossed([Network.from_adjacency(x.graph) for x in parts], tolerance, rng)

    return _finished(large, _closest(starts(), targets, effort, rng), targets, keep_closest, rng)
