"""Fingerprints of the package's own code, so that nothing made by other code is reused.

They follow the syntax tree, so comments, docstrings and layout change none.
"""

import ast
import hashlib
import json
import os
import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from epimotif.base.atomic import write_atomically
from epimotif.base.errors import StoreError

PACKAGE = Path(__file__).parents[1]
_OWN_TEXT = Path(__file__).read_bytes()
# The templates that count as the code of a module
_TEMPLATES = {
    "epimotif.report.render": "report/templates/*.html",
    "epimotif.sections.page": "sections/*.html",
}
_NO_REGISTRIES = ("epimotif.base.moved", __name__)  # which name modules that no job runs


class Source(NamedTuple):
    """One module: a hash of its code, and the package's modules that it imports directly.

    A registry, such as that of the models, imports one of the modules that it has `named`.
    """

    digest: str
    imports: frozenset[str]
    named: frozenset[str]


def cache_folder() -> Path:
    """Where compiled code and these hashes are kept: never inside the installed package."""
    base = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    return Path(os.path.expanduser(base), "epimotif")


def _path(module: str) -> Path:
    """A script of the workflow is named by its path."""
    if module.endswith(".py"):
        return Path(module)
    path = PACKAGE.joinpath(*module.split(".")[1:])
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


def _spell(node: Any, words: list[str], imports: set[str], named: set[str]) -> None:
    """List a tree's parts. Unlike `ast.dump`, this is the same in every version of Python."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING":
        return
    if isinstance(node, ast.ImportFrom) and str(node.module).startswith("epimotif"):
        imports |= {str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names)}
    if isinstance(node, ast.Constant) and re.fullmatch(r"epimotif(\.\w+)+", str(node.value)):
        named.add(str(node.value))
    words.append(type(node).__name__)
    for name in node._fields:
        value = getattr(node, name, None)
        if value is None or value == []:
            continue
        words.append(name)
        parts = value if isinstance(value, list) else [value]
        for part in parts:
            if isinstance(part, ast.AST):
                _spell(part, words, imports, named)
            else:
                words.append(ascii(part))
    words.append(";")


def _exists(module: str) -> bool:
    return _path(module).is_file()


@cache
def _parse(text: bytes) -> Source:
    # Every job needs dozens of modules' hashes, which are far quicker to look up than to work out.
    note = cache_folder() / "sources" / hashlib.sha256(_OWN_TEXT + text).hexdigest()[:32]
    try:
        digest, imports, named = json.loads(note.read_bytes())
    except (OSError, ValueError):
        words: list[str] = []
        _spell(ast.parse(text), words, imports := set(), named := set())
        digest = hashlib.sha256(" ".join(words).encode()).hexdigest()
        with suppress(StoreError):
            write_atomically(note, json.dumps([digest, sorted(imports), sorted(named)]))
    return Source(digest, *(frozenset(filter(_exists, names)) for names in (imports, named)))


def read_source(module: str) -> Source:
    source = _parse(_path(module).read_bytes())
    if "." in module and not module.endswith(".py"):  # its package's `__init__.py` runs first
        source = source._replace(imports=source.imports | {module.rpartition(".")[0]})
    if module in _NO_REGISTRIES:
        return source._replace(named=frozenset())
    if module not in _TEMPLATES:
        return source
    templates = sorted(PACKAGE.glob(_TEMPLATES[module]))
    text = source.digest + "".join(path.read_text("utf-8") for path in templates)
    return source._replace(digest=hashlib.sha256(text.encode()).hexdigest())


def public_modules() -> list[str]:
    """Those behind the names of `epimotif`, any of which a user's own code may call."""
    stub = (PACKAGE / "__init__.pyi").read_text("utf-8")
    return sorted({f"epimotif{name}" for name in re.findall(r"(?m)^from (\S+)", stub)})


class Sources:
    """The package's code, each module as it was when first asked for."""

    def __init__(self) -> None:
        self._read: dict[str, Source] = {}
        self._digests: dict[tuple[str, ...], str] = {}

    def _source(self, module: str) -> Source:
        if module not in self._read:
            self._read[module] = read_source(module)
        return self._read[module]

    def reached_from(self, *modules: str) -> set[str]:
        """These modules, and every module of the package that they import, directly or not.

        Of a registry's modules that is all, unless `modules` says which of them are used.
        """
        seen: set[str] = set()
        pending = set(modules)
        while pending:
            seen |= pending
            sources, pending = list(map(self._source, pending)), set()
            for _, imports, named in sources:
                pending |= (imports | named if named.isdisjoint(modules) else imports) - seen
        return seen

    def digest(self, *modules: str) -> str:
        """A hash of all the code that these modules can run."""
        if modules not in self._digests:
            parts = sorted(self._source(name).digest for name in self.reached_from(*modules))
            self._digests[modules] = hashlib.sha256("".join(parts).encode()).hexdigest()[:32]
        return self._digests[modules]
