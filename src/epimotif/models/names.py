"""The name of a model, as a checked setting."""

from typing import Annotated

from pydantic import AfterValidator

from epimotif.errors import InputError
from epimotif.models import MODELS
from epimotif.validation import unknown


def _known(name: str) -> str:
    if name not in MODELS:
        raise InputError(unknown("model", name, MODELS))
    return name


ModelName = Annotated[str, AfterValidator(_known)]
