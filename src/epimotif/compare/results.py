"""Reading a study's stored results, for tables, figures and the scorecard."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from epimotif.base.errors import EpimotifError
from epimotif.compare.estimate import Estimate
from epimotif.compare.view import View
from epimotif.store.hdf5 import Table, located, read_tables
from epimotif.study.sweeps import Swept

if TYPE_CHECKING:
    from epimotif.simulators.settings.epidemic import Epidemic
    from epimotif.structure.network import Network


def _by_name(table: Table) -> dict[tuple[str, float, str], Estimate]:
    names = zip(table["source"], table["tau"].tolist(), table["quantity"], strict=True)
    return dict(zip(names, map(Estimate, table["values"], table["units"]), strict=True))


class Results:
    """The part of a study that one job asked for. `view` is written by `Plan.view`."""

    def __init__(self, view: View, inputs: Sequence[str] | None = None) -> None:
        self._view, self._inputs = view, inputs
        self.changed = view.changed
        self.networks: list[str] = list(view.networks)
        self.pairs = [(n, e) for n in self.networks for e in view.networks[n].comparisons]
        self._read: dict[tuple[str, ...], Any] = {}

    def label(self, network: str) -> str:
        return self._view.networks[network].label

    def settings(self, network: str) -> Mapping[str, Any]:
        return self._view.networks[network].settings

    def kind(self, network: str) -> str:
        return self._view.networks[network].kind

    def first_path(self, network: str) -> str:
        """The file that holds its first replicate."""
        first = self._view.networks[network].first
        assert first, "the item needs `pictures: true`"
        return located(self._inputs, [first])[0].path

    def is_file(self, network: str) -> bool:
        return self._view.networks[network].is_observed

    def disease(self, name: str) -> "Epidemic":
        """An epidemic, with its `tau` and `t_max` settled."""
        if ("epidemic", name) not in self._read:
            self._read["epidemic", name] = self._view.epidemics[name].settled(self._inputs)
        return self._read["epidemic", name]

    def scenarios(self, name: str) -> Mapping[str, "Epidemic"]:
        return self._view.scenarios[name]

    def swept(self, network: str, epidemic: str = "", scenario: str = "") -> list[Swept]:
        """Of a network, an epidemic and a scenario. One that is no sweep has no values."""
        view = self._view
        of_scenario = view.swept_scenarios.get(epidemic, {}).get(scenario)
        found = view.networks[network].swept, view.swept.get(epidemic), of_scenario
        names = network, epidemic, scenario
        return [x or Swept(name, {}) for name, x in zip(names, found, strict=True)]

    def contact_rate(self, network: str, tau: float) -> float:
        """The rate for the file as `read_network` gives it; NaN if τ is that rate already."""
        return tau * self.measured(network).get("weight_factor", [math.nan])[0]

    def r0_network(self, name: str) -> str | None:
        """The network on which an epidemic has its `r0`, if it has one."""
        return self._view.calibrated_on[name] if self.disease(name).r0 else None

    def epidemic(self, name: str) -> dict[str, Any]:
        """The same, as a mapping."""
        return self.disease(name).model_dump()

    def network(self, name: str) -> "Network":
        """The first replicate."""
        from epimotif.store.networks import load_network

        if ("network", name) not in self._read:
            self._read["network", name] = load_network(self.first_path(name))
        return self._read["network", name]

    def measured(self, network: str, table: str = "summary") -> pd.DataFrame:
        """A table of measures, with rows for every replicate; empty if it was not taken."""
        key = ("measures", network, table)
        if key not in self._read:
            paths = located(self._inputs, self._view.networks[network].measures)
            self._read[key] = pd.DataFrame(read_tables(paths, "measures", table).get(table))
        return self._read[key]

    def structure(self, network: str) -> pd.DataFrame:
        """Every measure that is a single number, with a row for each replicate."""
        tables = [self.measured(network, name) for name in ("summary", "reproduction")]
        return pd.concat([table.set_index("replicate") for table in tables if len(table)], axis=1)

    def mean(self, network: str, measure: str) -> Estimate:
        return Estimate.of_mean(self.structure(network)[measure])

    def _comparison(self, network: str, epidemic: str) -> dict[str, Table]:
        key = ("comparison", network, epidemic)
        if key not in self._read:
            path = self._view.networks[network].comparisons[epidemic]
            self._read[key] = read_tables(located(self._inputs, [path]), "comparison")
        return self._read[key]

    def compared(self, network: str, epidemic: str, table: str) -> pd.DataFrame:
        """One of the tables of a `Comparison`, such as curves, runs, risks or groups."""
        frame = pd.DataFrame(self._comparison(network, epidemic).get(table))
        return pd.concat(
            [pd.DataFrame({"network": network, "epidemic": epidemic}, frame.index), frame], axis=1
        )

    def all_compared(self, table: str) -> pd.DataFrame:
        """The same, for every network and epidemic in view."""
        frames = [frame for pair in self.pairs if len(frame := self.compared(*pair, table))]
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()

    def estimates(self, network: str, epidemic: str) -> dict[tuple[str, float, str], Estimate]:
        """Every estimate, by source, tau and quantity."""
        key = ("estimates", network, epidemic)
        if key not in self._read:
            table = self._comparison(network, epidemic).get("estimates")
            self._read[key] = _by_name(table) if table else {}
        return self._read[key]

    def estimate(
        self,
        network: str,
        epidemic: str,
        quantity: str,
        source: str = "simulation",
        tau: float | None = None,
    ) -> Estimate:
        """`tau` may be left out unless the epidemic is a sweep."""
        rate = self.disease(epidemic).tau[0] if tau is None else tau
        found = self.estimates(network, epidemic).get((source, rate, quantity))
        if found is None:
            raise EpimotifError(
                f"{source} has no {quantity} for {epidemic} on {network}: every run was dropped, "
                "or the model does not apply (see errors.csv)"
            )
        return found

    def averted(self, network: str, epidemic: str, scenario: str, tau: float) -> Estimate:
        """The fall in the outcome. Those of two scenarios pair up, too."""
        key = ("averted", network, epidemic)
        if key not in self._read:
            self._read[key] = _by_name(self._comparison(network, epidemic)["averted"])
        return self._read[key][scenario, tau, "averted"]

    def provenance(self) -> str:
        """The network sizes and the numbers of replicates and runs, as one line."""
        summaries = [self.measured(network) for network in self.networks]

        def values(numbers: Iterable[int], noun: str) -> str:
            found = sorted(set(numbers))
            between = " or " if len(found) == 2 else " to "
            ends = between.join(f"{x:,}" for x in sorted({found[0], found[-1]}))
            return f"{ends} {noun}" + "s" * (found != [1])

        parts = [
            values((size for summary in summaries for size in summary["nodes"]), "node"),
            values(map(len, summaries), "network") + " of each kind",
        ]
        if self.pairs:
            made = self.all_compared("runs")
            replicates = made["network"].map(lambda network: len(self.measured(network)))
            runs = values(made["runs"] // replicates, "run")
            sweep = any(len(self.epidemic(name)["tau"]) > 1 for _, name in self.pairs)
            parts.append(f"{runs} on each" + " for every τ" * sweep)
            if (dropped := made["dropped"]).any():
                span = " to ".join(dict.fromkeys(f"{x:.0%}" for x in dropped.agg(["min", "max"])))
                parts.append(f"{span} dropped as minor outbreaks")
        return "; ".join(parts) + f"\nChanged from the paper: {', '.join(self.changed)}" * bool(
            self.changed
        )
