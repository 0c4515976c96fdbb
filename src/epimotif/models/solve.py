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
from epimotif.models.names import name_or_function
from epimotif.models.population import LOOPS, Population
from epimotif.models.solution import refuse_unmodelled, solve_model
from epimotif.models.system import Model
from epimotif.structure.class_counts import ClassCounts
from epimotif.structure.classes import ClassesSetting, ClassRule, Groups, even_cuts
from epimotif.structure.distributions import Distribution, distribution
from epimotif.structure.hyperstubs import HyperstubDesign
from epimotif.structure.subnets import LocaleDesign

if TYPE_CHECKING:
    import pandas as pd


def _from_design(given: Any) -> Population:
    is_locale = isinstance(given, LocaleDesign) or (
        isinstance(given, Mapping) and "subnets" in given
    )
    design = parse(LocaleDesign if is_locale else HyperstubDesign, given)
    return Population(
        design.degree_pmf(), design.expected["clustering"], design=design.model_dump()
    )


def describe(source: Any, classes: ClassRule | None = None, seed: float = 0) -> Population:
    """The population of a network, a design, or a degree distribution.

    With `classes`, it has the census by class of node, except for a design. Classes by distance
    need an actual network, and `seed`, the fraction infected at the start.
    """
    if isinstance(source, Population):
        return source
    if isinstance(source, HyperstubDesign | LocaleDesign) or (
        isinstance(source, Mapping) and {"subgraphs", "mixture", "subnets"} & set(source)
    ):
        return _from_design(source)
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
    if isinstance(classes, Groups):
        by_class = pooled_counts([network], classes)
    elif classes:
        by_class = distance_counts([network], seed)
    return Population(
        np.bincount(network.degrees) / network.n_nodes,
        global_clustering(network),
        {motif: counts[motif] / network.n_nodes for motif in LOOPS},
        network.design,
        by_class,
        weighted=network.weights is not None and bool((network.weights != 1).any()),
        timed=network.timeline is not None,
    )


@checked()
def solve(
    model: Annotated[str | Model, PlainValidator(name_or_function)],
    network: Any,
    *,
    tau: NonNegative,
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
    """A model's fractions S, I and R against t, for the process sir or, in some models, sis.

    model: the name of one of ours, or your own function of `(population, tau, gamma, seed)` that
        returns a `System`. One that also takes `process` is solved for sis as well.
    network: a Network, a design (`{"subgraphs": ...}` or `{"subnets": ...}`), or a degree
        distribution, which may be given a `clustering`.
    gamma: the rate of recovery, 1 by default. `infectious_period={"exponential": mean}` may be
        given in its place.
    align: puts t = 0 where prevalence first reaches this level.
    states: adds the model's own variables, where it names them.
    classes: for motif_closure, the number of classes of nodes (4 by default), or a pair: the number
        of groups by degree, and of parts of each by clustering. "distance" makes classes by
        distance from the index cases instead, which suits spatial networks.

    No model describes times, weights, other periods, immunity, susceptibility or interventions.
    Those that `simulate` takes raise NotApplicableError here.
    """
    import pandas as pd

    if isinstance(infectious_period, Mapping) and set(infectious_period) == {"exponential"}:
        if gamma is not None:
            raise InputError("cannot be given together with gamma", "infectious_period")
        mean = parse(Positive, infectious_period["exponential"], "infectious_period.exponential")
        gamma, infectious_period = 1 / mean, None
    refuse_unmodelled(locals())
    by_class = model_names(by_class=True)
    if classes and model not in by_class:
        raise InputError(f"is allowed only for {', '.join(by_class)}", "classes")
    if clustering and model in model_names(clustering=False):
        warnings.warn(f"{model} assumes no clustering, so clustering is ignored", stacklevel=3)

    rule = (classes or Groups()) if model in by_class else None
    population = describe(network, rule, initial_fraction)
    if clustering is not None and clustering != population.clustering:
        # Nothing is known of the higher-order structure behind a clustering set by hand.
        population = replace(
            population, clustering=clustering, motifs=None, design=None, counts=None
        )
    times = np.linspace(0, t_max, points)
    solution = solve_model(
        model,
        population,
        times,
        tau=tau,
        gamma=1 if gamma is None else gamma,
        seed=initial_fraction,
        process=process.lower(),
        align=align,
        states=states,
    )
    return pd.DataFrame({"t": times, **solution.columns})
