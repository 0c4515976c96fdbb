"""One run of the workflow: its plan, and the functions by which the rules look jobs up in it."""

import difflib
import heapq
import os
import re
import shutil
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from snakemake.io import ancient
from snakemake.logging import logger

from epimotif.base.atomic import write_atomically
from epimotif.base.errors import DamagedFileError, EpimotifError, InputError
from epimotif.jobs.job import Job, Work, files_in
from epimotif.plan.bundles import Bundle
from epimotif.plan.costs import Cost
from epimotif.plan.earlier_page import replacement_warning
from epimotif.plan.engine import COMMAND, Engine, is_cluster_job, read_command
from epimotif.plan.planner import Plan
from epimotif.plan.studies import Studies
from epimotif.store.hdf5 import Stored, to_json
from epimotif.store.stamps import is_current
from epimotif.store.user_file import UserFile

Wildcards = Any
_BUNDLE_SECONDS = 30

# The name of an input, by the rule that makes it. Figures, tables and plots are `shown`.
INPUTS = {
    "network": "networks",
    "read": "networks",
    "measure": "measures",
    "count": "counts",
    "calibrate": "calibrations",
    "simulate": "ensembles",
    "solve": "solutions",
    "compare": "comparisons",
    "claims": "claims",
}


class Run:
    """`workflow` is the object of that name in the Snakefile, and `root` is its folder."""

    def __init__(self, config: Mapping[str, Any], root: str, workflow: Any) -> None:
        self.engine, self.command, studies = Engine(workflow), read_command(), Studies(config, root)
        seconds = studies.settings.bundle_seconds
        # A host workflow changes rules by their names, which would miss the bundles.
        self.plan = Plan(
            studies, _BUNDLE_SECONDS * (not self.engine.is_module) if seconds is None else seconds
        )
        self.is_study = studies.own is not None
        self.whole = {job: bundle.work for bundle in self.plan.bundles for job in bundle.work.jobs}
        self.bundles = self._wanted_bundles()
        self.engine.pass_on_resources({x.name: x.work.jobs[0].rule for x in self.bundles})
        self.environment = _prepare_environment(studies.root, self.engine.is_module)
        self.page = None  # where it is, if it was asked for
        if not self.engine.is_module and {"all", self.plan.page} & {
            *(self.command.targets or ["all"])
        }:
            self.page = os.path.abspath(self.plan.page)
            logger.info(f"The page is {self.page}")
        if not is_cluster_job():
            replaces = replacement_warning(
                str(self.engine.with_prefix(self.plan.page)), studies.settings
            )
            for warning in filter(None, [replaces, *(studies.own.warnings if studies.own else ())]):
                logger.warning(f"warning: {warning}")
        # An input that is newer than every result, by which a stale one is made again
        self.now = os.path.abspath(".snakemake/epimotif/stale_result")
        if not is_cluster_job():
            write_atomically(self.now, f"{time.time_ns()}\n")

    def _wanted_bundles(self) -> list[Bundle]:
        """Without the jobs that the targets do not need, so one figure builds only its own."""
        plan, command = self.plan, self.command
        paths = {os.path.abspath(path): job for path, job in plan.jobs.makers.items()}
        ends = []
        for target in command.targets or ["all"]:
            is_known = os.path.abspath(target) in paths
            if not (is_known or self.engine.is_module or is_cluster_job()):
                self._check_target(target)
            files = [target] if is_known else plan.targets.get(target, plan.targets["all"])
            ends += [paths[os.path.abspath(file)] for file in files]
        wanted = {
            job
            for job in plan.jobs.leading_to(ends)
            if {job.rule, *job.paths}.isdisjoint(command.singled_out)
        }
        parts = ((x, tuple(job for job in x.work.jobs if job in wanted)) for x in plan.bundles)
        return [replace(bundle, work=Work(jobs)) for bundle, jobs in parts if len(jobs) > 1]

    def _check_target(self, target: str) -> None:
        """Of one that is no result: it may be a rule, a log, or a file that is there."""
        rules = {
            *self.plan.targets,
            *(job.rule for job in self.plan.jobs.costs),
            *(x.name for x in self.plan.bundles),
        }
        if not (target in rules or os.path.isfile(target) or target.endswith((".log", ".tsv"))):
            raise self._unknown(target)

    def _unknown(self, target: str) -> InputError:
        """The nearest have most parts of their path in common with it, and then most letters."""
        parts = set(re.split(r"[/.]", target.lower()))
        names = [
            x
            for x in [*self.plan.targets, *self.plan.jobs.makers]
            if x.endswith(".h5") == target.endswith(".h5")
        ]
        nearest = heapq.nlargest(
            3,
            names,
            key=lambda name: (
                len(parts & set(re.split(r"[/.]", name.lower()))),
                f"/{self.plan.settings.scale}/" in name or "/" not in name,
                difflib.SequenceMatcher(None, target, name).ratio(),
            ),
        )
        return InputError(f"nothing makes {target}; the nearest targets are {', '.join(nearest)}")

    def job_for(self, path: str) -> Job:
        if path not in self.plan.jobs.makers:
            raise self._unknown(path)
        return self.plan.jobs.makers[path]

    def making(self, output: str) -> "Lookup":
        """For a rule with this pattern of output."""
        return Lookup(
            self, output, lambda wildcards: Work((self.job_for(output.format(**wildcards)),))
        )

    def bundled(self, bundle: Bundle) -> "Lookup":
        return Lookup(self, "", lambda _: bundle.work)


def _prepare_environment(root: Path, is_module: bool) -> list[str]:
    """Set the variables that jobs need, and return those that a cluster must pass on."""
    os.environ["EPIMOTIF_SOURCE"] = str(Path(__file__).parents[2])  # for workflow/envs
    # The wrapper in profiles/slurm/bin goes before SLURM's own sacct, if that is installed.
    if "EPIMOTIF_SACCT" not in os.environ and (found := shutil.which("sacct")):
        os.environ["EPIMOTIF_SACCT"] = found
        os.environ["PATH"] = f"{root / 'profiles/slurm/bin'}{os.pathsep}{os.environ['PATH']}"
    if is_module:  # a host's own scripts may well import their neighbours
        return [COMMAND]
    os.environ["PYTHONSAFEPATH"] = "1"  # a cluster job must not import a user's random.py
    return [COMMAND, "PYTHONSAFEPATH"]


@cache
def _warn(message: str) -> None:
    logger.warning(f"warning: {message}")


def _is_stale(file: Stored) -> bool:
    try:
        return os.path.exists(file) and not is_current(file)
    except DamagedFileError as error:
        _warn(f"{error}; it will be rebuilt")
        return True
    except EpimotifError as error:
        raise SystemExit(f"error: {error}") from None


class Lookup:
    """The functions of a rule's wildcards that Snakemake calls. `output` is the rule's pattern."""

    def __init__(self, run: Run, output: str, work: Callable[[Wildcards], Work]) -> None:
        self._run, self._jobs, self.output, self.work = run, run.plan.jobs, output, work

    def needs(self, name: str) -> Callable[[Wildcards], list[str]]:
        """The inputs of one kind."""

        def paths(wildcards: Wildcards) -> list[str]:
            makers, files = self._jobs.makers, (x.path for x in self.work(wildcards).inputs)
            return [path for path in files if INPUTS.get(makers[path].rule, "shown") == name]

        return paths

    def user_files(self, wildcards: Wildcards) -> list[str]:
        """Their contents are in the digest, so their dates need not count."""
        files = files_in([job.task for job in self.work(wildcards).jobs], UserFile)
        paths = dict.fromkeys(os.path.abspath(file.path) for file in files)
        return [ancient(path) for path in paths if "{" not in path]  # it would be a wildcard

    def if_stale(self, wildcards: Wildcards) -> list[str]:
        """A new file, if a result carries the wrong digest and Snakemake would not notice.

        Its records under .snakemake/ can be lost, or describe a file that has since been replaced.
        """
        run, work = self._run, self.work(wildcards)
        files = [Stored(str(run.engine.with_prefix(x.path)), x.digest) for x in work.outputs]
        stale = [file.path for file in files if _is_stale(file)]
        if stale and not run.engine.will_rerun(stale, self.digest(wildcards)):
            _warn(
                "some results were made by other settings or code, of which Snakemake has no "
                "record; they will be made again"
            )
            return [run.now]
        if len(work.jobs) > 1 and any(job.rule in run.command.forced for job in work.jobs):
            return [run.now]
        return [ancient(run.now)] if run.engine.minds_new_inputs else []

    def _whole(self, wildcards: Wildcards) -> Work:
        """A result has the params of its whole bundle, however much of that a run needs."""
        work = self.work(wildcards)
        return self._run.whole.get(work.jobs[0], work)

    def digest(self, wildcards: Wildcards) -> str:
        return self._whole(wildcards).digest

    def why(self, wildcards: Wildcards) -> str:
        """The settings and the code behind the digest, which Snakemake quotes when they change."""
        jobs = self._whole(wildcards).jobs
        settings = [to_json(job.settings) for job in jobs if job.settings is not None]
        return " ".join(dict.fromkeys([*settings, "code", *(job.code[:8] for job in jobs)]))

    def _cost(self, wildcards: Wildcards) -> Cost:
        return Cost.in_turn([self._jobs.costs[job] for job in self.work(wildcards).jobs])

    def threads(self, wildcards: Wildcards) -> int:
        return self._cost(wildcards).threads

    def mem_mb(self, wildcards: Wildcards, attempt: int) -> int:
        return self._cost(wildcards).mem_mb(attempt)

    def runtime(self, wildcards: Wildcards, attempt: int) -> int:
        return self._cost(wildcards).runtime(attempt)
