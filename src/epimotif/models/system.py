"""A model's equations, and the one integrator that solves them all."""

import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from inspect import signature

import numpy as np
from scipy.integrate import LSODA, RK45, OdeSolver
from scipy.interpolate import CubicSpline

from epimotif.base.errors import InputError, NotApplicableError, SolverError
from epimotif.models import MODELS
from epimotif.models.disease import (
    IN_A_NATURAL_HISTORY,
    IN_THE_THEORY,
    NaturalHistory,
    modelled_stages,
)
from epimotif.models.population import Population

TINY = 1e-150  # added to a denominator that can vanish together with its numerator
_MAX_STEPS = 50_000
_MAX_JACOBIANS = 60  # of a large system
_ALWAYS_IMPLICIT, _SOMETIMES_IMPLICIT = 150, 1000  # numbers of equations
_PATIENCE = 500  # steps
_SETTLED_FOR = 2  # infectious periods for which SIS prevalence must stay within the tolerance
_NODES_IN_STEP = np.array([0.25, 0.5, 0.75, 1.0])


@dataclass(frozen=True)
class System:
    """A model's equations, which your own model returns to `solve`.

    The solver works out S, I and R from the incidence.

    Parameters
    ----------
    start
        The values of the model's own variables, y, at t = 0, as a flat array.
    rates
        A function of y that returns a pair: dy/dt, as an array like y; and the incidence, which is
        the rate of new infections per node.
    floor
        An epidemic without reinfection is over once incidence is below this times its highest
        value.
    names
        Labels for the entries of y, in order, for models whose states are of interest. With
        `states=True`, `solve` gives a column for each. By default there are none.
    optional
        The start of further entries of y, which the curves do not depend on. They are appended to y
        only with `states=True`, so `rates` must then take y of either length.
    tolerance
        The relative tolerance of the integrator.
    """

    start: np.ndarray
    rates: Callable[[np.ndarray], tuple[np.ndarray, float]]
    floor: float = 1e-9
    names: Sequence[str] = ()
    optional: Sequence[float] | np.ndarray = ()
    tolerance: float = 1e-9


@dataclass(frozen=True)
class Infections:
    """In place of a System: `until(t)` gives times up to t, and the share ever infected by each."""

    until: Callable[[float], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Trajectory:
    """Columns of `values`: the fraction not susceptible, prevalence, then any states asked for.

    After the last time, prevalence decays at the rate `gamma`, which is 0 once SIS has settled.
    """

    t: np.ndarray
    values: np.ndarray
    gamma: float

    def at(self, times: np.ndarray) -> np.ndarray:
        """Rows of values. Before 0 they are as at 0; after the last infection, I just decays."""
        inside = np.clip(times, 0, self.t[-1])
        rows = CubicSpline(self.t, self.values)(inside)
        rows[:, 1] *= np.exp(-self.gamma * np.maximum(times - self.t[-1], 0))
        rows[:, 0] = np.clip(rows[:, 0], 0, 1)
        rows[:, 1] = np.clip(rows[:, 1], 0, rows[:, 0])
        return rows

    def curves(self, times: np.ndarray) -> dict[str, np.ndarray]:
        ever, infected = self.at(times)[:, :2].T
        return {"S": 1 - ever, "I": infected, "R": ever - infected}

    def running_totals(self, times: np.ndarray, returning: float) -> dict[str, np.ndarray]:
        """The infections and onsets so far. Cases become susceptible at the rate `returning`."""
        so_far = self.at(times)[:, 0]
        if returning:
            middles = times[:-1, None] + np.diff(times)[:, None] * (np.arange(16) + 0.5) / 16
            prevalence = self.at(middles.ravel())[:, 1].reshape(middles.shape).mean(axis=1)
            so_far[1:] += returning * np.cumsum(prevalence * np.diff(times))
        return {"infections": so_far, "onsets": so_far}

    @property
    def final_size(self) -> float:
        return float(np.clip(self.values[-1, 0], 0, 1))

    def mean_prevalence(self, start: float, stop: float) -> float:
        """The mean over a span of time, which for SIS is the endemic level."""
        middles = start + (stop - start) * (np.arange(1000) + 0.5) / 1000
        return float(self.at(middles)[:, 1].mean())

    def first_time_at(self, prevalence: float) -> float | None:
        """When prevalence first reaches this level, if it does."""
        if self.values[0, 1] >= prevalence:
            return 0.0
        crossings = CubicSpline(self.t, self.values[:, 1]).solve(prevalence, extrapolate=False)
        return float(crossings[0]) if len(crossings) else None


Model = Callable[..., System]  # of (population, tau, gamma, seed), and any `process` and `disease`


def name_of(model: str | Model) -> str:
    return model if isinstance(model, str) else getattr(model, "__name__", repr(model))


def takes_disease(model: str | Model) -> bool:
    if callable(model):
        return "disease" in signature(model).parameters
    return MODELS[model].whole_disease


def settings_followed(model: str | Model) -> tuple[str, ...]:
    """Those of `UNMODELLED` that it describes."""
    if not takes_disease(model):
        return ()
    return IN_A_NATURAL_HISTORY if callable(model) else IN_THE_THEORY


def _has_sis(model: str | Model) -> bool:
    if callable(model):
        return "process" in signature(model).parameters
    return MODELS[model].sis


def check_process(model: str | Model, process: str) -> None:
    """Refuse the process of this name, unless the model describes its stages on its clock."""
    described = ["sir"]
    if takes_disease(model):
        described.append("seir")
    elif _has_sis(model):
        described.append("sis")
    if modelled_stages(process) not in described:
        names = " and ".join(name.upper() for name in described)
        raise NotApplicableError(f"it describes {names} in continuous time, not {process}")


def _checked(system: object, name: str) -> System:
    """What a user's own model has returned."""
    if not isinstance(system, System):
        raise InputError(f"the model {name} should return a System, not {type(system).__name__}")
    start = np.asarray(system.start)
    if start.ndim != 1 or start.dtype.kind not in "fiu" or not np.isfinite(start).all():
        raise InputError(f"the start of the model {name} should be a flat array of finite numbers")
    rates: object = system.rates(start.astype(float)) if callable(system.rates) else None
    shapes = []
    if isinstance(rates, tuple | list) and len(rates) == 2:
        shapes = [np.shape(part) for part in rates]
    if shapes != [start.shape, ()]:
        raise InputError(
            f"the rates of the model {name} should return a pair: an array of length "
            f"{len(start)}, like its start, and the incidence (got {reprlib.repr(rates)})"
        )
    return system


def build(
    model: str | Model,
    population: Population,
    tau: float,
    gamma: float,
    seed: float,
    process: str = "sir",
    disease: NaturalHistory | None = None,
) -> System | Infections:
    """The equations of a model: one of ours by its name, or a user's function."""
    check_process(model, process)
    scope = None if callable(model) else MODELS[model]
    population.refuse_detail(reads_design=bool(scope and (scope.by_design or scope.extracts)))
    further: dict[str, object] = {}
    if disease:
        further["disease"] = disease
    if _has_sis(model):
        further["process"] = modelled_stages(process)
    if callable(model):
        return _checked(model(population, tau, gamma, seed, **further), name_of(model))
    function = getattr(import_module(MODELS[model].module), model)
    return function(population, tau, gamma, seed, **further)


def return_rate(process: str, gamma: float) -> float:
    """The rate from I back to S. `process` is as `modelled_stages` gives it."""
    return gamma if process == "sis" else 0.0


def long_enough(t_max: float, tau: float, gamma: float) -> float:
    """A time by which any epidemic that is not on its very threshold is over."""
    return t_max + 2000 / (tau + gamma or 1)


def integrate(
    name: str,
    system: System,
    gamma: float,
    seed: float,
    t_end: float,
    *,
    states: bool = False,
    process: str = "sir",
) -> Trajectory:
    """Solve up to `t_end`, or until the epidemic is over or settled. `states` keeps all of y."""
    incidence, returning = 0.0, return_rate(process, gamma)

    def derivative(_t: float, y: np.ndarray) -> np.ndarray:
        nonlocal incidence
        change, incidence = system.rates(y[2:])
        return np.concatenate([(incidence - returning * y[1], incidence - gamma * y[1]), change])

    start = np.concatenate([(seed, seed), system.start, system.optional if states else ()])
    tolerances = {"rtol": system.tolerance, "atol": system.tolerance * seed / 10}
    kept = slice(None if states else 2)
    times, values, highest = [np.zeros(1)], [start[None, kept]], 0.0
    level, level_since = seed, 0.0
    with np.errstate(all="ignore"):
        # LSODA copes with stiffness, but its Jacobian is dense.
        method = LSODA if len(start) <= _ALWAYS_IMPLICIT else RK45
        solver = method(derivative, 0, start, t_end, **tolerances)
        for step in range(_MAX_STEPS):
            _step(name, solver, slack=max(10 * system.tolerance, 1e-6))
            if solver.t - times[-1][-1] > 1e-12 * solver.t:
                between = solver.t_old + (solver.t - solver.t_old) * _NODES_IN_STEP
                times.append(between)
                values.append(solver.dense_output()(between)[kept].T.copy())
            highest = max(highest, incidence)
            if abs(solver.y[1] - level) > system.tolerance * level:
                level, level_since = solver.y[1], solver.t
            settled = returning * (solver.t - level_since) > _SETTLED_FOR
            over = settled if returning else incidence <= system.floor * highest
            if solver.status == "finished" or (over and not states):
                return Trajectory(np.concatenate(times), np.concatenate(values), gamma - returning)
            # The fast rates of SIR pass with its peak. Those of SIS last, and hold RK45 back.
            if returning and step == _PATIENCE and method is RK45 and _worth_a_jacobian(solver):
                solver = LSODA(derivative, solver.t, solver.y, t_end, **tolerances)
            if solver.n > _ALWAYS_IMPLICIT and solver.njev > _MAX_JACOBIANS:
                break
    raise SolverError(
        f"model {name} had reached only t = {solver.t:.4g} after {step + 1:,} steps: "
        "its equations are too stiff at these rates"
    )


def _step(name: str, solver: OdeSolver, slack: float) -> None:
    try:
        problem = solver.step()
    except (OverflowError, ZeroDivisionError) as error:
        problem = str(error)
    if problem or not np.isfinite(solver.y).all() or not -slack < solver.y[0] < 1 + slack:
        cause = problem or "the solution left the range from 0 to 1"
        raise SolverError(f"model {name} failed at t = {solver.t:.4g}: {cause}")


def _worth_a_jacobian(solver: OdeSolver) -> bool:
    """Whether the steps that remain cost more than the few Jacobians that would replace them."""
    return solver.n <= _SOMETIMES_IMPLICIT and solver.t_bound > 5 * solver.n * solver.step_size
