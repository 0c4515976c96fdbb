"""Values computed by a separate implementation of the corrected equations, with gamma = 1."""

import numpy as np
import pytest

import epimotif as em
from epimotif.models.population import Population


def poisson_counts(**means):
    return {"subgraphs": [{"shape": s, "count": {"poisson": m}} for s, m in means.items()]}


def fixed_counts(**counts):
    return {"subgraphs": [{"shape": s, "count": count} for s, count in counts.items()]}


def five_regular(triangles, **motifs):
    loops = {"square": 0, "diamond": 0, "complete": 0} | motifs
    return Population(np.eye(6)[5], 6 * triangles / 20, loops)


DIAMONDS = {"subgraphs": [{"shape": "diamond", "orbits": [1, 1]}]}
MIXED = {"sum": [{"poisson": 3}, {"poisson": "1/5", "scale": 5}]}
POISSON, NEGATIVE = {"poisson": 4}, {"negative_binomial": {"mean": 4, "r": 5}}
SINGLES, TRIANGLES = [{"shape": "node", "stubs": 3}], [{"shape": "triangle", "stubs": 1}]
ENVELOPE = [{"shape": "diamond", "stubs": [1, 1, 2, 2]}]
REGULAR, CLIQUES = [{"shape": "node", "stubs": 4}], [{"shape": "K4", "stubs": 1}]


def check(model, source, expected, **settings):
    curve = em.solve(model, source, t_max=60, points=12001, **settings)
    peak, time, size = expected
    assert curve.I.max() == pytest.approx(peak, abs=2e-4)
    assert curve.t[curve.I.idxmax()] == pytest.approx(time, abs=0.02)
    if size:
        assert 1 - curve.S.iloc[-1] == pytest.approx(size, abs=2e-4)


@pytest.mark.parametrize(
    ("model", "source", "expected"),
    [
        ("subgraph", poisson_counts(triangle=2), (0.2599, 2.05, 0.7138)),
        ("subgraph", poisson_counts(square=2), (0.2840, 1.92, 0.7368)),
        ("subgraph", poisson_counts(pentagon=2), (0.2891, 1.89, 0.7401)),
        ("subgraph", poisson_counts(hexagon=2), (0.2902, 1.88, 0.7407)),
        ("subgraph", poisson_counts(line=2, K4="2/3"), (0.2548, 2.05, 0.7143)),
        ("subgraph", poisson_counts(line="8/3", K5="1/3"), (0.2502, 2.06, 0.7179)),
        ("subgraph", poisson_counts(line=3, K6="1/5"), (0.2462, 2.08, 0.7233)),
        ("subgraph", DIAMONDS, (0.2589, 3.06, 0.9328)),
        ("subgraph", fixed_counts(line=1, square=2), (0.3343, 2.44, 0.9524)),
        ("subgraph", fixed_counts(triangle=1, K4=1), (0.2246, 3.37, 0.9174)),
        ("motif_pairwise", five_regular(1, diamond=1 / 2), (0.2590, 3.07, None)),
        ("motif_pairwise", five_regular(0, square=1 / 2), (0.3360, 2.45, None)),
        ("motif_pairwise", five_regular(4 / 3, complete=1 / 4), (0.2226, 3.36, None)),
        ("ebcm", {"poisson": 2, "scale": 2}, (0.2906, 1.88, 0.7408)),
        ("ebcm", MIXED, (0.2866, 1.91, 0.7555)),
    ],
)
def test_ritchie2016_curves(model, source, expected):
    check(model, source, expected, tau=1, initial_fraction=0.01)


@pytest.mark.parametrize(
    ("degree", "clustering", "effective", "pgf"),
    [
        (4, 0, (0.4621, 1.87, 0.9822), (0.4621, 1.87, 0.9822)),
        (4, 0.3, (0.3962, 2.32, 0.9761), (0.3867, 2.71, 0.9916)),
        (POISSON, 0, (0.4744, 1.36, 0.9128), (0.4744, 1.36, 0.9128)),
        (POISSON, 0.3, (0.4198, 1.61, 0.8976), (0.4310, 1.72, 0.9246)),
        (NEGATIVE, 0, (0.4694, 1.15, 0.8615), (0.4694, 1.15, 0.8615)),
        (NEGATIVE, 0.3, (0.4181, 1.34, 0.8437), (0.4389, 1.38, 0.8699)),
    ],
)
def test_bishop2018_curves(degree, clustering, effective, pgf):
    settings = {"tau": 2, "initial_fraction": 0.005, "clustering": clustering}
    check("clustered_effective_degree", degree, effective, **settings)
    check("clustered_pgf", degree, pgf, **settings)


@pytest.mark.parametrize(
    ("subnets", "tau", "expected"),
    [
        (SINGLES, 3, (0.3704, 3.20, 0.9631)),
        (SINGLES, 10, (0.7417, 0.83, 0.9990)),
        (TRIANGLES, 3, (0.1022, 8.23, 0.7862)),
        (TRIANGLES, 10, (0.5772, 1.59, 0.9962)),
        (ENVELOPE, 1, (0.0904, 9.63, 0.7310)),
    ],
)
def test_house2010_curves(subnets, tau, expected):
    check("locale", {"subnets": subnets}, expected, tau=tau, initial_fraction=0.001)


@pytest.mark.parametrize(
    ("subnets", "tau", "expected"),
    [
        (REGULAR, 0.8, (1.333333, 0.724107, 0.724107)),
        (REGULAR, 1.25, (1.666667, 0.924207, 0.924207)),
        (REGULAR, 2, (2.000000, 0.982051, 0.982051)),
        (REGULAR, 3, (2.250000, 0.995160, 0.995160)),
        (ENVELOPE, 0.8, (1.234865, 0.454397, 0.506318)),
        (ENVELOPE, 1.25, (1.869643, 0.867041, 0.903278)),
        (ENVELOPE, 2, (2.601387, 0.971495, 0.983493)),
        (ENVELOPE, 3, (3.192682, 0.992838, 0.996626)),
        (CLIQUES, 0.8, (0.792336, 0, 0)),
        (CLIQUES, 1.25, (1.198997, 0.533471, 0.578173)),
        (CLIQUES, 2, (1.641481, 0.912317, 0.931888)),
        (CLIQUES, 3, (1.983243, 0.979150, 0.984964)),
    ],
)
def test_locale_thresholds_and_final_sizes(subnets, tau, expected):
    theory = em.LocaleTheory(subnets)
    sizes = [theory.final_size(tau, as_printed=printed) for printed in (False, True)]
    assert [theory.reproduction_number(tau), *sizes] == pytest.approx(expected, abs=1e-5)
