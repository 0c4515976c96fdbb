"""Putting the sections' findings into words, and the words into their places on the page."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from jinja2 import Environment, PackageLoader
from markupsafe import Markup, escape

from epimotif.base import units
from epimotif.report import numbers
from epimotif.report.render import templates
from epimotif.sections import SECTIONS, parts
from epimotif.sections.parts import Finding, Page, Panel

_MOST_HEADLINES = 5
# These panels come first, in this order. Any others follow in that of their sections.
_FIRST_PANELS = ("network", "ladder", "prevalence", "sweep", "swept", "sizes")


def flow(text: str) -> Markup:
    """Templates break sentences over lines. A break is a space, except before punctuation."""
    text = re.sub(r" *\n[ \n]*(?=[.,;:)])", "", escape(text))
    return Markup(re.sub(r" *\n[ \n]*", " ", text).strip())


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _in_a_list(items: Iterable[str]) -> Markup:
    """As in `a, b and c`."""
    *others, last = map(escape, items)
    return Markup(f"{', '.join(others)} and {last}") if others else last


def _count(number: float, noun: str, plural: str = "") -> str:
    return f"{number:,.0f} {noun if number == 1 else plural or noun + 's'}"


def _span(ends: Iterable[str]) -> str:
    """As in `3 to 5`, or just `3` if the two are written alike."""
    return " to ".join(dict.fromkeys(ends))


@cache
def _templates() -> Environment:
    environment = templates(PackageLoader("epimotif.sections", "."), trim=False)
    environment.filters |= {
        "flow": flow,
        "capital": _capital,
        "in_a_list": _in_a_list,
        "count": _count,
        "span": _span,
        "quoted": "“{}”".format,
        "written": format,
        "signed": lambda number, form: format(number, f"z{form}").replace("-", "−"),
        "moment": lambda time: units.moment(time.value, time.unit),
        "period": units.span,
        "percent": numbers.percent,
        "share": numbers.share,
        "chance": numbers.chance,
        "points": numbers.points,
        "signed_points": numbers.signed_points,
        "whole_points": numbers.whole_points,
        "people": numbers.people,
        "two_digits": numbers.two_digits,
        "at_most": numbers.at_most,
    }
    return environment


def in_words(finding: Finding, section: str) -> Markup:
    """By its macro in the template of a section, such as `outbreaks`."""
    macros = _templates().get_template(f"{section}.html").module
    text = getattr(macros, finding.macro)(finding)
    return text if isinstance(finding, parts.Chapter) else flow(text)


@dataclass(frozen=True)
class _Worded:
    finding: Finding
    words: Markup


def _worded(page: Page) -> list[_Worded]:
    worded = []
    for module in SECTIONS:
        for finding in import_module(module).findings(page):
            worded.append(_Worded(finding, in_words(finding, module.rpartition(".")[2])))
    return worded


def _place_among_panels(plot: str) -> int:
    return _FIRST_PANELS.index(plot) if plot in _FIRST_PANELS else len(_FIRST_PANELS)


def study_page(page: Page) -> str:
    worded = _worded(page)

    def at(place: type) -> list[Any]:
        return [x.words for x in worded if isinstance(x.finding, place)]

    panels = {x.finding.plot: x.words for x in worded if isinstance(x.finding, Panel)}
    lead, last = panels.pop(page.lead or "", ""), at(parts.LastHeadline)
    template = _templates().get_template("page.html")
    return template.render(
        title=page.about.title,
        settings=page.about.settings,
        in_days=page.roles.in_days,
        headlines=at(parts.Headline)[: _MOST_HEADLINES - len(last)] + last,
        cautions=at(parts.Caution),
        lead=lead,
        assumptions=at(parts.Assumption),
        outbreaks=at(parts.Outbreak),
        effects_opening=at(parts.EffectsOpening),
        effects=at(parts.Effect),
        advice=at(parts.Advice),
        panels=[panels[plot] for plot in sorted(panels, key=_place_among_panels)],
        chapters=at(parts.Chapter),
    )
