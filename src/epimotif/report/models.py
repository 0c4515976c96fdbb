"""Which model to use."""

from epimotif.compare import findings
from epimotif.compare.results import Results
from epimotif.report.numbers import at_most, percent
from epimotif.study.roles import Case, Roles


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
    for name, seeds, tau, models in zip(roles.trials, seedings, rates, fitting, strict=True):
        if best.model not in models:
            start = f"{seeds:,} index case{'s' * int(seeds != 1)}"
            start += f" in “{name}”," * (name not in roles.hidden)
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
