"""Time and memory of the theory for a town of households, and of simulating it as accurately."""

import numpy as np
from timing import peak_kilobytes, seconds

import epimotif as em

TOWN = {
    "subgraphs": [{"shape": "line", "count": {"poisson": 6}}],
    "households": {"sizes": {1: 6, 2: 6, 4: 4, 6: 1}, "weights": 4},
}
FLU = {
    "latent_period": {"gamma": {"mean": 2, "shape": 4}},
    "infectious_period": {"gamma": {"mean": 4, "shape": 4}},
}
COURSE = FLU | {"process": "seir", "tau": 0.05, "initial_fraction": 0.001, "t_max": 150}
ERROR, NODES, PILOT = 0.001, 10**5, 20


def six_numbers(_seed: int) -> None:
    theory = em.Theory(TOWN, **FLU)
    theory.threshold()
    for at_a_rate in (
        theory.reproduction_number,
        theory.growth_rate,
        theory.outbreak_probability,
        theory.final_size,
        theory.critical_coverage,
    ):
        at_a_rate(0.05)


def one_run(seed: int) -> em.Ensemble:
    return em.simulate(em.hyperstub(NODES, **TOWN, rng=seed), **COURSE, rng=seed)


if __name__ == "__main__":
    numbers, curve = seconds(six_numbers, lambda _: em.solve("renewal", TOWN, **COURSE))
    peak = peak_kilobytes() / 1000
    print(f"six numbers {numbers:.2f} s, a curve {curve:.2f} s, {peak:.0f} MB (allowed: 2, 2, 500)")
    (run,) = seconds(one_run)
    susceptible = np.array([one_run(seed).susceptible[0] for seed in range(PILOT)]) / NODES
    runs = (susceptible.std(axis=0, ddof=1).max() / ERROR) ** 2
    print(f"a curve within {ERROR} takes {runs:.0f} runs: {runs * run / curve:.0f} times as long")
