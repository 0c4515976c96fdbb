"""Exact theory beside simulation, against the rate of transmission."""

import pandas as pd

from epimotif.base.intervals import chance_interval, is_major
from epimotif.compare.estimate import Estimate
from epimotif.compare.results import Results
from epimotif.study.roles import Case
from epimotif.study.theory_cases import EXTRACTED

_COLUMNS = (
    "network epidemic tau threshold reproduction_number growth_rate outbreak_probability "
    "final_size critical_coverage"
)
_SUBGRAPHS = "network subgraph nodes edges copies share_of_edges"
_PLOTTED = "network epidemic source tau final_size outbreak_probability low high"


def numbers(results: Results) -> pd.DataFrame:
    """`design` is "given" or "extracted". The numbers of the second never go without a `note`."""
    given, extracted = (results.all_compared(x) for x in ("theory", "extracted_theory"))
    notes = [_caution(results, Case(x.network, x.epidemic), x.tau) for x in extracted.itertuples()]
    parts = [
        given.assign(design="given", note=""),
        extracted.assign(design="extracted", note=notes),
    ]
    table = pd.concat([x for x in parts if len(x)] or parts[:1], ignore_index=True)
    return table.reindex(columns=[*_COLUMNS.split(), "design", "note"])


def error_of_extracted(results: Results, case: Case, tau: float) -> Estimate | None:
    """The model's size less that of simulation; None if every run was dropped."""
    return results.estimates(*case).get((EXTRACTED, tau, "final_size_error"))


def _caution(results: Results, case: Case, tau: float) -> str:
    parts = ["for large networks with local loops, and wrong for small, dense or spatial ones"]
    parts += results.compared(*case, "extraction")["cautions"][0].splitlines()
    if error := error_of_extracted(results, case, tau):
        parts.append(f"its size less that of simulation is {error.value:+z.3f}")
    return "; ".join(parts)


def subgraphs(results: Results) -> pd.DataFrame:
    """What each network is made of. All its epidemics have the same subgraphs."""
    table = results.all_compared("subgraphs").reindex(columns=_SUBGRAPHS.split())
    return table.drop_duplicates()


def _simulated(results: Results, case: Case) -> pd.DataFrame:
    """The mean size of the major outbreaks; and from one index case their share, within 95%."""
    nodes, rows = round(results.mean(case.network, "nodes").value), []
    outcomes = results.compared(*case, "outcomes").reindex(columns=["tau", "value", "runs"])
    majors = outcomes[is_major(outcomes["value"].to_numpy(), nodes, False)]
    for made in results.compared(*case, "runs").itertuples():
        own = majors[majors["tau"] == made.tau]
        count = int(own["runs"].sum())
        row = {"tau": made.tau, "final_size": own["value"] @ own["runs"] / count if count else 0}
        if made.index_cases == 1 and not results.disease(case.epidemic).importation:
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
