"""Working out what each column of an edge list holds, before any of it is read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.columns import find_ends, find_sides
from epimotif.io.readers.groups import find_groups, given_groups, tied
from epimotif.io.readers.names import twins
from epimotif.io.readers.options import ReadOptions
from epimotif.io.readers.other_ids import check_other_ids
from epimotif.io.readers.other_tables import refuse_other_tables
from epimotif.io.readers.rows import whole_rows
from epimotif.io.readers.time_columns import (
    TimeLayout,
    find_times,
    given_columns,
    looks_like_times,
    named_interval,
)
from epimotif.io.readers.time_parts import TimeCells
from epimotif.io.readers.weights import contact_rows, could_be_weights, find_flag, find_weights
from epimotif.io.readers.where import chosen_rows
from epimotif.structure.notes import GROUPS_BY_ORDER

_STATED = ("time_unit", "duration_unit", "repeat_every")  # options that a file may hold


@dataclass(frozen=True)
class Layout:
    """`ids` and `groups` have an entry for each end. An `interval`'s length serves as a weight.

    `ends` has the two ends of every row, as indices of `labels`. The nodes of the `whole` rows
    stay, and `rows` are those that are contacts. Some of the `unused` columns look `timely`.
    """

    ids: list[list[int]]
    labels: np.ndarray
    ends: np.ndarray
    whole: np.ndarray
    rows: np.ndarray
    times: TimeLayout | None
    interval: TimeLayout | None
    weights: int | None
    flag: int | None
    groups: Sequence[int] = ()
    unused: Sequence[int] = ()
    timely: Sequence[int] = ()


def _find_ids(cells: Cells, options: ReadOptions) -> list[list[int]]:
    if options.columns:
        first, second = (cells.find_parts(end, "columns") for end in options.columns)
        if first == second:
            raise InputError("the option columns should name two different columns")
        if len(first) != len(second) and not options.bipartite:
            raise InputError("the option columns should give both ends as many columns")
        twin_of = {a: b for pair in twins(cells.names) for a, b in (pair, pair[::-1])}
        matched = [twin_of.get(column, column) for column in first]  # home1+id1 with id2+home2
        return [first, matched if set(matched) == set(second) else second]
    if options.bipartite:
        return [[column] for column in find_sides(cells)]
    taken = [*given_columns(cells, options), *given_groups(cells, options)]
    try:
        pair = find_ends(cells, taken, options.timed)
    except InputError:
        refuse_other_tables(cells, None)  # which may know the cause
        raise
    refuse_other_tables(cells, pair)
    if cells.width > 2:
        check_other_ids(cells, pair)
    return [[column] for column in pair]


def join_id(parts: Sequence[str]) -> str:
    """The label of an id of several columns. Different ids never get the same one."""
    return "+".join(part.replace("\\", "\\\\").replace("+", "\\+") for part in parts)


def labels_of_ends(cells: Cells, columns: list[list[int]]) -> tuple[np.ndarray, np.ndarray]:
    """Texts, and for each row the two that are its ends."""
    if all(len(parts) == 1 for parts in columns):
        return cells.texts, cells.codes[:, [parts[0] for parts in columns]]
    labels: dict[str, int] = {}
    ends = []
    for parts in columns:
        number = np.zeros(len(cells.codes), np.int64)
        for column in parts:
            _, first, number = np.unique(
                number << 32 | cells.codes[:, column], return_index=True, return_inverse=True
            )
        ids = map(join_id, cells.texts[cells.codes[first][:, parts]].tolist())
        ends.append(np.array([labels.setdefault(x, len(labels)) for x in ids])[number])
    return np.array(list(labels), object), np.column_stack(ends)


def _group_columns(
    cells: Cells, layout: Layout, others: list[int], options: ReadOptions, notes: list[str]
) -> list[int]:
    """That of the first end, and that of the second."""
    nodes = np.full(layout.ends.shape, -1)
    nodes[layout.rows] = layout.ends[layout.rows]
    if options.bipartite:  # the two sides may share labels
        nodes[layout.rows, 1] += len(layout.labels)
    ends = [
        next((c for c in own if c not in other), own[0]) for own, other in permutations(layout.ids)
    ]
    pair = given_groups(cells, options)
    if options.groups is True:
        pair = find_groups(cells, ends, others, nodes, notes)
    elif options.columns and len(options.groups) == 2 and ends[0] > ends[1]:
        pair = pair[::-1]  # the two options list them in one order
    if not pair:
        return []
    order, is_sure = tied(cells, ends, pair, nodes)
    first, second = (
        f"{cells.describe([order[i]])} for {cells.describe([ends[i]])}" for i in (0, 1)
    )
    notes.append(f"{'took groups from' if is_sure else GROUPS_BY_ORDER} {first} and {second}")
    return order


def find_layout(cells: Cells, options: ReadOptions, notes: list[str]) -> Layout:
    """Each step chooses among the columns that the steps before it have left."""
    ids = _find_ids(cells, options)
    id_columns = list(dict.fromkeys(ids[0] + ids[1]))
    labels, ends = labels_of_ends(cells, ids)
    whole = whole_rows(cells, id_columns, chosen_rows(cells, options.where, notes), options, notes)
    others = [c for c in range(cells.width) if c not in id_columns + given_groups(cells, options)]

    table = TimeCells(cells, np.flatnonzero(whole), options)
    parts = [table.part(c) for c in others if cells.name(c) not in _STATED and whole.any()]
    times = find_times(table, parts, ends) if options.timed and whole.any() else None
    if (
        times
        and options.timed == "auto"
        and could_be_weights(cells, ends, others, times.columns[0])
    ):
        times = None
    if times:
        others = [c for c in others if c not in times.columns and cells.name(c) not in _STATED]

    weights = find_weights(cells, ends, others, options)
    flag = find_flag(cells, others, weights, options)
    rows = np.flatnonzero(whole if flag is None else contact_rows(cells, flag, whole, notes))
    interval = None
    if weights is None and options.needs_weights and not options.weight:
        interval = times if times and times.end else named_interval(parts)
    others = [c for c in others if c not in (weights, flag)]
    if interval:
        others = [c for c in others if c not in interval.columns]

    layout = Layout(ids, labels, ends, whole, rows, times, interval, weights, flag)
    groups = _group_columns(cells, layout, others, options, notes) if options.groups else []
    unused = [c for c in others if c not in groups]
    timely = [x.column for x in parts if x.column in unused and looks_like_times(table, x)]
    return replace(layout, groups=groups, unused=unused, timely=timely)
