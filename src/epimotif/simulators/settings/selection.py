"""The ways to say which nodes are meant: by their labels, by a mask, or by a rule."""

import warnings
from collections.abc import Mapping
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from epimotif.base.errors import InputError, under
from epimotif.base.validation import Probability, Spec, Whole, is_collection, listed, parse
from epimotif.structure.network import Network

NOBODY = np.empty(0, np.int32)
GroupNames = Annotated[
    tuple[str, ...], Field(min_length=1), BeforeValidator(lambda x: list(map(str, listed(x))))
]


class Mask(Spec):
    """True or false for every node, in order. One `from_series` was numbered 0, 1, 2 and so on."""

    mask: tuple[bool, ...]
    from_series: bool = False


def _has_own_index(given: Any) -> bool:
    """Whether it is a pandas Series that is not simply numbered from 0."""
    return hasattr(given, "iloc") and list(given.index) != list(range(len(given)))


def _flat(given: Any) -> list[Any]:
    if isinstance(given, tuple) and len(given) == 1 and np.ndim(given[0]) == 1:
        given = given[0] if isinstance(given[0], np.ndarray) else given  # as np.where returns it
    if getattr(given, "ndim", 1) > 1:
        if given.ndim > 2 or given.shape[1] > 1:
            raise InputError("should be one column of labels, or of true and false; not a table")
        given = np.asarray(given)[:, 0]
    return [x.item() if isinstance(x, np.generic) else x for x in given]


def named_nodes(given: Any) -> list[Any] | Mask:
    """Labels or a mask, from any collection. A Series of true and false names its own nodes."""
    values = _flat(given)
    marks = [isinstance(x, bool) for x in values]
    if any(marks) and not all(marks):
        raise InputError("mixes true and false with other values; fill in what is missing")
    if any(marks) and _has_own_index(given):
        return [label for label, x in zip(_flat(given.index), values, strict=True) if x]
    if any(marks):
        return Mask(mask=tuple(values), from_series=hasattr(given, "iloc"))
    if _has_own_index(given):
        advice = "give its .index if that holds the labels, or else its .values"
        warnings.warn(f"the values of a Series are taken as labels; {advice}", stacklevel=2)
    return values


def _is_renumbered(network: Network) -> bool:
    """Whether the labels are 0, 1, 2 and so on, in another order than the nodes."""
    numbers = list(range(network.n_nodes))
    return list(network.names) != numbers and set(network.names) == set(numbers)


def warn_if_renumbered(network: Network) -> None:
    if _is_renumbered(network):
        order = f"in the order of network.labels, which begin {list(network.names[:3])}"
        warnings.warn(f"an array is read {order}; give a Series to go by label", stacklevel=2)


def find_named(network: Network, named: list[Any] | Mask) -> np.ndarray:
    """The numbers of the nodes, each once and in order."""
    if isinstance(named, Mask):
        if len(named.mask) != network.n_nodes:
            count = f"{len(named.mask)} values for {network.n_nodes} nodes"
            raise InputError(f"as a mask it has {count}; give one for each, or give labels")
        if _is_renumbered(network) and named.from_series:
            return np.sort(network.find(np.flatnonzero(named.mask).tolist()))
        warn_if_renumbered(network)
        return np.flatnonzero(named.mask).astype(np.int32)
    if len(named) == network.n_nodes > 2 and all(x in (0, 1) for x in named):
        raise InputError("looks like a mask of 0 and 1; give true and false, as with astype(bool)")
    return np.unique(network.find(named))


def count_named(named: list[Any] | Mask) -> int:
    return sum(named.mask) if isinstance(named, Mask) else len(set(map(str, named)))


class Chosen(NamedTuple):
    """The nodes of `sure` always are, and `lots` of the `candidates` are drawn in each run."""

    sure: np.ndarray = NOBODY
    candidates: np.ndarray = NOBODY
    lots: int = 0

    @property
    def size(self) -> int:
        return len(self.sure) + self.lots


def _labels(given: Any) -> Any:
    if isinstance(given, Mapping):
        return parse(Mask, given)
    if given is None or isinstance(given, Mask):
        return given
    return named_nodes(given if is_collection(given) else [given])


class Selection(Spec):
    """A `count` or `fraction` of the nodes that are in `group` and among `labels`; or all of them.

    They are taken at random, or `by` highest degree or strength (summed weight).
    """

    group: GroupNames | None = None
    labels: Annotated[Any, BeforeValidator(_labels)] = None
    count: Whole | None = None
    fraction: Probability | None = None
    by: Literal["random", "degree", "strength"] = "random"

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.count is not None and self.fraction is not None:
            raise InputError("cannot be given together with fraction", "count")
        if self.is_whole and self.group is None and self.labels is None:
            raise InputError("is required, or else count, group or labels", "fraction")
        return self

    @property
    def is_whole(self) -> bool:
        return self.count is None and self.fraction is None

    def pool(self, network: Network) -> np.ndarray:
        with under("labels"):
            pool = np.arange(network.n_nodes, dtype=np.int32)
            pool = pool if self.labels is None else find_named(network, self.labels)
        with under("group"):
            return pool[network.grouping.members(self.group)[pool]] if self.group else pool

    def scores(self, network: Network) -> np.ndarray:
        """For each node; the highest are taken first."""
        if self.by == "random":
            return np.zeros(network.n_nodes)
        return network.degrees if self.by == "degree" else network.strengths

    def choose(self, network: Network, excluded: np.ndarray = NOBODY, least: int = 0) -> Chosen:
        """A fraction is rounded to at least `least`. Others take the places of the `excluded`."""
        pool = self.pool(network)
        eligible = np.setdiff1d(pool, excluded).astype(np.int32)
        if self.is_whole:
            return Chosen(eligible)
        if (count := self.count) is None:
            count = min(max(round((self.fraction or 0) * len(pool)), least), len(eligible))
        if count > len(eligible):
            there = f"there are only {len(eligible):,} nodes to choose from"
            raise InputError(f"is {count:,}, but {there}", "count")
        if count == 0:
            return Chosen()
        if self.by == "random":
            return Chosen(NOBODY, eligible, count)
        scores = self.scores(network)[eligible]
        lowest = np.sort(scores)[-count]
        # Nodes that tie for the last places draw lots, so their order in the file does not matter.
        sure = eligible[scores > lowest]
        return Chosen(sure, eligible[scores == lowest], count - len(sure))

    def __str__(self) -> str:
        whom = "the nodes" if self.labels is None else f"{count_named(self.labels):,} named nodes"
        if self.group:
            whom += f" in {', '.join(self.group)}"
        if self.is_whole:
            return whom
        many = f"{self.count:,}" if self.fraction is None else f"{100 * self.fraction:g}%"
        how = "at random" if self.by == "random" else f"those of highest {self.by}"
        return f"{many} of {whom} ({how})"


def selected(given: Any) -> list[Any] | Mask | Selection | None:
    if given is None or isinstance(given, Mask | Selection):
        return given
    if isinstance(given, Mapping):
        return parse(Mask if "mask" in given else Selection, given)
    if is_collection(given):
        return named_nodes(given) or None
    raise InputError("should be a list of labels, or a share such as {fraction: 0.2, by: degree}")
