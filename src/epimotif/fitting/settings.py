"""The settings of a fit to cases: an epidemic, of which some numbers are only known to a range."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from epimotif.base.errors import InputError, under
from epimotif.base.validation import (
    Natural,
    NonNegative,
    Positive,
    Share,
    is_collection,
    listed,
    lower_keys,
    parse,
    unknown,
)
from epimotif.simulators.settings.epidemic import Epidemic, Runs
from epimotif.simulators.settings.periods import Period, period

RUNS, FEWEST_RUNS = 50_000, 2000
_LONGEST_FORECAST = 1000
PERIODS = ("latent_period", "infectious_period")
WORDS = {
    "r0": "R₀",
    "tau": "τ",
    "reporting": "the reporting",
    "latent_period": "the mean latent period",
    "infectious_period": "the mean infectious period",
    "final_size": "the attack rate",
}
# Settings of `simulate` that say how runs are kept, which a fit decides for itself
_OF_RECORDING = "t_min t_max points curves events outbreak align endemic_from paired coupled"


class Range(NamedTuple):
    low: float
    high: float

    @property
    def width(self) -> float:
        return self.high - self.low


@dataclass(frozen=True)
class FitSettings:
    """`ranges` has each unknown, of which a period stands for its mean.

    It may lack both `r0` and `tau`, and R0 then gets a range that suits the network. The
    `epidemic` has a stand-in for each unknown, and `reporting` is the chance if that is known.
    """

    epidemic: Epidemic
    ranges: Mapping[str, Range]
    reporting: float
    runs: int

    def with_means(self, means: Mapping[str, float]) -> Epidemic:
        """The epidemic, where these periods have these means and keep their shape or sd."""
        periods: dict[str, Any] = {
            name: _with_mean(getattr(self.epidemic, name), mean) for name, mean in means.items()
        }
        if "infectious_period" in means:
            periods["gamma"] = 1 / means["infectious_period"]
        return self.epidemic.model_copy(update=periods)


def _with_mean(given: Period, mean: float) -> Period:
    ((family, values),) = given.model_dump().items()
    return period({family: values | {"mean": mean} if isinstance(values, dict) else mean})


def _range(given: Any, kind: Any) -> Range:
    ends = listed(given)
    if len(ends) != 2:
        raise InputError(f"should be a pair, its lowest and its highest value (got {given!r})")
    low, high = (parse(kind, end) for end in ends)
    if low >= high:
        raise InputError(f"should go from a lower value to a higher one (got {given!r})")
    return Range(low, high)


def _unknown_mean(given: Any) -> tuple[Any, Range | None]:
    """A period with a stand-in for its mean, and the range of that mean; or else as it is."""
    if isinstance(given, tuple | list):
        raise InputError("needs its form too, as in {gamma: {mean: [2, 6], shape: 4}}")
    if not isinstance(given, Mapping) or len(given) != 1:
        return given, None
    ((family, values),) = given.items()
    if is_collection(values):
        ends = _range(values, Positive)
        return {family: ends.high}, ends
    if not isinstance(values, Mapping):
        return given, None
    values = lower_keys(values)
    for key, value in values.items():
        if key != "mean" and is_collection(value):
            raise InputError(f"only its mean can be estimated, and not its {key}")
    if not is_collection(values.get("mean")):
        return given, None
    if str(family).lower() == "gamma" and "sd" in values:
        raise InputError("needs a shape in place of its sd, for its mean to be estimated")
    ends = _range(values["mean"], Positive)
    return {family: values | {"mean": ends.high}}, ends


def _refuse_what_does_not_apply(settings: Mapping[str, Any]) -> None:
    for key in _OF_RECORDING.split():
        if key in settings:
            raise InputError("is no setting of a fit, which follows every run to its end", key)
    if "r0" in settings and "tau" in settings:
        raise InputError("cannot be given together with r0; a fit reports both", "tau")
    if is_collection(settings.get("gamma")):
        advice = "give the range of the mean period, as in infectious_period: {exponential: [2, 6]}"
        raise InputError(f"cannot be estimated as a rate; {advice}", "gamma")
    importation = settings.get("importation")
    if isinstance(importation, Mapping) and lower_keys(importation).get("end") is None:
        raise InputError("is required in a fit", "importation.end")


def _check_disease(epidemic: Epidemic) -> None:
    if epidemic.kind.is_recurrent or not epidemic.kind.is_continuous:
        raise InputError(f"should be sir or seir in a fit, not {epidemic.process}", "process")
    if not epidemic.gamma:
        raise InputError("should be above 0 in a fit, since R0 needs cases to recover", "gamma")


def days_ahead(given: Any, key: str) -> int:
    """The length of a forecast, checked."""
    days: int = parse(Natural, given, key)
    if days > _LONGEST_FORECAST:
        raise InputError(f"should be at most {_LONGEST_FORECAST:,}", key)
    return days


def _refuse_unknown_keys(settings: Mapping[str, Any], other_keys: Iterable[str]) -> None:
    of_epidemic = [key for key in Epidemic.model_fields if key not in _OF_RECORDING.split()]
    allowed = [*of_epidemic, "reporting", *other_keys]
    for key in settings:
        if key not in allowed:
            raise InputError(unknown("key", key, allowed), key)


def fit_settings(given: Mapping[str, Any], other_keys: Iterable[str] = ()) -> FitSettings:
    """From the keywords of `fit_cases`, or the keys of a study's `fit`.

    `other_keys` are those that the caller has taken out, for an error to list.
    """
    settings = {key: x for key, x in lower_keys(given).items() if x is not None}
    _refuse_what_does_not_apply(settings)
    _refuse_unknown_keys(settings, other_keys)
    ranges: dict[str, Range] = {}
    for name in ("r0", "tau"):
        if name in settings:
            with under(name):
                ranges[name] = _range(settings.pop(name), NonNegative)
    for name in PERIODS:
        with under(name):
            settings[name], ends = _unknown_mean(settings.get(name))
        if ends:
            ranges[name] = ends
    with under("reporting"):
        reporting = settings.pop("reporting", 1)
        if is_collection(reporting):
            ranges["reporting"] = _range(reporting, NonNegative)
            reporting = ranges["reporting"].high
        reporting = parse(Share, reporting)
    runs = parse(Runs, settings.pop("runs", RUNS), "runs")
    if runs < FEWEST_RUNS:
        raise InputError(
            f"should be at least {FEWEST_RUNS:,}, for some to be near the data", "runs"
        )
    epidemic = parse(
        Epidemic, {key: x for key, x in settings.items() if x is not None} | {"tau": 1}
    )
    _check_disease(epidemic)
    return FitSettings(epidemic, ranges, reporting, runs)
