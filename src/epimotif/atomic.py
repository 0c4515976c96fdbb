"""Writing a file so that it is either whole or absent."""

import os
import uuid
from contextlib import suppress
from pathlib import Path

from epimotif.errors import StoreError


def write_atomically(path: str | Path, content: str | bytes | memoryview) -> None:
    """Write beside `path` under a name of our own, then rename. Text is written as UTF-8."""
    path = Path(path)
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise StoreError(f"{path}: could not be written ({error.strerror})") from None
    finally:
        with suppress(OSError):
            partial.unlink()
