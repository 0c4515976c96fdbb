"""Whom a scenario would vaccinate."""

from collections.abc import Sequence

import numpy as np

from epimotif.compare.results import Results
from epimotif.simulators.settings.interventions import Vaccination
from epimotif.structure.network import Network


def chance_of_a_dose(campaigns: Sequence[Vaccination], network: Network) -> np.ndarray:
    """For each node. Those that tie for the last doses share them, since each run draws lots."""
    chance = np.zeros(network.n_nodes)
    for campaign in sorted(campaigns, key=lambda x: x.time):
        pool = campaign.pool(network)
        tier = np.unique(-campaign.scores(network)[pool], return_inverse=True)[1]
        free = np.bincount(tier, 1 - chance[pool])
        doses = np.clip(campaign.choose(network).size - (np.cumsum(free) - free), 0, free)
        chance[pool] += (1 - chance[pool]) * (doses / np.maximum(free, 1e-12))[tier]
    return chance.round(9)


def doses(campaigns: Sequence[Vaccination], network: Network) -> int:
    return sum(campaign.choose(network).size for campaign in campaigns)


def targets(results: Results, network: str, epidemic: str) -> dict[str, np.ndarray]:
    """For each scenario that does not vaccinate blindly, each node's chance of a dose."""
    if results.compared(network, epidemic, "scenarios").empty:
        return {}
    return {
        name: chance_of_a_dose(scenario.vaccinate, results.network(network))
        for name, scenario in results.scenarios(epidemic).items()
        if any(x.by != "random" or x.group or x.labels for x in scenario.vaccinate)
    }
