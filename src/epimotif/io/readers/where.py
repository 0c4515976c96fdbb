"""Choosing rows by the conditions of the option `where`, which are parsed and never evaluated."""

import operator
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells, cells_of_frames, clean_label, to_number
from epimotif.io.readers.contacts import COUNT_CONTACTS, Contacts, counted
from epimotif.io.readers.options import Condition, ReadOptions, parse_condition
from epimotif.io.readers.placeholders import NOBODY

_SIGNS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
# The only ways to write a time whose parts run from the greatest to the least.
_TIMES = [
    re.compile(r"(\d{4})-(\d\d?)-(\d\d?)(?:[ T](\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?Z?)?"),
    re.compile(r"(\d\d?):(\d\d)(?::(\d\d))?"),
]


def _moments(texts: np.ndarray, value: re.Match[str]) -> np.ndarray:
    """Times as numbers, no more precise than `value`: all of a day equals its date."""
    matches = (value.re.fullmatch(text) for text in texts)
    parts = (match.groups("0")[: value.lastindex] if match else ["nan"] for match in matches)
    return np.array([float("".join(part.zfill(2) for part in each)) for each in parts])


def _passes(cells: Cells, condition: Condition) -> np.ndarray:
    column = cells.find(condition.column, "where")
    codes, compare = cells.codes[:, column], _SIGNS[condition.sign]
    used, ordering = cells.used(codes), condition.sign not in ("==", "!=")
    quoted = condition.value[0] in "\"'" and condition.value[-1] == condition.value[0]
    value = clean_label(condition.value[1:-1] if quoted else condition.value)
    equal = cells.texts == value
    scale, limit = cells.numbers, to_number(value)

    if not quoted and np.isnan(limit) and cells.has_name(value) and not np.any(equal & used):
        other = cells.find(value, "where")
        if ordering:
            return compare(cells.values(column), cells.values(other))
        return compare(codes, cells.codes[:, other])
    if time := next(filter(None, (pattern.fullmatch(value) for pattern in _TIMES)), None):
        scale, limit = np.full(len(used), np.nan), _moments(np.array([value]), time)[0]
        scale[used] = _moments(cells.texts[used], time)
    if not ordering:
        if not re.match(r"0\d+$", value):  # 007 is a label, and not the number 7
            equal |= scale == limit
        return compare(equal, True)[codes]
    if np.isnan(limit):
        raise InputError(
            f"the option where needs a number, a date as 2020-01-31 or a time as 09:30 after "
            f"{condition.sign}, not {value!r}"
        )
    if doubt := cells.unclear_number(codes):
        raise InputError(doubt)
    unlike = (used & np.isnan(scale) & ~cells.is_in(NOBODY))[codes]
    if unlike.any():
        row = int(unlike.argmax())
        raise InputError(
            f"{cells.name_row(row)} has {cells.texts[codes[row]]!r} in {cells.describe([column])}, "
            f"which the option where cannot compare with {value}"
        )
    return compare(scale, limit)[codes]


def own_conditions(cells: Cells, options: ReadOptions) -> tuple[str, ...]:
    """Those of the option where, without any that can only be meant for the node list."""
    conditions = options.where or ()
    if not options.node_list:
        return conditions
    return tuple(x for x in conditions if cells.has_column(parse_condition(x).column))


def chosen_rows(cells: Cells, where: Sequence[str] | None, notes: list[str]) -> np.ndarray:
    """Which rows meet every condition. A missing value is neither more nor less than any other."""
    rows = np.ones(len(cells.codes), bool)
    if not where:
        return rows
    for text in where:
        rows &= _passes(cells, parse_condition(text))
    conditions = " and ".join(text.strip() for text in where)
    if not rows.any():
        raise InputError(f"has no row where {conditions}")
    kept = np.count_nonzero(rows)
    notes.append(f"kept {kept:,} of {counted(len(rows), 'row')}, where {conditions}")
    return rows


def filtered(contacts: Contacts, options: ReadOptions, notes: list[str]) -> Contacts:
    """For a matrix or lists of neighbours, which have no columns but source, target and weight."""
    if options.weight == COUNT_CONTACTS:
        contacts = replace(contacts, weights=None)
    if not options.where:
        return contacts
    frame = pd.DataFrame(np.array(contacts.labels, object)[contacts.ends], dtype=object)
    if contacts.weights is not None:
        frame["weight"] = list(map(repr, contacts.weights.tolist()))
    names = ("source", "target", "weight")[: frame.shape[1]]
    cells = replace(cells_of_frames(frame), names=names)
    conditions = own_conditions(cells, options)
    return replace(contacts.only(chosen_rows(cells, conditions, notes)), conditions=conditions)
