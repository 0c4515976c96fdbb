"""An epidemic as a branching process of subgraphs, for any disease on any design.

In a large network of randomly placed subgraphs, the only short loops are within them. So `within`
samples what happens in one subgraph, and `membership` says how subgraphs join at their nodes.
For a design that was extracted from a network, `bulk` and `pooling` take the places of those two.
`routes` makes the direct links exact, for the exposures in `spreading`. `people` draws a
sample's nodes. `process` puts them together.
"""
