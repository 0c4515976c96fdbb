"""Designs in pieces, networks far from their designs, long tails and very fast transmission."""

import html
import math
import warnings
from functools import cache

import numpy as np
import pytest
from in_process import build
from scipy import optimize, special, stats
from workflow_runs import table

import epimotif as em

pytestmark = pytest.mark.filterwarnings("ignore:the design is in")
TOWN = {
    "subgraphs": [{"shape": "line", "count": {"poisson": 6}}],
    "households": {"sizes": {1: 6, 2: 6, 4: 4, 6: 1}, "weights": 4},
}
HUBS = {"power_law": {"exponent": 2.5, "min": 2, "max": 1500}}
LONG = {"lognormal": {"mean": 1, "sd": 10}}


def poisson(shape, mean, **more):
    return {"shape": shape, "count": {"poisson": mean}, **more}


def mixture(share, first, second):
    parts = (share, first), (1 - share, second)
    return {"mixture": [{"probability": p, "subgraphs": [x]} for p, x in parts]}


HALVES = mixture(0.5, poisson("line", 5), poisson("triangle", 3))


def giant(r0):
    return 1 + special.lambertw(-r0 * math.exp(-r0)).real / r0 if r0 > 1 else 0


@pytest.mark.parametrize("tau", [0.15, 0.5])
@pytest.mark.parametrize("cases", [1, 3, 200])
def test_pieces_have_the_mean_size_of_bond_percolation_in_each(tau, cases):
    design = mixture(0.7, poisson("line", 4), poisson("line", 6, weights=2))
    theory = em.Theory(design, infectious_period={"fixed": 1})
    # With a fixed period, a piece's share of the size is also its share of the chance.
    sizes = np.array([0.7 * giant(-4 * math.expm1(-tau)), 0.3 * giant(-6 * math.expm1(-2 * tau))])
    chance = 1 - (1 - sizes.sum()) ** cases
    expected = sizes @ (1 - (1 - sizes) ** cases) / chance
    assert theory.pieces == pytest.approx([0.7, 0.3])
    assert theory.final_size(tau, initial_infected=cases) == pytest.approx(expected, rel=1e-5)
    assert theory.outbreak_probability(tau, initial_infected=cases) == pytest.approx(chance, 1e-5)
    assert theory.final_size(tau, 1e-9) == pytest.approx(sizes.sum(), rel=1e-5)


def test_pieces_are_announced_and_match_simulation():
    network = em.hyperstub(10_000, **HALVES, rng=1)
    with pytest.warns(UserWarning, match="2 pieces that never meet, with 50% and 50%"):
        theory = em.Theory(network)
    sizes = em.simulate(network, tau=1, runs=200, curves=False, rng=1).final_size
    assert theory.final_size(1) == pytest.approx(sizes[sizes > 0.1].mean(), abs=0.01)
    with pytest.warns(UserWarning, match="adds up an outbreak in every piece"):
        em.solve("subgraph", network, tau=1, initial_fraction=1e-4)
    with warnings.catch_warnings(action="error"):
        em.solve("subgraph", network, tau=1, initial_fraction=0.01)


@pytest.mark.parametrize(
    "design",
    [
        HALVES | {"subgraphs": [poisson("line", 0.1, weights=2)]},
        HALVES | {"households": {"sizes": {1: 1, 4: 1}}},
        mixture(0.5, poisson("line", 5), {"shape": "triangle", "count": 1}),
        {"subnets": [{"shape": "triangle", "stubs": 2}, {"shape": "K4", "stubs": 0}]},
    ],
)
def test_what_is_joined_or_cannot_spread_is_no_further_piece(design):
    assert len(em.Theory(design).pieces) == 1


def test_a_network_far_from_its_design_is_announced():
    network = em.configuration(3000, HUBS, rng=4)
    degrees = network.degrees
    match = f"far from its design.* {degrees @ (degrees - 1) / degrees.sum():.3g} on the network"
    with pytest.warns(UserWarning, match=match):
        em.Theory(network)
    with pytest.warns(UserWarning, match=match):
        em.solve("subgraph", network, r0=2)
    with warnings.catch_warnings(action="error"):
        assert em.Theory(degrees).reproduction_number(em.tau_for_r0(network, 2)) == pytest.approx(
            2, rel=1e-4
        )


def test_hubs_that_light_edges_hide_are_announced():
    lines = [{"shape": "line", "count": HUBS}, poisson("line", 60, weights=0.001)]
    theory = em.Theory(em.hyperstub(1000, lines, rng=4))
    with pytest.warns(UserWarning, match="far from its design: R0 at tau = 0.2"):
        theory.final_size(0.2)


@pytest.mark.parametrize("seed", range(3))
def test_ordinary_networks_raise_no_alarm(seed):
    networks = [em.poisson(1000, mean, rng=seed) for mean in (2, 5)]
    networks += [
        em.hyperstub(1000, **x, rng=seed) for x in (TOWN, {"subgraphs": [poisson("K4", 1)]})
    ]
    with warnings.catch_warnings(action="error"):
        for network in networks:
            em.Theory(network).reproduction_number(0.3)


def test_the_page_has_both_cautions_and_the_size_of_one_outbreak(tmp_path):
    networks = {
        "halves": {"kind": "hyperstub", "nodes": 3000, **HALVES},
        "hubs": {"kind": "configuration", "nodes": 500, "replicates": 3, "degree": HUBS},
    }
    epidemics = {"one": {"tau": 1, "runs": 60, "curves": False}}
    build(tmp_path, study={"name": "s", "networks": networks, "epidemics": epidemics, "models": []})
    page = html.unescape((tmp_path / "results/studies/s/index.html").read_text())
    page = " ".join(page.split())
    assert "“halves” is in 2 pieces that never meet, with 50% and 50% of the nodes." in page
    assert "“hubs” is far from its design" in page
    assert "other network." not in page
    rows = table(tmp_path, "s", "theory_curves").query("network == 'halves'")
    curve, point = rows.query("source == 'theory'"), rows.query("source == 'simulation'")
    simulated = pytest.approx(point.final_size.item(), abs=0.02)
    assert np.interp(1, curve.tau, curve.final_size) == simulated
    assert table(tmp_path, "s", "theory").final_size[0] == simulated


@cache
def long_periods(family):
    """Times and their weights, on a fine grid of the logarithm."""
    sigma = math.sqrt(math.log(101))
    law = {
        "lognormal": stats.lognorm(sigma, scale=math.exp(-(sigma**2) / 2)),
        "weibull": stats.weibull_min(0.25, scale=1 / 24),
        "gamma": stats.gamma(0.05, scale=20),
    }[family]
    ends = np.geomspace(1e-9, 1e8, 4001)
    return np.append(0, np.sqrt(ends[1:] * ends[:-1])), -np.diff(law.sf(ends), prepend=1)


@pytest.mark.parametrize(
    ("mean", "period", "detected"),
    [
        (200, LONG, 0),
        (5000, LONG, 0),
        (200, LONG, 0.6),
        (200, {"weibull": {"mean": 1, "shape": 0.25}}, 0),
        (20, {"gamma": {"mean": 1, "shape": 0.05}}, 0),
    ],
)
def test_long_tailed_periods_keep_the_chance_of_an_outbreak(mean, period, detected):
    times, weights = long_periods(*period)
    times = np.append(times, np.minimum(times, 2))
    weights = np.append((1 - detected) * weights, detected * weights)
    threshold = optimize.brentq(lambda x: mean * weights @ -np.expm1(-x * times) - 1, 0, 10)
    offspring = -mean * np.expm1(-1.03 * threshold * times)
    chance = optimize.brentq(lambda p: weights @ -np.expm1(-offspring * p) - p, 1e-7, 1)

    isolate = {"probability": detected, "delay": 2} if detected else None
    theory = em.Theory({"poisson": mean}, infectious_period=period, isolate=isolate)
    assert theory.threshold() == pytest.approx(threshold, rel=2e-4)
    assert theory.outbreak_probability(1.03 * threshold) == pytest.approx(chance, rel=0.005)


def test_long_tailed_periods_keep_that_chance_among_triangles():
    times, weights = long_periods("lognormal")

    def surplus(onward, tau):
        """`onward` is the chance that a case's other triangles start a major outbreak."""
        passes, fails = -np.expm1(-tau * times), np.ones(len(times))
        for _ in range(10):  # `fails`, for each period, and `one` depend on each other
            # The chance that nothing comes of infecting just one of a triangle's other two nodes
            one = weights @ (fails * (1 - passes * onward)) / (weights @ fails) * (1 - onward)
            starts = 2 * passes * (1 - passes) * (1 - one) + passes**2 * (1 - (1 - onward) ** 2)
            fails = np.exp(-100 * starts)
        return weights @ (1 - fails) - onward

    tau = 0.0058  # about 1.04 times the threshold
    theory = em.Theory({"subgraphs": [poisson("triangle", 100)]}, infectious_period=LONG)
    chance = optimize.brentq(surplus, 1e-6, 0.5, args=(tau,))
    assert theory.outbreak_probability(tau) == pytest.approx(chance, rel=0.1)


def test_a_long_tail_of_degrees_has_the_results_of_its_whole_generating_function():
    law = {"power_law": {"exponent": 2.5, "min": 2, "max": 10**5}}
    degree, passes = em.distribution(law), -math.expm1(-0.05)
    escape = optimize.brentq(
        lambda x: 1 - passes + passes * degree.pgf(x)[1] / degree.mean - x, 0.5, 1 - 1e-9
    )
    size = pytest.approx(1 - degree.pgf(escape)[0], rel=1e-4)
    theory = em.Theory(
        {"subgraphs": [{"shape": "line", "count": law}]}, infectious_period={"fixed": 1}
    )
    assert theory.final_size(0.05) == size
    assert theory.outbreak_probability(0.05) == size


def test_a_long_tail_of_diamonds_has_the_moments_of_its_design():
    law = {"power_law": {"exponent": 2.5, "max": 9001}}
    design = em.HyperstubDesign(subgraphs=[{"shape": "diamond", "count": law}])
    pmf, expected = design.degree_pmf(), design.expected
    degrees = np.arange(len(pmf))
    assert pmf @ degrees == pytest.approx(expected["mean_degree"])
    assert pmf @ (degrees - pmf @ degrees) ** 2 == pytest.approx(expected["degree_variance"])


@pytest.mark.parametrize("latent", [{"gamma": {"mean": 2, "shape": 4}}, {"fixed": 1.93}])
def test_renewal_follows_transmission_far_faster_than_the_latent_period(latent):
    settings = {"process": "seir", "tau": 100, "gamma": 0.25, "latent_period": latent}
    settings |= {"initial_fraction": 0.02, "t_max": 20, "points": 41}
    runs = em.simulate(em.regular(30_000, 4, rng=1), **settings, runs=10, rng=1).mean()
    curve = em.solve("renewal", 4, **settings)
    assert (curve - runs[list(curve)]).abs().max(axis=None) < 0.006
