"""What the jobs that make tables, figures and pages are told."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from epimotif.compare.view import View
from epimotif.store.hdf5 import Stored
from epimotif.study.roles import Roles


@dataclass(frozen=True)
class ItemTask:
    """A paper's figure, diagram or table, which the function `name` of `module` makes."""

    kind: str
    view: View
    module: str
    name: str


@dataclass(frozen=True)
class ClaimsTask:
    """`recorded` is the text of a conclusions.csv, if its verdicts are to be withheld."""

    view: View
    module: str
    paper: str
    scale: str
    seed: int
    altered: tuple[str, ...]
    recorded: str


@dataclass(frozen=True)
class ScorecardTask:
    claims: tuple[Stored, ...]


@dataclass(frozen=True)
class ItemEntry:
    caption: str
    kind: str
    extra: bool


@dataclass(frozen=True)
class PaperEntry:
    title: str
    assumed: tuple[str, ...]
    items: Mapping[str, ItemEntry]
    changed: tuple[str, ...]


@dataclass(frozen=True)
class PageTask:
    """`results` and `config` are for the commands that the page shows.

    `recorded` is the text of a conclusions.csv from the published scale, and `departures` that of
    the manual's page.
    """

    scale: str
    results: str
    config: Mapping[str, Any]
    papers: Mapping[str, PaperEntry]
    claims: tuple[Stored, ...]
    shown: tuple[Stored, ...]
    settings: str
    recorded: str
    departures: str


@dataclass(frozen=True)
class PlotsTask:
    """The plots of a user's study, each named after the function that draws it."""

    view: View
    roles: Roles
    plots: tuple[str, ...]


@dataclass(frozen=True)
class StudyPageTask:
    """`source` is the name of the subject's file, if it has one, and so is `node_list`.

    A page keeps the config's `settings`, so that a later run can tell that it would replace it.
    """

    view: View
    roles: Roles
    title: str
    seed: int
    source: str | None
    assumed: tuple[str, ...]
    cautions: tuple[str, ...]
    warnings: tuple[str, ...]
    node_list: str | None
    settings: str
    plots: tuple[str, ...]
    shown: tuple[Stored, ...]
