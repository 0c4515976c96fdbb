"""The user's own figures and tables."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from epimotif.io.text import read_csv
from epimotif.report.titles import title_of
from epimotif.sections.parts import Chapter, Finding, OwnItem, Page
from epimotif.store.hdf5 import Stored
from epimotif.store.stamps import stamp_of
from epimotif.study.figures import FORMATS

_MOST_ROWS = 200


@dataclass(frozen=True)
class Shown:
    """A table has `rows` in all, of which the page shows `table`. A figure has `formats`."""

    name: str
    title: str
    caption: str
    table: pd.DataFrame | None = None
    rows: int = 0
    formats: tuple[str, ...] = ()


@dataclass(frozen=True)
class OwnItems(Chapter):
    items: list[Shown]


def findings(page: Page) -> Iterator[Finding]:
    if page.about.items:
        yield OwnItems([_shown(page, item) for item in page.about.items])


def _formats(page: Page, name: str) -> tuple[str, ...]:
    """Those that were saved along with a figure's PNG. An earlier run may have left others."""
    digests = {}
    for kind in FORMATS:
        stamp = stamp_of(Stored(str(page.folder / f"{name}.{kind}"), ""))
        if stamp.exists():
            digests[kind] = stamp.read_bytes()
    return tuple(x for x in digests if x != "png" and digests[x] == digests.get("png"))


def _shown(page: Page, item: OwnItem) -> Shown:
    if item.kind == "figure":
        formats = _formats(page, item.name)
        return Shown(item.name, title_of(item.name), item.caption, formats=formats)
    table = read_csv(page.folder / f"{item.name}.csv")
    return Shown(item.name, title_of(item.name), item.caption, table[:_MOST_ROWS], len(table))
