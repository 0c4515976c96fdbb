"""The names of stored results, as parts of their paths."""

import hashlib
import re
from pathlib import Path

from epimotif.base.atomic import Place


def slug(name: str) -> str:
    """A name as part of a path. Any but the plainest gets a hash, which keeps it distinct."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_.-]{0,59}", name):
        return name
    plain = re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")[:40]
    return f"{plain or 'x'}+{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def batch_name(batch: range) -> str:
    return f"{batch.start}-{batch.stop - 1}"


def batch_of(path: Place) -> range:
    """The replicates or runs that a file's name says it holds. It is empty for any other name."""
    ends = re.fullmatch(r"(0|[1-9]\d*)-(0|[1-9]\d*)", Path(path).stem)
    if not ends:
        return range(0)
    return range(int(ends[1]), int(ends[2]) + 1)
