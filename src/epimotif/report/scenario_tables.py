"""The tables on a study's scenarios, as a page shows them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from epimotif.base.intervals import half_width
from epimotif.base.units import moment
from epimotif.compare import options
from epimotif.compare.findings import LEVEL, Interval
from epimotif.compare.results import Results
from epimotif.compare.targets import targets
from epimotif.report.numbers import people, signed_points, two_digits
from epimotif.simulators.settings.epidemic import INTERVENTIONS, OF_CASES, Epidemic
from epimotif.study.roles import Case, Roles

_MOST_LISTED, _MOST_GROUPS = 50, 12


def _setting(scenario: Epidemic, name: str, unit: str) -> list[str]:
    if interventions := scenario.interventions.get(name):
        return [x.in_words(unit) for x in interventions]
    value = getattr(scenario, name)
    if not value:
        return [f"{name}: none"]
    is_short = isinstance(value, str | int) or hasattr(value, "by")
    return [f"{name}: {value if is_short else 'changed'}"]


def _assumes(scenario: Epidemic, epidemic: Epidemic, unit: str) -> str:
    """How a scenario differs from its epidemic."""
    changes = []
    for name in ("process", *INTERVENTIONS, "immune", "susceptibility", "initial_infected"):
        if getattr(scenario, name) != getattr(epidemic, name):
            changes += _setting(scenario, name, unit)
    in_words = scenario.cases_in_words(unit)
    for name in OF_CASES:
        if getattr(scenario, name) != getattr(epidemic, name):
            changes.append(in_words.get(name, f"{name}: none"))
    for name, period in scenario.periods.items():
        if period != epidemic.periods.get(name):
            changes.append(f"the {name} period is {period.in_words(unit)}")
    if scenario.initial_fraction != epidemic.initial_fraction:
        changes.append(f"initial_fraction: {scenario.initial_fraction}")
    if (start := scenario.start_time) != epidemic.start_time:
        changes.append(f"runs start at {'random' if start is None else moment(start, unit)}")
    text = "; ".join(changes) or "no change"
    if not scenario.starts_like(epidemic):
        text += " (not paired: it starts from other index cases)"
    return text


def _first_cells(results: Results, case: Case, tau: float) -> dict[str, Any]:
    return {"network": results.label(case.network), "epidemic": case.epidemic, "τ": tau}


def _each_rate(results: Results, roles: Roles) -> Iterator[tuple[Case, float]]:
    for case in roles.controlled:
        for tau in options.rates(results, case):
            yield case, tau


def _table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    """Without the first columns where they would say the same in every row."""
    table = pd.DataFrame(rows).fillna("")
    return table.drop(columns=[x for x in table.columns[:3] if table[x].nunique() == 1])


def _points(interval: Interval) -> str:
    return signed_points(interval).replace(" ", "\u00a0")


def averted(results: Results, roles: Roles) -> pd.DataFrame:
    rows = []
    for case, tau in _each_rate(results, roles):
        disease, scenarios = results.disease(case.epidemic), results.scenarios(case.epidemic)
        nodes = results.mean(case.network, "nodes").value
        for option in options.of(results, case, tau):
            cells = {
                "scenario": option.name,
                "points averted": _points(option.averted),
                "people": people(option.averted, nodes),
                f"{roles.unit} away, for each node": two_digits(option.time_away),
                "assumes": _assumes(scenarios[option.name], disease, roles.unit),
            }
            rows.append(_first_cells(results, case, tau) | cells)
    return _table(rows)


def by_group(results: Results, roles: Roles) -> pd.DataFrame:
    """A column for each of the largest groups, with the points and the people that are spared."""
    rows = []
    for case, tau in _each_rate(results, roles):
        table = results.compared(*case, "scenario_groups")
        if table.empty:
            continue
        replicates = results.replicates(case.network)
        nodes = results.mean(case.network, "nodes").value
        for option in options.of(results, case, tau):
            own = table[(table["scenario"] == option.name) & (table["tau"] == tau)]
            row = _first_cells(results, case, tau) | {"scenario": option.name}
            for group in own.nlargest(_MOST_GROUPS, "nodes").itertuples():
                units = replicates if replicates > 1 else group.runs
                # All the people whom an unseen run would spare may be of this one group.
                far = min(option.far * nodes / group.nodes, 1)
                half = half_width(group.averted_se, units, far, group.runs, LEVEL)
                fall, spared = _points(Interval(group.averted, half)), group.averted * group.nodes
                row[f"{group.group} ({group.nodes:,})"] = f"{fall}; {spared:z.1f} people"
            rows.append(row)
    return _table(rows)


@dataclass(frozen=True)
class Vaccinated:
    """Of the `count` who may get a dose, the `first`. `epidemic` is named if there are several."""

    scenario: str
    epidemic: str | None
    count: int
    first: pd.DataFrame


def vaccinated(results: Results, roles: Roles) -> Iterator[Vaccinated]:
    """For each scenario that chooses by contacts, whom it would vaccinate, the surest first."""
    if results.replicates(roles.subject) > 1:  # each replicate has other people
        return
    network = results.network(roles.subject)
    nodes = pd.DataFrame({"node": list(map(str, network.names))})
    if network.groups is not None:
        nodes["group"] = network.groups.fillna("").map(str).to_numpy()
    nodes = nodes.assign(degree=network.degrees, strength=network.strengths)
    cases = [case for case in roles.controlled if case.network == roles.subject]
    for case in cases:
        for name, chance in targets(results, *case).items():
            if all(x.by == "random" for x in results.scenarios(case.epidemic)[name].vaccinate):
                continue
            table = nodes.assign(chance=chance)[chance > 0]
            table = table.sort_values(["chance", "strength"], ascending=False)
            first = table[:_MOST_LISTED].rename(columns={"chance": "chance of a dose"})
            yield Vaccinated(name, case.epidemic if len(cases) > 1 else None, len(table), first)
