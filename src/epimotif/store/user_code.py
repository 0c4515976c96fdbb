"""A function in a user's own Python file, which a study names as `file.py:function`."""

import ast
import inspect
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from epimotif.base.errors import EpimotifError, InputError, NotApplicableError
from epimotif.base.validation import unknown
from epimotif.store.user_file import UserFile


def _defined_names(path: Path) -> list[str]:
    """Without running the file, so that planning a study runs no code."""
    try:
        tree = ast.parse(path.read_bytes(), str(path))
    except (SyntaxError, ValueError) as error:
        line = getattr(error, "lineno", None) or 1
        raise InputError(f"{path}, line {line}: SyntaxError: {error.args[0]}") from None
    names = []
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef | ast.alias):
            names.append(getattr(node, "asname", None) or node.name)
    assigned = (x for x in tree.body if isinstance(x, ast.Assign | ast.AnnAssign))
    return names + [x.id for line in assigned for x in ast.walk(line) if isinstance(x, ast.Name)]


@dataclass(frozen=True)
class UserFunction:
    file: UserFile
    name: str

    @classmethod
    def named(cls, text: object, folder: Path) -> "UserFunction":
        file, _, name = str(text).rpartition(":")
        if not file.endswith(".py") or not name.isidentifier():
            raise InputError(f"should be as in my_file.py:my_function (got {text!r})")
        found = UserFile.beside(folder, Path(file))
        if name not in (names := _defined_names(Path(found.path))) and "*" not in names:
            raise InputError(f"{found.path}: {unknown('function', name, dict.fromkeys(names))}")
        return cls(found, name)

    def _load(self) -> Callable[..., Any]:
        # From the text, since Python's own cache can miss an edit made within the same second.
        key = f"user_code_{self.file.checksum[:16]}"
        if key not in sys.modules:
            code = compile(Path(self.file.path).read_bytes(), self.file.path, "exec")
            self.file.check_unchanged()
            module = sys.modules[key] = ModuleType(key)
            module.__file__ = self.file.path
            exec(code, vars(module))
        function = getattr(sys.modules[key], self.name, None)
        if not callable(function):
            raise InputError(f"{self} is not a function at the top of its file")
        return function

    def takes(self, argument: str) -> bool:
        with self.blamed():
            return argument in inspect.signature(self._load()).parameters

    @contextmanager
    def running(self, /, *arguments: str, **keywords: Any) -> Iterator[Callable[..., Any]]:
        """The function, if it takes these arguments."""
        with self.blamed():
            function = self._load()
            try:
                inspect.signature(function).bind(*arguments, **keywords)
            except TypeError as error:
                takes = ", ".join([*arguments, *keywords])
                raise InputError(f"{self} should take {takes} ({error})") from None
            yield function

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """An exception in the user's file gets its file and line."""
        try:
            yield
        except (NotApplicableError, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            if not (own := [frame for frame in frames if frame.filename == self.file.path]):
                raise
            kind = "" if isinstance(error, EpimotifError) else f"{type(error).__name__}: "
            where = f"{self.file.path}, line {own[-1].lineno}, in {own[-1].name}"
            raise InputError(f"{where}: {kind}{error}") from None

    def __str__(self) -> str:
        return f"{Path(self.file.path).name}:{self.name}"
