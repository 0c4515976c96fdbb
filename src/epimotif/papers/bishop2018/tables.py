"""Table 1."""

from itertools import combinations, product

import pandas as pd
import sympy

from epimotif.compare.results import Results
from epimotif.io.text import Typeset
from epimotif.papers.table import Table

PUBLISHED = {"SS": "s*(s - 1)/2", "IS": "i*s", "II": "i*(i - 1)/2"}


def combinations_of(pair: str) -> sympy.Expr:
    """The polynomial in s and i that counts pairs of neighbours in these two states."""
    s, i = sympy.symbols("s i")
    terms = [sympy.Integer(1), s, i, s * i, s**2, i**2]
    weights = sympy.symbols(f"w:{len(terms)}")
    guess = sympy.Matrix(terms).dot(weights)
    counted = [
        guess.subs({s: a, i: b})
        - list(map("".join, combinations("I" * b + "S" * a, 2))).count(pair)
        for a, b in product(range(4), repeat=2)
    ]
    return sympy.factor(guess.subs(sympy.solve(counted, weights)))


def table1(_results: Results) -> Table:
    data, shown = [], []
    for pair, printed in PUBLISHED.items():
        ours = combinations_of(pair)
        data.append(
            {"triangle": f"[{pair}A(s,i)]", "combinations": str(ours), "published": printed}
        )
        shown.append(
            {
                "Triangle": Typeset(f"$[{pair}A_{{s,i}}]_\\triangle$"),
                "Combinations, counted": Typeset(f"${sympy.latex(ours)}$"),
                "Published": Typeset(f"${sympy.latex(sympy.factor(printed))}$"),
            }
        )
    return Table(pd.DataFrame(data), pd.DataFrame(shown))
