"""Solving any model on a network, a design or a degree distribution."""

import warnings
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
    checked,
    parse,
    require_network,
)
from epimotif.models import model_names
from epimotif.models.disease import UNMODELLED, refuse_unmodelled
from epimotif.models.names import name_or_function
from epimotif.models.population import LOOPS, Population
from epimotif.models.reproduction import DesignReproduction
from epimotif.models.solution import solve_model
from epimotif.models.system import Model, check_process, takes_disease
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.structure.class_counts import ClassCounts
from epimotif.structure.classes import ClassesSetting, ClassRule, Groups, even_cuts
from epimotif.structure.designs import KEYS, Design, design_of, weights_in
from epimotif.structure.distributions import Distribution, distribution

if TYPE_CHECKING:
    import pandas as pd


_OF_A_DISEASE = {*UNMODELLED, "process", "tau", "r0", "gamma"}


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
    refuse_unmodelled(names, whole_disease=takes_disease(model))
    check_process(model, str(settings["process"]).lower())
    return parse(Epidemic, settings)


def _tau_for(epidemic: Epidemic, source: Any, population: Population) -> float:
    if epidemic.tau:
        return epidemic.tau[0]
    if hasattr(source, "n_nodes"):
        return Reproduction(source, epidemic).tau(epidemic.r0[0])
    return DesignReproduction(population.parsed_design(), epidemic).tau(epidemic.r0[0])


def describe(source: Any, classes: ClassRule | None = None, seed: float = 0) -> Population:
    """The population of a network, a design, or a degree distribution.

    With `classes`, it has the census by class of node, except for a design. Classes by distance
    need an actual network, and `seed`, the fraction infected at the start.
    """
    if isinstance(source, Population):
        return source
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
    initial_fraction: Share = 0.01,
    t_max: Positive = 20,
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
) -> "pd.DataFrame":
    """A model's fractions S, I and R against t: for sir, and in some models for sis or seir.

    model: the name of one of ours, or your own function of `(population, tau, gamma, seed)` that
        returns a `System`. One that also takes `process` is solved for sis as well, and one
        that takes `disease` for all that `renewal` is.
    network: a Network, a design (`{"subgraphs": ...}` or `{"subnets": ...}`), or a degree
        distribution, which may be given a `clustering`.
    r0: in place of `tau`, as in `simulate`.
    gamma: the rate of recovery, 1 by default. `infectious_period={"exponential": mean}` may be
        given in its place.
    align: puts t = 0 where prevalence first reaches this level.
    states: adds the model's own variables, where it names them.
    classes: for motif_closure, the number of classes of nodes (4 by default), or a pair: the number
        of groups by degree, and of parts of each by clustering. "distance" makes classes by
        distance from the index cases instead, which suits spatial networks.

    The other settings are those of `simulate`. `renewal` describes any latent and infectious
    period, random immunity and isolation. A model raises NotApplicableError for what it does not
    describe.
    """
    import pandas as pd

    epidemic = epidemic_of(locals(), model)
    by_class = model_names(by_class=True)
    if classes and model not in by_class:
        raise InputError(f"is allowed only for {', '.join(by_class)}", "classes")
    if clustering and model in model_names(clustering=False):
        warnings.warn(f"{model} assumes no clustering, so clustering is ignored", stacklevel=3)

    rule = (classes or Groups()) if model in by_class else None
    population = describe(network, rule, initial_fraction)
    tau = _tau_for(epidemic, network, population)
    if callable(model) and not population.nodes and "subnets" in (population.design or ()):
        population = replace(population, weighted=False)  # it can read the subnets' weights
    if clustering is not None and clustering != population.clustering:
        # Nothing is known of the higher-order structure behind a clustering set by hand.
        population = replace(
            population, clustering=clustering, motifs=None, design=None, counts=None
        )
    times = np.linspace(0, t_max, points)
    aligned = epidemic.model_copy(update={"align": align})
    solution = solve_model(
        model, population, aligned, tau, initial_fraction, times=times, states=states
    )
    return pd.DataFrame({"t": times, **solution.columns})
