"""One package for each paper.

In `figures`, `diagrams` and `tables`, a function draws the item of the same name in the paper's
study file. `claims.checks` yields its rows of the scorecard: published values appear only there.
"""
