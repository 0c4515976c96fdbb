"""The jobs behind the targets of a command, and what to say of a target that nothing makes."""

import difflib
import heapq
import os
import re

from epimotif.base.errors import InputError
from epimotif.jobs.job import Job
from epimotif.plan.planner import Plan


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
        elif target in rules or os.path.isfile(target) or target.endswith((".log", ".tsv")):
            are_all_results = False
        else:
            raise unknown_target(plan, target)
    return jobs if are_all_results else None


def unknown_target(plan: Plan, target: str) -> InputError:
    """The nearest have most parts of their path in common with it, and then most letters."""
    parts = set(re.split(r"[/.]", target.lower()))

    def nearness(name: str) -> tuple[int, bool, float]:
        shared = len(parts & set(re.split(r"[/.]", name.lower())))
        is_at_this_scale = f"/{plan.settings.scale}/" in name or "/" not in name
        return shared, is_at_this_scale, difflib.SequenceMatcher(None, target, name).ratio()

    names = [*plan.targets, *plan.jobs.makers]
    alike = [name for name in names if name.endswith(".h5") == target.endswith(".h5")]
    nearest = ", ".join(heapq.nlargest(3, alike, key=nearness))
    return InputError(f"nothing makes {target}; the nearest targets are {nearest}")
