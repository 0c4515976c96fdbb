"""Running the real workflow on a tiny study."""

import html
import json
import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pandas as pd
import yaml

ROOT = Path(__file__).parents[1]
TABLES = ["structure.csv", "curves.csv", "outcomes.csv", "errors.csv"]
TINY = {
    "name": "tiny",
    "seed": 3,
    "networks": {
        "blocks": {
            "kind": "hyperstub",
            "nodes": 600,
            "replicates": 2,
            "subgraphs": [{"shape": "triangle", "count": {"poisson": 2}}],
        }
    },
    "epidemics": {
        "base": {"tau": 1, "initial_fraction": 0.05, "runs": 6, "t_max": 6, "points": 31}
    },
    "models": ["subgraph", "locale"],
}


def run(folder, *arguments, study=TINY, config=(), succeeds=True, prefix=(), **options):
    """Run `epimotif run` in `folder`, on this study if any. Returns all that it printed."""
    if study:
        folder.mkdir(exist_ok=True)
        (folder / "study.yaml").write_text(yaml.safe_dump(study, sort_keys=False))
        config = ["study=study.yaml", *config]
    command = [*prefix, sys.executable, "-m", "epimotif", "run", *arguments]
    command += ["--config", *config] if config else []
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, timeout=880, **options
    )
    output = done.stdout + done.stderr
    assert (done.returncode == 0) == succeeds, output
    return output


def planned(folder, *arguments, **options):
    """How many jobs of each rule a dry run would do, counting each one in a bundle."""
    output, jobs = run(folder, *arguments, "--dry-run", **options), Counter()
    for rule, files in re.findall(r"(?ms)^(?:local)?rule (?!all)(\w+):.*?output: (.*?)$", output):
        bundled = re.fullmatch(r"([a-z]+)_\w+_\d+", rule)
        if bundled and bundled[1] == "draw":
            jobs["draw"] += files.count(".png") + files.count(".tex")
        else:
            jobs[bundled[1] if bundled else rule] += files.count(".h5") if bundled else 1
    return jobs


def dates(folder):
    """Of every result."""
    files = (path for path in (folder / "results").rglob("*") if path.is_file())
    return {path: path.stat().st_mtime_ns for path in files}


def tables(folder, name="tiny"):
    return {table: (folder / "results/studies" / name / table).read_text() for table in TABLES}


def answer(folder, name):
    """The sentences at the top of a study's page."""
    page = (folder / f"results/studies/{name}/index.html").read_text()
    opening = " ".join(re.findall(r'(?s)class="(?:findings|answer)">(.*?)</section>', page))
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", opening)).split())


def model_advice(folder, name):
    page = (folder / f"results/studies/{name}/index.html").read_text()
    return html.unescape(re.search(r'id="model">(.*?)</p>', page)[1])


def printed_call(folder, name):
    page = (folder / f"results/studies/{name}/index.html").read_text()
    return html.unescape(re.search('id="call">(.*?)</pre>', page, re.DOTALL)[1])


def table(folder, study, name):
    return pd.read_csv(folder / f"results/studies/{study}/{name}.csv")


# Loaded by every Python that the workflow starts. A script notes what it loaded, as it exits.
WATCHER = """
import atexit, json, sys

@atexit.register
def note():
    if hasattr(job := getattr(sys.modules["__main__"], "snakemake", None), "params"):
        work = job.params.work
        from epimotif.base.sources import Sources
        hashed = set().union(*(Sources().reached_from(*job.modules) for job in work.jobs))
        missed = [x for x in sys.modules if x.split(".")[0] == "epimotif" and x not in hashed]
        record = {"script": work.script, "missed": missed, "numba": "numba" in sys.modules}
        with open("loaded.jsonl", "a") as file:
            print(json.dumps(record), file=file)
"""


def watching(folder):
    """An environment in which each script notes the modules that it loads."""
    (folder / "sitecustomize.py").write_text(WATCHER)
    return os.environ | {"PYTHONPATH": f"{folder}:{ROOT / 'src'}"}


def unhashed(folder):
    """By script, the modules of ours that were loaded, and are in no digest of its jobs."""
    found = {}
    for record in map(json.loads, (folder / "loaded.jsonl").read_text().splitlines()):
        found.setdefault(record["script"], set()).update(record["missed"])
    return found
