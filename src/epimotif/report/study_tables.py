"""The tables of a study's page: headers in words, and the digits that the errors allow."""

import pandas as pd

from epimotif.compare import collect, findings, theory
from epimotif.compare.results import Results
from epimotif.io.text import display
from epimotif.report.numbers import rounded, share
from epimotif.study.roles import Roles

_WORDS = {
    "tau": "τ",
    "r0": "R₀ that set τ",
    "r0_on": "on the network",
    "own_r0": "its own R₀",
    "run_peak_time": "its mean time",
    "peak": "peak of the mean curve",
    "peak_time": "its time",
    "run_peak": "mean peak of a run",
    "dropped": "share dropped",
    "max_error": "largest error in prevalence",
    "integrated_error": "area between the curves",
    "peak_error": "error in the peak",
    "peak_time_error": "error in its time",
    "final_size_error": "error in final size",
    "endemic_level_error": "error in endemic level",
    "max_degree": "largest degree",
    "moment_ratio": "⟨k²⟩/⟨k⟩",
}


def _words(name: str) -> str:
    return _WORDS.get(name, name.replace("_", " "))


def _with_errors(table: pd.DataFrame, results: Results) -> pd.DataFrame:
    """Each `x` and `x_se` as one column of text, without the columns that are empty."""
    table = table.assign(network=table["network"].map(results.label))
    for name in [x for x in table if f"{x}_se" in table]:
        pairs = zip(table[name], table.pop(f"{name}_se"), strict=True)
        table[name] = [
            f"{rounded(x, error)}\u00a0±\u00a0{rounded(error, error)}"
            if error > 1e-9
            else display(x)
            for x, error in pairs
        ]
    return table.loc[:, (table.notna() & (table != "")).any()].rename(columns=_words)


def _with_unit(table: pd.DataFrame, roles: Roles) -> pd.DataFrame:
    return table.rename(columns=lambda x: f"{x} ({roles.unit})" if x.endswith("time") else x)


def ladder(results: Results, roles: Roles) -> pd.DataFrame:
    rows = []
    for case in roles.cases:
        means = results.structure(case.network).mean()
        row = {"network": results.label(case.network), "epidemic": case.epidemic}
        row |= {name: rounded(means[name], 0.01) for name in ("assortativity", "clustering")}
        for quantity, words in findings.quantities(results, case.epidemic).items():
            found = findings.mean(results, case, quantity)
            row[words] = share(found) if found else ""
        rows.append(row)
    table = pd.DataFrame(rows)
    return table.drop(columns="epidemic") if rows and table["epidemic"].nunique() == 1 else table


def structure(results: Results) -> pd.DataFrame:
    table = _with_errors(collect.structure(results).drop(columns="notes"), results)
    return table.set_index("network").T.rename_axis("measure").reset_index(allow_duplicates=True)


def outcomes(results: Results, roles: Roles) -> pd.DataFrame:
    table = collect.outcomes(results).query("source == 'simulation'").drop(columns="source")
    table = _with_errors(collect.with_contact_rate(results, table), results)
    return _with_unit(table, roles)


def errors(results: Results, roles: Roles) -> pd.DataFrame:
    return _with_unit(_with_errors(collect.errors(results).query("note == ''"), results), roles)


def exact(results: Results, roles: Roles) -> pd.DataFrame:
    words = {
        "reproduction_number": "R*",
        "growth_rate": f"growth rate, a {roles.unit[:-1]}",
        "threshold": "threshold of τ",
    }
    table = theory.numbers(results)
    for name in table.columns[3:]:
        table[name] = [f"{x:.3g}".replace("nan", "").replace("inf", "none") for x in table[name]]
    return (
        table.assign(network=table["network"].map(results.label))
        .rename(columns=words)
        .rename(columns=_words)
    )


def skipped(results: Results) -> pd.DataFrame:
    """Why models were not compared, with those that share a reason in one row."""

    def joined(names: pd.Series) -> str:
        return ", ".join(names.unique())

    table = collect.errors(results).query("note != ''")
    table = table.assign(network=table["network"].map(results.label))
    by_model = table.groupby(["epidemic", "model", "note"], sort=False)["network"].agg(joined)
    shared = by_model.reset_index().groupby(["epidemic", "network", "note"], sort=False)["model"]
    names = {"network": "networks", "model": "models", "note": "reason"}
    return shared.agg(joined).reset_index().rename(columns=names)
