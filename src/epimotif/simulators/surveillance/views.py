"""The methods of `Ensemble` that report what surveillance would see."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.validation import Natural, Positive, parse
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.simulators.surveillance.incidence import as_rates, every_step
from epimotif.simulators.surveillance.offspring import Offspring, offspring_of
from epimotif.simulators.surveillance.ratios import BY_TYPE, REALISED, realised_rows, type_rows
from epimotif.simulators.surveillance.tree import Tree

if TYPE_CHECKING:
    import pandas as pd


class Surveillance:
    """A base class of `Ensemble`, which has these attributes."""

    if TYPE_CHECKING:
        epidemic: Epidemic
        nodes: int
        t: np.ndarray
        susceptible: np.ndarray
        exposed: np.ndarray
        kept: np.ndarray
        log: np.ndarray
        immune_at_start: int
        so_far: Any
        type_counts: Any

    def running_totals(self) -> dict[str, np.ndarray]:
        """The `infections` and `onsets` up to each time, in nodes, with a row for each kept run."""
        if not self.epidemic.curves:
            raise InputError("was false, so no time courses were kept", "curves")
        if self.so_far is not None and self.so_far.size:
            infections = self.so_far[self.kept]
        else:
            infections = self.nodes - self.immune_at_start - self.susceptible[self.kept]
        onsets = infections - self.exposed[self.kept] if self.exposed.size else infections
        return {"infections": infections, "onsets": onsets}

    def incidence(self, step: float | None = None, *, by_run: bool = False) -> "pd.DataFrame":
        """New cases over time: by when they were infected, and by when they became infectious.

        Parameters
        ----------
        step
            The length of each interval, such as 1 for daily cases. It must be a multiple of the
            spacing of the curves. None means that spacing.
        by_run
            Whether to give each kept `run`, in place of their mean.

        Returns
        -------
        pandas.DataFrame
            A row for the interval that ends at each time `t`. `infections` and `onsets` are shares
            of the nodes for each unit of time. They count imported cases, but not index cases.

        Raises
        ------
        InputError
            If `simulate` was given `curves=False`.

        Examples
        --------
        >>> import epimotif as em
        >>> runs = em.simulate(em.regular(200, 4, rng=1), tau=2, t_max=30, points=31, rng=1)
        >>> daily = 200 * runs.incidence(1)["infections"]
        >>> round(daily.sum()) == round(200 * runs.final_size[0]) - 1
        True
        """
        import pandas as pd

        totals = self.running_totals()
        points = every_step(self.t, parse(Positive | None, step, "step"))
        t, runs = self.t[points], np.flatnonzero(self.kept)
        rates = {name: as_rates(t, x[:, points] / self.nodes)[:, 1:] for name, x in totals.items()}
        if not by_run and len(runs):
            return pd.DataFrame({"t": t[1:]} | {name: x.mean(axis=0) for name, x in rates.items()})
        keys = {"run": np.repeat(runs, len(t) - 1), "t": np.tile(t[1:], len(runs))}
        table = pd.DataFrame(keys | {name: x.ravel() for name, x in rates.items()})
        return table if by_run else table.drop(columns="run")

    def by_type(self) -> "pd.DataFrame":
        """The cases of each of the `case_types`, and the infections that they cause.

        Returns
        -------
        pandas.DataFrame
            A row for each `type`, with `"ordinary"` first. `cases` and `infections` are means over
            the kept runs. `share_of_cases` and `share_of_infections` have their standard errors.
            Nobody caused the infection of an index or imported case.

        Raises
        ------
        InputError
            If `simulate` was given no `case_types`.
        """
        import pandas as pd

        if not self.epidemic.case_types or self.type_counts is None:
            raise InputError("were not given, so every case is ordinary", "case_types")
        cases, infections = self.type_counts[self.kept].transpose(2, 0, 1)
        rows = type_rows(self.epidemic.type_names, np.flatnonzero(self.kept), cases, infections)
        return pd.DataFrame(rows, columns=BY_TYPE).set_index("type")

    @cached_property
    def _tree(self) -> Tree:
        if not self.epidemic.events:
            raise InputError("were not recorded; give simulate events=True", "events")
        return Tree.of(self.log, self.nodes, self.epidemic)

    def realised_reproduction(self, step: float = 1) -> "pd.DataFrame":
        """The mean number that a case infects, by when it was itself infected.

        It needs `events=True`. Where nodes can be infected again, it leaves out the cases that are
        infected too close to `t_max` to be followed. To drop runs by `outbreak` raises it early on.

        Parameters
        ----------
        step
            The length of each interval of time.

        Returns
        -------
        pandas.DataFrame
            A row for the interval that starts at each time `t`, if it has any `cases` over all the
            kept runs. `reproduction` has its standard error, from the differences between runs.
        """
        import pandas as pd

        counts = self._tree.by_time(parse(Positive, step, "step"))
        return pd.DataFrame(realised_rows(counts.pop("run"), **counts), columns=REALISED)

    def offspring(self, generation: int | None = 2) -> Offspring:
        """The distribution of the number that a case infects, with its mean and its dispersion.

        It needs `events=True`.

        Parameters
        ----------
        generation
            The cases to count. Index and imported cases are generation 1. The default is the
            generation that defines `r0`, so the mean is what `r0` comes to in practice. None counts
            every case, and then the mean of a whole epidemic is just below 1.

        Examples
        --------
        >>> import epimotif as em
        >>> net = em.poisson(5000, 10, rng=1)
        >>> uneven = {"gamma": {"mean": 1, "shape": 0.3}}
        >>> runs = em.simulate(net, r0=1.5, infectiousness=uneven, runs=300, events=True, rng=1)
        >>> runs.offspring().dispersion < 1
        True
        """
        counts = self._tree.by_offspring(parse(Natural | None, generation, "generation"))
        return offspring_of(counts.pop("run"), **counts)

    def generation_intervals(self) -> "pd.DataFrame":
        """The time from each case's infection to each that it causes.

        It needs `events=True`. Index cases skip any latent period, so theirs are then left out.

        Returns
        -------
        pandas.DataFrame
            A row for each transmission: its `run`, the time `t` at which its source was infected,
            the `generation_interval`, and the `serial_interval` between the two onsets. Both are
            shorter at the height of an epidemic, when cases compete.
        """
        import pandas as pd

        return pd.DataFrame(self._tree.intervals(self.epidemic.kind.has_latent_period))
