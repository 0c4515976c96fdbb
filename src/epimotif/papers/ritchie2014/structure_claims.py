"""The claims on structure: the tables, and Figs. 4 to 8."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, pairwise

import numpy as np
import pandas as pd

from epimotif.compare.estimate import Estimate
from epimotif.compare.results import Results
from epimotif.compare.verdict import CLOSE, Check, Trial, claim, number
from epimotif.papers.ritchie2014.published import RATIOS, TABLE_1, TABLE_2, TABLE_A1
from epimotif.papers.ritchie2014.ranking import GENERATORS, LEVELS, lead, twins
from epimotif.papers.ritchie2014.tables import CORNERS, table1, tableA1
from epimotif.structure.subgraphs import Subgraph
from epimotif.theory.decomposition import HYPERNODES, RATES

_FOUR_NODES = "Networks with the same degrees and clustering can differ in four-node structure."
_REWIRED = ("big_v", "md")


def fixed_checks(results: Results) -> Iterator[Check]:
    """Those that use no result, and so hold for any parameters."""
    hypernodes = tableA1(results).data
    for column, row in TABLE_A1.items():
        for i, printed in enumerate(row.split()):
            text = f"{column} of hypernode {i + 1}"
            yield number("tableA1", text, f"{printed}/1", hypernodes[column][i], kind="check")


def _arithmetic(results: Results) -> Iterator[Check]:
    designs = table1(results).data
    for i, row in enumerate(TABLE_1.values()):
        for printed, name in zip(row.split(), CORNERS, strict=True):
            text = f"{name} at clustering {designs['clustering'][i]:.1f}"
            yield number("table1", text, f"{float(printed):.1f}", designs[name][i], kind="check")
    yield from fixed_checks(results)
    measured = results.mean("ccm_0.4", "clustering")
    name = "clustering with one triangle and one K4 at each node"
    cause = "Cause: it lacks a factor of 2, which Eq. 7 has."
    yield number("section 2.1.3", f"Eq. 6: {name}", "0.20", measured, cause=cause)
    yield number("section 2.1.3", f"Eq. 7: {name}", "0.40", measured)

    def nodes_lost(rates: np.ndarray) -> float:
        return float(np.abs([Subgraph.named(shape).size for shape in HYPERNODES] @ rates).max())

    printed_rates = RATES.copy()
    printed_rates[1, 2:4] = RATES[1, 3], 0  # triangles come from squares, not from diamonds
    yield claim(
        "section 5.1",
        "Eqs. 13-17 as printed conserve nodes: fastest loss or gain",
        nodes_lost(printed_rates),
        below=1e-9,
        suspect=Trial("with 4λQ₄ in place of 4λQ₃ in Eq. 16", nodes_lost(RATES)),
        control=Trial("with no gain in Eq. 17", nodes_lost(RATES * (np.arange(5) > 0)[:, None])),
    )


def _table_2(results: Results) -> Iterator[Check]:
    def ratio(network: str, name: str = "closed") -> Estimate:
        return results.mean(network, f"{name}_ratio")

    yield claim(
        "table2",
        "at equal clustering, generators differ in closed four-node motifs: relative gap",
        {
            f"{a} and {b} at {level}": abs(ratio(f"{b}_{level}") / ratio(f"{a}_{level}") - 1)
            for level in LEVELS[:2]
            for a, b in combinations(GENERATORS, 2)
        },
        above=0.1,
        conclusion=_FOUR_NODES,
        control=Trial("for two samples of Big-V", abs(ratio("twin") / ratio("big_v_0.4") - 1)),
    )
    for network, row in TABLE_2.items():
        for printed, name in zip(row.split(), RATIOS, strict=True):
            suspect = None
            if network.startswith("big_v"):
                suspect = Trial("with ties accepted", ratio(network.replace("big_v", "ties"), name))
            elif network == "ccm_0.4":
                suspect = Trial("with repeated edges merged", ratio("ccm_merged", name))
            text = f"{name}, {network}"
            yield number("table2", text, printed, ratio(network, name), sample=1, suspect=suspect)

    def steps(name: str) -> dict[str, Estimate]:
        return {
            f"{generator} from {low}": ratio(f"{generator}_{high}", name)
            - ratio(f"{generator}_{low}", name)
            for generator in GENERATORS
            for low, high in pairwise(LEVELS)
            if f"{generator}_{high}" in TABLE_2
        }

    for item, name in (("table2", "closed"), ("fig8", "complete")):
        text = f"the {name} ratio grows with clustering: step"
        yield claim(item, text, steps(name), above=0, control=twins(partial(ratio, name=name)))


def _nodes(results: Results) -> Iterator[Check]:
    def over_nodes(measure: str, statistic: str, *arguments: float) -> Callable[[str], Estimate]:
        def of(network: str) -> Estimate:
            by_replicate = results.measured(network, measure).groupby("replicate")["value"]
            return Estimate.of_mean(by_replicate.agg(statistic, *arguments))

        return of

    spread = over_nodes("local_clustering", "std")
    yield claim(
        "fig4",
        "the CCM varies least in local clustering at 0.4: gap in standard deviation",
        lead(spread, "ccm", 0.4),
        below=0,
        control=twins(spread),
    )
    yield claim(
        "fig5",
        "MD varies most in local clustering: gap in standard deviation",
        lead(spread, "md", 0.4),
        above=0,
        control=twins(spread),
    )
    for network, quartiles in (("big_v_0.4", ("0.3", "0.5")), ("md_0.4", ("0.2", "0.6"))):
        for level, printed in zip((0.25, 0.75), quartiles, strict=True):
            ours = over_nodes("local_clustering", "quantile", level)(network)
            name = f"{level:.0%} point of local clustering, {network}"
            yield number("fig5", name, printed, ours, sample=20)
    spread, highest = over_nodes("betweenness", "std"), over_nodes("betweenness", "max")
    yield claim(
        "fig6",
        "MD has the widest spread of betweenness at 0.4: gap in standard deviation",
        lead(spread, "md", 0.4),
        above=0,
        control=twins(spread),
    )
    yield claim(
        "fig6",
        "the CCM lacks the high betweenness of rewired networks at 0.4: gap in maximum",
        lead(highest, "ccm", 0.4),
        below=0,
        control=twins(highest),
    )


def _components(results: Results) -> Iterator[Check]:
    def share(network: str, removed: float, largest: int, *, of_nodes: bool) -> Estimate:
        """The share of the components, or of the nodes, in those of up to `largest` nodes."""
        table = results.measured(network, "components")
        table = table[np.isclose(table["p"], 1 - removed)]
        weight = table["components"] * (table["size"] if of_nodes else 1)
        small = weight.where(table["size"] <= largest, 0).groupby(table["replicate"]).sum()
        return Estimate.of_mean(small / weight.groupby(table["replicate"]).sum())

    def cut_off(removed: float) -> Callable[[str], Estimate]:
        return lambda network: share(network, removed, 100, of_nodes=True)

    for generator, text, bound in (
        ("ccm", "the CCM is the most robust", {"below": 0}),
        ("md", "MD is the most fragile", {"above": 0}),
    ):
        yield claim(
            "fig7",
            f"{text} at 0.4: gap in the share of nodes cut off by removing 30% of edges",
            lead(cut_off(0.3), generator, 0.4),
            **bound,
            readings=[Trial("with 50% removed", lead(cut_off(0.5), generator, 0.4))],
            control=twins(cut_off(0.3)),
        )
    yield claim(
        "fig7",
        "removing 1/40 of edges splits MD at 0.4: share of components with up to 6 nodes",
        share("md_0.4", 1 / 40, 6, of_nodes=False),
        above=0.5,
        control=Trial("for the CCM", share("ccm_0.4", 1 / 40, 6, of_nodes=False)),
    )

    def outside_the_giant(network: str) -> Estimate:
        return share(network, 0.1, int(0.9 * results.mean(network, "nodes").value), of_nodes=True)

    parts = results.mean("ccm_0.2", "components").value
    yield claim(
        "fig7",
        "at 0.2 one giant component survives removing 10% of edges: share of nodes outside it",
        {generator: outside_the_giant(f"{generator}_0.2") for generator in GENERATORS},
        below=CLOSE,
        cause=f"Cause: as described, this CCM is in {parts:.0f} parts with all its edges.",
        remark=f"For the same cliques in one piece: {outside_the_giant('ccm_joined').value:.4f}.",
        control=Trial("for MD at 0.8", outside_the_giant("md_0.8")),
    )
    yield claim(
        "fig7",
        "at 0.8 networks break into many components: their number",
        {generator: results.mean(f"{generator}_0.8", "components") for generator in _REWIRED},
        above=10,
        control=Trial("for the random network", results.mean("random", "components")),
    )


def _modes(shares: pd.Series) -> int:
    """The number of peaks in a distribution of counts, leaving out those of under 5% of nodes."""
    padded = np.pad(shares.reindex(range(shares.index.max() + 1), fill_value=0), 1)
    middle = padded[1:-1]
    return int(np.sum((middle > padded[:-2]) & (middle >= padded[2:]) & (middle >= 0.05)))


def _motifs(results: Results) -> Iterator[Check]:
    def shares(network: str, motif: str) -> pd.DataFrame:
        """The share of nodes in each number of copies (columns), for each replicate."""
        table = results.measured(network, "motifs").query(f"motif == '{motif}'")
        nodes = table.pivot(index="replicate", columns="count", values="nodes").fillna(0)
        return nodes.div(nodes.sum(axis=1), axis=0)

    def in_a_square(network: str) -> Estimate:
        return Estimate.of_mean(1 - shares(network, "square").reindex(columns=[0], fill_value=0)[0])

    md = results.structure("md_0.4").mean()
    at_a_node = 4 * md["square_count"] / md["nodes"]
    implied = at_a_node * float(TABLE_2["md_0.4"].split()[1]) / md["square_ratio"]
    ratios = {name: results.mean(name, "square_ratio") for name in TABLE_2}

    complete = shares("md_0.8", "complete")
    most = Estimate.of_mean(((complete > 0) * complete.columns).max(axis=1))
    yield number("fig8", "most complete squares at a node", "10/1", most, kind="check")
    yield claim(
        "fig8",
        "empty squares are rare at every level: share of nodes in one",
        {name: in_a_square(name) for name in TABLE_2},
        below=0.1,
        readings=[Trial("as a share of four-node structures, which is Table 2's measure", ratios)],
        control=Trial("for the network that is built of squares", in_a_square("square")),
        remark=(
            f"It turns on our reading of rare: the paper's own Table 2 implies {implied:.2f} "
            f"squares at a node of MD at 0.4, and we get {at_a_node:.2f}."
        ),
    )

    def diversity(network: str, motif: str) -> Estimate:
        return Estimate.of_mean(1 / (shares(network, motif) ** 2).sum(axis=1))

    def most_diverse_at(chosen: float) -> dict[str, Estimate]:
        return {
            f"{generator} at {level}": diversity(f"{generator}_{chosen}", "diamond")
            - diversity(f"{generator}_{level}", "diamond")
            for generator in _REWIRED
            for level in LEVELS
            if level != chosen
        }

    yield claim(
        "fig8",
        "counts of diamonds are most diverse at 0.4: gap in Simpson's index",
        most_diverse_at(0.4),
        above=0,
        control=twins(partial(diversity, motif="diamond")),
    )

    def modes(network: str) -> Estimate:
        return Estimate.of_mean(shares(network, "diamond").apply(_modes, axis=1))

    yield claim(
        "fig8",
        "at 0.8 counts of diamonds have three modes: peaks that hold at least 5% of nodes",
        {name: modes(f"{name}_0.8") for name in _REWIRED},
        above=2.5,
        below=3.5,
        control=Trial("for the CCM, which has none", modes("ccm_0.4")),
    )


def structure_checks(results: Results) -> Iterator[Check]:
    for part in (_arithmetic, _table_2, _nodes, _components, _motifs):
        yield from part(results)
