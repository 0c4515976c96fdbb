"""Random regular networks (green2010, section 2.1)."""

from dataclasses import replace
from typing import Any

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.validation import Nodes, Seed, Whole, checked
from epimotif.generators.checks import check_degree, requested
from epimotif.generators.unclustered import unclustered
from epimotif.generators.wiring import pair_stubs
from epimotif.kernels.machine import FITS_IN_CACHE
from epimotif.structure.network import Network

_SPARSE = 2000  # nodes for each unit of degree², beyond which under 1 edge in 10,000 clashes


def _check(settings: Any) -> None:
    check_degree(settings.nodes, settings.degree, "degree")
    if settings.nodes * settings.degree % 2:
        raise InputError(f"should be even when the degree is odd (got {settings.nodes})", "nodes")


def _ring(nodes: int, degree: int) -> Network:
    reach = np.arange(1, degree // 2 + 1)
    # An odd degree takes one more link, to the node on the far side of the ring.
    steps = np.concatenate([reach, -reach, np.full(degree % 2, nodes // 2)]).astype(np.int32)
    lattice = (np.arange(nodes, dtype=np.int32)[:, None] + steps) % nodes
    indptr = np.arange(nodes + 1, dtype=np.int32) * degree
    return Network.from_adjacency((indptr[:-1], indptr[1:], lattice.ravel()))


@checked(_check)
def regular(nodes: Nodes, degree: Whole, *, rng: Seed = None) -> Network:
    """A random network in which every node has `degree` neighbours.

    It is a ring lattice mixed by edge swaps, as in green2010. Beyond 200,000 nodes the swaps mostly
    wait for memory, so a sparse one is made by pairing stubs, whose limit is as uniform.

    Parameters
    ----------
    nodes
        The number of nodes. It must be even if `degree` is odd.
    degree
        The number of neighbours of every node, from 0 to `nodes` - 1.
    rng
        A seed for the random numbers: a whole number, or numpy's `Generator` or `SeedSequence`.
        With None, each call gives a different result.

    Examples
    --------
    >>> import epimotif as em
    >>> em.regular(1000, 5, rng=1)
    Network(1000 nodes, 2500 edges)
    """
    rng = np.random.default_rng(rng)
    is_sparse = degree > 0 and nodes > max(_SPARSE * degree**2, FITS_IN_CACHE)
    network = pair_stubs(np.full(nodes, degree), rng) if is_sparse else None
    return replace(
        network or unclustered(_ring(nodes, degree), rng=rng),
        info=requested(mean_degree=degree),
        design={"subgraphs": [{"shape": "line", "count": degree}]},
    )
