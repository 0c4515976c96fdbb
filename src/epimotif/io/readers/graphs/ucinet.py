"""UCINET's DL files: full and half matrices, edge lists and node lists, of one mode or two."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import to_number
from epimotif.io.readers.contacts import Contacts, check_node_count, counted, two_sided
from epimotif.io.readers.options import ReadOptions
from epimotif.io.readers.unpack import choose_network
from epimotif.io.readers.where import filtered

_WORD = re.compile(r'"([^"]*)"|([^\s,;"]+)')
_LABELS = re.compile(
    r"\b(?:(row|col|column|matrix|level)\s+)?labels\s*(?:=?\s*(embedded)\b\s*:?|:)", re.IGNORECASE
)
_SETTING = re.compile(
    r"\b(n|nr|nc|nm)\b[\s=,]*(\d+)|\b(format|diagonal)\s*=\s*(\w+)"
    r"|\b(format|diagonal)\s+(\w*(?:matrix|half|list)\w*|present|absent)",
    re.IGNORECASE,
)
_MOST_MATRICES = 100_000
_SHORT_NAMES = {"fm": "fullmatrix", "full": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf"}
_SHORT_NAMES |= {"edgelist": "edgelist1", "el1": "edgelist1", "el2": "edgelist2"}
_SHORT_NAMES |= {"nodelist": "nodelist1", "nl1": "nodelist1", "nl2": "nodelist2"}


class _Tie(NamedTuple):
    row: int
    column: int
    value: float


@dataclass
class _Mode:
    """The rows or the columns. `embedded` ones are named in the data, and others numbered."""

    size: int
    embedded: bool
    listed: list[str]
    places: dict[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_node_count(self.size)
        self.places = {label: place for place, label in enumerate(self.listed)}
        if self.listed and not len(self.places) == len(self.listed) == self.size:
            raise ValueError(f"it should list {self.size} different labels")

    def place(self, word: str) -> int:
        if not self.embedded and word.isdecimal() and 1 <= int(word) <= self.size:
            return int(word) - 1
        if self.embedded and len(self.places) < self.size:
            self.places.setdefault(word, len(self.places))
        if word not in self.places:
            raise ValueError(f"{word[:40]!r} is not one of its {self.size} nodes")
        return self.places[word]

    def labels(self) -> list[str]:
        if not self.places:
            return [str(place + 1) for place in range(self.size)]
        return [*self.places, *(f"unnamed {i + 1}" for i in range(self.size - len(self.places)))]


@dataclass(frozen=True)
class _Header:
    layout: str
    rows: _Mode
    columns: _Mode
    two_sizes: bool  # nr and nc, and not n
    has_diagonal: bool
    matrices: list[str]


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def _statements(text: str) -> tuple[dict[str, str], dict[str, list[str]], set[str]]:
    """The settings, the lists of labels, and the labels that are embedded.

    Labels belong to `row`, `col`, `mat` or, for rows and columns alike, `all`.
    """
    plain, *parts = _LABELS.split(text)
    labels: dict[str, list[str]] = {}
    embedded = set()
    for owner, is_embedded, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        kind = (owner or "all").lower()[:3].replace("lev", "mat")
        # A list of labels runs on to the next setting.
        starts = (match.start() for match in _SETTING.finditer(body) if "=" in match[0] or match[5])
        end = 0 if is_embedded else next(starts, len(body))
        labels[kind] = labels.get(kind) or _words(body[:end])
        if is_embedded:
            embedded.add(kind)
        plain += " " + body[end:]
    found = _SETTING.findall(plain.lower())
    return {"".join(groups[::2]): "".join(groups[1::2]) for groups in found}, labels, embedded


def _header(text: str) -> _Header:
    settings, labels, embedded = _statements(text)
    layout = settings.get("format", "fullmatrix")
    layout = _SHORT_NAMES.get(layout, layout)

    def mode(kind: str, size: str) -> _Mode:
        if size not in settings and "n" not in settings:
            raise ValueError("it should give n, or nr and nc")
        listed = labels.get(kind) or labels.get("all", [])
        return _Mode(
            int(settings.get(size) or settings["n"]), bool(embedded & {kind, "all"}), listed
        )

    rows, columns = mode("row", "nr"), mode("col", "nc")
    if "list1" in layout:  # both ends draw on one set of nodes
        rows = columns = _Mode(rows.size, bool(embedded), rows.listed or columns.listed)
    count = int(settings.get("nm", 1))
    if not 1 <= count <= _MOST_MATRICES:
        raise ValueError(f"it declares {count} matrices")
    names = (labels.get("mat", []) + [""] * count)[:count]
    return _Header(
        layout, rows, columns, "n" not in settings, settings.get("diagonal") != "absent", names
    )


def _matrix_ties(words: Iterator[str], header: _Header) -> Iterator[_Tie]:
    """One matrix. Line breaks mean nothing in it."""

    def take() -> str:
        if (word := next(words, None)) is None:
            raise ValueError("its matrix has too few values")
        return word

    count = header.columns.size
    named = header.columns.embedded
    places = [header.columns.place(take()) for _ in range(count)] if named else range(count)
    for index in range(header.rows.size):
        row = header.rows.place(take()) if header.rows.embedded else index
        start = index if header.layout == "upperhalf" else 0
        stop = index + 1 if header.layout == "lowerhalf" else count
        for column in range(start, min(stop, count)):
            if column != index or header.has_diagonal:
                word = take()
                value = 0 if word.lower() in (".", "na") else float(word)
                if value:
                    yield _Tie(row, places[column], value)


def _list_ties(text: str, header: _Header) -> Iterator[_Tie]:
    for index, words in enumerate(filter(None, map(_words, text.split("\n")))):
        if header.layout == "nodelist1b":  # the rows come in order, each led by its length
            words[0] = str(index + 1)
        row = header.rows.place(words[0])
        if header.layout.startswith("nodelist"):
            yield from (_Tie(row, header.columns.place(word), 1) for word in words[1:])
        elif len(words) > 3:
            raise ValueError(f"the row {' '.join(words)[:60]!r} has more than two ends and a value")
        elif len(words) > 1:
            value = to_number(words[2]) if len(words) > 2 else 1
            yield _Tie(row, header.columns.place(words[1]), value)


def _matrices(data: str, header: _Header) -> list[list[_Tie]]:
    if header.layout in ("fullmatrix", "upperhalf", "lowerhalf"):
        words = (word for word in _words(data) if word != "!")
        matrices = [list(_matrix_ties(words, header)) for _ in header.matrices]
        if next(words, None) is not None:
            raise ValueError("its matrix has too many values")
        return matrices
    if header.layout not in ("edgelist1", "edgelist2", "nodelist1", "nodelist1b", "nodelist2"):
        raise InputError(f"has the DL format {header.layout}, which cannot be read")
    blocks = re.split(r"^[ \t]*[!|][ \t]*$", data.rstrip().removesuffix("\n!"), flags=re.MULTILINE)
    if len(blocks) != len(header.matrices):
        raise ValueError(f"it declares {counted(len(header.matrices), 'list')} of ties")
    return [list(_list_ties(block, header)) for block in blocks]


def _contacts(header: _Header, ends: np.ndarray, notes: list[str]) -> Contacts:
    """A square has two modes if it has two sets of labels, and nr and nc or a diagonal of ties."""
    rows, columns = header.rows, header.columns
    if rows.size == columns.size and not header.layout.endswith("2"):
        if rows.places and rows.places.keys() == columns.places.keys():
            ends[:, 1] = np.array([rows.places[label] for label in columns.places])[ends[:, 1]]
            return Contacts(rows.labels(), ends)
        differ = rows.places and columns.places
        if not differ or not (header.two_sizes or np.any(ends[:, 0] == ends[:, 1])):
            return Contacts((rows if rows.places else columns).labels(), ends)
    notes.append("took the rows and the columns for two separate sides")
    return two_sided(rows.labels(), columns.labels(), ends)


def read_dl(text: str, options: ReadOptions, notes: list[str]) -> Contacts:
    top, *data = re.split(r"\bdata\s*:", text, maxsplit=1, flags=re.IGNORECASE)
    if not data:
        raise ValueError("it has no line 'data:'")
    header = _header(top)
    chosen = choose_network(header.matrices, options.member, "matrices", notes)
    ties = [tie for tie in _matrices(data[0], header)[chosen] if tie.value != 0]
    ends = np.array([(tie.row, tie.column) for tie in ties], np.int64).reshape(-1, 2)
    contacts = _contacts(header, ends, notes)
    weights = np.array([tie.value for tie in ties], float)
    return filtered(replace(contacts, weights=weights), options, notes)
