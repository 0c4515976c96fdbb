"""Telling that a figure has too little room for its text, once it has been drawn."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text

_SLACK_POINTS = 1  # the box of a text is a little taller than its letters
_SMALLEST_PANEL_POINTS = 20


def _tick_labels(axis: Axis) -> Iterator[Text]:
    """Those that are drawn. Slanted ones are left out, since their boxes always overlap."""
    low, high = sorted(axis.get_view_interval())
    places = axis.get_majorticklocs()
    for place, tick in zip(places, axis.get_major_ticks(len(places)), strict=True):
        if low <= place <= high and tick.label1.get_rotation() % 90 == 0:
            yield tick.label1


def _texts(axes: Axes) -> Iterator[Text]:
    yield from (child for child in axes.get_children() if isinstance(child, Text))
    for axis in (axes.xaxis, axes.yaxis):
        if axes.axison and axis.get_visible():
            yield axis.label
            yield from _tick_labels(axis)


def _name(part: Artist) -> str:
    if isinstance(part, Text):
        return f"“{' '.join(part.get_text().split())[:30]}”"
    return "a legend"


def _has_cut_nodes(axes: Axes, point: float) -> bool:
    """The nodes of a diagram keep their size, since their labels do."""
    for nodes in axes.collections:
        if isinstance(nodes, PathCollection) and nodes.get_clip_on() and len(nodes.get_sizes()):
            centres = nodes.get_offset_transform().transform(np.asarray(nodes.get_offsets()))
            radius = (np.sqrt(nodes.get_sizes().min()) / 2 - _SLACK_POINTS) * point
            if np.any(centres - radius < axes.bbox.min) or np.any(centres + radius > axes.bbox.max):
                return True
    return False


def crowding(figure: Figure) -> str | None:
    """The first sign of it, in words."""
    point = figure.dpi / 72  # in pixels
    panels = [axes for axes in figure.axes if axes.get_visible()]
    texts = [*figure.texts, *(text for axes in panels for text in _texts(axes))]
    parts: list[Artist] = [x for x in texts if x.get_visible() and x.get_text().strip()]
    parts += figure.findobj(Legend)
    boxes = {part: part.get_window_extent().padded(0, -_SLACK_POINTS * point) for part in parts}
    for part, box in boxes.items():
        if not all(figure.bbox.contains(*corner) for corner in box.corners()):
            return f"{_name(part)} is cut off"
    for one, other in combinations(boxes, 2):
        if boxes[one].overlaps(boxes[other]):
            return f"{_name(one)} runs into {_name(other)}"
    if any(_has_cut_nodes(axes, point) for axes in panels if not axes.axison):
        return "some nodes are cut off"
    plots = [axes.bbox for axes in panels if axes.axison and axes.get_label() != "<colorbar>"]
    if any(min(box.size) < _SMALLEST_PANEL_POINTS * point for box in plots):
        return "its text leaves a panel almost no room"
    return None
