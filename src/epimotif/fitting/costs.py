"""How long a table of simulations takes, and refusing one that could not be finished."""

from epimotif.base.errors import InputError
from epimotif.fitting.settings import FitSettings
from epimotif.simulators.choice import EVENT_DRIVEN, kernel_for

BYTES_OF_A_RUN = 3000  # its reports, and its running totals while it is compared
_HOUR = 3600


def seconds_of_a_run(settings: FitSettings, nodes: float, edges: float, timed: bool) -> float:
    """On one core, where about half of the runs take off."""
    seconds = 4e-5 + 1.2e-7 * nodes + 1.4e-8 * edges
    if kernel_for(settings.epidemic, timed=timed, weighted=False) == EVENT_DRIVEN:
        return 3 * seconds
    return seconds


def _in_words(seconds: float) -> str:
    hours = seconds / _HOUR
    return f"{hours:,.0f} hours" if hours < 100 else f"{hours / 24:,.0f} days"


def check_time(seconds: float, most_hours: float, advice: str) -> None:
    if seconds > most_hours * _HOUR:
        raise InputError(
            f"this fit would take about {_in_words(seconds)}, and the limit is "
            f"{_in_words(most_hours * _HOUR)}; {advice}",
            "runs",
        )
