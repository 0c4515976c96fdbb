"""Write the manual's gallery, for `make record`: python -m epimotif.cli.gallery RESULTS DOCS"""

import argparse
import sys
from pathlib import Path

from epimotif.base.atomic import write_atomically
from epimotif.base.errors import EpimotifError
from epimotif.cli.running import workflow_root
from epimotif.plan.studies import Studies
from epimotif.report.gallery import gallery
from epimotif.study.spec import BUNDLED


def write_gallery(results: Path, docs: Path) -> None:
    studies = Studies({"scale": "paper"}, workflow_root())
    files = gallery({name: studies.paper("paper", name) for name in BUNDLED}, results)
    for paper in BUNDLED:  # a figure may have been renamed since the last time
        for earlier in docs.glob(f"gallery/{paper}_*.png"):
            earlier.unlink()
    for name, content in files.items():
        write_atomically(docs / name, content)
    megabytes = sum(map(len, files.values())) / 1e6
    print(f"Wrote {docs / 'gallery.md'}, with {len(files) - 1} figures in {megabytes:.1f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description="Write the manual's gallery of figures.")
    parser.add_argument("results", type=Path, help="the published scale's, such as results/paper")
    parser.add_argument("docs", type=Path, help="the folder for gallery.md and gallery/")
    arguments = parser.parse_args()
    try:
        write_gallery(arguments.results, arguments.docs)
    except EpimotifError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
