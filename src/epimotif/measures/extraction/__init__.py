"""Cutting any network into small subgraphs, so that the theory of subgraphs can describe it.

`listing` finds the triangles and squares, `merging` joins edges along them, `shapes` names the
results, and `design` holds them for the user and for `models/branching/`.
"""
