"""Checking the `items` of a study: a paper's figures and tables, or a user's own."""

import re
from collections.abc import Mapping

from epimotif.base.errors import InputError, under
from epimotif.base.validation import unknown
from epimotif.store.user_code import UserFunction
from epimotif.study.load_networks import NetworkLoader
from epimotif.study.spec import EpidemicEntry, Item, ItemEntry


def load_items(
    items: Mapping[str, Item],
    loader: NetworkLoader,
    epidemics: Mapping[str, EpidemicEntry],
    is_paper: bool,
) -> dict[str, ItemEntry]:
    """Those that can be drawn. The package has a function for each item of a paper."""
    entries = {}
    for name, item in items.items():
        with under(f"items.{name}"):
            if is_paper:
                entries[name] = _of_a_paper(name, item, loader)
            elif item.function is not None:
                entries[name] = _of_a_user(name, item, loader, epidemics)
    return entries


def _kind(name: str, item: Item) -> str:
    return item.kind or ("figure" if name.lower().startswith("fig") else "table")


def _of_a_paper(name: str, item: Item, loader: NetworkLoader) -> ItemEntry:
    """A figure that needs no networks is a diagram."""
    kind = _kind(name, item)
    return ItemEntry(
        kind="diagram" if kind == "figure" and not item.networks else kind,
        caption=item.caption,
        networks=loader.select(item.networks),
        epidemics=item.epidemics,
        pictures=item.pictures,
        extra=item.extra,
    )


def _of_a_user(
    name: str, item: Item, loader: NetworkLoader, epidemics: Mapping[str, EpidemicEntry]
) -> ItemEntry:
    if not re.fullmatch(r"\w[\w-]{0,59}", name):
        raise InputError("cannot name a file; allowed: up to 60 letters, digits, _ and -")
    with under("function"):
        function = UserFunction.named(item.function, loader.folder)
    return ItemEntry(
        kind=_kind(name, item),
        caption=item.caption,
        networks=loader.select(item.networks or None),
        epidemics=_select(item.epidemics, epidemics),
        function=function,
    )


def _select(names: list[str], epidemics: Mapping[str, EpidemicEntry]) -> list[str]:
    """These epidemics, or else all. A sweep's name stands for each of its values."""
    families = {name: x.swept.family if x.swept else name for name, x in epidemics.items()}
    for name in names:
        if name not in epidemics and name not in families.values():
            raise InputError(unknown("epidemic", name, epidemics), "epidemics")
    return [x for x in epidemics if not names or x in names or families[x] in names]
