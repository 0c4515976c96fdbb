"""A table of a paper, for programs and for readers."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from epimotif.compare.results import Results


class Table(NamedTuple):
    """`data` goes to the CSV file, and `shown` to the page, Markdown and LaTeX."""

    data: pd.DataFrame
    shown: pd.DataFrame


def published(results: Results, table: Mapping[str, Any], network: str) -> Any:
    """A row of a printed table; None if the parameters have changed, so that it does not apply."""
    return None if results.changed else table[network]


def beside(ours: float, printed: str | None, more_decimals: int = 0) -> str:
    """Our value, to as many decimals as the published one or more, and then that in brackets."""
    if printed is None:
        return f"{ours:z.3f}".replace("-", "−")
    decimals = len(printed.partition(".")[2]) + more_decimals
    return f"{ours:z.{decimals}f} ({printed})".replace("-", "−")
