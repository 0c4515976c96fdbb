"""Reading a study's stored results, for tables, figures and the scorecard."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from epimotif.base.errors import InputError, NoResultError, StoreError
from epimotif.base.validation import unknown
from epimotif.compare import single_runs
from epimotif.compare.estimate import Estimate
from epimotif.compare.view import NetworkView, View
from epimotif.io.text import read_csv
from epimotif.store.hdf5 import Stored, Table, located, read_tables
from epimotif.store.names import batch_of
from epimotif.study.sweeps import Swept

if TYPE_CHECKING:
    from epimotif.simulators.settings.epidemic import Epidemic
    from epimotif.structure.network import Network


def _by_name(table: Table) -> dict[tuple[str, float, str], Estimate]:
    names = zip(table["source"], table["tau"].tolist(), table["quantity"], strict=True)
    return dict(zip(names, map(Estimate, table["values"], table["units"]), strict=True))


def _range_of(numbers: Iterable[int], noun: str) -> str:
    """As in `1 run`, `5 or 10 runs` and `5 to 20 runs`."""
    values = sorted(set(numbers))
    if values == [1]:
        return f"1 {noun}"
    if len(values) == 1:
        return f"{values[0]:,} {noun}s"
    return f"{values[0]:,} {'or' if len(values) == 2 else 'to'} {values[-1]:,} {noun}s"


class Results:
    """The networks, runs and tables of a paper or a study.

    `open_results` returns one, and the function of each of a study's `items` is given one.

    Parameters
    ----------
    view
        The files that it may read, as the workflow or `open_results` lists them.
    inputs
        Where Snakemake has put those files. With None, they are where the view says.

    Attributes
    ----------
    networks
        The names of the networks.
    epidemics
        The names of the epidemics.
    pairs
        Each network with each of the epidemics that has been summed up on it.
    changed
        For a paper, the parameters that move these results away from the published ones.
    """

    def __init__(self, view: View, inputs: Sequence[str] | None = None) -> None:
        self._view, self._inputs = view, inputs
        self.changed = view.changed
        self.networks: list[str] = list(view.networks)
        self.epidemics: list[str] = list(view.epidemics)
        self.pairs = [(n, e) for n in self.networks for e in view.networks[n].comparisons]
        self._read: dict[tuple[Any, ...], Any] = {}

    def __repr__(self) -> str:
        return f"Results(networks={self.networks}, epidemics={self.epidemics})"

    @staticmethod
    def _check(what: str, name: str, names: Collection[str]) -> None:
        if name not in names:
            raise InputError(unknown(what, name, names))

    def _of(self, network: str) -> NetworkView:
        self._check("network", network, self.networks)
        return self._view.networks[network]

    def _of_case(self, network: str, epidemic: str, files: Mapping[str, Any]) -> Any:
        self._check("epidemic", epidemic, self.epidemics)
        if epidemic not in files:
            raise InputError(f"the epidemic {epidemic!r} has no stored results on {network!r}")
        return files[epidemic]

    def _ensembles(self, network: str, epidemic: str) -> list[Stored]:
        return located(self._inputs, self._of_case(network, epidemic, self._of(network).ensembles))

    def table(self, name: str) -> pd.DataFrame:
        """One of the CSV files, with its labels as they were given.

        Parameters
        ----------
        name
            The file's name, such as `"outcomes"`, with or without `.csv`.
        """
        name = name.removesuffix(".csv")
        self._check("table", name, self._view.tables)
        return read_csv(*located(self._inputs, [self._view.tables[name]]))

    def network(self, name: str, replicate: int = 0) -> "Network":
        """One replicate of a network.

        Parameters
        ----------
        name
            One of `networks`.
        replicate
            Its number, from 0.
        """
        from epimotif.store.networks import load_network

        if replicate:  # all of them together might not fit in memory
            return load_network(self.path(name, replicate), replicate)
        if ("network", name) not in self._read:
            self._read["network", name] = load_network(self.path(name), 0)
        return self._read["network", name]

    def replicates(self, network: str) -> int:
        """How many of a network there are.

        Parameters
        ----------
        network
            One of `networks`.
        """
        return self._of(network).replicates

    def path(self, network: str, replicate: int = 0) -> str:
        """The HDF5 file that holds a replicate of a network.

        Parameters
        ----------
        network
            One of `networks`.
        replicate
            Its number, from 0.
        """
        files = located(self._inputs, self._of(network).batches)
        for file in files:
            if replicate in batch_of(file):
                return file.path
        if not files:
            raise StoreError(f"the network {network!r} is not among these results")
        last = batch_of(files[-1]).stop - 1
        raise InputError(f"{network!r} has no replicate {replicate}; its last is {last}")

    def runs(self, network: str, epidemic: str) -> pd.DataFrame:
        """A row for each run of an epidemic, on every replicate and at every τ.

        The columns are `replicate`, `tau`, `run`, `nodes`, the `final_size` or `endemic_level`,
        and with curves the `peak` and `peak_time`. Sizes and peaks are shares of the nodes. Runs
        that were dropped as minor outbreaks are there too, with `kept` false.

        Parameters
        ----------
        network
            One of `networks`.
        epidemic
            One of `epidemics`.
        """
        return single_runs.runs(self._ensembles(network, epidemic))

    def run_curves(self, network: str, epidemic: str) -> pd.DataFrame:
        """A row for each run and time `t`, with the shares `S`, `I`, `R` and any `E`.

        It is empty for an epidemic with `curves: false`.

        Parameters
        ----------
        network
            One of `networks`.
        epidemic
            One of `epidemics`.
        """
        return single_runs.curves(self._ensembles(network, epidemic))

    def scenario_runs(self, network: str, epidemic: str) -> pd.DataFrame:
        """A row for each run of each `scenario`, with its `outcome`, `peak` and `time_away`.

        `replicate`, `tau` and `run` pair it with a row of `runs`. It is empty without scenarios.

        Parameters
        ----------
        network
            One of `networks`.
        epidemic
            One of `epidemics`.
        """
        table = single_runs.table(self._ensembles(network, epidemic), "scenarios")
        if len(table):
            nodes = self.runs(network, epidemic).groupby("replicate")["nodes"].first()
            table["peak"] = table["peak"] / table["replicate"].map(nodes)
        return table

    def events(self, network: str, epidemic: str) -> pd.DataFrame:
        """A row for each infection, with its `node` and `infector` by number, and its times.

        It is empty unless the epidemic has `events: true`. An index case has the infector -1.

        Parameters
        ----------
        network
            One of `networks`.
        epidemic
            One of `epidemics`.
        """
        return single_runs.table(self._ensembles(network, epidemic), "events")

    def stored(self, results: str, table: str, *names: str) -> pd.DataFrame:
        """A table of a further stage, which declares `in_results`; empty if there is none.

        Parameters
        ----------
        results
            What the stage calls its results, which is also their folder.
        table
            One of the tables that the stage declares.
        *names
            The network, or the network and the epidemic, as in the keys of the stage's jobs.
        """
        files = self._view.stored.get(results, {}).get("/".join(names), ())
        return pd.DataFrame(read_tables(located(self._inputs, files), None, table).get(table))

    def label(self, network: str) -> str:
        """What to call a network in a figure. In results of earlier releases, that is its name.

        Parameters
        ----------
        network
            One of `networks`.
        """
        return self._of(network).label

    def settings(self, network: str) -> Mapping[str, Any]:
        """Those of a network's generator, or the options by which it was read.

        Parameters
        ----------
        network
            One of `networks`.
        """
        return self._of(network).settings

    def kind(self, network: str) -> str:
        """A network's `kind` in the study, such as `"big_v"` or `"file"`.

        Parameters
        ----------
        network
            One of `networks`.
        """
        return self._of(network).kind

    def is_file(self, network: str) -> bool:
        """Whether a network is that of a file, perhaps without its times or weights.

        Parameters
        ----------
        network
            One of `networks`.
        """
        return self._of(network).is_observed

    def disease(self, name: str) -> "Epidemic":
        """The settings of an epidemic as a record, with its `tau` and `t_max` settled.

        Parameters
        ----------
        name
            One of `epidemics`.
        """
        if ("epidemic", name) not in self._read:
            self._check("epidemic", name, self.epidemics)
            self._read["epidemic", name] = self._view.epidemics[name].settled(self._inputs)
        return self._read["epidemic", name]

    def epidemic(self, name: str) -> dict[str, Any]:
        """The settings of an epidemic as a mapping, with its `tau` and `t_max` settled.

        Parameters
        ----------
        name
            One of `epidemics`.
        """
        return self.disease(name).model_dump()

    def scenarios(self, name: str) -> Mapping[str, "Epidemic"]:
        """The settings of each of an epidemic's scenarios, by its name.

        Parameters
        ----------
        name
            One of `epidemics`.
        """
        self._check("epidemic", name, self.epidemics)
        return self._view.scenarios[name]

    def swept(self, network: str, epidemic: str = "", scenario: str = "") -> list[Swept]:
        """The `family` and the swept `values` of a network, an epidemic and a scenario.

        Only the workflow knows these. From `open_results`, read the columns of `table` instead.

        Parameters
        ----------
        network
            One of `networks`.
        epidemic
            One of `epidemics`, if any.
        scenario
            One of that epidemic's scenarios, if any.
        """
        of_scenarios = self._view.swept_scenarios.get(epidemic, {})
        return [
            self._of(network).swept or Swept(network, {}),
            self._view.swept.get(epidemic) or Swept(epidemic, {}),
            of_scenarios.get(scenario) or Swept(scenario, {}),
        ]

    def contact_rate(self, network: str, tau: float) -> float:
        """The rate for a file as `read_network` gives it; NaN if τ is that rate already.

        Parameters
        ----------
        network
            One of `networks`.
        tau
            A rate of transmission for the study's scaled weights.
        """
        return tau * self.measured(network).get("weight_factor", [math.nan])[0]

    def r0_network(self, name: str) -> str | None:
        """The network on which an epidemic has its `r0`, if it has one.

        Parameters
        ----------
        name
            One of `epidemics`.
        """
        return self._view.calibrated_on.get(name) if self.disease(name).r0 else None

    def measured(self, network: str, table: str = "summary") -> pd.DataFrame:
        """A table of measures, with rows for every measured replicate; empty if it was not taken.

        Parameters
        ----------
        network
            One of `networks`.
        table
            `"summary"`, `"degrees"`, `"origin"`, or one of the study's further `measures`.
        """
        key = ("measures", network, table)
        if key not in self._read:
            paths = located(self._inputs, self._of(network).measures)
            self._read[key] = pd.DataFrame(read_tables(paths, "measures", table).get(table))
        return self._read[key].copy()

    def structure(self, network: str) -> pd.DataFrame:
        """Every measure that is a single number, with a row for each measured replicate.

        Parameters
        ----------
        network
            One of `networks`.
        """
        tables = [self.measured(network, name) for name in ("summary", "reproduction")]
        return pd.concat([table.set_index("replicate") for table in tables if len(table)], axis=1)

    def mean(self, network: str, measure: str) -> Estimate:
        """The mean of a measure over the replicates, with its `value`, `error` and `interval()`.

        Parameters
        ----------
        network
            One of `networks`.
        measure
            A column of `structure`, such as `"clustering"`.
        """
        return Estimate.of_mean(self.structure(network)[measure])

    def _comparison(self, network: str, epidemic: str) -> dict[str, Table]:
        key = ("comparison", network, epidemic)
        if key not in self._read:
            file = self._of_case(network, epidemic, self._of(network).comparisons)
            self._read[key] = read_tables(located(self._inputs, [file]), "comparison")
        return self._read[key]

    def compared(self, network: str, epidemic: str, table: str) -> pd.DataFrame:
        """A table that sums up an epidemic's runs and models; empty if there is none.

        Parameters
        ----------
        network
            One of `networks`.
        epidemic
            One of `epidemics`.
        table
            One of a comparison's tables, such as `"curves"`, `"risks"` or `"groups"`.
        """
        frame = pd.DataFrame(self._comparison(network, epidemic).get(table))
        names = pd.DataFrame({"network": network, "epidemic": epidemic}, frame.index)
        return pd.concat([names, frame], axis=1)

    def all_compared(self, table: str) -> pd.DataFrame:
        """A table of `compared`, for all of `pairs` together.

        Parameters
        ----------
        table
            As for `compared`.
        """
        frames = [frame for pair in self.pairs if len(frame := self.compared(*pair, table))]
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()

    def estimates(self, network: str, epidemic: str) -> dict[tuple[str, float, str], Estimate]:
        """Every `estimate` of an epidemic, by its source, τ and quantity.

        Parameters
        ----------
        network
            One of `networks`.
        epidemic
            One of `epidemics`.
        """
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
        """One number, with its `value`, `error` and `interval()`. Arithmetic keeps the error.

        Parameters
        ----------
        network
            One of `networks`.
        epidemic
            One of `epidemics`.
        quantity
            A column of `outcomes.csv` or `errors.csv`, such as `"final_size"` or `"max_error"`.
        source
            `"simulation"`, or the name of a model.
        tau
            One of the epidemic's rates. With None, its first.
        """
        rate = self.disease(epidemic).tau[0] if tau is None else tau
        estimate = self.estimates(network, epidemic).get((source, rate, quantity))
        if estimate is None:
            raise NoResultError(
                f"{source} has no {quantity} for {epidemic} on {network}: every run was dropped, "
                "or the model does not apply (see errors.csv)"
            )
        return estimate

    def averted(self, network: str, epidemic: str, scenario: str, tau: float) -> Estimate:
        """The fall in the outcome under a scenario. Those of two scenarios pair up, too.

        Parameters
        ----------
        network
            One of `networks`.
        epidemic
            One of `epidemics`.
        scenario
            One of that epidemic's scenarios.
        tau
            One of the epidemic's rates.
        """
        key = ("averted", network, epidemic)
        if key not in self._read:
            self._read[key] = _by_name(self._comparison(network, epidemic)["averted"])
        return self._read[key][scenario, tau, "averted"]

    def provenance(self) -> str:
        """The network sizes and the numbers of replicates and runs, as one line."""
        summaries = [self.measured(network) for network in self.networks]
        parts = [
            _range_of((size for summary in summaries for size in summary["nodes"]), "node"),
            _range_of(map(self.replicates, self.networks), "network") + " of each kind",
        ]
        if sum(map(len, summaries)) < sum(map(self.replicates, self.networks)):
            parts[-1] += f" (the first {max(map(len, summaries)):,} measured)"
        if self.pairs:
            parts += self._provenance_of_runs()
        line = "; ".join(parts)
        if self.changed:
            line += f"\nChanged from the paper: {', '.join(self.changed)}"
        return line

    def _provenance_of_runs(self) -> list[str]:
        table = self.all_compared("runs")
        replicates = table["network"].map(self.replicates)
        runs = _range_of(table["runs"] // replicates, "run") + " on each"
        if any(len(self.disease(name).tau) > 1 for _, name in self.pairs):
            runs += " for every τ"
        if not table["dropped"].any():
            return [runs]
        ends = dict.fromkeys(f"{x:.0%}" for x in table["dropped"].agg(["min", "max"]))
        return [runs, f"{' to '.join(ends)} dropped as minor outbreaks"]
