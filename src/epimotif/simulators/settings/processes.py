"""The kinds of epidemic that can be simulated."""

from typing import NamedTuple


class Process(NamedTuple):
    """`stages` are the states that a case passes through."""

    stages: str
    is_continuous: bool = True

    @property
    def is_recurrent(self) -> bool:
        """Whether a node can be infected again."""
        return self.stages.endswith("S")

    @property
    def outcome(self) -> str:
        """The name of the one number that sums up a run."""
        return "endemic_level" if self.is_recurrent else "final_size"


PROCESSES = {
    "sir": Process("SIR"),
    "sir_steps": Process("SIR", is_continuous=False),
    "sir_generations": Process("SIR", is_continuous=False),
    "seir": Process("SEIR"),
    "sis": Process("SIS"),
    "sirs": Process("SIRS"),
    "seirs": Process("SEIRS"),
}
