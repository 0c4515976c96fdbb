"""Write the page that shows every paper's figures, tables and verdicts."""

from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from epimotif.compare.conclusions import CONCLUSION_RULE, WORDS
from epimotif.compare.verdict import CLOSE, RULE, VERDICTS
from epimotif.jobs.runner import running
from epimotif.report import page
from epimotif.report.render import render
from epimotif.store.hdf5 import read_tables

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as work:
    task, folder = work.task, Path(snakemake.output.page).parent
    scorecard = pd.DataFrame(read_tables(snakemake.input.claims, "claims")["scorecard"])
    papers = [page.section(task, name, scorecard, folder) for name in task.papers]
    render(
        "papers.html",
        snakemake.output.page,
        scale=task.scale,
        settings=task.settings,
        papers=papers,
        count=sum(not item["extra"] for paper in papers for item in paper["entries"]),
        conclusions=page.conclusions_shown(task, scorecard),
        words=WORDS,
        title_of=page.title_of,
        verdicts=VERDICTS,
        rules=[RULE, CONCLUSION_RULE],
        close=CLOSE,
        fitting=page.models_that_fit(pd.read_csv(folder / "crosscheck" / "errors.csv")),
    )
