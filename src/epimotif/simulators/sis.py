"""Exact SIS epidemics, by uniformisation.

Every half-edge fires at rate tau and every node at rate gamma, whatever their states; a firing
does nothing unless its source is infected. The total rate is constant, so the number of firings
between two times is Poisson and no waiting time is ever drawn.
"""

import numpy as np

from epimotif.kernels.jit import kernel
from epimotif.kernels.random import Key, below, bits
from epimotif.network import Network
from epimotif.simulators.ensemble import Ensemble, choose_index_cases
from epimotif.simulators.epidemic import Epidemic


def run(network: Network, epidemic: Epidemic, tau: float, keys: np.ndarray) -> Ensemble:
    """One run for each key."""
    nodes, times = network.n_nodes, epidemic.times
    result = Ensemble.blank(epidemic, nodes, len(keys))
    index_cases = epidemic.index_cases(network)
    # A firing is a pair (source, target). A node's own firing has it as both.
    everyone = np.arange(nodes, dtype=np.int32)
    pairs = np.column_stack(
        [np.append(network.owners, everyone), np.append(network.indices, everyone)]
    ).view(np.uint32)
    contacts = tau * len(network.indices)
    rate = contacts + epidemic.gamma * nodes
    window = times >= epidemic.endemic_start - 1e-9
    outbreak, _ = epidemic.thresholds(nodes)
    for i, key in enumerate(keys):
        firings = np.random.default_rng(key).poisson(rate * epidemic.dt, len(times) - 1)
        infected = np.zeros(len(times), np.int32)
        _fire(pairs, nodes, contacts / (rate or 1), firings, index_cases, key, infected)
        result.outcome[i] = infected[window].mean() / nodes
        result.kept[i] = infected.max() >= outbreak
        if epidemic.curves:
            result.infected[i], result.susceptible[i] = infected, nodes - infected
    return result


@kernel
def _fire(
    pairs: np.ndarray,
    nodes: int,
    contact_share: float,
    firings: np.ndarray,
    index_cases: np.ndarray,
    key: Key,
    infected: np.ndarray,
) -> None:
    state = np.zeros(nodes, np.bool_)
    infected[0] = choose_index_cases(index_cases, bits(key, 1), state, np.empty(nodes, np.uint32))
    half_edges = len(pairs) - nodes
    split = np.uint64(contact_share * 2.0**53)
    stream, draws = bits(key, 0), 0
    for point in range(len(firings)):
        if infected[point] == 0:
            return
        for _ in range(firings[point]):
            contact = (bits(stream, draws) >> np.uint64(11)) < split
            first, choices = (0, half_edges) if contact else (half_edges, nodes)
            pair = np.uint64(first + below(stream, draws + 1, choices))
            source, target = pairs[pair, 0], pairs[pair, 1]
            state[target] = contact & (state[source] | state[target])
            draws += 2
        infected[point + 1] = np.count_nonzero(state)
