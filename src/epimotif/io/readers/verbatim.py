"""The CSV files that `write_network` writes for labels which ordinary reading would alter.

To any other program they are ordinary CSV. Their header has quotes round its first name alone, as
no other writer's has, and that tells our reader to take every label exactly as it stands.
"""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np
import pandas as pd

from epimotif.base.errors import InputError
from epimotif.io.readers.cells import Cells, cells_of_frames, clean_label, to_numbers
from epimotif.io.readers.placeholders import find_placeholders
from epimotif.io.text import guarded

_HEADER = re.compile(
    rb'"source",target(,weight(,linked)?)?(,start,end,time_unit,repeat_every)?'
    rb"(,source_group,target_group)?\r?\n"
)
_NUMBER = re.compile(r"0|[1-9][0-9]{0,17}")
_NAME = re.compile(r"(?!(source|target|node)$)[^\W\d_][\w.-]*( [\w.-]+)*", re.IGNORECASE)


def are_plain(labels: Sequence[str]) -> bool:
    """Whether these labels come back unchanged, and without a question, from ordinary CSV."""
    numbers = all(map(_NUMBER.fullmatch, labels))
    if not numbers and not all(_NAME.fullmatch(x) and clean_label(x) == x for x in labels):
        return False
    cells = cells_of_frames(pd.DataFrame({"label": labels}, dtype=object))
    return not find_placeholders(cells, cells.used(cells.codes)).any()


def _needs_guard(label: str) -> bool:
    """A formula gets an apostrophe, so a label that only looks guarded needs one more."""
    bare = label.lstrip("'")
    return not bare or guarded(bare) != bare


def quoted(label: str) -> str:
    if _needs_guard(label):
        label = "'" + label
    return '"' + label.replace('"', '""') + '"'


def _unguarded(texts: Iterable[str]) -> list[str]:
    return [x[1:] if x.startswith("'") and _needs_guard(x[1:]) else x for x in texts]


def header(names: Sequence[str]) -> str:
    return ",".join([quoted(names[0]), *names[1:]])


def is_verbatim(data: bytes) -> bool:
    return bool(_HEADER.match(data))


def read_verbatim(data: bytes) -> Cells:
    try:
        names, *rows = filter(None, csv.reader(io.StringIO(data.decode(), newline=""), strict=True))
    except (ValueError, csv.Error) as error:
        raise InputError(f"is truncated or damaged ({error})") from None
    for number, row in enumerate(rows, 1):
        if len(row) != len(names):
            raise InputError(f"data row {number} should have {len(names)} cells, like the header")
    cells = list(chain.from_iterable(rows))
    code_of = {cell: code for code, cell in enumerate(dict.fromkeys(["", *cells]))}
    codes = np.fromiter(map(code_of.__getitem__, cells), np.int32).reshape(-1, len(names))
    texts = np.array(_unguarded(code_of), object)
    return Cells(codes, texts, to_numbers(texts), tuple(names))
