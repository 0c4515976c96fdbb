"""Write the results of a user's study by node, by group and by scenario, and its theory."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from epimotif.compare import collect, options, plotted, surveillance, theory
from epimotif.compare.results import Results
from epimotif.compare.view import View
from epimotif.jobs.stage import MORE, Files, Inputs, NewJob, Stage
from epimotif.study.roles import Roles

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan

# The further columns are what was swept, and in `nodes` the chances of a dose.
TABLES = {
    "nodes": f"network epidemic tau node degree risk until group strength {MORE}",
    "groups": f"network epidemic tau group nodes size size_se until {MORE}",
    "transmissions": f"network epidemic tau infector infected infections until {MORE}",
    "scenarios": "network epidemic scenario tau size averted averted_se peak time_away "
    f"people_averted people_averted_se paired contact_rate r0 {MORE}",
    "scenario_groups": "network epidemic tau scenario group nodes size averted averted_se until "
    f"people_averted {MORE}",
    "differences": "network epidemic tau scenario other difference difference_se low high people "
    f"paired {MORE}",
    "theory": "network epidemic tau threshold reproduction_number growth_rate "
    f"outbreak_probability final_size critical_coverage design note {MORE}",
    "subgraphs": f"network subgraph nodes edges copies share_of_edges {MORE}",
    "theory_curves": f"network epidemic source tau final_size outbreak_probability low high {MORE}",
    **{name: f"network epidemic {x} r0 {MORE}" for name, x in surveillance.TABLES.items()},
    "group_contact": "group other share",
    "sizes": "size runs share_of_runs major",
    "activity": "from_day to_day pairs",
}


@dataclass(frozen=True)
class Task:
    view: View
    roles: Roles


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    task = Task(plan.view(pictures=True), plan.roles)
    yield NewJob(task, files=[f"{name}.csv" for name in TABLES])


def run(task: Task, inputs: Inputs) -> Files:
    results, roles = Results(task.view, inputs.paths), task.roles
    by_case = {
        "nodes": collect.nodes(results, roles.subject),
        "groups": collect.groups(results),
        "transmissions": collect.transmissions(results),
        "scenarios": collect.scenarios(results),
        "scenario_groups": collect.scenario_groups(results),
        "differences": options.differences(results, roles.controlled),
        "theory": theory.numbers(results),
        "subgraphs": theory.subgraphs(results),
        "theory_curves": theory.against_tau(results),
    }
    by_case |= {name: collect.watched(results, name) for name in surveillance.TABLES}
    tables = {name: collect.with_sweeps(results, table) for name, table in by_case.items()}
    tables["group_contact"] = plotted.group_contact(results, roles)
    tables["sizes"] = plotted.sizes(results, roles)
    tables["activity"] = plotted.activity(results, roles)
    return Files({f"{name}.csv": table for name, table in tables.items()})


STAGE = Stage("nodes", jobs, run, tables=TABLES)
