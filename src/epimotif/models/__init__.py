"""Deterministic models of an epidemic.

A model is a function `(population, tau, gamma, seed) -> System`, where `seed` is the fraction
infected at the start. It raises NotApplicableError for a population that it does not describe.
That is a model of SIR. One that also describes SIS takes the argument `process`, which holds the
stages in lower case, whatever the process is called. One that takes `disease`, a NaturalHistory,
describes all that this can hold, SEIR included.
"""

from typing import NamedTuple


class Scope(NamedTuple):
    """What a model can describe. `module` holds the function of the model's name.

    One `by_class` needs the census by class of node. One `by_design` needs the design, and follows
    its weights. One that `extracts` finds a design in the network itself. One `as_printed` keeps
    a paper's slips, and is solved only where it is named.
    """

    module: str
    sis: bool = False
    clustering: bool = True
    by_class: bool = False
    by_design: bool = False
    whole_disease: bool = False
    as_printed: bool = False
    extracts: bool = False


MODELS = {
    "mass_action": Scope("epimotif.models.mass_action", sis=True, clustering=False),
    "pairwise": Scope("epimotif.models.pairwise", sis=True, clustering=False),
    "clustered_pairwise": Scope("epimotif.models.pairwise", sis=True),
    "motif_pairwise": Scope("epimotif.models.motif_pairwise"),
    "ebcm": Scope("epimotif.models.ebcm", clustering=False),
    "clustered_pgf": Scope("epimotif.models.clustered_pgf"),
    "effective_degree": Scope("epimotif.models.effective_degree", sis=True, clustering=False),
    "clustered_effective_degree": Scope("epimotif.models.effective_degree"),
    "subgraph": Scope("epimotif.models.subgraph", by_design=True),
    "locale": Scope("epimotif.models.locale", by_design=True),
    "renewal": Scope("epimotif.models.renewal", by_design=True, whole_disease=True),
    "motif_closure": Scope("epimotif.models.motif_closure", sis=True, by_class=True),
    "extracted": Scope("epimotif.models.renewal", whole_disease=True, extracts=True),
    "printed_clustered_pgf": Scope("epimotif.models.clustered_pgf", as_printed=True),
    "printed_locale": Scope("epimotif.models.locale", by_design=True, as_printed=True),
    "printed_subgraph": Scope("epimotif.models.subgraph", by_design=True, as_printed=True),
}


def model_names(**scope: bool) -> list[str]:
    """Those that are not as printed; and of those, with `sis=True`, the ones that describe SIS."""
    wanted = {"as_printed": False, **scope}.items()
    return [name for name, model in MODELS.items() if wanted <= model._asdict().items()]
