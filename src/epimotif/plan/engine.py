"""All that the workflow takes from Snakemake beyond its documented interface.

`tests/workflow/test_engine.py` says which of these has changed, if a release of Snakemake moves it.
"""

import json
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from snakemake.io import IOFile
from snakemake.settings.enums import RerunTrigger

COMMAND = "EPIMOTIF_COMMAND"  # in the environment, for the jobs on a cluster


class Command(NamedTuple):
    """What the command line asks for, which Snakemake does not tell a Snakefile.

    It decides only which jobs share a start, and never a result. `forced` are the rules of
    --forcerun, and `singled_out` those of --until, --omit-from and the like.
    """

    targets: list[str]
    forced: list[str]
    singled_out: list[str]


def is_cluster_job() -> bool:
    return "--target-jobs" in sys.argv


def read_command() -> Command:
    """A job on a cluster reads the Snakefile again, and must find the bundles of its run."""
    if is_cluster_job() and COMMAND in os.environ:
        return Command(*json.loads(os.environ[COMMAND]))
    command = Command([], [], [])
    program = Path(sys.argv[0])
    if "snakemake" in (program.name, program.parent.name):  # and not a program that uses its API
        from snakemake.cli import get_argument_parser

        given = get_argument_parser().parse_known_args()[0]
        flags = given.until, given.omit_from, given.prioritize, given.allowed_rules
        singled_out = [name for names in flags for name in names or ()]
        command = Command(list(given.targets), list(given.forcerun or ()), singled_out)
    os.environ[COMMAND] = json.dumps(command)
    return command


class Engine:
    """`workflow` is the object of that name in the Snakefile."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self.is_module = str(workflow.basedir) != str(workflow.current_basedir)
        self.with_prefix = workflow.modifier.modify_path  # that of a module, if this is one

    @property
    def minds_new_inputs(self) -> bool:
        return RerunTrigger.INPUT in self._workflow.rerun_triggers

    def will_rerun(self, paths: list[str], digest: str) -> bool:
        """Whether Snakemake's own records show that these files were made with another digest."""
        records = [self._workflow.persistence.params(IOFile(path)) for path in paths]
        has_changed = all(records) and any(repr(digest) not in params for params in records)
        return has_changed and RerunTrigger.PARAMS in self._workflow.rerun_triggers

    def pass_on_resources(self, copies: Mapping[str, str]) -> None:
        """Let --set-threads and --set-resources reach `copies`, each of which names its rule."""
        settings = self._workflow.resource_settings
        for flag in ("overwrite_threads", "overwrite_resources"):
            given = dict(getattr(settings, flag))
            passed_on = {copy: given[rule] for copy, rule in copies.items() if rule in given}
            setattr(settings, flag, passed_on | given)
