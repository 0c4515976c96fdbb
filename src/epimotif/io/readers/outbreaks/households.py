"""Reading how many were infected in households of each size."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from epimotif.base.errors import InputError, naming, under
from epimotif.io.readers.cells import Cells
from epimotif.io.readers.outbreaks.table import table_in, table_of, whole_numbers, words_of
from epimotif.io.readers.where import chosen_rows

LARGEST = 100
_NAMES = {
    "size": {"size", "susceptibles", "susceptible", "members"},
    "infected": {"infected", "infections", "cases"},
    "households": {"households", "homes", "count", "frequency", "freq", "n"},
}
_OF_ONE_HOME = {"id", "household", "home", "family"}


def _column(cells: Cells, name: str, taken: list[int]) -> int | None:
    if cells.has_name(name):
        return cells.find(name, name)
    free = (x for x in range(cells.width) if x not in taken)
    named = [x for x in free if words_of(cells.name(x)) & _NAMES[name]]
    if len(named) > 1:
        raise InputError(f"has {cells.describe(named)}; rename the right one to {name}")
    return named[0] if named else None


def _counts_in(cells: Cells, where: list[str], notes: list[str]) -> np.ndarray:
    cells = replace(cells, codes=cells.codes[chosen_rows(cells, where, [])])
    columns: list[int] = []
    for name in _NAMES:
        if (column := _column(cells, name, columns)) is not None:
            columns.append(column)
        elif name != "households":
            raise InputError(f"has no column {name}; it needs size, infected and households")
    values = np.column_stack([whole_numbers(cells, column) for column in columns])
    others = [x for x in range(cells.width) if x not in columns and cells.name(x)]
    is_tally = len(np.unique(values[:, :2], axis=0)) == len(values)
    if len(columns) == 2:
        if is_tally and not any(words_of(cells.name(x)) & _OF_ONE_HOME for x in others):
            raise InputError("has no column households, with the number of each size and outcome")
        notes.append("each row was taken for one household")
        values = np.column_stack([values, np.ones(len(values))])
    elif others and not is_tally:
        notes.append(f"rows that differ in {cells.describe(others)} were added up")
    size, infected, households = values.T
    faults = {
        "has an empty cell": np.isnan(values).any(axis=1),
        f"has a size that is not from 1 to {LARGEST}": (size < 1) | (size > LARGEST),
        "has more infected than members": (infected > size) & (households > 0),
    }
    for problem, rows in faults.items():
        if rows.any():
            raise InputError(f"{cells.name_row(int(rows.argmax()))} {problem}")
    if not households.any():
        raise InputError("has no household")
    size, infected, households = values[households > 0].astype(int).T
    counts = np.zeros((size.max() + 1, size.max() + 1), int)
    np.add.at(counts, (size, infected), households)
    return counts


def read_households(source: Any, where: list[str], notes: list[str]) -> np.ndarray:
    """The number of households, with a row for each size and a column for each number infected."""
    if isinstance(source, str | os.PathLike):
        with naming(os.fspath(source)):
            return _counts_in(table_in(Path(source).expanduser(), []), where, notes)
    with under("table"):
        try:
            frame = pd.DataFrame(source)
        except (ValueError, TypeError):
            problem = "should have the columns size, infected and households, all of one length"
            raise InputError(problem) from None
        return _counts_in(table_of(frame), where, notes)
