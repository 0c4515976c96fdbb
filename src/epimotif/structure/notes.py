"""What a network's notes say of its times and groups, however it was made."""

import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from datetime import UTC, datetime, timedelta

from epimotif.structure.timeline import Timeline

DAY = 86_400  # seconds

# A note that starts with one of these could change the answer, so a page shows it at the top.
UNUSED_TIMES = "the times could not be used"
UNUSED_GROUPS = "the groups could not be used"
GROUPS_BY_ORDER = "nothing says whose group is whose, so they go by their order, with"
ALIKE_GROUPS = "kept groups that look alike apart"
WEIGHTS_DROPPED = "ignored weights, since time in contact takes their place"
NO_WEEKENDS = "the weekends are left out"
PADDED_CYCLE = "the cycle is padded with quiet time"
SHORT_STAYS = "many stay only briefly"
EVERY_PAIR = "every pair is listed"
BEYOND_NODE_LIST = "the option where chose rows of the node list, and not contacts"
_CAUTIONS = (
    UNUSED_TIMES,
    UNUSED_GROUPS,
    GROUPS_BY_ORDER,
    ALIKE_GROUPS,
    WEIGHTS_DROPPED,
    NO_WEEKENDS,
    PADDED_CYCLE,
    SHORT_STAYS,
    EVERY_PAIR,
    BEYOND_NODE_LIST,
)

FIRST_CONTACT = "the first contact is of"


def as_sentences(notes: Iterable[str], *openings: str) -> list[str]:
    """Those of the notes that start so."""
    return [f"{x[0].upper()}{x[1:]}." for x in notes if x.startswith(openings)]


def cautions(notes: Iterable[str]) -> list[str]:
    """Those that could change the answer."""
    return as_sentences(notes, *_CAUTIONS)


def lookalikes(names: Sequence[Hashable], opening: str) -> list[str]:
    """Ann and ann may be two people or a slip of the hand; only the user knows."""
    texts = [x for x in names if isinstance(x, str)]
    plain = [unicodedata.normalize("NFKC", text).casefold().rstrip(".") for text in texts]
    if len(set(plain)) == len(texts):
        return []
    repeated = [text for text, count in Counter(plain).most_common(3) if count > 1]
    alike = ([repr(x) for x, y in zip(texts, plain, strict=True) if y == z] for z in repeated)
    return [f"{opening}, such as {', or '.join(' and '.join(each[:3]) for each in alike)}"]


def in_words(seconds: float) -> str:
    units = {"d": DAY, "h": 3600, "min": 60, "s": 1}
    name = next((x for x, unit in units.items() if seconds % unit == 0 and seconds), "s")
    return f"{seconds / units[name]:g} {name}"


def _date(seconds: float) -> datetime:
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=round(seconds))


def when(start: float, length: float, is_dated: bool) -> str:
    """Of one contact, from seconds."""
    days, rest = divmod(round(start), DAY)
    moment = f"day {days}, {timedelta(seconds=rest)}"
    if is_dated and abs(days) < 700_000:  # the calendar has no year 0
        moment = f"{_date(start):%A %Y-%m-%d, %H:%M:%S}"
    return f", from {moment}, for {in_words(round(length, 3))}"


def _no_weekends(timeline: Timeline, origin: float) -> list[str]:
    first, last = _date(origin), _date(origin + timeline.ends.max() * DAY - 1)
    # In any time zone, a weekend holds the midnight at which Sunday begins at Greenwich.
    sunday = first.date() + timedelta(days=(5 - first.weekday()) % 7 + 1)
    if last.date() >= sunday or first.weekday() == last.weekday() == 6:
        return []
    days = " to ".join(dict.fromkeys(f"{x:%A}" for x in (first, last)))
    return [
        f"{NO_WEEKENDS}: the recording covers {days}, and starts again at once. Set repeat_every "
        "to 7 to give the rest of the week no contacts"
    ]


def of_timeline(timeline: Timeline, origin: float | None) -> list[str]:
    """`origin` is the first contact in local seconds since 1970, if dated and without a cycle."""
    static = "measures and rewirings use the static network, weighted by time in contact"
    notes = [str(timeline)]
    if origin is not None and abs(origin) < 700_000 * DAY and timeline.length < 7:
        notes += _no_weekends(timeline, origin)
    return [*notes, static]
