"""The HDF5 store. The format is described in docs/formats.md.

A file is built in memory and then written atomically, so HDF5 never meets a full disk or needs a
lock. Every dataset carries a checksum.
"""

import errno
import io
import json
import os
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from epimotif import __version__
from epimotif.base.atomic import Place, write_atomically
from epimotif.base.errors import DamagedFileError, StoreError

FORMAT_VERSION = 5
Table = dict[str, np.ndarray]  # columns with equally many rows


@dataclass(frozen=True)
class Stored:
    """A study's result file, with the digest of the task, code and inputs that make it."""

    path: str
    digest: str

    def __fspath__(self) -> str:
        return self.path


def located(paths: Sequence[str] | None, wanted: Iterable[Stored]) -> list[Stored]:
    """The wanted files, as Snakemake lists them in `paths`, where a module may add a prefix."""
    if paths is None:
        return list(wanted)
    return [Stored(next(x for x in paths if x.endswith(f.path)), f.digest) for f in wanted]


def _plain(value: Any) -> Any:
    if isinstance(value, range):
        return [value.start, value.stop]
    if hasattr(value, "model_dump"):
        return value.model_dump(exclude_defaults=True)
    if is_dataclass(value):
        return vars(value)
    return value.tolist() if hasattr(value, "tolist") else str(value)


def to_json(value: Any) -> str:
    return json.dumps(value, default=_plain)


@contextmanager
def create(path: Place, kind: str, spec: Any, seed: int | None) -> Iterator[h5py.File]:
    """A new file, which appears at `path` only if the block ends without an error."""
    buffer = io.BytesIO()
    with h5py.File(buffer, "w", libver=("v110", "v110")) as file:
        file.attrs["format_version"] = FORMAT_VERSION
        file.attrs["kind"] = kind
        file.attrs["package_version"] = __version__
        file.attrs["spec"] = to_json(spec)
        file.attrs["seed"] = -1 if seed is None else seed
        if isinstance(path, Stored):
            file.attrs["digest"] = path.digest
        yield file
    write_atomically(path, buffer.getbuffer())


@contextmanager
def open_stored(path: Place, kind: str | None) -> Iterator[h5py.File]:
    """An existing file, of this kind if one is given. Damage is reported with the file's name."""
    path = Path(path)
    try:
        # HDF5 is given a Python file, so that it takes no lock, does not mind that the same file
        # is open elsewhere, and passes on the system's own errors as they are.
        with path.open("rb") as raw, h5py.File(raw, "r") as file:
            version = file.attrs.get("format_version")
            if version is not None and version > FORMAT_VERSION:
                raise StoreError(
                    f"{path}: has format version {version}, and epimotif {__version__} reads up "
                    f"to {FORMAT_VERSION}; upgrade epimotif"
                )
            if version is None or kind not in (None, file.attrs["kind"]):
                raise StoreError(f"{path}: is not an epimotif file of {kind or 'results'}")
            yield file
    except (OSError, KeyError, RuntimeError, OverflowError) as error:
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise StoreError(f"{path}: cannot be read ({os.strerror(error.errno)})") from None
        raise DamagedFileError(path, " ".join(str(error).split())[:150]) from None


def stored_digest(path: Place) -> str | None:
    """The digest that a file carries. One of format 1, or from `save_networks`, has none."""
    with open_stored(path, None) as file:
        return file.attrs.get("digest")


def put(
    group: h5py.Group, name: str, values: Any, chunks: Any = True, *, compress: bool = True
) -> None:
    values = np.asarray(values)
    if values.dtype.kind in "OU":
        # Fixed-length strings, unlike variable ones, can be compressed and checksummed.
        encoded = np.array([text.encode() for text in values.tolist()], bytes)
        values = encoded.astype(h5py.string_dtype("utf-8", max(encoded.itemsize, 1)))
    storage = {}
    if values.size:
        storage = {"chunks": chunks, "fletcher32": True}
    if values.size and compress:
        storage |= {"compression": "gzip", "compression_opts": 1, "shuffle": True}
    group.create_dataset(name, data=values, **storage)


def get(dataset: h5py.Dataset) -> np.ndarray:
    return dataset.asstr()[()] if dataset.dtype.kind == "S" else dataset[()]


def write_tables(
    path: Place, kind: str, tables: Mapping[str, Mapping[str, Any]], spec: Any, seed: int
) -> None:
    """A file with a group for each table, and in it a dataset for each column."""
    with create(path, kind, spec, seed) as file:
        for name, table in tables.items():
            group = file.create_group(name, track_order=True)
            for column, values in table.items():
                put(group, column, values)


def read_columns(group: h5py.Group, leave_out: Container[str] = ()) -> Table:
    return {name: get(dataset) for name, dataset in group.items() if name not in leave_out}


def read_tables(paths: Iterable[Place], kind: str | None, *names: str) -> dict[str, Table]:
    """These tables, or all, with the rows of each file after those of the one before."""
    parts: dict[str, list[Table]] = {}
    for path in paths:
        with open_stored(path, kind) as file:
            for name in names or file:
                if name in file:
                    parts.setdefault(name, []).append(read_columns(file[name]))
    return {name: stack(tables) for name, tables in parts.items()}


def stack(tables: Iterable[Mapping[str, Any]]) -> Table:
    """One table from several. A single value fills its whole column, and a missing one is NaN."""
    tables = list(tables)
    columns: dict[str, list[np.ndarray]] = {name: [] for table in tables for name in table}
    for table in tables:
        rows = max((len(x) for x in table.values() if np.ndim(x)), default=1)
        for name, pieces in columns.items():
            values = table.get(name, np.nan)
            pieces.append(values if np.ndim(values) else np.full(rows, values))
    return {name: np.concatenate(pieces) for name, pieces in columns.items()}
