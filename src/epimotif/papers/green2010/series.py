"""Quantities that both the figures and the claims use."""

import pandas as pd

from epimotif.compare.results import Results

# Two samples of one generator: spatial networks have Poisson degrees, and with a wide kernel or
# once rewired at random they have nothing else.
TWIN_POISSONS = ("spatial_none", "poisson")
REWIRED_TWINS = ("spatial_reclustered", "poisson_clustered_0.6")


def correlation_sums(results: Results, network: str) -> pd.DataFrame:
    """χ, with a row for each replicate and a column for each distance."""
    table = results.measured(network, "paths")
    return (
        table.pivot(index="replicate", columns="distance", values="share").fillna(0).cumsum(axis=1)
    )


def giant_curves(results: Results, network: str) -> pd.DataFrame:
    """The largest component's share, with a row for each replicate and a column for each p."""
    return results.measured(network, "giant").pivot(index="replicate", columns="p", values="giant")
