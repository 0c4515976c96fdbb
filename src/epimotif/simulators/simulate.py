"""Running an epidemic: once for a rate, or as a sweep over rates."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.validation import Seed, lower_keys, parse, require_network
from epimotif.simulators.ensemble import Ensemble
from epimotif.simulators.running import run_epidemic
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.limits import check_memory
from epimotif.simulators.settings.transmission import resolved
from epimotif.structure.network import Network

if TYPE_CHECKING:
    import pandas as pd


def _fitted(network: Network, epidemic: Epidemic) -> Epidemic:
    if network.timeline is None and epidemic.timed_settings:
        first = epidemic.timed_settings[0]
        raise InputError("needs timed contacts, and this network has none", first)
    return resolved(network, epidemic)


def simulate(
    network: Network,
    process: str = "sir",
    *,
    tau: float | None = None,
    r0: float | None = None,
    gamma: float | None = None,
    latent_period: Mapping[str, Any] | None = None,
    infectious_period: Mapping[str, Any] | None = None,
    immune_period: Mapping[str, Any] | None = None,
    initial_infected: int | Mapping[str, Any] | Iterable[Hashable] | None = None,
    initial_fraction: float | None = None,
    immune: Mapping[str, Any] | Iterable[Hashable] | None = None,
    susceptibility: Mapping[Any, Any] | None = None,
    isolate: Mapping[str, Any] | None = None,
    trace: Mapping[str, Any] | None = None,
    distance: Mapping[str, Any] | Iterable[Mapping[str, Any]] | None = None,
    vaccinate: Mapping[str, Any] | Iterable[Mapping[str, Any]] | None = None,
    start_time: float | None = None,
    paired: bool = False,
    runs: int = 1,
    t_min: float = 0,
    t_max: float = 20,
    points: int = 201,
    curves: bool = True,
    events: bool = False,
    outbreak: float | None = None,
    align: float | None = None,
    step: float | None = None,
    endemic_from: float | None = None,
    threads: int = 1,
    rng: Seed = None,
    **other_case: Any,
) -> Ensemble:
    """Simulate epidemics on a network, exactly.

    process: `sir`, `seir`, `sis`, `sirs` or `seirs`; `sir_steps`, in synchronous steps; or
        `sir_generations`, with the transmissions of `sir` in generations of length 1 / gamma.
    tau: an edge transmits at this rate, times its weight; on timed contacts, while it is open.
    r0: in place of `tau`; see `tau_for_r0`.
    gamma: the rate of recovery, 1 by default.
    latent_period: for `seir(s)`. A period is `{"fixed": 5}`, `{"exponential": 5}` (the mean),
        `{"gamma": {"mean": 5, "shape": 2}}`, `{"weibull": {"mean": 5, "shape": 2}}` or
        `{"lognormal": {"mean": 5, "sd": 2}}`.
    infectious_period: in place of `gamma`.
    immune_period: for `sirs` and `seirs`.
    initial_infected: a number of index cases (1 by default), drawn in each run from those who are
        not immune; or their labels; or a selection. They are infectious from the start.
    initial_fraction: the same as a share of all nodes, rounded to at least one.
    immune: labels, or a selection such as `{"group": "nurse", "count": 10, "by": "degree"}`: a
        `count` or `fraction`, of any `group`, by `random` (the default), `degree` or `strength`.
        They start in R, which they leave only if there is an immune period.
    susceptibility: by label, a factor on the rate into a node; 1 for those not listed. Or by group,
        as `{"groups": {"patient": 2}}`.
    isolate: as `{"probability": 0.7, "delay": 1}`. A delay is a number or a period.
    trace: as `{"probability": 0.6, "delay": 0.5, "quarantine": 14}`; also `start`, and on timed
        contacts `lookback`, 7 by default.
    distance: as `{"start": 10, "end": 40, "factor": 0.3}`, or a list of such; also `group`,
        `after_cases` in place of `start`, and `duration` in place of `end`.
    vaccinate: a selection or `labels`, with a `time`, an `efficacy` and a pace `per_day`; or a
        list of such campaigns. A count or fraction passes over those that earlier ones chose.
    start_time: on timed contacts, the day of the recording at which runs start. By default each
        draws it from one cycle; or it is 0, if the recording does not repeat.
    paired: with one `rng`, runs with and without interventions share their random numbers. Plain
        `sis` and `sirs` on a static network do so only if this is set, which makes them slower.
    runs: how many epidemics.
    t_min, t_max, points: the grid of times. `t_min` can be below 0 only with `align`. Plain
        `sis` draws its events between each two times, so another grid gives it other runs.
    curves: false keeps only each run's final size or endemic level.
    events: true records who infected whom and when, for `Ensemble.events`. It changes no
        other result.
    outbreak: drop runs whose prevalence, the share infectious, never reaches this.
    align: shift each run to reach this prevalence at t = 0, and drop those that never do.
    step: the length of a step of `sir_steps`, 0.005 by default.
    endemic_from: the endemic level is mean prevalence from here (t_max / 2) to `t_max`.
    threads: shares out the runs, and changes no number.
    rng: a seed, or a numpy generator.
    other_case: as in a study file, the settings may also be written in capitals.
    """
    arguments = {name: x for name, x in locals().items() if name in Epidemic.model_fields}
    require_network(network)
    settings = {name: x for name, x in arguments.items() if x is not None} | lower_keys(other_case)
    epidemic = parse(Epidemic, settings)
    if epidemic.rate_count > 1:
        raise InputError(
            "should be one value; use sweep for several", "r0" if epidemic.r0 else "tau"
        )
    epidemic = _fitted(network, epidemic)
    return run_epidemic(network, epidemic, epidemic.tau[0], range(epidemic.runs), rng)


def sweep(
    network: Network, process: str = "sir", *, rng: Seed = None, **settings: Any
) -> "pd.DataFrame":
    """The final size or endemic level of every run, for each of several values of `tau` or `r0`.

    Those are a list, or `{"start": ..., "stop": ..., "step": ...}`. The rest is as in `simulate`.
    """
    import pandas as pd
    from tqdm import tqdm

    require_network(network)
    epidemic = _fitted(network, parse(Epidemic, {"process": process, **settings, "curves": False}))
    if epidemic.events:
        raise InputError("are recorded only by simulate", "events")
    check_memory(60 * epidemic.runs * epidemic.rate_count, "runs", "make fewer")
    rng = np.random.default_rng(rng)
    frames = []
    for i, tau in enumerate(tqdm(epidemic.tau, "sweep", delay=3, disable=None)):
        runs = run_epidemic(network, epidemic, tau, range(epidemic.runs), rng)
        columns = {"run": range(epidemic.runs), epidemic.outcome: runs.outcome, "kept": runs.kept}
        r0 = {"r0": epidemic.r0[i]} if epidemic.r0 else {}
        frames.append(pd.DataFrame({"tau": tau, **columns, **r0}))
    return pd.concat(frames, ignore_index=True)
