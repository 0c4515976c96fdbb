"""Importation: for a time, every susceptible node can be infected from outside the network."""

from typing import NamedTuple

import numpy as np

from epimotif.kernels.jit import inline
from epimotif.simulators.event_driven.event_queue import IMPORT, EventQueue, schedule
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.transmission import susceptibilities
from epimotif.structure.network import Network


class Importing(NamedTuple):
    """`delays` holds each node's mean time to be infected so. It is empty without importation."""

    delays: np.ndarray
    start: float
    end: float


def importing(network: Network, epidemic: Epidemic) -> Importing:
    given = epidemic.importation
    if given is None:
        return Importing(np.empty(0), 0.0, 0.0)
    with np.errstate(divide="ignore", over="ignore"):
        delays = 1 / (given.rate * susceptibilities(network, epidemic))
    return Importing(delays, float(given.start), float(given.end or 0))


@inline
def offer_import(rule: Importing, queue: EventQueue, node: int, since: float, draw: float) -> None:
    """Queue a node's next contact from outside, given an exponential `draw`."""
    time = since + draw * rule.delays[node]
    if time <= rule.end:
        schedule(queue, time, IMPORT, node, 0)
