"""The sentences that open a study's page, made from its results. All are plain text."""

import math
from collections.abc import Iterator

from epimotif.base.units import moment, span
from epimotif.compare import collect, findings
from epimotif.compare.results import Results
from epimotif.report.numbers import chance, in_a_list, percent, share
from epimotif.simulators.settings.epidemic import ByGroup, Epidemic
from epimotif.simulators.settings.selection import Mask, Selection, count_named
from epimotif.simulators.settings.transmission import Reproduction
from epimotif.structure.notes import FIRST_CONTACT, as_sentences, cautions
from epimotif.study.roles import Case, Roles, has_hubs, is_same_disease

_MOST_NAMED = 5


def _count(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"


def network(results: Results, subject: str, source: str | None) -> str:
    mean, origin = results.structure(subject).mean(), results.measured(subject, "origin").iloc[0]
    mixing, giant, times = (
        mean["assortativity"],
        mean["largest_component"],
        results.network(subject).timeline,
    )
    how = (
        "with its times"
        if times
        else "with its weights"
        if origin["weighted"]
        else "as plain edges"
    )
    opening = (
        f"{source} is read {how}. It holds"
        if source
        else f"The network “{results.label(subject)}” has"
    )
    degrees = f"mean degree {mean['mean_degree']:.1f} (at most {mean['max_degree']:,.0f})"
    measures = [degrees, f"clustering {mean['clustering']:.2f}"]
    measures += [] if math.isnan(mixing) else [f"assortativity {mixing:z.2f}".replace("-", "−")]
    groups = f" in {_count(origin['groups'], 'group')}," if origin["groups"] else ""
    size = f"{_count(mean['nodes'], 'node')}{groups} and {_count(mean['edges'], 'edge')}"
    text = f"{opening} {size}: {', '.join(measures)}."
    text += f" Its largest component has {percent(giant)} of them." if giant < 0.95 else ""
    text += f" {str(times).capitalize()}." if times else ""
    return " ".join([text, *as_sentences(results.network(subject).notes, FIRST_CONTACT)])


def doubts(results: Results, subject: str) -> list[str]:
    """What in the reading of the study's files could change the answer."""
    found = []
    for name in filter(results.is_file, results.networks):
        whose = "" if name == subject else f"In “{results.label(name)}”: "
        found += [whose + x for x in cautions(results.network(name).notes)]
    return found


def _start(disease: Epidemic, index_cases: int) -> str:
    if isinstance(disease.initial_infected, Selection):
        return f"{_count(index_cases, 'index case')}, {disease.initial_infected}"
    kind = "named" if isinstance(disease.initial_infected, list | Mask) else "random"
    return _count(index_cases, f"{kind} index case")


def _protection(disease: Epidemic, unit: str) -> Iterator[str]:
    if isinstance(disease.immune, Selection):
        yield f"Immune from the start: {disease.immune}."
    elif disease.immune:
        yield f"Immune from the start: {_count(count_named(disease.immune), 'named node')}."
    if isinstance(given := disease.susceptibility, ByGroup):
        factors = [f"{factor:g} for {group}" for group, factor in given.groups.items()]
        yield f"Susceptibility is {in_a_list(factors)}."
    elif given:
        yield f"Susceptibility is set for {_count(len(given), 'node')}."
    if taken := [x.in_words(unit) for each in disease.interventions.values() for x in each]:
        yield f"In every run, {'; '.join(taken)}."


def disease(results: Results, case: Case, unit: str) -> str:
    epidemic, graph = results.disease(case.epidemic), results.network(case.network)
    tau = epidemic.tau[0]
    rates = f"τ = {tau:.3g} along each edge"
    if not math.isnan(unscaled := results.contact_rate(case.network, tau)):
        during = (
            "a day during a contact" if graph.timeline else "for each unit of the file's weights"
        )
        rates = f"τ = {tau:.4g} along an edge of scaled weight 1"
        rates += f", which is a contact rate of {unscaled:.3g} {during}"
    elif graph.timeline:
        rates = f"τ = {tau:.3g} a day during a contact"
    elif graph.weights is not None:
        rates += ", times its weight"
    if epidemic.gamma:
        ignored = "loops and timing" if graph.timeline else "loops"
        rates = (
            f"R₀ = {Reproduction(graph, epidemic)(tau):.3g} (which ignores {ignored}), from {rates}"
        )
    periods = [
        f"the {name} period is {period.in_words(unit)}" for name, period in epidemic.periods.items()
    ]
    if epidemic.infectious_period is None:
        periods[bool(epidemic.latent_period)] = (
            f"cases recover at rate γ = {epidemic.gamma:g} a {unit[:-1]}"
        )
    name = epidemic.kind.stages
    if len({x for _, x in results.pairs}) > 1 and case.epidemic != "base":
        name = f"“{case.epidemic}” is {name}"
    return " ".join([f"{name} with {rates}; {'; '.join(periods)}.", *_protection(epidemic, unit)])


def by_group(results: Results, case: Case, unit: str) -> str:
    table = results.compared(*case, "groups")
    if len(table) < 2 or table["size"].isna().any():
        return ""
    low, high = (table.loc[row] for row in (table["size"].idxmin(), table["size"].idxmax()))
    if not high["size"] - low["size"] > 3 * math.hypot(low["size_se"], high["size_se"]):
        return ""
    ends = " to ".join(f"{percent(x['size'])} in “{x['group']}”" for x in (low, high))
    return f"By group, the risk{until(results, case, unit)} runs from {ends}."


def most_at_risk(results: Results, case: Case) -> str:
    top = (
        collect.risks(results, *case).dropna(subset="risk").sort_values("risk")[::-1][:_MOST_NAMED]
    )
    named = [
        f"{node} ({percent(risk)})" for node, risk in zip(top["node"], top["risk"], strict=True)
    ]
    return f"The highest are those of {in_a_list(named)}." * bool(named)


def one_case(results: Results, roles: Roles) -> str | None:
    """If it is not of the disease that the page has just described, it says of which."""
    case = Case(roles.subject, str(roles.single))
    text = _from_one_case(results, case, roles.unit)
    if not text or is_same_disease(
        *map(results.disease, (case.epidemic, roles.main or case.epidemic))
    ):
        return text
    return f"In the other epidemic “{case.epidemic}”, {text[0].lower()}{text[1:]}"


def _from_one_case(results: Results, case: Case, unit: str) -> str | None:
    found, nodes = findings.outbreaks(results, case), results.measured(case.network)["nodes"][0]
    runs, epidemic = int(found.runs.sum()), results.disease(case.epidemic)
    if runs == 1:
        return None
    often = f"{chance(found.count, runs)} of runs"
    if epidemic.kind.is_recurrent:
        end = moment(epidemic.endemic_start, unit)
        return f"From one index case, the infection lasts to {end} in {often}."
    major = f"a major outbreak (of more than {_count(math.isqrt(nodes), 'node')})"
    if not found.count:
        return f"In {_count(runs, 'run')}, one index case never started {major}."
    size = percent(found.mean_of_major)
    return f"One index case starts {major} in {often}; its mean size is {size}."


def outbreak(results: Results, case: Case, unit: str) -> str:
    epidemic, runs = results.disease(case.epidemic), results.compared(*case, "runs")
    outcome, peak = (findings.mean(results, case, x) for x in (epidemic.outcome, "run_peak"))
    text = f"From {_start(epidemic, runs['index_cases'][0])}, "
    if outcome is None:
        return f"{text}every run was dropped as a minor outbreak."
    if epidemic.kind.is_recurrent:
        when = span(epidemic.endemic_start, epidemic.t_max, unit)
        text += f"prevalence {when} is {share(outcome)} on average, extinct runs included"
    else:
        text += f"an epidemic infects {share(outcome)} of the nodes on average"
        people = round(outcome.value * results.mean(case.network, "nodes").value)
        text += f" ({people:,} {'person' if people == 1 else 'people'})"
    if peak:
        until = f" up to {moment(epidemic.t_max, unit)}" * epidemic.kind.is_recurrent
        text += f", and at its peak{until} {share(peak)} are infectious"
    if dropped := runs["dropped"][0]:
        text += f", leaving out {percent(dropped)} of runs as minor outbreaks"
    lone = " That rests on too few runs for an interval; set runs to make more."
    return f"{text}.{lone * math.isnan(outcome.half)}"


def until(results: Results, case: Case, unit: str) -> str:
    epidemic = results.disease(case.epidemic)
    return f" by {moment(epidemic.t_max, unit)}" * epidemic.kind.is_recurrent


def stunted(results: Results, case: Case) -> str | None:
    """Where hubs make R0 promise an epidemic that does not come."""
    epidemic, mean = results.disease(case.epidemic), results.structure(case.network).mean()
    outcome = findings.simulated(results, case, epidemic.outcome)
    start = results.compared(*case, "runs")["index_cases"][0] / mean["nodes"]
    is_small = outcome is not None and outcome.value < min(3 * start, 0.1)
    if not (is_small and has_hubs(mean) and min(epidemic.r0, default=0) > 1) or epidemic.immune:
        return None
    return (
        "Although R₀ is above 1, the infection hardly spreads, so structure has little to change. "
        f"R₀ rests on a few hubs: an edge leads to a node of degree {mean['moment_ratio']:,.0f} on "
        "average. Try a larger r0."
    )
