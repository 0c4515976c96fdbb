"""A stored ensemble as tables of its single runs. Sizes are shares of the nodes, as in the CSVs."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from epimotif.store.hdf5 import Stored, open_stored, read_columns, read_tables, stack

_CURVES = {"susceptible": "S", "exposed": "E", "infected": "I"}
_KEYS = ("replicate", "tau", "run")


def runs(files: Sequence[Stored]) -> pd.DataFrame:
    parts = []
    for path in files:
        with open_stored(path, "ensemble") as file:
            parts.append(read_columns(file["runs"], leave_out=_CURVES))
    table = pd.DataFrame(stack(parts))
    if "peak" in table:
        table["peak"] = table["peak"] / table["nodes"]
    return _in_order(table)


def curves(files: Sequence[Stored]) -> pd.DataFrame:
    stored = read_tables(files, "ensemble", "runs")["runs"]
    times = read_tables(files[:1], "ensemble", "grid")["grid"]["t"]
    table = pd.DataFrame({name: np.repeat(stored[name], len(times)) for name in (*_KEYS, "kept")})
    table["t"] = np.tile(times, len(stored["run"]))
    remaining = stored["nodes"][:, None].astype(np.int64)
    for name, letter in _CURVES.items():
        if name in stored:
            table[letter] = (stored[name] / stored["nodes"][:, None]).ravel()
            remaining = remaining - stored[name]
    table["R"] = (remaining / stored["nodes"][:, None]).ravel()
    return _in_order(table)


def table(files: Sequence[Stored], name: str) -> pd.DataFrame:
    """Empty if the runs have no such table."""
    return pd.DataFrame(read_tables(files, "ensemble", name).get(name))


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    """That of the files depends on how the runs were batched."""
    return table.sort_values(list(_KEYS), kind="stable", ignore_index=True)
