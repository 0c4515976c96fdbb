"""Every measure, outcome and error, and the Python that repeats the main epidemic."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from epimotif.compare import collect
from epimotif.compare import findings as numbers
from epimotif.compare.results import Results
from epimotif.report.numbers import rounded, share
from epimotif.report.repeat import python_call
from epimotif.report.tables import with_errors, with_labels, with_unit
from epimotif.sections.parts import Chapter, Finding, Page, Plot
from epimotif.study.roles import Roles
from epimotif.study.spec import Study


@dataclass(frozen=True)
class Details(Chapter):
    """`notes` are those of the generators and the reader, by the network's label."""

    size: str
    seed: int
    call: str | None
    is_scaled: bool
    notes: dict[str, str]
    ladder: pd.DataFrame
    structure: pd.DataFrame
    outcomes: pd.DataFrame
    errors: pd.DataFrame
    skipped: pd.DataFrame


def plots(_study: Study, _roles: Roles) -> Iterator[Plot]:
    for name in ("structure", "curves", "errors"):
        yield Plot(name, "epimotif.plots.study", name)


def findings(page: Page) -> Iterator[Finding]:
    results, about, unit = page.results, page.about, page.roles.unit
    structure, errors = collect.structure(results), collect.errors(results)
    notes = structure.set_index("network")["notes"]
    if about.source:  # its own stand at the top
        notes = notes.drop(page.roles.subject)
    call = None
    if page.main:
        call = python_call(results, page.main, about.seed, about.source, about.node_list)
    yield Details(
        size=results.provenance(),
        seed=about.seed,
        call=call,
        is_scaled=page.is_scaled,
        notes={results.label(name): note for name, note in notes.items() if note},
        ladder=_ladder(results, page.roles),
        structure=_by_measure(with_errors(structure.drop(columns="notes"), results)),
        outcomes=with_unit(_outcomes(results), unit),
        errors=with_unit(with_errors(errors.query("note == ''"), results), unit),
        skipped=_skipped(with_labels(errors.query("note != ''"), results)),
    )


def _ladder(results: Results, roles: Roles) -> pd.DataFrame:
    rows = []
    for case in roles.cases:
        means = results.structure(case.network).mean()
        row = {"network": results.label(case.network), "epidemic": case.epidemic}
        row |= {name: rounded(means[name], 0.01) for name in ("assortativity", "clustering")}
        for quantity, header in numbers.quantities(results, case.epidemic).items():
            mean = numbers.mean(results, case, quantity)
            row[header] = share(mean) if mean else ""
            if roles.equal_r0 and case.network in roles.rungs and case.epidemic == roles.main:
                mean = numbers.mean(results, roles.at_equal_r0(case), quantity)
                row[f"{header} at equal R₀"] = share(mean) if mean else ""
        rows.append(row)
    table = pd.DataFrame(rows).fillna("")
    return table.drop(columns="epidemic") if rows and table["epidemic"].nunique() == 1 else table


def _by_measure(table: pd.DataFrame) -> pd.DataFrame:
    return table.set_index("network").T.rename_axis("measure").reset_index(allow_duplicates=True)


def _outcomes(results: Results) -> pd.DataFrame:
    table = collect.outcomes(results).query("source == 'simulation'").drop(columns="source")
    return with_errors(collect.with_contact_rate(results, table), results)


def _joined(names: pd.Series) -> str:
    return ", ".join(names.unique())


def _skipped(table: pd.DataFrame) -> pd.DataFrame:
    """Why models were not compared, with those that share a reason in one row."""
    by_model = table.groupby(["epidemic", "model", "note"], sort=False)["network"].agg(_joined)
    shared = by_model.reset_index().groupby(["epidemic", "network", "note"], sort=False)["model"]
    names = {"network": "networks", "model": "models", "note": "reason"}
    return shared.agg(_joined).reset_index().rename(columns=names)
