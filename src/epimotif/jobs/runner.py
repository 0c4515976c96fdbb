"""What every script does around its jobs: check their inputs, keep a log, and fail in one line."""

import gc
import signal
import sys
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from epimotif.base.atomic import remove_partial_writes
from epimotif.base.errors import (
    DamagedFileError,
    EpimotifError,
    InputError,
    NoResultError,
    caused_by,
)
from epimotif.base.sources import Sources
from epimotif.jobs import finished
from epimotif.jobs.job import Job, Work
from epimotif.jobs.stage import Inputs, Stage
from epimotif.store.hdf5 import Stored, located
from epimotif.store.stamps import is_current, stamp_of, write_stamp


def run_job(stage: Stage, job: Job, inputs: Inputs, outputs: Sequence[Stored]) -> None:
    """Compute one job, and store its results with their digests."""
    for file in outputs:
        remove_partial_writes(file)
        finished.release(file)
        stamp_of(file).unlink(missing_ok=True)
    try:
        stage.run(job.task, inputs).save(stage, outputs)
    except (InputError, NoResultError) as error:
        if not job.altered:
            raise
        raise caused_by(job.altered, error) from None
    except MemoryError:
        raise EpimotifError(
            f"{outputs[0].path}: ran out of memory; a smaller batch_size may help"
        ) from None
    for file in outputs:
        write_stamp(file)


def run_script(snakemake: Any, stage: Stage) -> None:
    """Do the work that Snakemake has given a script: one job, or a bundle of them."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends it at once, even in a kernel
    work: Work = snakemake.params.work
    outputs = located(snakemake.output, work.outputs)
    # Snakemake is told of no inputs for a finished result, and yet may have a reason to make it
    # again, such as a new conda environment. They then have the outputs' prefix.
    prefix = outputs[0].path.removesuffix(work.outputs[0].path)
    unlisted = [prefix + file.path for file in work.inputs]
    inputs = Inputs([*snakemake.input, *snakemake.output, *unlisted], snakemake.threads)
    with _logged(work, snakemake.log[0]):
        _check(work, inputs)
        for job in work.jobs:
            own = located(snakemake.output, job.outputs)
            run_job(stage, job, inputs, own)
            if job is not work.jobs[-1]:
                for file in own:
                    finished.keep(file)
        for file in outputs:
            finished.release(file)


def _check(work: Work, inputs: Inputs) -> None:
    """A cluster job reads the study again, and must not mix an edited one with older results."""
    sources = Sources()
    if not all(job.has_same_code(sources) for job in work.jobs):
        raise EpimotifError("epimotif's code has changed since this run began; run again")
    for file in inputs.locate(work.inputs):
        if not is_current(file):
            raise EpimotifError(
                f"{file.path} does not match the study, which may have been edited since this run "
                "began; run again"
            )


def _explain(error: EpimotifError) -> str:
    if not isinstance(error, DamagedFileError):
        return str(error)
    # Its digest may still be readable, and would pass it off as a result for ever.
    with suppress(OSError):
        error.path.replace(f"{error.path}.damaged")
    return f"{error}; it has been renamed *.damaged, so running again will rebuild it"


@contextmanager
def _logged(work: Work, log: str) -> Iterator[None]:
    """The log gets the tasks, the warnings and any error."""
    failure: list[str] = []
    try:
        with warnings.catch_warnings(record=True) as caught:
            yield
    except EpimotifError as error:
        failure = [f"error: {_explain(error)}"]
        sys.exit(failure[0])
    except Exception:
        failure = [f"error: {traceback.format_exc()}"]
        raise
    finally:
        gc.freeze()  # or Python would search all the libraries for garbage as it exits
        messages = list(dict.fromkeys(f"warning: {warning.message}" for warning in caught))
        lines = [*(job.description for job in work.jobs), *messages, *failure, ""]
        with suppress(OSError):  # the disk may be full
            Path(log).write_text("\n".join(lines), encoding="utf-8")
        if len(messages) > 1:  # each replicate may have its own
            print(f"{messages[0]} (and {len(messages) - 1} more in {log})", file=sys.stderr)
        elif messages:
            print(messages[0], file=sys.stderr)
