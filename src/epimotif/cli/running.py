"""`epimotif run` and `epimotif clean`, which both take Snakemake's arguments."""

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
_RESULTS = (".pdf", ".png", ".html", ".h5", ".tex", ".md", ".csv")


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


def _check_targets(arguments: list[str]) -> None:
    """Snakemake would take a user's own file for a result that is already there."""
    given = cli.get_argument_parser().parse_known_args(arguments)[0]
    for target in map(Path, given.targets):
        results = Path(str(_config(given)["results"])).resolve()
        is_input = target.is_file() or (target.suffix not in _RESULTS and target.suffix)
        if is_input and not target.resolve().is_relative_to(results):
            key = "study" if target.suffix.lower() in (".yaml", ".yml") else "network"
            raise InputError(
                f"{target} is not among the results; to use it as your {key}, give: "
                f"epimotif run --config {key}={target}"
            )


def run(arguments: list[str]) -> None:
    root = workflow_root()
    _check_targets(arguments)
    for i, word in enumerate(arguments):
        flag, _, name = word.rpartition("=")
        if "--profile" in (flag, *arguments[i - 1 : i]) and not Path(name).exists():
            bundled = root / "profiles" / name.removeprefix("profiles/")
            if bundled.is_dir():
                arguments[i] = word.removesuffix(name) + str(bundled)
    command = []
    if not any(
        word.startswith(("--profile", "--executor", "-e", "--jobs", "-j")) for word in arguments
    ):
        command += ["--cores", "all"]  # a --cores among the arguments comes later, and wins
    if not any(map(_OWN_OUTPUT.fullmatch, arguments)):
        command += ["--logger", "epimotif"]
    # This comes last, so that no flag before it takes the user's targets for its own values.
    sys.argv = ["snakemake", *command, "--snakefile", str(root / "Snakefile"), *arguments]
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
