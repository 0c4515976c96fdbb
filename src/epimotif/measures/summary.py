"""The measures that are quick at any size, in one row."""

import numpy as np

from epimotif.base.validation import checked
from epimotif.measures.census import census, motif_ratios, square_clustering
from epimotif.measures.degrees import assortativity, degree_moments, neighbour_correlation
from epimotif.measures.percolation import component_sizes
from epimotif.measures.triangles import global_clustering, local_clustering, triangles
from epimotif.structure.network import Network


@checked()
def measure(network: Network) -> dict[str, float]:
    """Size, degrees, clustering, components and the four-node census. See docs/python.md.

    Parameters
    ----------
    network
        The network to measure. Any weights and times are ignored.

    Returns
    -------
    dict
        The measures by name. Size has `nodes`, `edges`, `components` and `largest_component`, which
        is a share of the nodes. Degrees have `mean_degree`, `degree_variance`, `moment_ratio`,
        `max_degree` and `assortativity`. Clustering has `clustering`, `mean_local_clustering`,
        `square_clustering`, `triangles`, `triangle_variance` and `triangle_correlation`. Each motif
        of `census` has a count, such as `square_count`. `closed_ratio`, `square_ratio`,
        `diamond_ratio` and `complete_ratio` are shares of all paths, squares, diamonds and complete
        graphs.

    Examples
    --------
    >>> import epimotif as em
    >>> paw = em.Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)])
    >>> measures = em.measure(paw)
    >>> measures["mean_degree"], measures["clustering"], measures["paw_count"]
    (2.0, 0.6, 1)
    """
    at_node, counts = triangles(network), census(network)
    components, nodes = component_sizes(network), max(network.n_nodes, 1)
    return {
        "nodes": network.n_nodes,
        "edges": network.n_edges,
        **degree_moments(network),
        "max_degree": int(network.degrees.max(initial=0)),
        "assortativity": assortativity(network),
        "clustering": global_clustering(network),
        "mean_local_clustering": float(local_clustering(network).sum()) / nodes,
        "square_clustering": square_clustering(counts),
        "triangles": int(at_node.sum()) // 3,
        "triangle_variance": float(np.var(at_node)) if network.n_nodes else 0.0,
        "triangle_correlation": neighbour_correlation(network, at_node),
        "components": len(components),
        "largest_component": int(components.max(initial=0)) / nodes,
        **{f"{motif}_count": count for motif, count in counts.items()},
        **{f"{motif}_ratio": ratio for motif, ratio in motif_ratios(counts).items()},
    }
