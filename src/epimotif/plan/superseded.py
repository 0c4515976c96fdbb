"""The stored results that a study no longer has, such as batches of another size."""

import json
from collections.abc import Iterator
from pathlib import Path

from epimotif.base.errors import StoreError
from epimotif.plan.planner import Plan
from epimotif.store.hdf5 import open_stored
from epimotif.store.names import batch_of, slug


def _is_ours(path: Path) -> bool:
    """Whether a job wrote this file under this name. A user's files, and copies, are not."""
    try:
        with open_stored(path, None) as file:
            spec = json.loads(file.attrs["spec"])
            is_from_a_job = "digest" in file.attrs or file.attrs["format_version"] == 1
    except StoreError:
        return False
    if not is_from_a_job or not isinstance(spec, dict):
        return False
    name = slug(str(spec.get("name")))
    is_batch = bool(batch_of(path)) and path.parent.name == name
    return is_batch or path.stem == name


def superseded(plan: Plan) -> Iterator[Path]:
    """In the folder of a user's study, or in those of the papers at the config's scale."""
    planned = set(map(Path, plan.jobs.makers))
    for folder in plan.folders:
        if not folder.startswith((plan.settings.scale, "studies")):
            continue
        for results in plan.names_of_results:
            stored = sorted(Path(plan.results, folder, results).rglob("*.h5"))
            yield from (path for path in stored if path not in planned and _is_ours(path))
