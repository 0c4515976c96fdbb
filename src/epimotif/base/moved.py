"""Import paths of earlier releases, which keep working."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED = {
    "epimotif.atomic": "epimotif.base.atomic",
    "epimotif.distributions": "epimotif.structure.distributions",
    "epimotif.errors": "epimotif.base.errors",
    "epimotif.hyperstubs": "epimotif.structure.hyperstubs",
    "epimotif.io.cells": "epimotif.io.readers.cells",
    "epimotif.io.columns": "epimotif.io.readers.columns",
    "epimotif.io.contacts": "epimotif.io.readers.contacts",
    "epimotif.io.edgelist": "epimotif.io.readers.edgelist",
    "epimotif.io.formats": "epimotif.io.readers.formats",
    "epimotif.io.header": "epimotif.io.readers.header",
    "epimotif.io.matrix": "epimotif.io.readers.matrix",
    "epimotif.io.networks": "epimotif.store.networks",
    "epimotif.io.options": "epimotif.io.readers.options",
    "epimotif.io.read": "epimotif.io.readers.read",
    "epimotif.io.store": "epimotif.store.hdf5",
    "epimotif.io.unpack": "epimotif.io.readers.unpack",
    "epimotif.mixtures": "epimotif.structure.mixtures",
    "epimotif.models.decomposition": "epimotif.theory.decomposition",
    "epimotif.models.envelope": "epimotif.theory.envelope",
    "epimotif.models.generations": "epimotif.theory.generations",
    "epimotif.models.locale_theory": "epimotif.theory.locale_theory",
    "epimotif.models.subgraph_latex": "epimotif.theory.subgraph_latex",
    "epimotif.network": "epimotif.structure.network",
    "epimotif.simulators.epidemic": "epimotif.simulators.settings.epidemic",
    "epimotif.simulators.periods": "epimotif.simulators.settings.periods",
    "epimotif.simulators.selection": "epimotif.simulators.settings.selection",
    "epimotif.simulators.transmission": "epimotif.simulators.settings.transmission",
    "epimotif.sources": "epimotif.base.sources",
    "epimotif.statespace": "epimotif.structure.statespace",
    "epimotif.subgraphs": "epimotif.structure.subgraphs",
    "epimotif.subnets": "epimotif.structure.subnets",
    "epimotif.validation": "epimotif.base.validation",
}


class Redirect:
    """On `sys.meta_path`, it makes an old path give the very module that the new one gives."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])
