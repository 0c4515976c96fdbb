"""The equations of the `subgraph` model, written out as LaTeX."""

from typing import Any

import numpy as np

from epimotif.base.validation import parse
from epimotif.models.subgraph import state_spaces
from epimotif.structure.hyperstubs import HyperstubDesign
from epimotif.structure.statespace import StateSpace

_MAX_NODES = 6  # 729 equations for one subgraph are already more than anyone will read
_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{amsmath}
\allowdisplaybreaks
\begin{document}
Here $\psi$ is the joint PGF of the numbers of positions at a node, $\epsilon$ the fraction infected
at the start, and $S = (1 - \epsilon) \psi(\theta)$. For each position $i$,
\[
M_i = (1 - \epsilon) \theta_i \frac{\partial \psi}{\partial \theta_i}, \qquad
\Delta_{j,i} = \theta_i \frac{\partial^2 \psi}{\partial \theta_j \partial \theta_i} \Big/
\frac{\partial \psi}{\partial \theta_j}, \qquad F_i = \frac{(T \Delta)_i}{M_i}.
\]"""


def _sum(terms: list[str]) -> str:
    """Terms joined by plus signs, six to a line."""
    return " \\notag \\\\\n  &\\quad + ".join(
        " + ".join(terms[i : i + 6]) for i in range(0, len(terms), 6)
    )


def _times(count: float, symbol: str) -> str:
    return symbol if count == 1 else f"{count:g} {symbol}"


def _state_equations(space: StateSpace, block: int, first: int) -> list[str]:
    pieces = {r"\tau": space.generator(1, 0), r"\gamma": space.generator(0, 1)}
    for node in range(space.nodes):
        pieces[f"F_{{{first + node}}}"] = space.infection(np.arange(space.nodes) == node)
    dense = {symbol: matrix.toarray() for symbol, matrix in pieces.items()}

    def flow(target: int, source: int) -> list[str]:
        rate = [_times(abs(m[target, source]), x) for x, m in dense.items() if m[target, source]]
        factor = rate[0] if len(rate) == 1 else f"({' + '.join(rate)})"
        return [f"{factor} G_{{{block}}}({space.label(source)})"] if rate else []

    equations = []
    for state in range(space.size):
        loss = [f"-{term}" for term in flow(state, state)]
        gains = [term for source in range(state) for term in flow(state, source)]
        equations.append(rf"\dot{{G}}_{{{block}}}({space.label(state)}) &= {_sum(loss + gains)}")
    return equations


def subgraph_equations(design: Any) -> str:
    """A LaTeX document with one numbered equation for each variable of the model `subgraph`.

    Parameters
    ----------
    design
        A `HyperstubDesign`, or its description, such as
        `{"subgraphs": [{"shape": "triangle", "count": 1}]}`.

    Returns
    -------
    str
        The source of a whole document, ready to compile.

    Raises
    ------
    NotApplicableError
        If a subgraph has more than 6 nodes.
    """
    design = parse(HyperstubDesign, design)
    parts, equations, first = [_PREAMBLE], [], 1
    for block, space in enumerate(state_spaces(design, _MAX_NODES)):
        edges = ", ".join(f"{first + a}--{first + b}" for a, b in design.blocks[block].edges)
        definitions = []
        for node, pressure in enumerate(space.pressure.T):
            terms = [
                _times(pressure[state], f"G_{{{block}}}({space.label(state)})")
                for state in np.flatnonzero(pressure).tolist()
            ]
            i = f"{{{first + node}}}"
            definitions.append(rf"T_{i} &= \tau [{_sum(terms)}]")
            equations.append(rf"\dot{{\theta}}_{i} &= -\theta_{i} T_{i} / M_{i}")
        parts.append(f"The subgraph $G_{{{block}}}$ has the edges {edges}, so that")
        parts.append("\\begin{align*}\n" + " \\\\\n".join(definitions) + "\n\\end{align*}")
        equations += _state_equations(space, block, first)
        first += space.nodes
    equations += [r"\dot{I} &= \sum_i T_i - \gamma I", r"\dot{R} &= \gamma I"]
    parts.append(f"The {len(equations)} equations are")
    parts.append("\\begin{align}\n" + " \\\\\n".join(equations) + "\n\\end{align}")
    return "\n".join([*parts, "\\end{document}\n"])
