"""Tables 1, 2 and A1."""

import json
from collections.abc import Mapping

import pandas as pd

from epimotif.compare.results import Results
from epimotif.io.text import Typeset
from epimotif.papers.ritchie2014.published import RATIOS, TABLE_1, TABLE_2, TABLE_A1
from epimotif.papers.table import Table, beside
from epimotif.structure.hyperstubs import HyperstubDesign
from epimotif.structure.subgraphs import Subgraph
from epimotif.theory.decomposition import HYPERNODES

CORNERS = {"lines": 2, "triangles": 3, "complete_squares": 4}  # and the size of each
_CLUSTERING = Typeset(r"Clustering $\phi$")
_RATIO_HEADERS = (
    r"All closed $\phi_4^1$",
    r"Empty squares $\phi_4^2$",
    r"One diagonal $\phi_4^3$",
    r"Complete $\phi_4^4$",
)
_HYPERNODE_HEADERS = (
    "Nodes $n_i$",
    "Local links $l_i$",
    r"Global stubs $\sigma_i$",
    "Triangles $T_i$",
)


def table1(results: Results) -> Table:
    data, shown = [], []
    for network, row in TABLE_1.items():
        design = HyperstubDesign(**json.loads(results.measured(network, "origin")["design"][0]))
        means = {
            design.blocks[p.block].size: x for p, x in zip(design.pools, design.means, strict=True)
        }
        clustering = design.expected["clustering"]
        ours = {name: means.get(size, 0) for name, size in CORNERS.items()}
        printed = dict(zip(CORNERS, map(float, row.split()), strict=True))
        data.append({"clustering": clustering, **ours, **_as_columns(printed)})
        shown.append(
            {_CLUSTERING: f"{clustering:.1f}"}
            | {
                name.replace("_", " ").capitalize(): beside(ours[name], f"{printed[name]:.1f}")
                for name in CORNERS
            }
        )
    return Table(pd.DataFrame(data), pd.DataFrame(shown))


def table2(results: Results) -> Table:
    data, shown = [], []
    for network in results.networks:
        generator = results.label(network).split()[0]
        clustering = results.settings(network)["clustering"]
        ours = {ratio: results.mean(network, f"{ratio}_ratio").value for ratio in RATIOS}
        printed = dict(zip(RATIOS, TABLE_2[network].split(), strict=True))
        rounded = {ratio: round(value, 5) for ratio, value in ours.items()}
        data.append(
            {"network": generator, "clustering": clustering} | rounded | _as_columns(printed)
        )
        cells = map(beside, ours.values(), printed.values())
        shown.append([generator, f"{clustering:.1f}", *cells])
    headers = ["Generator", _CLUSTERING, *map(Typeset, _RATIO_HEADERS)]
    return Table(pd.DataFrame(data), pd.DataFrame(shown, columns=headers))


def tableA1(_results: Results) -> Table:  # noqa: N802
    data, shown = [], []
    for i, shape in enumerate(HYPERNODES):
        subgraph = Subgraph.named(shape)
        ours = {
            "nodes": subgraph.size,
            "links": subgraph.degrees.sum(),
            "stubs": (3 - subgraph.degrees).sum(),
            "triangles": 2 * subgraph.triangles.sum(),
        }
        printed = {name: TABLE_A1[name].split()[i] for name in ours}
        data.append({"hypernode": i + 1, "shape": shape} | ours | _as_columns(printed))
        shown.append(
            [Typeset(f"$Q_{i + 1}$"), shape, *map(beside, ours.values(), printed.values())]
        )
    headers = ["Hypernode", "Shape", *map(Typeset, _HYPERNODE_HEADERS)]
    return Table(pd.DataFrame(data), pd.DataFrame(shown, columns=headers))


def _as_columns(printed: Mapping[str, str | float]) -> dict[str, float]:
    return {f"published_{name}": float(value) for name, value in printed.items()}
