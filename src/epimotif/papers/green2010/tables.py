"""Tables 1 and 2, and Appendix 2."""

import math

import pandas as pd

from epimotif.compare.estimate import Estimate
from epimotif.compare.results import Results
from epimotif.compare.verdict import LEVEL
from epimotif.io.text import Typeset
from epimotif.papers.green2010.published import APPENDIX_2, COLUMNS, MEASURES, TABLE_1, TABLE_2
from epimotif.papers.table import Table, beside, published
from epimotif.theory.generations import generation_totals

SENSITIVE = 0.01
_HEADERS = {
    "clustering": Typeset("Clustering $C$"),
    "assortativity": Typeset("Assortativity $r$"),
    "mean_degree": Typeset(r"Mean degree $\langle k\rangle$"),
    "moment_ratio": Typeset(r"Moment ratio $\langle k^2\rangle/\langle k\rangle$"),
    "eigenvalue": Typeset(r"Lead eigenvalue $\lambda$"),
    "perimeter_ratio": Typeset(r"Perimeter ratio $\frac{\chi(2)-\chi(1)}{\chi(1)-\chi(0)}$"),
    "generation_ratio": Typeset("Generation ratio $I_{g+1}/I_g$"),
    "simulation": "Simulated peak",
}

# For each property, two cases of (network, epidemic) that differ in it.
CONTRASTS = {
    "degree": (("poisson", "base"), ("poisson_denser", "denser")),
    "degree heterogeneity": (("fixed", "base"), ("poisson", "base")),
    "clustering": (("fixed", "base"), ("fixed_clustered", "base")),
    "overlap of generations": (("poisson", "base"), ("poisson", "generations")),
    "non-random mixing": (("poisson", "base"), ("spatial_mixing", "base")),
    "community structure": (("fixed_clustered", "base"), ("iterative", "base")),
}


def table1(results: Results) -> Table:
    data, shown = [], []
    for network in results.networks:
        ours = results.structure(network)[list(COLUMNS)].mean()
        printed = published(results, TABLE_1, network) or {}
        theirs = {f"published_{column}": float(printed.get(column, "nan")) for column in COLUMNS}
        data.append({"network": results.label(network), **ours.round(4), **theirs})
        shown.append(
            {"Network": results.label(network)}
            | {
                _HEADERS[column]: beside(ours[column], printed.get(column), 1)
                if column in printed or (results.changed and not math.isnan(ours[column]))
                else "–"
                for column in COLUMNS
            }
        )
    return Table(pd.DataFrame(data), pd.DataFrame(shown))


def changes(results: Results, name: str) -> dict[str, Estimate]:
    """The relative change in each measure across one contrast."""

    def value(measure: str, network: str, epidemic: str) -> Estimate:
        simulated = measure == "simulation"
        return (
            results.estimate(network, epidemic, "peak")
            if simulated
            else results.mean(network, measure)
        )

    first, second = CONTRASTS[name]
    return {measure: value(measure, *second) / value(measure, *first) - 1 for measure in MEASURES}


def _responds(change: Estimate) -> bool:
    low, high = change.interval(LEVEL)
    return abs(change.value) > SENSITIVE and (low > 0 or high < 0)


def _tick(change: Estimate) -> str:
    return f"✓ {change.value:+.0%}" if _responds(change) else ""


def table2(results: Results) -> Table:
    data, shown = [], []
    for name, cases in CONTRASTS.items():
        ticks = {measure: _tick(change) for measure, change in changes(results, name).items()}
        contrast = " against ".join(f"{n} ({e})".replace(" (base)", "") for n, e in cases[::-1])
        theirs = published(results, TABLE_2, name)
        data.append(
            {"property": name, **ticks, "contrast": contrast, "published": " ".join(theirs or ())}
        )
        cells = {}
        for measure, tick in ticks.items():
            cell = tick.replace("-", "−") or "–"
            if theirs:
                cell += " (✓)" if measure in theirs else " (–)"
            cells[_HEADERS[measure]] = cell
        worded = " against ".join(
            "discrete generations" if epidemic == "generations" else results.label(network)
            for network, epidemic in cases[::-1]
        )
        shown.append({"Property": name, **cells, "Contrast": worded})
    return Table(pd.DataFrame(data), pd.DataFrame(shown))


def appendix2(_results: Results) -> Table:
    data, shown = [], []
    for seed in (1e-3, 1e-4, 1e-5, 1e-6):
        first = generation_totals(beta=3, gamma=1, initial_fraction=seed)[1]
        printed = APPENDIX_2 if seed == APPENDIX_2["initial_fraction"] else {}
        size, r0 = (printed.get(name) for name in ("first_generation", "implied_r0"))
        data.append(
            {
                "initial_fraction": seed,
                "first_generation": first,
                "implied_r0": first / seed,
                "published_first_generation": size,
                "published_implied_r0": r0,
            }
        )
        shown.append(
            {
                Typeset("Index cases $I_{0,0}$"): Typeset(f"$10^{{{math.log10(seed):.0f}}}$"),
                Typeset(r"First generation $R_{1,\infty}$"): f"{first:.8f}",
                "Published size": size or "–",
                Typeset("Implied $R_0$"): f"{first / seed:.3f}",
                Typeset("Published $R_0$"): r0 or "–",
            }
        )
    return Table(pd.DataFrame(data), pd.DataFrame(shown))
