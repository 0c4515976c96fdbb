"""A grid of cells, which is what delimited text and worksheets both become."""

import io
import re
import unicodedata
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np
import pandas as pd

from epimotif.base.errors import InputError
from epimotif.base.validation import listed
from epimotif.io.readers.long_durations import with_long_durations
from epimotif.io.readers.unpack import choose_member

SAMPLE = 1000  # rows that are enough to tell what a column holds
_NEEDS_CLEANING = re.compile(r"[^\x21-\x26\x28-\x7e]|\.0+$|[eE]\+")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_WHOLE_AS_FLOAT = re.compile(r"\d+\.0+|\d(\.\d+)?[eE]\+\d\d?")  # numpy and R write 1e+05


@dataclass(frozen=True)
class Cells:
    """`codes[row, column]` indexes `texts` and `numbers`. Code 0 is the empty cell.

    A text that is not a number has NaN in `numbers`. `names` are those of the columns, once a
    header is found. `comment` is the comment line just above the first row, split like a row,
    because it often names the columns.
    """

    codes: np.ndarray
    texts: np.ndarray
    numbers: np.ndarray
    names: tuple[str, ...] = ()
    comment: tuple[str, ...] = ()
    ends_abruptly: bool = False
    by_mark: bool = True  # false if spaces separate the cells, so that none can be blank

    @property
    def width(self) -> int:
        return self.codes.shape[1]

    def row(self, index: int) -> list[str]:
        return self.texts[self.codes[index]].tolist()

    def quote(self, index: int) -> str:
        return repr(" ".join(self.row(index)).strip()[:60])

    def name_row(self, index: int) -> str:
        return f"data row {index + 1}, {self.quote(index)},"

    def rows(self, which: slice | np.ndarray) -> "Cells":
        """These rows, without any column that is then empty."""
        codes = self.codes[which]
        return replace(self, codes=codes[:, codes.any(axis=0)])

    def values(self, column: int) -> np.ndarray:
        return self.numbers[self.codes[:, column]]

    def is_word(self, codes: np.ndarray) -> np.ndarray:
        """For each code, whether it is neither empty nor a number."""
        return np.isnan(self.numbers[codes]) & (codes > 0)

    def used(self, codes: np.ndarray) -> np.ndarray:
        """For each text, whether it is among these codes. The empty cell never is."""
        found = np.zeros(len(self.texts), bool)
        found[codes] = True
        found[0] = False
        return found

    def is_in(self, texts: Iterable[str]) -> np.ndarray:
        """For each text, whether it is one of these."""
        return pd.Series(self.texts, dtype=object).isin(list(texts)).to_numpy()

    def unclear_number(self, codes: np.ndarray) -> str:
        """The error for a number among these, such as 1,200, whose mark may group thousands."""
        used = self.used(codes) & ~np.isnan(self.numbers)
        texts = self.texts[used].tolist()
        if "," not in "".join(texts):
            return ""
        decimal_commas = any("," in x and not _THOUSANDS.fullmatch(x) for x in texts)
        mark = "." if decimal_commas else ","
        found = next((x for x in texts if mark in x and _THOUSANDS.fullmatch(x)), None)
        advice = "write numbers with a decimal point, and without a mark for thousands"
        return f"has the number {found!r}, which may be in thousands; {advice}" if found else ""

    def name(self, column: int) -> str:
        return self.names[column] if self.names else ""

    def handle(self, column: int) -> str:
        """How to name a column in an option."""
        name = self.name(column)
        return name if name and self.names.count(name) == 1 else str(column + 1)

    def describe(self, columns: Sequence[int]) -> str:
        listing = (f"{c + 1}" + (f" ({self.name(c)})" if self.name(c) else "") for c in columns)
        noun = "columns" if len(columns) > 1 else "column"
        return f"{noun} {', '.join(listing)}"

    def has_name(self, given: str | int) -> bool:
        return isinstance(given, str) and given.strip().lower() in map(str.lower, self.names)

    def has_column(self, given: str) -> bool:
        """Whether `given` is the name of a column, or else a number, which may be that of one."""
        return self.has_name(given) or given.removeprefix("column ").isdecimal()

    def find(self, given: str | int, option: str) -> int:
        """The column that an option names, or numbers from 1."""
        text = str(given).strip()
        if self.has_name(given):
            lowered = [name.lower() for name in self.names]
            return self.names.index(text) if text in self.names else lowered.index(text.lower())
        text = text.removeprefix("column ")
        if text.isdecimal() and 1 <= int(text) <= self.width:
            return int(text) - 1
        names = f", or {', '.join(map(repr, self.names[:20]))}" if self.names else ""
        raise InputError(
            f"has no column {given!r} for the option {option}; allowed: 1 to {self.width}{names}"
        )

    def find_parts(self, given: str | int | tuple[str | int, ...], option: str) -> list[int]:
        """The columns of one id or one moment, given as a list, as a+b, or alone."""
        if isinstance(given, str) and not self.has_name(given):
            given = tuple(given.split("+"))
        return [self.find(part, option) for part in listed(given)]


def clean_label(text: str) -> str:
    """Undo what saving does to a label: padding, split accents, 7.0 for 7, and a guarding quote."""
    text = unicodedata.normalize("NFC", text.strip()).replace("\xa0", " ")
    if _WHOLE_AS_FLOAT.fullmatch(text) and (number := Decimal(text)) == int(number):
        return f"{number:.0f}"
    return re.sub(r"^'(?=[=+\-@])", "", text)


def to_number(text: str) -> float:
    """NaN for text that is no number. A decimal comma is allowed."""
    if "_" in text:
        return np.nan
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return np.nan


def _cleaned(texts: list[str]) -> list[str]:
    joined = "".join(texts)
    if joined.isalnum() and joined.isascii():
        return texts
    return [clean_label(text) if _NEEDS_CLEANING.search(text) else text for text in texts]


def to_numbers(texts: np.ndarray) -> np.ndarray:
    """The numbers of a grid's texts, the first of which is empty."""
    try:
        numbers = np.append(np.nan, texts[1:].astype(float))
    except ValueError:
        numbers = np.array([np.nan if x[:1].isalpha() else to_number(x) for x in texts.tolist()])
    numbers[~np.isfinite(numbers)] = np.nan
    return numbers


def cells_of_frames(*frames: pd.DataFrame) -> Cells:
    """The cells of frames that follow one another. Columns hold text or whole numbers."""
    texts, grids = [""], []
    for frame in frames:
        grid = np.zeros((len(frame), max(f.shape[1] for f in frames)), np.int32)
        whole = np.array([dtype.kind == "i" for dtype in frame.dtypes], bool)
        for columns in filter(len, (np.flatnonzero(whole), np.flatnonzero(~whole))):
            values = frame.iloc[:, columns].to_numpy()
            codes, distinct = pd.factorize(values.ravel())
            grid[:, columns] = codes.reshape(values.shape) + len(texts)
            texts += map(str, distinct.tolist())
        grids.append(grid)
    merged, distinct = pd.factorize(np.array(_cleaned(texts), object))
    return Cells(merged.astype(np.int32)[np.concatenate(grids)], distinct, to_numbers(distinct))


def cells_of_records(records: Sequence[dict[str, str]]) -> Cells:
    """A column for each key that any record has."""
    frame = pd.DataFrame(records, dtype=object).fillna("")
    return replace(cells_of_frames(frame), names=tuple(frame.columns))


def without_blanks(cells: Cells) -> Cells:
    return cells.rows(np.asarray(cells.codes.any(axis=1)))


def cells_of_workbook(data: bytes, member: str | None, notes: list[str]) -> Cells:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            sheets = pd.read_excel(io.BytesIO(data), None, header=None, dtype=str, na_filter=False)
    except Exception as error:  # openpyxl raises many kinds for a damaged workbook
        raise InputError(f"is not a readable xlsx workbook ({error})") from None
    filled = {str(name): sheet for name, sheet in sheets.items() if sheet.size}
    if not filled:
        raise InputError("is empty")
    name = choose_member(list(filled), member, "sheets")
    notes.append(f"read the sheet {name!r}")
    cells = without_blanks(
        cells_of_frames(with_long_durations(filled[name].fillna(""), data, name))
    )
    remark = np.array([text.startswith(("# ", "% ")) for text in cells.texts])
    return cells.rows(~remark[cells.codes[:, 0]]) if cells.codes.size else cells
