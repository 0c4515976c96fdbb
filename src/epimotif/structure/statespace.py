"""Every SIR state of a small graph, and the transitions between them as sparse matrices.

A node may also hold half-links that are not yet paired (house2010, section 2.3.2). Its states are
then (S, l) and (I, l), for l from its number of stubs down to 0, and R. States are numbered so that
every transition raises the number, which makes all the matrices triangular.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve_triangular

from epimotif.structure.subgraphs import classes, symmetries

SUSCEPTIBLE, INFECTED, RECOVERED = range(3)


def count_states(stubs: Sequence[int]) -> int:
    """The size of the state space, found without building it."""
    return math.prod(2 * int(count) + 3 for count in stubs)


class StateSpace:
    """`status[s, i]` is the status of node i in state s, and `links[s, i]` its half-links.

    Matrices act on a column of state probabilities: `dp/dt = Q @ p`.
    """

    def __init__(self, adjacency: np.ndarray, stubs: Sequence[int] | None = None) -> None:
        self.adjacency = adjacency
        self.nodes = len(adjacency)
        self.stubs = np.array([0] * self.nodes if stubs is None else stubs)
        self._radix = tuple(2 * self.stubs + 3)
        self.size = math.prod(self._radix)
        self._digits = np.column_stack(np.unravel_index(np.arange(self.size), self._radix))
        self._stride = self.size // np.cumprod(self._radix)
        self.status, used = np.divmod(self._digits, self.stubs + 1)
        self.links = np.where(self.status == RECOVERED, 0, self.stubs - used)
        self.susceptible = self.status == SUSCEPTIBLE
        self.infected = self.status == INFECTED
        # Infected neighbours of each susceptible node, counted by the weight of the link.
        self.pressure = (self.infected @ adjacency) * self.susceptible

    def label(self, state: int) -> str:
        return "".join("SIR"[status] for status in self.status[state])

    def _move(self, steps: np.ndarray, rates: np.ndarray) -> sparse.csr_array:
        """Each node of each state advances through its own states by `steps`, at `rates`."""
        source, node = np.nonzero(rates)
        jump = np.broadcast_to(steps, rates.shape)[source, node] * self._stride[node]
        rate = rates[source, node].astype(float)
        # SciPy before 1.17 solves triangular systems only with 32-bit indices.
        entries = np.array([np.append(source + jump, source), np.append(source, source)], np.int32)
        return sparse.csr_array(
            (np.append(rate, -rate), tuple(entries)), shape=(self.size, self.size)
        )

    def infection(self, rates: np.ndarray, *, uses_link: bool = False) -> sparse.csr_array:
        """Susceptible nodes are infected at `rates`, given by node or by state and node."""
        steps = self.stubs + 1
        if uses_link:
            steps = steps + 1
        return self._move(steps, rates * self.susceptible)

    def link_loss(self, rates: np.ndarray) -> sparse.csr_array:
        """Each half-link is used up at `rates`, with no change of status."""
        return self._move(np.array(1), rates * self.links)

    def generator(self, tau: float, gamma: float) -> sparse.csr_array:
        """Transmission within the graph, and recovery: the master equation of a closed graph."""
        recovery = self._move(self.links + 1, gamma * self.infected)
        return self.infection(tau * self.pressure) + recovery

    def seeded(self, probability: float | np.ndarray) -> np.ndarray:
        """The distribution in which each node is infected independently, with all its links."""
        chance = self.infected * probability + self.susceptible * (1 - probability)
        return (chance * (self.links == self.stubs)).prod(axis=1)

    def at_end(self, tau: float, gamma: float, values: np.ndarray) -> np.ndarray:
        """For each starting state, the expectation of `values` in the state where it all ends.

        One triangular solve over the jump chain, in place of house2010's Eq. 23.
        """
        generator = self.generator(tau, gamma)
        leaving = -generator.diagonal()
        ended = leaving == 0
        system = sparse.diags_array(ended.astype(float)) - generator.T
        return spsolve_triangular(system.tocsr(), (values.T * ended).T.astype(float), lower=False)

    def lumping(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        """Matrices that sum symmetric states into classes, and share a class evenly among them.

        A symmetric generator Q lumps to `merge @ Q @ spread` (house2010, Eq. 26).
        """
        images = [
            self._digits[:, permutation] @ self._stride
            for permutation in symmetries(self.adjacency, self.stubs.tolist())
        ]
        _, lump, sizes = np.unique(
            classes(self.size, images), return_inverse=True, return_counts=True
        )
        merge = sparse.csr_array((np.ones(self.size), (lump, np.arange(self.size))))
        return merge, (merge.T @ sparse.diags_array(1 / sizes)).tocsr()
