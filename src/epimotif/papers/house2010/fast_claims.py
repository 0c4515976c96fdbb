"""The paper's claims on very fast transmission."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from epimotif.compare.curves import peak
from epimotif.compare.estimate import Estimate
from epimotif.compare.results import Results
from epimotif.compare.verdict import Check, Kind, Trial, claim
from epimotif.models.solve import solve
from epimotif.papers.house2010.networks import ENVELOPE, REGULAR
from epimotif.theory.locale_theory import LocaleTheory

_FAST = "When transmission is very fast, clustering gives larger epidemics and higher peaks."
_SEEDS = (0.001, 0.01, 0.05, 0.1)
_FAST_RATES = (20, 50, 100, 200)


def _fast_sizes(results: Results) -> Iterator[Check]:
    @cache
    def excess(theory: LocaleTheory, *, as_printed: bool = False) -> float:
        return max(
            round(theory.final_size(tau, as_printed=as_printed) - REGULAR.final_size(tau), 9)
            for tau in np.geomspace(2, 50, 15)
        )

    name = "the envelope overtakes the regular graph: largest excess for τ from 2 to 50"
    # Single nodes have no routes to each other, so there Eq. 10 is exact.
    control = Trial("for Eq. 10 on the regular graph itself", excess(REGULAR, as_printed=True))
    yield claim(
        "fig1",
        f"by Eq. 10 as printed, {name}",
        excess(ENVELOPE, as_printed=True),
        above=0,
        conclusion=_FAST,
        control=control,
        remark="The paper speaks of the predicted sizes. Simulation does not follow that line.",
    )
    yield claim(
        "fig1",
        f"by the exact final size, {name}",
        excess(ENVELOPE),
        above=0,
        kind="correction",
        conclusion=_FAST,
        control=control,
        suspect=Trial("with Eq. 10's independent routes", excess(ENVELOPE, as_printed=True)),
    )
    simulated = results.estimate("envelope_1000", "major", "final_size", tau=3)
    yield claim(
        "fig1",
        "in simulation, the envelope overtakes the regular graph: excess at τ = 3",
        simulated - REGULAR.final_size(3),
        above=0,
        kind="correction",
        conclusion=_FAST,
        control=Trial("against the envelope's own exact size", simulated - ENVELOPE.final_size(3)),
        suspect=Trial(
            "by Eq. 10 in place of simulation",
            ENVELOPE.final_size(3, as_printed=True) - REGULAR.final_size(3),
        ),
    )


class Peak(NamedTuple):
    height: float
    time: float


@cache
def _peak(model: str, shape: str, seed: float, tau: float) -> Peak:
    design = {"subnets": [{"shape": shape, "stubs": 3 if shape == "node" else 1}]}
    curve = solve(model, design, tau=tau, initial_fraction=seed, t_max=60 / tau, points=1201)
    found = peak(curve["t"].to_numpy(), curve["I"].to_numpy()[None, :])
    return Peak(found["peak"][0], found["peak_time"][0])


def _fast_peaks(results: Results) -> Iterator[Check]:
    """The paper gives neither seed nor τ, and says only that there is such a region."""
    settings = list(product(_SEEDS, _FAST_RATES))

    def gain(model: str, seed: float, tau: float, shape: str = "triangle") -> Peak:
        clustered, tree = _peak(model, shape, seed, tau), _peak(model, "node", seed, tau)
        return Peak(clustered.height - tree.height, clustered.time - tree.time)

    def simulated(quantity: str) -> Estimate:
        tau = results.epidemic("courses")["tau"][-1]
        clustered, tree = (
            results.estimate(network, "courses", quantity, tau=tau)
            for network in ("triangles", "unclustered")
        )
        return clustered - tree

    def highest_gain(model: str) -> float:
        return max(gain(model, *setting).height for setting in settings)

    higher = [x for x in settings if gain("printed_locale", *x).height > 0]
    where = "; ".join(
        f"with {seed:.0%} infected at the start, from τ = {min(t for s, t in higher if s == seed)}"
        for seed in dict.fromkeys(seed for seed, _ in higher)
    )
    tried = f"seeds of {_SEEDS[0]:.1%} to {_SEEDS[-1]:.0%} and τ up to {_FAST_RATES[-1]}"
    itself = gain("locale", *settings[0], shape="node")
    forms: list[tuple[str, str, Kind]] = [
        ("printed_locale", "as printed", "result"),
        ("locale", "corrected", "correction"),
    ]
    for model, form, kind in forms:
        is_printed = kind == "result"
        yield claim(
            "fig2",
            f"by Eq. 37 {form}, fast epidemics can peak higher on triangles: top gain, for {tried}",
            highest_gain(model),
            above=0,
            kind=kind,
            conclusion=_FAST,
            readings=[] if is_printed else [Trial("in Fig. 2's simulations", simulated("peak"))],
            control=Trial("for a network against itself", itself.height),
            suspect=None if is_printed else Trial("as printed", highest_gain("printed_locale")),
            remark=f"It is higher only {where}." if is_printed and where else "",
        )
        yield claim(
            "fig2",
            f"by Eq. 37 {form}, fast epidemics peak later on triangles: least delay, for {tried}",
            min(gain(model, *setting).time for setting in settings),
            above=0,
            kind=kind,
            conclusion=_FAST,
            readings=[Trial("in Fig. 2's simulations", simulated("peak_time"))],
            control=Trial("for a network against itself", itself.time),
        )


def fast_checks(results: Results) -> Iterator[Check]:
    yield from _fast_sizes(results)
    yield from _fast_peaks(results)
