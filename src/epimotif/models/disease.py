"""A disease, as far as a model can be told of it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from epimotif.base.errors import NotApplicableError
from epimotif.simulators.settings.cases import ORDINARY, CaseMix, CaseType, Importation, Kind
from epimotif.simulators.settings.epidemic import OF_CASES, Epidemic
from epimotif.simulators.settings.interventions import Isolation, Vaccination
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
    "infectiousness": "all cases are equally infectious",
    "case_types": "all cases are of one type",
    "importation": "no infection comes from outside",
}
# Those that a user's model follows if it takes `disease`, and those that ours then follow
IN_A_NATURAL_HISTORY = ("isolate", "latent_period", "infectious_period", "immune")
IN_THE_THEORY = (*IN_A_NATURAL_HISTORY, *OF_CASES, "vaccinate")


def modelled_stages(process: str) -> str:
    """A process as the models know it: by its stages in lower case, whatever its name.

    Small steps stand for continuous time. It is empty for any other clock, or an unknown name.
    """
    kind = PROCESSES.get(process)
    if kind is None or kind.clock not in ("continuous", "steps"):
        return ""
    return kind.stages.lower()


def refuse_unmodelled(settings: Collection[str], followed: Collection[str]) -> None:
    for name, assumption in UNMODELLED.items():
        if name in settings and name not in followed:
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
    return _share_at_random(immune, nodes, "immune", "the immune")


def _share_at_random(chosen: object, nodes: int | None, key: str, who: str) -> float:
    if (
        not isinstance(chosen, Selection)
        or chosen.by != "random"
        or chosen.group
        or chosen.labels is not None
    ):
        raise NotApplicableError(f"it assumes that {who} are drawn from all nodes alike")
    if chosen.count and not nodes:
        raise NotApplicableError(f"it needs {key} as a fraction, since it counts no nodes")
    return chosen.fraction or min((chosen.count or 0) / (nodes or 1), 1)


class Vaccinated(NamedTuple):
    """A `share` of all nodes, which have had one kind of vaccine before the epidemic starts."""

    share: float
    efficacy: float
    leaky: bool


def _vaccinated(campaigns: Collection[Vaccination], nodes: int | None) -> tuple[Vaccinated, ...]:
    """Each campaign passes over those that the earlier ones chose."""
    groups, left = [], 1.0
    for campaign in campaigns:
        if campaign.time or campaign.per_day:
            raise NotApplicableError("it can follow vaccinate only if every dose is at time 0")
        share = min(_share_at_random(campaign, nodes, "vaccinate", "the vaccinated"), left)
        groups.append(Vaccinated(share, campaign.efficacy, campaign.leaky))
        left -= share
    return tuple(groups)


class Cases(NamedTuple):
    """A sample of cases: the place of each among the `kinds` of its mix, and what it draws."""

    kind: np.ndarray
    infectiousness: np.ndarray
    latent: np.ndarray
    infectious: np.ndarray
    spreading: np.ndarray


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
    infectiousness
        The law of a factor on the rate out of each case, in the form of a period. None means 1. It
        and the rest are only for our own models, and your model is never given them.
    case_types
        The checked types of case, by their names.
    vaccinated
        The `share` of the nodes, the `efficacy` and whether it is `leaky`, for each campaign.
    importation
        The `rate`, `start` and `end` of infection from outside. None means that there is none.
    """

    infectious_period: Period
    latent_period: Period | None = None
    immune: float = 0
    isolate: Isolation | None = None
    infectiousness: Period | None = None
    case_types: Mapping[str, CaseType] = field(default_factory=dict, hash=False)
    vaccinated: tuple[Vaccinated, ...] = ()
    importation: Importation | None = None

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
        refuse_unmodelled(epidemic.refinements, IN_THE_THEORY)
        if epidemic.node_infectiousness:
            raise NotApplicableError(
                "it assumes that infectiousness is drawn for each case, and not set by node"
            )
        return cls(
            epidemic.time_infectious,
            epidemic.latent_period,
            _share_immune(epidemic.immune, nodes),
            epidemic.isolate,
            epidemic.infectiousness or None,
            epidemic.case_types,
            _vaccinated(epidemic.vaccinate, nodes),
            epidemic.importation,
        )

    @cached_property
    def mix(self) -> CaseMix:
        """The `kinds` of case, each with its probability and its periods."""
        ordinary = Kind(ORDINARY, 1, 1, True, self.latent_period, self.infectious_period, None)
        return CaseMix.of(ordinary, self.case_types, self.infectiousness)

    @property
    def protected(self) -> float:
        """The chance that a vaccine makes a node immune."""
        return sum(x.share * x.efficacy for x in self.vaccinated if not x.leaky)

    @cached_property
    def latent_by_kind(self) -> np.ndarray:
        """Quantiles of the latent period, with a row for each of the kinds in `mix`."""
        return np.array([(x.latent or AT_ONCE).quantiles(_MIDDLES) for x in self.mix.kinds])

    @cached_property
    def cases(self) -> Cases:
        """An evenly spread sample of cases, in which all that they draw goes together."""
        kinds, isolate = self.mix.kinds, self.isolate or Isolation(probability=0)
        places = _drawn(*[np.arange(QUANTILES)] * 6)
        of_period, of_factor, of_kind, of_latent, of_delay, of_detection = places
        ends = np.cumsum([x.probability for x in kinds])[:-1]
        kind = np.searchsorted(ends, _MIDDLES[of_kind])
        infectious = np.array([x.infectious.quantiles(_MIDDLES) for x in kinds])[kind, of_period]
        factor = np.array([x.infectiousness for x in kinds], float)[kind]
        if self.infectiousness:
            factor *= self.infectiousness.quantiles(_MIDDLES)[of_factor]
        chance = np.array([isolate.probability * x.detectable for x in kinds])[kind]
        delay = isolate.delay.quantiles(_MIDDLES)[of_delay]
        spreading = np.where(
            _MIDDLES[of_detection] < chance, np.fmin(infectious, delay), infectious
        )
        return Cases(kind, factor, self.latent_by_kind[kind, of_latent], infectious, spreading)

    @cached_property
    def latent(self) -> np.ndarray:
        """Quantiles of the time from infection until a case is infectious; all 0 for SIR."""
        return _quantiles(self.cases.latent) if self.case_types else self.latent_by_kind[0]

    @cached_property
    def infectious(self) -> np.ndarray:
        """Quantiles of the time from becoming infectious until recovery."""
        if self.case_types:
            return _quantiles(self.cases.infectious)
        return self.infectious_period.quantiles(_MIDDLES)

    @cached_property
    def spreading(self) -> np.ndarray:
        """Quantiles of the time from becoming infectious until recovery or isolation."""
        if self.case_types:
            return _quantiles(self.cases.spreading)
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
        if self.case_types:
            return _quantiles(self.cases.latent + self.cases.infectious)
        return _quantiles(np.add(*_drawn(self.latent, self.infectious)))


def _drawn(*tables: np.ndarray) -> list[np.ndarray]:
    """Independently from each table of quantiles."""
    places = (sobol(len(tables), _FINER * QUANTILES) * QUANTILES).astype(int)
    return [table[row] for table, row in zip(tables, places, strict=True)]


def _quantiles(sample: np.ndarray) -> np.ndarray:
    return np.sort(sample).reshape(-1, _FINER).mean(axis=1)
