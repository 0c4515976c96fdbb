"""Who is immune and who is infected when a run starts."""

from typing import NamedTuple

import numpy as np

from epimotif.base.errors import InputError, under
from epimotif.kernels.jit import inline
from epimotif.kernels.random import Key, bits, sample
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.selection import NOBODY, Chosen, Mask, Selection, find_named
from epimotif.structure.network import Network


class Start(NamedTuple):
    """Index cases that have lots but no candidates are drawn last, from all who are not immune."""

    cases: Chosen
    immune: Chosen

    @property
    def index_cases(self) -> int:
        return self.cases.size


def _named_cases(network: Network, given: object) -> np.ndarray:
    if isinstance(given, list | Mask):
        return find_named(network, given)
    return given.choose(network).sure if isinstance(given, Selection) and given.is_whole else NOBODY


def _immune(network: Network, epidemic: Epidemic, named_cases: np.ndarray) -> Chosen:
    if isinstance(epidemic.immune, Selection):
        return epidemic.immune.choose(network, named_cases)
    nodes = find_named(network, epidemic.immune) if epidemic.immune else NOBODY
    if len(both := np.intersect1d(nodes, named_cases)):
        raise InputError(f"{network.names[both[0]]!r} is also an index case")
    return Chosen(nodes)


def _selected_cases(network: Network, selection: Selection, immune: Chosen) -> Start:
    """The index cases are drawn before the lots for immunity, so that there always are enough."""
    if immune.lots == len(immune.candidates):
        immune = Chosen(np.concatenate([immune.sure, immune.candidates]))
    cases = selection.choose(network, immune.sure, least=1)
    if not cases.size:
        raise InputError("selects no node that is not immune")
    rivals = np.isin(cases.sure, immune.candidates).sum()
    rivals += min(np.isin(cases.candidates, immune.candidates).sum(), cases.lots)
    if len(immune.candidates) - rivals < immune.lots:
        raise InputError("may take nodes that are needed for immune; ask for fewer of either")
    return Start(cases, immune)


def starting_state(network: Network, epidemic: Epidemic) -> Start:
    given = epidemic.initial_infected
    with under("initial_infected"):
        named = _named_cases(network, given)
    with under("immune"):
        immune = _immune(network, epidemic, named)
    if isinstance(given, Selection):
        with under("initial_infected"):
            return _selected_cases(network, given, immune)
    count = epidemic.index_count(network.n_nodes)
    if (left := network.n_nodes - immune.size) < count:
        raise InputError(f"leaves {left} nodes, too few for {count} index cases", "immune")
    return Start(Chosen(named, NOBODY, 0 if len(named) else count), immune)


@inline
def draw_start(start: Start, key: Key, taken: np.ndarray, chosen: np.ndarray) -> tuple[int, int]:
    """List a run's index cases, and then its immune nodes. Return the first count, and the sum.

    `chosen` has room for twice the nodes. `taken` is all false, and is left so.
    """
    index, immune, nodes = start.cases, start.immune, len(taken)
    cases = len(index.sure) + index.lots
    sure = cases + len(immune.sure)
    count, room = sure + immune.lots, chosen[nodes:]
    for i, node in enumerate(index.sure):
        chosen[i], taken[node] = node, True
    for i, node in enumerate(immune.sure):
        chosen[cases + i], taken[node] = node, True
    drawn = chosen[len(index.sure) : cases]
    if len(index.candidates):
        sample(index.candidates, len(index.candidates), bits(key, 1), taken, drawn)
    if immune.lots:
        free = 0
        for node in immune.candidates:
            room[free] = node
            free += not taken[node]
        sample(room, free, bits(key, 2), taken, chosen[sure:count])
    if index.lots and not len(index.candidates):
        free = 0
        for node in range(nodes if count > cases else 0):
            room[free] = node
            free += not taken[node]
        sample(room[:free], free or nodes, bits(key, 1), taken, drawn)
    for i in range(count):
        taken[chosen[i]] = False
    return cases, count
