"""Reading who belongs to which group: from the contacts, a node list or a graph's attributes."""

from collections.abc import Collection, Iterable, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.names import CATEGORY, CHANGING, in_order, stem, tied_by_name, twins
from epimotif.io.readers.options import ReadOptions
from epimotif.io.readers.placeholders import MISSING
from epimotif.structure.notes import UNUSED_GROUPS

Groups = dict[str, str]  # by label, for the nodes that have one
_NONE = ["", *MISSING]
_MOST_TRIED = 8  # columns
_SHORT_LIST = 10  # nodes
_NEARLY = 1.2  # values for each node, in columns that were meant as groups


def groups_in(cells: Cells, codes: np.ndarray, nodes: np.ndarray, labels: Sequence[str]) -> Groups:
    """`codes` and `nodes` have one shape: cells that hold a group, and whose group that is."""
    known = ~cells.is_in(_NONE)[codes]
    of_node = np.zeros(len(labels), np.int32)
    of_node[nodes[known]] = codes[known]
    if (clashes := known & (of_node[nodes] != codes)).any():
        place = np.unravel_index(clashes.argmax(), clashes.shape)
        one, other = cells.texts[[codes[place], of_node[nodes[place]]]]
        raise InputError(
            f"puts the node {labels[int(nodes[place])]!r} in two groups, {one!r} and {other!r}; "
            "the option groups needs columns that are constant for each node"
        )
    return {labels[node]: cells.texts[of_node[node]] for node in np.flatnonzero(of_node).tolist()}


def _divides(groups: dict[Any, Any], nodes: int) -> bool:
    """Whether these could be groups: several, of several nodes each, that hold most nodes."""
    return 1 < len(set(groups.values())) <= len(groups) / 2 and len(groups) > nodes / 2


def _pairs(cells: Cells, columns: Sequence[int]) -> list[list[int]]:
    """Those that may hold groups, the likeliest first. Only nameless ones go by their place."""
    order = _likeliest(cells, sorted(columns, key=lambda column: stem(cells.name(column))))
    named = [list(x) for c in order for x in twins(cells.names) if c in x and set(x) <= set(order)]
    return named + [sorted(pair) for pair in combinations(order[:_MOST_TRIED], 2)]


def given_groups(cells: Cells, options: ReadOptions) -> list[int]:
    """The two that the option names: each, or both at once, as role does role1 and role2."""
    if not isinstance(options.groups, tuple):
        return []
    if len(options.groups) == 2:
        return [cells.find(column, "groups") for column in options.groups]
    asked = stem(str(options.groups[0]))
    pairs = [list(pair) for pair, thing in twins(cells.names).items() if thing == asked]
    pair = pairs[0] if pairs else [c for c, x in enumerate(cells.names) if asked in stem(x)]
    if len(pair) != 2 and not options.node_list:
        raise InputError(
            f"has no pair of columns for {options.groups[0]!r}; give the option groups as the two "
            "columns that hold each end's group, or give a node_list that has that column"
        )
    return [] if options.node_list else pair


def _pairings(cells: Cells, nodes: np.ndarray, pair: Sequence[int]) -> np.ndarray:
    """Each node with each of its values, once, as one number. A node of -1 is no node."""
    codes = cells.codes[:, pair]
    known = ~cells.is_in(_NONE)[codes] & (nodes >= 0)
    return pd.unique((nodes.astype(np.int64) << 32 | codes)[known])


def tied(
    cells: Cells, ends: Sequence[int], pair: Sequence[int], nodes: np.ndarray
) -> tuple[list[int], bool]:
    """Two columns in the order of their ends: by name, or else by giving each node one value.

    If neither decides, they go by their order in the file, and the second result is false.
    """
    if order := tied_by_name(cells.names, ends, pair):
        return order, True
    order, _ = in_order(cells.names, pair)
    if ends[0] >= ends[1]:
        order = order[::-1]
    straight, crossed = (len(_pairings(cells, nodes, x)) for x in (order, order[::-1]))
    return (order if straight <= crossed else order[::-1]), straight != crossed


def find_groups(
    cells: Cells, ends: Sequence[int], others: Sequence[int], nodes: np.ndarray, notes: list[str]
) -> list[int]:
    """The likeliest two columns that give each node one group, and divide the nodes."""
    rows = np.count_nonzero(nodes[:, 0] >= 0)
    count = len(pd.unique(nodes[nodes >= 0]))
    if rows < count:
        return []
    nearly = []
    for pair in _pairs(cells, others):
        found = _pairings(cells, nodes, tied(cells, ends, pair, nodes)[0])
        groups = dict(zip((found >> 32).tolist(), (found & 0xFFFFFFFF).tolist(), strict=True))
        if len(groups) == len(found) and _divides(groups, count):
            return pair
        is_named = CATEGORY.search(stem(cells.name(pair[0])))
        if len(groups) < len(found) and (is_named or len(found) <= _NEARLY * count <= rows / 2):
            problem = f"{cells.describe(pair)} put a node in two groups"
            nearly.append(
                f"{UNUSED_GROUPS}: {problem}; give them as the option groups to see which"
            )
    notes += nearly[:1]
    return []


def _likeliest(cells: Cells, columns: Iterable[int]) -> list[int]:
    names = {column: stem(cells.name(column)) for column in columns}
    steady = [c for c, x in names.items() if CATEGORY.search(x) or not CHANGING.fullmatch(x)]
    return sorted(steady, key=lambda column: not CATEGORY.search(names[column]))


def _in_two_groups(table: Cells, column: int, nodes: np.ndarray) -> np.ndarray:
    """For each row, whether its node has several values in this column."""
    found = _pairings(table, nodes[:, None], [column])
    return np.bincount(found >> 32, minlength=len(nodes))[nodes] > 1


def _divides_a_few(groups: Groups, nodes: int) -> bool:
    """In a short list, most groups may have a single member, as one teacher among a few pupils."""
    return 1 < len(set(groups.values())) < len(groups) <= _SHORT_LIST and len(groups) > nodes / 2


def groups_of_nodes(
    table: Cells,
    labels: Sequence[str],
    options: ReadOptions,
    source: str,
    notes: list[str],
    columns: Sequence[int] | None = None,
    optional: Collection[str] = (),
) -> tuple[Groups, set[str]]:
    """From a table with a row for each of `labels`, which may repeat.

    Groups are looked for among `columns`, or else in all. A label in two groups is an error, unless
    it is `optional`. The second result holds those, which are left out.
    """
    number = {label: i for i, label in enumerate(dict.fromkeys(labels))}
    nodes = np.array([number[label] for label in labels], int)
    is_optional = np.array([label in optional for label in labels], bool)
    if isinstance(options.groups, tuple):
        if len(options.groups) > 1:
            raise InputError(f"the option groups should name one column or attribute of {source}")
        columns = [table.find(options.groups[0], "groups")]
    else:
        columns = _likeliest(table, range(table.width) if columns is None else columns)
    for column in columns:
        unclear = is_optional & _in_two_groups(table, column, nodes)
        left_out = {labels[row] for row in np.flatnonzero(unclear).tolist()}
        groups = groups_in(table, table.codes[~unclear, column], nodes[~unclear], list(number))
        count = len(number) - len(left_out)
        is_likely = table.width == 2 or CATEGORY.search(stem(table.name(column)))
        divides = _divides(groups, count) or (is_likely and _divides_a_few(groups, count))
        if options.groups is not True or divides:
            notes.append(f"took groups from {table.describe([column])} of {source}")
            return groups, left_out
    return {}, set()
