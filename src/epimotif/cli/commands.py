"""The `epimotif` command. Each subcommand imports what it needs only once it has been chosen."""

import argparse
import json
import math
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from epimotif import __version__
from epimotif.base.errors import EpimotifError
from epimotif.cli.reading import READ_OPTIONS

if TYPE_CHECKING:
    from epimotif.structure.network import Network


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("epimotif", description="Epidemics on clustered networks.")
    parser.add_argument("--version", action="version", version=f"epimotif {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser(
        "run",
        help="run the papers or your own study, in the current folder",
        usage="epimotif run [snakemake's arguments]",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        description="""examples:
  epimotif run --cores 2                                 all five papers, at the quick scale
  epimotif run --cores 2 --config network=contacts.csv   your network, with matched null networks
  epimotif run --config network=FILE cases=counts.csv    the same, fitted to an outbreak
  epimotif run --cores 2 --config study=study.yaml       your own study
  epimotif run --profile slurm --config scale=paper      on a cluster (also: cluster-generic)""",
    )
    clean = commands.add_parser("clean", help="list the stored results that no run reads any more")
    clean.add_argument("--remove", action="store_true", help="delete them")
    clean.add_argument("--config", "-C", nargs="*", metavar="KEY=VALUE", help="as for the run")
    clean.add_argument("--configfile", "--configfiles", nargs="+", help="as for the run")
    measure = commands.add_parser("measure", help="print the structure of one network")
    measure.add_argument("--json", action="store_true", help="print it as JSON")
    export = commands.add_parser("export", help="write a network as an edge list or GraphML")
    for command in (measure, export):
        command.add_argument(
            "file", help="a network file, or an .h5 file under results/.../networks"
        )
        command.add_argument("--replicate", type=int, help="which network of an .h5 file")
        for name, settings in READ_OPTIONS.items():
            flags = dict.fromkeys([f"--{name.replace('_', '-')}", f"--{name}"])
            command.add_argument(*flags, **settings)
    export.add_argument(
        "--static", action="store_true", help="one edge for each pair, weighted by time in contact"
    )
    export.add_argument("output", help="a name that ends in .csv or .graphml")
    return parser


@contextmanager
def _progress(activity: str) -> Iterator[None]:
    """Say what is going on, every few seconds, if it takes that long."""
    finished, started = threading.Event(), time.monotonic()

    def report() -> None:
        while not finished.wait(5 if sys.stderr.isatty() else 30):
            print(f"{activity} ({time.monotonic() - started:.0f} s)", file=sys.stderr)

    threading.Thread(target=report, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def _network(arguments: argparse.Namespace) -> "Network":
    if arguments.file.lower().endswith(".h5"):
        from epimotif.store.networks import load_network

        return load_network(arguments.file, arguments.replicate)
    from epimotif.io.readers.read import read_network

    given = {name: getattr(arguments, name) for name in READ_OPTIONS}
    with _progress("reading"):
        return read_network(arguments.file, **{k: v for k, v in given.items() if v is not None})


def _measure(arguments: argparse.Namespace) -> None:
    network = _network(arguments)
    from epimotif.measures.summary import measure

    with _progress("measuring (the first use also compiles)"):
        found = measure(network)
    if arguments.json:
        defined = {name: None if math.isnan(x) else x for name, x in found.items()}
        print(json.dumps(defined | {"notes": network.notes}, indent=2))
        return
    encoding = sys.stdout.encoding
    for note in network.notes:
        print(f"# {note}".encode(encoding, "backslashreplace").decode(encoding))
    for name, value in found.items():
        print(f"{name:<22} {value if isinstance(value, int) else format(value, '.4f')}")


def _export(arguments: argparse.Namespace) -> None:
    from epimotif.io.export import write_network

    network = _network(arguments)
    for path in write_network(network.static() if arguments.static else network, arguments.output):
        print(f"wrote {path}")


def _dispatch(words: list[str]) -> None:
    if words[:1] == ["run"] and words[1:] not in (["-h"], ["--help"]):
        from epimotif.cli.running import run

        return run(words[1:])
    arguments = _parser().parse_args(words)
    if arguments.command == "clean":
        from epimotif.cli.running import clean

        return clean(arguments)
    {"measure": _measure, "export": _export}[arguments.command](arguments)


def main(argv: Sequence[str] | None = None) -> None:
    try:
        _dispatch(list(sys.argv[1:] if argv is None else argv))
    except EpimotifError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit("Interrupted.")
    except BrokenPipeError:
        sys.exit(1)
