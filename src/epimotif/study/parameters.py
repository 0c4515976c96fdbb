"""Putting a study's parameters in place, and choosing between its alternative values."""

import ast
import operator
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from epimotif.base.errors import InputError, under
from epimotif.base.validation import Number, parse, unknown
from epimotif.study.spec import SCALES

_SIGNS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_FORMULA = re.compile(r"\$\{([\w\s.+*/()-]+)\}")
_SHORT_FORMULA = re.compile(r"\$(\w+)( [-+*/] \d*\.?\d+)")


@dataclass(frozen=True)
class Resolver:
    """`is_changed` says that the config has changed more than the size of the study."""

    scale: str
    parameters: Mapping[str, Any]
    is_changed: bool

    def __call__(self, value: Any, depth: int = 0) -> Any:
        if depth > 30:
            raise InputError("is nested too deeply, or refers to itself")
        if isinstance(value, list):
            return [self(inner, depth + 1) for inner in value]
        if not isinstance(value, dict):
            return self._text(value, depth) if isinstance(value, str) and self.parameters else value
        if set(value) == set(SCALES) and depth > 1:
            return self(value[self.scale], depth + 1)
        if set(value) == {"published", "changed"} and depth > 2:
            return self(value["changed" if self.is_changed else "published"], depth + 1)
        resolved = {}
        for key, inner in value.items():
            with under(str(key)):
                resolved[self._filled(key, depth)] = self(inner, depth + 1)
        return resolved

    def _text(self, text: str, depth: int) -> Any:
        if text.startswith("$") and text[1:] in self.parameters:
            return self(self.parameters[text[1:]], depth + 1)
        if (short := _SHORT_FORMULA.fullmatch(text)) and short[1] in self.parameters:
            return self._worked_out(text[1:], depth)
        if (whole := _FORMULA.fullmatch(text)) and self._is_formula(whole[1]):
            return self._worked_out(whole[1], depth)
        if re.fullmatch(r"\$[a-z_]+", text):  # anything else, such as $5 or $US, may be a label
            raise InputError(unknown("parameter", text[1:], self.parameters))
        return self._filled(text, depth)

    def _is_formula(self, text: str) -> bool:
        names = set(re.findall(r"[A-Za-z_]\w*", text))
        return bool(names) and names <= self.parameters.keys()

    def _filled(self, text: Any, depth: int) -> Any:
        """A name or a label, with numbers in place of its formulas."""

        def number(found: re.Match[str]) -> str:
            if not self._is_formula(found[1]):
                return found[0]
            return f"{self._worked_out(found[1], depth):g}"

        return _FORMULA.sub(number, text) if isinstance(text, str) else text

    def _worked_out(self, formula: str, depth: int) -> Any:
        """It is parsed, and never run."""

        def value(node: ast.AST) -> float:
            if isinstance(node, ast.BinOp) and type(node.op) in _SIGNS:
                return _SIGNS[type(node.op)](value(node.left), value(node.right))
            if isinstance(node, ast.Name):
                return parse(Number, self(self.parameters[node.id], depth + 1), f"${node.id}")
            return parse(Number, ast.unparse(node))

        try:
            found = round(value(ast.parse(formula.strip(), mode="eval").body), 12)
        except (SyntaxError, ZeroDivisionError) as error:
            raise InputError(f"{formula!r} cannot be worked out ({error})") from None
        return int(found) if found.is_integer() else found
