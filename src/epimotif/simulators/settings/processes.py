"""The kinds of epidemic that can be simulated.

The kernels, the checks of settings and the models go by a process's record, never by its name.
"""

from collections.abc import Callable
from dataclasses import dataclass

from epimotif.base.errors import InputError
from epimotif.base.validation import unknown

# For each clock, the stages that some kernel implements. `choice.py` says which kernel that is.
IMPLEMENTED = {
    "continuous": ("SIR", "SEIR", "SIS", "SEIS", "SIRS", "SEIRS"),
    "steps": ("SIR",),
    "generations": ("SIR",),
}


@dataclass(frozen=True)
class Process:
    """`stages` are the states that a case passes through. It refuses what no kernel implements.

    The `clock` is `continuous`; or it ticks in synchronous `steps`, whose length is a setting, or
    in `generations` of length 1 / gamma.
    """

    stages: str
    clock: str = "continuous"

    def __post_init__(self) -> None:
        if self.clock not in IMPLEMENTED:
            raise InputError(unknown("clock", self.clock, IMPLEMENTED), "clock")
        if self.stages not in IMPLEMENTED[self.clock]:
            raise InputError(
                f"no kernel implements {self.stages!r} on the clock {self.clock!r}; "
                f"supported: {', '.join(IMPLEMENTED[self.clock])}",
                "stages",
            )

    @property
    def is_continuous(self) -> bool:
        """Whether it runs in continuous time."""
        return self.clock == "continuous"

    @property
    def has_latent_period(self) -> bool:
        """Whether a case is exposed before it is infectious."""
        return "E" in self.stages

    @property
    def has_immune_period(self) -> bool:
        """Whether recovery brings an immunity that wanes."""
        return "RS" in self.stages

    @property
    def is_recurrent(self) -> bool:
        """Whether a node can be infected again."""
        return self.stages.endswith("S")

    @property
    def outcome(self) -> str:
        """The name of the one number that sums up a run."""
        return "endemic_level" if self.is_recurrent else "final_size"


# Names are in lower case, which is how a user's `process` is looked up.
PROCESSES = {
    "sir": Process("SIR"),
    "sir_steps": Process("SIR", clock="steps"),
    "sir_generations": Process("SIR", clock="generations"),
    "seir": Process("SEIR"),
    "sis": Process("SIS"),
    "sirs": Process("SIRS"),
    "seirs": Process("SEIRS"),
}


def processes_that(qualify: Callable[[Process], bool]) -> str:
    """Their names for a message, such as "sis, sirs and seirs"."""
    names = [name for name, kind in PROCESSES.items() if qualify(kind)]
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"
