"""Fingerprints of the package's own code, so that nothing made by older code is reused."""

import hashlib
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent
_IMPORT = re.compile(r"^\s*from (epimotif[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def _path(module: str) -> Path:
    return PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")


@cache
def _source(module: str) -> str:
    return _path(module).read_text(encoding="utf-8")


def imported_by(module: str) -> set[str]:
    """The package's modules that `module` imports directly.

    An `__init__.py` only lists names, so it is left out: registering one more model must not
    rerun the others.
    """
    found = set()
    for parent, names in _IMPORT.findall(_source(module)):
        found |= {parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))}
    return {name for name in found if "." in name and _path(name).is_file()}


@cache
def code_digest(*modules: str) -> str:
    """A hash of these modules and of every module of the package that they import."""
    seen: set[str] = set()
    pending = set(modules)
    while pending:
        seen |= pending
        pending = set().union(*map(imported_by, pending)) - seen
    texts = list(map(_source, sorted(seen)))
    if "epimotif.report.render" in seen:
        texts += [path.read_text("utf-8") for path in sorted(PACKAGE.glob("report/templates/*"))]
    return hashlib.sha256("".join(texts).encode()).hexdigest()[:16]
