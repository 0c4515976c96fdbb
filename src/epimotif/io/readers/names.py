"""What the names of columns and attributes say about their contents."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise, product, takewhile
from typing import NamedTuple

from epimotif.io.readers.dates import MONTH, YEAR
from epimotif.io.readers.options import UNITS

Pair = tuple[int, int]

_ROLES = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("ego", "alter"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("caller", "callee"),
    ("infector", "infectee"),
    ("case", "contact"),
    ("person", "contact"),
    ("participant", "contact"),
    ("head", "tail"),
    ("i", "j"),
    ("u", "v"),
]
_SUFFIXES = [("1", "2"), ("a", "b"), ("i", "j"), ("0", "1"), ("x", "y")]
_NODES = "id|node|vertex|v|person|individual|ind|user|name|actor|agent|student|animal|tag|n|p"
_GROUPS = (
    "h|hh|home|house|household|family|compound|village|school|class|classroom|farm|herd|colony"
    "|cage|pen|tank|hive|nest|flock|troop|community|dorm|network|graph"
)

# These match a name as `stem` returns it.
NODE = re.compile(f"({_NODES}|ego|member|m)(id)?")
GROUP = re.compile(f"({_GROUPS})(id|no|number)?")
WEIGHT = re.compile(r"w|(edge)?weights?|strength|duration|count|freq(uency)?|value")
LINK = re.compile(
    r"(is|has|had|in|are)?(link(ed)?|edge|tied?|contact(ed)?|connect(ed|ion)|adjacen(t|cy)|met"
    r"|friend(s|ship)?|interact(ed|ion)|knows?|exists?)"
)
NOT_A_NODE = re.compile(
    r"t|ts|day|date|.*time.*|start|end|onset|terminus|index|row|rssi|dist(ance)?m?|"
)
CATEGORY = re.compile("group|role|class|department|dept|team|ward|type|category|club|house")
UNNAMED = re.compile(r"((v|x|col|column)?\d+)?")  # as R, pandas and spreadsheets number columns

# The names of rosters, diaries and case counts, which are no edge lists.
_ID = "(id|no|nr|num|number|code|name|key|idx|index)?"
_RESPONDENTS = "part|participant|respondent|resp|ego|subject|interviewee|diarist|reporter"
_PEOPLE = (
    f"{_RESPONDENTS}|person|people|pers|individual|indiv|ind|member|resident|occupant|student|pupil"
    "|child|patient|employee|worker|staff|user|agent|actor|animal|node"
)
_GATHERINGS = (
    "hh|hhold|home|house|household|dwelling|address|family|fam|compound|village|school|class"
    "|classroom|course|group|team|club|room|ward|office|workplace|department|dept|dorm|cabin|herd"
    "|farm|flock|pen|cage|colony|nest|troop|community"
)
# The surest first: `id` may only number the rows, and two people may share a name.
_PERSON = [re.compile(x) for x in (f"({_PEOPLE}){_ID}|p(id|no|num)", "id", "(full|first)?name")]
GATHERING = re.compile(f"(id)?({_GATHERINGS}){_ID}|hid")
RESPONDENT = re.compile(f"(id)?({_RESPONDENTS}){_ID}")
CONTACT = re.compile(f"(id)?(cont|cnt|contact|contactee|alter){_ID}|cid")
CONTACTED = re.compile(r".*(cont|alter|neighbo|partner|friend|source|target|dest|infect).*|from|to")
TRAIT = re.compile(
    f"({_PEOPLE}|cnt|cont|contact|alter)?(age(years?|group|exact)?|sex|gender|role|income)"
    "|.*size|.*birth.*"
)
PERIOD = re.compile(r"(?!candidate).*date|(epi|iso|mmwr)?(day|week|month|year)s?|time|t")
COUNT_OF_CASES = re.compile(
    r".*(cases|deaths|admissions|infections|recoveries|incidence|prevalence|tests).*|counts?"
    r"|(n|num|number|new|total|cum|cumulative)(of)?(sick|ill|infected|recovered|dead|confirmed)"
)
STATE_OF_CASES = re.compile(
    r"sick|ill|inbed|susceptible|exposed|infected|infectious|recover(ed|ing)|convalescent|removed"
    r"|dead|died|confirmed|suspected|active|positive|negative|hospitali[sz]ed|vaccinated"
)
# What one person may well have several of, from one contact to the next.
CHANGING = re.compile(
    r".*(time|date|day|hour|week|year|state|status|infect|symptom|rssi|signal|dist|weight|count"
    r"|duration|score|rating|loc|pos|place|room|zone|activity|mask).*|[txyzw]|age|lat|long?"
)
_AMOUNT = re.compile(
    r"(total|contact)?(weight|duration|count|minutes|seconds|hours)(in)?(s|sec|seconds|min|minutes)?"
    r"|(n|num|numberof|total)(contacts|interactions)|contacts"
)

_TIME_UNITS = UNITS | {"month": MONTH, "year": YEAR}
_TIME_ROLES = {
    "duration": "duration dur length dt",
    "end": "end ended stop finish until terminus to last t2",
    "start": "start started begin onset from first t0 t1",
}
_MOMENTS = "date time timestamp stamp t ts when epoch unix posix clock hhmm step frame"
_FILLERS = "contact total at seen open in of no number iso local utc"
_KNOWN = " ".join([*_TIME_ROLES.values(), _MOMENTS, _FILLERS, *_TIME_UNITS, "weekend"]).split()
_TIME_WORD = re.compile("|".join(sorted(_KNOWN, key=len, reverse=True)))
_PERSONAL = {"birth", "born", "dob", "age", "per", "unit", "zone", "weekend"}
# What makes another unit of one of ours, and the units that are not among ours.
_FRACTION = re.compile("micro|nano|centi|deci|[uµμ]|half|quarter|tenths?|hundredths?")
_ODD_UNIT = re.compile(
    "ticks?|samples|scans|slots|cycles|tenths|hundredths|micros|nanos"
    "|(u|n|c|micro|nano|centi|deci)(s|secs?|seconds?)"
)
_NO_UNIT = re.compile(  # words that may follow "duration", and say only whose it is
    r"(visit|call|meeting|interaction|encounter|event|spell|session|exposure|proximity|edge|link"
    r"|stay|bout|value)s?|observed|recorded|reported|measured|estimated|est|mean|avg|sum|raw|\d"
)


def stem(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def shape(text: str) -> str:
    """Ann and Bob have one shape, as do p1 and p23; single letters have their own."""
    if len(text) == 1 and text.isalpha():
        return "?"
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d_]+", "a", text))


def named_ends(names: Sequence[str]) -> list[Pair]:
    """The pairs of columns whose names say that they hold the two ends of a contact."""
    stems = [stem(name) for name in names]
    bare = [re.sub(r"^(node|id)(?=..)|(?<=..)(nodeid|node|id|name)$", "", text) for text in stems]
    found = [(bare.index(a), bare.index(b)) for a, b in _ROLES if a in bare and b in bare]
    for first, second in _SUFFIXES:
        for i, text in enumerate(stems):
            match = re.fullmatch(f"((?:{_NODES}|)(?:id)?){first}(id)?", text)
            partner = f"{match[1]}{second}{match[2] or ''}" if match else None
            if match and partner in stems and (match[1] or first == "a"):
                found.append((i, stems.index(partner)))
    return list(dict.fromkeys(found))


def people_columns(names: Sequence[str]) -> list[int]:
    """The columns whose names say most surely that they hold one person in each row."""
    for pattern in _PERSON:
        if found := [c for c, name in enumerate(names) if pattern.fullmatch(stem(name))]:
            return found
    return []


def roster_columns(names: Sequence[str]) -> Pair | None:
    """The columns that are named as those of a person and of a home or class, if one each is."""
    places = [c for c, name in enumerate(names) if GATHERING.fullmatch(stem(name))]
    people = people_columns(names)
    return (people[0], places[0]) if len(people) == len(places) == 1 else None


def diary_columns(names: Sequence[str]) -> Pair | None:
    """The columns that are named as those of a respondent and of a contact, if one each is."""
    contacts = [c for c, name in enumerate(names) if CONTACT.fullmatch(stem(name))]
    cases = [c for c, name in enumerate(names) if re.fullmatch(f"case{_ID}", stem(name))]
    people = cases or people_columns(names)
    return (people[0], contacts[0]) if len(people) == len(contacts) == 1 else None


def _without(mark: str, text: str) -> set[str]:
    """What is left of a name that starts or ends with a mark, such as the a of home_a."""
    patterns = (f"{mark}(.+)", f"(.+){mark}", f"(.+){mark}id")
    return {match[1] for pattern in patterns if (match := re.fullmatch(pattern, text))}


def twins(names: Sequence[str]) -> dict[Pair, str]:
    """The pairs of columns that say one thing of each end, as age1 and age2 do, and that thing."""
    stems, found = [stem(name) for name in names], {}
    for first, second in [*_SUFFIXES, *_ROLES]:
        left = {i: _without(first, text) for i, text in enumerate(stems) if first in text}
        right = {i: _without(second, text) for i, text in enumerate(stems) if second in text}
        for i, j in product(left, right):
            if i != j and (common := left[i] & right[j]):
                found[min(i, j), max(i, j)] = min(common)
    return found


def _marks(first: str, second: str) -> tuple[str, str]:
    """What tells two names apart: tail and head, of tail_role and head_role."""
    for _ in ("front", "back"):
        shared = len(list(takewhile(bool, map(str.__eq__, first, second))))
        first, second = first[shared:][::-1], second[shared:][::-1]
    return first, second


# In one family, the marks are words for the same two ends. Head and tail are used either way.
_FAMILIES = {_marks(*x): "direction" for x in _ROLES if x[0] != "head"}
_FAMILIES |= dict.fromkeys([*_SUFFIXES, ("u", "v")], "order")


def in_order(names: Sequence[str], pair: Sequence[int]) -> tuple[list[int], str | None]:
    """Two columns as their names order them, with role1 before role2; and by what family."""
    marks = _marks(*(stem(names[c]) for c in pair)) if names else ("", "")
    if marks[::-1] in _FAMILIES:
        return list(pair[::-1]), _FAMILIES[marks[::-1]]
    return list(pair), _FAMILIES.get(marks)


def tied_by_name(names: Sequence[str], ends: Sequence[int], pair: Sequence[int]) -> list[int]:
    """The columns of `pair` in the order of their `ends`, if the names say which is whose."""
    if not names:
        return []
    for order in (list(pair), list(pair[::-1])):
        of_ends, of_pair = (_marks(*(stem(names[c]) for c in x)) for x in (ends, order))
        if of_ends == of_pair and any(of_ends):
            return order
    ordered_ends, family_of_ends = in_order(names, ends)
    ordered_pair, family_of_pair = in_order(names, pair)
    if not family_of_ends or family_of_ends != family_of_pair:
        return []
    return ordered_pair if ordered_ends == list(ends) else ordered_pair[::-1]


class TimeName(NamedTuple):
    """What a column's name says about time. `is_personal` marks such as date_of_birth.

    `odd_unit` is a word that may be a unit that we do not know, as in duration_ticks.
    """

    words: set[str]
    role: str
    unit: float | None
    is_familiar: bool
    is_timely: bool
    is_personal: bool
    odd_unit: str


def _odd_unit(name: str, words: list[str], role: str, has_unit: bool) -> str:
    """The word in a column's name that is, or stands where one expects, an unknown unit."""
    if multiple := re.search(rf"(?<![^\W_])\d+ ?({'|'.join(UNITS)})(?![^\W_])", name):
        return multiple[0]  # as in duration_20s
    for word, following in pairwise(words):
        if following == "s" and word in ("frame", "step"):
            return f"{word}s"  # a plural, and not seconds
        if _FRACTION.fullmatch(word) and following in (*UNITS, "of"):
            return word  # as in micro_seconds
    if has_unit:
        return ""
    if odd := next(filter(_ODD_UNIT.fullmatch, words), ""):
        return odd
    # A unit stands in brackets, after "in", or after "duration"; but (CET) is a zone.
    suspects = re.findall(r"[(\[]\s*(?![A-Z]{2,3}T\b)([^\W\d_]+)\s*[)\]]", name)
    marks = ("in", "duration", "dur") if role == "duration" else ("in",)
    if places := [i for i, word in enumerate(words) if word in marks]:
        suspects += takewhile(lambda word: word != "of", words[places[-1] + 1 :])
    unknown = (x for x in map(str.lower, suspects) if x not in _KNOWN and not _NO_UNIT.fullmatch(x))
    return next(unknown, "")


def read_time_name(name: str) -> TimeName:
    # Otherwise mSec and milli_seconds would end in a word for seconds.
    name = re.sub(r"(?:(?<![a-zA-Z])m|(?<![A-Z])M|[mM]illi)[\W_]?[sS]ec(ond)?s?", "_ms", name)
    words: list[str] = []  # those of start_time, startTime and starttime are the same
    for word in map(
        str.lower, re.findall(r"\b[tT][0-2]\b|[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W_]", name)
    ):
        known = _TIME_WORD.findall(word)
        is_compound = "".join(known) == word and (len(known) == 1 or len(word) > 3)
        words += known if is_compound else filter(None, re.split("(time|date$|week$)", word))
    found = set(words)
    units = [x for x in words if x in _TIME_UNITS and len(stem(name)) > 1]
    unit = _TIME_UNITS[units[-1]] if units else None
    role = next((role for role, marks in _TIME_ROLES.items() if found & set(marks.split())), "")
    is_moment, is_personal = bool(found & set(_MOMENTS.split())), bool(found & _PERSONAL)
    if not (role or is_moment) and units and re.fullmatch("...+s", units[-1]):
        role = "duration"  # minutes, as against minute
    is_plain = bool(role or is_moment or units) and all(map(_TIME_WORD.fullmatch, words))
    is_familiar = (is_plain or bool(found & {"time", "duration"})) and not is_personal
    is_timely = is_familiar or "date" in found or (role != "duration" and (unit or 0) >= 3600)
    if odd_unit := _odd_unit(name, words, role, unit is not None):
        unit = None
    return TimeName(found, role, unit, is_familiar, is_timely, is_personal, odd_unit)


def weight_names(names: Iterable[str]) -> list[str]:
    """The names that sound like weights, the surest first."""
    found = [
        name for name in names if WEIGHT.fullmatch(stem(name)) or _AMOUNT.fullmatch(stem(name))
    ]
    return sorted(found, key=lambda x: (stem(x) != "weight", not WEIGHT.fullmatch(stem(x))))
