import math

import numpy as np
import pytest
import sympy
from oracles import master_equation
from scipy.linalg import expm

import epimotif as em
from epimotif.models.locale import locale
from epimotif.models.solve import describe
from epimotif.models.system import integrate
from epimotif.theory import envelope

ENVELOPE = [{"shape": "diamond", "stubs": [1, 1, 2, 2]}]
WEIGHTED = [
    {"shape": "triangle", "stubs": [1, 1, 2], "weights": [0.3, 2, 2]},
    {"shape": "line", "stubs": [0, 3], "share": 2},
]


def test_reach_equals_the_master_equation_run_to_its_end():
    theory = em.LocaleTheory(WEIGHTED)
    states, generator = master_equation(theory.design.subnets[0].matrix, 0.7, 1.3)
    end = expm(100 * generator)[:, [states.index(s) for s in ("ISS", "SIS", "SSI")]]
    recovered = np.array([[status == "R" for status in state] for state in states])
    np.testing.assert_allclose(theory.reach(0.7, 1.3)[:3, :3], end.T @ recovered)


@pytest.mark.parametrize("subnets", [ENVELOPE, WEIGHTED, [{"shape": "K4", "stubs": 1}]])
def test_dynamics_end_at_the_exact_final_size_lumped_or_not(subnets):
    systems = [locale(describe({"subnets": subnets}), 1.5, 1, 0.01, lump=x) for x in (True, False)]
    lumped, whole = (integrate("locale", system, 1, 0.01, 500) for system in systems)
    assert len(systems[0].start) < len(systems[1].start)
    np.testing.assert_allclose(lumped.at(np.arange(20.0)), whole.at(np.arange(20.0)), atol=1e-7)
    exact = em.LocaleTheory(subnets).final_size(1.5, initial_fraction=0.01)
    assert lumped.final_size == pytest.approx(exact, abs=1e-6)


def test_simulation_sides_with_the_exact_final_size_against_eq_10():
    theory, network = em.LocaleTheory(ENVELOPE), em.locales(100_000, ENVELOPE, rng=1)
    size = em.simulate(network, tau=1, initial_infected=50, runs=10, rng=1).final_size.mean()
    assert size == pytest.approx(theory.final_size(1), abs=0.006)
    assert theory.final_size(1, as_printed=True) > size + 0.04


@pytest.mark.parametrize("degree", [3, 4, 7])
def test_the_closed_form_equals_the_numerical_eigenvalue(degree):
    theory = em.LocaleTheory([{"shape": "diamond", "stubs": np.array([-3, -3, -2, -2]) + degree}])
    value = envelope.derived().subs({envelope.N: degree, envelope.TAU: 0.9})
    assert float(value) == pytest.approx(theory.reproduction_number(0.9))


def test_eq_38_agrees_only_to_first_order_and_misplaces_the_threshold():
    gap = (envelope.derived() - envelope.printed()).subs(envelope.N, 4)
    slopes = [sympy.diff(gap, envelope.TAU, order).subs(envelope.TAU, 0) for order in (1, 2)]
    assert slopes[0] == 0
    assert slopes[1] != 0
    theory = em.LocaleTheory(ENVELOPE)
    assert theory.threshold() == pytest.approx(envelope.threshold(envelope.derived(), 4))
    assert theory.threshold() == pytest.approx(0.6581, abs=1e-4)
    assert envelope.threshold(envelope.printed(), 4) == pytest.approx(0.5111, abs=1e-4)
    assert theory.final_size(0.657) == 0 < theory.final_size(0.659)
    network = em.locales(100_000, ENVELOPE, rng=1)
    assert em.simulate(network, tau=0.6, runs=500, rng=1).final_size.max() < 0.03


def test_full_assortativity_leaves_the_densest_class_on_its_own():
    theory = em.LocaleTheory([{"shape": "node", "stubs": k} for k in (2, 6)])
    assert theory.reproduction_number(1) == pytest.approx(0.5 * (2 * 1 + 6 * 5) / 8)
    assert theory.reproduction_number(1, correlation=np.diag([4, 4 / 3])) == pytest.approx(2.5)
    with pytest.raises(em.InputError, match="2 by 2"):
        theory.reproduction_number(1, correlation=np.ones((3, 3)))


@pytest.mark.parametrize(("stubs", "giant"), [([1, 0, 0], False), (1, True), (0, False)])
def test_the_giant_component_condition(stubs, giant):
    subnets = [{"shape": "triangle", "stubs": stubs}]
    assert em.LocaleDesign(subnets=subnets).has_giant_component == giant
    assert (em.component_sizes(em.locales(3000, subnets, rng=1))[0] > 1500) == giant
    assert math.isfinite(em.LocaleTheory(subnets).threshold()) == giant
