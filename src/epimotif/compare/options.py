"""The scenarios of an epidemic as options to choose from, ranked as far as their runs allow."""

from dataclasses import dataclass

from epimotif.base.intervals import half_width
from epimotif.compare.estimate import Estimate
from epimotif.compare.findings import LEVEL, Interval
from epimotif.compare.results import Results
from epimotif.study.roles import Case


@dataclass(frozen=True, eq=False)
class Option:
    """`time_away` is for each node. `far` is how far off a run too rare to be seen may lie."""

    name: str
    time_away: float
    fall: Estimate
    far: float
    runs: int

    @property
    def averted(self) -> Interval:
        return self._interval(self.fall, self.far)

    def _interval(self, fall: Estimate, far: float) -> Interval:
        return Interval(
            fall.value, float(half_width(fall.error, fall.units, far, self.runs, LEVEL))
        )

    def beats(self, other: "Option") -> bool:
        """On the same runs, which tells more than whether their intervals overlap."""
        return self._interval(self.fall - other.fall, max(self.far, other.far)).excludes_zero


def of(results: Results, case: Case) -> list[Option]:
    """From most to least averted; in a sweep, at its highest τ."""
    tau, nodes = max(results.disease(case.epidemic).tau), results.mean(case.network, "nodes").value
    found = [
        Option(
            x["scenario"],
            x["time_away"] / nodes,
            results.averted(*case, x["scenario"], tau),
            x["far"],
            x["runs"],
        )
        for x in results.compared(*case, "scenarios").to_dict("records")
        if x["tau"] == tau
    ]
    return sorted(found, key=lambda option: -option.fall.value)


def tiers(options: list[Option]) -> list[list[Option]]:
    """Every option of a tier beats every one of the tiers after it."""
    found: list[list[Option]] = []
    for place, option in enumerate(options):
        if all(x.beats(y) for x in options[:place] for y in options[place:]):
            found.append([])
        found[-1].append(option)
    return found
