"""The further measures that a study can name. Each gives a table for one network."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from epimotif.base.validation import Natural, Probability, Seed, checked
from epimotif.measures import census, paths, percolation, reproduction, triangles
from epimotif.structure.network import Network

Columns = Mapping[str, Any]


def tally(values: np.ndarray, name: str) -> dict[str, np.ndarray]:
    return dict(zip((name, "nodes"), np.unique(values, return_counts=True), strict=True))


@checked()
def _reproduction(network: Network, *, rng: Seed) -> Columns:
    return reproduction.reproduction_ratios(network)


@checked()
def _local_clustering(network: Network, *, rng: Seed) -> Columns:
    return {"value": triangles.local_clustering(network)}


@checked()
def _betweenness(network: Network, *, rng: Seed) -> Columns:
    return {"value": paths.betweenness(network)}


@checked()
def _motifs(network: Network, *, rng: Seed) -> Columns:
    counts = census.node_census(network)
    tallies = [tally(counts[motif], "count") for motif in counts]
    return {
        "motif": np.repeat(list(counts), [len(part["count"]) for part in tallies]),
        **{name: np.concatenate([part[name] for part in tallies]) for name in ("count", "nodes")},
    }


@checked()
def _paths(network: Network, sources: Natural | None = 10, *, rng: Seed) -> Columns:
    nodes = paths.path_lengths(network, sources, rng=rng)
    return {"distance": np.arange(len(nodes)), "share": nodes / network.n_nodes}


@checked()
def _giant(network: Network, steps: Natural = 50, repeats: Natural = 1, *, rng: Seed) -> Columns:
    means = percolation.percolation(network, np.arange(steps + 1) / steps, repeats, rng=rng)
    return {"p": means.p, "giant": means.giant}


@checked()
def _components(
    network: Network, p: list[Probability], repeats: Natural = 1, *, rng: Seed
) -> Columns:
    means = percolation.percolation(network, p, repeats, rng=rng)
    entries = means.components.tocoo()
    return {"p": means.p[entries.row], "size": entries.col, "components": entries.data}


MEASURES: dict[str, Callable[..., Columns]] = {
    "reproduction": _reproduction,
    "local_clustering": _local_clustering,
    "betweenness": _betweenness,
    "motifs": _motifs,
    "paths": _paths,
    "giant": _giant,
    "components": _components,
}
