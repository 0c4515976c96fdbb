"""Which of a plan's results are finished, going by the digests that they carry."""

import os
from collections.abc import Callable, Iterable
from functools import cache

from snakemake.logging import logger

from epimotif.base.errors import DamagedFileError, EpimotifError
from epimotif.jobs.catalogue import Catalogue
from epimotif.jobs.job import Job
from epimotif.store.hdf5 import Stored
from epimotif.store.stamps import is_current


class Progress:
    """As the files were when first asked about. `with_prefix` gives a path in a module."""

    def __init__(self, jobs: Catalogue, with_prefix: Callable[[str], object]) -> None:
        self._jobs = jobs
        self._with_prefix = with_prefix
        self.stale = cache(self._stale)
        self.is_finished = cache(self._is_finished)
        self.stale_behind = cache(self._stale_behind)

    def path(self, file: Stored) -> str:
        return str(self._with_prefix(file.path))

    def _stale(self, job: Job) -> list[Stored]:
        """Its files that are there, but are damaged or were made by other settings or code."""
        return [file for file in job.outputs if self._is_stale(file)]

    def _is_stale(self, file: Stored) -> bool:
        path = self.path(file)
        try:
            return os.path.exists(path) and not is_current(Stored(path, file.digest))
        except DamagedFileError as error:
            logger.warning(f"warning: {error}; it will be rebuilt")
            return True
        except EpimotifError as error:
            raise SystemExit(f"error: {error}") from None

    def _is_finished(self, job: Job) -> bool:
        return all(os.path.exists(self.path(x)) for x in job.outputs) and not self.stale(job)

    def _stale_behind(self, job: Job) -> list[Stored]:
        """The stale files that it rests on through finished jobs, such as one damaged since."""
        files = []
        for earlier in self._jobs.before(job):
            if self.is_finished(earlier):
                files += self.stale_behind(earlier)
            elif self.is_finished(job):
                files += self.stale(earlier)
        return list(dict.fromkeys(files))

    def to_do(self, ends: Iterable[Job]) -> list[Job]:
        """The unfinished jobs that these need, each after those that it needs."""
        return self._jobs.leading_to(ends, unless=self.is_finished)
