"""Finding the two columns of an edge list that name the ends of each contact."""

import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from epimotif.errors import InputError
from epimotif.io.cells import Cells
from epimotif.io.contacts import Contacts
from epimotif.io.header import named_ends

_WEIGHT = re.compile(r"w|(edge.?)?weights?|strength|duration|count|frequency|value", re.IGNORECASE)
_NOT_A_NODE = re.compile(r"t|ts|day|date|.*time.*|start|end|index|row|", re.IGNORECASE)
_MISSING = ["NA", "NaN", "nan", "N/A", "n/a", "#N/A", "null", "NULL", "None"]
_WIDEST = 8


def _column(given: str | int, names: Sequence[str] | None, width: int, option: str) -> int:
    lowered = [name.lower() for name in names or ()]
    text = str(given).strip().lower()
    if text in lowered and not isinstance(given, int):
        return lowered.index(text)
    if text.isdecimal() and 1 <= int(text) <= width:
        return int(text) - 1
    allowed = f"1 to {width}" + (f", or {', '.join(map(repr, names))}" if names else "")
    raise InputError(f"has no column {given!r} for the option {option}; allowed: {allowed}")


def _overlap(cells: Cells, first: np.ndarray, second: np.ndarray) -> float:
    """From 0 to 1, how far two sets of codes look like draws from one set of labels."""
    shared = np.count_nonzero(first & second) / np.count_nonzero(first | second)
    a, b = cells.numbers[first], cells.numbers[second]
    if np.isnan(a).any() or np.isnan(b).any():
        return shared
    span = max(a.max(), b.max()) - min(a.min(), b.min()) + 1
    return (shared + max(min(a.max(), b.max()) - max(a.min(), b.min()) + 1, 0) / span) / 2


def _guess(cells: Cells, columns: list[int]) -> tuple[int, int] | None:
    """The one pair of columns that shares its labels, if one stands out."""
    present = {c: np.bincount(cells.codes[:, c], minlength=len(cells.texts)) > 0 for c in columns}
    numbers = {c: cells.numbers[present[c]] for c in columns}
    # A label is never fractional, and only a broken row lacks one.
    columns = [
        c
        for c in columns
        if not np.any(numbers[c] % 1 > 0) and np.count_nonzero(cells.codes[:, c] == 0) <= 1
    ]
    textual = {c: np.isnan(numbers[c]).mean() > 0.5 for c in columns}
    pairs = list(combinations(columns, 2))
    pairs = [(a, b) for a, b in pairs if textual[a] == textual[b]] or pairs
    loops = {(a, b): np.count_nonzero(cells.codes[:, a] == cells.codes[:, b]) for a, b in pairs}
    scores = {
        (a, b): _overlap(cells, present[a], present[b]) / (1 if b == a + 1 else 2) for a, b in pairs
    }
    # Nobody meets themselves, whereas unrelated columns coincide by chance, and roles often.
    cleanest = min((loops[pair] for pair in pairs if scores[pair] > 0.25), default=len(cells.codes))
    pairs = [pair for pair in pairs if loops[pair] < 3 + 5 * cleanest]
    pairs.sort(key=lambda pair: -scores[pair])
    if len(pairs) <= 1:
        return pairs[0] if pairs else None
    best, second = scores[pairs[0]], scores[pairs[1]]
    # A constant first column is more likely the centre of a star than a time.
    star = 0 in columns and np.count_nonzero(present[0]) == 1 and pairs[0] != (0, 1)
    return pairs[0] if best >= max(1.9 * second, 0.1) and not star else None


def _ends(cells: Cells, names: Sequence[str] | None) -> tuple[int, int]:
    width = cells.codes.shape[1]
    named = named_ends(names or ())
    if len(named) == 1:
        return named[0]
    if width == 2 and not any(_WEIGHT.fullmatch(name) for name in names or ()):
        return 0, 1
    widths = np.count_nonzero(cells.codes, axis=1)
    if names is None and np.ptp(widths[:-1] if len(widths) > 1 else widths) > 0:
        later = cells.codes[:, 2:][cells.codes[:, 2:] > 0]
        all_words = np.isnan(cells.numbers[cells.codes]).all()  # labels with unquoted spaces
        if all_words or np.isin(later, cells.codes[:, :2]).mean() > 0.5:
            raise InputError(
                "has rows of different lengths; for an edge list give the option columns, "
                "and for lists of neighbours set the option format to adjacency_list"
            )
    columns = [
        c
        for c in range(width)
        if not (names and (_NOT_A_NODE.fullmatch(names[c]) or _WEIGHT.fullmatch(names[c])))
    ]
    guess = None if named else _guess(cells, columns[:_WIDEST])
    if guess is None:
        first = repr(" ".join(names)) if names else cells.quote(0)
        raise InputError(
            f"cannot tell which two columns of {first} name the nodes; "
            "give the option columns, such as 1 2 or 2 3"
        )
    return guess


def _check_rows(cells: Cells, ends: np.ndarray) -> None:
    broken = (ends == 0).any(axis=1)
    words = np.isnan(cells.numbers[ends]).any(axis=1)
    if np.count_nonzero(words) * 2 < len(ends):
        # Among numbered nodes, NA is a missing value, and one row of words a slip or a footer.
        broken |= np.isin(ends, np.flatnonzero(np.isin(cells.texts, _MISSING))).any(axis=1)
        broken |= words & (np.count_nonzero(words) == 1 and len(ends) > 3)
    if cells.ends_abruptly and len(ends) > 1 and cells.codes[:-1].all():
        broken[-1] |= not cells.codes[-1].all()
    if broken.any():
        row = int(broken.argmax())
        hint = (
            "the file may be truncated, or end in a footer"
            if row == len(ends) - 1
            else "mend it, or move an isolated node to node_list"
        )
        raise InputError(f"data row {row + 1}, {cells.quote(row)}, is not a whole contact; {hint}")


def _contacts(
    cells: Cells, ends: np.ndarray, nodes: np.ndarray, weights: np.ndarray | None
) -> Contacts:
    used = np.bincount(nodes.ravel(), minlength=len(cells.texts)) > 0
    return Contacts(cells.texts[used].tolist(), (np.cumsum(used) - 1)[ends], weights)


def read_edge_list(
    cells: Cells,
    names: Sequence[str] | None,
    columns: Sequence[str | int] | None,
    weight: str | int | None,
    notes: list[str],
) -> Contacts:
    rows, width = cells.codes.shape
    if rows == 0:
        raise InputError("has a header and no contacts")
    if width < 2:
        raise InputError(f"has one column, as in {cells.quote(0)}; try the option separator")
    chosen = (
        [_column(c, names, width, "columns") for c in columns] if columns else _ends(cells, names)
    )
    if chosen[0] == chosen[1]:
        raise InputError("the option columns should name two different columns")
    ends = cells.codes[:, list(chosen)]
    _check_rows(cells, ends)
    others = [c for c in range(width) if c not in chosen]
    if weight is not None:
        weighted = [_column(weight, names, width, "weight")]
    elif names:
        weighted = [c for c in others if _WEIGHT.fullmatch(names[c])][:1]
    else:  # a third column may be a time, but times would repeat some pair
        weighted = [2] if others == [2] and _pairs_differ(ends) else []

    def describe(which: Sequence[int]) -> str:
        return ", ".join(
            f"{c + 1}" + (f" ({names[c]})" if names and names[c] else "") for c in which
        )

    notes.append(f"read {rows:,} contacts from columns {describe(chosen)}")
    if weighted:
        notes.append(f"took column {describe(weighted)} for weights")
    if ignored := [c for c in others if c not in weighted]:
        notes.append(
            f"ignored any times or weights in column{'s' * (len(ignored) > 1)} {describe(ignored)}"
        )
    return _contacts(
        cells, ends, ends, cells.numbers[cells.codes[:, weighted[0]]] if weighted else None
    )


def _pairs_differ(ends: np.ndarray) -> bool:
    codes = np.sort(ends[:, 0].astype(np.int64) << 32 | ends[:, 1])
    return bool(np.all(codes[1:] != codes[:-1]))


def read_adjacency_list(cells: Cells, notes: list[str]) -> Contacts:
    """Each row is a node followed by its neighbours."""
    if not cells.codes[:, 0].all():
        raise InputError(
            f"the row {cells.quote(int(cells.codes[:, 0].argmin()))} has no node first"
        )
    row, column = np.nonzero(cells.codes[:, 1:])
    ends = np.column_stack([cells.codes[row, 0], cells.codes[row, column + 1]])
    notes.append(f"read {len(cells.codes):,} lists of neighbours")
    return _contacts(cells, ends, cells.codes[cells.codes > 0], None)
