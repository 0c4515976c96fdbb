"""Opening a folder of results, from its files alone.

No run deletes a result, so a folder may also hold batches and networks that its study no longer
has. The tables say which names are current, and each file's `spec` says what it was made from.
"""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from epimotif.base.atomic import Place
from epimotif.base.errors import StoreError
from epimotif.base.validation import parse
from epimotif.compare.results import Results
from epimotif.compare.view import NetworkView, View
from epimotif.io.text import read_csv
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.store.hdf5 import Stored, open_stored
from epimotif.store.names import batch_of, slug

_OWN_VIEWS = {"networks", "measures", "counts", "calibrations", "ensembles", "solutions"}
_NO_RESULTS = {"comparisons", "logs", "benchmarks", "digests"}


def open_results(folder: Place) -> Results:
    """Open the results of a paper or a study, made by this release or an earlier one.

    The folder may have been copied or renamed, and the study file is not needed.

    Parameters
    ----------
    folder
        The folder of one paper or study, such as `results/quick/ritchie2016` or
        `results/studies/contacts`.

    Returns
    -------
    Results
        Its networks, runs and tables, each of which is read only when it is asked for.

    Raises
    ------
    StoreError
        If the folder holds no results, or a file in it is damaged.

    Examples
    --------
    After `epimotif run --config study=tiny.yaml`, for a study named `tiny`:

    >>> import epimotif as em
    >>> results = em.open_results("results/studies/tiny")
    >>> results.networks, results.epidemics
    (['blocks'], ['base'])
    >>> results.network("blocks", replicate=1).n_nodes
    600
    >>> len(results.runs("blocks", "base"))
    12
    >>> results.table("outcomes")["source"].tolist()
    ['simulation', 'subgraph']
    """
    return _Saved(_Folder(Path(folder).expanduser().absolute()))


@dataclass(frozen=True)
class _File:
    stored: Stored
    spec: dict[str, Any]
    seed: int
    date: float

    @property
    def batch(self) -> range:
        return batch_of(self.stored)

    @property
    def names(self) -> tuple[str, ...]:
        """That of its network, of its epidemic, or both."""
        return tuple(str(self.spec[key]) for key in ("network", "name") if key in self.spec)

    @property
    def recipe(self) -> Any:
        """What all the batches of one network, or of one ensemble, have in common."""
        by_batch = ("replicates", "runs", "networks")
        common = {key: x for key, x in self.spec.items() if key not in by_batch}
        if "epidemic" in common:
            common["epidemic"] = common["epidemic"] | {"threads": None}
        if common.get("kind") == "file":
            common["settings"] = common["settings"] | {"path": None}
        return self.seed, common

    def made_from(self, results: str) -> set[str]:
        """The digests of some of its inputs. Format 1 has none."""
        return {file["digest"] for file in self.spec.get(results, ())}


def _files_in(folder: Path) -> dict[tuple[str, ...], list[_File]]:
    """By their names. A user's own files and copies, which no job wrote there, are left out."""
    files: dict[tuple[str, ...], list[_File]] = {}
    for path in sorted(folder.rglob("[!.]*.h5")):
        with open_stored(path, None) as opened:
            stored = Stored(str(path), opened.attrs.get("digest", ""))
            spec, seed = json.loads(opened.attrs["spec"]), int(opened.attrs["seed"])
        if isinstance(spec, dict) and "name" in spec:
            file = _File(stored, spec, seed, path.stat().st_mtime)
            in_a_batch = bool(file.batch) and path.parent.name == slug(file.names[-1])
            if in_a_batch or path.stem == slug(file.names[-1]):
                files.setdefault(file.names, []).append(file)
    return files


def _current(files: Iterable[_File], used: set[str], count: int | None) -> list[_File]:
    """The batches of the latest run, in order.

    These are the ones that later results `used`, or else the newest. `count` is the number of
    replicates or runs, where that is known.
    """
    fitting = [x for x in files if count is None or x.batch.stop <= count] or list(files)
    chosen: list[_File] = []
    for file in sorted(fitting, key=lambda x: (x.stored.digest in used, x.date), reverse=True):
        own = file.batch
        overlaps = any(own.start < x.batch.stop and x.batch.start < own.stop for x in chosen)
        if not chosen or (file.recipe == chosen[0].recipe and not overlaps):
            chosen.append(file)
    return sorted(chosen, key=lambda file: file.batch.start)


def _stored(files: Iterable[_File]) -> tuple[Stored, ...]:
    return tuple(file.stored for file in files)


class _Folder:
    """The current files of a folder of results."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._tables = {x.stem: Stored(str(x), "") for x in sorted(path.glob("[!.]*.csv"))}
        self._networks = _files_in(path / "networks")
        self._measures = _files_in(path / "measures")
        self._comparisons = _files_in(path / "comparisons")
        batches = _files_in(path / "ensembles")
        if not (self._networks or batches or self._comparisons or "structure" in self._tables):
            raise StoreError(self._not_results())
        self._replicates = self._column("structure", "replicates")
        self._labels = self._column("labels", "label")
        self._cases = self._current_cases([*self._comparisons, *batches])
        self.ensembles = {x: self._ensemble(x, batches[x]) for x in self._cases if x in batches}

    def _not_results(self) -> str:
        if not self._path.is_dir():
            return f"{self._path}: is not a folder"
        inner = sorted([*self._path.glob("*/networks"), *self._path.glob("*/*/networks")])
        if not inner:
            return f"{self._path}: holds no results of a paper or a study"
        names = ", ".join(str(x.parent.relative_to(self._path)) for x in inner)
        return f"{self._path}: is not the folder of one paper or study; those in it are {names}"

    def _column(self, table: str, column: str) -> dict[str, Any]:
        """By network. It is empty if the table has not been made."""
        if table not in self._tables:
            return {}
        rows = read_csv(self._tables[table])
        return dict(zip(rows["network"], rows[column], strict=True))

    def _current_cases(self, stored: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
        """Each network with each of its epidemics."""
        if "outcomes" not in self._tables:
            return list(dict.fromkeys(stored))
        rows = read_csv(self._tables["outcomes"])
        return list(dict.fromkeys(zip(rows["network"], rows["epidemic"], strict=True)))

    def _ensemble(self, case: tuple[str, ...], files: list[_File]) -> list[_File]:
        if case not in self._comparisons:
            return _current(files, set(), None)
        (comparison,) = self._comparisons[case]
        spec = comparison.spec
        on_each = spec["runs"] if "runs" in spec else spec["epidemic"]["given"].get("runs", 1)
        return _current(files, comparison.made_from("ensembles"), spec["replicates"] * on_each)

    def _network(self, name: str) -> NetworkView:
        ensembles = {case[1]: x for case, x in self.ensembles.items() if case[0] == name}
        used = set().union(*(x.made_from("networks") for each in ensembles.values() for x in each))
        count = self._replicates.get(name)
        batches = _current(self._networks.get((name,), []), used, count)
        digests = {file.stored.digest for file in batches}
        measures = self._measures.get((name,), [])
        of_these = {x.stored.digest for x in measures if x.made_from("networks") & digests}
        spec = batches[0].spec if batches else {}
        compared = (case for case in self._cases if case[0] == name and case in self._comparisons)
        return NetworkView(
            label=self._labels.get(name, name),
            kind=spec.get("kind", ""),
            is_observed=spec.get("kind") == "file",
            source=spec.get("from"),
            settings=spec.get("settings", {}),
            measures=_stored(_current(measures, of_these, count)),
            comparisons={case[1]: self._comparisons[case][0].stored for case in compared},
            batches=_stored(batches),
            ensembles={epidemic: _stored(files) for epidemic, files in ensembles.items()},
            replicates=count or max((file.batch.stop for file in batches), default=0),
        )

    def _of_further_stages(self) -> dict[str, dict[str, list[Stored]]]:
        stored = {}
        for inner in sorted(self._path.iterdir()):
            if inner.is_dir() and inner.name not in _OWN_VIEWS | _NO_RESULTS:
                by_names = {}
                for names, files in _files_in(inner).items():
                    by_names["/".join(names)] = list(_stored(_current(files, set(), None)))
                stored[inner.name] = by_names
        return stored

    @property
    def epidemics(self) -> list[str]:
        return list(dict.fromkeys(case[1] for case in self._cases))

    def view(self) -> View:
        networks = list(self._replicates) or [
            *(name for (name,) in self._networks),
            *(case[0] for case in self._cases),
        ]
        calibrations = _files_in(self._path / "calibrations")
        return View(
            {name: self._network(name) for name in dict.fromkeys(networks)},
            epidemics={},
            calibrated_on={name: network for network, name in calibrations},
            scenarios={},
            swept={},
            swept_scenarios={},
            tables=self._tables,
            stored=self._of_further_stages(),
        )


def _epidemic(settings: Mapping[str, Any]) -> Epidemic:
    """A settled one has both τ and the R0 that gave it, which no user may give together."""
    if "tau" not in settings:
        return parse(Epidemic, settings)
    epidemic = parse(Epidemic, {key: x for key, x in settings.items() if key != "r0"})
    return epidemic.model_copy(update={"r0": tuple(settings.get("r0", ()))})


class _Saved(Results):
    """With no study at hand, an epidemic's settings come from the files of its runs."""

    def __init__(self, folder: _Folder) -> None:
        super().__init__(folder.view())
        self.epidemics = folder.epidemics
        self._files_of_runs = folder.ensembles

    def _specs(self, epidemic: str) -> list[dict[str, Any]]:
        self._check("epidemic", epidemic, self.epidemics)
        specs = [
            files[0].spec for case, files in self._files_of_runs.items() if case[1] == epidemic
        ]
        if not specs:
            raise StoreError(f"the runs of {epidemic!r}, which hold its settings, are not there")
        return specs

    def disease(self, name: str) -> Epidemic:
        return _epidemic(self._specs(name)[0]["epidemic"])

    def scenarios(self, name: str) -> Mapping[str, Epidemic]:
        scenarios: dict[str, Any] = {}
        for spec in self._specs(name):
            scenarios |= spec.get("scenarios", {})
        return {scenario: _epidemic(settings) for scenario, settings in scenarios.items()}
