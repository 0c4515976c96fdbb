"""Fitting to an observed outbreak.

Counts of cases are fitted by simulation. `settings.py` says what is unknown, `simulations.py` makes
a table of outbreaks, `posterior.py` finds those nearest to the data, and `checks.py` says how far
to trust them. Households have an exact likelihood, in `final_sizes.py`.
"""
