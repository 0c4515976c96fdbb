"""The runs of one epidemic on one network."""

import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.intervals import NINE_IN_TEN, Spread, error_of_mean, half_width, is_major, reach
from epimotif.base.notebook import summary_table
from epimotif.base.validation import Probability, listed, parse
from epimotif.simulators.runs.tally import event_columns
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.surveillance.views import Surveillance
from epimotif.structure.grouping import Grouping

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_RUNS_DRAWN = 10
_LATE = 0.25  # of the runs, weighted by their peaks
_LOOKS = {  # Okabe and Ito's colours
    "S": ("susceptible", "#0072B2", "--"),
    "E": ("exposed", "#E69F00", "-."),
    "I": ("infectious", "#D55E00", "-"),
    "R": ("recovered or immune", "#009E73", ":"),
}


@dataclass(frozen=True, repr=False)
class Ensemble(Surveillance):
    """The runs of one epidemic on one network, as `simulate` returns them.

    The parameters are also its attributes. Their arrays have a row for every run, kept or dropped,
    and their curves count nodes. Results such as `final_size`, `peak` and `mean` cover only the
    kept runs, as fractions of the nodes.

    Parameters
    ----------
    epidemic
        The checked settings that were given to `simulate`.
    nodes
        The number of nodes in the network.
    t
        The grid of times at which the curves count nodes. It is empty with `curves=False`.
    susceptible
        The number of susceptible nodes, with a row for each run and a column for each time.
    infected
        The number of infectious nodes, with a row for each run and a column for each time.
    outcome
        For each run, its final size; or its endemic level, where nodes can be infected again.
    kept
        For each run, whether it reached the prevalence that `outbreak` and `align` ask for.
    shift
        For each run, the time after its start that `align` moved to t = 0. Without `align` it is 0.
    exposed
        The number of nodes in their latent period, with a row for each run and a column for each
        time. It has no columns if the process has no latent period.
    tau
        The rate of transmission that was used, also where `r0` was given.
    labels
        The name of each node, in order.
    infections
        For each node, the number of kept runs that infect it.
    log
        The recorded events, as an array with a row for each infection and nodes by number. `events`
        makes a table of it.
    index_cases
        The number of nodes infected at the start of each run.
    highest
        For each run, its peak in nodes. With None, it is the highest point of `infected`.
    highest_at
        For each run, when it first reaches that peak. It is taken from the grid if `highest` is
        None.
    unfinished
        For each run of SIR or SEIR, the number of its cases that outlast the curves. None means 0.
    time_away
        For each run, the time that nodes spent isolated or in quarantine, summed. None means 0.
    start_time
        For each run on timed contacts, the day of the recording at which it began. None means 0.
    grouping
        The names of the network's groups, and the group of each node. None if it has no groups.
    group_squares
        For each group, the square of its number of cases, summed over the kept runs. Only
        `by_group` needs it, for its standard errors.
    run_groups
        Each run's cases, with a column for each group. It has columns only with `paired=True`, and
        up to 100 groups.
    pairing
        A mark that is equal for ensembles with the same network and random numbers. None means that
        these runs pair with no others.
    immune_at_start
        The number of nodes that are immune at the start of each run.
    so_far
        The number of infections up to each time, with a row for each run. It is None or empty where
        `susceptible` tells them. `incidence` reads it.
    type_counts
        For each run and each type of case, its cases and the infections that they cause. `by_type`
        reads it.

    Examples
    --------
    >>> import epimotif as em
    >>> runs = em.simulate(em.regular(200, 4, rng=1), tau=2, runs=20, points=11, rng=1)
    >>> runs.infected.shape
    (20, 11)
    >>> list(runs.mean().columns)
    ['t', 'S', 'I', 'R', 'I_low', 'I_high']
    >>> bool((runs.peak <= runs.final_size).all())
    True
    """

    epidemic: Epidemic
    nodes: int
    t: np.ndarray
    susceptible: np.ndarray
    infected: np.ndarray
    outcome: np.ndarray
    kept: np.ndarray
    shift: np.ndarray
    exposed: np.ndarray
    tau: float
    labels: Sequence[Hashable]
    infections: np.ndarray
    log: np.ndarray
    index_cases: int = 1
    highest: Any = None
    highest_at: Any = None
    unfinished: Any = None
    time_away: Any = None
    start_time: Any = None
    grouping: Grouping | None = None
    group_squares: Any = None
    run_groups: Any = None
    pairing: Any = None
    immune_at_start: int = 0
    so_far: Any = None
    type_counts: Any = None

    def __post_init__(self) -> None:
        """One that is made from curves alone has the peaks of its grid."""
        zeros = np.zeros(len(self.kept))
        for name in ("unfinished", "time_away", "start_time"):
            if getattr(self, name) is None:
                vars(self)[name] = zeros
        if self.highest is None and len(self.t):
            peaks = self.infected.argmax(axis=1)
            vars(self).update(highest=self.infected.max(axis=1), highest_at=self.t[peaks])

    def _outcome(self, name: str) -> np.ndarray:
        if name != self.epidemic.outcome:
            raise InputError(f"{self.epidemic.process} has {self.epidemic.outcome}, not {name}")
        return self.outcome[self.kept]

    @property
    def final_size(self) -> np.ndarray:
        """For each kept run, the fraction of all nodes ever infected, even after `t_max`."""
        return self._outcome("final_size")

    @property
    def endemic_level(self) -> np.ndarray:
        """For each kept run with reinfection, mean prevalence from `endemic_from` to `t_max`."""
        return self._outcome("endemic_level")

    @property
    def peak(self) -> np.ndarray:
        """For each kept run, the largest fraction infectious at once, whatever the grid of times.

        It is that of the whole epidemic; or up to `t_max`, where nodes can be infected again.
        """
        self._counts()
        return self.highest[self.kept] / self.nodes

    @property
    def peak_time(self) -> np.ndarray:
        """When each kept run first reaches its `peak`, on the same axis as the curves."""
        self._counts()
        return self.highest_at[self.kept]

    @property
    def note(self) -> str:
        """What `t_max` cuts off, if anything."""
        cases = self.outcome[self.kept].sum() * self.nodes
        return self.epidemic.cut_off(self.unfinished[self.kept].sum() / (cases or 1))

    def _noted(self, table: Any) -> Any:
        if self.note:
            table.attrs["note"] = self.note
        return table

    @property
    def dropped(self) -> float:
        """The share of runs that never reached `outbreak` or `align`."""
        return float(1 - self.kept.mean())

    @property
    def risk(self) -> "pd.Series":
        """For each node, by label, the share of kept runs that infect it, also as an index case.

        Where nodes can be infected again, it is the risk up to `t_max`.
        """
        import pandas as pd

        index = pd.Index(self.labels, name="node", tupleize_cols=False)
        risk = pd.Series(self.infections / (self.kept.sum() or np.nan), index, name="risk")
        return self._noted(risk) if self.epidemic.kind.is_recurrent else risk

    def events(self) -> "pd.DataFrame":
        """Every infection of the kept runs, in order.

        Returns
        -------
        pandas.DataFrame
            The columns are `run`, `node`, `infector`, and the times of being `infected`, of
            becoming `infectious` and of having `recovered`, on the same axis as the curves. Nodes
            go by label, and an index or imported case has no infector. With `isolate`, `detected`
            says when a case was detected, if it was. With `case_types`, `type` gives its type.

        Raises
        ------
        InputError
            If `simulate` was not given `events=True`.
        """
        import pandas as pd

        if not self.epidemic.events:
            raise InputError("were not recorded; give simulate events=True", "events")
        frame = pd.DataFrame(event_columns(self.epidemic, self.log))
        labels = pd.Series(self.labels).convert_dtypes().array
        for name in ("node", "infector"):
            frame[name] = labels.take(frame[name].to_numpy(int), allow_fill=True)
        return self._noted(frame) if self.epidemic.kind.is_recurrent else frame

    def _groups(self) -> Grouping:
        if self.grouping is None:
            raise InputError("the network has no groups; give groups when you read or make it")
        return self.grouping

    @property
    def group_cases(self) -> np.ndarray:
        """For each group, its cases summed over the kept runs."""
        return np.bincount(self._groups().codes, self.infections)

    @property
    def group_pairs(self) -> np.ndarray:
        """For each recorded transmission, the groups of the infector and of the infected."""
        return self._groups().codes[self.log[self.log[:, 2] >= 0][:, [2, 1]].astype(int)]

    def by_group(self) -> "pd.DataFrame":
        """The mean share of each group that the kept runs infect.

        Where nodes can be infected again, that is the share infected up to `t_max`.

        Returns
        -------
        pandas.DataFrame
            A row for each group: its number of `nodes`, the mean share of them infected as `size`,
            and the standard error of that as `size_se`.

        Raises
        ------
        InputError
            If the network has no groups.
        """
        import pandas as pd

        groups, runs = self._groups(), int(self.kept.sum())
        size = self.group_cases / (runs or np.nan) / groups.sizes
        error = error_of_mean(self.group_cases, self.group_squares, runs) / groups.sizes
        index = pd.Index(groups.names, name="group", tupleize_cols=False)
        table = pd.DataFrame({"nodes": groups.sizes, "size": size, "size_se": error}, index)
        return self._noted(table) if self.epidemic.kind.is_recurrent else table

    def who_infects_whom(self) -> "pd.DataFrame":
        """The mean number of infections in a kept run, from each group (row) to each (column).

        Raises
        ------
        InputError
            If the network has no groups, or `simulate` was not given `events=True`.
        """
        import pandas as pd

        if not self.epidemic.events:
            raise InputError("were not recorded; give simulate events=True", "events")
        groups = self._groups()
        counts = np.zeros((len(groups.names),) * 2)
        np.add.at(counts, tuple(self.group_pairs.T), 1)
        rows, columns = (pd.Index(groups.names, name=x) for x in ("infector", "infected"))
        return pd.DataFrame(counts / (self.kept.sum() or np.nan), rows, columns)

    def _counts(self) -> dict[str, np.ndarray]:
        """The curves of every compartment but R, which holds the rest."""
        if not self.epidemic.curves:
            raise InputError("was false, so no time courses were kept", "curves")
        counts = {"S": self.susceptible, "E": self.exposed, "I": self.infected}
        return {name: x for name, x in counts.items() if name in self.epidemic.kind.stages}

    def to_frame(self) -> "pd.DataFrame":
        """The curves of the kept runs, as fractions of the nodes.

        Returns
        -------
        pandas.DataFrame
            A row for each run at each time, with the columns `run`, `t`, `S`, `I` and `R`; and `E`,
            if the process has a latent period.

        Raises
        ------
        InputError
            If `simulate` was given `curves=False`.
        """
        import pandas as pd

        runs = np.flatnonzero(self.kept)
        counts = {name: x[runs].ravel() for name, x in self._counts().items()}
        counts["R"] = self.nodes - np.sum(list(counts.values()), axis=0)
        index = {"run": np.repeat(runs, len(self.t)), "t": np.tile(self.t, len(runs))}
        return self._noted(
            pd.DataFrame(index | {name: x / self.nodes for name, x in counts.items()})
        )

    def _band(self, mean: np.ndarray, runs: int) -> dict[str, np.ndarray]:
        kept, nodes, recurrent = self.kept[:, None], self.nodes, self.epidemic.kind.is_recurrent
        squares = np.einsum("rt,rt,r->t", self.infected, self.infected, self.kept, dtype=float)
        variance = np.maximum(squares / nodes**2 - runs * mean**2, 0) / (runs - 1 or np.nan)
        lowest = self.infected.min(0, initial=nodes, where=kept) / nodes
        seen = Spread(lowest, self.infected.max(0, initial=0, where=kept) / nodes)
        any_major = is_major(self.outcome[self.kept], nodes, recurrent).any()
        far = reach(mean, seen, nodes, self.epidemic.may_die_out(self.index_cases), any_major)
        half = half_width(
            np.sqrt(variance / runs), runs, far * self.epidemic.left_to_chance, runs, 0.95
        )
        return {"I_low": np.maximum(mean - half, 0), "I_high": np.minimum(mean + half, 1)}

    def mean(self) -> "pd.DataFrame":
        """The mean curves over the kept runs, as fractions of the nodes.

        It warns if the curves stop before many runs have peaked.

        Returns
        -------
        pandas.DataFrame
            A row for each time, with the columns `t`, `S`, `I` and `R`; and `E`, if the process has
            a latent period. `I_low` and `I_high` bound a 95% interval for the mean of `I`; one or
            two runs give no interval. Single runs range far more widely, as `quantiles` shows. If
            no run was kept, it has no rows.

        Raises
        ------
        InputError
            If `simulate` was given `curves=False`.
        """
        import pandas as pd

        runs, kept = int(self.kept.sum()), self.kept[:, None]
        sums = {name: x.sum(0, np.int64, where=kept) for name, x in self._counts().items()}
        sums["R"] = runs * self.nodes - np.sum(list(sums.values()), axis=0)
        means = {name: x / (max(runs, 1) * self.nodes) for name, x in sums.items()}
        frame = pd.DataFrame({"t": self.t} | means | self._band(means["I"], max(runs, 1)))
        if self.peak[self.peak_time > self.t[-1]].sum() > _LATE * self.peak.sum():
            cut = self.note or f"the curves stop at t = {self.t[-1]:g}"
            advice = "see peak and peak_time, or give a longer t_max"
            warnings.warn(f"{cut}, and many runs peak later; {advice}", stacklevel=2)
        return self._noted(frame if runs else frame[:0])

    def quantiles(self, levels: float | Sequence[float] = NINE_IN_TEN) -> "pd.DataFrame":
        """The range of single runs over time, as fractions of the nodes.

        Each time and compartment is taken alone, so no one run need follow a quantile's curve.

        Parameters
        ----------
        levels
            The quantiles, from 0 to 1. By default, nine kept runs in ten lie between the two.

        Returns
        -------
        pandas.DataFrame
            A row for each `quantile` and time `t`, with the columns `S`, `I` and `R`; and `E`, if
            the process has a latent period. If no run was kept, it has no rows.

        Raises
        ------
        InputError
            If `simulate` was given `curves=False`.

        Examples
        --------
        >>> import epimotif as em
        >>> runs = em.simulate(em.regular(200, 4, rng=1), tau=2, runs=100, points=11, rng=1)
        >>> people = 200 * runs.quantiles().pivot(index="t", columns="quantile", values="I")
        >>> people.shape
        (11, 2)
        """
        import pandas as pd

        levels = parse(list[Probability], listed(levels), "levels")
        counts = {name: x[self.kept] for name, x in self._counts().items()}
        counts["R"] = self.nodes - np.sum(list(counts.values()), axis=0)
        if not self.kept.any():
            return pd.DataFrame(columns=["quantile", "t", *counts], dtype=float)
        table = {"quantile": np.repeat(levels, len(self.t)), "t": np.tile(self.t, len(levels))}
        for name, x in counts.items():
            table[name] = np.quantile(x, levels, axis=0, method="inverted_cdf").ravel() / self.nodes
        return self._noted(pd.DataFrame(table))

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the mean curves. Prevalence has its 95% band, the range of runs, and a few of them.

        Parameters
        ----------
        axes
            The matplotlib axes to draw on. None makes a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        import matplotlib.pyplot as plt

        mean = self.mean()
        axes = axes or plt.subplots(figsize=(7, 4), layout="constrained")[1]
        for i, run in enumerate(np.flatnonzero(self.kept)[:_RUNS_DRAWN]):
            look: dict[str, Any] = {"color": _LOOKS["I"][1], "alpha": 0.3, "linewidth": 0.6}
            label = "single runs" if i == 0 else "_nolegend_"
            axes.plot(self.t, self.infected[run] / self.nodes, label=label, **look)
        for name, (label, colour, dashes) in _LOOKS.items():
            if name in mean and mean[name].any():
                axes.plot(mean["t"], mean[name], dashes, color=colour, label=label, linewidth=2)
        axes.fill_between(mean["t"], mean["I_low"], mean["I_high"], color=_LOOKS["I"][1], alpha=0.2)
        if self.kept.any():
            low, high = self.quantiles()["I"].to_numpy().reshape(2, -1)
            axes.fill_between(
                self.t, low, high, color="#e8e8e8", label="nine runs in ten", zorder=0
            )
        title = f"{self.epidemic.process.upper()}: mean of {self.kept.sum():,} runs"
        if self.note:
            title += f"\n({self.note})"
        axes.set(xlabel="time", ylabel="fraction of nodes", title=title, ylim=(0, 1))
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
        return axes

    def _repr_html_(self) -> str:
        outcomes = self.outcome[self.kept]
        rows = {
            "nodes": f"{self.nodes:,}",
            "transmission rate τ": f"{self.tau:.4g}",
            **{f"{name} period": str(x) for name, x in self.epidemic.periods.items()},
            **{name: "; ".join(map(str, x)) for name, x in self.epidemic.interventions.items()},
            **self.epidemic.cases_in_words(""),
            "runs": f"{len(outcomes):,} kept of {len(self.kept):,}",
        }
        if len(outcomes):
            low, high = np.quantile(outcomes, NINE_IN_TEN)
            spread = f"mean {outcomes.mean():.1%}; nine runs in ten from {low:.1%} to {high:.1%}"
            rows[self.epidemic.outcome.replace("_", " ")] = spread
        if len(outcomes) and self.epidemic.curves:
            rows["peak"] = (
                f"mean {self.peak.mean():.1%}, at a mean time of {self.peak_time.mean():.3g}"
            )
        if self.note:
            rows["note"] = self.note
        return summary_table(f"{self.epidemic.process.upper()} epidemics", rows)

    def __repr__(self) -> str:
        process, kept = self.epidemic.process.upper(), int(self.kept.sum())
        summary = f"{process} on {self.nodes} nodes, {kept} of {len(self.kept)} runs kept"
        if kept:
            summary += f", mean {self.epidemic.outcome} {self.outcome[self.kept].mean():.3g}"
        if self.note:
            summary += f"; {self.note}"
        return f"Ensemble({summary})"
