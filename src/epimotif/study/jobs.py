"""What every job does around its work: keep a log, and fail with one clear line."""

import gc
import json
import os
import sys
import time
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from epimotif.errors import DamagedFileError, EpimotifError


@contextmanager
def job(task: str, log: str) -> Iterator[dict[str, Any]]:
    """Yield the task that the plan wrote as JSON. Import the job's code inside the block."""
    # Every job declares one thread, whatever the environment of the cluster says.
    for library in ("OMP", "OPENBLAS", "MKL", "NUMBA", "RAYON"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    # Collecting garbage while importing, and again at exit, takes a third of a short job.
    gc.set_threshold(500_000)
    started, lines = time.perf_counter(), [task]

    def say(message: str) -> None:
        lines.append(message)
        print(message, file=sys.stderr)

    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: say(f"warning: {message}")  # type: ignore[assignment]
            yield json.loads(task)
    except DamagedFileError as error:
        # Snakemake takes any file that exists for a result, so the damaged one has to move.
        with suppress(OSError):
            error.path.replace(f"{error.path}.damaged")
        say(f"error: {error}; it has been renamed *.damaged, so running again will rebuild it")
        sys.exit(1)
    except EpimotifError as error:
        say(f"error: {error}")
        sys.exit(1)
    except Exception:
        lines.append(traceback.format_exc())
        raise
    finally:
        gc.freeze()
        lines.append(f"{time.perf_counter() - started:.2f} s\n")
        with suppress(OSError):  # a full disk must not hide the error above
            Path(log).write_text("\n".join(lines), encoding="utf-8")
