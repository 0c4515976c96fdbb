"""Exact theory beside simulation, against the rate of transmission."""

import pandas as pd

from epimotif.base.intervals import chance_interval, is_major
from epimotif.compare.results import Results
from epimotif.study.roles import Case

_COLUMNS = (
    "network epidemic tau threshold reproduction_number growth_rate outbreak_probability "
    "final_size critical_coverage"
)
_PLOTTED = "network epidemic source tau final_size outbreak_probability low high"


def numbers(results: Results) -> pd.DataFrame:
    return results.all_compared("theory").reindex(columns=_COLUMNS.split())


def _simulated(results: Results, case: Case) -> pd.DataFrame:
    """The mean size of the major outbreaks; and from one index case their share, within 95%."""
    nodes, rows = round(results.mean(case.network, "nodes").value), []
    outcomes = results.compared(*case, "outcomes").reindex(columns=["tau", "value", "runs"])
    majors = outcomes[is_major(outcomes["value"].to_numpy(), nodes, False)]
    for made in results.compared(*case, "runs").itertuples():
        own = majors[majors["tau"] == made.tau]
        count = int(own["runs"].sum())
        row = {"tau": made.tau, "final_size": own["value"] @ own["runs"] / count if count else 0}
        if made.index_cases == 1:
            row["outbreak_probability"] = count / made.runs
            row["low"], row["high"] = chance_interval(count, made.runs, 0.95)
        rows.append(row)
    return pd.DataFrame(rows).assign(network=case.network, epidemic=case.epidemic)


def against_tau(results: Results) -> pd.DataFrame:
    parts = []
    for case in (Case(*pair) for pair in results.pairs):
        if len(curve := results.compared(*case, "theory_curve")):
            parts += [
                curve.assign(source="theory"),
                _simulated(results, case).assign(source="simulation"),
            ]
    return pd.concat(parts or [pd.DataFrame()], ignore_index=True).reindex(columns=_PLOTTED.split())
