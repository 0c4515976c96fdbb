"""What a fit to cases takes as known, in words."""

from epimotif.base.units import DAYS
from epimotif.fitting.settings import FitSettings


def _known(settings: FitSettings) -> list[str]:
    epidemic, known = settings.epidemic, ["the network"]
    for name, period in epidemic.periods.items():
        if f"{name}_period" in settings.ranges:
            known.append(f"the form of the {name} period, but not its mean")
        else:
            known.append(f"the {name} period ({period.in_words(DAYS)})")
    if "reporting" not in settings.ranges:
        known.append(f"that {100 * settings.reporting:g}% of the cases are reported")
    others = epidemic.refinements.keys() - {
        "latent_period",
        "infectious_period",
        "initial_infected",
    }
    if others:
        known.append(f"what was given for {', '.join(sorted(others))}")
    return known


def _start(settings: FitSettings) -> str:
    epidemic = settings.epidemic
    if epidemic.initial_fraction:
        return f"{100 * epidemic.initial_fraction:g}% of the nodes"
    if epidemic.index_cases == 1:
        return "one random index case"
    if not isinstance(epidemic.index_cases, int):
        return "the chosen index cases"
    return f"{epidemic.index_cases} random index cases" if epidemic.index_cases else "importation"


def assumptions(settings: FitSettings) -> str:
    text = (
        f"The method is approximate: it keeps the nearest of {settings.runs:,} simulated "
        f"outbreaks. It takes as known: {'; '.join(_known(settings))}. The intervals allow for no "
        f"error in those. The outbreak starts from {_start(settings)}, at an unknown time, and "
        "a case is counted on the day on which it becomes infectious."
    )
    if settings.epidemic.last_change or settings.epidemic.importation:
        text += " Set times count from that start, which may be well before the first report."
    return text
