"""The equations as the papers print them, which the scorecard sets beside the corrected ones."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import epimotif as em


def test_eq_37_as_printed_is_eq_35_written_out_by_hand():
    tau, links = 3, np.arange(4)

    def lowered(x):
        return np.append((links * x)[1:], 0)

    def eq_35(_t, p):
        s, i = p[:4], p[4:]
        rho = links @ i / (links @ (s + i))
        loss = rho * (1 + tau)
        return [
            *(loss * (lowered(s) - links * s) - rho * tau * links * s),
            *((tau + loss) * (lowered(i) - links * i) + rho * tau * lowered(s) - i),
        ]

    ours = em.solve("printed_locale", {"subnets": [{"shape": "node", "stubs": 3}]}, tau=tau)
    start = [0, 0, 0, 0.99, 0, 0, 0, 0.01]
    by_hand = solve_ivp(eq_35, (0, 20), start, t_eval=ours["t"], rtol=1e-8, atol=1e-12).y
    assert ours["I"].to_numpy() == pytest.approx(by_hand[4:].sum(axis=0), abs=1e-5)


def test_eq_24_as_printed_is_the_limit_of_its_counts_in_a_large_network():
    tau, k, phi, n = 2, 4, 0.2, 100_000

    def eqs_23_to_25(_t, p):
        theta, infected, y, ss, si, ii = p
        first, second = 0.99 * k * theta ** (k - 1), 0.99 * k * (k - 1) * theta ** (k - 2)
        common = si * second / (n * first**2)
        iss = common * ss * (1 - phi + phi * k * si / (n**2 * theta * first**2))
        isi = common * si * (1 - phi + phi * k * n * ii / y**2)
        return [
            -tau * si / (n * first),
            tau * si - infected,
            tau * si * k - y,
            -2 * tau * iss,
            tau * (iss - isi - si) - si,
            2 * tau * (isi + si) - 2 * ii,
        ]

    ours = em.solve("printed_clustered_pgf", k, clustering=phi, tau=tau, t_max=8)
    start = [1, 0.01 * n, *(n * k * np.array([0.01, 0.99**2, 0.99 * 0.01, 0.01**2]))]
    by_hand = solve_ivp(eqs_23_to_25, (0, 8), start, t_eval=ours["t"], rtol=1e-8).y[1] / n
    assert ours["I"].to_numpy() == pytest.approx(by_hand, abs=1e-4)


def test_the_subgraph_model_as_printed_is_eqs_6_to_8_written_out_for_lines():
    def eqs_6_to_8(_t, p):
        theta, infected, ss, si = p
        jacobian, hessian = 5 / 2 * theta**4, 5 * theta**3  # of ((θ₁ + θ₂) / 2)⁵
        force = 2 * si * theta * hessian / jacobian
        decay = theta * si / jacobian
        incidence = 0.99 * 2 * jacobian * decay
        return [-decay, incidence - infected, -2 * force * ss, force * (ss - si) - 2 * si]

    ours = em.solve("printed_subgraph", 5, tau=1)
    start = [1, 0.01, 2.5 * 0.99**2, 2.5 * 0.99 * 0.01]
    by_hand = solve_ivp(eqs_6_to_8, (0, 20), start, t_eval=ours["t"], rtol=1e-8, atol=1e-12).y[1]
    assert ours["I"].to_numpy() == pytest.approx(by_hand, abs=1e-5)
