"""The paper's claims. Its results text gives no numbers."""

from collections.abc import Iterator

from epimotif.compare.estimate import Estimate
from epimotif.compare.verdict import CLOSE, Check, claim, number
from epimotif.papers.bishop2018.errors import FAMILIES, NEW, PGF, errors_by_level, exponent
from epimotif.papers.bishop2018.tables import combinations_of
from epimotif.study.results import Results

_MEASURES = {
    "max_error": "largest error",
    "integrated_error": "integrated error",
    "rising_error": "largest error before the peak",
    "peak_error": "error in peak height",
    "final_size_error": "error in final size",
}
_TOO_EARLY = "The new model rises too fast on clustered networks, so its peak is early."


def checks(results: Results) -> Iterator[Check]:
    def mean_size(family: str, quantity: str, model: str) -> Estimate:
        errors = [
            abs(x) for x in errors_by_level(results, family, "base", quantity, model).values()
        ]
        return sum(errors[1:], errors[0]) / len(errors)

    s, i = 5, 3
    for pair, printed in {"SS": s * (s - 1) // 2, "IS": i * s, "II": i * (i - 1) // 2}.items():
        ours = float(combinations_of(pair).subs({"s": s, "i": i}))
        yield number(
            "table1", f"{pair} pairs around a star with s = {s}, i = {i}", str(printed), ours
        )
    for item, family in zip(("fig4", "fig5", "fig6"), FAMILIES, strict=True):
        exact = results.estimate(family, "base", "max_error", NEW)
        yield claim(
            item, "the new model is exact without clustering: largest error", exact, below=CLOSE
        )
        for quantity, name in _MEASURES.items():
            gain = mean_size(family, quantity, PGF) - mean_size(family, quantity, NEW)
            text = f"the new model beats the clustered PGF: gain in {name}, averaged over φ"
            yield claim(item, text, gain, above=0, cause=_TOO_EARLY)
    for family in FAMILIES:
        fit = exponent(errors_by_level(results, family, "base"))
        yield claim(
            "fig7", f"errors lie between O(φ) and O(φ²), {family}: exponent", fit, above=1, below=2
        )
        fit = exponent(errors_by_level(results, family, "small_gamma"))
        name = f"conjecture: errors are O(φ²) for small γ, {family}: exponent"
        yield claim("fig7", name, fit, above=1.5, below=2.5)
