"""The fullest reading of a user's file, and the ladder of networks that leads up to it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from epimotif.base.errors import InputError, naming
from epimotif.base.validation import lower_keys, parse
from epimotif.io.readers.options import TIME_OPTIONS, ReadOptions
from epimotif.io.readers.read import read_network
from epimotif.structure.network import Network
from epimotif.structure.notes import cautions


@dataclass(frozen=True)
class Reading:
    """`options` give this network. `fallbacks` say what in the file could not be used."""

    network: Network
    options: dict[str, Any]
    fallbacks: list[str]

    @property
    def name(self) -> str:
        """That of its rung."""
        if self.network.timeline:
            return "timed"
        return "observed" if self.network.weights is None else "weighted"

    @property
    def static(self) -> str:
        """The rung on which R0 is set."""
        return "weighted" if self.network.timeline else self.name


def _implied_timed(asked: dict[str, Any]) -> bool | str:
    """The option `timed`, as far as the user's other options settle it."""
    if asked.keys() & set(TIME_OPTIONS):
        return True
    if "weight" in asked:  # time in contact would take the place of those weights
        return False
    return "auto"


def _attempts(asked: dict[str, Any]) -> list[dict[str, Any]]:
    """Ever plainer readings. What the user has asked for is never given up."""
    wanted = {"timed": _implied_timed(asked), "weighted": True, "groups": True}
    less: list[dict[str, Any]] = [
        {},
        {"weighted": False},
        {"groups": None},
        {"weighted": False, "groups": None},
    ]
    return [wanted | fewer | asked for fewer in less if not fewer.keys() & asked.keys()]


def fullest_reading(file: Path, given: dict[str, Any]) -> Reading:
    asked, errors = lower_keys(given), []
    with naming("config"):
        checked = parse(ReadOptions, _attempts(asked)[0] | {"path": file}, "read")
    if checked.node_list:
        asked["node_list"] = str(checked.node_list.expanduser().absolute())
    if "weighted" in asked and not checked.weighted:
        asked.setdefault("timed", False)
    for options in _attempts(asked):
        try:
            network = read_network(file, **options)
            break
        except InputError as error:
            errors.append(error)
    else:
        raise errors[-1]
    fallbacks = cautions(network.notes)
    if errors:
        lost = " and ".join(x for x in ("weighted", "groups") if not options[x] and x not in asked)
        cause = str(errors[0]).removeprefix(f"{file}: ")
        fallbacks.append(f"The {lost.replace('weighted', 'weights')} could not be used: {cause}.")
    options["timed"] = network.timeline is not None
    if not network.timeline and (network.weights is None or not np.ptp(network.weights) > 0):
        options["weighted"] = False
        network = Network(network.indptr, network.indices, network.labels, groups=network.groups)
    return Reading(network, {key: x for key, x in options.items() if x is not None}, fallbacks)


def ladder(template: dict[str, Any], reading: Reading) -> dict[str, Any]:
    """The study's networks. Only the top rung reads the file."""
    network, rungs = reading.network, dict(template)
    file = {"kind": "file", "path": "$path"} | reading.options
    labels = {name: {"label": entry["label"]} for name, entry in template.items()}
    if network.weights is None:
        del rungs["uneven"], rungs["weighted"]
        return rungs | {"observed": labels["observed"] | file}
    file |= {"mean_weight": 1}
    rungs["observed"] = labels["observed"] | {"kind": "unweighted", "from": "weighted"}
    rungs["weighted"] = labels["weighted"] | file
    if network.groups is not None and len(network.grouping.names) > 1:
        rungs["grouped"] = rungs["uneven"] | {"label": "weights by group", "within_groups": True}
    if network.timeline:
        shuffled = {"label": "shuffled times", "kind": "shuffled_times", "from": "timed"}
        rungs["weighted"] = labels["weighted"] | {"kind": "static", "from": "timed"}
        rungs["rhythm"] = rungs["uneven"] | shuffled
        rungs["timed"] = {"label": "observed times"} | file
    return rungs
