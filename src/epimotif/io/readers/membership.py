"""Reading people and their homes or classes, each of which becomes a clique."""

from dataclasses import replace

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.contacts import Contacts, counted
from epimotif.io.readers.edgelist import numbered
from epimotif.io.readers.groups import Groups, groups_of_nodes
from epimotif.io.readers.layout import labels_of_ends
from epimotif.io.readers.names import GATHERING, TRAIT, named_ends, people_columns, stem
from epimotif.io.readers.options import ReadOptions
from epimotif.io.readers.placeholders import MISSING
from epimotif.io.readers.rows import whole_rows
from epimotif.io.readers.where import chosen_rows, own_conditions

MAX_PAIRS = 20_000_000  # which take about 2 GB while they are read
_RESTARTS = 0.8  # of the homes count from 1 to their size, if each numbers its own members


def _by_contents(cells: Cells, first: int, second: int) -> tuple[list[int], list[int]]:
    """The people are the column that has a new label in every row, if just one has."""
    is_new = [cells.used(cells.codes[:, c]).sum() == len(cells.codes) for c in (first, second)]
    if is_new == [True, False]:
        return [first], [second]
    if is_new == [False, True]:
        return [second], [first]
    return [], []


def _find_columns(cells: Cells) -> tuple[int, int]:
    """That of the people, and that of where they belong."""
    names = [stem(cells.name(c)) for c in range(cells.width)]
    people = people_columns(cells.names)
    places = [c for c, name in enumerate(names) if GATHERING.fullmatch(name)]
    # A first column without a name, under a header, only numbers the rows.
    rest = [c for c, x in enumerate(names) if not TRAIT.fullmatch(x) and (x or not cells.names)]
    if len(rest) == 2 and not named_ends(cells.names):
        if not people and not places:
            people, places = _by_contents(cells, *rest)
        people = people or [c for c in rest if c not in places]
        places = places or [c for c in rest if c not in people]
    if len(people) == len(places) == 1:
        return people[0], places[0]
    example = [cells.handle(people[0]), cells.handle(places[0])] if people and places else "12"
    top = repr(" ".join(cells.names)[:200]) if cells.names else cells.quote(0)
    raise InputError(
        f"cannot tell which column of {top} names the people, and which their homes or classes; "
        f"give the option columns, with the people first, as in {' '.join(example)}"
    )


def _refuse_numbers_within_homes(cells: Cells, person: int, place: int, rows: np.ndarray) -> None:
    """Person 1 of one home is not person 1 of the next."""
    numbers, homes = cells.values(person)[rows], cells.codes[rows, place]
    if not len(numbers) or np.isnan(numbers).any():
        return
    sizes = np.bincount(homes)
    highest = np.zeros(len(sizes))
    np.maximum.at(highest, homes, numbers - numbers.min() + 1)
    restarts = np.count_nonzero((highest == sizes) & (sizes > 0))
    if restarts > 1 and restarts >= _RESTARTS * np.count_nonzero(sizes):
        people, places = cells.handle(person), cells.handle(place)
        raise InputError(
            f"seems to number the people afresh for each value in {cells.describe([place])}; give "
            f"the option columns as {places}+{people} {places} if so, or as {people} {places} if "
            "one number is always one person"
        )


def _check_size(sizes: np.ndarray, labels: np.ndarray) -> None:
    pairs = int(np.sum(sizes * (sizes - 1) // 2))
    if pairs > MAX_PAIRS:
        raise InputError(
            f"its cliques would have {pairs:,} edges, and the limit is {MAX_PAIRS:,}; the largest, "
            f"{labels[sizes.argmax()]!r}, has {sizes.max():,} people. Leave it out with the option "
            "where, or give the option columns with a column of smaller groups"
        )


def _cliques(people: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Every pair within each clique. `people` lists one clique after another."""
    firsts, pairs = np.cumsum(sizes) - sizes, [np.empty((0, 2), np.int64)]
    for size in np.unique(sizes[sizes > 1]):  # all cliques of one size at once
        within = np.column_stack(np.triu_indices(size, 1))
        pairs.append(people[firsts[sizes == size, None, None] + within].reshape(-1, 2))
    return np.concatenate(pairs)


def _groups(
    table: Cells, labels: np.ndarray, others: list[int], options: ReadOptions, notes: list[str]
) -> Groups:
    """From a further column, such as a role. `table` has a row for each of `labels`."""
    if options.node_list and options.groups is not True and not table.has_name(options.groups[0]):
        return {}
    return groups_of_nodes(table, labels.tolist(), options, "the file", notes, columns=others)[0]


def read_membership(cells: Cells, options: ReadOptions, notes: list[str]) -> Contacts:
    if not len(cells.codes):
        raise InputError("has a header and no people")
    if cells.width < 2:
        raise InputError(f"has one column, as in {cells.quote(0)}; try the option separator")
    if options.columns:
        person, place = (cells.find_parts(given, "columns") for given in options.columns)
        if person == place:
            raise InputError("the option columns should name two different columns")
    else:
        person, place = ([column] for column in _find_columns(cells))
    id_columns = list(dict.fromkeys(person + place))

    conditions = own_conditions(cells, options)
    rows = whole_rows(cells, person, chosen_rows(cells, conditions, notes), options, notes)
    nowhere = [""] if options.keep_placeholders else ["", *MISSING]
    belongs = rows & ~cells.is_in(nowhere)[cells.codes[:, place]].any(axis=1)
    belongs = whole_rows(cells, id_columns, belongs, options, notes)
    if not options.columns:
        _refuse_numbers_within_homes(cells, person[0], place[0], belongs)

    texts, ends = labels_of_ends(cells, [person, place])
    labels, node_of = numbered(texts, ends[rows, 0])
    # Each membership once, sorted by clique.
    memberships = np.unique(ends[belongs, 1].astype(np.int64) << 32 | node_of[ends[belongs, 0]])
    cliques, sizes = np.unique(memberships >> 32, return_counts=True)
    _check_size(sizes, texts[cliques])
    people = memberships & 0xFFFFFFFF
    pairs = _cliques(people, sizes)

    notes.append(
        f"read {counted(len(labels), 'node')} from {cells.describe(person)}, and joined them in "
        f"{counted(len(sizes), 'clique')} of at most {sizes.max(initial=0):,} by "
        f"{cells.describe(place)}"
    )
    if alone := len(labels) - len(np.unique(people)):
        notes.append(f"kept {counted(alone, 'node')} with nothing there, as isolated")
    others, groups = [c for c in range(cells.width) if c not in id_columns], {}
    if options.groups:
        table = replace(cells, codes=cells.codes[rows])
        groups = _groups(table, texts[ends[rows, 0]], others, options, notes)
    if others and not groups:
        notes.append(f"ignored {cells.describe(others)}")
    undirected = np.ones(len(pairs), bool)
    return Contacts(labels, pairs, undirected=undirected, groups=groups, conditions=conditions)
