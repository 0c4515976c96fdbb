"""Solving any model on a network, a design or a degree distribution."""

import warnings
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import Field, PlainValidator

from epimotif.base.errors import InputError
from epimotif.base.validation import (
    Natural,
    NonNegative,
    Positive,
    Probability,
    Share,
    Whole,
    checked,
    parse,
    require_network,
)
from epimotif.measures.extraction.design import ExtractedDesign, extract_design
from epimotif.models import MODELS, model_names
from epimotif.models.branching.membership import membership_of
from epimotif.models.cautions import (
    cautions_on_extracted,
    departure_in_degrees,
    departure_in_weights,
    in_pieces,
)
from epimotif.models.disease import UNMODELLED, refuse_unmodelled
from epimotif.models.names import name_or_function
from epimotif.models.population import LOOPS, Population
from epimotif.models.reproduction import DesignReproduction
from epimotif.models.solution import solve_model
from epimotif.models.system import Model, check_process, settings_followed
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.structure.class_counts import ClassCounts
from epimotif.structure.classes import ClassesSetting, ClassRule, Groups, even_cuts
from epimotif.structure.designs import KEYS, Design, design_of, weights_in
from epimotif.structure.distributions import Distribution, distribution
from epimotif.structure.network import Network

if TYPE_CHECKING:
    import pandas as pd


_OF_A_DISEASE = {*UNMODELLED, "process", "tau", "r0", "gamma", "t_max"}
_FEW_CASES = 20  # index cases in one piece, which may all fail to start an outbreak


def _from_design(design: Design) -> Population:
    described, weighted = design.model_dump(), bool(weights_in(design))
    return Population(
        design.degree_pmf(), design.expected["clustering"], design=described, weighted=weighted
    )


def epidemic_of(arguments: Mapping[str, Any], model: str | Model) -> Epidemic:
    """The disease among a function's arguments. What cannot be modelled is refused unread."""
    settings = {key: x for key, x in arguments.items() if key in _OF_A_DISEASE and x is not None}
    names = set(settings)
    period = settings.get("infectious_period")
    if isinstance(period, Mapping) and "exponential" in period:
        names.remove("infectious_period")  # it stands for gamma, which every model follows
    refuse_unmodelled(names, settings_followed(model))
    check_process(model, str(settings["process"]).lower())
    return parse(Epidemic, settings)


def reproduction_of(source: Any, population: Population, epidemic: Epidemic) -> Reproduction:
    """R0 is that of a network itself, as in `simulate`, and otherwise that of the design."""
    if population.extracted:
        return Reproduction(population.extracted.network, epidemic)
    if hasattr(source, "n_nodes"):
        return Reproduction(source, epidemic)
    return DesignReproduction(population.parsed_design(), epidemic)


def _tau_for(epidemic: Epidemic, source: Any, population: Population) -> float:
    if epidemic.tau:
        return epidemic.tau[0]
    return reproduction_of(source, population, epidemic).tau(epidemic.r0[0])


def _warn_of_design(
    source: Any, population: Population, epidemic: Epidemic, tau: float, seed: float
) -> None:
    """For a model that solves the design, whatever network was made from it."""
    if population.extracted:
        for caution in cautions_on_extracted(population.extracted):
            warnings.warn(caution, stacklevel=4)
        return _warn_of_pieces(population.extracted.pieces, population.nodes, seed)
    design, nodes = population.parsed_design(), population.nodes
    if nodes:
        departure = departure_in_degrees(design, [population.degree_pmf])
        departure = departure or departure_in_weights(source, population, epidemic, tau)
        if departure:
            warnings.warn(departure.warning, stacklevel=4)
    return _warn_of_pieces(membership_of(design).pieces, nodes, seed)


def _warn_of_pieces(pieces: list[float], nodes: int | None, seed: float) -> None:
    if len(pieces) > 1 and seed and (not nodes or seed * nodes * min(pieces) < _FEW_CASES):
        warnings.warn(
            f"{in_pieces(pieces)}. The curve adds up an outbreak in every piece, which a few index "
            "cases may not start; Theory.final_size gives the size from a few",
            stacklevel=5,
        )


def _counted(source: Any) -> Any:
    """A list of each node's degree, as a distribution. Anything else is left as it is."""
    is_series = hasattr(source, "value_counts") and source.ndim == 1
    if is_series and source.name in ("count", "proportion"):  # as value_counts names its result
        return {"counts": source}
    if not (is_series or isinstance(source, list | tuple | np.ndarray)):
        return source
    if getattr(source, "ndim", 1) != 1 or not all(isinstance(x, Real) for x in source):
        return source
    if not len(source):
        raise InputError("needs at least one node", "degrees")
    if any(0 < x < 1 for x in source):
        raise InputError('should be whole numbers; give probabilities as {"table": ...}', "degrees")
    return Counter(parse(list[Whole], list(source), "degrees"))


def describe(source: Any, classes: ClassRule | None = None, seed: float = 0) -> Population:
    """The population of a network, a design, a degree distribution, or a list of degrees.

    With `classes`, it has the census by class of node, except for a design. Classes by distance
    need an actual network, and `seed`, the fraction infected at the start.
    """
    if isinstance(source, Population):
        return source
    if isinstance(source, ExtractedDesign):
        plain = replace(source.network, design=None)
        return replace(_from_network(plain, classes, seed), extracted=source, nodes=source.nodes)
    source = _counted(source)
    if isinstance(source, Design) or (isinstance(source, Mapping) and KEYS & set(source)):
        return _from_design(design_of(source))
    if not isinstance(source, Mapping | Distribution | Real):
        require_network(source)
        return _from_network(source, classes, seed)
    degree = distribution(source)
    lines = {"subgraphs": [{"shape": "line", "count": degree}]}
    pmf, counts = degree.pmf(), None
    if isinstance(classes, Groups):
        present = np.flatnonzero(pmf)
        cuts = even_cuts(present, present * pmf[present], classes.degree)
        counts = ClassCounts.of_configuration(pmf, np.searchsorted(cuts, np.arange(len(pmf))))
    return Population(pmf, 0.0, dict.fromkeys(LOOPS, 0.0), lines, counts)


def _from_network(network: Any, classes: ClassRule | None, seed: float) -> Population:
    from epimotif.measures.census import census
    from epimotif.measures.pooled_counts import distance_counts, pooled_counts
    from epimotif.measures.triangles import global_clustering

    if network.n_nodes == 0:
        raise InputError("the network has no nodes")
    counts, by_class = census(network), None
    weights = set() if network.weights is None else set(np.unique(network.weights)) - {1}
    designed = weights_in(network.design)
    is_as_designed = weights <= designed and bool(weights) == bool(designed)
    if isinstance(classes, Groups):
        by_class = pooled_counts([network], classes)
    elif classes:
        by_class = distance_counts([network], seed)
    return Population(
        np.bincount(network.degrees) / network.n_nodes,
        global_clustering(network),
        {motif: counts[motif] / network.n_nodes for motif in LOOPS},
        network.design if is_as_designed else None,
        by_class,
        weighted=bool(weights),
        timed=network.timeline is not None,
        nodes=network.n_nodes,
    )


@checked()
def solve(
    model: Annotated[str | Model, PlainValidator(name_or_function)],
    network: Any,
    *,
    tau: NonNegative | None = None,
    r0: NonNegative | None = None,
    gamma: NonNegative | None = None,
    process: str = "sir",
    initial_fraction: Probability = 0.01,
    t_max: Positive | None = None,
    points: Annotated[Natural, Field(ge=2)] = 201,
    clustering: Probability | None = None,
    align: Share | None = None,
    states: bool = False,
    classes: ClassesSetting | None = None,
    latent_period: Any = None,
    infectious_period: Any = None,
    immune_period: Any = None,
    immune: Any = None,
    susceptibility: Any = None,
    isolate: Any = None,
    trace: Any = None,
    distance: Any = None,
    vaccinate: Any = None,
    infectiousness: Any = None,
    case_types: Any = None,
    importation: Any = None,
    incidence: bool = False,
) -> "pd.DataFrame":
    """A model's fractions S, I and R against t: for SIR, and in some models for SIS or SEIR.

    The disease has the settings of `simulate`. `"renewal"` describes any latent and infectious
    period, random immunity and vaccination, isolation, cases that differ, and importation. So does
    `"extracted"`. The other models describe only constant rates.

    Parameters
    ----------
    model
        The name of one of ours, such as `"motif_closure"` or `"ebcm"`; or your own function of
        `(population, tau, gamma, seed)` that returns a `System`. One that also takes `process` is
        solved for SIS as well. One that takes `disease` is solved instead for any periods,
        random immunity and isolation.
    network
        A `Network`, a design (`{"subgraphs": ...}` or `{"subnets": ...}`), a degree distribution
        such as `{"poisson": 5}`, a list of each node's degree, the result of `extract_design`, or
        a `Population`. A model that solves a network's design warns if the two are far apart, or
        if the design is in pieces. `"extracted"` is `"renewal"` on the subgraphs of any `Network`.
    tau
        The rate of transmission along an edge, times its weight. Give either this or `r0`.
    r0
        The reproduction number, in place of `tau`, as in `simulate`.
    gamma
        The rate of recovery. None means 1, unless `infectious_period` is given.
    process
        `"sir"`; or `"sis"` or `"seir"`, for the models that describe them. `"sir_steps"` is solved
        as `"sir"`, since small steps stand for continuous time.
    initial_fraction
        The share of all nodes that are infectious at the start, chosen at random. It may be 0 only
        with `importation`.
    t_max
        The last time of the result. The first is 0. None means 20.
    points
        The number of evenly spaced times in the result, 2 or more.
    clustering
        The global clustering coefficient, from 0 to 1, chiefly for a degree distribution. None
        keeps that of `network`, which for a distribution is 0. Any other value than that discards
        the motifs and the design, which some models need. A model that knows no clustering warns if
        it is above 0.
    align
        Puts t = 0 where prevalence first reaches this share. With None, it is the start.
    states
        Whether to add a column for each of the model's own variables, where it names them.
    classes
        Only for `"motif_closure"`: the number of classes of nodes, up to 24; or a pair, the number
        of groups by degree and of parts of each by clustering. `"distance"` makes classes by
        distance from the index cases instead, which suits spatial networks. None means 4.
    latent_period
        The period from infection until a case is infectious, such as `{"fixed": 2}`. It is required
        for `"seir"`, and allowed for no other process.
    infectious_period
        The period for which a case is infectious, in place of `gamma`. Every model takes
        `{"exponential": mean}`, and `"renewal"` takes any period. With None, it is exponential with
        mean 1 / gamma.
    immune_period
        Immunity that wanes. No model describes it, so anything but None raises
        `NotApplicableError`.
    immune
        For `"renewal"`, those who are immune at the start, chosen at random: as
        `{"fraction": 0.2}`, or on a `Network` also as a `count`. None means nobody.
    susceptibility
        Unequal susceptibility. No model describes it, so anything but None raises
        `NotApplicableError`.
    isolate
        For `"renewal"`, the isolation of cases, as `{"probability": 0.7, "delay": 1}`; see
        `simulate`. None means no isolation.
    trace
        Contact tracing. No model describes it, so anything but None raises `NotApplicableError`.
    distance
        Distancing. No model describes it, so anything but None raises `NotApplicableError`.
    vaccinate
        For `"renewal"`, vaccination at random and at time 0, leaky or not, as
        `{"fraction": 0.5, "efficacy": 0.6}`; see `simulate`. None means no vaccination.
    infectiousness
        For `"renewal"`, the law of a factor on the rate out of each case; see `simulate`.
    case_types
        For `"renewal"`, the types of case; see `simulate`.
    importation
        For `"renewal"`, infection from outside the network; see `simulate`.
    incidence
        Whether to add the columns `infections` and `onsets`: the shares of the nodes that are
        infected, and that become infectious, for each unit of time since the row before.

    Returns
    -------
    pandas.DataFrame
        A row for each time, with the columns `t`, `S`, `I` and `R`, as fractions of the nodes; `E`,
        with a latent period; and any `states`.

    Raises
    ------
    NotApplicableError
        If the model does not describe this disease or this network, or would be too large; or if
        prevalence never reaches `align`.
    SolverError
        If the model's equations cannot be integrated.

    Examples
    --------
    >>> import epimotif as em
    >>> curve = em.solve("ebcm", {"poisson": 5}, tau=1, gamma=1, initial_fraction=0.01)
    >>> list(curve.columns), len(curve)
    (['t', 'S', 'I', 'R'], 201)
    >>> round(float(curve["R"].iloc[-1]), 2)  # the attack rate
    0.89
    """
    import pandas as pd

    epidemic = epidemic_of(locals(), model)
    if not (initial_fraction or epidemic.importation):
        raise InputError(
            "should be greater than 0, unless there is importation", "initial_fraction"
        )
    by_class = model_names(by_class=True)
    if classes and model not in by_class:
        raise InputError(f"is allowed only for {', '.join(by_class)}", "classes")
    if clustering and model in model_names(clustering=False):
        warnings.warn(f"{model} assumes no clustering, so clustering is ignored", stacklevel=3)

    rule = (classes or Groups()) if model in by_class else None
    if model in model_names(extracts=True) and isinstance(network, Network):
        network = extract_design(network)
    population = describe(network, rule, initial_fraction)
    tau = _tau_for(epidemic, network, population)
    if callable(model) and not population.nodes and "subnets" in (population.design or ()):
        population = replace(population, weighted=False)  # it can read the subnets' weights
    if clustering is not None and clustering != population.clustering:
        # Nothing is known of the higher-order structure behind a clustering set by hand.
        population = replace(
            population, clustering=clustering, motifs=None, design=None, counts=None, extracted=None
        )
    times = np.linspace(0, epidemic.t_max, points)
    aligned = epidemic.model_copy(update={"align": align})
    solution = solve_model(
        model,
        population,
        aligned,
        tau,
        initial_fraction,
        times=times,
        states=states,
        incidence=incidence,
    )
    if isinstance(model, str) and (MODELS[model].by_design or MODELS[model].extracts):
        _warn_of_design(network, population, epidemic, tau, initial_fraction)
    return pd.DataFrame({"t": times, **solution.columns})
