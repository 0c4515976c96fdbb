"""The functions of a rule's wildcards, by which Snakemake learns a job's inputs and params.

Snakemake goes by dates and by its own records, and both can differ for a result that is right: it
may have been copied, or made in a bundle. So a finished job is shown with no inputs, and with the
params that it was made with. Then nothing but forcing makes it run again.
"""

import os
from collections.abc import Callable
from functools import cache
from typing import Any

from snakemake.io import ancient
from snakemake.logging import logger

from epimotif.jobs.catalogue import Catalogue
from epimotif.jobs.job import Job, Work, files_in
from epimotif.plan.engine import Engine
from epimotif.plan.progress import Progress
from epimotif.store.hdf5 import Stored, to_json
from epimotif.store.user_file import UserFile

Wildcards = Any
NOW = ".snakemake/epimotif/stale_result"  # newer than every result, so that a stale one is remade


@cache
def _warn_once(message: str) -> None:
    logger.warning(f"warning: {message}")


class Lookup:
    """`output` is the rule's pattern, and `work` finds its job."""

    def __init__(
        self,
        output: str,
        work: Callable[[Wildcards], Work],
        jobs: Catalogue,
        progress: Progress,
        engine: Engine,
    ) -> None:
        self.output = output
        self.work = work
        self._jobs = jobs
        self._progress = progress
        self._engine = engine
        self._named: set[str] = set()

    def _finished(self, wildcards: Wildcards) -> Job | None:
        """A bundle holds only jobs that are not."""
        job = self.work(wildcards).jobs[0]
        return job if self._progress.is_finished(job) else None

    @property
    def _hides_finished_inputs(self) -> bool:
        return not (self._engine.needs_whole_graph or self._engine.minds_new_inputs)

    def _inputs(self, wildcards: Wildcards) -> list[Stored]:
        if self._finished(wildcards) and self._hides_finished_inputs:
            return []
        return self.work(wildcards).inputs

    def needs(self, results: str) -> Callable[[Wildcards], list[str]]:
        """The inputs from the stages that call their results so."""
        self._named.add(results)

        def paths(wildcards: Wildcards) -> list[str]:
            inputs = self._inputs(wildcards)
            return [x.path for x in inputs if self._jobs.makers[x.path].results == results]

        return paths

    def others(self, wildcards: Wildcards) -> list[str]:
        """The inputs that the rule does not name, such as those from a new stage."""
        inputs = self._inputs(wildcards)
        return [x.path for x in inputs if self._jobs.makers[x.path].results not in self._named]

    def user_files(self, wildcards: Wildcards) -> list[str]:
        """Their contents are in the digest, so their dates need not count."""
        files = files_in([job.task for job in self.work(wildcards).jobs], UserFile)
        paths = dict.fromkeys(os.path.abspath(file.path) for file in files)
        return [ancient(path) for path in paths if "{" not in path]  # it would be a wildcard

    def if_stale(self, wildcards: Wildcards) -> list[str]:
        """The inputs by which a stale result is made again, where Snakemake would not notice it.

        Its records under .snakemake/ can be lost, or describe a file that has since been replaced.
        """
        jobs, behind = self.work(wildcards).jobs, []
        if self._hides_finished_inputs:
            behind = [file.path for job in jobs for file in self._progress.stale_behind(job)]
        if self._finished(wildcards):
            self._forget_bundle(wildcards)
            return list(map(ancient, behind))
        stale = [self._progress.path(x) for job in jobs for x in self._progress.stale(job)]
        if stale and not self._engine.will_rerun(stale, self.digest(wildcards)):
            _warn_once(
                "some results were made by other settings or code, of which Snakemake has no "
                "record; they will be made again"
            )
            return [os.path.abspath(NOW), *behind]
        return behind

    def _forget_bundle(self, wildcards: Wildcards) -> None:
        """Without our profile, a record of another rule or other inputs would remake a result."""
        if not self._engine.minds_new_inputs:
            return
        work = self.work(wildcards)
        own = {*map(self._progress.path, work.inputs), *self.user_files(wildcards)}
        for path in map(self._progress.path, work.outputs):
            has_own_rule = self._engine.recorded_rule(path) == work.jobs[0].rule
            if not has_own_rule or set(self._engine.recorded_inputs(path)) != own:
                self._engine.forget(path)

    @staticmethod
    def _own_params(work: Work) -> list[str]:
        """The digest, and the settings and code behind it, for Snakemake to quote on a change."""
        settings = [to_json(job.settings) for job in work.jobs if job.settings is not None]
        why = " ".join(dict.fromkeys([*settings, "code", *(job.code[:8] for job in work.jobs)]))
        return [work.digest, why]

    def _params(self, wildcards: Wildcards) -> list[str]:
        if job := self._finished(wildcards):
            recorded = self._engine.recorded_params(self._progress.path(job.outputs[0]))
            if len(recorded) == 2:
                return sorted(recorded, key=lambda param: " " in param)  # only `why` has spaces
        return self._own_params(self.work(wildcards))

    def digest(self, wildcards: Wildcards) -> str:
        return self._params(wildcards)[0]

    def why(self, wildcards: Wildcards) -> str:
        return self._params(wildcards)[1]

    def threads(self, wildcards: Wildcards) -> int:
        return max(job.cost.threads for job in self.work(wildcards).jobs)

    def mem_mb(self, wildcards: Wildcards, attempt: int) -> int:
        return max(job.cost.mem_mb(attempt) for job in self.work(wildcards).jobs)

    def runtime(self, wildcards: Wildcards, attempt: int) -> int:
        return sum(job.cost.runtime(attempt) for job in self.work(wildcards).jobs)
