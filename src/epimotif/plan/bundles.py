"""Which short jobs share one start of their script, which takes longer than most of them do."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from epimotif.generators import READINGS
from epimotif.jobs.job import Job, Work, files_in
from epimotif.plan.catalogue import DRAWN, Catalogue
from epimotif.store.user_code import UserFunction

_COMPUTING = ("network", "measure", "count", "calibrate", "simulate", "solve", "compare")
_STAKE = 15  # redoing a bundle and all that follows from it may take so many times its own limit


@dataclass(frozen=True)
class Bundle:
    """`name` is that of the rule that makes it. `folder` holds the results of its study."""

    name: str
    folder: str
    work: Work

    @property
    def is_local(self) -> bool:
        return self.work.jobs[0].rule in DRAWN


def bundles_of(
    catalogue: Catalogue, jobs: list[Job], folder: str, study: str, seconds: float
) -> list[Bundle]:
    """Of one study's jobs, each listed after those that it needs. Each takes up to `seconds`.

    An edit redoes a whole bundle, so a job that much work rests on stays alone, and what rests on
    a user's code stays apart from what does not.
    """
    at_stake = {job: catalogue.costs[job].seconds * (job.rule in _COMPUTING) for job in jobs}
    for job in reversed(jobs):
        for earlier in catalogue.before(job):
            at_stake[earlier] += at_stake[job]

    own_code: dict[Job, frozenset[str]] = {}
    groups: dict[tuple[object, ...], list[list[Job]]] = defaultdict(lambda: [[]])
    for job in jobs:
        files = frozenset(function.file.path for function in files_in(job.task, UserFunction))
        own_code[job] = files.union(*(own_code[earlier] for earlier in catalogue.before(job)))
        if job.rule not in (*_COMPUTING, *DRAWN):
            continue
        kernel = job.code if job.rule == "simulate" else None  # so that two compile side by side
        # A calibration may need one of these, and should not wait for the rewirings.
        is_reading = job.rule == "network" and job.task.kind in READINGS
        group = groups[job.script, own_code[job], kernel, is_reading]
        together = [*group[-1], job]
        is_short = sum(catalogue.costs[x].seconds for x in together) <= seconds
        if is_short and sum(at_stake[x] for x in together) <= _STAKE * seconds:
            group[-1] = together
        else:
            group.append([job])

    shared = [Work(tuple(x)) for group in groups.values() for x in group if len(x) > 1]
    bundles, numbers = [], Counter[str]()
    for work in shared:
        numbers[script := work.script] += 1
        bundles.append(Bundle(f"{script}_{study}_{numbers[script]}", folder, work))
    return bundles
