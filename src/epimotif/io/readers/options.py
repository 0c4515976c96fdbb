"""The options for reading a network file, shared by Python, the command line and studies.

The command line and Snakemake's --config give every value as text, so text is accepted for each.
"""

import re
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from epimotif.base.errors import InputError
from epimotif.base.validation import Natural, NonNegative, Spec, listed, parse
from epimotif.structure.timeline import RepeatEvery

Format = Literal[
    "edge_list",
    "adjacency_list",
    "multiline_adjacency_list",
    "matrix",
    "ncol",
    "lgl",
    "graphml",
    "gexf",
    "gml",
    "pajek",
    "dl",
    "node_link",
    "matrix_market",
    "numpy",
    "matlab",
]
TIME_OPTIONS = ("time", "time_unit", "duration", "duration_unit", "date_order", "repeat_every")
CLOCK = "clock"  # as time_unit, it says that 930 is 9:30
_CONDITION = re.compile(r"""([^<>=!]+)(<=|>=|==|!=|<|>|=)\s*("[^"]*"|'[^']*'|[^<>=!]+)""")
UNITS = {  # in seconds
    name: seconds
    for seconds, names in {
        1e-3: "ms msec msecs millis millisec millisecs millisecond milliseconds",
        1.0: "s sec secs second seconds",
        60.0: "min mins minute minutes",
        3600.0: "h hr hrs hour hours",
        86_400.0: "d day days",
        604_800.0: "week weeks",
    }.items()
    for name in names.split()
}
_AMOUNT = re.compile(rf"\s*(-?[\d.]+(?:e[+-]?\d+)?)?\s*({'|'.join(UNITS)})?\s*", re.IGNORECASE)


class Amount(NamedTuple):
    """A length of time, such as `5 min`. `unit` is in seconds, if one is named."""

    number: float
    unit: float | None

    def seconds(self, default_unit: float = 1) -> float:
        return self.number * (self.unit or default_unit)


def amount(given: Any) -> Amount | None:
    match = _AMOUNT.fullmatch(str(given))
    if not match or not any(match.groups()) or (match[1] or "").count(".") > 1 or match[1] == ".":
        return None
    return Amount(float(match[1] or 1), UNITS.get((match[2] or "").lower()))


def _unit(given: Any) -> Any:
    if not (found := amount(given)) or not found.unit or found.number <= 0:
        raise InputError(f"should be ms, s, min, h or d, or such as '5 min' (got {given!r})")
    return given


def _duration(given: Any) -> Any:
    if (found := amount(given)) and found.number <= 0:
        raise InputError(f"should be above 0 (got {given!r})")
    return str(given)


def _one_or_two(given: Any) -> Any:
    columns = given.split(",") if isinstance(given, str) else listed(given)
    if not 1 <= len(columns) <= 2:
        raise InputError("should be one column or two, by name or by number from 1")
    return tuple(map(_column, columns))


def _timed(given: Any) -> Any:
    return given if given == "auto" else parse(bool, given)


def _groups(given: Any) -> Any:
    switch = ",".join(map(str, listed(given))).lower()
    if switch in ("true", "false", "none"):
        return True if switch == "true" else None
    return _one_or_two(given)


class Condition(NamedTuple):
    """One entry of `where`. The value keeps any quotes, which mark it as text."""

    column: str
    sign: str
    value: str


def parse_condition(text: str) -> Condition:
    match = _CONDITION.fullmatch(text.strip())
    if not match:
        raise InputError(
            f"{text!r} should be a column, one of < <= > >= == != and a value, as in "
            "'distance <= 2'; give several conditions one by one"
        )
    column, sign, value = match.groups()
    return Condition(column.strip().strip("\"'`"), "==" if sign == "=" else sign, value)


def _condition(text: str) -> str:
    parse_condition(text)
    return text


def _separator(given: Any) -> Any:
    names = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
    given = names.get(given, given) if isinstance(given, str) else given
    if given in ("\n", "\r", '"'):
        raise InputError("cannot be a quote or the end of a line")
    return given


def _column(given: Any) -> Any:
    if isinstance(given, bool) or not isinstance(given, str | int):
        raise InputError("should be a column's name, or its number counted from 1")
    return given


def _two_ends(given: Any) -> Any:
    ends = re.split(r"\s*,\s*" if "," in given else r"\s+", given) if type(given) is str else given
    if len(listed(ends)) != 2:
        raise InputError("should be the two ends, as in [2, 3] or [home_a+id_a, home_b+id_b]")
    return ends


def _end(given: Any) -> Any:
    if isinstance(given, list | tuple) and given:
        return tuple(map(_column, given))
    return _column(given)


def _text(given: Any) -> Any:
    return str(given) if type(given) is int else given


Column = Annotated[str | int, BeforeValidator(_column)]
End = Annotated[str | int | tuple[str | int, ...], BeforeValidator(_end)]
Separator = Annotated[str, Field(min_length=1, max_length=1), BeforeValidator(_separator)]
ConditionText = Annotated[str, AfterValidator(_condition)]


class ReadOptions(Spec):
    """The arguments of `read_network`, checked. Each is described there."""

    path: Path
    columns: Annotated[tuple[End, End], BeforeValidator(_two_ends)] | None = None
    where: Annotated[tuple[ConditionText, ...], BeforeValidator(listed)] | None = None
    header: bool | None = None
    separator: Separator | None = None
    comments: bool | None = None
    format: Format | None = None
    weighted: bool = False
    weight: Column | None = None
    timed: Annotated[Any, BeforeValidator(_timed)] = False  # or "auto"
    time: Annotated[Any, BeforeValidator(_one_or_two)] | None = None
    time_unit: Annotated[str, BeforeValidator(lambda x: x if x == CLOCK else _unit(x))] | None = (
        None
    )
    duration_unit: Annotated[str, BeforeValidator(_unit)] | None = None
    duration: Annotated[str, BeforeValidator(_duration)] | None = None
    date_order: Literal["day", "month", "year"] | None = None
    repeat_every: RepeatEvery = None
    groups: Annotated[Any, BeforeValidator(_groups)] = None  # true looks for them
    min_weight: NonNegative | None = None
    min_contacts: Natural = 1
    bipartite: bool = False
    membership: bool = False
    skip_incomplete: bool = False
    keep_placeholders: bool = False
    skip_columns: Annotated[tuple[Column, ...], BeforeValidator(listed)] | None = None
    node_list: Path | None = None
    member: Annotated[str, BeforeValidator(_text)] | None = None
    encoding: Annotated[str, BeforeValidator(_text)] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for name in TIME_OPTIONS:
            if getattr(self, name) is not None and not self.timed:
                raise InputError("is allowed only with timed", name)
        if self.membership:
            clashes = {
                "bipartite": self.bipartite,
                "timed": self.timed is True,
                "weight": self.weight not in (None, "contacts"),
                "min_weight": self.min_weight is not None,
                "skip_columns": bool(self.skip_columns),
                "format": self.format not in (None, "edge_list"),
            }
            for name, clashing in clashes.items():
                if clashing:
                    raise InputError("cannot be used with membership", name)
        return self

    @property
    def needs_weights(self) -> bool:
        return (self.weighted and not self.timed) or self.min_weight is not None

    def assuming(self, **implied: Any) -> "ReadOptions":
        """With the options that a format implies, except where the user has set them."""
        unset = {key: value for key, value in implied.items() if getattr(self, key) is None}
        return self.model_copy(update=unset)
