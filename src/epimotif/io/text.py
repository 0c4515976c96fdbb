"""Writing tables so that users' text stays text: in a spreadsheet, in Markdown and in LaTeX."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from epimotif.base.atomic import Place, write_atomically
from epimotif.base.errors import StoreError

# The columns that hold a user's names
_NAMES = (
    *("network", "epidemic", "scenario", "other", "label", "r0_on", "source", "model"),
    *("node", "group", "infector"),
)
_CHARACTERS, _SMALL_CHARACTERS = 62, 84  # across an article's page, in normal and in small type
_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "✓": r"$\surd$",
    "−": "$-$",
    "–": "--",
    "\n": " ",
} | {mark: "\\" + mark for mark in "&%$#_{}"}


@dataclass(frozen=True)
class Typeset:
    """A cell or header of our own, in which `$…$` is TeX. In a plain string, `$` is only text."""

    text: str


def guarded(value: Any) -> Any:
    """A spreadsheet would run a cell that starts like a formula, unless a quote comes first."""
    risky = isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value)
    return f"'{value}" if risky and not re.fullmatch(r"[+-]?[\d.]+", value) else value


def _written(numbers: np.ndarray) -> np.ndarray:
    """As pandas would write them, but each distinct number only once, which is much faster."""
    codes, distinct = pd.factorize(numbers.view(np.int64))  # as bits, so that NaN is one of them
    texts = np.array([f"{x:.8g}" for x in distinct.view(float).tolist()], object)
    texts[texts == "nan"] = ""
    return texts[codes]


def write_csv(frame: pd.DataFrame, path: str | Path) -> None:
    safe = frame.rename(columns=guarded)
    for name in safe.select_dtypes(exclude=["number", "bool"]):
        safe[name] = safe[name].map({value: guarded(value) for value in safe[name].unique()})
    for place, dtype in enumerate(safe.dtypes):
        if dtype == np.float64:
            safe.isetitem(place, _written(safe.iloc[:, place].to_numpy()))
    write_atomically(path, safe.to_csv(index=False, float_format="%.8g", lineterminator="\n"))


def _unguarded(text: Any) -> Any:
    is_guarded = isinstance(text, str) and text.startswith("'") and guarded(text[1:]) == text
    return text[1:] if is_guarded else text


def read_csv(path: Place) -> pd.DataFrame:
    """A table that `write_csv` wrote. Names stay text, even if they are 007, NA or True."""
    options: dict[str, Any] = {"keep_default_na": False, "na_values": [""], "low_memory": False}
    try:
        columns = pd.read_csv(path, nrows=0, **options).columns
        names = [x for x in columns if x in _NAMES or (x == "infected" and "infector" in columns)]
        frame = pd.read_csv(path, dtype=dict.fromkeys(names, str), **options)
    except OSError as error:
        raise StoreError(f"{os.fspath(path)}: cannot be read ({error.strerror})") from None
    except ValueError as error:
        raise StoreError(f"{os.fspath(path)}: is not a table ({str(error).strip()})") from None
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        frame[name] = frame[name].map(_unguarded)
    if "node" in frame and all(re.fullmatch(r"0|-?[1-9]\d{0,17}", str(x)) for x in frame["node"]):
        frame["node"] = frame["node"].astype("int64")  # as a network's own labels would be
    return frame.rename(columns=_unguarded)


def display(value: Any) -> str:
    """A cell as a reader sees it."""
    if isinstance(value, str):
        return value
    if pd.isna(value):
        return ""
    return f"{value:.4g}" if abs(value) < 10_000 else f"{value:.0f}"


def _rows(frame: pd.DataFrame, escape: Callable[[str], str]) -> list[list[str]]:
    def cell(value: Any) -> str:
        if not isinstance(value, Typeset):
            return escape(display(value))
        parts = enumerate(value.text.split("$"))
        return "".join(f"${part}$" if i % 2 else escape(part) for i, part in parts)

    return [list(map(cell, row)) for row in [frame.columns, *frame.itertuples(index=False)]]


def _right_aligned(frame: pd.DataFrame) -> list[bool]:
    """Which columns hold numbers, whether or not they are already written out."""
    written = re.compile(r"[-+−–\d.() ]*")
    return [
        all(not isinstance(x, Typeset) and written.fullmatch(display(x)) for x in column)
        or column.dtype.kind in "iuf"
        for _, column in frame.items()
    ]


def to_markdown(frame: pd.DataFrame) -> str:
    special = re.compile(r"[\\`*\[\]<>|&~$]|(?<!\w)_|_(?!\w)")
    rows = _rows(frame, lambda text: special.sub(r"\\\g<0>", re.sub(r"\s+", " ", text)))
    rows.insert(1, ["---:" if right else "---" for right in _right_aligned(frame)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def _length(latex: str) -> int:
    """Roughly how many characters wide it is when set."""
    latex = re.sub(r"\\frac\{([^{}]*)\}\{[^{}]*\}", r"\1", latex)
    return len(re.sub(r"[${}^_]", "", re.sub(r"\\[A-Za-z]+ ?|\\.", "x", latex)))


def _column_shares(rows: list[list[str]]) -> list[float]:
    """Each column gets room for its longest word, and the rest goes by the length of its cells."""
    least, wanted = [], []
    for header, *cells in zip(*rows, strict=True):
        words = re.findall(r"(?:\$[^$+]*\$|\S)+", " ".join([header, *cells]))
        least.append(max(map(_length, words), default=0) + 1.8)
        wanted.append(max(max(map(_length, cells), default=0) + 1 - least[-1], 0) ** 0.5)
    spare = max(_SMALL_CHARACTERS - sum(least), 0) / (sum(wanted) or 1)
    widths = [room + spare * more for room, more in zip(least, wanted, strict=True)]
    return [width / sum(widths) for width in widths]


def to_latex(frame: pd.DataFrame) -> str:
    """A table that needs no package. One too wide for an article's page has its cells wrapped."""
    rows = _rows(frame, lambda text: text.translate(str.maketrans(_LATEX)))
    right, opening, closing, end = _right_aligned(frame), [], [], r" \\"
    align = "".join("r" if x else "l" for x in right)
    if sum(max(map(_length, column)) + 2 for column in zip(*rows, strict=True)) > _CHARACTERS:
        width = r"p{{\dimexpr{:.3f}\linewidth-2\tabcolsep}}"
        align = "".join(width.format(share - 0.001) for share in _column_shares(rows))
        sides = [r"\raggedleft " if x else r"\raggedright " for x in right]
        rows = [[x.replace(r") \left(", r")\allowbreak \left(") for x in row] for row in rows]
        rows = [[side + cell for side, cell in zip(sides, row, strict=True)] for row in rows]
        opening = [
            r"{\scriptsize\setlength{\tabcolsep}{2pt}\renewcommand{\arraystretch}{1.3}\noindent"
        ]
        closing, end = ["}%"], r" \tabularnewline"
    head, *body = (" & ".join(row) + end for row in rows)
    table = [rf"\begin{{tabular}}{{{align}}}", r"\hline", head, r"\hline", *body, r"\hline"]
    return "\n".join([*opening, *table, r"\end{tabular}" + "".join(closing), ""])
