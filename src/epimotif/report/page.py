"""The parts of the page that shows every paper's figures, tables and verdicts."""

import io
import json
import re
import shlex
from pathlib import Path
from typing import Any

import pandas as pd
from markupsafe import Markup

from epimotif.compare.conclusions import conclusions
from epimotif.compare.verdict import CLOSE
from epimotif.jobs.views import PageTask
from epimotif.report.markdown import to_html

_ITEMS = {"fig": "Figure", "table": "Table", "appendix": "Appendix", "eq": "Equation"}


def title_of(item: str) -> str:
    """Figure 3, for fig3."""
    return re.sub(f"^({'|'.join(_ITEMS)})", lambda word: f"{_ITEMS[word[0]]} ", item)


def _command(task: PageTask, target: str) -> str:
    words = ["snakemake", "--cores", "2", f"{task.results}/{task.scale}/{target}"]
    settings = [f"{k}={v if isinstance(v, str) else json.dumps(v)}" for k, v in task.config.items()]
    return shlex.join(words + ["--config", *settings] * bool(settings))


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


def conclusions_shown(task: PageTask, scorecard: pd.DataFrame) -> pd.DataFrame:
    """This run's conclusions, with their items. A smaller scale gets the recorded ones as well."""
    keys = ["paper", "conclusion"]
    items = scorecard.groupby(keys)["item"].unique().rename("places").reset_index()
    table = conclusions(scorecard).merge(items, on=keys)
    recorded = pd.read_csv(io.StringIO(task.recorded), dtype=str)
    recorded = recorded.iloc[:0] if task.scale == "paper" else recorded
    recorded = (
        recorded[[not task.papers[name].changed for name in recorded["paper"]]]
        if len(recorded)
        else recorded
    )
    return table.merge(recorded, "left", on=keys, suffixes=("", "_recorded")).fillna("")


def section(task: PageTask, paper: str, scorecard: pd.DataFrame, folder: Path) -> dict[str, Any]:
    study, rows, entries = task.papers[paper], scorecard[scorecard["paper"] == paper], []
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
                "command": _command(task, f"{stem}.{'csv' if is_table else 'pdf'}"),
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
        "departures": _departures(task.departures, paper),
    }
