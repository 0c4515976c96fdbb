"""A picture of the data, the fit and the forecast."""

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

FIT, FORECAST = "#0072B2", "#D55E00"
_COUNTS = ["observed", "cases", "cases_low", "cases_high"]
_PARTS = {
    "fit": ("nearest simulated outbreaks", FIT, "-"),
    "forecast": ("forecast", FORECAST, "--"),
}


def draw_range(
    axes: "Axes", rows: "pd.DataFrame", name: str, label: str, colour: str, dashes: str
) -> None:
    """The median of one quantity, within its 95% range."""
    days = rows["day"]
    axes.plot(days, rows[name], color=colour, linestyle=dashes, label=label)
    axes.fill_between(
        days, rows[f"{name}_low"], rows[f"{name}_high"], color=colour, alpha=0.2, lw=0
    )


def draw_fit(new: "Axes", total: "Axes", course: "pd.DataFrame") -> None:
    """`course` is a table from `CaseFit.course`. Weekly counts are drawn as daily means."""
    seen = course[course["part"] == "fit"]
    step = seen["day"].iloc[0]
    daily = course.astype(dict.fromkeys(_COUNTS, float))
    daily.loc[seen.index, _COUNTS] /= step
    daily.loc[seen.index, "day"] = seen["day"] - (step - 1) // 2
    for part, look in _PARTS.items():
        draw_range(new, daily[daily["part"] == part], "cases", *look)
        draw_range(total, course[course["part"] == part], "total", *look)
    dots: dict[str, Any] = {"color": "black", "markersize": 3, "label": "reported"}
    new.plot(daily["day"], daily["observed"], "o", **dots)
    total.plot(seen["day"], np.cumsum(seen["observed"]), "o", **dots)
    new.set(ylabel="reported cases a day", ylim=0)
    total.set(ylabel="reported cases so far", ylim=0, xlim=0)
    if seen["observed"].isna().any():
        total.set_ylabel("reported so far,\nwithout unknown days")
    total.set_xlabel(day_label(course))


def day_label(course: "pd.DataFrame") -> str:
    if "date" not in course or course["date"].isna().all():
        return "day (the first report is on day 1)"
    first = np.datetime64(str(course["date"].iloc[0])[:10]) - (int(course["day"].iloc[0]) - 1)
    return f"day (day 1 is {first})"
