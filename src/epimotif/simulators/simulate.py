"""Running an epidemic: once for a rate, or as a sweep over rates."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.validation import Seed, lower_keys, parse, require_network
from epimotif.simulators.coupled.running import run_coupled
from epimotif.simulators.ensemble import Ensemble
from epimotif.simulators.running import run_epidemic
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.limits import check_memory
from epimotif.simulators.settings.transmission import resolved
from epimotif.structure.network import Network

if TYPE_CHECKING:
    import pandas as pd


def _fitted(network: Network, epidemic: Epidemic) -> Epidemic:
    epidemic.check_times(network.timeline is not None)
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
    infectiousness: Any = None,
    case_types: Mapping[str, Mapping[str, Any]] | None = None,
    importation: Mapping[str, Any] | None = None,
    isolate: Mapping[str, Any] | None = None,
    trace: Mapping[str, Any] | None = None,
    distance: Mapping[str, Any] | Iterable[Mapping[str, Any]] | None = None,
    vaccinate: Mapping[str, Any] | Iterable[Mapping[str, Any]] | None = None,
    start_time: float | None = None,
    paired: bool = False,
    runs: int = 1,
    t_min: float = 0,
    t_max: float | None = None,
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

    Times are in any one unit, and rates are per that unit. On timed contacts it is the day.

    A *period* is `{"fixed": 5}`, `{"exponential": 5}` (the mean),
    `{"gamma": {"mean": 5, "shape": 2}}`, `{"weibull": {"mean": 5, "shape": 2}}` or
    `{"lognormal": {"mean": 5, "sd": 2}}`.

    A *selection*, such as `{"group": "nurse", "count": 10, "by": "degree"}`, takes a `count` or a
    `fraction` of the nodes, or of those in a `group` or among `labels`. It takes them `by`
    `"random"` (the default), or by highest `"degree"` or `"strength"`. With no count or fraction it
    takes the whole group or list. A mask of true and false can stand for a list of labels.

    Parameters
    ----------
    network
        The network on which infection spreads, with any weights, timed contacts and groups.
    process
        `"sir"`, `"seir"`, `"sis"`, `"sirs"` or `"seirs"`, in continuous time; `"sir_steps"`, in
        synchronous steps; or `"sir_generations"`, with the transmissions of `"sir"` in generations
        of length 1 / gamma. The last two take no interventions, timed contacts, `infectiousness`,
        `case_types` or `importation`.
    tau
        An edge transmits at this rate, times its weight; on timed contacts, while it is open. Give
        either this or `r0`.
    r0
        The reproduction number without interventions, in place of `tau`. See `tau_for_r0`.
    gamma
        The rate of recovery. None means 1, unless `infectious_period` is given. With 0, nobody
        recovers.
    latent_period
        The period from infection until a case is infectious. It is required for `"seir"` and
        `"seirs"`, and allowed for no other process.
    infectious_period
        The period for which a case is infectious, in place of `gamma`. With None, it is exponential
        with mean 1 / gamma.
    immune_period
        The period from recovery until a node is susceptible again. It is required for `"sirs"` and
        `"seirs"`, and allowed for no other process.
    initial_infected
        A number of index cases, drawn in each run from those who are not immune; or their labels;
        or a selection. They are infectious from the start. None means one, unless
        `initial_fraction` is given. With `importation`, it may be 0.
    initial_fraction
        The index cases as a share of all nodes, rounded to at least one, in place of
        `initial_infected`.
    immune
        The nodes that are immune at the start, as labels or a selection. They start in R, which
        they leave only if there is an immune period. None means nobody.
    susceptibility
        A factor on the rate into each node. Give it by label, as a mapping or a Series, with 1 for
        those not listed; by group, as `{"groups": {"patient": 2}}`; or as an array in the order of
        the nodes. None means 1 for all.
    infectiousness
        A factor on the rate out of each case. As a period, such as
        `{"gamma": {"mean": 1, "shape": 0.3}}`, it is drawn for each infection. It can instead be
        given by label or by group, as `susceptibility` is. None means 1 for all.
    case_types
        As `{"silent": {"probability": 0.35, "infectiousness": 0.5, "detectable": False}}`. Each
        infection is of one of these types, or else `"ordinary"`. A type may also have its own
        `latent_period`, `infectious_period` and `immune_period`. None means that all are ordinary.
    importation
        As `{"rate": 0.01, "start": 0, "end": 10}`. Each susceptible node is infected from outside
        at that rate, times its susceptibility, unless it is in quarantine. `end` is required unless
        `t_max` is given, and is then that. None means no importation.
    isolate
        As `{"probability": 0.7, "delay": 1}`. A case is detected with that `probability` (1 by
        default), a `delay` (0) after it became infectious, if it still is. It then makes no contact
        until it recovers. A delay is a number or a period. None means no isolation.
    trace
        As `{"probability": 0.6, "delay": 0.5, "quarantine": 14}`; it needs `isolate`. Each
        neighbour of a case detected from `start` (0) on is traced with that `probability` (1).
        After `delay` (0) it neither infects nor is infected for `quarantine` (14). On timed
        contacts, only those met within `lookback` (7) are traced. None means no tracing.
    distance
        As `{"start": 10, "end": 40, "factor": 0.3}`, or a list of such. Rates are multiplied by the
        `factor`, from 0 to 1; with `group`, only on the edges that touch that group. It also takes
        `after_cases` in place of `start` (0), and `duration` in place of `end` (never). None means
        no distancing.
    vaccinate
        A selection or `labels`, with a `time` (0), an `efficacy` (1) and a pace `per_day` (all at
        once); or a list of such campaigns. A susceptible node that gets a dose becomes immune with
        the probability `efficacy`. With `"leaky": True`, each dose instead multiplies the rate into
        its node by 1 - `efficacy`. A count or fraction passes over those that earlier campaigns
        chose. None means no vaccination.
    start_time
        On timed contacts, the day of the recording at which runs start. With None, each run draws
        it from one cycle; or it is 0, if the recording does not repeat.
    paired
        With one `rng`, runs with and without interventions share their random numbers. Plain
        `"sis"` and `"sirs"` on a static network do so only if this is true, which makes them
        slower.
    runs
        How many epidemics to simulate.
    t_min
        The first time of the grid on which curves are kept. It is 0, or below 0 with `align`.
    t_max
        The last time of the grid. Where nodes can be infected again, runs stop here. Otherwise the
        final size and the peak are those of the whole epidemic. None means 20.
    points
        The number of evenly spaced times in the grid, from 2 to 100,000. Plain `"sis"` draws its
        events between each two times, so another grid gives it other runs.
    curves
        Whether to keep each run's curves and peak. False keeps only its final size or endemic
        level.
    events
        Whether to record who infected whom and when, for `Ensemble.events`. It changes no other
        result.
    outbreak
        Drop the runs whose prevalence, the share of nodes that are infectious, never reaches this.
        None sets no such condition.
    align
        Shift each run to reach this prevalence at t = 0, and drop those that never do. It is only
        for SIR and SEIR, and not below `initial_fraction`. With None, runs start at t = 0.
    step
        The length of a step of `"sir_steps"`, and allowed for no other process. None means 0.005.
    endemic_from
        Where nodes can be infected again, the endemic level is mean prevalence from this time to
        `t_max`. None means half of `t_max`.
    threads
        The number of threads that share out the runs. It changes no number.
    rng
        A seed, or a numpy generator. None gives other runs at each call.
    **other_case
        As in a study file, the settings of the epidemic may also be written in capitals, such as
        `R0=2`. No other keyword is allowed.

    Returns
    -------
    Ensemble
        The runs, with their outcomes and curves.

    Raises
    ------
    InputError
        If a setting is wrong or does not suit the process or the network, or if the work could not
        end or fit in memory.

    Examples
    --------
    >>> import epimotif as em
    >>> net = em.regular(200, 4, rng=1)
    >>> runs = em.simulate(net, "sir", tau=2, initial_infected=10, runs=20, rng=1)
    >>> len(runs.final_size)
    20
    >>> bool(runs.final_size.mean() > 0.5)
    True
    """
    arguments = {name: x for name, x in locals().items() if name in Epidemic.model_fields}
    require_network(network)
    settings = {name: x for name, x in arguments.items() if x is not None} | lower_keys(other_case)
    if settings.pop("coupled", False):
        raise InputError("is for several rates, so use sweep", "coupled")
    epidemic = parse(Epidemic, settings)
    if epidemic.rate_count > 1:
        raise InputError(
            "should be one value; use sweep for several", "r0" if epidemic.r0 else "tau"
        )
    epidemic = _fitted(network, epidemic)
    return run_epidemic(network, epidemic, epidemic.tau[0], range(epidemic.runs), rng)


def sweep(
    network: Network,
    process: str = "sir",
    *,
    coupled: bool = False,
    rng: Seed = None,
    **settings: Any,
) -> "pd.DataFrame":
    """The final size or endemic level of every run, for each of several values of `tau` or `r0`.

    Parameters
    ----------
    network
        The network on which infection spreads.
    process
        The kind of epidemic, such as `"sir"` or `"sis"`, as in `simulate`.
    coupled
        Whether to make each run once for all the values, which is many times faster. Each value
        keeps its exact law, but a run's outcomes at different values are no longer independent:
        to average over them, average each `run` first. It is for SIR, SEIR, and SIS with a
        constant rate of recovery; without times, interventions, `outbreak` or `align`.
    rng
        A seed, or a numpy generator. None gives other runs at each call.
    **settings
        Either `tau` or `r0`, as a list of different values or as
        `{"start": ..., "stop": ..., "step": ...}`, which includes the stop. The rest are the
        keywords of `simulate`, where `runs` is the number for each value. No curves are kept,
        whatever `curves` says, and `events=True` is refused.

    Returns
    -------
    pandas.DataFrame
        A row for each run at each value. The columns are `tau`, `run`, either `final_size` or
        `endemic_level`, `kept`, and `r0` if that was given. A run that `outbreak` or `align` drops
        still has its row, with `kept` false.

    Examples
    --------
    >>> import epimotif as em
    >>> net = em.regular(200, 4, rng=1)
    >>> table = em.sweep(net, "sir", tau=[0, 0.5, 2], runs=10, rng=1)
    >>> list(table.columns), len(table)
    (['tau', 'run', 'final_size', 'kept'], 30)
    >>> float(table.loc[table["tau"] == 0, "final_size"].max())  # the index case alone
    0.005
    """
    import pandas as pd
    from tqdm import tqdm

    require_network(network)
    settings = {"process": process, "coupled": coupled, **lower_keys(settings), "curves": False}
    epidemic = _fitted(network, parse(Epidemic, settings))
    if epidemic.events:
        raise InputError("are recorded only by simulate", "events")
    check_memory(60 * epidemic.runs * epidemic.rate_count, "runs", "make fewer")
    rng, runs = np.random.default_rng(rng), range(epidemic.runs)
    ensembles: Iterable[Ensemble]
    if epidemic.coupled:
        ensembles = run_coupled(network, epidemic, runs, rng)
    else:
        rates = tqdm(epidemic.tau, "sweep", delay=3, disable=None)
        ensembles = (run_epidemic(network, epidemic, tau, runs, rng) for tau in rates)
    outcomes, kept = zip(*((x.outcome, x.kept) for x in ensembles), strict=True)
    table = {
        "tau": np.repeat(epidemic.tau, len(runs)),
        "run": np.tile(np.arange(len(runs)), epidemic.rate_count),
        epidemic.outcome: np.concatenate(outcomes),
        "kept": np.concatenate(kept),
    }
    if epidemic.r0:
        table["r0"] = np.repeat(epidemic.r0, len(runs))
    return pd.DataFrame(table)
