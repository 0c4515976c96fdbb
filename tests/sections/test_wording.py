"""Findings in words, from records alone."""

import inspect
from importlib import import_module

import pytest
from workflow_runs import ROOT

from epimotif.compare.findings import Interval
from epimotif.sections import SECTIONS, comparisons, outbreaks, parts, reading, scenarios
from epimotif.sections.comparisons import Cause, Change, Comparison, Confounds, Unmoved
from epimotif.sections.page import in_words
from epimotif.sections.parts import Time

ALIKE = Confounds(("a", "a"), None, False, None)
UP, DOWN, NONE = Interval(0.1, 0.02), Interval(-0.05, 0.02), Interval(0.01, 0.02)


def words(finding):
    return in_words(finding, type(finding).__module__.rpartition(".")[2])


def step(adds, size, peak):
    changes = Change("size", size), Change("peak", peak)
    return Comparison(Cause(adds, "", "", True), changes, ALIKE)


@pytest.mark.parametrize("module", SECTIONS)
def test_every_kind_of_finding_has_its_words(module):
    template = (ROOT / f"src/{module.replace('.', '/')}.html").read_text()
    kinds = [x for _, x in inspect.getmembers(import_module(module), inspect.isclass)]
    for kind in (x for x in kinds if x.__module__ == module and issubclass(x, parts.Finding)):
        if not issubclass(kind, parts.Panel) and not kind.__subclasses__():
            assert f"macro {kind.__name__}(" in template


@pytest.mark.parametrize(
    ("finding", "expected"),
    [
        (
            step(("clustering",), DOWN, DOWN),
            "Clustering lowers the size by 5 points (3 to 7) and the peak by 5 points (3 to 7).",
        ),
        (
            step(("groups", "weights"), UP, DOWN),
            "The placing of weights on particular pairs raises the size by 10 points (8 to 12) "
            "and lowers the peak by 5 points (3 to 7).",
        ),
        (
            step(("mixing", "census", "further structure"), NONE, UP),
            "All further structure with mixing by degree raises the peak by 10 points (8 to 12), "
            "with no detectable change in size.",
        ),
        (
            Comparison(
                Cause((), "a", "<b>", False),
                (),
                Confounds(("a", "<b>"), (1, 2), False, (Time(3, "days"), Time(4, "days"))),
            ),
            "“&lt;b&gt;” has τ = 2 where “a” has 1. They are followed to day 4 and to day 3. "
            "The epidemic “&lt;b&gt;” in place of “a”: too few runs were kept to tell.",
        ),
        (
            comparisons.NoChange([step(("mixing",), NONE, NONE), step(("order",), NONE, NONE)]),
            "Each of these makes no detectable change in size or peak: mixing by degree; the "
            "order of contacts and their bursts.",
        ),
        (
            comparisons.Untested(
                [
                    (
                        Cause(("mixing", "clustering"), "", "", True),
                        [Unmoved("assortativity", 0, None), Unmoved("clustering", -1e-9, 0.002)],
                    )
                ]
            ),
            "Clustering with mixing by degree (assortativity undefined; clustering 0.002, against "
            "0.000 without it) could not be tested.",
        ),
        (
            outbreaks.FromOneCase("flu", 1000, 0, 31, 0.0, None, 0.001, 1000),
            "In the other epidemic “flu”, in 1,000 runs, one index case never started a major "
            "outbreak (of more than 31 nodes).",
        ),
        (
            outbreaks.FromOneCase(None, 10, 5, 3, 0.5, Time(6, "time units"), 0.25, 10),
            "From one index case, the infection lasts to t = 6 time units in 50% (12 to 88) of "
            "runs.",
        ),
        (reading.Doubt("<i>", "A & B."), "In “&lt;i&gt;”: A &amp; B."),
        (
            scenarios.Ranking(
                scenarios.Where("flu", "town", True), scenarios.Rate(0.5, 2), [], [], 9, False, {}
            ),
            "For “flu” on “town”: At τ = 0.5 (R₀ = 2): There are too few runs to compare the "
            "scenarios.",
        ),
    ],
)
def test_a_record_is_put_into_words(finding, expected):
    assert words(finding) == expected
