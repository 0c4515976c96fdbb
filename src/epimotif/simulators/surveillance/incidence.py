"""New infections and onsets over time, from the running totals of both."""

import numpy as np

from epimotif.base.errors import InputError


def as_rates(t: np.ndarray, so_far: np.ndarray) -> np.ndarray:
    """For each unit of time, over the interval that ends at each time. The first has none."""
    return np.diff(so_far, prepend=np.nan) / np.diff(t, prepend=np.nan)


def every_step(t: np.ndarray, step: float | None) -> slice:
    """The times of a grid that are so far apart."""
    spacing = t[1] - t[0]
    points = 1 if step is None else round(step / spacing)
    if step is not None and not (0 < points < len(t) and abs(points * spacing / step - 1) < 1e-6):
        wanted = (t[-1] - t[0]) / step + 1
        advice = f"; simulate with points={wanted:.0f}" if wanted >= 2 and wanted % 1 == 0 else ""
        problem = f"should be a multiple of the curves' spacing, {spacing:g}, and within their span"
        raise InputError(problem + advice, "step")
    return slice(None, None, points)
