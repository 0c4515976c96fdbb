"""Which short jobs run in one Python process, whose start takes longer than most of them do."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from epimotif.jobs.job import Job, Work


@dataclass(frozen=True)
class Bundle:
    """`name` is that of the rule that makes it. `folder` holds the results of its study."""

    name: str
    folder: str
    work: Work


def bundles_of(jobs: list[Job], folder: str, study: str, seconds: float) -> list[Bundle]:
    """Of one study's jobs, each listed after those that it needs. Each takes up to `seconds`."""
    by_key: dict[Hashable, list[list[Job]]] = defaultdict(lambda: [[]])
    for job in jobs:
        if job.bundle_key is None:
            continue
        groups = by_key[job.bundle_key]
        if sum(x.cost.seconds for x in [*groups[-1], job]) <= seconds:
            groups[-1].append(job)
        else:
            groups.append([job])
    bundles, numbers = [], Counter[str]()
    for groups in by_key.values():
        for work in (Work(tuple(group)) for group in groups if len(group) > 1):
            numbers[work.script] += 1
            bundles.append(Bundle(f"{work.script}_{study}_{numbers[work.script]}", folder, work))
    return bundles
