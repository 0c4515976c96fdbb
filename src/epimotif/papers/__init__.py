"""One package for each paper.

In `figures`, `diagrams` and `tables`, a function draws the item of the same name in the paper's
study file. `claims.checks` yields its rows of the scorecard, and `claims.fixed_checks` those
that no parameter touches. `published` holds the tables as printed, which are
only ever set beside ours.
"""
