"""Keeping what a bundle has finished, should a later job of it fail.

Snakemake deletes every output of a rule that fails or is interrupted. So each finished result gets
a second name until its bundle ends, and the workflow puts it back under the first.
"""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from epimotif.base.atomic import Place


def _spare(file: Place) -> Path:
    path = Path(file)
    return path.with_name(f".{path.name}.finished")


def keep(file: Place) -> None:
    release(file)
    try:
        os.link(file, _spare(file))
    except OSError:  # some file systems have no hard links
        with suppress(OSError):  # with no room for a copy, it can still be made again
            shutil.copy2(file, _spare(file))


def release(file: Place) -> None:
    _spare(file).unlink(missing_ok=True)


def put_back(file: Place) -> bool:
    """Whether there was anything to put back."""
    if not _spare(file).exists():
        return False
    if not os.path.exists(file):
        _spare(file).replace(file)
    release(file)
    return True
