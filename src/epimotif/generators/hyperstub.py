"""The hyperstub configuration model (ritchie2016, section 2.2) and its special cases."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any

import numpy as np

from epimotif.base.errors import InputError, TargetError
from epimotif.base.validation import (
    Natural,
    Nodes,
    NonNegative,
    Positive,
    Probability,
    Seed,
    checked,
    parse,
    parsed_as,
)
from epimotif.generators.checks import check_degree, requested
from epimotif.generators.wiring import make_divisible, warn_of_shortfall, wire, with_weights
from epimotif.kernels.adjacency import empty_graph
from epimotif.structure.distributions import Degree
from epimotif.structure.hyperstubs import Alternative, Households, HyperstubDesign, Membership
from epimotif.structure.mixtures import Shapes, subgraph_mixtures
from epimotif.structure.network import Network
from epimotif.structure.subgraphs import MAX_SIZE, Subgraph

_ATTEMPTS = 20


def wire_hyperstubs(design: HyperstubDesign, counts: np.ndarray, rng: Seed = None) -> Network:
    """The network for given counts, with a row for each of `design.pools` and a column per node."""
    rng = np.random.default_rng(rng)
    blocks = []
    repaired = 0
    capacity = np.zeros(counts.shape[1], np.int64)
    for block, subgraph in enumerate(design.blocks):
        rows = [i for i, pool in enumerate(design.pools) if pool.block == block]
        pools = [design.pools[i].positions for i in rows]
        own = np.asarray(counts[rows], np.int64)
        repaired += make_divisible(own, [len(pool) for pool in pools], rng)
        for pool, row in zip(pools, own, strict=True):
            capacity += subgraph.degrees[list(pool)].max() * row
        blocks.append((subgraph, pools, own))
    graph = empty_graph(capacity)
    # Large subgraphs are the hardest to fit, so they go in while there is most room.
    blocks.sort(key=lambda block: -len(block[0].edges))
    parts = [wire(graph, *block, rng) for block in blocks]
    unplaced = sum(part.unplaced for part in parts)
    info = {"repaired_stubs": repaired, "unplaced_subgraphs": unplaced}
    return with_weights(
        Network.from_adjacency(graph, info=info, notes=warn_of_shortfall(unplaced)), parts
    )


def _build(nodes: int, design: HyperstubDesign, rng: Seed) -> Network:
    rng = np.random.default_rng(rng)
    network = wire_hyperstubs(design, design.sample(nodes, rng), rng)
    info = requested(**design.expected) | dict(network.info)
    return replace(network, info=info, design=design.model_dump(exclude_defaults=True))


def _design(nodes: int, key: str, **settings: Any) -> HyperstubDesign:
    design = parse(HyperstubDesign, settings)
    largest = max(subgraph.size for subgraph in design.blocks)
    if largest > nodes:
        raise InputError(f"should be at least {largest}, the size of the largest subgraph", "nodes")
    check_degree(nodes, design.expected["mean_degree"], key)
    return design


@checked(lambda s: _design(key="subgraphs", **dict(s)))
def hyperstub(
    nodes: Nodes,
    subgraphs: Annotated[Sequence[Any], parsed_as(tuple[Membership, ...])] = (),
    mixture: Annotated[Sequence[Any], parsed_as(tuple[Alternative, ...])] = (),
    *,
    households: Annotated[Any, parsed_as(Households | None)] = None,
    rng: Seed = None,
) -> Network:
    """A simple graph made of randomly placed copies of subgraphs (ritchie2016, Algorithm 1).

    A few counts may be changed, so that they fill whole copies. A copy that finds no place without
    repeating an edge is left out, with a warning. The network's `info` reports both, as
    `repaired_stubs` and `unplaced_subgraphs`.

    Parameters
    ----------
    nodes
        The number of nodes, at least that of the largest subgraph.
    subgraphs
        The subgraphs that every node may belong to, as a list of mappings such as
        `{"shape": "triangle", "count": {"poisson": 1}}`. Each has a `shape` that `Subgraph.named`
        accepts, or else a list of `edges`. Its `count` is the number of copies that a node belongs
        to, in any form that `distribution` accepts. In place of that, `orbits` lists one count for
        each set of interchangeable positions. Optional `weights` multiply the rate of transmission:
        one number, or one for each edge.
    mixture
        Alternatives, of which each node draws one, as a list of mappings with a `probability` and a
        list of `subgraphs`. The probabilities must add up to 1. By default there are none.
    households
        Puts every node in one clique, as in `{"sizes": {1: 6, 2: 6, 4: 4}, "weights": 4}`. `sizes`
        holds the relative numbers of homes of each size, from 1 to 99. The optional `weights` is
        one number, which multiplies the rate of transmission within a home. None means no
        households.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Examples
    --------
    Every node has two lines and one triangle, so one of its six pairs of neighbours is linked:

    >>> import epimotif as em
    >>> subgraphs = [{"shape": "line", "count": 2}, {"shape": "triangle", "count": 1}]
    >>> network = em.hyperstub(3000, subgraphs, rng=1)
    >>> network
    Network(3000 nodes, 6000 edges)
    >>> round(em.global_clustering(network), 2)
    0.17
    """
    design = HyperstubDesign(
        subgraphs=tuple(subgraphs), mixture=tuple(mixture), households=households
    )
    return _build(nodes, design, rng)


def _lines(nodes: int, degree: Degree) -> HyperstubDesign:
    return _design(nodes, "degree", subgraphs=[{"shape": "line", "count": degree}])


@checked(lambda s: _lines(s.nodes, s.degree))
def configuration(nodes: Nodes, degree: Degree, *, rng: Seed = None) -> Network:
    """The configuration model, with degrees drawn from a distribution.

    The graph is simple. If the degrees add up to an odd number, one of them is changed by 1. An
    edge that finds no place without repeating another is left out, with a warning.

    Parameters
    ----------
    nodes
        The number of nodes, at least 2.
    degree
        The distribution of the degrees, in any form that `distribution` accepts, such as `5` or
        `{"poisson": 5}`.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Examples
    --------
    >>> import epimotif as em
    >>> network = em.configuration(1000, {"table": {2: 0.5, 6: 0.5}}, rng=1)
    >>> sorted(set(network.degrees.tolist()))
    [2, 6]
    """
    return _build(nodes, _lines(nodes, degree), rng)


def _matched(nodes: int, **targets: Any) -> HyperstubDesign:
    solutions = subgraph_mixtures(**targets)
    if len(solutions) > 1:
        raise InputError(f"allow {len(solutions)} different mixtures; list fewer", "shapes")
    return _design(nodes, "mean_degree", subgraphs=solutions[0])


@checked(lambda s: _matched(**dict(s)))
def matched_hyperstub(
    nodes: Nodes,
    shapes: Shapes,
    mean_degree: Positive,
    variance: NonNegative,
    clustering: Probability,
    *,
    rng: Seed = None,
) -> Network:
    """The hyperstub network whose Poisson counts of `shapes` give these moments.

    The moments are those expected of a large network.

    Parameters
    ----------
    nodes
        The number of nodes, at least that of the largest subgraph used.
    shapes
        A list of the subgraphs that may be used. Each is a name that `Subgraph.named` accepts, such
        as `"triangle"`, or a mapping with a `shape` or a list of `edges`, and any `weights`.
    mean_degree
        The mean degree to reach, above 0.
    variance
        The variance of the degrees to reach.
    clustering
        The global clustering to reach, from 0 to 1.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    InputError
        If no mixture of the shapes gives the moments, or more than one does. `subgraph_mixtures`
        lists them.
    """
    targets = {"mean_degree": mean_degree, "variance": variance, "clustering": clustering}
    return _build(nodes, _matched(nodes, shapes=shapes, **targets), rng)


def _corners(degree: int) -> list[int]:
    """The stubs of the two most nearly equal cliques that use all of a node's stubs."""
    return [degree // 2, degree - degree // 2]


def _share_in_cliques(degree: int, clustering: float) -> float:
    highest = sum(k * (k - 1) for k in _corners(degree)) / max(degree * (degree - 1), 1)
    if clustering > highest + 1e-9:
        raise TargetError(clustering, highest, "the cliques of this model never share an edge")
    return min(clustering / highest, 1) if clustering else 0


def _corner_mixture(nodes: int, degree: int, clustering: float) -> HyperstubDesign:
    """A node has lines alone, or else two cliques."""
    if degree > MAX_SIZE:
        raise InputError(f"should be at most {MAX_SIZE}", "degree")
    share = _share_in_cliques(degree, clustering)
    cliques = [{"shape": f"K{k + 1}", "count": 1} for k in _corners(degree) if k]
    mixture = [
        {"probability": 1 - share, "subgraphs": [{"shape": "line", "count": degree}]},
        {"probability": share, "subgraphs": cliques},
    ]
    return _design(nodes, "degree", mixture=[part for part in mixture if part["probability"]])


def _regular_corners(
    nodes: int, degree: int, share: float, rng: np.random.Generator
) -> tuple[dict[int, np.ndarray], int]:
    """Each node's corners, by the size of their clique, and how many stubs had to change kind.

    They fill whole cliques, and every node keeps its degree.
    """
    sizes = [k + 1 for k in _corners(degree) if k > 1]
    step = math.lcm(*sizes)
    in_cliques = step * round(rng.binomial(nodes, share) / step)
    if share == 1 or nodes - in_cliques <= degree:  # too few are left to be joined by lines
        in_cliques = nodes
    members = rng.permutation(nodes) < in_cliques
    counts = {size: members * sizes.count(size) for size in sorted(set(sizes), reverse=True)}
    changed = 0
    for size, row in counts.items():
        if left_over := row.sum() % size:
            # These become lines. With those of one more clique, they are enough for a simple graph.
            spared = rng.permutation(np.flatnonzero(row))[: left_over + size]
            row[spared] -= 1
            changed += len(spared) * (size - 1)
    counts[2] = np.full(nodes, degree) - sum((size - 1) * row for size, row in counts.items())
    return counts, changed


def _merged(nodes: int, counts: dict[int, np.ndarray], rng: np.random.Generator) -> Network:
    """Cliques of corners drawn at random, whether or not they repeat a node or an edge."""
    edges = []
    for size, row in counts.items():
        members = rng.permutation(np.repeat(np.arange(nodes), row)).reshape(-1, size)
        edges.append(members[:, Subgraph.named(f"K{size}").edges].reshape(-1, 2))
    return Network.from_edges(np.concatenate(edges), nodes)


@checked(lambda s: _corner_mixture(s.nodes, s.degree, s.clustering))
def clustered_configuration(
    nodes: Nodes, degree: Natural, clustering: Probability, *, merge: bool = False, rng: Seed = None
) -> Network:
    """The regular clustered configuration model (ritchie2014, section 2.1.3).

    At degree 5 a node has five lines, or one triangle and one K4. Where the corners cannot fill
    whole cliques, a few become lines, so every node has exactly `degree` neighbours. If `nodes` and
    `degree` are both odd that is impossible, and one node is off by one.

    Parameters
    ----------
    nodes
        The number of nodes.
    degree
        The degree of every node, from 1 to 100.
    clustering
        The expected global clustering. It sets the share of the nodes that are in two cliques, and
        is highest when all are: 0.4 at degree 5.
    merge
        Whether cliques may share an edge, as in the paper's construction. That lowers a few
        degrees, and the network then has no `design`.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Raises
    ------
    TargetError
        If `clustering` is above the highest that this degree allows.
    """
    rng = np.random.default_rng(rng)
    design = _corner_mixture(nodes, degree, clustering)
    share = _share_in_cliques(degree, clustering)
    for _ in range(_ATTEMPTS):  # the few lines may find their places taken by cliques
        counts, repaired = _regular_corners(nodes, degree, share, rng)
        repaired += make_divisible(counts[2][None], [2], rng)
        if merge:
            return replace(_merged(nodes, counts, rng), info=requested(**design.expected))
        graph = empty_graph(np.sum([(size - 1) * row for size, row in counts.items()], axis=0))
        unplaced = sum(
            wire(graph, Subgraph.named(f"K{size}"), [tuple(range(size))], row[None], rng).unplaced
            for size, row in counts.items()
        )
        if not unplaced:
            break
    info = {"repaired_stubs": repaired, "unplaced_subgraphs": unplaced}
    return Network.from_adjacency(
        graph,
        info=requested(**design.expected) | info,
        design=design.model_dump(exclude_defaults=True),
        notes=warn_of_shortfall(unplaced),
    )
