"""Labels that stand for nobody in particular, and would become one very popular node."""

import re

import numpy as np

from epimotif.io.readers.cells import Cells

MISSING = ["NA", "NaN", "nan", "N/A", "n/a", "#N/A", "<NA>", "null", "NULL", "None", "\\N"]
_WORDS = "unknown unk missing none null nil nobody stranger anonymous unidentified undefined"
_SIGNS = ["?", "??", "???", "-", "--", "---", ".", "–", "—", "#VALUE!", "#REF!", "#NAME?"]
_WORDS_AMONG_NUMBERS = "na other others external outside outsider visitor empty"

_NEGATIVE_CODE = re.compile(r"-(\d|(\d)\2+\d?)")  # such as -1, -99 and -998
_FEW_CODES = 3  # more negative labels than this are ids, unless they are rare:
_RARE = 0.1  # as a share of all labels
_FAR_BEYOND = 3  # times the next label, which makes 999 a code and not the last of the ids


def _spellings(words: str) -> list[str]:
    return [spell(word) for word in words.split() for spell in (str, str.upper, str.title)]


NOBODY = [*MISSING, *_SIGNS, *_spellings(_WORDS)]


def _negative_codes(cells: Cells, labels: np.ndarray) -> list[int]:
    negative = labels[cells.numbers[labels] < 0]
    few = len(negative) <= max(_FEW_CODES, _RARE * len(labels))
    if not few or 2 * len(negative) > len(labels):
        return []
    return [code for code in negative if _NEGATIVE_CODE.fullmatch(cells.texts[code])]


def _nines(cells: Cells, numbered: np.ndarray) -> list[int]:
    if len(numbered) <= _FEW_CODES:
        return []
    before, last = numbered[np.argpartition(cells.numbers[numbered], -2)[-2:]]
    far = cells.numbers[last] > _FAR_BEYOND * cells.numbers[before]
    return [last] if far and re.fullmatch("99+", cells.texts[last]) else []


def find_placeholders(cells: Cells, used: np.ndarray) -> np.ndarray:
    """For each text, whether it is a placeholder among the labels that are `used`."""
    labels = np.flatnonzero(used)
    numbered = labels[~np.isnan(cells.numbers[labels])]
    found = np.zeros(len(used), bool)
    if len(numbered) < len(labels):
        placeholders = list(NOBODY)
        if 2 * len(numbered) > len(labels):
            placeholders += _spellings(_WORDS_AMONG_NUMBERS)
        found = used & cells.is_in(placeholders)
        if found.any() and all(re.fullmatch("[A-Z]{2,3}", x) for x in cells.texts[labels]):
            found[:] = False  # among initials or countries, NA is one more
    found[_negative_codes(cells, labels) + _nines(cells, numbered)] = True
    return found
