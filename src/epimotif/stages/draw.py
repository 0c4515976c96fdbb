"""Make one of a study's `items`: a figure, a diagram or a table, of a paper or of a user."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

import pandas as pd

from epimotif.base.errors import InputError, NoResultError, under
from epimotif.base.sources import public_modules
from epimotif.compare.findings import all_dropped
from epimotif.compare.results import Results
from epimotif.compare.view import View
from epimotif.io.text import to_latex, to_markdown
from epimotif.jobs.stage import MORE, Files, Inputs, NewJob, Stage
from epimotif.plots.save import as_files, drawing_in_our_style
from epimotif.store.user_code import UserFunction
from epimotif.study.figures import FigureSettings

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan
    from epimotif.study.spec import ItemEntry, Study

_TABLE_FORMATS = ("csv", "md", "tex")


@dataclass(frozen=True)
class Task:
    """`function` is a user's, or else the module of a paper that has a function called `name`.

    A table has no `figures`, so that changing them leaves it alone.
    """

    kind: str
    view: View
    function: UserFunction | str
    name: str
    figures: FigureSettings | None = None

    @property
    def paper(self) -> str:
        return str(self.function).split(".")[-2]


def jobs(plan: "StudyPlan") -> list[NewJob]:
    # A list, so that all are described before any is planned, and none waits for another's table.
    return [_job(plan, name, item) for name, item in plan.study.items.items()]


def _job(plan: "StudyPlan", name: str, item: "ItemEntry") -> NewJob:
    figures = None if item.kind == "table" else plan.settings.figures
    if item.function:
        view = plan.view(item.networks, item.epidemics, everything=True)
        task = Task(item.kind, view, item.function, name, figures)
        rule, uses = f"study_{item.kind}", public_modules()
    else:
        view = plan.view(item.networks, item.epidemics, pictures=item.pictures)
        if plan.published and _differs(plan.study, plan.published, item):
            view = replace(view, changed=tuple(plan.study.changed))
        module = f"epimotif.papers.{plan.study.file.name}.{item.kind}s"
        task = Task(item.kind, view, module, name, figures)
        rule, uses = item.kind, [module]
    endings = list(figures.formats if figures else _TABLE_FORMATS)
    if rule == "figure":  # a diagram, or a user's figure, comes with no table of what it plots
        endings.append("csv")
    files = [f"{name}.{ending}" for ending in endings]
    return NewJob(task, files=files, uses=uses, settings=figures, rule=rule)


def _differs(study: "Study", published: "Study", item: "ItemEntry") -> bool:
    """Whether the changed parameters reach the networks or the epidemics of an item."""
    if not study.changed:
        return False
    if any(_recipe(study, name) != _recipe(published, name) for name in item.networks):
        return True
    return any(
        study.epidemics[name].epidemic != published.epidemics[name].epidemic
        for name in item.epidemics
    )


def _recipe(study: "Study", network: str | None) -> list[Any]:
    """The settings of a network, of its source, and so on."""
    if network not in study.networks:
        return []
    entry = study.networks[network]
    return [entry.settings, *_recipe(study, entry.source)]


def run(task: Task, inputs: Inputs) -> Files:
    results = Results(task.view, inputs.paths)
    if isinstance(task.function, UserFunction):
        with under(f"items.{task.name}"):
            return _of_a_user(task, task.function, results)
    function = getattr(import_module(task.function), task.name)
    if task.kind == "table":
        return _of_a_paper(task, function, results)
    from epimotif.plots.printed import for_print

    with for_print(task.figures):
        return _of_a_paper(task, function, results)


def _of_a_paper(task: Task, function: Callable[..., Any], results: Results) -> Files:
    if task.kind == "diagram":
        return Files(as_files(function(), task.name, "", task.figures, task.paper))
    if cause := all_dropped(results):
        return _nothing_to_show(task, cause, results)
    try:
        item = function(results)
    except NoResultError as error:
        return _nothing_to_show(task, str(error), results)
    if task.kind == "figure":
        figure, data = item
        return _figure_files(task, figure, data, results)
    return _table_files(task.name, item.data, item.shown, results)


def _nothing_to_show(task: Task, cause: str, results: Results) -> Files:
    """Other parameters may give no epidemic. That is a result, and must not cost the page."""
    from epimotif.plots.style import note

    if results.changed:
        cause = f"with {', '.join(results.changed)}, {cause}"
    warnings.warn(f"{task.name} has nothing to show: {cause}", stacklevel=1)
    text = f"There is nothing to show: {cause}."
    table = pd.DataFrame({"note": [text]})
    if task.kind == "figure":
        return _figure_files(task, note(text), table, results)
    return _table_files(task.name, table, table, results)


def _figure_files(task: Task, figure: Any, data: pd.DataFrame, results: Results) -> Files:
    pictures = as_files(figure, task.name, results.provenance(), task.figures, task.paper)
    return Files({f"{task.name}.csv": data} | pictures)


def _of_a_user(task: Task, function: UserFunction, results: Results) -> Files:
    with drawing_in_our_style(task.figures):
        with function.running("results") as make:
            item = make(results)
        figure: Any = getattr(item, "figure", None)  # of a Figure, of Axes, or of seaborn's grids
        is_figure, is_table = hasattr(figure, "savefig"), isinstance(item, pd.DataFrame | pd.Series)
        if task.kind == "figure" and is_figure:
            with function.blamed():  # matplotlib finds some faults only as it draws
                return Files(as_files(figure, task.name, results.provenance(), task.figures))
    if task.kind == "table" and is_table:
        table = _flat(pd.DataFrame(item))
        return _table_files(task.name, table, table, results)
    wanted = "a matplotlib Figure" if task.kind == "figure" else "a pandas DataFrame"
    problem = f"{function} should return {wanted}, not {type(item).__name__}"
    if is_figure or is_table:
        problem += f"; or give the item kind: {'figure' if is_figure else 'table'}"
    raise InputError(problem)


def _flat(table: pd.DataFrame) -> pd.DataFrame:
    """With one row of headers, and with its index as columns unless that only numbers the rows."""
    if any(table.index.names) or not pd.api.types.is_integer_dtype(table.index):
        table = table.reset_index(allow_duplicates=True)
    levels = (x if isinstance(x, tuple) else (x,) for x in table.columns)
    names = [" ".join(map(str, parts)).strip() for parts in levels]
    if len(set(names)) < len(names):
        raise InputError(f"the table's columns should all differ (got {', '.join(names)})")
    return table.set_axis(names, axis=1)


def _table_files(name: str, data: pd.DataFrame, shown: pd.DataFrame, results: Results) -> Files:
    markdown, latex = to_markdown(shown), to_latex(shown)
    if results.networks:
        size = results.provenance()
        if results.changed:
            size += ". The published values are left out, since they no longer apply."
        markdown += f"\n{size}\n"
        latex = "".join(f"% {line}\n" for line in size.splitlines()) + latex
    return Files({f"{name}.csv": data, f"{name}.md": markdown, f"{name}.tex": latex})


STAGE = Stage("draw", jobs, run, tables={MORE: MORE}, is_bundled=True)
