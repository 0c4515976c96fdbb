"""The theory of extracted subgraphs, against that of known designs and against simulation."""

import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import epimotif as em

FLU = {
    "latent_period": {"gamma": {"mean": 2, "shape": 4}},
    "infectious_period": {"gamma": {"mean": 4, "shape": 4}},
}


def six_numbers(theory, tau):
    at_tau = ["reproduction_number", "growth_rate", "outbreak_probability", "final_size"]
    numbers = [getattr(theory, name)(tau) for name in [*at_tau, "critical_coverage"]]
    return [theory.threshold(), *numbers]


def with_weights(network):
    weights = np.random.default_rng(1).lognormal(-0.5, 1, network.n_edges)
    return em.Network.from_edges(network.edges, network.n_nodes, weights=weights)


@pytest.mark.parametrize(
    "more", [{}, {"immune": {"fraction": 0.1}, "isolate": {"probability": 0.4, "delay": 2}}]
)
def test_a_hyperstub_network_gives_back_its_designs_numbers(more):
    parts = [
        {"shape": "line", "count": 2},
        {"shape": "diamond", "count": 1, "weights": [3, 1, 1, 1, 1]},
        {"shape": "square", "count": 1},
    ]
    network = em.hyperstub(20_000, parts, rng=1)
    known, found = (em.Theory(x, **FLU, **more) for x in (network, em.extract_design(network)))
    assert six_numbers(found, 0.1) == pytest.approx(six_numbers(known, 0.1), rel=0.01)
    disease = {"process": "seir", "tau": 0.1, "t_max": 100, **FLU, **more}
    curves = [em.solve(model, network, **disease) for model in ("renewal", "extracted")]
    assert np.abs(curves[0] - curves[1]).to_numpy().max() < 0.006


def test_lines_alone_give_the_edge_based_model():
    network = em.configuration(60_000, {"negative_binomial": {"mean": 5, "r": 3}}, rng=1)
    lines = em.solve("renewal", em.extract_design(network, largest=2), tau=0.6)
    assert np.abs(lines - em.solve("ebcm", network, tau=0.6)).to_numpy().max() < 0.004


@pytest.mark.parametrize("is_weighted", [False, True])
def test_it_follows_simulation_on_big_v_where_lines_do_not(is_weighted):
    network = em.big_v(em.poisson(20_000, 5, rng=1), clustering=0.3, rng=1)
    network = with_weights(network) if is_weighted else network
    disease = {"process": "seir", "r0": 2, "initial_fraction": 0.02, "t_max": 150, **FLU}
    simulated = em.simulate(network, **disease, runs=60, rng=1).mean()
    solved = em.solve("extracted", network, **disease)
    assert np.abs(solved["I"] - simulated["I"]).max() < 0.005
    assert solved["S"].iloc[-1] == pytest.approx(simulated["S"].iloc[-1], abs=0.005)
    with pytest.warns(UserWarning, match="triangles and squares lie between"):
        lines = em.solve("renewal", em.extract_design(network, 2), **disease)
    assert lines["S"].iloc[-1] < simulated["S"].iloc[-1] - 0.03


def test_the_chance_of_an_outbreak_follows_simulation_with_hubs_and_weights():
    degrees = {"power_law": {"exponent": 2.5, "min": 2, "max": 300}}
    network = with_weights(em.configuration(20_000, degrees, rng=1))
    with warnings.catch_warnings(action="error"):  # the loops among hubs are no cause for doubt
        theory = em.Theory(em.extract_design(network))
    sizes = em.simulate(network, tau=0.4, runs=3000, curves=False, rng=1).final_size
    assert theory.outbreak_probability(0.4) == pytest.approx(np.mean(sizes > 0.05), abs=0.025)
    assert theory.final_size(0.4) == pytest.approx(sizes[sizes > 0.05].mean(), abs=0.005)


def test_an_outbreak_stays_in_its_component():
    halves = [em.regular(3000, 4, rng=seed).edges for seed in (1, 2)]
    network = em.Network.from_edges(np.vstack([halves[0], halves[1] + 3000]))
    with pytest.warns(UserWarning, match="2 pieces"):
        theory = em.Theory(em.extract_design(network))
    assert theory.final_size(1) == pytest.approx(em.Theory(4).final_size(1) / 2, abs=0.002)


def test_it_warns_where_it_is_known_to_fail():
    with pytest.warns(UserWarning, match="as in spatial or dense networks"):
        em.Theory(em.extract_design(em.spatial(3000, 5, 0.3, rng=1)))
    with pytest.warns(UserWarning, match="only 34 nodes"):
        em.solve("extracted", em.Network.from_networkx(nx.karate_club_graph()), tau=1)


def test_a_timed_network_is_described_as_static():
    spells = [(0, 1, 0, 0.5), (1, 2, 0.5, 1)]
    timed = em.Network.from_contacts(
        pd.DataFrame(spells, columns=["source", "target", "start", "end"])
    )
    with pytest.warns(UserWarning, match="static network|only 3 nodes") as said:
        curves = [em.solve("extracted", x, tau=1) for x in (timed, timed.static())]
    assert sum("static network" in str(x.message) for x in said) == 1
    assert curves[0].equals(curves[1])


def test_it_needs_a_network_and_other_exact_models_still_need_a_design():
    with pytest.raises(em.NotApplicableError, match="needs a network"):
        em.solve("extracted", {"poisson": 5}, tau=1)
    with pytest.raises(em.NotApplicableError, match="needs the subgraphs"):
        em.solve("subgraph", em.extract_design(em.regular(100, 3, rng=1)), tau=1)
