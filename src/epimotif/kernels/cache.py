"""A cache of compiled code that is safe on a shared file system.

Numba's own cache rewrites an index that parallel jobs race on, and misses changes to a callee in
another file. Here each compiled function is one file, named by a hash of all the code that it can
call, the compiler and the processor. A file is written once, by renaming, and never changed.
Where numba lacks the interface for that, each process compiles for itself.
"""

import hashlib
import pickle
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import numpy as np

from epimotif.base.atomic import write_atomically
from epimotif.base.errors import StoreError
from epimotif.base.sources import cache_folder

try:  # none of this is public, so a later numba may move it
    from numba.core.caching import NullCache
    from numba.core.compiler import CompileResult
    from numba.core.runtime import rtsys
    from numba.core.serialize import dumps

    _CAN_CACHE = hasattr(CompileResult, "_rebuild") and hasattr(CompileResult, "_reduce")
except ImportError:
    NullCache, _CAN_CACHE = object, False  # type: ignore[misc, assignment]

_CHECKSUM_BYTES = 32
_NUMBA: Any = numba  # its annotations omit the settings used here


def _cacheable(result: Any) -> bool:
    """Numba's own conditions: the code holds no address that is valid in this process only."""
    return not (result.lifted or result.library.has_dynamic_globals)


class _WriteOnceCache(NullCache):
    def __init__(self, name: str, code: tuple[str, str]) -> None:
        self._name, self._code = name, code

    def _file(self, signature: Any, codegen: Any) -> Path:
        versions = (sys.version, numba.__version__, np.__version__, _NUMBA.config.BOUNDSCHECK)
        identity = repr((self._code, versions, codegen.magic_tuple(), signature))
        return cache_folder() / f"{self._name}-{hashlib.sha256(identity.encode()).hexdigest()[:24]}"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Loading needs only the runtime. Numba's own cache also sets up the whole compiler,
        # which would double the time that a short job takes.
        rtsys.initialize(target_context)
        file = self._file(sig, target_context.codegen())
        with suppress(OSError):
            stored = file.read_bytes()
            checksum, payload = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
            if hashlib.sha256(payload).digest() == checksum:
                return CompileResult._rebuild(target_context, *pickle.loads(payload))
            file.unlink()
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        file = self._file(sig, cres.codegen)
        # Without a writable cache the code still runs; it is compiled again next time.
        with suppress(StoreError, OSError):
            if _cacheable(cres) and not file.exists():
                payload = dumps(cres._reduce())
                write_atomically(file, hashlib.sha256(payload).digest() + payload)


def attach(compiled: Any, name: str, code: tuple[str, str]) -> None:
    """`code` is the function's module, and the hash of all that it can call."""
    if _CAN_CACHE and hasattr(compiled, "_cache"):
        compiled._cache = _WriteOnceCache(name, code)
