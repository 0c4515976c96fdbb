"""The templates of the pages. Every value is escaped, so users' text stays text."""

from jinja2 import BaseLoader, ChoiceLoader, Environment, PackageLoader, StrictUndefined

from epimotif import __version__
from epimotif.io.text import display


def templates(*further: BaseLoader, trim: bool = True) -> Environment:
    """The shared templates and any `further` ones. With `trim`, a line of tags leaves no trace."""
    environment = Environment(
        loader=ChoiceLoader([PackageLoader("epimotif.report"), *further]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=trim,
        lstrip_blocks=trim,
    )
    environment.filters["display"] = display
    environment.globals["version"] = __version__
    return environment
