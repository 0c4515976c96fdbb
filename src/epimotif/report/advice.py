"""What would help, and which model to use."""

import math
from collections.abc import Iterator

import pandas as pd

from epimotif.compare import findings, options
from epimotif.compare.options import Option
from epimotif.compare.results import Results
from epimotif.report.numbers import at_most, in_a_list, percent, signed_points
from epimotif.simulators.settings.epidemic import INTERVENTIONS, Epidemic
from epimotif.study.roles import Case, Roles


def _tier(tier: list[Option]) -> str:
    """Their intervals are in the table."""
    text = in_a_list([f"“{option.name}”" for option in tier])
    ends = (percent(option.averted.value)[:-1] for option in (tier[-1], tier[0]))
    amount = " to ".join(dict.fromkeys(ends))
    return f"{text} ({amount}{', not told apart' * (len(tier) > 1)})"


def what_helps(results: Results, roles: Roles) -> Iterator[str]:
    """A sentence for each case that has scenarios."""
    for case in roles.controlled:
        found, disease = options.of(results, case), results.disease(case.epidemic)
        where = f"For “{case.epidemic}” on “{results.label(case.network)}”: "
        where = where * (len(roles.controlled) > 1)
        where += f"At τ = {max(disease.tau):.3g}: " * (disease.rate_count > 1)
        if not found or any(math.isnan(option.averted.half) for option in found):
            yield f"{where}Too few runs were kept to compare the scenarios."
            continue
        clear = [option for option in found if option.averted.excludes_zero]
        idle = [f"“{option.name}”" for option in found if option not in clear]
        what = "fall in the endemic level" if disease.kind.is_recurrent else "infections averted"
        order = ", from most to least" * (len(clear) > 1)
        text = (
            f"Points of {what}{order}: {'; then '.join(map(_tier, options.tiers(clear)))}. "
            * bool(clear)
        )
        yield where + text + f"No detectable change comes from {in_a_list(idle)}." * bool(idle)


def _assumes(scenario: Epidemic, epidemic: Epidemic) -> str:
    changes = []
    for name in ("process", *INTERVENTIONS, "immune", "susceptibility", "initial_infected"):
        if (value := getattr(scenario, name)) != getattr(epidemic, name):
            added = scenario.interventions.get(name)
            plain = value if isinstance(value, str | int) or hasattr(value, "by") else "changed"
            changes += list(map(str, added)) if added else [f"{name}: {plain if value else 'none'}"]
    periods = scenario.periods.items()
    changes += [f"the {x} period is {law}" for x, law in periods if law != epidemic.periods.get(x)]
    for name in ("initial_fraction", "start_time"):
        changes += [f"{name}: {getattr(scenario, name)}"] * (
            getattr(scenario, name) != getattr(epidemic, name)
        )
    return "; ".join(changes) or "no change"


def scenario_table(results: Results, roles: Roles) -> pd.DataFrame:
    rows, away = [], f"{'days' if roles.in_days else 'time'} away, for each node"
    for case in roles.controlled:
        disease, scenarios = results.disease(case.epidemic), results.scenarios(case.epidemic)
        for option in options.of(results, case):
            row = {"network": results.label(case.network), "epidemic": case.epidemic}
            row |= {
                "scenario": option.name,
                "points averted": signed_points(option.averted).replace(" ", "\u00a0"),
            }
            row |= {away: f"{option.time_away:.2g}"}
            rows.append(row | {"assumes": _assumes(scenarios[option.name], disease)})
    table = pd.DataFrame(rows)
    return table.drop(
        columns=[x for x in ("network", "epidemic") if rows and table[x].nunique() == 1]
    )


def _span(values: list[float], form: str) -> str:
    return " to ".join(dict.fromkeys(format(x, form) for x in (min(values), max(values))))


def _errors(results: Results, case: Case, fit: findings.Fit) -> str:
    peak = findings.simulated(results, case, "peak")
    assert peak is not None
    words = findings.quantities(results, case.epidemic)[results.disease(case.epidemic).outcome]
    largest, off = (at_most(x) for x in (fit.largest_error, fit.outcome_error))
    return (
        f"off by up to {largest} points in prevalence, where the mean curve peaks at "
        f"{percent(peak.value)}, and by {off} in {words}"
    )


def _recommendation(results: Results, roles: Roles, main: Case, ranked: list[findings.Fit]) -> str:
    """A model that fits once may miss at another seeding or rate, so it must fit in every trial."""
    trials = [Case(main.network, name) for name in roles.trials]
    seedings = [results.compared(*case, "runs")["index_cases"][0] for case in trials]
    rates = [results.disease(case.epidemic).tau[0] for case in trials]
    fitting = [
        {x.model for x in findings.ranked_models(results, case) if x.fits} for case in trials
    ]
    best = next((x for x in ranked if all(x.model in each for each in fitting)), ranked[0])
    errors = _errors(results, main, best)
    if not best.fits:
        return f"No model fits, so use simulation. The closest, {best.model}, is {errors}."
    for seeds, tau, models in zip(seedings, rates, fitting, strict=True):
        if best.model not in models:
            start = f"{seeds:,} index case{'s' * int(seeds != 1)}"
            return (
                f"No model fits throughout, so use simulation. Here {best.model} is {errors}; but "
                f"it does not fit from {start} at τ = {tau:.3g}."
            )
    if min(len(set(seedings)), len(set(rates))) < 2:
        limit = "It was not tried at several seedings and rates, and may not fit at others."
        return f"Here {best.model} fits: it is {errors}. {limit}"
    tried = f"{_span(seedings, ',')} index cases and τ from {_span(rates, '.3g')}"
    return f"Use {best.model}, for {tried}, as far as was tried. Here it is {errors}."


def model(results: Results, roles: Roles) -> str | None:
    if roles.main is None or not results.disease(roles.main).curves:
        return None
    case = Case(roles.modelled, roles.main)
    ranked = findings.ranked_models(results, case)
    if not ranked:
        reasons = results.compared(*case, "skipped").get("note", [])
        reason = reasons[0].removeprefix("does not apply: ") if len(reasons) else None
        return reason and f"No model applies, so use simulation ({reason})."
    if roles.modelled == roles.subject:
        return _recommendation(results, roles, case, ranked)
    ignored = "weights or times" if results.network(roles.subject).timeline else "weights"
    return (
        f"No model describes the {ignored}, so use simulation. Without them, the closest is "
        f"{ranked[0].model}, which is {_errors(results, case, ranked[0])}."
    )
