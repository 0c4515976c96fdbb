"""The few findings that open a study's page. Each has its interval further down."""

from epimotif.compare import findings, options
from epimotif.compare.results import Results
from epimotif.report import effects
from epimotif.report.numbers import in_a_list, percent, whole_points
from epimotif.study.roles import CENSUS, Case, Roles, is_same_disease

_MOST = 5
_PICTURES = ("ladder", "swept", "scenarios", "prevalence", "sweep", "structure")


def _size(results: Results, roles: Roles) -> str | None:
    """It opens the page, so it says which epidemic the findings are of."""
    case = Case(roles.subject, str(roles.main))
    disease = results.disease(case.epidemic)
    rate = f"R₀ = {disease.r0[0]:g}" if disease.r0 else f"τ = {disease.tau[0]:.3g}"
    setting = f"At {rate}" if case.epidemic == "base" else f"In “{case.epidemic}”, at {rate}"
    if (outcome := findings.simulated(results, case, disease.outcome)) is None:
        return f"{setting}, every run was dropped as a minor outbreak."
    if disease.kind.is_recurrent:
        return f"{setting}, {percent(outcome.value)} of the nodes are infectious in the long run."
    what = "an epidemic that takes off" if disease.outbreak or disease.align else "an epidemic"
    return f"{setting}, {what} infects {percent(outcome.value)} of the nodes on average."


def _chance(results: Results, roles: Roles) -> str | None:
    single, main = (results.disease(x or str(roles.main)) for x in (roles.single, roles.main))
    if not roles.single or not is_same_disease(single, main):
        return None
    found = findings.outbreaks(results, Case(roles.subject, roles.single))
    what = "a lasting infection" if main.kind.is_recurrent else "a major outbreak"
    runs = found.runs.sum()
    return f"One index case starts {what} in {percent(found.count / runs)} of runs." * bool(
        runs > 1
    )


def _census(results: Results, roles: Roles) -> str | None:
    changes = effects.around_the_census(results, roles, results.disease(str(roles.main)).outcome)
    if not any(x.excludes_zero for x in changes):
        return None
    if results.mean(str(roles.rung(CENSUS)), "census_matched").value < 1:
        return None  # the split is then rough, as a caution says
    within, beyond = (
        f"{'adds' if x.value > 0 else 'takes off'} {whole_points(x.value)}"
        if x.excludes_zero
        else "does nothing detectable"
        for x in changes
    )
    return f"Structure of up to four nodes {within}; what lies beyond {beyond}."


def _theory(results: Results, roles: Roles) -> str | None:
    table = results.compared(roles.subject, str(roles.main), "theory")
    if table.empty or not table["reproduction_number"][0] > 1:
        return None
    coverage = percent(table["critical_coverage"][0])
    return f"In theory, {coverage} immune at random would prevent a major outbreak."


def _ranges(results: Results, roles: Roles) -> list[str]:
    """For each epidemic that is swept, or that runs on a sweep of networks."""
    found: dict[tuple[str, str], list[float]] = {}
    for case in (Case(*pair) for pair in results.pairs if pair[1] not in roles.hidden):
        disease, parts = results.disease(case.epidemic), results.swept(*case)
        if any(x.values for x in parts) or (disease.rate_count > 1 and not roles.main):
            words = findings.quantities(results, case.epidemic)[disease.outcome]
            means = (findings.simulated(results, case, disease.outcome, x) for x in disease.tau)
            found.setdefault((parts[1].family, words), []).extend(x.value for x in means if x)
    return [
        f"In the sweep “{name}”, the {words} runs from {percent(min(x))} to {percent(max(x))}."
        for (name, words), x in found.items()
        if x
    ]


def _help(results: Results, roles: Roles) -> str | None:
    """For the first case that has scenarios."""
    if not roles.controlled:
        return None
    case = roles.controlled[0]
    where = f" for “{case.epidemic}” on “{results.label(case.network)}”"
    where *= len(roles.controlled) > 1 or case != (roles.subject, roles.main)
    if len(taus := options.rates(results, case)) > 1:
        changes = any(options.reversals(results, case))
        return f"The order of the scenarios{where} changes with τ." * changes
    helpful = [
        x
        for x in options.of(results, case, taus[0])
        if x.averted.excludes_zero and x.averted.value > 0
    ]
    if not helpful:
        return f"No scenario helps detectably{where}."
    best = options.tiers(helpful)[0]
    names = in_a_list([f"“{x.name}”" for x in best[:2]] + ["others"] * (len(best) > 2))
    averts = "avert up to" if len(best) > 1 else "averts"
    return f"What helps most{where}: {names} {averts} {whole_points(best[0].averted.value)}."


def headlines(results: Results, roles: Roles) -> list[str]:
    # The first value of a sweep is no finding.
    is_single = roles.main and not any(x.values for x in results.swept(roles.subject, roles.main))
    of_main = (_size, _chance, effects.largest, _census, _theory) if is_single else ()
    found = [*(x(results, roles) for x in of_main), *_ranges(results, roles)]
    last = list(filter(None, [_help(results, roles)]))
    return list(filter(None, found))[: _MOST - len(last)] + last


def picture(plots: tuple[str, ...]) -> str:
    """The one that shows the findings best."""
    return next(name for name in _PICTURES if name in plots)
