"""What each job of a study is told. A task holds all that its result depends on, besides code.

Its `Stored` fields are the job's inputs.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from epimotif.compare.view import PlannedEpidemic
from epimotif.store.hdf5 import Stored

if TYPE_CHECKING:
    from epimotif.simulators.settings.epidemic import Epidemic
    from epimotif.store.user_code import UserFunction
    from epimotif.store.user_file import NetworkFile, UserFile
    from epimotif.structure.classes import ClassRule


@dataclass(frozen=True)
class ReadTask:
    seed: int
    name: str
    first: int  # the replicate that the first of `files` becomes
    files: tuple["NetworkFile", ...]
    node_list: "UserFile | None"
    settings: Mapping[str, Any]
    mean_weight: float | None


@dataclass(frozen=True)
class NetworkTask:
    """A rewiring uses the first `source_replicates` networks of `source` in turn."""

    seed: int
    name: str
    kind: str
    settings: Mapping[str, Any]
    replicates: range
    source: str | None = None
    source_replicates: int = 0
    sources: Mapping[int, Stored] = field(default_factory=dict)  # by the first replicate of each
    function: "UserFunction | None" = None


@dataclass(frozen=True)
class MeasureTask:
    seed: int
    name: str
    replicates: range
    measures: Mapping[str, Mapping[str, Any]]
    networks: tuple[Stored, ...]


@dataclass(frozen=True)
class CountTask:
    """Classes by distance are counted for each of the ways in which an epidemic `starts`."""

    seed: int
    name: str
    replicates: range
    classes: "ClassRule"
    starts: tuple["Epidemic", ...]
    networks: tuple[Stored, ...]


@dataclass(frozen=True)
class CalibrateTask:
    """τ is settled on `first`, and `t_max` on the slowest of `pilots`, if there are any.

    Where nodes can be infected again, the `scenarios` must settle by then as well.
    """

    seed: int
    network: str
    name: str
    epidemic: "Epidemic"
    first: Stored
    pilots: tuple[Stored, ...]
    scenarios: tuple["Epidemic", ...] = ()


@dataclass(frozen=True)
class SimulateTask:
    """`runs` are numbered through the replicates, so a batch can be part of one replicate."""

    seed: int
    network: str
    name: str
    epidemic: PlannedEpidemic
    risks: bool
    runs: range
    networks: tuple[Stored, ...]
    scenarios: Mapping[str, "Epidemic"] = field(default_factory=dict)


@dataclass(frozen=True)
class SolveTask:
    """With `theory`, it also gives that at each τ; and with `theory_curve`, over a range of τ."""

    seed: int
    network: str
    name: str
    epidemic: PlannedEpidemic
    models: tuple["str | UserFunction", ...]
    measures: tuple[Stored, ...]
    counts: tuple[Stored, ...] = ()  # only if a model needs the census by class
    theory: bool = False
    theory_curve: bool = False


@dataclass(frozen=True)
class CompareTask:
    seed: int
    network: str
    name: str
    replicates: int
    epidemic: PlannedEpidemic
    ensembles: tuple[Stored, ...]
    solutions: tuple[Stored, ...]
