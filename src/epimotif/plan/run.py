"""One run of the workflow: its plan, its bundles, and where the rules look their jobs up."""

import os
import shutil
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from snakemake.logging import logger

from epimotif.base.atomic import write_atomically
from epimotif.base.errors import naming
from epimotif.jobs import finished
from epimotif.jobs.job import Work
from epimotif.plan.bundles import Bundle, bundles_of
from epimotif.plan.earlier_page import replacement_warning
from epimotif.plan.engine import Engine, is_cluster_job, read_command, say_if_up_to_date
from epimotif.plan.lookup import NOW, Lookup, Wildcards
from epimotif.plan.planner import Plan
from epimotif.plan.progress import Progress
from epimotif.plan.studies import Studies
from epimotif.plan.targets import jobs_of, unknown_target, where_results_are

_BUNDLE_SECONDS = 30


class Run:
    """`workflow` is the object of that name in the Snakefile, and `root` is its folder."""

    def __init__(self, config: Mapping[str, Any], root: str, workflow: Any) -> None:
        studies = Studies(config, root)
        self.plan = Plan(studies)
        self.is_study = studies.own is not None
        self._engine = Engine(workflow)
        self._progress = Progress(self.plan.jobs, self._engine.with_prefix)
        self.environment = _prepare_environment(studies.root, self._engine.is_module)
        self.bundles: list[Bundle] = []
        self.page = None  # where it is, if it was asked for
        self.closing_words = ""  # where the targets' results are
        if is_cluster_job():
            return
        _check_font(studies.settings.figures.font)
        if not self._engine.is_module:  # a host has its own targets, and changes rules by name
            command = read_command()
            self.bundles = self._bundles(command.targets, command.allows_bundles)
            if not command.targets or {"all", self.plan.page} & set(command.targets):
                self.page = os.path.abspath(self.plan.page)
                logger.info(f"The page is {self.page}")
            self.closing_words = where_results_are(self.plan, command.targets)
            say_if_up_to_date(self.closing_words)
        self._warn(studies)
        write_atomically(NOW, f"{time.time_ns()}\n")

    def _warn(self, studies: Studies) -> None:
        page = str(self._engine.with_prefix(self.plan.page))
        if replaces := replacement_warning(page, studies.settings):
            logger.warning(f"warning: {replaces}")
        if studies.own:
            for warning in studies.own.warnings:
                logger.warning(f"warning: {warning}")

    def _bundles(self, targets: list[str], is_allowed: bool) -> list[Bundle]:
        """Of the jobs that these targets need and that are not finished, and of no others."""
        settings, ends = self.plan.settings, jobs_of(self.plan, targets)
        seconds = _BUNDLE_SECONDS if settings.bundle_seconds is None else settings.bundle_seconds
        if ends is None or not is_allowed or settings.batch_size:
            return []
        to_do = self._progress.to_do(ends)
        if any(map(self._progress.stale_behind, [*ends, *to_do])):
            return []  # a bundle might come both before and after a finished job
        bundles = []
        for name, plan in self.plan.folders.items():
            own = set(plan.jobs)
            study = "study" if self.is_study else name.replace("/", "_")
            bundles += bundles_of([job for job in to_do if job in own], plan.folder, study, seconds)
        return bundles

    def making(self, output: str) -> Lookup:
        """For a rule with this pattern of output."""

        def work(wildcards: Wildcards) -> Work:
            path = output.format(**wildcards)
            if path not in self.plan.jobs.makers:
                raise unknown_target(self.plan, path)
            return Work((self.plan.jobs.makers[path],))

        return Lookup(output, work, self.plan.jobs, self._progress, self._engine)

    def bundled(self, bundle: Bundle) -> Lookup:
        return Lookup("", lambda _: bundle.work, self.plan.jobs, self._progress, self._engine)

    def keep_finished(self) -> None:
        """After a failure or Ctrl-C, put back what Snakemake has deleted of the bundles' work."""
        for bundle in self.bundles:
            for file in bundle.work.outputs:
                if finished.put_back(file):
                    self._engine.forget(file.path)


def _check_font(font: str | None) -> None:
    if font is None:
        return
    from epimotif.plots.fonts import installed_font  # which loads matplotlib

    with naming("config"):
        installed_font(font)


def _prepare_environment(root: Path, is_module: bool) -> list[str]:
    """Set the variables that jobs need, and return those that a cluster must pass on."""
    os.environ["EPIMOTIF_SOURCE"] = str(Path(__file__).parents[2])  # for workflow/envs
    # The wrapper in profiles/slurm/bin goes before SLURM's own sacct, if that is installed.
    if "EPIMOTIF_SACCT" not in os.environ and (sacct := shutil.which("sacct")):
        os.environ["EPIMOTIF_SACCT"] = sacct
        os.environ["PATH"] = f"{root / 'profiles/slurm/bin'}{os.pathsep}{os.environ['PATH']}"
    if is_module:  # a host's own scripts may well import their neighbours
        return []
    os.environ["PYTHONSAFEPATH"] = "1"  # a cluster job must not import a user's random.py
    return ["PYTHONSAFEPATH"]
