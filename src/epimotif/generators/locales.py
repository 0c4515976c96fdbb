"""Networks of stubby subnets (house2010, section 2.1)."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from epimotif.base.errors import InputError
from epimotif.base.validation import Nodes, Seed, checked, parsed_as
from epimotif.generators.checks import check_degree, requested
from epimotif.generators.wiring import Wired, make_divisible, warn_of_shortfall, wire, with_weights
from epimotif.kernels.adjacency import add_edges, empty_graph
from epimotif.structure.network import Network
from epimotif.structure.subgraphs import Subgraph
from epimotif.structure.subnets import LocaleDesign, Subnet

Subnets = Annotated[Any, parsed_as(Annotated[tuple[Subnet, ...], Field(min_length=1)])]


def _check(settings: Any) -> None:
    design = LocaleDesign(subnets=settings.subnets)
    if settings.nodes < design.sizes.max():
        raise InputError(f"should be at least {design.sizes.max()}, the largest subnet", "nodes")
    check_degree(settings.nodes, design.degrees.max(), "subnets")


@checked(_check)
def locales(nodes: Nodes, subnets: Subnets, *, rng: Seed = None) -> Network:
    """Disjoint copies of subnets, with their stubs paired at random.

    Parameters
    ----------
    nodes
        The number of nodes to aim for. Only whole subnets are used, so the size is the nearest to
        it that their shares allow.
    subnets
        A list of mappings such as `{"shape": "triangle", "stubs": 2}`. Each has a `shape` that
        `Subgraph.named` accepts, or else a list of `edges`. `stubs` is the number of links that a
        node has to the rest of the network: one number for all its nodes, or one for each. `share`
        is the relative number of copies, and is 1 by default. Optional `weights` multiply the rate
        of transmission within the subnet: one number, or one for each edge.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Examples
    --------
    >>> import epimotif as em
    >>> network = em.locales(301, [{"shape": "triangle", "stubs": 2}], rng=1)
    >>> network
    Network(300 nodes, 600 edges)
    >>> set(network.degrees.tolist())
    {4}
    """
    rng = np.random.default_rng(rng)
    design = LocaleDesign(subnets=subnets)
    # Rounding the running total keeps many rare subnets from all rounding down to none.
    copies = np.diff(np.floor(np.cumsum(design.copies * nodes) + 0.5), prepend=0).astype(int)
    first = 0
    inner, stubs, capacity = [], [], []
    for subnet, count in zip(subnets, copies, strict=True):
        size = subnet.subgraph.size
        inner.append(Wired(subnet.subgraph, first + np.arange(count * size).reshape(-1, size)))
        stubs.append(np.tile(subnet.stub_counts, count))
        capacity.append(np.tile(subnet.subgraph.degrees, count))
        first += size * count
    counts = np.concatenate(stubs)[None, :]
    repaired = make_divisible(counts, [2], rng)
    graph = empty_graph(np.concatenate(capacity) + counts[0])
    for subgraph, members, _ in inner:
        add_edges(graph, members[:, np.array(subgraph.edges, int)].reshape(-1, 2).astype(np.int32))
    unplaced = wire(graph, Subgraph.named("line"), [(0, 1)], counts, rng).unplaced
    info = {"repaired_stubs": repaired, "unplaced_subgraphs": unplaced}
    network = Network.from_adjacency(
        graph,
        info=requested(nodes=nodes, **design.expected) | info,
        notes=warn_of_shortfall(unplaced),
        design=design.model_dump(exclude_defaults=True),
    )
    return with_weights(network, inner)
