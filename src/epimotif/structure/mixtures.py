"""Poisson mixtures of subgraphs with a given degree and clustering (ritchie2016, section 2.2)."""

from itertools import combinations
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from epimotif.base.errors import InputError
from epimotif.base.validation import NonNegative, Positive, Probability, checked, parsed_as
from epimotif.structure.hyperstubs import corner_moments
from epimotif.structure.subgraphs import Shaped


def _shaped(given: Any) -> Any:
    return {"shape": given} if isinstance(given, str) else given


_Shape = Annotated[Shaped, BeforeValidator(_shaped)]
Shapes = Annotated[Any, parsed_as(Annotated[list[_Shape], Field(min_length=1)])]


@checked()
def subgraph_mixtures(
    shapes: Shapes, mean_degree: Positive, variance: NonNegative, clustering: Probability
) -> list[list[dict[str, Any]]]:
    """The ways to reach these moments with Poisson counts of as few of `shapes` as will do.

    Parameters
    ----------
    shapes
        A list of the subgraphs that may be used. Each is a name that `Subgraph.named` accepts, such
        as `"triangle"`, or a mapping with a `shape` or a list of `edges`, and any `weights`.
    mean_degree
        The mean degree to reach, above 0.
    variance
        The variance of the degrees to reach.
    clustering
        The global clustering to reach, from 0 to 1.

    Returns
    -------
    list
        The mixtures, each of one to three shapes, none of which could be left out. Each is a
        `subgraphs` list for `hyperstub`. Every other solution is a weighted mean of these.

    Raises
    ------
    InputError
        If no Poisson counts of these shapes give the moments.
    """
    subgraphs = [shape.subgraph for shape in shapes]
    # For Poisson counts, means and variances add over the subgraphs.
    matrix = np.array([corner_moments(graph, tuple(range(graph.size))) for graph in subgraphs]).T
    triangles = clustering * (variance + mean_degree**2 - mean_degree) / 2
    target = np.array([mean_degree, variance, triangles])
    solutions = []
    for size in (1, 2, 3):
        for chosen in combinations(range(len(shapes)), size):
            columns = matrix[:, chosen]
            means, _, rank, _ = np.linalg.lstsq(columns, target)
            if rank == size and means.min() > 1e-9 and np.allclose(columns @ means, target, 1e-9):
                solutions.append(
                    [
                        shapes[i].model_dump(exclude_none=True)
                        | {"count": {"poisson": round(float(mean), 12)}}
                        for i, mean in zip(chosen, means, strict=True)
                    ]
                )
    if not solutions:
        raise InputError(
            f"no Poisson counts of these shapes give mean degree {mean_degree:g}, variance "
            f"{variance:g} and clustering {clustering:g}; add a line, a cycle or a larger clique",
            "shapes",
        )
    return solutions
