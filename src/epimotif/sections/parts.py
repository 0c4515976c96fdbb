"""What a section is given, and the places on the page where its findings can stand."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from epimotif.study.roles import Case, Roles

if TYPE_CHECKING:
    from epimotif.compare.results import Results

# The first of these that a study has opens its page.
_LEADS = ("forecast", "ladder", "swept", "scenarios", "prevalence", "sweep")


@dataclass(frozen=True)
class Plot:
    """`function(results, roles)` in `module` returns the figure, which is saved as `name`.

    It is named and not imported, since loading seaborn would slow every start of Snakemake.
    """

    name: str
    module: str
    function: str


@dataclass(frozen=True)
class OwnItem:
    name: str
    kind: str
    caption: str


@dataclass(frozen=True)
class About:
    """What the page takes from the study's file.

    `source` is the name of the subject's file, if it has one, and so is `node_list`. The page
    keeps the config's `settings`, so that a later run can tell that it would replace it.
    """

    title: str
    seed: int
    source: str | None
    node_list: str | None
    assumed: tuple[str, ...]
    cautions: tuple[str, ...]
    warnings: tuple[str, ...]
    settings: str
    plots: tuple[str, ...]
    items: tuple[OwnItem, ...]


@dataclass(frozen=True)
class Time:
    value: float
    unit: str


@dataclass(frozen=True)
class Page:
    """`folder` holds the study's tables and plots."""

    results: "Results"
    roles: Roles
    about: About
    folder: Path

    @property
    def main(self) -> Case | None:
        """The epidemic that the page is first about, on its subject."""
        return Case(self.roles.subject, self.roles.main) if self.roles.main else None

    @property
    def has_headlines(self) -> bool:
        """Whether the main epidemic has. The first value of a sweep is no finding."""
        return bool(self.main and not any(x.values for x in self.results.swept(*self.main)))

    @property
    def until(self) -> Time | None:
        """Where nodes can be infected again, a risk is that up to the end of the runs."""
        if self.main is None:
            return None
        epidemic = self.results.disease(self.main.epidemic)
        return Time(epidemic.t_max, self.roles.unit) if epidemic.kind.is_recurrent else None

    @property
    def is_scaled(self) -> bool:
        """Whether the weights of a file were scaled."""
        return any("weight_factor" in self.results.measured(x) for x in self.results.networks)

    @property
    def lead(self) -> str | None:
        """The plot that shows the findings best."""
        return next((name for name in _LEADS if name in self.about.plots), None)


class Finding:
    """Something that has been decided, without its words. Its base class says where it stands."""

    @property
    def macro(self) -> str:
        """The one in its section's template that words it."""
        return type(self).__name__


class Headline(Finding):
    """One of the few sentences that open the page. Its interval is given further down."""


class LastHeadline(Finding):
    """A headline that comes last, and is kept however many others there are."""


class Caution(Finding):
    """A notice at the top, of something that could change the answer."""


class Assumption(Finding):
    """A paragraph under "What was read and assumed"."""


class Outbreak(Finding):
    """A sentence of the paragraph on outbreaks."""


class EffectsOpening(Finding):
    """What leads into the list of effects."""


class Effect(Finding):
    """An item under "What matters"."""


class Advice(Finding):
    """An item under "What would help"."""


class Chapter(Finding):
    """A part of the page under a heading of its own."""


@dataclass(frozen=True)
class Panel(Finding):
    """A plot with its caption, among the pictures below the findings. Its macro is `plot`."""

    plot: str

    @property
    def macro(self) -> str:
        return self.plot
