"""A study, once it has been read and checked. The file format is in docs/studies.md."""

import json
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from epimotif.base.errors import InputError
from epimotif.base.validation import Natural, NonNegative, Positive, Spec, Whole, listed
from epimotif.fitting.settings import FitSettings
from epimotif.io.readers.outbreaks.counts import Cases
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.store.user_code import UserFunction
from epimotif.store.user_file import NetworkFile, UserFile
from epimotif.structure.classes import ClassesSetting, Groups
from epimotif.structure.designs import LARGEST, Largest
from epimotif.study.figures import FigureSettings
from epimotif.study.sweeps import Swept

PAPERS = ("green2010", "house2010", "ritchie2014", "ritchie2016", "bishop2018")
BUNDLED = (*PAPERS, "crosscheck")
SCALES = ("quick", "paper")


def _text(given: Any) -> Any:
    return str(given) if isinstance(given, int | float) else given


def _folder_name(name: str) -> str:
    name = unicodedata.normalize("NFC", name)
    if not re.fullmatch(r"\w[\w .+-]{0,79}", name) or name.endswith((" ", ".")):
        raise InputError(
            f"{name!r} cannot name a folder; allowed: up to 80 letters, digits, spaces and "
            ". _ + -, starting with a letter or digit (title takes any text)"
        )
    return name


def _no_braces(path: str) -> str:
    if "{" in path or "}" in path:
        raise InputError("cannot hold braces, which Snakemake takes for wildcards")
    return path


Text = Annotated[str, BeforeValidator(_text)]
Names = Annotated[list[Text], BeforeValidator(listed)]
RootSeed = Annotated[Whole, Field(lt=2**63)]
Entries = dict[str, dict[str, Any] | None]


class Settings(Spec):
    """The workflow's config, described in config/config.yaml."""

    scale: Literal["quick", "paper"] = "quick"
    study: Text | None = None
    network: Text | None = None
    read: dict[str, Any] = Field(default_factory=dict)
    cases: Text | dict[str, Any] | list[Any] | None = None
    results: Annotated[Text, AfterValidator(_no_braces)] = "results"
    seed: RootSeed | None = None
    replicates_factor: Positive = 1
    nodes_factor: Positive = 1
    batch_size: Natural | None = None
    job_seconds: Positive = 30
    bundle_seconds: NonNegative | None = None
    parameters: dict[str, Any] = Field(default_factory=dict)
    figures: FigureSettings = Field(default_factory=FigureSettings)

    @property
    def chosen(self) -> str:
        """As JSON, those that change a result, but not where it goes."""
        names = {"parameters", "read", "seed", "replicates_factor", "nodes_factor"}
        chosen = self.model_dump(include=names, exclude_defaults=True)
        return json.dumps(chosen, sort_keys=True, ensure_ascii=False, default=str)


class Item(Spec):
    """A figure or table, and the results that it needs. A user's has a `function` that makes it."""

    function: str | None = None
    kind: Literal["figure", "table"] | None = None  # by default, a figure if its name starts so
    caption: Text = ""
    networks: Names = Field(default_factory=list)
    epidemics: Names = Field(default_factory=list)
    pictures: bool = False  # whether a paper's item draws the networks themselves
    extra: bool = False  # whether it is an addition to the paper's own figures and tables


class StudyFile(Spec):
    """A study file's top level. Its page quotes `assumed` and `cautions`."""

    name: Annotated[Text, AfterValidator(_folder_name)]
    title: Text | None = None
    seed: RootSeed = 1
    parameters: dict[str, Any] = Field(default_factory=dict)
    networks: Annotated[Entries, Field(min_length=1)]
    epidemics: Entries = Field(default_factory=dict)
    fit: dict[str, Any] | None = None
    models: Names | None = None
    classes: ClassesSetting = Groups()
    largest: Annotated[tuple[Largest, ...], Field(min_length=1), BeforeValidator(listed)] = (
        LARGEST,
    )
    measures: Entries | None = None
    measured: Natural | None = None  # the most replicates of a network that are measured
    assumed: list[str] = Field(default_factory=list)
    cautions: list[str] = Field(default_factory=list)
    items: dict[str, Item] = Field(default_factory=dict)


@dataclass(frozen=True)
class NetworkEntry:
    """`source` is the network that it rewires.

    `nodes`, `edges` and `neighbour_degree` are estimates, for sizing jobs. The last is the mean
    degree at the end of an edge, <k²> / <k>, which hubs make large.
    """

    name: str
    label: str
    kind: str
    source: str | None
    replicates: int
    settings: Mapping[str, Any]
    nodes: int
    edges: float
    neighbour_degree: float
    files: tuple[NetworkFile, ...] = ()  # one for each replicate
    node_list: UserFile | None = None
    mean_weight: float | None = None
    function: UserFunction | None = None
    is_timed: bool = False
    has_groups: bool = False  # as far as its settings tell
    is_observed: bool = False  # whether it is a file's network, perhaps without times or weights
    swept: Swept | None = None


@dataclass(frozen=True)
class EpidemicEntry:
    """`calibrate_on` is the network that settles `r0`, if anything is left to settle.

    `pilots` are the networks on which an automatic `t_max` must be long enough. One that `tests`
    timing, models or the ladder at equal R0 serves only that part of the page.
    """

    epidemic: Epidemic
    networks: list[str]
    models: list[str | UserFunction]
    total_runs: int | None = None
    risks: bool = True
    pilots: tuple[str, ...] = ()
    calibrate_on: str | None = None
    scenarios: Mapping[str, Epidemic] = field(default_factory=dict)
    scenarios_on: tuple[str, ...] = ()
    extracted_on: tuple[str, ...] = ()  # the networks that get the model `extracted`
    tests: str | None = None
    swept: Swept | None = None
    swept_scenarios: Mapping[str, Swept] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()  # of what may not be what the user meant


@dataclass(frozen=True)
class FitEntry:
    """The `cases` are fitted on each of the `networks`, and `forecast` for so many days."""

    settings: FitSettings
    cases: Cases
    networks: tuple[str, ...]
    forecast: int


@dataclass(frozen=True)
class ItemEntry:
    """`kind` is figure, diagram or table. A paper's has no `function`, since the package has it."""

    kind: str
    caption: str
    networks: list[str]
    epidemics: list[str]
    function: UserFunction | None = None
    pictures: bool = False
    extra: bool = False


@dataclass(frozen=True)
class Study:
    """`measures` gives, for each network, the options of each further measure to take of it.

    `altered` lists the ways in which the config has moved the study away from its file. Those of
    `changed` are more than its size, so that published results no longer apply.
    """

    file: StudyFile
    seed: int
    networks: dict[str, NetworkEntry]
    epidemics: dict[str, EpidemicEntry]
    measures: dict[str, dict[str, Any]]
    items: dict[str, ItemEntry]
    altered: list[str]
    changed: list[str]
    is_paper: bool = False  # whether it is one of those that come with the package
    fit: FitEntry | None = None

    @property
    def warnings(self) -> list[str]:
        warnings = [x for entry in self.epidemics.values() for x in entry.warnings]
        if undrawn := [f"“{name}”" for name in self.file.items if name not in self.items]:
            warnings.append(
                f"nothing is drawn for {', '.join(undrawn)} under items: each needs a function, as "
                "in function: my_figures.py:peaks"
            )
        return list(dict.fromkeys(warnings))

    def root(self, name: str) -> NetworkEntry:
        """The network that this one was first made from, or itself."""
        entry = self.networks[name]
        return entry if entry.source is None else self.root(entry.source)
