"""The error of the theory: over other samples of its own, and against large simulations."""

from typing import Any
from unittest import mock

import numpy as np
from scipy.optimize import brentq
from scipy.stats import qmc
from theory import FLU, NODES, TOWN

import epimotif as em

DIAMONDS = {
    "subgraphs": [
        {
            "shape": "diamond",
            "weights": [3, 1, 1, 1, 1],
            "orbits": [{"poisson": 0.5}, {"table": [0.5, 0.5]}],
        },
        {"shape": "line", "count": 1, "weights": 0.5},
    ]
}
SUBNETS = {
    "subnets": [
        {"shape": "diamond", "stubs": [1, 1, 2, 3], "weights": [2, 1, 1, 1, 1], "share": 3},
        {"shape": "node", "stubs": 4},
    ]
}
SCHOOL = {
    "subgraphs": [{"shape": "line", "count": {"poisson": 3}}],
    "households": {"sizes": {30: 1}, "weights": 0.2},
}
DESIGNS = {"town": TOWN, "diamonds": DIAMONDS, "subnets": SUBNETS, "classes of 30": SCHOOL}
DISEASES = {
    "gamma": FLU,
    "fixed": {"latent_period": {"fixed": 3}, "infectious_period": {"fixed": 4}},
    "Weibull, lognormal, controls": {
        "latent_period": {"weibull": {"mean": 3, "shape": 2}},
        "infectious_period": {"lognormal": {"mean": 2, "sd": 3}},
        "immune": {"fraction": 0.1},
        "isolate": {"probability": 0.3, "delay": 1},
    },
}
SCRAMBLINGS, NETWORKS, SEED = 8, 200, 0.01


def over_scramblings(design: dict[str, Any]) -> str:
    threshold, sobol, found = em.Theory(design, **FLU).threshold(), qmc.Sobol, []
    for seed in range(1, SCRAMBLINGS + 1):

        def scrambled(dimensions: int, bits: int, rng: int, seed: int = seed) -> qmc.Sobol:
            return sobol(dimensions, bits=bits, rng=rng + seed)

        with mock.patch.object(qmc, "Sobol", scrambled):
            theory = em.Theory(design, **FLU)
        far, near = theory.final_size(1.5 * threshold), theory.final_size(1.03 * threshold)
        chance = theory.outbreak_probability(1.03 * threshold)
        found.append([theory.threshold() / threshold, far, near, chance])
    relative, far, near, chance = np.std(found, axis=0, ddof=1)
    return f"threshold {relative:.2%}, size {far:.4f}; near it, {max(near, chance):.4f}"


def against_simulation(design: dict[str, Any], disease: dict[str, Any], times: float) -> str:
    """At so many `times` the threshold, with a new network for each run."""
    theory, make = em.Theory(design, **disease), em.locales if "subnets" in design else em.hyperstub
    tau = times * theory.threshold()
    course = disease | {"process": "seir", "tau": tau, "initial_fraction": SEED, "t_max": 250}
    rng = np.random.default_rng(1)
    runs = [em.simulate(make(NODES, **design, rng=rng), **course, rng=rng) for _ in range(NETWORKS)]
    curve = em.solve("renewal", design, **course)
    gap = (curve - sum(run.mean()[list(curve)] for run in runs) / len(runs)).abs().max(axis=None)
    sizes = np.concatenate([run.final_size for run in runs])
    fitted = brentq(lambda x: theory.final_size(x, SEED) - sizes.mean(), tau / 1.1, tau * 1.1)
    return (
        f"curves {gap:.4f}, size {theory.final_size(tau, SEED) - sizes.mean():+.4f} "
        f"(standard error {sizes.std(ddof=1) / len(sizes) ** 0.5:.4f}), τ {tau / fitted - 1:+.2%}"
    )


if __name__ == "__main__":
    for name, design in DESIGNS.items():
        print(f"{name}: {over_scramblings(design)}", flush=True)
        for periods, disease in DISEASES.items():
            for times in 1, 2:
                found = against_simulation(design, disease, times)
                print(f"  {periods}, {times} times the threshold: {found}", flush=True)
