"""Checking the `networks` of a study, and estimating their sizes."""

import inspect
import math
from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from itertools import product
from pathlib import Path
from typing import Any

from epimotif.base.errors import InputError, under
from epimotif.base.validation import (
    Natural,
    Nodes,
    Positive,
    Probability,
    check_settings,
    listed,
    lower_keys,
    parse,
    unknown,
)
from epimotif.generators import KINDS, READINGS
from epimotif.io.readers.options import ReadOptions
from epimotif.store.networks import has_times, replicates_in
from epimotif.store.user_code import UserFunction
from epimotif.store.user_file import NetworkFile, UserFile
from epimotif.structure.hyperstubs import HyperstubDesign
from epimotif.structure.subnets import LocaleDesign
from epimotif.study.spec import Entries, Names, NetworkEntry, Settings, Text
from epimotif.study.sweeps import Swept, expanded

_PACKED = (".gz", ".bz2", ".xz", ".zip", ".xlsx", ".h5")
_EDGES_PER_MEMBER = 15  # as in classes of about 30


def _mean_degree(settings: Any) -> float:
    given = dict(settings)
    if "subnets" in given:
        return LocaleDesign(subnets=settings.subnets).expected["mean_degree"]
    if "mixture" in given:
        design = HyperstubDesign(**{key: given[key] for key in HyperstubDesign.model_fields})
        return design.expected["mean_degree"]
    if given.get("degrees"):
        return sum(settings.degrees) / len(settings.degrees)
    degree = given.get("mean_degree", given.get("degree", 10))
    return degree if isinstance(degree, int | float) else degree.mean


def _neighbour_degree(settings: Any) -> float:
    given, mean = dict(settings), max(_mean_degree(settings), 1e-9)
    if given.get("degrees"):
        return sum(k * k for k in settings.degrees) / len(settings.degrees) / mean
    # Where no distribution is given, the degrees are about as spread as Poisson ones.
    return mean + getattr(given.get("degree"), "variance", mean) / mean


def _joined(of_source: Mapping[str, float], own: Mapping[str, float]) -> dict[str, float]:
    return {f"source_{key}" if key in own else key: x for key, x in of_source.items()} | dict(own)


class NetworkLoader:
    """`networks` holds every entry after the one that it rewires, with each series spelled out."""

    def __init__(self, entries: Entries, folder: Path, settings: Settings) -> None:
        self._entries, self.folder, self._settings = entries, folder, settings
        self.networks: dict[str, NetworkEntry] = {}
        self._series: dict[str, list[str]] = {}
        waiting = {name: lower_keys(entry or {}) for name, entry in entries.items()}
        while waiting:
            ready = (n for n, x in waiting.items() if "from" not in x or self._has(str(x["from"])))
            # If none is ready, loading the first reports its unknown or circular source.
            name = next(ready, next(iter(waiting)))
            with under(f"networks.{name}"):
                self._load_sweep(name, waiting.pop(name))

    def _has(self, name: str) -> bool:
        return name in self.networks or name in self._series

    def select(self, given: Any) -> list[str]:
        """The networks that a list names, or else all. A series stands for its levels."""
        if given is None:
            return list(self.networks)
        chosen: list[str] = []
        for name in parse(Names, given, "networks"):
            if not self._has(name):
                raise InputError(unknown("network", name, self.networks), "networks")
            chosen += self._series.get(name, [name])
        return list(dict.fromkeys(chosen))

    def root(self, name: str) -> NetworkEntry:
        """The network that this one was first rewired from, or itself."""
        entry = self.networks[name]
        return entry if entry.source is None else self.root(entry.source)

    def has_own_code(self, name: str) -> bool:
        """Whether a user's function makes this network, or one that it is made from."""
        entry = self.networks[name]
        return bool(entry.function or (entry.source and self.has_own_code(entry.source)))

    def _load_sweep(self, name: str, entry: dict[str, Any]) -> None:
        """A rewiring of a sweep is a sweep too, with a network for each of its source's."""
        kind = str(entry.pop("kind", "")).lower()
        if kind not in (kinds := ["file", "python", *KINDS]):
            raise InputError(unknown("kind", kind, kinds), "kind")
        label = parse(Text, entry.pop("label", name), "label")
        source = None if kind == "file" else parse(Text | None, entry.pop("from", None), "from")
        is_series = kind == "big_v" and isinstance(entry.get("clustering"), list)
        levels = []
        if is_series:
            levels = parse(list[Probability], entry.pop("clustering"), "clustering")
            if not levels or levels != sorted(set(levels)):
                raise InputError("levels should be in rising order", "clustering")
        # A user's function gets its lists as they are.
        entries = [(Swept(name, {}), entry)] if kind == "python" else list(expanded(name, entry))
        made = []
        for parent, (own, settings) in product(self._series.get(str(source), [source]), entries):
            above = self.networks[str(parent)].swept if source in self._series else None
            swept = Swept(name, _joined(above.values if above else {}, own.values))
            words = f"{label}, {swept.in_words}" if swept.values else label
            if not is_series:
                made.append(
                    self._add(swept, self._load(swept.name, words, kind, parent, dict(settings)))
                )
            for level in levels:  # each continues from the one before, as one run of Big-V
                step = Swept(name, _joined(swept.values, {"clustering": level}))
                named = f"{swept.name}_{level:g}", f"{words} {level:g}"
                parent = self._add(
                    step, self._load(*named, kind, parent, settings | {"clustering": level})
                )
                made.append(parent)
        if made != [name]:
            self._series[name] = made

    def _load(
        self, name: str, label: str, kind: str, source: str | None, entry: dict[str, Any]
    ) -> NetworkEntry:
        if kind == "file":
            return self._file(name, label, entry)
        replicates = parse(Natural | None, entry.pop("replicates", None), "replicates")
        if kind == "python":
            return self._own(name, label, source, replicates, entry)
        return self._generated(name, label, kind, source, replicates, entry)

    def _add(self, swept: Swept, entry: NetworkEntry) -> str:
        if entry.name in self.networks:
            raise InputError(f"the name {entry.name!r} is already taken by a level of a series")
        self.networks[entry.name] = replace(entry, swept=swept if swept.values else None)
        return entry.name

    def _file(self, name: str, label: str, entry: dict[str, Any]) -> NetworkEntry:
        mean_weight = parse(Positive | None, entry.pop("mean_weight", None), "mean_weight")
        paths = listed(entry.pop("path")) if "path" in entry else []
        options = parse(ReadOptions, entry | ({"path": paths[0]} if paths else {}))
        entry.pop("node_list", None)
        files: list[NetworkFile] = []
        for path in parse(list[Path], paths, "path"):
            with under("path"):
                file = UserFile.beside(self.folder, path)
            if path.suffix.lower() != ".h5":
                files.append(NetworkFile(file))
            elif entry or options.node_list:
                raise InputError("a file from save_networks takes no options for reading", "path")
            else:
                files += [NetworkFile(file, replicate) for replicate in replicates_in(file.path)]
        if not files:
            raise InputError("holds no network", "path")
        with under("node_list"):
            node_list = options.node_list and UserFile.beside(self.folder, options.node_list)
        bytes_per_edge = 3 if options.path.suffix.lower() in _PACKED else 10
        held = sum(x.file == files[0].file and x.replicate is not None for x in files) or 1
        edges = Path(files[0].file.path).stat().st_size / bytes_per_edge / held
        if options.membership:
            edges *= _EDGES_PER_MEMBER
        # The file is not read yet, so it is taken to have the hubs of a power law.
        size = int(edges / 5) + 1, edges, 5 + math.sqrt(edges) / 4
        return NetworkEntry(
            *(name, label, "file", None, len(files), entry, *size),
            files=tuple(files),
            node_list=node_list,
            mean_weight=mean_weight,
            is_timed=options.timed
            or (files[0].replicate is not None and has_times(files[0].file.path)),
            has_groups=bool(options.groups),
            is_observed=True,
        )

    def _parent(self, source: str | None) -> NetworkEntry:
        if source not in self.networks:
            problem = unknown("network", source, self.networks)
            if source is None or (source in self._entries and source not in self._series):
                problem = "should name another network, and not lead back to this one"
            raise InputError(problem, "from")
        return self.networks[source]

    def _count(self, replicates: int | None, parent: NetworkEntry | None) -> int:
        if replicates is None and parent and (parent.replicates > 1 or not parent.is_observed):
            return parent.replicates
        return max(round((replicates or 1) * self._settings.replicates_factor), 1)

    def _scale(self, entry: dict[str, Any]) -> None:
        if "nodes" in entry and self._settings.nodes_factor != 1:
            nodes = parse(Nodes, entry["nodes"], "nodes")
            unit = math.gcd(nodes, 60)  # keeps a size that was chosen to be divisible so
            entry["nodes"] = max(round(nodes * self._settings.nodes_factor / unit), 1) * unit

    def _own(
        self,
        name: str,
        label: str,
        source: str | None,
        replicates: int | None,
        entry: dict[str, Any],
    ) -> NetworkEntry:
        """A user's generator. It is not run yet, so its size is a guess."""
        with under("function"):
            function = UserFunction.named(entry.pop("function", ""), self.folder)
        parent = None if source is None else self._parent(source)
        self._scale(entry)
        # The keys go to the function as they were written.
        written = {key.lower(): key for key in self._entries.get(name) or {}}
        settings = {written.get(key, key): value for key, value in entry.items()}
        nodes = entry["nodes"] if isinstance(entry.get("nodes"), int) else 10_000
        size = (parent.nodes, parent.edges) if parent else (max(nodes, 1), 5.0 * nodes)
        count = self._count(replicates, parent)
        return NetworkEntry(
            name, label, "python", source, count, settings, *size, 11, function=function
        )

    def _generated(
        self,
        name: str,
        label: str,
        kind: str,
        source: str | None,
        replicates: int | None,
        entry: dict[str, Any],
    ) -> NetworkEntry:
        function = getattr(import_module(KINDS[kind]), kind)
        rewires = "network" in inspect.signature(function).parameters
        if source is not None and not rewires:
            raise InputError(f"is allowed only for a rewiring, and {kind} is none", "from")
        parent = self._parent(source) if rewires else None
        self._scale(entry)
        settings = check_settings(function, entry)
        count = self._count(replicates, parent)
        if parent is None:
            nodes = settings.nodes or len(settings.degrees)
            size = nodes, nodes * _mean_degree(settings) / 2, _neighbour_degree(settings)
            return NetworkEntry(name, label, kind, source, count, entry, *size)
        if kind == "shuffled_times" and not parent.is_timed and parent.kind != "python":
            raise InputError(f"{source!r} has no times to shuffle; read it with timed", "from")
        copies = getattr(settings, "copies", 1)
        return NetworkEntry(
            *(name, label, kind, source, parent.replicates if kind in READINGS else count, entry),
            *(parent.nodes * copies, parent.edges * copies, parent.neighbour_degree),
            is_timed=kind == "shuffled_times",
            has_groups=parent.has_groups,
            is_observed=parent.is_observed and kind in READINGS,
        )
