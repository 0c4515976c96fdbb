# How far off is a fit that ignores weights and clustering? See docs/fitting.md.
name: outbreak
title: One outbreak of influenza, fitted on three networks

networks:
  # The cases were simulated in such a village. Its mean weight is 1, so τ compares across all three.
  village:
    kind: hyperstub
    label: true structure
    nodes: 1200
    replicates: 10
    households: {sizes: {1: 6, 2: 6, 4: 4, 6: 1}, weights: 2.5}
    subgraphs:
      - {shape: K6, count: {fixed: 1}, weights: 0.5}
      - {shape: line, count: {poisson: 1.75}, weights: 0.5}
  plain: {kind: unweighted, label: no weights, from: village}
  random: {kind: unclustered, label: no weights or clustering, from: plain}

fit:
  cases: {path: outbreak.csv, until: 21}  # the file goes on, to test the forecast
  process: seir
  latent_period: {gamma: {mean: 2, shape: 4}}
  infectious_period: {gamma: {mean: 4, shape: 4}}
  reporting: 0.6
  r0: [0.5, 5]
  forecast: 42

items:
  fig1:
    function: outbreak.py:against_the_truth
    caption: The fit to the first 21 days on each network, beside the truth. Bars and bands hold 95%.
