"""Write the page of a user's study."""

from typing import TYPE_CHECKING

from epimotif.compare import collect, findings
from epimotif.compare.results import Results
from epimotif.jobs.runner import running
from epimotif.report import (
    advice,
    effects,
    headlines,
    models,
    repeat,
    sentences,
    study_tables,
    sweeps,
)
from epimotif.report.render import render
from epimotif.study.roles import Case

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


with running(snakemake) as work:
    task = work.task
    results, roles = Results(task.view, snakemake.input), task.roles
    main = Case(roles.subject, roles.main) if roles.main else None
    notes = collect.structure(results).set_index("network")["notes"]
    steps = [contrast for contrast in roles.contrasts if contrast.adds]
    reading = notes.pop(roles.subject) if task.source else ""
    compared = [
        *(effects.effects(results, roles) if main else ()),
        *effects.explained(results, roles),
        *sweeps.sweeps(results, roles),
    ]
    stunted = sentences.stunted(results, main) if main else None
    controlled = [results.disease(case.epidemic) for case in roles.controlled]
    render(
        "study.html",
        snakemake.output.page,
        title=task.title,
        headlines=headlines.headlines(results, roles),
        lead=headlines.picture(task.plots),
        seed=task.seed,
        size=results.provenance(),
        assumed=task.assumed,
        plots=task.plots,
        network=sentences.network(results, roles.subject, task.source),
        reading=reading,
        notes={results.label(name): note for name, note in notes.items() if note},
        disease=sentences.disease(results, main, roles.unit) if main else None,
        one_case=sentences.one_case(results, roles) if roles.single else None,
        outbreak=sentences.outbreak(results, main, roles.unit) if main else None,
        lowest_rung=results.label(steps[0].before.network) if steps else None,
        until=sentences.until(results, main, roles.unit) if main else "",
        by_group=sentences.by_group(results, main, roles.unit) if main else "",
        most_at_risk=sentences.most_at_risk(results, main) if main else "",
        effects=compared,
        helps=list(advice.what_helps(results, roles)),
        scenarios=advice.scenario_table(results, roles),
        differences=advice.difference_table(results, roles),
        scenario_groups=advice.group_table(results, roles),
        vaccinated=advice.vaccinated(results, roles),
        drops_runs=any(x.outbreak or x.align for x in controlled),
        warnings=[f"{text[0].upper()}{text[1:]}." for text in task.warnings],
        call=repeat.python_call(results, task) if main else "",
        single=roles.single,
        settings=task.settings,
        in_days=roles.in_days,
        is_scaled=any("weight_factor" in results.measured(x) for x in results.networks),
        fallbacks=list(dict.fromkeys([*task.cautions, *sentences.doubts(results, roles.subject)])),
        cautions=[*filter(None, [stunted]), *effects.cautions(results, roles)],
        model=models.model(results, roles),
        theory=study_tables.exact(results, roles),
        fits=findings.FITS,
        ladder=study_tables.ladder(results, roles),
        structure=study_tables.structure(results),
        outcomes=study_tables.outcomes(results, roles),
        errors=study_tables.errors(results, roles),
        skipped=study_tables.skipped(results),
    )
