"""Which columns add up to the start of each contact, and to its end or its duration.

A moment is a sum of parts that do not overlap, such as a date and a time of day. Two columns that
could be the same part must agree. Anything else is a question for the user.
"""

from typing import NamedTuple

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.dates import DAY, MONTH, WEEK, Form
from epimotif.io.readers.names import UNNAMED, stem, twins
from epimotif.io.readers.options import ReadOptions, amount
from epimotif.io.readers.time_parts import Part, TimeCells


class TimeLayout(NamedTuple):
    """The parts of each moment run from the greatest to the least. A duration has at most one."""

    start: list[Part]
    end: list[Part]
    duration: list[Part]

    @property
    def columns(self) -> list[int]:
        return sorted({part.column for parts in self for part in parts})


def given_columns(cells: Cells, options: ReadOptions) -> dict[int, str]:
    """The role of each column that an option names. A column's name wins over a unit's."""
    named = zip(("start", "end"), options.time or (), strict=False)
    roles = {column: role for role, given in named for column in cells.find_parts(given, "time")}
    length = options.duration or ""
    if length and (not amount(length) or (cells.has_name(length) and not length[0].isdigit())):
        roles[cells.find(length, "duration")] = "duration"
    return roles


def _is_fixed_by_node(codes: np.ndarray, nodes: np.ndarray) -> bool:
    """Whether the nodes come up again and again, and each always with the same cell."""
    of_node = np.zeros(nodes.max() + 1, np.int32)
    of_node[nodes] = codes
    repeats = len(nodes) > 10 + 2 * np.count_nonzero(of_node)
    return bool(repeats and np.array_equal(of_node[nodes], codes))


def _is_trait(table: TimeCells, column: int, ends: np.ndarray) -> bool:
    """Whether a column says something of one end, as an age does, or only yes or no."""
    codes = table.cells.codes[:, column]
    if len(known := table.known(column)) == 2 and set(table.cells.numbers[known]) == {0, 1}:
        return bool(table.cells.name(column))
    varies = np.ptp(codes) > 0
    if varies and any(_is_fixed_by_node(codes, nodes) for nodes in ends.T):
        return True
    return any(column in pair for pair in twins(table.cells.names))


def _nameless(table: TimeCells, parts: list[Part]) -> list[Part]:
    """Dates go before numbers, and the last of two alike may be the end."""
    parts = [x for x in parts if x.form != Form.COUNT] or parts
    if len(parts) < 2 or parts[-2].form != parts[-1].form:
        return parts
    starts, ends = (table.cells.values(x.column) for x in parts[-2:])
    # A weight or a duration is not mostly just after the number beside it.
    if parts[-1].form == Form.COUNT and (
        np.mean(ends < starts) > 0.1 or np.nanmedian(ends - starts) > np.ptp(starts[starts >= 0])
    ):
        return parts
    return [*parts[:-1], parts[-1]._replace(role="end")]


def _candidates(table: TimeCells, parts: list[Part], ends: np.ndarray) -> list[Part]:
    """Familiar names come first. Other columns may add a date to a time of day, or stand alone."""
    cells, readable = table.cells, [x for x in parts if x.form != Form.OTHER]
    familiar = [x for x in readable if x.is_familiar]
    starts = [x for x in familiar if x.role in ("start", "")]
    if any(x.top > DAY for x in starts):
        return familiar
    rest = [x for x in readable if not x.is_familiar and not _is_trait(table, x.column, ends)]
    nameless = [x for x in rest if UNNAMED.fullmatch(stem(cells.name(x.column)))]
    named = [x for x in rest if x.is_timely and x not in nameless]
    if starts or named:
        return familiar + named
    nameless = [x for x in nameless if x.column or not cells.names]  # the first numbers the rows
    # A column that is named as times, but cannot be read, gets an error that shows its row.
    unread = [x for x in parts if x.is_familiar and not x.role]
    return familiar + (_nameless(table, nameless) or unread)


def _check_agreement(table: TimeCells, one: Part, other: Part) -> None:
    """Two spellings of one time may differ by a zone, and by summer time."""
    first, second = (table.values(x._replace(role="end")) for x in (one, other))  # may have gaps
    both = np.isfinite(first) & np.isfinite(second)
    gaps = np.ones(1) if one.is_bare else first[both] - second[both]
    if gaps.any() and (one.form == other.form or np.ptp(gaps) > 3660):
        raise InputError(
            f"cannot tell which of {table.describe(sorted([one, other]))} hold the times; give the "
            "option time: one column, or those of the start and the end, with + between the parts "
            "of one. The option duration may name a column, as 'column 4'"
        )


def _moment(table: TimeCells, parts: list[Part]) -> list[Part]:
    """The best part, and all that fit round it. The order of the columns plays no part."""

    def rank(x: Part) -> tuple[float, ...]:
        in_utc = "utc" in table.cells.name(x.column).lower()
        return not x.role, not x.is_familiar, -x.top, x.step, x.is_bare, in_utc

    units = {x.unit for x in parts if x.form == Form.COUNT}
    if {MONTH, WEEK} <= units:
        parts = [x for x in parts if x.unit != (WEEK if DAY in units else MONTH)]
    chosen: list[Part] = []
    for part in sorted(parts, key=lambda x: (rank(x), x.form, table.cells.name(x.column))):
        rivals = [x for x in chosen if x.top > part.step and part.top > x.step]
        is_stray = part.is_bare and not part.role and any(x.role for x in chosen)
        if rivals and rank(part) == rank(rivals[0]):
            _check_agreement(table, rivals[0], part)
        elif not rivals and not is_stray:
            chosen.append(part)
    return sorted(chosen, key=lambda x: -x.top)


def looks_like_times(table: TimeCells, part: Part) -> bool:
    """Enough for a note. Nameless numbers do if they rise, but do not just count the rows."""
    steps = np.diff(table.cells.values(part.column))
    rises = not table.cells.name(part.column) and np.all(steps >= 0) and np.any(steps > 1)
    return bool(part.is_timely or part.form == Form.UNIX or rises)


def named_interval(parts: list[Part]) -> TimeLayout | None:
    named = [x for x in parts if x.is_familiar and x.form != Form.OTHER]
    start, end = ([x for x in named if x.role == role] for role in ("start", "end"))
    return TimeLayout(start, end, []) if len(start) == len(end) == 1 else None


def find_times(table: TimeCells, parts: list[Part], ends: np.ndarray) -> TimeLayout | None:
    """`parts` are the columns that hold nothing else."""
    options, roles = table.options, given_columns(table.cells, table.options)
    given = [table.part(column, role) for column, role in roles.items()]
    parts = [x for x in parts if x.column not in roles]
    found = _candidates(table, parts, ends)
    start, end = ([x for x in given if x.role == role] for role in ("start", "end"))
    if not start:
        start = [x for x in found if x.role in ("start", "")]
        end = [x for x in found if x.role == "end"]
    elif end and end[0].top <= min(x.step for x in start):  # as in time: [date, clock]
        start, end = [*start, *(x._replace(role="start") for x in end)], []
    else:  # only a greater part is added, as a date is to a time of day
        start += [x for x in found if x.role in ("start", "") and x.step >= start[0].top]
    lengths = [x for x in given if x.role == "duration"]
    if options.duration is not None:  # it takes the place of any end
        end = []
    elif not end:
        lengths = [x for x in parts if x.role == "duration" and x.is_familiar]
        lengths.sort(key=lambda x: (not x.unit, x.unit, table.cells.name(x.column)))
    return TimeLayout(_moment(table, start), _moment(table, end), lengths[:1]) if start else None
