"""Reading a YAML file as its author meant it."""

import re
from pathlib import Path
from typing import Any

import yaml

from epimotif.base.errors import InputError
from epimotif.io.readers.unpack import decode, read_bytes

_PLAIN = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9]*)",
    "float": r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+)",
    "merge": r"<<",
}
_ODD = "[\xa0\u2000-\u200b\u202f\u3000]"
# In the indent, before or after the colon of a key, or before a key in braces
_ODD_SPACE = re.compile(
    rf"^[ -]*{_ODD}\s*\S|(^[ -]*|[{{,] *)[\w.-]+( *{_ODD}+ *:|: *{_ODD})|[{{,] *{_ODD}\w+:"
)
_QUOTED_OR_COMMENT = re.compile(r""""[^"]*"|'[^']*'|(?<!\S)#.*""")


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """YAML 1.2's scalars: 1e-3 is a number, while no, 007 and 2024-05-01 stay text."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        None: [(f"tag:yaml.org,2002:{tag}", re.compile(f"(?:{x})$")) for tag, x in _PLAIN.items()]
    }

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value != "<<":
                if key.value in seen:
                    raise InputError(
                        f"line {key.start_mark.line + 1} repeats the key {key.value!r}"
                    )
                seen.add(key.value)
                key.tag = "tag:yaml.org,2002:str"  # a network may be called null, or 2020
        return super().construct_mapping(node, deep)


def _refuse_odd_spaces(text: str) -> None:
    """Text that is pasted from a page has spaces that YAML takes for letters."""
    for number, line in enumerate(text.splitlines(), 1):
        if _ODD_SPACE.search(_QUOTED_OR_COMMENT.sub("x", line)):
            raise InputError(
                f"line {number} has a no-break space, or another unusual one, beside a key; "
                "type an ordinary space in its place"
            )


def read_yaml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path), None, [])
    _refuse_odd_spaces(text)
    try:
        content = yaml.load(text, _Loader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or " ".join(str(error).split())
        if "tab" in problem or "any token" in problem:
            problem += " (indent with spaces, not tabs)"
        where = f"line {mark.line + 1} " if mark else ""
        raise InputError(f"{where}is not valid YAML: {problem}") from None
    if not isinstance(content, dict):
        raise InputError("should be a YAML mapping, with keys such as name and networks")
    return content
