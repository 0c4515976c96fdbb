"""The jobs of a run, by the files that they make."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from epimotif.base.sources import Sources
from epimotif.jobs.job import Job, describe
from epimotif.jobs.stage import NewJob, Stage


class Catalogue:
    """`root` is the folder of the Snakefile."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.all: list[Job] = []
        self.makers: dict[str, Job] = {}
        self._sources = Sources()

    def add(self, stage: Stage, new: NewJob, paths: Sequence[str], altered: Sequence[str]) -> Job:
        script = self.root / "workflow" / "scripts" / f"{stage.name}.py"
        description, classes = describe(new.task)
        modules = (str(script), *sorted({stage.run.__module__, *new.uses, *classes}))
        job = Job(
            rule=new.rule or stage.name,
            task=new.task,
            paths=tuple(paths),
            modules=modules,
            code=self._sources.digest(*modules),
            description=description,
            settings=new.settings,
            results=stage.results,
            cost=new.cost,
            bundle_key=(stage.name, new.bundle_key) if stage.is_bundled else None,
            altered=tuple(altered),
        )
        self.all.append(job)
        self.makers |= dict.fromkeys(paths, job)
        return job

    def before(self, job: Job) -> list[Job]:
        """The jobs that make its inputs."""
        return [self.makers[file.path] for file in job.inputs]

    def leading_to(self, ends: Iterable[Job], unless: Callable[[Job], bool]) -> list[Job]:
        """These jobs and all that they need, each after those that it needs.

        A job for which `unless` holds is left out, and needs nothing.
        """
        order: dict[Job, None] = {}

        def visit(job: Job) -> None:
            if job not in order and not unless(job):
                for earlier in self.before(job):
                    visit(earlier)
                order[job] = None

        for job in ends:
            visit(job)
        return list(order)
