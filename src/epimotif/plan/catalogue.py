"""The jobs of a run, by the files that they make, with what each is expected to cost."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from epimotif.base.sources import Sources
from epimotif.jobs.job import Job, describe
from epimotif.plan.costs import Cost

DRAWN = ("figure", "diagram", "table")  # these rules share the script draw.py


class Catalogue:
    """`root` is the folder of the Snakefile."""

    def __init__(self, root: Path) -> None:
        self._scripts, self._sources = root / "workflow" / "scripts", Sources()
        self.makers: dict[str, Job] = {}
        self.costs: dict[Job, Cost] = {}

    def add(
        self,
        rule: str,
        task: Any,
        *paths: str,
        cost: Cost = Cost(seconds=1),  # noqa: B008  (it is frozen)
        uses: Iterable[str] = (),
        settings: Any = None,
    ) -> Job:
        """`uses` lists the modules that the rule's script imports by name."""
        script = self._scripts / f"{'draw' if rule in DRAWN else rule}.py"
        description, classes = describe(task)
        modules = (str(script), *sorted({*uses, *classes}))
        job = Job(rule, task, paths, modules, self._sources.digest(*modules), description, settings)
        self.makers |= dict.fromkeys(paths, job)
        self.costs[job] = cost
        return job

    def before(self, job: Job) -> list[Job]:
        """The jobs that make its inputs."""
        return [self.makers[file.path] for file in job.inputs]

    def leading_to(self, ends: Iterable[Job]) -> list[Job]:
        """These jobs and all that they need, each after those that it needs."""
        order: dict[Job, None] = {}

        def visit(job: Job) -> None:
            if job not in order:
                for earlier in self.before(job):
                    visit(earlier)
                order[job] = None

        for job in ends:
            visit(job)
        return list(order)
