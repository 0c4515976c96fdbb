"""The network that the page is about, and how it was read."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from epimotif.base.validation import parse
from epimotif.compare import collect
from epimotif.sections.parts import Assumption, Caution, Finding, Page
from epimotif.structure.notes import FIRST_CONTACT, as_sentences, cautions

_NEARLY_ALL = 0.95  # a largest component with fewer of the nodes is worth a word


@dataclass(frozen=True)
class Subject(Assumption):
    """The means over its replicates. `file` is the name of its file, if it has one."""

    label: str
    file: str | None
    detail: Literal["times", "weights", "edges"]
    is_roster: bool
    nodes: float
    edges: float
    groups: int
    mean_degree: float
    max_degree: float
    clustering: float
    assortativity: float | None
    largest_component: float | None
    timeline: str | None
    first_contact: list[str]


@dataclass(frozen=True)
class HowItWasRead(Assumption):
    notes: str


@dataclass(frozen=True)
class Doubt(Caution):
    """A reader's note that could change the answer. `network` is None for the subject."""

    network: str | None
    note: str


def findings(page: Page) -> Iterator[Finding]:
    yield _subject(page)
    if page.about.source:
        notes = collect.structure(page.results).set_index("network")["notes"]
        if notes[page.roles.subject]:
            yield HowItWasRead(notes[page.roles.subject])
    yield from dict.fromkeys(_doubts(page))


def _subject(page: Page) -> Subject:
    results, name = page.results, page.roles.subject
    mean, network = results.structure(name).mean(), results.network(name)
    origin = results.measured(name, "origin").iloc[0]
    detail: Literal["times", "weights", "edges"] = "edges"
    if network.timeline:
        detail = "times"
    elif origin["weighted"]:
        detail = "weights"
    giant = mean["largest_component"]
    return Subject(
        label=results.label(name),
        file=page.about.source,
        detail=detail,
        is_roster=parse(bool, results.settings(name).get("membership", False)),
        nodes=mean["nodes"],
        edges=mean["edges"],
        groups=origin["groups"],
        mean_degree=mean["mean_degree"],
        max_degree=mean["max_degree"],
        clustering=mean["clustering"],
        assortativity=None if math.isnan(mean["assortativity"]) else mean["assortativity"],
        largest_component=giant if giant < _NEARLY_ALL else None,
        timeline=str(network.timeline) if network.timeline else None,
        first_contact=as_sentences(network.notes, FIRST_CONTACT),
    )


def _doubts(page: Page) -> Iterator[Doubt]:
    results = page.results
    for note in page.about.cautions:
        yield Doubt(None, note)
    for name in filter(results.is_file, results.networks):
        label = None if name == page.roles.subject else results.label(name)
        for note in cautions(results.network(name).notes):
            yield Doubt(label, note)
