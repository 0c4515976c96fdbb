"""Who belongs to which group, such as a role or a class."""

from collections.abc import Hashable, Iterable, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from epimotif.base.errors import InputError
from epimotif.base.validation import is_collection, unknown

if TYPE_CHECKING:
    import pandas as pd

NO_GROUP = "(none)"
_MOST_LISTED = 30


def _numbers_first(name: Hashable) -> tuple[int, Any]:
    """A key that sorts numbers by value, and then all other names as text."""
    if isinstance(name, Real):
        return 0, name
    return 1, str(name)


class Grouping(NamedTuple):
    """Node `a` is in the group `names[codes[a]]`. Nodes that have none form the last."""

    names: tuple[Hashable, ...]
    codes: np.ndarray

    @classmethod
    def of(cls, groups: "pd.Series") -> "Grouping":
        named = groups.dropna().unique().tolist()
        names = sorted(named, key=_numbers_first)
        codes = groups.map(dict(zip(names, range(len(names)), strict=True))).fillna(len(names))
        if groups.isna().any():
            names.append(NO_GROUP)
        return cls(tuple(names), codes.to_numpy(np.int32))

    @property
    def sizes(self) -> np.ndarray:
        return np.bincount(self.codes, minlength=len(self.names))

    def members(self, groups: Iterable[Hashable]) -> np.ndarray:
        """For each node, whether it is in one of these groups. 7 and "7" name the same one."""
        code_of = {str(name): code for code, name in enumerate(self.names)}
        wanted = np.zeros(len(self.names), bool)
        for group in groups:
            if str(group) not in code_of:
                problem = unknown("group", group, list(code_of)[:_MOST_LISTED])
                if len(code_of) > _MOST_LISTED:
                    problem += f", and {len(code_of) - _MOST_LISTED} more"
                raise InputError(problem)
            wanted[code_of[str(group)]] = True
        return wanted[self.codes]


def by_label(given: Any, labels: Sequence[Hashable], find: Any) -> "pd.Series":
    """From a mapping or a Series by label, or from a group for each node in order."""
    import pandas as pd

    groups = np.full(len(labels), None, object)
    if hasattr(given, "items") and list(given.keys()) != list(labels):
        pairs = list(dict.fromkeys(given.items()))
        nodes = find([label for label, _ in pairs])
        if len(repeated := np.flatnonzero(np.bincount(nodes) > 1)):
            raise InputError(f"the node {labels[repeated[0]]!r} has two groups")
        values = [group for _, group in pairs]
    elif hasattr(given, "items") or (is_collection(given) and len(given) == len(labels)):
        nodes = np.arange(len(labels))
        values = list(given.values() if isinstance(given, dict) else given)
    else:
        raise InputError(f"should give each label's group, or one for each of {len(labels)} nodes")
    plain = [x.item() if isinstance(x, np.generic) else x for x in values]
    # A gap turns a column of whole numbers into fractions.
    plain = [int(x) if isinstance(x, float) and x.is_integer() else x for x in plain]
    groups[nodes] = np.fromiter(plain, object, len(plain))
    groups[pd.isna(groups)] = None
    return pd.Series(groups, pd.Index(labels, name="node", tupleize_cols=False), object, "group")
