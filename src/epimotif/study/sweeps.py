"""Sweeps: a list in place of a number stands for one entry with each of its values."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from epimotif.base.errors import InputError
from epimotif.base.validation import Number, parse
from epimotif.study.setting_words import Place, setting_in_words

_MOST = 1000  # entries that one sweep may make
# A list means something of its own under these keys.
_LISTS = {
    *("degrees", "edges", "orbits", "shapes", "stubs", "weights", "sizes"),
    *("sum", "table", "counts"),
    *("path", "columns", "groups", "time", "where", "skip_columns"),
    *("tau", "r0", "initial_infected", "immune", "susceptibility", "labels", "group"),
    *("networks", "models", "scenarios_on", "extracted_on"),
}
# These say too little without the key above them.
_VAGUE = {"mean", "shape", "sd", "rate", "scale", "fixed", "exponential", "poisson", "r"}


@dataclass(frozen=True)
class Swept:
    """Of one entry of a sweep: the name that the study gave the sweep, and this entry's values.

    `places` says where in the entry each value was written, where that is known.
    """

    family: str
    values: Mapping[str, float]
    places: Mapping[str, Place] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return "_".join([self.family, *(f"{x:.12g}" for x in self.values.values())])

    @property
    def in_words(self) -> str:
        return ", ".join(f"{key.replace('_', ' ')} {x:g}" for key, x in self.values.items())


def swept_values(parts: list[Swept]) -> dict[str, float]:
    """Those of a network, an epidemic and a scenario together. A later one's name may be taken."""
    found: dict[str, float] = {}
    for level, part in zip(("network", "epidemic", "scenario"), parts, strict=True):
        found |= {f"{level}_{key}" if key in found else key: x for key, x in part.values.items()}
    return found


def swept_in_words(parts: list[Swept]) -> dict[str, float]:
    """As `swept_values`, under names that are for reading."""
    found: dict[str, float] = {}
    for level, part in zip(("network", "epidemic", "scenario"), parts, strict=True):
        for key, value in part.values.items():
            words = setting_in_words(part.places.get(key, (key,)), level)
            if words in found:
                words += f" in the {level}"
            if words in found:
                words += f" ({key})"
            found[words] = value
    return found


def _numbers(given: Any) -> list[float] | None:
    try:
        return parse(list[Number], given) if isinstance(given, list) else None
    except InputError:
        return None


def _lists(value: Any, place: Place = ()) -> Iterator[tuple[Place, list[Any]]]:
    if _numbers(value):
        has_meaning = str(place[-1]).lower() in _LISTS and place != ("households", "weights")
        has_meaning |= place == ("infectiousness",)  # of each node; that of a type can be swept
        if not has_meaning and not isinstance(place[-1], int):
            yield place, value
    elif isinstance(value, dict | list) and place != ("scenarios",):
        entries = value.items() if isinstance(value, dict) else enumerate(value)
        for key, inner in entries:
            yield from _lists(inner, (*place, key))


def _columns(places: list[Place]) -> list[str]:
    """The last key of each, or the whole way to it where that would not be clear."""
    lasts = [str(place[-1]).lower() for place in places]
    whole = ("_".join(str(x + 1 if isinstance(x, int) else x) for x in each) for each in places)
    is_clear = (lasts.count(x) == 1 and x not in _VAGUE and x.isidentifier() for x in lasts)
    return [x if clear else way for x, way, clear in zip(lasts, whole, is_clear, strict=True)]


def _copied(value: Any) -> Any:
    """Unlike deepcopy, this parts what YAML's anchors have joined."""
    if isinstance(value, dict):
        return {key: _copied(x) for key, x in value.items()}
    return list(map(_copied, value)) if isinstance(value, list) else value


def expanded(name: str, entry: dict[str, Any]) -> Iterator[tuple[Swept, dict[str, Any]]]:
    """An entry for each combination of the swept values; or the entry itself, with no values."""
    lists = dict(_lists(entry))
    for place, values in lists.items():
        if len(set(_numbers(values) or ())) < len(values):
            raise InputError("values should all differ", ".".join(map(str, place)))
    if (count := math.prod(map(len, lists.values()))) > _MOST:
        raise InputError(f"its lists make {count:,} combinations, and the limit is {_MOST:,}")
    places = dict(zip(_columns(list(lists)), lists, strict=True))
    for chosen in product(*lists.values()):
        each = _copied(entry)
        for place, value in zip(lists, chosen, strict=True):
            inner: Any = each
            for key in place[:-1]:
                inner = inner[key]
            inner[place[-1]] = value
        numbers = _numbers(list(chosen)) or []
        yield Swept(name, dict(zip(places, numbers, strict=True)), places), each
