"""The paper's numbers and claims."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from epimotif.compare.estimate import Estimate
from epimotif.compare.results import Results
from epimotif.compare.verdict import CLOSE, TWINS, Check, Trial, claim, number
from epimotif.models.solve import solve
from epimotif.papers.ritchie2016.tables import PUBLISHED, table1
from epimotif.structure.hyperstubs import HyperstubDesign
from epimotif.structure.mixtures import subgraph_mixtures

_ACCURATE = "The mean-field model is accurate for networks made of any set of subgraphs."
_LOOPS = "Open loops change an epidemic without any clustering, and less as they lengthen."
_CLIQUES_MATTER = (
    "At equal mean degree, variance and clustering, the choice of subgraphs changes the epidemic."
)
_TWINS = ("null_1_twin", "null_1")
_REGULAR = ("diamonds", "line_and_squares")
_CYCLES = ("triangles", "squares", "pentagons")
_CLIQUES = ("triangles", "k4", "k5", "k6")
_MODELS = {
    "Model 1": ["2/1"],
    "Model 2": ["2/1", "2/3"],
    "Model 3": ["8/3", "1/3"],
    "Model 4": ["3/1", "1/5"],
}


def fixed_checks(_results: Results) -> Iterator[Check]:
    """Those that use no result, and so hold for any parameters."""
    solutions = subgraph_mixtures(["line", "triangle", "K4", "K5", "K6"], 4, 8, 0.2)
    for (model, printed), solution in zip(_MODELS.items(), solutions, strict=True):
        for value, entry in zip(printed, solution, strict=True):
            name = f"{model}: mean {entry['shape']}"
            yield number("section 2.2", name, value, entry["count"]["poisson"], kind="check")
    cause = "Cause: the printed pair gives mean degree 6. The solution is the paper's own Model 4."
    for value, entry in zip(("9/2", "3/10"), solutions[-1], strict=True):
        name = f"second solution: mean {entry['shape']}"
        yield number("section 2.2", name, value, entry["count"]["poisson"], cause=cause)
    diamond = HyperstubDesign.model_validate(
        {"subgraphs": [{"shape": "diamond", "count": {"poisson": 1}}]}
    ).expected
    yield number("section 2.2", "diamond: mean degree", "5/2", diamond["mean_degree"])
    yield number("section 2.2", "diamond: triangles at a node", "3/2", diamond["triangles"])
    cause = "Cause: Eq. 1 squares the mean corner degree, where it needs the mean of the squares."
    yield number(
        "section 2.2", "diamond: variance", "25/4", diamond["degree_variance"], cause=cause
    )


def _designs(results: Results) -> Iterator[Check]:
    ours = table1(results).data["equations"].sum()
    name = "equations for lines and triangles"
    yield number("table1", name, f"{sum(PUBLISHED)}/1", ours, kind="check")
    for item, networks, measure, value, other in (
        ("fig3", _REGULAR, "mean_degree", 5, "triangles"),
        ("fig3", ["diamonds"], "clustering", 0.3, "triangles"),
        ("fig3", ["line_and_squares"], "clustering", 0, "diamonds"),
        ("fig5", _CLIQUES, "mean_degree", 4, "diamonds"),
        ("fig5", _CLIQUES, "degree_variance", 8, "diamonds"),
        ("fig5", _CLIQUES, "clustering", 0.2, "null_1"),
    ):
        margin = 0.01 * value or 0.01
        yield claim(
            item,
            f"{measure} is {value:g}, {', '.join(networks)}",
            {network: results.mean(network, measure) for network in networks},
            above=value - margin,
            below=value + margin,
            kind="check",
            control=Trial(f"for {other}", results.mean(other, measure)),
        )


def _errors(results: Results, model: str, networks: Sequence[str]) -> dict[str, Estimate]:
    return {name: results.estimate(name, "base", "max_error", model) for name in networks}


def _subgraph_model(results: Results) -> Iterator[Check]:
    design = {"subgraphs": [{"shape": "triangle", "count": {"poisson": 2}}]}
    simulated = results.estimate("triangles", "base", "peak")
    printed, corrected, no_loops = (
        solve(model, design, tau=1, initial_fraction=1e-4, t_max=40, points=2001)["I"].max()
        for model in ("printed_subgraph", "subgraph", "ebcm")
    )
    yield claim(
        "fig4",
        "Eqs. 6 and 7 as printed fit simulation: error in the peak, triangles",
        abs(simulated - printed),
        below=CLOSE,
        conclusion=_ACCURATE,
        suspect=Trial("with both divided by Mᵢ", abs(simulated - corrected)),
        control=Trial("for a model that ignores loops", abs(simulated - no_loops)),
        remark=f"As printed it peaks at {printed:.3f}, and simulation at {simulated.value:.3f}.",
    )
    for item, networks in {
        "fig3": _REGULAR,
        "fig4": ("null_1", *_CYCLES, "hexagons"),
        "fig5": _CLIQUES,
    }.items():
        yield claim(
            item,
            "the corrected subgraph model fits simulation: largest error",
            _errors(results, "subgraph", networks),
            below=CLOSE,
            kind="correction",
            conclusion=_ACCURATE,
            control=Trial("for a model that ignores loops", _errors(results, "ebcm", networks)),
        )


def _pairwise_model(results: Results) -> Iterator[Check]:
    def value(network: str, quantity: str, source: str = "simulation") -> Estimate:
        return results.estimate(network, "base", quantity, source)

    def higher(network: str, other: str) -> Estimate:
        return value(network, "peak") - value(other, "peak")

    yield claim(
        "fig3",
        "the caption says that squares peak higher than diamonds: gap",
        higher("line_and_squares", "diamonds"),
        above=0,
        control=Trial(TWINS, higher(*_TWINS)),
    )
    yield claim(
        "fig3",
        "the text says that squares peak lower than diamonds: gap",
        higher("line_and_squares", "diamonds"),
        below=0,
        cause="Cause: the text swaps the two networks, and the caption has them right.",
        control=Trial(TWINS, higher(*_TWINS)),
    )
    ours = "The paper cites its pairwise model without giving it, so ours is a reconstruction."
    yield claim(
        "fig3",
        "the pairwise model fits the higher peak: largest error",
        value("line_and_squares", "max_error", "motif_pairwise"),
        below=CLOSE,
        remark=ours,
        control=Trial(
            "for a model that ignores loops", value("line_and_squares", "max_error", "ebcm")
        ),
    )
    yield claim(
        "fig3",
        "the pairwise model has the lower peak's height: error",
        abs(value("diamonds", "peak_error", "motif_pairwise")),
        below=CLOSE,
        remark=ours,
        control=Trial(
            "for a model that ignores loops", abs(value("diamonds", "peak_error", "ebcm"))
        ),
    )

    def hurried(network: str, model: str) -> dict[str, Estimate]:
        return {
            name: value(network, name, model) / value(network, name)
            for name in ("peak_time", "duration")
        }

    yield claim(
        "fig3",
        "the pairwise model is early and compressed on the lower peak: its times over simulation's",
        hurried("diamonds", "motif_pairwise"),
        below=0.95,
        remark=ours,
        readings=[Trial("on the other network", hurried("line_and_squares", "motif_pairwise"))],
        control=Trial("for the subgraph model", hurried("diamonds", "subgraph")),
    )


def _structure_matters(results: Results) -> Iterator[Check]:
    def gap(quantity: str, network: str, other: str) -> Estimate:
        first, second = (results.estimate(name, "base", quantity) for name in (network, other))
        return first / second - 1

    def later_and_lower(network: str, other: str = "null_1") -> dict[str, Estimate]:
        return {"later": gap("peak_time", network, other), "lower": gap("peak", other, network)}

    def steps(*networks: str) -> dict[str, Estimate]:
        return {f"{a} to {b}": gap("peak", b, a) for a, b in pairwise(networks)}

    def share_of_effect(network: str, other: str, whole: tuple[str, str]) -> Estimate:
        return abs(gap("peak", network, other)) / abs(gap("peak", *whole))

    yield claim(
        "fig4",
        "squares delay and lower the peak: relative change",
        later_and_lower("squares"),
        above=0.01,
        conclusion=_LOOPS,
        control=Trial(TWINS, later_and_lower(*_TWINS)),
    )
    yield claim(
        "fig4",
        "longer cycles lower the peak less: relative step",
        steps(*_CYCLES),
        above=0,
        conclusion=_LOOPS,
        control=Trial(TWINS, steps(*_TWINS)),
    )
    triangles = ("triangles", "null_1")
    yield claim(
        "fig4",
        "hexagons are like no loops: their effect on the peak, as a share of that of triangles",
        share_of_effect("hexagons", "null_1", triangles),
        below=0.1,
        conclusion=_LOOPS,
        control=Trial("for squares", share_of_effect("squares", "null_1", triangles)),
    )
    yield claim(
        "fig5",
        "larger cliques lower the peak: relative step",
        steps(*_CLIQUES),
        below=0,
        conclusion=_CLIQUES_MATTER,
        control=Trial(TWINS, steps(*_TWINS)),
    )
    yield claim(
        "fig5",
        "larger cliques delay the peak: relative delay of K6 over triangles",
        gap("peak_time", "k6", "triangles"),
        above=0,
        readings=[
            Trial(f"by {name.replace('_', ' ')}", gap(name, "k6", "triangles"))
            for name in ("rise_time", "mean_time")
        ],
        control=Trial(TWINS, gap("peak_time", *_TWINS)),
    )
    yield claim(
        "fig6",
        "degrees alone do not explain Fig. 5: their effect on the peak, as a share of the whole",
        share_of_effect("null_4", "null_1", ("k6", "triangles")),
        below=1,
        conclusion=_CLIQUES_MATTER,
        control=Trial(
            "for a 5-regular network in place of one of the two",
            share_of_effect("line_and_squares", "null_1", ("k6", "triangles")),
        ),
    )


def checks(results: Results) -> Iterator[Check]:
    yield from fixed_checks(results)
    for part in (_designs, _subgraph_model, _pairwise_model, _structure_matters):
        yield from part(results)
