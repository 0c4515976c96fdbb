# Influenza in a town of households, with exact theory beside simulation (docs/theory.md).
name: households
title: Influenza, with and without households
parameters:
  nodes: 20000
  disease: influenza  # so that the page counts time in days

networks:
  town:
    kind: hyperstub
    label: households
    <<: &size {nodes: $nodes, replicates: 5}
    subgraphs: [{shape: line, count: {poisson: 6}}]
    households: {sizes: {1: 6, 2: 6, 4: 4, 6: 1}, weights: 4}
  # The same mean number of contacts, all alike and placed at random
  mixed: {<<: *size, kind: poisson, label: no households, mean_degree: 8.25}
  # Two networks of ritchie2016's Fig. 5, with the same mean degree, variance and clustering
  triangles: &matched
    <<: *size
    kind: matched_hyperstub
    shapes: [triangle]
    mean_degree: 4
    variance: 8
    clustering: 0.2
  cliques: {<<: *matched, label: lines and K6, shapes: [line, K6]}

epidemics:
  flu: &flu
    process: seir
    latent_period: {gamma: {mean: 2, shape: 4}}
    infectious_period: {gamma: {mean: 4, shape: 4}}
    tau: 0.05
    initial_fraction: 0.005
    runs: 20
    networks: [town]
  # This rate gives the same early growth as in the town. The manual shows how to find it.
  same_growth: {<<: *flu, tau: 0.0683, networks: [mixed]}
  # This rate gives R0 = 2 on both networks.
  subgraphs: {<<: *flu, tau: 0.136, networks: [triangles, cliques]}
  one_case:
    <<: *flu
    tau: [0.03, 0.05, 0.07, 0.1]
    initial_fraction: null
    runs: 200
    curves: false
    networks: [town]
    models: []
models: [renewal]
