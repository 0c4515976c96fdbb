"""Stopping at tables that look like edge lists, and are not: rosters, diaries and case counts.

Each has two columns of small numbers, which would make a tidy but meaningless network. The option
`columns` always has the last word.
"""

from collections.abc import Sequence

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.columns import CLOCK_OR_DATE
from epimotif.io.readers.names import (
    CONTACT,
    CONTACTED,
    COUNT_OF_CASES,
    GATHERING,
    PERIOD,
    RESPONDENT,
    STATE_OF_CASES,
    TRAIT,
    Pair,
    diary_columns,
    named_ends,
    people_columns,
    stem,
)

_ENOUGH_ROWS = 7  # in fewer, a pattern in the numbers may be chance
_SMOOTH = 0.4  # the correlation of a count with the one before it; that of labels is about 0


def _unless_contacts(cells: Cells, pair: Sequence[int]) -> str:
    handles = " ".join(map(cells.handle, pair))
    return f"if each row is a contact after all, give the option columns as {handles}"


def _distinct(cells: Cells, column: int) -> int:
    return int(np.count_nonzero(cells.used(cells.codes[:, column])))


def _never_repeats(cells: Cells, column: int) -> bool:
    return _distinct(cells, column) == np.count_nonzero(cells.codes[:, column])


def _ask_about_roster(cells: Cells, person: int, place: int) -> InputError:
    return InputError(
        f"seems to list people, in {cells.describe([person])}, and where they belong, in "
        f"{cells.describe([place])}; set the option membership to join all who belong together, or "
        f"bipartite to keep both as nodes; {_unless_contacts(cells, sorted([person, place]))}"
    )


def _refuse_roster(cells: Cells, ends: Pair | None) -> None:
    names = [stem(name) for name in cells.names]
    places = [c for c, name in enumerate(names) if GATHERING.fullmatch(name)]
    people = people_columns(cells.names)
    if not places:
        return
    if ends is None:
        if len(people) == 1 and _never_repeats(cells, people[0]):
            raise _ask_about_roster(cells, people[0], places[0])
        return
    for person, place in (ends, ends[::-1]):
        if place not in places or person in places:
            continue
        # A home and its neighbour are of one kind, so other names count only if the rows agree.
        is_listed_once = _never_repeats(cells, person) and not _never_repeats(cells, place)
        is_unfamiliar = not CONTACTED.fullmatch(names[person]) and names[place] not in names[person]
        if person in people or (is_listed_once and is_unfamiliar):
            raise _ask_about_roster(cells, person, place)
    if people and any(TRAIT.fullmatch(names[end]) for end in ends):  # such as a person and an age
        raise _ask_about_roster(cells, people[0], places[0])


def _are_numbered_throughout(respondents: np.ndarray, contacts: np.ndarray) -> bool:
    """Whether each row has a new contact, whose numbers run into those of the respondents.

    A tree of who infected whom has a new contact in each row too. But nobody in it meets
    themselves, and its root is nobody's contact.
    """
    asked = np.unique(respondents)
    if len(asked) == len(respondents) or len(np.unique(contacts)) < len(contacts):
        return False
    if np.any(respondents == contacts) and contacts.min() <= asked[0]:
        return True
    is_long = len(contacts) >= max(_ENOUGH_ROWS, 2 * len(asked))
    return bool(is_long and np.isin(asked, contacts).all())


def _are_numbered_afresh(respondents: np.ndarray, contacts: np.ndarray) -> bool:
    """Whether the contacts of every respondent are numbered 1, 2, 3 and so on."""
    if contacts.min() != 1 or not np.isin(respondents, contacts).any():
        return False
    order = np.lexsort((contacts, respondents))
    asked, firsts, counts = np.unique(respondents[order], return_index=True, return_counts=True)
    if not np.array_equal(contacts[order], np.arange(len(order)) - np.repeat(firsts, counts) + 1):
        return False
    # A matrix written as a list, or its lower half, counts in the same way.
    is_matrix = any(np.all(counts == x) for x in (len(asked), asked, asked - 1))
    return len(asked) > 1 and counts.max() > 1 and not is_matrix


def _refuse_diary(cells: Cells, respondent: int, contact: int) -> None:
    respondents, contacts = cells.values(respondent), cells.values(contact)
    known = ~np.isnan(respondents + contacts)
    if 2 * np.count_nonzero(known) <= len(known):
        return
    first, second = cells.handle(respondent), cells.handle(contact)
    if _are_numbered_throughout(respondents[known], contacts[known]):
        advice = "set the option bipartite to keep them apart"
    elif _are_numbered_afresh(respondents[known], contacts[known]):
        advice = f"set the option bipartite, with columns as {first} {first}+{second}"
    else:
        return
    raise InputError(
        f"seems to number the respondents in {cells.describe([respondent])} and their contacts in "
        f"{cells.describe([contact])} separately, so that one number stands for two people; "
        f"{advice}, or give the option columns as {first} {second} if it stands for one"
    )


def _is_period(cells: Cells, column: int) -> bool:
    is_named = PERIOD.fullmatch(stem(cells.name(column)))
    middle = cells.codes[len(cells.codes) // 2, column]  # the first row may be a second header
    return bool(is_named or CLOCK_OR_DATE.fullmatch(cells.texts[middle]))


def _are_counts(cells: Cells, column: int) -> bool:
    codes = np.flatnonzero(cells.used(cells.codes[:, column]))
    return bool(2 * np.count_nonzero(cells.numbers[codes] >= 0) > len(codes))


def _are_curves(cells: Cells, ends: Pair) -> bool:
    """Whether two columns rise and fall smoothly, and skip most numbers as they do."""
    values = cells.numbers[cells.codes[:, ends]]
    if len(values) < _ENOUGH_ROWS or not np.all(values >= 0):
        return False
    if not (values[1:].std(axis=0).all() and values[:-1].std(axis=0).all()):
        return False
    steps = np.diff(values, axis=0)
    has_peak = np.any((steps.max(axis=0) > 0) & (steps.min(axis=0) < 0))
    is_smooth = all(np.corrcoef(x[1:], x[:-1])[0, 1] > _SMOOTH for x in values.T)
    # An outbreak starts or ends with few cases, whereas ids that skip numbers tend to be long.
    is_sparse = 2 * len(np.unique(values)) < np.ptp(values) and values.min() < values.max() / 10
    return bool(has_peak and is_smooth and is_sparse)


def _refuse_counts(cells: Cells, ends: Pair | None) -> None:
    periods = [c for c in range(cells.width) if _is_period(cells, c)]
    if not periods:
        return
    is_series = any(_never_repeats(cells, c) for c in periods)  # one row for each day or week
    names = {c: stem(cells.name(c)) for c in range(cells.width) if c not in periods}
    counts = [c for c, x in names.items() if COUNT_OF_CASES.fullmatch(x)]
    states = [c for c, x in names.items() if STATE_OF_CASES.fullmatch(x)]
    if is_series and len(counts + states) == len(names):  # "infected" alone may name a person
        counts += states
    if len(names) - len(counts) > 1:  # the other two may be the ends
        counts = []
    if not counts and is_series and ends:
        # Of two ends, t may be the target.
        others = [c for c in ends if c not in periods or stem(cells.name(c)) == "t"]
        if len(others) == 1 or _are_curves(cells, ends):
            counts = others
    if counts and all(_are_counts(cells, c) for c in counts):
        raise InputError(
            f"seems to hold counts over time, in {cells.describe(sorted(counts))}, and no "
            "contacts; a network needs a row for each two people who meet. If two of its columns "
            "do name people, give them as the option columns"
        )


def _diary_among(cells: Cells, ends: Pair | None) -> Pair | None:
    """The columns of respondents and of contacts, unless two others are plainly the ends."""
    named = diary_columns(cells.names)
    if ends is None or (named and set(named) == set(ends)):
        return named
    if named_ends(cells.names):
        return None
    if any(TRAIT.fullmatch(stem(cells.name(end))) for end in ends):
        return named
    for pair in (ends, ends[::-1]):  # one telling name is enough, beside one that we do not know
        respondent, contact = (stem(cells.name(column)) for column in pair)
        if RESPONDENT.fullmatch(respondent) and not RESPONDENT.fullmatch(contact):
            return pair
        if CONTACT.fullmatch(contact) and not CONTACTED.fullmatch(respondent):
            return pair
    return None


def refuse_other_tables(cells: Cells, ends: Pair | None) -> None:
    """`ends` are the two columns that would be read, or None if no two stand out."""
    if not named_ends(cells.names):
        _refuse_counts(cells, ends)
        _refuse_roster(cells, ends)
    if diary := _diary_among(cells, ends):
        _refuse_diary(cells, *diary)
