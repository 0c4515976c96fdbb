"""The page that shows every paper's figures, tables and verdicts."""

import io
import json
import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
from markupsafe import Markup

from epimotif.compare.conclusions import CONCLUSION_RULE, WORDS, conclusions
from epimotif.compare.verdict import CLOSE, RULE, VERDICTS
from epimotif.report.markdown import to_html
from epimotif.report.render import templates
from epimotif.report.titles import title_of


@dataclass(frozen=True)
class ItemShown:
    caption: str
    kind: str
    extra: bool


@dataclass(frozen=True)
class PaperShown:
    title: str
    assumed: tuple[str, ...]
    items: Mapping[str, ItemShown]
    changed: tuple[str, ...]


@dataclass(frozen=True)
class About:
    """`results` and `config` are for the commands that the page shows.

    `recorded` is the text of a conclusions.csv from the published scale, and `departures` that of
    the manual's page. The page keeps `settings`, so that a later run can tell that it differs.
    """

    scale: str
    results: str
    config: Mapping[str, Any]
    settings: str
    papers: Mapping[str, PaperShown]
    recorded: str
    departures: str
    formats: tuple[str, ...] = ("png", "pdf")  # of the figures


def _settings(about: About) -> list[str]:
    return [f"{k}={v if isinstance(v, str) else json.dumps(v)}" for k, v in about.config.items()]


def _full_run(about: About) -> str:
    return shlex.join(["snakemake", "--cores", "2", "--config", "scale=paper", *_settings(about)])


def _command(about: About, target: str) -> str:
    words = ["snakemake", "--cores", "2", f"{about.results}/{about.scale}/{target}"]
    if settings := _settings(about):
        words += ["--config", *settings]
    return shlex.join(words)


def models_that_fit(errors: pd.DataFrame) -> pd.DataFrame:
    """For each clustered network of the crosscheck, the models that agree with simulation."""
    rows = []
    clustered = errors.query("epidemic == 'base' and network != 'unclustered'")
    for network, table in clustered.dropna(subset="max_error").groupby("network", sort=False):
        ranked = table.set_index("model")["max_error"].sort_values()
        fitting = [f"{model} ({error:.3f})" for model, error in ranked[ranked < CLOSE].items()]
        rows.append(
            [network, ", ".join(fitting) or f"none (the smallest error is {ranked.min():.3f})"]
        )
    return pd.DataFrame(rows, columns=["Network", "Models that fit (largest error)"])


def _departures(manual: str, paper: str) -> Markup:
    """A paper's section of docs/departures.md, without the evidence and links into the manual."""
    section = manual.partition(f"\n## {paper}\n")[2].partition("\n## ")[0]
    section = re.sub(r"(?m)\|[^|\n]*\|$", "|", section)
    return to_html(re.sub(r"\[([^]]+)\]\([\w./#-]+\.md[\w#-]*\)", r"\1", section))


def _conclusions(about: About, scorecard: pd.DataFrame) -> pd.DataFrame:
    """This run's conclusions, with their items. A smaller scale gets the recorded ones as well."""
    keys = ["paper", "conclusion"]
    items = scorecard.groupby(keys)["item"].unique().rename("places").reset_index()
    table = conclusions(scorecard).merge(items, on=keys)
    recorded = pd.read_csv(io.StringIO(about.recorded), dtype=str)
    applies_to = []
    if about.scale != "paper":
        applies_to = [name for name, paper in about.papers.items() if not paper.changed]
    recorded = recorded[recorded["paper"].isin(applies_to)]
    return table.merge(recorded, "left", on=keys, suffixes=("", "_recorded")).fillna("")


def _section(about: About, paper: str, scorecard: pd.DataFrame, folder: Path) -> dict[str, Any]:
    study, rows, entries = about.papers[paper], scorecard[scorecard["paper"] == paper], []
    picture = "pdf" if "pdf" in about.formats else about.formats[-1]
    for name, item in study.items.items():
        is_table, stem = item.kind == "table", f"{paper}/{name}"
        entries.append(
            vars(item)
            | {
                "name": name,
                "stem": stem,
                "title": title_of(name),
                "table": to_html((folder / f"{stem}.md").read_text("utf-8")) if is_table else None,
                "checks": rows[rows["item"] == name],
                "command": _command(about, f"{stem}.{'csv' if is_table else picture}"),
            }
        )
    return {
        "name": paper,
        "title": study.title,
        "assumed": study.assumed,
        "changed": ", ".join(study.changed),
        "entries": entries,
        "checks": rows,
        "in_text": rows[~rows["item"].isin(study.items)],
        "departures": _departures(about.departures, paper),
    }


def papers_page(about: About, scorecard: pd.DataFrame, folder: Path) -> str:
    """`folder` holds the folder of each paper."""
    papers = [_section(about, name, scorecard, folder) for name in about.papers]
    table = _conclusions(about, scorecard)
    recorded = table[table["verdict_recorded"] != ""]
    template = templates().get_template("papers.html")
    return template.render(
        scale=about.scale,
        settings=about.settings,
        papers=papers,
        count=sum(not item["extra"] for paper in papers for item in paper["entries"]),
        conclusions=table,
        recorded=len(recorded),
        undecided=(recorded["verdict"] == "undecided").sum(),
        formats=about.formats,
        full_run=_full_run(about),
        words=WORDS,
        title_of=title_of,
        verdicts=VERDICTS,
        rules=[RULE, CONCLUSION_RULE],
        close=CLOSE,
        fitting=models_that_fit(pd.read_csv(folder / "crosscheck" / "errors.csv")),
    )
