"""Finding the two columns of an edge list that name the ends of each contact.

Familiar names in a header settle it. Otherwise the ends are the pair of columns that draw on one
set of labels and rarely coincide. A wrong guess is worse than a question, so anything short of a
clear winner is an error.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.names import (
    NOT_A_NODE,
    TRAIT,
    WEIGHT,
    Pair,
    diary_columns,
    named_ends,
    roster_columns,
    stem,
)

CLOCK_OR_DATE = re.compile(r"\d\d?:\d\d(:\d\d)?|\d{1,4}[-/]\d\d?[-/]\d{1,4}([ T].*)?")
_MOST_CANDIDATES = 8  # the ends stand near the front, and the pairs to compare grow as the square

# A pair of columns scores from 0, for nothing in common, to 1, for the same labels.
_APART = 0.5  # multiplies the score of columns that are not neighbours, as ends nearly always are
_LEAST_SCORE = 0.1  # below this, no pair wins
_PLAUSIBLE_SCORE = 0.25  # above this, a pair shows how few self-loops the true ends can have
_ORDERED_SCORE = 0.45  # enough, if the first end is always the lower
_SURE_SCORE = 0.7  # needed to pass over a first column that does not look like times
_LEAD = 1.9  # times the runner-up's score; just under 1 / _APART, so that neighbours win a tie

_STRAY_LOOPS = 1  # self-loops that any file may have by mistake
_LOOPS_RATIO = 5  # times the self-loops of the cleanest pair rule a pair out
_CHANCE_LOOPS = 1 / 3  # of the coincidences of unrelated columns; true ends have far fewer
_ORDERED_ROWS = 20  # unrelated columns are in order this many times once in a million


@dataclass(frozen=True)
class _Column:
    index: int
    codes: np.ndarray
    counts: np.ndarray  # of each text
    numbers: np.ndarray  # of each distinct text that is not empty

    @classmethod
    def of(cls, cells: Cells, index: int) -> "_Column":
        counts = np.bincount(cells.codes[:, index], minlength=len(cells.texts))
        return cls(index, cells.codes[:, index], counts, cells.numbers[1:][counts[1:] > 0])

    @property
    def textual(self) -> bool:
        return bool(np.isnan(self.numbers).mean() > 0.5)

    @property
    def gaps(self) -> int:
        return int(self.counts[0])

    def counts_rows(self, cells: Cells) -> bool:
        return len(self.numbers) == len(self.codes) and all(np.diff(cells.values(self.index)) == 1)

    def could_be_labels(self, cells: Cells) -> bool:
        """Labels are not fractions, dates, signal strengths or flags, nor mostly missing."""
        if 2 * self.gaps > len(self.codes) or np.any(self.numbers % 1 > 0):
            return False
        is_flag = self.index > 1 and set(self.numbers[:3]) == {0, 1} and len(self.numbers) == 2
        is_signal = self.index > 1 and np.all(self.numbers <= 0)
        return not (is_flag or is_signal or CLOCK_OR_DATE.fullmatch(cells.texts[self.codes[0]]))


@dataclass(frozen=True)
class _Candidate:
    first: _Column
    second: _Column
    score: float
    loops: int

    @classmethod
    def of(cls, first: _Column, second: _Column) -> "_Candidate":
        """The score is the share of labels in common, averaged with that of their range."""
        left, right = first.counts[1:] > 0, second.counts[1:] > 0
        score = np.count_nonzero(left & right) / np.count_nonzero(left | right)
        a, b = first.numbers, second.numbers
        if not np.isnan(a).any() and not np.isnan(b).any():
            common = min(a.max(), b.max()) - max(a.min(), b.min()) + 1
            span = max(a.max(), b.max()) - min(a.min(), b.min()) + 1
            score = (score + max(common, 0) / span) / 2
        if second.index != first.index + 1:
            score *= _APART
        return cls(first, second, score, int(np.count_nonzero(first.codes == second.codes)))

    @property
    def pair(self) -> Pair:
        return self.first.index, self.second.index

    def ascends(self, cells: Cells) -> bool:
        """Programs often write the lower end first."""
        return bool(np.all(cells.values(self.first.index) < cells.values(self.second.index)))


def _without_loopy(candidates: list[_Candidate]) -> list[_Candidate]:
    """Nobody meets themselves, whereas unrelated columns coincide by chance, and roles often."""
    plausible = [x.loops for x in candidates if x.score > _PLAUSIBLE_SCORE]
    if not plausible:
        return candidates
    return [x for x in candidates if x.loops <= _STRAY_LOOPS + _LOOPS_RATIO * min(plausible)]


def _may_be_an_end_and_a_weight(cells: Cells, best: _Candidate, columns: list[_Column]) -> bool:
    """The sides of a bipartite list or a star share no labels, and a weight may overlap one."""
    first, second = best.first, best.second
    skips_one = any(
        first.index < column.index < second.index and column.textual == first.textual
        for column in columns
    )
    expected_loops = first.counts @ second.counts / len(cells.codes)
    by_chance = best.loops > _STRAY_LOOPS and best.loops >= _CHANCE_LOOPS * expected_loops
    timed = first.textual or not np.any(np.diff(cells.values(0)) < 0)
    weak = best.score < _SURE_SCORE and not timed and second.index == first.index + 1
    star = columns[0].index == 0 and len(columns[0].numbers) == 1
    row_numbers = first.counts_rows(cells) and second.index > first.index + 1
    return bool(row_numbers or skips_one or by_chance or weak or star)


def _has_a_rival(cells: Cells, best: _Candidate, candidates: list[_Candidate]) -> bool:
    """Whether a pair with a lower score looks like contacts too, as the ends of a tree may.

    Times, ages and weights can share more of their values than such ends do.
    """
    for rival in candidates:
        first, second = rival.pair
        shares = np.any(rival.first.counts[1:] * rival.second.counts[1:])
        if rival is best or second != first + 1 or rival.loops or not shares:
            continue
        if set(rival.pair).isdisjoint(best.pair):
            clock = rival.first.counts_rows(cells) or np.all(np.diff(cells.values(second)) >= 0)
            if second < best.second.index and not clock:
                return True
        elif rival.pair == (0, 1):
            if rival.ascends(cells) and not best.ascends(cells):
                return True
        elif best.first.counts_rows(cells) and (best.loops or stem(cells.name(0)) == "id"):
            return True
    return False


def _winner(cells: Cells, columns: list[_Column]) -> _Candidate | None:
    pairs = list(combinations(columns, 2))
    alike = [(a, b) for a, b in pairs if a.textual == b.textual]
    candidates = [_Candidate.of(*pair) for pair in alike or pairs]
    if not candidates:
        return None
    if len(candidates) == 1:
        (only,) = candidates
        # Two columns of numbers that share none may be a time and a weight beside a name.
        first_two = only.second is columns[1]
        return only if first_two or only.first.textual or only.score >= _LEAST_SCORE else None

    ranked = sorted(_without_loopy(candidates), key=lambda candidate: -candidate.score)
    ordered = [x for x in ranked if x.score > _ORDERED_SCORE and x.ascends(cells)]
    enough = len(columns) == 3 and len(cells.codes) >= _ORDERED_ROWS
    if enough and [candidate.pair for candidate in ordered] == [(0, 1)]:
        return ordered[0]
    best, runner_up = ranked[0], ranked[1].score if len(ranked) > 1 else 0
    if best.score < max(_LEAD * runner_up, _LEAST_SCORE):
        return None
    if best.pair != (0, 1) and _may_be_an_end_and_a_weight(cells, best, columns):
        return None
    return None if _has_a_rival(cells, best, candidates) else best


def _guess(cells: Cells, free: Sequence[int]) -> Pair | None:
    """The one pair of these columns that stands out, if any does."""
    named = [c for c in free if not cells.names or _may_name_nodes(cells.name(c))]
    columns = [_Column.of(cells, c) for c in named[:_MOST_CANDIDATES]]
    columns = [column for column in columns if column.could_be_labels(cells)]
    best = _winner(cells, columns)
    filled = [column for column in columns if column.gaps <= 1]  # the last row may be cut short
    if best is None and len(filled) < len(columns):
        # A column with gaps is seldom an end, so the rest may have a winner of their own.
        best = _winner(cells, filled)
        best = best if best and best.score > _PLAUSIBLE_SCORE else None
    return best.pair if best else None


def _may_name_nodes(name: str) -> bool:
    blank = not name.strip()
    return not (blank or (stem(name) and NOT_A_NODE.fullmatch(stem(name))) or _is_weight(name))


def _is_weight(name: str) -> bool:
    return bool(WEIGHT.fullmatch(stem(name)))


def _is_a_period(cells: Cells, pair: Pair) -> bool:
    """Whether columns called from and to may hold times, beside two others that hold the ends."""
    others = [c for c in range(cells.width) if c not in pair]
    if len(others) < 2 or cells.name(pair[0]).lower() != "from":
        return False
    if CLOCK_OR_DATE.fullmatch(cells.row(0)[pair[0]]):
        return True
    return bool(np.all(cells.values(pair[0]) <= cells.values(pair[1])) and _guess(cells, others))


def _refuse_lists_of_neighbours(cells: Cells) -> None:
    """Rows of different lengths, with labels in their unnamed tails, are not single contacts."""
    named = max((c + 1 for c in range(cells.width) if cells.name(c)), default=0)
    start = max(named, 2)
    rows = cells.codes[:-1] if cells.ends_abruptly and len(cells.codes) > 1 else cells.codes
    if start >= cells.width or rows[:, -1].all() or not rows[:, -1].any():
        return
    tails = cells.codes[:, start:][cells.codes[:, start:] > 0]
    spaced_labels = not cells.names and np.isnan(cells.numbers[cells.codes]).all()
    if spaced_labels or (len(tails) and cells.used(cells.codes[:, :2])[tails].mean() > 0.5):
        raise InputError(
            "has rows of different lengths; for lists of neighbours set the option format to "
            "adjacency_list, and for an edge list give the option columns (and put quotes round "
            "any label that holds the separator)"
        )


def find_sides(cells: Cells) -> Pair:
    """The ends of a bipartite list share no labels, so only names and order can tell."""
    possible = [c for c in range(cells.width) if _may_name_nodes(cells.name(c))]
    first, second, *_ = possible if len(possible) > 1 else (0, 1)
    if named := named_ends(cells.names):
        return named[0]
    if pair := diary_columns(cells.names):
        return min(pair), max(pair)
    pair = roster_columns(cells.names)
    # In user, item, group the first two are the sides, but in age, person, home they are not.
    if pair and any(TRAIT.fullmatch(stem(cells.name(c))) for c in (first, second)):
        return min(pair), max(pair)
    return first, second


def find_ends(cells: Cells, taken: Sequence[int] = (), timed: bool = False) -> Pair:
    """`taken` are the columns that are known to hold something else."""
    _refuse_lists_of_neighbours(cells)
    named = [pair for pair in named_ends(cells.names) if set(pair).isdisjoint(taken)]
    free = [column for column in range(cells.width) if column not in taken]
    if len(named) == 1 and not _is_a_period(cells, named[0]):
        return named[0]
    if len(free) == 2 and not any(_is_weight(cells.name(column)) for column in free):
        return free[0], free[1]
    guess = None if named else _guess(cells, free)
    if guess is None and timed and not named and len(free) == 3:  # the times may stand between
        outer = _Candidate.of(_Column.of(cells, free[0]), _Column.of(cells, free[2]))
        guess = outer.pair if outer.score > _SURE_SCORE * _APART and not outer.loops else None
    if guess is None:
        first = repr(" ".join(cells.names)[:200]) if cells.names else cells.quote(0)
        raise InputError(
            f"cannot tell which two columns of {first} name the nodes; give the option columns, "
            "such as 1 2 or 2 3, or 1+2 3+4 for ids of several columns"
        )
    return guess
