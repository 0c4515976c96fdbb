"""The user's own figures and tables."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from epimotif.io.text import read_csv
from epimotif.report.titles import title_of
from epimotif.sections.parts import Chapter, Finding, OwnItem, Page

_MOST_ROWS = 200


@dataclass(frozen=True)
class Shown:
    """A table has `rows` in all, of which the page shows `table`. A figure has neither."""

    name: str
    title: str
    caption: str
    table: pd.DataFrame | None = None
    rows: int = 0


@dataclass(frozen=True)
class OwnItems(Chapter):
    items: list[Shown]


def findings(page: Page) -> Iterator[Finding]:
    if page.about.items:
        yield OwnItems([_shown(page, item) for item in page.about.items])


def _shown(page: Page, item: OwnItem) -> Shown:
    if item.kind == "figure":
        return Shown(item.name, title_of(item.name), item.caption)
    table = read_csv(page.folder / f"{item.name}.csv")
    return Shown(item.name, title_of(item.name), item.caption, table[:_MOST_ROWS], len(table))
