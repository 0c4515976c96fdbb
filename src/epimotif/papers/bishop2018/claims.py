"""The paper's claims. Its results text gives no numbers."""

from collections.abc import Iterator
from typing import Any

import sympy

from epimotif.compare.estimate import Estimate, average
from epimotif.compare.results import Results
from epimotif.compare.verdict import CLOSE, Check, Kind, Trial, claim, number
from epimotif.papers.bishop2018.errors import (
    FAMILIES,
    NEW,
    PGF,
    PRINTED_PGF,
    UNCLUSTERED,
    errors_by_level,
    exponent,
    growing_errors,
)
from epimotif.papers.bishop2018.tables import PUBLISHED, combinations_of

_EXTENDS = "The effective degree model can be extended to account for clustering."
_BETTER = "The new model is generally more accurate than the clustered PGF model."
_ABOVE_FIRST = "The new model's error grows faster than φ."
_BELOW_SECOND = "The new model's error grows more slowly than φ²."
_ERRORS = {
    "max_error": "largest error",
    "shape_error": "shape after the best shift in time",
    "peak_error": "peak height",
    "final_size_error": "final size",
}
_NOISE = 0.002
_IGNORING = "for a model that ignores clustering"


def _errors(results: Results, model: str, quantity: str = "max_error") -> dict[str, Estimate]:
    """The size of a model's error on each clustered network of Figs. 4 to 6."""
    return {
        f"{title}, φ = {level:g}": abs(error)
        for family, title in FAMILIES.items()
        for level, error in errors_by_level(results, family, "base", quantity, model).items()
    }


def _gains(results: Results, model: str, rival: str, quantity: str) -> dict[str, Estimate]:
    ours, theirs = (_errors(results, name, quantity) for name in (model, rival))
    return {case: theirs[case] - ours[case] for case in ours}


def _against_itself(results: Results) -> Trial:
    """At φ = 0.3 there is a second set of runs, on which the same model can gain nothing."""
    first, second = (
        average(*(results.estimate(f"{x}_v_0.3", runs, "max_error", NEW) for x in FAMILIES))
        for runs in ("base", "four_node")
    )
    return Trial("for the new model against itself, on a second set of runs", first - second)


def _worse_before_the_peak(results: Results, rival: str) -> int:
    """In how many cases the new model is at some time further off, by more than the noise."""
    count = 0
    for network in (name for name in results.networks if "_v_" in name):
        curves = results.compared(network, "base", "curves").pivot_table("I", "t", "source")
        rising = curves.loc[: curves["simulation"].idxmax()]
        off = rising.sub(rising["simulation"], axis=0).abs()
        count += (off[NEW] - off[rival]).max() > _NOISE
    return count


def _accuracy(results: Results) -> Iterator[Check]:
    yield claim(
        "fig4",
        "the new model is exact without clustering: largest error",
        {title: results.estimate(x, "base", "max_error", NEW) for x, title in FAMILIES.items()},
        below=CLOSE,
        conclusion=_EXTENDS,
        control=Trial("with clustering", _errors(results, NEW)),
    )
    yield claim(
        "fig4",
        "the new model improves on one that ignores clustering: gain in largest error",
        _gains(results, NEW, UNCLUSTERED, "max_error"),
        above=0,
        conclusion=_EXTENDS,
        control=_against_itself(results),
    )
    yield claim(
        "fig4",
        "the new model is in excellent agreement with simulation: largest error",
        _errors(results, NEW),
        below=CLOSE,
        readings=[Trial("after the best shift in time", _errors(results, NEW, "shape_error"))],
        control=Trial(_IGNORING, _errors(results, UNCLUSTERED)),
    )


def _against_the_pgf_model(results: Results) -> Iterator[Check]:
    def gains(rival: str, quantity: str = "max_error") -> dict[str, Estimate]:
        return _gains(results, NEW, rival, quantity)

    def generally(rival: str) -> Estimate:
        return average(*gains(rival).values())

    forms: list[tuple[str, str, Kind]] = [
        (PRINTED_PGF, "as printed", "result"),
        (PGF, "corrected", "correction"),
    ]
    for rival, form, kind in forms:
        wins = [
            f"in {sum(x.value > 0 for x in gains(rival, name).values())} by {words}"
            for name, words in _ERRORS.items()
        ]
        yield claim(
            "fig4",
            f"the new model beats the clustered PGF with Eq. 24 {form}: gain in largest error, "
            "averaged over Figs. 4 to 6",
            generally(rival),
            above=0,
            kind=kind,
            conclusion=_BETTER,
            # The paper allows exceptions, but only after the peak.
            readings=[Trial("case by case, until the peak", gains(rival, "rising_error"))],
            control=_against_itself(results),
            suspect=Trial("with Eq. 24 as printed", generally(PRINTED_PGF)),
            remark=(
                f"The new model is the closer {', '.join(wins)}. "
                f"Before the peak it is the further off, by over {_NOISE}, in "
                f"{_worse_before_the_peak(results, rival)} of {len(gains(rival))} cases. The paper "
                "reports no such case, which hints at the form of Eq. 24 that was run."
            ),
        )


def _order_of_error(results: Results) -> Iterator[Check]:
    def exponents(epidemic: str, error: str = "max_error") -> dict[str, Estimate]:
        return {
            title: exponent(growing_errors(results, family, epidemic, error))
            for family, title in FAMILIES.items()
        }

    def test(text: str, epidemic: str, false_at: float, **more: Any) -> Check:
        fitted = exponents(epidemic)
        rescaled = {title: x - x.value + false_at for title, x in fitted.items()}
        return claim(
            "fig7",
            f"{text}: exponent",
            fitted,
            readings=[Trial("by the integrated error", exponents(epidemic, "integrated_error"))],
            control=Trial(f"with the errors rescaled to an exponent of {false_at}", rescaled),
            remark=", ".join(f"{name} {x.value:.2f}" for name, x in fitted.items()) + ".",
            **more,
        )

    yield test("errors are better than O(φ)", "base", 1, above=1, conclusion=_ABOVE_FIRST)
    yield test("errors are worse than O(φ²)", "base", 2, below=2, conclusion=_BELOW_SECOND)
    yield test(
        "conjecture that errors are O(φ²) for small γ", "small_gamma", 1, above=1.5, below=2.5
    )


def fixed_checks(_results: Results) -> Iterator[Check]:
    """Those that use no result, and so hold for any parameters."""
    star = {"s": 5, "i": 3}
    for pair, printed in PUBLISHED.items():
        yield number(
            "table1",
            f"{pair} pairs around a star with s = 5, i = 3",
            f"{sympy.sympify(printed).subs(star)}/1",
            float(combinations_of(pair).subs(star)),
            kind="check",
        )


def checks(results: Results) -> Iterator[Check]:
    for part in (fixed_checks, _accuracy, _against_the_pgf_model, _order_of_error):
        yield from part(results)
