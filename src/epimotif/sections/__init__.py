"""A module and a template for each section of a study's page.

A module has `findings(page)`, which yields records, and may have `plots(study, roles)`. The
template of the same name has a macro for each kind of record, which puts it into words.
"""

from importlib import import_module

from epimotif.sections.parts import Plot
from epimotif.study.roles import Roles
from epimotif.study.spec import Study

# Findings that stand in the same place on the page come in this order.
SECTIONS = (
    "epimotif.sections.reading",
    "epimotif.sections.disease",
    "epimotif.sections.fit",
    "epimotif.sections.outbreaks",
    "epimotif.sections.surveillance",
    "epimotif.sections.comparisons",
    "epimotif.sections.caveats",
    "epimotif.sections.items",
    "epimotif.sections.scenarios",
    "epimotif.sections.theory",
    "epimotif.sections.sweeps",
    "epimotif.sections.groups",
    "epimotif.sections.times",
    "epimotif.sections.risks",
    "epimotif.sections.extraction",
    "epimotif.sections.models",
    "epimotif.sections.details",
)


def plots_of(study: Study, roles: Roles) -> tuple[Plot, ...]:
    """Those that apply to a study, which must be known before any job runs."""
    plots: list[Plot] = []
    for section in map(import_module, SECTIONS):
        if hasattr(section, "plots"):
            plots += section.plots(study, roles)
    return tuple(plots)
