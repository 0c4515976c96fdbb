"""The claims on local structure: Tables 1 and 2, the triangles of section 3, and Appendix 2."""

from collections.abc import Iterator, Sequence

import numpy as np

from epimotif.compare.estimate import Estimate, slope
from epimotif.compare.results import Results
from epimotif.compare.verdict import TWINS, Check, Trial, claim, number
from epimotif.papers.green2010.published import APPENDIX_2, NETWORKS, TABLE_1, TABLE_2
from epimotif.papers.green2010.series import REWIRED_TWINS
from epimotif.papers.green2010.tables import CONTRASTS, SENSITIVE, appendix2, changes

_SIDE_EFFECTS = (
    "Generators that give the same clustering differ in degree heterogeneity, assortativity and R0."
)
_NULL_MODEL = "Rewiring can remove clustering and keep the degrees and their mixing."
_SQUARES = "Iterative and rewired networks do not differ in clustering at the level of squares."
_BATCHED = "with batches of N/100 triples, where we assume 1"


def _is_input(results: Results, network: str, column: str) -> bool:
    """Whether we aimed at this cell of Table 1, or it follows from the degrees alone."""
    if column == "clustering":
        return "clustering" in results.settings(network) or network == "group_none"
    regular = network.startswith(("fixed", "iterative"))
    return column == "moment_ratio" or (regular and column != "perimeter_ratio")


def _table_1(results: Results) -> Iterator[Check]:
    for network, row in TABLE_1.items():
        for column, printed in row.items():
            yield number(
                "table1",
                f"{column}, {network}",
                printed,
                results.mean(network, column),
                sample=NETWORKS,
                kind="check" if _is_input(results, network, column) else "result",
            )

    def gap(measure: str, network: str, other: str = "poisson_clustered_0.6") -> Estimate:
        return results.mean(network, measure) - results.mean(other, measure)

    rewired = "spatial_reclustered"  # made as the clustered Poisson networks are, so no different
    for text, measure, network, least in (
        (
            "group-based networks have more varied degrees: gap in ⟨k²⟩/⟨k⟩",
            "moment_ratio",
            "group",
            1,
        ),
        ("spatial networks are more assortative: gap in r", "assortativity", "spatial", 0.1),
        ("spatial networks have a larger R0: gap in λ", "eigenvalue", "spatial", 1),
    ):
        yield claim(
            "table1",
            f"{text} from rewired Poisson networks",
            gap(measure, network),
            above=least,
            conclusion=_SIDE_EFFECTS,
            control=Trial("for reclustered spatial networks", gap(measure, rewired)),
        )

    def side_effects(network: str) -> dict[str, Estimate]:
        kept = ("assortativity", "moment_ratio", "generation_ratio")
        moved = {x: abs(gap(x, network, "spatial") / results.mean("spatial", x)) for x in kept}
        return moved | {"clustering": results.mean(network, "clustering")}

    yield claim(
        "table1",
        "unclustering keeps the mixing: clustering left, and relative change in r and R0 ratios",
        side_effects("spatial_mixing"),
        below=0.01,
        conclusion=_NULL_MODEL,
        control=Trial("for spatial networks made without clustering", side_effects("spatial_none")),
    )

    same_degrees = [name for name in TABLE_1 if name.startswith(("spatial", "poisson"))]
    mixing = np.array([results.mean(name, "assortativity").value for name in same_degrees])

    def rise(measure: str) -> Estimate:
        values = [results.mean(name, measure) for name in same_degrees]
        return slope(mixing, values) / results.mean("poisson", measure)

    yield claim(
        "table1",
        "λ and the generation ratio rise with assortativity: relative slope",
        {measure: rise(measure) for measure in ("eigenvalue", "generation_ratio")},
        above=SENSITIVE,
        control=Trial("for the moment ratio", rise("moment_ratio")),
    )


def _table_2(results: Results) -> Iterator[Check]:
    def margins(contrast: str, ticked: Sequence[str]) -> dict[str, Estimate]:
        """How far each measure is on the right side of the line between responding and not."""
        return {
            measure: (abs(change) - SENSITIVE) * (1 if measure in ticked else -1)
            for measure, change in changes(results, contrast).items()
        }

    names = list(CONTRASTS)
    for name, other in zip(names, [*names[1:], names[0]], strict=True):
        readings, remark = [], ""
        if name == "community structure":
            moved = margins(name, ("perimeter_ratio", "simulation"))
            readings = [Trial("with the perimeter ratio ticked in place of λ", moved)]
            remark = "The text has lost the ticks' columns, and λ is fixed in regular networks."
        yield claim(
            "table2",
            f"{name} moves the ticked measures and no other: margin beyond or within 1%",
            margins(name, TABLE_2[name]),
            above=0,
            readings=readings,
            remark=remark,
            control=Trial(f"for the contrast in {other}", margins(other, TABLE_2[name])),
        )


def _triangles(results: Results) -> Iterator[Check]:
    for network, square, variance in (
        ("iterative", "0.44", "17.6"),
        ("fixed_clustered", "0.43", "25.3"),
    ):
        for measure, name, printed, factor in (
            ("square_clustering", "square_clustering", square, 1),
            ("triangle_variance", "triangle_variance (ordered counts)", variance, 4),
            ("triangle_correlation", "triangle_correlation", "0.6", 1),
        ):
            ours = results.mean(network, measure) * factor
            batched = Trial(_BATCHED, results.mean("iterative_batched", measure) * factor)
            readings = [batched] if network == "iterative" else []
            text = f"{name}, {network}"
            yield number("section 3", text, printed, ours, sample=NETWORKS, readings=readings)

    def gap(measure: str, network: str = "iterative", other: str = "fixed_matched") -> Estimate:
        return results.mean(network, measure) - results.mean(other, measure)

    without_loops = Trial("against unclustered networks", gap("square_clustering", other="fixed"))
    uncorrelated = Trial(
        "against no correlation", results.mean("iterative", "triangle_correlation")
    )
    for text, measure, widest, conclusion, control in (
        ("square clustering", "square_clustering", 0.02, _SQUARES, without_loops),
        ("triangle correlation", "triangle_correlation", 0.1, "", uncorrelated),
    ):
        unmatched = gap(measure, other="fixed_clustered").value
        yield claim(
            "section 3",
            f"iterative and rewired networks do not differ in {text}: gap at matched clustering",
            gap(measure),
            above=-widest,
            below=widest,
            conclusion=conclusion,
            readings=[Trial(_BATCHED, gap(measure, "iterative_batched"))],
            remark=(
                "The bound is the widest gap between values that print as the paper's do. At "
                "Table 1's clustering, which is 0.01 lower for the rewired ones, the gap is "
                f"{unmatched:.3f}."
            ),
            control=control,
        )
    yield claim(
        "section 3",
        "triangles vary less in iterative than in rewired networks: gap in variance",
        gap("triangle_variance", other="fixed_clustered") * 4,
        below=0,
        readings=[Trial(_BATCHED, gap("triangle_variance", "iterative_batched") * 4)],
        control=Trial(TWINS, gap("triangle_variance", *REWIRED_TWINS) * 4),
    )


def fixed_checks(results: Results) -> Iterator[Check]:
    """Those that use no result, and so hold for any parameters."""
    ours = appendix2(results).data.set_index("initial_fraction").loc[APPENDIX_2["initial_fraction"]]
    for name, column in (
        ("size of the first generation", "first_generation"),
        ("implied R0", "implied_r0"),
    ):
        yield number("appendix2", name, str(APPENDIX_2[column]), ours[column])


def structure_checks(results: Results) -> Iterator[Check]:
    for part in (_table_1, _table_2, _triangles, fixed_checks):
        yield from part(results)
