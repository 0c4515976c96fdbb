"""Sum up an ensemble, and set each model beside it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from epimotif.compare import surveillance
from epimotif.compare.comparison import MOST_IN_RANGE, Comparison
from epimotif.compare.view import PASSED_ON, PlannedEpidemic
from epimotif.jobs import costs
from epimotif.jobs.stage import Inputs, NewJob, Stage, Tables
from epimotif.store.hdf5 import Stored, read_tables
from epimotif.store.names import batch_of

if TYPE_CHECKING:
    from epimotif.jobs.planning import StudyPlan

TABLES = {
    "runs": "tau runs dropped index_cases unfinished",
    "outcomes": "tau value runs",
    "estimates": "source tau quantity units values",
    "reach": "tau quantity far runs",
    "between": "tau quantity sd",
    "curves": "source tau t S E I R I_low I_high S_q05 S_q95 I_q05 I_q95 infections onsets",
    "reproduction": "tau own_r0",
    "risks": "tau node risk",
    "groups": "tau group nodes size size_se runs",
    "transmissions": "tau infector infected infections",
    "averted": "source tau quantity units values",
    "scenarios": "scenario tau runs far far_paired size peak time_away",
    "scenario_groups": "tau scenario group nodes runs size averted averted_se",
    **PASSED_ON,
    **surveillance.TABLES,
}


@dataclass(frozen=True)
class Task:
    seed: int
    network: str
    name: str
    replicates: int
    epidemic: PlannedEpidemic
    ensembles: tuple[Stored, ...]
    solutions: tuple[Stored, ...]


def jobs(plan: "StudyPlan") -> Iterator[NewJob]:
    for network, name in plan.cases:
        task = Task(
            seed=plan.study.seed,
            network=network,
            name=name,
            replicates=plan.study.networks[network].replicates,
            epidemic=plan.calibrated(name, plan.epidemic(network, name)),
            ensembles=plan.outputs("ensembles", network, name),
            solutions=plan.outputs("solutions", network, name),
        )
        yield NewJob(task, (network, name), cost=_cost(task))


def _cost(task: Task) -> costs.Cost:
    """It holds one batch, a few numbers for every run, and some thousands of curves."""
    epidemic, batch = task.epidemic.given, len(batch_of(task.ensembles[0]))
    runs = task.replicates * epidemic.runs
    curves = batch + 1000 + min(runs, MOST_IN_RANGE)
    return costs.Cost(
        seconds=0.03 + 2e-8 * costs.run_bytes(epidemic) * runs,
        bytes=costs.run_bytes(epidemic) * curves + 60 * runs * epidemic.rate_count,
    )


def run(task: Task, inputs: Inputs) -> Tables:
    epidemic = task.epidemic.settled(inputs.paths)
    comparison = Comparison(epidemic, task.replicates, inputs.locate(task.ensembles))
    stored = read_tables(inputs.locate(task.solutions), "solutions")
    for name in PASSED_ON:
        if name in stored:
            comparison.add(name, stored[name])
    solved = stored.get("solutions", {})
    for row in range(len(solved.get("model", []))):
        comparison.add_model({name: column[row] for name, column in solved.items()})
    return Tables(comparison.tables(), task, task.seed)


STAGE = Stage(
    "compare", jobs, run, results="comparisons", kind="comparison", tables=TABLES, is_bundled=True
)
