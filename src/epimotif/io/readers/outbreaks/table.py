"""From a file or a data frame to cells under the names of their columns."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells, cells_of_frames, cells_of_workbook
from epimotif.io.readers.contacts import counted
from epimotif.io.readers.dates import Form, spelling
from epimotif.io.readers.delimited import cells_of_text
from epimotif.io.readers.unpack import ZIP, decode, read_bytes, unpack

ISO_WEEK = re.compile(r"(\d{4})[-_ ]?W(\d\d?)", re.IGNORECASE)
BLANK = re.compile(r"|n/?a|#n/a|na[nt]|<na>|null|none|unknown|missing|[-–—?.]", re.IGNORECASE)
_TOTAL = re.compile(r"(grand )?(totals?|sum|all)\b.{0,12}", re.IGNORECASE)
# As in 2024-01-28 or Sun, Jan 28, 2024, with any time of day. A row such as 2,1,16 is none.
_ONE_DATE = re.compile(r"([^\s,;|]+|(\w+,? )?\w+\.? \w+\.?,? \d{4})( \d+:\d\d[^,;|]*)?")
_SAMPLE = 30  # rows that show what a column holds, and above which the header lies


def words_of(name: str) -> set[str]:
    """Of a column's name, as in `date_of_onset` or `NewCases`."""
    return set(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))


def texts_of(cells: Cells, column: int) -> np.ndarray:
    """With `NA` and its like as empty cells."""
    codes, place = np.unique(cells.codes[:, column], return_inverse=True)
    return np.array(["" if BLANK.fullmatch(x) else x for x in cells.texts[codes]], object)[place]


def is_date(text: str) -> bool:
    if not re.search(r"\d\D+\d", text) or re.fullmatch(r"-?\d*[.,]\d+", text):
        return False
    return bool(ISO_WEEK.fullmatch(text)) or spelling(np.array([text], object))[0] == Form.DATE


def _are_values(cells: Cells, rows: slice) -> np.ndarray:
    """For each cell of these rows, whether it is a number or a date."""
    codes, place = np.unique(cells.codes[rows], return_inverse=True)
    dates = np.array([is_date(text) for text in cells.texts[codes]])
    return (dates | ~np.isnan(cells.numbers[codes]))[place].reshape(-1, cells.width)


def _header_row(cells: Cells) -> int | None:
    """The last row above the data that has a name for every column of numbers or dates."""
    middle = len(cells.codes) // 2
    of_values = _are_values(cells, slice(middle, middle + _SAMPLE)).mean(axis=0) >= 0.5
    header = None
    for row, are_values in enumerate(_are_values(cells, slice(_SAMPLE))):
        are_names = ~are_values & [not BLANK.fullmatch(x) for x in cells.row(row)]
        if are_values[of_values].any() and not are_names[of_values].any():
            break
        # A column of row numbers has no name. A title may fill just one cell.
        if not are_values[of_values].any() and are_names.sum() >= min(cells.width - 1, 2):
            header = row
    return header


def _under_header(cells: Cells, notes: list[str]) -> Cells:
    header = _header_row(cells)
    if header is None:
        is_header = len(cells.comment) == cells.width and "," not in "".join(cells.comment)
        return replace(cells, names=cells.comment if is_header else ())
    if header:
        notes.append(f"skipped {counted(header, 'line')} at the top, from {cells.quote(0)}")
    names, below = cells.row(header), cells.codes[header + 1 :]
    below = below[~(below == cells.codes[header]).all(axis=1)]  # joined files repeat their header
    numbered = np.array_equal(cells.numbers[below[:, 0]], np.arange(len(below)) + 1)
    if numbered and names[-1] == "" and all(names[:-1]) and below[:, -1].all():
        names = ["", *names[:-1]]  # R writes no name above its row numbers
    return replace(cells, codes=below, names=tuple(names))


def _without_footer(cells: Cells, notes: list[str]) -> Cells:
    """That is a row of totals, and remarks of several words that stand alone in their rows."""
    rows = len(cells.codes)
    while rows > 1:
        filled = [text for text in cells.row(rows - 1) if text]
        is_remark = len(filled) == 1 and " " in filled[0] and not is_date(filled[0])
        if not (is_remark or (filled and _TOTAL.fullmatch(filled[0]))):
            break
        rows -= 1
        notes.append(f"left out the row {cells.quote(rows)} at the bottom")
    return replace(cells, codes=cells.codes[:rows])


def _has_only_dates(text: str) -> bool:
    lines = [line.strip('" ') for line in text.split("\n", _SAMPLE)[1:_SAMPLE] if line.strip()]
    return 2 * sum(bool(_ONE_DATE.fullmatch(x)) and is_date(x) for x in lines) > len(lines)


def _with_gaps_marked(text: str) -> str:
    """In a single column of numbers, an empty line is a missing one; unless all are spaced so."""
    first, *lines = [line.strip('" ') for line in text.strip().split("\n")]
    numbers = sum(map(str.isdecimal, lines))
    if numbers + lines.count("") < len(lines) or not 0 < lines.count("") < numbers:
        return text
    return "\n".join([first, *(line or "NA" for line in lines), ""])


def table_in(
    path: Path,
    notes: list[str],
    member: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> Cells:
    data = unpack(read_bytes(path), member, notes)
    if data.startswith(ZIP):
        cells = cells_of_workbook(data, member, notes)
    else:
        text = decode(data, encoding, notes)
        if not separator and _has_only_dates(text):
            separator = "\t"  # since their spaces and commas separate nothing
        cells = cells_of_text(_with_gaps_marked(text), separator, None, notes)
    if not cells.codes.size:
        raise InputError("is empty")
    cells = _without_footer(_under_header(cells, notes), notes)
    if not len(cells.codes):
        raise InputError("has no rows below its header")
    return cells


def table_of(frame: pd.DataFrame) -> Cells:
    """An index that has a name, or holds dates, counts as a column."""
    if frame.empty:
        raise InputError("is empty")
    is_numbering = pd.api.types.is_integer_dtype(frame.index) and frame.index.name is None
    if not is_numbering:
        frame = frame.reset_index(allow_duplicates=True)
    texts = frame.astype(object).map(lambda x: "" if pd.isna(x) else str(x)).astype(object)
    return replace(cells_of_frames(texts), names=tuple(map(str, frame.columns)))


def whole_numbers(cells: Cells, column: int) -> np.ndarray:
    """Counts of 0 or more, with NaN where a cell is blank."""
    if doubt := cells.unclear_number(cells.codes[:, column]):
        raise InputError(doubt)
    values, texts = cells.values(column), texts_of(cells, column)
    faults = {
        "is not a number": np.isnan(values) & (texts != ""),
        "is negative; if it is a correction, take it from the rows that it corrects": values < 0,
        "is not a whole number; give counts, and not rates or averages": values % 1 > 0,
    }
    for problem, rows in faults.items():
        if rows.any():
            row = int(rows.argmax())
            where = f"in {cells.describe([column])}"
            raise InputError(f"{cells.name_row(row)} has {texts[row]!r} {where}, which {problem}")
    return values
