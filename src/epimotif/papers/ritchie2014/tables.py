"""Tables 1, 2 and A1."""

import json
from collections.abc import Mapping

import pandas as pd

from epimotif.compare.results import Results
from epimotif.io.text import Typeset
from epimotif.papers.ritchie2014.published import RATIOS, TABLE_1, TABLE_2, TABLE_A1
from epimotif.papers.table import Table, beside, published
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
    networks = results.networks if results.changed else list(TABLE_1)
    for network, row in zip(networks, TABLE_1.values(), strict=True):
        design = HyperstubDesign(**json.loads(results.measured(network, "origin")["design"][0]))
        means = {
            design.blocks[p.block].size: x for p, x in zip(design.pools, design.means, strict=True)
        }
        clustering = design.expected["clustering"]
        ours = {name: means.pop(size, 0) for name, size in CORNERS.items()}
        ours |= {f"cliques_of_{size}": mean for size, mean in means.items()}  # at a higher degree
        cells = [None if results.changed else f"{float(x):.1f}" for x in row.split()]
        printed = dict(zip(CORNERS, cells, strict=True))
        data.append({"clustering": clustering, **ours, **_as_columns(printed)})
        shown.append(
            {_CLUSTERING: f"{clustering:.2g}"}
            | {
                name.replace("_", " ").capitalize(): beside(ours[name], printed.get(name))
                for name in ours
            }
        )
    return Table(pd.DataFrame(data), pd.DataFrame(shown))


def table2(results: Results) -> Table:
    data, shown = [], []
    for network in results.networks:
        generator = results.label(network).split()[0]
        clustering = results.settings(network)["clustering"]
        ours = {ratio: results.mean(network, f"{ratio}_ratio").value for ratio in RATIOS}
        if row := published(results, TABLE_2, network):
            printed = dict(zip(RATIOS, row.split(), strict=True))
        else:
            printed = dict.fromkeys(RATIOS)
        rounded = {ratio: round(value, 5) for ratio, value in ours.items()}
        data.append(
            {"network": generator, "clustering": clustering} | rounded | _as_columns(printed)
        )
        cells = map(beside, ours.values(), printed.values())
        shown.append([generator, f"{clustering:.2g}", *cells])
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


def _as_columns(printed: Mapping[str, str | None]) -> dict[str, float]:
    return {f"published_{name}": float(value or "nan") for name, value in printed.items()}
