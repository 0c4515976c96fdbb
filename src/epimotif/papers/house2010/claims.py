"""The paper's claims. Its results text gives no numbers."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import brentq

from epimotif.compare.estimate import Estimate
from epimotif.compare.results import Results
from epimotif.compare.verdict import CLOSE, Check, Trial, claim, number
from epimotif.papers.house2010.fast_claims import fast_checks
from epimotif.papers.house2010.networks import CLIQUES, ENVELOPE, REGULAR
from epimotif.theory import envelope
from epimotif.theory.locale_theory import LocaleTheory

_DYNAMICS = "The equations give the exact course of an epidemic on a network of small subnets."
_THEORY = "The theory gives the threshold and final size, and agrees with even small networks."
_EFFECT = "Short loops change the final size, although every node keeps its degree."
_SIZES = ("envelope_100", "envelope_1000")


def _dynamics(results: Results) -> Iterator[Check]:
    taus = results.epidemic("courses")["tau"]

    def errors(model: str) -> dict[str, Estimate]:
        return {
            f"{network}, τ = {tau:g}": results.estimate(network, "courses", "max_error", model, tau)
            for network in ("unclustered", "triangles")
            for tau in taus
        }

    printed, corrected = errors("printed_locale"), errors("locale")
    peaks = [
        results.estimate("unclustered", "courses", "peak", source).value
        for source in ("printed_locale", "locale", "simulation")
    ]
    on_triangles = results.estimate("triangles", "courses", "peak").value
    name = "largest error in prevalence"
    yield claim(
        "fig2",
        f"Eq. 37 as printed is exact: {name}",
        printed,
        below=CLOSE,
        conclusion=_DYNAMICS,
        control=Trial("for the peak without loops, set against triangles", peaks[1] - on_triangles),
        cause="Cause: it removes a susceptible node's half-links twice.",
        remark=(
            f"Without loops and at τ = {taus[0]:g} it peaks at {peaks[0]:.3f}, the corrected form "
            f"at {peaks[1]:.3f} and simulation at {peaks[2]:.3f}."
        ),
    )
    yield claim(
        "fig2",
        f"Eq. 37, corrected, is exact: {name}",
        corrected,
        below=CLOSE,
        kind="correction",
        conclusion=_DYNAMICS,
        control=Trial("for Eq. 37 as printed", printed),
    )


def _final_sizes(results: Results) -> Iterator[Check]:
    cases = {
        f"{network}, τ = {tau:g}": (tau, results.estimate(network, "major", "final_size", tau=tau))
        for network in _SIZES
        for tau in results.epidemic("major")["tau"]
    }

    def misfit(theory: LocaleTheory, *, as_printed: bool = False) -> dict[str, Estimate]:
        """A line agrees if its error is small beside the effect that it is meant to show."""
        return {
            case: abs(size - theory.final_size(tau, as_printed=as_printed))
            / abs(size - REGULAR.final_size(tau))
            for case, (tau, size) in cases.items()
        }

    name = "error as a share of the effect of loops"
    control = Trial("for the line of cliques of four", misfit(CLIQUES))
    yield claim(
        "fig1",
        f"simulation agrees with Eq. 10 as printed: {name}",
        misfit(ENVELOPE, as_printed=True),
        below=0.5,
        conclusion=_THEORY,
        control=control,
        suspect=Trial("without taking the routes to a node as independent", misfit(ENVELOPE)),
    )
    yield claim(
        "fig1",
        f"simulation agrees with the exact final size: {name}",
        misfit(ENVELOPE),
        below=0.5,
        kind="correction",
        conclusion=_THEORY,
        control=control,
    )

    def effect(theory: LocaleTheory) -> dict[str, Estimate]:
        return {
            case: abs(size - theory.final_size(tau)) / (1 - theory.final_size(tau))
            for case, (tau, size) in cases.items()
        }

    yield claim(
        "fig1",
        "outbreaks differ from the regular graph's: relative gap in the share that escape",
        effect(REGULAR),
        above=0.1,
        conclusion=_EFFECT,
        control=Trial("against the envelope network's own exact size", effect(ENVELOPE)),
    )


def fixed_checks(_results: Results) -> Iterator[Check]:
    """Those that use no result, and so hold for any parameters."""
    printed, derived = (envelope.threshold(x, 4) for x in (envelope.printed(), envelope.derived()))
    yield number(
        "eq38",
        "Eq. 38 gives the threshold of Eq. 7: τ for n = 4",
        f"{printed:.4f}",
        ENVELOPE.threshold(),
        conclusion=_THEORY,
        cause="Cause: derived from Eq. 7, the closed form agrees only to first order in τ.",
    )
    onset = brentq(lambda tau: ENVELOPE.final_size(tau) - 1e-4, 0.3, 1)
    yield claim(
        "eq38",
        "the derived closed form puts the threshold where the final size leaves 0: gap in τ",
        abs(derived - onset),
        below=0.001,
        kind="correction",
        conclusion=_THEORY,
        control=Trial("for Eq. 38 as printed", abs(printed - onset)),
    )

    def first_slope(theory: LocaleTheory, *, as_printed: bool) -> float:
        taus = theory.threshold() + np.linspace(0, 0.5, 26)
        slopes = np.diff([theory.final_size(tau, as_printed=as_printed) for tau in taus])
        return slopes[0] / slopes.max()

    yield claim(
        "fig1",
        "a plateau follows the threshold: Eq. 10's slope there over its steepest slope",
        first_slope(ENVELOPE, as_printed=True),
        below=0.5,
        readings=[Trial("in the exact form", first_slope(ENVELOPE, as_printed=False))],
        control=Trial("for the regular graph", first_slope(REGULAR, as_printed=True)),
    )


def checks(results: Results) -> Iterator[Check]:
    yield from _dynamics(results)
    yield from _final_sizes(results)
    yield from fixed_checks(results)
    yield from fast_checks(results)
