"""The course of any disease on any design, by a renewal equation.

Let F_j(t) be the chance that the node at position j of a subgraph has not been infected from
outside it by t, and d the delay from j to a within it. The chance that the subgraph has not
infected a is θ_a(t) = E Π_j F_j(t - d). The design's PGF gives F and S from θ.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np
from scipy import sparse

from epimotif.base.errors import NotApplicableError, SolverError
from epimotif.models.branching.membership import Membership
from epimotif.models.branching.pooling import NodeMembership
from epimotif.models.branching.process import Arrivals, Branching
from epimotif.models.branching.routes import Routes, log_of
from epimotif.models.disease import NaturalHistory
from epimotif.models.population import Population
from epimotif.models.system import Infections

_ROWS = 4096  # that stand for all of a pool's samples
_ROWS_IN_BULK, _FEWEST_ROWS = 2**14, 4  # for all the pools of a bulk, and for each
_STAGE = 400  # steps, after which the step may double
_STEPS_IN_A_WAIT, _STEPS_IN_AN_E_FOLD = 10, 25
_MOST_STAGES, _SETTLED = 250, 1e-7


def _rows_by_state(totals: np.ndarray, membership: Membership) -> np.ndarray:
    """How many rows each state gets, where its routes have these total weights."""
    is_used = totals > 0
    if not isinstance(membership, NodeMembership):
        return is_used * _ROWS * min(is_used.sum(), 4) / is_used.sum()
    # These pools are many, and most of them are of little account.
    onward = membership.means * (1 + membership.further.sum(axis=1))
    onward = totals * np.repeat(onward, len(totals) // membership.pools)
    return is_used * np.maximum(_ROWS_IN_BULK * onward / onward.sum(), _FEWEST_ROWS)


def _thinned(arrivals: Arrivals, rate: float, membership: Membership) -> Arrivals:
    """Rows at even steps through an order by what they add to growth, so that this is kept."""
    (slot, weight, matrix), latent, wait = arrivals
    first, lengths = matrix.indptr[:-1], np.diff(matrix.indptr)
    states = matrix.shape[1]
    further = np.repeat(membership.further.sum(axis=1), states // membership.pools)
    growth = np.add.reduceat(further[matrix.indices] * np.exp(-rate * (latent + wait)), first)
    classes = states // membership.pools  # of susceptibility, whose shares must be kept too
    stratum = (slot * 64 + lengths) * classes + matrix.indices[first] % classes
    order = np.argsort(stratum + growth / (1 + growth))
    totals = np.bincount(slot, weight, states)
    wanted = _rows_by_state(totals, membership)
    size = round(wanted.sum())
    running = np.cumsum((weight * wanted[slot] / totals[slot])[order])
    rows = order[np.searchsorted(running, (np.arange(size) + 0.5) * running[-1] / size)]
    entries = sparse.csr_array((np.arange(matrix.nnz), matrix.indices, matrix.indptr))[rows].data
    shares = totals[slot[rows]] / np.bincount(slot[rows])[slot[rows]]
    return Arrivals(Routes(slot[rows], shares, matrix[rows]), latent[entries], wait[entries])


def _joined(parts: list[Arrivals]) -> Arrivals:
    slots, weights, matrices = zip(*(x.routes for x in parts), strict=True)
    routes = Routes(np.concatenate(slots), np.concatenate(weights), sparse.vstack(matrices, "csr"))
    return Arrivals(routes, *(np.concatenate(x) for x in list(zip(*parts, strict=True))[1:]))


class _Stepper:
    """Steps of one length. It knows the past as `escapes`: for each time and state, log F."""

    def __init__(self, process: Branching, arrivals: Arrivals, seed: float, step: float) -> None:
        self.step, self._process, self._routes = step, process, arrivals.routes
        matrix, self._states = arrivals.routes.matrix, process.states
        row = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
        lag, part = np.divmod((arrivals.latent.astype(float) + arrivals.wait) / step, 1)
        lag = np.minimum(lag, _MOST_STAGES * _STAGE).astype(int)
        self.memory = lag.max() + 2
        # A delay falls between two earlier times, and takes a share of each.
        column = (self.memory - 1 - lag) * self._states + matrix.indices
        places = np.append(row, row), np.append(column, column - self._states)
        shape = matrix.shape[0], self.memory * self._states
        self._lagged = sparse.csr_array((np.append(1 - part, part), places), shape=shape)
        # An index case is infectious at once, so its routes take only their wait.
        order = np.argsort(arrivals.wait)
        self._waits, self._rows = arrivals.wait[order], row[order]
        self._no_index_case = log_of(1 - process.seeded(seed))

    def advance(
        self, t: np.ndarray, escapes: np.ndarray
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """For each step of a stage, θ by pool and class, and log F."""
        times = t[-1] + self.step * np.arange(2 - self.memory - 1, _STAGE + 1)
        past = np.column_stack([np.interp(times, t, column) for column in escapes.T])
        slot, weight, _ = self._routes
        from_seeds, arrived = np.zeros(len(slot)), 0
        membership, not_imported = self._process.membership, self._process.log_not_imported(times)
        for now in range(self.memory, len(times)):
            before, arrived = arrived, np.searchsorted(self._waits, times[now], "right")
            np.add.at(from_seeds, self._rows[before:arrived], self._no_index_case)
            past[now] = 2 * past[now - 1] - past[now - 2]  # a guess, for delays under one step
            logs = self._lagged @ past[now - self.memory + 1 : now + 1].ravel() + from_seeds
            theta = 1 + np.bincount(slot, weight * np.expm1(np.minimum(logs, 0)), self._states)
            theta = theta.reshape(membership.pools, -1)
            past[now] = (log_of(membership.further_pgf(theta)) + not_imported[now]).ravel()
            yield theta, past[now]


class _Pace:
    """How long a step may be. The first is short, since index cases transmit at once."""

    def __init__(self, parts: list[Arrivals], rate: float) -> None:
        waits = np.array([x.wait.mean() for x in parts], float)
        delays = np.array([np.mean(x.latent + x.wait) for x in parts], float)
        spreads = np.array([np.std(x.latent + x.wait) for x in parts], float)
        self._by_growth = 1 / (_STEPS_IN_AN_E_FOLD * rate) if rate else np.inf
        # However short the wait, a latent period that varies smooths out the later generations.
        # One that is fixed leaves them as jumps, which need only be put close to their times.
        detail = np.maximum(waits, np.clip(spreads, delays / 50, delays))
        self._by_detail = detail.max() / _STEPS_IN_A_WAIT
        self._by_delay = delays.max() / _STEPS_IN_A_WAIT
        briefest = np.maximum(waits, delays / 500).min()
        self.first = float(min(briefest / _STEPS_IN_A_WAIT, self._by_growth))

    def longest_at(self, t: float) -> float:
        """Growth and jumps both fade, so their limits are eased as time goes on."""
        by_growth = max(self._by_growth, 2 * t / _STAGE)
        by_detail = max(self._by_detail, t / (2 * _STAGE))
        return min(by_growth, by_detail, self._by_delay)


def _ever_infected(
    process: Branching, seed: float, times: np.ndarray, escapes: np.ndarray | float
) -> np.ndarray:
    """`escapes` is the chance that no subgraph has infected a node, by time and class."""
    spared = escapes * np.exp(process.log_not_imported(times))
    susceptible = (1 - process.immune) * (1 - process.seeded(seed))
    return seed + susceptible * ((1 - spared) @ process.susceptibility.weights)


def infections(
    process: Branching, tau: float, seed: float, t_end: float
) -> tuple[np.ndarray, np.ndarray]:
    """Times, and the share ever infected by each, up to `t_end` or until nothing changes."""
    start, end = 0.0, 0.0
    if process.importation:
        start, end = process.importation.start, process.importation.end or 0
    if not (blocks := process.arrivals(tau)):
        t = np.unique([0, t_end, *np.linspace(start, end, _STAGE).clip(max=t_end)])
        return t, _ever_infected(process, seed, t, escapes=1)
    rate, membership = process.growth_along(blocks), process.membership
    parts = [_thinned(x, rate or 1 / np.mean(x.latent + x.wait), membership) for x in blocks]
    arrivals, pace = _joined(parts), _Pace(parts, rate)
    stepper = _Stepper(process, arrivals, seed, pace.first)
    t, ever, escapes = np.zeros(1), np.full(1, seed), np.zeros((1, process.states))
    for stage in count():
        thetas, logs = map(np.array, zip(*stepper.advance(t, escapes), strict=True))
        later = t[-1] + stepper.step * np.arange(1, _STAGE + 1)
        by_pool = thetas.transpose(1, 0, 2).reshape(membership.pools, -1)
        in_network = membership.pgf(by_pool).reshape(_STAGE, -1)
        t, ever = (
            np.append(t, later),
            np.append(ever, _ever_infected(process, seed, later, in_network)),
        )
        escapes = np.vstack([escapes, logs])
        remembered = np.interp(t[-1] - stepper.memory * stepper.step, t, ever, left=0)
        is_settled = t[-1] >= end and ever[-1] - remembered <= _SETTLED * ever[-1]
        if t[-1] >= t_end or is_settled:
            break
        if stage == _MOST_STAGES:
            raise SolverError(
                f"model renewal had reached only t = {t[-1]:.4g} after {len(t):,} steps; "
                "lower t_max, raise initial_fraction, or use Theory for the final size"
            )
        if 2 * stepper.step <= pace.longest_at(max(t[-1] - start, 0)):
            stepper = _Stepper(process, arrivals, seed, 2 * stepper.step)
    return t, ever


def renewal(
    population: Population, tau: float, gamma: float, seed: float, disease: NaturalHistory
) -> Infections:
    process = Branching(population.extracted or population.parsed_design(), disease)
    return Infections(lambda t_end: infections(process, tau, seed, t_end))


def extracted(
    population: Population, tau: float, gamma: float, seed: float, disease: NaturalHistory
) -> Infections:
    """The same equation, on subgraphs that were found in the network."""
    if population.extracted is None:
        raise NotApplicableError(
            "it needs a network to find subgraphs in; for a design, use renewal"
        )
    return renewal(population, tau, gamma, seed, disease)
