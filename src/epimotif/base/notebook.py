"""A summary as a notebook shows it."""

from collections.abc import Mapping
from html import escape


def summary_table(title: str, rows: Mapping[str, object]) -> str:
    """HTML in which every value stays text."""
    left = 'style="text-align: left"'
    cells = "".join(
        f"<tr><th {left}>{escape(name)}</th><td {left}>{escape(str(value))}</td></tr>"
        for name, value in rows.items()
    )
    return f"<table><caption {left}><b>{escape(title)}</b></caption>{cells}</table>"


def summary_text(title: str, rows: Mapping[str, object]) -> str:
    """The same for a terminal."""
    return "\n".join([title, *(f"  {name}: {value}" for name, value in rows.items())])
