"""What would help: the sentences and the tables on a study's scenarios."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from epimotif.base.intervals import half_width
from epimotif.base.units import moment
from epimotif.compare import options
from epimotif.compare.findings import LEVEL, Interval
from epimotif.compare.options import Option
from epimotif.compare.results import Results
from epimotif.compare.targets import targets
from epimotif.report.numbers import in_a_list, percent, rounded, signed_points
from epimotif.simulators.settings.epidemic import INTERVENTIONS, Epidemic
from epimotif.study.roles import Case, Roles

_MOST_SENTENCES, _MOST_LISTED, _MOST_GROUPS = 8, 50, 12


def _people(results: Results, case: Case, share: Interval) -> str:
    nodes = results.mean(case.network, "nodes").value
    return rounded(share.value * nodes, max(share.half * nodes, 0.1) if share.half > 0 else 1, 0)


def _tier(results: Results, case: Case, tier: list[Option]) -> str:
    """Their intervals are in the table."""
    text, ends = in_a_list([f"“{option.name}”" for option in tier]), (tier[-1], tier[0])
    points = " to ".join(dict.fromkeys(percent(x.averted.value)[:-1] for x in ends))
    people = " to ".join(dict.fromkeys(_people(results, case, x.averted) for x in ends))
    return f"{text} ({points} points, or {people} people{'; not told apart' * (len(tier) > 1)})"


def _rate(results: Results, case: Case, tau: float) -> str:
    disease = results.disease(case.epidemic)
    r0 = f" (R₀ = {disease.r0[disease.tau.index(tau)]:g})" if disease.r0 else ""
    return f"τ = {tau:.3g}{r0}"


def _ranking(results: Results, case: Case, tau: float) -> str:
    found = options.of(results, case, tau)
    if not found or any(math.isnan(option.averted.half) for option in found):
        return "There are too few runs to compare the scenarios."
    clear = [option for option in found if option.averted.excludes_zero]
    idle = [f"“{option.name}”" for option in found if option not in clear]
    is_recurrent = results.disease(case.epidemic).kind.is_recurrent
    what = "The fall in the endemic level" if is_recurrent else "Infections averted"
    order = ", from most to least" * (len(clear) > 1)
    tiers = "; then ".join(_tier(results, case, tier) for tier in options.tiers(clear))
    text = f"{what}{order}: {tiers}. " * bool(clear)
    return text + f"No detectable change comes from {in_a_list(idle)}." * bool(idle)


def _changes_of_order(results: Results, case: Case) -> list[str]:
    found = [
        f"The order changes: “{x.first}” averts more than “{x.second}” at "
        f"{_rate(results, case, x.before)}, but less at {_rate(results, case, x.after)}."
        for x in options.reversals(results, case)
    ]
    if len(found) > _MOST_SENTENCES:
        return [*found[:_MOST_SENTENCES], "It changes elsewhere too; see the table below."]
    has_an_order = len(results.scenarios(case.epidemic)) > 1
    return found or ["The order does not change detectably with τ."] * has_an_order


def what_helps(results: Results, roles: Roles) -> Iterator[str]:
    """A sentence for each case that has scenarios and each rate, and on where the order changes."""
    for case in roles.controlled[:_MOST_SENTENCES]:
        where = f"For “{case.epidemic}” on “{results.label(case.network)}”: "
        where *= len(roles.controlled) > 1 or case != (roles.subject, roles.main)
        taus = options.rates(results, case)
        if len(taus) > 1:
            yield from (where + text for text in _changes_of_order(results, case))
        for tau in taus if len(taus) <= _MOST_SENTENCES else ():
            rate = f"At {_rate(results, case, tau)}: " * (len(taus) > 1)
            yield where + rate + _ranking(results, case, tau)
        if len(taus) > _MOST_SENTENCES:
            yield f"{where}The table below ranks the scenarios at each of the {len(taus)} rates."
    if (more := len(roles.controlled) - _MOST_SENTENCES) > 0:
        yield f"The table below has {more} more cases."


def _assumes(scenario: Epidemic, epidemic: Epidemic, unit: str) -> str:
    changes = []
    for name in ("process", *INTERVENTIONS, "immune", "susceptibility", "initial_infected"):
        if (value := getattr(scenario, name)) != getattr(epidemic, name):
            plain = value if isinstance(value, str | int) or hasattr(value, "by") else "changed"
            added = [x.in_words(unit) for x in scenario.interventions.get(name, ())]
            changes += added or [f"{name}: {plain if value else 'none'}"]
    for name, period in scenario.periods.items():
        if period != epidemic.periods.get(name):
            changes.append(f"the {name} period is {period.in_words(unit)}")
    if scenario.initial_fraction != epidemic.initial_fraction:
        changes.append(f"initial_fraction: {scenario.initial_fraction}")
    if (start := scenario.start_time) != epidemic.start_time:
        changes.append(f"runs start at {'random' if start is None else moment(start, unit)}")
    unpaired = " (not paired: it starts from other index cases)"
    return ("; ".join(changes) or "no change") + unpaired * (not scenario.starts_like(epidemic))


def _each_rate(results: Results, roles: Roles) -> Iterator[tuple[Case, float, dict[str, Any]]]:
    """With the first cells of its rows."""
    for case in roles.controlled:
        for tau in options.rates(results, case):
            yield (
                case,
                tau,
                {"network": results.label(case.network), "epidemic": case.epidemic, "τ": tau},
            )


def _table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    """Without the first columns where they would say the same in every row."""
    table = pd.DataFrame(rows).fillna("")
    return table.drop(columns=[x for x in table.columns[:3] if table[x].nunique() == 1])


def _points(interval: Interval) -> str:
    return signed_points(interval).replace(" ", "\u00a0")


def scenario_table(results: Results, roles: Roles) -> pd.DataFrame:
    rows = []
    for case, tau, cells in _each_rate(results, roles):
        disease, scenarios = results.disease(case.epidemic), results.scenarios(case.epidemic)
        for option in options.of(results, case, tau):
            found = {
                "scenario": option.name,
                "points averted": _points(option.averted),
                "people": _people(results, case, option.averted),
                f"{roles.unit} away, for each node": f"{option.time_away:.2g}",
                "assumes": _assumes(scenarios[option.name], disease, roles.unit),
            }
            rows.append(cells | found)
    return _table(rows)


def difference_table(results: Results, roles: Roles) -> pd.DataFrame:
    rows = []
    for x in options.differences(results, roles.controlled).itertuples():
        case, lead = Case(x.network, x.epidemic), Interval(x.difference, x.high - x.difference)
        cells = {"network": results.label(x.network), "epidemic": x.epidemic, "τ": x.tau}
        cells |= {"scenario": x.scenario, "averts more than": x.other, "by points": _points(lead)}
        rows.append(
            cells
            | {"by people": _people(results, case, lead), "paired": "yes" if x.paired else "no"}
        )
    return _table(rows)


def group_table(results: Results, roles: Roles) -> pd.DataFrame:
    """A column for each of the largest groups, with the points and the people that are spared."""
    rows = []
    for case, tau, cells in _each_rate(results, roles):
        table, replicates = (
            results.compared(*case, "scenario_groups"),
            len(results.measured(case.network)),
        )
        for option in options.of(results, case, tau) if len(table) else ():
            own = table[(table["scenario"] == option.name) & (table["tau"] == tau)]
            row = cells | {"scenario": option.name}
            for x in own.nlargest(_MOST_GROUPS, "nodes").itertuples():
                units = replicates if replicates > 1 else x.runs
                fall = Interval(
                    x.averted, half_width(x.averted_se, units, option.far, x.runs, LEVEL)
                )
                row[f"{x.group} ({x.nodes:,})"] = (
                    f"{_points(fall)}; {x.averted * x.nodes:z.1f} people"
                )
            rows.append(row)
    return _table(rows)


def vaccinated(results: Results, roles: Roles) -> dict[str, pd.DataFrame]:
    """By targeted scenario, whom it would vaccinate in the subject, the surest first."""
    found, graph = {}, results.network(roles.subject)
    cases = [x for x in roles.controlled if x.network == roles.subject]
    for case in cases if len(results.measured(roles.subject)) == 1 else ():
        for name, chance in targets(results, *case).items():
            table = pd.DataFrame({"node": list(map(str, graph.names))})
            if graph.groups is not None:
                table["group"] = graph.groups.fillna("").map(str).to_numpy()
            table = table.assign(degree=graph.degrees, strength=graph.strengths, chance=chance)
            table = table[chance > 0].sort_values(["chance", "strength"], ascending=False)
            title = f"“{name}”" + f" in “{case.epidemic}”" * (len(cases) > 1)
            title += f": the first {_MOST_LISTED} of {len(table):,}" * (len(table) > _MOST_LISTED)
            found[title] = table[:_MOST_LISTED].rename(columns={"chance": "chance of a dose"})
    return found
