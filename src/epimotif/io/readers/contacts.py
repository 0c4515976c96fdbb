"""The contacts found in a file, whatever its format, and the simple graph that they make."""

import math
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.options import ReadOptions
from epimotif.structure import notes as said
from epimotif.structure.network import Network, with_cautions
from epimotif.structure.timeline import Timeline

MAX_FILE_NODES = 50_000_000
COUNT_CONTACTS = "contacts"  # as the option weight, it passes over any weights in the file
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_SMALLEST_MELTED = 4  # nodes; any triangle lists every pair
_ROUNDING = 1e-12  # ten weights of 0.1 should reach a min_weight of 1


class Spells(NamedTuple):
    """When each contact starts and ends, in days from `origin`, which is in seconds.

    If the file `is_dated`, those count from 1970. `zones` are the seconds by which each row's
    clock is ahead of Greenwich.
    """

    starts: np.ndarray
    ends: np.ndarray
    repeat_every: Any
    origin: float
    is_dated: bool
    zones: np.ndarray

    def only(self, rows: np.ndarray) -> "Spells":
        return self._replace(starts=self.starts[rows], ends=self.ends[rows], zones=self.zones[rows])

    def local_start(self, row: int | np.integer) -> float:
        """In seconds, as the file's own clock shows it."""
        return self.origin + self.starts[row] * said.DAY + self.zones[row]

    def last_as(self, weights: np.ndarray) -> bool:
        """Whether these weights only repeat the lengths, in any unit."""
        lengths = self.ends - self.starts
        return np.allclose(weights * lengths.sum(), lengths * weights.sum(), rtol=1e-3, atol=0)


@dataclass(frozen=True)
class Contacts:
    """`ends` has a row for each contact, of two indices into `labels`.

    A weight that is missing is NaN. `undirected` marks the contacts that a file declares to run
    both ways, among others that do not. `certain` is set if the file says that each is a contact,
    whatever its weight. `name_row` says where a contact stands in the file. `doubt` is the error
    to give if the weights are needed. `conditions` are those of the option where that chose these
    contacts, and `spare` describes an unused column by which it could choose.
    """

    labels: Sequence[str]
    ends: np.ndarray
    weights: np.ndarray | None = None
    undirected: np.ndarray | None = None
    certain: bool = False
    name_row: Callable[[int], str] | None = None
    doubt: str = ""
    spells: Spells | None = None
    groups: Mapping[str, str] = field(default_factory=dict)  # by label
    conditions: tuple[str, ...] = ()
    spare: str = ""

    def describe(self, index: int) -> str:
        if self.name_row:
            return self.name_row(index)
        first, second = (self.labels[end] for end in self.ends[index])
        return f"the edge from {first!r} to {second!r}"

    def only(self, rows: np.ndarray) -> "Contacts":
        """These contacts, among all the nodes."""
        kept = np.flatnonzero(rows)
        return replace(
            self,
            ends=self.ends[kept],
            weights=None if self.weights is None else self.weights[kept],
            undirected=None if self.undirected is None else self.undirected[kept],
            spells=self.spells and self.spells.only(kept),
            name_row=lambda index: self.describe(kept[index]),
        )


def two_sided(left: Sequence[str], right: Sequence[str], ends: np.ndarray) -> Contacts:
    """Contacts from one set of nodes to another, whose labels and numbers may coincide."""
    labels = [f"left {label}" for label in left] + [f"right {label}" for label in right]
    return Contacts(labels, ends + np.array([0, len(left)]))


def counted(number: int | np.integer, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def check_node_count(nodes: int) -> None:
    if nodes > MAX_FILE_NODES:
        raise InputError(f"declares {nodes:,} nodes; the limit is {MAX_FILE_NODES:,}")


def _in_order(labels: Sequence[str]) -> tuple[list[Hashable], np.ndarray]:
    """The labels sorted, as integers if they all are, and the new place of each.

    Sorting makes every result independent of the order of the rows.
    """
    whole = all(map(_INTEGER.fullmatch, labels))
    values = np.array(list(map(int, labels)), np.int64) if whole else np.array(labels, object)
    order = (
        np.argsort(values)
        if whole
        else np.array(sorted(range(len(labels)), key=labels.__getitem__), int)
    )
    place = np.empty(len(labels), np.int64)
    place[order] = np.arange(len(labels))
    return values[order].tolist(), place


def _unmirrored(ends: np.ndarray) -> int:
    """How many contacts lack a row of their own in the other direction."""
    _, pair_of = np.unique(_pair_codes(ends), return_inverse=True)
    return int(np.abs(np.bincount(pair_of, np.sign(ends[:, 1] - ends[:, 0]))).sum())


def _shares(ends: np.ndarray, undirected: np.ndarray | None, notes: list[str]) -> np.ndarray:
    """How much of a contact each row is: a half, where each is listed in both directions."""
    directed = np.ones(len(ends), bool) if undirected is None else ~undirected
    upward = np.count_nonzero(ends[:, 0] < ends[:, 1])
    for rows, kind in ((np.ones(len(ends), bool), ""), (directed, " directed")):
        lone = _unmirrored(ends[rows]) if 0 < upward < len(ends) else rows.sum()
        if rows.any() and not lone:
            notes.append(f"counted each{kind} contact once, as all are listed in both directions")
            return np.where(rows, 0.5, 1)
    if directed.any():
        note = "ignored direction"
        if 2 * lone < directed.sum():
            note += f", and added up both directions, as {counted(lone, 'row')} had no mirror image"
        notes.append(note)
    return np.ones(len(ends))


def _without_loops(contacts: Contacts, notes: list[str]) -> Contacts:
    real = contacts.ends[:, 0] != contacts.ends[:, 1]
    if real.all():
        return contacts
    notes.append(f"dropped {counted(np.count_nonzero(~real), 'self-loop')}")
    return contacts.only(real)


def _check_weights(contacts: Contacts, options: ReadOptions) -> None:
    if contacts.weights is None:
        if options.min_weight is not None:
            raise InputError("has no weights for min_weight; name them with the option weight")
        return
    if contacts.doubt:
        raise InputError(contacts.doubt)
    faulty = ~np.isfinite(contacts.weights)
    if options.weighted:
        faulty |= contacts.weights < 0
    if faulty.any():
        row = int(faulty.argmax())
        weight = contacts.weights[row]
        fault = "a weight that is missing or is not a number"
        fault = f"the negative weight {weight:g}" if weight < 0 else fault
        raise InputError(f"{contacts.describe(row)} has {fault}")


def _pair_codes(ends: np.ndarray) -> np.ndarray:
    first, second = ends.T
    return np.minimum(first, second) << 32 | np.maximum(first, second)


def _without_melted_zeros(contacts: Contacts, notes: list[str]) -> Contacts:
    """A matrix written as a list has a row for every pair, and 0 where there is no contact."""
    if contacts.weights is None or contacts.certain:
        return contacts
    zeros, nodes = contacts.weights == 0, np.count_nonzero(np.bincount(contacts.ends.ravel()))
    if nodes < _SMALLEST_MELTED or not 1 < np.count_nonzero(zeros) < len(zeros):
        return contacts
    every = math.comb(nodes, 2)
    if len(zeros) < every or len(np.unique(_pair_codes(contacts.ends))) < every:
        return contacts
    notes.append("took a weight of 0 for no contact, as every pair is listed")
    return contacts.only(~zeros)


def _every_pair(contacts: Contacts, counts: np.ndarray, options: ReadOptions) -> list[str]:
    """A caution for a table that lists all pairs alike, whether or not they met."""
    nodes = np.count_nonzero(np.bincount(contacts.ends.ravel()))
    if nodes < _SMALLEST_MELTED or len(counts) < math.comb(nodes, 2) or np.ptp(counts):
        return []
    column = contacts.spare
    if not column and not options.weighted and contacts.weights is not None:
        column = "the weights" if len(np.unique(contacts.weights)) > 1 else ""
    if not column:
        return []
    return [
        f"{said.EVERY_PAIR}, so each of the {nodes:,} nodes meets all the others. If only some "
        f"pairs are contacts, choose them with the option where, as by {column}"
    ]


def _note_weights(
    given: np.ndarray | None, totals: np.ndarray, options: ReadOptions, notes: list[str]
) -> None:
    if options.weighted and np.all(totals == 1):
        if given is None:
            notes.append("found no weights or repeated contacts, so every weight is 1")
        else:
            notes.append("every weight is 1")
    elif options.weighted:
        by = "its number of contacts" if given is None else "the total weight of its contacts"
        notes.append(f"weighted each pair by {by}")
    elif given is not None and options.min_weight is None and np.any(given != 1):
        note = "ignored weights"
        if zeros := np.count_nonzero(totals == 0):
            note += f", and kept {counted(zeros, 'pair')} of weight 0 (see min_weight)"
        notes.append(note)


def _groups(contacts: Contacts, place: np.ndarray, notes: list[str]) -> np.ndarray:
    """For each node in order. Like labels, groups are integers if they all are."""
    whole = all(map(_INTEGER.fullmatch, set(contacts.groups.values())))
    groups = np.full(len(place), None, object)
    found = map(contacts.groups.get, contacts.labels)
    groups[place] = [int(x) if whole and x is not None else x for x in found]
    without = sum(x is None for x in groups)
    note = f"found {counted(len(set(groups) - {None}), 'group')}"
    if without:
        note += f", and {counted(without, 'node')} with none"
    notes.append(note)
    notes += said.lookalikes(sorted(set(contacts.groups.values())), said.ALIKE_GROUPS)
    return groups


def _with_group(label: str, groups: Mapping[str, str]) -> str:
    return f"{label} ({groups[label]})" if label in groups else label


def _first_contact(contacts: Contacts) -> str:
    """As it was understood, so that a misreading shows at once."""
    first, second = (_with_group(contacts.labels[end], contacts.groups) for end in contacts.ends[0])
    when = ""
    if spells := contacts.spells:
        length = spells.ends[0] - spells.starts[0]
        when = said.when(spells.local_start(0), length * said.DAY, spells.is_dated)
    return f"{said.FIRST_CONTACT} {first} with {second}{when}"


def _timeline(spells: Spells | None, pair_of: np.ndarray, kept: np.ndarray) -> Timeline:
    if spells is None:
        raise InputError(
            "holds no times that can be found; in an edge list or GEXF, give the option time: one "
            "column, or those of the start and the end"
        )
    if not kept.all():
        rows = kept[pair_of]
        spells, pair_of = spells.only(rows), (np.cumsum(kept) - 1)[pair_of[rows]]
    return Timeline.of(pair_of, spells.starts, spells.ends, spells.repeat_every)


def to_network(contacts: Contacts, options: ReadOptions, notes: list[str]) -> Network:
    """Merge the contacts of each pair, and keep the pairs that pass the thresholds."""
    labels, place = _in_order(contacts.labels)
    notes += said.lookalikes(labels, "kept labels that look alike apart")
    declared_empty = contacts.certain and labels and not len(contacts.ends)
    contacts = _without_loops(contacts, notes)
    if not len(contacts.ends) and not declared_empty:
        raise InputError("holds no edges between different nodes")
    if options.needs_weights:
        _check_weights(contacts, options)
    if options.min_weight != 0 and not options.timed:
        contacts = _without_melted_zeros(contacts, notes)

    ends, weights = place[contacts.ends], contacts.weights
    shares = _shares(ends, contacts.undirected, notes)
    pairs, pair_of = np.unique(_pair_codes(ends), return_inverse=True)
    counts = np.bincount(pair_of, shares)
    totals = counts if weights is None else np.bincount(pair_of, weights * shares)
    if (repeats := int(counts.sum()) - len(pairs)) and not options.timed:
        notes.append(f"merged {counted(repeats, 'duplicate')}")

    kept = counts >= options.min_contacts
    if options.min_weight is not None:
        kept &= totals >= options.min_weight * (1 - _ROUNDING)
    if not kept.all():
        if not kept.any():
            raise InputError("has no pair that reaches min_weight and min_contacts")
        notes.append(f"dropped {counted(np.count_nonzero(~kept), 'pair')} below the threshold")
    if kept.all():
        notes += _every_pair(contacts, counts, options)
    timeline = _timeline(contacts.spells, pair_of, kept) if options.timed else None
    if timeline and (spells := contacts.spells):
        if weights is not None and np.any(weights != 1) and not spells.last_as(weights):
            notes.append(f"{said.WEIGHTS_DROPPED}; to use them instead, set timed to false")
        has_calendar = spells.is_dated and not spells.repeat_every
        origin = spells.local_start(spells.starts.argmin()) if has_calendar else None
        notes += said.of_timeline(timeline, origin)
    else:
        _note_weights(weights, totals[kept], options, notes)
    groups = _groups(contacts, place, notes) if contacts.groups else None
    if len(ends) and (timeline or contacts.groups):
        notes.append(_first_contact(contacts))

    network = Network.from_edges(
        np.column_stack([pairs[kept] >> 32, pairs[kept] & 0xFFFFFFFF]),
        len(labels),
        weights=totals[kept] if options.weighted and not timeline else None,
        groups=groups,
        timeline=timeline,
        labels=labels,
        notes=tuple(notes),
    )
    return with_cautions(network, contacts.spells.repeat_every if contacts.spells else None)
