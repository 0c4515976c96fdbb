"""The three regular networks of Fig. 1."""

from epimotif.theory.locale_theory import LocaleTheory


def theories(degree: int) -> list[LocaleTheory]:
    """Of the network without loops, of the envelope network, and of that with cliques of four."""
    stubs = {"node": degree, "diamond": [degree - 3] * 2 + [degree - 2] * 2, "K4": degree - 3}
    return [LocaleTheory([{"shape": shape, "stubs": x}]) for shape, x in stubs.items()]


REGULAR, ENVELOPE, CLIQUES = theories(4)
