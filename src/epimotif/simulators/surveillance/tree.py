"""The tree of who infected whom, from a log of events."""

from typing import NamedTuple

import numpy as np

from epimotif.simulators.settings.epidemic import Epidemic

_NEARLY_ALL = np.array([0.995])


class Tree(NamedTuple):
    """An entry for each infection. `parent` is the place of the one that caused it, or -1.

    Index and imported cases are of `generation` 1. A case `is_followed` if it was infected early
    enough for its offspring to be known.
    """

    run: np.ndarray
    infected: np.ndarray
    infectious: np.ndarray
    parent: np.ndarray
    offspring: np.ndarray
    generation: np.ndarray
    is_followed: np.ndarray

    @classmethod
    def of(cls, log: np.ndarray, nodes: int, epidemic: Epidemic) -> "Tree":
        run, node, infector = log[:, :3].astype(np.int64).T
        infected, infectious = log[:, 3:5].T
        sources = np.where(infector < 0, -1, run * nodes + infector)
        parent = _parents(run * nodes + node, sources, epidemic.kind.is_recurrent)
        is_followed = np.ones(len(log), np.bool_)
        if epidemic.kind.is_recurrent:
            # To drop only the cases that t_max cuts short would drop the most infectious ones.
            is_followed = infected <= epidemic.t_max - _longest_course(epidemic)
        offspring = np.bincount(parent[parent >= 0], minlength=len(log))
        return cls(run, infected, infectious, parent, offspring, _generations(parent), is_followed)

    def by_time(self, step: float) -> dict[str, np.ndarray]:
        """The `cases` of each `run` in each `step` of time from `t`, and their `offspring`."""
        steps = np.floor(self.infected[self.is_followed] / step + 1e-9).astype(np.int64)
        run, steps, place = _distinct_pairs(self.run[self.is_followed], steps)
        return {
            "run": run,
            "t": np.round(steps * step, 12),
            "cases": np.bincount(place),
            "offspring": np.bincount(place, self.offspring[self.is_followed]),
        }

    def by_offspring(self, generation: int | None) -> dict[str, np.ndarray]:
        """The `cases` of each `run` that have each number of `offspring`."""
        chosen = self.is_followed
        if generation is not None:
            chosen = chosen & (self.generation == generation)
        run, offspring, place = _distinct_pairs(self.run[chosen], self.offspring[chosen])
        return {"run": run, "offspring": offspring, "cases": np.bincount(place)}

    def intervals(self, has_latent_period: bool) -> dict[str, np.ndarray]:
        """One for each transmission. Index cases skip any latent period, and are then left out."""
        children = np.flatnonzero(self.parent >= 0)
        parents = self.parent[children]
        is_typical = self.is_followed[parents]
        if has_latent_period:
            is_index = (self.parent < 0) & (self.infectious == self.infected)
            is_typical &= ~is_index[parents]
        children, parents = children[is_typical], parents[is_typical]
        return {
            "run": self.run[children],
            "t": self.infected[parents],
            "generation_interval": self.infected[children] - self.infected[parents],
            "serial_interval": self.infectious[children] - self.infectious[parents],
        }


def _longest_course(epidemic: Epidemic) -> float:
    """A time from infection by which 99 cases in 100 have recovered, whatever their type."""
    return max(
        sum(x.quantiles(_NEARLY_ALL)[0] for x in (kind.latent, kind.infectious) if x)
        for kind in epidemic.case_mix.kinds
    )


def _parents(cases: np.ndarray, sources: np.ndarray, is_recurrent: bool) -> np.ndarray:
    """Both number a node within its run. Cases are in order of time."""
    count = len(cases)
    order = np.argsort(cases, kind="stable")
    place = np.searchsorted(cases[order], sources).clip(max=count - 1)
    if is_recurrent:  # of its source's infections, it comes from the last one before it
        first_of_node = np.searchsorted(cases[order], cases[order])
        earlier = np.searchsorted(first_of_node * count + order, place * count + np.arange(count))
        place = np.maximum(earlier - 1, place)
    return np.where(sources < 0, -1, order[place])


def _generations(parent: np.ndarray) -> np.ndarray:
    """Each pass doubles the steps that a case has looked back."""
    steps, ancestor = (parent >= 0).astype(np.int64), parent.copy()
    while len(later := np.flatnonzero(ancestor >= 0)):
        steps[later] += steps[ancestor[later]]
        ancestor[later] = ancestor[ancestor[later]]
    return steps + 1


def _distinct_pairs(runs: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, ...]:
    """Of whole numbers; with the place of each given pair among them."""
    lowest = values.min(initial=0)
    width = values.max(initial=0) - lowest + 1
    pairs, place = np.unique(runs * width + values - lowest, return_inverse=True)
    return pairs // width, pairs % width + lowest, place
