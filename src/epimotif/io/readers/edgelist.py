"""Reading contacts from the rows of an edge list."""

from dataclasses import replace

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.contacts import Contacts, counted, two_sided
from epimotif.io.readers.groups import groups_in
from epimotif.io.readers.layout import Layout, find_layout
from epimotif.io.readers.options import ReadOptions
from epimotif.io.readers.time_parts import TimeCells
from epimotif.io.readers.times import lengths_of, read_spells
from epimotif.io.readers.where import own_conditions


def numbered(texts: np.ndarray, nodes: np.ndarray) -> tuple[list[str], np.ndarray]:
    """The texts that these codes use, and for each code its place among them."""
    used = np.bincount(nodes.ravel(), minlength=len(texts)) > 0
    return texts[used].tolist(), np.cumsum(used) - 1


def _contacts(layout: Layout, options: ReadOptions, notes: list[str]) -> Contacts:
    nodes, ends = layout.ends[layout.whole], layout.ends[layout.rows]
    if options.where and (lost := len(np.unique(layout.ends)) - len(np.unique(nodes))):
        notes.append(f"left out {counted(lost, 'label')} found only in the other rows")
    if not options.bipartite:
        labels, place = numbered(layout.labels, nodes)
        return Contacts(labels, place[ends])
    (left, first), (right, second) = (numbered(layout.labels, side) for side in nodes.T)
    return two_sided(left, right, np.column_stack([first[ends[:, 0]], second[ends[:, 1]]]))


def _varying(cells: Cells, layout: Layout) -> str:
    """The first unused column that could tell the contacts from other rows, if there is one."""
    for column in layout.unused:
        is_row_number = column == 0 and bool(cells.names) and not cells.name(0)
        if is_row_number or column in layout.timely or not len(layout.rows):
            continue
        if np.ptp(cells.codes[layout.rows, column]):
            return cells.describe([column])
    return ""


def read_edge_list(cells: Cells, options: ReadOptions, notes: list[str]) -> Contacts:
    if not len(cells.codes):
        raise InputError("has a header and no contacts")
    if cells.width < 2:
        raise InputError(f"has one column, as in {cells.quote(0)}; try the option separator")
    conditions = own_conditions(cells, options)
    options = options.model_copy(update={"where": conditions})
    layout = find_layout(cells, options, notes)
    rows, (first, second) = layout.rows, layout.ids
    source = cells.describe(first + second)
    if len(first + second) > 2:
        source = f"ids in {cells.describe(first)} and in {cells.describe(second)}"
    if options.bipartite:
        source += ", as two separate sides"
    notes.append(f"read {counted(len(rows), 'contact')} from {source}")
    contacts = replace(
        _contacts(layout, options, notes),
        certain=layout.flag is not None and len(rows) > 0,
        name_row=lambda index: cells.name_row(rows[index]),
        conditions=conditions,
        spare=_varying(cells, layout),
    )
    table = TimeCells(cells, rows, options)
    if layout.times and len(rows):
        contacts = replace(contacts, spells=read_spells(table, layout.times, notes))
    if (column := layout.weights) is not None:
        notes.append(f"found weights in {cells.describe([column])}")
        doubt = cells.unclear_number(cells.codes[:, column]) if options.needs_weights else ""
        contacts = replace(contacts, weights=cells.values(column)[rows], doubt=doubt)
    elif layout.interval and len(rows):
        notes.append(f"took the time between {cells.describe(layout.interval.columns)} for weights")
        contacts = replace(contacts, weights=lengths_of(table, layout.interval))
    if layout.groups:
        codes = cells.codes[:, layout.groups][rows]
        contacts = replace(contacts, groups=groups_in(cells, codes, contacts.ends, contacts.labels))
    if layout.unused:
        notes.append(f"ignored {cells.describe(layout.unused)}")
    for column in layout.timely:
        how = (
            "the option time or duration"
            if layout.times
            else "the option timed, with time or duration,"
        )
        notes.append(f"{cells.describe([column])} looks like a time, which {how} would read")
    return contacts
