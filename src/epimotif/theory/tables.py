"""A study's tables of exact theory, for one epidemic on one design."""

import math
from typing import Any

import numpy as np

from epimotif.measures.extraction.design import ExtractedDesign
from epimotif.measures.extraction.picture import MOST_DRAWN
from epimotif.models.branching.process import Branching
from epimotif.models.cautions import cautions_on_extracted
from epimotif.models.disease import NaturalHistory
from epimotif.models.population import Population
from epimotif.simulators.settings.epidemic import Epidemic

_FOR_A_PICTURE = 2**11  # samples


def at_each_rate(population: Population, epidemic: Epidemic) -> list[dict[str, Any]]:
    design = population.extracted or population.parsed_design()
    process = Branching(design, NaturalHistory.of(epidemic, population.nodes))
    threshold = process.threshold()
    return [
        {
            "tau": tau,
            "threshold": threshold,
            "reproduction_number": process.reproduction_number(tau),
            "growth_rate": process.growth_rate(tau),
            "outbreak_probability": process.outbreak_probability(tau),
            "final_size": process.final_size(tau, 0, index_cases=1),
            "critical_coverage": process.critical_coverage(tau),
        }
        for tau in epidemic.tau
    ]


def against_tau(population: Population, epidemic: Epidemic, seed: float) -> dict[str, Any]:
    """From 0 to beyond both the threshold and the epidemic's rates. The size includes the seed."""
    disease = NaturalHistory.of(epidemic, population.nodes)
    process = Branching(population.parsed_design(), disease, _FOR_A_PICTURE)
    threshold = process.threshold()
    bend = threshold if math.isfinite(threshold) else 0
    index_cases = epidemic.index_count(population.nodes or 1)
    top = 1.2 * max(*epidemic.tau, 2 * bend)
    below, above = np.array([0, 0.4, 0.6, 0.75, 0.85, 0.93]), np.linspace(0, 1, 16) ** 2
    taus = np.unique([*bend * below, *bend + (top - bend) * above]).tolist()
    return {
        "tau": taus,
        "final_size": [process.final_size(tau, seed, index_cases) for tau in taus],
        "outbreak_probability": list(map(process.outbreak_probability, taus)),
    }


def made_of(design: ExtractedDesign) -> dict[str, dict[str, Any]]:
    """The tables that say what was extracted. `examples` has the edges of the first shapes."""
    table, examples = design.table(), design.examples(MOST_DRAWN)
    edges = np.concatenate([np.empty((0, 2), int), *examples])
    names = ("largest", "replicates", "triangles", "triangles_lost", "squares", "squares_lost")
    summary = {name: [getattr(design, name)] for name in names}
    return {
        "extraction": summary | {"cautions": ["\n".join(cautions_on_extracted(design))]},
        "subgraphs": {name: np.array(column.tolist()) for name, column in table.items()},
        "examples": {
            "row": np.repeat(np.arange(len(examples)), [len(x) for x in examples]),
            "node": edges[:, 0],
            "other": edges[:, 1],
        },
    }
