"""Checking that the two columns taken for the ends leave no other ids unexplained.

In a household study a person is a home and a number. The numbers alone make a tidy network, but of
too few people. What gives it away is that number 1 then has several homes, whereas a true id has
one class, role or sex.
"""

import re
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.groups import tied
from epimotif.io.readers.names import CHANGING, GROUP, NODE, Pair, named_ends, stem, twins
from epimotif.io.readers.placeholders import MISSING
from epimotif.io.readers.weights import YES_OR_NO

_WIDEST = 16  # unnamed columns in which to look for further pairs
_SHARED = 0.3  # of their values two unnamed columns have in common, if they are of one kind
_MIXING = 0.5  # of the contacts that chance would put between groups; real groups have fewer
_FINER = 2  # times as many values as the ends have, and those are more likely the groups
_RESTARTS = 0.8  # of the groups have one and the same label, if each numbers its own members
_LABELS = 0.8  # of a column's values are labels of nodes, if it names nodes too


def _values_per_label(cells: Cells, labels: np.ndarray, values: np.ndarray) -> np.ndarray:
    """For each text, with how many different values it stands as a label."""
    known = (labels > 0) & (values > 0) & ~cells.is_in(MISSING)[values]
    together = np.unique(labels[known].astype(np.int64) << 32 | values[known])
    return np.bincount(together >> 32, minlength=1)


def _further_pairs(cells: Cells, ends: Pair) -> Iterator[tuple[Pair, str]]:
    """The pairs of columns that may say something about each end, with their common name."""
    yield from (item for item in twins(cells.names).items() if not set(item[0]) & set(ends))
    if named_ends(cells.names):
        return  # the names of further ids would be as telling as those of the ends
    others = [c for c in range(min(cells.width, _WIDEST)) if c not in ends]
    others = [c for c in others if not CHANGING.fullmatch(stem(cells.name(c)))]
    for first, second in combinations(others, 2):
        if second - first == abs(ends[1] - ends[0]):
            left, right = cells.used(cells.codes[:, first]), cells.used(cells.codes[:, second])
            if np.count_nonzero(left & right) >= _SHARED * np.count_nonzero(left | right):
                yield (first, second), ""


def _completes_the_id(cells: Cells, ends: Pair, pair: list[int], name: str) -> bool:
    labels, values = cells.codes[:, ends], cells.codes[:, pair]
    numbers = cells.numbers[cells.used(values)]
    if CHANGING.fullmatch(name) or np.any(numbers % 1 > 0) or np.all(numbers < 0):
        return False
    if _values_per_label(cells, labels, values).max() <= 1:
        return False  # an attribute of the node
    if GROUP.fullmatch(name) or NODE.fullmatch(name):
        return True

    differ = values[:, 0] != values[:, 1]
    explains_loops = np.any((labels[:, 0] == labels[:, 1]) & differ)
    fineness = len(numbers) / np.count_nonzero(cells.used(labels))
    adjacent = abs(ends[1] - ends[0]) == 1
    start, stop = cells.numbers[values].T
    if adjacent and differ.any() and np.all(start <= stop):
        return bool(explains_loops and fineness < 1)  # or else the start and end of a contact
    shares = np.bincount(values.ravel()) / values.size
    within_groups = differ.mean() < _MIXING * (1 - shares @ shares)
    guessed = not named_ends(cells.names)
    return bool(
        within_groups or explains_loops or (guessed and (fineness > _FINER or not adjacent))
    )


def _numbers_its_own_members(cells: Cells, ends: Pair, column: int) -> bool:
    """Whether a column such as `household` holds groups that each start again from person 1."""
    if not GROUP.fullmatch(stem(cells.name(column))):
        return False
    groups = cells.used(cells.codes[:, column])
    if not np.any(groups & ~cells.is_in(YES_OR_NO)):
        return False  # whether the contact was at home
    spread = _values_per_label(cells, cells.codes[:, ends], cells.codes[:, [column, column]])
    return bool(np.count_nonzero(spread > 1) > 1 and spread.max() >= _RESTARTS * groups.sum())


def _names_more_nodes(cells: Cells, ends: Pair, column: int) -> bool:
    """Whether a column is a third of the kind of the ends, as in person1, person2, person3."""
    name = stem(cells.name(column))
    kinds = {re.sub(r"\d+$", "", stem(cells.name(c))) for c in ends} - {"", "v", "x"}
    sibling = name[-1:].isdigit() and re.sub(r"\d+$", "", name) in kinds
    guessed = not named_ends(cells.names)
    worded = cells.is_word(cells.codes[:1, column]).any()
    if not sibling and not (guessed and (worded or NODE.fullmatch(name))):
        return False
    values, labels = cells.used(cells.codes[:, column]), cells.used(cells.codes[:, ends])
    return bool(values.any() and (sibling or labels[values].mean() >= _LABELS))


def check_other_ids(cells: Cells, ends: Pair) -> None:
    """Stop if another column seems to be part of the ids, or to name further nodes."""
    first, second = map(cells.handle, ends)
    alone = f"{first} {second} if {cells.describe(ends)} name the nodes by themselves"
    others = [c for c in range(cells.width) if c not in ends]
    parts = []
    for pair, name in _further_pairs(cells, ends):
        order, _ = tied(cells, ends, pair, cells.codes[:, ends])
        if _completes_the_id(cells, ends, order, name):
            parts.append(order)
    parts += [[c, c] for c in others if _numbers_its_own_members(cells, ends, c)]
    if parts:
        step = 1 if parts[0][0] < ends[0] else -1  # both ids have their parts in one order
        joined = ("+".join(map(cells.handle, x[::step])) for x in zip(parts[0], ends, strict=True))
        raise InputError(
            f"one label comes with several values in {cells.describe(sorted(set(parts[0])))}, so "
            f"it may stand for several nodes; give the option columns as {' '.join(joined)} for "
            f"ids of several columns, or as {alone}"
        )
    for column in others:
        if _names_more_nodes(cells, ends, column):
            raise InputError(
                f"{cells.describe([column])} seems to name nodes too; for a node and its "
                f"neighbours in each row set the option format to adjacency_list, or give the "
                f"option columns as {alone}"
            )
