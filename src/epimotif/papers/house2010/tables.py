"""Eq. 38, derived and as printed."""

import pandas as pd
import sympy

from epimotif.compare.results import Results
from epimotif.io.text import Typeset
from epimotif.papers.table import Table
from epimotif.theory import envelope


def _parts(form: sympy.Expr) -> dict[Typeset, Typeset | str]:
    """R_L in pieces that fit on a page."""
    numerator, denominator = sympy.fraction(sympy.factor(form))
    terms = sympy.Poly(numerator, envelope.TAU).terms()[::-1]
    parts = {f"Numerator, coefficient of ${sympy.latex(envelope.TAU**n)}$": x for (n,), x in terms}
    parts["Denominator"] = denominator
    threshold = Typeset(r"Threshold $\tau$ at which $R_L = 1$, for $n = 4$")
    return {Typeset(name): Typeset(f"${sympy.latex(x)}$") for name, x in parts.items()} | {
        threshold: f"{envelope.threshold(form, 4):.4f}"
    }


def eq38(_results: Results) -> Table:
    forms = {"derived from Eq. 7": envelope.derived(), "Eq. 38 as printed": envelope.printed()}
    data = pd.DataFrame(
        {"source": name, "threshold": envelope.threshold(form, 4), "R_L": str(form)}
        for name, form in forms.items()
    )
    derived, printed = map(_parts, forms.values())
    shown = pd.DataFrame(
        [(part, derived[part], printed[part]) for part in derived],
        columns=[Typeset("Part of $R_L$"), "Derived from Eq. 7", "Eq. 38 as printed"],
    )
    return Table(data, shown)
