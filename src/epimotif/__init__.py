"""Epidemics on clustered networks. See docs/python.md.

Names are imported on first use, so that a job or `epimotif --help` loads only what it needs.
"""

from importlib import import_module
from typing import Any

from epimotif.generators import KINDS

__version__ = "0.1.0"

_EXPORTS = {
    "distributions": ["distribution"],
    "errors": [
        "EpimotifError",
        "InputError",
        "NotApplicableError",
        "SolverError",
        "StoreError",
        "TargetError",
    ],
    "generators.big_v": ["big_v_series"],
    "generators.degree_sequence": ["is_graphical"],
    "hyperstubs": ["HyperstubDesign"],
    "io.export": ["write_network"],
    "io.networks": ["load_network", "save_networks"],
    "io.read": ["read_network"],
    "measures.census": ["census", "node_census"],
    "measures.degrees": ["assortativity"],
    "measures.paths": ["betweenness", "correlation_sum", "path_lengths"],
    "measures.percolation": ["component_sizes", "percolation"],
    "measures.reproduction": [
        "generation_sizes",
        "lead_eigenvalue",
        "r0_estimates",
        "tau_for_potential",
    ],
    "measures.summary": ["measure"],
    "measures.triangles": ["global_clustering", "local_clustering", "triangles"],
    "mixtures": ["subgraph_mixtures"],
    "models.decomposition": ["hypernode_densities"],
    "models.generations": ["generation_totals"],
    "models.locale_theory": ["LocaleTheory"],
    "models.solve": ["solve"],
    "models.subgraph_latex": ["subgraph_equations"],
    "network": ["Network"],
    "simulators.simulate": ["simulate", "sweep"],
    "subgraphs": ["Subgraph"],
    "subnets": ["LocaleDesign"],
}
_HOME = KINDS | {name: f"epimotif.{module}" for module, names in _EXPORTS.items() for name in names}
__all__ = sorted(_HOME)


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module 'epimotif' has no attribute {name!r}")
    return getattr(import_module(_HOME[name]), name)


def __dir__() -> list[str]:
    return __all__
