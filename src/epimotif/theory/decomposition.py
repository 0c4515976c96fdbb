"""What motif decomposition leaves of cliques of four (ritchie2014, section 5.1, as corrected)."""

import math

import numpy as np
from scipy.linalg import expm

from epimotif.base.validation import Share, checked

# What is left of a clique, counting only edges that lie on a cycle within it.
HYPERNODES = ("node", "triangle", "square", "diamond", "K4")
# Eqs. 13-17 with λ = 1: the rate at which each column's kind yields each row's.
RATES = np.array(
    [
        [0, 9, 16, 4, 0],
        [0, -3, 0, 4, 0],
        [0, 0, -4, 1, 0],
        [0, 0, 0, -5, 6],
        [0, 0, 0, 0, -6],
    ]
)


@checked()
def hypernode_densities(clustering: Share) -> dict[str, float]:
    """Q1 to Q5, per node of a 3-regular network, once clustering exp(-3t) has fallen this far.

    They are what motif decomposition leaves of cliques of four, counting only the edges that lie on
    a cycle within a clique (ritchie2014, Eqs. 13-17, as corrected).

    Parameters
    ----------
    clustering
        The global clustering that is left, above 0 and up to 1. At 1 every clique is whole.

    Returns
    -------
    dict
        The numbers of each kind per node of the network, under the keys `"node"`, `"triangle"`,
        `"square"`, `"diamond"` and `"K4"`.
    """
    densities = expm(-RATES * math.log(clustering) / 3) @ [0, 0, 0, 0, 1 / 4]
    return dict(zip(HYPERNODES, densities.tolist(), strict=True))
