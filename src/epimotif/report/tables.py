"""A study's tables for a page: headers in words, and the digits that the errors allow."""

import pandas as pd

from epimotif.compare.results import Results
from epimotif.io.text import display
from epimotif.report.numbers import rounded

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


def header(column: str) -> str:
    return _WORDS.get(column, column.replace("_", " "))


def with_labels(table: pd.DataFrame, results: Results) -> pd.DataFrame:
    return table.assign(network=table["network"].map(results.label))


def _with_error(value: float, error: float) -> str:
    if error > 1e-9:
        return f"{rounded(value, error)}\u00a0±\u00a0{rounded(error, error)}"
    return display(value)


def with_errors(table: pd.DataFrame, results: Results) -> pd.DataFrame:
    """Each `x` and `x_se` as one column of text, without the columns that are empty."""
    table = with_labels(table, results)
    for name in [x for x in table if f"{x}_se" in table]:
        table[name] = list(map(_with_error, table[name], table.pop(f"{name}_se")))
    return table.loc[:, (table.notna() & (table != "")).any()].rename(columns=header)


def with_unit(table: pd.DataFrame, unit: str) -> pd.DataFrame:
    return table.rename(columns=lambda x: f"{x} ({unit})" if x.endswith("time") else x)


def theory_table(rows: pd.DataFrame, results: Results, unit: str) -> pd.DataFrame:
    """Rows of `theory.csv`, as a page shows them."""
    headers = {
        "reproduction_number": "R*",
        "growth_rate": f"growth rate, a {unit[:-1]}",
        "threshold": "threshold of τ",
    }
    table = rows.drop(columns=["design", "note"])
    for name in table.columns[3:]:
        table[name] = [f"{x:.3g}".replace("nan", "").replace("inf", "none") for x in table[name]]
    return with_labels(table, results).rename(columns=lambda x: headers.get(x) or header(x))
