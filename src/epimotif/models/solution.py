"""Solving a model on a grid of times, for `solve` and for studies alike."""

from dataclasses import dataclass

import numpy as np

from epimotif.base.errors import InputError, NotApplicableError
from epimotif.models.compartments import Staged
from epimotif.models.disease import NaturalHistory, modelled_stages, refuse_unmodelled
from epimotif.models.population import Population
from epimotif.models.system import (
    Infections,
    Model,
    Trajectory,
    build,
    integrate,
    long_enough,
    name_of,
    return_rate,
    settings_followed,
    takes_disease,
)
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.surveillance.incidence import as_rates


class NeverAlignedError(InputError, NotApplicableError):
    """Prevalence never reaches the level at which it was to be aligned."""


@dataclass(frozen=True)
class Solution:
    """`columns` holds S, I, R and any others. Their time 0 is the trajectory's time `shift`."""

    columns: dict[str, np.ndarray]
    shift: float
    trajectory: Trajectory


def solve_model(
    model: str | Model,
    population: Population,
    epidemic: Epidemic,
    tau: float,
    seed: float,
    *,
    times: np.ndarray,
    states: bool = False,
    to_the_end: bool = False,
    incidence: bool = False,
) -> Solution:
    """`to_the_end` follows SIR beyond the last time, so that the trajectory has the final size."""
    gamma, align, name = epidemic.gamma, epidemic.align, name_of(model)
    stages = modelled_stages(epidemic.process)
    disease = NaturalHistory.of(epidemic, population.nodes) if takes_disease(model) else None
    refuse_unmodelled(epidemic.refinements, settings_followed(model))
    if disease and seed + disease.immune > 1 + 1e-12:
        raise InputError("is more than the share that is not immune", "initial_fraction")
    system = build(model, population, tau, gamma, seed, epidemic.process, disease)

    def until(end: float, *, states: bool) -> Trajectory:
        if isinstance(system, Infections):
            t, ever = system.until(end)
            course = Trajectory(t, ever[:, None], gamma)
        else:
            course = integrate(name, system, gamma, seed, end, states=states, process=stages)
        if disease:
            return Staged(course.t, course.values, gamma, disease)
        return course

    t_max, shift = times[-1], 0.0
    further = align or (to_the_end and not epidemic.kind.is_recurrent)
    latency = 2000 * disease.latent.mean() if disease else 0
    if epidemic.importation:
        latency += epidemic.importation.end or 0
    end = long_enough(t_max + latency, tau, gamma) if further else t_max
    trajectory = until(end, states=states and not further)
    if align:
        if (reached := trajectory.first_time_at(align)) is None:
            raise NeverAlignedError(f"the prevalence of {name} never reaches {align:g}", "align")
        shift = reached
    # States are costly to keep, so they are solved only as far as is shown.
    shown = until(shift + t_max, states=True) if states and further else trajectory
    columns = shown.curves(times + shift)
    if incidence:
        totals = shown.running_totals(times + shift, return_rate(stages, gamma))
        columns |= {name: as_rates(times, x).clip(0) for name, x in totals.items()}
    if states and not isinstance(system, Infections):
        columns |= dict(zip(system.names, shown.at(times + shift)[:, 2:].T, strict=False))
    return Solution(columns, shift, trajectory)
