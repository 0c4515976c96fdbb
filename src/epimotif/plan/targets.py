"""The jobs behind the targets of a command, where their results are, and what nothing makes."""

import difflib
import heapq
import os
import re
from pathlib import Path

from epimotif.base.errors import InputError
from epimotif.jobs.job import Job
from epimotif.plan.planner import Plan
from epimotif.study.figures import FORMATS

_MOST_PLACES = 6


def jobs_of(plan: Plan, targets: list[str]) -> list[Job] | None:
    """None if one of them is no result, but a rule, a log, or another file that is there."""
    by_path = {os.path.abspath(path): job for path, job in plan.jobs.makers.items()}
    rules = {job.rule for job in plan.jobs.all}
    jobs, are_all_results = [], True
    for target in targets or ["all"]:
        if target in plan.targets:
            jobs += [plan.jobs.makers[path] for path in plan.targets[target]]
        elif os.path.abspath(target) in by_path:
            jobs.append(by_path[os.path.abspath(target)])
        elif _in_another_format(plan, target):  # even if an earlier run has left it there
            raise unknown_target(plan, target)
        elif target in rules or os.path.isfile(target) or target.endswith((".log", ".tsv")):
            are_all_results = False
        else:
            raise unknown_target(plan, target)
    return jobs if are_all_results else None


def where_results_are(plan: Plan, targets: list[str]) -> str:
    """A line for each target that is a page, a paper or another result."""
    by_path = {os.path.abspath(path): job for path, job in plan.jobs.makers.items()}
    pages, places = [], {}
    for target in targets or ["all"]:
        path = os.path.abspath(plan.page if target == "all" else target)
        if target != "all" and target in plan.targets:
            folder = os.path.abspath(os.path.dirname(plan.targets[target][0]))
            places[folder] = f"The results are in {folder}"
        elif path in by_path and path.endswith(".html"):
            pages.append(f"Open {path}")
        elif path in by_path:
            places[path] = _where_file_is(path, by_path[path])
    lines = list(places.values())
    if len(lines) > _MOST_PLACES:
        lines = [f"The results are in {os.path.commonpath(list(places))}"]
    return "\n".join([*lines, *dict.fromkeys(pages)])


def _where_file_is(path: str, job: Job) -> str:
    """It also names the same figure or table in its other formats."""
    asked = Path(path)
    others = [x.name for x in map(Path, job.paths) if x.stem == asked.stem and x.name != asked.name]
    if others:
        return f"The result is {path} (beside it: {', '.join(others)})"
    return f"The result is {path}"


def _in_another_format(plan: Plan, target: str) -> str | None:
    """Its format, if it is a figure that would be made with that among the config's formats."""
    stem, _, kind = os.path.abspath(target).rpartition(".")
    figures = (job.paths[0] for job in plan.jobs.all if job.script == "draw")
    if kind in FORMATS and f"{stem}.png" in map(os.path.abspath, figures):
        return kind
    return None


def unknown_target(plan: Plan, target: str) -> InputError:
    """The nearest have most parts of their path in common with it, and then most letters."""
    if kind := _in_another_format(plan, target):
        formats = ", ".join([*plan.settings.figures.formats, kind])
        return InputError(
            f"{target} is made only if {kind} is among the figures' formats; "
            f"add --config 'figures={{formats: [{formats}]}}'"
        )
    parts = set(re.split(r"[/.]", target.lower()))

    def nearness(name: str) -> tuple[int, bool, float]:
        shared = len(parts & set(re.split(r"[/.]", name.lower())))
        is_at_this_scale = f"/{plan.settings.scale}/" in name or "/" not in name
        return shared, is_at_this_scale, difflib.SequenceMatcher(None, target, name).ratio()

    names = [*plan.targets, *plan.jobs.makers]
    alike = [name for name in names if name.endswith(".h5") == target.endswith(".h5")]
    nearest = ", ".join(heapq.nlargest(3, alike, key=nearness))
    return InputError(f"nothing makes {target}; the nearest targets are {nearest}")
