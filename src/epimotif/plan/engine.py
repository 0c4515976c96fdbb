"""All that the workflow takes from Snakemake beyond its documented interface.

`tests/workflow/test_engine.py` says which of these has changed, if a release of Snakemake moves it.
"""

import ast
import io
import logging
import os
import sys
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any, NamedTuple

from snakemake.io import IOFile
from snakemake.logging import logger
from snakemake.settings.enums import RerunTrigger

# The options that are known to be safe with bundles. Any other may name a rule, treat a failure in
# its own way, or look at the graph of jobs, so a run that has one makes no bundles.
_SAFE_WITH_BUNDLES = {
    *("targets", "snakefile", "config", "configfile", "profile", "workflow_profile"),
    *("cores", "jobs", "scheduler", "max_jobs_per_timespan", "latency_wait", "nolock", "dryrun"),
    *("rerun_triggers", "rerun_incomplete", "software_deployment_method", "use_conda"),
    *("logger", "quiet", "verbose", "printshellcmds", "show_failed_logs", "nocolor"),
}


class Command(NamedTuple):
    """What the command line and its profiles ask for, which Snakemake does not tell a Snakefile.

    It decides only which jobs are bundled, and never a result.
    """

    targets: list[str]
    allows_bundles: bool


def is_cluster_job() -> bool:
    return "--target-jobs" in sys.argv


def read_command() -> Command:
    program = Path(sys.argv[0])
    if "snakemake" not in (program.name, program.parent.name):  # it uses Snakemake's API
        return Command([], allows_bundles=False)
    from snakemake.cli import get_argument_parser, parse_args

    parser = get_argument_parser()
    given = parser.parse_known_args()[0]
    # This has changed the working folder, from which the profiles were found.
    if given.directory or is_cluster_job():
        return Command(list(given.targets), allows_bundles=False)
    with redirect_stderr(io.StringIO()):  # it would name the profiles again
        given = parse_args(sys.argv[1:])[1]
    defaults = vars(parser.parse_args([]))
    options = {name for name, value in vars(given).items() if value != defaults.get(name)}
    return Command(list(given.targets), allows_bundles=options <= _SAFE_WITH_BUNDLES)


class _AfterNothingToBeDone(logging.Filter):
    words = ""

    def filter(self, record: logging.LogRecord) -> bool:
        if self.words and str(record.msg).startswith("Nothing to be done"):
            record.msg = f"{record.msg}\n{self.words}"
        return True


_AFTER_NOTHING_TO_BE_DONE = _AfterNothingToBeDone()


def say_if_up_to_date(words: str) -> None:
    """Snakemake skips `onsuccess` if there is nothing to be done, so we add to its message."""
    _AFTER_NOTHING_TO_BE_DONE.words = words
    logger.addFilter(_AFTER_NOTHING_TO_BE_DONE)


class Engine:
    """`workflow` is the object of that name in the Snakefile.

    Its settings and its records are there only once the Snakefile has been read.
    """

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        host, own = (os.path.abspath(str(x)) for x in (workflow.basedir, workflow.current_basedir))
        self.is_module = host != own
        self.with_prefix = workflow.modifier.modify_path  # that of a module, if this is one

    @property
    def minds_new_inputs(self) -> bool:
        return RerunTrigger.INPUT in self._workflow.rerun_triggers

    @property
    def needs_whole_graph(self) -> bool:
        """Whether it is asked to force, touch or describe jobs, and not just to make targets."""
        workflow, asked = self._workflow, self._workflow.dag_settings
        if workflow.execution_settings is None or workflow.touch:
            return True
        return bool(asked.forceall or asked.forcetargets or asked.forcerun or asked.until)

    def recorded_params(self, path: str) -> list[Any]:
        """Those that a file was made with, as far as Snakemake remembers."""
        return list(map(ast.literal_eval, self._workflow.persistence.params(IOFile(path)) or ()))

    def recorded_inputs(self, path: str) -> list[str]:
        return list(self._workflow.persistence.input(IOFile(path)) or ())

    def recorded_rule(self, path: str) -> str | None:
        return self._workflow.persistence.rule(IOFile(path)) or None

    def will_rerun(self, paths: list[str], digest: str) -> bool:
        """Whether Snakemake's own records show that these files were made with another digest."""
        records = list(map(self.recorded_params, paths))
        has_changed = all(records) and any(digest not in params for params in records)
        return has_changed and RerunTrigger.PARAMS in self._workflow.rerun_triggers

    def forget(self, path: str) -> None:
        """Drop the record of how a file was made, and any mark that it is incomplete."""
        persistence = self._workflow.persistence
        # Snakemake 9.14 drops only one of the two at a time, and goes on remembering the record.
        persistence.cleanup_metadata(IOFile(path))
        persistence.cleanup_metadata(IOFile(path))
        persistence.deactivate_cache()
