"""Make the papers' figures, diagrams and tables."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from epimotif.base.atomic import write_atomically
from epimotif.compare.results import Results
from epimotif.io.text import to_latex, to_markdown, write_csv
from epimotif.jobs.runner import running
from epimotif.plots.save import save
from epimotif.store.hdf5 import Stored

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake


def figure(draw: Any, results: Results, png: Stored, pdf: Stored, csv: Stored) -> None:
    drawing, data = draw(results)
    write_csv(data, csv.path)
    save(drawing, results.provenance(), png.path, pdf.path)


def diagram(draw: Any, _results: Results, png: Stored, pdf: Stored) -> None:
    save(draw(), "", png.path, pdf.path)


def table(make: Any, results: Results, csv: Stored, md: Stored, tex: Stored) -> None:
    made, size = make(results), results.provenance() if results.networks else ""
    if results.changed and results.networks:
        size += ". The published values are left out, since they no longer apply."
    write_csv(made.data, csv.path)
    write_atomically(md, to_markdown(made.shown) + f"\n{size}\n" * bool(size))
    write_atomically(
        tex, "".join(f"% {line}\n" for line in size.splitlines()) + to_latex(made.shown)
    )


WRITERS: dict[str, Any] = {"figure": figure, "diagram": diagram, "table": table}

with running(snakemake) as work:
    for task, *outputs in work.each(snakemake.output):
        function = getattr(import_module(task.module), task.name)
        WRITERS[task.kind](function, Results(task.view, snakemake.input), *outputs)
