"""Which of a study's networks and epidemics exact theory may describe."""

from epimotif.base.errors import NotApplicableError
from epimotif.generators import DESIGNED
from epimotif.models.disease import NaturalHistory
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.study.spec import Study

MOST_PLOTTED = 6
EXTRACTED = "extracted"  # the model


def _may_have_design(study: Study, name: str) -> bool:
    entry = study.networks[name]
    if entry.kind in ("static", "unweighted"):
        return _may_have_design(study, str(entry.source))
    is_stored = any(x.replicate is not None for x in entry.files)
    return entry.kind in DESIGNED or entry.function is not None or is_stored


def is_described(epidemic: Epidemic) -> bool:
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
        if not (study.is_paper or entry.tests) and is_described(entry.epidemic)
        for network in entry.networks
        if _may_have_design(study, network)
    ]


def extracted_cases(study: Study) -> list[tuple[str, str]]:
    """Those for which subgraphs are extracted from the network."""
    return [
        (network, name)
        for name, entry in study.epidemics.items()
        if EXTRACTED in entry.models and is_described(entry.epidemic)
        for network in entry.extracted_on
    ]


def extracted_name(largest: int, every: tuple[int, ...]) -> str:
    """The model's name in a study. With several limits, all but the highest carry theirs."""
    return EXTRACTED if largest == max(every) else f"{EXTRACTED}_{largest}"
