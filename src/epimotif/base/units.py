"""Times in words. Their unit is the day where a file or a named disease says so."""

DAYS, PLAIN = "days", "time units"


def length(time: float, unit: str) -> str:
    return f"{time:g} {unit.removesuffix('s') if time == 1 else unit}".strip()


def moment(time: float, unit: str) -> str:
    return f"day {time:g}" if unit == DAYS else f"t = {length(time, unit)}"


def span(start: float, end: float, unit: str) -> str:
    return (
        f"from day {start:g} to {end:g}"
        if unit == DAYS
        else f"from t = {start:g} to {length(end, unit)}"
    )
