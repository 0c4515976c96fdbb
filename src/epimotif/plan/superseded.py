"""The stored results that a study no longer has, such as batches of another size."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from epimotif.base.errors import StoreError
from epimotif.plan.planner import Plan
from epimotif.plan.run import INPUTS
from epimotif.plan.stages import slug
from epimotif.store.hdf5 import open_stored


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
    batch = re.fullmatch(r"(0|[1-9]\d*)-(0|[1-9]\d*)", path.stem)
    is_batch = batch and int(batch[1]) <= int(batch[2]) and path.parent.name == name
    return bool(is_batch) or path.stem == name


def superseded(plan: Plan) -> Iterator[Path]:
    planned = set(map(Path, plan.jobs.makers))
    for folder in plan.folders:
        for stage in (
            dict.fromkeys(INPUTS.values())
            if folder.startswith((plan.settings.scale, "studies"))
            else ()
        ):
            found = sorted(Path(plan.results, folder, stage).rglob("*.h5"))
            yield from (path for path in found if path not in planned and _is_ours(path))
