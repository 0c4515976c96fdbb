"""One job: a script, its task, and the digest that says what its result should be."""

import dataclasses
import datetime
import gc
import hashlib
import json
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from epimotif.base.sources import Sources
from epimotif.jobs.costs import Cost
from epimotif.store.hdf5 import Stored
from epimotif.store.user_file import UserFile

# A script loads this module first, to unpickle its work. Collecting garbage as often as usual would
# take a third of the time of the imports that follow.
gc.set_threshold(200_000)


def _essence(value: Any) -> Any:
    """A part of a task as JSON. Files count by what they hold, never by where they are."""
    if isinstance(value, Stored):
        return value.digest
    if isinstance(value, UserFile):
        return [Path(value.path).name, value.checksum]
    if isinstance(value, range):
        return [value.start, value.stop]
    if isinstance(value, BaseModel):
        return value.model_dump()
    if dataclasses.is_dataclass(value):
        return vars(value)
    if isinstance(value, datetime.date):  # as YAML may give it to a user's generator
        return value.isoformat()
    raise TypeError(f"a task cannot hold {value!r}")


def describe(task: Any) -> tuple[str, set[str]]:
    """A task as text, and our modules that its classes come from, whose code its job may run."""
    modules = set()

    def essence(value: Any) -> Any:
        modules.add(type(value).__module__)
        return _essence(value)

    text = json.dumps(task, default=essence)
    return text, {name for name in modules if name.startswith("epimotif.")}


def files_in(value: Any, kind: type = Stored) -> Iterator[Any]:
    """The results that a task names; or, with another `kind`, the user's files."""
    if isinstance(value, kind):
        yield value
    elif dataclasses.is_dataclass(value):
        yield from files_in(vars(value), kind)
    elif isinstance(value, Mapping):
        yield from files_in(list(value.values()), kind)
    elif isinstance(value, tuple | list):
        for part in value:
            yield from files_in(part, kind)


@dataclass(frozen=True, eq=False)
class Job:
    """`rule` names the rule, `paths` what it writes, and `description` is the task as text.

    `modules` lists the script first, and then the modules that it needs but does not import.
    `code` is the hash of these and of all that they import. `settings` are those of the task that
    a user chose, for Snakemake to quote when they change. `results` is what other rules call its
    files. It may be bundled with jobs of the same `bundle_key`, unless that is None.
    `altered` lists the parameters of a paper that the config has set, for an error to name.
    """

    rule: str
    task: Any
    paths: tuple[str, ...]
    modules: tuple[str, ...]
    code: str
    description: str
    settings: Any
    results: str
    cost: Cost
    bundle_key: Hashable
    altered: tuple[str, ...] = ()

    @property
    def script(self) -> str:
        return Path(self.modules[0]).stem

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(f"{self.code} {self.description}".encode()).hexdigest()[:32]

    @cached_property
    def inputs(self) -> tuple[Stored, ...]:
        return tuple(dict.fromkeys(files_in(self.task)))

    @cached_property
    def outputs(self) -> tuple[Stored, ...]:
        return tuple(Stored(path, self.digest) for path in self.paths)

    @property
    def output(self) -> Stored:
        (only,) = self.outputs
        return only

    def has_same_code(self, sources: Sources) -> bool:
        return sources.digest(*self.modules) == self.code


@dataclass(frozen=True)
class Work:
    """What one Python process does: a job, or a bundle of short ones."""

    jobs: tuple[Job, ...]

    @property
    def script(self) -> str:
        return self.jobs[0].script

    @property
    def outputs(self) -> list[Stored]:
        return [file for job in self.jobs for file in job.outputs]

    @property
    def inputs(self) -> list[Stored]:
        """A rewiring may share a bundle with its source, which is then no input."""
        own = set(self.outputs)
        return list(dict.fromkeys(x for job in self.jobs for x in job.inputs if x not in own))

    @property
    def digest(self) -> str:
        return hashlib.sha256(" ".join(job.digest for job in self.jobs).encode()).hexdigest()[:32]
