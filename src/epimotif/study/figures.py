"""The config's `figures`: how figures look and are saved. They change no result."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from epimotif.base.errors import InputError
from epimotif.base.validation import Number, Spec, listed, unknown

FORMATS = ("png", "pdf", "svg")


def _null(given: Any) -> Any:
    """Snakemake's command line leaves a null inside braces as text."""
    return None if given in ("null", "~", "") else given


def _between(least: float, most: float, unit: str) -> AfterValidator:
    def check(value: float) -> float:
        if not least <= value <= most:
            raise InputError(f"should be from {least} to {most} {unit} (got {value:g})")
        return value

    return AfterValidator(check)


def _formats(given: Any) -> list[str]:
    """In one order, so that another spelling redraws nothing. The pages need the PNG."""
    names = [str(name).lower().removeprefix(".") for name in listed(given)]
    for name in names:
        if name not in FORMATS:
            raise InputError(unknown("format", name, FORMATS))
    return [name for name in FORMATS if name == "png" or name in names]


Width = Annotated[Number, _between(30, 600, "millimetres")]
FontSize = Annotated[Number, _between(5, 24, "points")]


class FigureSettings(Spec):
    """Each is described in config/config.yaml. None leaves a figure as it was drawn."""

    width: Annotated[Width | None, BeforeValidator(_null)] = None
    font: Annotated[str | None, BeforeValidator(_null)] = None
    font_size: Annotated[FontSize | None, BeforeValidator(_null)] = None
    footer: bool = True
    formats: Annotated[list[str], BeforeValidator(_formats)] = Field(default=["png", "pdf"])

    @property
    def changes_layout(self) -> bool:
        return bool(self.width or self.font or self.font_size)
