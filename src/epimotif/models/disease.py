"""A disease, as far as a model can be told of it."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from epimotif.base.errors import NotApplicableError
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.settings.interventions import Isolation
from epimotif.simulators.settings.periods import AT_ONCE, Period
from epimotif.simulators.settings.processes import PROCESSES
from epimotif.simulators.settings.selection import Selection

QUANTILES = 2**14
_MIDDLES = (np.arange(QUANTILES) + 0.5) / QUANTILES
_FINER = 16  # samples for each quantile, where several periods combine
# Settings of a simulated disease, and what a model assumes in their place
UNMODELLED = {
    "isolate": "no case is isolated",
    "trace": "no contact is traced",
    "distance": "rates never change",
    "vaccinate": "nobody is vaccinated",
    "initial_infected": "index cases are drawn from all nodes alike",
    "latent_period": "a node is infectious as soon as it is infected",
    "infectious_period": "the infectious period is exponential",
    "immune_period": "immunity never wanes",
    "immune": "nobody is immune at the start",
    "susceptibility": "all nodes are equally susceptible",
}
_IN_A_NATURAL_HISTORY = ("isolate", "latent_period", "infectious_period", "immune")


def modelled_stages(process: str) -> str:
    """A process as the models know it: by its stages in lower case, whatever its name.

    Small steps stand for continuous time. It is empty for any other clock, or an unknown name.
    """
    kind = PROCESSES.get(process)
    if kind is None or kind.clock not in ("continuous", "steps"):
        return ""
    return kind.stages.lower()


def refuse_unmodelled(settings: Collection[str], *, whole_disease: bool) -> None:
    for name, assumption in UNMODELLED.items():
        if name in settings and not (whole_disease and name in _IN_A_NATURAL_HISTORY):
            raise NotApplicableError(f"it assumes that {assumption}, so it cannot follow {name}")


def sobol(dimensions: int, count: int) -> np.ndarray:
    """A row of evenly spread points for each dimension, all inside (0, 1), and always the same."""
    from scipy.stats import qmc

    engine, piece = qmc.Sobol(dimensions, bits=23, rng=0), min(count, 4096)
    pieces = [engine.random(piece).T.astype(np.float32) for _ in range(count // piece)]
    return np.hstack(pieces) + np.float32(2**-24)


def _share_immune(immune: object, nodes: int | None) -> float:
    if not immune:
        return 0.0
    if (
        not isinstance(immune, Selection)
        or immune.by != "random"
        or immune.group
        or immune.labels is not None
    ):
        raise NotApplicableError("it assumes that the immune are drawn from all nodes alike")
    if immune.count and not nodes:
        raise NotApplicableError("it needs immune as a fraction, since it counts no nodes")
    return immune.fraction or min((immune.count or 0) / (nodes or 1), 1)


@dataclass(frozen=True)
class NaturalHistory:
    """A disease, as `solve` passes it to a model that takes `disease`: SIR or SEIR.

    Its arrays are evenly spaced quantiles of a time, so that a mean over one is an expectation.

    Parameters
    ----------
    infectious_period
        The period for which a case is infectious. It is a checked object, with a `mean` and
        `quantiles`, and not the mapping that describes it.
    latent_period
        The period from infection until a case is infectious, in the same form. With one the disease
        is SEIR, and with None it is SIR.
    immune
        The share of all nodes that are immune at the start, chosen at random.
    isolate
        The `probability` that a case is detected and isolated, and the `delay` from its becoming
        infectious, as attributes. None means no isolation.
    """

    infectious_period: Period
    latent_period: Period | None = None
    immune: float = 0
    isolate: Isolation | None = None

    @classmethod
    def of(cls, epidemic: Epidemic, nodes: int | None = None) -> "NaturalHistory":
        """The natural history of an epidemic's disease.

        Parameters
        ----------
        epidemic
            The checked settings of an epidemic, as in `Ensemble.epidemic`.
        nodes
            The size of the network, which turns a `count` of immune nodes into a share. With None,
            only a `fraction` is allowed.

        Raises
        ------
        NotApplicableError
            If the epidemic has more to it, such as reinfection, tracing or targeted immunity.
        """
        if modelled_stages(epidemic.process) not in ("sir", "seir"):
            raise NotApplicableError(
                f"it describes SIR and SEIR in continuous time, not {epidemic.process}"
            )
        refuse_unmodelled(epidemic.refinements, whole_disease=True)
        share = _share_immune(epidemic.immune, nodes)
        return cls(epidemic.time_infectious, epidemic.latent_period, share, epidemic.isolate)

    @cached_property
    def latent(self) -> np.ndarray:
        """Quantiles of the time from infection until a case is infectious; all 0 for SIR."""
        return (self.latent_period or AT_ONCE).quantiles(_MIDDLES)

    @cached_property
    def infectious(self) -> np.ndarray:
        """Quantiles of the time from becoming infectious until recovery."""
        return self.infectious_period.quantiles(_MIDDLES)

    @cached_property
    def spreading(self) -> np.ndarray:
        """Quantiles of the time from becoming infectious until recovery or isolation."""
        if not self.isolate:
            return self.infectious
        infectious, delay, chance = _drawn(
            self.infectious, self.isolate.delay.quantiles(_MIDDLES), _MIDDLES
        )
        return _quantiles(
            np.where(chance < self.isolate.probability, np.minimum(infectious, delay), infectious)
        )

    @cached_property
    def until_recovery(self) -> np.ndarray:
        """Quantiles of the time from infection until recovery."""
        return _quantiles(np.add(*_drawn(self.latent, self.infectious)))


def _drawn(*tables: np.ndarray) -> list[np.ndarray]:
    """Independently from each table of quantiles."""
    places = (sobol(len(tables), _FINER * QUANTILES) * QUANTILES).astype(int)
    return [table[row] for table, row in zip(tables, places, strict=True)]


def _quantiles(sample: np.ndarray) -> np.ndarray:
    return np.sort(sample).reshape(-1, _FINER).mean(axis=1)
