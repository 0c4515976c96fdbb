"""Summing up what surveillance would see of an ensemble.

Errors are among networks, or among runs if there is only one network.
"""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from epimotif.base.intervals import ratio_with_error
from epimotif.compare.breakdown import rows_by, stored_table
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.surveillance.incidence import as_rates
from epimotif.simulators.surveillance.offspring import offspring_of
from epimotif.simulators.surveillance.ratios import BY_TYPE, REALISED, realised_rows, type_rows
from epimotif.store.hdf5 import Stored, Table

# Of a comparison. Each also becomes a study's CSV file.
TABLES = {
    "types": f"tau {' '.join(BY_TYPE)}",
    "realised": f"tau {' '.join(REALISED)}",
    "offspring": "tau offspring share",
    "surveillance": "tau cases reproduction reproduction_se dispersion dispersion_low "
    "dispersion_high generation_interval generation_interval_se generation_interval_sd "
    "serial_interval",
}


def incidence(files: Sequence[Stored], t: np.ndarray) -> dict[float, dict[str, np.ndarray]]:
    """For each τ, the mean `infections` and `onsets`, as shares of the nodes in a unit of time."""
    by_tau = {}
    for key, part in rows_by(stored_table(files, "incidence"), "tau"):
        # Whole numbers are summed first, so that the result does not depend on the batches.
        sizes = [(size, part["nodes"] == size) for size in np.unique(part["nodes"])]
        runs = part["kept"].sum() or np.nan
        by_tau[key["tau"]] = {
            name: as_rates(t, np.sum([part[name][x].sum(0) / size for size, x in sizes], 0) / runs)
            for name in ("infections", "onsets")
        }
    return by_tau


def _with_units(
    files: Sequence[Stored], name: str, replicates: int
) -> Iterator[tuple[float, np.ndarray, Table]]:
    for key, part in rows_by(stored_table(files, name), "tau"):
        yield key["tau"], part["replicate" if replicates > 1 else "run"], part


def _intervals(unit: np.ndarray, part: Table) -> dict[str, float]:
    mean, error = ratio_with_error(unit, part["total"], part["infections"])
    count = part["infections"].sum()
    return {
        "generation_interval": mean,
        "generation_interval_se": error,
        "generation_interval_sd": np.sqrt(max(part["squares"].sum() / count - mean**2, 0)),
        "serial_interval": part["serial_total"].sum() / count,
    }


def rows(
    files: Sequence[Stored], epidemic: Epidemic, replicates: int
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Of the `TABLES`, each with the name of its table."""
    if epidemic.case_types:
        for tau, unit, part in _with_units(files, "types", replicates):
            for row in type_rows(epidemic.type_names, unit, part["cases"], part["infections"]):
                yield "types", {"tau": tau} | row
    for tau, unit, part in _with_units(files, "realised", replicates):
        for row in realised_rows(unit, part["t"], part["cases"], part["offspring"]):
            yield "realised", {"tau": tau} | row
    intervals = _with_units(files, "intervals", replicates)
    timing = {tau: _intervals(unit, part) for tau, unit, part in intervals}
    for tau, unit, part in _with_units(files, "offspring", replicates):
        summary = asdict(offspring_of(unit, part["offspring"], part["cases"]))
        shares = summary.pop("distribution").to_numpy()
        yield "offspring", {"tau": tau, "offspring": np.arange(len(shares)), "share": shares}
        mean = {"reproduction": summary.pop("mean"), "reproduction_se": summary.pop("mean_se")}
        yield "surveillance", {"tau": tau} | mean | summary | timing.get(tau, {})
