"""Which of a study's networks and epidemics exact theory may describe."""

from epimotif.base.errors import NotApplicableError
from epimotif.generators import DESIGNED
from epimotif.models.disease import NaturalHistory
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.study.spec import Study

MOST_PLOTTED = 6


def _may_have_design(study: Study, name: str) -> bool:
    entry = study.networks[name]
    if entry.kind in ("static", "unweighted"):
        return _may_have_design(study, str(entry.source))
    is_stored = any(x.replicate is not None for x in entry.files)
    return entry.kind in DESIGNED or entry.function is not None or is_stored


def _is_described(epidemic: Epidemic) -> bool:
    try:
        NaturalHistory.of(epidemic, nodes=1)
    except NotApplicableError:
        return False
    return True


def theory_cases(study: Study) -> list[tuple[str, str]]:
    """As network and epidemic. The papers have figures of their own, and so get none."""
    return [
        (network, name)
        for name, entry in study.epidemics.items()
        if not (study.is_paper or entry.tests) and _is_described(entry.epidemic)
        for network in entry.networks
        if _may_have_design(study, network)
    ]
