"""What a module of `stages/` declares, and what its `jobs` and its `run` hand back."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from epimotif.base.atomic import write_atomically
from epimotif.jobs.costs import Cost
from epimotif.store.hdf5 import Stored, located, write_tables

if TYPE_CHECKING:
    import pandas as pd

MORE = "..."  # among a table's columns or a stage's tables: others, which depend on the study


@dataclass(frozen=True)
class Inputs:
    """What Snakemake gives a job. With no `paths`, its files are where the plan put them."""

    paths: Sequence[str] | None = None
    threads: int = 1

    def locate(self, files: Iterable[Stored]) -> list[Stored]:
        return located(self.paths, files)


class Product(Protocol):
    """What a job has computed. Nothing is written until it is saved."""

    def save(self, stage: "Stage", outputs: Sequence[Stored], /) -> None: ...


@dataclass(frozen=True)
class NewJob:
    """One job that a study needs of a stage.

    The `task` holds all that the result depends on, besides code. Its `Stored` fields are the
    job's inputs. Later stages find the job by its `key`, such as a network's name and a range of
    replicates. The key also names its HDF5 file, unless it lists `files` in the study's folder.

    `uses` lists the modules that the job imports by name. Snakemake quotes the `settings` when
    they change. Only jobs with the same `bundle_key` are bundled together.
    """

    task: Any
    key: tuple[str | range, ...] = ()
    files: Sequence[str] = ()
    cost: Cost = field(default_factory=lambda: Cost(seconds=1))
    uses: Iterable[str] = ()
    settings: Any = None
    rule: str | None = None  # if the stage has several
    bundle_key: Hashable = None


@dataclass(frozen=True)
class Stage:
    """`name` is that of its module, its script and its rule.

    `results` is what other rules call its files as an input, and the folder of its HDF5 files.
    `kind` is the attribute of that name in those files. `tables` gives the columns of each table
    that it may store. With `in_results`, figures and pages can read them by `Results.stored`, or
    by `Results.table` if they are CSV. With `is_bundled`, its short jobs may run in one process.
    """

    name: str
    jobs: Callable[[Any], Iterable[NewJob]]
    run: Callable[[Any, Inputs], Product]
    results: str = "shown"
    kind: str = ""
    tables: Mapping[str, str] = field(default_factory=dict)  # columns are parted by spaces
    in_results: bool = False
    is_bundled: bool = False

    def check(self, table: str, columns: Iterable[str]) -> None:
        """What is stored is what is declared, so the declaration cannot fall behind."""
        declared = self.tables.get(table, self.tables.get(MORE))
        if declared is None:
            raise TypeError(f"the stage {self.name} does not declare the table {table}")
        names = declared.split()
        if MORE not in names and (others := [x for x in columns if x not in names]):
            raise TypeError(f"the stage {self.name} does not declare {others} in {table}")


@dataclass(frozen=True)
class Tables:
    """The contents of one HDF5 file: columns by name, in tables by name, and their settings."""

    tables: Mapping[str, Mapping[str, Any]]
    spec: Any
    seed: int

    def save(self, stage: Stage, outputs: Sequence[Stored]) -> None:
        (output,) = outputs
        for name, columns in self.tables.items():
            stage.check(name, columns)
        write_tables(output, stage.kind, self.tables, self.spec, self.seed)


@dataclass(frozen=True)
class Files:
    """The contents of other files, by their names. A data frame is written as CSV."""

    contents: Mapping[str, "pd.DataFrame | str | bytes"]

    def save(self, stage: Stage, outputs: Sequence[Stored]) -> None:
        for output in outputs:
            path = Path(output)
            content = self.contents[path.name]
            if isinstance(content, str | bytes):
                write_atomically(path, content)
            else:
                from epimotif.io.text import write_csv  # which loads pandas

                stage.check(path.stem, content.columns)
                write_csv(content, path)
