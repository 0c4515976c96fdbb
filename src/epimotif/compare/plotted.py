"""The numbers behind those plots of a study that no other table holds."""

import numpy as np
import pandas as pd

from epimotif.compare import findings
from epimotif.compare.results import Results
from epimotif.study.roles import Case, Roles

_BINS = 200


def group_contact(results: Results, roles: Roles) -> pd.DataFrame:
    """The share of each group's contact, by weight, that is with each other group."""
    graph, columns = results.network(roles.subject), ["group", "other", "share"]
    if graph.groups is None:
        return pd.DataFrame(columns=columns)
    groups, names = graph.grouping, np.array(list(map(str, graph.grouping.names)), object)
    halves = [groups.codes[graph.owners], groups.codes[graph.indices]]
    sums = pd.Series(graph.slot_weights).groupby(halves).sum()
    table = (sums / sums.groupby(level=0).transform("sum")).reset_index().set_axis(columns, axis=1)
    return table.assign(group=names[table["group"]], other=names[table["other"]])


def sizes(results: Results, roles: Roles) -> pd.DataFrame:
    """How many runs from one index case ended at each size."""
    if roles.single is None:
        return pd.DataFrame(columns=["size", "runs", "share_of_runs", "major"])
    found = findings.outbreaks(results, Case(roles.subject, roles.single))
    shares = {"share_of_runs": found.runs / found.runs.sum(), "major": found.is_major}
    return pd.DataFrame({"size": found.outcomes, "runs": found.runs} | shares)


def activity(results: Results, roles: Roles) -> pd.DataFrame:
    """The mean number of pairs in contact, in each stretch of a recording."""
    if (times := results.network(roles.subject).timeline) is None:
        return pd.DataFrame(columns=["from_day", "to_day", "pairs"])
    bounds = np.linspace(0, times.length, _BINS + 1)

    def time_since(moments: np.ndarray) -> np.ndarray:
        """For each bound, summed over the moments before it."""
        counts, sums = (np.histogram(moments, bounds, weights=x)[0] for x in (None, moments))
        return np.append(0, bounds[1:] * np.cumsum(counts) - np.cumsum(sums))

    pairs = np.diff(time_since(times.starts) - time_since(times.ends)) / np.diff(bounds)
    return pd.DataFrame({"from_day": bounds[:-1], "to_day": bounds[1:], "pairs": pairs.clip(0)})
