"""Write the page of a user's study."""

from typing import TYPE_CHECKING

from epimotif.compare import collect, findings
from epimotif.compare.results import Results
from epimotif.jobs.runner import running
from epimotif.report import advice, effects, sentences, study_tables
from epimotif.report.render import render
from epimotif.study.roles import Case

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


with running(snakemake) as work:
    task = work.task
    results, roles = Results(task.view, snakemake.input), task.roles
    main = Case(roles.subject, roles.main) if roles.main else None
    single = Case(roles.subject, roles.single) if roles.single else None
    notes = collect.structure(results).set_index("network")["notes"]
    steps = [contrast for contrast in roles.contrasts if contrast.adds]
    reading = notes.pop(roles.subject) if task.source else ""
    compared = effects.effects(results, roles) if main else list(effects.sweeps(results, roles))
    stunted = sentences.stunted(results, main) if main else None
    render(
        "study.html",
        snakemake.output.page,
        title=task.title,
        seed=task.seed,
        size=results.provenance(),
        assumed=task.assumed,
        plots=task.plots,
        network=sentences.network(results, roles.subject, task.source),
        reading=reading,
        notes={results.label(name): note for name, note in notes.items() if note},
        disease=sentences.disease(results, main) if main else None,
        one_case=sentences.one_case(results, single) if single else None,
        outbreak=sentences.outbreak(results, main) if main else None,
        lowest_rung=results.label(steps[0].before.network) if steps else None,
        until=sentences.until(results, main) if main else "",
        by_group=sentences.by_group(results, main) if main else "",
        most_at_risk=sentences.most_at_risk(results, main) if main else "",
        effects=compared,
        helps=list(advice.what_helps(results, roles)),
        scenarios=advice.scenario_table(results, roles),
        is_scaled=any("scaled the weights" in note for note in [reading, *notes]),
        fallbacks=list(dict.fromkeys([*task.cautions, *sentences.doubts(results, roles.subject)])),
        cautions=[*filter(None, [stunted]), *effects.cautions(results, roles)],
        model=advice.model(results, roles),
        fits=findings.FITS,
        ladder=study_tables.ladder(results, roles),
        structure=study_tables.structure(results),
        outcomes=study_tables.outcomes(results),
        errors=study_tables.errors(results),
        skipped=study_tables.skipped(results),
    )
