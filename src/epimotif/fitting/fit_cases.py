"""Fitting an epidemic on a network to the cases of an outbreak."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from epimotif.base.validation import Seed, lower_keys, require_network
from epimotif.fitting import costs
from epimotif.fitting.case_fit import CaseFit, warned
from epimotif.fitting.settings import RUNS, FitSettings, fit_settings
from epimotif.fitting.simulations import Simulations, Simulator, count_blocks
from epimotif.io.readers.outbreaks.cases import CaseOptions, read_cases
from epimotif.io.readers.outbreaks.counts import check_fewer_than
from epimotif.simulators.settings.limits import check_memory
from epimotif.simulators.threads import progress_bar
from epimotif.structure.network import Network

_MOST_HOURS = 2


@dataclass(frozen=True)
class _Made:
    network: Network
    settings: FitSettings
    seed: int
    table: Simulations


_latest: list[_Made] = []  # so that the same call with new counts needs no new simulation


def _check_size(network: Network, settings: FitSettings) -> None:
    timed = network.timeline is not None
    each = costs.seconds_of_a_run(settings, network.n_nodes, network.n_edges, timed)
    advice = "make fewer runs, give it more threads, or fit in a study, which can use a cluster"
    costs.check_time(each * settings.runs / settings.epidemic.threads, _MOST_HOURS, advice)
    check_memory(costs.BYTES_OF_A_RUN * settings.runs, "runs", "make fewer")


def _simulated(network: Network, settings: FitSettings, rng: Seed) -> Simulations:
    for made in _latest:
        if made.network is network and (made.settings, made.seed) == (settings, rng):
            return made.table
    _check_size(network, settings)
    simulator = Simulator(network, settings, [int(np.random.default_rng(rng).integers(2**63))])
    with progress_bar("fitting", iterable=range(count_blocks(settings))) as bar:
        table = simulator.table((network, block) for block in bar)
    if isinstance(rng, int):
        _latest[:] = [_Made(network, settings, rng, table)]
    return table


def fit_cases(
    network: Network,
    cases: Any,
    process: str = "sir",
    *,
    r0: tuple[float, float] | None = None,
    tau: tuple[float, float] | None = None,
    reporting: float | tuple[float, float] = 1,
    latent_period: Mapping[str, Any] | None = None,
    infectious_period: Mapping[str, Any] | None = None,
    runs: int = RUNS,
    rng: Seed = None,
    **settings: Any,
) -> CaseFit:
    """Estimate how fast an outbreak spreads on a network, from its cases, and forecast it.

    A pair of numbers is an unknown, which is taken to be equally likely anywhere between the two.
    Times are in days. The method is approximate: it simulates many outbreaks, and keeps those that
    are nearest to the data. The network, the periods and the reporting are taken as known, unless
    they are estimated. It warns of each reason to doubt the result.

    Parameters
    ----------
    network
        Everyone who could be infected, with any weights, timed contacts and groups.
    cases
        New cases by day of onset, which is when a case becomes infectious. Give a list, a Series,
        a table or a file; or a line list with dates; or what `read_cases` returns.
    process
        `"sir"` or `"seir"`.
    r0
        The range of the reproduction number, as `simulate` defines it. With None and no `tau`, it
        is from 0.5 to 6, or as far as the network allows.
    tau
        The range of the rate of transmission, in place of `r0`.
    reporting
        The chance that a case is reported, or its range.
    latent_period
        A period as in `simulate`, which `"seir"` needs. Its mean may be a range, as in
        `{"gamma": {"mean": (1, 4), "shape": 4}}`.
    infectious_period
        Likewise. With None, it is exponential with mean 1 / `gamma`, which is 1 day by default.
    runs
        How many outbreaks to simulate, of at least 2,000. More give narrower intervals, up to a
        point, and are worth it with several unknowns.
    rng
        A seed, or a numpy generator. If the last call had the same network, settings and seed, its
        outbreaks are used again.
    **settings
        The other keywords of `simulate` that describe the epidemic, such as `immune` or `isolate`,
        and `threads`. There is one index case unless they say otherwise. The times of
        interventions count from the start of the outbreak, and not from its first report. The
        options of `read_cases`, such as `missing`, go here too.

    Returns
    -------
    CaseFit
        The estimates, the posterior, the forecast, and any cautions.

    Raises
    ------
    InputError
        If a setting is wrong, the counts cannot be those of new cases on this network, or the
        simulations would take over two hours.

    Examples
    --------
    >>> import epimotif as em
    >>> net = em.poisson(200, 10, rng=1)
    >>> cases = [1, 0, 2, 1, 3, 2, 5, 4, 8, 7, 9, 12, 8, 11]
    >>> period = {"fixed": 5}
    >>> fit = em.fit_cases(net, cases, infectious_period=period, r0=(0.5, 5), runs=5000, rng=1)
    >>> list(fit.summary().index)
    ['r0', 'tau', 'final_size']
    >>> len(fit.forecast(7))
    7
    """
    require_network(network)
    named: dict[str, Any] = {"process": process, "r0": r0, "tau": tau, "runs": runs}
    named |= {"reporting": reporting}
    named |= {"latent_period": latent_period, "infectious_period": infectious_period}
    others = lower_keys(settings)
    reading = {key: others.pop(key) for key in CaseOptions.model_fields if key in others}
    checked = fit_settings(named | others, ["rng", *CaseOptions.model_fields])
    checked.epidemic.check_times(network.timeline is not None)
    observed = read_cases(cases, **reading)
    check_fewer_than(network.n_nodes, observed)
    return warned(CaseFit(_simulated(network, checked, rng), checked, observed, reading))
