"""Reductions between models, agreement with EoN and with simulation, and hard cases."""

import re

import EoN
import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.stats import binom

import epimotif as em
from epimotif.models import model_names
from epimotif.models.population import Population
from epimotif.models.solve import describe
from epimotif.models.system import System, build, integrate
from epimotif.structure.classes import Groups

DEGREES = np.array([0.05, 0.1, 0.2, 0.3, 0.15, 0.1, 0.1])
TABLE = {"table": DEGREES}
BASE = {"tau": 1.5, "gamma": 0.8, "initial_fraction": 0.02, "t_max": 8, "points": 81}
MODELS, SIS_MODELS = model_names(whole_disease=False), model_names(sis=True)
BY_DEGREE = [name for name in MODELS if not name.startswith(("motif", "subgraph", "locale"))]


def assert_same(a, b, tolerance=1e-6):
    np.testing.assert_allclose(a[["S", "I", "R"]], b[["S", "I", "R"]], atol=tolerance)


def raw_solution(model, population, process="sir", *, states=False, **settings):
    """The integrator's own values, before they are clipped or made into S, I and R."""
    tau, gamma, seed, t_max = (settings[x] for x in ("tau", "gamma", "initial_fraction", "t_max"))
    system = build(model, population, tau, gamma, seed, process)
    solved = integrate(model, system, gamma, seed, t_max, states=states, process=process)
    not_susceptible, infected = solved.values[:, :2].T
    slack = max(10 * system.tolerance, 1e-7)
    assert infected.min() > -slack * seed
    assert (infected < not_susceptible + slack).all()
    assert not_susceptible.max() < 1 + slack
    assert process == "sis" or np.diff(not_susceptible).min() > -slack
    return solved


def eon_curves(model):
    seed, k = 0.02, np.arange(len(DEGREES))
    mean, psi = k @ DEGREES, np.polynomial.Polynomial((1 - seed) * DEGREES)
    times = {"tmax": 8, "tcount": 81}
    if model == "mass_action":
        return EoN.SIR_homogeneous_meanfield(1 - seed, seed, 0, mean, 1.5, 0.8, **times)
    if model == "pairwise":
        pairs = mean * seed * (1 - seed), mean * (1 - seed) ** 2
        return EoN.SIR_homogeneous_pairwise(1 - seed, seed, 0, *pairs, mean, 1.5, 0.8, **times)
    if model == "ebcm":
        return EoN.EBCM(1, psi, psi.deriv(), 1.5, 0.8, 1 - seed, **times)
    s, i = np.meshgrid(k, k, indexing="ij")
    stars = (1 - seed) * np.pad(DEGREES, (0, len(k)))[s + i] * binom.pmf(i, s + i, seed)
    return EoN.SIR_effective_degree(stars, seed, 0, 1.5, 0.8, **times)


@pytest.mark.parametrize("model", ["mass_action", "pairwise", "ebcm", "effective_degree"])
def test_unclustered_models_agree_with_eon(model):
    ours = em.solve(model, TABLE, **BASE)
    np.testing.assert_allclose(ours.to_numpy().T, eon_curves(model), atol=1e-4)


def eon_sis_curves(model):
    seed, k = 0.02, np.arange(len(DEGREES))
    mean, times = k @ DEGREES, {"tmax": 8, "tcount": 81}
    if model == "mass_action":
        return EoN.SIS_homogeneous_meanfield(1 - seed, seed, mean, 1.5, 0.8, **times)
    if model == "effective_degree":
        s, i = np.meshgrid(k, k, indexing="ij")
        stars = np.pad(DEGREES, (0, len(k)))[s + i] * binom.pmf(i, s + i, seed)
        return EoN.SIS_effective_degree((1 - seed) * stars, seed * stars, 1.5, 0.8, **times)
    pairs = mean * seed * (1 - seed), mean * (1 - seed) ** 2
    return EoN.SIS_homogeneous_pairwise(1 - seed, seed, *pairs, mean, 1.5, 0.8, **times)


@pytest.mark.parametrize(
    "model", ["mass_action", "pairwise", "clustered_pairwise", "effective_degree"]
)
def test_sis_models_agree_with_eon(model):
    ours = em.solve(model, TABLE, process="sis", **BASE)
    np.testing.assert_allclose(ours[["t", "S", "I"]].T, eon_sis_curves(model), atol=1e-4)


def test_clustered_pairwise_sis_is_keelings_closure():
    n, phi, tau, gamma = 5, 0.3, 1.5, 0.8

    def rates(_t, y):
        i, si, ii = y
        s, ss = 1 - i, n - 2 * si - ii
        ssi = (n - 1) / n * ss * si / s * (1 - phi + phi * si / (n * s * i))
        isi = (n - 1) / n * si * si / s * (1 - phi + phi * ii / (n * i * i))
        new_si = tau * (ssi - isi - si) + gamma * (ii - si)
        return tau * si - gamma * i, new_si, 2 * tau * (isi + si) - 2 * gamma * ii

    ours = em.solve("clustered_pairwise", n, clustering=phi, process="sis", **BASE)
    start = 0.02, n * 0.02 * 0.98, n * 0.02**2
    plain = solve_ivp(rates, (0, 8), start, t_eval=ours.t, rtol=1e-9, atol=1e-12)
    np.testing.assert_allclose(ours.I, plain.y[0], atol=1e-6)


@pytest.mark.parametrize("model", SIS_MODELS)
def test_sis_holds_its_level_once_it_has_settled(model):
    settings = BASE | {"process": "sis", "t_max": 30}
    settled = em.solve(model, TABLE, **settings | {"t_max": 1e9}).I.iloc[-1]
    assert settled == pytest.approx(em.solve(model, TABLE, **settings).I.iloc[-1], abs=1e-5)
    assert settled > 0.5


@pytest.mark.parametrize("model", ["clustered_pgf", "clustered_effective_degree", "subgraph"])
def test_models_without_clustering_reduce_to_ebcm(model):
    assert_same(em.solve(model, TABLE, **BASE), em.solve("ebcm", TABLE, **BASE))


@pytest.mark.parametrize("model", ["pairwise", "clustered_pairwise", "motif_pairwise"])
def test_pairwise_models_are_exact_on_regular_trees(model):
    assert_same(em.solve(model, 4, **BASE), em.solve("ebcm", 4, **BASE), 1e-5)


def test_clustered_pairwise_is_clustered_pgf_on_regular_networks():
    pairwise = em.solve("clustered_pairwise", 5, clustering=0.3, **BASE)
    assert_same(pairwise, em.solve("clustered_pgf", 5, clustering=0.3, **BASE))
    assert pairwise.I.max() < em.solve("pairwise", 5, **BASE).I.max() - 0.02


def test_single_node_locales_reduce_to_ebcm():
    subnets = [{"shape": "node", "stubs": k, "share": p} for k, p in enumerate(DEGREES)]
    assert_same(em.solve("locale", {"subnets": subnets}, **BASE), em.solve("ebcm", TABLE, **BASE))


def test_two_exact_models_agree_on_households():
    subgraphs = [{"shape": "triangle", "count": 1}, {"shape": "line", "count": 2}]
    subnets = [{"shape": "triangle", "stubs": 2}]
    assert_same(
        em.solve("subgraph", {"subgraphs": subgraphs}, **BASE),
        em.solve("locale", {"subnets": subnets}, **BASE),
    )


@pytest.mark.parametrize(
    "design",
    [
        {"subgraphs": [{"edges": [[0, 1], [1, 2], [2, 0], [2, 3]], "count": {"poisson": 2}}]},
        {
            "subgraphs": [{"shape": "line", "count": {"negative_binomial": {"mean": 1, "r": 2}}}],
            "mixture": [
                {"probability": 0.5, "subgraphs": [{"shape": "diamond", "orbits": [2, 0]}]},
                {"probability": 0.5, "subgraphs": [{"shape": "diamond", "orbits": [0, 2]}]},
            ],
        },
        {"subnets": [{"shape": "diamond", "stubs": [1, 1, 2, 2]}, {"shape": "node", "stubs": 3}]},
    ],
)
def test_exact_models_match_simulation(design):
    generator, model = (em.locales, "locale") if "subnets" in design else (em.hyperstub, "subgraph")
    network = generator(100_000, **design, rng=1)
    runs = em.simulate(network, runs=8, rng=2, **BASE).mean()
    assert_same(runs, em.solve(model, network, **BASE), 0.008)


def test_effective_degree_states_add_up_to_the_curves():
    curve = em.solve("clustered_effective_degree", TABLE, clustering=0.3, states=True, **BASE)
    for status in "SI":
        stars = curve.filter(like=f"{status}[")
        assert stars.shape[1] == 28
        assert stars.min().min() > -1e-9
        np.testing.assert_allclose(stars.sum(axis=1), curve[status], atol=1e-7)


def test_infected_stars_count_the_same_pairs_as_susceptible_ones():
    curve = em.solve("effective_degree", 3, states=True, **BASE)
    stars = [(s, i) for s in range(4) for i in range(4 - s)]
    from_infected = sum(s * curve[f"I[{s},{i}]"] for s, i in stars)
    np.testing.assert_allclose(
        from_infected, sum(i * curve[f"S[{s},{i}]"] for s, i in stars), atol=1e-7
    )


HARD = {
    "no transmission": {"tau": 0},
    "no recovery": {"gamma": 0},
    "nothing happens": {"tau": 0, "gamma": 0},
    "below threshold": {"tau": 0.05},
    "everyone infected": {"initial_fraction": 1},
    "tiny seed": {"initial_fraction": 1e-8},
    "fast": {"tau": 50},
}


@pytest.mark.parametrize("case", HARD)
@pytest.mark.parametrize(
    ("model", "process"), [(x, "sir") for x in MODELS] + [(x, "sis") for x in SIS_MODELS]
)
def test_models_stay_in_range_in_hard_cases(model, process, case):
    source = em.clustered_configuration(1200, 5, 0.4, rng=1)
    if model == "locale":
        source = {"subnets": [{"shape": "triangle", "stubs": 2}, {"shape": "node", "stubs": 0}]}
    settings = BASE | {"t_max": 60} | HARD[case]
    solved = raw_solution(model, describe(source, Groups()), process, **settings)
    if settings["tau"] == 0:
        t = np.linspace(0, 60, 81)
        decay = 0.02 * np.exp(-settings["gamma"] * t)
        np.testing.assert_allclose(solved.curves(t)["I"], decay, atol=1e-7)
    if settings["gamma"] == 0:
        np.testing.assert_allclose(solved.values[:, 0], solved.values[:, 1], atol=1e-8)


@pytest.mark.parametrize("process", ["sir", "sis"])
@pytest.mark.parametrize("model", ["mass_action", "pairwise", "clustered_pairwise"])
def test_a_models_own_s_and_i_conserve_the_population(model, process):
    population = Population(DEGREES, 0.3)
    solved = raw_solution(model, population, process, states=True, **BASE)
    not_susceptible, infected, own_s, own_i = solved.values[:, :4].T
    np.testing.assert_allclose(own_s + not_susceptible, 1, atol=1e-7)
    np.testing.assert_allclose(own_i, infected, atol=1e-7)


@pytest.mark.parametrize("model", BY_DEGREE)
@pytest.mark.parametrize("table", [{0: 1}, {0: 0.5, 1: 0.5}, {0: 0.3, 3: 0.69, 100: 0.01}])
def test_models_take_isolated_nodes_and_hubs(model, table):
    population = Population(em.distribution({"table": table}).pmf(), 0.2)
    solved = raw_solution(model, population, **BASE)
    if "pairwise" not in model and model != "mass_action":
        assert 1 - solved.values[-1, 0] >= 0.98 * table[0] - 1e-6


@pytest.mark.parametrize("model", MODELS)
def test_models_refuse_weights_unless_all_are_one(model):
    edges = em.regular(30, 4, rng=1).edges
    with pytest.raises(em.NotApplicableError, match="weights"):
        em.solve(model, em.Network.from_edges(edges, weights=[2] * 60), tau=1, clustering=0)
    if model in BY_DEGREE:
        ones = em.Network.from_edges(edges, weights=[1] * 60)
        assert_same(
            em.solve(model, ones, tau=1), em.solve(model, em.Network.from_edges(edges), tau=1)
        )


@pytest.mark.parametrize(
    ("model", "settings", "reason"),
    [
        ("ebcm", {"process": "sis"}, "describes SIR in continuous time, not sis"),
        ("pairwise", {"process": "seir"}, "SIR and SIS in continuous time, not seir"),
        ("motif_closure", {"process": "sirs"}, "not sirs"),
        ("ebcm", {"latent_period": {"fixed": 2}}, "latent_period"),
        ("ebcm", {"infectious_period": {"fixed": 2}}, "infectious_period"),
        ("ebcm", {"immune_period": {"exponential": 2}}, "immune_period"),
        ("ebcm", {"immune": [0]}, "nobody is immune"),
        ("ebcm", {"susceptibility": {0: 0.5}}, "equally susceptible"),
    ],
)
def test_models_refuse_diseases_that_they_do_not_describe(model, settings, reason):
    with pytest.raises(em.NotApplicableError, match=reason):
        em.solve(model, 4, tau=1, **settings)


def test_an_exponential_infectious_period_stands_for_gamma():
    period = {"infectious_period": {"exponential": 4}}
    assert_same(em.solve("ebcm", 4, tau=1, **period), em.solve("ebcm", 4, tau=1, gamma=0.25))
    with pytest.raises(em.InputError, match="cannot be given together"):
        em.solve("ebcm", 4, tau=1, gamma=1, **period)


@pytest.mark.parametrize("model", MODELS)
def test_clustering_is_used_or_refused_or_warned_of(model):
    if model in model_names(clustering=False):
        with pytest.warns(UserWarning, match="clustering is ignored"):
            assert_same(em.solve(model, 4, clustering=0.3, **BASE), em.solve(model, 4, **BASE))
    elif model in BY_DEGREE:
        peaks = [em.solve(model, 4, clustering=x, **BASE).I.max() for x in (0, 0.3)]
        assert peaks[1] < peaks[0] - 0.01
    else:
        with pytest.raises(em.NotApplicableError):
            em.solve(model, 4, clustering=0.3, **BASE)


def test_a_model_that_does_not_apply_says_why():
    network = em.big_v(em.poisson(300, 4, rng=1), 0.1, rng=1)
    for model, reason in [
        ("subgraph", "subgraphs"),
        ("locale", "subnets"),
        ("motif_pairwise", "regular"),
    ]:
        with pytest.raises(em.NotApplicableError, match=reason):
            em.solve(model, network, tau=1)


@pytest.mark.parametrize(
    ("model", "source"),
    [
        ("subgraph", {"subgraphs": [{"shape": "C11", "count": 1}]}),
        ("locale", {"subnets": [{"shape": "K20", "stubs": 3}]}),
        ("effective_degree", 201),
    ],
)
def test_models_refuse_beyond_their_limits(model, source):
    with pytest.raises(em.NotApplicableError, match="limit"):
        em.solve(model, source, tau=1)


def test_long_cycles_approach_a_tree():
    tree = em.solve("ebcm", 4, **BASE)
    designs = [{"subgraphs": [{"shape": f"C{size}", "count": 2}]} for size in (4, 6, 8)]
    gaps = [(em.solve("subgraph", design, **BASE).I - tree.I).abs().max() for design in designs]
    assert gaps[0] > 4 * gaps[1] > 16 * gaps[2] > 0


@pytest.mark.parametrize("rates", [lambda y: (y * np.nan, 0.1), lambda y: (y**2, y[0])])
def test_a_solver_failure_names_the_model(rates):
    with pytest.raises(em.SolverError, match="model broken"):
        integrate("broken", System(np.ones(1), rates), 1, 0.01, 10)


def test_alignment_puts_the_threshold_at_time_zero():
    curve = em.solve("ebcm", 4, tau=2, initial_fraction=1e-6, align=0.01)
    assert curve.I[0] == pytest.approx(0.01)
    with pytest.raises(em.InputError, match="never reaches"):
        em.solve("ebcm", 4, tau=0.1, initial_fraction=1e-6, align=0.01)


def test_lines_and_triangles_give_43_equations():
    design = {"subgraphs": [{"shape": s, "count": {"poisson": 1}} for s in ("line", "triangle")]}
    latex = em.subgraph_equations(design)
    assert len(re.findall(r"^\\dot", latex, re.MULTILINE)) == 43
    assert len(build("subgraph", describe(design), 1, 1, 0.01).start) + 2 == 43
    assert r"\dot{G}_{0}(SI) &= -(\tau + \gamma + F_{1}) G_{0}(SI) + F_{2} G_{0}(SS)" in latex
    assert r"(2 \tau + F_{3}) G_{1}(SII)" in latex


def test_generations_add_up_to_the_mass_action_final_size():
    totals = em.generation_totals(beta=3, gamma=1, initial_fraction=1e-4)
    assert totals[1] == pytest.approx(0.0002947, abs=1e-7)
    assert em.generation_totals(1, 1, 1e-6).sum() == pytest.approx(2**0.5 * 1e-3, rel=1e-3)
    assert 1 - totals.sum() == pytest.approx((1 - 1e-4) * np.exp(-3 * totals.sum()))
