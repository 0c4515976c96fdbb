"""The mean-field model for any set of subgraphs (ritchie2016, section 2.3, as corrected).

It follows θ for every position, and the number per node of every subgraph in every state.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse

from epimotif.base.errors import NotApplicableError
from epimotif.base.validation import parse
from epimotif.models.population import Population
from epimotif.models.system import TINY, System
from epimotif.structure.hyperstubs import HyperstubDesign
from epimotif.structure.statespace import StateSpace

MAX_NODES = 10


def state_spaces(design: HyperstubDesign, limit: int = MAX_NODES) -> list[StateSpace]:
    largest = max(subgraph.size for subgraph in design.blocks)
    if largest > limit:
        raise NotApplicableError(
            f"a subgraph of {largest} nodes has {3**largest:.3g} states; the limit is {limit} nodes"
        )
    return [StateSpace(subgraph.matrix) for subgraph in design.blocks]


def _design(given: Mapping[str, Any] | None) -> HyperstubDesign:
    if given is None or "subnets" in given:
        raise NotApplicableError(
            "it needs the subgraphs that the network was built from, as a hyperstub network has"
        )
    return parse(HyperstubDesign, given)


def subgraph(
    population: Population, tau: float, gamma: float, seed: float, *, as_printed: bool = False
) -> System:
    design = _design(population.design)
    spaces = state_spaces(design)
    first = np.cumsum([0] + [space.nodes for space in spaces])
    positions = first[-1]
    # A pool's count is shared evenly, so its argument in the PGF is the mean of its positions' θ.
    average = np.zeros((len(design.pools), positions))
    for row, pool in zip(average, design.pools, strict=True):
        row[first[pool.block] + np.array(pool.positions)] = 1 / len(pool.positions)
    pool_of = average.argmax(axis=0)

    def stacked(matrices: list[Any]) -> sparse.csr_array:
        return sparse.csr_array(sparse.block_diag(matrices, dtype=float))

    within = stacked([space.generator(tau, gamma) for space in spaces])
    susceptible = stacked([sparse.csr_array(space.susceptible.T) for space in spaces])
    pressure = stacked([sparse.csr_array(tau * space.pressure.T) for space in spaces])
    from_outside = [
        [space.infection(np.arange(space.nodes) == node) for node in range(space.nodes)]
        for space in spaces
    ]
    fastest = tau * positions * max(subgraph.matrix.max() for subgraph in design.blocks)
    bounds = np.cumsum([0] + [space.size for space in spaces])

    def rates(y: np.ndarray) -> tuple[np.ndarray, float]:
        theta, states = y[:positions], y[positions:]
        # T_i / M_i, where M_i counts the susceptible nodes in position i.
        hazard = np.clip((pressure @ states) / (np.abs(susceptible @ states) + TINY), 0, fastest)
        _, gradient, hessian = design.pgf(average @ theta)
        decay = average @ (theta * hazard)
        force = (hessian @ decay / (gradient + TINY))[pool_of]  # (TΔ)_i / M_i
        if as_printed:
            hazard = (pressure @ states) / (gradient @ average + TINY)  # T_i / J_i
            decay = average @ (theta * hazard)
            force = theta * (hessian @ (average @ hazard) @ average)  # (TΔ)_i
        change = within @ states
        for block, matrices in enumerate(from_outside):
            own = slice(bounds[block], bounds[block + 1])
            for position, matrix in enumerate(matrices, first[block]):
                change[own] += force[position] * (matrix @ states[own])
        return np.concatenate([-theta * hazard, change]), (1 - seed) * gradient @ decay

    start = [
        copies * space.seeded(seed) for copies, space in zip(design.copies, spaces, strict=True)
    ]
    names = [f"theta{i + 1}" for i in range(positions)]
    names += [
        f"G{b}({space.label(s)})" for b, space in enumerate(spaces) for s in range(space.size)
    ]
    return System(np.concatenate([np.ones(positions), *start]), rates, names=names)


def printed_subgraph(population: Population, tau: float, gamma: float, seed: float) -> System:
    """With Eqs. 6 and 7 as printed: T_i is divided by J_i, and (TΔ)_i by nothing."""
    return subgraph(population, tau, gamma, seed, as_printed=True)
