"""The name of a model, as a checked setting."""

from typing import Annotated, Any

from pydantic import AfterValidator

from epimotif.base.errors import InputError
from epimotif.base.validation import parse, unknown
from epimotif.models import MODELS, model_names


def _known(name: str) -> str:
    if name not in MODELS:
        raise InputError(unknown("model", name, model_names()))
    return name


ModelName = Annotated[str, AfterValidator(_known)]


def name_or_function(given: Any) -> Any:
    return given if callable(given) else parse(ModelName, given)
