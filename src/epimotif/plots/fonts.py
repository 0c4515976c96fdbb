"""Setting figures in the font that a user has chosen. Importing this loads matplotlib."""

import difflib
import re
from contextlib import suppress
from functools import cache
from typing import Any

from matplotlib import font_manager, rcParams

from epimotif.base.errors import InputError
from epimotif.study.figures import FigureSettings

_OUR_FONT = "DejaVu Sans"  # it has the Greek letters and raised digits that another font may lack
_GENERIC = {"sans-serif": _OUR_FONT, "serif": "DejaVu Serif", "monospace": "DejaVu Sans Mono"}
_SIZES = (
    *("font.size", "axes.titlesize", "axes.labelsize", "xtick.labelsize", "ytick.labelsize"),
    *("legend.fontsize", "legend.title_fontsize", "figure.titlesize", "figure.labelsize"),
)


def _families() -> dict[str, str]:
    return {font.name.lower(): font.name for font in font_manager.fontManager.ttflist}


def _add_new_fonts() -> None:
    """Matplotlib lists the fonts once, and never notices one that is installed later."""
    known = {font.fname for font in font_manager.fontManager.ttflist}
    for path in sorted(set(font_manager.findSystemFonts()) - known):
        with suppress(OSError, RuntimeError, ValueError):  # it cannot read every kind of font
            font_manager.fontManager.addfont(path)


@cache
def installed_font(name: str) -> str:
    """The font's name as matplotlib spells it."""
    wanted = _GENERIC.get(name.lower(), name).lower()
    if wanted not in _families():
        _add_new_fonts()
    families = _families()
    if wanted in families:
        return families[wanted]
    problem = f"the font {name!r} is not installed"
    if nearest := difflib.get_close_matches(wanted, families):
        problem += f" (the nearest are {', '.join(families[x] for x in nearest)})"
    problem += "; DejaVu Sans, DejaVu Serif and STIXGeneral are always there"
    raise InputError(problem, "figures.font")


def _in_font(font: str) -> dict[str, Any]:
    pattern = re.sub(r"[\\:,=-]", r"\\\g<0>", font)  # mathematics takes a fontconfig pattern
    look = {
        "font.family": [font, _OUR_FONT],
        "mathtext.fontset": "custom",
        "mathtext.fallback": "stix",
        "mathtext.rm": pattern,
        "mathtext.it": f"{pattern}:italic",
        "mathtext.bf": f"{pattern}:bold",
        "mathtext.bfit": f"{pattern}:italic:bold",
        "mathtext.cal": f"{pattern}:italic",
    }
    file = font_manager.findfont(font_manager.FontProperties(family=[font]))
    if file.lower().endswith(".otf"):  # embedded as TrueType, as ours is, it would spoil the PDF
        return look | {"pdf.fonttype": 3}
    return look


def text_look(settings: FigureSettings) -> Any:
    """What these settings change of matplotlib's present ones."""
    current: Any = rcParams
    look = {"font.family": list(current["font.family"])}
    if settings.font:
        look |= _in_font(installed_font(settings.font))
    if "svg" in settings.formats:  # its text stays text, and its reader may lack the font
        is_serif = "Serif" in look["font.family"][0]
        look["font.family"].append("serif" if is_serif else "sans-serif")
    if settings.font_size:
        factor = settings.font_size / current["font.size"]
        # A size in words, such as "large", follows font.size by itself.
        look |= {key: current[key] * factor for key in _SIZES if isinstance(current[key], float)}
    return look
