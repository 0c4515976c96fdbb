"""Features of prevalence curves, and the errors of a model's curve. Rows are separate curves."""

import numpy as np

ERRORS = (
    "max_error",
    "integrated_error",
    "peak_error",
    "peak_time_error",
    "final_size_error",
    "shape_error",
    "endemic_level_error",
)


def peak(t: np.ndarray, prevalence: np.ndarray) -> dict[str, np.ndarray]:
    """The height and time of each peak, refined by a parabola through the three highest points."""
    rows, top = np.arange(len(prevalence)), prevalence.argmax(axis=1)
    before, at, after = (prevalence[rows, np.clip(top + i, 0, len(t) - 1)] for i in (-1, 0, 1))
    bend = 2 * at - before - after
    inside = (top > 0) & (top < len(t) - 1) & (bend > 0)
    offset = np.divide(after - before, 2 * bend, out=np.zeros(len(rows)), where=inside)
    falls = prevalence[:, -1] < at  # a parabola would overshoot a curve that rises to a plateau
    return {
        "peak": np.minimum(at + falls * offset * (after - before) / 4, 1),
        "peak_time": t[top] + offset * (t[1] - t[0]),
    }


def features(t: np.ndarray, prevalence: np.ndarray) -> dict[str, np.ndarray]:
    """The peak, the time of first reaching half of it, and the mean and spread of the curve."""
    rows, half = np.arange(len(prevalence)), prevalence.max(axis=1) / 2
    first = (prevalence >= half[:, None]).argmax(axis=1)
    above, below = prevalence[rows, first], prevalence[rows, np.maximum(first - 1, 0)]
    back = np.divide(above - half, above - below, out=np.zeros(len(rows)), where=first > 0)
    weights = prevalence / np.maximum(prevalence.sum(axis=1, keepdims=True), 1e-300)
    return peak(t, prevalence) | {
        "rise_time": t[first] - back * (t[1] - t[0]),
        "mean_time": weights @ t,
        "duration": np.sqrt(np.maximum(weights @ t**2 - (weights @ t) ** 2, 0)),
    }


def shape_error(t: np.ndarray, model: np.ndarray, simulated: np.ndarray) -> np.ndarray:
    """The largest error that is left after the best shift of the model in time.

    The shift is fitted to the first row. The others are its resamples, and follow it by as much as
    their own rise is earlier or later.
    """

    def largest(shifts: np.ndarray, curves: np.ndarray) -> np.ndarray:
        return np.abs(np.interp(t - shifts[:, None], t, model) - curves).max(axis=1)

    rises = features(t, simulated)["rise_time"]
    best, reach = rises[0] - features(t, model[None, :])["rise_time"][0], (t[-1] - t[0]) / 4
    for _ in range(5):  # each grid is ten times finer than the last, and no shift is always tried
        shifts = np.append(best + np.linspace(-reach, reach, 21), 0)
        best, reach = shifts[largest(shifts, simulated[:1]).argmin()], reach / 10
    return largest(best + rises - rises[0], simulated)


def curve_errors(t: np.ndarray, model: np.ndarray, simulated: np.ndarray) -> dict[str, np.ndarray]:
    """Absolute errors (largest, rising, integrated, of shape), and signed ones at the peak."""
    gap = np.abs(model - simulated)
    ours, theirs = peak(t, model[None, :]), peak(t, simulated)
    return {
        "max_error": gap.max(axis=1),
        "rising_error": np.where(t <= theirs["peak_time"][:, None], gap, 0).max(axis=1),
        "integrated_error": np.trapezoid(gap, t, axis=1),
        "shape_error": shape_error(t, model, simulated),
        **{f"{name}_error": ours[name] - theirs[name] for name in ours},
    }
