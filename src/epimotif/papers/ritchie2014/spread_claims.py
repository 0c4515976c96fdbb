"""The claims on epidemics: Figs. 9 to 11."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial

from epimotif.compare.estimate import Estimate, average
from epimotif.compare.results import Results
from epimotif.compare.verdict import TWINS, Check, Target, Trial, claim, number
from epimotif.papers.ritchie2014.published import TABLE_2
from epimotif.papers.ritchie2014.ranking import GENERATORS, LEVELS, lead, twins

_DYNAMICS = "At equal degrees and clustering, final size, endemic level and time course differ."
_SLOWER = "Loops slow an epidemic, whether they are squares or more triangles."
_TWINS = {"md_0.4": "md_twin"}
_PROCESSES = ("sir", "sis")
_MORE_SEEDS = "with 20 index cases in place of the 5 that we assume"


def _sweep(results: Results, network: str, epidemic: str) -> dict[float, Estimate]:
    outcome = "endemic_level" if epidemic.startswith("sis") else "final_size"
    return {
        tau: results.estimate(network, epidemic, outcome, tau=tau)
        for tau in results.epidemic(epidemic)["tau"]
    }


def _mean_outcome(results: Results, epidemic: str, network: str) -> Estimate:
    return average(*_sweep(results, network, epidemic).values())


def _peak(results: Results, epidemic: str, network: str) -> Estimate:
    return results.estimate(network, epidemic, "peak")


def _differences(results: Results) -> Iterator[Check]:
    """MD against the CCM at 0.4, which the paper says have the smallest and largest epidemics."""

    def gap(measure: Callable[..., Estimate], epidemic: str) -> Estimate:
        return measure(results, epidemic, "md_0.4") - measure(results, epidemic, "ccm_0.4")

    for process, outcome in (("sir", "final size"), ("sis", "endemic level")):
        sweep, seeded = f"{process}_sweep", f"{process}_seeded"
        yield claim(
            "fig11",
            f"at 0.4, MD has a lower {outcome} than the CCM: gap, averaged over τ",
            gap(_mean_outcome, sweep),
            below=0,
            conclusion=_DYNAMICS,
            readings=[Trial(_MORE_SEEDS, gap(_mean_outcome, seeded))],
            control=twins(partial(_mean_outcome, results, sweep)),
        )
    yield claim(
        "fig10",
        "at 0.4, MD has a lower SIR peak than the CCM: gap",
        gap(_peak, "sir"),
        below=0,
        conclusion=_DYNAMICS,
        control=twins(partial(_peak, results, "sir")),
    )


def _time_courses(results: Results) -> Iterator[Check]:
    """Speed is the time to reach half the highest prevalence, which SIR and SIS both have."""

    def timing(epidemic: str, statistic: str = "rise_time") -> Callable[[str], Estimate]:
        return lambda network: results.estimate(network, epidemic, statistic)

    def delays(pairs: dict[str, str]) -> dict[str, Estimate]:
        return {
            f"{epidemic.upper()}, {slow}": timing(epidemic)(slow) - timing(epidemic)(fast)
            for epidemic in _PROCESSES
            for slow, fast in pairs.items()
        }

    raised = {f"{x}_0.4": f"{x}_0.2" for x in GENERATORS}
    for network in ("random", "square"):
        ours = results.mean(network, "clustering")
        yield number("fig9", f"clustering, {network}", "0.0018", ours, sample=20)
    yield claim(
        "fig9",
        "squares slow SIR and SIS: delay in rise time",
        delays({"square": "random"}),
        above=0,
        conclusion=_SLOWER,
        control=Trial(TWINS, delays(_TWINS)),
    )
    yield claim(
        "fig10",
        "clustering 0.4 is slower than 0.2 for SIR and SIS: delay in rise time",
        delays(raised),
        above=0,
        conclusion=_SLOWER,
        control=Trial(TWINS, delays(_TWINS)),
    )
    for epidemic, statistics in (("sir", ("mean_time", "peak_time")), ("sis", ())):
        yield claim(
            "fig10",
            f"at 0.2 the CCM is slowest for {epidemic.upper()}: delay in rise time",
            lead(timing(epidemic), "ccm", 0.2),
            above=0,
            readings=[
                Trial(f"by {name.replace('_', ' ')}", lead(timing(epidemic, name), "ccm", 0.2))
                for name in statistics
            ],
            control=twins(timing(epidemic)),
        )

    def sir_less_sis(statistic: str, pairs: dict[str, str]) -> dict[str, Estimate]:
        """The size of the relative change in SIR, less that in SIS."""
        sir, sis = (timing(epidemic, statistic) for epidemic in _PROCESSES)
        return {a: abs(sir(a) / sir(b) - 1) - abs(sis(a) / sis(b) - 1) for a, b in pairs.items()}

    by_speed, by_height = (sir_less_sis(name, raised) for name in ("rise_time", "peak"))
    yield claim(
        "fig10",
        "going from 0.2 to 0.4 affects SIS less than SIR: gap in the relative change of rise time",
        by_speed,
        above=0,
        readings=[
            Trial("by the highest prevalence", by_height),
            Trial("by that, averaged over the generators", average(*by_height.values())),
        ],
        control=Trial(TWINS, sir_less_sis("rise_time", _TWINS)),
    )

    peak = timing("sir", "peak")
    yield claim(
        "fig10",
        "at 0.8 the epidemic is curtailed: its peak over that at 0.4",
        {x: peak(f"{x}_0.8") / peak(f"{x}_0.4") for x in GENERATORS[1:]},
        below=0.5,
        control=Trial(TWINS, peak("md_0.4") / peak("md_twin")),
    )


def _final_sizes(results: Results) -> Iterator[Check]:
    def md_less(rivals: Mapping[str, str], epidemic: str = "sir_sweep") -> dict[str, Estimate]:
        """At every rate, for each rival and the MD network that it is set against."""
        return {
            f"τ = {tau:g}, against {rival}": _sweep(results, md, epidemic)[tau] - size
            for rival, md in rivals.items()
            for tau, size in _sweep(results, rival, epidemic).items()
        }

    rivals = {x: f"md_{x[-3:]}" for x in TABLE_2 if not x.startswith("md")}
    mended = {
        x.replace("big_v", "ties").replace("ccm_0.2", "ccm_joined"): md for x, md in rivals.items()
    }
    smallest = Target(-math.inf, 0)
    halves, others = (
        smallest.test(md_less({x: md for x, md in rivals.items() if (x == "ccm_0.2") == chosen}))
        for chosen in (True, False)
    )
    yield claim(
        "fig11",
        "MD consistently has the smallest epidemics: gap in final size, at every τ and clustering",
        md_less(rivals),
        below=0,
        readings=[Trial(_MORE_SEEDS, md_less(rivals, "sir_seeded"))],
        control=Trial(TWINS, md_less({"md_twin": "md_0.4"})),
        cause=(
            f"Cause: against the CCM at 0.2, which is two halves, it {halves.tally}; against the "
            f"others it {others.tally}. With that CCM in one piece and Big-V accepting ties, it "
            f"{smallest.test(md_less(mended)).tally}."
        ),
    )
    size, seeded = (partial(_mean_outcome, results, x) for x in ("sir_sweep", "sir_seeded"))
    joined = {x: size("ccm_joined") - size(f"{x}_0.2") for x in GENERATORS[1:]}
    gaps = " and ".join(f"{gap.value:+.3f} against {case}" for case, gap in joined.items())
    for level in LEVELS[:2]:
        yield claim(
            "fig11",
            f"the CCM has the largest epidemics at {level}: gap in final size, averaged over τ",
            lead(size, "ccm", level),
            above=0,
            readings=[Trial(_MORE_SEEDS, lead(seeded, "ccm", level))],
            control=twins(size),
            cause=f"Cause: at 0.2 it is two halves. In one piece, its gap is {gaps}.",
        )


def spread_checks(results: Results) -> Iterator[Check]:
    for part in (_differences, _time_courses, _final_sizes):
        yield from part(results)
