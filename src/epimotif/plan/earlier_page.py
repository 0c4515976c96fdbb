"""Telling that a run would replace a page which was made with other settings."""

import html
import re
from contextlib import suppress
from pathlib import Path

from epimotif.study.spec import Settings

_KEPT = re.compile(r'<meta name="epimotif-settings" content="([^"]*)">')


def replacement_warning(page: str, settings: Settings) -> str | None:
    with suppress(OSError, UnicodeError):
        if kept := _KEPT.search(Path(page).read_text("utf-8")):
            before, now = html.unescape(kept[1]), settings.chosen
            if before.replace('"', "") != now.replace('"', ""):  # the command line quotes numbers
                before, now = (
                    "the defaults" if x == "{}" else x.replace('"', "") for x in (before, now)
                )
                return (
                    f"{page} was made with {before}, and this run replaces its results with those "
                    f"of {now}. To keep both, stop, and add results=ANOTHER_FOLDER to --config"
                )
    return None
