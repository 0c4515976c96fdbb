"""Vaccination: at a set time, some nodes become immune, or less susceptible."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import helper, inline
from epimotif.kernels.random import Key, bits, sample, shuffle, uniform
from epimotif.simulators.settings.interventions import Vaccination
from epimotif.structure.network import Network

_ORDER = 2**40  # beyond the counters of the lots


class Campaigns(NamedTuple):
    """Campaign `c` may choose the nodes `listed[bounds[c]:bounds[c + 1]]`, and takes `doses[c]`.

    They are listed best first, and `tiers` numbers the sets that tie, and draw lots. `gaps` are
    the times between doses. Campaigns stand in order of time, and `numbers` are their places in the
    user's list. `chosen` marks the nodes that the current run has chosen so far.
    """

    numbers: np.ndarray
    times: np.ndarray
    gaps: np.ndarray
    efficacies: np.ndarray
    is_leaky: np.ndarray
    doses: np.ndarray
    is_whole: np.ndarray
    listed: np.ndarray
    tiers: np.ndarray
    bounds: np.ndarray
    chosen: np.ndarray


def _ranked(campaign: Vaccination, network: Network) -> tuple[np.ndarray, np.ndarray]:
    """The nodes that it may choose, best first, and the tier of each."""
    pool = campaign.pool(network)
    scores = campaign.scores(network)[pool]
    is_listed = isinstance(campaign.labels, list) and campaign.is_whole and campaign.by == "random"
    if campaign.per_day and is_listed:  # in the order in which they are written
        nodes, places = np.unique(network.find(campaign.labels), return_index=True)
        scores = -places[np.isin(nodes, pool)]
    order = np.argsort(-scores, kind="stable")
    return pool[order], np.unique(-scores[order], return_inverse=True)[1]


def campaigns(given: Sequence[Vaccination], network: Network) -> Campaigns:
    numbers = np.argsort([x.time for x in given], kind="stable")
    given = [given[number] for number in numbers]
    ranked = [_ranked(campaign, network) for campaign in given]
    return Campaigns(
        numbers=numbers,
        times=np.array([x.time for x in given], float),
        gaps=np.array([1 / x.per_day if x.per_day else 0 for x in given], float),
        efficacies=np.array([x.efficacy for x in given], float),
        is_leaky=np.array([x.leaky for x in given], np.bool_),
        doses=np.array([x.choose(network).size for x in given], np.int64),
        is_whole=np.array([x.is_whole for x in given], np.bool_),
        listed=np.concatenate([np.empty(0, np.int32), *(nodes for nodes, _ in ranked)]),
        tiers=np.concatenate([np.empty(0, np.int64), *(tiers for _, tiers in ranked)]),
        bounds=np.cumsum([0, *(len(nodes) for nodes, _ in ranked)]),
        chosen=np.zeros(network.n_nodes if given else 0, np.bool_),
    )


@helper
def choose(rule: Campaigns, which: int, key: Key, nodes: np.ndarray) -> int:
    """List a campaign's nodes in the order of their doses, and return how many they are.

    `nodes` has room for twice the nodes of the network.
    """
    key, room = bits(key, 2 * rule.numbers[which]), nodes[len(rule.chosen) :]
    place, end, count = rule.bounds[which], rule.bounds[which + 1], 0
    for node in rule.listed[place : end if rule.is_whole[which] else place]:
        rule.chosen[node] = False
    while place < end and count < rule.doses[which]:
        tier, free = rule.tiers[place], 0
        while place < end and rule.tiers[place] == tier:
            room[free] = rule.listed[place]
            free, place = free + (not rule.chosen[rule.listed[place]]), place + 1
        drawn = nodes[count : min(count + free, rule.doses[which])]
        sample(room, free, key, rule.chosen, drawn)
        if rule.gaps[which]:
            shuffle(drawn, bits(key, _ORDER + tier))
        count += len(drawn)
    return count


@inline
def works(rule: Campaigns, which: int, key: Key, node: int) -> bool:
    """A leaky dose does something for everyone."""
    ticket = uniform(bits(key, 2 * rule.numbers[which] + 1), node)
    return rule.is_leaky[which] or ticket < rule.efficacies[which]
