"""Coupled sweeps against separate runs, on the 20 rates of ritchie2014's Fig. 11."""

from functools import partial
from typing import Any

from timing import seconds

import epimotif as em

SWEEP = {"tau": {"start": 0.1, "stop": 3, "step": 0.15}, "initial_infected": 5}


def sweep(network: em.Network, settings: dict[str, Any], coupled: bool, seed: int) -> None:
    em.sweep(network, coupled=coupled, rng=seed, **SWEEP, **settings)


if __name__ == "__main__":
    small, large = em.regular(1998, 5, rng=1), em.poisson(10**5, 5, rng=1)
    for network, settings, wanted in (
        (small, {"process": "sir", "runs": 100}, 10),
        (large, {"process": "sir", "runs": 4}, 10),
        (small, {"process": "sis", "runs": 10, "t_max": 40}, 5),
    ):
        separate, coupled = seconds(*(partial(sweep, network, settings, x) for x in (False, True)))
        ratio = f"{separate / coupled:.1f} times as fast (wanted: {wanted})"
        print(f"{settings['process']} on {network}: {1000 * coupled:.0f} ms, {ratio}")
