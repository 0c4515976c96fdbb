"""What a page calls a figure or a table."""

import re

_KINDS = {"fig": "Figure", "table": "Table", "appendix": "Appendix", "eq": "Equation"}


def title_of(item: str) -> str:
    """Figure 3, for fig3."""
    return re.sub(rf"^({'|'.join(_KINDS)})(?=[\dA-Z])", lambda word: f"{_KINDS[word[0]]} ", item)
