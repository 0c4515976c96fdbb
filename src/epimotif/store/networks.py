"""Networks in the HDF5 store."""

import json
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

import h5py
import numpy as np

from epimotif.base.atomic import Place
from epimotif.base.errors import StoreError
from epimotif.store.hdf5 import create, get, open_stored, put, to_json
from epimotif.structure.grouping import NO_GROUP
from epimotif.structure.network import Network
from epimotif.structure.timeline import Timeline

_CHUNK = 2**18
_SPELLS = ("bounds", "starts", "ends")


def save_networks(
    path: Place,
    networks: Iterable[Network],
    *,
    first: int = 0,
    spec: Any = None,
    seed: int | None = None,
) -> None:
    """Store networks in one HDF5 file, as the replicates `first`, `first` + 1 and so on.

    Each keeps its labels, weights, groups, times, `info`, `notes` and `design`. Labels are stored
    as text unless all are whole numbers, and so are the names of groups.

    Parameters
    ----------
    path
        The file to write. Missing folders are made, and an existing file is replaced.
    networks
        The networks, in a list or any other iterable. Give a single one as `[network]`.
    first
        The replicate number of the first network.
    spec
        A description of how the networks were made, which the file records as JSON. None means that
        there is none.
    seed
        The seed that the networks were made from. It is only recorded, and None is recorded as -1.

    Raises
    ------
    StoreError
        If the file cannot be written.

    Examples
    --------
    >>> import epimotif as em
    >>> networks = [em.regular(100, 4, rng=seed) for seed in range(3)]
    >>> em.save_networks("regular.h5", networks)
    >>> em.load_network("regular.h5", 2).fingerprint == networks[2].fingerprint
    True
    """
    with create(path, "networks", spec, seed) as file:
        for replicate, network in enumerate(networks, first):
            group = file.create_group(str(replicate))
            group.attrs["nodes"] = network.n_nodes
            for name in ("info", "notes", "design"):
                # Bytes, unlike str, are stored where HDF5 checksums them.
                group.attrs[name] = np.bytes_(to_json(getattr(network, name)))
            _put_edges(group, network)
            if network.weights is not None:
                put(group, "weights", network.weights)
            if network.labels is not None:
                put(group, "labels", _storable(network.labels))
            if network.groups is not None:
                names = [x for x in network.grouping.names if x != NO_GROUP]
                code_of = {name: code for code, name in enumerate(names)}
                put(group, "group_names", _storable(names))
                put(group, "groups", np.array([code_of.get(x, -1) for x in network.groups]))
            if timeline := network.timeline:
                times = group.create_group("times")
                times.attrs.update(length=timeline.length, repeats=timeline.repeats)
                for name in _SPELLS:
                    put(times, name, getattr(timeline, name))


def _put_edges(group: h5py.Group, network: Network) -> None:
    edges = network.edges.astype(np.min_scalar_type(network.n_nodes))
    rows = min(len(edges), _CHUNK)
    if edges.itemsize <= 2:  # gzip would not halve these, and takes as long as making a network
        put(group, "edges", edges, (rows, 2), compress=False)
    else:  # in chunks of one column, the sorted first column compresses to almost nothing
        put(group, "edges", edges, (rows, 1))


def _storable(names: Sequence[Hashable]) -> list[Any]:
    whole = all(isinstance(x, int | np.integer) and abs(int(x)) < 2**63 for x in names)
    return list(names) if whole else list(map(str, names))


def _groups(group: h5py.Group) -> np.ndarray:
    return np.array([*get(group["group_names"]).tolist(), None], object)[get(group["groups"])]


def _timeline(times: h5py.Group) -> Timeline:
    bounds, starts, ends = (get(times[name]) for name in _SPELLS)
    return Timeline(
        bounds, starts, ends, float(times.attrs["length"]), bool(times.attrs["repeats"])
    )


def _network(group: h5py.Group) -> Network:
    return Network.from_edges(
        get(group["edges"]),
        int(group.attrs["nodes"]),
        weights=get(group["weights"]) if "weights" in group else None,
        labels=get(group["labels"]).tolist() if "labels" in group else None,
        groups=_groups(group) if "groups" in group else None,
        timeline=_timeline(group["times"]) if "times" in group else None,
        info=json.loads(group.attrs["info"]),
        notes=tuple(json.loads(group.attrs["notes"])),
        design=json.loads(group.attrs["design"]),
    )


def replicates_in(path: Place) -> list[int]:
    with open_stored(path, "networks") as file:
        return sorted(map(int, file))


def has_times(path: Place) -> bool:
    with open_stored(path, "networks") as file:
        return any("times" in group for group in file.values())


def load_network(path: Place, replicate: int | None = None) -> Network:
    """One replicate of a stored file of networks.

    Parameters
    ----------
    path
        An HDF5 file of networks, from `save_networks` or from the workflow. For an edge list or any
        other format, use `read_network`.
    replicate
        The number of the replicate. None means the first that the file holds.

    Raises
    ------
    StoreError
        If the file cannot be read, is damaged, is not a file of networks or lacks the replicate.

    Examples
    --------
    >>> import epimotif as em
    >>> em.save_networks("two.h5", [em.regular(10, 2, rng=1), em.regular(20, 2, rng=1)])
    >>> em.load_network("two.h5")
    Network(10 nodes, 10 edges)
    >>> em.load_network("two.h5", replicate=1)
    Network(20 nodes, 20 edges)
    """
    with open_stored(path, "networks") as file:
        held = sorted(map(int, file))
        if not held or (replicate is not None and replicate not in held):
            holds = f"{held[0]} to {held[-1]}" if held else "none"
            raise StoreError(f"{path}: has no replicate {replicate}; it holds {holds}")
        return _network(file[str(held[0] if replicate is None else replicate)])


def load_networks(paths: Iterable[Place], wanted: range) -> Iterator[tuple[int, Network]]:
    """The wanted replicates that these files hold, one at a time."""
    for path in paths:
        with open_stored(path, "networks") as file:
            for replicate in sorted(map(int, file)):
                if replicate in wanted:
                    yield replicate, _network(file[str(replicate)])
