"""The stored results that one job may read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from epimotif.store.hdf5 import Stored, located, read_tables
from epimotif.study.sweeps import Swept

if TYPE_CHECKING:
    from epimotif.simulators.settings.epidemic import Epidemic


_NUMBERS = (
    "tau threshold reproduction_number growth_rate outbreak_probability final_size "
    "critical_coverage"
)
# The tables of a solution that its comparison passes on, with their columns
PASSED_ON = {
    "skipped": "model tau note",
    "theory": _NUMBERS,
    "theory_curve": "tau outbreak_probability final_size",
    "extracted_theory": _NUMBERS,
    "extraction": "largest replicates triangles triangles_lost squares squares_lost cautions",
    "subgraphs": "subgraph nodes edges copies share_of_edges",
    "examples": "row node other",
}


@dataclass(frozen=True)
class PlannedEpidemic:
    """An epidemic as a study gives it, and the file that settles its `tau` and `t_max`, if any."""

    given: "Epidemic"
    calibration: Stored | None

    def settled(self, inputs: Sequence[str] | None = None) -> "Epidemic":
        if self.calibration is None:
            return self.given
        table = read_tables(located(inputs, [self.calibration]), "calibration")["calibration"]
        found = {"tau": tuple(table["tau"].tolist()), "t_max": float(table["t_max"][0])}
        return self.given.model_copy(update=found)


@dataclass(frozen=True)
class NetworkView:
    """`batches` hold the replicates themselves. `comparisons` and `ensembles` are by epidemic."""

    label: str
    kind: str
    is_observed: bool
    source: str | None
    settings: Mapping[str, Any]
    measures: tuple[Stored, ...]
    comparisons: Mapping[str, Stored]
    batches: tuple[Stored, ...]
    ensembles: Mapping[str, tuple[Stored, ...]]
    replicates: int
    swept: Swept | None = None


@dataclass(frozen=True)
class View:
    """The part of a study that one job reads, through `Results`.

    `calibrated_on` names, by epidemic, the network on which any `r0` gave its τ. `swept` has
    the values of swept epidemics, and `swept_scenarios` those of their scenarios. `changed` lists
    the parameters that move these results away from the published ones. `tables` are CSV files,
    and `stored` has the files of further stages, by what they call them and then by name.
    """

    networks: Mapping[str, NetworkView]
    epidemics: Mapping[str, PlannedEpidemic]
    calibrated_on: Mapping[str, str | None]
    scenarios: Mapping[str, Mapping[str, "Epidemic"]]
    swept: Mapping[str, Swept | None]
    swept_scenarios: Mapping[str, Mapping[str, Swept]]
    tables: Mapping[str, Stored] = field(default_factory=dict)
    stored: Mapping[str, Mapping[str, Sequence[Stored]]] = field(default_factory=dict)
    changed: tuple[str, ...] = ()
