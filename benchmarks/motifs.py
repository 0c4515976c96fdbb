"""Time and memory of look-alikes, once the chain is compiled."""

import time

import networkx as nx
from timing import peak_kilobytes, with_hubs

import epimotif as em


def clustered(nodes: int, clustering: float = 0.3) -> em.Network:
    return em.big_v(em.poisson(nodes, 5, rng=1), clustering, rng=1)


def with_more_triangles(network: em.Network) -> em.Network:
    """As many more as `clustered` has."""
    triangles = em.measure(network)["triangles"]
    level = em.global_clustering(network) * (1 + 1.25 * network.n_nodes / triangles)
    return em.big_v(network, level, rng=1)


NETWORKS = {
    "Big-V at 0.3, 3,000 nodes": lambda: clustered(3000),
    "Big-V at 0.3, 10^5 nodes": lambda: clustered(10**5),
    "Holme and Kim's, 10^5 nodes": lambda: em.Network.from_networkx(
        nx.powerlaw_cluster_graph(10**5, 3, 0.8, seed=1)
    ),
    "a power law, 10^5 nodes": lambda: with_more_triangles(with_hubs(10**5)),
}

if __name__ == "__main__":
    em.lookalike(clustered(200), keep_closest=True, rng=1)
    for name, make in NETWORKS.items():
        network, started = make(), time.perf_counter()
        made = em.lookalike(network, rng=1)
        seconds = time.perf_counter() - started
        peak = peak_kilobytes() / 1000
        each = made.info["proposals"] / made.n_edges
        print(f"{name:<38}{seconds:6.2f} s, {each:4.0f} proposals an edge, {peak:.0f} MB so far")
