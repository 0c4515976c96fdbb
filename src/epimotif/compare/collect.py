"""The tables that every study has: structure, curves, outcomes and errors."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from epimotif.compare import surveillance
from epimotif.compare.curves import ERRORS
from epimotif.compare.results import Results
from epimotif.compare.targets import targets
from epimotif.study.sweeps import swept_values

_OUTCOMES = ("peak", "peak_time", "final_size", "endemic_level")
_CURVES = ["network", "epidemic", "source", "t", "S", "I", "R", "tau", "I_low", "I_high"]
_RANGE_OF_RUNS = ["S_q05", "S_q95", "I_q05", "I_q95"]
_SCENARIOS = "network epidemic scenario tau size averted averted_se peak time_away".split()  # noqa: SIM905
NODE_COLUMNS = ["network", "epidemic", "tau", "node", "degree", "risk", "until"]


def _with_errors(names: Sequence[str]) -> list[str]:
    return [column for name in names for column in (name, f"{name}_se")]


def structure(results: Results) -> pd.DataFrame:
    """Means over the replicates, then standard errors, then what the generator or reader noted."""
    means, errors, notes = [], [], []
    for network in results.networks:
        table = results.structure(network)
        means.append(
            {"network": network, "replicates": results.replicates(network), **table.mean()}
        )
        errors.append(table.sem().add_suffix("_se").to_dict())
        said = results.measured(network, "origin")["notes"]
        distinct = said[said != ""].unique()
        note = distinct[0] if len(distinct) else ""
        if note and len(said) > 1:
            note += f" (notes on {sum(said != '')} of {len(said)} replicates)"
        if len(table) < results.replicates(network):
            note = "; ".join(filter(None, [note, f"only the first {len(table):,} were measured"]))
        notes.append(note)
    return pd.concat([pd.DataFrame(means), pd.DataFrame(errors)], axis=1).assign(notes=notes)


def curves(results: Results) -> pd.DataFrame:
    table = results.all_compared("curves")
    exposed = ["E"] if "E" in table else []
    columns = [*_CURVES, *exposed, *_RANGE_OF_RUNS, "infections", "onsets"]
    return with_r0(results, table.reindex(columns=columns))


def _estimates(results: Results, quantities: Sequence[str], source: str) -> pd.DataFrame:
    rows: dict[tuple[Any, ...], dict[str, float]] = {}
    for pair in results.pairs:
        for (name, tau, quantity), estimate in results.estimates(*pair).items():
            if quantity in quantities:
                values = {quantity: estimate.value, f"{quantity}_se": estimate.error}
                rows.setdefault((*pair, tau, name), {}).update(values)
    keys = ["network", "epidemic", "tau", source]
    records = [dict(zip(keys, key, strict=True)) | values for key, values in rows.items()]
    return pd.DataFrame(records, columns=keys + _with_errors(quantities))


def _r0(results: Results, epidemic: str, tau: float) -> float:
    """The R0 that this τ was chosen for, if it was."""
    disease = results.disease(epidemic)
    return disease.r0[disease.tau.index(tau)] if disease.r0 else math.nan


def with_r0(results: Results, table: pd.DataFrame) -> pd.DataFrame:
    rates = list(zip(table["epidemic"], table["tau"], strict=True))
    r0 = {rate: _r0(results, *rate) for rate in set(rates)}
    return table.assign(r0=np.array([r0[rate] for rate in rates], float))


def _cut_off(results: Results, row: Any) -> str:
    """What to say beside a row of outcomes that `t_max` bears on."""
    disease = results.disease(row.epidemic)
    if not disease.kind.is_recurrent and row.peak_time >= disease.t_max:
        return "still rising at t_max, so this is not the peak"
    return disease.cut_off(np.nan_to_num(row.unfinished))


def outcomes(results: Results) -> pd.DataFrame:
    """The peak and the final size of each source, and how many runs were made and dropped."""
    table = _estimates(results, _OUTCOMES, "source")
    if not results.pairs:
        return table.assign(runs=None, dropped=None, note=None)
    runs = results.all_compared("runs").drop(columns="index_cases").assign(source="simulation")
    table = table.astype({"tau": float}).merge(runs, how="outer")
    table["note"] = [_cut_off(results, row) for row in table.itertuples()]
    table = with_r0(results, table)
    of_runs = _estimates(results, ["run_peak", "run_peak_time"], "source").astype({"tau": float})
    table = table.drop(columns="unfinished").merge(of_runs, how="left")
    table["r0_on"] = table["epidemic"].map(results.r0_network)
    own = results.all_compared("reproduction")
    return table.merge(own, how="left") if len(own) else table.assign(own_r0=math.nan)


def errors(results: Results) -> pd.DataFrame:
    """Each model against simulation, or the reason why there is no comparison."""
    table = _estimates(results, ERRORS, "model").assign(note="")
    parts = [part for part in (table, results.all_compared("skipped")) if len(part)]
    return pd.concat(parts or [table], ignore_index=True).reindex(columns=table.columns)


def risks(results: Results, network: str, epidemic: str) -> pd.DataFrame:
    """Each node's label, degree and risk, for a single network; empty if risks were not kept."""
    table = results.compared(network, epidemic, "risks")
    if table.empty:
        return table.reindex(columns=NODE_COLUMNS)
    graph = results.network(network)
    names = pd.Series(graph.names).to_numpy()
    disease = results.disease(epidemic)
    table["until"] = disease.t_max if disease.kind.is_recurrent else math.nan
    table = table.assign(node=names[table["node"]], degree=graph.degrees[table["node"]])
    return table[NODE_COLUMNS]


def with_sweeps(results: Results, table: pd.DataFrame) -> pd.DataFrame:
    """A further column for each number that was swept. If its name is taken, it is `swept_…`."""
    keys = [name for name in ("network", "epidemic", "scenario") if name in table]
    rows = list(zip(*(table[name] for name in keys), strict=True))
    values = {row: swept_values(results.swept(*row)) for row in set(rows)}
    found = pd.DataFrame([values[row] for row in rows], table.index)
    return pd.concat(
        [table, found.rename(columns=lambda x: f"swept_{x}" if x in table else x)], axis=1
    )


def with_contact_rate(results: Results, table: pd.DataFrame) -> pd.DataFrame:
    rates = map(results.contact_rate, table["network"], table["tau"])
    return table.assign(contact_rate=np.array(list(rates), float))


def _with_vaccinated(
    results: Results, network: str, epidemic: str, table: pd.DataFrame
) -> pd.DataFrame:
    """With each node's group and strength, and its chance of a dose in each targeted scenario."""
    graph = results.network(network)
    columns = {
        "group": np.nan if graph.groups is None else graph.groups.to_numpy(),
        "strength": graph.strengths,
    }
    columns |= {f"vaccinated_{k}": x for k, x in targets(results, network, epidemic).items()}
    each = pd.DataFrame(columns).iloc[np.arange(len(table)) % graph.n_nodes]
    return pd.concat([table, each.set_index(table.index)], axis=1)


def nodes(results: Results, subject: str) -> pd.DataFrame:
    """The risks on the networks that were read from files, and on the page's subject."""
    pairs = (pair for pair in results.pairs if results.is_file(pair[0]) or pair[0] == subject)
    found = ((pair, risks(results, *pair)) for pair in pairs)
    tables = [_with_vaccinated(results, *pair, table) for pair, table in found if len(table)]
    empty = pd.DataFrame(columns=[*NODE_COLUMNS, "group", "strength"])
    return pd.concat(tables, ignore_index=True) if tables else empty


def _with_until(results: Results, table: str, columns: Sequence[str]) -> pd.DataFrame:
    found = results.all_compared(table).reindex(columns=["network", "epidemic", "tau", *columns])
    diseases = map(results.disease, found["epidemic"])
    return found.assign(until=[x.t_max if x.kind.is_recurrent else math.nan for x in diseases])


def groups(results: Results) -> pd.DataFrame:
    return _with_until(results, "groups", ["group", "nodes", "size", "size_se"])


def watched(results: Results, table: str) -> pd.DataFrame:
    """One of the tables of what surveillance would see."""
    columns = ["network", "epidemic", *surveillance.TABLES[table].split()]
    return with_r0(results, results.all_compared(table).reindex(columns=columns))


def transmissions(results: Results) -> pd.DataFrame:
    return _with_until(results, "transmissions", ["infector", "infected", "infections"])


def scenarios(results: Results) -> pd.DataFrame:
    """`averted` is the fall in size, or in the endemic level, as a share of all nodes."""
    table = results.all_compared("scenarios").reindex(columns=_SCENARIOS)
    rows = list(table[_SCENARIOS[:4]].itertuples(index=False))
    averted = [results.averted(*row) for row in rows]
    table["averted"], table["averted_se"] = [x.value for x in averted], [x.error for x in averted]
    people = [results.mean(row.network, "nodes").value for row in rows]
    table["people_averted"] = table["averted"] * people
    table["people_averted_se"] = table["averted_se"] * people
    table["paired"] = [
        results.scenarios(x.epidemic)[x.scenario].starts_like(results.disease(x.epidemic))
        for x in rows
    ]
    return with_r0(results, with_contact_rate(results, table))


def scenario_groups(results: Results) -> pd.DataFrame:
    table = _with_until(
        results, "scenario_groups", ["scenario", "group", "nodes", "size", "averted", "averted_se"]
    )
    return table.assign(people_averted=table["averted"] * table["nodes"])
