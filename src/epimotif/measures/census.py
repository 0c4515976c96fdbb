"""The census of connected four-node motifs (ritchie2014, section 2.2).

Squares and complete graphs are found by search. Copies of the other motifs follow from degrees
and triangles, and induced counts from how many copies of each motif the denser ones contain.
"""

import numpy as np

from epimotif.kernels.jit import kernel
from epimotif.kernels.machine import prefetch
from epimotif.measures.loops import linked_tips, mark_neighbours, tips_on, two_steps
from epimotif.measures.triangles import edge_triangles, ranks_below
from epimotif.structure.network import Network

MOTIFS = ("path", "star", "paw", "square", "diamond", "complete")
AUTOMORPHISMS = (2, 6, 2, 8, 4, 24)
_PATH, _STAR, _PAW, _SQUARE, _DIAMOND, _COMPLETE = range(6)


def node_census(network: Network) -> dict[str, np.ndarray]:
    """For each four-node motif, the number of induced copies that each node belongs to.

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.

    Returns
    -------
    dict
        For each motif of `census`, an array with one count for each node.
    """
    counts = np.zeros((network.n_nodes, len(MOTIFS)), np.int64)
    graph, shared = (network.indptr, network.indices), edge_triangles(network)
    scratch = np.zeros(network.n_nodes, np.int32)
    _squares(*graph, counts, scratch)
    _cliques(*graph, shared, counts, scratch)
    _from_degrees(*graph, shared, counts, np.empty((network.n_nodes, 3), np.uint32))
    return dict(zip(MOTIFS, counts.T, strict=True))


def census(network: Network, *, ordered: bool = False) -> dict[str, int]:
    """The number of induced copies of each connected motif of four nodes.

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.
    ordered
        If true, a copy counts once for each of its automorphisms (ritchie2014, section 5.3). By
        default it counts once.

    Returns
    -------
    dict
        The counts of `path`, `star`, `paw` (a triangle with a tail), `square`, `diamond` (a square
        with one diagonal) and `complete`.

    Examples
    --------
    >>> import epimotif as em
    >>> square = em.Network.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)])
    >>> em.census(square)
    {'path': 0, 'star': 0, 'paw': 0, 'square': 1, 'diamond': 0, 'complete': 0}
    >>> em.census(square, ordered=True)["square"]
    8
    """
    per_node = node_census(network)
    counts = {motif: int(per_node[motif].sum()) // 4 for motif in MOTIFS}
    if ordered:
        for motif, symmetries in zip(MOTIFS, AUTOMORPHISMS, strict=True):
            counts[motif] *= symmetries
    return counts


def square_clustering(counts: dict[str, int]) -> float:
    """From a census, the share of three-edge paths whose ends are linked (green2010, section 3)."""
    closed = 4 * (counts["square"] + counts["diamond"] + 3 * counts["complete"])
    return closed / max(closed + counts["path"] + 2 * counts["paw"] + 2 * counts["diamond"], 1)


def motif_ratios(counts: dict[str, int]) -> dict[str, float]:
    """From a census, the ratios of ritchie2014's Table 2: stars and paws are left out."""
    loops = {motif: counts[motif] for motif in ("square", "diamond", "complete")}
    total = max(counts["path"] + sum(loops.values()), 1)
    return {
        name: count / total for name, count in ({"closed": sum(loops.values())} | loops).items()
    }


@kernel
def _squares(indptr: np.ndarray, indices: np.ndarray, counts: np.ndarray, ways: np.ndarray) -> None:
    """Four-cycles, chords or not."""
    lower, steps = np.empty(len(ways), np.uint32), np.empty((len(indices) + 1, 2), np.uint32)
    for a in range(len(indptr) - 1):
        found, repeats = two_steps(indptr, indices, a, lower, steps, ways), 0
        for i in range(found):
            repeats += ways[steps[i, 1]]
            ways[steps[i, 1]] += 1
        if repeats:
            for i in range(found):
                b, c = steps[i, 0], steps[i, 1]
                # Each cycle is met twice, once through each of its two other nodes.
                if ways[c] > 1 and ranks_below(indptr, c, a):
                    counts[b, _SQUARE] += 2 * (ways[c] - 1)
                    counts[c, _SQUARE] += ways[c] - 1
                    counts[a, _SQUARE] += ways[c] - 1
        for i in range(found):
            ways[steps[i, 1]] = 0


@kernel
def _cliques(
    indptr: np.ndarray,
    indices: np.ndarray,
    shared: np.ndarray,
    counts: np.ndarray,
    mark: np.ndarray,
) -> None:
    """Complete graphs, and the tips of diamonds. Both stand on an edge with two triangles."""
    tips, pairs = np.empty(len(mark), np.uint32), np.empty((len(indices) + 1, 2), np.uint32)
    for a in range(len(indptr) - 1):
        marked = False
        for slot in range(indptr[a], indptr[a + 1]):
            b = indices[slot]
            if slot + 64 < len(indices) and shared[slot + 32] > 1:
                prefetch(indices, indptr[indices[slot + 32]])
                prefetch(counts, len(MOTIFS) * indices[slot + 32] + _DIAMOND)
            prefetch(indptr, indices[min(slot + 64, len(indices) - 1)])
            if shared[slot] < 2 or ranks_below(indptr, a, b):
                continue
            if not marked:
                marked = True
                mark_neighbours(indptr, indices, a, mark, 1)
            found = tips_on(indptr, indices, b, mark, tips)
            for i in range(found):
                counts[tips[i], _DIAMOND] += found - 1
            complete = linked_tips(indptr, indices, b, tips[:found], mark, pairs)
            counts[a, _COMPLETE] += complete
            counts[b, _COMPLETE] += complete
            for i in range(complete):
                counts[pairs[i, 0], _COMPLETE] += 1
                counts[pairs[i, 1], _COMPLETE] += 1
        if marked:
            mark_neighbours(indptr, indices, a, mark, 0)


@kernel
def _from_degrees(
    indptr: np.ndarray, indices: np.ndarray, shared: np.ndarray, counts: np.ndarray, own: np.ndarray
) -> None:
    """Finish the counts. `own` receives each node's triangles, paths of two edges, and degree."""
    for a in range(len(indptr) - 1):
        closed = onward = 0
        for slot in range(indptr[a], indptr[a + 1]):
            b = indices[slot]
            prefetch(indptr, indices[min(slot + 48, len(indices) - 1)])
            closed += shared[slot]
            onward += indptr[b + 1] - indptr[b] - 1
        own[a, 0], own[a, 1], own[a, 2] = closed // 2, onward, indptr[a + 1] - indptr[a]
    for a in range(len(indptr) - 1):
        k, t = indptr[a + 1] - indptr[a], np.int64(own[a, 0])
        path, star, paw = -2 * t, k * (k - 1) * (k - 2) // 6, t * (k - 2)
        diamond, complete = counts[a, _DIAMOND], counts[a, _COMPLETE]
        for slot in range(indptr[a], indptr[a + 1]):
            b, on_edge = indices[slot], np.int64(shared[slot])
            prefetch(own, 3 * np.int64(indices[min(slot + 48, len(indices) - 1)]) + 1)
            other = np.int64(own[b, 2])
            path += (k - 1) * (other - 1) - on_edge + own[b, 1] - (k - 1)
            star += (other - 1) * (other - 2) // 2
            paw += own[b, 0] - on_edge + on_edge * (other - 2)
            diamond += on_edge * (on_edge - 1) // 2
        diamond -= 6 * complete
        square = counts[a, _SQUARE] // 2 - diamond - 3 * complete
        paw -= 4 * diamond + 12 * complete
        counts[a, _PATH] = path - 2 * paw - 4 * square - 6 * diamond - 12 * complete
        counts[a, _STAR] = star - paw - 2 * diamond - 4 * complete
        counts[a, _PAW], counts[a, _SQUARE], counts[a, _DIAMOND] = paw, square, diamond
