"""`epimotif run` and `epimotif clean`, which both take Snakemake's arguments."""

import os
import re
import sys
from pathlib import Path
from typing import Any

from snakemake import cli
from snakemake.common.configfile import load_configfile
from snakemake.utils import update_config

from epimotif.base.errors import InputError

# With any of these, the user wants Snakemake's own output in place of the progress bar.
_OWN_OUTPUT = re.compile(
    r"--(dry|logger|verbose|quiet|debug|print|lint|summary|skip-script).*|-[a-z]*[nqp][a-z]*"
)
_CHOOSES_CORES = ("--profile", "--executor", "-e", "--jobs", "-j")
_RESULTS = (".pdf", ".png", ".svg", ".html", ".h5", ".tex", ".md", ".csv")


def workflow_root() -> Path:
    """The folder of the Snakefile: inside an installed package, or else the checkout."""
    package = Path(__file__).parents[1]
    return package / "_workflow" if (package / "_workflow").is_dir() else package.parents[1]


def _config(given: Any) -> dict[str, Any]:
    """The config that the Snakefile would see, with these `--configfile` and `--config`."""
    config: dict[str, Any] = {}
    try:
        for file in [workflow_root() / "config/config.yaml", *(given.configfile or [])]:
            update_config(config, load_configfile(file))
        update_config(config, cli.parse_config(given.config))
    except (ValueError, OSError) as error:
        raise InputError(str(error), "config") from None
    return config


def _target(target: str, given: Any) -> str:
    """A result as the rules spell it, however its path was given. Any other target stays."""
    results, path = Path(str(_config(given)["results"])), Path(target)
    working = Path(given.directory or ".")
    folder = (working / results).resolve()
    whole = (working / path).parent.resolve() / path.name  # the result itself may be a link
    if whole.is_relative_to(folder) and path.suffix:
        return (results / whole.relative_to(folder)).as_posix()
    # Snakemake would take a user's own file for a result that is already there.
    if path.is_file() or (path.suffix and path.suffix not in _RESULTS):
        key = "study" if path.suffix.lower() in (".yaml", ".yml") else "network"
        raise InputError(
            f"{path} is not among the results; to use it as your {key}, give: "
            f"epimotif run --config {key}={path}"
        )
    return target


def _with_bundled_profiles(arguments: list[str]) -> list[str]:
    """`--profile slurm` finds the profile that comes with the package, in any folder."""
    words = []
    for before, word in zip(["", *arguments], arguments, strict=False):
        flag, _, name = word.rpartition("=")
        bundled = workflow_root() / "profiles" / name.removeprefix("profiles/")
        if "--profile" in (flag, before) and not Path(name).exists() and bundled.is_dir():
            word = word.removesuffix(name) + str(bundled)
        words.append(word)
    return words


def run(arguments: list[str]) -> None:
    given = cli.get_argument_parser().parse_known_args(arguments)[0]
    spelt = {target: _target(target, given) for target in given.targets}
    arguments = [spelt.get(word, word) for word in _with_bundled_profiles(arguments)]
    command = []
    chooses_cores = any(word.startswith(_CHOOSES_CORES) for word in arguments)
    if not chooses_cores and not os.environ.get("SNAKEMAKE_PROFILE"):
        command += ["--cores", "all"]  # a --cores among the arguments comes later, and wins
    if not any(map(_OWN_OUTPUT.fullmatch, arguments)):
        command += ["--logger", "epimotif"]
    # This comes last, so that no flag before it takes the user's targets for its own values.
    sys.argv = [
        "snakemake",
        *command,
        "--snakefile",
        str(workflow_root() / "Snakefile"),
        *arguments,
    ]
    cli.main()


def clean(given: Any) -> None:
    from epimotif.plan.planner import Plan
    from epimotif.plan.studies import Studies
    from epimotif.plan.superseded import superseded

    files = list(superseded(Plan(Studies(_config(given), workflow_root()))))
    size = (
        f"{len(files)} superseded, of {sum(x.stat().st_size for x in files) / 1e6:,.1f} MB in all"
    )
    for path in files:
        print(path)
        if given.remove:
            path.unlink()
    if not files:
        print("Nothing is superseded.")
    else:
        print(f"Removed {size}." if given.remove else f"Found {size}. Add --remove to delete them.")
