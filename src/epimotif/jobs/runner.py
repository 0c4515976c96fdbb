"""What every script does around its work: check its inputs, keep a log, and fail in one line."""

import gc
import signal
import sys
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from epimotif.base.atomic import remove_partial_writes
from epimotif.base.errors import DamagedFileError, EpimotifError
from epimotif.base.sources import Sources
from epimotif.jobs.job import Work
from epimotif.store.hdf5 import located
from epimotif.store.stamps import is_current, stamp_of, write_stamp


def _check(work: Work, inputs: list[str]) -> None:
    """A cluster job reads the study again, and must not mix an edited one with older results."""
    sources = Sources()
    if not all(job.has_same_code(sources) for job in work.jobs):
        raise EpimotifError("epimotif's code has changed since this run began; run again")
    for file in located(inputs, work.inputs):
        if not is_current(file):
            raise EpimotifError(
                f"{file.path} does not match the study, which may have been edited since this run "
                "began; run again"
            )


def _explain(error: EpimotifError | MemoryError, output: str) -> str:
    if isinstance(error, MemoryError):
        return f"{output}: ran out of memory; a smaller batch_size may help"
    if not isinstance(error, DamagedFileError):
        return str(error)
    # Its digest may still be readable, and would pass it off as a result for ever.
    with suppress(OSError):
        error.path.replace(f"{error.path}.damaged")
    return f"{error}; it has been renamed *.damaged, so running again will rebuild it"


@contextmanager
def running(snakemake: Any) -> Iterator[Work]:
    """The work that Snakemake has given a script. The log gets its tasks and its messages."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends it at once, even in a kernel
    work: Work = snakemake.params.work
    outputs = located(snakemake.output, work.outputs)
    failure: list[str] = []
    try:
        with warnings.catch_warnings(record=True) as caught:
            _check(work, snakemake.input)
            for file in outputs:
                remove_partial_writes(file)
                stamp_of(file).unlink(missing_ok=True)
            yield work
            for file in outputs:
                write_stamp(file)
    except (EpimotifError, MemoryError) as error:
        failure = [f"error: {_explain(error, outputs[0].path)}"]
        sys.exit(failure[0])
    except Exception:
        failure = [f"error: {traceback.format_exc()}"]
        raise
    finally:
        gc.freeze()  # or Python would search all the libraries for garbage as it exits
        said = list(dict.fromkeys(f"warning: {warning.message}" for warning in caught))
        lines = [*(job.description for job in work.jobs), *said, *failure, ""]
        with suppress(OSError):  # the disk may be full
            Path(snakemake.log[0]).write_text("\n".join(lines), encoding="utf-8")
        if said:  # each replicate may have its own
            more = f" (and {len(said) - 1} more in {snakemake.log[0]})"
            print(said[0] + more * (len(said) > 1), file=sys.stderr)
