"""Marking functions for numba, which is imported only when a compiled loop is first called."""

import os
import sys
import threading
from collections.abc import Callable
from functools import cache, wraps
from typing import Any

import numpy as np

from epimotif.base.sources import Sources

IS_OFF = os.environ.get("NUMBA_DISABLE_JIT", "0") != "0"
_SETTINGS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
INLINED = _SETTINGS | {"forceinline": True, "_nrt": False}
_AS_IMPORTED = Sources()
_LOCK = threading.RLock()  # runs may start in several threads at once
_waiting: list[Callable[[Any], object]] = []


def tell_numba(register: Callable[[Any], object] | None = None) -> None:
    """Call `register` with `numba.extending`, as soon as something has imported that."""
    with _LOCK:
        if register:
            _waiting.append(register)
        while _waiting and "numba" in sys.modules:
            from numba import extending

            _waiting.pop()(extending)


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a loop that Python calls."""
    if IS_OFF:
        return np.errstate(all="ignore")(function)  # random numbers rely on integers wrapping
    module = function.__module__
    code = _AS_IMPORTED.digest(module) if module.startswith("epimotif.") else None

    @cache
    def compiled() -> Any:
        import numba

        from epimotif.kernels.cache import attach

        tell_numba()
        dispatcher = numba.njit(nogil=True, **_SETTINGS)(function)
        # After an edit and `importlib.reload`, old and new code may be mixed, which no hash names.
        if code and code == Sources().digest(module):
            attach(dispatcher, function.__name__, (module, code))
        return dispatcher

    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        with _LOCK:
            loop = compiled()
        return loop(*arguments, **named)

    return call


def inline(function: Callable[..., Any]) -> Any:
    """Make a function usable in kernels. It may not allocate, so it counts no references."""
    tell_numba(lambda x: x.register_jitable(**INLINED)(function))
    return function


def helper(function: Callable[..., Any]) -> Any:
    """As `inline`, for a longer function, which is then compiled once and not at every use."""
    tell_numba(lambda x: x.register_jitable(_nrt=False, **_SETTINGS)(function))
    return function
