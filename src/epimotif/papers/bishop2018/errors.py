"""How the error grows with clustering, for Fig. 7 and its claims."""

import numpy as np

from epimotif.compare.estimate import Estimate, combine, slope
from epimotif.compare.results import Results

FAMILIES = {
    "regular": "4-regular",
    "poisson": "Erdős-Rényi",
    "negative_binomial": "negative binomial",
}
NEW, PGF, PRINTED_PGF = "clustered_effective_degree", "clustered_pgf", "printed_clustered_pgf"
UNCLUSTERED = "ebcm"
_FURTHER_RUNS = ("most_runs", "regular_runs", "more_runs")


def family_name(results: Results, family: str) -> str:
    """With the degree that this run has, which a parameter may have changed."""
    if family != "regular":
        return FAMILIES[family]
    regular = next(name for name in results.networks if name.startswith(family))
    return f"{results.mean(regular, 'mean_degree').value:g}-regular"


def clustering_of(results: Results, network: str) -> float:
    return results.settings(network).get("clustering", 0.0)


def errors_by_level(
    results: Results, family: str, epidemic: str, quantity: str = "max_error", model: str = NEW
) -> dict[float, Estimate]:
    """One model's error at each clustering above 0."""
    return {
        clustering_of(results, name): results.estimate(name, epidemic, quantity, model)
        for name in results.networks
        if name.startswith(f"{family}_v")
    }


def growing_errors(
    results: Results, family: str, epidemic: str, quantity: str = "max_error"
) -> dict[float, Estimate]:
    """The new model's errors, from the further runs where a level has them."""
    errors = errors_by_level(results, family, epidemic, quantity)
    if epidemic != "base":
        return errors
    for network, name in results.pairs:
        if name in _FURTHER_RUNS and network.startswith(f"{family}_v"):
            errors[clustering_of(results, network)] = results.estimate(network, name, quantity, NEW)
    return errors


def exponent(errors: dict[float, Estimate]) -> Estimate:
    """The slope of log error against log clustering."""
    return slope(np.log(list(errors)), [combine(np.log, error) for error in errors.values()])
